"""Which column of a readings table holds what, by the usual spellings in German and English."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.sheets.values import letters_of
from noise_desk.wording.language import phrase

HEADER_WITHIN_ROWS = 100
_LONGEST_HEADER = 80
_MOST_COLUMNS = 500


class Role(Code):
    WORKPLACE = auto()
    STRATEGY = auto()
    TASK = auto()
    HOURS = auto()
    HOURS_MIN = auto()
    HOURS_MAX = auto()
    LEVEL = auto()
    PEAK = auto()
    MINUTES = auto()
    INSTRUMENT = auto()
    WORKER = auto()
    GROUP_SIZE = auto()
    WORKING_DAY = auto()
    DATE = auto()
    START = auto()
    POSITION = auto()
    NOTE = auto()


# Each is recognised as its role, in both languages.
ROLE_TITLES = {
    Role.WORKPLACE: phrase("Workplace"),
    Role.STRATEGY: phrase("Strategy"),
    Role.TASK: phrase("Task"),
    Role.HOURS: phrase("Duration"),
    Role.HOURS_MIN: phrase("Duration min"),
    Role.HOURS_MAX: phrase("Duration max"),
    Role.LEVEL: "LAeq",
    Role.PEAK: "LCpeak",
    Role.MINUTES: phrase("Length"),
    Role.INSTRUMENT: phrase("Instrument"),
    Role.WORKER: phrase("Worker"),
    Role.GROUP_SIZE: phrase("Group size"),
    Role.WORKING_DAY: phrase("Working day"),
    Role.DATE: phrase("Date"),
    Role.START: phrase("Start"),
    Role.POSITION: phrase("Microphone position"),
    Role.NOTE: phrase("Note"),
}
DURATION_ROLES = (Role.HOURS, Role.HOURS_MIN, Role.HOURS_MAX, Role.MINUTES, Role.WORKING_DAY)
_DURATION = r"(?:hours|stunden|(?:task|taetigkeits?|expositions|einwirk)?(?:duration|dauer)(?:perday|protag|jetag)?|tm)"
_LEVEL = (
    r"(?:lp?aeq[tm]{0,2}|leqa?|level|soundlevel|noiselevel|pegel|messwert|schallpegel|laermpegel"
    r"|mittelungspegel|(?:aequivalenter)?dauerschallpegel)"
)
_SPELLINGS = {
    Role.WORKPLACE: r"workplace|workstation|arbeitsplatz|arbeitsbereich",
    Role.STRATEGY: r"(?:measurement)?strategy|(?:mess)?strategie",
    Role.TASK: r"tasks?|taskname|activity|(?:teil)?ta?e?tigkeit(?:en)?|aufgabe",
    Role.HOURS_MIN: rf"{_DURATION}(?:min(?:imum|imal)?|von|from)|(?:min(?:imum|imale)?|mindest){_DURATION}|shortest",
    Role.HOURS_MAX: rf"{_DURATION}(?:max(?:imum|imal)?|bis|to)|(?:max(?:imum|imale)?|hoechst){_DURATION}|longest",
    Role.HOURS: rf"{_DURATION}|expositionszeit|einwirkzeit|exposuretime",
    Role.LEVEL: rf"{_LEVEL}(?:laeq)?|(?:{_LEVEL}|messung|reading)(?P<number>\d{{1,2}})",
    Role.PEAK: r"lp?cp(?:ea)?k(?:max)?|lp(?:ea)?kc?|c?peak(?:c|level)?|spitzen(?:schalldruck)?pegel(?:lcpeak)?|spitze",
    Role.MINUTES: r"minutes|minuten|messdauer|messzeit|length|measur(?:ement|ing)(?:duration|time|length)",
    Role.INSTRUMENT: r"instrument|meter|(?:mess)?gera?e?t|geraeteklasse|instrumentclass",
    Role.WORKER: r"worker|employee|person|mitarbeiter(?:in)?|mitarbeitende|beschaeftigter?",
    Role.GROUP_SIZE: r"groupsize|gruppengroe?(?:ss)?e",
    Role.WORKING_DAY: r"workingday|arbeitstag|arbeitszeit|schichtdauer|te",
    Role.DATE: r"date|(?:mess)?datum",
    Role.START: r"start(?:time|zeit)?|beginn|uhrzeit",
    Role.POSITION: r"(?:microphone|mikro(?:f|ph)on)?position",
    Role.NOTE: r"notes?|comments?|remarks?|bemerkung(?:en)?|notiz|anmerkung|kommentar",
}
_DECIBEL_UNIT = re.compile(r"(?:\bin )?(?<![a-z])db ?(?:\(([acz])\)|([acz])\b|\b)")
_TIME_UNIT = re.compile(r"[(\[] ?(?:in )?([a-z:]+)\.? ?[)\]]|(?:\bin |/ ?)([a-z:]+)\.?$|[ _]([a-z:]+)\.?$")
_UNIT_CELL = re.compile(r"|-|db ?\(?[acz]?|h+(:mm)*(:ss)?|m+:ss|std\.?|min\.?|s")


@dataclass(frozen=True, slots=True)
class Column:
    role: Role | None = None
    title: str = ""
    unit: float | None = None  # of a bare number in a duration column, in hours
    clock_unit: float = values.HOURS  # of the part before a single colon
    is_one_of_several: bool = False  # LAeq 1, LAeq 2: readings side by side


@dataclass(frozen=True, slots=True)
class Layout:
    header_index: int  # −1: no header row
    columns: tuple[Column, ...]
    day_first: bool | None = None  # the user's answer, where the dates leave it open

    @property
    def roles(self) -> list[Role]:
        return [column.role for column in self.columns if column.role]


def names_a_summary(text: str) -> bool:
    words = r"summe|sum|total|gesamt|mittel(?:wert)?|durchschnitt|mean|average|ergebnis|result|lex8h"
    return len(text) < 20 and bool(re.fullmatch(words, letters_of(text)))


def recognise(title: str) -> Column:
    if not title or len(title) > _LONGEST_HEADER or title[0].isdigit():
        return Column(title=title)
    text, weighting = values.tidy(title), None
    if decibels := _DECIBEL_UNIT.search(text.replace("_", " ")):
        weighting = decibels[1] or decibels[2]
        text = text[: decibels.start()] + text[decibels.end() :]
        if weighting == "a" and not letters_of(text):
            return Column(Role.LEVEL, title)
    unit, clock_unit = None, values.HOURS
    # "Dauer min" is the shortest duration; "Dauer (min)" and "Dauer in min" are in minutes.
    if (found := _TIME_UNIT.search(text)) and not (found[3] == "min" and _role_of(text)[0] is Role.HOURS_MIN):
        word = found[1] or found[2] or found[3]
        unit = values.unit_named(word.partition(":")[0].replace("hh", "h").replace("mm", "m"))
        if unit and letters_of(rest := text[: found.start()] + text[found.end() :]):
            text, clock_unit = rest, unit if ":" in word else values.HOURS
    role, is_numbered = _role_of(text)
    if weighting and weighting != {Role.LEVEL: "a", Role.PEAK: "c"}.get(role or Role.NOTE):
        return Column(title=title)
    return Column(role, title, unit, clock_unit, is_numbered)


def _role_of(text: str) -> tuple[Role | None, bool]:
    letters = letters_of(text)
    for role, spellings in _SPELLINGS.items():
        if found := re.fullmatch(spellings, letters):
            return role, bool(found.groupdict().get("number"))
    return None, False


def find_layout(sheet: Sheet) -> Layout | None:
    """The header is the row that names a level and most else; title lines may stand above it."""
    best = None
    for index, row in enumerate(sheet.rows[:HEADER_WITHIN_ROWS]):
        layout = Layout(index, tuple(map(recognise, row[:_MOST_COLUMNS])))
        if Role.LEVEL in layout.roles and (best is None or len(layout.roles) > len(best.roles)):
            best = layout
    if best is None:
        return None
    below = sheet.rows[best.header_index + 1 : best.header_index + 2]
    return _with_units_row(best, below[0]) if below else best


def _with_units_row(layout: Layout, row: Sequence[str]) -> Layout:
    units = [values.tidy(cell).strip("()[]") for cell in row]
    if not any(units) or not all(map(_UNIT_CELL.fullmatch, units)):
        return layout
    columns = list(layout.columns)
    for place, unit in enumerate(units[: len(columns)]):
        if unit.strip("-") and columns[place].role:
            stated = row[place] if row[place][0] in "([" else f"[{row[place]}]"
            columns[place] = recognise(f"{columns[place].title} {stated}")
    return Layout(layout.header_index + 1, tuple(columns))
