"""Heiß's combinatoric bootstrap: order statistics of the energy means of all multisets of the readings.

Each of the C(2n − 1, n) multisets counts once. They are listed while that is instant, then counted on a
grid (within 0.01 dB), and for very long series sampled.
"""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np

from noise_desk.core.statistics.levels import Bounds, Floats, Series, level

LISTED_UP_TO = 10
COUNTED_UP_TO = 100
_POOLED_ABOVE = 1000
_COARSE_CELLS_PER_READING = 12
_FINE_CELLS_PER_READING = 300  # n roundings of half a cell stay under 1/600 of the sum: 0.007 dB
_SEED = 9612
MULTISETS_PER_SERIES = 2000  # where many series are taken at once; all of them up to n = 7


def multiset_count(n: int) -> int:
    return math.comb(2 * n - 1, n)


def effort(n: int) -> int:
    """To which the time for a series is about proportional."""
    return min(n, COUNTED_UP_TO) ** 2


def rank(count: int, confidence: float) -> int:
    """In fractions, since (1 − 0.9) · 10 is below 1 in floating point."""
    return max(1, math.floor((1 - Fraction(str(confidence))) * (count + 1)))


@lru_cache(maxsize=256)
def bounds(series: Series, confidence: float) -> Bounds:
    if not series.scatter_db:
        return Bounds.around(series.leq_db, 0.0)
    n, quietest_db = series.n, min(series.levels_db)
    energies = 10 ** ((np.sort(series.levels_db) - quietest_db) / 10)
    if LISTED_UP_TO < n <= COUNTED_UP_TO:
        count = multiset_count(n)
        k = rank(count, confidence)
        lower, upper = counted_sum(energies, k), counted_sum(energies, count + 1 - k)
    else:
        sums = listed_sums(energies) if n <= LISTED_UP_TO else sampled_sums(energies)
        k = rank(len(sums), confidence)
        places = [k - 1, len(sums) - k]
        sums.partition(places)
        lower, upper = sums[places]
    return Bounds(quietest_db + level(lower / n), quietest_db + level(upper / n))


def listed_sums(energies: Floats) -> Floats:
    """The energy sum of every multiset: a part from each half of the readings. Each energy may be a vector."""
    n, shape = len(energies), energies.shape[1:]
    firsts, seconds = _sums_by_size(energies[: n // 2], n), _sums_by_size(energies[n // 2 :], n)
    sums, done = np.empty((multiset_count(n), *shape)), 0
    for first, second in zip(firsts, reversed(seconds), strict=True):
        start, done = done, done + len(first) * len(second)
        np.add(first[:, None], second, out=sums[start:done].reshape(len(first), len(second), *shape))
    return sums


def _sums_by_size(energies: Floats, largest: int) -> list[Floats]:
    by_size = [np.zeros((1, *energies.shape[1:]))] + [np.zeros((0, *energies.shape[1:]))] * largest
    for value in energies:
        for size in range(1, largest + 1):
            by_size[size] = np.concatenate((by_size[size], by_size[size - 1] + value))
    return by_size


def counted_sum(ascending: Floats, place: int) -> float:
    """The `place`-th smallest energy sum, without listing the multisets."""
    n = len(ascending)
    floor = float(n * ascending[0])
    excess = ascending - ascending[0]
    ceiling = float(n * excess[-1])
    # One dominant reading leaves the quantile in the first few cells, so narrow down until it is resolved.
    while True:
        cell = (floor + ceiling) / (_COARSE_CELLS_PER_READING * n)
        estimate = _sum_on_grid(excess, place, ceiling, cell)
        ceiling = min(ceiling, estimate + n * cell / 2)
        at_least = floor + max(0.0, estimate - n * cell / 2)
        if floor + ceiling < 1.5 * at_least:
            return floor + _sum_on_grid(excess, place, ceiling, at_least / (_FINE_CELLS_PER_READING * n))


def _sum_on_grid(ascending: Floats, place: int, ceiling: float, cell: float) -> float:
    n = len(ascending)
    cells = int(ceiling / cell) + n + 1  # room for n roundings
    counts = list(np.zeros((n + 1, cells)))  # by size of the multiset, then by sum
    counts[0][0] = 1
    for step in map(round, (ascending / cell).tolist()):
        if step >= cells:
            break
        for size in range(1, n + 1):
            end = min(cells, size * step + 1)  # no earlier reading is louder, so nothing lies beyond
            counts[size][step:end] += counts[size - 1][: end - step]
    return cell * int(np.searchsorted(np.cumsum(counts[n]), place * (1 - 1e-13)))


def _sampled_occupancies(n: int, count: int, generator: "np.random.Generator") -> Floats:
    """A multinomial draw with flat Dirichlet weights is uniform over the multisets."""
    return generator.multinomial(n, generator.dirichlet(np.ones(n), size=count)).astype(float)


def sampled_sums(energies: Floats) -> Floats:
    n, generator = len(energies), np.random.default_rng(_SEED)
    if n > _POOLED_ABOVE:
        # Readings that agree to 0.01 dB are drawn as one, whose Dirichlet weight is their number.
        _, pools, counts = np.unique(np.round(1000 * np.log10(energies)), return_inverse=True, return_counts=True)
        means = np.bincount(pools, energies) / counts
        return np.concatenate([generator.multinomial(n, generator.dirichlet(counts, 200)) @ means for _ in range(10)])
    return np.concatenate([_sampled_occupancies(n, 200, generator) @ energies for _ in range(10_000 // n)])


def is_sampled_at_once(n: int) -> bool:
    return multiset_count(n) > MULTISETS_PER_SERIES


@lru_cache(maxsize=8)
def occupancies(n: int) -> Floats:
    """How often each reading occurs in each multiset: a row per multiset."""
    if is_sampled_at_once(n):
        return _sampled_occupancies(n, MULTISETS_PER_SERIES, np.random.default_rng(_SEED))
    return listed_sums(np.eye(n))


def upper_bounds_db(energies: Floats, confidence: float) -> Floats:
    """For many series at once: a row of energies per series."""
    n = energies.shape[1]
    sums = energies @ occupancies(n).T
    place = sums.shape[1] - rank(sums.shape[1], confidence)
    sums.partition(place, axis=1)
    return np.asarray(10 * np.log10(sums[:, place] / n))
