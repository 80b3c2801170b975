"""How much ISO 9612 asks to be measured: the tables behind the sampling rules, and the plan before going out."""

import bisect
import math

from msgspec import Struct

from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import Strategy

TASK_READINGS = 3
TASK_READINGS_ON_SEVERAL_WORKERS = 5  # 2025
TASK_READING_MINUTES = 5.0
CYCLIC_READING_MINUTES = 3.0  # 2025
CYCLES_PER_READING = 3
JOB_SAMPLES = 5
JOB_SAMPLE_MINUTES = (15.0, 60.0)  # 2025
FULL_DAYS = 3
FULL_DAY_COVERAGE = 0.75  # 2025
LARGEST_JOB_GROUP = 40  # beyond, splitting the group is the alternative

_TASK_GROUPS, _TASK_WORKERS = (2, 5, 11, 15, 20), (1, 2, 3, 4, 5, 6)
_DAY_GROUPS, _DAY_WORKERS = (2, 5, 9, 14, 20, 30, 50, 75, 100), (1, 2, 3, 4, 5, 7, 9, 12, 15, 20)


class Campaign(Struct, frozen=True):
    """None: the edition has no such rule."""

    readings: int  # per task in a task-based plan
    workers: int | None
    total_h: float | None = None
    shortest_minutes: float | None = None
    longest_minutes: float | None = None


def workers_to_sample(strategy: Strategy, edition: Edition, group_size: int) -> int | None:
    if edition is Edition.ISO_2009:
        return None
    groups, workers = (_TASK_GROUPS, _TASK_WORKERS) if strategy is Strategy.TASK else (_DAY_GROUPS, _DAY_WORKERS)
    return workers[bisect.bisect_left(groups, group_size)]


def job_total_h(edition: Edition, group_size: int) -> float:
    if edition is Edition.ISO_2009:
        if group_size > LARGEST_JOB_GROUP:
            return 17
        return 5 + 0.5 * max(group_size - 5, 0) if group_size <= 15 else 10 + 0.25 * (group_size - 15)
    if group_size > LARGEST_JOB_GROUP:
        return 40
    return 6 + (group_size - 1) if group_size <= 15 else 20 + 0.75 * (group_size - 15)


def campaign_for(strategy: Strategy, edition: Edition, group_size: int, working_day_h: float) -> Campaign:
    workers = workers_to_sample(strategy, edition, group_size)
    is_2025 = edition is Edition.ISO_2025
    if strategy is Strategy.TASK:
        readings = max(TASK_READINGS_ON_SEVERAL_WORKERS, workers) if workers and workers > 1 else TASK_READINGS
        return Campaign(readings, workers, shortest_minutes=TASK_READING_MINUTES)
    if strategy is Strategy.FULL_DAY:
        shortest = 60 * FULL_DAY_COVERAGE * working_day_h if is_2025 else None
        return Campaign(max(FULL_DAYS, workers or 0), workers, shortest_minutes=shortest)
    total_h = job_total_h(edition, group_size)
    if not is_2025:
        return Campaign(JOB_SAMPLES, workers, total_h)
    shortest, longest = JOB_SAMPLE_MINUTES
    return Campaign(max(JOB_SAMPLES, math.ceil(60 * total_h / longest)), workers, total_h, shortest, longest)
