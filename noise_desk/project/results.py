"""Assessments of a project. Only a workplace that has changed is assessed again."""

from noise_desk.core.exposure.plan import Week, Workplace
from noise_desk.core.law.assessment import Assessment, assess
from noise_desk.core.law.week import WeekResult, assess_week
from noise_desk.core.records import by_id
from noise_desk.project.model import Project


class Results:
    def __init__(self) -> None:
        self._by_workplace: dict[str, Assessment] = {}

    def known(self, project: Project, workplace: Workplace) -> Assessment | None:
        """Only if it is of exactly these inputs, so a stale result is never returned."""
        found = self._by_workplace.get(workplace.id)
        return found if found and found.workplace is workplace and found.setting == project.setting else None

    def keep(self, assessment: Assessment) -> None:
        self._by_workplace[assessment.workplace.id] = assessment

    def of(self, project: Project, workplace: Workplace) -> Assessment:
        found = self.known(project, workplace) or assess(workplace, project.setting)
        self.keep(found)
        return found

    def of_all(self, project: Project) -> list[Assessment]:
        return [self.of(project, workplace) for workplace in project.workplaces]

    def of_week(self, project: Project, week: Week) -> WeekResult:
        def assessment_of(workplace_id: str) -> Assessment | None:
            workplace = by_id(project.workplaces, workplace_id)
            return self.of(project, workplace) if workplace else None

        return assess_week(week, assessment_of, project.setting.rule_set)
