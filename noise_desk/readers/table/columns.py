"""Each column's meaning: by the user's answer, by its title, and then by what it holds."""

import re
from itertools import pairwise

from noise_desk.core.findings import Topic, info, warning
from noise_desk.core.records import name_key
from noise_desk.readers.sheets.sheet import twin_columns
from noise_desk.readers.sheets.values import attempt
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Answers, Basis, Block, Column, Ledger, Question, Reason
from noise_desk.readers.table.label_columns import settle_labels
from noise_desk.readers.table.level_columns import as_groups, check_not_under_protector, settle_levels
from noise_desk.readers.table.roles import NAMING_ROLES, Meaning, Role
from noise_desk.readers.table.sketch import Kind, Sketch
from noise_desk.readers.table.time_columns import settle_times
from noise_desk.readers.table.titles import hint_in, words_of

_MAY_REPEAT = (*NAMING_ROLES, Role.LEVEL, Role.PEAK, Role.GROUP_HOURS, Role.HOURS, Role.NOTE)
_CORRECTION = re.compile(r"zuschlag|korrekt|correct|abzug|penalt|surcharge|^k ?[it12]?\b")
_NAMES_BY_NUMBER = re.compile(r"gruppe|group|team|arbeitspl|workplace|\b(?:seg|heg)\b|abteil|halle")


def settle_columns(ledger: Ledger, block: Block) -> None:
    sketch = Sketch(ledger, block)
    for column in block.columns:
        if not _take_answer(ledger, column):
            _take_hint(sketch, column)
    settle_levels(sketch)
    check_not_under_protector(sketch)
    if (
        block.of(Role.LEVEL)
        or block.has_only_doses
        or any(sketch.kind(column.place) is Kind.TEXT for column in block.columns)
    ):
        hours = settle_times(sketch)
        _check_the_rest(sketch)
        settle_labels(sketch, hours)
    _check_twins(ledger, block)
    for column in block.columns:
        if column.is_open and (column.title or sketch.filled(column)):
            column.leave_out(Reason.NO_BEARING)


def _take_answer(ledger: Ledger, column: Column) -> bool:
    if not ledger.answers.columns:
        return False
    answers = {name_key(key): meaning for key, meaning in ledger.answers.columns.items()}
    titles = {name_key(each.title) for block in ledger.blocks for each in block.columns}
    keys = [ledger.key(column.letter), ledger.key(column.title), column.title]
    keys += [column.letter] * (name_key(column.letter) not in titles)
    meaning = next((answers[name_key(key)] for key in keys if key and name_key(key) in answers), None)
    if meaning is None:
        return False
    column.basis = Basis.ANSWER
    if meaning.role:
        column.take(meaning.role, meaning.unit)
    else:
        column.leave_out(Reason.ANSWERED)
    return True


def _take_hint(sketch: Sketch, column: Column) -> None:
    kind, looks = sketch.kind(column.place), sketch.ledger.sheet.looks
    may_be_period = column.role in (None, Role.START, Role.HOURS, Role.MINUTES, Role.WORKING_DAY)
    if kind is Kind.PERIOD and may_be_period and not _holds_ranges(sketch, column):
        column.take(Role.PERIOD)
    if column.role or kind is Kind.EMPTY:
        return
    if column.place and all(
        left.endswith(f" {own}")
        for left, own in zip(sketch.texts(column.place - 1), sketch.texts(column.place), strict=True)
        if own
    ):
        column.leave_out(Reason.DERIVED)  # units, which were joined to their figures
        return
    if column.place in looks.hidden_columns and sketch.holds_levels(column):
        column.leave_out(Reason.HIDDEN)
        return
    hint = hint_in(column.own_title, kind is Kind.TEXT) if column.own_title else None
    if not isinstance(hint, Reason) and hint not in (Role.START, Role.END, Role.COUNT, Role.MINUTES, Role.PEAK):
        hint = hint_in(column.title, kind is Kind.TEXT)
    hint = (_hint_in_cells(sketch, column) or hint) if hint in (None, Role.COUNT) else hint
    if kind is Kind.DATE:
        is_moment = hint in (Role.START, Role.END) and all(attempt(cells.clock, text) for text in sketch.filled(column))
        is_of_measuring = not re.search(r"[ck]alib|termin|frist|due|review|naechst|next|geb", words_of(column.title))
        hint = hint if is_moment else Role.DATE if is_of_measuring else Reason.NO_BEARING
    elif kind is Kind.NUMBER and hint in (None, Reason.NO_BEARING) and not column.unit:
        repeats = len(set(sketch.filled(column))) < len(sketch.indexes)
        if repeats and _NAMES_BY_NUMBER.search(words_of(column.title)) and _are_codes(sketch, column):
            hint = Role.WORKPLACE
    if _CORRECTION.search(words_of(column.title)) and kind is Kind.NUMBER and not sketch.holds_levels(column):
        if any(re.search("[1-9]", text) for text in sketch.filled(column)):
            question = Question(
                "The column holds corrections. Noise Desk adds none to a level: a daily exposure is assessed without "
                "surcharges. Can it be left out?"
            )
            raise sketch.ledger.about_column(question, column, Meaning())
    elif isinstance(hint, Role):
        column.role, column.basis = hint, Basis.HINT
    else:
        column.reason = hint


