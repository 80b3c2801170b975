"""Whether a row's figures are the sum, the mean or the result of the rows above it."""

import math
from collections.abc import Sequence
from statistics import fmean, median, stdev

from noise_desk.core.statistics.levels import energy, level
from noise_desk.readers.table.level_columns import energy_mean
from noise_desk.readers.table.roles import NAMING_ROLES, Role
from noise_desk.readers.table.rows import Row
from noise_desk.readers.table.sketch import USUAL_DAY_H

_MOST_RUNS = 15


def _is_close(stated: float, calculated: float) -> bool:
    return abs(stated - calculated) <= (0.5 if stated.is_integer() else 0.101)


def daily_levels(run: Sequence[Row]) -> list[float]:
    """LEX,8h, the day's LAeq and the time-weighted arithmetic mean, as a spreadsheet would have them."""
    tasks: dict[object, tuple[float, list[float]]] = {}
    key: object = None
    for row in run:
        if row.hours:
            key = (str(row.cells.get(Role.TASK, row.index)), row.hours, row.index if row.is_own_part else 0)
            tasks.setdefault(key, (row.hours, []))
        if key is not None:
            tasks[key][1].extend(each.db for each in row.levels)
    parts = [(hours, energy_mean(levels_db)) for hours, levels_db in tasks.values() if levels_db]
    if not parts:
        return []
    total, dose = math.fsum(hours for hours, _ in parts), math.fsum(hours * energy(each) for hours, each in parts)
    return [level(dose / USUAL_DAY_H), level(dose / total), sum(hours * each for hours, each in parts) / total]


class RowsAbove:
    def __init__(self, row: Row, above: list[Row]) -> None:
        self._row, self._above = row, above
        self._level_db = row.levels[0].db if row.levels else None

    def runs(self) -> list[list[Row]]:
        """The rows above that could be summarised: back to each row that begins a task, a workplace or a part."""
        above, found = self._above, []
        for start in range(len(above) - 2, -1, -1):
            row = above[start]
            before = above[start - 1] if start else None
            if (
                not before
                or before.index < row.index - 1
                or any(row.cells.get(role) not in (None, before.cells.get(role)) for role in NAMING_ROLES)
            ):
                found.append(above[start:])
        return found[:_MOST_RUNS] + found[_MOST_RUNS:][-1:]

    def summed_rows(self) -> list[Row]:
        """The rows above whose times add up to this one's."""
        target = self._row.hours or sum(each.hours(USUAL_DAY_H) for each in self._row.group_times.values())
        total, parts, last = 0.0, 0, None
        for start in range(len(self._above) - 1, -1, -1) if target else ():
            row = self._above[start]
            hours = row.hours or sum(each.hours(USUAL_DAY_H) for each in row.group_times.values())
            if hours and (row.is_own_part or (row.cells.get(Role.TASK), hours) != last):  # else a task repeats its time
                total, parts, last = total + hours, parts + 1, (row.cells.get(Role.TASK), hours)
            before = self._above[start - 1].cells if start else {}
            if (
                parts > 1
                and abs(total - target) <= 0.02
                and not (
                    start
                    and hours
                    and (before.get(Role.TASK), self._above[start - 1].hours) == last
                    and not row.is_own_part
                )
            ):
                return self._above[start:]
            begins_workplace = row.cells.get(Role.WORKPLACE) not in (None, before.get(Role.WORKPLACE))
            if total > target + 0.02 or (self._row.levels and begins_workplace):
                break
        return []

    def equals_a_mean(self) -> bool:
        return any(self.summarises(run, with_extremes=True) for run in self.runs())

    def summarises(self, run: Sequence[Row], with_extremes: bool = False) -> bool:
        levels_db = [each.db for row in run for each in row.levels]
        if self._level_db is None or len(levels_db) < 2:
            return False
        figures = [fmean(levels_db), energy_mean(levels_db), *daily_levels(run)]
        if with_extremes:
            figures += [min(levels_db), max(levels_db), median(levels_db), stdev(levels_db)]
            figures += [fmean(firsts) for firsts in [[row.levels[0].db for row in run if row.levels]]]
        return any(_is_close(self._level_db, each) for each in figures)
