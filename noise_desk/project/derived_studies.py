"""Studies that start from what a project holds."""

import statistics

from noise_desk.core.exposure.budget import Source
from noise_desk.core.exposure.coverage import coverage_for
from noise_desk.core.exposure.equipment import GREATEST_DRIFT_DB, Instrument
from noise_desk.core.lab.studies import (
    BudgetInput,
    BudgetStudy,
    MethodStudy,
    ReferenceCheck,
)
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.statistics.table_c4 import COVERAGE_FACTOR
from noise_desk.project.model import Project
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import Refusal

_CALIBRATOR_LEVELS_DB = (94.0, 104.0, 114.0, 124.0)


def of_series(result: Assessment, lang: Language) -> MethodStudy:
    """Of a task-based plan, the task that dominates."""
    coverage, accuracy_class = coverage_for(result.day), result.accuracy.accuracy_class
    span = coverage.task if coverage and coverage.task else result.workplace
    name = lang.say("Methods: {name}", name=title_of(span, lang))
    return MethodStudy(
        name=name,
        span=getattr(span, "activity", "") or span.id,
        trlv_class=accuracy_class.number if accuracy_class else None,
    )


def of_task_plan(result: Assessment, lang: Language) -> BudgetStudy:
    """A copy of today's figures, with which Monte Carlo can check the linearisation of Annex C."""
    if result.budget is None or not result.day.tasks:
        raise Refusal("First open a task-based workplace that has an uncertainty.")
    inputs, parts = [], []
    for number, each in enumerate(result.day.tasks, 1):
        terms = {
            term.source: term.standard_u for term in result.budget.terms if term.task and term.task.id == each.task.id
        }
        stated = (
            ("L", each.level_db, Source.SAMPLING),
            ("T", each.duration_h, Source.DURATION),
            ("Q", 0.0, Source.INSTRUMENT),
            ("P", 0.0, Source.POSITION),
        )
        for letter, value, source in stated:
            note = f"{title_of(each.task, lang)}: {name_of(source, lang)}"
            inputs.append(
                BudgetInput(name=f"{letter}{number}", value=round(value or 0, 4), u=round(terms[source], 4), note=note)
            )
        parts.append(f"T{number} * 10^((L{number} + Q{number} + P{number}) / 10)")
    name = lang.say("Budget: {name}", name=title_of(result.workplace, lang))
    return BudgetStudy(
        name=name,
        formula=f"10 * lg(({' + '.join(parts)}) / 8)",
        unit="dB(A)",
        inputs=tuple(inputs),
        coverage_factor=COVERAGE_FACTOR,
    )


def of_instrument(project: Project, instrument: Instrument, lang: Language) -> ReferenceCheck:
    """The reference starts as the usual calibrator level that lies nearest."""
    read_db = [
        check.before_db for check in project.calibrations if check.instrument == instrument.id and check.before_db
    ]
    nominal_db = (
        min(_CALIBRATOR_LEVELS_DB, key=lambda each: abs(each - statistics.median(read_db))) if read_db else None
    )
    name = lang.say("Control chart: {name}", name=title_of(instrument, lang))
    return ReferenceCheck(
        name=name, unit="dB", instrument=instrument.id, reference=nominal_db, tolerance=GREATEST_DRIFT_DB
    )
