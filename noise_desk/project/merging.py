"""An imported workplace joins one of the project."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.exposure.equipment import Instrument
from noise_desk.core.exposure.plan import Reading, Span, Strategy, Task, Workplace
from noise_desk.core.records import name_key
from noise_desk.project.edits import with_strategy, with_value
from noise_desk.project.model import Project

S = TypeVar("S", bound=Span)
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


def merged(workplace: Workplace, other: Workplace, other_wins: bool = False) -> Workplace:
    """The other's readings join those of the same task, or come as new tasks. `other_wins` settles the conflicts."""
    if other.instrument and other.instrument != workplace.instrument and workplace.all_readings:
        other = _with_instrument_per_reading(other)
    tasks, present = {task.id: task for task in workplace.tasks}, counterparts(workplace.tasks, other.tasks)
    for task in other.tasks:
        own = present.get(task.id)
        tasks[(own or task).id] = _joined(own, task, other_wins) if own else task
    instrument = workplace.instrument if workplace.all_readings else other.instrument or workplace.instrument
    strategy = other.strategy if other_wins and _states_other_strategy(workplace, other) else workplace.strategy
    joined = replace(_joined(workplace, other, other_wins), tasks=tuple(tasks.values()), instrument=instrument)
    return with_strategy(joined, strategy)


def registered(project: Project, meter: Instrument) -> tuple[Project, str]:
    """The id of the project's instrument of this name and serial number, which is added if there is none."""
    for own in project.instruments:
        if (name_key(own.name), name_key(own.serial)) == (name_key(meter.name), name_key(meter.serial)) or (
            meter.serial and own.serial == meter.serial and name_key(own.name) in name_key(meter.name)
        ):
            return project, own.id
    return replace(project, instruments=(*project.instruments, meter)), meter.id


def with_instruments(
    project: Project, meters: Sequence[Instrument], workplaces: Sequence[Workplace]
) -> tuple[Project, tuple[Workplace, ...]]:
    """The project with the meters that a table names, and the table's workplaces pointing to them."""
    ids = {}
    for meter in meters:
        project, ids[meter.id] = registered(project, meter)

    def pointed(span: S) -> S:
        readings = (replace(each, instrument=ids.get(each.instrument, each.instrument)) for each in span.readings)
        return replace(span, readings=tuple(readings))

    return project, tuple(
        replace(
            pointed(each), tasks=tuple(map(pointed, each.tasks)), instrument=ids.get(each.instrument, each.instrument)
        )
        if ids
        else each
        for each in workplaces
    )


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


def _with_instrument_per_reading(workplace: Workplace) -> Workplace:
    def own(readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
        return tuple(replace(each, instrument=each.instrument or workplace.instrument) for each in readings)

    tasks = tuple(replace(task, readings=own(task.readings)) for task in workplace.tasks)
    return replace(workplace, tasks=tasks, readings=own(workplace.readings))
