import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from plans import ANNEX_F, assessed, codes, full_days, task, task_plan, welder
from pytest import approx
from scipy import stats

from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.curve import fit_curve, read_off, table_value
from noise_desk.core.lab.ellipse import joint_ellipse
from noise_desk.core.lab.gum import propagate, quantity_of
from noise_desk.core.lab.monte_carlo import simulate_budget
from noise_desk.core.lab.reference_check import check_reference
from noise_desk.core.lab.ring_test import OutlierTest, Remark, evaluate, fit_levels
from noise_desk.core.lab.studies import (
    BudgetInput,
    BudgetStudy,
    Compared,
    Correlation,
    CurvePoint,
    CurveStudy,
    Distribution,
    Readout,
    RingCell,
    RingTest,
    TableValue,
)
from noise_desk.core.lab.sweep import sweep_budget, trimming_loss
from noise_desk.core.progress import unwatched
from noise_desk.project.coding import without_names
from noise_desk.project.derived_studies import of_task_plan
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.readers.study import examples
from noise_desk.readers.study.rows import read_study_table
from noise_desk.readers.study.tables import ring_cells
from noise_desk.resources import resource
from noise_desk.wording.language import language

EN = language("en")


def budget(formula, *correlations, **inputs):
    stated = [
        BudgetInput(name=name, **each) if isinstance(each, dict) else BudgetInput(name=name, value=each[0], u=each[1])
        for name, each in inputs.items()
    ]
    return BudgetStudy(
        formula=formula,
        inputs=tuple(stated),
        correlations=tuple(Correlation(first=a, second=b, r=r) for a, b, r in correlations),
    )


def simulated(study):
    return simulate_budget(study, propagate(study), unwatched)


def refusal_of(work, *arguments):
    with pytest.raises(Unsound) as refused:
        work(*arguments)
    return refused.value.findings[0].code


@pytest.mark.parametrize(("person_u", "relative_u"), [(0.05, 0.054), (0.2, 0.201)])
def test_seat_transmissibility(person_u, relative_u):
    seat = examples.seat(EN)
    found = propagate(
        replace(
            seat, inputs=tuple(replace(each, u=person_u) if each.name == "x_person" else each for each in seat.inputs)
        )
    )
    assert found.u / found.value == approx(relative_u, abs=0.0005)
    assert "normal-in-denominator" in codes(found)


def test_negative_draws_and_the_exact_product():
    assert simulated(budget("0.5 * x", x=(1, 0.6))).negative_share == approx(0.05, abs=0.005)
    product = budget("0,5 · a · b · c", a=(1, 0.3), b=(1, 0.3), c=(1, 0.3))
    assert (propagate(product).u, propagate(product).exact_u) == approx((0.2598, 0.2716), abs=0.00005)
    assert (simulated(product).u, simulated(product).confirms_linear) == (approx(0.2716, abs=0.001), False)


@given(st.lists(st.tuples(st.integers(-9, 9), st.floats(0.01, 3)), min_size=2, max_size=4))
def test_the_exact_u_of_a_product_is_its_closed_form(factors):
    inputs = dict(zip("abcd", factors, strict=False))
    found = propagate(budget(f"-{' * '.join(inputs)} / 4", **inputs))
    variance = math.prod(x**2 + u**2 for x, u in factors) - math.prod(x**2 for x, _ in factors)
    assert found.exact_u == approx(math.sqrt(variance) / 4)
    assert found.exact_u >= found.u * (1 - 1e-9)


def test_the_exact_u_survives_tiny_uncertainties_and_takes_certain_inputs_as_constants():
    assert propagate(budget("a * b", a=(1, 3e-12), b=(1, 4e-12))).exact_u == approx(5e-12, abs=1e-18)
    found = propagate(budget("a * b / sqrt(c + 1)", a=(1, 1), b=(1, 1), c=(3, 0)))
    assert found.exact_u == approx(math.sqrt(3) / 2)


@pytest.mark.parametrize(
    "formula", ["a + b", "a / b", "a * a * b", "a^2 * b", "sqrt(a) * b", "a * b + 1", "a * (b + 1)"]
)
def test_other_models_have_no_exact_u(formula):
    assert propagate(budget(formula, a=(2, 0.1), b=(3, 0.1))).exact_u is None


def test_correlated_factors_have_no_exact_u():
    assert propagate(budget("a * b", ("a", "b", 0.5), a=(2, 0.1), b=(3, 0.1))).exact_u is None


def swept(study, **settings):
    study = replace(study, **settings)
    return sweep_budget(study, propagate(study), unwatched)


