"""The tables of studies: a budget's inputs, a ring test's results, a curve's points and a series of values."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.lab.studies import BudgetInput, CheckValue, CurvePoint, Distribution, RingCell
from noise_desk.core.records import name_key
from noise_desk.readers import source, values
from noise_desk.readers.columns import Role, letters_of, names_a_summary, recognise
from noise_desk.readers.sheets import DELIMITERS, Sheet, split_text, stated_delimiter, workbook_sheets
from noise_desk.readers.table import LARGEST_TABLE_MB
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
    "lab": r"labs?|labor(?:atory|atorium)?|participant|teilnehmer|person|meter|messgeraet",
    "level": r"level(?:ofthetest)?|niveau|material|probe",
    "date": r"date|datum",
    "y": r"y",
    "statistic": r"n|s|sd|std(?:dev|abw)?|stabw|standard(?:deviation|abweichung)|mean|average|mittel(?:wert)?|mw|summe",
}
_TOO_SHORT_TO_TELL = ("u", "coverage_factor", "beta", "dof", "y", "statistic")
_DISTRIBUTIONS = {
    Distribution.NORMAL: r"normal|gauss(?:ian)?",
    Distribution.RECTANGULAR: r"rectangular|uniform|rechteck|gleich",
    Distribution.TRIANGULAR: r"triangular|dreiecks?",
    Distribution.TRAPEZOIDAL: r"trapezoid(?:al)?|trapez",
    Distribution.LOGNORMAL: r"lognormal",
}
_UNIT_CELL = re.compile(r"[-–]?|[(\[].*[)\]]|dB\S*")
_NO_VALUE = ("", "-", "–", "—")


@dataclass(frozen=True, slots=True)
class Rows:
    titles: Sequence[str]  # empty: no header
    body: Sequence[tuple[int, Sequence[str]]]  # with row numbers

    def place(self, name: str) -> int | None:
        if (
            len(places := [place for place, title in enumerate(self.titles) if _is_title(title, name)]) > 1
            and name != "value"
        ):
            first, second = (shortened(self.titles[place]) for place in places[:2])
            raise Refusal(
                "The columns “{first}” and “{second}” mean the same. Rename or remove one of them.",
                first=first,
                second=second,
            )
        return places[0] if places else None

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
    return sum(any(_is_title(cell, name) for name in _SPELLINGS if name not in _TOO_SHORT_TO_TELL) for cell in cells)


def _is_title(text: str, name: str) -> bool:
    return bool(re.fullmatch(_SPELLINGS[name], letters_of(re.sub(r"[(\[].*|\sin\s.*", "", text[:80]))))


def rows_of(sheet: Sheet) -> Rows:
    """The header is the row that names most known columns, or else the last before the numbers."""
    filled = [
        (sheet.row_number(at), row) for at, row in enumerate(sheet.rows) if any(row) and not row[0].startswith("# ")
    ]
    width = max((sum(map(bool, row)) for _, row in filled), default=0)
    with_numbers = (
        at for at, (_, row) in enumerate(filled) if any(map(values.is_number, row)) and not _is_title(row[0], "lab")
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
            cause = Refusal(
                "The row has more cells than the header. Does a decimal comma split a number? "
                "Separate the columns with semicolons, or write a decimal point."
            )
            raise cause.at(row=number)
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


def _distribution(text: str) -> Distribution:
    for distribution, spellings in _DISTRIBUTIONS.items():
        if re.fullmatch(rf"(?:{spellings})(?:verteilung|verteilt)?", letters_of(text[:80])):
            return distribution
    raise ValueError(text)


def _dof(text: str) -> float | None:
    return None if text.lower() in ("inf", "∞", "infinite", "unendlich") else values.quantity(text)


def budget_inputs(rows: Rows) -> Iterator[BudgetInput]:
    readers: dict[str, Callable[[str], Any]] = {"name": str, "distribution": _distribution, "dof": _dof}
    places = {name: rows.place(name) for name in (*readers, "value", "u", "half_width", "beta", "coverage_factor")}
    if places["name"] is None or places["value"] is None:
        raise Refusal("A budget needs the columns name, value, distribution, and u or half_width.")
    for number, row in rows.body:
        fields = {
            name: rows.cell(number, row, place, readers.get(name, values.quantity)) for name, place in places.items()
        }
        yield BudgetInput(**{name: value for name, value in fields.items() if value is not None})


def _refuse_summary(rows: Rows) -> None:
    for number, row in rows.body:
        if names_a_summary(first := next(filter(None, row))):
            raise Refusal("“{text}” is a total or a mean, and would count as a result. Delete the row.", text=first).at(
                row=number
            )


def _result_places(rows: Rows, others: Collection[int | None]) -> list[int]:
    """The columns that are called “value”; or else all that are left, but for a mean or deviation beside them."""
    if named := [place for place, title in enumerate(rows.titles) if _is_title(re.sub(r"\d", "", title), "value")]:
        return named
    statistics = [place for place, title in enumerate(rows.titles) if _is_title(title, "statistic")]
    return [place for place in range(max(len(row) for _, row in rows.body)) if place not in (*others, *statistics)]


def ring_cells(rows: Rows) -> Iterator[RingCell]:
    """A value per row, or a lab's values side by side. An empty lab or level repeats the one above."""
    _refuse_summary(rows)
    level_place = rows.place("level")
    lab_place = rows.place("lab") if rows.place("lab") is not None else int(level_place == 0)
    places = _result_places(rows, (lab_place, level_place))
    cells: dict[tuple[str, str], tuple[str, str, list[float]]] = {}
    lab = level = ""
    for number, row in rows.body:
        lab, level = rows.cell(number, row, lab_place, str) or lab, rows.cell(number, row, level_place, str) or level
        if not lab:
            raise Refusal("The row names no participant.").at(row=number)
        if found := [
            value for place in places if (value := rows.cell(number, row, place, values.quantity)) is not None
        ]:
            cells.setdefault((name_key(level), name_key(lab)), (level, lab, []))[2].extend(found)
    return (RingCell(level=level, lab=lab, values=tuple(found)) for level, lab, found in cells.values())


