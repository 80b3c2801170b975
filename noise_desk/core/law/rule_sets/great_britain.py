"""Great Britain: the Control of Noise at Work Regulations 2005. Every action value counts when it is reached."""

from noise_desk.core.exposure.equipment import ProtectorKind
from noise_desk.core.law.rules import INTERNATIONAL_METHODS, Action, Duty, DutyKind, RiskGroup, RuleSet, WeekRule

_INSTRUMENT = "SI 2005/1643"

GREAT_BRITAIN = RuleSet(
    action_levels_db={Action.LOWER: 80.0, Action.UPPER: 85.0},
    action_peaks_db={Action.LOWER: 135.0, Action.UPPER: 137.0},
    printed_methods=INTERNATIONAL_METHODS,
    symbol="LEP,d",
    uncertainty_source="",
    duties=(
        Duty(DutyKind.ASSESS_RISK, Action.LOWER, True, f"reg. 5 (1), {_INSTRUMENT}"),
        Duty(DutyKind.INFORM, Action.LOWER, True, f"reg. 10 (1), {_INSTRUMENT}"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, True, f"reg. 7 (1), {_INSTRUMENT}", by_place=True),
        Duty(DutyKind.HEALTH_SURVEILLANCE, Action.LOWER, True, f"reg. 9 (1), {_INSTRUMENT}", has_no_figure=True),
        Duty(DutyKind.ISSUE_PROTECTORS, Action.UPPER, True, f"reg. 7 (2), {_INSTRUMENT}"),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, True, f"reg. 8 (1), {_INSTRUMENT}", by_place=True),
        Duty(DutyKind.MARK_ZONES, Action.UPPER, True, f"reg. 7 (3), {_INSTRUMENT}", by_place=True),
        Duty(DutyKind.REDUCTION_PROGRAMME, Action.UPPER, True, f"reg. 6 (2), {_INSTRUMENT}"),
        Duty(DutyKind.ACT_AT_ONCE, None, False, f"reg. 6 (4), {_INSTRUMENT}"),
    ),
    limit_at_ear_db=87,
    peak_limit_at_ear_db=140,
    limit_source=f"reg. 6 (4), {_INSTRUMENT}",
    week=WeekRule(None, f"reg. 4 (4), {_INSTRUMENT}", needs_authority=False),
    default_allowances_db=dict.fromkeys(ProtectorKind, 4),  # the HSE's guidance
    risk_groups={RiskGroup.PARTICULARLY_SENSITIVE: ""},
)
