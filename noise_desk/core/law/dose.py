"""A day's doses and their verdicts. ISO 9612's uncertainty does not carry over to them, so they have none."""

import math
from collections.abc import Iterator, Mapping, Sequence
from enum import auto
from statistics import fmean

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.core.exposure.day import REFERENCE_DAY_H, Day, Reductions
from noise_desk.core.exposure.dosing import STATED_FIELDS, DoseScale, has_figure
from noise_desk.core.exposure.plan import NoisePattern, Reading, Strategy, Workplace
from noise_desk.core.exposure.readings import Sample, Status
from noise_desk.core.exposure.screening import HOURS_PER_DAY, Faults
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.law.peaks import Peaks
from noise_desk.core.law.places import Place
from noise_desk.core.law.rules import Action, DoseRule
from noise_desk.core.law.verdicts import ReportedBand, Verdict, worst
from noise_desk.core.rounding import denoised, exceeds, round_half_up
from noise_desk.core.statistics.levels import Series

_PEAK_WORTH_A_WARNING_DB, _WELL_UNDER_DB = 140, 5  # Noise Desk's own
_INSTRUMENT_ALLOWANCE_DB = 2  # what OSHA's inspectors allow


class Origin(Code):
    """Of a dose, from the best to the crudest."""

    STATED = auto()
    LOG = auto()
    STEADY = auto()


class PlaceDose(Struct, frozen=True):
    place: Place
    duration_h: float | None
    percents: Mapping[Action, float | None]
    highest_percents: Mapping[Action, float]  # of one reading, where each is somebody's whole shift
    origin: Origin | None
    has_gap: bool = False  # a reading gives one dose, but not another


class Dose(Struct, frozen=True):
    rule: DoseRule
    places: tuple[PlaceDose, ...]
    percents: Mapping[Action, float | None]  # None while a part of the day is unknown
    verdicts: Mapping[Action, Verdict]

    def twa_db(self, action: Action) -> float | None:
        return self.rule.scales[action].twa_db(self.percents[action])

    @property
    def is_known(self) -> bool:
        return None not in self.percents.values()


def dose_of(
    workplace: Workplace,
    day: Day,
    places: Sequence[Place],
    samples: Mapping[str, Sample],
    faults: Faults,
    rule: DoseRule,
    quieter_db: Reductions,
) -> Dose:
    is_by_task = workplace.strategy is Strategy.TASK
    found = []
    for place in places:
        readings = place.span.readings if is_by_task else workplace.all_readings
        own = [each for reading in readings if not (each := samples[reading.id]).is_set_aside]
        found.append(_of_place(workplace, place, own, faults, rule, quieter_db.get(place.span.id, 0)))
    has_loose = is_by_task and any(
        not samples[each.id].is_set_aside and has_figure(each) for each in workplace.readings
    )
    is_possible = denoised(day.duration_h or 0) <= HOURS_PER_DAY
    percents, verdicts = {}, {}
    for action, trigger in rule.triggers_percent.items():
        known = [percent for each in found if (percent := each.percents[action]) is not None and is_possible]
        is_whole = bool(known) and len(known) == len(found) and not has_loose
        reported = round_half_up(math.fsum(known))
        verdict = ReportedBand(reported, reported).verdict(trigger)
        percents[action] = math.fsum(known) if is_whole else None
        open_verdict = Verdict.UNDECIDED if verdict is Verdict.BELOW else Verdict.ASSUMED_EXCEEDED
        verdicts[action] = verdict if is_whole or verdict is Verdict.EXCEEDED else open_verdict
        # The rules protect each worker, so the mean must not hide one whose own shift is over.
        highest = round_half_up(max((each.highest_percents.get(action, 0) for each in found), default=0))
        if highest >= trigger and verdicts[action] is not Verdict.EXCEEDED:
            verdicts[action] = worst(
                (verdicts[action], Verdict.ASSUMED_EXCEEDED if highest > trigger else Verdict.REACHED)
            )
    if verdicts[Action.UPPER] is Verdict.UNDECIDED and percents[Action.LOWER] is not None:
        # A higher threshold can only lower a dose.
        most = max(percents[Action.LOWER] or 0, *(each.highest_percents.get(Action.LOWER, 0) for each in found))
        if round_half_up(most) < rule.triggers_percent[Action.UPPER]:
            verdicts[Action.UPPER] = Verdict.BELOW
    return Dose(rule, tuple(found), percents, verdicts)


def _hours_of(workplace: Workplace, place: Place, samples: Sequence[Sample]) -> float | None:
    """A shift is at least as long as its dosimeter ran, unless it is stated otherwise."""
    if workplace.strategy is Strategy.TASK or workplace.working_day_h or place.duration_h is None:
        return place.duration_h
    return max(place.duration_h, *((each.minutes or 0) / 60 for each in samples), 0)


