"""What a column of numbers would amount to as times per day."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise

from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Column, Question
from noise_desk.readers.table.level_columns import lie_close
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
)
from noise_desk.readers.table.titles import names_a_level

Period = tuple[datetime.time, datetime.time]

_LONGEST_BREAK_H = 0.75
NOT_DAILY = re.compile(r"woche|week|\bwo\b|/ ?wk?\b|monat|month|jahr|year|(?:pro|je|per|/) ?(?:stunde|std|hour|h\b)")
DAILY = re.compile(r"(?:pro|je|per|am|/) ?(?:arbeits)?(?:tag|schicht|day|shift|d\b)|taegl|daily|tgl")


def may_be_time(sketch: Sketch, column: Column) -> bool:
    """Five levels add up to a shift in minutes too."""
    if sketch.kind(column.place) not in (Kind.NUMBER, Kind.CLOCK) or sketch.counts_rows(column):
        return False
    lies_near_readings = any(lie_close(sketch, column, each) for each in sketch.block.of(Role.LEVEL))
    return not names_a_level(column.title) and (bool(column.unit or column.role) or not lies_near_readings)


def added(columns: Sequence[Hours]) -> Hours:
    return [sum(filter(None, row)) or None for row in zip(*columns, strict=True)]


def multiplied(hours: Hours, counts: Hours) -> Hours:
    return [each and each * (1 if count is None else count) for each, count in zip(hours, counts, strict=True)]


def has_bare_numbers(sketch: Sketch, column: Column) -> bool:
    """Such a cell's value depends on the unit that it is read in."""
    return not column.unit and sketch.hours(column, "h") != sketch.hours(column, "min")


def fitting_unit(sketch: Sketch, column: Column, is_strict: bool = False, as_a_whole: bool = False) -> str:
    """The unit in which the column adds up to a shift; strictly, to a usual one."""

    def near(low: float, high: float, unit: str) -> bool:
        if as_a_whole:
            return any(low <= each <= high for each in sketch.days(sketch.hours(column, unit), sketch.keys([])))
        return sketch.any_days(
            sketch.hours(column, unit),
            lambda sums: bool(sums) and sum(low <= each <= high for each in sums) >= 0.75 * len(sums),
        )

    low, high = (7, 8.75) if is_strict else (5.5, LONGEST_SHIFT_H)
    if not has_bare_numbers(sketch, column):
        return (column.unit or "h") if near(low, high, "") else ""
    numbers = [each for each in sketch.hours(column, "h") if each]
    for unit in ("share",) if any("%" in text for text in sketch.filled(column)) else ("%", "share"):
        if len(numbers) > 1 and near(0.99 * USUAL_DAY_H, 1.01 * USUAL_DAY_H, unit):
            return unit
    unit = "h" if max(numbers, default=0) <= 24 else "min"
    return unit if near(low, high, unit) else ""


def periods_of(sketch: Sketch) -> list[Period | None]:
    block = sketch.block
    if periods := block.of(Role.PERIOD):
        return [attempt(cells.period, text) for text in sketch.texts(periods[0].place)]
    starts, ends = block.of(Role.START), block.of(Role.END)
    pairs = zip(sketch.texts(starts[0].place), sketch.texts(ends[0].place), strict=True) if starts and ends else ()
    return [attempt(lambda start, end: (cells.clock(start), cells.clock(end)), *pair) for pair in pairs]


def periods_follow_on(sketch: Sketch) -> bool:
    """As the parts of one person's day do, and samples from several days do not."""
    workers, dates = (sketch.keys(sketch.block.of(role)) for role in (Role.WORKER, Role.DATE))
    rows = [(period, workers[at], dates[at]) for at, period in enumerate(periods_of(sketch)) if period]

    def follows(earlier: tuple[Period, object, object], later: tuple[Period, object, object]) -> bool:
        (start, end), next_start = earlier[0], later[0][0]
        is_same_day = earlier[2] == later[2] or next_start < start
        return earlier[1] == later[1] and is_same_day and cells.hours_between(end, next_start) <= _LONGEST_BREAK_H

    return len(rows) > 1 and 2 * sum(follows(*pair) for pair in pairwise(rows)) >= len(rows) - 1


def are_proportional(one: Hours, other: Hours) -> bool:
    pairs = [(a, b) for a, b in zip(one, other, strict=True) if a and b]
    total = sum(b for _, b in pairs)
    factor = sum(a for a, _ in pairs) / total if total else 0
    return len(pairs) > 1 and all(abs(a - factor * b) <= 0.04 * a + 0.02 for a, b in pairs)


def about_week(sketch: Sketch, column: Column, role: Role) -> Question:
    unit = column.unit if column.unit in ("h", "min") else "h"
    question = Question(
        "The title speaks of another span than a day. Hours a week can be spread over five days, which gives the "
        "weekly level. What do the numbers mean?"
    )
    return sketch.ledger.about_column(question, column, Meaning(role, f"{unit}/week"), Meaning(role, unit))
