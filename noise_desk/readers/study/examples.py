"""The worked example of each kind of study, most of them read from resources/examples."""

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
from noise_desk.readers.study.rows import read_study_table
from noise_desk.readers.study.tables import budget_inputs, curve_points, ring_cells
from noise_desk.resources import resource
from noise_desk.wording.language import Language

SEAT_FORMULA = "a_seat * x_person * x_chain1 / (a_platform * x_signal * x_chain2)"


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
        swept_input="x_signal",  # in the denominator, where the linear result fails first
        swept_to=0.3,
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