def _of_place(
    workplace: Workplace, place: Place, samples: Sequence[Sample], faults: Faults, rule: DoseRule, quieter_db: float
) -> PlaceDose:
    is_faulty = any(each.status is Status.FAULTY or faults.any(each.reading, *STATED_FIELDS) for each in samples)
    if (hours := _hours_of(workplace, place, samples)) is None or is_faulty:
        return PlaceDose(place, hours, dict.fromkeys(Action), {}, None)
    percents: dict[Action, float | None] = {}
    highest, origins, has_gap = {}, set(), False
    for action, scale in rule.scales.items():
        rates, others_db = [], []
        for sample in samples:
            if (
                rate := _stated_rate(sample, scale, None if workplace.strategy is Strategy.TASK else hours)
            ) is not None:
                # What falls under the threshold once it is quieter is not known, and stays in.
                rates.append(rate * scale.factor(-quieter_db))
                origins.add(Origin.LOG if sample.reading.log else Origin.STATED)
            elif sample.reading.level_db is not None:
                others_db.append(sample.reading.level_db - quieter_db)
            else:
                has_gap |= has_figure(sample.reading)
        if workplace.strategy is Strategy.FULL_DAY:
            highest[action] = hours * max((*rates, *map(scale.rate, others_db)), default=0)
        if steady_db := Series.of(others_db).leq_db if others_db else None if rates else place.level_db:
            rates += [scale.rate(steady_db)] * (len(others_db) or 1)
            origins.add(Origin.STEADY)
        percents[action] = fmean(rates) * hours if rates else None
    return PlaceDose(place, hours, percents, highest, max(origins, key=list(Origin).index, default=None), has_gap)


def _stated_rate(sample: Sample, scale: DoseScale, shift_h: float | None) -> float | None:
    """A dose without a time measured is that of a whole shift, and says nothing of a task."""
    percent = getattr(sample.reading, scale.dose_field)
    if percent is not None and (measured_h := sample.minutes / 60 if sample.minutes else shift_h):
        return float(percent / measured_h)
    lavg_db = getattr(sample.reading, scale.lavg_field, None)
    return None if lavg_db is None else float(scale.rate_of_average(lavg_db))


def check_dose(workplace: Workplace, day: Day, dose: Dose, peaks: Peaks) -> Iterator[Finding]:
    rule = dose.rule
    steady = [each.place for each in dose.places if each.origin is Origin.STEADY]
    if steady:
        quiet_db = rule.scales[Action.LOWER].threshold_db - _WELL_UNDER_DB
        is_harmless = all(
            getattr(each.span, "pattern", None) is NoisePattern.STEADY or (each.level_db or 0) < quiet_db
            for each in steady
        )
        yield (info if is_harmless else warning)(Topic.DOSE_AS_STEADY, workplace)
    if any(each.origin is Origin.LOG for each in dose.places):
        yield info(Topic.DOSE_FROM_LOG, workplace)
    for each in dose.places:
        span = each.place.span
        for action, highest in each.highest_percents.items():
            if (
                round_half_up(highest)
                >= (trigger := rule.triggers_percent[action])
                > round_half_up(each.percents[action] or 0)
            ):
                yield warning(Topic.ONE_SHIFT_OVER, span, "readings", highest=round_half_up(highest), dose=trigger)
                break
        if each.duration_h != each.place.duration_h:
            yield warning(Topic.SHIFT_FROM_READING, span, "working_day_h", day_h=each.duration_h or 0)
        if each.has_gap:
            yield warning(Topic.DOSE_INCOMPLETE, span, "readings")
        elif span is not workplace and (untimed := _untimed(span.readings, rule)):
            yield warning(Topic.DOSE_WITHOUT_TIME, untimed, "minutes")
        if rule.highest_steady_db and exceeds(each.place.level_db, rule.highest_steady_db):
            yield warning(Topic.OVER_HIGHEST_STEADY, span, limit=rule.highest_steady_db)
    if (peak_db := peaks.highest_db) and round_half_up(peak_db) >= _PEAK_WORTH_A_WARNING_DB:
        yield warning(Topic.PEAK_NOT_JUDGED, peaks.loudest, "peak_db", peak_db=peak_db)
    scale, trigger = rule.scales[Action.LOWER], rule.triggers_percent[Action.LOWER]
    if dose.is_known and day.duration_h and denoised(day.duration_h) > REFERENCE_DAY_H:
        yield info(
            Topic.LONG_SHIFT,
            workplace,
            day_h=day.duration_h,
            level_db=scale.average_db(trigger, day.duration_h) or 0,
            dose=trigger,
        )
    for action, percent in dose.percents.items():
        near = rule.triggers_percent[action] / rule.scales[action].factor(_INSTRUMENT_ALLOWANCE_DB)
        if percent and percent >= near and dose.verdicts[action] is Verdict.BELOW:
            yield info(Topic.DOSE_NEAR_TRIGGER, workplace, dose=rule.triggers_percent[action])
            return


def _untimed(readings: Sequence[Reading], rule: DoseRule) -> Reading | None:
    names = [each.dose_field for each in rule.scales.values()]
    return next(
        (each for each in readings if not each.minutes and any(getattr(each, name) is not None for name in names)), None
    )
