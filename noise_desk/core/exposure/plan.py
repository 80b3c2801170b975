"""What was measured at a workplace. Every field may be empty: half-entered plans are normal."""

import datetime
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.records import Blob, Record

NOT_WORN = "not-worn"  # a task's protector, where the whole day's protector is taken off


class Strategy(Code):
    TASK = auto()  # ISO 9612 clause 9
    JOB = auto()  # clause 10
    FULL_DAY = auto()  # clause 11


class NoisePattern(Code):
    STEADY = auto()
    CYCLIC = auto()


class NoiseKind(Code):
    HIGH_OR_MEDIUM_FREQUENCY = auto()
    LOW_FREQUENCY = auto()


class WorkCategory(Code):
    """ASR A3.7: by how much concentration or speech the work needs."""

    HIGH = auto()
    MEDIUM = auto()
    LOW = auto()


class Reading(Record, frozen=True, kw_only=True):
    level_db: float | None = None  # LAeq
    peak_db: float | None = None  # LCpeak
    minutes: float | None = None
    instrument: str = ""  # an InstrumentKind, or the id of a registered instrument; empty: its round's or owner's
    calibration: str = ""  # the id of a round; empty: the workplace's, or that of the same day
    worker: str = ""
    date: datetime.date | None = None
    start: datetime.time | None = None
    position: str = ""
    note: str = ""
    exclusion_reason: str = ""  # a reading with a reason here stays on record and leaves the calculation
    is_overloaded: bool = False
    log: str = ""  # the id of the meter export that it is a stretch of
    log_start_s: float | None = None  # None: the whole
    log_end_s: float | None = None
    # From a dosimeter or a log, over the time measured. The first four are OSHA's, counted from 80 and from 90 dB.
    dose_80_percent: float | None = None
    dose_90_percent: float | None = None
    lavg_80_db: float | None = None
    lavg_90_db: float | None = None
    niosh_dose_percent: float | None = None


class Earlier(Record, frozen=True, kw_only=True):
    """What was known of a noise before it was measured again. It is kept, and enters no assessment."""

    until: datetime.date | None = None
    readings: tuple[Reading, ...] = ()
    estimated_level_db: float | None = None
    lceq_db: float | None = None
    octave_bands_db: tuple[float, ...] = ()


class Measured(Record, frozen=True, kw_only=True):
    """A noise, and what is known of it."""

    name: str = ""
    area: str = ""
    readings: tuple[Reading, ...] = ()
    instrument: str = ""
    lceq_db: float | None = None
    octave_bands_db: tuple[float, ...] = ()  # unweighted, 63 Hz to 8 kHz
    noise_kind: NoiseKind | None = None
    history: tuple[Earlier, ...] = ()  # the oldest first
    category: WorkCategory | None = None  # with one, it gets a rating level; a task without one takes its workplace's
    laieq_db: float | None = None
    tone_db: float | None = None  # K_T


class Activity(Measured, frozen=True, kw_only=True):
    """Measured once, for any number of groups."""

    estimated_level_db: float | None = None
    estimated_u_db: float | None = None
    estimate_source: str = ""
    estimate_study: str = ""  # the id of a value of a curve or table
    pattern: NoisePattern | None = None
    cycle_minutes: float | None = None


class Task(Activity, frozen=True, kw_only=True):
    """An activity in one group's day. A task that names a shared one leaves the activity's fields empty."""

    activity: str = ""
    duration_h: float | None = None
    shortest_h: float | None = None
    longest_h: float | None = None
    observed_durations_h: tuple[float, ...] = ()
    protector: str = ""  # the id of a protector
    unprotected_minutes: float | None = None


class Member(Record, frozen=True, kw_only=True):
    name: str = ""


class Photo(Record, frozen=True, kw_only=True):
    image: Blob
    caption: str = ""


class Workplace(Measured, frozen=True, kw_only=True):
    """Job and full-day plans pool the tasks' readings with their own, so a change of strategy loses nothing."""

    strategy: Strategy = Strategy.TASK
    tasks: tuple[Task, ...] = ()
    working_day_h: float | None = None
    group_size: int | None = None
    members: tuple[Member, ...] = ()
    review_date: datetime.date | None = None
    calibration: str = ""

    instrument_u_db: float | None = None  # replaces u₂
    position_u_db: float | None = None  # replaces u₃
    uncertainty_reason: str = ""
    instrument_study: str = ""  # the id of a study that supplies u₂
    position_study: str = ""
    class_estimate_db: float | None = None  # TRLV: uncertainty of the typical long-term exposure
    class_reason: str = ""

    protector: str = ""
    unprotected_minutes: float | None = None
    qualified_use: bool = False
    allowance_db: float | None = None  # where the rules leave the practice allowance to the user

    workers: str = ""
    activities: str = ""
    noise_sources: str = ""
    conditions: str = ""
    departures: str = ""
    recommendations: str = ""
    photos: tuple[Photo, ...] = ()

    @property
    def all_readings(self) -> tuple[Reading, ...]:
        return (*(reading for task in self.tasks for reading in task.readings), *self.readings)


Span = Task | Workplace  # a part of the day that is measured and protected as one


class KindOfDay(Record, frozen=True, kw_only=True):
    """A workplace of the project, or else a level that is known from elsewhere."""

    workplace: str = ""
    name: str = ""
    days_per_week: float | None = None
    level_db: float | None = None
    expanded_u_db: float | None = None


class Week(Record, frozen=True, kw_only=True):
    name: str = ""
    days: tuple[KindOfDay, ...] = ()
