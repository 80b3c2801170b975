"""The places of a day, and which are noise zones: § 7 (4) LärmVibrationsArbSchV; TRLV Lärm, Teil 3, 5."""

from collections.abc import Mapping

from msgspec import Struct

from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.plan import Span, Strategy, Workplace
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.law.peaks import Peaks, peaks_of
from noise_desk.core.law.rules import Action, RuleSet, Standing
from noise_desk.core.rounding import exceeds, round_half_up


class Place(Struct, frozen=True):
    """Where a task is done, or the whole of a job or full day."""

    span: Span
    level_db: float | None
    duration_h: float | None
    peaks: Peaks
    zone: Standing  # whether a stay of eight hours exceeds an upper action value


def places_of(
    workplace: Workplace, day: Day, samples: Mapping[str, Sample], faults: Faults, rules: RuleSet
) -> tuple[Place, ...]:
    if day.strategy is not Strategy.TASK:
        level_db, peaks = day.series.leq_db if day.series else None, peaks_of(samples.values(), faults, rules)
        # A sample lies anywhere in the day, so a loud one tells of a loud place that the mean hides.
        loudest_db = max((sample.reading.level_db or 0 for sample in day.samples), default=None)
        return (Place(workplace, level_db, day.duration_h, peaks, _zone(level_db, peaks, rules, loudest_db)),)
    places = []
    for each in day.tasks:
        peaks = peaks_of((samples[reading.id] for reading in each.task.readings), faults, rules)
        places.append(Place(each.task, each.level_db, each.duration_h, peaks, _zone(each.level_db, peaks, rules)))
    return tuple(places)


def _zone(level_db: float | None, peaks: Peaks, rules: RuleSet, loudest_sample_db: float | None = None) -> Standing:
    if not rules.has_zones:
        return Standing.DOES_NOT_APPLY
    value_db, peak_value_db = rules.action_levels_db[Action.UPPER], rules.action_peaks_db[Action.UPPER]

    def is_over(figure_db: float | None, edge_db: float) -> bool:
        is_on = figure_db is not None and round_half_up(figure_db) == edge_db
        return exceeds(figure_db, edge_db) or (is_on and rules.has_zone_on_reaching)

    if is_over(level_db, value_db) or is_over(peaks.highest_db, peak_value_db):
        return Standing.APPLIES
    is_open = level_db is None or peaks.has_faulty or is_over(loudest_sample_db, value_db)
    return Standing.NOT_RULED_OUT if is_open else Standing.DOES_NOT_APPLY
