"""The one function that assesses a workplace, and its result with every intermediate value."""

import datetime
from calendar import monthrange
from collections.abc import Mapping

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.accuracy import Accuracy, accuracy_of, check_accuracy
from noise_desk.core.exposure.budget import Budget, budget_of, least_budget_of
from noise_desk.core.exposure.campaign import Campaign, campaign_for
from noise_desk.core.exposure.day import AS_MEASURED, REFERENCE_DAY_H, Day, Obstacle, Reductions, check_day, day_of
from noise_desk.core.exposure.dosing import has_figure
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.headcount import check_headcount, headcount_of
from noise_desk.core.exposure.plan import Strategy, Workplace
from noise_desk.core.exposure.readings import Sample, check_dates, check_samples, check_ties, resolve
from noise_desk.core.exposure.sampling import check_sampling
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.exposure.supply import Supply, supplied
from noise_desk.core.findings import Finding, Topic, gravest_first
from noise_desk.core.law.comparison import Band, check_bands, compare
from noise_desk.core.law.decision import Decision, check_shared_instrument, decide, disagreements
from noise_desk.core.law.dose import Dose, check_dose, dose_of
from noise_desk.core.law.duties import DutyStanding, duties_of
from noise_desk.core.law.limits import Limit, check_limit, limit_of
from noise_desk.core.law.nrr import UnderProtector, under_protector
from noise_desk.core.law.peaks import check_peaks, peaks_of
from noise_desk.core.law.places import Place, places_of
from noise_desk.core.law.protection import Protection, protection_of, protectors_worn
from noise_desk.core.law.rating import RatingLevel, ratings_of
from noise_desk.core.law.rules import Action, RiskGroup, Standing
from noise_desk.core.law.setting import Rules, Setting


class Assessment(Struct, frozen=True):
    workplace: Workplace
    setting: Setting
    faults: Faults
    samples: dict[str, Sample]  # by reading id, set aside or not
    day: Day
    uncertainty: Budget | Obstacle
    accuracy: Accuracy
    bands: tuple[Band, ...]  # as prescribed
    decision: Decision
    places: tuple[Place, ...]
    protection: Protection | None
    limit: Limit
    duties: tuple[DutyStanding, ...]
    findings: tuple[Finding, ...]
    supplies: dict[str, Supply]  # by the field that each fills
    dose: Dose | None = None  # under rules that judge one; the verdicts are then the dose's
    under_protector: UnderProtector | None = None
    ratings: tuple[RatingLevel, ...] = ()

    @property
    def judged_db(self) -> float | None:
        """The daily level in the rules' own quantity."""
        return self.dose.twa_db(Action.LOWER) if self.dose else self.day.lex_db

    @property
    def budget(self) -> Budget | None:
        return self.uncertainty if isinstance(self.uncertainty, Budget) else None

    @property
    def upper_95_db(self) -> float | None:
        """LEX,8h,95%."""
        return None if self.budget is None or self.day.lex_db is None else self.day.lex_db + self.budget.expanded_db

    @property
    def risk_groups(self) -> Mapping[RiskGroup, str]:
        """With their sources; none where the noise brings no duty at all."""
        is_quiet = all(each.standing is Standing.DOES_NOT_APPLY for each in self.duties)
        return {} if is_quiet else self.setting.rule_set.risk_groups

    @property
    def printed_bands(self) -> tuple[Band, ...]:
        return tuple(band for band in self.bands if self.setting.rule_set.prints(band.method.id))

    @property
    def review_date(self) -> datetime.date | None:
        """The stated one, unless the rules ask for new measurements sooner."""
        years, dates = self.setting.rule_set.review_years, [self.workplace.review_date]
        if years and (oldest := min(filter(None, (each.reading.date for each in self.day.samples)), default=None)):
            year = min(oldest.year + years, datetime.MAXYEAR)
            dates.append(oldest.replace(year, day=min(oldest.day, monthrange(year, oldest.month)[1])))
        return min(filter(None, dates), default=None)

    @property
    def headcount(self) -> int | None:
        return headcount_of(self.workplace, self.faults)

    def campaign(self, strategy: Strategy) -> Campaign | None:
        """What this group needs, once its size is known."""
        workplace = self.workplace
        if workplace.group_size is None or self.faults.any(workplace, "group_size", "working_day_h"):
            return None
        day_h = workplace.working_day_h or REFERENCE_DAY_H
        return campaign_for(strategy, self.setting.edition, workplace.group_size, day_h)

    def on_same_footing(self, confidence: float = 0.95) -> tuple[Band, ...]:
        return compare(self.day, self.uncertainty, self.accuracy, self.setting.rule_set, confidence)

    def under(self, rules: Rules) -> "Assessment":
        return self if rules is self.setting.rules else assess(self.workplace, replace(self.setting, rules=rules))

    def nrr_with(self, protector: Protector) -> UnderProtector | None:
        """As if it were worn wherever one is, or all day."""
        worn = protectors_worn(self.workplace, self.places, self.setting)
        on_trial = [protector if each or not any(worn) else None for each in worn]
        return under_protector(self.dose, on_trial, self.faults, self.setting.rule_set) if self.dose else None

    def with_protector(self, protector: Protector) -> Protection | None:
        return protection_of(self.workplace, self.day, self.places, self.setting, self.faults, protector)


