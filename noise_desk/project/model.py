"""Everything that a user has entered. It is frozen: an edit yields a new project."""

import datetime
from functools import lru_cache
from typing import get_args, get_origin

from msgspec.structs import fields

from noise_desk.core.exposure.equipment import CalibrationCheck, Instrument, Protector
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import Week, Workplace
from noise_desk.core.exposure.supply import Supply
from noise_desk.core.lab.studies import BudgetStudy, CurveStudy, MethodStudy, ReferenceCheck, RingTest, Study
from noise_desk.core.lab.supplies import Supplier, supplies_of
from noise_desk.core.law.setting import Rules, Setting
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

    method_studies: tuple[MethodStudy, ...] = ()
    budgets: tuple[BudgetStudy, ...] = ()
    ring_tests: tuple[RingTest, ...] = ()
    reference_checks: tuple[ReferenceCheck, ...] = ()
    curves: tuple[CurveStudy, ...] = ()

    @property
    def suppliers(self) -> tuple[Supplier, ...]:
        return (*self.budgets, *self.ring_tests, *self.curves)

    @property
    def setting(self) -> Setting:
        supplies = tuple(supply for study in self.suppliers for supply in _supplies(_Same(study)))
        return Setting(
            self.edition,
            self.instruments,
            self.calibrations,
            supplies,
            self.date,
            rules=self.rules,
            protectors=self.protectors,
        )


STUDY_LISTS: dict[type[Study], str] = {
    kind: field.name
    for field in fields(Project)
    if get_origin(field.type) is tuple and issubclass(kind := get_args(field.type)[0], Study)
}


class _Same:
    """A study as a key for a cache: it is frozen, so the same object has the same result."""

    def __init__(self, study: Supplier) -> None:
        self.study = study

    def __hash__(self) -> int:
        return id(self.study)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.study is self.study


@lru_cache(maxsize=512)
def _supplies(key: _Same) -> tuple[Supply, ...]:
    return tuple(supplies_of(key.study))
