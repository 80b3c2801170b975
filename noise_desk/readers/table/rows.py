"""The rows of a readings table as checked values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from noise_desk.core.exposure.equipment import InstrumentKind
from noise_desk.core.exposure.plan import Strategy
from noise_desk.core.exposure.screening import screen_value
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import Sheet, split_by_decimal_comma, twin_columns
from noise_desk.readers.sheets.values import letters_of
from noise_desk.readers.table.titles import DURATION_ROLES, Column, Layout, Role, names_a_summary, recognise
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import phrase
from noise_desk.wording.refusal import Refusal, shortened

_SCREENED_AS = {
    Role.HOURS: "duration_h",
    Role.HOURS_MIN: "shortest_h",
    Role.HOURS_MAX: "longest_h",
    Role.WORKING_DAY: "working_day_h",
    Role.MINUTES: "minutes",
    Role.LEVEL: "level_db",
    Role.PEAK: "peak_db",
    Role.GROUP_SIZE: "group_size",
}
_CHOICES: dict[Role, dict[str, str]] = {
    Role.STRATEGY: {
        Strategy.TASK: r"task(?:based)?|ta?e?tigkeit(?:sbezogene?(?:messung)?)?|(?:strateg(?:y|ie))?1",
        Strategy.JOB: r"job(?:based)?|berufs?bild(?:bezogene?(?:messung)?)?|(?:strateg(?:y|ie))?2",
        Strategy.FULL_DAY: r"fullday|ganztags?(?:messung(?:en)?)?|ganztaegig|(?:strateg(?:y|ie))?3",
    },
    Role.INSTRUMENT: {
        InstrumentKind.CLASS_1: r"(?:messgeraet|schallpegelmesser)?(?:class|klasse|kl|type?)?1(?:meter|messgeraet)?",
        InstrumentKind.CLASS_2: r"(?:messgeraet|schallpegelmesser)?(?:class|klasse|kl|type?)?2(?:meter|messgeraet)?",
        InstrumentKind.DOSIMETER: r"(?:personal|noise|personen|laerm|schall|personenschall)?(?:dos[ie]|exposi)meter",
    },
}
_EXPECTED = {
    **dict.fromkeys(DURATION_ROLES, phrase("“{text}” is no duration. Write it like 1.5, 1:30 or 90 min.")),
    Role.LEVEL: phrase("“{text}” is no level in dB(A)."),
    Role.PEAK: phrase("“{text}” is no peak level in dB(C)."),
    Role.GROUP_SIZE: phrase("“{text}” is no whole number."),
    Role.DATE: phrase("“{text}” is no date. Write it like 2026-03-31 or 31.03.2026."),
    Role.START: phrase("“{text}” is no time of day. Write it like 14:30."),
    Role.STRATEGY: phrase("“{text}” is no strategy. Write task, job or full-day."),
    Role.INSTRUMENT: phrase("“{text}” is no kind of instrument. Write class 1, class 2 or dosimeter."),
}
_NO_VALUE = {"", "-", "–", "—", "--", "n/a", "k.a.", "k. a."}
_DITTO = {'"', "„", "“", "”", "〃", "dito", "ditto", "dto."}
_LOOKS_LIKE_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?\.\s?[a-zä]{3}$", re.IGNORECASE)
_SPLIT_DECIMAL = re.compile(r"(?:^|,)\d+,\d")


@dataclass(slots=True)
class Row:
    number: int
    levels_db: list[float] = field(default_factory=list)
    cells: dict[Role, Any] = field(default_factory=dict)  # the other filled cells


def refusal_for(fault: Finding) -> Refusal:
    return Refusal("{cause}", cause=partial(sentence, fault))


def choice_named(role: Role, text: str) -> str:
    letters = letters_of(text[:100])
    for choice, spellings in _CHOICES[role].items():
        if re.fullmatch(spellings, letters):
            return choice
    raise ValueError(text)


def rows_of(sheet: Sheet, layout: Layout, notes: list[Finding]) -> Iterator[Row]:
    return _RowReader(sheet, layout, notes).rows()


class _RowReader:
    def __init__(self, sheet: Sheet, layout: Layout, notes: list[Finding]) -> None:
        self._sheet, self._layout, self._notes = sheet, layout, notes
        self._noted: set[Topic] = set()
        self._body = sheet.rows[layout.header_index + 1 :]
        self._rows_are_equally_long = len({len(row) for row in self._body if any(row)}) == 1
        dates = [place for place, column in enumerate(layout.columns) if column.role is Role.DATE]
        proofs = {values.day_comes_first(row[at]) for row in self._body for at in dates if at < len(row)} - {None}
        self._day_first = proofs.pop() if len(proofs) == 1 else layout.day_first

    def rows(self) -> Iterator[Row]:
        self._check_header()
        for index, cells in enumerate(self._body, self._layout.header_index + 1):
            number = self._sheet.row_number(index)
            try:
                if any(cells) and not self._is_no_data(cells, number) and (row := self._row(cells, number)):
                    yield row
            except Refusal as refusal:
                raise refusal.at(row=number) from None

    def _check_header(self) -> None:
        seen: dict[Role, Column] = {}
        for column in self._layout.columns:
            first = seen.setdefault(column.role, column) if column.role else column
            if first is not column and not (first.is_one_of_several and column.is_one_of_several):
                raise twin_columns(first.title, column.title).at(
                    row=self._sheet.row_number(max(self._layout.header_index, 0))
                )
        if ignored := [column.title for column in self._layout.columns if column.title and not column.role]:
            self._notes.append(info(Topic.COLUMNS_IGNORED, columns=tuple(ignored[:20])))

    def _is_no_data(self, cells: Sequence[str], number: int) -> bool:
        """A repeated header, a comment, or a total or mean that would pass for a reading."""
        pairs = list(zip(self._layout.columns, cells, strict=False))
        level = next((cell for column, cell in pairs if column.role is Role.LEVEL), "")
        if level[:1].isalpha() and recognise(level).role is Role.LEVEL:
            return True
        first_column, first = next(((column, cell) for column, cell in pairs if cell), (Column(), ""))
        is_comment = first.startswith("# ") and sum(map(bool, cells)) == 1
        is_summary = first_column.role is not Role.NOTE and names_a_summary(first)
        if is_comment or is_summary:
            self._notes.append((warning if is_summary else info)(Topic.ROW_IGNORED, row=number, text=first))
        return bool(is_comment or is_summary)

    def _row(self, cells: Sequence[str], number: int) -> Row | None:
        columns = self._layout.columns
        surplus = cells[len(columns) :]
        # A delimiter at the end of every row is harmless.
        is_too_long = any(surplus) or (surplus and not self._rows_are_equally_long)
        if is_too_long and self._sheet.delimiter == "," and _SPLIT_DECIMAL.search(",".join(cells)):
            raise split_by_decimal_comma()
        untitled = [cell for each, cell in zip(columns, cells, strict=False) if not each.title and not each.role]
        if any(untitled := [*untitled, *surplus]):
            self._note_once(info(Topic.CELLS_IGNORED, row=number, text=" ".join(untitled)))
        row = Row(number)
        for column, text in zip(columns, cells, strict=False):
            is_ditto = text in _DITTO and column.role in (Role.WORKPLACE, Role.TASK, Role.INSTRUMENT, Role.HOURS)
            if column.role is None or text.casefold() in _NO_VALUE or is_ditto:
                continue
            try:
                self._read_cell(column, column.role, text, row)
            except Refusal as refusal:
                raise refusal.at(column=shortened(column.title)) from None
        return row if row.cells or row.levels_db else None

    def _read_cell(self, column: Column, role: Role, text: str, row: Row) -> None:
        try:
            value = self._value(column, role, text, row)
        except ValueError:
            if role in _SCREENED_AS and _LOOKS_LIKE_DATE.match(text):
                raise Refusal(
                    "“{text}” is a date. The spreadsheet has probably turned a number into one.", text=shortened(text)
                ) from None
            raise Refusal(_EXPECTED[role], text=shortened(text)) from None
        if role in _SCREENED_AS:
            for fault in screen_value(None, _SCREENED_AS[role], value):
                raise refusal_for(fault)
        if role is Role.LEVEL:
            row.levels_db.append(value)
        else:
            row.cells[role] = value

    def _value(self, column: Column, role: Role, text: str, row: Row) -> Any:
        if role in DURATION_ROLES:
            unit = values.MINUTES if role is Role.MINUTES else values.HOURS
            if (column.unit or unit) != column.clock_unit and re.fullmatch(r"\d+:\d\d", text):
                self._note_once(info(Topic.CLOCK_READ_AS_HOURS, column=column.title, text=text))
            return values.duration(text, column.unit or unit, unit, column.clock_unit)
        if role in _CHOICES:
            return choice_named(role, text)
        match role:
            case Role.LEVEL | Role.PEAK:
                return values.decibels(text, "a" if role is Role.LEVEL else "c")
            case Role.GROUP_SIZE:
                return values.whole_number(text)
            case Role.START:
                return values.time_of_day(re.sub(r"^\d+[./-]\d+[./-]\d+ ", "", text))
            case Role.DATE:
                date, start = values.date_and_time(text, self._day_first is not False)
                if self._day_first is None and values.date_and_time(text, day_first=False)[0] != date:
                    self._note_once(info(Topic.DATE_ORDER_ASSUMED, text=text))
                if start and (start.hour or start.minute):
                    row.cells.setdefault(Role.START, start)
                return date
        return " ".join(text.split())

    def _note_once(self, finding: Finding) -> None:
        if finding.code not in self._noted:
            self._noted.add(finding.code)
            self._notes.append(finding)
