"""The uncertainty budget of ISO 9612, Annex C."""

import math
from collections.abc import Collection, Hashable, Iterable
from enum import auto
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.day import Day, Obstacle, TaskLevel
from noise_desk.core.exposure.equipment import NOT_STATED, InstrumentKind
from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.exposure.readings import Sample, who_states_the_meter
from noise_desk.core.exposure.screening import Faults, screen_value
from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics import table_c4
from noise_desk.core.statistics.levels import mean_and_deviation

CLASS_1_U_DB = 0.7  # u₂, Table C.5
CLASS_2_U_DB = 1.5  # also dosimeters, and the cautious value for an unknown instrument
POSITION_U_DB = 1.0  # u₃, clause C.6
DURATION_SENSITIVITY_DB = 10 / math.log(10)  # the standard prints it as 4.34
USELESS_MARGIN_DB = 20  # Noise Desk's own threshold: such a bound is correct and says nothing


class Source(Code):
    SAMPLING = auto()
    DURATION = auto()
    INSTRUMENT = auto()
    POSITION = auto()


class Term(Struct, frozen=True):
    source: Source
    standard_u: float  # dB, or hours for a duration
    sensitivity: float = 1.0
    task: Task | None = None
    meters: frozenset[str] = frozenset()  # whose error an instrument term is

    @property
    def contribution_db(self) -> float:
        return self.sensitivity * self.standard_u


class Budget(Struct, frozen=True, dict=True):
    terms: tuple[Term, ...]
    justified: tuple[Source, ...] = ()  # terms whose standard value the user has replaced

    @cached_property
    def variance(self) -> float:
        return math.fsum(term.contribution_db**2 for term in self.terms)

    @property
    def u_db(self) -> float:
        return math.sqrt(self.variance)

    @property
    def expanded_db(self) -> float:
        return table_c4.COVERAGE_FACTOR * self.u_db

    @property
    def is_useless(self) -> bool:
        """For want of readings, not because a large uncertainty was stated."""
        if self.expanded_db <= USELESS_MARGIN_DB:
            return False
        return sum(self.share_of(term) or 0 for term in self.terms if term.source is Source.SAMPLING) > 0.5

    @cached_property
    def shared_u_db(self) -> float:
        """Annex C takes u₂ as independent from task to task. One meter's error is the same in all, and adds up."""
        by_meter = summed_where_shared((term.meters, term.contribution_db) for term in self.terms if term.meters)
        return math.hypot(*by_meter, *(term.contribution_db for term in self.terms if not term.meters))

    @property
    def shared_expanded_db(self) -> float:
        return table_c4.COVERAGE_FACTOR * self.shared_u_db

    def share_of(self, term: Term) -> float | None:
        return term.contribution_db**2 / self.variance if self.variance else None


def summed_where_shared(errors: Iterable[tuple[frozenset[Hashable], float]]) -> list[float]:
    """Errors with a cause in common add up; what is returned is independent."""
    groups: dict[frozenset[Hashable], float] = {}
    for causes, error_db in errors:
        joined = [each for each in groups if each & causes]
        total_db = error_db + sum(map(groups.pop, joined))
        groups[causes.union(*joined)] = total_db
    return list(groups.values())


def instrument_u_db(samples: Iterable[Sample]) -> float:
    """Where instruments are mixed, the largest u₂ counts."""
    return CLASS_1_U_DB if are_class_1(samples) else CLASS_2_U_DB


def are_class_1(samples: Iterable[Sample]) -> bool:
    return {sample.meter_kind for sample in samples} == {InstrumentKind.CLASS_1}


def sampling_u_db(task: TaskLevel) -> float | Obstacle:
    """u₁ₐ."""
    if task.series is None:
        stated = task.task.estimated_u_db
        if stated is None or any(screen_value(None, "estimated_u_db", stated)):
            return Obstacle.UNCERTAINTY_INPUT_MISSING
        return stated
    if task.series.s_db is None:
        return 0.0 if task.is_minor else Obstacle.SINGLE_READING
    return task.series.s_db / math.sqrt(task.series.n)


