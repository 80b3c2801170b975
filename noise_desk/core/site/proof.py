"""Whether a measure that is done has worked: the readings from before it against those after."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from noise_desk.core.exposure.plan import Activity, Earlier, Measured, Reading
from noise_desk.core.law.setting import Setting
from noise_desk.core.records import by_id
from noise_desk.core.site.activities import assess_activity
from noise_desk.core.site.forecast import Sources
from noise_desk.core.site.measures import Effect, Measure, MeasureState
from noise_desk.core.statistics.gain import Gain, gain_between
from noise_desk.core.statistics.levels import Series


class Proof(Struct, frozen=True):
    source: Measured
    measures: tuple[Measure, ...]  # that were done between the two series; their effects cannot be told apart
    forecast_db: float | None
    earlier: Earlier | None  # None: the source is still to be measured again
    before: Series | None = None
    after: Series | None = None

    @property
    def gain(self) -> Gain | None:
        return gain_between(self.before, self.after) if self.before and self.after else None


def series_in(readings: tuple[Reading, ...], setting: Setting) -> Series | None:
    return assess_activity(Activity(readings=readings), setting).level.series


def proofs(measures: Sequence[Measure], sources: Sources, setting: Setting) -> Iterator[Proof]:
    cases: dict[tuple[str, str], list[tuple[Measure, Effect]]] = {}
    for measure in measures:
        for effect in (each for each in measure.effects if each.source in sources):
            if effect.earlier or (measure.state is MeasureState.DONE and awaits_readings(effect)):
                cases.setdefault((effect.source, effect.earlier), []).append((measure, effect))
    for (source_id, earlier_id), pairs in cases.items():
        source, expected = sources[source_id], [effect.reduction_db for _, effect in pairs]
        own = tuple({measure.id: measure for measure, _ in pairs}.values())
        forecast_db = None if None in expected else sum(filter(None, expected))
        if (earlier := by_id(source.history, earlier_id)) is None:
            yield Proof(source, own, forecast_db, None)
            continue
        after = (*(each.readings for each in source.history), source.readings)[source.history.index(earlier) + 1]
        yield Proof(source, own, forecast_db, earlier, series_in(earlier.readings, setting), series_in(after, setting))


def awaits_readings(effect: Effect) -> bool:
    """One that only moves time changes no level."""
    return not effect.earlier and bool(effect.reduction_db or not effect.moved_h)
