"""Copies of a project for other eyes: some workplaces only, or without the workers' names."""

import re
from collections.abc import Callable, Collection

from msgspec.structs import fields, replace

from noise_desk.core.exposure.plan import Reading, Workplace
from noise_desk.core.lab.studies import BudgetInput, Compared, RingTest
from noise_desk.core.records import R, name_key
from noise_desk.project import tree
from noise_desk.project.edits import REFERENCE_FIELDS, STUDY_REFERENCES
from noise_desk.project.model import STUDY_LISTS, Project

_SHORTEST_NAME_PART = 3
_NEVER_A_WORKER = (
    "id",
    "measured_by",
    "assessed_by",
    "organisation",
    "client",
    "level_column",
    "formula",
    "first",
    "second",
    "unit",
    *REFERENCE_FIELDS,
)


def excerpt(project: Project, workplace_ids: Collection[str]) -> Project:
    """A week stays where all of its workplaces do."""
    weeks = []
    for week in project.weeks:
        needed = {day.workplace for day in week.days} - {""}
        if needed and all(each in workplace_ids for each in needed):
            weeks.append(week)
    workplaces = tuple(each for each in project.workplaces if each.id in workplace_ids)
    used = {reading.log for workplace in workplaces for reading in workplace.all_readings}
    logs = tuple(log for log in project.logs if log.id in used)
    named = {
        getattr(each, name, "")
        for workplace in workplaces
        for each in (workplace, *workplace.tasks)
        for name in STUDY_REFERENCES
    }
    studies = {
        name: tuple(study for study in getattr(project, name) if any(each.id in named for _, each in tree.walk(study)))
        for name in STUDY_LISTS.values()
    }
    return replace(project, workplaces=workplaces, weeks=tuple(weeks), logs=logs, **studies)


def _folded(name: str) -> str:
    return " ".join(name.lower().split())


def without_names(project: Project) -> Project:
    """The workers of readings become #1, #2 …, also where their name or a part of it stands in other text."""
    names = (_folded(each.worker) for _, each in tree.walk(project) if isinstance(each, Reading))
    codes = {name: f"#{number}" for number, name in enumerate(dict.fromkeys(filter(None, names)), 1)}
    spellings = dict(codes)
    for name, code in codes.items():
        for part in re.findall(rf"[^\W\d_]{{{_SHORTEST_NAME_PART},}}", name):
            if part not in codes:
                spellings[part] = code if spellings.get(part, code) == code else "#"
    longest_first = sorted(spellings, key=len, reverse=True)
    choices = "|".join(r"\s+".join(map(re.escape, each.split())) for each in longest_first)
    pattern = re.compile(rf"(?<![^\W_])({choices})s?(?![^\W_])" if choices else r"(?!)()", re.IGNORECASE)

    def coded(text: str) -> str:
        return pattern.sub(lambda found: spellings.get(_folded(found[1]), "#"), text)

    return _coded_throughout(project, coded, codes)


def _coded_throughout(record: R, coded: Callable[[str], str], codes: dict[str, str]) -> R:
    changes: dict[str, object] = {"unread": {name: coded(text) for name, text in record.unread.items()}}
    for field in fields(record):
        if field.type is str and field.name not in _NEVER_A_WORKER:
            changes[field.name] = coded(getattr(record, field.name))
    for name in tree.child_fields(type(record)):
        changes[name] = tuple(_coded_throughout(child, coded, codes) for child in getattr(record, name))
    if isinstance(record, Reading):
        changes["worker"] = codes.get(_folded(record.worker), "")
    if isinstance(record, BudgetInput):
        changes["name"] = record.name  # the formula names it
    if isinstance(record, RingTest) and record.compared is Compared.PEOPLE:
        people = list(dict.fromkeys(name_key(cell.lab) for cell in record.cells))
        changes["cells"] = tuple(
            replace(_coded_throughout(cell, coded, codes), lab=f"P{people.index(name_key(cell.lab)) + 1}")
            for cell in record.cells
        )
    if isinstance(record, Workplace):
        # This text may name people whom no reading names, and a photo may show them.
        sampled = dict.fromkeys(codes[name] for each in record.all_readings if (name := _folded(each.worker)))
        changes |= {"workers": ", ".join(sampled), "photos": ()}
    return replace(record, **changes)
