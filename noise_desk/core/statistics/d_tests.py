"""The further tests of Deisenroth's thesis."""

import math

from scipy.special import chdtri

from noise_desk.core.statistics.levels import Numbers
from noise_desk.core.statistics.quantiles import normal_quantile, t_quantile

D_TESTS = ("d1", "d2", "dt")


def log_gauss_margin_db(n: int, sigma_db: float, confidence: float) -> float:
    return normal_quantile(confidence) * sigma_db / math.sqrt(n)


def d_margin_db(test: str, n: int, s_db: Numbers, confidence: float) -> Numbers:
    quantile = t_quantile(confidence, n - 1) if test == "dt" else normal_quantile(confidence)
    chi = math.sqrt(float(chdtri(n if test == "d2" else n - 1, confidence)))
    return quantile * s_db / chi
