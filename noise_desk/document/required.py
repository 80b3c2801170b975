"""Which of the items that ISO 9612 clause 15 and TRLV Teil 2 section 10 ask for are still empty."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noise_desk.core.law.assessment import Assessment
from noise_desk.document.sections.equipment import equipment_used
from noise_desk.document.sections.survey import names_of
from noise_desk.document.sections.work import who_measured
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language

_OF_PROJECT = ("client", "site", "purpose", "organisation", "measured_by", "assessed_by", "place", "date")
_OF_READING = ("worker", "date", "start", "minutes", "position", "peak_db")


class Gap(NamedTuple):
    label: str
    field_name: str
    record_id: str = ""  # the first that lacks it; empty for the project's own fields and lists
    is_of_reading: bool = False


def gaps(project: Project, results: Sequence[Assessment], lang: Language) -> dict[str, list[Gap]]:
    """By where they are. Each item is named once."""
    of_project = [
        Gap(label_of(name, lang), name)
        for name in _OF_PROJECT
        if _is_empty(project, name) and not (name == "measured_by" and who_measured(project, results))
    ]
    lacking: dict[str, tuple[Gap, list[Assessment]]] = {}
    for result in results:
        for gap in (*_of_workplace(project, result, lang), *_of_readings(result, lang)):
            lacking.setdefault(gap.label, (gap, []))[1].append(result)
    by_place = {lang.say("Project details"): of_project} if of_project else {}
    for gap, where in lacking.values():
        by_place.setdefault(names_of(where, len(results), lang), []).append(gap)
    return by_place


def missing_items(project: Project, results: Sequence[Assessment], lang: Language) -> list[tuple[str, str]]:
    return [(where, joined(found, lang)) for where, found in gaps(project, results, lang).items()]


def joined(found: Sequence[Gap], lang: Language) -> str:
    of_readings = ", ".join(each.label for each in found if each.is_of_reading)
    last = [lang.say("of readings: {items}", items=of_readings)] * bool(of_readings)
    return "; ".join([each.label for each in found if not each.is_of_reading] + last)


def _is_empty(record: object, field_name: str) -> bool:
    value = getattr(record, field_name)
    return value is None or (isinstance(value, str) and not value.strip())


def _of_workplace(project: Project, result: Assessment, lang: Language) -> list[Gap]:
    """Named tasks say what is done, and with what."""
    workplace, tasks = result.workplace, result.day.tasks
    are_named = bool(tasks) and all(each.task.name.strip() for each in tasks)
    names = ["name", *(() if are_named else ("activities", "noise_sources"))]
    names += [name for name in ("conditions", "departures") if _is_empty(project, name)]
    empty = [name for name in names if _is_empty(workplace, name)] + ["group_size"] * (result.headcount is None)
    return [Gap(label_of(name, lang), name, workplace.id) for name in empty]


def _of_readings(result: Assessment, lang: Language) -> Iterator[Gap]:
    samples = result.day.samples
    if not samples:
        yield Gap(lang.say("Readings"), "readings", result.workplace.id)
        return
    for name in _OF_READING:
        if first := next((each.reading for each in samples if _is_empty(each.reading, name)), None):
            yield Gap(label_of(name, lang), name, first.id, is_of_reading=True)
    instruments, checks = equipment_used([result])
    is_described = all(each.name and each.serial and each.kind and each.laboratory_check for each in instruments)
    if not is_described or any(sample.meter is None for sample in samples) or not all(c.calibrator for c in checks):
        yield Gap(lang.say("model, serial number and laboratory check of the instruments"), "instruments")
    if any(sample.calibration is None or sample.calibration.drift_db is None for sample in samples):
        yield Gap(lang.say("Calibration check"), "calibrations")
