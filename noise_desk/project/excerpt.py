"""A copy of a project with some of its workplaces only."""

from collections.abc import Collection

from msgspec.structs import replace

from noise_desk.core.site.measures import ALL_GROUPS
from noise_desk.project import tree
from noise_desk.project.edits import STUDY_REFERENCES
from noise_desk.project.model import STUDY_LISTS, Project


def excerpt(project: Project, workplace_ids: Collection[str]) -> Project:
    """A week stays where all of its workplaces do, and of the measures what acts on them. Floor plans go."""
    weeks = []
    for week in project.weeks:
        needed = {day.workplace for day in week.days} - {""}
        if needed and all(each in workplace_ids for each in needed):
            weeks.append(week)
    workplaces = tuple(each for each in project.workplaces if each.id in workplace_ids)
    whole = [project.joined(each) for each in workplaces]
    shared = {task.activity for workplace in workplaces for task in workplace.tasks}
    own = {*shared, *workplace_ids, *(task.id for workplace in workplaces for task in workplace.tasks)}
    measures = tuple(
        replace(each, effects=effects)
        for each in project.measures
        if (
            effects := tuple(
                one for one in each.effects if one.source in own and one.workplace in ("", ALL_GROUPS, *workplace_ids)
            )
        )
    )
    shared |= {effect.moved_to for each in measures for effect in each.effects}
    activities = tuple(each for each in project.activities if each.id in shared)
    used = {reading.log for workplace in whole for reading in workplace.all_readings}
    logs = tuple(log for log in project.logs if log.id in used)
    named = {
        getattr(each, name, "")
        for workplace in whole
        for each in (workplace, *workplace.tasks)
        for name in STUDY_REFERENCES
    }
    studies = {
        name: tuple(study for study in getattr(project, name) if any(each.id in named for _, each in tree.walk(study)))
        for name in STUDY_LISTS.values()
    }
    return replace(
        project,
        measures=measures,
        floor_plans=(),
        activities=activities,
        workplaces=workplaces,
        weeks=tuple(weeks),
        logs=logs,
        **studies,
    )
