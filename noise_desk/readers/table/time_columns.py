"""Which columns give each task's time per day, and in which unit. The test is whether they add up to a shift."""

import re
from collections.abc import Sequence
from itertools import pairwise, permutations

from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Answers, Basis, Column, Question, Reason
from noise_desk.readers.table.day_sums import (
    DAILY,
    added,
    are_proportional,
    fitting_unit,
    may_be_time,
    multiplied,
    periods_of,
)
from noise_desk.readers.table.matrix import settle_matrix
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.sketch import (
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_shifts,
    are_usual_days,
)
from noise_desk.readers.table.time_units import settle_count, settle_unit
from noise_desk.readers.table.titles import unit_words_removed, words_of

_OF_A_RANGE = {None, Role.HOURS, Role.HOURS_MIN, Role.HOURS_MAX, Role.MINUTES, Role.START, Role.END}
_LEAST = re.compile(r"\bmin|kuerz|wenig|least|short|lower|unter")
_MOST = re.compile(r"\bmax|hoechst|laengst|most|long|upper|ober")


def settle_times(sketch: Sketch) -> Hours | None:
    """Each row's hours, if the table has them."""
    block = sketch.block
    _settle_range(sketch)
    _settle_clock_columns(sketch)
    if settle_matrix(sketch):
        return None
    if not (columns := _daily_columns(sketch)):
        return _hours_of_periods(sketch) or _hours_of_ranges(sketch)
    settle_unit(sketch, columns[0])
    hours = settle_count(sketch, columns[0], added([sketch.hours(column) for column in columns]))
    for column in block.columns:
        if column.is_open and column.title and may_be_time(sketch, column) and sketch.filled(column)[1:]:
            if _is_derived(sketch, column, hours):
                column.leave_out(Reason.DERIVED)
            elif (unit := fitting_unit(sketch, column, is_strict=True)) and not are_shifts(
                [each for each in hours if each]
            ):
                question = Question("These numbers add up to a shift too. Are they the times of another group?")
                raise sketch.ledger.about_column(question, column, Meaning(Role.GROUP_HOURS, unit), Meaning())
    return hours


def _clocks(sketch: Sketch, column: Column) -> list[object]:
    return [attempt(cells.clock, text) for text in sketch.texts(column.place)]


def _adjoin(sketch: Sketch, start: Column, end: Column) -> bool:
    pairs = [(a, b) for a, b in zip(_clocks(sketch, start)[1:], _clocks(sketch, end), strict=False) if a and b]
    return bool(pairs) and sum(a == b for a, b in pairs) >= len(pairs) / 2


def _settle_range(sketch: Sketch) -> None:
    """Two times side by side, the second titled as the longer."""
    for low, high in pairwise(sketch.block.columns):
        if (
            Basis.ANSWER in (low.basis, high.basis)
            or not (low.role or high.role)
            or {low.role, high.role} - _OF_A_RANGE
        ):
            continue
        first, second = words_of(low.title), words_of(high.title)
        are_amounts = (
            (low.unit or high.unit) and sketch.kind(low.place) is Kind.NUMBER and not _adjoin(sketch, low, high)
        )
        from_and_to = are_amounts and re.search(r"\b(?:von|from)\b", first) and re.search(r"\b(?:bis|to)\b", second)
        if from_and_to or (_LEAST.search(first) and _MOST.search(second)):
            unit = high.unit or low.unit
            low.take(Role.HOURS_MIN, unit)
            high.take(Role.HOURS_MAX, unit)


def _settle_clock_columns(sketch: Sketch) -> None:
    """“von” and “bis” are times of day, or the ends of a range."""
    block = sketch.block
    clocks = [
        each
        for each in block.columns
        if sketch.kind(each.place) is Kind.CLOCK and (each.basis < Basis.TITLE or each.role is Role.START)
    ]
    for one, other in pairwise(clocks):
        if not block.of(Role.END) and other.place == one.place + 1 and _adjoin(sketch, one, other):
            one.take(Role.START)
            other.take(Role.END)
    starts, ends = block.of(Role.START, Role.HOURS_MIN), block.of(Role.END, Role.HOURS_MAX)
    if not starts or not ends or Basis.ANSWER in (starts[0].basis, ends[0].basis):
        return
    start, end = starts[0], ends[0]
    if start.role is Role.HOURS_MIN and end.role is Role.HOURS_MAX:
        if not block.of(Role.HOURS) and _adjoin(sketch, start, end) and not sketch.any_days(sketch.hours(end)):
            start.take(Role.START)
            end.take(Role.END)
    elif sketch.kind(start.place) is Kind.NUMBER and start.basis is Basis.HINT and not _adjoin(sketch, start, end):
        if all(re.fullmatch(r"\d\d?\.\d\d", text) for text in sketch.filled(start)):
            return
        question = Question("Is this a time of day, or the shortest duration of the task?")
        raise sketch.ledger.about_column(
            question, start, Meaning(Role.START), Meaning(Role.HOURS_MIN, start.unit), Meaning()
        )


