"""An uncertainty budget by linear propagation: JCGM 100."""

import math
from dataclasses import dataclass, replace

import numpy as np

from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.lab.checking import LARGEST, Unsound, check_read, given, not_negative, required, within
from noise_desk.core.lab.formula import NAME, Formula
from noise_desk.core.lab.studies import BudgetInput, BudgetStudy, Correlation, Distribution
from noise_desk.core.statistics.levels import Floats, mean_and_deviation
from noise_desk.core.statistics.quantiles import normal_quantile, t_quantile

MOST_INPUTS = 200
_DOF_AS_GOOD_AS_INFINITE = 10_000
_REACH_OF_DRAWS = 6  # standard deviations


@dataclass(frozen=True, slots=True)
class Quantity:
    source: BudgetInput
    name: str
    value: float
    u: float
    dof: float | None  # None: infinite
    beta: float = 0.0  # the top's width over the base's, of the trapezoid that the bounded distributions are

    @property
    def is_normal(self) -> bool:
        return self.source.distribution is Distribution.NORMAL


@dataclass(frozen=True, slots=True)
class Linear:
    formula: Formula
    quantities: tuple[Quantity, ...]
    correlations: Floats
    sensitivities: tuple[float, ...]
    value: float
    u: float
    dof: float | None  # None: infinite, or not defined because inputs are correlated
    coverage_factor: float
    exact_u: float | None  # of a plain product of independent factors
    findings: tuple[Finding, ...]

    @property
    def is_correlated(self) -> bool:
        return bool(np.count_nonzero(self.correlations) > len(self.quantities))

    @property
    def normal_interval(self) -> tuple[float, float]:
        """For 95 %, as Monte Carlo's is: it draws type A inputs as normal too."""
        half_width = normal_quantile(0.975) * self.u
        return self.value - half_width, self.value + half_width

    @property
    def contributions(self) -> list[float]:
        return [c * quantity.u for c, quantity in zip(self.sensitivities, self.quantities, strict=True)]


def trapezoid_divisor(beta: float) -> float:
    return math.sqrt(6 / (1 + beta**2))


def quantity_of(source: BudgetInput) -> Quantity:
    name, dof = source.name.strip(), within(source, "dof", 1, LARGEST)
    if not NAME.fullmatch(name):
        raise Unsound(error(Topic.NAME_INVALID, source, "name"))
    stated = [field for field in ("u", "half_width") if not_negative(source, field) is not None]
    stated += ["values"] * bool(source.values)
    if len(stated) > 1 or (source.values and source.value is not None):
        raise Unsound(error(Topic.STATED_TWICE, source, stated[-1]))
    if source.values:
        (value, s), pooled_s = mean_and_deviation(source.values), not_negative(source, "pooled_s")
        if pooled_s is None and s is None:
            raise Unsound(warning(Topic.TOO_FEW_VALUES, source, "values", needed=2))
        u = (s or 0 if pooled_s is None else pooled_s) / math.sqrt(len(source.values))
        dof = len(source.values) - 1 if pooled_s is None else dof
    else:
        value = given(source, "value")
        u = given(source, "u") if source.half_width is None else source.half_width / _divisor(source)
    if source.distribution is Distribution.LOGNORMAL and value <= 0:
        raise Unsound(error(Topic.NOT_POSITIVE, source, "value"))
    return Quantity(source, name, value, u, dof, _beta(source))


def _beta(source: BudgetInput) -> float:
    if source.distribution is Distribution.TRAPEZOIDAL:
        return required(source, "beta", 0, 1)
    return float(source.distribution is Distribution.RECTANGULAR)


def _divisor(source: BudgetInput) -> float:
    if source.distribution not in (Distribution.NORMAL, Distribution.LOGNORMAL):
        return trapezoid_divisor(_beta(source))
    if source.coverage_factor is None and (percent := within(source, "confidence_percent", 1, 99.999)):
        return normal_quantile(0.5 + percent / 200)
    return required(source, "coverage_factor", 0.1, 100)


def _correlation(stated: Correlation, first: Quantity, second: Quantity) -> float:
    if (r := within(stated, "r", -1, 1)) is not None:
        return r
    one, other = first.source.values, second.source.values
    if len(one) != len(other) or len(set(one)) < 2 or len(set(other)) < 2:
        raise Unsound(warning(Topic.CORRELATION_NOT_ESTIMABLE, stated, "r"))
    return float(np.corrcoef(one, other)[0, 1])


