"""Edits that touch more than one field."""

from collections.abc import Iterator

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.records import R
from noise_desk.project import tree
from noise_desk.project.model import Project

REFERENCE_FIELDS = ("instrument", "calibration", "calibrator", "protector", "workplace")


def with_value(record: R, field_name: str, value: object, unread_text: str | None = None) -> R:
    """Sets a field, and keeps or clears the typed text that was no value."""
    unread = {name: text for name, text in record.unread.items() if name != field_name}
    if unread_text is not None:
        unread[field_name] = unread_text
    return replace(record, unread=unread, **{field_name: value})


def with_strategy(workplace: Workplace, strategy: Strategy) -> Workplace:
    """No reading is lost: a task-based plan takes the loose ones into a new task."""
    if strategy is Strategy.TASK and workplace.readings:
        duration_h = None if workplace.tasks else workplace.working_day_h
        tasks = (*workplace.tasks, Task(duration_h=duration_h, readings=workplace.readings))
        return replace(workplace, strategy=strategy, tasks=tasks, readings=())
    return replace(workplace, strategy=strategy)


def references_to(project: Project, record_id: str) -> Iterator[tuple[tree.Address, str]]:
    for address, record in tree.walk(project):
        for name in REFERENCE_FIELDS:
            if getattr(record, name, None) == record_id:
                yield address, name


def deleted(project: Project, address: tree.Address) -> Project:
    """Whatever named the record is left empty, and so gets its finding."""
    if len(address) == 1:
        for user, field_name in list(references_to(project, address[0][1])):
            project = tree.changed(project, user, **{field_name: ""})
    return tree.removed(project, address)
