"""The decision rule. It judges figures as they are reported, so print and verdict cannot disagree."""

from collections.abc import Iterable
from enum import auto

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.core.exposure.accuracy import AccuracyClass
from noise_desk.core.rounding import round_half_up
from noise_desk.core.statistics.levels import Bounds


class Verdict(Code):
    """From the mildest to the worst."""

    BELOW = auto()
    UNDECIDED = auto()
    REACHED = auto()
    ASSUMED_EXCEEDED = auto()
    EXCEEDED = auto()

    @property
    def severity(self) -> int:
        return _ORDER.index(self)

    @property
    def is_open(self) -> bool:
        return self in (Verdict.UNDECIDED, Verdict.ASSUMED_EXCEEDED)


_ORDER = list(Verdict)


class ReportedBand(Struct, frozen=True):
    low_db: float | None  # None: open below
    high_db: float
    decimals: int = 1

    def verdict(self, action_value_db: float) -> Verdict:
        if self.high_db < action_value_db:
            return Verdict.BELOW
        if self.low_db is not None and self.low_db > action_value_db:
            return Verdict.EXCEEDED
        if self.low_db == self.high_db == action_value_db:
            return Verdict.REACHED
        return Verdict.ASSUMED_EXCEEDED


def reported_bounds(bounds: Bounds, level_db: float) -> ReportedBand:
    """A band that misses the level itself is widened to it."""
    low_db = None if bounds.lower_db is None else round_half_up(min(bounds.lower_db, level_db))
    return ReportedBand(low_db, round_half_up(max(bounds.upper_db, level_db)))


def reported_in_class(level_db: float, accuracy_class: AccuracyClass) -> ReportedBand:
    reported_db = round_half_up(level_db, accuracy_class.decimals)
    margin_db = accuracy_class.margin_db
    return ReportedBand(reported_db - margin_db, reported_db + margin_db, accuracy_class.decimals)


def verdict_without_band(level_db: float | None, action_value_db: float) -> Verdict:
    reaches = level_db is not None and round_half_up(level_db) >= action_value_db
    return Verdict.ASSUMED_EXCEEDED if reaches else Verdict.UNDECIDED


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=_ORDER.index)
