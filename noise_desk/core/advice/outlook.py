"""What more measuring would gain, if the level and the scatter stay as they are."""

import math
from collections.abc import Callable, Iterator
from enum import auto

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.budget import CLASS_1_U_DB, Budget, Source, Term
from noise_desk.core.exposure.day import Day
from noise_desk.core.exposure.methods import METHODS, Method
from noise_desk.core.exposure.plan import Task
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.decision import band_at
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import ReportedBand, Verdict
from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.core.statistics import table_c4

MOST_ADDED_READINGS = 100  # beyond, the count is of no practical use
_MOST_WORTH_NAMING = 20  # as the alternative to acting


class Aim(Code):
    SAMPLING_UNCERTAINTY = auto()  # c₁u₁ at most 3.5 dB
    ACCURACY_CLASS = auto()
    SETTLE_VERDICT = auto()


class Remedy(Code):
    CLASS_1_METER = auto()
    EXACT_DURATIONS = auto()


class Route(Struct, frozen=True):
    """One way to a goal. `added` is None where it takes more than MOST_ADDED_READINGS."""

    remedies: tuple[Remedy, ...]
    added: tuple[tuple[Task | None, int], ...] | None


class Goal(Struct, frozen=True):
    aim: Aim
    target: float  # the limit for c₁u₁, the class, or the action value
    routes: tuple[Route, ...]  # none: no number of readings gets there, with any remedy
    method: Method | None = None  # that would govern then
    outcome: Verdict | None = None  # that it would settle as
    rests_on_estimate: bool = False  # the estimated class keeps it open, whatever is measured

    @property
    def is_reachable_by_readings(self) -> bool:
        return any(not route.remedies for route in self.routes)


def goals_of(assessment: Assessment) -> tuple[Goal, ...]:
    """Only the verdict that counts is advised on: what another method would need is no help, and reads as denial."""
    day, budget, accuracy = assessment.day, assessment.budget, assessment.accuracy
    if budget is None or day.lex_db is None or assessment.dose:
        return ()
    goals = [
        _settling(assessment, day.lex_db, budget, value_db)
        for action, value_db in assessment.setting.rule_set.action_levels_db.items()
        if assessment.decision.level_verdicts[action].is_open
        and assessment.decision.peaks.verdicts.get(action) is not Verdict.EXCEEDED
    ]
    if day.series:
        sampling = Budget(tuple(term for term in budget.terms if term.source is Source.SAMPLING))
        if denoised(sampling.u_db) > GREATEST_C1U1_DB:
            routes = _routes(day, sampling, lambda u_db: denoised(u_db) <= GREATEST_C1U1_DB)
            goals.append(Goal(Aim.SAMPLING_UNCERTAINTY, GREATEST_C1U1_DB, routes))
    better = [each for each in CLASSES if each.greatest_u_db < denoised(budget.u_db)]
    if better and not accuracy.is_estimated:
        routes = _routes(day, budget, lambda u_db: denoised(u_db) <= better[-1].greatest_u_db)
        goals.append(Goal(Aim.ACCURACY_CLASS, better[-1].number, routes))
    return tuple(goals)


def way_to_clear(assessment: Assessment, action: Action) -> Route | None:
    """The plainest measuring that would show the day to be under a value which only its uncertainty reaches."""
    lex_db, budget, decision = assessment.day.lex_db, assessment.budget, assessment.decision
    value_db = assessment.setting.rule_set.action_levels_db[action]
    is_open = decision.level_verdicts[action].is_open and decision.peaks.verdicts.get(action) in (None, Verdict.BELOW)
    if budget is None or lex_db is None or assessment.dose or not is_open or round_half_up(lex_db) >= value_db:
        return None
    routes = _settling(assessment, lex_db, budget, value_db).routes
    return next((each for each in routes if _effort(each) <= _MOST_WORTH_NAMING), None)


def _settling(assessment: Assessment, lex_db: float, budget: Budget, value_db: float) -> Goal:
    """More readings may bring a class, and with it another governing method."""
    rules = assessment.setting.rule_set

    def verdict_at(u_db: float) -> Verdict:
        return band_at(lex_db, u_db, assessment.accuracy, rules).verdict(value_db)

    routes = _routes(assessment.day, budget, lambda u_db: not verdict_at(u_db).is_open)
    method = next(each for each in METHODS if each.id == rules.governing_method)
    outcome = ReportedBand(round_half_up(lex_db), round_half_up(lex_db)).verdict(value_db)
    return Goal(Aim.SETTLE_VERDICT, value_db, routes, method, outcome, rests_on_estimate=verdict_at(0).is_open)


def _routes(day: Day, budget: Budget, is_met: Callable[[float], bool]) -> tuple[Route, ...]:
    """Readings alone, then each remedy that saves some, and both only where neither is enough by itself."""
    routes: list[Route] = []
    both = tuple(Remedy)
    for remedies in ((), *((remedy,) for remedy in Remedy), both):
        if any(_with(budget, (remedy,)) == budget for remedy in remedies):
            continue
        if remedies == both and any(route.added is not None for route in routes):
            continue
        route = _route(day, _with(budget, remedies), remedies, is_met)
        plain = routes[0] if routes and not routes[0].remedies else None
        if route and (plain is None or _effort(route) < _effort(plain)):
            routes.append(route)
    return tuple(routes)


def _effort(route: Route) -> float:
    return math.inf if route.added is None else sum(count for _, count in route.added)


def _with(budget: Budget, remedies: tuple[Remedy, ...]) -> Budget:
    def improved(term: Term) -> Term:
        can_change_meter = Remedy.CLASS_1_METER in remedies and Source.INSTRUMENT not in budget.justified
        if term.source is Source.INSTRUMENT and can_change_meter:
            return replace(term, standard_u=CLASS_1_U_DB)
        if term.source is Source.DURATION and Remedy.EXACT_DURATIONS in remedies:
            return replace(term, standard_u=0.0)
        return term

    return replace(budget, terms=tuple(map(improved, budget.terms)))


def _route(day: Day, budget: Budget, remedies: tuple[Remedy, ...], is_met: Callable[[float], bool]) -> Route | None:
    measured = {task.task.id for task in day.tasks if task.series}
    fixed_variance = math.fsum(
        term.contribution_db**2
        for term in budget.terms
        if term.source is not Source.SAMPLING or (term.task and term.task.id not in measured)
    )
    if not is_met(math.sqrt(fixed_variance)):
        return None
    for added, variance in _sampling_variances(day):
        if is_met(math.sqrt(fixed_variance + variance)):
            return Route(remedies, added)
    return Route(remedies, None)


def _sampling_variances(day: Day) -> Iterator[tuple[tuple[tuple[Task | None, int], ...], float]]:
    """For 0, 1, 2 … added readings. Each goes to the task where it gains most, which is the least total."""
    if series := day.series:
        for count in range(MOST_ADDED_READINGS + 1):
            yield ((None, count),) if count else (), table_c4.c1u1_db(series.n + count, series.scatter_db) ** 2
        return
    measured = [(each.task, each.series, each.share or 0) for each in day.tasks if each.series]
    weights = [(share * (series.s_db or 0)) ** 2 for _, series, share in measured]
    counts = [series.n for _, series, _ in measured]
    for _ in range(MOST_ADDED_READINGS + 1):
        added = tuple(
            (task, n - series.n) for (task, series, _), n in zip(measured, counts, strict=True) if n > series.n
        )
        yield added, math.fsum(weight / n for weight, n in zip(weights, counts, strict=True))
        if measured:
            counts[max(range(len(counts)), key=lambda at: weights[at] / (counts[at] * (counts[at] + 1)))] += 1
