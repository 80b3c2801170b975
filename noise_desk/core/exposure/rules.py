"""The law as data: action values, duties and limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import ProtectorKind


class Rules(Code):
    DE = auto()
    EU = auto()


class Action(Code):
    LOWER = auto()
    UPPER = auto()


ACTION_LEVELS_DB = {Action.LOWER: 80.0, Action.UPPER: 85.0}
ACTION_PEAKS_DB = {Action.LOWER: 135.0, Action.UPPER: 137.0}


class Standing(Code):
    """Of a duty, from the weakest to the strongest."""

    DOES_NOT_APPLY = auto()
    NOT_RULED_OUT = auto()
    APPLIES = auto()


def strongest(*standings: Standing) -> Standing:
    return max(standings, key=list(Standing).index)


class Measure(Code):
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


class RiskGroup(Code):
    """People for whom the action values are not protection enough."""

    UNDER_18 = auto()
    PREGNANT = auto()
    HEARING_DAMAGED = auto()
    PARTICULARLY_SENSITIVE = auto()  # where the rules name no groups


@dataclass(frozen=True, slots=True)
class Duty:
    measure: Measure
    action: Action | None  # None: the limit at the ear
    on_reaching: bool  # otherwise only on exceeding
    source: str
    by_place: bool = False  # it holds in a noise zone, however short the stay
    replaced_by: Measure | None = None


@dataclass(frozen=True, slots=True)
class CheckDates:
    """When hearing checks fall due, in months."""

    before_start: int
    second: int
    further: int
    source: str


@dataclass(frozen=True, slots=True)
class RuleSet:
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


_ORDINANCE = "LärmVibrationsArbSchV"
_DIRECTIVE = "2003/10/EC"

RULE_SETS = {
    Rules.DE: RuleSet(
        governing_method="trlv",
        duties=(
            Duty(Measure.INFORM, Action.LOWER, True, f"§ 11 (1) {_ORDINANCE}"),
            Duty(Measure.PROVIDE_PROTECTORS, Action.LOWER, False, f"§ 8 (1) {_ORDINANCE}", by_place=True),
            Duty(Measure.MEDICAL_ADVICE, Action.LOWER, False, f"§ 11 (3) {_ORDINANCE}"),
            Duty(
                Measure.OFFER_HEARING_CHECK,
                Action.LOWER,
                False,
                "ArbMedVV Anhang Teil 3 (2) Nr. 1",
                replaced_by=Measure.MANDATORY_HEARING_CHECK,
            ),
            Duty(Measure.ENSURE_WEARING, Action.UPPER, True, f"§ 8 (3) {_ORDINANCE}", by_place=True),
            Duty(Measure.MANDATORY_HEARING_CHECK, Action.UPPER, True, "ArbMedVV Anhang Teil 3 (1) Nr. 3"),
            Duty(Measure.MARK_ZONES, Action.UPPER, False, f"§ 7 (4) {_ORDINANCE}", by_place=True),
            Duty(Measure.REDUCTION_PROGRAMME, Action.UPPER, False, f"§ 7 (5) {_ORDINANCE}"),
            Duty(Measure.ACT_AT_ONCE, None, False, f"§ 8 (4) {_ORDINANCE}"),
        ),
        limit_at_ear_db=85,
        peak_limit_at_ear_db=137,
        limit_source=f"§ 8 (2) {_ORDINANCE}",
        weekly_limit_db=85,
        weekly_source=f"§ 15 (2) {_ORDINANCE}",
        allowances_db={  # DGUV Regel 112-194
            ProtectorKind.FORMABLE_PLUGS: 9,
            ProtectorKind.PREFORMED_PLUGS: 5,
            ProtectorKind.BANDED_PLUGS: 5,
            ProtectorKind.MUFFS: 5,
            ProtectorKind.CUSTOM_MOULDS: 3,
        },
        qualified_use_from_db=110,
        risk_groups={
            RiskGroup.UNDER_18: "§ 22 (1) Nr. 5 JArbSchG",
            RiskGroup.PREGNANT: "§ 11 (3) MuSchG",
            RiskGroup.HEARING_DAMAGED: f"§ 3 (2) Nr. 1 g {_ORDINANCE}",
        },
        check_dates=CheckDates(3, 12, 36, "AMR 2.1"),
        retention_years=30,
        retention_source=f"§ 4 (1) {_ORDINANCE}",
    ),
    Rules.EU: RuleSet(
        governing_method="iso9612",
        duties=(
            Duty(Measure.INFORM, Action.LOWER, True, f"Art. 8, {_DIRECTIVE}"),
            Duty(Measure.PROVIDE_PROTECTORS, Action.LOWER, False, f"Art. 6 (1) a, {_DIRECTIVE}", by_place=True),
            Duty(
                Measure.OFFER_HEARING_CHECK_IF_AT_RISK,
                Action.LOWER,
                False,
                f"Art. 10 (2), {_DIRECTIVE}",
                replaced_by=Measure.RIGHT_TO_HEARING_CHECK,
            ),
            Duty(Measure.ENSURE_WEARING, Action.UPPER, True, f"Art. 6 (1) b, {_DIRECTIVE}", by_place=True),
            Duty(Measure.RIGHT_TO_HEARING_CHECK, Action.UPPER, False, f"Art. 10 (2), {_DIRECTIVE}"),
            Duty(Measure.MARK_ZONES, Action.UPPER, False, f"Art. 5 (3), {_DIRECTIVE}", by_place=True),
            Duty(Measure.REDUCTION_PROGRAMME, Action.UPPER, False, f"Art. 5 (2), {_DIRECTIVE}"),
            Duty(Measure.ACT_AT_ONCE, None, False, f"Art. 7 (2), {_DIRECTIVE}"),
        ),
        limit_at_ear_db=87,
        peak_limit_at_ear_db=140,
        limit_source=f"Art. 3, {_DIRECTIVE}",
        weekly_limit_db=87,
        weekly_source=f"Art. 3 (3), {_DIRECTIVE}",
        allowances_db=None,
        qualified_use_from_db=None,
        risk_groups={RiskGroup.PARTICULARLY_SENSITIVE: f"Art. 4 (6) c, {_DIRECTIVE}"},
        check_dates=None,
        retention_years=None,
        retention_source=f"Art. 4 (4), {_DIRECTIVE}",
    ),
}
