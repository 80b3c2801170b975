"""The names of codes and of things."""

from collections.abc import Mapping
from typing import Any

from noise_desk.core.advice.outlook import Remedy
from noise_desk.core.codes import Code
from noise_desk.core.exposure.budget import Source
from noise_desk.core.exposure.day import Obstacle
from noise_desk.core.exposure.equipment import Instrument, InstrumentKind, Protector, ProtectorKind, Round
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.methods import Trait
from noise_desk.core.exposure.plan import (
    Activity,
    KindOfDay,
    NoiseKind,
    NoisePattern,
    Strategy,
    Task,
    Week,
    WorkCategory,
    Workplace,
)
from noise_desk.core.exposure.sampling import Rule
from noise_desk.core.findings import Severity
from noise_desk.core.lab.studies import (
    BudgetStudy,
    Compared,
    CurveStudy,
    Distribution,
    MethodStudy,
    ReferenceCheck,
    RingTest,
)
from noise_desk.core.law.attenuation import ProtectorMethod
from noise_desk.core.law.dose import Origin
from noise_desk.core.law.protection import Rating
from noise_desk.core.law.rules import Action, DutyKind, RiskGroup, RuleSet, Standing, ValueName
from noise_desk.core.law.setting import Rules
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.law.week import Condition
from noise_desk.core.records import Record
from noise_desk.core.site.census import ExposureBand
from noise_desk.core.site.mapping.floor_plan import FloorPlan
from noise_desk.core.site.measures import Measure, MeasureKind, MeasureState
from noise_desk.core.site.steps import Step, StepState
from noise_desk.core.statistics.estimators import Estimator
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.symbols import Verbatim

