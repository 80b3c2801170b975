"""Assessments of a project. Only a workplace that has changed, or whose activities have, is assessed again."""

import datetime
from typing import TYPE_CHECKING

from noise_desk.core.exposure.plan import Activity, Strategy, Week, Workplace
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.week import WeekResult, assess_week
from noise_desk.core.records import Record, by_id
from noise_desk.core.site.activities import ActivityResult, assess_activity
from noise_desk.core.site.forecast import Forecast, PlannedDay, Sources, forecast_for, planned_day
from noise_desk.core.site.mapping.floor_plan import FloorPlan
from noise_desk.core.site.programme import Programme
from noise_desk.core.site.proof import proofs
from noise_desk.core.site.ranking import ranking
from noise_desk.core.site.survey import Survey
from noise_desk.project.model import Project
from noise_desk.project.sharing import all_sources

if TYPE_CHECKING:
    from noise_desk.core.site.mapping.noise_map import NoiseMap


def sources_of(project: Project) -> Sources:
    return {key: source for key, (_, source) in all_sources(project).items()}


def _inputs(project: Project, workplace: Workplace) -> list[Record]:
    return [workplace] + [project.activities_by_id[task.activity] for task in workplace.tasks if task.activity]


class Results:
    def __init__(self, start: "Results | None" = None) -> None:
        self._by_workplace: dict[str, tuple[list[Record], Assessment]] = dict(start._by_workplace if start else {})
        self._by_activity: dict[str, ActivityResult] = {}
        self._forecasts: dict[str, tuple[PlannedDay | None, Forecast]] = {}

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
        if not (found and found.activity == activity and found.all_day.setting == project.setting):
            found = self._by_activity[activity.id] = assess_activity(activity, project.setting)
        return found

    def of_site(self, project: Project) -> Survey:
        by_task = (each for each in project.workplaces if each.strategy is Strategy.TASK)
        used = {task.activity for each in by_task for task in each.tasks}
        others = (self.of_activity(project, each) for each in project.activities if each.id not in used)
        results = self.of_all(project)
        return Survey(results, ranking(results, others), project.setting.rule_set, project.measures)

    def forecast_anew(self, project: Project, workplace: Workplace, sources: Sources) -> bool:
        """False if the workplace's forecast was up to date."""
        result = self.of(project, workplace)
        day = planned_day(result, [each for each in project.measures if each.is_in_forecast], sources)
        old_day, found = self._forecasts.get(workplace.id, (None, None))
        if is_stale := found is None or found.now is not result or old_day != day:
            self._forecasts[workplace.id] = day, forecast_for(result, day)
        return is_stale

    def of_programme(self, project: Project, today: datetime.date) -> Programme:
        sources = sources_of(project)
        for workplace in project.workplaces:
            self.forecast_anew(project, workplace, sources)
        forecasts = [self._forecasts[each.id][1] for each in project.workplaces]
        return Programme(
            project.measures, sources, forecasts, list(proofs(project.measures, sources, project.setting)), today
        )

    def of_plan(self, project: Project, plan: FloorPlan) -> "NoiseMap":
        from noise_desk.core.site.mapping.noise_map import map_of  # with scipy

        sources = sources_of(project) if plan.markers else {}
        placed = (sources.get(each.source) for each in plan.markers)
        results = {each.id: self.of_activity(project, each) for each in placed if isinstance(each, Activity)}
        estimated = {key for key, each in results.items() if each.level.is_estimated}
        return map_of(plan, {key: each.place for key, each in results.items()}, estimated, project.setting.rule_set)

    def of_week(self, project: Project, week: Week) -> WeekResult:
        def assessment_of(workplace_id: str) -> Assessment | None:
            workplace = by_id(project.workplaces, workplace_id)
            return self.of(project, workplace) if workplace else None

        return assess_week(week, assessment_of, project.setting.rule_set)
