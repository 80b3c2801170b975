"""A copy of a project without the workers' names.

Fields that hold persons get codes. No search can make free text safe, so it is withheld unless the user keeps it.
A text field counts as free text until it is listed here as something else.
"""

import unicodedata
from collections.abc import Collection, Iterator

from msgspec.structs import fields, replace

from noise_desk.core.exposure.equipment import Round
from noise_desk.core.exposure.plan import Reading, Workplace
from noise_desk.core.lab.studies import BudgetInput, Compared, RingTest
from noise_desk.core.records import R, Record, name_key
from noise_desk.core.site.mapping.floor_plan import FloorPlan
from noise_desk.project import tree
from noise_desk.project.logs import MeterLog
from noise_desk.project.model import Project
from noise_desk.project.people import LETTERHEAD, TECHNICAL, pattern_of, people_named, without_members

_PERSONS = ("worker", "workers")
_TITLES = ("name", "area", "lab")


def free_texts(project: Project) -> list[tuple[str, str]]:
    """Each text once, after the name of the first field that holds it."""
    found: dict[str, str] = {}
    for _, record in tree.walk(project):
        for name, text in (*((name, getattr(record, name)) for name in _free_fields(record)), *record.unread.items()):
            if text.strip():
                found.setdefault(text, name)
    return [(name, text) for text, name in found.items()]


def without_names(project: Project, withheld: str, kept: Collection[str] = ()) -> Project:
    """`withheld` stands in for free text, so that a reading that was excluded with a reason stays excluded."""
    return _Coder(project, withheld, kept).coded(without_members(project))


def _is_title(record: Record, name: str) -> bool:
    """A meter's export is often named after who wore it, and a formula needs its inputs' names."""
    return name in _TITLES and not isinstance(record, MeterLog | BudgetInput)


def _free_fields(record: Record) -> Iterator[str]:
    for field in fields(record):
        is_listed = field.name in (*_PERSONS, *LETTERHEAD, *TECHNICAL) or _is_title(record, field.name)
        if field.type is str and not is_listed and (type(record), field.name) != (BudgetInput, "name"):
            yield field.name


class _Coder:
    def __init__(self, project: Project, withheld: str, kept: Collection[str]) -> None:
        self._withheld, self._kept = withheld, kept
        self._project = project
        workers = dict.fromkeys(each.worker for _, each in tree.walk(project) if isinstance(each, Reading | Round))
        keys = dict.fromkeys(filter(None, map(name_key, workers)))
        self._codes = {key: f"#{number}" for number, key in enumerate(keys, 1)}
        self._whole_name = pattern_of({*workers, *people_named(project)})

    def _shown(self, text: str) -> str:
        """Of text that is printed anyway, at least a worker's whole name goes."""
        composed = unicodedata.normalize("NFC", text)
        return self._whole_name.sub(lambda found: self._codes.get(name_key(found[0]), self._withheld), composed)

    def _free(self, text: str) -> str:
        return self._shown(text) if text in self._kept or not text.strip() else self._withheld

    def coded(self, record: R) -> R:
        changes: dict[str, object] = {name: self._free(getattr(record, name)) for name in _free_fields(record)}
        changes["unread"] = {name: self._free(text) for name, text in record.unread.items()}
        for name in _TITLES:
            if hasattr(record, name) and _is_title(record, name):
                changes[name] = self._shown(getattr(record, name))
        for name in tree.child_fields(type(record)):
            changes[name] = tuple(map(self.coded, getattr(record, name)))
        if isinstance(record, Reading | Round):
            changes["worker"] = self._codes.get(name_key(record.worker), "")
        if isinstance(record, RingTest) and record.compared is Compared.PEOPLE:
            people = {key: at for at, key in enumerate(dict.fromkeys(name_key(each.lab) for each in record.cells), 1)}
            changes["cells"] = tuple(
                replace(self.coded(cell), lab=f"P{people[name_key(cell.lab)]}") for cell in record.cells
            )
        if isinstance(record, FloorPlan):
            changes["image"] = None  # it may name who sits where
        if isinstance(record, Workplace):
            # This text may name people whom no reading names, and a photo may show them.
            sampled = dict.fromkeys(
                self._codes.get(name_key(each.worker)) for each in self._project.joined(record).all_readings
            )
            workers = ", ".join(filter(None, sampled)) or self._withheld * bool(record.workers.strip())
            changes |= {"workers": workers, "photos": ()}
        return replace(record, **changes)
