"""What a rule set states: action values, duties and limits."""

import math
from collections.abc import Mapping
from enum import auto

from msgspec import Struct, field

from noise_desk.core.codes import Code
from noise_desk.core.exposure.dosing import DoseScale
from noise_desk.core.exposure.equipment import ProtectorKind


class Action(Code):
    LOWER = auto()
    UPPER = auto()


class ValueName(Code):
    """What a rule set calls the value of an action."""

    LOWER_ACTION_VALUE = auto()
    UPPER_ACTION_VALUE = auto()
    ACTION_VALUE = auto()
    EXPOSURE_LIMIT = auto()
    ACTION_LEVEL = auto()
    PERMISSIBLE_LIMIT = auto()
    RECOMMENDED_LIMIT = auto()


class Standing(Code):
    """Of a duty, from the weakest to the strongest."""

    DOES_NOT_APPLY = auto()
    NOT_RULED_OUT = auto()
    APPLIES = auto()


def strongest(*standings: Standing) -> Standing:
    return max(standings, key=list(Standing).index)


class DutyKind(Code):
    INFORM = auto()
    PROVIDE_PROTECTORS = auto()
    MEDICAL_ADVICE = auto()
    OFFER_HEARING_CHECK = auto()
    OFFER_HEARING_CHECK_IF_AT_RISK = auto()
    ENSURE_WEARING = auto()
    MANDATORY_HEARING_CHECK = auto()
    RIGHT_TO_HEARING_CHECK = auto()
    MARK_ZONES = auto()
    REDUCTION_PROGRAMME = auto()
    ACT_AT_ONCE = auto()
    ASSESS_RISK = auto()
    ISSUE_PROTECTORS = auto()
    HEALTH_SURVEILLANCE = auto()
    KEEP_REGISTER = auto()
    CONSERVATION_PROGRAMME = auto()
    MONITOR = auto()
    WEARING_AFTER_SHIFT = auto()
    USE_CONTROLS = auto()


HEARING_CHECKS = (  # from the mildest to the strictest
    DutyKind.HEALTH_SURVEILLANCE,
    DutyKind.OFFER_HEARING_CHECK_IF_AT_RISK,
    DutyKind.OFFER_HEARING_CHECK,
    DutyKind.RIGHT_TO_HEARING_CHECK,
    DutyKind.MANDATORY_HEARING_CHECK,
)


class RiskGroup(Code):
    """People for whom the action values are not protection enough."""

    UNDER_18 = auto()
    PREGNANT = auto()
    HEARING_DAMAGED = auto()
    PARTICULARLY_SENSITIVE = auto()  # where the rules name no groups


class Duty(Struct, frozen=True):
    kind: DutyKind
    action: Action | None  # None: the limit at the ear
    on_reaching: bool  # otherwise only on exceeding
    source: str
    by_place: bool = False  # it holds in a noise zone, however short the stay
    replaced_by: DutyKind | None = None
    has_no_figure: bool = False  # the rules leave it to judgement, so the level can only not rule it out


class CheckDates(Struct, frozen=True):
    """When hearing checks fall due, in months."""

    further: int
    source: str
    first: tuple[int, int] | None = None  # before starting, and after it


class WeekRule(Struct, frozen=True):
    """When the weekly level may stand in for the daily one."""

    limit_db: float | None
    source: str
    needs_authority: bool = True


class DoseRule(Struct, frozen=True):
    """For rules that judge doses, and protectors by their NRR."""

    scales: Mapping[Action, DoseScale]
    triggers_percent: Mapping[Action, float]
    nrr_credits: Mapping[ProtectorKind, float] | None = None  # the part of the NRR that counts; None: all
    halves_for_controls: bool = False
    highest_steady_db: float | None = None


_ACTION_VALUES = {Action.LOWER: ValueName.LOWER_ACTION_VALUE, Action.UPPER: ValueName.UPPER_ACTION_VALUE}
INTERNATIONAL_METHODS = ("iso9612", "land", "bootstrap")


class RuleSet(Struct, frozen=True, kw_only=True):
    action_levels_db: Mapping[Action, float]
    action_peaks_db: Mapping[Action, float]
    value_names: Mapping[Action, ValueName] = field(default_factory=_ACTION_VALUES.copy)
    symbol: str = "LEX,8h"
    governing_method: str = "iso9612"
    uncertainty_source: str  # empty: the rules are silent, and counting it is Noise Desk's cautious choice
    printed_methods: tuple[str, ...] | None = None  # in its protocols; None: all
    duties: tuple[Duty, ...]
    limit_at_ear_db: float
    peak_limit_at_ear_db: float = math.inf
    limit_source: str
    week: WeekRule = WeekRule(None, "")
    dose: DoseRule | None = None
    allowances_db: Mapping[ProtectorKind, float] | None = None  # None: the user's to set
    default_allowances_db: Mapping[ProtectorKind, float] | None = None  # until the user has
    qualified_use_from_db: float | None = None
    risk_groups: Mapping[RiskGroup, str]  # with their sources, if they have any
    check_dates: CheckDates | None = None
    retention_years: int | None = None  # None: no period is known
    retention_source: str = ""
    review_years: int | None = None  # after measuring, at the latest
    review_source: str = ""

    @property
    def actions(self) -> tuple[Action, ...]:
        """Rules with one value give it to both actions."""
        return tuple(Action) if len(set(self.action_levels_db.values())) > 1 else (Action.UPPER,)

    @property
    def dose_fields(self) -> tuple[str, ...]:
        """Those of a reading that these rules use."""
        scales = self.dose.scales.values() if self.dose else ()
        return tuple(dict.fromkeys(name for each in scales for name in (each.dose_field, each.lavg_field) if name))

    @property
    def has_zones(self) -> bool:
        return any(each.kind is DutyKind.MARK_ZONES for each in self.duties)

    def prints(self, method_id: str) -> bool:
        return self.printed_methods is None or method_id in self.printed_methods

    @property
    def has_classes(self) -> bool:
        return self.prints("trlv")

    def counts_reaching(self, action: Action) -> bool:
        return any(each.on_reaching for each in self.duties if each.action is action)

    @property
    def has_zone_on_reaching(self) -> bool:
        return any(each.on_reaching for each in self.duties if each.kind is DutyKind.MARK_ZONES)
