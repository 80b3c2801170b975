"""Which columns give each task's time per day, and in which unit. The test is whether they add up to a shift."""

import re
from collections.abc import Sequence
from itertools import pairwise

from noise_desk.core.findings import Topic, info
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Basis, Column, Question, Reason
from noise_desk.readers.table.level_columns import lie_close
from noise_desk.readers.table.roles import DAILY_ROLES, Meaning, Role
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_shifts,
    are_usual_days,
)
from noise_desk.readers.table.titles import names_a_level, unit_words_removed, words_of

_NOT_DAILY = re.compile(r"woche|week|\bwo\b|/ ?wk?\b|monat|month|jahr|year|(?:pro|je|per|/) ?(?:stunde|std|hour|h\b)")
_DAILY = re.compile(r"(?:pro|je|per|am|/) ?(?:arbeits)?(?:tag|schicht|day|shift|d\b)|taegl|daily|tgl")
_LEAST = re.compile(r"\bmin|kuerz|wenig|least|short|lower|unter")
_MOST = re.compile(r"\bmax|hoechst|laengst|most|long|upper|ober")
_PER_PIECE = re.compile(
    r"(?:pro|je|per|/) ?(?!(?:arbeits)?(?:tag|schicht|day|shift|d\b|h\b|min|std|s\b|cent|zent))\w|einzel|each"
    r"|takt|zyklus|cycle"
)


def settle_times(sketch: Sketch) -> Hours | None:
    """Each row's hours, if the table has them."""
    block = sketch.block
    _settle_range(sketch)
    _settle_clock_columns(sketch)
    if _settle_matrix(sketch):
        return None
    if not (columns := _daily_columns(sketch)):
        return _hours_of_periods(sketch) or _hours_of_ranges(sketch)
    _settle_unit(sketch, columns[0])
    hours = _settle_count(sketch, columns[0], _added([sketch.hours(column) for column in columns]))
    for column in block.columns:
        if column.is_open and column.title and _may_be_time(sketch, column) and sketch.filled(column)[1:]:
            if _is_derived(sketch, column, hours):
                column.leave_out(Reason.DERIVED)
            elif (unit := _fitting_unit(sketch, column, is_strict=True)) and block.of(Role.TASK):
                question = Question("These numbers add up to a shift too. Are they the times of another group?")
                raise sketch.ledger.about_column(question, column, Meaning(Role.GROUP_HOURS, unit), Meaning())
    return hours


def _may_be_time(sketch: Sketch, column: Column) -> bool:
    """Five levels add up to a shift in minutes too."""
    if sketch.kind(column.place) not in (Kind.NUMBER, Kind.CLOCK) or sketch.counts_rows(column):
        return False
    lies_near_readings = any(lie_close(sketch, column, each) for each in sketch.block.of(Role.LEVEL))
    return not names_a_level(column.title) and (bool(column.unit or column.role) or not lies_near_readings)


def _added(columns: Sequence[Hours]) -> Hours:
    return [sum(filter(None, row)) or None for row in zip(*columns, strict=True)]


def _times(hours: Hours, counts: Hours) -> Hours:
    return [each and each * (1 if count is None else count) for each, count in zip(hours, counts, strict=True)]


def _clocks(sketch: Sketch, column: Column) -> list[object]:
    return [attempt(cells.clock, text) for text in sketch.texts(column.place)]


def _adjoin(sketch: Sketch, start: Column, end: Column) -> bool:
    pairs = [(a, b) for a, b in zip(_clocks(sketch, start)[1:], _clocks(sketch, end), strict=False) if a and b]
    return bool(pairs) and sum(a == b for a, b in pairs) >= len(pairs) / 2


def _settle_range(sketch: Sketch) -> None:
    """Two times side by side, the second titled as the longer."""
    for low, high in pairwise(sketch.block.columns):
        if Basis.ANSWER in (low.basis, high.basis) or {low.role, high.role} - {
            None,
            Role.HOURS,
            Role.HOURS_MIN,
            Role.HOURS_MAX,
        }:
            continue
        if _LEAST.search(words_of(low.title)) and _MOST.search(words_of(high.title)) and (low.role or high.role):
            unit = high.unit or low.unit
            low.take(Role.HOURS_MIN, unit)
            high.take(Role.HOURS_MAX, unit)


