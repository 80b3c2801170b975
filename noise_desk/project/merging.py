"""An imported table joins the project."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.exposure.equipment import Instrument
from noise_desk.core.exposure.plan import Reading, Span, Strategy, Task, Workplace
from noise_desk.core.records import R, name_key
from noise_desk.project import sharing, tree
from noise_desk.project.edits import with_strategy, with_value
from noise_desk.project.model import Project
from noise_desk.project.tree import Address

S = TypeVar("S", Task, Workplace)
_STATED_ONCE: dict[type[Span], tuple[str, ...]] = {
    Workplace: ("working_day_h", "group_size"),
    Task: ("duration_h", "shortest_h", "longest_h"),
}


def conflicts(workplace: Workplace, other: Workplace) -> Iterator[tuple[Span, Span, str]]:
    """The fields that both state, and differently: the own record, the other's, and the field's name."""
    if _states_other_strategy(workplace, other):
        yield workplace, other, "strategy"
    pairs: list[tuple[Span, Span]] = [(workplace, other)]
    present = counterparts(workplace.tasks, other.tasks)
    pairs += [(present[task.id], task) for task in other.tasks if task.id in present]
    for own, imported in pairs:
        for name in _STATED_ONCE[type(own)]:
            if len({getattr(own, name), getattr(imported, name)} - {None}) > 1:
                yield own, imported, name


def with_table(project: Project, table: Project, targets: Mapping[str, tuple[str, bool]]) -> Project:
    """`targets` has, by an imported workplace's id, that of the own one which it joins, and whether the table wins."""
    meter_ids = {}
    for meter in table.instruments:
        project, meter_ids[meter.id] = registered(project, meter)
    table = _with_meters(table, meter_ids) if meter_ids else table
    project = tree.inserted(project, (), "activities", table.activities)
    project = tree.inserted(project, (), "workplaces", [each for each in table.workplaces if each.id not in targets])
    added: set[tuple[str, str]] = set()
    for other in (each for each in table.workplaces if each.id in targets):
        own_id, table_wins = targets[other.id]
        project = _merged(project, (("workplaces", own_id),), other, table_wins, added)
    handed_on = {each.id for each in table.activities if not project.users_of(each.id)}
    return replace(project, activities=tuple(each for each in project.activities if each.id not in handed_on))


def _merged(
    project: Project, address: Address, other: Workplace, other_wins: bool, added: set[tuple[str, str]]
) -> Project:
    """The other's readings join those of the same task, or come as new tasks.

    `added` keeps an activity that several groups share from getting the same readings once for each of them.
    """
    own, whole = project.joined(tree.get(project, address)), project.joined(other)
    instrument = own.instrument if own.all_readings else other.instrument or own.instrument
    present = counterparts(own.tasks, whole.tasks)
    for task, kept in zip(whole.tasks, other.tasks, strict=True):
        meter = task.instrument or other.instrument * (not task.activity)
        if (target := present.get(task.id)) is None:
            new = kept if task.activity or meter in ("", instrument) else replace(kept, instrument=meter)
            project = tree.inserted(project, address, "tasks", [new])
            continue
        pair = (target.activity or target.id, task.activity or task.id)
        usual = target.instrument or instrument * (not target.activity)
        readings = () if pair in added else _measured_with(task.readings, meter, usual)
        added.add(pair)
        join = partial(_joined, other=replace(task, readings=readings), other_wins=other_wins)
        project = tree.updated(project, sharing.task_address(own, target), join)
    loose = replace(other, readings=_measured_with(other.readings, other.instrument, instrument))
    strategy = other.strategy if other_wins and _states_other_strategy(own, other) else own.strategy
    return tree.updated(
        project,
        address,
        lambda old: with_strategy(replace(_joined(old, loose, other_wins), instrument=instrument), strategy),
    )


def _measured_with(readings: Sequence[Reading], meter: str, usual: str) -> tuple[Reading, ...]:
    stated = "" if meter == usual else meter
    return tuple(tree.copied(replace(each, instrument=each.instrument or stated)) for each in readings)


def _with_meters(record: R, ids: Mapping[str, str]) -> R:
    changes: dict[str, object] = {
        name: tuple(_with_meters(each, ids) for each in getattr(record, name))
        for name in tree.child_fields(type(record))
    }
    if meter := ids.get(getattr(record, "instrument", "")):
        changes["instrument"] = meter
    return replace(record, **changes)


def registered(project: Project, meter: Instrument) -> tuple[Project, str]:
    """The id of the project's instrument of this name and serial number, which is added if there is none."""
    for own in project.instruments:
        if (name_key(own.name), name_key(own.serial)) == (name_key(meter.name), name_key(meter.serial)) or (
            meter.serial and own.serial == meter.serial and name_key(own.name) in name_key(meter.name)
        ):
            return project, own.id
    return replace(project, instruments=(*project.instruments, meter)), meter.id


def _states_other_strategy(workplace: Workplace, other: Workplace) -> bool:
    """Full-day says nothing: it is what a bare list of levels is read as."""
    return other.strategy not in (Strategy.FULL_DAY, workplace.strategy)


def counterparts(own: Sequence[Task], others: Sequence[Task]) -> dict[str, Task]:
    """By the other task's id, the own one of its name. An equal duration decides among several, and among unnamed."""
    free: dict[str, list[Task]] = {}
    for task in own:
        free.setdefault(name_key(task.name), []).append(task)
    found: dict[str, Task] = {}
    for by_name_alone in (False, True):
        for other in (each for each in others if each.id not in found):
            named = free.get(name := name_key(other.name), [])
            if fitting := [each for each in named if each.duration_h == other.duration_h or (by_name_alone and name)]:
                found[other.id] = fitting[0]
                named.remove(fitting[0])
    return found


def _joined(own: S, other: S, other_wins: bool) -> S:
    for name in _STATED_ONCE[type(own)]:
        if (value := getattr(other, name)) is not None and (other_wins or getattr(own, name) is None):
            own = with_value(own, name, value)
    return replace(own, readings=own.readings + other.readings)
