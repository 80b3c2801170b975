"""How often each method's upper bound really holds, for normally distributed levels with the scatter as observed."""

import math
from bisect import bisect_left

import numpy as np
from msgspec import Struct

from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.plan import Task
from noise_desk.core.statistics.coverage_grid import COUNTS, GRIDS, SIGMAS_DB
from noise_desk.core.statistics.levels import Series

_NOTABLE_SHORTFALL = 0.025  # Noise Desk's own


class Coverage(Struct, frozen=True):
    series: Series
    task: Task | None = None  # the one that dominates a task-based day

    def of(self, method_id: str, confidence: float | None) -> float | None:
        """None outside the grid, and for equal readings, which say nothing about the true scatter."""
        grid, n, s_db = GRIDS.get((method_id, confidence or 0)), self.series.n, self.series.s_db
        if grid is None or not s_db or n > COUNTS[-1] or s_db > SIGMAS_DB[-1]:
            return None
        around = slice(max(bisect_left(COUNTS, n) - 1, 0), bisect_left(COUNTS, n) + 1)
        by_count = [np.interp(s_db, SIGMAS_DB, row) for row in grid[around]]
        return float(np.interp(math.log(n), np.log(COUNTS[around]), by_count)) / 1000


def falls_short(share: float, nominal: float) -> bool:
    return nominal - share > _NOTABLE_SHORTFALL


def coverage_for(day: Day) -> Coverage | None:
    if day.lex_db is None:
        return None
    if day.series:
        return Coverage(day.series) if day.series.n > 1 else None
    measured = [
        (each.share or 0, Coverage(each.series, each.task)) for each in day.tasks if each.series and each.series.n > 1
    ]
    return max(measured, key=lambda pair: pair[0])[1] if measured else None
