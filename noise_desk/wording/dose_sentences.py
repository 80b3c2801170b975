"""Findings on doses as sentences."""

from noise_desk.core.findings import Topic
from noise_desk.wording.language import Wording, phrase

DOSE_SENTENCES: dict[Topic, Wording] = {
    Topic.DOSE_AS_STEADY: (
        phrase(
            "An LAeq gives a dose only for steady noise, which was assumed. If the level varies, the dose may be "
            "higher or lower."
        ),
        phrase("Use a time history, or enter a dosimeter's dose or Lavg."),
    ),
    Topic.DOSE_FROM_LOG: phrase(
        "The dose comes from a meter export: as it states it, or else from its time history, each of whose intervals "
        "counts as steady."
    ),
    Topic.DOSE_INCOMPLETE: (
        phrase("The readings do not give every dose that is needed."),
        phrase("Enter the dose or Lavg for each threshold, and the time measured."),
    ),
    Topic.DOSE_WITHOUT_TIME: (
        phrase("The stated dose is not used, since the time measured is missing."),
        phrase("Enter the length of the reading."),
    ),
    Topic.DOSE_NEAR_TRIGGER: phrase("The dose is within 2 dB of {dose} %, and its uncertainty is not known."),
    Topic.OVER_HIGHEST_STEADY: phrase("The level is over {limit} dB(A), for which the rules permit no time at all."),
    Topic.PEAK_NOT_JUDGED: phrase(
        "A peak of {peak_db} dB(C) was measured. No peak is judged under these rules here, but 140 dB can damage "
        "hearing at once."
    ),
    Topic.LONG_SHIFT: phrase(
        "In a shift of {day_h}, an average of {level_db} dB(A) gives a dose of {dose} %. The dose counts the whole "
        "shift."
    ),
    Topic.ONE_SHIFT_OVER: phrase(
        "One shift had a dose of {highest} %. The mean is under {dose} %, but the rules protect each worker, so the "
        "duties hold."
    ),
    Topic.SHIFT_FROM_READING: (
        phrase("The working day is not stated, so the longest reading, {day_h}, is taken as the shift."),
        phrase("Enter its effective length."),
    ),
    Topic.NRR_MISSING: (
        phrase("The protector has no NRR, so the level at the ear is not known."),
        phrase("Enter it from the label."),
    ),
}
