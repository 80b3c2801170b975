"""Findings as sentences: where, and what is the case. A second text says what to do, and stays off the record."""

import datetime
import re
from collections.abc import Iterable, Mapping

from noise_desk.core.codes import Code
from noise_desk.core.exposure.equipment import GREATEST_DRIFT_DB
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.findings import Figure, Finding, Severity, Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.week import WeekResult
from noise_desk.core.rounding import decimals_to_tell
from noise_desk.core.site.activities import ActivityResult
from noise_desk.wording.dose_sentences import DOSE_SENTENCES
from noise_desk.wording.import_sentences import IMPORT_SENTENCES
from noise_desk.wording.labels import LABELS, label_of
from noise_desk.wording.language import Language, Wording, phrase
from noise_desk.wording.method_names import method_name
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.site_sentences import SITE_SENTENCES
from noise_desk.wording.study_sentences import STUDY_SENTENCES

SENTENCES: dict[Topic, Wording] = {
    Topic.UNREADABLE: (phrase("“{text}” is not understood."), phrase("Correct it, or delete it.")),
    Topic.OUT_OF_RANGE: (phrase("{value} is outside {lowest} to {highest}{unit}."), phrase("Is it a typing error?")),
    Topic.NOT_POSITIVE: phrase("The value must be greater than 0."),
    Topic.BANDS_INCOMPLETE: phrase("Eight values from 63 Hz to 8 kHz are needed, not {count}."),
    Topic.DAY_OVER_24_H: (
        phrase("The tasks add up to {total_h}, more than a day has."),
        phrase("Check the durations."),
    ),
    Topic.DURATION_OUTSIDE_RANGE: phrase("The duration does not lie between the shortest and the longest."),
    Topic.RANGE_INCOMPLETE: (
        phrase("Only one end of the range of durations is stated."),
        phrase("State both the shortest and the longest duration, or neither."),
    ),
    Topic.NO_TASKS: (phrase("There is no task yet."), phrase("Enter the first with its duration and readings.")),
    Topic.NO_READINGS: (phrase("No reading counts yet."), phrase("Enter a measured level.")),
    Topic.TASK_WITHOUT_LEVEL: (
        phrase("The task has no level."),
        phrase("Enter a measured level. A break or other minor task can be estimated instead."),
    ),
    Topic.NO_DURATION: phrase("The duration per day is missing."),
    Topic.LEVEL_MISSING: phrase("The level is missing, so this reading does not count."),
    Topic.READINGS_WITHOUT_TASK: (phrase("Some readings belong to no task ({count})."), phrase("Move them into one.")),
    Topic.PEAK_UNDER_LEVEL: (phrase("The peak is lower than the mean level."), phrase("Are the two swapped?")),
    Topic.WORKING_DAY_ASSUMED: (
        phrase("The working day is not stated, so 8 h are assumed."),
        phrase("Enter its effective length."),
    ),
    Topic.DURATIONS_DIFFER_FROM_DAY: (
        phrase("The tasks add up to {total_h}, but the working day has {day_h}."),
        phrase("Make the two agree."),
    ),
    Topic.DURATIONS_UNDER_8_H: (
        phrase("The tasks add up to only {total_h}."),
        phrase("Add the missing tasks, or enter the shorter working day."),
    ),
    Topic.DURATIONS_OVER_8_H: (
        phrase("The tasks add up to {total_h}, more than 8 h."),
        phrase("Check the durations, or enter the longer working day."),
    ),
    Topic.TASK_TWICE: (
        phrase("A task of this name stands above, and both count."),
        phrase("Delete one, or rename it."),
    ),
    Topic.READING_LONGER_THAN_TASK: (
        phrase("The reading lasts {length_h}, but the task only {task_h} a day."),
        phrase("Check the units of both."),
    ),
    Topic.MEASURED_AFTER_PROTOCOL: (
        phrase("The reading is dated {date}, later than the protocol ({protocol_date})."),
        phrase("Correct one of the two dates."),
    ),
    Topic.OBSERVED_DURATIONS_USED: phrase("The mean of the observed durations, {mean_h}, replaces the stated one."),
    Topic.REASON_MISSING: (phrase("The stated value has no reason, and is not used."), phrase("Give the reason.")),
    Topic.MORE_MEMBERS_THAN_PEOPLE: phrase(
        "{count} members are named, but the group size is {size}. The site's figures count all who are named."
    ),
    Topic.HEADCOUNT_ASSUMED: phrase("The group size is not stated, so the site's figures count one person."),
    Topic.SINGLE_READING: (phrase("A single reading gives a level but no uncertainty."), phrase("Take more readings.")),
    Topic.ESTIMATE_NOT_MINOR: (
        phrase("An estimated level carries {share} of the day's noise."),
        phrase("Measure this task."),
    ),
    Topic.ESTIMATE_WITHOUT_UNCERTAINTY: (
        phrase("The estimated level has no uncertainty."),
        phrase("State the uncertainty of the estimated level, such as 3 dB for a rough estimate."),
    ),
    Topic.ESTIMATE_UNUSED: phrase("The task has readings, so its estimated level is not used."),
    Topic.INSTRUMENT_ASSUMED: (
        phrase("The meter is not stated, so we calculate with class 2."),
        phrase("Choose it."),
    ),
    Topic.SHARED_INSTRUMENT: phrase(
        "If one meter took all readings, the uncertainty is rather {shared_db} dB than the {own_db} dB of ISO 9612. "
        "The duties stay the same."
    ),
    Topic.OUTSIDE_TABLE_C4: phrase(
        "Table C.4 of ISO 9612 does not cover {count} readings that scatter by {s} dB, so the margin is calculated "
        "exactly."
    ),
    Topic.NO_ACCURACY_CLASS: (
        phrase("The uncertainty is over 6 dB, so there is no accuracy class and ISO 9612 governs."),
        phrase("Take more readings."),
    ),
    Topic.CLASS_ESTIMATE_NOT_TASK_BASED: phrase("TRLV Lärm offers the estimated class for task-based plans only."),
    Topic.CLASS_ESTIMATE_BETTER_THAN_U: (
        phrase("The estimated class is better than the calculated uncertainty allows."),
        phrase("Check the estimate."),
    ),
    Topic.METHODS_DISAGREE: phrase(
        "At {action_value} dB(A), {governing} counts and says “{verdict}”. Other ways of calculating say "
        "“{other_verdict}”: {methods}."
    ),
    Topic.NOT_NORMAL: (
        phrase(
            "One level stands far from the others. These methods miss the mean, so their range was widened: {methods}."
        ),
        phrase("Check the loudest reading."),
    ),
    Topic.BOUND_USELESS: phrase(
        "{methods}: too few readings. With this scatter the upper bound lies over 20 dB above the level."
    ),
    Topic.PEAK_NEAR_ACTION_VALUE: (
        phrase("The peak is less than 3 dB under {action_value} dB(C), and its uncertainty is not known."),
        phrase("Measure it again."),
    ),
    Topic.TOO_FEW_READINGS: (phrase("ISO 9612 asks for {needed} readings; so far {count}."), phrase("Take the rest.")),
    Topic.READING_TOO_SHORT: (
        phrase("Shorter than the required {needed_h} (readings concerned: {count})."),
        phrase("Measure longer, or mark the noise as steady."),
    ),
    Topic.SPREAD_ADD_READINGS: (
        phrase("The first three readings are {spread} dB apart."),
        phrase("Take {missing} more, split the task, or measure longer."),
    ),
    Topic.SPREAD_SPLIT_TASK: (
        phrase("The readings are {spread} dB apart, more than {allowed} dB."),
        phrase("Split the task, or repeat it with longer readings. ISO 9612 does not accept more readings instead."),
    ),
    Topic.SPREAD_ADD_DAYS: (phrase("The first three days are {spread} dB apart."), phrase("Measure {missing} more.")),
    Topic.MORE_WORKERS_RECOMMENDED: phrase("Sampling {needed} workers is recommended for this group; so far {count}."),
    Topic.TOO_FEW_WORKERS: (
        phrase("This group needs readings on {needed} workers; so far {count}."),
        phrase("Sample more."),
    ),
    Topic.SAMPLE_LENGTH: (
        phrase("A sample must last 15 to 60 min (samples concerned: {count})."),
        phrase("Repeat it."),
    ),
    Topic.SAMPLES_UNEQUAL: (
        phrase("The samples last from {shortest_h} to {longest_h}."),
        phrase("Take samples of equal length."),
    ),
    Topic.TOTAL_TIME_TOO_SHORT: (
        phrase("The samples add up to {total_h}, but this group needs {needed_h}."),
        phrase("Take more samples, or split the group."),
    ),
    Topic.DAY_NOT_COVERED: (
        phrase("A reading must cover 75 % of the day, here {needed_h} (readings concerned: {count})."),
        phrase("Repeat it."),
    ),
    Topic.SAMPLING_UNCERTAINTY_HIGH: (
        phrase("The readings scatter too much for so few (c1u1 over 3.5 dB)."),
        phrase("Revise the plan: take more readings, or split the group."),
    ),
    Topic.SAMPLING_UNCERTAINTY_TOO_HIGH: (
        phrase("The readings scatter more than ISO 9612 allows for so few (c1u1 over 3.5 dB)."),
        phrase("Take more readings, or split the group."),
    ),
    Topic.NOT_CHECKED: phrase("Not checked for lack of data: {rules}."),
    Topic.CALIBRATION_DRIFT: (
        phrase(
            "The calibration drifted by {drift} dB. Over 0.5 dB, the readings are void (readings concerned: {count})."
        ),
        phrase("Measure again."),
    ),
    Topic.CALIBRATION_OF_OTHER_INSTRUMENT: (
        phrase("The round's calibration check is another instrument's."),
        phrase("Choose the right round."),
    ),
    Topic.CALIBRATION_NOT_TIED: (
        phrase("This meter has a calibration check, but it is not tied to these readings."),
        phrase("Choose its round, or date them."),
    ),
    Topic.LABORATORY_CHECK_OVERDUE: phrase(
        "The last laboratory check was over two years before the measurement. A new one is recommended."
    ),
    Topic.READING_EXCLUDED: phrase("Excluded: {reason}"),
    Topic.PROTECTOR_DATA_MISSING: phrase(
        "The level at the ear needs the kind of noise with the protector's M and L, or LCeq with its HML or SNR, "
        "or octave bands with its APV."
    ),
    Topic.NOISE_KIND_MISSING: (
        phrase("The kind of noise is not stated."),
        phrase("For the level at the ear, choose the kind of noise, or enter LCeq."),
    ),
    Topic.PROTECTOR_KIND_MISSING: (
        phrase("The protector's kind is not stated."),
        phrase("State the kind of protector: the practice allowance depends on it."),
    ),
    Topic.PROTECTOR_WITHOUT_EFFECT: (
        phrase("No attenuation is left after the practice allowance, so none is counted."),
        phrase("Choose another protector."),
    ),
    Topic.ALLOWANCE_NOT_SET: phrase("No practice allowance is set, so the laboratory attenuation counts in full."),
    Topic.ALLOWANCE_ASSUMED: (
        phrase("The rules set no practice allowance, so {amount} dB are taken off the attenuation."),
        phrase("You can enter another under “Hearing protection”."),
    ),
    Topic.BANDS_DIFFER_FROM_LEVEL: (
        phrase("The octave bands add up to {level_db} dB(A), over 2 dB from the measured level."),
        phrase("Are they unweighted?"),
    ),
    Topic.UNPROTECTED_TOO_LONG: phrase("The time without the protector is longer than the work itself."),
    Topic.UNPROTECTED_UNUSED: (
        phrase("Time without the protector was entered under another strategy, so the level at the ear is not known."),
        phrase("Enter that time again, or 0."),
    ),
    Topic.OVER_LIMIT_AT_EAR: (
        phrase("{at_ear} dB(A) at the ear is over the limit of {limit} dB(A)."),
        phrase("Act at once: less noise, a stronger protector, or less time without it."),
    ),
    Topic.PEAK_OVER_LIMIT_AT_EAR: (
        phrase("A peak of {at_ear} dB(C) at the ear is over the limit of {limit} dB(C)."),
        phrase("Act at once."),
    ),
    Topic.OVER_LIMIT_UNPROTECTED: (
        phrase(
            "The limit of {limit} dB(A) is exceeded unless hearing protectors are worn. About {advised_db} dB of "
            "attenuation in practice would suit; the least is {needed_db} dB."
        ),
        phrase("Enter the protector that is worn, or act at once."),
    ),
    Topic.PEAK_OVER_LIMIT_UNPROTECTED: (
        phrase(
            "The peak exceeds the limit of {limit} dB(C) unless hearing protectors are worn. In practice they must "
            "attenuate it by at least {needed_db} dB."
        ),
        phrase("Enter the protector that is worn, or act at once."),
    ),
    Topic.PEAK_HIGH_AT_EAR: phrase("A peak of {at_ear} dB(C) reaches the ear; over 135 dB(C) is not recommended."),
    Topic.PEAK_AT_EAR_UNKNOWN: phrase("The peak at the ear needs the kind of noise and the protector's M and L."),
    Topic.TOO_LITTLE_PROTECTION: (
        phrase("{at_ear} dB(A) reach the ear under the protector."),
        phrase("Choose a stronger one."),
    ),
    Topic.TOO_MUCH_PROTECTION: (
        phrase("Only {at_ear} dB(A) reach the ear."),
        phrase("Check that speech and warning signals can still be heard."),
    ),
    Topic.QUALIFIED_USE_REQUIRED: phrase(
        "From {level} dB(A), qualified use of hearing protectors is required: training, with practice."
    ),
    Topic.WEEK_INCOMPLETE: phrase("Each kind of day needs a level and its number of days."),
    Topic.WEEK_OVER_7_DAYS: phrase("The days add up to {days}, more than a week has."),
    Topic.WEEK_WITHOUT_UNCERTAINTY: phrase("This day has no uncertainty, so the week has none."),
    Topic.TOO_LOUD_FOR_RATING: phrase("ASR A3.7 holds under 80 dB(A) only, so there is no rating level."),
    Topic.TOO_SHORT_FOR_RATING: phrase("The activity lasts less than an hour a day, so ASR A3.7 does not rate it."),
    Topic.IMPULSE_UNDER_LEVEL: (phrase("LAIeq is lower than LAeq, which cannot be."), phrase("Are the two swapped?")),
    Topic.IMPULSE_NOT_MEASURED: (
        phrase("LAIeq was not measured. With impulses, the rating level could be over {limit} dB(A)."),
        phrase("Measure it, or enter the LAeq if there are none."),
    ),
    Topic.ADJUSTMENTS_NOT_CAPPED: phrase(
        "KI and KT together are over 6 dB. A cap on their sum is not confirmed, so both count in full."
    ),
    Topic.RATING_OVER_LIMIT: phrase(
        "The rating level of {level_db} dB(A) is over the {limit} dB(A) that ASR A3.7 allows for this work."
    ),
    **DOSE_SENTENCES,
    **IMPORT_SENTENCES,
    **SITE_SENTENCES,
    **STUDY_SENTENCES,
}

