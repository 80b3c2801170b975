"""A group's day if measures worked as expected. A forecast is never a result: no verdict and no register reads it."""

from collections.abc import Iterable, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.day import daily_level
from noise_desk.core.exposure.plan import Activity, Measured, Strategy, Task, Workplace
from noise_desk.core.exposure.screening import screen
from noise_desk.core.exposure.sharing import joined
from noise_desk.core.exposure.supply import supplied
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.rounding import denoised
from noise_desk.core.site.census import is_clear_of
from noise_desk.core.site.measures import ALL_GROUPS, Effect, Measure
from noise_desk.core.site.ranking import people_in

Sources = Mapping[str, Measured]  # by id: whatever a measure can act on


def source_id(task: Task) -> str:
    return task.activity or task.id


def _is_sound(effect: Effect, sources: Sources) -> bool:
    return effect.source in sources and not any(screen(effect))


def quietens(effect: Effect, sources: Sources) -> bool:
    """Not once the source was measured again, whatever the measure's state says."""
    return bool(effect.reduction_db) and not effect.earlier and _is_sound(effect, sources)


def moves_time(effect: Effect, sources: Sources) -> bool:
    ends = (sources.get(effect.source), sources.get(effect.moved_to))
    is_complete = effect.moved_h and effect.workplace and all(isinstance(each, Activity) for each in ends)
    return bool(is_complete) and _is_sound(effect, sources)


def reduction_of(source: str, measures: Iterable[Measure], sources: Sources) -> float:
    own = (effect for each in measures for effect in each.effects if effect.source == source)
    return sum(effect.reduction_db or 0 for effect in own if quietens(effect, sources))


class PlannedDay(Struct, frozen=True):
    workplace: Workplace
    quieter_db: Mapping[str, float]


def planned_day(result: Assessment, measures: Sequence[Measure], sources: Sources) -> PlannedDay | None:
    """None where more time is to be moved than the group spends there."""
    workplace = result.workplace
    if workplace.strategy is not Strategy.TASK:
        return PlannedDay(workplace, _reductions({workplace.id: workplace.id}, measures, sources))
    hours = {each.task.id: each.duration_h for each in result.day.tasks}
    tasks, own = list(workplace.tasks), {source_id(task) for task in workplace.tasks}
    changes_h: dict[str, float] = {}
    for effect in (effect for each in measures for effect in each.effects if moves_time(effect, sources)):
        if effect.workplace == workplace.id or (effect.workplace == ALL_GROUPS and effect.source in own):
            for key, sign in ((effect.source, -1), (effect.moved_to, 1)):
                changes_h[key] = changes_h.get(key, 0) + sign * (effect.moved_h or 0)
    for key, change_h in changes_h.items():
        task = next((each for each in tasks if source_id(each) == key), None)
        if task is None and isinstance(source := sources[key], Activity):
            tasks.append(task := joined(Task(id=key, activity=key), source))
        old_h = hours.get(task.id, 0) if task else None
        if task is None or old_h is None or (new_h := denoised(round(old_h + change_h, 9))) < 0:
            return None
        tasks[tasks.index(task) : tasks.index(task) + 1] = [_lasting(task, old_h, new_h)] * (new_h > 0)
    quieter_db = _reductions({task.id: source_id(task) for task in tasks}, measures, sources)
    return PlannedDay(replace(workplace, tasks=tuple(tasks)) if changes_h else workplace, quieter_db)


def _reductions(source_of: Mapping[str, str], measures: Sequence[Measure], sources: Sources) -> dict[str, float]:
    return {key: own for key, source in source_of.items() if (own := reduction_of(source, measures, sources))}


def _lasting(task: Task, old_h: float, new_h: float) -> Task:
    """It varies by the same part of its duration as before."""
    factor = new_h / old_h if old_h else 0
    return replace(
        task,
        duration_h=new_h,
        shortest_h=task.shortest_h and factor * task.shortest_h,
        longest_h=task.longest_h and factor * task.longest_h,
        observed_durations_h=tuple(factor * each for each in task.observed_durations_h),
    )


def planned_level(result: Assessment, day: PlannedDay) -> float | None:
    return daily_level(supplied(day.workplace, result.setting.supplies).workplace, result.setting, day.quieter_db)


class Forecast(Struct, frozen=True):
    now: Assessment
    then: Assessment | None  # judged with the readings' present scatter, and with the peaks as they are

    @property
    def lex_db(self) -> float | None:
        return self.then.day.lex_db if self.then else None

    def gets_under(self, action: Action) -> bool:
        return (
            is_at_or_over(self.now, action)
            and self.lex_db is not None
            and not is_at_or_over(self.then or self.now, action)
        )


def is_at_or_over(result: Assessment, action: Action) -> bool:
    """By the verdict. Where there is none for want of an uncertainty, the level is known to lie under the value."""
    return not is_clear_of(result, action) and result.decision.verdicts[action] is not Verdict.UNDECIDED


def forecast_for(result: Assessment, day: PlannedDay | None) -> Forecast:
    if day is None:
        return Forecast(result, None)
    is_same = day.workplace is result.workplace and not day.quieter_db
    return Forecast(result, result if is_same else assess(day.workplace, result.setting, day.quieter_db))


def people_getting_under(forecasts: Iterable[Forecast], action: Action) -> tuple[int, int]:
    """And how many are at or over the action value now."""
    over = [each for each in forecasts if is_at_or_over(each.now, action)]
    return sum(people_in(each.now) for each in over if each.gets_under(action)), sum(
        people_in(each.now) for each in over
    )
