"""Student's t on the energies: VDI 3723-1 as Heiß describes it."""

import math

from noise_desk.core.statistics.levels import Bounds, Numbers, Series, energy, level, mean_and_deviation
from noise_desk.core.statistics.quantiles import t_quantile


def relative_margin(n: int, mean: Numbers, deviation: Numbers, quantile: float) -> Numbers:
    """q, from the mean and deviation of the energies."""
    return quantile * deviation / (mean * math.sqrt(n))


def bounds(series: Series, confidence: float) -> Bounds:
    return bounds_by_quantile(series, t_quantile(confidence, series.n - 1))


def bounds_by_quantile(series: Series, quantile: float) -> Bounds:
    """There is no lower bound where the margin reaches the mean energy itself."""
    mean, deviation = mean_and_deviation(tuple(map(energy, series.levels_db)))
    if deviation is None:
        raise ValueError("one reading has no scatter")
    q = relative_margin(series.n, mean, deviation, quantile)
    return Bounds(series.leq_db + level(1 - q) if q < 1 else None, series.leq_db + level(1 + q))
