"""Which of the items that ISO 9612 clause 15 and TRLV Teil 2 section 10 ask for are still empty."""

from collections.abc import Iterator

from noise_desk.core.exposure.headcount import member_names
from noise_desk.core.law.assessment import Assessment
from noise_desk.document.sections.equipment import equipment_used
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language

_OF_PROJECT = ("client", "site", "purpose", "organisation", "measured_by", "assessed_by", "place", "date")
_OF_WORKPLACE = ("name", "workers", "group_size", "activities", "noise_sources", "conditions", "departures")
_OF_READING = ("worker", "start", "minutes", "position", "peak_db")


def _is_empty(record: object, field_name: str) -> bool:
    value = getattr(record, field_name)
    return value is None or (isinstance(value, str) and not value.strip())


def missing_in_project(project: Project, lang: Language) -> list[str]:
    return [label_of(name, lang) for name in _OF_PROJECT if _is_empty(project, name)]


def missing_in_workplace(result: Assessment, lang: Language) -> list[str]:
    return [
        *(
            label_of(name, lang)
            for name in _OF_WORKPLACE
            if _is_empty(result.workplace, name) and not _follows_from_members(result, name)
        ),
        *_of_readings(result, lang),
    ]


def _follows_from_members(result: Assessment, field_name: str) -> bool:
    return field_name in ("workers", "group_size") and bool(member_names(result.workplace))


def _of_readings(result: Assessment, lang: Language) -> Iterator[str]:
    samples = result.day.samples
    if not samples:
        yield lang.say("Readings")
        return
    names = ["date"] if any(sample.reading.date is None for sample in samples) else []
    names += [name for name in _OF_READING if any(_is_empty(sample.reading, name) for sample in samples)]
    if names:
        yield lang.say("of readings: {items}", items=", ".join(label_of(name, lang) for name in names))
    instruments, checks = equipment_used(result)
    is_described = all(each.name and each.serial and each.kind and each.laboratory_check for each in instruments)
    if not is_described or any(sample.meter is None for sample in samples) or not all(c.calibrator for c in checks):
        yield lang.say("model, serial number and laboratory check of the instruments")
    if any(sample.calibration is None or sample.calibration.drift_db is None for sample in samples):
        yield lang.say("Calibration check")
