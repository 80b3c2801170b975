"""Sharing a task's activity with other groups, and taking a copy of one's own."""

from collections.abc import Iterator

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Activity, Measured, Strategy, Task, Workplace
from noise_desk.core.exposure.sharing import joined, parted
from noise_desk.core.records import new_id
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address


def task_address(workplace: Workplace, task: Task) -> Address:
    return (("workplaces", workplace.id), ("tasks", task.id))


def sources(project: Project) -> Iterator[tuple[Address, Activity]]:
    """The shared activities, then the tasks that own their readings."""
    for activity in project.activities:
        yield (("activities", activity.id),), activity
    for workplace in project.workplaces:
        for task in workplace.tasks if workplace.strategy is Strategy.TASK else ():
            if not task.activity:
                yield task_address(workplace, task), task


def all_sources(project: Project) -> dict[str, tuple[Address, Measured]]:
    """By id, whatever a measure can act on: also days that are measured as a whole. Each is self-contained."""
    found: dict[str, tuple[Address, Measured]] = {
        each.id: ((("activities", each.id),), each) for each in project.activities
    }
    for workplace in project.workplaces:
        if workplace.strategy is Strategy.TASK:
            own = (task for task in workplace.tasks if not task.activity)
            found |= {task.id: (task_address(workplace, task), self_contained(task, workplace)) for task in own}
        else:
            pooled = self_contained(Task(readings=project.joined(workplace).all_readings), workplace)
            found[workplace.id] = (
                (("workplaces", workplace.id),),
                replace(workplace, tasks=(), readings=pooled.readings),
            )
    return found


def self_contained(task: Task, owner: Workplace) -> Task:
    """With what its workplace has stated for it, so that it is the same measurement anywhere."""
    if task.activity:
        return task
    readings = task.readings
    if owner.calibration:
        readings = tuple(replace(each, calibration=each.calibration or owner.calibration) for each in readings)
    instrument = task.instrument or owner.instrument
    if owner.calibration and instrument:  # the workplace's meter went before that of the workplace's round
        readings = tuple(
            each if old.calibration else replace(each, instrument=each.instrument or instrument)
            for each, old in zip(readings, task.readings, strict=True)
        )
    return replace(task, readings=readings, instrument=instrument, area=task.area or owner.area)


def with_task(project: Project, address: Address, task: Task) -> Project:
    """In the place of the one there, whose shared activity stays as it is."""
    tasks = tree.get(project, address[:1]).tasks
    return tree.changed(project, address[:1], tasks=tuple(task if each.id == task.id else each for each in tasks))


def retargeted(project: Project, old_id: str, activity_id: str) -> Project:
    """Measures, floor plans and studies follow a noise into the activity that now holds it."""
    for list_name in ("measures", "floor_plans", "method_studies"):
        for owner in getattr(project, list_name):
            for address, record in tree.walk(owner, ((list_name, owner.id),)):
                if names := [name for name in ("source", "moved_to", "span") if getattr(record, name, "") == old_id]:
                    project = tree.changed(project, address, **dict.fromkeys(names, activity_id))
    return project


def shared(project: Project, source: Address) -> tuple[Project, str]:
    """And the activity's id. A task that owns its readings hands them to a new activity."""
    record = tree.get(project, source)
    if not isinstance(record, Task) or record.activity:
        return project, getattr(record, "activity", record.id)
    task, activity = parted(self_contained(record, tree.get(project, source[:1])), new_id())
    project = with_task(tree.inserted(project, (), "activities", [activity]), source, task)
    return retargeted(project, task.id, activity.id), activity.id


def using(project: Project, address: Address, source: Address) -> Project:
    """The task keeps its times and its protector, and gives up what it knew of the noise."""
    project, activity_id = shared(project, source)
    project = retargeted(project, address[-1][1], activity_id)
    return with_task(project, address, parted(tree.get(project, address), activity_id)[0])


def _as_own(task: Task) -> Task:
    return replace(tree.copied(task), id=task.id, activity="")


def detached(project: Project, address: Address) -> Project:
    return with_task(project, address, _as_own(tree.get(project, address)))


def with_tasks_filled(project: Project) -> Project:
    """For scripts, which read a task's readings from the task."""
    return replace(project, workplaces=tuple(map(project.joined, project.workplaces)))


def with_tasks_emptied(project: Project) -> Project:
    """The way back. A task that no longer agrees with its activity owns what it holds."""
    activities, left = project.activities_by_id, set()

    def kept(task: Task) -> Task:
        if not task.activity:
            return task
        bare, activity = parted(task, task.activity)[0], activities.get(task.activity)
        if activity and task in (bare, joined(bare, activity)):
            return bare
        left.add(task.activity)
        return _as_own(task)

    workplaces = tuple(replace(each, tasks=tuple(map(kept, each.tasks))) for each in project.workplaces)
    replaced = left - {task.activity for each in workplaces for task in each.tasks}
    remaining = tuple(each for each in project.activities if each.id not in replaced)
    return replace(project, workplaces=workplaces, activities=remaining)
