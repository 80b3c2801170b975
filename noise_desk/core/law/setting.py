"""What an assessment needs beyond the workplace itself."""

from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.measuring import MeasuringSetting
from noise_desk.core.law.rule_sets.austria import AUSTRIA
from noise_desk.core.law.rule_sets.european_union import EUROPEAN_UNION
from noise_desk.core.law.rule_sets.france import FRANCE
from noise_desk.core.law.rule_sets.germany import GERMANY
from noise_desk.core.law.rule_sets.great_britain import GREAT_BRITAIN
from noise_desk.core.law.rule_sets.niosh import NIOSH
from noise_desk.core.law.rule_sets.osha import OSHA
from noise_desk.core.law.rules import RuleSet


class Rules(Code):
    DE = auto()
    EU = auto()
    AT = auto()
    GB = auto()
    FR = auto()
    OSHA = auto()
    NIOSH = auto()


RULE_SETS = {
    Rules.DE: GERMANY,
    Rules.EU: EUROPEAN_UNION,
    Rules.AT: AUSTRIA,
    Rules.GB: GREAT_BRITAIN,
    Rules.FR: FRANCE,
    Rules.OSHA: OSHA,
    Rules.NIOSH: NIOSH,
}


class Setting(MeasuringSetting, frozen=True, kw_only=True):
    rules: Rules = Rules.DE
    protectors: tuple[Protector, ...] = ()

    @property
    def rule_set(self) -> RuleSet:
        return RULE_SETS[self.rules]