# Where a finding has this figure, there is more to say.
_FULLER_SENTENCES: dict[tuple[Topic, str], Wording] = {
    (Topic.INSTRUMENT_ASSUMED, "meter"): (
        phrase("Its class is not stated, so class 2 is assumed."),
        phrase("Choose the class."),
    ),
    (Topic.SAMPLING_UNCERTAINTY_HIGH, "c1u1"): (
        phrase("The readings scatter too much for so few (c1u1 = {c1u1} dB, over 3.5 dB)."),
        phrase("Revise the plan: take more readings, or split the group."),
    ),
    (Topic.SAMPLING_UNCERTAINTY_TOO_HIGH, "c1u1"): (
        phrase("The readings scatter more than ISO 9612 allows for so few (c1u1 = {c1u1} dB, over 3.5 dB)."),
        phrase("Take more readings, or split the group."),
    ),
    (Topic.TOO_FEW_READINGS, "workers"): (
        phrase("Where several people are measured, {needed} readings are required; so far {count}."),
        phrase("Take the rest."),
    ),
    (Topic.NO_ACCURACY_CLASS, "estimate"): (
        phrase("An estimated uncertainty of {estimate} dB allows no accuracy class."),
        phrase("Find out more about the typical exposure."),
    ),
    (Topic.SHARED_INSTRUMENT, "action_value"): phrase(
        "If one meter took all readings, the uncertainty is rather {shared_db} dB than the {own_db} dB of ISO 9612. "
        "That would not clear {action_value} dB(A)."
    ),
}
_TO_A_TENTH = ("spread", "s", "at_ear")
_EDGES = {"c1u1": GREATEST_C1U1_DB, "drift": GREATEST_DRIFT_DB}


