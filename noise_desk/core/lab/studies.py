"""What is entered into each kind of study. Their calculations are loaded only when one is opened."""

import datetime
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.records import Record
from noise_desk.core.statistics.estimators import Estimator


class Study(Record, frozen=True, kw_only=True):
    name: str = ""


class MethodStudy(Study, frozen=True, kw_only=True):
    span: str = ""  # the id of a workplace or task whose series is studied; empty: the readings here
    readings: tuple[Reading, ...] = ()
    confidence_percent: float | None = None  # None: each method's own
    known_sigma_db: float | None = None
    estimator: Estimator = Estimator.LOG_SAMPLE
    trlv_class: int | None = None
    # The experiment. Without n or σ it takes the series'.
    series_length: int | None = None
    true_sigma_db: float | None = None
    runs: int | None = 40_000
    seed: int | None = 1
    # The confidence of each curve in the chart of factors; None leaves it out. Deisenroth compares the first three.
    land_percent: float | None = 95.0
    d1_percent: float | None = 98.5
    dt_percent: float | None = 96.3
    d2_percent: float | None = None
    log_t_percent: float | None = 95.0
    log_gauss_percent: float | None = None
    shown_factor: float | None = None  # of the densities; None: the series' scatter factor
    mean_of: int | None = 5  # so many skewed values; None leaves their chart out


# By method, the field that holds its curve's confidence.
CURVE_FIELDS = {
    "land": "land_percent",
    "d1": "d1_percent",
    "dt": "dt_percent",
    "d2": "d2_percent",
    "din45645": "log_t_percent",
    "log-gauss": "log_gauss_percent",
}


class Distribution(Code):
    NORMAL = auto()
    RECTANGULAR = auto()
    TRIANGULAR = auto()
    TRAPEZOIDAL = auto()
    LOGNORMAL = auto()


class BudgetInput(Record, frozen=True, kw_only=True):
    name: str = ""
    value: float | None = None
    distribution: Distribution = Distribution.NORMAL
    u: float | None = None
    half_width: float | None = None  # of a normal input: its U, with a factor or a confidence
    beta: float | None = None
    coverage_factor: float | None = None
    confidence_percent: float | None = None
    dof: float | None = None
    values: tuple[float, ...] = ()  # type A
    pooled_s: float | None = None
    note: str = ""


class Correlation(Record, frozen=True, kw_only=True):
    first: str = ""  # names of inputs
    second: str = ""
    r: float | None = None  # None: estimated from their paired values


class BudgetStudy(Study, frozen=True, kw_only=True):
    formula: str = ""
    unit: str = ""
    inputs: tuple[BudgetInput, ...] = ()
    correlations: tuple[Correlation, ...] = ()
    coverage_factor: float | None = None  # None: for 95 %, by the degrees of freedom
    draws: int | None = 1_000_000
    seed: int | None = 1
    trimmed_percent: float | None = None  # of each tail
    swept_input: str = ""  # its name; empty: the one that contributes most
    swept_to: float | None = None  # None: five times its u


class Compared(Code):
    LABS = auto()
    PEOPLE = auto()
    METERS = auto()
    GROUPS = auto()  # within one lab, for intermediate precision


class RingCell(Record, frozen=True, kw_only=True):
    """Rows of the same lab and level form one cell."""

    level: str = ""
    lab: str = ""
    values: tuple[float, ...] = ()
    exclusion_reason: str = ""


class RingTest(Study, frozen=True, kw_only=True):
    compared: Compared = Compared.LABS
    unit: str = ""
    cells: tuple[RingCell, ...] = ()


class CheckValue(Record, frozen=True, kw_only=True):
    value: float | None = None
    date: datetime.date | None = None


class ReferenceCheck(Study, frozen=True, kw_only=True):
    unit: str = ""
    instrument: str = ""  # whose calibration checks are the series; empty: the values here
    checks: tuple[CheckValue, ...] = ()
    reference: float | None = None
    reference_u: float | None = None
    method_s: float | None = None
    method_dof: float | None = None
    repeatability: float | None = None
    reproducibility: float | None = None
    tolerance: float | None = None


class CurvePoint(Record, frozen=True, kw_only=True):
    x: tuple[float, ...] = ()
    y: float | None = None


class Readout(Record, frozen=True, kw_only=True):
    """A place at which the curve is read."""

    name: str = ""
    x: tuple[float, ...] = ()


class TableValue(Record, frozen=True, kw_only=True):
    name: str = ""
    values: tuple[float, ...] = ()
    reproducibility: float | None = None


class CurveStudy(Study, frozen=True, kw_only=True):
    unit: str = ""
    is_logarithmic: bool = False
    x_u: float | None = None
    y_u: float | None = None
    averaged: int | None = None  # each y is the mean of so many measurements
    points: tuple[CurvePoint, ...] = ()
    readouts: tuple[Readout, ...] = ()
    table_values: tuple[TableValue, ...] = ()