def budget_of(
    workplace: Workplace, day: Day, faults: Faults, from_studies: Collection[str] = ()
) -> tuple[Budget | Obstacle, list[Finding]]:
    findings: list[Finding] = []
    stated = _justified_values(workplace, faults, from_studies, findings)
    unknown = next((sample.reading for sample in day.samples if sample.meter_kind is None), None)
    if unknown and Source.INSTRUMENT not in stated:
        owner = unknown if unknown.instrument == NOT_STATED else who_states_the_meter(workplace, unknown)
        meter = next(sample.meter for sample in day.samples if sample.meter_kind is None)
        findings.append(
            warning(Topic.INSTRUMENT_ASSUMED, meter, "kind", meter=meter.name)
            if meter
            else warning(Topic.INSTRUMENT_ASSUMED, owner, "instrument")
        )
    position_u = stated.get(Source.POSITION, POSITION_U_DB)

    def meter_u(samples: tuple[Sample, ...]) -> float:
        return stated.get(Source.INSTRUMENT, instrument_u_db(samples or day.samples))

    terms: list[Term | Obstacle] = []
    if day.strategy is Strategy.TASK:
        for task in day.tasks:
            terms += _task_terms(task, meter_u(task.samples), position_u, faults, findings)
    elif series := day.series:
        if series.s_db is None:
            findings.append(warning(Topic.SINGLE_READING, workplace, "readings"))
            terms.append(Obstacle.SINGLE_READING)
        else:
            if not table_c4.covers(series.n, series.s_db):
                findings.append(info(Topic.OUTSIDE_TABLE_C4, count=series.n, s=series.s_db))
            terms.append(Term(Source.SAMPLING, table_c4.c1u1_db(series.n, series.s_db)))
            terms += [Term(Source.INSTRUMENT, meter_u(day.samples)), Term(Source.POSITION, position_u)]

    if day.lex_db is None:
        return Obstacle.NO_LEVEL, findings
    if faults.any(workplace, "instrument_u_db", "position_u_db"):
        terms.append(Obstacle.UNCERTAINTY_INPUT_MISSING)
    obstacle = next((term for term in terms if isinstance(term, Obstacle)), None)
    return obstacle or Budget(tuple(term for term in terms if isinstance(term, Term)), tuple(stated)), findings


def least_budget_of(workplace: Workplace, day: Day, faults: Faults, from_studies: Collection[str]) -> Budget | None:
    """With single readings counted as exact, so that one which grows past “minor” takes no known uncertainty away."""
    if all(task.series and task.series.n == 1 for task in day.tasks):
        return None
    as_minor = replace(day, tasks=tuple(replace(task, is_minor=True) for task in day.tasks))
    found, _ = budget_of(workplace, as_minor, faults, from_studies)
    return found if isinstance(found, Budget) else None


def _justified_values(
    workplace: Workplace, faults: Faults, from_studies: Collection[str], findings: list[Finding]
) -> dict[Source, float]:
    """A study is its own reason."""
    stated, lacks_reason = {}, False
    for source, name in ((Source.INSTRUMENT, "instrument_u_db"), (Source.POSITION, "position_u_db")):
        if (value := getattr(workplace, name)) is not None and not faults.any(workplace, name):
            if name in from_studies or workplace.uncertainty_reason.strip():
                stated[source] = value
            else:
                lacks_reason = True
    findings += [warning(Topic.REASON_MISSING, workplace, "uncertainty_reason")] * lacks_reason
    return stated


def _task_terms(
    result: TaskLevel, meter_u_db: float, position_u_db: float, faults: Faults, findings: list[Finding]
) -> list[Term | Obstacle]:
    task, share, duration_h = result.task, result.share, result.duration_h
    duration_u = _duration_u_h(result, faults, findings)
    if result.is_estimated and task.estimated_u_db is None and not faults.any(task, "estimated_u_db"):
        findings.append(warning(Topic.ESTIMATE_WITHOUT_UNCERTAINTY, task, "estimated_u_db"))
    if share is None or duration_h is None:
        return []
    sampling_u = sampling_u_db(result)
    if sampling_u is Obstacle.SINGLE_READING:
        findings.append(warning(Topic.SINGLE_READING, task, "readings"))
    if isinstance(sampling_u, Obstacle):
        return [sampling_u]
    if duration_u is None:
        return [Obstacle.UNCERTAINTY_INPUT_MISSING]
    return [
        Term(Source.SAMPLING, sampling_u, share, task),
        Term(Source.DURATION, duration_u, DURATION_SENSITIVITY_DB * share / duration_h, task),
        Term(Source.INSTRUMENT, meter_u_db, share, task, frozenset(map(_meter_of, result.samples))),
        Term(Source.POSITION, position_u_db, share, task),
    ]


def _meter_of(sample: Sample) -> str:
    """Meters that are not registered count as one per kind."""
    return sample.meter.id if sample.meter else sample.meter_kind or "unknown"


def _duration_u_h(result: TaskLevel, faults: Faults, findings: list[Finding]) -> float | None:
    """u₁ᵦ. A duration without a range counts as exact, as in the standard's own example."""
    task = result.task
    if result.duration_h is None or faults.any(task, "shortest_h", "longest_h"):
        return None
    if len(task.observed_durations_h) > 1:
        return (mean_and_deviation(task.observed_durations_h)[1] or 0.0) / math.sqrt(len(task.observed_durations_h))
    if task.shortest_h is None and task.longest_h is None:
        return 0.0
    if task.shortest_h is None or task.longest_h is None:
        findings.append(warning(Topic.RANGE_INCOMPLETE, task, "shortest_h" if task.longest_h else "longest_h"))
        return None
    too_short = denoised(result.duration_h) < denoised(task.shortest_h)
    if too_short or denoised(result.duration_h) > denoised(task.longest_h):
        findings.append(error(Topic.DURATION_OUTSIDE_RANGE, task, "shortest_h" if too_short else "longest_h"))
        return None
    return (task.longest_h - task.shortest_h) / 2
