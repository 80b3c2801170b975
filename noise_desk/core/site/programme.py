"""The noise reduction programme: its measures, what they promise, what they have done, and what it lacks."""

import datetime
from collections.abc import Iterator, Sequence

from msgspec import Struct

from noise_desk.core.exposure.screening import screen
from noise_desk.core.findings import Finding, Topic, gravest_first, info, warning
from noise_desk.core.site.census import needs_programme
from noise_desk.core.site.forecast import Forecast, Sources, moves_time
from noise_desk.core.site.measures import Measure, MeasureState
from noise_desk.core.site.proof import Proof, awaits_readings


class Programme(Struct, frozen=True):
    measures: Sequence[Measure]
    sources: Sources
    forecasts: Sequence[Forecast]
    proofs: Sequence[Proof]
    today: datetime.date

    @property
    def by_priority(self) -> list[Measure]:
        return sorted(self.measures, key=lambda each: (each.state is MeasureState.DROPPED, each.priority))

    @property
    def forecast_measures(self) -> list[Measure]:
        return [each for each in self.by_priority if each.is_in_forecast]

    @property
    def groups_in_need(self) -> list[Forecast]:
        return [each for each in self.forecasts if needs_programme(each.now)]

    @property
    def findings(self) -> tuple[Finding, ...]:
        found = [finding for each in self.measures for finding in check_measure(each, self.sources, self.today)]
        found += [
            warning(Topic.MOVES_TOO_MUCH_TIME, name=each.now.workplace.name)
            for each in self.forecasts
            if each.then is None
        ]
        return gravest_first(found)


def check_measure(measure: Measure, sources: Sources, today: datetime.date) -> Iterator[Finding]:
    yield from (finding for record in (measure, *measure.effects) for finding in screen(record))
    if measure.state is MeasureState.DONE:
        if any(awaits_readings(each) and each.source in sources for each in measure.effects):
            yield warning(Topic.MEASURE_AGAIN, measure, "state")
        if any(each.moved_h for each in measure.effects):
            yield info(Topic.ENTER_MOVED_HOURS, measure, "state")
    if not measure.is_open:
        return
    if measure.is_overdue(today):
        yield warning(Topic.MEASURE_OVERDUE, measure, "due")
    if not measure.effects:
        yield warning(Topic.EFFECT_WITHOUT_SOURCE, measure, "effects")
    for effect in (each for each in measure.effects if not any(screen(each))):
        if effect.source not in sources:
            yield warning(Topic.EFFECT_WITHOUT_SOURCE, effect, "source")
        elif (effect.moved_h or effect.moved_to) and not moves_time(effect, sources):
            lacking = next((name for name in ("moved_h", "workplace") if not getattr(effect, name)), "moved_to")
            yield warning(Topic.MOVE_INCOMPLETE, effect, lacking)
        elif not (effect.reduction_db or effect.moved_h):
            yield warning(Topic.EFFECT_WITHOUT_AMOUNT, effect, "reduction_db")
    stated = {"kind": measure.kind, "responsible": measure.responsible.strip(), "due": measure.due}
    if lacking_one := next((name for name, value in stated.items() if not value and name not in measure.unread), None):
        yield (warning if measure.state is MeasureState.DECIDED else info)(
            Topic.MEASURE_INCOMPLETE, measure, lacking_one
        )
