"""Everything that a user has entered. It is frozen: an edit yields a new project."""

import datetime

from noise_desk.core.exposure.equipment import CalibrationCheck, Instrument, Protector
from noise_desk.core.exposure.plan import Week, Workplace
from noise_desk.core.exposure.rules import Rules
from noise_desk.core.exposure.setting import Edition, Setting
from noise_desk.core.records import Blob, Record
from noise_desk.project.logs import MeterLog


class Project(Record, frozen=True, kw_only=True):
    name: str = ""
    number: str = ""
    client: str = ""
    site: str = ""
    purpose: str = ""
    organisation: str = ""
    measured_by: str = ""
    assessed_by: str = ""
    place: str = ""
    date: datetime.date | None = None
    logo: Blob | None = None

    edition: Edition = Edition.ISO_2025
    rules: Rules = Rules.DE

    workplaces: tuple[Workplace, ...] = ()
    weeks: tuple[Week, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    calibrations: tuple[CalibrationCheck, ...] = ()
    protectors: tuple[Protector, ...] = ()
    logs: tuple[MeterLog, ...] = ()

    @property
    def setting(self) -> Setting:
        return Setting(self.edition, self.rules, self.instruments, self.calibrations, self.protectors)