def _is_derived(sketch: Sketch, column: Column, hours: Hours) -> bool:
    return are_proportional(hours, sketch.hours(column))


def _daily_columns(sketch: Sketch) -> list[Column]:
    block = sketch.block
    for column in block.of(Role.HOURS):
        if column.basis is Basis.HINT and (sketch.kind(column.place) is Kind.TEXT or _is_time_of_day(sketch, column)):
            column.take(Role.START) if sketch.kind(column.place) is Kind.CLOCK else column.leave_out(Reason.NO_BEARING)
    named = block.of(Role.HOURS, Role.HOURS_PER_ROW)
    if answered := [each for each in named if each.basis is Basis.ANSWER]:
        before = block.columns[answered[0].place - 1] if answered[0].place else answered[0]
        is_second_half = (
            before in named
            and (before.unit, answered[0].unit) == ("h", "min")
            and max(filter(None, sketch.numbers(answered[0])), default=60) < 60
        )
        chosen = [before] * is_second_half + answered
    elif named:
        chosen = _hours_with_minutes(sketch) or [_the_daily_one(sketch, named)]
    else:
        chosen = _unnamed_daily_column(sketch)
    _check_parts_of_day(sketch, chosen, named)
    for column in named:
        if column not in chosen:
            column.leave_out(
                Reason.DERIVED if _is_derived(sketch, column, sketch.hours(chosen[0])) else Reason.NO_BEARING
            )
    return chosen


def _check_parts_of_day(sketch: Sketch, chosen: Sequence[Column], named: Sequence[Column]) -> None:
    """Another duration that is left out must not be what the day lacks."""
    for column in named:
        if column in chosen or sketch.any_days(own := sketch.hours(chosen[0]), are_usual_days):
            continue
        if not _is_derived(sketch, column, own) and sketch.any_days(added([own, sketch.hours(column)]), are_usual_days):
            question = Question("Do these columns add up to one day, or does each stand for a group?")
            both = {sketch.ledger.column_key(each): Meaning(Role.HOURS, each.unit) for each in (*chosen, column)}
            raise sketch.ledger.about_column(question.offering(Answers(columns=both)), column, Meaning())


def _is_time_of_day(sketch: Sketch, column: Column) -> bool:
    hours = [each for each in sketch.hours(column) if each]
    is_clock = sketch.kind(column.place) is Kind.CLOCK and not re.search(
        "dauer|durat|dur[eé]e|expos|einwirk", words_of(column.title)
    )
    says_so = "uhr" in words_of(column.title + "".join(sketch.filled(column)[:1]))
    return is_clock and (says_so or not hours or (min(hours) >= 5 and max(hours) > 10))


def _the_daily_one(sketch: Sketch, named: Sequence[Column]) -> Column:
    if len(named) == 1:
        return named[0]
    for one, total in permutations(named, 2):
        for count in sketch.block.of(Role.COUNT):
            if (
                are_proportional(sketch.hours(total), multiplied(sketch.hours(one), sketch.numbers(count)))
                and len(set(sketch.filled(count))) > 1
            ):
                count.leave_out(Reason.DERIVED)
                return total
    fitting = [each for each in named if fitting_unit(sketch, each)]
    daily = [each for each in fitting or named if DAILY.search(words_of(each.title))]
    titled = [each for each in fitting or named if each.basis is Basis.TITLE]
    rivals = daily or fitting or titled or named
    hours = [sketch.hours(each) for each in rivals]
    if all(are_proportional(hours[0], each) for each in hours[1:]) or (len(titled) == 1 and not fitting):
        return max(rivals, key=lambda each: (each.unit != "%", each.unit == "min", each.basis))
    question = Question(
        "Both this column and “{other}” could hold the time per day. What is this one?", other=rivals[0].name
    )
    raise sketch.ledger.about_column(
        question, rivals[1], Meaning(Role.HOURS, rivals[1].unit), Meaning(Role.MINUTES, rivals[1].unit), Meaning()
    )