def sentence(finding: Finding, lang: Language) -> str:
    figures = {name: _figure(name, value, lang) for name, value in finding.figures.items()}
    is_in_minutes = (finding.field_name or "").endswith("minutes")
    if finding.code is Topic.UNREADABLE and re.search(
        rf"\b[1-9]\d{{0,2}}[{lang.thousands_mark}]\d{{3}}\b(?![.,])", figures["text"]
    ):
        wording: Wording = (
            phrase("“{text}” could have decimals or thousands."),
            phrase("Write 1.5 with a point, and 1500 without a mark."),
        )
    elif finding.code is Topic.UNREADABLE and finding.field_name in ("octave_bands_db", "apv_db"):
        wording = phrase("A band is empty or not understood."), phrase("Enter all eight, or none.")
    elif finding.code is Topic.UNREADABLE and is_in_minutes and re.fullmatch(r"\d+:[0-5]\d", figures["text"]):
        wording = phrase("It could be “{text} min” or “{text} h”."), phrase("Add the unit.")
    else:
        wording = next(
            filter(None, (_FULLER_SENTENCES.get((finding.code, name)) for name in figures)), SENTENCES[finding.code]
        )
    if isinstance(wording, str):
        return lang.say(wording, **figures)
    return lang.advised(*(lang.say(each, **figures) for each in wording))


