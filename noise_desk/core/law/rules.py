"""What a rule set states: action values, duties and limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import ProtectorKind


class Action(Code):
    LOWER = auto()
    UPPER = auto()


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


HEARING_CHECKS = (  # from the mildest to the strictest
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


@dataclass(frozen=True, slots=True)
class Duty:
    kind: DutyKind
    action: Action | None  # None: the limit at the ear
    on_reaching: bool  # otherwise only on exceeding
    source: str
    by_place: bool = False  # it holds in a noise zone, however short the stay
    replaced_by: DutyKind | None = None


@dataclass(frozen=True, slots=True)
class CheckDates:
    """When hearing checks fall due, in months."""

    before_start: int
    second: int
    further: int
    source: str


@dataclass(frozen=True, slots=True)
class RuleSet:
    action_levels_db: Mapping[Action, float]
    action_peaks_db: Mapping[Action, float]
    governing_method: str
    duties: tuple[Duty, ...]
    limit_at_ear_db: float
    peak_limit_at_ear_db: float
    limit_source: str
    weekly_limit_db: float
    weekly_source: str
    allowances_db: Mapping[ProtectorKind, float] | None  # None: the user's to set
    qualified_use_from_db: float | None
    risk_groups: Mapping[RiskGroup, str]  # with their sources
    check_dates: CheckDates | None
    retention_years: int | None  # None: no period is set
    retention_source: str
