"""The daily exposure level LEX,8h: ISO 9612 clauses 9 to 11."""

import math
from collections.abc import Iterator, Mapping
from enum import auto
from types import MappingProxyType

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.measuring import MeasuringSetting
from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.exposure.readings import Sample, Status, counted, resolve
from noise_desk.core.exposure.screening import HOURS_PER_DAY, Faults
from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.records import name_key
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics.levels import Series, energy, energy_sum, level, mean_and_deviation

Reductions = Mapping[str, float]  # for a forecast: by the id of a task, or of a workplace that is measured as a whole
AS_MEASURED: Reductions = MappingProxyType({})
REFERENCE_DAY_H = 8.0
MINOR_SHARE = 0.05  # Noise Desk's own threshold: tasks that together stay under it are minor
_ONE_MINUTE_H = 1 / 60
_LONGEST_USUAL_DAY_H = 10  # § 3 ArbZG
_SHORT_READING_MINUTES = 15  # a task of a few minutes is often repeated for its measurement


class Obstacle(Code):
    """Why a figure cannot be stated."""

    NO_LEVEL = auto()
    SINGLE_READING = auto()
    UNCERTAINTY_INPUT_MISSING = auto()
    NO_ACCURACY_CLASS = auto()
    CLASS_NOT_GIVEN = auto()


class TaskLevel(Struct, frozen=True):
    task: Task
    samples: tuple[Sample, ...]  # those that count
    series: Series | None
    level_db: float | None
    duration_h: float | None
    share: float | None = None  # cₘ, once the whole day is known
    is_minor: bool = False

    @property
    def is_estimated(self) -> bool:
        return self.series is None and self.level_db is not None

    @property
    def contribution_db(self) -> float | None:
        """LEX,8h,m: the day's level if the rest of the day were silent."""
        if self.level_db is None or self.duration_h is None:
            return None
        return normalised_db(self.level_db, self.duration_h)


class Day(Struct, frozen=True):
    strategy: Strategy
    lex_db: float | None
    duration_h: float | None  # Tₑ, or the sum of the tasks' durations
    samples: tuple[Sample, ...]  # those that count
    tasks: tuple[TaskLevel, ...] = ()
    series: Series | None = None  # job and full-day plans
    at_least_db: float | None = None  # of the complete tasks, while others are not

    @property
    def known_db(self) -> float | None:
        return self.at_least_db if self.lex_db is None else self.lex_db


def normalised_db(level_db: float, duration_h: float) -> float:
    return level_db + level(duration_h / REFERENCE_DAY_H)


def exposure_points(lex_db: float) -> float:
    """After the HSE: 100 points are 85 dB(A), and the points of tasks add up."""
    return 100 * energy(lex_db - 85)


def daily_level(workplace: Workplace, setting: MeasuringSetting, quieter_db: Reductions = AS_MEASURED) -> float | None:
    """LEX,8h alone, without the work of an assessment."""
    faults = Faults((workplace, *workplace.tasks, *workplace.all_readings))
    return day_of(workplace, resolve(workplace, setting, faults), faults, quieter_db).lex_db


def day_of(
    workplace: Workplace, samples: Mapping[str, Sample], faults: Faults, quieter_db: Reductions = AS_MEASURED
) -> Day:
    if workplace.strategy is Strategy.TASK:
        return _task_day(workplace, samples, faults, quieter_db)
    used = counted(samples.values())
    series = _series(tuple(samples.values()), quieter_db.get(workplace.id, 0))
    duration_h = None if faults.any(workplace, "working_day_h") else workplace.working_day_h or REFERENCE_DAY_H
    lex_db = normalised_db(series.leq_db, duration_h) if series and duration_h else None
    return Day(workplace.strategy, lex_db, duration_h, used, series=series)


def _series(samples: tuple[Sample, ...], quieter_db: float) -> Series | None:
    """A mistyped reading may be the loudest, so the others say nothing without it."""
    levels = [sample.reading.level_db for sample in counted(samples) if sample.reading.level_db is not None]
    if not levels or any(sample.status is Status.FAULTY for sample in samples):
        return None
    return Series.of(each - quieter_db for each in levels)


def _task_day(workplace: Workplace, samples: Mapping[str, Sample], faults: Faults, quieter_db: Reductions) -> Day:
    tasks = tuple(_task_level(task, samples, faults, quieter_db.get(task.id, 0)) for task in workplace.tasks)
    used = tuple(sample for task in tasks for sample in task.samples)
    durations = [task.duration_h for task in tasks if task.duration_h is not None]
    duration_h = math.fsum(durations) if durations else None
    contributions = [task.contribution_db for task in tasks if task.contribution_db is not None]
    if not contributions or denoised(duration_h or 0) > HOURS_PER_DAY:
        return Day(Strategy.TASK, None, duration_h, used, tasks)
    total_db = energy_sum(contributions)
    if len(contributions) < len(tasks) or _unassigned(workplace, samples):
        return Day(Strategy.TASK, None, duration_h, used, tasks, at_least_db=total_db)
    shares = [energy(contribution_db - total_db) for contribution_db in contributions]
    minor = _minor_places(tasks, shares)
    tasks = tuple(replace(task, share=shares[place], is_minor=place in minor) for place, task in enumerate(tasks))
    return Day(Strategy.TASK, total_db, duration_h, used, tasks)


