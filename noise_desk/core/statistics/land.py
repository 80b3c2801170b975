"""Land's exact confidence bounds on the mean of a lognormal distribution (C. E. Land, 1971 and 1975)."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from noise_desk.core.statistics.levels import KAPPA, Bounds, Floats, Numbers, Series
from noise_desk.core.statistics.quantiles import t_quantile

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_UNIT_NODES = (_NODES + 1) / 2
_REACH = 12  # widths of the spike; what lies beyond is under 1e-15 of the mass
_TINY = 1e-300
_KNOTS = 96


def lognormal_mean_db(mean_db: Numbers, s_db: Numbers) -> Numbers:
    """θ: the energy mean of normally distributed levels."""
    return mean_db + KAPPA * s_db**2 / 2


def bounds(series: Series, confidence: float) -> Bounds:
    s_db = series.scatter_db
    estimate_db = lognormal_mean_db(series.mean_db, s_db)
    return Bounds(
        estimate_db + margin_db(series.n, s_db, 1 - confidence), estimate_db + margin_db(series.n, s_db, confidence)
    )


def margin_db(n: int, s_db: float, probability: float) -> float:
    return h_factor(n, s_db, probability) * s_db / math.sqrt(n - 1) if s_db else 0.0


def margins_db(n: int, s_db: Floats, probability: float) -> Floats:
    """For many series at once: a polynomial in √s through exact values of H."""
    if len(s_db) <= _KNOTS:
        return np.array([margin_db(n, each, probability) for each in s_db.tolist()])
    reach = 2.0 ** math.ceil(math.log2(math.sqrt(max(float(s_db.max()), 1e-6))))
    return np.asarray(_h_polynomial(n, probability, reach)(np.sqrt(s_db)) * s_db / math.sqrt(n - 1))


@lru_cache(maxsize=64)
def _h_polynomial(n: int, probability: float, reach: float) -> np.polynomial.Chebyshev:
    def exact(roots: Floats) -> Floats:
        return np.array([h_factor(n, root**2, probability) for root in roots.tolist()])

    return np.polynomial.Chebyshev.interpolate(exact, _KNOTS, (0, reach))


@lru_cache(maxsize=4096)
def h_factor(n: int, s_db: float, probability: float) -> float:
    """H for n ≥ 2 levels with the deviation s > 0. Probabilities under 0.5 give the lower bound's H."""
    sigma = KAPPA * s_db
    target = math.log((1 - probability) / probability)
    cox_approximation = t_quantile(probability, n - 1) * math.sqrt((n - 1) / n + sigma**2 / 2)
    # H runs from −3000 to 10⁸; over asinh(H) the log-odds are nearly a straight line.
    root = _root_of_falling(lambda x: _log_odds(n, sigma, math.sinh(x)) - target, math.asinh(cox_approximation))
    return math.sinh(root)


def _log_odds(n: int, sigma: float, h: float) -> float:
    """Log of the mass below atan2(r, d) over the mass above, for the density sin^(n−2)φ · exp(a cos φ)."""
    d = sigma**2 / 2 + sigma * h / math.sqrt(n - 1)
    r = sigma * math.sqrt((n - 1) / n)
    a = n * math.hypot(r, d) / 2
    split = math.atan2(r, d)

    power = n - 2
    root_term = power + math.hypot(power, 2 * a)
    cos_mode = 2 * a / root_term
    mode = math.atan2(math.sqrt(2 * power / root_term), cos_mode)
    reach = _REACH / math.sqrt(root_term / 2 + a * cos_mode if power else a)

    below = split - max(0.0, min(mode, split) - reach)
    above = min(math.pi, max(mode, split) + reach) - split
    angles = split + np.multiply.outer((-below, above), _UNIT_NODES)
    # cos φ − 1 as −2 sin²(φ/2), which keeps its digits where a is huge and φ tiny.
    log_density = -2 * a * np.sin(angles / 2) ** 2
    if power:
        log_density += power * np.log(np.sin(angles))
    mass_below, mass_above = np.exp(log_density - log_density.max()) @ _WEIGHTS
    return math.log(below * mass_below + _TINY) - math.log(above * mass_above + _TINY)


def _root_of_falling(function: Callable[[float], float], guess: float) -> float:
    """Bracket, then regula falsi (Illinois)."""
    old, old_value = guess, function(guess)
    step = math.copysign(0.25, old_value)
    new, new_value = old + step, function(old + step)
    while old_value * new_value > 0:
        step *= 1.5
        old, old_value = new, new_value
        new, new_value = old + step, function(old + step)
    while abs(new_value) > 1e-9 and abs(new - old) > 1e-11:
        trial = new - new_value * (new - old) / (new_value - old_value)
        trial_value = function(trial)
        if trial_value * new_value < 0:
            old, old_value = new, new_value
        else:
            old_value /= 2
        new, new_value = trial, trial_value
    return new