def test_the_sweep_of_an_exponential_parts_where_the_lognormal_u_does():
    found = swept(budget("exp(x)", x=(0, 0.1)))
    spreads = [0.05 * place for place in range(1, 11)]
    exact = [stats.lognorm(each).std() for each in spreads]
    assert [step.linear.u for step in found.steps] == approx(spreads)
    assert [step.simulated.u for step in found.steps] == approx(exact, rel=0.015)
    found = swept(budget("exp(x)", x=(0, 0.1)), swept_to=1)
    assert found.parts_at == approx(0.3)  # 3 % over the linear u at 0.2, and 7 % at 0.3


def test_the_sweep_of_a_product_goes_by_the_exact_u():
    found = swept(budget("a * b", a=(1, 0.1), b=(1, 0.5)), swept_input="a", swept_to=1)
    exact = [math.sqrt((1 + (place / 10) ** 2) * 1.25 - 1) for place in range(1, 11)]
    assert [step.best_u for step in found.steps] == approx(exact)
    assert [step.simulated.u for step in found.steps] == approx(exact, rel=0.015)
    assert found.parts_at == approx(0.5)


@pytest.mark.parametrize("trimmed_percent", [None, 0.05, 2.5])
def test_a_sum_never_parts_however_much_is_trimmed(trimmed_percent):
    study = replace(budget("a + 3 * b", a=(1, 0.2), b=(1, 0.1)), trimmed_percent=trimmed_percent)
    found, z = swept(study), stats.norm.isf((trimmed_percent or 1e-12) / 100)
    assert (found.quantity.name, found.parts_at, found.unconfirmed_at) == ("b", None, None)
    assert 1 - trimming_loss(study) == approx(stats.truncnorm(-z, z).std())


def test_a_sweep_goes_on_where_the_formula_is_undefined():
    found = swept(budget("asin(x)", x=(0, 0.1)), swept_to=3).steps
    assert found[1].simulated.undefined_share == approx(2 * stats.norm.sf(1 / 0.6), abs=0.005)
    assert (found[-1].simulated, found[-1].has_parted) == (None, True)


def test_a_sweep_says_what_it_lacks():
    certain = budget("2 * a", a=(1, 0))
    assert (swept(certain), swept(certain, swept_to=1).steps[-1].linear.u) == (None, 2)
    wrong = ({"swept_input": "z"}, {"swept_input": "a"}, {"swept_to": 0})
    assert [refusal_of(swept, replace(certain, **each)) for each in wrong] == [
        "formula-unknown-name",
        "input-missing",
        "not-positive",
    ]


def test_a_project_without_names_keeps_the_swept_input():
    (coded,) = without_names(Project(budgets=(examples.seat(EN),)), "withheld").budgets
    assert swept(coded).quantity.name == "x_signal"


def test_jcgm_101_four_rectangular_inputs():
    found = simulated(
        budget(
            "a + b + c + d", **{name: {"value": 0, "u": 1, "distribution": Distribution.RECTANGULAR} for name in "abcd"}
        )
    )
    assert (found.u, found.lower, found.upper) == approx((2.00, -3.88, 3.88), abs=0.015)
    assert (found.confirms_linear, found.mean_error) == (True, approx(0.002, rel=0.4))


def test_jcgm_100_resistance_with_correlations():
    correlations = (("V", "I", -0.36), ("V", "φ", 0.86), ("I", "φ", -0.65))
    study = budget(
        "R = V * cos(φ) / I", *correlations, V=(4.9990, 0.0032), I=(0.0196610, 0.0000095), φ=(1.04446, 0.00075)
    )
    assert (propagate(study).value, propagate(study).u, simulated(study).u) == approx(
        (127.732, 0.070, 0.070), abs=0.0005
    )


@pytest.mark.parametrize(
    ("fields", "u"),
    [
        ({"half_width": 3, "distribution": Distribution.RECTANGULAR}, 3 / math.sqrt(3)),
        ({"half_width": 3, "distribution": Distribution.TRIANGULAR}, 3 / math.sqrt(6)),
        ({"half_width": 3, "distribution": Distribution.TRAPEZOIDAL, "beta": 0.5}, 3 * math.sqrt(1.25 / 6)),
        ({"half_width": 3, "coverage_factor": 2}, 1.5),
        ({"half_width": 1.96, "confidence_percent": 95}, 1),
        ({"u": 2, "distribution": Distribution.LOGNORMAL}, 2),
        ({"value": None, "values": (9, 10, 11)}, 1 / math.sqrt(3)),
        ({"value": None, "values": (9, 11), "pooled_s": 4}, 4 / math.sqrt(2)),
    ],
)
def test_each_kind_of_input_has_its_u_and_is_drawn_with_it(fields, u):
    study = budget("x", x={"value": 10} | fields)
    assert quantity_of(study.inputs[0]).u == approx(u, rel=1e-4)
    assert (simulated(study).mean, simulated(study).u) == approx((10, u), rel=0.005)


