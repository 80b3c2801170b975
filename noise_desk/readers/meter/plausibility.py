"""Signs in a time history that the meter did not follow the sound."""

from collections.abc import Iterator

import numpy as np

from noise_desk.core.exposure.history import History
from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.core.pieces import pieces
from noise_desk.core.statistics.levels import Floats

_STUCK_ROWS, _STUCK_S = 12, 600
_LEAST_ROWS_AT_TOP = 5


def check_history(history: History) -> Iterator[Finding]:
    if stuck := _longest_standstill(history):
        yield warning(Topic.LOG_STUCK, level_db=stuck[1], total_h=stuck[0] / 3600)
    for levels_db in (history.levels_db, history.peaks_db):
        if (top_db := _flat_top(levels_db)) is not None:
            yield warning(Topic.LOG_FLAT_TOP, level_db=top_db)


def _longest_standstill(history: History) -> tuple[float, float] | None:
    """Its length and its level."""
    levels_db, found, start = history.levels_db, list[tuple[float, float]](), 0
    for piece in pieces(len(levels_db), 1):
        changes = np.flatnonzero(np.diff(levels_db[piece])) + piece.start + 1
        edges = np.concatenate(([start], changes, [len(levels_db)] if piece.stop >= len(levels_db) else [])).astype(int)
        firsts, lasts = edges[:-1], edges[1:] - 1
        lengths_s = history.starts_s[lasts] + history.lengths_s[lasts] - history.starts_s[firsts]
        is_long = (lasts - firsts + 1 >= _STUCK_ROWS) & (lengths_s >= _STUCK_S)
        found += zip(lengths_s[is_long].tolist(), levels_db[firsts[is_long]].tolist(), strict=True)
        start = int(edges[-1])
    return max(found, default=None)


def _flat_top(levels_db: Floats) -> float | None:
    """Levels thin out towards their highest. Where they pile up there instead, the range ended."""
    top_db = float(np.fmax.reduce(levels_db))
    at_top, just_under, distinct = 0, 0, set[float]()
    for piece in pieces(len(levels_db)) if np.isfinite(top_db) else ():
        own = levels_db[piece]
        at_top += int((own == top_db).sum())
        just_under += int(((own < top_db) & (own >= top_db - 1)).sum())
        distinct.update(own[:200][~np.isnan(own[:200])].tolist())
    is_fine = len(distinct) >= _LEAST_ROWS_AT_TOP and any(each % 1 for each in distinct)
    return top_db if is_fine and at_top >= max(_LEAST_ROWS_AT_TOP, 2 * just_under) else None