def _settle_clock_columns(sketch: Sketch) -> None:
    """“von” and “bis” are times of day, or the ends of a range."""
    block = sketch.block
    clocks = [each for each in block.columns if sketch.kind(each.place) is Kind.CLOCK and each.basis < Basis.TITLE]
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


def _has_bare_numbers(sketch: Sketch, column: Column) -> bool:
    """Such a cell's value depends on the unit that it is read in."""
    return not column.unit and sketch.hours(column, "h") != sketch.hours(column, "min")


def _fitting_unit(sketch: Sketch, column: Column, is_strict: bool = False, as_a_whole: bool = False) -> str:
    """The unit in which the column adds up to a shift; strictly, to a usual one."""

    def near(low: float, high: float, unit: str) -> bool:
        if as_a_whole:
            return any(low <= each <= high for each in sketch.days(sketch.hours(column, unit), sketch.keys([])))
        return sketch.any_days(
            sketch.hours(column, unit),
            lambda sums: bool(sums) and sum(low <= each <= high for each in sums) >= 0.75 * len(sums),
        )

    low, high = (7, 8.75) if is_strict else (5.5, LONGEST_SHIFT_H)
    if not _has_bare_numbers(sketch, column):
        return (column.unit or "h") if near(low, high, "") else ""
    numbers = [each for each in sketch.hours(column, "h") if each]
    for unit in ("share",) if any("%" in text for text in sketch.filled(column)) else ("%", "share"):
        if len(numbers) > 1 and near(0.99 * USUAL_DAY_H, 1.01 * USUAL_DAY_H, unit):
            return unit
    unit = "h" if max(numbers, default=0) <= 24 else "min"
    return unit if near(low, high, unit) else ""


def _settle_matrix(sketch: Sketch) -> bool:
    """A column of times for each group, titled with the group's name."""
    block = sketch.block
    chosen = block.of(Role.GROUP_HOURS)
    free = [
        each
        for each in block.columns
        if each.title
        and each.basis < Basis.TITLE
        and _may_be_time(sketch, each)
        and (each.is_open or each.role in (Role.HOURS, Role.WORKPLACE))
    ]
    if not chosen and (len(free) < 2 or any(each.basis >= Basis.TITLE for each in block.of(*DAILY_ROLES))):
        return False
    units = {each.place: _fitting_unit(sketch, each, as_a_whole=True) for each in free}
    fitting = [each for each in free if units[each.place]]
    hours = [sketch.hours(each, units[each.place]) for each in fitting]
    if not chosen and (
        len(fitting) < 2
        or (
            all(each.role for each in fitting)
            and all(_are_proportional(hours[0], each) for each in hours)
            and len({each.unit for each in fitting}) > 1
        )
    ):
        return False
    common = next(iter([each.unit for each in chosen if each.unit] + [units[each.place] for each in fitting]), "h")
    for column in [*free, *block.of(Role.HOURS, Role.HOURS_PER_ROW)]:
        if re.search(r"summe|gesamt|total|\bsum\b", words_of(column.title)) and column.basis < Basis.ANSWER:
            column.leave_out(Reason.DERIVED)
        elif _NOT_DAILY.search(words_of(column.title)):
            raise _about_week(sketch, column, Role.GROUP_HOURS)
        elif (
            column in fitting
            or column not in free
            or (column.unit and column.unit == common)
            or (column.own_title and column.role)
        ):
            column.take(Role.GROUP_HOURS, units.get(column.place) or column.unit or common)
        else:
            question = Question("These numbers do not add up to a shift. Are they the times of a group all the same?")
            raise sketch.ledger.about_column(
                question, column, Meaning(Role.GROUP_HOURS, column.unit or common), Meaning()
            )
    return True


def _are_proportional(one: Hours, other: Hours) -> bool:
    pairs = [(a, b) for a, b in zip(one, other, strict=True) if a and b]
    total = sum(b for _, b in pairs)
    factor = sum(a for a, _ in pairs) / total if total else 0
    return len(pairs) > 1 and all(abs(a - factor * b) <= 0.04 * a + 0.02 for a, b in pairs)


