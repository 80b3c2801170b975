"""Time stamps as one running time, across midnight, a 12-hour clock's noon, and summer time."""

import datetime

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from noise_desk.core.pieces import of_neighbours, pieces
from noise_desk.core.statistics.levels import Floats

DAY_S, HOUR_S = 86_400, 3600
Ordinals = NDArray[np.float32]  # exact, since no date's is over 2²⁴

_SUNDAY = 6
_CLOCKS_CHANGE_BETWEEN_S = (0.5 * HOUR_S, 4 * HOUR_S)


class Days(Struct, frozen=True):
    ordinals: Ordinals  # NaN: no date
    is_order_assumed: bool
    day_first: bool


def _ordinals(dates: NDArray[np.int32], day_first: bool) -> Ordinals:
    changes = np.flatnonzero(np.concatenate(([True], dates[1:] != dates[:-1])))
    distinct, places = np.unique(dates[changes], return_inverse=True)
    found = np.full(len(distinct), np.nan, np.float32)
    for place, packed in enumerate(distinct.tolist()):
        year, month, day = packed // 10_000, packed // 100 % 100, packed % 100
        try:
            found[place] = datetime.date(year, *((month, day) if day_first else (day, month))).toordinal()
        except ValueError:
            continue
    return np.repeat(found[places], np.diff(changes, append=len(dates)))


def days_of(dates: NDArray[np.int32], is_open: bool, preferred_day_first: bool, is_settled: bool) -> Days:
    """Of day first and month first, the order that makes more dates valid, or else the log far shorter."""
    preferred = _ordinals(dates, preferred_day_first or not is_open)
    if not is_open:
        return Days(preferred, False, True)
    other = _ordinals(dates, not preferred_day_first)
    invalid = [int(np.isnan(each).sum()) for each in (preferred, other)]
    if invalid[0] == len(dates) == invalid[1] or np.array_equal(preferred, other, equal_nan=True):
        return Days(preferred, False, preferred_day_first)
    if invalid[0] != invalid[1]:
        takes_other, is_assumed = invalid[1] < invalid[0], False
    else:
        spans = [np.nanmax(each) - np.nanmin(each) for each in (preferred, other)]
        takes_other, is_assumed = bool(spans[1] < spans[0]) and not is_settled, spans[0] == spans[1] and not is_settled
    return Days(other if takes_other else preferred, bool(is_assumed), preferred_day_first != takes_other)


def usual_step_s(times_s: Floats) -> float | None:
    """The lower median, so that gaps do not count; then the mean of its like, as 62.5 ms print as 0.06 and 0.07."""
    tallies = [np.unique(np.diff(times_s[piece]), return_counts=True) for piece in pieces(len(times_s), 1)]
    steps, counts = (np.concatenate(each) for each in zip(*tallies, strict=True))
    order = np.argsort(steps)[np.sort(steps) > 1e-6]
    if not len(order):
        return None
    steps, counts = steps[order], counts[order]
    median = steps[np.searchsorted(np.cumsum(counts), (counts.sum() - 1) // 2, "right")]
    is_like = np.abs(steps - median) <= (min(0.4 * median, 0.101) if median % 1 > 1e-4 else 1e-4)
    return float(f"{np.average(steps[is_like], weights=counts[is_like]):.6g}")


def is_newest_first(times_s: Floats) -> bool:
    return bool((times_s[1:] < times_s[:-1]).sum() > max((times_s[1:] > times_s[:-1]).sum(), 1))


def unwrapped(clock_s: Floats, period_s: float) -> Floats:
    """A clock that starts again. A step back by less than half its period is something else."""
    restarts = np.flatnonzero(of_neighbours(lambda own: np.diff(own) < -period_s / 2, clock_s)) + 1
    running = np.repeat(period_s * np.arange(len(restarts) + 1.0), np.diff(restarts, prepend=0, append=len(clock_s)))
    running += clock_s
    return running


def is_twelve_hour_clock(clock_s: Floats) -> bool:
    """Without AM and PM: it goes from 12 o'clock to 1."""
    if clock_s.min() < HOUR_S or clock_s.max() >= 13 * HOUR_S:
        return False
    return bool(((clock_s[:-1] >= 12 * HOUR_S) & (clock_s[1:] < 2 * HOUR_S)).any())


def without_clock_changes(times_s: Floats, first_day: int | None) -> tuple[Floats, list[tuple[int, float]]]:
    """And, for each change, its row and by how much the clock was moved."""
    step_s = usual_step_s(times_s) or HOUR_S

    def is_moved(own_s: Floats) -> NDArray[np.bool_]:
        steps = np.diff(own_s)
        is_back = (steps <= 0) & (np.abs(steps + HOUR_S - step_s) <= max(step_s / 2, 1))
        return np.asarray(is_back | (np.abs(steps - HOUR_S - step_s) <= min(step_s / 2, 1)))

    changes = []
    for row in np.flatnonzero(of_neighbours(is_moved, times_s))[:100].tolist():
        is_back = times_s[row + 1] <= times_s[row]
        days, clock_s = divmod(float(times_s[row]), DAY_S)
        date = datetime.date.fromordinal(min(first_day + max(int(days), 0), 3_652_059)) if first_day else None
        is_spring_sunday = date is not None and date.weekday() == _SUNDAY and date.month == 3 and date.day >= 25
        is_at_night = _CLOCKS_CHANGE_BETWEEN_S[0] <= clock_s <= _CLOCKS_CHANGE_BETWEEN_S[1]
        if is_at_night and (is_back or is_spring_sunday):
            changes.append((row + 1, -HOUR_S if is_back else HOUR_S))
    running = times_s.copy() if changes else times_s
    for row, shift_s in changes:
        running[row:] -= shift_s
    return running, [(row, float(shift_s)) for row, shift_s in changes]


def spread_within_stamps(times_s: Floats) -> Floats:
    """Where several rows share each stamp, as when a spreadsheet has cut off the seconds."""
    is_first = np.concatenate(([True], times_s[1:] != times_s[:-1]))
    if len(times_s) > 10 and is_first.mean() > 0.7:  # then the median stamp has one row
        return times_s
    firsts = np.flatnonzero(is_first)
    counts = np.diff(firsts, append=len(times_s))
    unit_s, per_stamp = usual_step_s(times_s), int(np.median(counts[1:-1]) if len(counts) > 2 else counts.max())
    if unit_s is None or per_stamp < 2 or (len(counts) <= 2 and per_stamp < 3):
        return times_s
    within = np.arange(len(times_s)) - np.repeat(firsts, counts)
    within[: counts[0]] += max(per_stamp - counts[0], 0)  # the first stamp's rows are its last
    spread: Floats = times_s + within * unit_s / np.maximum(per_stamp, np.repeat(counts, counts))
    return spread
