"""The day under hearing protectors: DGUV Regel 112-194 and the limit at the ear."""

from dataclasses import dataclass, replace
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.attenuation import (
    Noise,
    ProtectorMethod,
    a_weighted_db,
    attenuations_db,
    peak_attenuation_db,
)
from noise_desk.core.exposure.day import Day, normalised_db
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.plan import NOT_WORN, Span, Strategy, Workplace
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.exposure.rules import ACTION_LEVELS_DB, Action
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.exposure.setting import Setting
from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.records import by_id
from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.core.statistics.levels import energy, energy_sum, level

RECOMMENDED_AT_EAR_DB = (70, 80)
_BANDS_TOLERANCE_DB = 2  # Noise Desk's own


class Rating(Code):
    OVER_PROTECTION = auto()
    RECOMMENDED = auto()
    NOT_RECOMMENDED = auto()
    NOT_PERMITTED = auto()


@dataclass(frozen=True, slots=True)
class ProtectedSpan:
    span: Span
    level_db: float
    duration_h: float
    protector: Protector | None = None
    method: ProtectorMethod | None = None
    allowance_db: float | None = None
    worn_db: float | None = None  # at the ear while the protector is worn
    at_ear_db: float | None = None  # with the time without it
    peak_db: float | None = None
    peak_at_ear_db: float | None = None

    @property
    def rating(self) -> Rating | None:
        """The limit applies to the day, so one span is at worst not recommended."""
        return None if self.worn_db is None else rate(self.worn_db)


@dataclass(frozen=True, slots=True)
class Protection:
    spans: tuple[ProtectedSpan, ...]
    lex_at_ear_db: float | None
    rating: Rating | None
    peak_at_ear_db: float | None
    is_peak_permitted: bool | None
    findings: tuple[Finding, ...]


def rate(at_ear_db: float, limit_db: float | None = None) -> Rating:
    reported_db = round_half_up(at_ear_db, 0)
    if limit_db is not None and reported_db > limit_db:
        return Rating.NOT_PERMITTED
    if reported_db > RECOMMENDED_AT_EAR_DB[1]:
        return Rating.NOT_RECOMMENDED
    return Rating.RECOMMENDED if reported_db >= RECOMMENDED_AT_EAR_DB[0] else Rating.OVER_PROTECTION


def protection_of(
    workplace: Workplace,
    day: Day,
    samples: dict[str, Sample],
    setting: Setting,
    faults: Faults,
    on_trial: Protector | None = None,
) -> Protection | None:
    """None where the day has no level or no protector. A protector on trial is worn wherever one is, or all day."""
    if day.lex_db is None or day.duration_h is None:
        return None
    spans = [ProtectedSpan(each.task, each.level_db or 0, each.duration_h or 0) for each in day.tasks]
    if day.series:
        spans = [ProtectedSpan(workplace, day.series.leq_db, day.duration_h)]
    worn = [by_id(setting.protectors, each.span.protector or workplace.protector) for each in spans]
    if on_trial:
        worn = [on_trial if protector or not any(worn) else None for protector in worn]
    if not any(worn):
        return None

    wearer = _Wearer(workplace, setting, faults)
    results = []
    for each, protector in zip(spans, worn, strict=True):
        readings = each.span.readings if day.strategy is Strategy.TASK else workplace.all_readings
        peaks = [
            reading.peak_db
            for reading in readings
            if reading.peak_db and not samples[reading.id].is_set_aside and not faults.any(reading, "peak_db")
        ]
        results.append(wearer.protect(replace(each, protector=protector, peak_db=max(peaks, default=None))))
    return wearer.summarise(tuple(results), day.lex_db)


