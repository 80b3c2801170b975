"""The six methods on one series: published tables and check values."""

import math
from itertools import combinations_with_replacement

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import stdtrit

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.law.comparison import compare_series
from noise_desk.core.rounding import decimals_to_tell, round_half_up
from noise_desk.core.statistics import bootstrap, land, table_c4
from noise_desk.core.statistics.levels import Series
from noise_desk.core.statistics.quantiles import t_quantile

series_levels = st.lists(st.floats(40, 120).map(lambda x: round(x, 1)), min_size=2, max_size=14)


def bounds_of(levels, *arguments):
    return {band.method.id: band.bounds for band in compare_series(Series.of(levels), *arguments)}


def printed_as(value, figure):
    return value is None if figure == "none" else round_half_up(value, len(figure.partition(".")[2])) == float(figure)


@pytest.mark.parametrize(
    ("n", "s", "upper", "lower"),
    [
        (2, 1, 27.9455, -2.4442),
        (3, 6, 18.0510, -1.4949),
        (3, 15, 45.1644, -2.0349),
        (14, 6, 3.4671, -1.8332),
        (1000, 3, 1.8651, -1.7992),
    ],
)
def test_lands_h_against_a_separate_implementation(n, s, upper, lower):
    assert (land.h_factor(n, s, 0.95), land.h_factor(n, s, 0.05)) == approx((upper, lower), abs=6e-5)


@given(st.integers(2, 10_000), st.floats(0.01, 30))
def test_lands_h_holds_over_its_whole_range(n, s):
    assert land.h_factor(n, s, 0.05) < 0 < land.h_factor(n, s, 0.95) < land.h_factor(n, s, 0.99) < math.inf


def test_table_c4_is_interpolated_both_ways_and_towards_zero():
    assert table_c4.c1u1_db(11, 2.25) == approx((0.9 + 1.2 + 0.8 + 1.0) / 4)
    assert table_c4.c1u1_db(3, 0.25) == approx(0.3)


def test_table_c4_is_never_clamped_to_its_edge():
    assert table_c4.margin_db(3, Series.of((75, 84, 93)).s_db, 0.95) == approx(172.4, abs=0.05)


@pytest.mark.parametrize(
    ("levels", "figures"),
    [
        ((64, 70, 76), "72.4 149.1 67.80 150.73 82.5 none 75.90 64.00 76.00"),
        ((50, 51, 58), "54.6 95.06 50.60 95.57 61.91 none 57.9 50.00 58.00"),
        ((50, 55, 60), "56.7 109.87 52.63 111.04 65.17 none 59.9 50.00 60.00"),
        ((50, 57.8, 60.4), "57.8 120.16 53.75 121.74 66.90 47.58 60.6 50.00 60.40"),
        ((50, 51, 52, 60), "55.4 73.98 51.61 74.16 60.77 none 58.5 50.5 58.93"),
        ((50, 51, 51, 52, 62), "56.2 70.09 52.12 69.80 60.96 none 59.4 50.68 60.01"),
    ],
)
def test_check_values_at_their_printed_precision(levels, figures):
    found = bounds_of(levels)
    values = [Series.of(levels).leq_db, found["iso9612"].upper_db, found["land"].lower_db, found["land"].upper_db]
    values += [found["din45645"].upper_db, found["vdi3723"].lower_db, found["vdi3723"].upper_db]
    values += [found["bootstrap"].lower_db, found["bootstrap"].upper_db]
    for value, figure in zip(values, figures.split(), strict=True):
        assert printed_as(value, figure), (value, figure)


def test_trlv_needs_a_class():
    assert bounds_of((64, 70, 76))["trlv"] is None
    assert printed_as(bounds_of((64, 70, 76), None, CLASSES[2])["trlv"].upper_db, "78.4")


def test_one_reading_has_bounds_by_an_estimated_class_only():
    assert [name for name, bounds in bounds_of((80,), None, CLASSES[1]).items() if bounds] == ["trlv"]


def test_equal_readings_give_a_margin_of_zero():
    found = bounds_of((85.1,) * 4, None, CLASSES[0])
    assert {(bounds.lower_db, bounds.upper_db) for bounds in found.values()} == {(85.1, 85.1)}