def _unassigned(workplace: Workplace, samples: Mapping[str, Sample]) -> int:
    return sum(samples[reading.id].status in (Status.COUNTED, Status.FAULTY) for reading in workplace.readings)


def _task_level(task: Task, samples: Mapping[str, Sample], faults: Faults, quieter_db: float) -> TaskLevel:
    own = tuple(samples[reading.id] for reading in task.readings)
    series = _series(own, quieter_db)
    level_db = series.leq_db if series else None
    is_unmeasured = not any(sample.status in (Status.COUNTED, Status.FAULTY) for sample in own)
    if is_unmeasured and task.estimated_level_db is not None and not faults.any(task, "estimated_level_db"):
        level_db = task.estimated_level_db - quieter_db
    return TaskLevel(task, counted(own), series, level_db, _duration_h(task, faults))


def _duration_h(task: Task, faults: Faults) -> float | None:
    if faults.any(task, "duration_h", "observed_durations_h"):
        return None
    return mean_and_deviation(task.observed_durations_h)[0] if task.observed_durations_h else task.duration_h


def _minor_places(tasks: tuple[TaskLevel, ...], shares: list[float]) -> set[int]:
    """The 5 % go first to the tasks that need them: all single readings together, then estimates, then the rest."""
    singles = {place for place, task in enumerate(tasks) if task.series and task.series.n == 1}
    minor: set[int] = set()
    spent = 0.0
    for place in sorted(range(len(tasks)), key=lambda at: (at not in singles, not tasks[at].is_estimated, shares[at])):
        if denoised(spent + shares[place]) < MINOR_SHARE:
            minor.add(place)
            spent += shares[place]
    return minor


def check_day(workplace: Workplace, day: Day, samples: Mapping[str, Sample], faults: Faults) -> Iterator[Finding]:
    """What is missing for a level, or does not fit together."""
    stated_day_h = None if faults.any(workplace, "working_day_h") else workplace.working_day_h
    if workplace.strategy is not Strategy.TASK:
        if not any(sample.status in (Status.COUNTED, Status.FAULTY) for sample in samples.values()):
            yield warning(Topic.NO_READINGS, workplace, "readings")
        if stated_day_h is None and day.duration_h:
            yield warning(Topic.WORKING_DAY_ASSUMED, workplace, "working_day_h")
        return

    if not day.tasks:
        yield warning(Topic.NO_TASKS, workplace, "tasks")
    if unassigned := _unassigned(workplace, samples):
        yield warning(Topic.READINGS_WITHOUT_TASK, workplace, "readings", count=unassigned)
    names: set[str] = set()
    for task in day.tasks:
        yield from _check_task(task, samples, faults)
        if (name := name_key(task.task.name)) and name in names:
            yield warning(Topic.TASK_TWICE, task.task, "name")
        names.add(name)
    if day.duration_h is None:
        return
    if denoised(day.duration_h) > HOURS_PER_DAY:
        longest = max(day.tasks, key=lambda task: task.duration_h or 0)
        yield error(Topic.DAY_OVER_24_H, longest.task, "duration_h", total_h=day.duration_h)
        return
    day_h = stated_day_h or REFERENCE_DAY_H
    surplus_h, is_whole = day.duration_h - day_h, all(task.duration_h for task in day.tasks)
    if denoised(abs(surplus_h)) < denoised(_ONE_MINUTE_H) or (surplus_h < 0 and not is_whole):
        return
    code = Topic.DURATIONS_OVER_8_H if surplus_h > 0 else Topic.DURATIONS_UNDER_8_H
    is_usual = not stated_day_h and REFERENCE_DAY_H < denoised(day.duration_h) <= _LONGEST_USUAL_DAY_H
    yield (info if is_usual else warning)(
        Topic.DURATIONS_DIFFER_FROM_DAY if stated_day_h else code,
        workplace,
        "working_day_h",
        total_h=day.duration_h,
        day_h=day_h,
    )


def _check_task(result: TaskLevel, samples: Mapping[str, Sample], faults: Faults) -> Iterator[Finding]:
    task = result.task
    has_faulty = any(samples[reading.id].status is Status.FAULTY for reading in task.readings)
    if result.level_db is None and not has_faulty and not faults.any(task, "estimated_level_db"):
        yield warning(Topic.TASK_WITHOUT_LEVEL, task, "readings")
    if result.series and task.estimated_level_db is not None:
        yield info(Topic.ESTIMATE_UNUSED, task, "estimated_level_db")
    if result.is_estimated and result.share is not None and not result.is_minor:
        yield warning(Topic.ESTIMATE_NOT_MINOR, task, "estimated_level_db", share=result.share)
    if result.duration_h is None:
        if not faults.any(task, "duration_h", "observed_durations_h"):
            yield warning(Topic.NO_DURATION, task, "duration_h")
        return
    longest_h = max(result.duration_h, task.longest_h or 0, *task.observed_durations_h)
    for sample in result.samples:
        if sample.minutes and denoised(sample.minutes) > max(denoised(60 * longest_h), _SHORT_READING_MINUTES):
            length_h = sample.minutes / 60
            yield warning(
                Topic.READING_LONGER_THAN_TASK, sample.reading, "minutes", length_h=length_h, task_h=longest_h
            )
            break
    if task.duration_h is not None and denoised(abs(task.duration_h - result.duration_h)) >= denoised(_ONE_MINUTE_H):
        yield info(Topic.OBSERVED_DURATIONS_USED, task, "observed_durations_h", mean_h=result.duration_h)
