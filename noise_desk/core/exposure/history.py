"""The level over time, and what a stretch of it amounts to."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from noise_desk.core.exposure.dosing import DoseScale
from noise_desk.core.pieces import of_neighbours, pieces
from noise_desk.core.statistics.levels import Floats, level

Flags = NDArray[np.bool_]
Interval = tuple[float, float]  # from, to, in seconds since the measurement's start

_LEAST_GAP_S = 0.02


class Stretch(Struct, frozen=True):
    duration_s: float | None  # measured time: without gaps and exclusions
    level_db: float | None
    peak_db: float | None = None
    is_overloaded: bool = False


class History(Struct, frozen=True, dict=True):
    """Measured intervals only, in order. An interval belongs to the stretch in which its middle lies."""

    starts_s: Floats
    lengths_s: Floats
    levels_db: Floats
    peaks_db: Floats  # NaN: not measured
    overloads: Flags

    @property
    def end_s(self) -> float:
        return float(self.starts_s[-1] + self.lengths_s[-1])

    @cached_property
    def middles_s(self) -> Floats:
        return np.maximum.accumulate(self.starts_s + self.lengths_s / 2)

    @cached_property
    def exposures(self) -> Floats:
        return np.power(10, self.levels_db / 10) * self.lengths_s

    def _kept(self, start_s: float, end_s: float, excluded: Iterable[Interval]) -> tuple[slice, Flags]:
        first, last = np.searchsorted(self.middles_s, (start_s, end_s))
        within, kept = slice(first, last), np.ones(max(last - first, 0), bool)
        for interval in excluded:
            low, high = np.searchsorted(self.middles_s[within], interval)
            kept[low:high] = False
        return within, kept

    def dose_percent(self, scale: DoseScale, start_s: float, end_s: float, excluded: Iterable[Interval] = ()) -> float:
        """Each interval counts as steady."""
        within, kept = self._kept(start_s, end_s, excluded)
        return float((scale.rates(self.levels_db[within]) * self.lengths_s[within]).sum(where=kept)) / 3600

    def stretch(self, start_s: float, end_s: float, excluded: Iterable[Interval] = ()) -> Stretch:
        within, kept = self._kept(start_s, end_s, excluded)
        if not kept.any():
            return Stretch(0.0, None)
        duration_s = float(self.lengths_s[within].sum(where=kept))
        peak_db = float(np.fmax.reduce(self.peaks_db[within], where=kept, initial=-np.inf))
        return Stretch(
            round(duration_s, 6),
            level(float(self.exposures[within].sum(where=kept)) / duration_s),
            peak_db if np.isfinite(peak_db) else None,
            bool(self.overloads[within].any(where=kept)),
        )

    @property
    def whole(self) -> Stretch:
        """As `stretch`, but it keeps no array that only a drawing needs."""
        duration_s = float(self.lengths_s.sum())
        exposure = math.fsum(
            float(np.power(10, self.levels_db[piece] / 10) @ self.lengths_s[piece])
            for piece in pieces(len(self.starts_s))
        )
        peak_db = float(np.fmax.reduce(self.peaks_db))
        known_peak_db = None if math.isnan(peak_db) else peak_db
        return Stretch(round(duration_s, 6), level(exposure / duration_s), known_peak_db, bool(self.overloads.any()))

    def snapped(self, time_s: float) -> float:
        """The nearest border between intervals."""
        place = int(np.searchsorted(self.middles_s, time_s))
        borders = [float(start) for start in self.starts_s[place : place + 1]]
        if place:
            borders.append(float(self.starts_s[place - 1] + self.lengths_s[place - 1]))
        return min(borders, key=lambda border: abs(border - time_s))

    @cached_property
    def gaps(self) -> tuple[Floats, Floats]:
        """Their starts and ends. The rounding of time stamps makes none."""

        def is_gap(starts_s: Floats, lengths_s: Floats) -> Flags:
            shorter = np.minimum(lengths_s[:-1], lengths_s[1:])
            return np.asarray(starts_s[1:] - (starts_s + lengths_s)[:-1] > np.clip(shorter / 2, _LEAST_GAP_S, 1.5))

        rows = np.flatnonzero(of_neighbours(is_gap, self.starts_s, self.lengths_s))
        return self.starts_s[rows] + self.lengths_s[rows], self.starts_s[rows + 1]

    def runs(self, flags: Flags) -> list[Interval]:
        edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
        ends = self.starts_s[edges[1::2] - 1] + self.lengths_s[edges[1::2] - 1]
        return list(zip(self.starts_s[edges[::2]].tolist(), ends.tolist(), strict=True))

    def thinned(self, start_s: float, end_s: float, most: int) -> "History":
        """For drawing: neighbours joined by energy, keeping the highest peak and any overload."""
        first, last = np.searchsorted(self.middles_s, (start_s, end_s))
        within = slice(max(first - 1, 0), last + 1)
        starts = self.starts_s[within]
        if len(starts) > most:
            cuts = np.unique(np.searchsorted(starts, np.linspace(starts[0], starts[-1], most, endpoint=False)))
        else:
            cuts = np.arange(len(starts))
        lasts = np.append(cuts[1:], len(starts)) - 1
        ends = starts[lasts] + self.lengths_s[within][lasts]
        energies = np.add.reduceat(self.exposures[within], cuts) / np.add.reduceat(self.lengths_s[within], cuts)
        peaks, overloads = np.fmax.reduceat(self.peaks_db[within], cuts), self.overloads[within]
        return History(
            starts[cuts], ends - starts[cuts], 10 * np.log10(energies), peaks, np.logical_or.reduceat(overloads, cuts)
        )

    def outline(self) -> tuple[Floats, Floats]:
        """Times and levels of a stepped line; NaN breaks it at a gap."""
        times = np.column_stack((self.starts_s, self.starts_s + self.lengths_s)).ravel()
        breaks = 2 * np.searchsorted(self.starts_s, self.gaps[1])
        return np.insert(times, breaks, self.gaps[0]), np.insert(np.repeat(self.levels_db, 2), breaks, np.nan)
