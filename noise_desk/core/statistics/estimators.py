"""Six estimators of the scatter factor, after Deisenroth."""

from enum import auto

import numpy as np

from noise_desk.core.codes import Code
from noise_desk.core.statistics.levels import KAPPA, Floats, Series

NORMAL_UP_TO_FACTOR = 1.33  # Deisenroth's limit for treating the energies as normal


class Estimator(Code):
    LOG_SAMPLE = auto()  # exp(sd(ln e)), n − 1
    LOG_POPULATION = auto()
    LINEAR_SAMPLE = auto()  # 1 + sd(e) / g, n − 1
    LINEAR_POPULATION = auto()
    RATIO = auto()  # √(larger / smaller), for n = 2
    DEISENROTH = auto()  # exp √(2 ln(mean(e) / g))


def scatter_db(series: Series, estimator: Estimator) -> float | None:
    """10 lg of the scatter factor."""
    if estimator is Estimator.LOG_SAMPLE:
        return series.scatter_db
    found = scatters_db(np.array([series.levels_db]) - series.mean_db, estimator)
    return None if found is None else float(found[0])


def scatters_db(deviations_db: Floats, estimator: Estimator) -> Floats | None:
    """Of many series at once: each row holds the levels less their arithmetic mean."""
    lost = int(estimator in (Estimator.LOG_SAMPLE, Estimator.LINEAR_SAMPLE))
    if estimator in (Estimator.LOG_SAMPLE, Estimator.LOG_POPULATION):
        return np.asarray(deviations_db.std(axis=1, ddof=lost))
    if estimator is Estimator.RATIO:
        return np.ptp(deviations_db, axis=1) / 2 if deviations_db.shape[1] == 2 else None
    relative = np.exp(KAPPA * deviations_db)  # energies over their geometric mean
    if estimator is Estimator.DEISENROTH:
        return np.asarray(np.sqrt(2 * np.maximum(np.log(relative.mean(axis=1)), 0)) / KAPPA)
    return np.asarray(np.log1p(relative.std(axis=1, ddof=lost)) / KAPPA)
