"""What an assessment needs beyond the workplace itself."""

import datetime
from dataclasses import dataclass

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import CalibrationCheck, Instrument, Protector
from noise_desk.core.exposure.rules import RULE_SETS, Rules, RuleSet
from noise_desk.core.exposure.supply import Supply


class Edition(Code):
    ISO_2009 = "2009"
    ISO_2025 = "2025"


@dataclass(frozen=True, slots=True)
class Setting:
    edition: Edition = Edition.ISO_2025
    rules: Rules = Rules.DE
    instruments: tuple[Instrument, ...] = ()
    calibrations: tuple[CalibrationCheck, ...] = ()
    protectors: tuple[Protector, ...] = ()
    supplies: tuple[Supply, ...] = ()
    protocol_date: datetime.date | None = None

    @property
    def rule_set(self) -> RuleSet:
        return RULE_SETS[self.rules]
