"""One series of levels under every method."""

from dataclasses import dataclass

import numpy as np

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.screening import screen
from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.lab import critical_values
from noise_desk.core.lab.checking import LARGEST_SEED, Unsound, check_read, required, within
from noise_desk.core.lab.studies import MethodStudy
from noise_desk.core.law.comparison import Band, check_bands, compare_series
from noise_desk.core.progress import Progress
from noise_desk.core.statistics import bootstrap, d_tests, energy_t, land
from noise_desk.core.statistics.estimators import Estimator, scatter_db
from noise_desk.core.statistics.levels import Bounds, Floats, Series
from noise_desk.core.statistics.quantiles import normal_quantile
from noise_desk.core.statistics.simulation import UPPER_BOUNDS, Experiment, simulate

LONGEST_SERIES = 1000
MOST_RUNS = {5: 10_000_000, 100: 1_000_000, LONGEST_SERIES: 200_000}  # by the n up to which they hold
SMALLEST_SIGMA_DB, LARGEST_SIGMA_DB = 0.01, 30


@dataclass(frozen=True, slots=True)
class SeriesStudy:
    series: Series
    confidence: float | None
    bands: tuple[Band, ...]
    further: dict[str, tuple[float, Bounds | None]]  # by method: its confidence and bounds
    scatters_db: dict[Estimator, float | None]
    findings: tuple[Finding, ...]

    def implied_mean_db(self, estimator: Estimator) -> float | None:
        own_db = self.scatters_db[estimator]
        return None if own_db is None else land.lognormal_mean_db(self.series.mean_db, own_db)

    def normal_scores(self) -> list[tuple[float, float]]:
        """The i-th of n levels stands at i / (n + 1), after Heiß."""
        ascending = enumerate(sorted(self.series.levels_db), 1)
        return [(level_db, normal_quantile(place / (self.series.n + 1))) for place, level_db in ascending]

    def virtual_means_db(self) -> Floats:
        """Ascending; a seeded sample of them for long series."""
        energies = 10 ** (np.array(self.series.levels_db) / 10)
        sums = bootstrap.listed_sums if self.series.n <= bootstrap.LISTED_UP_TO else bootstrap.sampled_sums
        return np.sort(10 * np.log10(sums(energies) / self.series.n))


def own_series(study: MethodStudy) -> Series | None:
    counted = [reading for reading in study.readings if not reading.exclusion_reason.strip()]
    if faults := [finding for reading in counted for finding in screen(reading)]:
        raise Unsound(*faults)
    levels_db = [reading.level_db for reading in counted if reading.level_db is not None]
    return Series.of(levels_db) if levels_db else None


def _confidence(study: MethodStudy) -> float | None:
    percent = within(study, "confidence_percent", 50.1, 99.99)
    return None if percent is None else round(percent / 100, 12)


def study_series(study: MethodStudy, series: Series | None) -> SeriesStudy:
    check_read([study])
    confidence, sigma_db = _confidence(study), within(study, "known_sigma_db", 0, LARGEST_SIGMA_DB)
    if series is None or series.n < 2:
        raise Unsound(warning(Topic.TOO_FEW_VALUES, study, "readings", needed=2))
    within(study, "trlv_class", 1, len(CLASSES))
    bands = compare_series(series, confidence, CLASSES[study.trlv_class - 1] if study.trlv_class else None)
    scatters_db = {estimator: scatter_db(series, estimator) for estimator in Estimator}
    theta_db, s_db = land.lognormal_mean_db(series.mean_db, series.scatter_db), scatters_db[study.estimator]
    p = confidence or UPPER_BOUNDS["d1"][0]
    further = {
        "log-gauss": None
        if sigma_db is None
        else Bounds.around(theta_db, d_tests.log_gauss_margin_db(series.n, sigma_db, p)),
        "gauss": energy_t.bounds_by_quantile(series, normal_quantile(p)),
        **{
            test: None if s_db is None else Bounds.around(theta_db, d_tests.d_margin_db(test, series.n, s_db, p))
            for test in d_tests.D_TESTS
        },
    }
    findings = [*check_bands(bands), *_suspect(series)]
    findings += [info(Topic.ESTIMATOR_NEEDS_TWO, study, "estimator")] * (s_db is None)
    return SeriesStudy(
        series, confidence, bands, {name: (p, bounds) for name, bounds in further.items()}, scatters_db, tuple(findings)
    )


def _suspect(series: Series) -> list[Finding]:
    if series.n < 3 or not series.s_db:
        return []
    farthest_db = max(series.levels_db, key=lambda level_db: abs(level_db - series.mean_db))
    is_suspect = abs(farthest_db - series.mean_db) / series.s_db > critical_values.grubbs(
        series.n, critical_values.STRAGGLER
    )
    return [info(Topic.SUSPECT_LEVEL, level_db=farthest_db)] * is_suspect


def sampled_case(study: MethodStudy, series: Series | None) -> tuple[int, float]:
    """The experiment's n and σ."""
    check_read([study])
    n = within(study, "series_length", 2, LONGEST_SERIES) or (
        series.n if series and 2 <= series.n <= LONGEST_SERIES else None
    )
    sigma_db = within(study, "true_sigma_db", SMALLEST_SIGMA_DB, LARGEST_SIGMA_DB) or (series.s_db if series else None)
    if n is None or not sigma_db or sigma_db > LARGEST_SIGMA_DB:
        raise Unsound(warning(Topic.INPUT_MISSING, study, "series_length" if n is None else "true_sigma_db"))
    return int(n), sigma_db


def run_experiment(study: MethodStudy, series: Series | None, progress: Progress) -> Experiment:
    n, sigma_db = sampled_case(study, series)
    most_runs = next(runs for longest, runs in MOST_RUNS.items() if n <= longest)
    runs, seed = required(study, "runs", 1, most_runs), required(study, "seed", 0, LARGEST_SEED)
    return simulate(n, sigma_db, int(runs), int(seed), _confidence(study), progress)
