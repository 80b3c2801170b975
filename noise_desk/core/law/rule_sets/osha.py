"""USA: 29 CFR 1910.95. No peak is judged: whether 140 dB binds, and with which weighting, is not confirmed."""

from noise_desk.core.exposure.dosing import OSHA_FROM_80, OSHA_FROM_90
from noise_desk.core.law.rules import Action, DoseRule, Duty, DutyKind, RuleSet, ValueName

_RULE = "29 CFR 1910.95"

OSHA = RuleSet(
    action_levels_db={Action.LOWER: 85.0, Action.UPPER: 90.0},
    action_peaks_db={},
    value_names={Action.LOWER: ValueName.ACTION_LEVEL, Action.UPPER: ValueName.PERMISSIBLE_LIMIT},
    symbol="TWA",
    dose=DoseRule(
        {Action.LOWER: OSHA_FROM_80, Action.UPPER: OSHA_FROM_90},
        {Action.LOWER: 50, Action.UPPER: 100},
        halves_for_controls=True,
        highest_steady_db=115,  # Table G-16
    ),
    uncertainty_source="",
    printed_methods=(),
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, True, f"{_RULE} (k)"),
        Duty(DutyKind.MONITOR, Action.LOWER, True, f"{_RULE} (d)"),
        Duty(DutyKind.OFFER_HEARING_CHECK, Action.LOWER, True, f"{_RULE} (g)"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, True, f"{_RULE} (i)(1)"),
        Duty(DutyKind.WEARING_AFTER_SHIFT, Action.LOWER, True, f"{_RULE} (i)(2)", replaced_by=DutyKind.ENSURE_WEARING),
        Duty(DutyKind.CONSERVATION_PROGRAMME, Action.LOWER, True, f"{_RULE} (c)(1)"),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, False, f"{_RULE} (b)(1)"),
        Duty(DutyKind.USE_CONTROLS, Action.UPPER, False, f"{_RULE} (b)(1)"),
    ),
    limit_at_ear_db=90,
    limit_source=f"{_RULE} (j)",
    risk_groups={},
    retention_years=2,
    retention_source=f"{_RULE} (m)(3)",
)
