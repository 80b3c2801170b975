"""Whole columns of cells as values. Cells that differ only in their digits have one shape, which is parsed once."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from noise_desk.core.exposure.history import Flags
from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter.lines import Cells
from noise_desk.readers.sheets.values import month_named

_SHAPE_OF = np.frombuffer(re.sub(rb'[\0\r"]', b" ", re.sub(rb"\d", b"0", bytes(range(256)))).lower(), np.uint8)
_MIXERS = np.array([pow(0x9E3779B97F4A7C15, power, 1 << 64) for power in range(1, 7)], np.uint64)

_NUMBER = re.compile(
    r"[\s']*(?:(?P<over>>)|(?P<under><))?=? ?(?P<sign>[+-]?)(?=[.,]?0)(?P<whole>0*)(?:[.,](?P<part>0*))?"
    r"(?:e(?P<power_sign>[+-]?)(?P<power>0{1,2}))?"
    r"\s*(?:db\s?\(?[acz]?\)?|s|sec)?\s*(?P<flag>[*!]|ov?ld?)?\s*"
)
_OVERLOAD = re.compile(r"\b(?:ov?ld?|ov|or|over\w*|hi(?:gh)?|clip\w*)\b|bersteu|>|\+\+|\*\*")
_UNDER_RANGE = re.compile(r"\b(?:u[rl]|under\w*|low?)\b|unterst|<")
_DATES = (
    r"(?P<year>0000)[./-](?P<month>00?)[./-](?P<day>00?)",
    r"(?P<day>00?)(?P<mark>[./-]) ?(?P<month>00?)(?P=mark) ?(?P<year>0000|00)",
    r"(?P<day>00?)\.?[ /-]?(?P<name>[^0 ./:-]{3,10})\.?[ /-](?P<year>0000|00)",
    r"(?P<name>[a-z]{3,9})\.? (?P<day>00?),? (?P<year>0000)",
    r"",
)
_CLOCK = (
    r"(?:(?P<days>0+) ?(?:d|days?"
    r"|tage?),? ?)?(?P<hours>0{1,4}):(?P<minutes>00?)(?::(?P<seconds>00?))?(?:[.,:](?P<part>0+))?"
    r"\s*(?:(?P<half>[ap])\.?m\.?|uhr|z|[+-]00:?00)?"
)
_STAMPS = [
    re.compile(rf"[\s'(\[]*(?:[a-z]{{2,3}}[.,]{{0,2}} )??{date}(?:[\st,_-]*{_CLOCK})?[\s)\]]*") for date in _DATES
]
_NOT_SET = re.compile(
    rb"[\s\"\0./-]*(?:0+(?:[.,]0+)?|no?|nein|false|falsch|off|aus|none|ok|n/a)?[\s\"\0./-]*", re.IGNORECASE
)


def _groups(cells: Cells) -> Iterator[Any]:
    """The rows of each distinct cell."""
    words = np.ascontiguousarray(cells).view(np.uint64)
    if (words == words[0]).all():
        yield slice(None)
        return
    keys = ((words ^ (words >> np.uint64(29))) * _MIXERS[: words.shape[1]]).sum(axis=1)
    order = np.argsort(keys, kind="stable")
    yield from np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)


def _by_shape(cells: Cells) -> Iterator[tuple[Any, str]]:
    shapes = _SHAPE_OF[cells]
    for rows in _groups(shapes):
        yield rows, shapes[0 if isinstance(rows, slice) else rows[0]].tobytes().decode("latin-1")


def _digits(cells: Cells, found: re.Match[str], name: str) -> Floats:
    value = np.zeros(len(cells))
    for place in range(*found.span(name)):
        value = 10 * value + (cells[:, place] - 48)
    return value


def _decimal(cells: Cells, found: re.Match[str], whole: str) -> Floats:
    scale = 10.0 ** len(found["part"] or "")
    return (scale * _digits(cells, found, whole) + _digits(cells, found, "part")) / scale


def numbers(cells: Cells, overloads: Flags | None = None, under_range: Flags | None = None) -> Floats:
    """NaN where a cell is none. Cells such as >140, 141.2* or OL are noted in `overloads`, and <30 in `under_range`."""
    values = np.full(len(cells), np.nan)
    for rows, shape in _by_shape(cells):
        found = _NUMBER.fullmatch(shape.replace("\xc2\xa0", "  ").replace("\xa0", " "))
        if overloads is not None and (bool(found["over"] or found["flag"]) if found else _OVERLOAD.search(shape)):
            overloads[rows] = True
        if under_range is not None and (found["under"] if found else _UNDER_RANGE.search(shape)):
            under_range[rows] = True
        if found:
            own = cells[rows]
            value = _decimal(own, found, "whole")
            if found["power"]:
                value *= 10.0 ** (_digits(own, found, "power") * (-1 if found["power_sign"] == "-" else 1))
            values[rows] = -value if found["sign"] == "-" else value
    return values


def matching(cells: Cells, pattern: re.Pattern[bytes]) -> Flags:
    values = np.zeros(len(cells), bool)
    for rows in _groups(cells):
        values[rows] = bool(pattern.fullmatch(cells[0 if isinstance(rows, slice) else rows[0]].tobytes()))
    return values


def flags(cells: Cells) -> Flags:
    return ~matching(cells, _NOT_SET)


def identities(cells: Cells) -> NDArray[np.int64]:
    """Equal for equal texts, and 0 for an empty cell."""
    values = np.zeros(len(cells), np.int64)
    for rows in _groups(cells):
        values[rows] = hash(cells[0 if isinstance(rows, slice) else rows[0]].tobytes().strip(b'\0\r" '))
    return values


class Notation(Struct):
    """What the stamps of a column have shown."""

    has_open_order: bool = False  # 03/04/2026
    has_half_days: bool = False  # AM and PM
    has_seconds: bool = False
    lacks_hours: bool = False  # 59:58.7


def stamp_shape(shape: str) -> re.Match[str] | None:
    shape = shape.replace("\xe2\x80\xaf", "   ").replace("\xc2\xa0", "  ")
    return next((found for pattern in _STAMPS if (found := pattern.fullmatch(shape))), None) if "0" in shape else None


def as_cells(text: str) -> Cells:
    return np.frombuffer(text.encode("utf-8", "replace")[:48].ljust(48, b"\0"), np.uint8).reshape(1, 48)


def stamps(cells: Cells, notation: Notation) -> tuple[NDArray[np.int32], Floats]:
    """Dates as yyyymmdd, read with the day first, or 0; and seconds since midnight, or NaN."""
    dates, seconds = np.zeros(len(cells), np.int32), np.full(len(cells), np.nan)
    for rows, shape in _by_shape(cells):
        if (found := stamp_shape(shape)) is None:
            continue
        own, parts = cells[rows], found.groupdict()
        if "year" in parts:
            year = _digits(own, found, "year")
            year += np.where(year < 70, 2000, 1900) if len(parts["year"]) == 2 else 0
            month = month_named(parts["name"]) or 0 if "name" in parts else _digits(own, found, "month")
            dates[rows] = 10_000 * year + 100 * month + _digits(own, found, "day")
            notation.has_open_order |= parts.get("mark", ".") != "."
        if parts["hours"]:
            seconds[rows] = _seconds(own, found, notation)
    return dates, seconds


def _seconds(cells: Cells, found: re.Match[str], notation: Notation) -> Floats:
    hours = _digits(cells, found, "hours")
    if found["part"] and not found["seconds"]:
        notation.lacks_hours = notation.has_seconds = True
        return 60 * hours + _decimal(cells, found, "minutes")
    if found["half"]:
        hours = hours % 12 + 12 * (found["half"] == "p")
    notation.has_half_days |= bool(found["half"])
    notation.has_seconds |= bool(found["seconds"])
    minutes, seconds = _digits(cells, found, "minutes"), _decimal(cells, found, "seconds")
    total = 86_400 * _digits(cells, found, "days") + 3600 * hours + 60 * minutes + seconds
    return np.where((minutes < 60) & (seconds < 61), total, np.nan)
