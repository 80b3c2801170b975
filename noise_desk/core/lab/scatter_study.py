"""The part of the method study that needs only the number of readings and their scatter."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.lab.checking import within
from noise_desk.core.lab.method_study import LARGEST_SIGMA_DB, LONGEST_SERIES, SMALLEST_SIGMA_DB, sampled_case
from noise_desk.core.lab.studies import CURVE_FIELDS, MethodStudy
from noise_desk.core.rounding import round_half_up
from noise_desk.core.statistics import factors
from noise_desk.core.statistics.densities import Lognormal, SkewedMean
from noise_desk.core.statistics.estimators import NORMAL_UP_TO_FACTOR, Estimator, scatters_db
from noise_desk.core.statistics.levels import Floats, Series, energy, level

FACTOR_DECIMALS = 3
TRUE_FACTORS = (1.0, 1.1, 1.2, NORMAL_UP_TO_FACTOR, 1.5, 1.75, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0)
_MOST_SAMPLES, _FEWEST_SAMPLES, _LEVELS_DRAWN = 10_000, 20, 100_000

Ratios = dict[Estimator, tuple[float, ...] | None]  # the estimate over the truth, at each of TRUE_FACTORS


@dataclass(frozen=True, slots=True)
class FactorCurve:
    method: str
    confidence: float
    factor: float  # at the study's n and s
    meets_land_at: float | None  # the confidence at which it has the factor of Land's curve


@dataclass(frozen=True, slots=True)
class ScatterStudy:
    n: int
    s_db: float
    curves: tuple[FactorCurve, ...]
    energies: Lognormal | None
    skewed_mean: SkewedMean | None
    findings: tuple[Finding, ...]

    @property
    def factor(self) -> float:
        return energy(self.s_db)

    @property
    def are_energies_normal(self) -> bool:
        return _counts_as_normal(self.s_db)


def _counts_as_normal(s_db: float) -> bool:
    """Judged on the factor as it is printed."""
    return round_half_up(energy(s_db), FACTOR_DECIMALS) <= NORMAL_UP_TO_FACTOR


def study_scatter(study: MethodStudy, series: Series | None) -> ScatterStudy:
    """Of a series of two levels or more, or else of the experiment's n and σ."""
    n, s_db = (series.n, series.scatter_db) if series else sampled_case(study, None)
    percents = {method: within(study, name, 50.1, 99.99) for method, name in CURVE_FIELDS.items()}
    is_drawable = SMALLEST_SIGMA_DB <= s_db <= LARGEST_SIGMA_DB
    confidences = {method: round(each / 100, 12) for method, each in percents.items() if each and is_drawable}
    shown = within(study, "shown_factor", 1.001, energy(LARGEST_SIGMA_DB)) or (energy(s_db) if is_drawable else None)
    averaged = within(study, "mean_of", 1, LONGEST_SERIES)
    findings = []
    if not _counts_as_normal(s_db):
        printed = round_half_up(energy(s_db), FACTOR_DECIMALS)
        findings.append(info(Topic.ENERGIES_NOT_NORMAL, factor=printed, limit=NORMAL_UP_TO_FACTOR))
    if not is_drawable:
        findings.append(info(Topic.SCATTER_NOT_DRAWN, lowest=SMALLEST_SIGMA_DB, highest=LARGEST_SIGMA_DB))
    return ScatterStudy(
        n,
        s_db,
        _curves(confidences, n, s_db),
        Lognormal(shown) if shown else None,
        SkewedMean(int(averaged)) if averaged else None,
        tuple(findings),
    )


def _curves(confidences: dict[str, float], n: int, s_db: float) -> tuple[FactorCurve, ...]:
    own = {method: factors.factor(method, n, s_db, confidence) for method, confidence in confidences.items()}
    met = {
        method: factors.confidence_reaching(own["land"], method, n, s_db)
        for method in own
        if "land" in own and method != "land"
    }
    return tuple(FactorCurve(method, confidences[method], own[method], met.get(method)) for method in own)


def _median_ratios(scores: Floats) -> Ratios:
    """`scores` has a row per sample, in units of the true scatter."""
    deviations = scores - scores.mean(axis=1, keepdims=True)

    def ratios(estimator: Estimator) -> tuple[float, ...] | None:
        found = []
        for true in TRUE_FACTORS:
            if (estimates_db := scatters_db(level(true) * deviations, estimator)) is None:
                return None
            found.append(energy(float(np.median(estimates_db))) / true)
        return tuple(found)

    return {estimator: ratios(estimator) for estimator in Estimator}


def estimates_of_pair() -> Ratios:
    """Of two energies, the true factor under and over their geometric mean, as in Deisenroth's example."""
    return _median_ratios(np.array([[-1.0, 1.0]]))


def sample_count(n: int) -> int:
    return min(max(_LEVELS_DRAWN // n, _FEWEST_SAMPLES), _MOST_SAMPLES)


@lru_cache(maxsize=8)
def estimates_of_samples(n: int) -> Ratios:
    """The medians over random samples of n levels, with a fixed seed."""
    return _median_ratios(np.random.default_rng(1).standard_normal((sample_count(n), n)))
