"""Assessments of a project. Only a workplace that has changed, or whose activities have, is assessed again."""

from noise_desk.core.exposure.plan import Activity, Strategy, Week, Workplace
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.week import WeekResult, assess_week
from noise_desk.core.records import Record, by_id
from noise_desk.core.site.activities import ActivityResult, assess_activity
from noise_desk.core.site.survey import Survey, survey_of
from noise_desk.project.model import Project


def _inputs(project: Project, workplace: Workplace) -> list[Record]:
    return [workplace] + [project.activities_by_id[task.activity] for task in workplace.tasks if task.activity]


class Results:
    def __init__(self, start: "Results | None" = None) -> None:
        self._by_workplace: dict[str, tuple[list[Record], Assessment]] = dict(start._by_workplace if start else {})
        self._by_activity: dict[str, ActivityResult] = {}

    def known(self, project: Project, workplace: Workplace) -> Assessment | None:
        """Only if it is of exactly these inputs, so a stale result is never returned."""
        inputs, found = self._by_workplace.get(workplace.id, ([], None))
        if found is None or inputs[0] is not workplace:
            return None
        if len(inputs) > 1 and not all(project.activities_by_id.get(each.id) is each for each in inputs[1:]):
            return None
        return found if found.setting == project.setting else None

    def keep(self, project: Project, workplace: Workplace, assessment: Assessment) -> None:
        self._by_workplace[workplace.id] = _inputs(project, workplace), assessment

    def of(self, project: Project, workplace: Workplace) -> Assessment:
        if (found := self.known(project, workplace)) is None:
            self.keep(project, workplace, found := assess(project.joined(workplace), project.setting))
        return found

    def of_all(self, project: Project) -> list[Assessment]:
        return [self.of(project, workplace) for workplace in project.workplaces]

    def of_activity(self, project: Project, activity: Activity) -> ActivityResult:
        found = self._by_activity.get(activity.id)
        if not (found and found.activity is activity and found.all_day.setting == project.setting):
            found = self._by_activity[activity.id] = assess_activity(activity, project.setting)
        return found

    def of_site(self, project: Project) -> Survey:
        by_task = (each for each in project.workplaces if each.strategy is Strategy.TASK)
        used = {task.activity for each in by_task for task in each.tasks}
        others = (self.of_activity(project, each) for each in project.activities if each.id not in used)
        return survey_of(self.of_all(project), others, project.setting.rule_set)

    def of_week(self, project: Project, week: Week) -> WeekResult:
        def assessment_of(workplace_id: str) -> Assessment | None:
            workplace = by_id(project.workplaces, workplace_id)
            return self.of(project, workplace) if workplace else None

        return assess_week(week, assessment_of, project.setting.rule_set)