def _is_derived(sketch: Sketch, column: Column, hours: Hours) -> bool:
    return _are_proportional(hours, sketch.hours(column))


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
    for column in named:
        if column not in chosen:
            column.leave_out(
                Reason.DERIVED if _is_derived(sketch, column, sketch.hours(chosen[0])) else Reason.NO_BEARING
            )
    return chosen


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
    fitting = [each for each in named if _fitting_unit(sketch, each)]
    daily = [each for each in fitting or named if _DAILY.search(words_of(each.title))]
    titled = [each for each in fitting or named if each.basis is Basis.TITLE]
    rivals = daily or fitting or titled or named
    hours = [sketch.hours(each) for each in rivals]
    if all(_are_proportional(hours[0], each) for each in hours[1:]) or (len(titled) == 1 and not fitting):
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
        both = _added([sketch.hours(hours), sketch.hours(minutes)])
        is_bare = bool(re.fullmatch(r"\W*min(?:uten|s)?\W*", words_of(minutes.title)))
        fills_the_day = sketch.any_days(both, lambda sums: all(abs(each - USUAL_DAY_H) < 0.01 for each in sums))
        if unit_words_removed(hours.title) == unit_words_removed(minutes.title) or (is_bare and fills_the_day):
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
            or not (column.is_open or (has_tasks and is_misnamed))
            or not _may_be_time(sketch, column)
        ):
            continue
        if column.role and are_shifts([each for each in hours if each]):
            continue
        if (
            len(sketch.filled(column)) > 1
            and _fitting_unit(sketch, column, is_strict=not has_tasks)
            and not (sketch.holds_levels(column) and not has_tasks)
        ):
            column.take(Role.HOURS)
            column.basis = Basis.CONTENT
            return [column]
    for column in block.columns:
        if (
            column.reason is Reason.NO_BEARING
            and _may_be_time(sketch, column)
            and sketch.filled(column)[1:]
            and _fitting_unit(sketch, column) == "h"
            and sketch.any_days(sketch.hours(column), lambda sums: set(sums) == {USUAL_DAY_H})
        ):
            question = Question("These numbers add up to a shift. Are they the times per day?")
            raise sketch.ledger.about_column(question, column, Meaning(Role.HOURS, "h"), Meaning())
    return []


def _about_week(sketch: Sketch, column: Column, role: Role) -> Question:
    unit = column.unit if column.unit in ("h", "min") else "h"
    question = Question(
        "The title speaks of another span than a day. Hours a week can be spread over five days, which gives the "
        "weekly level. What do the numbers mean?"
    )
    return sketch.ledger.about_column(question, column, Meaning(role, f"{unit}/week"), Meaning(role, unit))


def _settle_unit(sketch: Sketch, column: Column) -> None:
    ledger, title = sketch.ledger, words_of(column.title)
    role = column.role or Role.HOURS
    if (
        column.unit == "%"
        and not any("%" in text for text in sketch.filled(column))
        and all(each < 0.081 for each in sketch.hours(column) if each)
    ):
        column.unit = "share"
    if column.basis is Basis.ANSWER and (column.unit or max(filter(None, sketch.hours(column)), default=0) <= 24):
        return
    if _NOT_DAILY.search(re.sub(r"[/(] ?(?:h|std)\.?\)?$", "", title)) and column.basis < Basis.TITLE:
        raise _about_week(sketch, column, role)
    if (
        column.unit == "min"
        and column.clock_unit == 1
        and sketch.kind(column.place) is Kind.CLOCK
        and not _fitting_unit(sketch, column)
    ) and all(text.count(":") == 1 for text in sketch.filled(column)):
        question = Question(
            "The title says minutes, but “{text}” looks like hours and minutes. Which is meant?",
            text=sketch.filled(column)[0],
        )
        raise ledger.about_column(question, column, Meaning(role, "h"), Meaning(role, "min"))
    if not _has_bare_numbers(sketch, column):
        return
    numbers = [each for each in sketch.hours(column, "h") if each]
    unit = _fitting_unit(sketch, column)
    names_share = bool(re.search("anteil|share|proportion|fraction", title))
    is_day_fraction = max(numbers, default=1) < 0.5 and sketch.any_days(
        sketch.hours(column, "d"), lambda sums: all(abs(each - USUAL_DAY_H) < 0.01 for each in sums)
    )
    if unit == "min" or (unit in ("%", "share") and names_share):
        column.unit = unit
        ledger.note(info(Topic.UNIT_FROM_SUM, column=column.name, text=unit if unit != "share" else "× 100 %"))
    elif (unit == "h" and not names_share) or not numbers:
        return
    elif (
        column.basis is Basis.TITLE
        and not is_day_fraction
        and (max(numbers) <= 24 or len(numbers) == 1 or column.title == "hours")
    ):
        return  # hours, as documented
    elif not (
        sketch.block.of(Role.COUNT)
        and max(numbers) <= 24
        and sketch.any_days(_times(sketch.hours(column), sketch.numbers(sketch.block.of(Role.COUNT)[0])))
    ):
        counts = sketch.block.of(Role.COUNT)[:1]
        if counts and sketch.any_days(_times(sketch.hours(column, "min"), sketch.numbers(counts[0]))):
            column.unit = "min"
            ledger.note(info(Topic.UNIT_FROM_SUM, column=column.name, text="min"))
            return
        units = dict.fromkeys(
            ["d"] * is_day_fraction + [unit] * bool(unit) + ["h"] * (max(numbers) <= 24) + ["min", "%"]
        )
        question = Question("The column states no unit, and its sum does not settle it. In which unit are the times?")
        raise ledger.about_column(question, column, *(Meaning(role, each) for each in units))


