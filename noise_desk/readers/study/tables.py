"""The tables of studies: a budget's inputs, a ring test's results, a curve's points and a series of values."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.lab.studies import BudgetInput, CheckValue, CurvePoint, Distribution, RingCell
from noise_desk.core.records import name_key
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.values import letters_of
from noise_desk.readers.study.rows import Rows, is_title
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.titles import names_a_summary, recognise
from noise_desk.wording.refusal import Refusal

_DISTRIBUTIONS = {
    Distribution.NORMAL: r"normal|gauss(?:ian)?",
    Distribution.RECTANGULAR: r"rectangular|uniform|rechteck|gleich",
    Distribution.TRIANGULAR: r"triangular|dreiecks?",
    Distribution.TRAPEZOIDAL: r"trapezoid(?:al)?|trapez",
    Distribution.LOGNORMAL: r"lognormal",
}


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
    """The columns that are called “value”; or else all that are left, but for a mean, a deviation or a numbering."""
    if named := [place for place, title in enumerate(rows.titles) if is_title(re.sub(r"\d", "", title), "value")]:
        return named
    no_results = (*others, *rows.places("statistic", "numbering", "date"))
    return [place for place in range(max(len(row) for _, row in rows.body)) if place not in no_results]


def _lab_place(rows: Rows) -> int:
    """The column of that name; or else the first with names in it, or the first of all."""
    if (named := rows.place("lab")) is not None:
        return named
    first = int(rows.place("level") == 0)
    is_numbered = first in rows.places("numbering") and not any(
        values.is_number(cell) for _, row in rows.body for cell in row[first + 1 : first + 2]
    )
    return first + is_numbered


def _turned(rows: Rows) -> Iterator[RingCell]:
    """A column per participant, and a row per repeat."""
    for place in _result_places(rows, [0]):
        found = (rows.cell(number, row, place, values.quantity) for number, row in rows.body)
        if results := tuple(value for value in found if value is not None):
            yield RingCell(lab=rows.titles[place] if place < len(rows.titles) else "", values=results)


def ring_cells(rows: Rows) -> Iterator[RingCell]:
    """A value per row, or a lab's values side by side. An empty lab or level repeats the one above."""
    _refuse_summary(rows)
    if rows.places("repeat") == [0] and not rows.places("lab", "level", "value"):
        return _turned(rows)
    level_place, lab_place = rows.place("level"), _lab_place(rows)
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
    """One or more x columns, then y, or the column of that name. A numbering and columns of text are passed over."""
    _refuse_summary(rows)
    width = max(len(row) for _, row in rows.body)
    places = [
        place for place in range(width) if any(values.is_number(row[place]) for _, row in rows.body if place < len(row))
    ]
    y_place = rows.place("y")
    places = [place for place in places if place not in rows.places("numbering")]
    places.sort(key=lambda place: place == y_place)
    if len(places) < 2:
        raise Refusal("A curve needs one or more columns for x, and then one for y.")
    for number, row in rows.body:
        found = [value for place in places if (value := rows.cell(number, row, place, values.quantity)) is not None]
        if len(found) < len(places):
            raise Refusal("The row lacks a value.").at(row=number)
        yield CurvePoint(x=tuple(found[:-1]), y=found[-1])


def _value_place(rows: Rows) -> int:
    named = [place for place, title in enumerate(rows.titles) if recognise(title).role is Role.LEVEL]
    numeric = [
        place
        for place, cell in enumerate(rows.body[0][1])
        if values.is_number(cell) and place not in rows.places("numbering")
    ] or [0]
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
