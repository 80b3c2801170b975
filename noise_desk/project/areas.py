"""Areas. One exists as long as a workplace or an activity names it."""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import TypeVar

from noise_desk.core.records import name_key

T = TypeVar("T")


def by_area(items: Iterable[T], area_of: Callable[[T], str] = attrgetter("area")) -> list[tuple[str, list[T]]]:
    """In the order in which the areas first appear. "" stands for none."""
    groups: dict[str, tuple[str, list[T]]] = {}
    keys: dict[str, str] = {}
    for item in items:
        if (area := area_of(item)) not in keys:
            keys[area] = name_key(area)
        groups.setdefault(keys[area], (area.strip(), []))[1].append(item)
    return list(groups.values())
