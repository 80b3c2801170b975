"""Which columns name the tasks and the workplaces, and so whether the times are parts of a day or whole runs."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from noise_desk.core.findings import Topic, info, warning
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Answers, Basis, Column, Question, Reason
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.rows import instrument_kind
from noise_desk.readers.table.run_columns import (
    SHORTEST_RUN_H,
    about_groups,
    are_runs,
    group_runs,
    is_yes_or_no,
    settle_runs,
    stated_hours,
)
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_shifts,
    are_usual_days,
    is_a_shift,
)
from noise_desk.readers.table.titles import words_of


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
    if hours and block.of(Role.TASK):
        _group_tasks(sketch, hours, hints)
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


def _parts_without_task_column(sketch: Sketch, hours: Hours, weak: Sequence[Column]) -> None:
    """Short times that fill a day, beside places, people or nothing."""
    block, ledger, stated = sketch.block, sketch.ledger, stated_hours(hours)
    durations = block.of(Role.HOURS, Role.HOURS_PER_ROW)
    if any(each.role is Role.HOURS_PER_ROW for each in durations) or block.of(Role.STRATEGY):
        return
    fills_a_day = sketch.any_days(hours)
    if not durations:
        for column in block.of(Role.END, Role.PERIOD) if fills_a_day else ():
            if weak and weak[0].role is not Role.WORKER:
                weak[0].take(Role.TASK)
            else:
                block.periods_are_tasks = True
                ledger.note(info(Topic.PERIODS_ARE_TASKS, column=column.name))
        return
    duration = durations[0]
    if weak and fills_a_day and weak[0].role is not Role.WORKER:
        column = weak[0]
        others = [each for each in sketch.label_columns() if each is not column and _variety(sketch, each) > 1]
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
    keys = sketch.keys(block.of(Role.WORKPLACE))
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


def _group_tasks(sketch: Sketch, hours: Hours, hints: dict[int, Role | None]) -> None:
    """Columns are added to those that name the workplace, for as long as the days are too long."""
    block, _ledger = sketch.block, sketch.ledger
    rank = {Role.WORKPLACE: 0, Role.AREA: 1, Role.WORKER: 2, Role.TASK: 4}
    free = [each for each in block.columns if each.is_open and each.place in hints]
    free += [each for each in _free_texts(sketch, Role.WORKER, Role.AREA, Role.POSITION) if each not in free]
    free += [
        each
        for each in block.columns
        if each.basis < Basis.ANSWER
        and each.reason is Reason.NO_BEARING
        and sketch.kind(each.place) is Kind.TEXT
        and re.search("schicht|shift|tag|day", words_of(each.title))
    ]
    free += [
        each
        for each in block.columns
        if each.is_open
        and each not in free
        and sketch.kind(each.place) is Kind.NUMBER
        and all(map(str.isdigit, sketch.filled(each)))
    ]
    free.sort(key=lambda each: rank.get(hints.get(each.place) or each.role or Role.NOTE, 3))

    def days(*more: Column, tasks: Sequence[Column] = ()) -> list[float]:
        groups = sorted([*block.of(Role.WORKPLACE), *more], key=lambda each: each.place)
        named = [*block.of(Role.TASK), *tasks]
        return sketch.days(
            hours,
            sketch.keys(groups),
            None if block.of(Role.HOURS_PER_ROW) or not block.of(Role.HOURS) else sketch.keys(named),
        )

    has_own_days = len(set(sketch.sections)) > 1 and are_shifts(sketch.days(hours, sketch.sections))
    for column in free:
        if (
            column.place not in hints
            and column.role is None
            and ((has_own_days and len(days(column)) != len(set(sketch.sections))) or not sketch.texts(column.place)[0])
        ):
            continue
        now, split, hint = days(), days(column), hints.get(column.place) or column.role
        names_group = hint is Role.WORKPLACE or (hint is Role.AREA and not block.of(Role.WORKPLACE))
        is_too_long = max(now) > LONGEST_SHIFT_H
        if len(split) == len(now):
            if names_group and not block.of(Role.WORKPLACE):
                column.take(Role.WORKPLACE)
            elif hint is Role.WORKPLACE or hint is Role.WORKER:
                _regroup(sketch, hours, column, now)
        elif hint is Role.AREA and block.of(Role.WORKPLACE) and are_shifts(split):
            column.take(Role.AREA)
            block.areas_part_workplaces = True
        elif (names_group and (are_shifts(split) or not are_shifts(now))) or (is_too_long and are_shifts(split)):
            _name_workplaces(sketch, column)
        elif (
            (
                is_too_long
                and max(split) <= LONGEST_SHIFT_H
                and len(split) <= len(stated_hours(hours)) / 2
                and not are_shifts(sketch.days(hours, sketch.sections))
            )
            or hint is Role.WORKPLACE
            or (hint in (None, Role.WORKER) and column.basis < Basis.TITLE and not column.reason and are_shifts(split))
        ) or (
            hint is None
            and not column.reason
            and not (has_own_days or are_usual_days(now))
            and _stands_in_blocks(sketch, column, hours)
        ):
            raise about_groups(sketch, column)
    for column in free:
        if column.is_open or column.role is Role.POSITION:
            apart = days(tasks=[column])
            is_needed = _has_conflicts(sketch, hours, []) and not _has_conflicts(sketch, hours, [column])
            if (is_needed and max(apart) <= LONGEST_SHIFT_H) or (
                hints.get(column.place) is Role.TASK and _miss(apart) < _miss(days()) - 0.01
            ):
                column.take(Role.TASK)
    _check_stations(sketch, hours, days())


def _stands_in_blocks(sketch: Sketch, column: Column, hours: Hours) -> bool:
    """Each entry comes once, for several tasks in a row."""
    keys = [
        key for key, each in zip(sketch.keys([*sketch.block.of(Role.WORKPLACE), column]), hours, strict=True) if each
    ]
    lengths = [len(list(run)) for _, run in groupby(keys)]
    return len(lengths) == len(set(keys)) and min(lengths) > 1 and not is_yes_or_no(sketch, column)


def _miss(days: Sequence[float]) -> float:
    return sum(abs(each - USUAL_DAY_H) for each in days)


def _has_conflicts(sketch: Sketch, hours: Hours, more: Sequence[Column]) -> bool:
    keys = sketch.keys([*sketch.block.of(Role.WORKPLACE), *sketch.block.of(Role.TASK), *more])
    pairs = {(key, each) for key, each in zip(keys, hours, strict=True) if each}
    return len(pairs) > len({key for key, _ in pairs})


def _name_workplaces(sketch: Sketch, column: Column) -> None:
    if column.basis is Basis.CONTENT or column.role is Role.WORKER:
        sketch.ledger.note(info(Topic.READ_AS_WORKPLACES, column=column.name))
    column.take(Role.WORKPLACE)


def _regroup(sketch: Sketch, hours: Hours, column: Column, now: Sequence[float]) -> None:
    """The column called workplace names the stations that this column's groups pass through."""
    named = sketch.block.of(Role.WORKPLACE)
    own = sketch.days(hours, sketch.keys([column]), sketch.keys([*named, *sketch.block.of(Role.TASK)]))
    if len(named) == 1 and named[0].basis < Basis.ANSWER and are_shifts(own) and not are_shifts(now, 0.5):
        question = Question(
            "The times add up to a shift for each entry here, but not for each in “{other}”. Which column names "
            "those who share a day?",
            other=named[0].name,
        )
        swap = {
            sketch.ledger.column_key(column): Meaning(Role.WORKPLACE),
            sketch.ledger.column_key(named[0]): Meaning(Role.TASK),
        }
        raise sketch.ledger.about_column(question.offering(Answers(columns=swap)), column, Meaning(column.role))


def _check_stations(sketch: Sketch, hours: Hours, now: Sequence[float]) -> None:
    named = sketch.block.of(Role.WORKPLACE)
    if len(named) != 1 or named[0].basis is Basis.ANSWER or named[0].title == "workplace" or len(now) < 2:
        return
    if abs(sum(now) - USUAL_DAY_H) < 0.01 and not all(map(is_a_shift, now)) and len(set(now)) > 1:
        question = Question(
            "The times add up to one shift. Are these the stations of one day, or workplaces of their own?"
        )
        question = sketch.ledger.about_column(question, named[0], Meaning(Role.TASK), Meaning(Role.WORKPLACE))
        sketch.ledger.doubt(question, warning(Topic.WORKPLACES_FILL_ONE_DAY, column=named[0].name))
