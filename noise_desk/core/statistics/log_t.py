"""Student's t on the levels: DIN 45645-2:1997 as Deisenroth (2012) describes it."""

import math

from noise_desk.core.statistics.levels import Bounds, Numbers, Series
from noise_desk.core.statistics.quantiles import t_quantile


def margin_db(n: int, s_db: Numbers, confidence: float) -> Numbers:
    # Deisenroth's formula prints √(n − 1); all his figures use √n.
    return t_quantile(confidence, n - 1) * s_db / math.sqrt(n)


def bounds(series: Series, confidence: float) -> Bounds:
    return Bounds.around(series.leq_db, margin_db(series.n, series.scatter_db, confidence))
