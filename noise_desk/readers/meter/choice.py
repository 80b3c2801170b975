"""Which of a table's columns is the interval's LAeq, and which the C-weighted peak."""

import numpy as np

from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.core.statistics.levels import Floats
from noise_desk.readers.meter.makes import Make
from noise_desk.readers.meter.measurement import Choices
from noise_desk.readers.meter.summary import HIGHEST_LEVEL_DB, Summary
from noise_desk.readers.meter.tables import Table
from noise_desk.readers.meter.titles import Kind

_PROBED_ROWS = 20


def without_dropouts(levels_db: Floats) -> Floats:
    """In place."""
    levels_db[(levels_db <= 0) | (levels_db > HIGHEST_LEVEL_DB)] = np.nan
    return levels_db


def is_running(table: Table, place: int, make: Make) -> bool:
    title = table.header.titles[place]
    return title.is_running or (make.plain_level_is_running and title.interval_s is None)


def _sums_up(candidate: Floats, other: Floats) -> bool:
    candidate, other = without_dropouts(candidate[:_PROBED_ROWS]), without_dropouts(other[:_PROBED_ROWS])
    running = 10 * np.log10(np.cumsum(np.power(10, other / 10)) / np.arange(1, len(other) + 1))
    return bool((np.abs(running - candidate) < 0.15).all() and (np.abs(other - candidate) > 0.3).any())


def level_places(
    table: Table, make: Make, step_s: float | None, settings: Summary, choices: Choices, notes: list[Finding]
) -> list[int]:
    """The best first."""
    titles = table.header.titles
    places = [
        place
        for place in table.places("number", Kind.LEVEL)
        if titles[place].weighting or settings.weighting in ("", "a")
    ]

    def rank(place: int) -> tuple[object, ...]:
        title, own = titles[place], table.columns["number", place]
        sums_up = any(_sums_up(own, table.columns["number", other]) for other in places if other != place)
        fits = title.interval_s is not None and (
            not title.interval_s or not step_s or abs(title.interval_s - step_s) < 0.1 * step_s
        )
        is_other_span = title.interval_s is not None and not fits
        is_chosen = title.text == choices.level_column
        return (
            not is_chosen,
            title.is_sampled,
            title.is_corrected,
            is_running(table, place, make) or sums_up,
            not title.weighting,
            is_other_span,
            not fits,
        )

    ranked = sorted((rank(place), place) for place in places)
    if not ranked:
        return []
    best = titles[ranked[0][1]]
    if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
        notes.append(warning(Topic.LOG_SEVERAL_LEVELS, column=best.text))
    if not (best.weighting or settings.weighting or choices.is_a_weighted):
        notes.append(warning(Topic.LOG_WEIGHTING_UNKNOWN, column=best.text))
    if best.is_sampled:
        notes.append(warning(Topic.LOG_SAMPLED_LEVELS, column=best.text))
    if best.is_corrected:
        notes.append(warning(Topic.LOG_CORRECTED, column=best.text))
    return [place for _, place in ranked]


def peak_place(table: Table, settings: Summary, notes: list[Finding]) -> int | None:
    titles = table.header.titles
    places = [
        place
        for place in table.places("number", Kind.PEAK)
        if (titles[place].weighting or settings.peak_weighting) == "c"
    ]
    others = [titles[place].text for place in table.header.places(Kind.PEAK) if titles[place].weighting != "c"]
    if others and not places and settings.peak_db is None:
        may_be_c = any(not titles[place].weighting for place in table.header.places(Kind.PEAK))
        notes.append((warning if may_be_c else info)(Topic.LOG_PEAK_NOT_C, columns=tuple(others[:4])))
    unread = [titles[place].text for place in table.header.places(Kind.UNKNOWN_PEAK)]
    unread += [
        titles[place].text
        for place in table.header.places(Kind.PEAK)
        if titles[place].weighting == "c" and place not in places
    ]
    if unread and not places:
        notes.append(warning(Topic.LOG_PEAK_NOT_READ, columns=tuple(unread[:4])))
    return min(places, key=lambda place: titles[place].interval_s is None, default=None)
