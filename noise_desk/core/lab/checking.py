"""A study has a result only once its inputs are sound."""

from collections.abc import Iterable

from noise_desk.core.findings import Finding, Topic, error, warning
from noise_desk.core.records import Record

LARGEST = 1e30  # of any figure, so that squares and products of several stay finite
LARGEST_SEED = 10**15


class Unsound(Exception):
    def __init__(self, *findings: Finding) -> None:
        super().__init__(findings[0].code)
        self.findings = findings


def check_read(records: Iterable[Record]) -> None:
    faults = []
    for record in records:
        faults += [error(Topic.UNREADABLE, record, name, text=text) for name, text in record.unread.items()]
        for name in record.__struct_fields__:
            value = getattr(record, name)
            numbers = [each for each in (value if isinstance(value, tuple) else (value,)) if isinstance(each, float)]
            if any(each and not 1 / LARGEST <= abs(each) <= LARGEST for each in numbers):
                faults.append(error(Topic.EXTREME_FIGURE, record, name))
    if faults:
        raise Unsound(*faults)


def within(record: Record, name: str, lowest: float, highest: float) -> float | None:
    value: float | None = getattr(record, name)
    if value is not None and not lowest <= value <= highest:
        raise Unsound(error(Topic.OUT_OF_RANGE, record, name, value=value, lowest=lowest, highest=highest, unit=""))
    return value


def not_negative(record: Record, name: str) -> float | None:
    value: float | None = getattr(record, name)
    if value is not None and value < 0:
        raise Unsound(error(Topic.NEGATIVE, record, name))
    return value


def given(record: Record, name: str) -> float:
    value: float | None = getattr(record, name)
    if value is None:
        raise Unsound(warning(Topic.INPUT_MISSING, record, name))
    return value


def required(record: Record, name: str, lowest: float, highest: float) -> float:
    within(record, name, lowest, highest)
    return given(record, name)
