"""Student's t on the energies: VDI 3723-1 as Heiß describes it."""

import math

from noise_desk.core.statistics.levels import Bounds, Series, energy, level, mean_and_deviation
from noise_desk.core.statistics.quantiles import t_quantile


def bounds(series: Series, confidence: float) -> Bounds:
    """There is no lower bound where the margin reaches the mean energy itself."""
    mean, deviation = mean_and_deviation(tuple(map(energy, series.levels_db)))
    if deviation is None:
        raise ValueError("one reading has no scatter")
    q = t_quantile(confidence, series.n - 1) * deviation / (mean * math.sqrt(series.n))
    return Bounds(series.leq_db + level(1 - q) if q < 1 else None, series.leq_db + level(1 + q))
