"""Studies to start from: worked examples, and those that are made from the project."""

import statistics

from noise_desk.core.exposure.assessment import Assessment
from noise_desk.core.exposure.budget import Source
from noise_desk.core.exposure.coverage import coverage_for
from noise_desk.core.exposure.equipment import GREATEST_DRIFT_DB, Instrument
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.lab.studies import (
    BudgetInput,
    BudgetStudy,
    CheckValue,
    CurveStudy,
    Distribution,
    MethodStudy,
    Readout,
    ReferenceCheck,
    RingTest,
    TableValue,
)
from noise_desk.project.model import Project
from noise_desk.readers.study_tables import budget_inputs, curve_points, read_study_table, ring_cells
from noise_desk.resources import resource
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import Refusal

SEAT_FORMULA = "a_seat * x_person * x_chain1 / (a_platform * x_signal * x_chain2)"
_CALIBRATOR_LEVELS_DB = (94.0, 104.0, 114.0, 124.0)


def three_levels(lang: Language) -> MethodStudy:
    readings = tuple(Reading(level_db=level_db) for level_db in (64, 70, 76))
    return MethodStudy(
        name=lang.say("64, 70 and 76 dB (Deisenroth)"), readings=readings, known_sigma_db=6, trlv_class=3
    )


def seat(lang: Language) -> BudgetStudy:
    inputs = read_study_table(resource("examples", "budget-seat.csv"), budget_inputs)
    return BudgetStudy(
        name=lang.say("Seat transmissibility (Rissler and Meyer)"),
        formula=SEAT_FORMULA,
        inputs=inputs,
        trimmed_percent=0.05,
    )


def measuring_chain(lang: Language) -> BudgetStudy:
    bounded = {"linearity": 0.6, "weighting": 0.7, "environment": 0.4, "drift": 0.2, "display": 0.05}
    note = lang.say("Invented; enter your own.")
    inputs = (
        BudgetInput(name="calibrator", value=0, half_width=0.2, coverage_factor=2, note=note),
        *(
            BudgetInput(name=name, value=0, distribution=Distribution.RECTANGULAR, half_width=each, note=note)
            for name, each in bounded.items()
        ),
    )
    return BudgetStudy(
        name=lang.say("Measuring chain (invented)"),
        formula=" + ".join(each.name for each in inputs),
        unit="dB",
        inputs=inputs,
    )


def phase_angle(lang: Language) -> RingTest:
    cells = read_study_table(resource("examples", "interlab-phase-angle.csv"), ring_cells)
    return RingTest(name=lang.say("Phase angle (ARBIT 2005, Ellinger)"), unit="°", cells=cells)


def reference_example(lang: Language) -> ReferenceCheck:
    """Three values with the published mean and deviation."""
    checks = tuple(CheckValue(value=value) for value in (77_550, 77_641, 77_732))
    return ReferenceCheck(
        name=lang.say("Reference check (after Ellinger)"),
        checks=checks,
        reference=78_000,
        reference_u=0,
        method_s=0,
        tolerance=1560,
    )


def mass_law(lang: Language) -> CurveStudy:
    return CurveStudy(
        name=lang.say("Mass law (Wittstock and Scholl)"),
        unit="dB",
        is_logarithmic=True,
        x_u=0.02,
        y_u=1.2,
        points=read_study_table(resource("examples", "curve-mass-law.csv"), curve_points),
        readouts=(Readout(name="300 kg/m²", x=(300,)),),
        table_values=(TableValue(name=lang.say("One result (invented)"), values=(55,), reproducibility=1.2),),
    )


def of_series(result: Assessment, lang: Language) -> MethodStudy:
    """Of a task-based plan, the task that dominates."""
    coverage, accuracy_class = coverage_for(result.day), result.accuracy.accuracy_class
    span = coverage.task if coverage and coverage.task else result.workplace
    name = lang.say("Methods: {name}", name=title_of(span, lang))
    return MethodStudy(name=name, span=span.id, trlv_class=accuracy_class.number if accuracy_class else None)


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
        coverage_factor=1.65,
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
