"""The limit values. They hold at the ear, and where no protector is entered that is the noise itself."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.findings import Finding, Topic, warning
from noise_desk.core.law.peaks import Peaks
from noise_desk.core.law.places import Place
from noise_desk.core.law.protection import RECOMMENDED_AT_EAR_DB, Protection, Rating
from noise_desk.core.law.rules import RuleSet, Standing
from noise_desk.core.law.verdicts import ReportedBand
from noise_desk.core.rounding import exceeds, round_half_up


class Limit(Struct, frozen=True):
    standing: Standing  # of the duty to act at once
    is_protected: bool  # a protector is entered
    # The attenuation that it takes in practice, worn throughout. None: the noise itself keeps the limit, or is unknown.
    needed_db: float | None
    peak_needed_db: float | None


def limit_of(
    day: Day, band: ReportedBand | None, peaks: Peaks, protection: Protection | None, is_protected: bool, rules: RuleSet
) -> Limit:
    needed_db = _excess_db(day.known_db, rules.limit_at_ear_db)
    peak_needed_db = _excess_db(peaks.highest_db, rules.peak_limit_at_ear_db)
    attenuation_db, is_peak_open = 0.0, bool(peak_needed_db)
    if protection:
        is_exceeded = protection.rating is Rating.NOT_PERMITTED
        is_peak_open &= protection.peak_at_ear_db is None
        if day.lex_db is not None and protection.lex_at_ear_db is not None:
            attenuation_db = day.lex_db - protection.lex_at_ear_db
    else:
        is_exceeded = not is_protected and bool(needed_db or peak_needed_db)
    # The level at the ear is no better known than the level itself.
    is_level_open = band is None or exceeds(band.high_db - attenuation_db, rules.limit_at_ear_db)
    standing = Standing.NOT_RULED_OUT if is_level_open or is_peak_open or peaks.has_faulty else Standing.DOES_NOT_APPLY
    return Limit(Standing.APPLIES if is_exceeded else standing, is_protected, needed_db, peak_needed_db)


def _excess_db(level_db: float | None, limit_db: float) -> float | None:
    return round_half_up(round_half_up(level_db) - limit_db) if level_db and exceeds(level_db, limit_db) else None


def check_limit(
    workplace: Workplace, day: Day, places: Sequence[Place], limit: Limit, rules: RuleSet
) -> Iterator[Finding]:
    loudest_db = max((day.known_db or 0, *(place.level_db or 0 for place in places)))
    if limit.needed_db and not limit.is_protected:
        yield warning(
            Topic.OVER_LIMIT_UNPROTECTED,
            workplace,
            "protector",
            limit=rules.limit_at_ear_db,
            needed_db=limit.needed_db,
            advised_db=round_half_up(loudest_db) - RECOMMENDED_AT_EAR_DB[1],
        )
    if limit.peak_needed_db and not limit.is_protected:
        yield warning(
            Topic.PEAK_OVER_LIMIT_UNPROTECTED,
            workplace,
            "protector",
            limit=rules.peak_limit_at_ear_db,
            needed_db=limit.peak_needed_db,
        )
    required_from_db = rules.qualified_use_from_db
    if required_from_db and round_half_up(loudest_db) >= required_from_db and not workplace.qualified_use:
        yield warning(Topic.QUALIFIED_USE_REQUIRED, workplace, "qualified_use", level=required_from_db)
