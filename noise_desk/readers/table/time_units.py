"""The unit of the times per day, and the count that multiplies them."""

import re

from noise_desk.core.findings import Topic, info
from noise_desk.readers.table.account import Basis, Column, Question, Reason
from noise_desk.readers.table.day_sums import (
    DAILY,
    NOT_DAILY,
    about_week,
    fitting_unit,
    has_bare_numbers,
    multiplied,
)
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.sketch import (
    LONGEST_SHIFT_H,
    USUAL_DAY_H,
    Hours,
    Kind,
    Sketch,
    are_usual_days,
)
from noise_desk.readers.table.titles import words_of

_PER_PIECE = re.compile(
    r"(?:pro|je|per|/) ?(?!(?:arbeits)?(?:at\b|tag|schicht|day|shift|d\b|h\b|min|std|s\b|cent|zent))\w|einzel|each"
    r"|takt|zyklus|cycle"
)


def settle_unit(sketch: Sketch, column: Column) -> None:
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
    if NOT_DAILY.search(re.sub(r"[/(] ?(?:h|std)\.?\)?$", "", title)) and column.basis < Basis.TITLE:
        raise about_week(sketch, column, role)
    if (
        column.unit == "min"
        and column.clock_unit == 1
        and sketch.kind(column.place) is Kind.CLOCK
        and not fitting_unit(sketch, column)
    ) and all(text.count(":") == 1 for text in sketch.filled(column)):
        question = Question(
            "The title says minutes, but “{text}” looks like hours and minutes. Which is meant?",
            text=sketch.filled(column)[0],
        )
        raise ledger.about_column(question, column, Meaning(role, "h"), Meaning(role, "min"))
    if not has_bare_numbers(sketch, column):
        return
    numbers = [each for each in sketch.hours(column, "h") if each]
    unit = fitting_unit(sketch, column)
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
        and sketch.any_days(multiplied(sketch.hours(column), sketch.numbers(sketch.block.of(Role.COUNT)[0])))
    ):
        counts = sketch.block.of(Role.COUNT)[:1]
        if counts and sketch.any_days(multiplied(sketch.hours(column, "min"), sketch.numbers(counts[0]))):
            column.unit = "min"
            ledger.note(info(Topic.UNIT_FROM_SUM, column=column.name, text="min"))
            return
        units = dict.fromkeys(
            ["d"] * is_day_fraction + [unit] * bool(unit) + ["h"] * (max(numbers) <= 24) + ["min", "%"]
        )
        question = Question("The column states no unit, and its sum does not settle it. In which unit are the times?")
        raise ledger.about_column(question, column, *(Meaning(role, each) for each in units))


def settle_count(sketch: Sketch, duration: Column, hours: Hours) -> Hours:
    """A number beside the duration multiplies it, if the day needs it."""
    block, ledger = sketch.block, sketch.ledger
    fits_alone, is_usual_alone = sketch.any_days(hours), sketch.any_days(hours, are_usual_days)
    free = [
        each
        for each in block.columns
        if each.is_open and sketch.kind(each.place) is Kind.NUMBER and not each.unit and not sketch.counts_rows(each)
    ]
    for column in sorted(
        [*block.of(Role.COUNT), *free], key=lambda each: (-each.basis, not DAILY.search(words_of(each.title)))
    ):
        product, title = multiplied(hours, sketch.numbers(column)), words_of(column.title)
        fits, is_named = sketch.any_days(product), column.role is Role.COUNT
        is_per_piece = bool(_PER_PIECE.search(words_of(duration.title)))
        if is_named:
            column.leave_out(Reason.NO_BEARING)
        fits_alone &= is_usual_alone or not sketch.any_days(product, are_usual_days)
        if list(product) == list(hours) and column.basis < Basis.ANSWER:
            continue
        if column.basis < Basis.ANSWER and is_named and NOT_DAILY.search(title) and not fits_alone:
            question = Question("This count is not per day. State it per day in the table, or say what it is.")
            raise ledger.about_column(question, column, Meaning(Role.COUNT), Meaning())
        is_sure = (fits and not fits_alone) or (not fits_alone and is_per_piece and DAILY.search(title))
        if column.basis is Basis.ANSWER or (is_named and is_sure):
            column.take(Role.COUNT)
            return product
        is_short = sketch.any_days(product, lambda sums: max(sums, default=0) <= LONGEST_SHIFT_H)
        is_whole = all(each is None or each.is_integer() for each in sketch.numbers(column))
        if (is_named and (is_short or is_per_piece or not fits_alone)) or (
            not fits_alone and (fits or (is_short and is_whole))
        ):
            question = Question("Does this number say how often a day the duration occurs?")
            raise ledger.about_column(question, column, Meaning(Role.COUNT), Meaning(Role.GROUP_SIZE), Meaning())
    if duration.basis is Basis.HINT and _PER_PIECE.search(words_of(duration.title)) and not fits_alone:
        question = Question(
            "This seems to be the time for one piece or run, and no column says how many a day there are. Is it "
            "the time per day?"
        )
        raise ledger.about_column(question, duration, duration.meaning)
    return hours
