"""Austria: the VOLV. Every trigger is “over”, and the upper value is the limit itself."""

from noise_desk.core.law.rule_sets.germany import GERMANY
from noise_desk.core.law.rules import (
    INTERNATIONAL_METHODS,
    Action,
    CheckDates,
    Duty,
    DutyKind,
    RiskGroup,
    RuleSet,
    ValueName,
    WeekRule,
)

AUSTRIA = RuleSet(
    action_levels_db={Action.LOWER: 80.0, Action.UPPER: 85.0},
    action_peaks_db={Action.LOWER: 135.0, Action.UPPER: 137.0},
    printed_methods=INTERNATIONAL_METHODS,
    value_names={Action.LOWER: ValueName.ACTION_VALUE, Action.UPPER: ValueName.EXPOSURE_LIMIT},
    symbol="LA,EX,8h",
    uncertainty_source="",
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, False, "§ 8 (1) VOLV"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, False, "§ 14 (1) VOLV", by_place=True),
        Duty(
            DutyKind.OFFER_HEARING_CHECK_IF_AT_RISK,
            Action.LOWER,
            False,
            "ASchG",
            replaced_by=DutyKind.MANDATORY_HEARING_CHECK,
        ),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, False, "§ 14 (1) VOLV", by_place=True),
        Duty(DutyKind.MANDATORY_HEARING_CHECK, Action.UPPER, False, "§ 50 ASchG"),
        Duty(DutyKind.KEEP_REGISTER, Action.UPPER, False, "§ 14 (5) VOLV"),
        Duty(DutyKind.MARK_ZONES, Action.UPPER, False, "§ 14 (3) VOLV", by_place=True),
        Duty(DutyKind.REDUCTION_PROGRAMME, Action.UPPER, False, "§ 9 (3) VOLV"),
        Duty(DutyKind.ACT_AT_ONCE, Action.UPPER, False, "§ 3 (3) VOLV"),
    ),
    limit_at_ear_db=85,
    peak_limit_at_ear_db=137,
    limit_source="§ 14 (1) VOLV",
    week=WeekRule(85, "§ 3 (2) VOLV", needs_authority=False),
    default_allowances_db=GERMANY.allowances_db,  # no national figures are confirmed; these are the cautious ones
    risk_groups={RiskGroup.PARTICULARLY_SENSITIVE: ""},
    check_dates=CheckDates(60, "§ 50 ASchG"),
)
