"""The measures of a noise reduction programme: § 7 LärmVibrationsArbSchV; TRLV Lärm, Teil 3, section 7."""

import datetime
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.records import Record

ALL_GROUPS = "all"  # whose time an effect moves


class MeasureKind(Code):
    """In the order of priority: at the source first, and technical before organisational."""

    OTHER_PROCESS = auto()
    QUIETER_EQUIPMENT = auto()
    LAYOUT = auto()
    AIRBORNE_CONTROL = auto()
    STRUCTURE_BORNE_CONTROL = auto()
    MAINTENANCE = auto()
    TIME_LIMITS = auto()


class MeasureState(Code):
    PROPOSED = auto()
    DECIDED = auto()
    DONE = auto()
    DROPPED = auto()


class Effect(Record, frozen=True, kw_only=True):
    source: str = ""  # the id of an activity, of a task that owns its readings, or of a day measured as a whole
    reduction_db: float | None = None
    moved_h: float | None = None
    workplace: str = ""  # whose time is moved
    moved_to: str = ""  # a source
    earlier: str = ""  # the entry of the source's history that holds the readings from before the measure


class Measure(Record, frozen=True, kw_only=True):
    name: str = ""
    kind: MeasureKind | None = None
    effects: tuple[Effect, ...] = ()
    cause: str = ""  # of the noise, and how it compares with the state of the art
    responsible: str = ""
    due: datetime.date | None = None
    cost: float | None = None
    state: MeasureState = MeasureState.PROPOSED
    done_on: datetime.date | None = None
    is_on: bool = True

    @property
    def is_open(self) -> bool:
        return self.state in (MeasureState.PROPOSED, MeasureState.DECIDED)

    @property
    def is_in_forecast(self) -> bool:
        """What is done belongs into the readings and the hours, and must not count twice."""
        return self.is_open and self.is_on

    @property
    def priority(self) -> int:
        return list(MeasureKind).index(self.kind) if self.kind else len(MeasureKind)

    def is_overdue(self, today: datetime.date) -> bool:
        return self.is_open and self.due is not None and self.due < today
