"""When each row of a table was measured, and for how long, from whichever time columns it has."""

import datetime
import re

import numpy as np
from msgspec import Struct, field

from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.pieces import pieces
from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter import clock
from noise_desk.readers.meter.clock import DAY_S, HOUR_S
from noise_desk.readers.meter.shapes import Notation
from noise_desk.readers.meter.tables import Table
from noise_desk.readers.meter.titles import Kind
from noise_desk.readers.sheets.values import SPREADSHEET_ZERO

_UNIX_ZERO = datetime.date(1970, 1, 1).toordinal()
_LONGEST_S = 400 * DAY_S
_ROWS_AROUND = 8  # that a row's length depends on


class Stamps(Struct):
    times_s: Floats  # since the first day's midnight, as the clock showed them; NaN where a row has none
    first_day: int | None = None
    is_time_of_day: bool = True
    notes: list[Finding] = field(default_factory=list)


def stamps_of(table: Table, date_kind: Kind, time_kind: Kind, day_first: bool | None) -> Stamps | None:
    clocks = [*table.places("clock", time_kind), *table.places("clock", date_kind)]
    if not clocks:
        plain = table.places("number", time_kind, date_kind)
        return _of_numbers(table.columns["number", plain[0]], table.header.titles[plain[0]].unit_s) if plain else None
    clock_s, notation = table.columns["clock", clocks[0]].copy(), table.notations[clocks[0]]
    if table.header.titles[clocks[0]].unit_s == 60 and not notation.has_seconds:  # mm:ss
        return Stamps(clock_s / 60, is_time_of_day=False)
    dates = table.places("date", date_kind, time_kind)
    if dates == clocks[:1]:  # a spreadsheet prints midnight as the date alone
        clock_s[np.isnan(clock_s) & (table.columns["date", dates[0]] > 0)] = 0
    found = Stamps(clock_s, is_time_of_day=not notation.lacks_hours)
    ordinals = _ordinals(table, dates[0], notation, day_first, found) if dates else None
    for place in () if dates else table.places("number", date_kind)[:1]:
        if days := _of_numbers(np.floor(table.columns["number", place]) + 0.5, None):  # a spreadsheet's day numbers
            found.first_day, ordinals = (
                days.first_day,
                (days.times_s // DAY_S).astype(np.float32) if days.first_day else None,
            )
    if ordinals is not None:
        clock_s[np.isnan(ordinals)] = np.nan
    if (known := ~np.isnan(clock_s)).all():
        found.times_s = _running(clock_s, ordinals, notation, found)
    elif known.any():
        found.times_s[known] = _running(clock_s[known], None if ordinals is None else ordinals[known], notation, found)
    return found


def _ordinals(
    table: Table, place: int, clock_notation: Notation, day_first: bool | None, found: Stamps
) -> clock.Ordinals | None:
    dates = table.columns["date", place]
    if not dates.all():  # the date may stand only where it changes
        dates = dates[np.maximum.accumulate(np.where(dates > 0, np.arange(len(dates)), np.argmax(dates > 0)))]
    preferred = not clock_notation.has_half_days if day_first is None else day_first
    days = clock.days_of(dates, table.notations[place].has_open_order, preferred, day_first is not None)
    if np.isnan(days.ordinals).all():
        return None
    found.first_day = int(np.nanmin(days.ordinals))
    if days.is_order_assumed:
        found.notes.append(info(Topic.LOG_DATE_AMBIGUOUS, date=found.first_day, day_first=days.day_first))
    return np.subtract(days.ordinals, found.first_day, out=days.ordinals)


def _running(clock_s: Floats, days: clock.Ordinals | None, notation: Notation, found: Stamps) -> Floats:
    if notation.lacks_hours:
        return clock.unwrapped(clock_s, HOUR_S)
    if not notation.has_half_days and clock.is_twelve_hour_clock(clock_s):
        found.notes.append(info(Topic.LOG_TWELVE_HOUR_CLOCK))
        return clock.unwrapped(clock_s % (DAY_S / 2), DAY_S / 2) + DAY_S / 2 * bool(clock_s[0] >= DAY_S / 2)
    if days is None:
        order = slice(None, None, -1 if clock.is_newest_first(clock_s) else 1)
        return clock.unwrapped(clock_s[order], DAY_S)[order]
    for piece in pieces(len(clock_s)):
        clock_s[piece] += DAY_S * days[piece].astype(float)
    return clock_s


def _of_numbers(numbers: Floats, unit_s: float | None) -> Stamps | None:
    lowest, highest = np.nanmin(numbers), np.nanmax(numbers)
    if 1e9 <= lowest <= highest < 5e9 or 1e12 <= lowest <= highest < 5e12:
        seconds = numbers / (1 if lowest < 5e9 else 1000)
        days = int(np.nanmin(seconds) // DAY_S)
        return Stamps(np.round(seconds - DAY_S * days, 3), _UNIX_ZERO + days, notes=[info(Topic.LOG_TIME_IS_UTC)])
    if unit_s is None and 30_000 < lowest <= highest < 80_000 and (numbers % 1 > 0).any():
        return Stamps(np.round(DAY_S * (numbers - int(lowest)), 2), SPREADSHEET_ZERO.toordinal() + int(lowest))
    as_clock_s = DAY_S * numbers[:100][~np.isnan(numbers[:100])]
    has_many_digits = (np.abs(as_clock_s / DAY_S * 2000 - np.round(as_clock_s / DAY_S * 2000)) > 1e-6).any()
    if (
        unit_s is None
        and 0 <= lowest <= highest < 3
        and has_many_digits
        and np.allclose(as_clock_s, np.round(as_clock_s), 0, 0.1)
    ):
        return Stamps(clock.unwrapped(np.round(DAY_S * numbers), DAY_S))  # a spreadsheet's times without their format
    if lowest < 0 or highest * (unit_s or 1) > _LONGEST_S:
        return None
    notes = [] if unit_s else [info(Topic.LOG_SECONDS_ASSUMED)]
    return Stamps(numbers * (unit_s or 1), is_time_of_day=False, notes=notes)


def stated_lengths_s(table: Table, times_s: Floats | None, notes: list[Finding]) -> tuple[Floats, bool] | None:
    """From a duration column, and whether that counts up the time elapsed instead."""
    for place in table.header.places(Kind.DURATION):
        title, is_clock = table.header.titles[place], ("clock", place) in table.columns
        stated = table.columns.get(("clock" if is_clock else "number", place))
        is_counter = not is_clock and not title.unit_s and re.match("period|interval", title.text, re.IGNORECASE)
        if stated is None or is_counter or np.nanmax(stated) > _LONGEST_S:
            continue
        known = stated[~np.isnan(stated)]
        steps, step_s = np.diff(known), clock.usual_step_s(times_s) if times_s is not None else None
        is_elapsed = (
            len(known) > 2 and bool((steps > 0).all()) and (np.ptp(steps[:-1]) <= 0.02 * steps[0] or len(known) > 9)
        )
        is_elapsed |= times_s is None and len(known) > 1 and bool((steps > 0).all()) and "elapsed" in title.text.lower()
        factors: tuple[float, ...] = (title.unit_s,) if title.unit_s else (1, 60, HOUR_S)
        if is_clock:
            is_plain = table.notations[place].has_seconds or title.unit_s == HOUR_S
            factors = (1,) if is_plain else (1 / 60,) if title.unit_s == 60 else (1, 1 / 60)
        typical = float(np.median(steps)) if is_elapsed else float(known[0])
        fitting = [each for each in factors if step_s and abs(typical * each - step_s) <= 0.1 * step_s]
        if len(factors) > 1 and not fitting:
            notes.append(info(Topic.LOG_CLOCK_IS_HOURS if is_clock else Topic.LOG_SECONDS_ASSUMED))
        lengths_s = stated * (fitting or factors)[0]
        if is_elapsed and times_s is not None and np.nanmax(np.abs(lengths_s[:-1] - np.diff(times_s)), initial=0) <= 1:
            is_elapsed = False  # rows that happen to grow longer
        return lengths_s, is_elapsed
    return None


def lengths_between_s(times_s: Floats, step_s: float, marks_end: bool) -> Floats:
    """A row lasts until the next stamp, or since the last one; beside a gap, as long as its neighbours."""
    lengths_s = np.empty(len(times_s))
    for piece in pieces(len(times_s)):
        first = max(piece.start - _ROWS_AROUND, 0)
        own = _lengths_s(times_s[first : piece.stop + _ROWS_AROUND], step_s, marks_end)
        lengths_s[piece] = own[piece.start - first : piece.stop - first]
    return lengths_s


def _lengths_s(times_s: Floats, step_s: float, marks_end: bool) -> Floats:
    steps = np.diff(times_s)
    if not len(steps):
        return np.array([step_s])
    repeats = np.abs(np.diff(steps, prepend=np.inf, append=np.inf)) <= 1e-3
    is_in_run = repeats[:-1] | repeats[1:]
    is_in_long_run = (
        np.convolve(np.convolve(repeats, np.ones(3), "same") == 3, np.ones(4), "full")[2 : 2 + len(steps)] > 0
    )
    is_regular = (steps > 1e-6) & (
        (steps <= 1.5 * step_s) | (is_in_run & is_in_long_run)
    )  # the interval may be changed
    lengths = np.where(is_regular & (np.abs(steps - step_s) > min(0.4 * step_s, 0.101)), steps, step_s)
    if marks_end:
        return np.concatenate(([step_s], lengths))
    return np.concatenate((lengths, lengths[-1:] if is_in_long_run[-1] else [step_s]))
