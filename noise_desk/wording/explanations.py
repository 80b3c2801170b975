"""Methods and symbols in a practitioner's words."""

from pathlib import Path

from noise_desk.core.exposure.plan import Strategy
from noise_desk.wording.language import Language, phrase

ASSUMPTIONS = {
    "iso9612": phrase("Assumes normally distributed levels; cautious with few readings."),
    "land": phrase("The exact bound for normally distributed levels; Table C.4 of ISO 9612 derives from it."),
    "din45645": phrase(
        "Works with the scatter of the levels (Student's t), and suits a small one. Edition of 1997, superseded by "
        "ISO 9612."
    ),
    "trlv": phrase("A fixed margin of 0, 3 or 6 dB by accuracy class; it claims no certainty."),
    "vdi3723": phrase("Works with the scatter of the sound energies (Student's t), taken as normally distributed."),
    "bootstrap": phrase("Recombines the readings. Assumes no distribution, but never passes the loudest one."),
}

STRATEGIES = {
    Strategy.TASK: phrase(
        "The day consists of a few tasks whose durations are known. Each task is measured at least three times."
    ),
    Strategy.JOB: phrase(
        "Many short tasks change without a fixed order, and a group does alike work. "
        "At least five samples are taken at random times."
    ),
    Strategy.FULL_DAY: phrase(
        "The work is mobile or hard to foresee. A dosimeter is worn for at least three whole days."
    ),
}

DAILY_LEVEL = phrase("The noise of a working day, spread over eight hours. It is what the rules judge.")
EXPANDED_UNCERTAINTY = phrase("With 95 % certainty the true level is at most this much higher (ISO 9612).")
ACCURACY_CLASS = phrase(
    "TRLV Lärm: class 1 is judged on the level itself, class 2 with ± 3 dB and class 3 with ± 6 dB. "
    "Unless it is estimated, the class follows from u: up to 2, 4 and 6 dB. It is not the meter's class."
)
PEAK = phrase("The highest C-weighted peak that was measured. It has action values of its own.")
DECISION_RULE = phrase(
    "A value counts as “below” only if the method's whole band lies under it, and as “exceeded” if the "
    "whole band lies over it. If it lies within the band, it is assumed exceeded, with the same "
    "duties. Level and peak are judged as printed, and the worse of the two counts. Hearing protectors do "
    "not count here. Zones, and wearing protectors there, depend on the task's own level, however short the stay."
)
ROUNDING = phrase(
    "Each figure is rounded by itself, so the sum of LEX,8h and U may differ from the upper bound by 0.1 dB."
)
BUDGET_SYMBOLS = phrase(
    "After ISO 9612, Annex C: u1a is the uncertainty from the scatter or of an estimate, u2 from the instrument, u3 "
    "from the microphone position and u1b from the duration; c1a and c1b weigh them. u² is the sum over the tasks of "
    "c1a² (u1a² + u2² + u3²) + (c1b u1b)². U = 1.65 u is one-sided, at 95 %."
)
HOLDS = phrase(
    "The actual certainty is how often a method's upper bound reaches the true level, for normally distributed levels "
    "with the number and scatter of the readings at hand; in a day of tasks, those of the measured task that "
    "dominates. It counts the scatter only. A method that is clearly less certain than it claims is marked."
)
SAME_FOOTING = phrase(
    "Every statistical method at 95 % and with the scatter of the readings only, so that what differs is the "
    "method itself. This view does not enter the verdict."
)
WHY_METHODS_DIFFER = phrase(
    "The ranges differ for three reasons. ISO 9612 and TRLV count meter and microphone position too, the others only "
    "the scatter. VDI 3723 and the bootstrap aim at 90 % certainty, not 95 %. And each assumes something else about "
    "days that were not measured."
)


def copy_kept(path: Path, lang: Language) -> str:
    return lang.say(
        "The file now has a newer format, which earlier versions cannot open. A copy of the old one is kept: {path}",
        path=path,
    )
