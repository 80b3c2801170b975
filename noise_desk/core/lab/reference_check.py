"""Repeated measurements of a reference, and their control chart: after Ellinger and Eurolab's report 1/2006."""

import math
from collections.abc import Sequence
from itertools import accumulate

from msgspec import Struct

from noise_desk.core.exposure.equipment import Round
from noise_desk.core.exposure.screening import screen
from noise_desk.core.findings import Finding, Topic, error, info, warning
from noise_desk.core.lab.checking import LARGEST, Unsound, check_read, given, not_negative, within
from noise_desk.core.lab.critical_values import variance_ratio
from noise_desk.core.lab.studies import CheckValue, ReferenceCheck
from noise_desk.core.rounding import denoised
from noise_desk.core.statistics.levels import mean_and_deviation


class Criterion(Struct, frozen=True):
    value: float
    limit: float

    @property
    def is_met(self) -> bool:
        return denoised(self.value) <= denoised(self.limit)


class Checked(Struct, frozen=True):
    series: tuple[CheckValue, ...]
    reference: float
    mean: float
    s: float
    deviations: tuple[float, ...]
    against_method: Criterion | None  # s² / s_v²
    against_repeatability: Criterion | None  # s² / σ_r²
    bias: Criterion | None
    bias_against_ring_test: Criterion | None
    corrected_u: float | None
    uncorrected_u: float | None
    findings: tuple[Finding, ...]

    @property
    def cumulative_sums(self) -> tuple[float, ...]:
        return tuple(accumulate(self.deviations))


def series_of_instrument(instrument_id: str, calibrations: Sequence[Round]) -> tuple[CheckValue, ...]:
    """Before and after, by date; checks without one come last."""
    own = [check for check in calibrations if check.instrument == instrument_id]
    if faults := [finding for check in own for finding in screen(check)]:
        raise Unsound(*faults)
    own.sort(key=lambda check: check.date.toordinal() if check.date else math.inf)
    return tuple(
        CheckValue(value=value, date=check.date)
        for check in own
        for value in (check.before_db, check.after_db)
        if value is not None
    )


def check_reference(study: ReferenceCheck, series: Sequence[CheckValue]) -> Checked:
    check_read((study, *series))
    values = tuple(given(each, "value") for each in series)
    n, reference = len(values), given(study, "reference")
    if n < 2:
        raise Unsound(warning(Topic.TOO_FEW_VALUES, study, "instrument" if study.instrument else "checks", needed=2))
    reference_u, method_s, sigma_r, sigma_big_r, tolerance = (
        not_negative(study, name)
        for name in ("reference_u", "method_s", "repeatability", "reproducibility", "tolerance")
    )
    if sigma_r is not None and sigma_big_r is not None and sigma_big_r < sigma_r:
        raise Unsound(error(Topic.REPRODUCIBILITY_TOO_SMALL, study, "reproducibility"))
    mean, deviation = mean_and_deviation(values)
    s, bias = deviation or 0, mean - reference
    deviations = tuple(denoised(round(value - reference, 12)) for value in values)

    of_method = (
        Criterion((s / method_s) ** 2, variance_ratio(n - 1, within(study, "method_dof", 1, LARGEST)))
        if method_s
        else None
    )
    of_repeatability = Criterion((s / sigma_r) ** 2, variance_ratio(n - 1, None)) if sigma_r else None
    of_bias = of_ring_test = corrected_u = None
    if sigma_r is not None and sigma_big_r is not None:
        of_ring_test = Criterion(abs(bias), 2 * math.sqrt(sigma_big_r**2 - sigma_r**2 * (n - 1) / n))
    findings = [warning(Topic.INPUT_MISSING, study, "reference_u")] * (reference_u is None)
    if reference_u is not None:
        of_bias = Criterion(abs(bias), 2 * math.sqrt(s**2 / n + reference_u**2))
        corrected_u = math.sqrt((s if method_s is None else method_s) ** 2 + s**2 / n + reference_u**2)
        findings += [info(Topic.METHOD_S_FROM_SERIES, study, "method_s")] * (method_s is None)
    findings += [warning(Topic.BIAS_SIGNIFICANT)] * any(each and not each.is_met for each in (of_bias, of_ring_test))
    findings += [warning(Topic.PRECISION_TOO_POOR)] * any(
        each and not each.is_met for each in (of_method, of_repeatability)
    )
    uncorrected_u = None if corrected_u is None else math.hypot(corrected_u, bias)
    for limit, note in (
        (tolerance, Topic.PAST_ACTION_LINE),
        (uncorrected_u and 2 * uncorrected_u, Topic.PAST_WARNING_LINE),
    ):
        if limit is not None and (past := [number for number, each in enumerate(deviations, 1) if abs(each) > limit]):
            findings.append(warning(note, count=len(past), number=past[0]))
    criteria = (of_method, of_repeatability, of_bias, of_ring_test)
    return Checked(
        tuple(series), reference, mean, s, deviations, *criteria, corrected_u, uncorrected_u, tuple(findings)
    )
