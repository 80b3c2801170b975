"""What would bring the day under an action value: less time, or less noise."""

from collections.abc import Mapping

from msgspec import Struct

from noise_desk.core.exposure.day import REFERENCE_DAY_H, exposure_points, normalised_db
from noise_desk.core.exposure.plan import Span
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action
from noise_desk.core.rounding import round_down
from noise_desk.core.statistics.levels import energy, level


class Leverage(Struct, frozen=True):
    """Of one task against one action value. None: the other tasks reach it without this one."""

    alone_h: float  # longest time if the rest of the day is quiet
    longest_h: float | None  # longest time with the other tasks as they are
    reduction_db: float | None  # of this task alone; 0 where the day is under the value already


class SpanLevers(Struct, frozen=True):
    span: Span
    share: float
    points: float
    by_action: Mapping[Action, Leverage]


class Levers(Struct, frozen=True):
    spans: tuple[SpanLevers, ...]
    points: float
    reduction_db: Mapping[Action, float]  # of every task alike, for the level itself
    reduction_for_verdict_db: Mapping[Action, float]  # for the verdict "below"; empty without a usable band


def levers_of(assessment: Assessment) -> Levers | None:
    if (lex_db := assessment.day.lex_db) is None or assessment.dose:
        return None
    spans, values_db = [], assessment.setting.rule_set.action_levels_db
    for place in assessment.places:
        span, level_db = place.span, place.level_db or 0
        own_db = normalised_db(level_db, place.duration_h or 0)
        by_action = {action: _leverage(level_db, own_db, lex_db, value) for action, value in values_db.items()}
        spans.append(SpanLevers(span, energy(own_db - lex_db), exposure_points(own_db), by_action))

    for_verdict = {}
    decision = assessment.decision
    # With more scatter than any class allows, the band tells of too few readings, not of the noise.
    if (bounds := decision.governing.bounds) and decision.judged and not assessment.accuracy.is_too_uncertain:
        high_db, decimals = max(bounds.upper_db, lex_db), decision.judged.decimals
        for_verdict = {
            action: _enough_db(high_db - _printed_under_db(value, decimals)) for action, value in values_db.items()
        }
    for_level = {action: _enough_db(lex_db - _printed_under_db(value)) for action, value in values_db.items()}
    return Levers(tuple(spans), exposure_points(lex_db), for_level, for_verdict)


def _printed_under_db(action_value_db: float, decimals: int = 1) -> float:
    """Whatever lies under this level is reported as under the action value."""
    return action_value_db - 0.5 / float(10**decimals)


def _enough_db(excess_db: float) -> float:
    """The least tenth of a dB that is more than the excess."""
    return 0.0 if round(excess_db, 9) < 0 else round(round_down(round(excess_db, 9)) + 0.1, 1)


def _leverage(level_db: float, own_db: float, lex_db: float, action_value_db: float) -> Leverage:
    target = energy(_printed_under_db(action_value_db))
    alone_h = _rounded_down_h(REFERENCE_DAY_H * target / energy(level_db))
    room = target - (energy(lex_db) - energy(own_db))
    if room <= 0:
        return Leverage(alone_h, None, None)
    return Leverage(
        alone_h, _rounded_down_h(REFERENCE_DAY_H * room / energy(level_db)), _enough_db(own_db - level(room))
    )


def _rounded_down_h(duration_h: float) -> float:
    """Rounded down, to minutes from ten minutes on, so that the printed time is itself permissible."""
    step_h = 1 / 60 if duration_h >= 1 / 6 else 1 / 3600
    return round_down(duration_h / step_h, 0) * step_h