def _settle_count(sketch: Sketch, duration: Column, hours: Hours) -> Hours:
    """A number beside the duration multiplies it, if the day needs it."""
    block, ledger = sketch.block, sketch.ledger
    fits_alone, is_usual_alone = sketch.any_days(hours), sketch.any_days(hours, are_usual_days)
    free = [
        each
        for each in block.columns
        if each.is_open and sketch.kind(each.place) is Kind.NUMBER and not each.unit and not sketch.counts_rows(each)
    ]
    for column in sorted([*block.of(Role.COUNT), *free], key=lambda each: -each.basis):
        product, title = _times(hours, sketch.numbers(column)), words_of(column.title)
        fits, is_named = sketch.any_days(product), column.role is Role.COUNT
        is_per_piece = bool(_PER_PIECE.search(words_of(duration.title)))
        column.role = None
        fits_alone &= is_usual_alone or not sketch.any_days(product, are_usual_days)
        if list(product) == list(hours) and column.basis < Basis.ANSWER:
            continue
        if column.basis < Basis.ANSWER and is_named and _NOT_DAILY.search(title) and not fits_alone:
            question = Question("This count is not per day. State it per day in the table, or say what it is.")
            raise ledger.about_column(question, column, Meaning(Role.COUNT), Meaning())
        is_sure = (fits and not fits_alone) or (not fits_alone and is_per_piece and _DAILY.search(title))
        if column.basis is Basis.ANSWER or (is_named and is_sure):
            column.take(Role.COUNT)
            return product
        is_short = sketch.any_days(product, lambda sums: max(sums, default=0) <= LONGEST_SHIFT_H)
        if (is_named and (is_short or is_per_piece or not fits_alone)) or (fits and not fits_alone):
            question = Question("Does this number say how often a day the duration occurs?")
            raise ledger.about_column(question, column, Meaning(Role.COUNT), Meaning(Role.GROUP_SIZE), Meaning())
    if duration.basis is Basis.HINT and _PER_PIECE.search(words_of(duration.title)) and not fits_alone:
        question = Question(
            "This seems to be the time for one piece or run, and no column says how many a day there are. Is it "
            "the time per day?"
        )
        raise ledger.about_column(question, duration, duration.meaning)
    return hours


def _hours_of_periods(sketch: Sketch) -> Hours | None:
    block = sketch.block
    if periods := block.of(Role.PERIOD):
        found = [attempt(cells.period, text) for text in sketch.texts(periods[0].place)]
    elif (starts := block.of(Role.START)) and (ends := block.of(Role.END)):
        pairs = zip(sketch.texts(starts[0].place), sketch.texts(ends[0].place), strict=True)
        found = [attempt(lambda start, end: (cells.clock(start), cells.clock(end)), *pair) for pair in pairs]
    else:
        return None
    return [each and cells.hours_between(*each) for each in found]


def _hours_of_ranges(sketch: Sketch) -> Hours | None:
    shortest, longest = sketch.block.of(Role.HOURS_MIN), sketch.block.of(Role.HOURS_MAX)
    if not shortest or not longest:
        return None
    return [each and each / 2 for each in _added([sketch.hours(shortest[0]), sketch.hours(longest[0])])]
