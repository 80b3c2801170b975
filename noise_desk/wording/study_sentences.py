"""What is said about studies."""

from noise_desk.core.findings import Topic
from noise_desk.wording.language import Wording, phrase

STUDY_SENTENCES: dict[Topic, Wording] = {
    Topic.STUDY_WITHOUT_RESULT: (
        phrase("The chosen study has no result in dB, so nothing is taken from it."),
        phrase("Complete it, or choose another."),
    ),
    Topic.STUDY_REPLACES_VALUE: phrase("The study's figure replaces the typed one."),
    Topic.EXTRAPOLATED: phrase("The curve is read outside the range of its points, where it may not hold."),
    Topic.INPUT_MISSING: phrase("This is still missing."),
    Topic.NEGATIVE: phrase("The value cannot be negative."),
    Topic.EXTREME_FIGURE: phrase("The figure is too large or too small to calculate with."),
    Topic.STUDY_COVERS_POSITION: phrase(
        "The comparison includes how each person places the microphone, so it replaces u3 as well as u2."
    ),
    Topic.NO_INPUTS: (
        phrase("There is no input quantity yet."),
        phrase("Enter the first with its name, value and uncertainty."),
    ),
    Topic.FEW_PARTICIPANTS: phrase(
        "From {count} participants, sR is only a rough estimate. {needed} or more are usual."
    ),
    Topic.TOO_FEW_VALUES: phrase("Too few values: it takes at least {needed}."),
    Topic.TOO_MANY_ROWS: phrase("There are more rows than the limit of {limit}."),
    Topic.ESTIMATOR_NEEDS_TWO: phrase("This estimator is for exactly two levels, so the d-tests have no bounds."),
    Topic.SUSPECT_LEVEL: phrase(
        "{level_db} dB is suspect by Grubbs' test at 5 %. It stays in: exclude it only for a known cause."
    ),
    Topic.ENERGIES_NOT_NORMAL: (
        phrase(
            "The scatter factor {factor} is over {limit}, so the upper bounds of VDI 3723-1 and of the Gauss and t "
            "tests on the energies hold less often than they claim."
        ),
        phrase("The exact bound and ISO 9612 are not affected."),
    ),
    Topic.SCATTER_NOT_DRAWN: phrase(
        "The factors and densities of a series are drawn only for a scatter from {lowest} to {highest} dB."
    ),
    Topic.NAME_INVALID: phrase("A name starts with a letter and holds only letters, digits and _."),
    Topic.NAME_TWICE: phrase("This name or pair stands twice."),
    Topic.STATED_TWICE: phrase("State one only: a value with u, a value with a half-width, or a series."),
    Topic.FORMULA_TOO_LARGE: phrase("The formula is longer than {limit} characters, or nested too deeply."),
    Topic.FORMULA_MALFORMED: (
        phrase("The formula is incomplete."),
        phrase("Check its brackets, and write each product with *."),
    ),
    Topic.FORMULA_SIGN: phrase("“{text}” cannot stand in a formula. It takes names, numbers, brackets and + − * / ^."),
    Topic.FORMULA_UNKNOWN_NAME: phrase("There is no input “{text}”."),
    Topic.FORMULA_UNKNOWN_FUNCTION: phrase("There is no function “{text}”. There are {names}."),
    Topic.FORMULA_DIVIDES_BY_ZERO: phrase("The formula divides by zero at the inputs' values."),
    Topic.FORMULA_UNDEFINED: phrase("The formula or its slope is not defined at the inputs' values, or is too large."),
    Topic.CORRELATION_NOT_ESTIMABLE: phrase("State r, or give both inputs series of equal length that scatter."),
    Topic.CORRELATIONS_IMPOSSIBLE: phrase("These correlations cannot all hold together."),
    Topic.CORRELATED_NOT_NORMAL: phrase(
        "Monte Carlo takes correlations between normal inputs only, so it was not run: {names}."
    ),
    Topic.DOF_UNDEFINED: (
        phrase("With correlated inputs there are no effective degrees of freedom."),
        phrase("Check the coverage factor."),
    ),
    Topic.INPUT_UNUSED: phrase("The formula does not use this input."),
    Topic.NO_SENSITIVITY: phrase("The slope is zero here, so the linear result misses this input. Go by Monte Carlo."),
    Topic.NORMAL_IN_DENOMINATOR: phrase(
        "A normal input in a denominator can make Monte Carlo's u unstable: {names}. If so, trim 0.05 % of each tail."
    ),
    Topic.DRAWS_UNDEFINED: phrase("The formula is not defined for {share} of the draws; they do not count."),
    Topic.LINEAR_CONFIRMED: phrase("Monte Carlo confirms the linear result."),
    Topic.LINEAR_NOT_CONFIRMED: phrase("Monte Carlo does not confirm the linear result. Report its interval instead."),
    Topic.TOO_FEW_LABS: phrase("It takes values of at least two participants at one level."),
    Topic.TOO_FEW_DOF: (
        phrase("There are {count} degrees of freedom, and at least {needed} are wanted."),
        phrase("Add groups."),
    ),
    Topic.STRAGGLER: phrase("A straggler: past the 5 % value. It stays in."),
    Topic.OUTLIER: phrase("An outlier: past the 1 % value. It stays in until you exclude it with a reason."),
    Topic.SUSPECT_IN_CELL: (
        phrase("Grubbs' test traces this participant's large scatter to the value {value}."),
        phrase("Look for a slip there before you exclude all their values."),
    ),
    Topic.BETWEEN_LABS_ZERO: phrase(
        "The means scatter less than repeatability lets expect, so the between-lab deviation is set to 0."
    ),
    Topic.REPRODUCIBILITY_TOO_SMALL: phrase("The reproducibility cannot be smaller than the repeatability."),
    Topic.METHOD_S_FROM_SERIES: phrase("The method's deviation is not stated, so that of this series stands in."),
    Topic.BIAS_SIGNIFICANT: (
        phrase("The bias is significant."),
        phrase("Correct for it, or use the uncorrected uncertainty."),
    ),
    Topic.PRECISION_TOO_POOR: (
        phrase("The series scatters more than the method should."),
        phrase("Look for the cause."),
    ),
    Topic.PAST_ACTION_LINE: phrase(
        "Values past an action line: {count}, first no. {number}. Have the instrument checked."
    ),
    Topic.PAST_WARNING_LINE: phrase("Values past a warning line: {count}, first no. {number}."),
    Topic.PREDICTORS_DIFFER: phrase("Each row needs the same number of x values: {needed}."),
    Topic.PREDICTORS_DEPENDENT: phrase("No curve can be fitted: an x does not vary, or follows from the others."),
    Topic.Y_U_UNDER_S: phrase("u(y) is under the scatter about the curve, which is unrealistic."),
}
