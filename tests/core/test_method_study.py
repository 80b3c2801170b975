import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from plans import assessed, readings, welder
from pytest import approx

from noise_desk.core.exposure.coverage import Coverage, coverage_for
from noise_desk.core.lab.checking import Unsound
from noise_desk.core.lab.method_study import own_series, run_experiment, study_series
from noise_desk.core.lab.studies import MethodStudy
from noise_desk.core.law.comparison import compare_series
from noise_desk.core.statistics import bootstrap, d_tests, land
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.core.statistics.levels import Series
from noise_desk.core.statistics.simulation import UPPER_BOUNDS, Batch, simulate

MAIN = ("land", "iso9612", "din45645", "vdi3723", "bootstrap")


def studied(*levels, **fields):
    study = MethodStudy(readings=readings(*levels), **fields)
    return study_series(study, own_series(study))


def test_only_the_last_estimator_implies_the_actual_mean():
    found = studied(64, 70, 76)
    assert [each for each in Estimator if found.implied_mean_db(each) == approx(found.series.leq_db)] == [
        Estimator.DEISENROTH
    ]
    assert found.scatters_db[Estimator.RATIO] is None


@pytest.mark.parametrize(
    ("test", "confidence", "margin_db"),
    [("d1", 0.95, 30.81), ("d1", 0.985, 74.89), ("d2", 0.95, 16.64), ("dt", 0.95, 54.70), ("dt", 0.963, 75.79)],
)
def test_the_d_tests(test, confidence, margin_db):
    assert d_tests.d_margin_db(test, 3, 6, confidence) == approx(margin_db, abs=0.005)


def test_log_gauss_needs_a_known_sigma():
    assert d_tests.log_gauss_margin_db(3, 6, 0.95) == approx(5.70, abs=0.005)
    assert studied(64, 70, 76).further["log-gauss"] == (0.95, None)


@pytest.mark.parametrize(
    ("n", "sigma_db", "coverages"),
    [
        (3, 3, (0.950, 0.953, 0.899, 0.762, 0.743)),
        (3, 6, (0.950, 0.952, 0.831, 0.576, 0.569)),
        (5, 3, (0.950, 0.950, 0.894, 0.772, 0.785)),
    ],
)
def test_how_often_the_bounds_hold(n, sigma_db, coverages):
    found = simulate(n, sigma_db, 100_000, seed=1)
    assert [found.methods[name].coverage for name in MAIN] == approx(coverages, abs=0.005 + 2 * found.standard_error)


@pytest.mark.parametrize("n", range(2, 31))
def test_land_holds_in_95_percent(n):
    batch = Batch(np.random.default_rng(n).normal(0, 4, (40_000, n)), 4)
    held = UPPER_BOUNDS["land"][1](batch, 0.95) >= land.lognormal_mean_db(0, 4)
    assert held.mean() == approx(0.95, abs=3.5 * math.sqrt(0.95 * 0.05 / 40_000))


@given(st.integers(2, 7), st.floats(0.05, 20), st.sampled_from([0.8, 0.95, 0.99]), st.integers(0, 1000))
def test_many_series_at_once_give_what_one_gives(n, sigma_db, confidence, seed):
    levels = np.random.default_rng(seed).normal(85, sigma_db, (60, n))
    found = study_series(
        MethodStudy(confidence_percent=100 * confidence, known_sigma_db=sigma_db), Series.of(levels[0])
    )
    alone = {band.method.id: band.bounds for band in found.bands} | {
        name: bounds for name, (_, bounds) in found.further.items()
    }
    for name, (_, upper_bound) in UPPER_BOUNDS.items():
        assert upper_bound(Batch(levels, sigma_db), confidence)[0] == approx(alone[name].upper_db, rel=1e-4), name


@pytest.mark.parametrize(
    ("n", "sigma_db", "confidence"), [(2, 0.6, None), (3, 2.4, None), (9, 4.5, 0.95), (17, 7, None), (40, 11, None)]
)
def test_the_grid_agrees_with_a_fresh_run(n, sigma_db, confidence):
    fresh, scores = simulate(n, sigma_db, 30_000, 77, confidence), np.arange(n) / np.arange(n).std(ddof=1)
    coverage = Coverage(Series.of(60 + sigma_db * scores))
    for name in MAIN:
        assert coverage.of(name, fresh.methods[name].nominal) == approx(fresh.methods[name].coverage, abs=0.012), name


def test_coverage_is_of_the_dominant_task_and_unknown_off_the_grid():
    assert coverage_for(assessed(welder()).day).task.name == "Cutting and grinding"
    assert [Coverage(Series.of(levels)).of("land", 0.95) for levels in ((80, 80), (40, 90), (80, 81) * 51)] == [
        None
    ] * 3
    assert [
        Coverage(Series.of((80, 82))).of(band.method.id, band.confidence) is None
        for band in compare_series(Series.of((80, 82)))
    ].count(True) == 1


def test_a_suspect_level_is_named_and_stays_in():
    found = studied(80, 80.5, 81, 80.2, 95)
    assert (found.series.n, [each.figures for each in found.findings if each.code == "suspect-level"]) == (
        5,
        [{"level_db": 95}],
    )
    assert [z for _, z in studied(70, 64, 76).normal_scores()] == approx([-0.6745, 0, 0.6745], abs=0.0001)


def test_the_occupancy_matrix_lists_each_multiset_once():
    matrix = bootstrap.occupancies(4)
    assert (len({tuple(row) for row in matrix}), len(matrix), set(matrix.sum(axis=1))) == (35, 35, {4})


@pytest.mark.parametrize(
    "fields",
    [
        {"series_length": 1},
        {"true_sigma_db": 0},
        {"runs": 0},
        {"runs": 10**9},
        {"seed": -1},
        {"confidence_percent": 100},
    ],
)
def test_impossible_settings_are_refused_at_their_field(fields):
    with pytest.raises(Unsound) as refused:
        run_experiment(MethodStudy(**{"series_length": 3, "true_sigma_db": 3} | fields), None, print)
    assert [each.field_name for each in refused.value.findings] == list(fields)