def assess(entered: Workplace, setting: Setting, quieter_db: Reductions = AS_MEASURED) -> Assessment:
    """Tasks that name a shared activity come joined with it."""
    from_studies = supplied(entered, setting.supplies)
    workplace = from_studies.workplace
    tasks = workplace.tasks if workplace.strategy is Strategy.TASK else ()
    faults = Faults((workplace, *tasks, *workplace.all_readings))
    samples = resolve(workplace, setting, faults)
    day = day_of(workplace, samples, faults, quieter_db)
    uncertainty, budget_findings = budget_of(workplace, day, faults, from_studies.used)
    budget = uncertainty if isinstance(uncertainty, Budget) else None
    accuracy = accuracy_of(workplace, day, budget, faults)
    rules = setting.rule_set
    bands, peaks = compare(day, uncertainty, accuracy, rules), peaks_of(samples.values(), faults, rules)
    is_for_single = uncertainty is Obstacle.SINGLE_READING
    least_budget = least_budget_of(workplace, day, faults, from_studies.used) if is_for_single else None
    decision = decide(day.lex_db, bands, accuracy, least_budget, peaks, rules)
    places = places_of(workplace, day, samples, faults, rules)
    worn = protectors_worn(workplace, places, setting)
    dose = dose_of(workplace, day, places, samples, faults, rules.dose, quieter_db) if rules.dose else None
    if dose:
        decision = Decision(decision.governing, None, None, dose.verdicts, peaks, dose.verdicts)
        protection, limit = None, Limit(Standing.DOES_NOT_APPLY, any(worn), None, None)
    else:
        protection = protection_of(workplace, day, places, setting, faults)
        limit = limit_of(day, decision.judged, peaks, protection, any(worn), rules)
    at_ear = under_protector(dose, worn, faults, rules) if dose else None

    ratings, of_ratings = ratings_of(workplace, day, places, faults)
    printed = [band for band in bands if rules.prints(band.method.id)]
    # A reading is often excluded because its figure is nonsense; that is then no error any more.
    set_aside = {reading_id for reading_id, sample in samples.items() if sample.is_set_aside}
    checks = {sample.calibration.id: sample.calibration for sample in samples.values() if sample.calibration}
    of_inputs = (
        *(finding for finding in faults.findings if finding.record_id not in set_aside),
        *(finding for check in checks.values() for finding in screen(check)),
        *disagreements(printed, decision),
        *check_day(workplace, day, samples, faults),
        *check_headcount(workplace, faults),
        *check_samples(samples.values(), faults),
        *check_ties(workplace, samples.values(), setting),
        *check_dates(day.samples, setting),
        *from_studies.findings,
        *of_ratings,
    )
    if dose:
        needed = (each for each in of_inputs if not _is_settled_by(dose, each, samples))
        findings = (*needed, *check_dose(workplace, day, dose, peaks), *(at_ear.findings if at_ear else ()))
    else:
        findings = (
            *of_inputs,
            *budget_findings,
            *check_limit(workplace, day, places, limit, rules),
            *(check_accuracy(workplace, accuracy, budget) if rules.has_classes or accuracy.is_estimated else ()),
            *check_shared_instrument(day.lex_db, budget, decision, accuracy, rules),
            *check_bands(printed),
            *check_peaks(peaks),
            *(protection.findings if protection else ()),
            *check_sampling(workplace, day, setting, faults),
        )
    return Assessment(
        entered,
        setting,
        faults,
        samples,
        day,
        uncertainty,
        accuracy,
        bands,
        decision,
        places,
        protection,
        limit,
        duties_of(decision, places, limit, rules),
        gravest_first(findings),
        from_studies.used,
        dose,
        at_ear,
        ratings,
    )


def _is_settled_by(dose: Dose, finding: Finding, samples: Mapping[str, Sample]) -> bool:
    """A reading that states its dose needs no LAeq."""
    if finding.code is Topic.LEVEL_MISSING:
        return has_figure(samples[finding.record_id or ""].reading)
    own = next((each for each in dose.places if each.place.span.id == finding.record_id), None)
    if finding.code is Topic.WORKING_DAY_ASSUMED:
        return own is not None and own.duration_h != own.place.duration_h
    return finding.code in (Topic.NO_READINGS, Topic.TASK_WITHOUT_LEVEL) and own is not None and own.origin is not None