def curve_points(rows: Rows) -> Iterator[CurvePoint]:
    """One or more x columns, then y, or the column of that name. Columns of text alone are passed over."""
    _refuse_summary(rows)
    width = max(len(row) for _, row in rows.body)
    places = [
        place for place in range(width) if any(values.is_number(row[place]) for _, row in rows.body if place < len(row))
    ]
    y_place = rows.place("y")
    places.sort(key=lambda place: place == y_place)
    if len(places) < 2:
        raise Refusal("A curve needs one or more columns for x, and then one for y.")
    for number, row in rows.body:
        *x, y = found = [
            value for place in places if (value := rows.cell(number, row, place, values.quantity)) is not None
        ] or [0]
        if len(found) < len(places):
            raise Refusal("The row lacks a value.").at(row=number)
        yield CurvePoint(x=tuple(x), y=y)


def _value_place(rows: Rows) -> int:
    named = [place for place, title in enumerate(rows.titles) if recognise(title).role is Role.LEVEL]
    numeric = [place for place, cell in enumerate(rows.body[0][1]) if values.is_number(cell)]
    if (place := rows.place("value")) is None and len(named or numeric) > 1:
        raise Refusal("Several columns hold numbers. Name the one that is meant “value”.")
    return (named or numeric)[0] if place is None else place


def check_values(rows: Rows) -> Iterator[CheckValue]:
    _refuse_summary(rows)
    place, date_place = _value_place(rows), rows.place("date")
    for number, row in rows.body:
        yield CheckValue(
            value=rows.cell(number, row, place, values.quantity), date=rows.cell(number, row, date_place, values.date)
        )


def levels(rows: Rows) -> Iterator[Reading]:
    return (Reading(level_db=each.value) for each in check_values(rows))