def _figure(name: str, value: Figure, lang: Language) -> str:
    if isinstance(value, tuple):
        return lang.listing(_figure(name, each, lang) for each in value)
    if isinstance(value, Code):
        return name_of(value, lang)
    if name in ("methods", "governing"):
        return method_name(str(value), lang)
    if name == "unit":
        return f" {value}".rstrip()
    if isinstance(value, str):
        return shortened(value, 200 if name == "reason" else 60)
    if name.endswith("_h"):
        return lang.duration(value)
    if name.endswith("date"):
        return lang.date(datetime.date.fromordinal(int(value)))
    if name == "share":
        return lang.percent(value)
    if name in _EDGES:
        return lang.number(value, decimals_to_tell(value, [_EDGES[name]], 1))
    return lang.number(value) if name in _TO_A_TENTH or name.endswith("_db") else lang.exact(value)


def placed_sentences(findings: Iterable[Finding], places: Mapping[str, str], lang: Language) -> list[str]:
    """Each sentence after the name of the input that it is about."""
    texts = []
    for finding in findings:
        names_field = finding.severity is Severity.ERROR or finding.code in (Topic.REASON_MISSING, Topic.INPUT_MISSING)
        field_name = finding.field_name if names_field and finding.field_name in LABELS else None
        parts = (places.get(finding.record_id or ""), field_name and label_of(field_name, lang))
        where = ", ".join(filter(None, parts))
        texts.append(f"{where}: {sentence(finding, lang)}" if where else sentence(finding, lang))
    return texts


def finding_texts(result: Assessment | WeekResult | ActivityResult, lang: Language) -> list[str]:
    findings = result.findings
    result = result.all_day if isinstance(result, ActivityResult) else result
    if isinstance(result, WeekResult):
        places = {day.kind.id: day.name or title_of(day.kind, lang) for day in result.days}
        return placed_sentences(findings, places, lang)
    workplace, setting = result.workplace, result.setting
    concerned = {finding.record_id for finding in findings}
    records = (*workplace.tasks, *setting.instruments, *setting.calibrations, *setting.protectors)
    places = {record.id: shortened(title_of(record, lang)) for record in records if record.id in concerned}
    for task in workplace.tasks if result.day.tasks else ():
        for number, reading in enumerate(task.readings, 1):
            if reading.id in concerned:
                name = shortened(title_of(task, lang))
                places[reading.id] = lang.say("{task}, reading {number}", task=name, number=number)
    for number, reading in enumerate(workplace.all_readings, 1):
        if reading.id in concerned:
            places.setdefault(reading.id, lang.say("Reading {number}", number=number))
    return placed_sentences(findings, places, lang)