NAMES: Mapping[type[Code], Mapping[Any, str]] = {
    Strategy: {
        Strategy.TASK: phrase("Task-based"),
        Strategy.JOB: phrase("Job-based"),
        Strategy.FULL_DAY: phrase("Full-day"),
    },
    Edition: {Edition.ISO_2009: "ISO 9612:2009", Edition.ISO_2025: "ISO 9612:2025"},
    Rules: {
        Rules.DE: phrase("Germany (LärmVibrationsArbSchV)"),
        Rules.EU: phrase("EU (Directive 2003/10/EC)"),
        Rules.AT: phrase("Austria (VOLV)"),
        Rules.GB: phrase("Great Britain (SI 2005/1643)"),
        Rules.FR: phrase("France (Code du travail)"),
        Rules.OSHA: "OSHA (29 CFR 1910.95)",
        Rules.NIOSH: phrase("NIOSH (98-126, a recommendation)"),
    },
    ValueName: {
        ValueName.LOWER_ACTION_VALUE: phrase("Lower action value"),
        ValueName.UPPER_ACTION_VALUE: phrase("Upper action value"),
        ValueName.ACTION_VALUE: phrase("Action value"),
        ValueName.EXPOSURE_LIMIT: phrase("Exposure limit"),
        ValueName.ACTION_LEVEL: phrase("Action level"),
        ValueName.PERMISSIBLE_LIMIT: phrase("Permissible exposure limit"),
        ValueName.RECOMMENDED_LIMIT: phrase("Recommended exposure limit"),
    },
    Verdict: {
        Verdict.BELOW: phrase("below"),
        Verdict.UNDECIDED: phrase("undecided"),
        Verdict.REACHED: phrase("reached"),
        Verdict.ASSUMED_EXCEEDED: phrase("assumed exceeded"),
        Verdict.EXCEEDED: phrase("exceeded"),
    },
    Severity: {Severity.ERROR: phrase("Error"), Severity.WARNING: phrase("Warning"), Severity.INFO: phrase("Notice")},
    InstrumentKind: {
        InstrumentKind.CLASS_1: phrase("Class 1 meter"),
        InstrumentKind.CLASS_2: phrase("Class 2 meter"),
        InstrumentKind.DOSIMETER: phrase("Dosimeter"),
        InstrumentKind.CALIBRATOR_CLASS_1: phrase("Class 1 calibrator"),
        InstrumentKind.CALIBRATOR_CLASS_2: phrase("Class 2 calibrator"),
    },
    WorkCategory: {
        WorkCategory.HIGH: phrase("I: high concentration"),
        WorkCategory.MEDIUM: phrase("II: medium concentration"),
        WorkCategory.LOW: phrase("III: low concentration"),
    },
    NoisePattern: {NoisePattern.STEADY: phrase("steady"), NoisePattern.CYCLIC: phrase("cyclic")},
    NoiseKind: {
        NoiseKind.HIGH_OR_MEDIUM_FREQUENCY: phrase("high or medium frequency"),
        NoiseKind.LOW_FREQUENCY: phrase("low frequency"),
    },
    ProtectorKind: {
        ProtectorKind.FORMABLE_PLUGS: phrase("Formable plugs"),
        ProtectorKind.PREFORMED_PLUGS: phrase("Pre-formed plugs"),
        ProtectorKind.BANDED_PLUGS: phrase("Banded plugs"),
        ProtectorKind.MUFFS: phrase("Earmuffs"),
        ProtectorKind.CUSTOM_MOULDS: phrase("Custom moulds with function check"),
    },
    ProtectorMethod: {
        ProtectorMethod.OCTAVE_BAND: phrase("Octave band"),
        ProtectorMethod.HML: "HML",
        ProtectorMethod.HML_CHECK: phrase("HML check"),
        ProtectorMethod.SNR: "SNR",
    },
    Rating: {
        Rating.OVER_PROTECTION: phrase("check for over-protection"),
        Rating.RECOMMENDED: phrase("recommended"),
        Rating.NOT_RECOMMENDED: phrase("not recommended"),
        Rating.NOT_PERMITTED: phrase("not permitted"),
    },
    Source: {
        Source.SAMPLING: phrase("Scatter of the readings"),
        Source.DURATION: phrase("Duration"),
        Source.INSTRUMENT: phrase("Instrument"),
        Source.POSITION: phrase("Microphone position"),
    },
    Obstacle: {
        Obstacle.NO_LEVEL: phrase("The day has no level yet."),
        Obstacle.SINGLE_READING: phrase("A single reading has no scatter: at least two are needed."),
        Obstacle.UNCERTAINTY_INPUT_MISSING: phrase("An input to the uncertainty is missing or faulty."),
        Obstacle.NO_ACCURACY_CLASS: phrase("The uncertainty is over 6 dB: there is no accuracy class."),
        Obstacle.CLASS_NOT_GIVEN: phrase("No accuracy class was given."),
    },
    Trait: {
        Trait.WHOLE_BUDGET: phrase("Includes the whole uncertainty budget."),
        Trait.SAMPLING_ONLY: phrase("Includes the scatter only."),
        Trait.ESTIMATED_CLASS: phrase("The class is estimated."),
        Trait.EXTENDED_TO_TASKS: phrase("Extended to tasks by Noise Desk."),
        Trait.EXACT_LAND: phrase("Land's exact margin stands in for Table C.4."),
        Trait.SAMPLED: phrase("From a seeded sample of the combinations."),
        Trait.WIDENED: phrase("Widened to the level itself."),
    },
    Origin: {
        Origin.STATED: phrase("dosimeter"),
        Origin.LOG: phrase("meter export"),
        Origin.STEADY: phrase("taken as steady"),
    },
    Standing: {
        Standing.DOES_NOT_APPLY: phrase("does not apply"),
        Standing.NOT_RULED_OUT: phrase("not ruled out"),
        Standing.APPLIES: phrase("applies"),
    },
    DutyKind: {
        DutyKind.INFORM: phrase("Inform and instruct the workers"),
        DutyKind.PROVIDE_PROTECTORS: phrase("Provide hearing protectors"),
        DutyKind.MEDICAL_ADVICE: phrase("Give general occupational-health advice"),
        DutyKind.OFFER_HEARING_CHECK: phrase("Offer a hearing check"),
        DutyKind.OFFER_HEARING_CHECK_IF_AT_RISK: phrase("Offer a hearing check where there is a risk to health"),
        DutyKind.ENSURE_WEARING: phrase("Ensure that hearing protectors are worn"),
        DutyKind.MANDATORY_HEARING_CHECK: phrase("Arrange the mandatory hearing check"),
        DutyKind.RIGHT_TO_HEARING_CHECK: phrase("Grant the right to a hearing check"),
        DutyKind.MARK_ZONES: phrase("Mark noise zones and restrict access"),
        DutyKind.REDUCTION_PROGRAMME: phrase("Set up a noise reduction programme"),
        DutyKind.ACT_AT_ONCE: phrase("Act at once: bring the noise under the limit"),
        DutyKind.ASSESS_RISK: phrase("Assess the risk, and record the findings"),
        DutyKind.ISSUE_PROTECTORS: phrase("Issue hearing protectors to each worker"),
        DutyKind.HEALTH_SURVEILLANCE: phrase("Provide health surveillance where there is a risk to health"),
        DutyKind.CONSERVATION_PROGRAMME: phrase("Run a hearing conservation program"),
        DutyKind.MONITOR: phrase("Monitor the exposure"),
        DutyKind.WEARING_AFTER_SHIFT: phrase("Ensure wearing after a threshold shift, or without a baseline audiogram"),
        DutyKind.USE_CONTROLS: phrase("Use feasible engineering or administrative controls"),
        DutyKind.KEEP_REGISTER: phrase("Keep a register of the exposed workers"),
    },
    RiskGroup: {
        RiskGroup.UNDER_18: phrase("people under 18 may not work in harmful noise, save for supervised training"),
        RiskGroup.PREGNANT: phrase("for pregnant workers the IFA advises 80 dB(A) at most"),
        RiskGroup.HEARING_DAMAGED: phrase("people with damaged hearing wear protectors from 80 dB(A)"),
        RiskGroup.PARTICULARLY_SENSITIVE: phrase(
            "young and pregnant workers and those with damaged hearing may need protection under the action values too"
        ),
    },
    Rule: {
        Rule.READING_LENGTH: phrase("length of the readings"),
        Rule.TOTAL_TIME: phrase("total measuring time"),
        Rule.WORKERS: phrase("number of workers sampled"),
        Rule.CALIBRATION: phrase("calibration drift"),
        Rule.LABORATORY_CHECK: phrase("laboratory check"),
    },
    Remedy: {
        Remedy.CLASS_1_METER: phrase("a class 1 meter throughout"),
        Remedy.EXACT_DURATIONS: phrase("exactly known durations"),
    },
    Estimator: {
        Estimator.LOG_SAMPLE: phrase("Levels, n − 1"),
        Estimator.LOG_POPULATION: phrase("Levels, n"),
        Estimator.LINEAR_SAMPLE: phrase("Energies, n − 1"),
        Estimator.LINEAR_POPULATION: phrase("Energies, n"),
        Estimator.RATIO: phrase("Ratio of two"),
        Estimator.DEISENROTH: "Deisenroth",
    },
    Distribution: {
        Distribution.NORMAL: phrase("normal"),
        Distribution.RECTANGULAR: phrase("rectangular"),
        Distribution.TRIANGULAR: phrase("triangular"),
        Distribution.TRAPEZOIDAL: phrase("trapezoidal"),
        Distribution.LOGNORMAL: phrase("lognormal"),
    },
    Compared: {
        Compared.LABS: phrase("Labs"),
        Compared.PEOPLE: phrase("People with their meters"),
        Compared.METERS: phrase("Meters only"),
        Compared.GROUPS: phrase("Groups within one lab"),
    },
    MeasureKind: {
        MeasureKind.OTHER_PROCESS: phrase("Other process"),
        MeasureKind.QUIETER_EQUIPMENT: phrase("Quieter equipment"),
        MeasureKind.LAYOUT: phrase("Layout of the workplace"),
        MeasureKind.AIRBORNE_CONTROL: phrase("Enclosure, screen, absorber"),
        MeasureKind.STRUCTURE_BORNE_CONTROL: phrase("Damping, isolation"),
        MeasureKind.MAINTENANCE: phrase("Maintenance"),
        MeasureKind.TIME_LIMITS: phrase("Less time in the noise"),
    },
    MeasureState: {
        MeasureState.PROPOSED: phrase("proposed"),
        MeasureState.DECIDED: phrase("decided"),
        MeasureState.DONE: phrase("done"),
        MeasureState.DROPPED: phrase("dropped"),
    },
    Step: {
        Step.ACTIVITIES: phrase("Activities"),
        Step.GROUPS: phrase("Groups"),
        Step.RESULTS: phrase("Results"),
        Step.MEASURES: phrase("Measures"),
        Step.PROTOCOL: phrase("Protocol"),
    },
    StepState: {
        StepState.DONE: phrase("finished"),
        StepState.NEXT: phrase("comes next"),
        StepState.LATER: phrase("still open"),
        StepState.NOT_NEEDED: phrase("no programme due"),
    },
    Condition: {
        Condition.MET: phrase("met"),
        Condition.UNCERTAIN: phrase("not assured"),
        Condition.NOT_MET: phrase("not met"),
    },
}

