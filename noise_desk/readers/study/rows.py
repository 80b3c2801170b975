"""The header and rows of a study's table, from a file or the clipboard."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import TypeVar

from msgspec import Struct

from noise_desk.readers.sheets import source, values
from noise_desk.readers.sheets.sheet import (
    DELIMITERS,
    Sheet,
    split_by_decimal_comma,
    split_text,
    stated_delimiter,
    twin_columns,
    workbook_sheets,
)
from noise_desk.readers.sheets.thousands import ungrouped
from noise_desk.readers.sheets.values import letters_of
from noise_desk.readers.table.reading import LARGEST_TABLE_MB
from noise_desk.wording.refusal import Refusal, display_name, shortened

MOST_STUDY_ROWS = 10_000
T = TypeVar("T")
_SPELLINGS = {
    "name": r"name|input|quantity|symbol|(?:eingangs)?groesse",
    "value": r"values?|estimate|result|(?:mess|schaetz)?werte?|ergebnis",
    "distribution": r"distribution|verteilung",
    "u": r"u|(?:standard)?(?:uncertainty|unsicherheit)",
    "half_width": r"halfwidth(?:oru)?|halb(?:breite|weite)(?:oderu)?",
    "dof": r"dof|degreesoffreedom|freiheitsgrade?|ν",
    "beta": r"beta|β",
    "coverage_factor": r"k|coveragefactork?|erweiterungsfaktork?",
    "lab": r"labs?|labor(?:atory|atorium)?|participant|teilnehmer|person|meter|messgeraet"
    r"|pruefer(?:in)?|mitarbeiter(?:in)?|kollege|operator|tester",
    "level": r"level(?:ofthetest)?|niveau|material|probe",
    "date": r"date|datum",
    "y": r"y",
    **{
        f"{axis}_m": rf"(?:pos(?:ition)?)?{axis}(?:koordinate|coordinate|position|pos|wert|achse)?(?:m|mm|cm)?"
        for axis in "xy"
    },
    "spot": r"name|label|spot|point|(?:mess)?(?:punkt|ort|stelle)|bezeichnung|location|mp",
    "numbering": r"(?:lfd|geraete?|serien|serial|mess)?(?:nr|no|nummer|number)|id|pos",
    "repeat": r"messung|wiederholung|versuch|repeat|replicate|repetition|run|trial",
    "statistic": r"n|s|sd|std(?:dev|abw)?|stabw|standard(?:deviation|abweichung)|mean|average|mittel(?:wert)?|mw|summe",
}
_TOO_SHORT_TO_TELL = (
    "x_m",
    "y_m",
    "spot",
    "u",
    "coverage_factor",
    "beta",
    "dof",
    "y",
    "statistic",
    "numbering",
    "repeat",
)
_UNIT_CELL = re.compile(r"[-–]?|[(\[].*[)\]]|dB\S*")
_NO_VALUE = ("", "-", "–", "—")


class Rows(Struct, frozen=True):
    titles: Sequence[str]  # empty: no header
    body: Sequence[tuple[int, Sequence[str]]]  # with row numbers

    def place(self, name: str) -> int | None:
        if len(places := self.places(name)) > 1 and name != "value":
            raise twin_columns(self.titles[places[0]], self.titles[places[1]])
        return places[0] if places else None

    def places(self, *names: str) -> list[int]:
        return [place for place, title in enumerate(self.titles) if any(is_title(title, name) for name in names)]

    def cell(self, number: int, row: Sequence[str], place: int | None, read: Callable[[str], T]) -> T | None:
        if place is None or place >= len(row) or row[place] in _NO_VALUE:
            return None
        try:
            return read(row[place])
        except ValueError:
            title = shortened(self.titles[place]) if place < len(self.titles) else str(place + 1)
            raise Refusal("“{text}” is not understood. Correct it, or delete it.", text=shortened(row[place])).at(
                row=number, column=title
            ) from None


def _sheet_of_text(text: str) -> Sheet:
    """A comma parts the cells only where no other delimiter does, and not in a lone column of decimal commas."""
    lines = [line for line in islice(text.splitlines(), 100) if line.strip()]
    used = [each for each in DELIMITERS.replace(",", "") if 2 * sum(each in line for line in lines) > len(lines)]
    with_commas = [line for line in lines if "," in line]
    is_one_column = all(re.fullmatch(r"\W*\d+,\d+\W*(?:dB.*)?", line) for line in with_commas)
    return split_text(
        text, stated_delimiter(text) or (used[0] if used else ";" if is_one_column else ","), MOST_STUDY_ROWS
    )


def _known(cells: Sequence[str]) -> int:
    """How many of them are the titles of known columns."""
    return sum(any(is_title(cell, name) for name in _SPELLINGS if name not in _TOO_SHORT_TO_TELL) for cell in cells)


def is_title(text: str, name: str) -> bool:
    return bool(re.fullmatch(_SPELLINGS[name], letters_of(re.sub(r"[(\[].*|\sin\s.*", "", text[:80]))))


def rows_of(sheet: Sheet) -> Rows:
    """The header is the row that names most known columns, or else the last before the numbers."""
    filled = [
        (sheet.row_number(at), row) for at, row in enumerate(sheet.rows) if any(row) and not row[0].startswith("# ")
    ]
    width = max((sum(map(bool, row)) for _, row in filled), default=0)
    with_numbers = (
        at for at, (_, row) in enumerate(filled) if any(map(values.is_number, row)) and not is_title(row[0], "lab")
    )
    if (first := next(with_numbers, None)) is None:
        raise Refusal("The table holds no numbers.")
    above = [at for at in range(first) if sum(map(bool, filled[at][1])) >= min(width, 2)]
    header = max(reversed(above), key=lambda at: _known(filled[at][1]), default=None)
    titles = () if header is None else filled[header][1]
    if header is not None:
        first = header + 1 + all(map(_UNIT_CELL.fullmatch, filled[header + 1][1]))
    body = [(number, row) for number, row in filled[first:] if row != titles]
    for number, row in body if titles and sheet.delimiter == "," else ():
        if any(row[len(titles) :]):
            raise split_by_decimal_comma().at(row=number)
    if sheet.delimiter:  # a workbook's numbers are numbers
        return Rows(titles, ungrouped(body, "," if sheet.delimiter == "," else ".,"))
    return Rows(titles, body)


def starts_with_header(text: str) -> bool:
    first, *rest = [row for row in _sheet_of_text(text).rows if any(row)] or [()]
    return bool(rest) and not any(map(values.is_number, first))


def with_row_numbers(records_of: Callable[[Rows], Iterator[T]]) -> Callable[[Rows], Iterator[tuple[int, T]]]:
    """For readers that make one record of each row."""
    return lambda rows: zip((number for number, _ in rows.body), records_of(rows), strict=True)


def pasted_rows(text: str) -> Rows:
    return rows_of(_sheet_of_text(text))


def read_study_table(path: Path, records_of: Callable[[Rows], Iterator[T]]) -> tuple[T, ...]:
    try:
        content = source.read_bytes(path, LARGEST_TABLE_MB)
        sheets = (
            workbook_sheets(content, MOST_STUDY_ROWS)
            if source.is_workbook(content)
            else [_sheet_of_text(source.decoded(content))]
        )
        with_numbers = [sheet for sheet in sheets if any(values.is_number(cell) for row in sheet.rows for cell in row)]
        if len(with_numbers) > 1:
            raise Refusal("Several sheets hold numbers. Save the one that is meant as a file of its own.")
        return tuple(records_of(rows_of(with_numbers[0] if with_numbers else Sheet("", []))))
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None
