"""Which readings count, and with which instrument and round."""

from collections.abc import Iterable, Iterator
from enum import auto

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import METER_KINDS, Instrument, InstrumentKind, Round
from noise_desk.core.exposure.measuring import MeasuringSetting
from noise_desk.core.exposure.plan import Reading, Span, Task, Workplace
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.records import by_id

_FROM_THE_ROUND = ("date", "worker", "position")


class Status(Code):
    COUNTED = auto()
    EXCLUDED = auto()
    VOIDED = auto()  # by the drift of its calibration check
    FAULTY = auto()  # its level cannot be right
    EMPTY = auto()


class Sample(Struct, frozen=True):
    """A reading with its references resolved, and with what its round states for it."""

    reading: Reading
    status: Status
    meter_kind: InstrumentKind | None
    meter: Instrument | None
    calibration: Round | None
    minutes: float | None  # None also where the entry is faulty

    @property
    def is_set_aside(self) -> bool:
        return self.status in (Status.EXCLUDED, Status.VOIDED)


def resolve(workplace: Workplace, setting: MeasuringSetting, faults: Faults) -> dict[str, Sample]:
    samples = {}
    spans: tuple[Span, ...] = (*workplace.tasks, workplace)
    for span, reading in ((owner, each) for owner in spans for each in owner.readings):
        # A shared activity is the same measurement in every group, whatever the group says of its own readings.
        defaults = Workplace(id="") if isinstance(span, Task) and span.activity else workplace
        own_round = by_id(setting.calibrations, reading.calibration)
        chosen = own_round or by_id(setting.calibrations, "" if reading.calibration else defaults.calibration)
        stated = (reading, own_round, span, defaults, chosen)
        reference = next((each.instrument for each in stated if each and each.instrument), "")
        meter = by_id(setting.instruments, reference)
        stated_kind = meter.kind if meter else reference
        meter_kind = next((kind for kind in METER_KINDS if kind == stated_kind), None)
        calibration = chosen or _round_of_same_day(reading, meter, setting)
        minutes = None if faults.any(reading, "minutes") else reading.minutes
        status = _status(reading, calibration, faults)
        samples[reading.id] = Sample(_completed(reading, calibration), status, meter_kind, meter, calibration, minutes)
    return samples


def _completed(reading: Reading, its_round: Round | None) -> Reading:
    if its_round is None:
        return reading
    return replace(reading, **{name: getattr(reading, name) or getattr(its_round, name) for name in _FROM_THE_ROUND})


def counted(samples: Iterable[Sample]) -> tuple[Sample, ...]:
    return tuple(sample for sample in samples if sample.status is Status.COUNTED)


def _round_of_same_day(reading: Reading, meter: Instrument | None, setting: MeasuringSetting) -> Round | None:
    if meter is None or reading.date is None:
        return None
    same_day = [check for check in setting.calibrations if (check.instrument, check.date) == (meter.id, reading.date)]
    return same_day[0] if len(same_day) == 1 else None


def who_states_the_meter(workplace: Workplace, reading: Reading) -> Span:
    shared = (task for task in workplace.tasks if task.activity)
    return next((task for task in shared if by_id(task.readings, reading.id)), workplace)


def check_ties(workplace: Workplace, samples: Iterable[Sample], setting: MeasuringSetting) -> Iterator[Finding]:
    """A check that may be these readings' must not go unnoticed, least of all a failed one."""
    for sample in counted(samples):
        own = [check for check in setting.calibrations if sample.meter and check.instrument == sample.meter.id]
        dates = {check.date for check in own}
        if (
            sample.calibration is None
            and dates
            and (sample.reading.date is None or dates & {None, sample.reading.date})
        ):
            is_own = who_states_the_meter(workplace, sample.reading) is workplace
            yield warning(Topic.CALIBRATION_NOT_TIED, workplace if is_own else sample.reading, "calibration")
            return


def check_dates(samples: Iterable[Sample], setting: MeasuringSetting) -> Iterator[Finding]:
    dated = [(sample.reading.date, sample.reading) for sample in samples if sample.reading.date]
    if dated and setting.protocol_date:
        date, reading = max(dated, key=lambda pair: pair[0])
        if date > setting.protocol_date:
            dates = {"date": date.toordinal(), "protocol_date": setting.protocol_date.toordinal()}
            yield warning(Topic.MEASURED_AFTER_PROTOCOL, reading, "date", **dates)


def _status(reading: Reading, calibration: Round | None, faults: Faults) -> Status:
    if reading.exclusion_reason.strip():
        return Status.EXCLUDED
    if calibration and calibration.voids_series and not any(screen(calibration)):
        return Status.VOIDED
    if faults.any(reading, "level_db"):
        return Status.FAULTY
    return Status.EMPTY if reading.level_db is None else Status.COUNTED


def check_samples(samples: Iterable[Sample], faults: Faults) -> Iterator[Finding]:
    voided: dict[str, list[Round]] = {}
    for sample in samples:
        reading, calibration = sample.reading, sample.calibration
        if sample.status is Status.EXCLUDED:
            yield info(Topic.READING_EXCLUDED, reading, "exclusion_reason", reason=reading.exclusion_reason)
            continue
        if sample.status is Status.VOIDED and calibration:
            voided.setdefault(calibration.id, []).append(calibration)
        elif sample.status is Status.EMPTY:
            yield warning(Topic.LEVEL_MISSING, reading, "level_db")
        elif (
            reading.level_db is not None
            and reading.peak_db is not None
            and reading.peak_db < reading.level_db
            and not faults.any(reading, "level_db", "peak_db")
        ):
            yield warning(Topic.PEAK_UNDER_LEVEL, reading, "peak_db")
        if reading.is_overloaded and sample.status is Status.COUNTED:
            yield warning(Topic.OVERLOADED, reading, "level_db")
        if calibration and sample.meter and calibration.instrument not in ("", sample.meter.id, sample.meter_kind):
            yield warning(Topic.CALIBRATION_OF_OTHER_INSTRUMENT, reading, "calibration")
    for checks in voided.values():
        yield warning(Topic.CALIBRATION_DRIFT, checks[0], "after_db", drift=checks[0].drift_db or 0, count=len(checks))
