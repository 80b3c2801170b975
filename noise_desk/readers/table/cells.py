"""A cell of a readings table as people write it. Each function raises ValueError where it is no such value."""

import datetime
import re
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.equipment import InstrumentKind
from noise_desk.core.exposure.plan import Strategy
from noise_desk.readers.sheets import values
from noise_desk.readers.table.roles import UNIT_HOURS, UNIT_SHARES, Role

_LONGEST_CELL = 300
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈ"
FOOTNOTE_MARK = rf"[*†‡]+\)?|⁽?[{_RAISED}]+[⁾)]?|\(\d\)|\[\d\]|[a-d1-9]\)"
_MARK_AT_END = re.compile(rf" ?([*†‡]+\)?|⁽?[{_RAISED}]+[⁾)]?|\(\*+\)|(?<= )(?:\(\d\)|\[\d\]|[a-d1-9]\))|!+|\?+)$")
_MARK_BEFORE_UNIT = re.compile(rf"(?<=\d)(\*+(?! ?\d)|[{_RAISED}]+⁾?)(?= ?[A-Za-z%/;])")
_ABOUT = re.compile(r"(?:\b(?:ca|circa|zirka|etwa|ungef(?:ähr)?|rund|rd|approx|about|around|c|je)[. ]+|[~≈ø] ?)(?=\d)")
_BOUND = re.compile(r"(?:(<=?|≤|unter|under|below|max\.?|bis(?: zu)?|up to)|>=?|≥|über|over|above|min(?:d)?\.) ?(?=\d)")
_OVERLOAD = re.compile(r" ?\(?\b(?:ol|ovl|overload(?:ed)?|übersteuert)\b\)?|(?<=\d)ol$")
_REMARK = re.compile(r" ?\((?![acz]\))[^\d()]{3,}\)$| ?(?:±|\+/-) ?[\d.,]+(?: ?db)?$")
_ESTIMATED = re.compile(r" ?\((?:geschätzt|schätz\w*|est\w*\.?|ca\.?|approx\.?)\)$")
_PER_DAY = re.compile(r" ?(?:(?:/|pro |je |per |am |a )(?:tag|schicht|day|shift|d|at)|täglich|tgl\.?|daily)$")
_TO = re.compile(r" ?(?:[-–—]|\.{2,3}|\bbis\b|\bto\b) ?")
_NO_VALUE = re.compile(
    r"[-–—./ ]*|n[./ ]*[abvm]\.?|k\.? ?a\.?|n\.? ?d\.?|entf(?:ällt|\.)|keine?(?: angabe| messung)?|none|offen|fehlt"
    r"|(?:nicht|not|n\.) ?(?:gem|bes|erm|erf|meas|det|rec|avail|appl)\w*\.?"
)
DITTO = {'"', "„", "“", "”", "〃", "dito", "ditto", "dto.", '-"-', "s.o.", "s. o."}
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


class Level(Struct, frozen=True):
    db: float
    mark: str = ""  # the cell's text, where it says more than the number
    is_under: bool = False
    is_over: bool = False


class Time(Struct, frozen=True):
    amount: float  # hours, or a share of the working day
    is_share: bool = False
    shortest: float | None = None
    longest: float | None = None
    mark: str = ""

    def times(self, factor: float) -> "Time":
        amount, shortest, longest = (
            each and float(f"{each * factor:.15g}") for each in (self.amount, self.shortest, self.longest)
        )
        return replace(self, amount=amount or 0.0, shortest=shortest, longest=longest)

    def hours(self, working_day_h: float) -> float:
        return self.amount * working_day_h if self.is_share else self.amount


def says_nothing(text: str) -> bool:
    return not text or (not text[0].isdigit() and len(text) < 30 and bool(_NO_VALUE.fullmatch(text.casefold())))


def is_error(text: str) -> bool:
    return bool(re.match(r"#[A-Za-zÜ/]+[/0!?:\d]*$|#{3,}$|Err:\d+$|=", text))


def choice_named(role: Role, text: str) -> str:
    letters = values.letters_of(text[:100])
    for choice, spellings in _CHOICES[role].items():
        if re.fullmatch(spellings, letters):
            return choice
    raise ValueError(text)


def footnote_mark(text: str) -> str:
    found = _MARK_AT_END.search(text[-20:]) or _MARK_BEFORE_UNIT.search(text[:_LONGEST_CELL])
    return found[1] if found else ""


def _unmarked(text: str) -> tuple[str, bool]:
    """Raised digits go before the text is normalised, which would make 2¹ twenty-one."""
    if len(text) > _LONGEST_CELL:
        raise ValueError(text)
    bare = _MARK_BEFORE_UNIT.sub("", _MARK_AT_END.sub("", text.strip())).removeprefix("*")
    if re.search(f"[{_RAISED}]", bare):
        raise ValueError(text)
    plain = re.sub(r"(?<=\d)[,.][-–]+$", "", re.sub(r"(?<=\d) ?['′’]$", " min", values.tidy(bare)))
    return _ABOUT.sub("", plain), bare != text.strip()


