"""Germany: LärmVibrationsArbSchV, ArbMedVV and TRLV Lärm."""

from noise_desk.core.exposure.equipment import ProtectorKind
from noise_desk.core.law.rules import Action, CheckDates, Duty, DutyKind, RiskGroup, RuleSet, WeekRule

_ORDINANCE = "LärmVibrationsArbSchV"

GERMANY = RuleSet(
    action_levels_db={Action.LOWER: 80.0, Action.UPPER: 85.0},
    action_peaks_db={Action.LOWER: 135.0, Action.UPPER: 137.0},
    governing_method="trlv",
    uncertainty_source="TRLV Lärm, Teil 2",
    duties=(
        Duty(DutyKind.INFORM, Action.LOWER, True, f"§ 11 (1) {_ORDINANCE}"),
        Duty(DutyKind.PROVIDE_PROTECTORS, Action.LOWER, False, f"§ 8 (1) {_ORDINANCE}", by_place=True),
        Duty(DutyKind.MEDICAL_ADVICE, Action.LOWER, False, f"§ 11 (3) {_ORDINANCE}"),
        Duty(
            DutyKind.OFFER_HEARING_CHECK,
            Action.LOWER,
            False,
            "ArbMedVV Anhang Teil 3 (2) Nr. 1",
            replaced_by=DutyKind.MANDATORY_HEARING_CHECK,
        ),
        Duty(DutyKind.ENSURE_WEARING, Action.UPPER, True, f"§ 8 (3) {_ORDINANCE}", by_place=True),
        Duty(DutyKind.MANDATORY_HEARING_CHECK, Action.UPPER, True, "ArbMedVV Anhang Teil 3 (1) Nr. 3"),
        Duty(DutyKind.MARK_ZONES, Action.UPPER, False, f"§ 7 (4) {_ORDINANCE}", by_place=True),
        Duty(DutyKind.REDUCTION_PROGRAMME, Action.UPPER, False, f"§ 7 (5) {_ORDINANCE}"),
        Duty(DutyKind.ACT_AT_ONCE, None, False, f"§ 8 (4) {_ORDINANCE}"),
    ),
    limit_at_ear_db=85,
    peak_limit_at_ear_db=137,
    limit_source=f"§ 8 (2) {_ORDINANCE}",
    week=WeekRule(85, f"§ 15 (2) {_ORDINANCE}"),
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
    check_dates=CheckDates(36, "AMR 2.1", first=(3, 12)),
    retention_years=30,
    retention_source=f"§ 4 (1) {_ORDINANCE}",
)
