"""A project as a tree of records, edited by address. An address names stable ids, never positions.

An address leads through a task into the shared activity that it names, so whatever edits a task edits that too.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, get_args

from msgspec import structs

from noise_desk.core.exposure.plan import Activity, Task
from noise_desk.core.exposure.sharing import joined, parted
from noise_desk.core.records import R, Record, by_id, new_id
from noise_desk.project.model import Project

Address = tuple[tuple[str, str], ...]  # from the root: (field name, record id) per step


@cache
def child_fields(record_type: type[Record]) -> tuple[str, ...]:
    return tuple(
        field.name
        for field in structs.fields(record_type)
        if get_args(field.type)[1:] == (...,) and Record in getattr(get_args(field.type)[0], "__mro__", ())
    )


def walk(root: Record, address: Address = ()) -> Iterator[tuple[Address, Record]]:
    yield address, root
    for name in child_fields(type(root)):
        for child in getattr(root, name):
            yield from walk(child, (*address, (name, child.id)))


def address_of(root: Record, record_id: str) -> Address | None:
    return next((address for address, record in walk(root) if record.id == record_id), None)


def _activity_of(root: Record, record: Record | None) -> Activity | None:
    is_shared = isinstance(record, Task) and record.activity
    return root.activities_by_id.get(is_shared) if is_shared and isinstance(root, Project) else None


def get(root: Record, address: Address) -> Any:
    """The record, or None where it is gone."""
    record: Any = root
    for name, record_id in address:
        record = record and by_id(getattr(record, name), record_id)
        if activity := _activity_of(root, record):
            record = joined(record, activity)
    return record


def updated(root: R, address: Address, change: Callable[[Any], Any]) -> R:
    task: Any = get(root, address[:2]) if len(address) > 1 and address[1][0] == "tasks" else None
    if (activity := _activity_of(root, task)) is None:
        return _updated(root, address, change)
    new_task, new_activity = parted(_updated(task, address[2:], change), activity.id)
    if new_task != parted(task, activity.id)[0]:
        root = _updated(root, address[:2], lambda _old: new_task)
    return root if new_activity == activity else _updated(root, (("activities", activity.id),), lambda _: new_activity)


def _updated(root: R, address: Address, change: Callable[[Any], Any]) -> R:
    if not address:
        changed_root: R = change(root)
        return changed_root
    (name, record_id), rest = address[0], address[1:]
    children = tuple(_updated(each, rest, change) if each.id == record_id else each for each in getattr(root, name))
    return structs.replace(root, **{name: children})


def changed(root: R, address: Address, /, **fields: object) -> R:
    return updated(root, address, lambda record: structs.replace(record, **fields))


def inserted(root: R, parent: Address, name: str, records: Iterable[Record], after_id: str | None = None) -> R:
    """At the end, unless a sibling is named."""
    siblings = getattr(get(root, parent), name)
    place = next((at + 1 for at, each in enumerate(siblings) if each.id == after_id), len(siblings))
    return changed(root, parent, **{name: (*siblings[:place], *records, *siblings[place:])})


def removed(root: R, address: Address) -> R:
    parent, (name, record_id) = address[:-1], address[-1]
    if (owner := get(root, parent)) is None:
        return root
    return changed(root, parent, **{name: tuple(each for each in getattr(owner, name) if each.id != record_id)})


def moved(root: R, address: Address, steps: int) -> R:
    parent, (name, record_id) = address[:-1], address[-1]
    siblings = list(getattr(get(root, parent), name))
    place = [each.id for each in siblings].index(record_id)
    if not 0 <= place + steps < len(siblings):
        return root
    siblings.insert(place + steps, siblings.pop(place))
    return changed(root, parent, **{name: tuple(siblings)})


def copied(record: R) -> R:
    """With new ids throughout."""
    children = {name: tuple(map(copied, getattr(record, name))) for name in child_fields(type(record))}
    return structs.replace(record, id=new_id(), **children)
