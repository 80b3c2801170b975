"""The day under hearing protectors: DGUV Regel 112-194 and the limit at the ear."""

from collections.abc import Sequence
from enum import auto

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.day import Day, normalised_db
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.plan import NOT_WORN, Span, Strategy, Workplace
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.law.attenuation import (
    Noise,
    ProtectorMethod,
    a_weighted_db,
    attenuations_db,
    peak_attenuation_db,
)
from noise_desk.core.law.places import Place
from noise_desk.core.law.rules import Action
from noise_desk.core.law.setting import Setting
from noise_desk.core.records import by_id
from noise_desk.core.rounding import denoised, exceeds, round_half_up
from noise_desk.core.statistics.levels import energy, energy_sum, level

RECOMMENDED_AT_EAR_DB = (70, 80)
RECOMMENDED_PEAK_AT_EAR_DB = 135  # DGUV Regel 112-194, Anhang 2
_BANDS_TOLERANCE_DB = 2  # Noise Desk's own


class Rating(Code):
    OVER_PROTECTION = auto()
    RECOMMENDED = auto()
    NOT_RECOMMENDED = auto()
    NOT_PERMITTED = auto()


class ProtectedSpan(Struct, frozen=True):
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
    rating: Rating | None = None  # the limit for the level applies to the day, so only a peak is not permitted here


class Protection(Struct, frozen=True):
    spans: tuple[ProtectedSpan, ...]
    lex_at_ear_db: float | None
    rating: Rating | None  # the worse of level and peak
    peak_at_ear_db: float | None
    findings: tuple[Finding, ...]


def rate(at_ear_db: float, limit_db: float | None = None) -> Rating:
    if limit_db is not None and exceeds(at_ear_db, limit_db):
        return Rating.NOT_PERMITTED
    if exceeds(at_ear_db, RECOMMENDED_AT_EAR_DB[1]):
        return Rating.NOT_RECOMMENDED
    return Rating.RECOMMENDED if round_half_up(at_ear_db) >= RECOMMENDED_AT_EAR_DB[0] else Rating.OVER_PROTECTION


def protectors_worn(workplace: Workplace, places: Sequence[Place], setting: Setting) -> list[Protector | None]:
    return [by_id(setting.protectors, place.span.protector or workplace.protector) for place in places]


def protection_of(
    workplace: Workplace,
    day: Day,
    places: Sequence[Place],
    setting: Setting,
    faults: Faults,
    on_trial: Protector | None = None,
) -> Protection | None:
    """None where the day has no level or no protector. A protector on trial is worn wherever one is, or all day."""
    worn = protectors_worn(workplace, places, setting)
    if on_trial:
        worn = [on_trial if protector else None for protector in worn] if any(worn) else [on_trial] * len(worn)
    if day.lex_db is None or not any(worn):
        return None
    wearer = _Wearer(workplace, setting, faults)
    spans = []
    for place, protector in zip(places, worn, strict=True):
        bare = ProtectedSpan(
            place.span, place.level_db or 0, place.duration_h or 0, protector, peak_db=place.peaks.highest_db
        )
        spans.append(wearer.rated(wearer.protect(bare), place.peaks.has_faulty))
    return wearer.summarise(tuple(spans), any(place.peaks.has_faulty for place in places))


def _is_peak_open(span: ProtectedSpan) -> bool:
    return span.peak_at_ear_db is None and exceeds(span.peak_db, RECOMMENDED_PEAK_AT_EAR_DB)


