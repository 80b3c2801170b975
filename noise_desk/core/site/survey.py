"""The site as a manager asks about it."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from noise_desk.core.exposure.headcount import member_names
from noise_desk.core.findings import Finding, Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import RuleSet, Standing
from noise_desk.core.records import name_key
from noise_desk.core.site.census import ExposureBand, band_of, is_assumed, missing_h, needs_programme
from noise_desk.core.site.measures import Measure
from noise_desk.core.site.ranking import NoiseSource, people_in

REVIEW_NOTICE = datetime.timedelta(days=90)  # Noise Desk's own: time enough to arrange a measurement


@dataclass(frozen=True, slots=True)
class Survey:
    results: Sequence[Assessment]
    sources: Sequence[NoiseSource]  # by rank
    rules: RuleSet
    measures: Sequence[Measure]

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
        dosed = {own.place.span.id for each in self.results if each.dose for own in each.dose.places if own.origin}
        return [each for each in self.sources if each.place.level_db is None and each.place.span.id not in dosed]

    @property
    def estimated(self) -> list[NoiseSource]:
        spans = {task.task.id for result in self.results for task in result.day.tasks if task.is_estimated}
        return [each for each in self.sources if each.place.span.id in spans]

    @property
    def without_uncertainty(self) -> list[tuple[NoiseSource, Finding]]:
        """Each keeps the verdicts of its groups open."""
        causes = {
            finding.record_id: finding
            for result in self.results
            for finding in result.findings
            if finding.code in (Topic.ESTIMATE_WITHOUT_UNCERTAINTY, Topic.SINGLE_READING)
        }
        found = (
            (each, [causes[use.place.span.id] for use in each.uses if use.place.span.id in causes])
            for each in self.sources
        )
        return [(source, own[0]) for source, own in found if own]

    @property
    def in_several_groups(self) -> set[str]:
        """The keys of such members' names."""
        named = Counter(key for each in self.results for key in set(map(name_key, member_names(each.workplace))))
        return {key for key, count in named.items() if count > 1}

    @property
    def without_level(self) -> list[Assessment]:
        return [each for each in self.results if each.day.lex_db is None and not (each.dose and each.dose.is_known)]

    @property
    def with_short_day(self) -> list[Assessment]:
        return list(filter(missing_h, self.results))

    @property
    def without_meter(self) -> list[Assessment]:
        return [each for each in self.results if any(own.code is Topic.INSTRUMENT_ASSUMED for own in each.findings)]

    @property
    def without_headcount(self) -> list[Assessment]:
        return [each for each in self.results if each.headcount is None]

    @property
    def without_measure(self) -> list[Assessment]:
        """Groups that need a programme, and on whose day no open measure acts; the loudest first."""
        touched = {effect.source for each in self.measures if each.is_open for effect in each.effects}
        helped = {group.workplace.id for each in self.sources if each.id in touched for group in each.groups}
        waiting = (each for each in self.results if needs_programme(each) and each.workplace.id not in helped)
        return sorted(waiting, key=lambda each: -(each.judged_db or each.day.at_least_db or 0))

    def reviews_due(self, today: datetime.date) -> list[tuple[datetime.date, Assessment]]:
        """Those that are overdue, and those that are near; the earliest first."""
        dated = [(date, each) for each in self.results if (date := each.review_date)]
        return sorted((pair for pair in dated if pair[0] - today <= REVIEW_NOTICE), key=lambda pair: pair[0])
