"""Uncertainty budgets, reference checks and design curves."""

from collections.abc import Iterator

from msgspec.structs import replace

from noise_desk.core.lab.curve import fit_curve, table_value
from noise_desk.core.lab.gum import propagate
from noise_desk.core.lab.monte_carlo import Simulated, simulate_budget
from noise_desk.core.lab.reference_check import check_reference
from noise_desk.core.lab.studies import (
    BudgetInput,
    BudgetStudy,
    Correlation,
    CurvePoint,
    CurveStudy,
    Distribution,
    TableValue,
)
from noise_desk.core.progress import unwatched
from noise_desk.readers.study import examples
from noise_desk.validation.figure import Case, Erratum, Figure
from noise_desk.wording.language import language, phrase

_WITTSTOCK, _RISSLER = "V. Wittstock, W. Scholl (2011)", "J. Rissler, L. Meyer"


def _simulated(study: BudgetStudy) -> Simulated:
    return simulate_budget(study, propagate(study), unwatched)


def _resistance() -> Iterator[Figure]:
    observed = {
        "V": (5.007, 4.994, 5.005, 4.990, 4.999),
        "I": (0.019663, 0.019639, 0.019640, 0.019685, 0.019678),
        "φ": (1.0456, 1.0438, 1.0468, 1.0428, 1.0433),
    }
    pairs = (("V", "I", "-0.36"), ("V", "φ", "0.86"), ("I", "φ", "-0.65"))
    found = propagate(
        BudgetStudy(
            formula="V * cos(φ) / I",
            inputs=tuple(BudgetInput(name=name, values=values) for name, values in observed.items()),
            correlations=tuple(Correlation(first=first, second=second) for first, second, _ in pairs),
        )
    )
    for first, second, r in pairs:
        yield Figure(
            f"r({first}, {second})", r, float(found.correlations[tuple(map(list(observed).index, (first, second)))])
        )
    yield Figure("R", "127.732", found.value)
    yield Figure("u(R)", "0.071", found.u)


def _four_rectangles() -> Iterator[Figure]:
    inputs = tuple(BudgetInput(name=name, value=0, u=1, distribution=Distribution.RECTANGULAR) for name in "abcd")
    found = _simulated(BudgetStudy(formula="a + b + c + d", inputs=inputs))
    # Four standard errors of a million draws, beside the rounding.
    yield Figure("u", "2.00", found.u, 0.01)
    yield Figure(phrase("Lower bound"), "-3.88", found.lower, 0.025)
    yield Figure(phrase("Upper bound"), "3.88", found.upper, 0.025)


def _seat() -> Iterator[Figure]:
    seat = examples.seat(language("en"))
    for person_u, published in ((0.05, "0.054"), (0.2, "0.201")):
        inputs = tuple(replace(each, u=person_u) if each.name == "x_person" else each for each in seat.inputs)
        found = propagate(replace(seat, inputs=inputs))
        yield Figure("u / SEAT", published, found.u / found.value, place=f"u(x_person) = {person_u}")
    wide = BudgetStudy(formula="0.5 * x", inputs=(BudgetInput(name="x", value=1, u=0.6),))
    yield Figure(phrase("Share of negative draws"), "0.05", _simulated(wide).negative_share, place="u(x) = 0.6")


def _reference() -> Iterator[Figure]:
    study = examples.reference_example(language("en"))
    found = check_reference(study, study.checks)
    yield Figure(phrase("Limit of the bias"), "105", found.bias.limit if found.bias else None)
    yield Figure(phrase("u without correction"), "363", found.uncorrected_u)
    yield Figure(phrase("Distance of the warning lines"), "726", found.uncorrected_u and 2 * found.uncorrected_u)


def _mass_law() -> Iterator[Figure]:
    fit = fit_curve(examples.mass_law(language("en")))
    bands, widened_u = fit.bands(fit.over_range()), () if fit.widened_u is None else fit.widened_u.tolist()
    yield from map(Figure, ("a", "b"), ("-22.18", "30.89"), fit.coefficients.tolist())
    yield Figure(
        "s", "0.71", fit.s, erratum=Erratum("0.715", phrase("The source's data give 0.7155, which it cuts off."))
    )
    yield from map(Figure, ("u(a)", "u(b)"), ("3.13", "1.26"), fit.coefficients_u.tolist())
    yield Figure("r(a, b)", "-0.996", float(fit.correlations[0, 1]))
    yield Figure(phrase("Confidence band"), "0.33", float(bands.confidence.min()), place="min")
    yield Figure(phrase("Confidence band"), "0.61", float(bands.confidence.max()), place="max")
    yield Figure(phrase("Prediction band"), "0.88", float(bands.prediction.min()), place="min")
    erratum = Erratum("1.01", phrase("The source's formula gives 1.014 on the source's data."))
    yield Figure(phrase("Prediction band"), "1.02", float(bands.prediction.max()), erratum=erratum, place="max")
    for quantity, published, u in zip(("u(a)", "u(b)"), ("5.91", "2.38"), widened_u, strict=True):
        yield Figure(quantity, published, u, place="u(x) = 0.02; u(y) = 1.2")


def _two_predictors() -> Iterator[Figure]:
    stated = (((240, 15), 24), ((120, 15), 21), ((180, 47), 18), ((170, 34), 18))
    fit = fit_curve(CurveStudy(points=tuple(CurvePoint(x=x, y=y) for x, y in stated), is_logarithmic=True))
    yield from map(Figure, "abcs", ("11.82", "10.24", "-10.42", "0.88"), (*fit.coefficients.tolist(), fit.s))


def _one_result() -> Iterator[Figure]:
    yield Figure("u", "1.9", table_value(TableValue(values=(55,), reproducibility=1.2)).u)


CASES = (
    Case("JCGM 100", phrase("H.2, resistance from correlated observations"), _resistance),
    Case("JCGM 101", phrase("9.2.3, four rectangular inputs by Monte Carlo"), _four_rectangles),
    Case(_RISSLER, phrase("Seat transmissibility"), _seat),
    Case("C. Ellinger (2007)", phrase("Reference check"), _reference),
    Case(_WITTSTOCK, phrase("The mass law"), _mass_law),
    Case(_WITTSTOCK, phrase("Two predictors"), _two_predictors),
    Case(_WITTSTOCK, phrase("A table value from one result"), _one_result),
)