# Colour never carries meaning alone. The protocol's font has all of these.
VERDICT_MARKS = {
    Verdict.BELOW: "✓",
    Verdict.UNDECIDED: "?",
    Verdict.REACHED: "■",
    Verdict.ASSUMED_EXCEEDED: "△",
    Verdict.EXCEEDED: "▲",
}

STUDY_KINDS: Mapping[type[Record], str] = {
    MethodStudy: phrase("Method study"),
    BudgetStudy: phrase("Uncertainty budget"),
    RingTest: phrase("Comparison measurement"),
    ReferenceCheck: phrase("Reference check"),
    CurveStudy: phrase("Design curve"),
}
_UNNAMED: Mapping[type[Record], str] = {
    Workplace: phrase("Unnamed workplace"),
    Task: phrase("Unnamed task"),
    Activity: phrase("Unnamed activity"),
    Instrument: phrase("Unnamed instrument"),
    Protector: phrase("Unnamed protector"),
    Week: phrase("Unnamed week"),
    Measure: phrase("Unnamed measure"),
    FloorPlan: phrase("Noise map"),
    **STUDY_KINDS,
    KindOfDay: phrase("Kind of day"),
}


def name_of(code: Code, lang: Language) -> str:
    return lang.say(NAMES[type(code)][code])


