"""A table's usable rows, in order and each with its time."""

from typing import Any

import numpy as np
from msgspec import Struct

from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter import clock, timing
from noise_desk.readers.meter.makes import Make
from noise_desk.readers.meter.summary import Summary
from noise_desk.readers.meter.tables import Table
from noise_desk.readers.meter.titles import Kind
from noise_desk.wording.refusal import Refusal


class TimedRows(Struct):
    """The table's rows that have a time."""

    table: Table
    stamps: timing.Stamps
    lengths_s: Floats | None
    marks_end: bool
    clock_changes: list[tuple[int, float]]


def timed_rows(table: Table, make: Make, settings: Summary, day_first: bool | None, notes: list[Finding]) -> TimedRows:
    starts = timing.stamps_of(table, Kind.DATE, Kind.TIME, day_first)
    end_date_kind = Kind.END_DATE if table.header.places(Kind.END_DATE) or starts else Kind.DATE
    ends = timing.stamps_of(table, end_date_kind, Kind.END_TIME, day_first)
    stamps = starts or ends
    if stamps is None and table.header.places(Kind.TIME, Kind.END_TIME):
        raise Refusal("The time in this row is not understood.").at(row=table.first_row_number)
    lengths_s, is_elapsed = timing.stated_lengths_s(table, stamps.times_s if stamps else None, notes) or (None, False)
    marks_end = make.stamps_mark_end or (starts is None and ends is not None)
    if is_elapsed and lengths_s is not None:
        if stamps is None:
            stamps, marks_end = timing.Stamps(lengths_s, is_time_of_day=False), bool(np.nanmin(lengths_s) > 0)
        lengths_s = None
    if lengths_s is None and starts and ends:
        lengths_s, marks_end = _from_start_to_end(starts, ends), False
    stamps = stamps or _counted_stamps(table, settings, lengths_s)
    if stamps.first_day is None and settings.date:
        stamps.first_day = settings.date
        notes += settings.date_notes
    if (
        not stamps.is_time_of_day
        and settings.start_s is not None
        and not np.nanmin(stamps.times_s, initial=np.inf) > 600
    ):
        stamps.times_s, stamps.is_time_of_day = stamps.times_s + settings.start_s, True
    notes += stamps.notes

    table.forget_times()
    order = _usable_rows(table, stamps.times_s, notes)
    table.keep(order)
    stamps.times_s, changes = clock.without_clock_changes(stamps.times_s[order], stamps.first_day)
    if changes and stamps.is_time_of_day:
        notes.append(info(Topic.LOG_CLOCK_CHANGE))
    stamps.times_s = clock.spread_within_stamps(stamps.times_s) if lengths_s is None else stamps.times_s
    return TimedRows(table, stamps, None if lengths_s is None else lengths_s[order], marks_end, changes)


def _from_start_to_end(starts: timing.Stamps, ends: timing.Stamps) -> Floats:
    if starts.first_day and ends.first_day:
        lengths_s = ends.times_s - starts.times_s + clock.DAY_S * (ends.first_day - starts.first_day)
        is_over_clock_change = (lengths_s < 0) & (lengths_s > -clock.HOUR_S)
        return np.where(is_over_clock_change, lengths_s + clock.HOUR_S, lengths_s)
    return (ends.times_s - starts.times_s) % clock.DAY_S


def _counted_stamps(table: Table, settings: Summary, lengths_s: Floats | None) -> timing.Stamps:
    count = len(table.offsets)
    titled = [table.header.titles[place].interval_s for place in table.places("number", Kind.LEVEL)]
    if lengths_s is not None:
        times_s = np.nancumsum(lengths_s) - np.nan_to_num(lengths_s)
    elif step_s := settings.interval_s or next(filter(None, titled), None):
        times_s = step_s * np.arange(count, dtype=float)
    elif count == 1 or table.places("name", Kind.NAME):
        times_s = np.zeros(count)
    else:
        raise Refusal(
            "The levels have neither times nor durations. Export them with a time column; "
            "a list of readings is opened as a readings table."
        ).at(row=table.first_row_number)
    return timing.Stamps(times_s, is_time_of_day=False)


def _usable_rows(table: Table, times_s: Floats, notes: list[Finding]) -> Any:
    """Oldest first, without a footer that looks like data, rows without a time, and rows that stand twice."""
    is_usable = ~np.isnan(times_s)
    if not is_usable.any():
        raise Refusal("The time in this row is not understood.").at(row=table.first_row_number)
    if not is_usable.all():
        row = table.text.row_number(int(table.offsets[~is_usable][0]))
        notes.append(warning(Topic.LOG_ROWS_WITHOUT_TIME, count=int((~is_usable).sum()), row=row))
    is_back, is_same = times_s[1:] < times_s[:-1], times_s[1:] == times_s[:-1]
    if len(is_back) and table.columns["after_text", 0][-1] and (is_back[-1] or is_same[-1]) and not is_back[:-1].any():
        is_usable[-1] = False
    levels_db = table.columns["number", table.places("number", Kind.LEVEL)[0]]
    is_twin = is_same & (levels_db[1:] == levels_db[:-1]) & is_usable[1:]
    # Many rows to a stamp are a fast log, and in an hourly one it may be the end of summer time.
    if is_twin.any() and is_same.sum() <= len(is_same) / 3 and clock.usual_step_s(times_s) != clock.HOUR_S:
        is_usable[1:] &= ~is_twin
        notes.append(info(Topic.LOG_ROWS_TWICE, count=int(is_twin.sum())))
    direction = -1 if clock.is_newest_first(times_s) else 1
    return slice(None, None, direction) if is_usable.all() else np.flatnonzero(is_usable)[::direction]
