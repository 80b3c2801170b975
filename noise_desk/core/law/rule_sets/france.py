"""France: the Code du travail. Where an article's number is not confirmed, only the code is named."""

from noise_desk.core.law.rule_sets.germany import GERMANY
from noise_desk.core.law.rules import INTERNATIONAL_METHODS, Action, Duty, DutyKind, RiskGroup, RuleSet, WeekRule

_CODE = "Code du travail"

FRANCE = RuleSet(
    action_levels_db={Action.LOWER: 80.0, Action.UPPER: 85.0},
    action_peaks_db={Action.LOWER: 135.0, Action.UPPER: 137.0},
    printed_methods=INTERNATIONAL_METHODS,
    uncertainty_source="Arrêté du 11 décembre 2015",
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, True, f"R4436-1 {_CODE}"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, False, f"R4434-7 1° {_CODE}", by_place=True),
        Duty(DutyKind.RIGHT_TO_HEARING_CHECK, Action.LOWER, False, f"R4435-2 {_CODE}"),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, True, f"R4434-7 2° {_CODE}", by_place=True),
        Duty(DutyKind.MARK_ZONES, Action.UPPER, False, f"R4434-3 {_CODE}", by_place=True),
        Duty(DutyKind.REDUCTION_PROGRAMME, Action.UPPER, False, _CODE),
        Duty(DutyKind.ACT_AT_ONCE, None, False, f"R4434-6 {_CODE}"),
    ),
    limit_at_ear_db=87,
    peak_limit_at_ear_db=140,
    limit_source=f"R4431-2 {_CODE}",
    week=WeekRule(87, f"R4431-4 {_CODE}"),
    default_allowances_db=GERMANY.allowances_db,  # no national figures are confirmed; these are the cautious ones
    risk_groups={RiskGroup.PARTICULARLY_SENSITIVE: ""},
    retention_years=10,
    retention_source=_CODE,
    review_years=5,
    review_source=f"R4433-2 {_CODE}",
)
