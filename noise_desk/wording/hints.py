"""What to enter in a field, by its name."""

from noise_desk.core.lab.studies import CURVE_FIELDS
from noise_desk.wording.language import Language, phrase

_BANDS = phrase("In dB, unweighted: all eight bands, or none.")
_RANGE = phrase("If the duration varies, its range. It adds to the uncertainty; leave both empty if it does not vary.")
_HML = phrase("Attenuation of high, medium and low frequencies, from the protector's data sheet.")
HINTS = {
    "level_db": phrase("The A-weighted mean level of one measurement."),
    **dict.fromkeys(
        ("dose_80_percent", "dose_90_percent", "lavg_80_db", "lavg_90_db"),
        phrase(
            "As the dosimeter shows it for the time measured: criterion 90 dB, exchange rate 5 dB, with this threshold."
        ),
    ),
    "laieq_db": phrase("The mean level with the time weighting “impulse”. From 3 dB over LAeq it adds up to 6 dB."),
    "tone_db": phrase("3 dB for clear tones or intelligible speech, 6 dB for prominent ones; else leave it empty."),
    "peak_db": phrase("The highest C-weighted peak of this measurement, if it was measured."),
    "minutes": phrase("How long this one measurement took, in minutes. Or with a unit: 2:30 min, 90 s, 7:30 h."),
    "duration_h": phrase(
        "The task's time per day, in hours: 1.5 or 1:30 or 90 min. If it varies, Tab leads to its range."
    ),
    "shortest_h": _RANGE,
    "longest_h": _RANGE,
    "observed_durations_h": phrase("Durations on several days, set apart by semicolons. Their mean is used."),
    "working_day_h": phrase("The effective length of the working day, such as 8 or 7:30."),
    "group_size": phrase("How many workers do this same work."),
    "instrument": phrase("A class 1 meter lowers the uncertainty. Register instruments to name them in the protocol."),
    "calibration": phrase(
        "It gives the date, the meter and its calibration check. Without a choice, that of the same day counts."
    ),
    "area": phrase("A hall, a department or a building site. It groups workplaces and activities."),
    "review_date": phrase("When this assessment is to be looked at again. The site overview reminds you."),
    "reduction_db": phrase(
        "By how much the level at the worker falls. Other machines are heard there too, so this is less than the "
        "machine alone gains."
    ),
    "corners": phrase("x / y of each corner in metres, set apart by semicolons: 0 / 0; 10 / 0; 10 / 5."),
    "is_spot": phrase("Whether the activity's measured level is that of this place, and so enters the map."),
    "exclusion_reason": phrase("With a reason here, the reading stays on record and leaves the calculation."),
    "estimated_level_db": phrase("For a minor task without readings, such as a break."),
    "estimated_u_db": phrase("How far the estimate may be off (standard uncertainty), such as 3 dB."),
    "pattern": phrase("Steady noise may be measured for less than 5 min; cyclic noise needs three cycles."),
    "noise_kind": phrase("Low frequency: LCeq lies 5 dB or more over LAeq."),
    "lceq_db": phrase("The C-weighted mean level. It allows the HML and SNR methods."),
    "octave_bands_db": _BANDS,
    "apv_db": _BANDS,
    "h_db": _HML,
    "m_db": _HML,
    "l_db": _HML,
    "unprotected_minutes": phrase("Time per day in this noise without the protector."),
    "qualified_use": phrase("With regular training in its use, no practice allowance is taken off."),
    "allowance_db": phrase("Taken off the laboratory attenuation."),
    "instrument_u_db": phrase("Replaces 0.7 dB (class 1) or 1.5 dB. It needs a reason."),
    "position_u_db": phrase("Replaces 1 dB. It needs a reason."),
    "class_estimate_db": phrase("TRLV Lärm: how well the readings stand for the typical long-term exposure."),
    "workplace": phrase("A workplace of this project; or leave it empty and enter a name and a level."),
    "span": phrase("A workplace's or a task's readings; or leave it, and type or paste levels below."),
    "confidence_percent": phrase("Leave it empty, and each method keeps its own."),
    "known_sigma_db": phrase("The true scatter, if it is known from elsewhere. Only Log-Gauss uses it."),
    "series_length": phrase("Leave it empty to take that of the series."),
    "true_sigma_db": phrase("Leave it empty to take that of the series."),
    **dict.fromkeys(
        CURVE_FIELDS.values(), phrase("The one-sided certainty of this curve. Leave it empty to hide the curve.")
    ),
    "shown_factor": phrase("For the first two charts. 3 dB are a factor of 2, and 6 dB of 4."),
    "mean_of": phrase("The last chart shows how near to normal the mean of so many values is."),
    "swept_input": phrase(
        "The name of an input. The charts show how large its u may be before the linear result fails."
    ),
    "seed": phrase("The same seed gives the same random numbers."),
    "formula": phrase(
        "Names of inputs, numbers, + − * / ^, and sqrt, exp, ln, lg, sin, cos, tan, asin, acos, atan, abs."
    ),
    "unit": phrase("Only a result in dB can be used by a workplace."),
    "u": phrase("The standard uncertainty. Or leave it empty, and give a half-width or a series."),
    "half_width": phrase("Of a bounded distribution its half-width; of a normal one U, with k or a confidence."),
    "beta": phrase("Of a trapezoid: the width of its top over that of its base."),
    "values": phrase("Several values, set apart by semicolons."),
    "r": phrase("From −1 to 1. Leave it empty to estimate it from the two series."),
    "x": phrase("One value, or several predictors set apart by semicolons."),
    "x_u": phrase("Of the fitted x, so of its logarithm where one is taken."),
    "reproducibility": phrase(
        "For table values: 1.2 dB for sound reduction, 1.5 for impact level, 1.0 for impact reduction."
    ),
    "instrument_study": phrase("A budget or comparison in dB. A comparison of labs or people covers u3 too."),
    "departures": phrase("Write “none” if the work was as usual."),
}
_WHEN_EMPTY = {
    ("MethodStudy", "confidence_percent"): phrase("each method's own"),
    ("MethodStudy", "series_length"): phrase("as in the series"),
    ("MethodStudy", "true_sigma_db"): phrase("as in the series"),
    ("MethodStudy", "shown_factor"): phrase("as in the series"),
    **{("MethodStudy", name): phrase("not drawn") for name in (*CURVE_FIELDS.values(), "mean_of")},
    ("BudgetStudy", "swept_input"): phrase("largest contribution"),
    ("BudgetStudy", "swept_to"): phrase("five times its u"),
    ("BudgetStudy", "coverage_factor"): phrase("for 95 %"),
    ("BudgetStudy", "formula"): phrase("such as: level + 10 * lg(hours / 8)"),
    ("BudgetInput", "dof"): phrase("of a series n − 1, else ∞"),
    **{(kind, "unit"): phrase("dB, if a workplace is to use it") for kind in ("BudgetStudy", "RingTest", "CurveStudy")},
}


def meaning_of_empty(record_type: type, field_name: str, lang: Language) -> str:
    return lang.say(_WHEN_EMPTY.get((record_type.__name__, field_name), ""))


def hint_of(field_name: str, lang: Language) -> str:
    return lang.say(HINTS.get(field_name, ""))
