"""Single values as people type them. Each function raises ValueError where the text is no such value."""

import datetime
import math
import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

HOURS, MINUTES, SECONDS = 1.0, 1 / 60, 1 / 3600  # units, in hours

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_NUMBER = re.compile(rf"[+-]?{_DECIMAL}(?:e[+-]?\d{{1,2}})?", re.ASCII)
_DECIBELS = re.compile(r"(.*?) ?[(\[]?db ?(?:[(\[]? ?([acz]) ?[)\]]?)?[)\]]?")
_UNIT_WORDS = (
    (HOURS, r"h|hrs?|hours?|std|stdn|stunden?"),
    (MINUTES, r"m|mins?|minutes?|minuten"),
    (SECONDS, r"s|secs?|sek|seconds?|sekunden?"),
)
_AMOUNT = re.compile(rf"({_DECIMAL}) ?([a-z]*)\.? ?")
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?([a-z]*)\.?")
_FRACTION = re.compile(r"(?:(\d+) )?(?<!\d)(\d)[/⁄]([2348])(?!\d)")
_DATE = re.compile(r"(\d{1,4}) ?([./-]) ?(\d{1,2}) ?\2 ?(\d{1,4})(?:[ t,]+(.+))?")
_DAY_AND_MONTH_NAME = re.compile(r"(?P<day>\d\d?)\.?[ /-]?(?P<name>[a-zä]{3,9})\.?[ /-](?P<rest>\d.*)")
_MONTH_NAME_AND_DAY = re.compile(r"(?P<name>[a-zä]{3,9})\.? (?P<day>\d\d?),? (?P<rest>\d.*)")
_MONTHS = ("j[aä]n", "feb", "m(?:ar|rz|[^a-z])", "apr", "ma[iy]", "jun", "jul", "aug", "sep", "o[ck]t", "nov", "de[cz]")
_SPREADSHEET_DAY = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")  # 1982 to 2091
SPREADSHEET_ZERO = datetime.datetime(1899, 12, 30)
_TIME = re.compile(r"(\d{1,2})(?:[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?|uhr|h)?")
_LONGEST_VALUE = 100
UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


METRES_PER_UNIT = {
    "": 1,
    "m": 1,
    "meter": 1,
    "metres": 1,
    "meters": 1,
    "cm": 0.01,
    "mm": 0.001,
    "ft": 0.3048,
    "feet": 0.3048,
}


def attempt(read: Callable[..., T], *arguments: object) -> T | None:
    try:
        return read(*arguments)
    except ValueError:
        return None