def _correlations(study: BudgetStudy, quantities: tuple[Quantity, ...]) -> Floats:
    names, matrix, seen = [each.name for each in quantities], np.eye(len(quantities)), set()
    for stated in study.correlations:
        for field in ("first", "second"):
            if (name := getattr(stated, field).strip()) not in names:
                raise Unsound(error(Topic.FORMULA_UNKNOWN_NAME, stated, field, text=name))
        i, j = names.index(stated.first.strip()), names.index(stated.second.strip())
        if i == j or frozenset((i, j)) in seen:
            raise Unsound(error(Topic.NAME_TWICE, stated, "second"))
        seen.add(frozenset((i, j)))
        matrix[i, j] = matrix[j, i] = _correlation(stated, quantities[i], quantities[j])
    if study.correlations and np.linalg.eigvalsh(matrix)[0] < -1e-9:
        raise Unsound(error(Topic.CORRELATIONS_IMPOSSIBLE, study.correlations[-1], "r"))
    return matrix


def propagate(study: BudgetStudy) -> Linear:
    check_read((study, *study.inputs, *study.correlations))
    if not study.inputs:
        raise Unsound(warning(Topic.NO_INPUTS, study, "inputs"))
    if len(study.inputs) > MOST_INPUTS:
        raise Unsound(error(Topic.TOO_MANY_ROWS, study, limit=MOST_INPUTS))
    quantities = tuple(map(quantity_of, study.inputs))
    names = [each.name for each in quantities]
    for place, quantity in enumerate(quantities):
        if quantity.name in names[:place]:
            raise Unsound(error(Topic.NAME_TWICE, quantity.source, "name"))
    return _combined(study, Formula(study, names), quantities, _correlations(study, quantities))


def with_uncertainty(study: BudgetStudy, linear: Linear, name: str, u: float) -> Linear:
    """The same budget with another u for one input."""
    quantities = tuple(replace(each, u=u) if each.name == name else each for each in linear.quantities)
    return _combined(study, linear.formula, quantities, linear.correlations)


def _combined(study: BudgetStudy, formula: Formula, quantities: tuple[Quantity, ...], correlations: Floats) -> Linear:
    value, gradient = formula.linearised({each.name: each.value for each in quantities})
    contributions = np.array([gradient[each.name] * each.u for each in quantities])
    u = math.sqrt(max(float(contributions @ correlations @ contributions), 0))

    is_correlated = bool(np.count_nonzero(correlations) > len(quantities))
    weights = [
        (part / u) ** 4 / each.dof
        for part, each in zip(contributions.tolist(), quantities, strict=True)
        if each.dof and u
    ]
    dof = 1 / sum(weights) if sum(weights) > 1e-300 and not is_correlated else None  # Welch–Satterthwaite
    for_95 = (
        t_quantile(0.975, max(int(dof + 1e-9), 1)) if dof and dof < _DOF_AS_GOOD_AS_INFINITE else normal_quantile(0.975)
    )
    factor = within(study, "coverage_factor", 0.1, 100) or for_95
    findings = [
        *[info(Topic.DOF_UNDEFINED)] * (is_correlated and any(each.dof for each in quantities)),
        *_about_inputs(formula, quantities, gradient),
    ]
    exact_u = None if is_correlated else _exact_product_u(formula, quantities)
    return Linear(
        formula, quantities, correlations, tuple(gradient.values()), value, u, dof, factor, exact_u, tuple(findings)
    )


def _exact_product_u(formula: Formula, quantities: tuple[Quantity, ...]) -> float | None:
    """√(Π(x² + u²) − Πx²), arranged so that small uncertainties do not cancel."""
    used = set(formula.names())
    factors = [each for each in quantities if each.u and each.name in used]
    if not formula.is_product_of({each.name for each in factors}):
        return None
    roots = {each.name: math.hypot(each.value, each.u) for each in factors}
    with np.errstate(all="ignore"):
        root = abs(float(formula.evaluate({each.name: each.value for each in quantities} | roots)))
    growth = sum(math.log1p((each.u / each.value) ** 2) if each.value else math.inf for each in factors)
    return root * math.sqrt(abs(math.expm1(-growth))) if math.isfinite(root) else None


def _about_inputs(formula: Formula, quantities: tuple[Quantity, ...], gradient: dict[str, float]) -> list[Finding]:
    used, below, findings = set(formula.names()), formula.names_in_denominators(), []
    for each in quantities:
        if each.name not in used:
            findings.append(warning(Topic.INPUT_UNUSED, each.source, "name"))
        elif each.u and not gradient[each.name]:
            findings.append(warning(Topic.NO_SENSITIVITY, each.source, "value"))
    if unstable := [each for each in quantities if each.name in below and each.is_normal and each.u]:
        nears_zero = any(abs(each.value) < _REACH_OF_DRAWS * each.u for each in unstable)
        findings.append(
            (warning if nears_zero else info)(Topic.NORMAL_IN_DENOMINATOR, names=tuple(each.name for each in unstable))
        )
    return findings
