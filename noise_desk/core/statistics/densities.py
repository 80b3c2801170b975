"""The distributions behind the methods: of the energies, and of the mean of a few skewed values."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import gammainc, ndtr, xlogy

from noise_desk.core.statistics.levels import Floats
from noise_desk.core.statistics.quantiles import normal_quantile


def normal_density(x: Floats, mean: float, deviation: float) -> Floats:
    return np.asarray(np.exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * math.sqrt(2 * math.pi)))


@dataclass(frozen=True, slots=True)
class Lognormal:
    """The energies of normally distributed levels, in units of their median."""

    factor: float
    median = 1.0

    @property
    def sigma(self) -> float:
        return math.log(self.factor)

    @property
    def mode(self) -> float:
        return math.exp(-(self.sigma**2))

    @property
    def mean(self) -> float:
        return math.exp(self.sigma**2 / 2)

    @property
    def deviation(self) -> float:
        return self.mean * math.sqrt(math.expm1(self.sigma**2))

    @property
    def skewness(self) -> float:
        return (math.exp(self.sigma**2) + 2) * self.deviation / self.mean

    @property
    def negative_share(self) -> float:
        """What the normal distribution of the same mean and deviation puts under zero, where no energy lies."""
        return float(ndtr(-self.mean / self.deviation))

    def skewness_of_mean(self, n: int) -> float:
        return self.skewness / math.sqrt(n)

    def density(self, energies: Floats) -> Floats:
        """Of energies over 0."""
        return np.asarray(normal_density(np.log(energies), 0, self.sigma) / energies)


@dataclass(frozen=True, slots=True)
class SkewedMean:
    """The mean of n values with the density e^−x, after Heiß: a gamma distribution whose mean is 1."""

    n: int

    @property
    def deviation(self) -> float:
        return 1 / math.sqrt(self.n)

    @property
    def skewness(self) -> float:
        return 2 * self.deviation

    def density(self, x: Floats) -> Floats:
        """From x = 0 on."""
        n = self.n
        return np.asarray(n * np.exp(xlogy(n - 1, n * x) - n * x - math.lgamma(n)))

    def share_under_normal_point(self, probability: float) -> float:
        """It would equal the probability if the mean were normal."""
        point = 1 + normal_quantile(probability) * self.deviation
        return float(gammainc(self.n, self.n * point)) if point > 0 else 0.0