def tidy(text: str) -> str:
    """Lower case, plain blanks and signs, and none of the invisible characters that come with pasted text."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼½¾])", " ", text)).replace("−", "-")
        text = re.sub("[\u200b-\u200f\ufeff\u00ad]", "", text)
    return " ".join(text.casefold().split())


def letters_of(text: str) -> str:
    return re.sub(r"[\W_]", "", tidy(text).translate(UMLAUTS))


def _short(text: str) -> str:
    if len(text.strip()) > _LONGEST_VALUE:
        raise ValueError(text)
    return tidy(text).removeprefix("'")  # a spreadsheet's mark for "this is text"


def number(text: str) -> float:
    plain = _short(text)
    if not _NUMBER.fullmatch(plain) or not math.isfinite(value := float(plain.replace(",", "."))):
        raise ValueError(text)
    return value


def whole_number(text: str) -> int:
    value = number(text)
    if not value.is_integer() or abs(value) > 1e15 or re.search(r"[.,]\d{3}$", text.strip()):  # 1.000 is 1, or 1000
        raise ValueError(text)
    return int(value)


def decibels(text: str, weighting: str | None = None) -> float:
    """A unit is fine, unless it names another weighting."""
    found = _DECIBELS.fullmatch(_short(text))
    if found and weighting and found[2] not in (None, weighting):
        raise ValueError(text)
    return number(found[1] if found else text)


def quantity(text: str) -> float:
    """Any number of a study, which may carry dB as its unit, and as a half-width ±."""
    return decibels(text.strip().removeprefix("±").removeprefix("+/-"))


def is_number(text: str) -> bool:
    try:
        decibels(text)
    except ValueError:
        return False
    return True


def unit_named(word: str) -> float | None:
    return next((unit for unit, words in _UNIT_WORDS if re.fullmatch(words, word)), None)


def duration(
    text: str, bare_unit: float = HOURS, result_unit: float = HOURS, clock_unit: float | None = HOURS
) -> float:
    """1,5 and 1:30 and 90 min and 1 h 30. Without a `clock_unit`, 1:30 needs its unit written out."""
    plain = _FRACTION.sub(lambda found: str(int(found[1] or 0) + int(found[2]) / int(found[3])), _short(text))
    if _NUMBER.fullmatch(plain):
        return float(f"{number(plain) * bare_unit / result_unit:.15g}")
    sign, plain = (-1, plain[1:].strip()) if plain.startswith("-") else (1, plain.removeprefix("+"))
    if clock := _CLOCK.fullmatch(plain):
        unit = unit_named(clock[4]) if clock[4] else HOURS if clock[3] else clock_unit
        if unit is None or unit == SECONDS:
            raise ValueError(text)
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + number(clock[3] or "0")
        hours = seconds / 3600 * (HOURS if clock[3] else unit)
    else:
        hours = _sum_of_amounts(plain, bare_unit)
    return sign * float(f"{hours / result_unit:.15g}")


def _sum_of_amounts(plain: str, bare_unit: float) -> float:
    hours, position, last_unit = 0.0, 0, math.inf
    while position < len(plain) or not position:
        found = _AMOUNT.match(plain, position)
        if found is None:
            raise ValueError(plain)
        following_unit = {math.inf: bare_unit, HOURS: MINUTES, MINUTES: SECONDS}.get(last_unit)
        unit = unit_named(found[2]) if found[2] else following_unit if found.end() == len(plain) else None
        if unit is None or unit >= last_unit:
            raise ValueError(plain)
        hours, position, last_unit = hours + number(found[1]) * unit, found.end(), unit
    return hours


def metres(text: str, bare_unit: str = "") -> float:
    number, unit = re.split(r"(?=[a-z]*$)", tidy(text), maxsplit=1)
    if (unit or bare_unit) not in METRES_PER_UNIT:
        raise ValueError(text)
    return round(quantity(number.strip()) * METRES_PER_UNIT[unit or bare_unit], 6)


def several(text: str, read_one: Callable[[str], float]) -> tuple[float, ...]:
    """Set apart by semicolons, tabs, a comma with a blank, or blanks."""
    parts = [part for part in re.split(r"[;\t\n]|,\s", text) if part.strip()]
    try:
        return tuple(map(read_one, parts))
    except ValueError:
        return tuple(map(read_one, text.split()))


def month_named(name: str) -> int | None:
    return next((month for month, start in enumerate(_MONTHS, 1) if re.match(start, name)), None)


def _with_month_as_number(plain: str) -> str:
    found = _DAY_AND_MONTH_NAME.fullmatch(plain) or _MONTH_NAME_AND_DAY.fullmatch(plain)
    return f"{found['day']}.{month_named(found['name'])}.{found['rest']}" if found else plain


def date_and_time(text: str, day_first: bool = True) -> tuple[datetime.date, datetime.time | None]:
    """`day_first` matters for dates with slashes or hyphens only."""
    plain = _short(text)
    if _SPREADSHEET_DAY.fullmatch(plain):
        moment = SPREADSHEET_ZERO + datetime.timedelta(seconds=round(86_400 * number(plain)))
        return moment.date(), moment.time()
    found = _DATE.fullmatch(_with_month_as_number(plain))
    if found is None or (len(found[1]) != 4 and len(found[4]) not in (2, 4)):
        raise ValueError(text)
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    if len(found[1]) == 4:
        year, month, day = first, second, third
    else:
        is_day_first = found[2] == "." or first > 12 or (day_first and second <= 12)
        day, month = (first, second) if is_day_first else (second, first)
        year = third if len(found[4]) == 4 else third + (2000 if third < 70 else 1900)
    return datetime.date(year, month, day), time_of_day(found[5]) if found[5] else None


def date(text: str) -> datetime.date:
    return date_and_time(text)[0]


def day_comes_first(text: str) -> bool | None:
    """What a date with slashes or hyphens proves about its order."""
    found = _DATE.fullmatch(tidy(text[:_LONGEST_VALUE]))
    if found is None or found[2] == "." or len(found[1]) == 4:
        return None
    return True if int(found[1]) > 12 else False if int(found[3]) > 12 else None


def time_of_day(text: str) -> datetime.time:
    found = _TIME.fullmatch(_short(text))
    if found is None or (found[4] and not 1 <= int(found[1]) <= 12):
        raise ValueError(text)
    hour = int(found[1]) % 12 + 12 * (found[4] == "p") if found[4] else int(found[1])
    return datetime.time(hour, int(found[2] or 0), int(found[3] or 0))
