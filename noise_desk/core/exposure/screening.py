"""Inputs that cannot be right. They stay as typed, get an error, and enter no calculation."""

from collections.abc import Iterable, Iterator
from functools import cache

from msgspec import Struct

from noise_desk.core.findings import Finding, Topic, error
from noise_desk.core.records import Record

OCTAVE_BANDS_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
HOURS_PER_DAY = 24
FARTHEST_M = 10_000


class Limits(Struct, frozen=True):
    lowest: float
    highest: float
    unit: str = "dB"


LEVEL_LIMITS = Limits(20, 160)
PEAK_LIMITS = Limits(20, 200)
_HOURS = Limits(0, HOURS_PER_DAY, "h")
_MINUTES = Limits(0, 60 * HOURS_PER_DAY, "min")
_UNCERTAINTY = Limits(0, 20)
_ATTENUATION = Limits(-10, 70)  # an APV is a mean less a deviation, and may be negative

LIMITS_BY_FIELD = {
    **dict.fromkeys(("level_db", "estimated_level_db", "lceq_db", "laieq_db", "before_db", "after_db"), LEVEL_LIMITS),
    **dict.fromkeys(("duration_h", "shortest_h", "longest_h", "observed_durations_h", "working_day_h"), _HOURS),
    **dict.fromkeys(("minutes", "cycle_minutes", "unprotected_minutes"), _MINUTES),
    **dict.fromkeys(("estimated_u_db", "instrument_u_db", "position_u_db", "class_estimate_db"), _UNCERTAINTY),
    **dict.fromkeys(("snr_db", "nrr_db", "h_db", "m_db", "l_db", "apv_db"), _ATTENUATION),
    **dict.fromkeys(("dose_80_percent", "dose_90_percent", "niosh_dose_percent"), Limits(0, 10**12, "%")),
    **dict.fromkeys(("lavg_80_db", "lavg_90_db"), Limits(0, 160)),
    "peak_db": PEAK_LIMITS,
    "octave_bands_db": Limits(0, 160),
    "tone_db": Limits(0, 6),
    "allowance_db": Limits(0, 30),
    "expanded_u_db": Limits(0, 200),
    "reduction_db": Limits(0, 60),
    "moved_h": _HOURS,
    "cost": Limits(0, 10**9, ""),
    **dict.fromkeys(("x_m", "y_m"), Limits(-FARTHEST_M, FARTHEST_M, "m")),
    **dict.fromkeys(("width_m", "height_m"), Limits(1, FARTHEST_M, "m")),
    "group_size": Limits(1, 100_000, ""),
    "days_per_week": Limits(0, 7, ""),
}
_NEVER_ZERO = {"duration_h", "working_day_h", "minutes", "cycle_minutes", "observed_durations_h", "days_per_week"}
_ONE_PER_BAND = {"octave_bands_db", "apv_db"}
_SHORTEST_POSITIVE = 1e-9  # a day of 1e-320 h would have no logarithm


def screen(record: Record) -> Iterator[Finding]:
    for name, text in record.unread.items():
        yield error(Topic.UNREADABLE, record, name, text=text)
    for name in _limited_fields(type(record)):
        value = getattr(record, name)
        if value is not None and value != ():
            yield from screen_value(record, name, value)


def screen_value(record: Record | None, name: str, value: float | tuple[float, ...]) -> Iterator[Finding]:
    limits = LIMITS_BY_FIELD[name]
    numbers = value if isinstance(value, tuple) else (value,)
    for number in numbers:
        if name in _NEVER_ZERO and number < _SHORTEST_POSITIVE:
            yield error(Topic.NOT_POSITIVE, record, name)
            return
        if not limits.lowest <= number <= limits.highest:
            yield error(
                Topic.OUT_OF_RANGE,
                record,
                name,
                value=number,
                lowest=limits.lowest,
                highest=limits.highest,
                unit=limits.unit,
            )
            return
    if name in _ONE_PER_BAND and len(numbers) != len(OCTAVE_BANDS_HZ):
        yield error(Topic.BANDS_INCOMPLETE, record, name, count=len(numbers))


@cache
def _limited_fields(record_type: type[Record]) -> tuple[str, ...]:
    return tuple(name for name in record_type.__struct_fields__ if name in LIMITS_BY_FIELD)


class Faults:
    """The screened fields of some records."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.findings = tuple(finding for record in records for finding in screen(record))
        self._fields = {(finding.record_id, finding.field_name) for finding in self.findings}

    def any(self, record: Record, *field_names: str) -> bool:
        return bool(self._fields) and any((record.id, name) in self._fields for name in field_names)
