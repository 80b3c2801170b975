"""Offices and control rooms: the rating level of ASR A3.7, Lr = LpAeq + KI + KT, over each activity."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.plan import WorkCategory, Workplace
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.law.comparison import Band, compare_series
from noise_desk.core.law.places import Place
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.core.statistics.levels import Series

LIMITS_DB = {WorkCategory.HIGH: 55.0, WorkCategory.MEDIUM: 70.0}  # the third: as low as possible
_APPLIES_UNDER_DB, _SHORTEST_H = 80, 1
_LEAST_IMPULSE_DB, _MOST_IMPULSE_DB, _PERHAPS_CAPPED_DB = 3, 6, 6


class RatingLevel(Struct, frozen=True):
    place: Place
    category: WorkCategory
    impulse_db: float | None  # None: LAIeq was not measured
    tone_db: float
    level_db: float | None
    bands: tuple[Band, ...]  # of the scatter; they do not enter the verdict, since the rule names no uncertainty

    @property
    def limit_db(self) -> float | None:
        return LIMITS_DB.get(self.category)

    @property
    def verdict(self) -> Verdict | None:
        """None where there is no limit. The limit itself is kept."""
        if self.limit_db is None:
            return None
        if self.level_db is None:
            return Verdict.UNDECIDED
        reported_db = round_half_up(self.level_db)
        return (
            Verdict.EXCEEDED
            if reported_db > self.limit_db
            else Verdict.REACHED
            if reported_db == self.limit_db
            else Verdict.BELOW
        )


def impulse_db(difference_db: float) -> float:
    """From LAIeq − LAeq, as printed."""
    reported_db = round_half_up(difference_db)
    return 0.0 if reported_db < _LEAST_IMPULSE_DB else min(reported_db, _MOST_IMPULSE_DB)


def ratings_of(
    workplace: Workplace, day: Day, places: Sequence[Place], faults: Faults
) -> tuple[tuple[RatingLevel, ...], list[Finding]]:
    ratings, findings = [], []
    series_of = {each.task.id: each.series for each in day.tasks}
    for place in places:
        span = place.span
        if (category := span.category or workplace.category) is None:
            continue
        if place.level_db is not None and round_half_up(place.level_db) >= _APPLIES_UNDER_DB:
            findings.append(warning(Topic.TOO_LOUD_FOR_RATING, span, "category"))
        elif place.duration_h is not None and denoised(place.duration_h) < _SHORTEST_H:
            findings.append(info(Topic.TOO_SHORT_FOR_RATING, span, "category"))
        else:
            ratings.append(rating := _rating(place, category, series_of.get(span.id, day.series), faults))
            findings += _check(rating)
    return tuple(ratings), findings


def _rating(place: Place, category: WorkCategory, series: Series | None, faults: Faults) -> RatingLevel:
    span = place.span
    tone_db = span.tone_db or 0.0
    if place.level_db is None or faults.any(span, "laieq_db", "tone_db"):
        return RatingLevel(place, category, None, tone_db, None, ())
    impulse = None if span.laieq_db is None else impulse_db(span.laieq_db - place.level_db)
    added_db = (impulse or 0) + tone_db
    bands = compare_series(Series.of(each + added_db for each in series.levels_db)) if series and series.n > 1 else ()
    return RatingLevel(
        place, category, impulse, tone_db, place.level_db + added_db, tuple(each for each in bands if each.reported)
    )


def _check(rating: RatingLevel) -> Iterator[Finding]:
    span, level_db, limit_db = rating.place.span, rating.level_db, rating.limit_db
    if level_db is None:
        return
    if span.laieq_db is not None and span.laieq_db < round_half_up(rating.place.level_db or 0):
        yield warning(Topic.IMPULSE_UNDER_LEVEL, span, "laieq_db")
    if (rating.impulse_db or 0) + rating.tone_db > _PERHAPS_CAPPED_DB:
        yield info(Topic.ADJUSTMENTS_NOT_CAPPED, span, "tone_db")
    if limit_db is None:
        return
    if rating.verdict is Verdict.EXCEEDED:
        yield warning(Topic.RATING_OVER_LIMIT, span, "category", level_db=level_db, limit=limit_db)
    elif rating.impulse_db is None and round_half_up(level_db + _MOST_IMPULSE_DB) > limit_db:
        yield warning(Topic.IMPULSE_NOT_MEASURED, span, "laieq_db", limit=limit_db)
