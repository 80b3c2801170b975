"""Rows of a readings table, gathered into workplaces and tasks."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from noise_desk.core.exposure.plan import Reading, Strategy, Task, Workplace
from noise_desk.core.exposure.screening import HOURS_PER_DAY
from noise_desk.core.findings import Finding, Topic, error, info
from noise_desk.core.records import name_key
from noise_desk.core.rounding import denoised
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.rows import Row, refusal_for, rows_of
from noise_desk.readers.table.titles import Layout, Role
from noise_desk.wording.refusal import Refusal, shortened

_READING_FIELDS = {
    Role.PEAK: "peak_db",
    Role.MINUTES: "minutes",
    Role.WORKER: "worker",
    Role.DATE: "date",
    Role.START: "start",
    Role.POSITION: "position",
    Role.NOTE: "note",
}
_MEASURED = (Role.PEAK, Role.MINUTES, Role.WORKER, Role.DATE, Role.START)
_HALF_A_SECOND_H = 0.5 / 3600


def plans_of(sheet: Sheet, layout: Layout, default_name: str, notes: list[Finding]) -> list[Workplace]:
    titles = {column.role: shortened(column.title) for column in layout.columns if column.role}
    rows = list(rows_of(sheet, layout, notes))
    _fill_down(rows, Role.WORKPLACE)
    workplaces = []
    for group in _grouped(rows, Role.WORKPLACE):
        if _is_mere_text(group, notes):
            continue
        name = group[0].cells.get(Role.WORKPLACE, default_name)
        _fill_down(group, Role.TASK)
        _fill_down(group, Role.INSTRUMENT)
        workplaces.append(_workplace(name, group, partial(_stated_once, titles), notes))
    return workplaces


def _fill_down(rows: Sequence[Row], role: Role) -> None:
    for above, row in pairwise(rows):
        if role in above.cells:
            row.cells.setdefault(role, above.cells[role])


def _grouped(rows: Sequence[Row], role: Role) -> list[list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(name_key(row.cells.get(role, "")), []).append(row)
    return list(groups.values())


def _is_mere_text(rows: Sequence[Row], notes: list[Finding]) -> bool:
    """A remark under the table stands in the first column, and would pass for a workplace or a task."""
    if any(row.levels_db or Role.HOURS in row.cells or Role.PEAK in row.cells for row in rows):
        return False
    first = rows[0].cells
    if text := first.get(Role.TASK) or first.get(Role.WORKPLACE):
        notes.append(info(Topic.ROW_IGNORED, row=rows[0].number, text=text))
    return True


def _stated_once(titles: dict[Role, str], rows: Sequence[Row], *roles: Role) -> Any:
    stated = [(row.number, role, row.cells[role]) for row in rows for role in roles if role in row.cells]
    for number, role, value in stated[1:]:
        first = stated[0][2]
        if abs(value - first) > _HALF_A_SECOND_H if isinstance(value, float) else value != first:
            cause = Refusal("The value differs from that in row {row}. It can be stated only once.", row=stated[0][0])
            raise cause.at(row=number, column=titles[role])
    return stated[0][2] if stated else None


def _workplace(name: str, rows: list[Row], once: Callable[..., Any], notes: list[Finding]) -> Workplace:
    names_tasks = any(Role.TASK in row.cells for row in rows)
    strategy = once(rows, Role.STRATEGY) or (Strategy.TASK if names_tasks else Strategy.FULL_DAY)
    instruments = {row.cells.get(Role.INSTRUMENT, "") for row in rows if row.levels_db}
    common_instrument = instruments.pop() if len(instruments) == 1 else ""
    tasks: list[Task] = []
    readings: list[Reading] = []
    if strategy is Strategy.TASK:
        working_day_h, total_h = once(rows, Role.WORKING_DAY), 0.0
        for group in _grouped(rows, Role.TASK):
            is_heading = Role.TASK not in group[0].cells and not any(row.levels_db for row in group)
            if is_heading and names_tasks:
                working_day_h = once(group, Role.HOURS) or working_day_h
            elif not _is_mere_text(group, notes):
                tasks.append(_task(group, once, common_instrument, names_tasks))
                total_h += tasks[-1].duration_h or 0
                if denoised(total_h) > HOURS_PER_DAY:
                    raise refusal_for(error(Topic.DAY_OVER_24_H, total_h=total_h)).at(row=group[0].number)
    else:
        working_day_h = once(rows, Role.HOURS, Role.WORKING_DAY)
        readings = [reading for row in rows for reading in _readings(row, common_instrument, keeps_task=True)]
        if any(Role.HOURS_MIN in row.cells or Role.HOURS_MAX in row.cells for row in rows):
            notes.append(info(Topic.RANGE_IGNORED, name=name))
    return Workplace(
        name=name,
        strategy=strategy,
        tasks=tuple(tasks),
        readings=tuple(readings),
        working_day_h=working_day_h,
        group_size=once(rows, Role.GROUP_SIZE),
        instrument=common_instrument,
    )


def _task(rows: list[Row], once: Callable[..., Any], common_instrument: str, names_tasks: bool) -> Task:
    first = rows[0]
    name = first.cells.get(Role.TASK, "")
    if names_tasks and not name:
        raise Refusal("The reading belongs to no task. Name the task in its first row.").at(row=first.number)
    duration_h, shortest_h, longest_h = (once(rows, role) for role in (Role.HOURS, Role.HOURS_MIN, Role.HOURS_MAX))
    if duration_h is None:
        cause = Refusal("The task “{name}” has no duration. State its hours per day.", name=shortened(name))
        raise cause.at(row=first.number)
    if (shortest_h is None) != (longest_h is None):
        raise refusal_for(error(Topic.RANGE_INCOMPLETE)).at(row=first.number)
    if shortest_h is not None and not denoised(shortest_h) <= denoised(duration_h) <= denoised(longest_h):
        raise refusal_for(error(Topic.DURATION_OUTSIDE_RANGE)).at(row=first.number)
    readings = tuple(reading for row in rows for reading in _readings(row, common_instrument, keeps_task=False))
    return Task(name=name, duration_h=duration_h, shortest_h=shortest_h, longest_h=longest_h, readings=readings)


def _readings(row: Row, common_instrument: str, keeps_task: bool) -> list[Reading]:
    fields = {name: row.cells[role] for role, name in _READING_FIELDS.items() if role in row.cells}
    if not common_instrument:
        fields["instrument"] = row.cells.get(Role.INSTRUMENT, "")
    if keeps_task and Role.TASK in row.cells:
        fields["note"] = "; ".join(filter(None, (row.cells[Role.TASK], fields.get("note"))))
    if not row.levels_db:
        return [Reading(**fields)] if any(role in row.cells for role in _MEASURED) else []
    others = fields | {"peak_db": None}  # readings side by side share one peak, which counts once
    return [Reading(level_db=each, **(others if place else fields)) for place, each in enumerate(row.levels_db)]
