"""A table's rows as measurements."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.history import Flags, History, Stretch
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter import choice, clock, timing
from noise_desk.readers.meter.lines import split
from noise_desk.readers.meter.makes import Make
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.readers.meter.plausibility import check_history
from noise_desk.readers.meter.summary import Summary
from noise_desk.readers.meter.tables import MOST_MEASUREMENTS, Table, too_many_measurements
from noise_desk.readers.meter.timed_rows import TimedRows, timed_rows
from noise_desk.readers.meter.titles import Kind
from noise_desk.wording.refusal import Refusal

_MOST_MARKED_STRETCHES = 500
_SHORTEST_OWN_MEASUREMENT_S = 10


def measurements_of(table: Table, make: Make, settings: Summary, choices: Choices) -> list[Measurement]:
    if not table.places("number", Kind.LEVEL):
        return []
    parts = [_of_one_source(part, make, settings, choices) for part in table.by_source()]
    return (
        parts[0] if len(parts) == 1 else sorted((each for part in parts for each in part), key=lambda each: each.offset)
    )


def _of_one_source(table: Table, make: Make, settings: Summary, choices: Choices) -> list[Measurement]:
    notes: list[Finding] = []
    rows = timed_rows(table, make, settings, make.day_first if choices.day_first is None else choices.day_first, notes)
    step_s = clock.usual_step_s(rows.stamps.times_s)
    places = choice.level_places(table, make, step_s, settings, choices, notes)
    if not places:
        return []
    assembler = _Assembler(rows, make, settings, places, choice.peak_place(table, settings, notes), notes)
    cuts = _cuts(rows, make, step_s, notes)
    has_interval = settings.interval_s or table.header.titles[places[0]].interval_s is not None or make.name
    if not has_interval and not cuts and _are_spot_readings(rows, step_s):
        cuts = list(range(1, len(table.offsets)))
        notes.append(info(Topic.LOG_SPOT_READINGS))
        assembler.settings = replace(settings, duration_s=None)
    pieces = list(pairwise((0, *cuts, len(table.offsets))))
    if len(pieces) > MOST_MEASUREMENTS:
        raise too_many_measurements()
    return [found for piece in pieces if (found := assembler.measurement(slice(*piece), is_only=len(pieces) == 1))]


def _are_spot_readings(rows: TimedRows, step_s: float | None) -> bool:
    """A logger keeps its step. Someone who walks round with a meter does not."""
    if rows.lengths_s is not None or not step_s or step_s < 5 or not 2 < len(rows.stamps.times_s) <= MOST_MEASUREMENTS:
        return False
    steps = np.diff(rows.stamps.times_s)
    has_a_beat = (np.abs(np.diff(steps)) <= np.minimum(0.05 * steps[1:], 2)).mean() >= 1 / 3
    return not has_a_beat and (np.abs(steps - step_s) <= min(0.1 * step_s, 2)).mean() <= 0.5


def _cuts(rows: TimedRows, make: Make, step_s: float | None, notes: list[Finding]) -> list[int]:
    """Where another measurement begins: at another name, where the time goes back, or where rows overlap."""
    steps = np.diff(rows.stamps.times_s)
    is_cut = steps < -max(0.5 * (step_s or 0), 1)
    if is_cut.any():
        notes.append(warning(Topic.LOG_TIME_GOES_BACK))
    for place in rows.table.places("name", Kind.NAME)[:1]:
        names = rows.table.columns["name", place]
        names = names[np.maximum.accumulate(np.where(names != 0, np.arange(len(names)), 0))]
        is_counter = len(names) > 2 and (np.diff(names) != 0).all() and step_s and step_s < _SHORTEST_OWN_MEASUREMENT_S
        is_cut |= (np.diff(names) != 0) & (not is_counter)
    if rows.lengths_s is not None and len(steps) and not is_cut.all():
        never_adjoin = (steps - rows.lengths_s[:-1] > 2).all() and (rows.lengths_s >= _SHORTEST_OWN_MEASUREMENT_S).all()
        if never_adjoin and (make.rows_are_measurements or np.ptp(steps) > 2 or len(steps) < 2):
            is_cut[:] = True
        elif (
            len(steps) < MOST_MEASUREMENTS
            and (overlap := (rows.lengths_s[:-1] - steps > np.maximum(2, 0.1 * rows.lengths_s[:-1])) & ~is_cut).any()
        ):
            is_cut |= overlap | (overlap.mean() >= 1 / 3)
            notes.append(info(Topic.LOG_ROWS_OVERLAP))
    return [int(row) + 1 for row in np.flatnonzero(is_cut)]


class _Assembler(Struct):
    rows: TimedRows
    make: Make
    settings: Summary
    level_places: list[int]
    peak_place: int | None
    notes: list[Finding]

    def _flags(self, kind: Kind, piece: slice, words: str = "") -> Flags:
        table = self.rows.table
        found = np.zeros(piece.stop - piece.start, bool)
        for place in table.places("flag", kind):
            if re.match(words, table.header.titles[place].text, re.IGNORECASE):
                found |= table.columns["flag", place][piece]
        return found

    def measurement(self, piece: slice, is_only: bool) -> Measurement | None:
        table, stamps, notes = self.rows.table, self.rows.stamps, list(self.notes)
        levels_db = choice.without_dropouts(table.columns["number", self.level_places[0]][piece])
        peaks_db = (
            np.broadcast_to(np.nan, len(levels_db))
            if self.peak_place is None
            else choice.without_dropouts(table.columns["number", self.peak_place][piece])
        )
        is_event = self._flags(Kind.EVENT, piece) & np.isnan(levels_db)
        is_paused = self._flags(Kind.MARKER, piece, "pause") & self.make.pause_is_not_measured
        if np.isnan(levels_db).all():
            return None
        times_s = stamps.times_s[piece]
        lengths_s, marks_end = self._lengths_s(piece, is_event, is_only)
        overloads = self._flags(Kind.OVERLOAD, piece) | self._flags(Kind.LEVEL, piece) | self._flags(Kind.PEAK, piece)
        is_measured = ~np.isnan(levels_db) & ~is_paused & (True if lengths_s is None else lengths_s > 0)
        if not is_measured.any():
            return None
        if ("under", self.level_places[0]) in table.columns and (
            count := int(table.columns["under", self.level_places[0]][piece].sum())
        ):
            notes.append(warning(Topic.LOG_UNDER_RANGE, count=count))
        if (is_dropout := ~is_measured & ~is_event & ~is_paused).any():
            row = table.text.row_number(int(table.offsets[piece][is_dropout][0]))
            notes.append(warning(Topic.LOG_DROPOUTS, count=int(is_dropout.sum()), row=row))
        starts_s = times_s  # changed in place: each piece is assembled once
        if marks_end and lengths_s is not None:
            np.subtract(starts_s, lengths_s, out=starts_s, where=~np.isnan(lengths_s))
        np.maximum.accumulate(starts_s, out=starts_s)
        notes += [info(Topic.LOG_PAUSED, count=int(is_paused.sum()))] * bool(is_paused.any())
        first, last = int(is_measured.argmax()), len(is_measured) - 1 - int(is_measured[::-1].argmax())
        start_s = float(starts_s[first])
        found = Measurement(
            self._name(piece),
            Stretch(self.settings.duration_s, float(levels_db[last]), _highest(peaks_db), bool(overloads.any())),
            first_day=stamps.first_day,
            start_s=start_s + sum(shift for row, shift in self.rows.clock_changes if row <= piece.start)
            if stamps.is_time_of_day
            else None,
            clock_changes=tuple(
                (float(starts_s[row - piece.start]) - start_s, shift)
                for row, shift in self.rows.clock_changes
                if piece.start < row < piece.stop
            ),
            level_columns=tuple(dict.fromkeys(table.header.titles[place].text for place in self.level_places)),
            offset=int(table.offsets[piece.start]),
        )
        if lengths_s is None:
            if is_measured.sum() > 1:
                raise Refusal("All rows have the same time, so their length is not known.").at(
                    row=table.text.row_number(int(table.offsets[piece][0]))
                )
            return replace(found, findings=tuple(notes))
        kept = slice(None) if is_measured.all() else is_measured
        dropouts_s = float(np.nansum(lengths_s[first:last][is_dropout[first:last]]))
        highest_peak_db, is_overloaded = found.whole.peak_db, bool((overloads & ~is_paused).any())
        starts_s -= start_s
        columns = (starts_s, lengths_s, levels_db, peaks_db, overloads)
        history = History(*(_kept(each, is_measured) for each in columns))
        whole = history.whole
        if choice.is_running(table, self.level_places[0], self.make):
            return self._of_running_total(
                replace(found, whole=replace(found.whole, duration_s=whole.duration_s)), notes
            )
        notes += [*_gap_notes(history, dropouts_s), *check_history(history)]
        whole = replace(whole, is_overloaded=whole.is_overloaded or is_overloaded)
        if highest_peak_db and highest_peak_db > (whole.peak_db or 0) and not is_paused.any():
            whole = replace(whole, peak_db=highest_peak_db)  # a peak counts though its row has no mean level
        markers = tuple(self._markers(history, piece, kept))
        if markers:
            notes.append(info(Topic.LOG_MARKERS, columns=tuple(dict.fromkeys(name for name, _ in markers))))
        return replace(
            found,
            whole=whole,
            findings=tuple(notes),
            history=history if len(history.starts_s) > 1 else None,
            markers=markers,
        )

    def _lengths_s(self, piece: slice, is_event: Flags, is_only: bool) -> tuple[Floats | None, bool]:
        rows, times_s = self.rows, self.rows.stamps.times_s[piece]
        if rows.lengths_s is not None:
            return rows.lengths_s[piece], rows.marks_end
        own_s = times_s[~is_event] if is_event.any() else times_s
        titled_s = rows.table.header.titles[self.level_places[0]].interval_s
        step_s = clock.usual_step_s(own_s[:-1] if rows.marks_end and len(own_s) > 2 else own_s)  # the last may be short
        stated_s = self.settings.interval_s or titled_s
        if stated_s and (step_s is None or (len(own_s) < 4 and stated_s <= np.diff(own_s).max())):
            step_s = stated_s
        if step_s is None:
            return None, False
        # Only a stamp at the interval's end can come early in the last row.
        ends_early = len(own_s) > 3 and 0 < own_s[-1] - own_s[-2] < 0.6 * step_s and not is_event.any()
        marks_end = rows.marks_end or bool(ends_early)
        lengths_s = between_s = timing.lengths_between_s(own_s, step_s, marks_end)
        if is_event.any():
            lengths_s = np.zeros(len(times_s))
            lengths_s[~is_event] = between_s
        if not marks_end:
            for row in np.flatnonzero(is_event[1:] & ~is_event[:-1]).tolist():  # a stop cuts the interval short
                lengths_s[row] = min(lengths_s[row], max(times_s[row + 1] - times_s[row], 0.5))
        last, run_time_s = len(is_event) - 1 - int(is_event[::-1].argmin()), self.settings.duration_s
        if is_only and run_time_s and 0 < (rest_s := run_time_s - lengths_s.sum() + lengths_s[last]) <= step_s + 1e-6:
            lengths_s[last] = rest_s
        return lengths_s, marks_end

    def _of_running_total(self, found: Measurement, notes: list[Finding]) -> Measurement:
        if re.search(r"\b(?:repeat|sync)", " ".join(self.rows.table.lines_above), re.IGNORECASE):
            raise Refusal("The file holds only a running total that restarts. Log the LAeq of each interval too.")
        return replace(found, findings=(*notes, warning(Topic.LOG_RUNNING_ONLY)))

    def _name(self, piece: slice) -> str:
        table = self.rows.table
        places = table.places("name", Kind.NAME)[:1] or table.places("name", Kind.SOURCE)[:1] * table.is_one_of_several
        cells = split(table.text.line_at(int(table.offsets[piece.start])), table.header.delimiter)
        return "".join(cells[places[0] : places[0] + 1]) if places else self.settings.name

    def _markers(self, history: History, piece: slice, kept: Any) -> Iterator[tuple[str, tuple[float, float]]]:
        table = self.rows.table
        for place in table.places("flag", Kind.MARKER):
            for run in history.runs(table.columns["flag", place][piece][kept])[:_MOST_MARKED_STRETCHES]:
                yield table.header.titles[place].text, run


def _kept(values: Any, is_kept: Flags) -> Any:
    """Moved together in place, since a copy of each column would double the memory."""
    count = int(is_kept.sum())
    if count < len(values) and values.flags.writeable:
        values[:count] = values[is_kept]
    return values[:count]


def _highest(peaks_db: Floats) -> float | None:
    highest_db = float(np.fmax.reduce(peaks_db))
    return None if np.isnan(highest_db) else highest_db


def _gap_notes(history: History, dropouts_s: float) -> list[Finding]:
    starts_s, ends_s = history.gaps
    missing_s = float((ends_s - starts_s).sum())
    if missing_s - dropouts_s <= 0.02:
        return []
    return [warning(Topic.LOG_GAPS, count=len(starts_s), total_h=missing_s / 3600)]
