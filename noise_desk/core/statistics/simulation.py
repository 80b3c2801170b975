"""How often an upper bound holds: many series of normally distributed levels at once."""

from collections.abc import Callable, Mapping

import numpy as np
from msgspec import Struct

from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.statistics import bootstrap, d_tests, energy_t, land, log_t, table_c4
from noise_desk.core.statistics.levels import Floats
from noise_desk.core.statistics.quantiles import normal_quantile, t_quantile

RUNS_KEPT = 100_000  # for medians and distributions, so that memory is bounded
_NUMBERS_PER_BATCH = 2_000_000


class Batch:
    """A row of levels per series."""

    def __init__(self, levels_db: Floats, sigma_db: Floats | float) -> None:
        self.n, self.sigma_db = levels_db.shape[1], sigma_db
        self.energies: Floats = 10 ** (levels_db / 10)
        self.leq_db: Floats = 10 * np.log10(self.energies.mean(axis=1))
        self.s_db: Floats = levels_db.std(axis=1, ddof=1)
        self.theta_db: Floats = land.lognormal_mean_db(levels_db.mean(axis=1), self.s_db)

    def by_energies_db(self, quantile: float) -> Floats:
        q = energy_t.relative_margin(self.n, self.energies.mean(axis=1), self.energies.std(axis=1, ddof=1), quantile)
        return np.asarray(self.leq_db + 10 * np.log10(1 + q))


UpperBound = Callable[[Batch, float], Floats]


def _d_test(test: str) -> UpperBound:
    return lambda batch, p: batch.theta_db + d_tests.d_margin_db(test, batch.n, batch.s_db, p)


# By method: its own confidence, and its upper bounds.
UPPER_BOUNDS: Mapping[str, tuple[float, UpperBound]] = {
    "iso9612": (0.95, lambda batch, p: batch.leq_db + table_c4.margins_db(batch.n, batch.s_db, p)),
    "land": (0.95, lambda batch, p: batch.theta_db + land.margins_db(batch.n, batch.s_db, p)),
    "din45645": (0.95, lambda batch, p: batch.leq_db + log_t.margin_db(batch.n, batch.s_db, p)),
    "vdi3723": (0.90, lambda batch, p: batch.by_energies_db(t_quantile(p, batch.n - 1))),
    "bootstrap": (0.90, lambda batch, p: bootstrap.upper_bounds_db(batch.energies, p)),
    "log-gauss": (0.95, lambda batch, p: batch.theta_db + batch.sigma_db * d_tests.log_gauss_margin_db(batch.n, 1, p)),
    "gauss": (0.95, lambda batch, p: batch.by_energies_db(normal_quantile(p))),
    **{test: (0.95, _d_test(test)) for test in d_tests.D_TESTS},
}
FURTHER_METHODS = ("log-gauss", "gauss", *d_tests.D_TESTS)


class Held(Struct, frozen=True):
    nominal: float
    coverage: float
    median_margin_db: float  # over the series' Leq


class Experiment(Struct, frozen=True):
    n: int
    sigma_db: float
    runs: int
    seed: int
    methods: Mapping[str, Held]
    leq_errors_db: Floats  # ascending; against the true energy mean
    scatters_db: Floats  # ascending

    @property
    def standard_error(self) -> float:
        """Of a coverage, at most."""
        return float(0.5 / np.sqrt(self.runs))


def simulate(
    n: int,
    sigma_db: float,
    runs: int,
    seed: int,
    confidence: float | None = None,
    progress: Progress = unwatched,
) -> Experiment:
    """Without a confidence, each method keeps its own."""
    generator, truth_db = np.random.default_rng(seed), land.lognormal_mean_db(0.0, sigma_db)
    size = _NUMBERS_PER_BATCH // max(bootstrap.occupancies(n).shape)
    held = dict.fromkeys(UPPER_BOUNDS, 0)
    kept: dict[str, list[Floats]] = {name: [] for name in (*UPPER_BOUNDS, "leq", "s")}
    for done in range(0, runs, size):
        progress(done / runs)
        batch = Batch(generator.normal(0, sigma_db, (min(size, runs - done), n)), sigma_db)
        figures = {"leq": batch.leq_db - truth_db, "s": batch.s_db}
        for name, (own_confidence, upper_bound) in UPPER_BOUNDS.items():
            upper_db = upper_bound(batch, confidence or own_confidence)
            held[name] += int((upper_db >= truth_db).sum())
            figures[name] = upper_db - batch.leq_db
        for name, values in figures.items() if done < RUNS_KEPT else ():
            kept[name].append(values[: RUNS_KEPT - done])
    joined = {name: np.concatenate(values) for name, values in kept.items()}
    methods = {
        name: Held(confidence or own_confidence, held[name] / runs, float(np.median(joined[name])))
        for name, (own_confidence, _) in UPPER_BOUNDS.items()
    }
    return Experiment(n, sigma_db, runs, seed, methods, np.sort(joined["leq"]), np.sort(joined["s"]))


def running_errors_db(sigma_db: float, counts: list[int], paths: int, seed: int) -> Floats:
    """The Leq of the first so many levels against the true energy mean: a row per path."""
    energies = 10 ** (np.random.default_rng(seed).normal(0, sigma_db, (paths, max(counts))) / 10)
    means = energies.cumsum(axis=1)[:, np.array(counts) - 1] / counts
    return np.asarray(10 * np.log10(means) - land.lognormal_mean_db(0.0, sigma_db))


def typical_margins_db(n: int, scatters_db: Floats, confidence: float | None) -> dict[str, Floats]:
    """Of series that lie exactly on normal scores, since VDI and the bootstrap need more than n and s."""
    scores = np.array([normal_quantile(place / (n + 1)) for place in range(1, n + 1)])
    batch = Batch(np.outer(scatters_db, scores / scores.std(ddof=1)), scatters_db)
    return {name: bound(batch, confidence or own) - batch.leq_db for name, (own, bound) in UPPER_BOUNDS.items()}
