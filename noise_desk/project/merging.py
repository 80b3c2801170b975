"""An imported workplace joins one of the project."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Reading, Span, Strategy, Task, Workplace
from noise_desk.core.records import name_key
from noise_desk.project.edits import with_strategy, with_value

S = TypeVar("S", bound=Span)
_STATED_ONCE: dict[type[Span], tuple[str, ...]] = {
    Workplace: ("working_day_h", "group_size"),
    Task: ("shortest_h", "longest_h"),
}


def conflicts(workplace: Workplace, other: Workplace) -> Iterator[tuple[Span, Span, str]]:
    """The fields that both state, and differently: the own record, the other's, and the field's name."""
    if _states_other_strategy(workplace, other):
        yield workplace, other, "strategy"
    pairs: list[tuple[Span, Span]] = [(workplace, other)]
    pairs += [(own, task) for task in other.tasks for own in workplace.tasks if _is_same_task(own, task)]
    for own, imported in pairs:
        for name in _STATED_ONCE[type(own)]:
            if len({getattr(own, name), getattr(imported, name)} - {None}) > 1:
                yield own, imported, name


def merged(workplace: Workplace, other: Workplace, other_wins: bool = False) -> Workplace:
    """The other's readings join those of the same task, or come as new tasks. `other_wins` settles the conflicts."""
    if other.instrument and other.instrument != workplace.instrument and workplace.all_readings:
        other = _with_instrument_per_reading(other)
    tasks = list(workplace.tasks)
    for task in other.tasks:
        if (place := next((at for at, own in enumerate(tasks) if _is_same_task(own, task)), None)) is None:
            tasks.append(task)
        else:
            tasks[place] = _joined(tasks[place], task, other_wins)
    instrument = workplace.instrument if workplace.all_readings else other.instrument or workplace.instrument
    strategy = other.strategy if other_wins and _states_other_strategy(workplace, other) else workplace.strategy
    joined = replace(_joined(workplace, other, other_wins), tasks=tuple(tasks), instrument=instrument)
    return with_strategy(joined, strategy)


def _states_other_strategy(workplace: Workplace, other: Workplace) -> bool:
    """Full-day says nothing: it is what a bare list of levels is read as."""
    return other.strategy not in (Strategy.FULL_DAY, workplace.strategy)


def _is_same_task(own: Task, other: Task) -> bool:
    return (name_key(own.name), own.duration_h) == (name_key(other.name), other.duration_h)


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
