"""Normal and Student quantiles. scipy has both, but importing it adds a third to every start."""

import math
from functools import lru_cache
from statistics import NormalDist

import numpy as np

LOWEST_CONFIDENCE = 0.5
HIGHEST_CONFIDENCE = 0.9999


def normal_quantile(probability: float) -> float:
    return NormalDist().inv_cdf(probability)


@lru_cache(maxsize=1024)
def t_quantile(probability: float, degrees_of_freedom: int) -> float:
    """Newton's method in θ = atan(t / √ν). The mass is concave in θ, so from 0 it never overshoots."""
    nu, wanted = degrees_of_freedom, abs(2 * probability - 1)
    slope_at_zero = 2 * math.exp(math.lgamma((nu + 1) / 2) - math.lgamma(nu / 2)) / math.sqrt(math.pi)
    angle, step = 0.0, math.inf
    while step > 1e-13 * angle:
        step = (wanted - _central_mass(angle, nu)) / (slope_at_zero * math.cos(angle) ** (nu - 1))
        angle += step
    return math.copysign(math.sqrt(nu) * math.tan(angle), probability - 0.5)


def _central_mass(angle: float, nu: int) -> float:
    """P(|T| < √ν tan θ), by the finite series that integrating cos^(ν−1) θ by parts gives."""
    cosine, is_odd = math.cos(angle), nu % 2
    orders = np.arange(2 + is_odd, nu - 1, 2)
    series = (nu > 1) + float(np.cumprod(cosine**2 * (orders - 1) / orders).sum())
    return 2 / math.pi * (angle + math.sin(angle) * cosine * series) if is_odd else math.sin(angle) * series