def _hours_with_minutes(sketch: Sketch) -> list[Column]:
    """Whole hours, and beside them minutes under 60, are one duration."""
    for hours, minutes in pairwise(sketch.block.columns):
        if hours.role is not Role.HOURS or hours.unit != "h" or minutes.unit != "min" or minutes.basis is Basis.ANSWER:
            continue
        numbers = [[each for each in sketch.numbers(column) if each is not None] for column in (hours, minutes)]
        if not numbers[1] or not all(each.is_integer() for each in numbers[0]) or max(numbers[1]) >= 60:
            continue
        both = added([sketch.hours(hours), sketch.hours(minutes)])
        is_bare = bool(re.fullmatch(r"\W*min(?:uten|s)?\W*", words_of(minutes.title)))
        fills_the_day = sketch.any_days(both, lambda sums: all(abs(each - USUAL_DAY_H) < 0.01 for each in sums))
        if (
            unit_words_removed(hours.title) == unit_words_removed(minutes.title) != ""
            or (hours.own_title and minutes.own_title)
            or (is_bare and fills_the_day)
        ):
            minutes.take(Role.HOURS)
            return [hours, minutes]
        if (is_bare or minutes.role is Role.HOURS) and not sketch.any_days(
            sketch.hours(hours), lambda sums: set(sums) == {USUAL_DAY_H}
        ):
            question = Question("Do these minutes belong to the hours beside them, or is it the time measured?")
            raise sketch.ledger.about_column(
                question, minutes, Meaning(Role.HOURS, "min"), Meaning(Role.MINUTES, "min")
            )
    return []


def _unnamed_daily_column(sketch: Sketch) -> list[Column]:
    """Only beside names, and only if it fills a day with several parts."""
    block = sketch.block
    if not sketch.label_columns() or block.of(Role.END, Role.PERIOD, Role.HOURS_MAX):
        return []
    has_tasks = bool(block.of(Role.TASK))
    for column in block.columns:
        hours = sketch.hours(column, column.unit or ("min" if column.role is Role.MINUTES else ""))
        is_misnamed = column.role in (Role.WORKING_DAY, Role.HOURS_MIN) or (
            column.role is Role.MINUTES
            and not re.search("mess|meas", words_of(column.title))
            and column.title != "minutes"
        )
        if (
            column.basis is Basis.ANSWER
            or not (
                column.is_open
                or (
                    is_misnamed
                    and (has_tasks or (column.role is Role.WORKING_DAY and not block.of(Role.WORKPLACE, Role.WORKER)))
                )
            )
            or not may_be_time(sketch, column)
        ):
            continue
        if column.role and are_shifts([each for each in hours if each]):
            continue
        if (
            len(sketch.filled(column)) > 1
            and fitting_unit(sketch, column, is_strict=not has_tasks)
            and not (sketch.holds_levels(column) and not has_tasks)
        ):
            column.take(Role.HOURS)
            column.basis = Basis.CONTENT
            return [column]
    for column in block.columns:
        if (
            column.reason is Reason.NO_BEARING
            and may_be_time(sketch, column)
            and sketch.filled(column)[1:]
            and fitting_unit(sketch, column) == "h"
            and sketch.any_days(sketch.hours(column), lambda sums: set(sums) == {USUAL_DAY_H})
        ):
            question = Question("These numbers add up to a shift. Are they the times per day?")
            raise sketch.ledger.about_column(question, column, Meaning(Role.HOURS, "h"), Meaning())
    return []


def _hours_of_periods(sketch: Sketch) -> Hours | None:
    return [cells.hours_between(*each) if each else None for each in periods_of(sketch)] or None


def _hours_of_ranges(sketch: Sketch) -> Hours | None:
    shortest, longest = sketch.block.of(Role.HOURS_MIN), sketch.block.of(Role.HOURS_MAX)
    if not shortest or not longest:
        return None
    return [each and each / 2 for each in added([sketch.hours(shortest[0]), sketch.hours(longest[0])])]
