"""Lists of names and values: a measurement's overall results, and the settings above a table."""

import datetime
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np
from msgspec import Struct

from noise_desk.core.findings import Finding, Topic, info
from noise_desk.readers.meter import clock, shapes
from noise_desk.readers.meter.lines import split
from noise_desk.readers.meter.titles import Kind, Title, recognise
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.values import letters_of

HIGHEST_LEVEL_DB = 200  # above, and at 0 or under, a value is a dropout or a placeholder
_SETTINGS = {
    "interval_s": r"(?:log(?:g?er|ging)?|sampl(?:e|ing)|timehistory|speicher|mess)?(?:intervall?|step|period|takt)",
    "weighting": r"(?:frequency|freq|rms)?weight(?:ing)?|(?:frequenz)?bewertung|pondération",
    "peak_weighting": r"peak(?:frequency)?weight(?:ing)?",
}
_NAME_AND_VALUE = re.compile(
    r"([^:=]*[^\W\d][^:=\d]*|[^:=]*\w)\s*(?::\s|=)\s*(.+)|(l\S+(?: ?\[.*?\])?)\s+(\S.*)", re.IGNORECASE
)


class Summary(Struct):
    name: str = ""
    level_db: float | None = None
    peak_db: float | None = None
    duration_s: float | None = None
    date: int | None = None  # an ordinal
    start_s: float | None = None
    end_s: float | None = None
    date_notes: tuple[Finding, ...] = ()
    is_overloaded: bool = False
    level_weighting: str = ""  # as the level's own name states it
    unweighted_peak_db: float | None = None
    interval_s: float | None = None
    weighting: str = ""
    peak_weighting: str = ""


def cells_of(line: str, delimiter: str) -> list[str]:
    mark = delimiter or next((each for each in "\t;|" if each in line), "")
    if (
        not mark
        and (pair := _NAME_AND_VALUE.fullmatch(line.strip()[:300]))
        and not re.match(r'[^:=]*"?,\s*["\d]', pair[1] or pair[3])
    ):
        return [each for each in pair.groups() if each]
    cells = split(line, mark or ",")
    if not mark and len(cells) == 3 and cells[1].isdigit() and re.match(r"\d\d?\b(?![:./-])", cells[2]):
        return [cells[0], ",".join(cells[1:])]  # LAeq,85,3
    return cells


def summaries_of(lines: Iterable[str], delimiter: str, day_first: bool | None) -> list[Summary]:
    """Several may stand under each other, or side by side. The last holds the settings if there is no level at all."""
    found, beside = [Summary()], dict[int, Summary]()
    weightings: dict[str, int] = {}
    rows = [cells for line in lines if any(cells := cells_of(line, delimiter))]
    for cells in rows:
        first = next(place for place, cell in enumerate(cells) if cell)
        if {"A", "C"} <= set(cells):
            weightings = {letter.lower(): cells.index(letter) for letter in "AC"}
            continue
        title, stated = recognise(cells[first].rstrip(":")), [cell for cell in cells[first + 1 :] if cell]
        if title.kind in (Kind.LEVEL, Kind.PEAK) and not title.weighting and weightings:
            letter = "a" if title.kind is Kind.LEVEL else "c"
            title, stated = Title(title.text, title.kind, letter), cells[weightings[letter] : weightings[letter] + 1]
        elif title.kind is Kind.LEVEL and title.weighting in ("", "a") and len(levels := list(_levels(stated))) > 1:
            beside = {place: Summary() for place in range(len(levels))}
        if stated:
            if _begins_another(found[-1], title, stated, day_first):
                found.append(Summary())
            _take(found[-1], title, stated, day_first)
    return _side_by_side(rows, beside, day_first) if beside else found


def _side_by_side(rows: list[list[str]], beside: dict[int, Summary], day_first: bool | None) -> list[Summary]:
    for name, *stated in (
        [cell for cell in cells if cell and not re.fullmatch(r"\W*dB.{0,4}", cell)] or [""] for cells in rows
    ):
        for place, summary in beside.items():
            if len(stated) in (1, len(beside)):
                _take(summary, recognise(name.rstrip(":")), [stated[place % len(stated)]], day_first)
    return list(beside.values())


def _begins_another(current: Summary, title: Title, stated: list[str], day_first: bool | None) -> bool:
    if current.level_db is None:
        return False
    trial = Summary()
    _take(trial, title, stated, day_first)
    if trial.level_db is not None:
        return bool(trial.level_weighting) and abs(trial.level_db - current.level_db) > 0.06
    pairs = ((trial.start_s, current.start_s), (trial.name or None, current.name or None), (trial.date, current.date))
    return any(new is not None and old is not None and new != old for new, old in pairs)


