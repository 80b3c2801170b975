import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plans import codes
from pytest import approx
from scipy import integrate, stats

from noise_desk.core.lab import scatter_study
from noise_desk.core.lab.scatter_study import TRUE_FACTORS, study_scatter
from noise_desk.core.lab.studies import CURVE_FIELDS, MethodStudy
from noise_desk.core.statistics.densities import Lognormal, SkewedMean, normal_density
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.core.statistics.factors import confidence_reaching, factor
from noise_desk.core.statistics.levels import Series, level


def of_levels(*levels_db, **settings):
    return study_scatter(MethodStudy(**settings), Series.of(levels_db))


def test_deisenroths_comparison_of_land_d1_and_dt():
    land, d1, dt, _ = of_levels(64, 70, 76).curves
    assert [(each.method, each.confidence) for each in (land, d1, dt)] == [("land", 0.95), ("d1", 0.985), ("dt", 0.963)]
    assert land.factor == approx(18.0510 / math.sqrt(2), abs=0.0001)
    assert (6 * d1.factor, 6 * dt.factor) == approx((74.89, 75.79), abs=0.005)
    assert (d1.meets_land_at, dt.meets_land_at) == approx((0.985, 0.963), abs=0.0005)


@given(st.integers(2, 200), st.floats(0.6, 0.999))
def test_the_simple_factors_are_their_formulas(n, p):
    z, t = stats.norm.ppf(p), stats.t.ppf(p, n - 1)
    chi, wider_chi = stats.chi.ppf(1 - p, [n - 1, n])
    expected = {"d1": z / chi, "d2": z / wider_chi, "dt": t / chi, "din45645": t / n**0.5, "log-gauss": z / n**0.5}
    assert {name: factor(name, n, 3, p) for name in expected} == approx(expected)


@given(st.sampled_from(["d1", "d2", "dt", "din45645", "log-gauss"]), st.integers(2, 50), st.floats(0.6, 0.999))
def test_a_factor_leads_back_to_its_confidence(method, n, p):
    assert confidence_reaching(factor(method, n, 3, p), method, n, 3) == approx(p, abs=1e-8)


def test_each_curve_has_its_own_confidence_or_is_left_out():
    found = of_levels(64, 70, 76, d1_percent=None, dt_percent=90, log_t_percent=None, log_gauss_percent=95).curves
    assert [(each.method, each.confidence) for each in found] == [("land", 0.95), ("dt", 0.9), ("log-gauss", 0.95)]
    assert found[-1].meets_land_at is None  # it would take z = 22
    assert of_levels(64, 70, **dict.fromkeys(CURVE_FIELDS.values())).curves == ()


@pytest.mark.parametrize("scatter_factor", [1.05, 1.33, 2, 4])
def test_the_lognormal_energies_against_scipy(scatter_factor):
    found, known = Lognormal(scatter_factor), stats.lognorm(math.log(scatter_factor))
    energies = np.geomspace(0.01, 20, 20_001)
    assert np.allclose(found.density(energies), known.pdf(energies))
    assert found.mode == approx(energies[known.pdf(energies).argmax()], rel=0.001)
    assert (found.median, found.mean, found.deviation) == approx((known.median(), known.mean(), known.std()))
    assert found.skewness == approx(known.stats("s"))
    under_zero, _ = integrate.quad(normal_density, -np.inf, 0, (found.mean, found.deviation))
    assert found.negative_share == approx(under_zero, abs=1e-9)


def test_the_densities_are_the_series_own_unless_a_factor_is_chosen():
    assert level(of_levels(64, 70, 76).energies.mean) == approx(0.11513 * 6**2, abs=0.001)
    assert of_levels(64, 70, 76, shown_factor=1.33).energies.factor == 1.33


@pytest.mark.parametrize("n", [1, 2, 5, 30, 1000])
def test_the_mean_of_skewed_values_has_a_gamma_density(n):
    found, known, across = SkewedMean(n), stats.gamma(n, scale=1 / n), np.linspace(0, 4, 401)
    assert np.allclose(found.density(across), known.pdf(across))
    assert (found.deviation, found.skewness) == approx((known.std(), known.stats("s")))
    for share in (0.1, 0.9):
        assert found.share_under_normal_point(share) == approx(known.cdf(stats.norm.ppf(share, 1, known.std())))


def test_the_six_estimators_on_a_pair_in_closed_form():
    f = np.array(TRUE_FACTORS)
    half_gap = (f - 1 / f) / 2
    expected = {
        Estimator.LOG_SAMPLE: f ** math.sqrt(2),
        Estimator.LOG_POPULATION: f,
        Estimator.LINEAR_SAMPLE: 1 + math.sqrt(2) * half_gap,
        Estimator.LINEAR_POPULATION: 1 + half_gap,
        Estimator.RATIO: f,
        Estimator.DEISENROTH: np.exp(np.sqrt(2 * np.log(np.cosh(np.log(f))))),
    }
    found = scatter_study.estimates_of_pair()
    assert found == {name: approx(tuple(estimates / f)) for name, estimates in expected.items()}
    published = [1.2 * found[name][TRUE_FACTORS.index(1.2)] for name in expected]
    assert published == approx([1.294, 1.200, 1.259, 1.183, 1.200, 1.1994], abs=0.0005)


@pytest.mark.parametrize("n", [2, 3, 10, 500])
def test_the_median_estimate_from_the_levels_follows_chi(n):
    found = scatter_study.estimates_of_samples(n)
    for estimator, divisor in ((Estimator.LOG_SAMPLE, n - 1), (Estimator.LOG_POPULATION, n)):
        power = stats.chi.median(n - 1) / math.sqrt(divisor) - 1
        assert found[estimator] == approx([each**power for each in TRUE_FACTORS], rel=0.03)
    assert (found[Estimator.RATIO] is None) == (n > 2)


@pytest.mark.parametrize(("scatter_factor", "is_normal"), [(1.2, True), (1.33, True), (1.3304, True), (1.331, False)])
def test_the_limit_judges_the_factor_as_printed(scatter_factor, is_normal):
    found = of_levels(80 - level(scatter_factor), 80, 80 + level(scatter_factor))
    assert (found.factor, found.are_energies_normal) == (approx(scatter_factor), is_normal)
    assert ("energies-not-normal" in codes(found)) != is_normal


def test_equal_readings_have_no_curves_and_say_so():
    found = of_levels(80, 80, 80)
    assert (found.factor, found.curves, found.energies) == (1, (), None)
    assert "scatter-not-drawn" in codes(found)
