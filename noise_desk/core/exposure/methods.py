"""The methods of the comparison. One more entry in METHODS appears in every table, chart and JSON."""

import math
from collections.abc import Callable
from enum import auto

from msgspec import Struct

from noise_desk.core.codes import Code
from noise_desk.core.exposure.accuracy import Accuracy, AccuracyClass
from noise_desk.core.exposure.budget import Budget, sampling_u_db
from noise_desk.core.exposure.day import Day, Obstacle, TaskLevel
from noise_desk.core.statistics import bootstrap, energy_t, land, log_t, table_c4
from noise_desk.core.statistics.levels import Bounds, Series
from noise_desk.core.statistics.quantiles import normal_quantile


class Trait(Code):
    """What a reader must know about one band."""

    WHOLE_BUDGET = auto()  # with instrument, position and durations
    SAMPLING_ONLY = auto()
    ESTIMATED_CLASS = auto()
    EXTENDED_TO_TASKS = auto()  # Noise Desk's own step
    EXACT_LAND = auto()  # outside Table C.4
    SAMPLED = auto()
    WIDENED = auto()


class Evidence(Struct, frozen=True):
    """What a method may draw on."""

    day: Day
    lex_db: float
    budget: Budget | Obstacle
    accuracy: Accuracy


class Answer(Struct, frozen=True):
    bounds: Bounds
    traits: tuple[Trait, ...]
    confidence: float | None
    accuracy_class: AccuracyClass | None = None  # where it decides how the band is reported


class Method(Struct, frozen=True):
    id: str
    name: str
    short_name: str
    answer: Callable[[Evidence, float | None], Answer | Obstacle]  # at a common confidence, or None: as prescribed


class SeriesRule(Struct, frozen=True):
    """A method that is defined for one series of levels."""

    bounds: Callable[[Series, float], Bounds]
    own_confidence: float
    sampled_above: float = math.inf

    def __call__(self, evidence: Evidence, common_confidence: float | None) -> Answer | Obstacle:
        day, confidence = evidence.day, common_confidence or self.own_confidence
        all_series = [day.series] if day.series else [task.series for task in day.tasks if task.series]
        traits = [Trait.SAMPLING_ONLY] + [Trait.SAMPLED] * any(each.n > self.sampled_above for each in all_series)
        if day.series is None:
            bounds = self._over_tasks(evidence, confidence)
            if isinstance(bounds, Obstacle):
                return bounds
            return Answer(bounds, (*traits, Trait.EXTENDED_TO_TASKS), confidence)
        if day.series.n < 2:
            return Obstacle.SINGLE_READING
        shift_db = evidence.lex_db - day.series.leq_db
        return Answer(self.bounds(day.series, confidence).shifted(shift_db), tuple(traits), confidence)

    def _over_tasks(self, evidence: Evidence, confidence: float) -> Bounds | Obstacle:
        """The day's margin is √Σ(cₘΔₘ)² on each side."""
        downs: list[float | None] = []
        ups = []
        for task in evidence.day.tasks:
            margins = self._margins_db(task, confidence)
            if isinstance(margins, Obstacle):
                return margins
            down_db, up_db = margins
            downs.append(None if down_db is None else (task.share or 0) * max(down_db, 0))
            ups.append((task.share or 0) * max(up_db, 0))
        known_downs = [down for down in downs if down is not None]
        lower_db = evidence.lex_db - math.hypot(*known_downs) if len(known_downs) == len(downs) else None
        return Bounds(lower_db, evidence.lex_db + math.hypot(*ups))

    def _margins_db(self, task: TaskLevel, confidence: float) -> tuple[float | None, float] | Obstacle:
        if task.series and task.series.n > 1:
            bounds, leq_db = self.bounds(task.series, confidence), task.series.leq_db
            return None if bounds.lower_db is None else leq_db - bounds.lower_db, bounds.upper_db - leq_db
        u_db = sampling_u_db(task)  # of an estimate, or 0 for a minor task's single reading
        if isinstance(u_db, Obstacle):
            return u_db
        return (normal_quantile(confidence) * u_db,) * 2


def _iso9612(evidence: Evidence, common_confidence: float | None) -> Answer | Obstacle:
    series, confidence = evidence.day.series, common_confidence or table_c4.CONFIDENCE
    is_tabulated_confidence = confidence == table_c4.CONFIDENCE
    if series and series.n < 2:
        return Obstacle.SINGLE_READING
    if common_confidence is None:
        if isinstance(evidence.budget, Obstacle):
            return evidence.budget
        margin_db = evidence.budget.expanded_db
    elif series:
        margin_db = table_c4.margin_db(series.n, series.scatter_db, confidence)
    else:
        contributions = []
        for task in evidence.day.tasks:
            u_db = sampling_u_db(task)
            if isinstance(u_db, Obstacle):
                return u_db
            contributions.append((task.share or 0) * u_db)
        factor = table_c4.COVERAGE_FACTOR if is_tabulated_confidence else normal_quantile(confidence)
        margin_db = factor * math.hypot(*contributions)
    traits = [Trait.SAMPLING_ONLY if common_confidence else Trait.WHOLE_BUDGET]
    if series and not (is_tabulated_confidence and table_c4.covers(series.n, series.scatter_db)):
        traits.append(Trait.EXACT_LAND)
    return Answer(Bounds.around(evidence.lex_db, margin_db), tuple(traits), confidence)


def _trlv(evidence: Evidence, _common_confidence: float | None) -> Answer | Obstacle:
    accuracy = evidence.accuracy
    if accuracy.accuracy_class is None:
        if accuracy.is_too_uncertain:
            return Obstacle.NO_ACCURACY_CLASS
        return evidence.budget if isinstance(evidence.budget, Obstacle) else Obstacle.UNCERTAINTY_INPUT_MISSING
    trait = Trait.ESTIMATED_CLASS if accuracy.is_estimated else Trait.WHOLE_BUDGET
    bounds = Bounds.around(evidence.lex_db, accuracy.accuracy_class.margin_db)
    return Answer(bounds, (trait,), None, accuracy.accuracy_class)


ISO_9612 = Method("iso9612", "ISO 9612", "ISO 9612", _iso9612)
METHODS = (
    ISO_9612,
    Method("land", "Land", "Land", SeriesRule(land.bounds, 0.95)),
    Method("din45645", "DIN 45645-2 (Log-t)", "DIN 45645", SeriesRule(log_t.bounds, 0.95)),
    Method("trlv", "TRLV Lärm", "TRLV", _trlv),
    Method("vdi3723", "VDI 3723-1", "VDI 3723", SeriesRule(energy_t.bounds, 0.90)),
    Method("bootstrap", "Bootstrap", "Bootstrap", SeriesRule(bootstrap.bounds, 0.90, bootstrap.COUNTED_UP_TO)),
)
