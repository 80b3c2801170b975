"""The TWA under a protector that is rated by its NRR: 29 CFR 1910.95, Appendix B; NIOSH 98-126."""

import math
from collections.abc import Sequence

from msgspec import Struct

from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.core.law.dose import Dose, PlaceDose
from noise_desk.core.law.rules import Action, DoseRule, RuleSet
from noise_desk.core.rounding import round_half_up

_A_WEIGHTING_PENALTY_DB = 7


class UnderProtector(Struct, frozen=True):
    twa_db: float | None
    halved_twa_db: float | None  # by which inspectors decide on engineering controls
    is_enough: bool | None
    findings: tuple[Finding, ...]


def attenuation_db(protector: Protector, rule: DoseRule, c_less_a_db: float | None = None) -> float | None:
    if protector.nrr_db is None or any(screen(protector)):
        return None
    credit = 1.0
    if rule.nrr_credits:
        credit = rule.nrr_credits[protector.kind] if protector.kind else min(rule.nrr_credits.values())
    return max(credit * protector.nrr_db - (_A_WEIGHTING_PENALTY_DB if c_less_a_db is None else c_less_a_db), 0)


def under_protector(
    dose: Dose, worn: Sequence[Protector | None], faults: Faults, rules: RuleSet
) -> UnderProtector | None:
    """From the dose with the lower threshold, all of which stays in."""
    if not dose.is_known or not any(worn):
        return None
    if unrated := {each.id: each for each in worn if each and attenuation_db(each, dose.rule) is None}:
        return UnderProtector(
            None, None, None, tuple(warning(Topic.NRR_MISSING, each, "nrr_db") for each in unrated.values())
        )
    if any(faults.any(each.place.span, "unprotected_minutes", "lceq_db") for each in dose.places):
        return UnderProtector(None, None, None, ())
    twa_db, halved_db = (
        dose.rule.scales[Action.LOWER].twa_db(
            math.fsum(
                _percent(each, protector, dose.rule, part) for each, protector in zip(dose.places, worn, strict=True)
            )
        )
        for part in (1, 0.5)
    )
    reported_db, limit_db = round_half_up(twa_db or 0), rules.limit_at_ear_db
    is_enough = reported_db < limit_db or (reported_db == limit_db and not rules.counts_reaching(Action.UPPER))
    findings = () if is_enough else (warning(Topic.TOO_LITTLE_PROTECTION, None, "protector", at_ear=twa_db or 0),)
    return UnderProtector(twa_db, halved_db if dose.rule.halves_for_controls else None, is_enough, findings)


def _percent(found: PlaceDose, protector: Protector | None, rule: DoseRule, part: float) -> float:
    place, percent = found.place, found.percents[Action.LOWER] or 0
    if protector is None:
        return percent
    span = place.span
    c_less_a_db = span.lceq_db - place.level_db if span.lceq_db and place.level_db else None
    open_part = min((span.unprotected_minutes or 0) / 60 / (found.duration_h or 1), 1)
    worn = rule.scales[Action.LOWER].factor(-part * (attenuation_db(protector, rule, c_less_a_db) or 0))
    return float(percent * (open_part + (1 - open_part) * worn))
