"""An uncertainty budget by Monte Carlo: JCGM 101."""

import math
from dataclasses import dataclass

import numpy as np

from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.lab.checking import LARGEST_SEED, Unsound, required, within
from noise_desk.core.lab.gum import Linear, Quantity, trapezoid_divisor
from noise_desk.core.lab.studies import BudgetStudy, Distribution
from noise_desk.core.progress import Progress
from noise_desk.core.statistics.levels import Floats

FEWEST_DRAWS, MOST_DRAWS = 1000, 20_000_000
_MOST_EFFORT = 1e9  # in random numbers; about 15 s
BATCHES = 30
MOST_TRIMMED_PERCENT = 2.5  # of each tail
_MOST_AT_ONCE = 50_000
_BINS = 60


@dataclass(frozen=True, slots=True)
class Simulated:
    mean: float
    u: float
    lower: float  # of the probabilistically symmetric 95 % interval
    upper: float
    mean_error: float  # standard errors over the batches: the numerical accuracy
    u_error: float
    negative_share: float
    undefined_share: float
    tolerance: float
    confirms_linear: bool
    bin_edges: Floats
    bin_shares: Floats
    findings: tuple[Finding, ...]


def _drawn(quantity: Quantity, count: int, generator: np.random.Generator) -> Floats:
    value, u = quantity.value, quantity.u
    if quantity.is_normal:
        return generator.normal(value, u, count)
    if quantity.source.distribution is Distribution.LOGNORMAL:
        variance = math.log1p((u / value) ** 2)
        return generator.lognormal(math.log(value) - variance / 2, math.sqrt(variance), count)
    half_width = u * trapezoid_divisor(quantity.beta)
    wide, narrow = half_width * (1 + quantity.beta) / 2, half_width * (1 - quantity.beta) / 2
    draws = generator.uniform(value - wide, value + wide, count)
    return draws + generator.uniform(-narrow, narrow, count) if narrow else draws


def _draw_all(linear: Linear, draws: int, seed: int, progress: Progress) -> Floats:
    generator, results = np.random.default_rng(seed), np.empty(draws)
    places = np.flatnonzero(np.count_nonzero(linear.correlations, axis=0) > 1)
    correlated = [linear.quantities[place] for place in places]
    if others := tuple(each.name for each in correlated if not each.is_normal):
        raise Unsound(warning(Topic.CORRELATED_NOT_NORMAL, names=others))
    strengths, directions = np.linalg.eigh(linear.correlations[np.ix_(places, places)])
    mixing = directions * np.sqrt(np.maximum(strengths, 0))  # Cholesky would fail at r = ±1
    for done in range(0, draws, _MOST_AT_ONCE):
        progress(done / draws)
        count = min(_MOST_AT_ONCE, draws - done)
        mixed = mixing @ generator.standard_normal((len(correlated), count))
        values = {each.name: each.value + each.u * row for each, row in zip(correlated, mixed, strict=True)}
        values |= {each.name: _drawn(each, count, generator) for each in linear.quantities if each.name not in values}
        with np.errstate(all="ignore"):
            results[done : done + count] = linear.formula.evaluate(values)
    return results


def most_draws(linear: Linear) -> int:
    affordable = _MOST_EFFORT / (len(linear.quantities) + linear.formula.effort)
    return min(MOST_DRAWS, int(affordable // 100_000) * 100_000)


def simulate_budget(study: BudgetStudy, linear: Linear, progress: Progress) -> Simulated:
    draws = int(required(study, "draws", FEWEST_DRAWS, most_draws(linear)))
    seed = int(required(study, "seed", 0, LARGEST_SEED))
    trimmed = (within(study, "trimmed_percent", 0, MOST_TRIMMED_PERCENT) or 0) / 100
    results, findings = _draw_all(linear, draws, seed, progress), []
    if not (is_defined := np.abs(results) < 1e100).all():
        results = results[is_defined]
        if len(results) < draws / 2:
            raise Unsound(error(Topic.DRAWS_UNDEFINED, study, "formula", share=1 - len(results) / draws))
        findings.append(warning(Topic.DRAWS_UNDEFINED, study, "formula", share=1 - len(results) / draws))
    ascending, count = np.sort(results), len(results)

    def quantile(share: float) -> float:
        return float(ascending[round(share * (count - 1))])

    kept = results[(results >= quantile(trimmed)) & (results <= quantile(1 - trimmed))] if trimmed else results
    batches = [(float(batch.mean()), float(batch.std(ddof=1))) for batch in np.array_split(kept, BATCHES)]
    means, deviations = np.array(batches).T
    mean, u = float(means.mean()), math.sqrt(float(np.mean(deviations**2) + means.var()))
    lower, upper = quantile(0.025), quantile(0.975)
    # JCGM 101, clause 8, with one significant digit of u.
    tolerance = 0.5 * 10 ** math.floor(math.log10(linear.u)) if linear.u else 1e-12 * abs(linear.value)
    confirms = max(abs(linear.normal_interval[0] - lower), abs(linear.normal_interval[1] - upper)) <= tolerance
    findings.append(info(Topic.LINEAR_CONFIRMED) if confirms else warning(Topic.LINEAR_NOT_CONFIRMED))
    edges = np.linspace(quantile(0.001), quantile(0.999), _BINS + 1)
    return Simulated(
        mean,
        u,
        lower,
        upper,
        float(means.std(ddof=1)) / math.sqrt(BATCHES),
        float(deviations.std(ddof=1)) / math.sqrt(BATCHES),
        int(np.searchsorted(ascending, 0)) / count,
        1 - count / draws,
        tolerance,
        confirms,
        edges,
        np.diff(np.searchsorted(ascending, edges)) / count,
        tuple(findings),
    )
