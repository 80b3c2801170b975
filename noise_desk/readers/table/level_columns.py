"""Which columns hold readings, and which only repeat them."""

import re
from collections.abc import Sequence
from statistics import fmean

from noise_desk.core.findings import Topic, warning
from noise_desk.core.statistics.levels import energy, level
from noise_desk.readers.sheets.sheet import twin_columns
from noise_desk.readers.table import words
from noise_desk.readers.table.account import Answers, Basis, Column, Question, Reason
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.readers.table.sketch import Kind, Sketch
from noise_desk.readers.table.titles import has_level_word, hint_in, is_at_the_open_ear, may_be_the_level, words_of

_ORDINAL = re.compile(
    r"\d+(?:st|nd|rd|th)?|\b(?:i{1,3}|iv|vi?|[a-e]|wiederholung\w*|wdh|repeat|again|erste\w?|zweite\w?"
    r"|dritte\w?|first|second|third|mo|di|mi"
    r"|do|fr)\b(?!\))"
)
LEGAL_VALUES = (80, 85, 87, 135, 137, 140)
_WIDEST_SERIES_DB = 15
_LEAST_PEAK_DB = 60
_TOO_HIGH_IF_PROTECTED_DB = 92


def energy_mean(levels_db: Sequence[float]) -> float:
    return level(fmean(map(energy, levels_db)))


def settle_levels(sketch: Sketch) -> None:
    block = sketch.block
    _take_level_at_ear(sketch)
    for column in block.of(Role.LEVEL, Role.PEAK):
        is_peak = column.role is Role.PEAK and any(
            max(each, default=0) > _LEAST_PEAK_DB for each in sketch.levels(column.place)
        )
        if column.basis is Basis.HINT and not sketch.holds_levels(column) and not is_peak:
            column.role = None
    for column in block.columns:
        is_guess = column.basis < Basis.TITLE and not column.unit and column.role not in (Role.LEVEL, Role.PEAK)
        if is_guess and column.reason in (None, Reason.NO_BEARING) and sketch.holds_levels(column):
            if has_level_word(column.title):
                column.role, column.reason, column.basis = Role.LEVEL, None, Basis.HINT
            elif any(lie_close(sketch, column, each) for each in block.of(Role.LEVEL)):
                column.role = column.reason = None  # its figures outweigh what its title suggests
    candidates = [
        each
        for each in block.columns
        if each.role is Role.LEVEL or (each.is_open and not each.unit and sketch.holds_levels(each))
    ]
    answered = [each for each in candidates if each.basis is Basis.ANSWER]
    families = sorted(_families(sketch, [each for each in candidates if each not in answered]), key=_rank, reverse=True)
    if not answered and not (families and (families[0][0].role or _rank(families[0])[0])):
        return
    readings = answered or families.pop(0)
    if answered and families and families[0][0].basis is Basis.TITLE and not _repeats(sketch, families[0][0], answered):
        readings = [*readings, *families.pop(0)]
    for column in readings:
        column.role, column.reason = Role.LEVEL, None
    for column in (column for family in families for column in family):
        if _repeats(sketch, column, readings):
            column.take(Role.LEVEL)
            column.stands_in = True
        elif {each for row in sketch.levels(column.place) for each in row} <= set(LEGAL_VALUES) and len(
            sketch.filled(column)
        ) < len(sketch.filled(readings[0])):
            column.leave_out(Reason.LIMIT)
        elif column.basis is Basis.TITLE and readings[0].basis is Basis.TITLE:
            question = Question.of(twin_columns(readings[0].name, column.name))
            raise sketch.ledger.about_column(question, column, Meaning(), Meaning(Role.LEVEL))
        elif len(readings) == 1 and _names_a_mean(readings[0]) and _repeats(sketch, readings[0], [column]):
            readings[0].stands_in = True
            column.take(Role.LEVEL)
        else:
            column.role = None  # unless it turns out to be a duration, it is asked about


def _stem(column: Column) -> str:
    return re.sub(r"[\W_]", "", _ORDINAL.sub("", re.sub(r"\(?\bdb ?(?:\(a\)|a)?\)?", "", words_of(column.title))))


def _families(sketch: Sketch, columns: Sequence[Column]) -> list[list[Column]]:
    """Readings side by side have titles that differ in a number, or one title that spans them."""
    families: list[list[Column]] = []
    for column in columns:
        last = families[-1][-1] if families else None
        adjoins = last is not None and last.place == column.place - 1
        is_spanned = adjoins and not column.title and last and last.role and lie_close(sketch, families[-1][0], column)
        kin = (
            family
            for family in families
            if column.title
            and _stem(family[0]) == _stem(column)
            and (adjoins or family[-1].title != column.title)
            and hint_in(column.own_title or column.title, True) not in (Role.WORKPLACE, Role.AREA, Role.TASK)
        )
        if family := families[-1] if is_spanned else next(kin, None):
            column.role = family[0].role
            family.append(column)
        else:
            families.append([column])
    return [each for family in families for each in ([family] if _are_counted(family) else [[one] for one in family])]


