"""The studies' results as JSON. Scripts depend on the keys: add freely, never rename or remove."""

from noise_desk.core.lab import scatter_study
from noise_desk.core.lab.curve import Fit
from noise_desk.core.lab.ellipse import Ellipse, joint_ellipse
from noise_desk.core.lab.gum import Linear
from noise_desk.core.lab.monte_carlo import Simulated
from noise_desk.core.lab.ring_test import Level, OutlierTest, Remark, WithinCell
from noise_desk.core.lab.sweep import Sweep
from noise_desk.core.statistics.simulation import Experiment
from noise_desk.writers.as_json import Json


def _named(found: object | None, *names: str) -> Json | None:
    return None if found is None else {name: getattr(found, name) for name in names}


def experiment_json(found: Experiment) -> Json:
    methods = {
        name: {"nominal": held.nominal, "coverage": held.coverage, "median_margin": held.median_margin_db}
        for name, held in found.methods.items()
    }
    return {"n": found.n, "sigma": found.sigma_db, "runs": found.runs, "seed": found.seed, "methods": methods}


def scatter_json(found: scatter_study.ScatterStudy) -> Json:
    mean = found.skewed_mean
    return {
        "scatter": {
            "n": found.n,
            "s": found.s_db,
            "factor": found.factor,
            "energies_normal": found.are_energies_normal,
        },
        "factors": {each.method: _named(each, "confidence", "factor", "meets_land_at") for each in found.curves},
        "densities": _named(
            found.energies, "factor", "mode", "median", "mean", "deviation", "skewness", "negative_share"
        ),
        "skewed_mean": mean
        and {
            "n": mean.n,
            "skewness": mean.skewness,
            "under_normal_10": mean.share_under_normal_point(0.1),
            "under_normal_90": mean.share_under_normal_point(0.9),
        },
        "estimators": {
            "true_factors": scatter_study.TRUE_FACTORS,
            "pair": scatter_study.estimates_of_pair(),
            "samples": scatter_study.estimates_of_samples(found.n),
        },
    }


def _simulated(found: Simulated | None) -> Json | None:
    return _named(found, "mean", "u", "lower", "upper", "negative_share", "undefined_share", "confirms_linear")


def budget_json(linear: Linear, simulated: Simulated, sweep: Sweep | None) -> Json:
    return {
        "value": linear.value,
        "u": linear.u,
        "exact_u": linear.exact_u,
        "dof": linear.dof,
        "k": linear.coverage_factor,
        "monte_carlo": _simulated(simulated),
        "sweep": sweep and _sweep(sweep),
    }


def _sweep(sweep: Sweep) -> Json:
    steps = [
        {
            "input_u": step.input_u,
            "u": step.linear.u,
            "exact_u": step.linear.exact_u,
            "monte_carlo": _simulated(step.simulated),
        }
        for step in sweep.steps
    ]
    return {
        "input": sweep.quantity.name,
        "parts_at": sweep.parts_at,
        "unconfirmed_at": sweep.unconfirmed_at,
        "steps": steps,
    }


def level_json(level: Level) -> Json:
    return {
        "name": level.name or None,
        "mean": level.mean,
        "s_r": level.s_r,
        "s_L": level.s_between,
        "s_R": level.s_reproducibility,
        "U": level.expanded_u,
        "cochran": level.tests[OutlierTest.COCHRAN].value,
        "stragglers": level.marked(Remark.STRAGGLER),
        "outliers": level.marked(Remark.OUTLIER),
        "within_cells": list(map(_within_cell, level.within_cells)),
    }


def _within_cell(found: WithinCell) -> Json:
    tests = {test: _named(tested, "remark", "value", "critical", "extremes") for test, tested in found.tests.items()}
    return {"lab": found.cell.lab, "suspects": found.suspects, "tie": found.rests_on_a_tie, "tests": tests}


def curve_json(fit: Fit) -> Json:
    return {
        "coefficients": fit.coefficients.tolist(),
        "s": fit.s,
        "u_prediction": fit.largest_uncertainty,
        "ellipse": _ellipse(joint_ellipse(fit)),
        "widened_ellipse": _ellipse(joint_ellipse(fit, is_widened=True)),
    }


def _ellipse(found: Ellipse | None) -> Json | None:
    if found is None:
        return None
    return {"confidence": found.confidence, "r": found.r, **dict(zip("ab", found.ranges, strict=True))}
