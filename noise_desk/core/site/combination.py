"""The fewest measures that get a group under an action value."""

import math
from collections.abc import Sequence
from itertools import combinations

from msgspec import Struct

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action
from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.site.forecast import Forecast, Sources, forecast_for, planned_day, planned_level
from noise_desk.core.site.measures import Measure

MOST_COMBINED = 12  # measures; every subset of them may have to be assessed


class Combination(Struct, frozen=True):
    measures: tuple[Measure, ...]
    forecast: Forecast
    is_enough: bool  # else these are all the measures that help, and the forecast shows how far they get
    is_of_all: bool  # every measure that helps was tried


def smallest_combination(
    result: Assessment, action: Action, measures: Sequence[Measure], sources: Sources, progress: Progress = unwatched
) -> Combination:
    """Among equally few, those of the higher legal priority, then the cheaper ones, then the quieter day."""
    value_db, now_db = result.setting.rule_set.action_levels_db[action], result.day.lex_db or 0

    def level_with(chosen: Sequence[Measure]) -> float:
        day = planned_day(result, chosen, sources)
        level_db = planned_level(result, day) if day else None
        return math.inf if level_db is None else level_db

    def forecast_with(chosen: Sequence[Measure]) -> Forecast:
        return forecast_for(result, planned_day(result, chosen, sources))

    def cost(chosen: Sequence[Measure]) -> float:
        return sum(math.inf if each.cost is None else each.cost for each in chosen)

    candidates = [each for each in measures if each.is_open]
    # One may help only beside another: quietening the place to which the other moves time.
    moving = [each for each in candidates if _moves_its_time(result, each, sources)]
    targets = {effect.moved_to for each in moving for effect in each.effects}
    helpful = sorted(
        (
            each
            for each in candidates
            if each in moving or level_with([each]) < now_db or any(effect.source in targets for effect in each.effects)
        ),
        key=lambda each: level_with([each]),
    )
    tried, is_of_all = helpful[:MOST_COMBINED], len(helpful) <= MOST_COMBINED
    for size in range(1, len(tried) + 1):
        progress(size / len(tried))
        levels_db = [(level_with(chosen), chosen) for chosen in combinations(tried, size)]
        hopeful = [pair for pair in levels_db if pair[0] < (math.inf if result.dose else value_db)]
        hopeful.sort(
            key=lambda pair: (sorted((each.priority for each in pair[1]), reverse=True), cost(pair[1]), pair[0])
        )
        for _, chosen in hopeful:
            if (forecast := forecast_with(chosen)).gets_under(action):
                return Combination(chosen, forecast, True, is_of_all)
    useful = tuple(each for each in helpful if level_with([each]) < now_db)
    return Combination(useful, forecast := forecast_with(useful), forecast.gets_under(action), is_of_all)


def _moves_its_time(result: Assessment, measure: Measure, sources: Sources) -> bool:
    day = planned_day(result, [measure], sources)
    return day is not None and day.workplace is not result.workplace
