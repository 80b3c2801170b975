"""Noise doses. With a threshold or a 5 dB exchange rate, a dose depends on more than an LAeq can tell."""

import math
from typing import Any

import numpy as np
from msgspec import Struct

from noise_desk.core.exposure.day import REFERENCE_DAY_H
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.statistics.levels import Floats

_PRINTS_AS_ON_DB = 0.05


class DoseScale(Struct, frozen=True):
    criterion_db: float  # 100 % in eight hours
    exchange_db: float
    threshold_db: float
    twa_factor: float  # as the rules print it
    dose_field: str  # of a reading: its dose in per cent over the time measured
    lavg_field: str = ""

    def rate(self, level_db: float) -> float:
        """Per cent an hour at a steady level."""
        return float(self.rates(np.array([level_db]))[0])

    def rates(self, levels_db: Floats) -> Floats:
        return np.where(levels_db >= self.threshold_db - _PRINTS_AS_ON_DB, self.rate_of_average(levels_db), 0.0)

    def rate_of_average(self, lavg_db: Any) -> Any:
        """An Lavg has had the threshold applied already."""
        return 100 / REFERENCE_DAY_H * self.factor(lavg_db - self.criterion_db)

    def factor(self, louder_db: Any) -> Any:
        return 2 ** (louder_db / self.exchange_db)

    def twa_db(self, percent: float | None) -> float | None:
        """None also where nothing reached the threshold."""
        return self.twa_factor * math.log10(percent / 100) + self.criterion_db if percent else None

    def average_db(self, percent: float, shift_h: float) -> float | None:
        """The level that gives this dose in a shift of any length."""
        return self.twa_db(percent * REFERENCE_DAY_H / shift_h)


OSHA_FROM_80 = DoseScale(90, 5, 80, 16.61, "dose_80_percent", "lavg_80_db")  # 29 CFR 1910.95, Appendix A
OSHA_FROM_90 = DoseScale(90, 5, 90, 16.61, "dose_90_percent", "lavg_90_db")
NIOSH = DoseScale(85, 3, 80, 10, "niosh_dose_percent")
SCALES = (OSHA_FROM_80, OSHA_FROM_90, NIOSH)
STATED_FIELDS = tuple(name for each in SCALES for name in (each.dose_field, each.lavg_field) if name)


def has_figure(reading: Reading) -> bool:
    return any(getattr(reading, name) is not None for name in ("level_db", *STATED_FIELDS))
