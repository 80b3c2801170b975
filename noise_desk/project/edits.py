"""Edits that touch more than one field."""

from collections.abc import Iterator
from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Measured, Reading, Strategy, Task, Workplace
from noise_desk.core.exposure.sharing import parted
from noise_desk.core.records import R, name_key
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.sharing import with_task

M = TypeVar("M", bound=Measured)
STUDY_REFERENCES = ("instrument_study", "position_study", "estimate_study")
REFERENCE_FIELDS = (
    "instrument",
    "calibration",
    "calibrator",
    "protector",
    "workplace",
    "log",
    "span",
    "activity",
    "source",
    "moved_to",
    "earlier",
    *STUDY_REFERENCES,
)


def with_value(record: R, field_name: str, value: object, unread_text: str | None = None) -> R:
    """Sets a field, and keeps or clears the typed text that was no value."""
    unread = {name: text for name, text in record.unread.items() if name != field_name}
    if unread_text is not None:
        unread[field_name] = unread_text
    if isinstance(record, Reading) and field_name == "level_db" and value != record.level_db:
        record = replace(record, log="", log_start_s=None, log_end_s=None)  # it is no longer what the log says
    return replace(record, unread=unread, **{field_name: value})


def with_strategy(workplace: Workplace, strategy: Strategy) -> Workplace:
    """No reading is lost: a task-based plan takes the loose ones into a new task."""
    if strategy is Strategy.TASK and workplace.readings:
        duration_h = None if workplace.tasks else workplace.working_day_h
        tasks = (*workplace.tasks, Task(duration_h=duration_h, readings=workplace.readings))
        return replace(workplace, strategy=strategy, tasks=tasks, readings=())
    return replace(workplace, strategy=strategy)


def references_to(project: Project, address: tree.Address) -> Iterator[tuple[tree.Address, str]]:
    """To the record, or to anything within it."""
    if (record := tree.get(project, address)) is None or isinstance(record, Reading):
        return
    ids = {each.id for _, each in tree.walk(record)}
    for place, each in tree.walk(project):
        for name in REFERENCE_FIELDS:
            if getattr(each, name, None) in ids:
                yield place, name


def deleted(project: Project, address: tree.Address) -> Project:
    """Whatever named the record is left empty, and so gets its finding."""
    for user, field_name in list(references_to(project, address)):
        if field_name == "activity":  # the time stays in the day, which is then incomplete and not quieter
            task = tree.get(project, user)
            project = with_task(project, user, replace(parted(task, "")[0], name=task.name))
        else:
            project = tree.changed(project, user, **{field_name: ""})
    return tree.removed(project, address)


def with_area_renamed(project: Project, old: str, new: str) -> Project:
    def moved(record: M) -> M:
        return replace(record, area=new) if name_key(record.area) == name_key(old) else record

    workplaces = tuple(replace(moved(each), tasks=tuple(map(moved, each.tasks))) for each in project.workplaces)
    return replace(project, workplaces=workplaces, activities=tuple(map(moved, project.activities)))


def without_meter(project: Project) -> Iterator[str]:
    """The ids of the workplaces and activities that have a reading with neither a meter nor a round."""

    def lacks_one(span: Measured) -> bool:
        return not span.instrument and any(not (each.instrument or each.calibration) for each in span.readings)

    for workplace in project.workplaces:
        if not (workplace.instrument or workplace.calibration) and any(map(lacks_one, (workplace, *workplace.tasks))):
            yield workplace.id
    yield from (each.id for each in project.activities if lacks_one(each))


def with_meter_where_missing(project: Project, instrument: str) -> Project:
    missing = set(without_meter(project))
    lists = {
        name: tuple(
            replace(each, instrument=instrument) if each.id in missing else each for each in getattr(project, name)
        )
        for name in ("workplaces", "activities")
    }
    return replace(project, **lists)