def value_name(action: Action, rules: RuleSet, lang: Language) -> str:
    return name_of(rules.value_names[action], lang)


def legal_source(source: str, lang: Language) -> str:
    return source.replace("2003/10/EC", lang.say("2003/10/EC"))


def marked_verdict(verdict: Verdict, lang: Language) -> str:
    return f"{VERDICT_MARKS[verdict]}\u00a0{name_of(verdict, lang)}"


def title_of(record: Record, lang: Language) -> str:
    if isinstance(record, Round):
        return lang.say("Measuring round {date}", date=lang.date(record.date) if record.date else "").strip()
    name = (
        getattr(record, "name", "").strip()
        or getattr(record, "file_name", "")
        or lang.say(_UNNAMED.get(type(record), ""))
    )
    return Verbatim(f"{name} ({record.serial})" if isinstance(record, Instrument) and record.serial else name)


def band_name(band: ExposureBand, rules: RuleSet, lang: Language) -> str:
    values = {str(action): lang.exact(value) for action, value in rules.action_levels_db.items()}
    names = {
        ExposureBand.UPPER: phrase("from {upper} dB(A)")
        if rules.counts_reaching(Action.UPPER)
        else phrase("over {upper} dB(A)"),
        ExposureBand.LOWER: phrase("{lower} to {upper} dB(A)"),
        ExposureBand.BELOW: phrase("under {lower} dB(A)")
        if rules.counts_reaching(Action.LOWER)
        else phrase("up to {lower} dB(A)"),
        ExposureBand.OPEN: phrase("not yet decided"),
    }
    return lang.say(names[band], **values)
