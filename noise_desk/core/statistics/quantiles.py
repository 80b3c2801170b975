"""Quantiles from scipy.special; scipy.stats would add half a second to every start."""

from functools import lru_cache

from scipy.special import ndtri, stdtrit

LOWEST_CONFIDENCE = 0.5
HIGHEST_CONFIDENCE = 0.9999


def normal_quantile(probability: float) -> float:
    return float(ndtri(probability))


@lru_cache(maxsize=1024)
def t_quantile(probability: float, degrees_of_freedom: int) -> float:
    return float(stdtrit(degrees_of_freedom, probability))
