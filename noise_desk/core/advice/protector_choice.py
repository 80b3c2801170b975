"""What a hearing protector must do for a group, and what can be said of one whose data do not settle it."""

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.plan import NoiseKind, Span
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.protection import RECOMMENDED_AT_EAR_DB, RECOMMENDED_PEAK_AT_EAR_DB, Protection, protection_of
from noise_desk.core.rounding import exceeds, round_half_up

_LEAST_C_OVER_A_DB = -2  # the two weightings part by no more in that direction


class Need(Struct, frozen=True):
    """In practice, so after the allowance."""

    loudest: Span
    level_db: float
    least_db: float
    most_db: float
    peak_db: float | None  # what the highest peak needs, if any


def need_of(result: Assessment) -> Need | None:
    """None where the day is incomplete, or nothing in it is over what is recommended at the ear."""
    if result.day.lex_db is None:
        return None
    place, peak_db = max(result.places, key=lambda each: each.level_db or 0), result.decision.peaks.highest_db
    level_db = round_half_up(max(place.level_db or 0, result.day.lex_db))  # a long day is louder than its tasks
    quietest_db, loudest_db = RECOMMENDED_AT_EAR_DB
    for_peak_db = (
        round_half_up(peak_db - RECOMMENDED_PEAK_AT_EAR_DB)
        if peak_db and exceeds(peak_db, RECOMMENDED_PEAK_AT_EAR_DB)
        else None
    )
    if level_db <= loudest_db and for_peak_db is None:
        return None
    least_db, most_db = (max(round_half_up(level_db - each), 0) for each in (loudest_db, quietest_db))
    return Need(place.span, level_db, least_db, most_db, for_peak_db)


class Candidate(Struct, frozen=True):
    protector: Protector
    protection: Protection | None
    by_kind: tuple[Protection, ...] = ()  # for each kind of noise, while that is not stated
    highest_lceq_db: float | None = None  # up to which its SNR keeps the loudest place at the recommended level
    is_hopeless: bool = False  # no noise has so low an LCeq


def candidate(result: Assessment, protector: Protector) -> Candidate:
    found, need = result.with_protector(protector), need_of(result)
    if found is None or found.lex_at_ear_db is not None:
        return Candidate(protector, found)
    workplaces = (replace(result.workplace, noise_kind=kind) for kind in NoiseKind)
    tried = (
        protection_of(each, result.day, result.places, result.setting, result.faults, protector) for each in workplaces
    )
    if len(by_kind := tuple(each for each in tried if each and each.lex_at_ear_db is not None)) == len(NoiseKind):
        return Candidate(protector, found, by_kind)
    span = next(
        (each for each in found.spans if need and each.span.id == need.loudest.id and each.at_ear_db is None), None
    )
    if span is None or span.allowance_db is None or protector.snr_db is None:
        return Candidate(protector, found)
    highest_db = RECOMMENDED_AT_EAR_DB[1] + protector.snr_db - span.allowance_db
    return Candidate(protector, found, (), highest_db, highest_db < span.level_db + _LEAST_C_OVER_A_DB)