def _hint_in_cells(sketch: Sketch, column: Column) -> Role | None:
    """A unit in the cells says as much as one in the title."""
    filled = (
        [text.casefold() for text in sketch.filled(column)[:50]] if sketch.kind(column.place) is Kind.NUMBER else []
    )
    for role, unit in (
        (Role.LEVEL, r"\d ?db(?: ?\(?a\)?)?$"),
        (Role.HOURS, r"\d ?(?:h|hrs?|hours?|std|stunden?|min\w*|se[ck]|s)\b"),
    ):
        if filled and sum(bool(re.search(unit, text)) for text in filled) > len(filled) / 2:
            return role
    return None


def _are_codes(sketch: Sketch, column: Column) -> bool:
    """Numbers of groups, not a group's hours: its title would have a name or a number too."""
    return all(map(str.isdigit, sketch.filled(column))) and not re.search(r"\d|\s\w\b", column.title)


def _holds_ranges(sketch: Sketch, column: Column) -> bool:
    """“1:00–2:00” is a range of durations, unless the rows follow each other or lie in working hours."""
    periods = [each for text in sketch.filled(column) if (each := attempt(cells.period, text))]
    adjoin = any(one[1] == other[0] for one, other in pairwise(periods))
    names_duration = column.role is Role.HOURS or hint_in(column.title, False) is Role.HOURS
    starts_early = any(start.hour < 4 for start, _ in periods) and all(start < end for start, end in periods)
    return names_duration and starts_early and not adjoin and all(end.hour < 12 for _, end in periods)


def _check_the_rest(sketch: Sketch) -> None:
    """Levels that nothing has explained."""
    ledger, block = sketch.ledger, sketch.block
    for column in block.columns if block.of(Role.LEVEL) else ():
        if column.is_open and sketch.holds_levels(column) and _follows_the_readings(sketch, column):
            question = Question("The column holds numbers that look like levels. Are they further readings of LAeq?")
            ledger.about_column(question, column, Meaning(Role.LEVEL), Meaning(Role.PEAK), Meaning())
            instead = {ledger.column_key(each): Meaning() for each in block.of(Role.LEVEL)}
            instead[ledger.column_key(column)] = Meaning(Role.LEVEL)
            raise question.offering(*[Answers(columns=instead)] * (len(instead) == 2), *as_groups(sketch))
        if column.reason is Reason.OTHER_QUANTITY and re.search("peak|spitze|pk", words_of(column.title)):
            ledger.note((info if block.of(Role.PEAK) else warning)(Topic.LOG_PEAK_NOT_C, columns=(column.title,)))


def _follows_the_readings(sketch: Sketch, column: Column) -> bool:
    """Further readings lie near them and peaks above them; a count of pieces lies anywhere."""
    rows = zip(sketch.levels(column.place), sketch.levels(sketch.block.of(Role.LEVEL)[0].place), strict=True)
    gaps_db = [own[0] - reading[0] for own, reading in rows if own and reading]
    return sum(-20 <= each <= 70 for each in gaps_db) >= 0.6 * len(gaps_db)


def _check_twins(ledger: Ledger, block: Block) -> None:
    taken: dict[Role, Column] = {}
    for column in sorted(block.columns, key=lambda each: -each.basis):
        if column.role is None or column.role in _MAY_REPEAT:
            continue
        first = taken.setdefault(column.role, column)
        if first is not column and (column.basis < Basis.TITLE or column.basis < first.basis):
            column.leave_out(Reason.NO_BEARING)
        elif first is not column:
            raise ledger.about_column(Question.of(twin_columns(first.name, column.name)), column, Meaning())
