"""All methods side by side, each with its band and its verdicts."""

from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from noise_desk.core.exposure.accuracy import Accuracy, AccuracyClass
from noise_desk.core.exposure.budget import USELESS_MARGIN_DB, Budget
from noise_desk.core.exposure.day import REFERENCE_DAY_H, Day, Obstacle
from noise_desk.core.exposure.methods import ISO_9612, METHODS, Evidence, Method, Trait
from noise_desk.core.exposure.plan import Strategy
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.law.rule_sets.germany import GERMANY
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.core.law.verdicts import (
    ReportedBand,
    Verdict,
    reported_bounds,
    reported_in_class,
    verdict_without_band,
)
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics import table_c4
from noise_desk.core.statistics.levels import Bounds, Series


class Band(Struct, frozen=True):
    method: Method
    rules: RuleSet
    verdicts: Mapping[Action, Verdict]
    bounds: Bounds | None = None
    reported: ReportedBand | None = None
    confidence: float | None = None
    traits: tuple[Trait, ...] = ()
    obstacle: Obstacle | None = None
    is_useless: bool = False  # too few readings for this method


def compare(
    day: Day, budget: Budget | Obstacle, accuracy: Accuracy, rules: RuleSet, common_confidence: float | None = None
) -> tuple[Band, ...]:
    """As prescribed, or with a common confidence on the same footing: sampling only."""
    return tuple(_band(method, day, budget, accuracy, rules, common_confidence) for method in METHODS)


def compare_series(
    series: Series,
    confidence: float | None = None,
    accuracy_class: AccuracyClass | None = None,
    rules: RuleSet = GERMANY,
) -> tuple[Band, ...]:
    """Sampling only. Without a confidence, each method keeps its own."""
    day = Day(Strategy.FULL_DAY, series.leq_db, REFERENCE_DAY_H, (), series=series)
    accuracy = Accuracy(accuracy_class, is_estimated=True)
    # Without a budget ISO 9612 has no prescribed form: it takes its sampling term, at its own confidence.
    confidences = {ISO_9612.id: confidence or table_c4.CONFIDENCE}
    return tuple(
        _band(method, day, Obstacle.CLASS_NOT_GIVEN, accuracy, rules, confidences.get(method.id, confidence))
        for method in METHODS
    )


def _band(
    method: Method,
    day: Day,
    budget: Budget | Obstacle,
    accuracy: Accuracy,
    rules: RuleSet,
    common_confidence: float | None,
) -> Band:
    lex_db = day.lex_db
    answer = (
        Obstacle.NO_LEVEL
        if lex_db is None
        else method.answer(Evidence(day, lex_db, budget, accuracy), common_confidence)
    )
    if lex_db is None or isinstance(answer, Obstacle):
        verdicts = {
            action: verdict_without_band(day.known_db, value) for action, value in rules.action_levels_db.items()
        }
        return Band(method, rules, verdicts, obstacle=answer if isinstance(answer, Obstacle) else None)

    bounds, traits = answer.bounds, answer.traits
    if denoised(bounds.upper_db) < denoised(lex_db) or denoised(bounds.lower_db or 0) > denoised(lex_db):
        traits += (Trait.WIDENED,)
    accuracy_class = answer.accuracy_class
    reported = reported_in_class(lex_db, accuracy_class) if accuracy_class else reported_bounds(bounds, lex_db)
    verdicts = {action: reported.verdict(value) for action, value in rules.action_levels_db.items()}
    is_useless = bounds.upper_db - lex_db > USELESS_MARGIN_DB
    if isinstance(budget, Budget) and Trait.WHOLE_BUDGET in traits:
        is_useless = is_useless and budget.is_useless
    return Band(method, rules, verdicts, bounds, reported, answer.confidence, traits, is_useless=is_useless)


def check_bands(bands: Iterable[Band]) -> Iterator[Finding]:
    bands = tuple(bands)
    if widened := tuple(band.method.id for band in bands if Trait.WIDENED in band.traits):
        yield info(Topic.NOT_NORMAL, methods=widened)
    if useless := tuple(band.method.id for band in bands if band.is_useless):
        yield info(Topic.BOUND_USELESS, methods=useless)