def test_another_confidence_makes_iso_use_lands_margin():
    series = Series.of((80, 82, 85))
    margin = bounds_of(series.levels_db, 0.9)["iso9612"].upper_db - series.leq_db
    assert margin == approx(land.margin_db(3, series.s_db, 0.9))


@given(series_levels, st.floats(-15, 30))
def test_bounds_follow_a_shift_and_ignore_order(levels, shift):
    moved = bounds_of([each + shift for each in reversed(levels)])
    for name, bounds in bounds_of(levels).items():
        if bounds:
            assert moved[name].upper_db - shift == approx(bounds.upper_db, abs=0.02, rel=1e-6)


@given(series_levels)
def test_more_confidence_never_lowers_an_upper_bound(levels):
    high = bounds_of(levels, 0.99)
    assert all(
        bounds.upper_db <= high[name].upper_db + 0.02 for name, bounds in bounds_of(levels, 0.9).items() if bounds
    )


def test_bootstrap_counts_and_ranks():
    assert [bootstrap.multiset_count(n) for n in (3, 4, 5, 10)] == [10, 35, 126, 92_378]
    assert (bootstrap.rank(9, 0.9), bootstrap.rank(19, 0.9), bootstrap.rank(3, 0.95)) == (1, 2, 1)


def test_bootstrap_lists_each_multiset_once():
    energies = np.array([1.0, 2.5, 7.0, 30.0])
    assert sorted(bootstrap.listed_sums(energies)) == sorted(map(sum, combinations_with_replacement(energies, 4)))


@pytest.mark.parametrize("loudest", [88, 110, 150])
def test_counted_bootstrap_meets_the_listed_one_also_when_a_reading_dominates(loudest):
    levels = (*np.random.default_rng(1).normal(82, 3, 10), loudest)
    means = np.sort(10 * np.log10(bootstrap.listed_sums(10 ** (np.array(levels) / 10)) / 11))
    k = bootstrap.rank(len(means), 0.9)
    found = bootstrap.bounds(Series.of(levels), 0.9)
    assert (found.lower_db, found.upper_db) == approx((means[k - 1], means[-k]), abs=0.01)


def test_sampled_bootstrap_continues_the_counted_one_and_is_labelled():
    levels = tuple(np.random.default_rng(2).normal(85, 3, 100))
    longer = Series.of((*levels, Series.of(levels).leq_db))
    sampled = compare_series(longer)[-1]
    assert "sampled" in sampled.traits
    assert sampled.bounds.upper_db == approx(bootstrap.bounds(Series.of(levels), 0.9).upper_db, abs=0.05)


@pytest.mark.parametrize(
    ("value", "decimals", "rounded"), [(84.95, 1, 85), (84.25, 1, 84.3), (80.5, 0, 81), (81.46, 0, 81)]
)
def test_rounding_goes_half_up_and_once(value, decimals, rounded):
    assert round_half_up(value, decimals) == rounded


def test_a_figure_beside_an_edge_is_not_printed_as_the_edge():
    assert [decimals_to_tell(value, [2], 2) for value in (1.96, 2.0, 2.004)] == [2, 2, 3]


@pytest.mark.parametrize("degrees_of_freedom", [*range(1, 41), 99, 1000, 99_999])
def test_student_quantiles_match_scipy(degrees_of_freedom):
    probabilities = (0.0001, 0.05, 0.5, 0.5001, 0.8, 0.9, 0.95, 0.975, 0.9999)
    wanted = stdtrit(degrees_of_freedom, probabilities)
    assert [t_quantile(each, degrees_of_freedom) for each in probabilities] == pytest.approx(wanted, rel=1e-8)


def test_pooling_a_very_long_series_keeps_its_bootstrap_bounds():
    levels = np.random.default_rng(1).normal(85, 4, 1001).round(1).tolist()
    plain, pooled = (bootstrap.bounds(Series.of(each), 0.9) for each in (levels[:1000], levels))
    assert (pooled.lower_db, pooled.upper_db) == approx((plain.lower_db, plain.upper_db), abs=0.03)
