"""Whether a table's times are parts of a day or whole runs, and which column names the tasks."""

from collections import Counter
from collections.abc import Sequence

from noise_desk.core.findings import Topic, info
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Basis, Column, Question
from noise_desk.readers.table.day_sums import periods_follow_on
from noise_desk.readers.table.group_columns import group_tasks
from noise_desk.readers.table.roles import DAILY_ROLES, Meaning, Role
from noise_desk.readers.table.rows import instrument_kind
from noise_desk.readers.table.run_columns import (
    SHORTEST_RUN_H,
    are_runs,
    group_runs,
    is_yes_or_no,
    settle_runs,
    stated_hours,
)
from noise_desk.readers.table.sketch import (
    Hours,
    Kind,
    Sketch,
    are_shifts,
)


def settle_labels(sketch: Sketch, hours: Hours | None) -> None:
    block = sketch.block
    hinted = [each for each in block.of(Role.WORKPLACE, Role.AREA, Role.TASK) if each.basis is Basis.HINT]
    hints = {each.place: each.role for each in hinted}
    for column in hinted:
        column.role = None
    is_matrix = bool(block.of(Role.GROUP_HOURS))
    if not block.of(Role.STRATEGY) and not is_matrix and are_runs(sketch, hours):
        settle_runs(sketch, hours, hints)
        hours = None
    elif not block.of(Role.TASK):
        _find_tasks(sketch, hours, hints, is_matrix)
    for column in block.of(Role.WORKPLACE) if is_matrix else ():
        column.take(Role.TASK)  # the titles name the groups
    if hours and stated_hours(hours) and block.of(Role.TASK):
        _check_periods_are_a_day(sketch)
        group_tasks(sketch, hours, hints)
    elif not block.of(Role.TASK):
        group_runs(sketch, hints)
    for column in hinted:
        if column.is_open and hints[column.place] is Role.AREA and not block.of(Role.AREA) and not is_matrix:
            column.take(Role.AREA)


def _free_texts(sketch: Sketch, *roles: Role) -> list[Column]:
    return [
        each
        for each in sketch.block.columns
        if sketch.kind(each.place) is Kind.TEXT and each.basis < Basis.ANSWER and (each.is_open or each.role in roles)
    ]


def _variety(sketch: Sketch, column: Column) -> int:
    return len(set(sketch.filled(column)))


def _find_tasks(sketch: Sketch, hours: Hours | None, hints: dict[int, Role | None], is_matrix: bool) -> None:
    block, ledger = sketch.block, sketch.ledger
    hinted = [each for each in _free_texts(sketch) if hints.get(each.place) is Role.TASK]
    stated, strategies = stated_hours(hours), block.of(Role.STRATEGY)
    if strategies and not any(
        attempt(cells.choice_named, Role.STRATEGY, text) == "task" for text in sketch.filled(strategies[0])
    ):
        return
    if not is_matrix and len(stated) < 2:
        if hinted and _variety(sketch, hinted[0]) > 1:
            hinted[0].take(Role.TASK)  # it lacks durations, unless another sheet has them
        return
    weak = [
        each
        for each in _free_texts(
            sketch, Role.POSITION, Role.NOTE, Role.INSTRUMENT, Role.WORKER, Role.AREA, Role.WORKPLACE
        )
        if not (each.role is Role.INSTRUMENT and instrument_kind(sketch.filled(each)[0]))
        and not is_yes_or_no(sketch, each)
        and (is_matrix or 2 * len(sketch.filled(each)) >= len(stated) or each.is_open)
    ]
    grouping = sorted((each for each in weak if each.place in hints), key=lambda each: _variety(sketch, each))
    unknown = [each for each in weak if each.is_open and each not in grouping[:1]]
    # A name that stands once for several times is their group's.
    fullest = max((len(sketch.filled(each)) for each in weak if each.role in (None, Role.POSITION)), default=0)
    unknown = [each for each in unknown if len(sketch.filled(each)) >= min(0.6 * len(stated), fullest)]
    if best := hinted or unknown:
        column = max(best, key=lambda each: _variety(sketch, each))
        if is_matrix or hinted or sketch.any_days(hours or ()) or _variety(sketch, column) > 1 < len(set(stated)):
            column.take(Role.TASK)
            return
    weak = sorted(
        (each for each in weak if _variety(sketch, each) > 1),
        key=lambda each: (
            each.place in hints,
            len(sketch.filled(each)) < 0.6 * len(stated),
            each.role is Role.WORKER,
            each.role is Role.NOTE,
            -_variety(sketch, each),
        ),
    )
    if weak and is_matrix:
        weak[0].take(Role.TASK)
    elif not is_matrix and hours:
        _parts_without_task_column(sketch, hours, weak)
    elif is_matrix:
        question = Question("The table has times for several groups, but no column that names the tasks.")
        raise ledger.about_column(question, block.columns[0], Meaning(Role.TASK))


