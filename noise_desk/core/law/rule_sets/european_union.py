"""The European Union: Directive 2003/10/EC."""

from noise_desk.core.law.rules import Action, Duty, DutyKind, RiskGroup, RuleSet, WeekRule

_DIRECTIVE = "2003/10/EC"

EUROPEAN_UNION = RuleSet(
    action_levels_db={Action.LOWER: 80.0, Action.UPPER: 85.0},
    action_peaks_db={Action.LOWER: 135.0, Action.UPPER: 137.0},
    uncertainty_source=f"Art. 4 (5), {_DIRECTIVE}",
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, True, f"Art. 8, {_DIRECTIVE}"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, False, f"Art. 6 (1) a, {_DIRECTIVE}", by_place=True),
        Duty(
            DutyKind.OFFER_HEARING_CHECK_IF_AT_RISK,
            Action.LOWER,
            False,
            f"Art. 10 (2), {_DIRECTIVE}",
            replaced_by=DutyKind.RIGHT_TO_HEARING_CHECK,
        ),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, True, f"Art. 6 (1) b, {_DIRECTIVE}", by_place=True),
        Duty(DutyKind.RIGHT_TO_HEARING_CHECK, Action.UPPER, False, f"Art. 10 (2), {_DIRECTIVE}"),
        Duty(DutyKind.MARK_ZONES, Action.UPPER, False, f"Art. 5 (3), {_DIRECTIVE}", by_place=True),
        Duty(DutyKind.REDUCTION_PROGRAMME, Action.UPPER, False, f"Art. 5 (2), {_DIRECTIVE}"),
        Duty(DutyKind.ACT_AT_ONCE, None, False, f"Art. 7 (2), {_DIRECTIVE}"),
    ),
    limit_at_ear_db=87,
    peak_limit_at_ear_db=140,
    limit_source=f"Art. 3, {_DIRECTIVE}",
    week=WeekRule(87, f"Art. 3 (3), {_DIRECTIVE}"),
    risk_groups={RiskGroup.PARTICULARLY_SENSITIVE: f"Art. 4 (6) c, {_DIRECTIVE}"},
    retention_source=f"Art. 4 (4), {_DIRECTIVE}",
)
