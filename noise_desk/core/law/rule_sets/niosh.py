"""USA: NIOSH 98-126, a recommendation. Its ceiling and its period of retention are not confirmed, and left out."""

from noise_desk.core.exposure import dosing
from noise_desk.core.exposure.equipment import ProtectorKind
from noise_desk.core.law.rules import Action, DoseRule, Duty, DutyKind, RuleSet, ValueName

_CRITERIA = "NIOSH 98-126"

NIOSH = RuleSet(
    action_levels_db=dict.fromkeys(Action, 85.0),
    action_peaks_db={},
    value_names=dict.fromkeys(Action, ValueName.RECOMMENDED_LIMIT),
    symbol="TWA",
    dose=DoseRule(
        dict.fromkeys(Action, dosing.NIOSH),
        dict.fromkeys(Action, 100),
        nrr_credits=dict.fromkeys(ProtectorKind, 0.3) | {ProtectorKind.MUFFS: 0.75, ProtectorKind.FORMABLE_PLUGS: 0.5},
    ),
    uncertainty_source="",
    printed_methods=(),
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, True, f"{_CRITERIA}, 1.8"),
        Duty(DutyKind.OFFER_HEARING_CHECK, Action.UPPER, True, f"{_CRITERIA}, 1.6"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.UPPER, True, f"{_CRITERIA}, 1.5"),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, True, f"{_CRITERIA}, 1.5"),
        Duty(DutyKind.CONSERVATION_PROGRAMME, Action.UPPER, True, f"{_CRITERIA}, 1.2"),
        Duty(DutyKind.USE_CONTROLS, Action.UPPER, True, f"{_CRITERIA}, 1.4"),
    ),
    limit_at_ear_db=85,
    limit_source=f"{_CRITERIA}, 1.1",
    risk_groups={},
)
