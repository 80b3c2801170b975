"""By how much a level has fallen between two series, with a two-sided 95 % interval. The method is Noise Desk's own.

Each series' energy mean is estimated as m + 0.1151 s², and the two are compared after Welch and Satterthwaite.
"""

import math

from msgspec import Struct

from noise_desk.core.statistics.levels import KAPPA, Series


class Gain(Struct, frozen=True):
    gain_db: float
    lower_db: float | None = None  # None: a single reading has no scatter
    upper_db: float | None = None
    dof: float | None = None

    @property
    def is_shown(self) -> bool:
        return self.lower_db is not None and round(self.lower_db, 9) > 0


def gain_between(before: Series, after: Series) -> Gain:
    from scipy.special import stdtrit  # ν is no whole number

    if before.s_db is None or after.s_db is None:
        return Gain(before.leq_db - after.leq_db)
    (first_db, first_variance), (second_db, second_variance) = _estimate(before), _estimate(after)
    gain_db, variance = first_db - second_db, first_variance + second_variance
    if variance < 1e-24:
        return Gain(gain_db, gain_db, gain_db)
    dof = variance**2 / (first_variance**2 / (before.n - 1) + second_variance**2 / (after.n - 1))
    margin_db = float(stdtrit(dof, 0.975)) * math.sqrt(variance)
    return Gain(gain_db, gain_db - margin_db, gain_db + margin_db, dof)


def _estimate(series: Series) -> tuple[float, float]:
    excess_db = KAPPA / 2 * series.scatter_db**2
    return series.mean_db + excess_db, series.scatter_db**2 / series.n + 2 * excess_db**2 / (series.n - 1)
