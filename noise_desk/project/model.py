"""Everything that a user has entered. It is frozen: an edit yields a new project."""

import datetime
from collections.abc import Mapping
from functools import lru_cache
from operator import attrgetter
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
from noise_desk.core.site.mapping.floor_plan import FloorPlan
from noise_desk.core.site.measures import Measure
from noise_desk.project.areas import by_area
from noise_desk.project.logs import MeterLog

T = TypeVar("T")


class Project(Record, frozen=True, kw_only=True):
    name: str = ""
    number: str = ""
    client: str = ""
    site: str = ""
    purpose: str = ""
    conditions: str = ""  # these two hold for each workplace that states none
    departures: str = ""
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
    measures: tuple[Measure, ...] = ()
    floor_plans: tuple[FloorPlan, ...] = ()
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
        places = _users(_Same(self.workplaces))
        return [self.workplaces[at] for at in sorted({at for each in activity_ids for at in places.get(each, ())})]

    @property
    def areas(self) -> list[str]:
        names = (*_areas(_Same(self.workplaces)), *(each.area for each in self.activities))
        return [name for name, _ in by_area(dict.fromkeys(names), str) if name]

    @property
    def suppliers(self) -> tuple[Supplier, ...]:
        return (*self.budgets, *self.ring_tests, *self.curves)

    @property
    def setting(self) -> Setting:
        return _setting(_Same(self))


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


@lru_cache(maxsize=2)
def _setting(key: _Same[Project]) -> Setting:
    project = key.held
    supplies = tuple(supply for study in project.suppliers for supply in _supplies(_Same(study)))
    return Setting(
        project.edition,
        project.instruments,
        project.calibrations,
        supplies,
        project.date,
        rules=project.rules,
        protectors=project.protectors,
    )


@lru_cache(maxsize=4)
def _users(workplaces: _Same[tuple[Workplace, ...]]) -> Mapping[str, list[int]]:
    places: dict[str, list[int]] = {}
    for place, workplace in enumerate(workplaces.held):
        for task in workplace.tasks:
            places.setdefault(task.activity, []).append(place)
    return places


@lru_cache(maxsize=2)
def _areas(workplaces: _Same[tuple[Workplace, ...]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(map(attrgetter("area"), workplaces.held)))
