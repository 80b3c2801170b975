"""The people whom a project names, and erasing their names without losing a measurement."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from itertools import count
from typing import cast

from msgspec.structs import fields, replace

from noise_desk.core.exposure.headcount import headcount_of
from noise_desk.core.exposure.plan import Member, Workplace
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.records import R, name_key
from noise_desk.project import tree
from noise_desk.project.edits import REFERENCE_FIELDS
from noise_desk.project.model import Project

LETTERHEAD = ("number", "client", "site", "organisation", "measured_by", "assessed_by", "place")
TECHNICAL = (
    "id",
    "serial",
    "level_column",
    "picks",
    "formula",
    "first",
    "second",
    "unit",
    "level",
    "swept_input",
    *REFERENCE_FIELDS,
)
_LOOKS_LIKE_A_NAME = re.compile(r"[^\W\d_]{3}")  # a worker “A” or “12” is a code already, and is part of any text


def people_named(project: Project) -> list[str]:
    """Members, and workers who were measured."""
    names = (each.name if isinstance(each, Member) else getattr(each, "worker", "") for _, each in tree.walk(project))
    return list({name_key(name): name.strip() for name in names if name_key(name)}.values())


def without_members(project: Project) -> Project:
    return replace(project, workplaces=tuple(_without_members(each, each.members) for each in project.workplaces))


def _without_members(workplace: Workplace, gone: Collection[Member]) -> Workplace:
    """They still count."""
    if not gone:
        return workplace
    size = workplace.group_size if "group_size" in workplace.unread else headcount_of(workplace, Faults([workplace]))
    return replace(workplace, group_size=size, members=tuple(each for each in workplace.members if each not in gone))


def with_names_erased(project: Project, names: Collection[str]) -> Project:
    """For good. Each gets a code that is not in use, so readings still show how many workers were measured."""
    taken = set(people_named(project))
    free = (code for number in count(1) if (code := f"#{number}") not in taken)
    codes = {name_key(name): next(free) for name in names}
    whole_name = pattern_of(names)

    def cleared(text: str) -> str:
        new, found = whole_name.subn(lambda name: codes.get(name_key(name[0]), "#"), unicodedata.normalize("NFC", text))
        return new if found else text

    def erased(record: R) -> R:
        if isinstance(record, Workplace):
            gone = [each for each in record.members if name_key(each.name) in codes]
            record = cast("R", _without_members(record, gone))
        texts = (each.name for each in fields(record) if each.type is str)
        changes: dict[str, object] = {
            name: cleared(getattr(record, name)) for name in texts if name not in (*LETTERHEAD, *TECHNICAL)
        }
        if code := codes.get(name_key(getattr(record, "worker", ""))):
            changes["worker"] = code
        changes |= {name: tuple(map(erased, getattr(record, name))) for name in tree.child_fields(type(record))}
        return replace(record, unread={name: cleared(text) for name, text in record.unread.items()}, **changes)

    return erased(project)


def pattern_of(names: Iterable[str]) -> re.Pattern[str]:
    composed = (unicodedata.normalize("NFC", each) for each in names if _LOOKS_LIKE_A_NAME.search(each))
    spellings = (r"\s+".join(map(re.escape, each.split())) for each in sorted(composed, key=len, reverse=True))
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(spellings) or '(?!)'})(?![^\W_])", re.IGNORECASE)
