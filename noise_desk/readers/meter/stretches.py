"""Readings that are stretches of a meter export."""

import contextlib
import threading
from collections import OrderedDict
from collections.abc import Iterator

from msgspec.structs import replace

from noise_desk.core.exposure.dosing import SCALES, STATED_FIELDS
from noise_desk.core.exposure.equipment import Instrument, Round
from noise_desk.core.exposure.history import Interval
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.records import Blob
from noise_desk.core.rounding import round_half_up
from noise_desk.project import tree
from noise_desk.project.logs import MeterLog
from noise_desk.project.merging import registered
from noise_desk.project.model import Project
from noise_desk.readers.meter.log import measurements_in
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.wording.refusal import Refusal

_FILES_KEPT_READ = 4
_read: OrderedDict[tuple[Blob, str, Choices], list[Measurement]] = OrderedDict()
_lock = threading.Lock()  # exports read on their own thread


def _key(log: MeterLog) -> tuple[Blob, str, Choices]:
    return (
        log.original,
        log.file_name,
        Choices(log.day_first, log.level_column, log.is_a_weighted, log.picks, log.interval_s),
    )


def is_read(log: MeterLog) -> bool:
    return _key(log) in _read


def all_in_file(log: MeterLog, progress: Progress = unwatched) -> list[Measurement]:
    key = _key(log)
    try:
        found = _read.get(key) or measurements_in(log.original.content, *key[1:], progress)
    except Refusal as refusal:
        raise refusal.at(log.file_name) from None
    with _lock:
        _read[key] = found
        _read.move_to_end(key)
        while len(_read) > _FILES_KEPT_READ:
            _read.popitem(last=False)
    return found


def measurement_of(log: MeterLog, progress: Progress = unwatched) -> Measurement:
    found = all_in_file(log, progress)
    if not 0 <= log.place_in_file < len(found):
        raise Refusal("The file no longer yields this measurement.").at(log.file_name)
    return found[log.place_in_file]


def interval_of(reading: Reading) -> Interval | None:
    """None: the whole measurement."""
    return (
        None if reading.log_start_s is None or reading.log_end_s is None else (reading.log_start_s, reading.log_end_s)
    )


def from_stretch(reading: Reading, log: MeterLog, measurement: Measurement, interval: Interval | None) -> Reading:
    """To 0.01 dB, so that the protocol prints the very figures that were calculated with."""
    found = measurement.stretch(interval, log.excluded_intervals)
    start_s, end_s = interval or (None, None)
    return replace(
        reading,
        log=log.id,
        instrument=reading.instrument if reading.log else log.instrument,
        calibration=reading.calibration if reading.log else log.calibration,
        log_start_s=start_s,
        log_end_s=end_s,
        level_db=None if found.level_db is None else round_half_up(found.level_db, 2),
        peak_db=reading.peak_db if found.peak_db is None else round_half_up(found.peak_db, 2),
        minutes=found.duration_s / 60 if found.duration_s else None,
        is_overloaded=found.is_overloaded,
        date=measurement.date_at(start_s or 0) or reading.date,
        start=measurement.time_at(start_s or 0) or reading.start,
        **_doses(log, measurement, interval),
    )


def _doses(log: MeterLog, measurement: Measurement, interval: Interval | None) -> dict[str, float | None]:
    """What the dosimeter states holds for the whole measurement only, and comes before its time history."""
    found: dict[str, float | None] = dict.fromkeys(STATED_FIELDS)
    if interval is None and not log.exclusions:
        found |= measurement.doses
    if history := measurement.history:
        start_s, end_s = interval or (0, history.end_s)
        for scale in (each for each in SCALES if found[each.dose_field] is None and found.get(each.lavg_field) is None):
            found[scale.dose_field] = round_half_up(
                history.dose_percent(scale, start_s, end_s, log.excluded_intervals), 6
            )
    return found if history or measurement.doses else {}


def with_log_doses(project: Project) -> Project:
    """Readings that an earlier version took from a log have no doses yet."""
    for log in project.logs:
        if any(
            all(getattr(reading, name) is None for name in STATED_FIELDS)
            for _, reading in readings_from(project, log.id)
        ):
            with contextlib.suppress(Refusal):  # they then count as steady, and a finding says so
                for address, reading in list(readings_from(project, log.id)):
                    project = tree.changed(project, address, **_doses(log, measurement_of(log), interval_of(reading)))
    return project


def with_device(project: Project, log: MeterLog, measurement: Measurement) -> tuple[Project, MeterLog]:
    """The meter and its calibration check join the project's registers, as far as the export states them."""
    device = measurement.device
    if device.model or device.serial:
        make = "" if measurement.make.casefold() in device.model.casefold() else measurement.make
        project, meter_id = registered(project, Instrument(name=f"{make} {device.model}".strip(), serial=device.serial))
        log = replace(log, instrument=meter_id)
    if not (device.before_db or device.after_db or device.calibration):
        return project, log
    check = Round(
        date=measurement.date_at(0),
        instrument=log.instrument,
        before_db=device.before_db,
        after_db=device.after_db,
        note=device.calibration,
    )
    has_levels = bool(device.before_db or device.after_db)
    for own in project.calibrations:
        if replace(own, id=check.id) == check or (
            not has_levels and (own.instrument, own.date) == (check.instrument, check.date)
        ):
            return project, replace(log, calibration=own.id if has_levels else "")
    return replace(project, calibrations=(*project.calibrations, check)), replace(
        log, calibration=check.id if has_levels else ""
    )


def readings_from(project: Project, log_id: str) -> Iterator[tuple[tree.Address, Reading]]:
    for name in ("activities", "workplaces"):
        for owner in getattr(project, name):
            if any(reading.log == log_id for reading in getattr(owner, "all_readings", owner.readings)):
                for address, record in tree.walk(owner, ((name, owner.id),)):
                    if isinstance(record, Reading) and record.log == log_id:
                        yield address, record


def with_log(project: Project, log: MeterLog) -> Project:
    """The changed log, and its readings calculated again."""
    project = tree.updated(project, (("logs", log.id),), lambda _old: log)
    for address, _ in list(readings_from(project, log.id)):
        project = tree.updated(
            project, address, lambda reading: from_stretch(reading, log, measurement_of(log), interval_of(reading))
        )
    return project
