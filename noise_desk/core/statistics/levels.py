"""Levels, their energies, and what describes a series of them."""

import math
from collections.abc import Iterable
from typing import Self, TypeVar

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Numbers = TypeVar("Numbers", float, Floats)  # one series, or many at once

KAPPA = math.log(10) / 10  # from dB to natural-log units


def energy(level_db: float) -> float:
    return math.pow(10, level_db / 10)


def level(energy_ratio: float) -> float:
    return 10 * math.log10(energy_ratio)


def energy_sum(levels_db: Iterable[float]) -> float:
    return level(math.fsum(map(energy, levels_db)))


def mean_and_deviation(values: tuple[float, ...]) -> tuple[float, float | None]:
    """The arithmetic mean and the sample standard deviation (n − 1), which one value does not have."""
    if min(values) == max(values):
        return values[0], 0.0 if len(values) > 1 else None
    mean = math.fsum(values) / len(values)
    return mean, math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (len(values) - 1))


class Series(Struct, frozen=True):
    levels_db: tuple[float, ...]
    leq_db: float
    mean_db: float
    s_db: float | None

    @classmethod
    def of(cls, levels_db: Iterable[float]) -> Self:
        levels = tuple(map(float, levels_db))
        mean, deviation = mean_and_deviation(levels)
        leq = energy_sum(levels) - level(len(levels)) if deviation else mean
        return cls(levels, leq, mean, deviation)

    @property
    def n(self) -> int:
        return len(self.levels_db)

    @property
    def scatter_db(self) -> float:
        """s, for callers that have made sure of two readings."""
        if self.s_db is None:
            raise ValueError("one reading has no scatter")
        return self.s_db


class Bounds(Struct, frozen=True):
    """One-sided confidence bounds on the energy mean."""

    lower_db: float | None
    upper_db: float

    @classmethod
    def around(cls, level_db: float, margin_db: float) -> Self:
        return cls(level_db - margin_db, level_db + margin_db)

    def shifted(self, by_db: float) -> Self:
        return type(self)(None if self.lower_db is None else self.lower_db + by_db, self.upper_db + by_db)
