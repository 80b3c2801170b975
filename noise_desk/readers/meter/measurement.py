"""One measurement of a meter export."""

import datetime
from collections.abc import Iterable, Mapping

from msgspec import Struct, field

from noise_desk.core.exposure.history import History, Interval, Stretch
from noise_desk.core.findings import Finding
from noise_desk.readers.meter.clock import DAY_S
from noise_desk.readers.meter.device import Device
from noise_desk.readers.meter.summary import as_date


class Choices(Struct, frozen=True):
    """The user's answers to what a file leaves open."""

    day_first: bool | None = None
    level_column: str = ""
    is_a_weighted: bool = False
    picks: tuple[str, ...] = ()  # each column's meaning, in the place of the file's titles
    interval_s: float | None = None  # of picked rows without times


class Measurement(Struct, frozen=True):
    name: str
    whole: Stretch
    findings: tuple[Finding, ...] = ()
    history: History | None = None  # None: a summary
    first_day: int | None = None  # an ordinal
    start_s: float | None = None  # since that day's midnight
    clock_changes: tuple[tuple[float, float], ...] = ()  # when, and by how much
    markers: tuple[tuple[str, Interval], ...] = ()  # suggestions, never applied by themselves
    level_columns: tuple[str, ...] = ()  # the one that was read comes first
    make: str = ""
    device: Device = field(default_factory=Device)
    doses: Mapping[str, float] = field(default_factory=dict)  # as the dosimeter states them, by a reading's field
    offset: int = 0  # of its first row in the file

    def clock_s(self, time_s: float) -> float:
        """What the meter's clock showed, or the time elapsed if the file has no clock."""
        return (self.start_s or 0) + time_s + sum(shift_s for at_s, shift_s in self.clock_changes if time_s >= at_s)

    def time_of(self, clock_s: float) -> float:
        """The first moment at which the clock showed this; a time just before the start is not the next day's."""
        time_s = clock_s - (self.start_s or 0) % DAY_S
        end_s = self.history.end_s if self.history else 0
        time_s += DAY_S if time_s < 0 and time_s + DAY_S - end_s < -time_s else 0
        return time_s - sum(shift_s for at_s, shift_s in self.clock_changes if time_s >= at_s)

    def date_at(self, time_s: float) -> datetime.date | None:
        return as_date(self.first_day + int(self.clock_s(time_s) // DAY_S)) if self.first_day else None

    def time_at(self, time_s: float) -> datetime.time | None:
        if self.start_s is None:
            return None
        minutes, seconds = divmod(int(round(self.clock_s(time_s), 3) % DAY_S), 60)
        return datetime.time(minutes // 60, minutes % 60, seconds)

    def stretch(self, interval: Interval | None, excluded: Iterable[Interval] = ()) -> Stretch:
        """Without an interval: the whole. A peak that only the summary states cannot be placed in time."""
        excluded = tuple(excluded)
        if self.history is None or (interval is None and not excluded):
            return self.whole
        start_s, end_s = interval or (0, self.history.end_s)
        found = self.history.stretch(start_s, end_s, excluded)
        if (
            interval is None
            and found.peak_db is None
            and found.level_db
            and self.history.stretch(0, self.history.end_s).peak_db is None
        ):
            return Stretch(found.duration_s, found.level_db, self.whole.peak_db, found.is_overloaded)
        return found
