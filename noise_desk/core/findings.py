"""What the program has to say about an input or a result, as codes and figures."""

from collections.abc import Iterable, Mapping
from enum import auto

from msgspec import Struct, field

from noise_desk.core.codes import Code
from noise_desk.core.records import Record


class Severity(Code):
    ERROR = auto()  # an input cannot be right
    WARNING = auto()  # something is missing, or a rule is broken
    INFO = auto()  # worth knowing, or a recommendation


class Topic(Code):
    # Input
    UNREADABLE = auto()
    OUT_OF_RANGE = auto()
    NOT_POSITIVE = auto()
    BANDS_INCOMPLETE = auto()
    DAY_OVER_24_H = auto()
    DURATION_OUTSIDE_RANGE = auto()
    RANGE_INCOMPLETE = auto()
    NO_TASKS = auto()
    NO_READINGS = auto()
    TASK_WITHOUT_LEVEL = auto()
    NO_DURATION = auto()
    LEVEL_MISSING = auto()
    READINGS_WITHOUT_TASK = auto()
    PEAK_UNDER_LEVEL = auto()
    WORKING_DAY_ASSUMED = auto()
    DURATIONS_DIFFER_FROM_DAY = auto()
    DURATIONS_UNDER_8_H = auto()
    DURATIONS_OVER_8_H = auto()
    TASK_TWICE = auto()
    READING_LONGER_THAN_TASK = auto()
    MEASURED_AFTER_PROTOCOL = auto()
    OBSERVED_DURATIONS_USED = auto()
    REASON_MISSING = auto()
    MORE_MEMBERS_THAN_PEOPLE = auto()
    HEADCOUNT_ASSUMED = auto()
    # Uncertainty and class
    SINGLE_READING = auto()
    ESTIMATE_NOT_MINOR = auto()
    ESTIMATE_WITHOUT_UNCERTAINTY = auto()
    ESTIMATE_UNUSED = auto()
    INSTRUMENT_ASSUMED = auto()
    SHARED_INSTRUMENT = auto()
    OUTSIDE_TABLE_C4 = auto()
    NO_ACCURACY_CLASS = auto()
    CLASS_ESTIMATE_NOT_TASK_BASED = auto()
    CLASS_ESTIMATE_BETTER_THAN_U = auto()
    # Verdict
    METHODS_DISAGREE = auto()
    NOT_NORMAL = auto()
    BOUND_USELESS = auto()
    PEAK_NEAR_ACTION_VALUE = auto()
    # Sampling rules
    TOO_FEW_READINGS = auto()
    READING_TOO_SHORT = auto()
    SPREAD_ADD_READINGS = auto()
    SPREAD_SPLIT_TASK = auto()
    SPREAD_ADD_DAYS = auto()
    MORE_WORKERS_RECOMMENDED = auto()
    TOO_FEW_WORKERS = auto()
    SAMPLE_LENGTH = auto()
    SAMPLES_UNEQUAL = auto()
    TOTAL_TIME_TOO_SHORT = auto()
    DAY_NOT_COVERED = auto()
    SAMPLING_UNCERTAINTY_HIGH = auto()
    SAMPLING_UNCERTAINTY_TOO_HIGH = auto()
    NOT_CHECKED = auto()
    # Instruments
    CALIBRATION_DRIFT = auto()
    CALIBRATION_OF_OTHER_INSTRUMENT = auto()
    CALIBRATION_NOT_TIED = auto()
    LABORATORY_CHECK_OVERDUE = auto()
    READING_EXCLUDED = auto()
    # Hearing protectors
    PROTECTOR_DATA_MISSING = auto()
    NOISE_KIND_MISSING = auto()
    PROTECTOR_KIND_MISSING = auto()
    PROTECTOR_WITHOUT_EFFECT = auto()
    ALLOWANCE_NOT_SET = auto()
    ALLOWANCE_ASSUMED = auto()
    DOSE_AS_STEADY = auto()
    DOSE_FROM_LOG = auto()
    DOSE_INCOMPLETE = auto()
    DOSE_WITHOUT_TIME = auto()
    DOSE_NEAR_TRIGGER = auto()
    OVER_HIGHEST_STEADY = auto()
    PEAK_NOT_JUDGED = auto()
    LONG_SHIFT = auto()
    NRR_MISSING = auto()
    ONE_SHIFT_OVER = auto()
    SHIFT_FROM_READING = auto()
    TOO_LOUD_FOR_RATING = auto()
    TOO_SHORT_FOR_RATING = auto()
    IMPULSE_UNDER_LEVEL = auto()
    IMPULSE_NOT_MEASURED = auto()
    ADJUSTMENTS_NOT_CAPPED = auto()
    RATING_OVER_LIMIT = auto()
    BANDS_DIFFER_FROM_LEVEL = auto()
    UNPROTECTED_TOO_LONG = auto()
    UNPROTECTED_UNUSED = auto()
    OVER_LIMIT_AT_EAR = auto()
    PEAK_OVER_LIMIT_AT_EAR = auto()
    OVER_LIMIT_UNPROTECTED = auto()
    PEAK_OVER_LIMIT_UNPROTECTED = auto()
    PEAK_HIGH_AT_EAR = auto()
    PEAK_AT_EAR_UNKNOWN = auto()
    TOO_LITTLE_PROTECTION = auto()
    TOO_MUCH_PROTECTION = auto()
    QUALIFIED_USE_REQUIRED = auto()
    # Week
    WEEK_INCOMPLETE = auto()
    WEEK_OVER_7_DAYS = auto()
    WEEK_WITHOUT_UNCERTAINTY = auto()
    # Measures
    EFFECT_WITHOUT_SOURCE = auto()
    EFFECT_WITHOUT_AMOUNT = auto()
    MOVE_INCOMPLETE = auto()
    MOVES_TOO_MUCH_TIME = auto()
    MEASURE_INCOMPLETE = auto()
    MEASURE_OVERDUE = auto()
    MEASURE_AGAIN = auto()
    ENTER_MOVED_HOURS = auto()
    # Noise map
    NO_SCALE = auto()
    NOT_PLACED = auto()
    BESIDE_THE_PLAN = auto()
    MARKER_WITHOUT_SOURCE = auto()
    OUTLINE_INCOMPLETE = auto()
    SPOTS_MERGED = auto()
    TOO_FEW_SPOTS = auto()
    TOO_MANY_SPOTS = auto()
    SPOTS_IN_A_LINE = auto()
    SPOT_IN_NO_ROOM = auto()
    ZONE_UNCONFIRMED = auto()
    LOUD_OUTSIDE_ZONES = auto()
    ZONE_END_UNKNOWN = auto()
    # Reading a table
    CLOCK_READ_AS_HOURS = auto()
    DATE_ORDER_ASSUMED = auto()
    COLUMNS_IGNORED = auto()
    ROW_IGNORED = auto()
    RANGE_IGNORED = auto()
    CELLS_IGNORED = auto()
    TABLE_TURNED = auto()
    SHEET_IGNORED = auto()
    CELL_STRUCK = auto()
    CELL_NOT_READ = auto()
    VALUE_MARKED = auto()
    READ_AS_BOUND = auto()
    UNIT_FROM_SUM = auto()
    WORKING_DAY_FROM_TEXT = auto()
    READ_AS_ONE_DAY = auto()
    READ_AS_UNPROTECTED = auto()
    REMARK_ON_READING = auto()
    SHARES_OF_DAY = auto()
    READ_AS_TIME_MEASURED = auto()
    READ_AS_WORKING_DAY = auto()
    READ_AS_WORKPLACES = auto()
    BLOCKS_ARE_WORKPLACES = auto()
    WORKPLACES_FILL_ONE_DAY = auto()
    PERIODS_ARE_TASKS = auto()
    TIME_COUNTS_ONCE = auto()
    READINGS_SHARED = auto()
    # Reading a meter export
    OVERLOADED = auto()
    STRETCH_CUT = auto()
    LOG_DROPOUTS = auto()
    LOG_OVERLOADED = auto()
    LOG_PAUSED = auto()
    LOG_GAPS = auto()
    LOG_ROWS_WITHOUT_TIME = auto()
    LOG_ROWS_TWICE = auto()
    LOG_TIME_GOES_BACK = auto()
    LOG_CLOCK_CHANGE = auto()
    LOG_TWELVE_HOUR_CLOCK = auto()
    LOG_TIME_IS_UTC = auto()
    LOG_DATE_AMBIGUOUS = auto()
    LOG_SECONDS_ASSUMED = auto()
    LOG_CLOCK_IS_HOURS = auto()
    LOG_DURATION_UNKNOWN = auto()
    LOG_WEIGHTING_UNKNOWN = auto()
    LOG_SEVERAL_LEVELS = auto()
    LOG_SAMPLED_LEVELS = auto()
    LOG_RUNNING_ONLY = auto()
    LOG_LAST_CYCLE_ONLY = auto()
    LOG_DIFFERS_FROM_SUMMARY = auto()
    LOG_PEAK_FROM_SUMMARY = auto()
    LOG_PEAK_NOT_C = auto()
    LOG_MARKERS = auto()
    LOG_PEAK_NOT_READ = auto()
    LOG_CORRECTED = auto()
    LOG_UNDER_RANGE = auto()
    LOG_EXCHANGE_RATE = auto()
    LOG_THRESHOLD = auto()
    LOG_SPOT_READINGS = auto()
    LOG_ROWS_OVERLAP = auto()
    LOG_STUCK = auto()
    LOG_FLAT_TOP = auto()
    LOG_PHONE = auto()
    # Studies
    STUDY_WITHOUT_RESULT = auto()
    STUDY_REPLACES_VALUE = auto()
    EXTRAPOLATED = auto()
    INPUT_MISSING = auto()
    NEGATIVE = auto()
    EXTREME_FIGURE = auto()
    STUDY_COVERS_POSITION = auto()
    TOO_FEW_VALUES = auto()
    NO_INPUTS = auto()
    FEW_PARTICIPANTS = auto()
    TOO_MANY_ROWS = auto()
    ESTIMATOR_NEEDS_TWO = auto()
    SUSPECT_LEVEL = auto()
    ENERGIES_NOT_NORMAL = auto()
    SCATTER_NOT_DRAWN = auto()
    NAME_INVALID = auto()
    NAME_TWICE = auto()
    STATED_TWICE = auto()
    FORMULA_TOO_LARGE = auto()
    FORMULA_MALFORMED = auto()
    FORMULA_SIGN = auto()
    FORMULA_UNKNOWN_NAME = auto()
    FORMULA_UNKNOWN_FUNCTION = auto()
    FORMULA_DIVIDES_BY_ZERO = auto()
    FORMULA_UNDEFINED = auto()
    CORRELATION_NOT_ESTIMABLE = auto()
    CORRELATIONS_IMPOSSIBLE = auto()
    CORRELATED_NOT_NORMAL = auto()
    DOF_UNDEFINED = auto()
    INPUT_UNUSED = auto()
    NO_SENSITIVITY = auto()
    NORMAL_IN_DENOMINATOR = auto()
    DRAWS_UNDEFINED = auto()
    LINEAR_CONFIRMED = auto()
    LINEAR_NOT_CONFIRMED = auto()
    TOO_FEW_LABS = auto()
    TOO_FEW_DOF = auto()
    STRAGGLER = auto()
    OUTLIER = auto()
    SUSPECT_IN_CELL = auto()
    BETWEEN_LABS_ZERO = auto()
    REPRODUCIBILITY_TOO_SMALL = auto()
    METHOD_S_FROM_SERIES = auto()
    BIAS_SIGNIFICANT = auto()
    PRECISION_TOO_POOR = auto()
    PAST_ACTION_LINE = auto()
    PAST_WARNING_LINE = auto()
    PREDICTORS_DIFFER = auto()
    PREDICTORS_DEPENDENT = auto()
    Y_U_UNDER_S = auto()


Figure = float | str | tuple[str, ...]


class Finding(Struct, frozen=True):
    """`record_id` and `field_name` name the input concerned, where there is one."""

    code: Topic
    severity: Severity
    record_id: str | None = None
    field_name: str | None = None
    figures: Mapping[str, Figure] = field(default_factory=dict)


def error(code: Topic, record: Record | None = None, field_name: str | None = None, **figures: Figure) -> Finding:
    return Finding(code, Severity.ERROR, record.id if record else None, field_name, figures)


def warning(code: Topic, record: Record | None = None, field_name: str | None = None, **figures: Figure) -> Finding:
    return Finding(code, Severity.WARNING, record.id if record else None, field_name, figures)


def info(code: Topic, record: Record | None = None, field_name: str | None = None, **figures: Figure) -> Finding:
    return Finding(code, Severity.INFO, record.id if record else None, field_name, figures)


def gravest_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    order = list(Severity)
    return tuple(sorted(findings, key=lambda finding: order.index(finding.severity)))


def count_open(findings: Iterable[Finding]) -> int:
    """Errors and warnings: what still needs doing."""
    return sum(finding.severity is not Severity.INFO for finding in findings)
