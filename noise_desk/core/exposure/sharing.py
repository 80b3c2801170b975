"""A task and the shared activity that it names: as one record for calculating and editing, as two for keeping."""

from collections.abc import Mapping

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Activity, Task, Workplace

OF_THE_ACTIVITY = tuple(name for name in Activity.__struct_fields__ if name not in ("id", "unread"))
_EMPTY = {name: getattr(Activity(), name) for name in OF_THE_ACTIVITY}


def joined(task: Task, activity: Activity) -> Task:
    measured = {name: getattr(activity, name) for name in OF_THE_ACTIVITY}
    return replace(task, unread=task.unread | activity.unread, **measured)


def parted(task: Task, activity_id: str) -> tuple[Task, Activity]:
    own = {name: text for name, text in task.unread.items() if name not in OF_THE_ACTIVITY}
    shared = {name: text for name, text in task.unread.items() if name in OF_THE_ACTIVITY}
    activity = Activity(id=activity_id, unread=shared, **{name: getattr(task, name) for name in OF_THE_ACTIVITY})
    return replace(task, activity=activity_id, unread=own, **_EMPTY), activity


def with_activities(workplace: Workplace, activities: Mapping[str, Activity]) -> Workplace:
    """The workplace as it is assessed."""
    if not any(task.activity for task in workplace.tasks):
        return workplace
    tasks = (joined(task, activities[task.activity]) if task.activity else task for task in workplace.tasks)
    return replace(workplace, tasks=tuple(tasks))
