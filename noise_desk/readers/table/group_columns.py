"""Which columns part a table of tasks into workplaces. The test is whether each then has a day of its own."""

import re
from collections.abc import Sequence
from itertools import groupby

from noise_desk.core.findings import Topic, info, warning
from noise_desk.core.records import name_key
from noise_desk.readers.table.account import Answers, Basis, Column, Question, Reason
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.run_columns import (
    about_groups,
    is_yes_or_no,
    stated_hours,
)
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_shifts,
    are_whole_days,
    is_a_shift,
)
from noise_desk.readers.table.titles import words_of

_DOCUMENTED_WORKER = ("worker", "mitarbeiter")  # who was measured; scripts rely on that, however long the shift


def group_tasks(sketch: Sketch, hours: Hours, hints: dict[int, Role | None]) -> None:
    """Columns join those that name the workplace where the days need it, and then those that name the task."""
    candidates = _may_group(sketch, hints)
    for column in candidates:
        _try_as_workplace(sketch, hours, column, hints.get(column.place) or column.role)
    for column in candidates:
        if column.is_open or column.role is Role.POSITION:
            now, apart = _days(sketch, hours), _days(sketch, hours, task=column)
            is_needed = _has_conflicts(sketch, hours, []) and not _has_conflicts(sketch, hours, [column])
            fills_better = hints.get(column.place) is Role.TASK and _miss(apart) < _miss(now) - 0.01
            if fills_better or (is_needed and max(apart) <= LONGEST_SHIFT_H):
                column.take(Role.TASK)
    _check_stations(sketch, hours, _days(sketch, hours))


def _may_group(sketch: Sketch, hints: dict[int, Role | None]) -> list[Column]:
    """The likeliest first."""

    def is_candidate(column: Column) -> bool:
        kind = sketch.kind(column.place)
        if column.reason is Reason.NO_BEARING:
            return kind is Kind.TEXT and bool(re.search("schicht|shift|tag|day", words_of(column.title)))
        if column.role:
            return kind is Kind.TEXT and column.role in (Role.WORKER, Role.AREA, Role.POSITION)
        is_coded = kind is Kind.NUMBER and all(map(str.isdigit, sketch.filled(column)))
        names_first_row = (kind is Kind.TEXT or is_coded) and bool(sketch.texts(column.place)[0])
        return column.is_open and (column.place in hints or names_first_row)

    rank: dict[Role | None, int] = {Role.WORKPLACE: 0, Role.AREA: 1, Role.WORKER: 2, Role.TASK: 4}
    found = (each for each in sketch.block.columns if each.basis < Basis.ANSWER and is_candidate(each))
    return sorted(found, key=lambda each: rank.get(hints.get(each.place) or each.role, 3))


def _days(sketch: Sketch, hours: Hours, workplace: Column | None = None, task: Column | None = None) -> list[float]:
    block = sketch.block
    groups = sorted(filter(None, (*block.of(Role.WORKPLACE), workplace)), key=lambda each: each.place)
    tasks = sketch.keys(list(filter(None, (*block.of(Role.TASK), task)))) if block.of(Role.HOURS) else None
    return sketch.days(hours, sketch.keys(groups), tasks)


def _try_as_workplace(sketch: Sketch, hours: Hours, column: Column, hint: Role | None) -> None:
    block, sections = sketch.block, len(set(sketch.sections))
    now, split = _days(sketch, hours), _days(sketch, hours, column)
    has_workplaces, is_too_long = bool(block.of(Role.WORKPLACE)), max(now) > LONGEST_SHIFT_H
    sections_are_days = sections > 1 and are_shifts(sketch.days(hours, sketch.sections))
    if hint in (None, Role.WORKER, Role.POSITION) and not sketch.begins_with_times(column, hours):
        return
    if hint is Role.WORKER and not (
        _stands_in_blocks(sketch, column, hours) or are_whole_days(split) or len(split) == len(now)
    ):
        return
    if hint is None and sections_are_days and len(split) != sections:
        return
    if len(split) == len(now):
        if hint in (Role.WORKPLACE, Role.AREA) and not has_workplaces:
            column.take(Role.WORKPLACE)
        elif hint in (Role.WORKPLACE, Role.WORKER):
            _regroup(sketch, hours, column, now)
    elif hint is Role.AREA and has_workplaces and are_shifts(split):
        column.take(Role.AREA)
        block.areas_part_workplaces = True
    elif (are_shifts(split) and (is_too_long or hint in (Role.WORKPLACE, Role.AREA))) or (
        hint is Role.WORKPLACE and not are_whole_days(now)
    ):
        _name_workplaces(sketch, column)
    elif hint is Role.WORKPLACE or (is_too_long and not sections_are_days and _would_shorten(split, hours)):
        raise about_groups(sketch, column)
    elif column.reason is None and hint in (None, Role.WORKER, Role.AREA):
        repeats_the_day = are_shifts(split) and column.basis < Basis.TITLE
        if repeats_the_day or (
            not sections_are_days and not are_whole_days(now) and _stands_in_blocks(sketch, column, hours)
        ):
            longest_h = LONGEST_SHIFT_H if name_key(column.title) in _DOCUMENTED_WORKER else USUAL_DAY_H + 0.75
            if column.basis < Basis.TITLE or hint is Role.AREA or max(now) > longest_h:
                raise about_groups(sketch, column)
            sketch.ledger.doubt(about_groups(sketch, column), warning(Topic.READ_AS_ONE_DAY, column=column.name))


def _would_shorten(split: Sequence[float], hours: Hours) -> bool:
    return max(split) <= LONGEST_SHIFT_H and len(split) <= len(stated_hours(hours)) / 2


def _stands_in_blocks(sketch: Sketch, column: Column, hours: Hours) -> bool:
    """Each entry comes once, mostly for several tasks in a row."""
    groups, tasks = sketch.keys([*sketch.block.of(Role.WORKPLACE), column]), sketch.keys(sketch.block.of(Role.TASK))
    timed = dict.fromkeys((group, task) for group, task, each in zip(groups, tasks, hours, strict=True) if each)
    runs = [group for group, _ in groupby(group for group, _ in timed)]
    return len(runs) == len(set(runs)) <= len(timed) / 1.5 and not is_yes_or_no(sketch, column)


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
