"""The sampling uncertainty c₁u₁ of ISO 9612, Table C.4."""

import numpy as np

from noise_desk.core.rounding import denoised
from noise_desk.core.statistics import land
from noise_desk.core.statistics.levels import Floats

CONFIDENCE = 0.95
COVERAGE_FACTOR = 1.65  # one-sided 95 %, ISO 9612 Annex C

# The standard starts at s = 0.5 dB; the first column leads the interpolation towards 0.
COLUMNS_S_DB = (0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0)
ROWS_BY_N = {
    3: (0.0, 0.6, 1.6, 3.1, 5.2, 8.0, 11.5, 15.7, 20.6, 26.1, 32.2, 39.0, 46.5),
    4: (0.0, 0.4, 0.9, 1.6, 2.5, 3.6, 5.0, 6.7, 8.6, 10.9, 13.4, 16.1, 19.2),
    5: (0.0, 0.3, 0.7, 1.2, 1.7, 2.4, 3.3, 4.4, 5.6, 6.9, 8.5, 10.2, 12.1),
    6: (0.0, 0.3, 0.6, 0.9, 1.4, 1.9, 2.6, 3.3, 4.2, 5.2, 6.3, 7.6, 8.9),
    7: (0.0, 0.2, 0.5, 0.8, 1.2, 1.6, 2.2, 2.8, 3.5, 4.3, 5.1, 6.1, 7.2),
    8: (0.0, 0.2, 0.5, 0.7, 1.1, 1.4, 1.9, 2.4, 3.0, 3.6, 4.4, 5.2, 6.1),
    9: (0.0, 0.2, 0.4, 0.7, 1.0, 1.3, 1.7, 2.1, 2.6, 3.2, 3.9, 4.6, 5.4),
    10: (0.0, 0.2, 0.4, 0.6, 0.9, 1.2, 1.5, 1.9, 2.4, 2.9, 3.5, 4.1, 4.8),
    12: (0.0, 0.2, 0.3, 0.5, 0.8, 1.0, 1.3, 1.7, 2.0, 2.5, 2.9, 3.5, 4.0),
    14: (0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.2, 1.5, 1.8, 2.2, 2.6, 3.0, 3.5),
    16: (0.0, 0.1, 0.3, 0.5, 0.6, 0.8, 1.1, 1.3, 1.6, 2.0, 2.3, 2.7, 3.2),
    18: (0.0, 0.1, 0.3, 0.4, 0.6, 0.8, 1.0, 1.2, 1.5, 1.8, 2.1, 2.5, 2.9),
    20: (0.0, 0.1, 0.3, 0.4, 0.5, 0.7, 0.9, 1.1, 1.4, 1.7, 2.0, 2.3, 2.6),
    25: (0.0, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1.0, 1.2, 1.4, 1.7, 2.0, 2.3),
    30: (0.0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.9, 1.1, 1.3, 1.5, 1.7, 2.0),
}


def covers(n: int, s_db: float) -> bool:
    return min(ROWS_BY_N) <= n <= max(ROWS_BY_N) and denoised(s_db) <= COLUMNS_S_DB[-1]


def c1u1_db(n: int, s_db: float) -> float:
    """Linear in both directions, as an auditor would do by hand. Outside the table: Land's exact margin."""
    if not covers(n, s_db):
        return land.margin_db(n, s_db, CONFIDENCE) / COVERAGE_FACTOR
    return float(np.interp(s_db, COLUMNS_S_DB, _row(n)))


def _row(n: int) -> Floats:
    under, over = max(row for row in ROWS_BY_N if row <= n), min(row for row in ROWS_BY_N if row >= n)
    part = (n - under) / (over - under or 1)
    return np.array(
        [(1 - part) * low + part * high for low, high in zip(ROWS_BY_N[under], ROWS_BY_N[over], strict=True)]
    )


def margin_db(n: int, s_db: float, confidence: float) -> float:
    if confidence == CONFIDENCE:
        return COVERAGE_FACTOR * c1u1_db(n, s_db)
    return land.margin_db(n, s_db, confidence)


def margins_db(n: int, s_db: Floats, confidence: float) -> Floats:
    """For many series at once."""
    exact = land.margins_db(n, s_db, confidence)
    if confidence != CONFIDENCE or not covers(n, 0):
        return exact
    return np.where(s_db <= COLUMNS_S_DB[-1] + 1e-9, COVERAGE_FACTOR * np.interp(s_db, COLUMNS_S_DB, _row(n)), exact)
