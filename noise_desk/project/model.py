"""Everything that a user has entered. It is frozen: an edit yields a new project."""

import datetime
from collections.abc import Mapping
from functools import lru_cache
from typing import Generic, TypeVar, get_args, get_origin

from msgspec.structs import fields

from noise_desk.core.exposure.equipment import Instrument, Protector, Round
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import Activity, Week, Workplace
from noise_desk.core.exposure.sharing import with_activities
from noise_desk.core.exposure.supply import Supply
from noise_desk.core.lab.studies import BudgetStudy, CurveStudy, MethodStudy, ReferenceCheck, RingTest, Study
from noise_desk.core.lab.supplies import Supplier, supplies_of
from noise_desk.core.law.setting import Rules, Setting
from noise_desk.core.records import Blob, Record
from noise_desk.project.logs import MeterLog

T = TypeVar("T")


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

    activities: tuple[Activity, ...] = ()
    workplaces: tuple[Workplace, ...] = ()
    weeks: tuple[Week, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    calibrations: tuple[Round, ...] = ()
    protectors: tuple[Protector, ...] = ()
    logs: tuple[MeterLog, ...] = ()

    method_studies: tuple[MethodStudy, ...] = ()
    budgets: tuple[BudgetStudy, ...] = ()
    ring_tests: tuple[RingTest, ...] = ()
    reference_checks: tuple[ReferenceCheck, ...] = ()
    curves: tuple[CurveStudy, ...] = ()

    @property
    def activities_by_id(self) -> Mapping[str, Activity]:
        return _by_id(_Same(self.activities))

    def joined(self, workplace: Workplace) -> Workplace:
        """With each shared activity's name and readings in the task that names it."""
        return with_activities(workplace, self.activities_by_id)

    def users_of(self, *activity_ids: str) -> list[Workplace]:
        users = {each.id: each for each in self.workplaces for task in each.tasks if task.activity in activity_ids}
        return list(users.values())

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


class _Same(Generic[T]):
    """A key for a cache: what it holds is frozen, so the same object has the same result."""

    def __init__(self, held: T) -> None:
        self.held = held

    def __hash__(self) -> int:
        return id(self.held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.held is self.held


@lru_cache(maxsize=512)
def _supplies(study: _Same[Supplier]) -> tuple[Supply, ...]:
    return tuple(supplies_of(study.held))


@lru_cache(maxsize=8)
def _by_id(activities: _Same[tuple[Activity, ...]]) -> Mapping[str, Activity]:
    return {each.id: each for each in activities.held}