@lru_cache(maxsize=4096)
def levels(text: str, weighting: str = "a") -> tuple[Level, ...]:
    try:
        return (_level(text, weighting),)
    except ValueError:
        parts = re.split(r"[;/|\n\t]|,\s|\s(?:und|and|&)\s|(?<=[\d)*B])\s+(?=[\d<>])", text.strip())
        if len(parts) < 2:
            raise
        return tuple(_level(part, weighting) for part in parts if not says_nothing(part.strip()))


def _level(text: str, weighting: str) -> Level:
    plain, is_marked = _unmarked(text)
    plain, overloads = _OVERLOAD.subn("", plain)
    plain, remarks = _REMARK.subn("", plain)
    bound = _BOUND.match(plain)
    level_db = values.decibels(plain[bound.end() :] if bound else plain, weighting)
    mark = text.strip() if is_marked or overloads or remarks or bound else ""
    return Level(level_db, mark, bool(bound and bound[1]), bool(overloads or (bound and not bound[1])))


@lru_cache(maxsize=4096)
def time(text: str, unit: str = "h", clock_unit: float = values.HOURS) -> Time:
    """Also “ca. 2 h”, “1–3 h”, “3 x 20 min” and “25 %”."""
    plain, is_marked = _unmarked(text)
    plain, estimates = _ESTIMATED.subn("", _PER_DAY.sub("", plain))
    if bound := _BOUND.match(plain):
        plain = plain[bound.end() :]
    mark = text.strip() if is_marked or estimates or bound else ""
    if found := re.fullmatch(r"(\d+) ?(?:[x×*·]|mal) ?(?:à |a )?(.+)", plain) or re.fullmatch(
        r"(?=.+[x×*·] ?(\d+)$)(.+?) ?[x×*·] ?\d+", plain
    ):
        return replace(_span(found[2], unit, clock_unit).times(int(found[1])), mark=mark)
    return replace(_span(plain, unit, clock_unit), mark=mark)


def _span(plain: str, unit: str, clock_unit: float) -> Time:
    ends = _TO.split(plain)
    if len(ends) != 2 or not ends[0] or ends[0].endswith("e"):
        return _amount(plain, unit, clock_unit)
    shared_unit = re.search(r"[a-z%]+\.?$", ends[1])
    first = f"{ends[0]} {shared_unit[0]}" if shared_unit and ends[0][-1].isdigit() else ends[0]
    low, high = _amount(first, unit, clock_unit), _amount(ends[1], unit, clock_unit)
    if low.is_share != high.is_share or not 0 <= low.amount < high.amount:
        raise ValueError(plain)
    return Time((low.amount + high.amount) / 2, low.is_share, low.amount, high.amount)


def _amount(plain: str, unit: str, clock_unit: float) -> Time:
    if plain.endswith("%"):
        return Time(values.number(plain[:-1]) / 100, is_share=True)
    if unit in UNIT_SHARES and is_bare_number(plain):
        return Time(values.number(plain) * UNIT_SHARES[unit], is_share=True)
    base, _, per_week = unit.partition("/")
    hours = values.duration(plain, UNIT_HOURS.get(base, values.HOURS), clock_unit=clock_unit)
    return Time(hours * UNIT_HOURS[unit] / UNIT_HOURS[base] if per_week else hours)


def is_bare_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?\d*[.,]?\d+", text))


def count(text: str) -> float:
    plain, _ = _unmarked(text)
    number = values.number(re.sub(r"^[x×] ?| ?-?(?:[x×]|mal|times|st(?:ück|k)?\.?)$", "", _PER_DAY.sub("", plain)))
    if number < 0 or re.search(r"\d[.,]\d{3}\b", plain):  # 1.200 is 1.2, or 1200
        raise ValueError(text)
    return number


def clock(text: str) -> datetime.time:
    plain = re.sub(r"^\d+[./-]\d+[./-]\d+[ t]", "", _unmarked(text)[0])
    plain = re.sub(r" ?\(?(?:\+ ?1|folgetag|next day)\w*\)?$", "", plain)
    return values.time_of_day(re.sub(r"^24(?=(?:[:.]00)*(?: ?uhr)?$)", "0", plain))


def period(text: str) -> tuple[datetime.time, datetime.time]:
    start, end = _TO.split(_unmarked(text)[0].removeprefix("von ").removeprefix("from "))
    return clock(start), clock(end)


def hours_between(start: datetime.time, end: datetime.time) -> float:
    """An end before the start lies on the next day."""
    first, last = (3600 * each.hour + 60 * each.minute + each.second for each in (start, end))
    return (last - first) % 86_400 / 3600