def test_welch_satterthwaite_and_an_estimated_correlation():
    series = {"a": {"values": (1, 2, 3, 4)}, "b": {"values": (2, 4, 6, 8)}}
    independent, paired = (
        propagate(budget("a + b", **series)),
        propagate(budget("2 * a - b", ("a", "b", None), **series)),
    )
    assert (independent.dof, independent.coverage_factor) == approx((75 / 17, 2.776), abs=0.001)
    assert (paired.u, paired.dof, codes(paired)) == (approx(0, abs=1e-7), None, {"dof-undefined"})


def test_trimming_steadies_a_normal_denominator():
    study = budget("1 / x", x=(1, 0.3))
    assert simulated(replace(study, trimmed_percent=0.5)).u < 0.6 < simulated(study).u


@pytest.mark.parametrize(
    ("formula", "code"),
    [
        ("x + z", "formula-unknown-name"),
        ("eval(x)", "formula-unknown-function"),
        ("x.real", "formula-sign"),
        ("__import__('os')", "formula-sign"),
        ("2 x", "formula-malformed"),
        ("(x", "formula-malformed"),
        ("1 / (x - 1)", "formula-divides-by-zero"),
        ("ln(-x)", "formula-undefined"),
        ("9^9^9^9 * x", "formula-undefined"),
        ("x+" * 3000 + "x", "formula-too-large"),
        ("(" * 201 + "x" + ")" * 201, "formula-too-large"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_formula_is_named(formula, code):
    assert refusal_of(propagate, budget(formula, x=(1, 0.1))) == code


def test_a_sum_is_as_long_as_the_limits_allow():
    inputs = {f"x{at}": (1, 0.1) for at in range(200)}
    study = replace(budget(" + ".join(inputs), **inputs), draws=10_000)
    assert (propagate(study).u, simulated(study).mean) == approx((0.1 * math.sqrt(200), 200), rel=1e-3)
    assert propagate(budget("x+" * 2499 + "x", x=(1, 0.1))).u == approx(250)
    assert refusal_of(simulated, replace(study, draws=20_000_000)) == "out-of-range"


@given(st.lists(st.sampled_from([*"x+-*/^() 20.,", "sqrt(", "ln(", "abs(", "pi", "e", "lambda", "**"]), max_size=12))
def test_any_formula_gives_finite_figures_or_a_finding(pieces):
    try:
        found = propagate(budget("".join(pieces), x=(2, 0.1)))
    except Unsound as unsound:
        assert unsound.findings[0].field_name == "formula"  # noqa: PT017
    else:
        assert math.isfinite(found.value + found.u)


def test_correlations_that_cannot_be_or_cannot_be_drawn():
    impossible = budget("a + b + c", ("a", "b", 0.9), ("a", "c", 0.9), ("b", "c", -0.9), a=(0, 1), b=(0, 1), c=(0, 1))
    bounded = budget(
        "a + b", ("a", "b", 0.5), a=(0, 1), b={"value": 0, "u": 1, "distribution": Distribution.RECTANGULAR}
    )
    assert (refusal_of(propagate, impossible), refusal_of(simulated, bounded)) == (
        "correlations-impossible",
        "correlated-not-normal",
    )


def test_a_task_plan_as_a_budget_repeats_annex_c():
    found = propagate(of_task_plan(assessed(welder()), EN))
    assert (found.value, found.coverage_factor * found.u) == approx((84.294, 3.236), abs=0.001)


def ring(name):
    path = resource("examples" if name == "phase-angle" else "validation", f"interlab-{name}.csv")
    return evaluate(RingTest(cells=read_study_table(path, ring_cells))).levels[0]


def ring_of(*values, **fields):
    return RingTest(cells=tuple(RingCell(lab=str(lab), values=each) for lab, each in enumerate(values, 1)), **fields)


def test_whom_the_arbit_ring_test_marks():
    shear, phase, penetration = ring("shear-modulus"), ring("phase-angle"), ring("penetration")
    marked = [level.marked(Remark.STRAGGLER) + level.marked(Remark.OUTLIER) for level in (shear, phase, penetration)]
    assert marked == [[], ["16", "20"], []]
    assert penetration.tests[OutlierTest.COCHRAN].critical[0] == approx(0.235, abs=0.0005)


def test_single_values_and_tests_that_cannot_be_made():
    (singles,), (flat,) = evaluate(ring_of((1,), (2,), (3,))).levels, evaluate(ring_of(*[(5, 5)] * 4)).levels
    assert (singles.s_r, singles.s_between, singles.s_reproducibility, singles.k) == (None, None, 1, (None,) * 3)
    assert [singles.tests[test].remark for test in (OutlierTest.COCHRAN, OutlierTest.PAIR_LOW)] == ["too-few-labs"] * 2
    assert {(each.remark, each.value) for each in flat.tests.values()} == {("no-scatter", None)}
    assert (
        evaluate(ring_of(*((lab, lab + 1) for lab in range(41)))).levels[0].tests[OutlierTest.PAIR_LOW].remark
        == "too-many-labs"
    )


def test_an_outlier_is_marked_and_stays_in():
    found = evaluate(ring_of(*((10 + lab / 10, 10.2 + lab / 10) for lab in range(7)), (20, 20.2)))
    assert (found.levels[0].marked(Remark.OUTLIER), len(found.levels[0].cells), codes(found)) == (["8"], 8, {"outlier"})


def test_precision_against_the_level_and_intermediate_precision():
    fits = fit_levels([(m, 0.02 * m) for m in (10, 50, 200)])
    assert (fits.proportional, *fits.straight, *fits.power) == approx((0.02, 0, 0.02, math.log10(0.02), 1), abs=1e-9)
    assert [codes(evaluate(ring_of(*[(1, 2)] * groups, compared=Compared.GROUPS))) for groups in (14, 15)] == [
        {"too-few-dof"},
        set(),
    ]


def test_ellingers_reference_check():
    study = examples.reference_example(EN)
    found = check_reference(study, study.checks)
    assert (found.mean, found.s, found.bias.limit, found.uncorrected_u, 2 * found.uncorrected_u) == approx(
        (77_641, 91, 105, 363, 726), abs=0.5
    )
    assert (found.reference - study.tolerance, found.reference + study.tolerance, codes(found)) == (
        76_440,
        79_560,
        {"bias-significant"},
    )


def test_a_reference_against_a_ring_test():
    study = replace(examples.reference_example(EN), method_s=40, method_dof=20, repeatability=60, reproducibility=200)
    found = check_reference(study, study.checks)
    assert (found.against_method.limit, found.against_repeatability.limit) == approx((3.49, 3.00), abs=0.005)
    assert (found.against_method.is_met, found.against_repeatability.is_met) == (False, True)
    assert found.bias_against_ring_test.limit == approx(2 * math.sqrt(200**2 - 60**2 * 2 / 3))


def test_the_mass_laws_largest_uncertainty():
    assert fit_curve(examples.mass_law(EN)).largest_uncertainty == approx(1.915, abs=0.0006)


def test_a_table_value_of_several_results():
    assert table_value(TableValue(values=(54, 55, 56), reproducibility=1.5)).u == approx(math.hypot(1, 1.5))


def test_extrapolation_and_curves_that_cannot_be_fitted():
    study = examples.mass_law(EN)
    assert [read_off(study, fit_curve(study), Readout(x=(x,))).is_extrapolated for x in (129, 130, 614, 615)] == [
        True,
        False,
        False,
        True,
    ]
    assert (
        refusal_of(fit_curve, CurveStudy(points=tuple(CurvePoint(x=(2,), y=y) for y in (1, 2, 3))))
        == "predictors-dependent"
    )
    assert refusal_of(fit_curve, replace(study, points=study.points[:2])) == "too-few-values"


def assessed_with(workplace, **studies):
    return Results().of_all(Project(workplaces=(workplace,), **studies))[0]


@pytest.mark.parametrize(("compared", "position_u"), [(Compared.PEOPLE, 0), (Compared.METERS, 1)])
def test_a_ring_test_supplies_u2_and_perhaps_u3(compared, position_u):
    study = ring_of((83,), (85,), (87,), unit="dB", compared=compared)
    terms = assessed_with(full_days(*ANNEX_F, instrument_study=study.id), ring_tests=(study,)).budget.terms
    assert [term.standard_u for term in terms[1:]] == [2, position_u]


def test_only_a_result_in_decibels_is_supplied():
    study = replace(budget("x", x=(0, 0.4)), unit="Pa")
    workplace = full_days(*ANNEX_F, position_study=study.id)
    assert "study-without-result" in codes(assessed_with(workplace, budgets=(study,)))
    assert assessed_with(workplace, budgets=(replace(study, unit="dB"),)).budget.terms[2].standard_u == 0.4


def test_a_curve_supplies_a_tasks_level_and_uncertainty():
    study = examples.mass_law(EN)
    result = assessed_with(
        task_plan(task(7, 80, 81, 82), task(1, estimate_study=study.readouts[0].id)), curves=(study,)
    )
    assert (result.day.tasks[1].level_db, result.budget.terms[4].standard_u) == approx((54.33, 1.91))


def test_codes_for_the_people_of_a_comparison_leave_its_result():
    cells = tuple(RingCell(lab=lab, values=(value,)) for lab, value in (("Ann", 1), ("ann ", 2), ("Bo", 5), ("Bo", 7)))
    study = RingTest(compared=Compared.PEOPLE, cells=cells)
    (coded,) = without_names(Project(ring_tests=(study,)), "…").ring_tests
    assert [cell.lab for cell in coded.cells] == ["P1", "P1", "P2", "P2"]
    assert evaluate(coded).levels[0].s_r == evaluate(study).levels[0].s_r


@pytest.mark.parametrize("confidence", [0.68, 0.95])
def test_on_the_ellipse_the_sum_of_squares_has_grown_by_f(confidence):
    fit = fit_curve(examples.mass_law(EN))
    found, dof = joint_ellipse(fit, confidence), len(fit.y) - 2
    squares = [float(((fit.y - a - b * fit.x[:, 0]) ** 2).sum()) for a, b in found.outline()]
    assert squares == approx([fit.s**2 * (dof + 2 * stats.f.ppf(confidence, 2, dof))] * len(squares))
    assert found.r == approx(-0.996, abs=0.0005)


def test_the_widened_ellipse_grows_as_the_published_uncertainties_do():
    fit = fit_curve(examples.mass_law(EN))
    ratios = joint_ellipse(fit, is_widened=True).reaches / joint_ellipse(fit).reaches
    assert ratios.tolist() == approx([5.91 / 3.13, 2.38 / 1.26], abs=0.01)


def fitted(*points):
    return fit_curve(CurveStudy(points=tuple(CurvePoint(x=tuple(each[:-1]), y=each[-1]) for each in points)))


def test_the_ellipse_holds_the_true_line_as_often_as_it_claims():
    generator, x, held = np.random.default_rng(1), np.arange(1.0, 6), 0
    for _ in range(1000):
        found = joint_ellipse(fitted(*np.column_stack((x, 2 + 3 * x + generator.normal(size=5))).tolist()))
        a, b = ((2, 3) - found.centre) / found.reaches
        held += a * a - 2 * found.r * a * b + b * b <= 1 - found.r**2
    assert held == approx(950, abs=21)


def test_an_exact_line_and_two_predictors_have_no_ellipse():
    assert joint_ellipse(fitted((1, 0.3), (2, 0.6), (3, 0.9))) is None
    assert joint_ellipse(fitted((240, 15, 24), (120, 15, 21), (180, 47, 18), (170, 34, 18))) is None


def beside_steady_labs(*values):
    steady = [RingCell(lab=lab, values=tuple(10 + at / 100 for at in range(len(values)))) for lab in "ABCD"]
    return evaluate(RingTest(cells=(*steady, RingCell(lab="Wide", values=values))))


def test_grubbs_finds_the_value_behind_cochrans_mark():
    values = (10.0, 10.1, 9.9, 10.05, 13.0)
    found = beside_steady_labs(*values)
    (within,) = found.levels[0].within_cells
    high = within.tests[OutlierTest.GRUBBS_HIGH]
    assert (within.cell.lab, within.suspects, high.remark) == ("Wide", (13,), Remark.OUTLIER)
    assert high.value == approx(stats.zscore(values, ddof=1).max())
    assert high.critical == approx((1.715, 1.764), abs=0.0005)  # ISO 5725-2, Table 5
    assert "suspect-in-cell" in codes(found)


@pytest.mark.parametrize(
    ("values", "suspects", "is_blamed"),
    [
        ((8, 9, 10, 11, 12), (), False),
        ((9, 11), (), False),
        ((10, 10, 12), (12,), False),
        ((10, 10.1, 9.9, 10.05, 9.95, 14, 14.1), (14, 14.1), True),
    ],
)
def test_a_wide_cell_is_blamed_on_single_values_only_with_cause(values, suspects, is_blamed):
    found = beside_steady_labs(*values)
    (within,) = found.levels[0].within_cells
    assert (within.suspects, "suspect-in-cell" in codes(found)) == (suspects, is_blamed)


def test_a_cell_that_cochran_passes_is_not_tested_within():
    assert beside_steady_labs(10, 10.0001, 10.02).levels[0].within_cells == ()
