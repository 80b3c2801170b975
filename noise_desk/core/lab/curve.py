"""Values from design curves and tables: after Wittstock and Scholl (PTB, 2011)."""

import math

import numpy as np
from msgspec import Struct

from noise_desk.core.findings import Finding, Topic, error, warning
from noise_desk.core.lab.checking import Unsound, check_read, given, not_negative, within
from noise_desk.core.lab.studies import CurvePoint, CurveStudy, Readout, TableValue
from noise_desk.core.statistics.levels import Floats, mean_and_deviation
from noise_desk.core.statistics.quantiles import t_quantile

BAND_CONFIDENCE = 0.84  # so that a band's half-width is a standard uncertainty
_SINGLE_RESULT_VARIANCE = 2 * 1.0**2  # dB², the source's allowance where a table rests on one result
MOST_PREDICTORS = 20


class Bands(Struct, frozen=True):
    fitted: Floats
    confidence: Floats  # C₁
    prediction: Floats  # D₁
    widened_confidence: Floats | None  # C₂, with the inputs' uncertainties
    widened_prediction: Floats | None  # D₂

    @property
    def uncertainty(self) -> Floats:
        return self.prediction if self.widened_prediction is None else self.widened_prediction


class Fit(Struct, frozen=True):
    x: Floats  # as fitted: a row per point
    y: Floats
    coefficients: Floats
    s: float
    t: float
    inverse: Floats  # (XᵀX)⁻¹
    widened_u: Floats | None  # of the coefficients, from the inputs' uncertainties
    y_u: float | None
    findings: tuple[Finding, ...]

    @property
    def coefficients_u(self) -> Floats:
        return self.s * np.sqrt(np.diag(self.inverse))

    @property
    def correlations(self) -> Floats:
        scale = np.sqrt(np.diag(self.inverse))
        return np.asarray(self.inverse / np.outer(scale, scale))

    def bands(self, x: Floats) -> Bands:
        design = _design(x)

        def spread(matrix: Floats) -> Floats:
            return np.asarray(np.sqrt(np.maximum(np.einsum("ij,jk,ik->i", design, matrix, design), 0)))

        leverage = spread(self.inverse)
        confidence, prediction = self.t * self.s * leverage, self.t * self.s * np.hypot(1, leverage)
        if self.widened_u is None:
            return Bands(design @ self.coefficients, confidence, prediction, None, None)
        widened = self.t * spread(np.outer(self.widened_u, self.widened_u) * self.correlations)
        return Bands(
            design @ self.coefficients, confidence, prediction, widened, widened * np.hypot(1, leverage) / leverage
        )

    def over_range(self) -> Floats:
        return np.linspace(self.x.min(), self.x.max(), 101)[:, None] if self.x.shape[1] == 1 else self.x

    @property
    def largest_uncertainty(self) -> float:
        return float(self.bands(self.over_range()).uncertainty.max())


class Value(Struct, frozen=True):
    source: Readout | TableValue
    value: float
    u: float
    is_extrapolated: bool = False
    x: Floats | None = None  # as fitted; None for a table value


def _design(x: Floats) -> Floats:
    return np.column_stack((np.ones(len(x)), x))


def _fitted_x(study: CurveStudy, record: CurvePoint | Readout, predictors: int) -> Floats:
    if not record.x:
        raise Unsound(warning(Topic.INPUT_MISSING, record, "x"))
    if len(record.x) != predictors:
        raise Unsound(error(Topic.PREDICTORS_DIFFER, record, "x", needed=predictors))
    if study.is_logarithmic and min(record.x) <= 0:
        raise Unsound(error(Topic.NOT_POSITIVE, record, "x"))
    return np.log10(record.x) if study.is_logarithmic else np.array(record.x, float)


def fit_curve(study: CurveStudy) -> Fit:
    check_read((study, *study.points))
    predictors = max(len(study.points[0].x), 1) if study.points else 1
    if predictors > MOST_PREDICTORS:
        raise Unsound(error(Topic.PREDICTORS_DIFFER, study.points[0], "x", needed=MOST_PREDICTORS))
    x = np.array([_fitted_x(study, each, predictors) for each in study.points])
    y = np.array([given(each, "y") for each in study.points])
    if (dof := len(y) - predictors - 1) < 1:
        raise Unsound(warning(Topic.TOO_FEW_VALUES, study, "points", needed=predictors + 2))
    design = _design(x)
    norms = np.linalg.norm(design, axis=0)
    if not norms.all() or np.linalg.cond(design / norms) > 1e7:
        raise Unsound(error(Topic.PREDICTORS_DEPENDENT, study.points[-1], "x"))
    by_y = np.linalg.pinv(design / norms) / norms[:, None]
    coefficients, inverse = by_y @ y, by_y @ by_y.T
    residuals = y - design @ coefficients
    s = math.sqrt(float(residuals @ residuals) / dof)

    x_u, y_u, averaged = not_negative(study, "x_u"), not_negative(study, "y_u"), within(study, "averaged", 1, 10**6)
    if y_u is not None and averaged:
        y_u = math.sqrt(y_u**2 / averaged + s**2)
    findings = [warning(Topic.Y_U_UNDER_S, study, "y_u")] * (y_u is not None and y_u < s)
    widened_u = None
    if x_u is not None or y_u is not None:
        y_u = s if y_u is None else y_u
        by_x = [np.outer(inverse[:, at], residuals) - coefficients[at] * by_y for at in range(1, predictors + 1)]
        widened_u = np.sqrt(y_u**2 * (by_y**2).sum(axis=1) + (x_u or 0) ** 2 * (np.hstack(by_x) ** 2).sum(axis=1))
    return Fit(x, y, coefficients, s, t_quantile(BAND_CONFIDENCE, dof), inverse, widened_u, y_u, tuple(findings))


def read_off(study: CurveStudy, fit: Fit, readout: Readout) -> Value:
    check_read([readout])
    x = _fitted_x(study, readout, fit.x.shape[1])
    bands, is_outside = fit.bands(x[None, :]), (x < fit.x.min(axis=0)) | (x > fit.x.max(axis=0))
    # The source prescribes the band's largest half-width for every value; outside the data it is wider still.
    u = max(fit.largest_uncertainty, float(bands.uncertainty[0]))
    return Value(readout, float(bands.fitted[0]), u, bool(is_outside.any()), x)


def table_value(entry: TableValue) -> Value:
    check_read([entry])
    if not entry.values:
        raise Unsound(warning(Topic.INPUT_MISSING, entry, "values"))
    not_negative(entry, "reproducibility")
    mean, s = mean_and_deviation(entry.values)
    return Value(
        entry, mean, math.sqrt(given(entry, "reproducibility") ** 2 + (_SINGLE_RESULT_VARIANCE if s is None else s**2))
    )
