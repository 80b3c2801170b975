"""The site as a manager asks about it."""

import datetime
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import RuleSet, Standing
from noise_desk.core.site.activities import ActivityResult
from noise_desk.core.site.census import ExposureBand, band_of, is_assumed
from noise_desk.core.site.ranking import NoiseSource, people_in, ranking

REVIEW_NOTICE = datetime.timedelta(days=90)  # Noise Desk's own: time enough to arrange a measurement


@dataclass(frozen=True, slots=True)
class Survey:
    results: Sequence[Assessment]
    sources: Sequence[NoiseSource]  # by rank
    rules: RuleSet

    def groups_in(self, band: ExposureBand) -> list[Assessment]:
        return [each for each in self.results if band_of(each) is band]

    def people_in(self, band: ExposureBand) -> int:
        return sum(map(people_in, self.groups_in(band)))

    def assumed_in(self, band: ExposureBand) -> int:
        return sum(people_in(each) for each in self.groups_in(band) if is_assumed(each))

    @property
    def known_points(self) -> float:
        return math.fsum(each.points or 0 for each in self.sources)

    @property
    def zones(self) -> list[NoiseSource]:
        return [each for each in self.sources if each.place.zone is Standing.APPLIES]

    @property
    def unmeasured(self) -> list[NoiseSource]:
        return [each for each in self.sources if each.place.level_db is None]

    @property
    def estimated(self) -> list[NoiseSource]:
        spans = {task.task.id for result in self.results for task in result.day.tasks if task.is_estimated}
        return [each for each in self.sources if each.place.span.id in spans]

    @property
    def without_level(self) -> list[Assessment]:
        return [each for each in self.results if each.day.lex_db is None]

    @property
    def without_headcount(self) -> list[Assessment]:
        return [each for each in self.results if each.headcount is None]

    def reviews_due(self, today: datetime.date) -> list[tuple[datetime.date, Assessment]]:
        """Those that are overdue, and those that are near; the earliest first."""
        dated = [(date, each) for each in self.results if (date := each.workplace.review_date)]
        return sorted((pair for pair in dated if pair[0] - today <= REVIEW_NOTICE), key=lambda pair: pair[0])


def survey_of(results: Sequence[Assessment], others: Iterable[ActivityResult], rules: RuleSet) -> Survey:
    return Survey(results, ranking(results, others), rules)