def _levels(stated: list[str]) -> Iterator[float]:
    for cell in stated:
        with suppress(ValueError):
            if (
                0
                < (level_db := values.decibels(re.sub(r"(?<=\S)\s+(?:[(@]|at |um ).*\d:\d\d.*", "", cell[:100])))
                <= HIGHEST_LEVEL_DB
            ):
                yield level_db


def _take(summary: Summary, title: Title, stated: list[str], day_first: bool | None) -> None:
    unit = re.search(r"db\W*([acz])\b", " ".join(stated).lower())
    weighting, level_db = title.weighting or (unit[1] if unit else ""), next(_levels(stated), None)
    if title.kind is Kind.LEVEL and not title.is_sampled and weighting in ("", "a") and level_db:
        if summary.level_db is None or (weighting and not summary.level_weighting):
            summary.level_db, summary.level_weighting = level_db, weighting
    elif title.kind is Kind.PEAK and level_db:
        if weighting == "c":
            summary.peak_db = max(level_db, summary.peak_db or 0)
        elif not weighting:
            summary.unweighted_peak_db = level_db
    elif title.kind is Kind.PEAK and weighting in ("", "c"):
        summary.is_overloaded |= _is_overloaded(stated)
    elif title.kind is Kind.OVERLOAD and level_db is not None and letters_of(title.text) == "overload":
        return  # the level at which the meter would overload
    elif title.kind is Kind.OVERLOAD:
        summary.is_overloaded |= bool(shapes.flags(shapes.as_cells(stated[0]))[0])
    elif title.kind is Kind.NAME:
        summary.name = summary.name or stated[0]
    elif title.kind in (Kind.DATE, Kind.TIME, Kind.END_TIME):
        _take_stamp(summary, title.kind, " ".join(stated[:2]), stated[0], day_first)
    elif setting := next(
        (name for name, words in _SETTINGS.items() if re.fullmatch(words, letters_of(title.text[:80]))), None
    ):
        letter = re.match(r"[acz]\b", stated[0].lower())
        setattr(summary, setting, _seconds(title, stated) if setting == "interval_s" else letter[0] if letter else "")
    elif title.kind is Kind.DURATION and (summary.duration_s is None or "run" in title.text.lower()):
        summary.duration_s = _seconds(title, stated)


def _is_overloaded(stated: list[str]) -> bool:
    overloads = np.zeros(1, bool)
    shapes.numbers(shapes.as_cells(stated[0]), overloads)
    return bool(overloads[0])


def _seconds(title: Title, stated: list[str]) -> float | None:
    notation = shapes.Notation()
    has_days = re.fullmatch(r"\d+ ?(?:d|days?|tage?)", stated[0].lower())
    clock_s = float(shapes.stamps(shapes.as_cells(" ".join(stated[: 2 if has_days else 1])), notation)[1][0])
    if notation.has_seconds:
        return clock_s if clock_s > 0 else None
    for text in (" ".join(stated[:2]), stated[0]):
        with suppress(ValueError):
            if milliseconds := re.fullmatch(r"(.*\d) ?ms", text):
                return values.number(milliseconds[1]) / 1000 or None
            unit_h = (title.unit_s or 0) / 3600
            if unit_h or re.search(r"[a-z:]", text.lower()):  # a bare number could be anything
                seconds = values.duration(
                    text, unit_h or 1, values.SECONDS, values.MINUTES if title.unit_s == 60 else 1
                )
                return seconds if 0 < seconds < 1e9 else None
    return None


def _take_stamp(summary: Summary, kind: Kind, joined: str, alone: str, day_first: bool | None) -> None:
    for text in (joined, alone):
        notation = shapes.Notation()
        dates, seconds = shapes.stamps(shapes.as_cells(text), notation)
        preferred = not notation.has_half_days if day_first is None else day_first
        days = clock.days_of(dates, notation.has_open_order, preferred, day_first is not None)
        date = None if np.isnan(days.ordinals[0]) else int(days.ordinals[0])
        clock_s = None if np.isnan(seconds[0]) else float(seconds[0])
        if date is None and clock_s is None:
            continue
        if kind is Kind.END_TIME:
            later_days = date - summary.date if date and summary.date else 0
            summary.end_s = None if clock_s is None else clock_s + clock.DAY_S * later_days
            return
        if summary.date is None and date:
            summary.date = date
            summary.date_notes = (
                info(Topic.LOG_DATE_AMBIGUOUS, date=date, day_first=days.day_first),
            ) * days.is_order_assumed
        if summary.start_s is None:
            summary.start_s = clock_s
        return


def as_date(ordinal: int | None) -> datetime.date | None:
    return datetime.date.fromordinal(ordinal) if ordinal and ordinal <= datetime.date.max.toordinal() else None
