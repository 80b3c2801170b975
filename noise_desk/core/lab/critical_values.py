"""Critical values of ISO 5725-2 and -6. p is the number of labs, n the most frequent size of a cell."""

import math
from functools import cache

import numpy as np
from scipy.special import chdtri, fdtri, ndtr

from noise_desk.core.statistics.quantiles import t_quantile

STRAGGLER, OUTLIER = 0.05, 0.01
LIMIT_FACTOR = 2.77  # from a standard deviation to r or R

# The pair test has no formula. By p from 4 to 40, after ISO 5725-2, Table 5.
_GRUBBS_PAIR = {
    OUTLIER: (
        *(0.0000, 0.0018, 0.0116, 0.0308, 0.0563, 0.0851, 0.1150, 0.1448, 0.1738, 0.2016, 0.2280, 0.2530, 0.2767),
        *(0.2990, 0.3200, 0.3398, 0.3585, 0.3761, 0.3927, 0.4085, 0.4234, 0.4376, 0.4510, 0.4638, 0.4759, 0.4875),
        *(0.4985, 0.5091, 0.5192, 0.5288, 0.5381, 0.5469, 0.5554, 0.5636, 0.5714, 0.5789, 0.5862),
    ),
    STRAGGLER: (
        *(0.0002, 0.0090, 0.0349, 0.0708, 0.1101, 0.1492, 0.1864, 0.2213, 0.2537, 0.2836, 0.3112, 0.3367, 0.3603),
        *(0.3822, 0.4025, 0.4214, 0.4391, 0.4556, 0.4711, 0.4857, 0.4994, 0.5123, 0.5245, 0.5360, 0.5470, 0.5574),
        *(0.5672, 0.5766, 0.5856, 0.5941, 0.6023, 0.6101, 0.6175, 0.6247, 0.6316, 0.6382, 0.6445),
    ),
}
PAIR_TEST_LABS = range(4, 41)


def cochran(p: int, n: int, alpha: float) -> float:
    return 1 / (1 + (p - 1) * float(fdtri((p - 1) * (n - 1), n - 1, alpha / p)))


def grubbs(p: int, alpha: float) -> float:
    t = t_quantile(1 - alpha / (2 * p), p - 2)
    return (p - 1) / math.sqrt(p) * math.sqrt(t**2 / (p - 2 + t**2))


def grubbs_pair(p: int, alpha: float) -> float:
    return _GRUBBS_PAIR[alpha][PAIR_TEST_LABS.index(p)]


def mandel_h(p: int, alpha: float) -> float:
    t = t_quantile(1 - alpha / 2, p - 2)
    return (p - 1) * t / math.sqrt(p * (t**2 + p - 2))


def mandel_k(p: int, n: int, alpha: float) -> float:
    return math.sqrt(p / (1 + (p - 1) / float(fdtri(n - 1, (p - 1) * (n - 1), 1 - alpha))))


def variance_ratio(dof: float, other_dof: float | None) -> float:
    """The 95 % point of F; against a known σ, of χ²/ν."""
    return float(chdtri(dof, 0.05)) / dof if other_dof is None else float(fdtri(dof, other_dof, 0.95))


@cache
def range_factor(n: int) -> float:
    """f(n): the 95 % point of the range of n standard normal values."""
    lowest, widths = np.linspace(-8, 8, 321), np.linspace(2, 8, 601)
    density = np.exp(-(lowest**2) / 2) / math.sqrt(2 * math.pi)
    masses = n * np.trapezoid(density * (ndtr(lowest + widths[:, None]) - ndtr(lowest)) ** (n - 1), lowest)
    return float(np.interp(0.95, masses, widths))
