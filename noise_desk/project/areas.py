"""Areas. One exists as long as a workplace or an activity names it."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Measured
from noise_desk.core.records import name_key
from noise_desk.project.model import Project

T = TypeVar("T")
M = TypeVar("M", bound=Measured)


def by_area(items: Iterable[T], area_of: Callable[[T], str] = attrgetter("area")) -> list[tuple[str, list[T]]]:
    """In the order in which the areas first appear. "" stands for none."""
    groups: dict[str, tuple[str, list[T]]] = {}
    keys: dict[str, str] = {}
    for item in items:
        if (area := area_of(item)) not in keys:
            keys[area] = name_key(area)
        groups.setdefault(keys[area], (area.strip(), []))[1].append(item)
    return list(groups.values())


def area_names(project: Project) -> list[str]:
    measured: list[Measured] = [*project.workplaces, *project.activities]
    return [name for name, _ in by_area(measured) if name]


def with_area_renamed(project: Project, old: str, new: str) -> Project:
    def moved(record: M) -> M:
        return replace(record, area=new) if name_key(record.area) == name_key(old) else record

    workplaces = tuple(replace(moved(each), tasks=tuple(map(moved, each.tasks))) for each in project.workplaces)
    return replace(project, workplaces=workplaces, activities=tuple(map(moved, project.activities)))
