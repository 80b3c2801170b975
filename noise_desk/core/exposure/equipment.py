"""The project's registers: instruments, measuring rounds and hearing protectors."""

import datetime
from enum import auto

from noise_desk.core.codes import Code
from noise_desk.core.records import Record
from noise_desk.core.rounding import denoised

NOT_STATED = "not-stated"  # a reading's instrument, where that of its round or workplace is not to count
GREATEST_DRIFT_DB = 0.5  # ISO 9612 clause 12.2


class InstrumentKind(Code):
    CLASS_1 = auto()
    CLASS_2 = auto()
    DOSIMETER = auto()
    CALIBRATOR_CLASS_1 = auto()
    CALIBRATOR_CLASS_2 = auto()


METER_KINDS = (InstrumentKind.CLASS_1, InstrumentKind.CLASS_2, InstrumentKind.DOSIMETER)


class Instrument(Record, frozen=True, kw_only=True):
    name: str = ""  # make and model
    kind: InstrumentKind | None = None
    serial: str = ""
    laboratory_check: datetime.date | None = None


class Round(Record, frozen=True, kw_only=True):
    """What its readings have in common, with the calibration checks before and after them.

    The fields that hold or name rounds are called `calibrations` and `calibration`; those names are released.
    """

    date: datetime.date | None = None
    measured_by: str = ""
    worker: str = ""
    position: str = ""
    instrument: str = ""  # as a reading's
    calibrator: str = ""
    before_db: float | None = None
    after_db: float | None = None
    note: str = ""

    @property
    def drift_db(self) -> float | None:
        if self.before_db is None or self.after_db is None:
            return None
        return denoised(round(abs(self.after_db - self.before_db), 9))

    @property
    def voids_series(self) -> bool:
        return self.drift_db is not None and self.drift_db > GREATEST_DRIFT_DB


class ProtectorKind(Code):
    FORMABLE_PLUGS = auto()
    PREFORMED_PLUGS = auto()
    BANDED_PLUGS = auto()
    MUFFS = auto()
    CUSTOM_MOULDS = auto()  # with a function check


class Protector(Record, frozen=True, kw_only=True):
    name: str = ""
    kind: ProtectorKind | None = None
    snr_db: float | None = None
    nrr_db: float | None = None
    h_db: float | None = None
    m_db: float | None = None
    l_db: float | None = None
    apv_db: tuple[float, ...] = ()  # assumed protection values, 63 Hz to 8 kHz
