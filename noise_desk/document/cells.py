"""Values as cells. A figure that is not known shows as a dash."""

import datetime
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.findings import Severity
from noise_desk.core.law.verdicts import Verdict
from noise_desk.document.blocks import Cell, Column, Facts, Table, Tone
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.names import marked_verdict
from noise_desk.wording.symbols import Verbatim

EMPTY = Cell("")
NOT_KNOWN = Cell(UNKNOWN, tone=Tone.MUTED)
_UNSTATED = Cell(UNKNOWN, tone=Tone.MUTED)
VERDICT_TONES = {
    Verdict.BELOW: Tone.GOOD,
    Verdict.UNDECIDED: Tone.MUTED,
    Verdict.REACHED: Tone.CAUTION,
    Verdict.ASSUMED_EXCEEDED: Tone.CAUTION,
    Verdict.EXCEEDED: Tone.ALERT,
}
SEVERITY_TONES = {Severity.ERROR: Tone.ALERT, Severity.WARNING: Tone.CAUTION, Severity.INFO: Tone.MUTED}


def figure(lang: Language, value: float | None, unit: str = "", decimals: int = 1, key: str = "") -> Cell:
    if value is None:
        return NOT_KNOWN
    text = lang.quantity(value, unit, decimals) if unit else lang.number(value, decimals)
    return Cell(text, value, decimals, unit, key=key)


def too_few_readings(lang: Language) -> Cell:
    """In the place of a bound that is correct and says nothing."""
    return Cell(lang.say("too few readings"), tone=Tone.MUTED)


def given(lang: Language, value: float | None, key: str = "") -> Cell:
    """A level that was entered, with all its digits."""
    if value is None:
        return NOT_KNOWN
    text = lang.exact(value, 1)
    return Cell(text, value, len(text.replace(",", ".").partition(".")[2]), key=key, is_input=True)


def whole(value: int | None, key: str = "") -> Cell:
    return NOT_KNOWN if value is None else Cell(str(value), value, 0, key=key)


def share(lang: Language, value: float | None, key: str = "") -> Cell:
    return NOT_KNOWN if value is None else Cell(lang.percent(value), value, 0, "%", key=key)


def hours(lang: Language, value_h: float | None, key: str = "", is_input: bool = False) -> Cell:
    return NOT_KNOWN if value_h is None else Cell(lang.duration(value_h), value_h, 2, "h", key=key, is_input=is_input)


def minutes(lang: Language, value: float | None) -> Cell:
    return NOT_KNOWN if value is None else Cell(lang.duration(value / 60), value, 1, "min", is_input=True)


def date(lang: Language, day: datetime.date | None) -> Cell:
    return NOT_KNOWN if day is None else Cell(lang.date(day), day)


def verbatim(text: str) -> Cell:
    return Cell(Verbatim(text.strip())) if text.strip() else NOT_KNOWN


def stated(pairs: Iterable[tuple[str, Cell]], side_by_side: bool = False) -> Iterator[Facts]:
    """What is empty is not printed."""
    if known := tuple(pair for pair in pairs if pair[1] is not NOT_KNOWN):
        yield Facts(known, side_by_side)


def optional(cell: Cell) -> Cell:
    """In a column that is left out if nobody has filled it in."""
    return _UNSTATED if cell is NOT_KNOWN else cell


def verdict(lang: Language, found: Verdict) -> Cell:
    return Cell(marked_verdict(found, lang), tone=VERDICT_TONES[found])


def strong(cell: Cell) -> Cell:
    return replace(cell, is_strong=True)


def numeric(title: str, weight: float = 1) -> Column:
    return Column(title, weight, is_numeric=True)


def table(columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Table:
    """A column of nothing but EMPTY does not apply here, and is left out."""
    used = [
        place
        for place in range(len(columns))
        if not rows or any(row[place] is not EMPTY and row[place] is not _UNSTATED for row in rows)
    ]
    return Table(tuple(columns[place] for place in used), tuple(tuple(row[place] for place in used) for row in rows))