class _Wearer:
    def __init__(self, workplace: Workplace, setting: Setting, faults: Faults) -> None:
        self._workplace, self._rules, self._faults = workplace, setting.rule_set, faults
        self._findings: dict[tuple[Topic, str | None, str | None], Finding] = {}

    def _note(self, finding: Finding) -> None:
        self._findings.setdefault((finding.code, finding.record_id, finding.field_name), finding)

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
            if workplace.allowance_db is not None:
                return workplace.allowance_db
            if (defaults := self._rules.default_allowances_db) is None:
                self._note(info(Topic.ALLOWANCE_NOT_SET, workplace, "allowance_db"))
                return 0.0
            default_db = defaults[protector.kind] if protector.kind else max(defaults.values())
            self._note(info(Topic.ALLOWANCE_ASSUMED, protector, amount=default_db))
            return default_db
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
        is_loud = round_half_up(result.level_db) >= self._rules.action_levels_db[Action.LOWER]
        if rate(worn_db) is Rating.NOT_RECOMMENDED:
            self._note(warning(Topic.TOO_LITTLE_PROTECTION, result.span, "protector", at_ear=worn_db))
        elif rate(worn_db) is Rating.OVER_PROTECTION and is_loud:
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
            if exceeds(result.peak_db, RECOMMENDED_PEAK_AT_EAR_DB):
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

    def _with_peak(self, of_level: Rating | None, peak_db: float | None, is_peak_open: bool) -> Rating | None:
        """The worse of the two. While one is not known, only a bad rating stands."""
        if of_level is Rating.NOT_PERMITTED or exceeds(peak_db, self._rules.peak_limit_at_ear_db):
            return Rating.NOT_PERMITTED
        if of_level is Rating.NOT_RECOMMENDED or exceeds(peak_db, RECOMMENDED_PEAK_AT_EAR_DB):
            return Rating.NOT_RECOMMENDED
        return None if is_peak_open else of_level

    def rated(self, span: ProtectedSpan, has_faulty_peak: bool) -> ProtectedSpan:
        if span.worn_db is None:
            return span
        of_level = None
        if span.at_ear_db is not None:  # time without the protector does not make up for over-protection
            of_level = rate(span.at_ear_db if exceeds(span.at_ear_db, RECOMMENDED_AT_EAR_DB[1]) else span.worn_db)
        is_peak_open = has_faulty_peak or _is_peak_open(span)
        return replace(span, rating=self._with_peak(of_level, span.peak_at_ear_db, is_peak_open))

    def summarise(self, spans: tuple[ProtectedSpan, ...], has_faulty_peak: bool) -> Protection:
        rules, workplace = self._rules, self._workplace
        if is_time_open := self._has_left_time_behind(spans):
            self._note(warning(Topic.UNPROTECTED_UNUSED, spans[0].span, "unprotected_minutes"))
        known = [normalised_db(each.at_ear_db, each.duration_h) for each in spans if each.at_ear_db is not None]
        least_db = energy_sum(known) if known else None
        at_ear_db = least_db if len(known) == len(spans) and not is_time_open else None
        of_level = None if at_ear_db is None else rate(at_ear_db)
        if least_db is not None and exceeds(least_db, limit := rules.limit_at_ear_db):
            of_level = Rating.NOT_PERMITTED
            self._note(warning(Topic.OVER_LIMIT_AT_EAR, workplace, "protector", at_ear=least_db, limit=limit))

        peaks = [each.peak_at_ear_db for each in spans if each.peak_db is not None]
        peak_db = max((peak for peak in peaks if peak is not None), default=None)
        rating = self._with_peak(of_level, peak_db, has_faulty_peak or any(map(_is_peak_open, spans)))
        if peak_db is not None and exceeds(peak_db, limit := rules.peak_limit_at_ear_db):
            self._note(warning(Topic.PEAK_OVER_LIMIT_AT_EAR, workplace, "protector", at_ear=peak_db, limit=limit))
            return Protection(spans, at_ear_db, rating, peak_db, tuple(self._findings.values()))
        if peak_db is not None and exceeds(peak_db, RECOMMENDED_PEAK_AT_EAR_DB):
            self._note(warning(Topic.PEAK_HIGH_AT_EAR, workplace, "protector", at_ear=peak_db))
        is_peak_known = None not in peaks and not is_time_open and not has_faulty_peak
        return Protection(spans, at_ear_db, rating, peak_db if is_peak_known else None, tuple(self._findings.values()))
