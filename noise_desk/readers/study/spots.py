"""Spot readings for a noise map: columns x, y and LAeq."""

import re
from collections.abc import Iterator
from functools import partial

from noise_desk.core.exposure.screening import screen
from noise_desk.core.site.mapping.floor_plan import Spot
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import too_many_rows
from noise_desk.readers.study.rows import Rows
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.titles import recognise
from noise_desk.wording.findings import sentence
from noise_desk.wording.refusal import Refusal, shortened

MOST_SPOT_ROWS = 1000


def _unit_in(title: str) -> str:
    found = re.search(r"(?:[(\[/_]|\sin\s|\s)\s*([a-z]+)\s*[)\]]?$", values.tidy(title))
    unit = found[1] if found and (found[1] in values.METRES_PER_UNIT or re.search(r"[(\[]|\sin\s", title)) else ""
    if unit not in values.METRES_PER_UNIT:
        raise Refusal("The unit “{text}” is not understood. Give the places in metres.", text=unit).at(
            column=shortened(title)
        )
    return unit


def _places(rows: Rows) -> tuple[int, int, int]:
    if not rows.titles and all(len([cell for cell in row if cell]) == len(row) == 3 for _, row in rows.body):
        return 0, 1, 2
    levels = [place for place, title in enumerate(rows.titles) if recognise(title).role is Role.LEVEL]
    x, y = rows.place("x_m"), rows.place("y_m")
    if x is None or y is None or len(levels := levels or rows.places("value", "level")) != 1:
        raise Refusal("Spot readings need the columns x and y in metres, and one column LAeq.")
    return x, y, levels[0]


def spots(rows: Rows) -> Iterator[Spot]:
    if len(rows.body) > MOST_SPOT_ROWS:
        raise too_many_rows(MOST_SPOT_ROWS)
    x, y, level = _places(rows)
    readers = [
        partial(values.metres, bare_unit=_unit_in(rows.titles[place]) if rows.titles else "") for place in (x, y)
    ]
    for number, row in rows.body:
        x_m, y_m = (rows.cell(number, row, place, read) for place, read in zip((x, y), readers, strict=True))
        level_db = rows.cell(number, row, level, partial(values.decibels, weighting="a"))
        if None in (x_m, y_m, level_db):
            raise Refusal("The row lacks a value.").at(row=number)
        name = rows.cell(number, row, next(iter(rows.places("spot")), None), str) or ""
        spot = Spot(x_m=x_m, y_m=y_m, level_db=level_db, name=name)
        for fault in screen(spot):
            raise Refusal("{cause}", cause=partial(sentence, fault)).at(row=number)
        yield spot
