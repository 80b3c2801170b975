"""Six estimators of the scatter factor, after Deisenroth."""

import math
from enum import auto

import numpy as np

from noise_desk.core.codes import Code
from noise_desk.core.statistics.levels import KAPPA, Series, level


class Estimator(Code):
    LOG_SAMPLE = auto()  # exp(sd(ln e)), n − 1
    LOG_POPULATION = auto()
    LINEAR_SAMPLE = auto()  # 1 + sd(e) / g, n − 1
    LINEAR_POPULATION = auto()
    RATIO = auto()  # √(larger / smaller), for n = 2
    DEISENROTH = auto()  # exp √(2 ln(mean(e) / g))


def scatter_db(series: Series, estimator: Estimator) -> float | None:
    """10 lg of the scatter factor."""
    n, s_db = series.n, series.scatter_db
    relative = 10 ** ((np.array(series.levels_db) - series.mean_db) / 10)  # energies over their geometric mean
    match estimator:
        case Estimator.LOG_SAMPLE:
            return s_db
        case Estimator.LOG_POPULATION:
            return s_db * math.sqrt((n - 1) / n)
        case Estimator.LINEAR_SAMPLE | Estimator.LINEAR_POPULATION:
            return level(1 + float(relative.std(ddof=int(estimator is Estimator.LINEAR_SAMPLE))))
        case Estimator.RATIO:
            return (max(series.levels_db) - min(series.levels_db)) / 2 if n == 2 else None
        case Estimator.DEISENROTH:
            return math.sqrt(2 * max(series.leq_db - series.mean_db, 0) / KAPPA)
