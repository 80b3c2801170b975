"""What a meter spreads over several columns: a date or a time in its parts, and a value beside its unit."""

import re
from itertools import islice

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter import shapes
from noise_desk.readers.meter.lines import Block, Text
from noise_desk.readers.meter.titles import Kind, Title
from noise_desk.readers.sheets.values import letters_of

VALUE_AND_UNIT = re.compile(r"\b(?:value|(?:mess)?wert)(?=[\"\s;,|]+(?:unit|einheit)\b)", re.IGNORECASE)
_MAY_BE_DB_A = re.compile(rb'[\s"]*db ?\(?a?\)?[\s"\0]*', re.IGNORECASE)
_NO_SUCH_DATE = 1
_DATE_PARTS = ("year|jahr|yyyy", "month|monat", "day|tag")
_CLOCK_PARTS = ("hours?|stunden?|hh", "minute[sn]?|min", "seconds?|sekunden?|se[ck]|ss")


def with_parted_stamps(titles: list[Title]) -> list[Title]:
    """The year's column stands for the whole date, and the hour's for the time."""
    words = [letters_of(title.text[:20]) for title in titles]
    for kind, spellings, fewest in ((Kind.DATE, _DATE_PARTS, 3), (Kind.TIME, _CLOCK_PARTS, 2)):
        found = [[at for at, word in enumerate(words) if re.fullmatch(each, word)] for each in spellings]
        if all(found[:fewest]) and not any(title.kind is kind for title in titles):
            # “Min” may also be the lowest level, so a part counts only beside the others.
            places = tuple(
                near[0] for each in found if (near := [at for at in each if abs(at - found[0][0]) < len(spellings)])
            )
            if len(places) >= fewest and places[1] in found[1]:
                for place in places:
                    titles[place] = Title(titles[place].text)
                titles[places[0]] = replace(titles[places[0]], kind=kind, parts=places)
    return titles


def stamps(block: Block, title: Title, notation: shapes.Notation) -> tuple[NDArray[np.int32], Floats]:
    """As `shapes.stamps` gives them."""
    first, second, *third = (shapes.numbers(block.column(place)) for place in title.parts)
    last = third[0] if third else np.zeros(len(block))
    dates, seconds = np.zeros(len(block), np.int32), np.full(len(block), np.nan)
    is_valid = (first >= 0) & (second >= 0) & (last >= 0)
    if title.kind is Kind.DATE:
        is_valid &= (first < 10_000) & (second <= 12) & (last <= 31)
        year = first + np.where(first < 70, 2000, 1900) * (first < 100)
        dates[~np.isnan(second)] = _NO_SUCH_DATE  # unlike an empty date, it does not repeat the one above
        dates[is_valid] = (10_000 * year + 100 * second + last)[is_valid]
    else:
        is_valid &= (first <= 24) & (second < 60) & (last < 61)
        seconds[is_valid], notation.has_seconds = (3600 * first + 60 * second + last)[is_valid], bool(third)
    return dates, seconds


def line_with_unit(line: str, text: Text, next_offset: int) -> str:
    """A header's “Value” takes the unit that the first row states for it."""
    if not VALUE_AND_UNIT.search(line):
        return line
    below = "\n".join(each for each, _ in islice(text.lines(next_offset), 4))
    unit = re.search(r"\bdb ?(?:\([acz]\)|[acz]\b)?", below, re.IGNORECASE)
    return VALUE_AND_UNIT.sub(rf"\g<0> {unit[0].strip()}", line, count=1) if unit else line


def with_unit_columns(titles: list[Title]) -> list[Title]:
    return [
        replace(title, parts=(place + 1,))
        if title.is_sampled and VALUE_AND_UNIT.match(f"{title.text.partition(' ')[0]} {following.text}")
        else title
        for place, (title, following) in enumerate(zip(titles, [*titles[1:], Title("")], strict=True))
    ]


def is_in_other_unit(block: Block, title: Title) -> NDArray[np.bool_]:
    """The meter may have been switched to another weighting on the way."""
    units = block.column(title.parts[0])
    return shapes.flags(units) & ~shapes.matching(units, _MAY_BE_DB_A)
