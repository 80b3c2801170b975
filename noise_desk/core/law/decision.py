"""Level and peak together: the workplace's verdicts."""

from collections.abc import Iterable, Iterator, Mapping

from msgspec import Struct

from noise_desk.core.exposure.accuracy import CLASSES, Accuracy, class_from_u
from noise_desk.core.exposure.budget import Budget
from noise_desk.core.exposure.methods import ISO_9612
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.law.comparison import Band
from noise_desk.core.law.peaks import Peaks
from noise_desk.core.law.rules import Action, RuleSet
from noise_desk.core.law.verdicts import ReportedBand, Verdict, reported_bounds, reported_in_class, worst
from noise_desk.core.rounding import round_half_up
from noise_desk.core.statistics import table_c4
from noise_desk.core.statistics.levels import Bounds


class Decision(Struct, frozen=True):
    governing: Band
    judged: ReportedBand | None  # the governing method's band, unless an estimate beyond the classes widens it
    least_high_db: float | None  # without a band: how far the known part of the uncertainty reaches
    level_verdicts: Mapping[Action, Verdict]
    peaks: Peaks
    verdicts: Mapping[Action, Verdict]

    @property
    def is_complete(self) -> bool:
        return Verdict.UNDECIDED not in (*self.level_verdicts.values(), *self.peaks.verdicts.values())

    def is_by_peak(self, action: Action) -> bool:
        return self.verdicts[action] is not self.level_verdicts[action]

    @property
    def is_widened(self) -> bool:
        return self.judged != self.governing.reported


def decide(
    lex_db: float | None,
    bands: Iterable[Band],
    accuracy: Accuracy,
    least_budget: Budget | None,
    peaks: Peaks,
    rules: RuleSet,
) -> Decision:
    # Without this step, more scatter than any class allows would yield a milder verdict.
    method_id = ISO_9612.id if accuracy.is_too_uncertain else rules.governing_method
    governing = next(band for band in bands if band.method.id == method_id)
    judged, least_high_db = governing.reported, None
    if lex_db is not None:
        widened = _beyond_classes(lex_db, accuracy, judged)
        # Where ISO 9612 always governs, an estimate can raise its band, but is no band by itself.
        if widened and (judged or rules.governing_method != ISO_9612.id):
            judged = widened
        elif judged is None and least_budget:
            least_high_db = band_at(lex_db, least_budget.u_db, accuracy, rules).high_db
        elif widened:
            least_high_db = widened.high_db

    level_verdicts, peak_verdicts = dict(governing.verdicts), peaks.verdicts
    for action, value_db in rules.action_levels_db.items():
        if judged:
            level_verdicts[action] = judged.verdict(value_db)
        elif least_high_db is not None and least_high_db >= value_db:
            level_verdicts[action] = Verdict.ASSUMED_EXCEEDED
    verdicts = {action: worst((own, peak_verdicts.get(action, own))) for action, own in level_verdicts.items()}
    return Decision(governing, judged, least_high_db, level_verdicts, peaks, verdicts)


def band_at(lex_db: float, u_db: float, accuracy: Accuracy, rules: RuleSet) -> ReportedBand:
    """The band that would be judged if the day had this uncertainty."""
    accuracy_class = accuracy.accuracy_class if accuracy.is_estimated else class_from_u(u_db)
    if accuracy_class and rules.governing_method != ISO_9612.id:
        return reported_in_class(lex_db, accuracy_class)
    by_iso = reported_bounds(Bounds.around(lex_db, table_c4.COVERAGE_FACTOR * u_db), lex_db)
    return _beyond_classes(lex_db, accuracy, by_iso) or by_iso


def _beyond_classes(lex_db: float, accuracy: Accuracy, by_iso: ReportedBand | None) -> ReportedBand | None:
    """An estimate over 6 dB says that the level is badly known: class 3's band, raised to it and to ISO 9612's."""
    if accuracy.estimate_db is None or accuracy.accuracy_class:
        return None
    class_3 = reported_in_class(lex_db, CLASSES[-1])
    highs_db = (class_3.high_db, round_half_up(lex_db + accuracy.estimate_db), by_iso.high_db if by_iso else 0)
    return ReportedBand(class_3.low_db, max(highs_db))


def disagreements(bands: Iterable[Band], decision: Decision) -> Iterator[Finding]:
    """One finding per action value, on the dissenters that lie furthest on the strict side."""
    answered, governing = [band for band in bands if band.bounds], decision.governing
    if governing.bounds is None or decision.is_widened:
        return
    for action, value_db in governing.rules.action_levels_db.items():
        own = governing.verdicts[action]
        others = {band.verdicts[action] for band in answered} - {own}
        if others:
            other = max(others, key=lambda verdict: verdict.severity)
            yield info(
                Topic.METHODS_DISAGREE,
                action_value=value_db,
                governing=governing.method.id,
                verdict=own,
                methods=tuple(band.method.id for band in answered if band.verdicts[action] is other),
                other_verdict=other,
            )


def check_shared_instrument(
    lex_db: float | None, budget: Budget | None, decision: Decision, accuracy: Accuracy, rules: RuleSet
) -> Iterator[Finding]:
    if lex_db is None or budget is None or budget.is_useless:
        return
    own_db, shared_db = budget.expanded_db, budget.shared_expanded_db
    band = band_at(lex_db, budget.shared_u_db, accuracy, rules)
    for action, value_db in rules.action_levels_db.items():
        if decision.verdicts[action] is Verdict.BELOW and band.verdict(value_db) is not Verdict.BELOW:
            yield info(Topic.SHARED_INSTRUMENT, own_db=own_db, shared_db=shared_db, action_value=value_db)
            return
    if round_half_up(shared_db) > round_half_up(own_db):
        yield info(Topic.SHARED_INSTRUMENT, own_db=own_db, shared_db=shared_db)
