"""Meter exports that are kept in a project."""

from noise_desk.core.records import Blob, Record


class Exclusion(Record, frozen=True, kw_only=True):
    start_s: float  # since the measurement's start
    end_s: float
    exclusion_reason: str = ""


class MeterLog(Record, frozen=True, kw_only=True):
    """One measurement of an export, with the original file and the user's answers to what it leaves open."""

    name: str = ""
    file_name: str
    original: Blob
    place_in_file: int = 0
    day_first: bool | None = None
    level_column: str = ""
    is_a_weighted: bool = False
    picks: tuple[str, ...] = ()  # each column's meaning, where the file's titles were not understood
    interval_s: float | None = None
    instrument: str = ""  # the ids that its readings get
    calibration: str = ""
    exclusions: tuple[Exclusion, ...] = ()

    @property
    def excluded_intervals(self) -> tuple[tuple[float, float], ...]:
        return tuple((each.start_s, each.end_s) for each in self.exclusions)
