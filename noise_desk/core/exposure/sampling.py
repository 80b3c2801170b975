"""The sampling rules of ISO 9612:2009 and :2025."""

import datetime
import math
from collections.abc import Iterable
from enum import auto
from itertools import pairwise

from noise_desk.core.codes import Code
from noise_desk.core.exposure import campaign
from noise_desk.core.exposure.budget import USELESS_MARGIN_DB
from noise_desk.core.exposure.day import Day, TaskLevel
from noise_desk.core.exposure.measuring import Edition, MeasuringSetting
from noise_desk.core.exposure.plan import NoisePattern, Span, Strategy, Workplace
from noise_desk.core.exposure.readings import Sample
from noise_desk.core.exposure.screening import Faults, screen
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.records import by_id
from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.core.statistics import table_c4
from noise_desk.core.statistics.levels import Series

GREATEST_C1U1_DB = 3.5
_SPREAD_DB = 3.0
_SPREAD_ON_SEVERAL_WORKERS_DB = 5.0
_READINGS_AFTER_SPREAD = 6
_DAYS_AFTER_SPREAD = 5
_EQUAL_LENGTH_MINUTES = 1.0  # Noise Desk's own tolerance
_APART_S = 60  # Noise Desk's own
_LABORATORY_CHECK_YEARS = 2


class Rule(Code):
    """Rules that need an input which users may leave out."""

    READING_LENGTH = auto()
    TOTAL_TIME = auto()
    WORKERS = auto()
    CALIBRATION = auto()
    LABORATORY_CHECK = auto()


def check_sampling(workplace: Workplace, day: Day, setting: MeasuringSetting, faults: Faults) -> list[Finding]:
    check = _SamplingCheck(workplace, setting, faults)
    if day.strategy is Strategy.TASK:
        for task in day.tasks:
            if task.series and not task.is_minor:
                check.task(task, task.series)
    elif day.series:
        (check.job if day.strategy is Strategy.JOB else check.full_days)(day, day.series)
        check.sampling_uncertainty(day.series)
    for samples in [task.samples for task in day.tasks] or [day.samples]:
        check.cut_stretches(samples)
    check.instruments(day.samples)
    if check.unchecked:
        check.findings.append(info(Topic.NOT_CHECKED, rules=tuple(rule for rule in Rule if rule in check.unchecked)))
    return check.findings


def spread_db(levels_db: Iterable[float]) -> float:
    levels = tuple(levels_db)
    return round_half_up(round(max(levels) - min(levels), 9))


def _named_workers(samples: Iterable[Sample]) -> set[str]:
    return {" ".join(sample.reading.worker.casefold().split()) for sample in samples} - {""}


def _is_overdue(last_check: datetime.date, measured: datetime.date) -> bool:
    due = (last_check.year + _LABORATORY_CHECK_YEARS, last_check.month, last_check.day)
    return (measured.year, measured.month, measured.day) > due