class _Wearer:
    def __init__(self, workplace: Workplace, setting: Setting, faults: Faults) -> None:
        self._workplace, self._rules, self._faults = workplace, setting.rule_set, faults
        self._findings: list[Finding] = []

    def _note(self, finding: Finding) -> None:
        if finding not in self._findings:
            self._findings.append(finding)

    def protect(self, bare: ProtectedSpan) -> ProtectedSpan:
        span, protector = bare.span, bare.protector
        if protector is None:
            return replace(bare, at_ear_db=bare.level_db, peak_at_ear_db=bare.peak_db)
        for finding in (faulty := list(screen(protector))):
            self._note(finding)
        allowance_db = self._allowance_db(protector)
        if faulty or allowance_db is None or self._faults.any(span, "lceq_db", "octave_bands_db"):
            return bare

        noise = Noise(bare.level_db, span.lceq_db, span.octave_bands_db, span.noise_kind or self._workplace.noise_kind)
        method, attenuation_db = next(iter(attenuations_db(noise, protector).items()), (None, None))
        if attenuation_db is None:
            if noise.kind is None and protector.m_db is not None:
                self._note(warning(Topic.NOISE_KIND_MISSING, self._workplace, "noise_kind"))
            else:
                self._note(warning(Topic.PROTECTOR_DATA_MISSING, span, "noise_kind"))
            return replace(bare, allowance_db=allowance_db)
        if method is ProtectorMethod.OCTAVE_BAND:
            bands_db = a_weighted_db(span.octave_bands_db)
            if abs(bands_db - bare.level_db) > _BANDS_TOLERANCE_DB:
                self._note(warning(Topic.BANDS_DIFFER_FROM_LEVEL, span, "octave_bands_db", level_db=bands_db))
        worn_db = bare.level_db - self._effective_db(span, attenuation_db - allowance_db)
        result = replace(bare, method=method, allowance_db=allowance_db, worn_db=worn_db)
        self._check_rating(result, worn_db)
        return replace(
            result,
            at_ear_db=self._with_unprotected_time(result, worn_db),
            peak_at_ear_db=self._peak_at_ear_db(result, peak_attenuation_db(noise, protector), allowance_db),
        )

    def _allowance_db(self, protector: Protector) -> float | None:
        workplace, allowances = self._workplace, self._rules.allowances_db
        if allowances is None:
            if self._faults.any(workplace, "allowance_db"):
                return None
            if workplace.allowance_db is None:
                self._note(info(Topic.ALLOWANCE_NOT_SET, workplace, "allowance_db"))
            return workplace.allowance_db or 0.0
        if workplace.qualified_use:
            return 0.0
        if protector.kind is None:
            self._note(warning(Topic.PROTECTOR_KIND_MISSING, protector, "kind"))
            return None
        return allowances[protector.kind]

    def _effective_db(self, span: Span, attenuation_db: float) -> float:
        if attenuation_db < 0:
            self._note(warning(Topic.PROTECTOR_WITHOUT_EFFECT, span, "protector"))
        return max(attenuation_db, 0)

    def _check_rating(self, result: ProtectedSpan, worn_db: float) -> None:
        # In a quiet break the whole day's protector is no over-protection worth a finding.
        is_loud = round_half_up(result.level_db) >= ACTION_LEVELS_DB[Action.LOWER]
        if result.rating is Rating.NOT_RECOMMENDED:
            self._note(warning(Topic.TOO_LITTLE_PROTECTION, result.span, "protector", at_ear=worn_db))
        elif result.rating is Rating.OVER_PROTECTION and is_loud:
            self._note(info(Topic.TOO_MUCH_PROTECTION, result.span, "protector", at_ear=worn_db))

    def _with_unprotected_time(self, result: ProtectedSpan, worn_db: float) -> float | None:
        span = result.span
        if self._faults.any(span, "unprotected_minutes"):
            return None
        open_part = denoised((span.unprotected_minutes or 0) / 60 / result.duration_h)
        if open_part > 1:
            self._note(error(Topic.UNPROTECTED_TOO_LONG, span, "unprotected_minutes"))
            return None
        return level(open_part * energy(result.level_db) + (1 - open_part) * energy(worn_db))

    def _peak_at_ear_db(self, result: ProtectedSpan, attenuation_db: float | None, allowance_db: float) -> float | None:
        if result.peak_db is None or result.span.unprotected_minutes:
            return result.peak_db  # the peak may fall into the time without the protector
        if attenuation_db is None:
            if round_half_up(result.peak_db, 0) > self._rules.peak_limit_at_ear_db:
                self._note(warning(Topic.PEAK_AT_EAR_UNKNOWN, result.span, "noise_kind"))
            return None
        return result.peak_db - self._effective_db(result.span, attenuation_db - allowance_db)

    def _has_left_time_behind(self, spans: tuple[ProtectedSpan, ...]) -> bool:
        """Tasks and the whole day each have their own time without the protector, and a strategy uses only one."""
        workplace = self._workplace
        if any(each.span.unprotected_minutes is not None for each in spans):
            return False
        if workplace.strategy is Strategy.TASK:
            return bool(workplace.unprotected_minutes)
        return any(task.unprotected_minutes or task.protector == NOT_WORN for task in workplace.tasks)

    def summarise(self, spans: tuple[ProtectedSpan, ...], lex_db: float) -> Protection:
        rules, workplace = self._rules, self._workplace
        if self._has_left_time_behind(spans):
            self._note(warning(Topic.UNPROTECTED_UNUSED, spans[0].span, "unprotected_minutes"))
            return Protection(spans, None, None, None, None, tuple(self._findings))
        known = [normalised_db(each.at_ear_db, each.duration_h) for each in spans if each.at_ear_db is not None]
        at_ear_db = energy_sum(known) if len(known) == len(spans) else None
        rating = None if at_ear_db is None else rate(at_ear_db, rules.limit_at_ear_db)
        if at_ear_db is not None and rating is Rating.NOT_PERMITTED:
            limit = rules.limit_at_ear_db
            self._note(warning(Topic.OVER_LIMIT_AT_EAR, workplace, "protector", at_ear=at_ear_db, limit=limit))

        peaks = [each.peak_at_ear_db for each in spans if each.peak_db is not None]
        highest_db = max((peak for peak in peaks if peak is not None), default=None)
        is_permitted = None
        if highest_db is not None and round_half_up(highest_db, 0) > rules.peak_limit_at_ear_db:
            is_permitted, limit = False, rules.peak_limit_at_ear_db
            self._note(warning(Topic.PEAK_OVER_LIMIT_AT_EAR, workplace, "protector", at_ear=highest_db, limit=limit))
        elif None in peaks:
            highest_db = None
        elif peaks:
            is_permitted = True

        required_from_db = rules.qualified_use_from_db
        if required_from_db and round_half_up(lex_db) >= required_from_db and not workplace.qualified_use:
            self._note(warning(Topic.QUALIFIED_USE_REQUIRED, workplace, "qualified_use"))
        return Protection(spans, at_ear_db, rating, highest_db, is_permitted, tuple(self._findings))
