"""The weekly exposure level LEX,40h from several kinds of day."""

import math
from collections.abc import Callable, Hashable
from enum import auto

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.codes import Code
from noise_desk.core.exposure.budget import USELESS_MARGIN_DB, summed_where_shared
from noise_desk.core.exposure.plan import KindOfDay, Week
from noise_desk.core.exposure.screening import Faults
from noise_desk.core.findings import Finding, Topic, error, gravest_first, warning
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import RuleSet
from noise_desk.core.records import name_key
from noise_desk.core.rounding import denoised, round_half_up
from noise_desk.core.statistics.levels import energy, level

_REFERENCE_DAYS = 5


class Condition(Code):
    """The weekly level may replace the daily one only up to a limit, where the rules set one."""

    MET = auto()
    UNCERTAIN = auto()  # the level is within the limit; with its uncertainty it is not, or that is unknown
    NOT_MET = auto()


class WeekDay(Struct, frozen=True):
    kind: KindOfDay
    name: str
    lex_db: float | None
    expanded_u_db: float | None
    measurements: frozenset[Hashable]  # that it rests on: its own, and shared activities
    is_u_useless: bool = False
    share: float | None = None


class WeekResult(Struct, frozen=True):
    week: Week
    rules: RuleSet
    days: tuple[WeekDay, ...]
    findings: tuple[Finding, ...]
    lex_db: float | None = None
    expanded_u_db: float | None = None
    condition: Condition | None = None

    @property
    def is_u_useless(self) -> bool:
        return (self.expanded_u_db or 0) > USELESS_MARGIN_DB and any(day.is_u_useless for day in self.days)


def assess_week(week: Week, assessment_of: Callable[[str], Assessment | None], rules: RuleSet) -> WeekResult:
    faults = Faults(week.days)
    days = tuple(_day(kind, assessment_of(kind.workplace), faults) for kind in week.days)
    findings = list(faults.findings)
    energies = []
    for day in days:
        if day.lex_db is None or day.kind.days_per_week is None:
            if not faults.any(day.kind, "level_db", "days_per_week"):
                field_name = "workplace" if day.lex_db is None else "days_per_week"
                findings.append(warning(Topic.WEEK_INCOMPLETE, day.kind, field_name))
        elif not faults.any(day.kind, "days_per_week"):
            energies.append(day.kind.days_per_week * energy(day.lex_db))
    is_complete = bool(days) and len(energies) == len(days)
    total_days = denoised(math.fsum(day.kind.days_per_week or 0 for day in days))
    if is_complete and total_days > 7:
        findings.append(error(Topic.WEEK_OVER_7_DAYS, days[-1].kind, "days_per_week", days=total_days))
    if not is_complete or total_days > 7:
        return WeekResult(week, rules, days, gravest_first(findings))

    total = math.fsum(energies)
    lex_db = level(total / _REFERENCE_DAYS)
    days = tuple(replace(day, share=part / total) for day, part in zip(days, energies, strict=True))
    expanded_u_db = _expanded_u_db(days)
    findings += [warning(Topic.WEEK_WITHOUT_UNCERTAINTY, day.kind) for day in days if day.expanded_u_db is None]
    if (limit_db := rules.week.limit_db) is None:
        condition = None
    elif round_half_up(lex_db) > limit_db:
        condition = Condition.NOT_MET
    elif expanded_u_db is None or round_half_up(lex_db + expanded_u_db) > limit_db:
        condition = Condition.UNCERTAIN
    else:
        condition = Condition.MET
    return WeekResult(week, rules, days, gravest_first(findings), lex_db, expanded_u_db, condition)


def _expanded_u_db(days: tuple[WeekDay, ...]) -> float | None:
    """The error of one measurement is the same on all its days, and adds up. Only different ones average out."""
    known = [(day.measurements, (day.share or 0) * day.expanded_u_db) for day in days if day.expanded_u_db is not None]
    return math.hypot(*summed_where_shared(known)) if len(known) == len(days) else None


def _day(kind: KindOfDay, assessment: Assessment | None, faults: Faults) -> WeekDay:
    if assessment:
        workplace, budget = assessment.workplace, assessment.budget
        expanded_u_db, is_useless = (budget.expanded_db, budget.is_useless) if budget else (None, False)
        measurements = frozenset((workplace.id, *(task.activity for task in workplace.tasks if task.activity)))
        return WeekDay(kind, workplace.name, assessment.day.lex_db, expanded_u_db, measurements, is_useless)
    lex_db = None if faults.any(kind, "level_db") else kind.level_db
    expanded_u_db = None if faults.any(kind, "expanded_u_db") else kind.expanded_u_db
    return WeekDay(kind, kind.name, lex_db, expanded_u_db, frozenset([(name_key(kind.name), lex_db)]))
