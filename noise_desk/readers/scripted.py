"""A project that a script has put together, held to the same types as a project file."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import msgspec
from msgspec.structs import replace

from noise_desk.core.exposure.equipment import METER_KINDS, NOT_STATED
from noise_desk.core.exposure.plan import Reading, Span
from noise_desk.core.records import Blob, R, Record, new_id
from noise_desk.project.model import Project
from noise_desk.project.sharing import with_tasks_emptied
from noise_desk.project.tree import child_fields
from noise_desk.wording.refusal import Refusal, shortened


def tidied_project(project: Project) -> Project:
    """Lists become tuples and texts codes. A record that is used twice counts twice, under a new id."""
    if not isinstance(project, Project):
        raise TypeError(f"a Project is needed, not {type(project).__name__}; write Project(workplaces=(workplace,))")

    def plain(value: Any, place: str) -> Any:
        if isinstance(value, Record):
            return {name: plain(each, f"{place}.{name}") for name, each in msgspec.structs.asdict(value).items()}
        if isinstance(value, numbers.Real) and not isinstance(value, bool):  # also numpy's
            if not math.isfinite(value):
                raise Refusal("“{text}” is no number.", text=value).at(place)
            return int(value) if isinstance(value, numbers.Integral) else float(value)
        if isinstance(value, Iterable) and not isinstance(value, str | dict):
            return [plain(each, f"{place}[{at}]") for at, each in enumerate(value)]
        return str(value) if isinstance(value, str) else value

    try:
        tidied = msgspec.convert(plain(project, "$"), Project, dec_hook=_blob)
    except msgspec.ValidationError as error:
        raise Refusal("The project is not valid: {cause}", cause=shortened(str(error), 200)) from error
    tidied = _with_own_ids(with_tasks_emptied(tidied), set())
    _check_instruments(tidied)
    return tidied


def _with_own_ids(record: R, seen: set[str]) -> R:
    own_id = new_id() if record.id in seen else record.id
    seen.add(own_id)
    children = {
        name: tuple(_with_own_ids(each, seen) for each in getattr(record, name)) for name in child_fields(type(record))
    }
    return replace(record, id=own_id, **children)


def _blob(_type: type, value: object) -> Blob:
    if not isinstance(value, Blob):
        raise TypeError("Expected an attachment")
    return value


def _check_instruments(project: Project) -> None:
    known = {"", NOT_STATED, *METER_KINDS, *(each.id for each in project.instruments)}
    for workplace in project.workplaces:
        stating: list[Span | Reading] = [workplace, *workplace.tasks, *workplace.all_readings]
        for name in {each.instrument for each in stating} - known:
            cause = Refusal(
                "“{text}” is no instrument of the project, nor one of {kinds}.",
                text=shortened(name),
                kinds=", ".join(METER_KINDS),
            )
            raise cause.at(shortened(workplace.name))