class _SamplingCheck:
    def __init__(self, workplace: Workplace, setting: MeasuringSetting, faults: Faults) -> None:
        self.findings: list[Finding] = []
        self.unchecked: set[Rule] = set()
        self._workplace, self._setting, self._faults = workplace, setting, faults
        self._is_2025 = setting.edition is Edition.ISO_2025
        self._group_size = None if faults.any(workplace, "group_size") else workplace.group_size

    def task(self, result: TaskLevel, series: Series) -> None:
        task = result.task
        workers = len(_named_workers(result.samples))
        if on_several := self._is_2025 and workers > 1:
            self._count(task, series, campaign.TASK_READINGS_ON_SEVERAL_WORKERS, workers=workers)
        else:
            self._count(task, series, campaign.TASK_READINGS)
        if self._is_2025:
            spread, allowed = spread_db(series.levels_db), _SPREAD_ON_SEVERAL_WORKERS_DB if on_several else _SPREAD_DB
            if spread > allowed:
                self.findings.append(warning(Topic.SPREAD_SPLIT_TASK, task, "readings", spread=spread, allowed=allowed))
            self._workers(task, result.samples)
        else:
            self._first_three(task, series, Topic.SPREAD_ADD_READINGS, _READINGS_AFTER_SPREAD)
        if task.pattern is not NoisePattern.STEADY:
            self._lengths(result.samples, Topic.READING_TOO_SHORT, self._shortest_minutes(result))

    def _shortest_minutes(self, result: TaskLevel) -> float:
        task, minutes = result.task, campaign.TASK_READING_MINUTES
        if task.pattern is NoisePattern.CYCLIC:
            if task.cycle_minutes is None or self._faults.any(task, "cycle_minutes"):
                self.unchecked.add(Rule.READING_LENGTH)
            floor = campaign.CYCLIC_READING_MINUTES if self._is_2025 else minutes
            minutes = max(floor, campaign.CYCLES_PER_READING * (task.cycle_minutes or 0))
        return min(minutes, 60 * (result.duration_h or math.inf))

    def job(self, day: Day, series: Series) -> None:
        workplace = self._workplace
        self._count(workplace, series, campaign.JOB_SAMPLES)
        minutes = [sample.minutes for sample in day.samples if sample.minutes is not None]
        if self._is_2025:
            self._lengths(day.samples, Topic.SAMPLE_LENGTH, *campaign.JOB_SAMPLE_MINUTES)
            if minutes and denoised(max(minutes) - min(minutes)) > _EQUAL_LENGTH_MINUTES:
                shortest_h, longest_h = min(minutes) / 60, max(minutes) / 60
                self.findings.append(
                    warning(Topic.SAMPLES_UNEQUAL, workplace, "readings", shortest_h=shortest_h, longest_h=longest_h)
                )
            self._workers(workplace, day.samples)
        if self._group_size is None:
            self.unchecked.add(Rule.TOTAL_TIME)
            return
        total_h, needed_h = math.fsum(minutes) / 60, campaign.job_total_h(self._setting.edition, self._group_size)
        if denoised(total_h) >= needed_h:
            return
        if len(minutes) < series.n:
            self.unchecked.add(Rule.TOTAL_TIME)
        else:
            self.findings.append(
                warning(Topic.TOTAL_TIME_TOO_SHORT, workplace, "readings", total_h=total_h, needed_h=needed_h)
            )

    def full_days(self, day: Day, series: Series) -> None:
        self._count(self._workplace, series, campaign.FULL_DAYS)
        self._first_three(self._workplace, series, Topic.SPREAD_ADD_DAYS, _DAYS_AFTER_SPREAD)
        if self._is_2025:
            self._workers(self._workplace, day.samples)
            if day.duration_h:
                self._lengths(day.samples, Topic.DAY_NOT_COVERED, 60 * campaign.FULL_DAY_COVERAGE * day.duration_h)

    def sampling_uncertainty(self, series: Series) -> None:
        if series.s_db is not None and denoised(c1u1 := table_c4.c1u1_db(series.n, series.s_db)) > GREATEST_C1U1_DB:
            code = Topic.SAMPLING_UNCERTAINTY_TOO_HIGH if self._is_2025 else Topic.SAMPLING_UNCERTAINTY_HIGH
            is_useless = table_c4.COVERAGE_FACTOR * c1u1 > USELESS_MARGIN_DB
            self.findings.append(warning(code, self._workplace, "readings", **{} if is_useless else {"c1u1": c1u1}))

    def cut_stretches(self, samples: tuple[Sample, ...]) -> None:
        """Stretches of one log that adjoin or overlap are no independent readings."""
        logged = [sample.reading for sample in samples if sample.reading.log]
        logged.sort(key=lambda reading: (reading.log, reading.log_start_s or 0))
        for earlier, later in pairwise(logged):
            if earlier.log == later.log and (later.log_start_s or 0) - (earlier.log_end_s or math.inf) < _APART_S:
                self.findings.append(warning(Topic.STRETCH_CUT, later, "level_db"))
                return

    def instruments(self, samples: tuple[Sample, ...]) -> None:
        overdue = {}
        for sample in samples:
            check = sample.calibration
            if check is None or check.drift_db is None or any(screen(check)):
                self.unchecked.add(Rule.CALIBRATION)
            if not self._is_2025:
                continue
            calibrator = by_id(self._setting.instruments, check.calibrator) if check else None
            for instrument in (sample.meter, calibrator) if calibrator else (sample.meter,):
                if instrument is None or instrument.laboratory_check is None or sample.reading.date is None:
                    self.unchecked.add(Rule.LABORATORY_CHECK)
                elif _is_overdue(instrument.laboratory_check, sample.reading.date):
                    overdue[instrument.id] = instrument
        self.findings += [info(Topic.LABORATORY_CHECK_OVERDUE, each, "laboratory_check") for each in overdue.values()]

    def _count(self, span: Span, series: Series, needed: int, **reason: int) -> None:
        if series.n < needed:
            self.findings.append(
                warning(Topic.TOO_FEW_READINGS, span, "readings", count=series.n, needed=needed, **reason)
            )

    def _first_three(self, span: Span, series: Series, code: Topic, met_at: int) -> None:
        if 3 <= series.n < met_at and (spread := spread_db(series.levels_db[:3])) >= _SPREAD_DB:
            self.findings.append(warning(code, span, "readings", spread=spread, missing=met_at - series.n))

    def _lengths(self, samples: Iterable[Sample], code: Topic, shortest: float, longest: float = math.inf) -> None:
        """One finding for all readings that break the rule; it leads to the first."""
        broken = []
        for sample in samples:
            if sample.minutes is None:
                self.unchecked.add(Rule.READING_LENGTH)
            elif not denoised(shortest) <= denoised(sample.minutes) <= longest:
                broken.append(sample.reading)
        if broken:
            self.findings.append(warning(code, broken[0], "minutes", count=len(broken), needed_h=shortest / 60))

    def _workers(self, span: Span, samples: tuple[Sample, ...]) -> None:
        strategy, edition = self._workplace.strategy, self._setting.edition
        needed = campaign.workers_to_sample(strategy, edition, self._group_size) if self._group_size else None
        if needed is None:
            self.unchecked.add(Rule.WORKERS)
            return
        named = len(_named_workers(samples))
        at_most = named + sum(not sample.reading.worker.strip() for sample in samples)
        if at_most < needed:
            if strategy is Strategy.TASK:
                finding = info(Topic.MORE_WORKERS_RECOMMENDED, span, "readings", count=at_most, needed=needed)
            else:
                finding = warning(Topic.TOO_FEW_WORKERS, span, "readings", count=at_most, needed=needed)
            self.findings.append(finding)
        elif max(named, 1) < needed:
            self.unchecked.add(Rule.WORKERS)