def _check_periods_are_a_day(sketch: Sketch) -> None:
    block = sketch.block
    dates = {text for column in block.of(Role.DATE) for text in sketch.filled(column)}
    for column in () if block.of(*DAILY_ROLES) else block.of(Role.END, Role.PERIOD)[:1]:
        if len(dates) > 1 and column.basis < Basis.ANSWER and not periods_follow_on(sketch):
            question = Question(
                "The periods lie on several days. Are they the tasks' times per day, or only when was measured? "
                "In that case the table needs a column with each task's duration."
            )
            raise sketch.ledger.about_column(question, column, column.meaning, Meaning())


def _parts_without_task_column(sketch: Sketch, hours: Hours, weak: Sequence[Column]) -> None:
    """Short times that fill a day, beside places, people or nothing."""
    block, ledger, stated = sketch.block, sketch.ledger, stated_hours(hours)
    durations = block.of(Role.HOURS, Role.HOURS_PER_ROW)
    if any(each.role is Role.HOURS_PER_ROW for each in durations) or block.of(Role.STRATEGY):
        return
    fills_a_day = sketch.any_days(hours)
    if not durations:
        for column in block.of(Role.END, Role.PERIOD) if fills_a_day and periods_follow_on(sketch) else ():
            if weak and weak[0].role is not Role.WORKER:
                weak[0].take(Role.TASK)
            else:
                block.periods_are_tasks = True
                ledger.note(info(Topic.PERIODS_ARE_TASKS, column=column.name))
        return
    duration, keys = durations[0], sketch.keys(block.of(Role.WORKPLACE))
    stated_by = {(key, each) for key, each in zip(keys, hours, strict=True) if each}
    if duration.basis is Basis.TITLE and len(stated_by) == len(set(keys)) and min(stated) >= SHORTEST_RUN_H:
        return  # one working day for each workplace, as documented
    if weak and fills_a_day and weak[0].role is not Role.WORKER:
        column = weak[0]
        others = [
            each
            for each in _free_texts(sketch, Role.WORKER)
            if _variety(sketch, each) > 1 and sketch.begins_with_times(each, hours)
        ]
        groupings = [sketch.keys([each]) for each in others] + [sketch.sections] * (len(set(sketch.sections)) > 1)
        is_grouped = any(are_shifts(sketch.days(hours, each)) for each in groupings)
        if column.role is not Role.WORKPLACE or is_grouped:
            column.take(Role.TASK)
        elif (
            Basis.ANSWER not in (column.basis, duration.basis)
            and column.title != "workplace"
            and min(stated) < SHORTEST_RUN_H
        ):
            question = Question(
                "The times add up to one shift. Are these the stations of one day, or workplaces of their own?"
            )
            raise ledger.about_column(question, column, Meaning(Role.TASK), Meaning(Role.WORKPLACE))
        return
    per_workplace = Counter(key for key, each in zip(keys, hours, strict=True) if each)
    is_short = max(per_workplace.values()) > 1 and (min(stated) < SHORTEST_RUN_H or len(set(stated)) > 1)
    if is_short and duration.basis < Basis.ANSWER and duration.title != "hours":
        unit = duration.meaning.unit
        question = Question("No column names tasks. Are these times the parts of a day, or how long was measured?")
        raise ledger.about_column(
            question,
            duration,
            Meaning(Role.HOURS_PER_ROW, unit),
            Meaning(Role.MINUTES, unit),
            Meaning(Role.WORKING_DAY, unit),
        )