def _are_counted(family: Sequence[Column]) -> bool:
    """1, 2, 3 count readings; 2019 and 2024, or 1 m and 5 m, tell situations apart."""
    numbers = [tuple(map(int, re.findall(r"\d{1,9}", column.title))) for column in family]
    if len({len(each) for each in numbers}) > 1:
        return all(each in ((), (place + 1,)) for place, each in enumerate(numbers))
    changing = [each for each in zip(*numbers, strict=True) if len(set(each)) > 1]
    has_unit = re.search(r"\d ?(?:m|cm|h|min|s)\b", family[0].title)
    return all(
        each == tuple(range(each[0], each[0] + len(each))) and each[0] < 30 and not has_unit for each in changing
    )


def _rank(family: Sequence[Column]) -> tuple[bool, bool, bool, int]:
    is_titled = any(column.role for column in family)
    return (
        len(family) > 1 and (is_titled or not _may_be_times(family)),
        is_titled,
        not _names_a_mean(family[0]),
        family[0].basis,
    )


def _may_be_times(family: Sequence[Column]) -> bool:
    return not re.fullmatch(r"m|mw|mp|l|r|wert|value|messpunkt|probe|sample|run|tag|messtag|day|", _stem(family[0]))


def _names_a_mean(column: Column) -> bool:
    return words.suggestion(column.title) is Reason.MEAN


def lie_close(sketch: Sketch, one: Column, other: Column) -> bool:
    pairs = [(a[0], b[0]) for a, b in zip(sketch.levels(one.place), sketch.levels(other.place), strict=True) if a and b]
    return bool(pairs) and all(abs(a - b) <= _WIDEST_SERIES_DB for a, b in pairs)


def _repeats(sketch: Sketch, column: Column, readings: Sequence[Column]) -> bool:
    """Whether the column is the readings' mean or maximum: that of its row, or of the rows up to its next value."""
    singles = [
        [each for levels_db in row for each in levels_db]
        for row in zip(*(sketch.levels(each.place) for each in readings), strict=True)
    ]
    own = [(at, each[0]) for at, each in enumerate(sketch.levels(column.place)) if each]
    if sketch.kind(column.place) is not Kind.NUMBER or not own:
        return False
    edges = [-1, *(at for at, _ in own), len(singles)]
    fits = []
    for number, (at, value) in enumerate(own):
        spans = [singles[at : at + 1], singles[at : edges[number + 2]], singles[edges[number] + 1 : at + 1]]
        series = [found for span in spans if (found := [each for row in span for each in row])]
        tolerance = 0.51 if value.is_integer() else 0.11
        if singles[at]:
            fits.append(
                any(abs(mean(each) - value) <= tolerance for each in series for mean in (fmean, energy_mean, max))
            )
    is_named = _names_a_mean(column) or len(readings) > 1
    return bool(fits) and all(fits) and (is_named or len(own) < sum(map(bool, singles)) or len(fits) > 2)


def as_groups(sketch: Sketch) -> list[Answers]:
    """The answer that each column of levels belongs to the group in its title, where there are several."""
    columns = [
        each
        for each in sketch.block.columns
        if each.role in (None, Role.LEVEL) and each.reason in (None, Reason.NO_BEARING) and sketch.holds_levels(each)
    ]
    if len(columns) < 2 or not all(each.title for each in columns):
        return []
    return [Answers(columns={sketch.ledger.column_key(each): Meaning(Role.GROUP_LEVEL) for each in columns})]


def _take_level_at_ear(sketch: Sketch) -> None:
    """Where it is the only one, and far too high for a level under a protector, it names the microphone's place."""
    columns = [
        each
        for each in sketch.block.columns
        if each.reason is not Reason.RESULT
        and sketch.holds_levels(each)
        and has_level_word(each.title)
        and each.role is not Role.PEAK
    ]
    if len(columns) != 1 or columns[0].reason is not Reason.OTHER_QUANTITY or not is_at_the_open_ear(columns[0].title):
        return
    if max(each for row in sketch.levels(columns[0].place) for each in row) >= _TOO_HIGH_IF_PROTECTED_DB:
        columns[0].take(Role.LEVEL)
        sketch.ledger.note(warning(Topic.READ_AS_UNPROTECTED, column=columns[0].name))


def check_not_under_protector(sketch: Sketch) -> None:
    """“At the ear” was taken for a protected level. But that is never the higher one."""
    readings = [each for each in sketch.block.of(Role.LEVEL) if each.basis < Basis.ANSWER][:1]
    for column in sketch.block.columns if readings else ():
        if column.reason is Reason.OTHER_QUANTITY and may_be_the_level(column.title, column.reason):
            rows = zip(sketch.levels(column.place), sketch.levels(readings[0].place), strict=True)
            if any(own[0] > taken[0] for own, taken in rows if own and taken):
                question = Question(
                    "This column has higher levels than “{other}”. Which one was measured without hearing protectors?",
                    other=readings[0].name,
                )
                swap = {
                    sketch.ledger.column_key(column): Meaning(Role.LEVEL),
                    sketch.ledger.column_key(readings[0]): Meaning(),
                }
                raise sketch.ledger.about_column(question.offering(Answers(columns=swap)), column, Meaning())
