"""Figures that no source prints. A separate implementation of the same formulas computed them."""

from collections.abc import Iterator

from noise_desk.core.exposure.day import exposure_points
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import KindOfDay, Week
from noise_desk.core.lab.curve import fit_curve
from noise_desk.core.law.assessment import assess
from noise_desk.core.law.setting import Setting
from noise_desk.core.law.week import assess_week
from noise_desk.project.example import example_project
from noise_desk.readers.study.examples import mass_law
from noise_desk.validation.exposure import british_hml_db, hse_day
from noise_desk.validation.figure import Case, Figure, Kind
from noise_desk.wording.language import language, phrase


def _welder() -> Iterator[Figure]:
    result = assess(example_project(language("en")).workplaces[0], Setting(Edition.ISO_2009))
    land = next(band.bounds for band in result.bands if band.method.id == "land")
    yield Figure("LEX,8h", "84.294", result.day.lex_db)
    yield Figure("u", "1.961", result.budget.u_db if result.budget else None)
    yield Figure(phrase("Lower bound"), "82.83", land.lower_db if land else None, place="Land")
    yield Figure(phrase("Upper bound"), "87.61", land.upper_db if land else None, place="Land")


def _week() -> Iterator[Figure]:
    stated = ((1, 82.2, 3.8), (2.5, 84.6, 3.1), (1.5, 83.5, 2.6))
    days = tuple(KindOfDay(days_per_week=n, level_db=level_db, expanded_u_db=u_db) for n, level_db, u_db in stated)
    result = assess_week(Week(days=days), lambda _id: None, Setting().rule_set)
    yield Figure("LEX,40h", "83.9", result.lex_db)
    yield Figure("U", "2.0", result.expanded_u_db)


def _british() -> Iterator[Figure]:
    lex_db = hse_day().day.lex_db
    yield Figure("LEX,8h", "86.61", lex_db)
    yield Figure(phrase("Points"), "145.0", lex_db and exposure_points(lex_db))
    yield Figure(phrase("Level at the ear"), "76.25", british_hml_db(), place="HML")


def _mass_law() -> Iterator[Figure]:
    fit = fit_curve(mass_law(language("en")))
    yield Figure("s", "0.715", fit.s)
    yield Figure(phrase("Prediction band"), "1.915", fit.largest_uncertainty, place="max; u(x) = 0.02; u(y) = 1.2")


CASES = tuple(
    Case(phrase("Not published"), title, compute, kind=Kind.SECOND_IMPLEMENTATION)
    for title, compute in (
        (phrase("The welder, to more digits"), _welder),
        (phrase("A week of three kinds of day"), _week),
        (phrase("The HSE's day and the HML case, to more digits"), _british),
        (phrase("The mass law"), _mass_law),
    )
)
