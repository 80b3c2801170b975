"""Figures that no source prints. A separate implementation of the same formulas computed them."""

from collections.abc import Iterator

import numpy as np

from noise_desk.core.exposure.day import exposure_points
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.plan import KindOfDay, Week
from noise_desk.core.lab.curve import fit_curve
from noise_desk.core.lab.gum import propagate
from noise_desk.core.lab.studies import BudgetInput, BudgetStudy
from noise_desk.core.law.assessment import assess
from noise_desk.core.law.setting import Setting
from noise_desk.core.law.week import assess_week
from noise_desk.core.site.mapping.kriging import Kriging
from noise_desk.core.statistics.gain import gain_between
from noise_desk.core.statistics.levels import Series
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


def _product() -> Iterator[Figure]:
    inputs = tuple(BudgetInput(name=name, value=1, u=0.3) for name in "abc")
    found = propagate(BudgetStudy(formula="0.5 * a * b * c", inputs=inputs))
    yield Figure(phrase("Combined uncertainty u"), "0.2598", found.u)
    yield Figure(phrase("Exact u of the product"), "0.2716", found.exact_u)


def _gain() -> Iterator[Figure]:
    found = gain_between(Series.of((91.2, 92.8, 90.5, 93.1, 91.9)), Series.of((86.4, 88.0, 85.1, 87.2, 86.9)))
    yield Figure(phrase("Gain"), "5.18", found.gain_db)
    yield Figure(phrase("Lower bound"), "3.58", found.lower_db)
    yield Figure(phrase("Upper bound"), "6.79", found.upper_db)


def _kriging() -> Iterator[Figure]:
    points = np.array([(0, 0), (10, 0), (0, 10), (10, 10), (4, 3)], float)
    levels_db, _ = Kriging(points, np.array([80.0, 82, 84, 81, 92])).levels_at(np.array([(5.0, 5), (8, 2)]))
    yield Figure("LAeq", "88.917", float(levels_db[0]), place="5; 5")
    yield Figure("LAeq", "85.484", float(levels_db[1]), place="8; 2")


CASES = tuple(
    Case(phrase("Not published"), title, compute, kind=Kind.SECOND_IMPLEMENTATION)
    for title, compute in (
        (phrase("The welder, to more digits"), _welder),
        (phrase("A week of three kinds of day"), _week),
        (phrase("The HSE's day and the HML case, to more digits"), _british),
        (phrase("The mass law"), _mass_law),
        (phrase("Half the product of three factors of 1 with u = 0.3"), _product),
        (phrase("Five readings before a measure and five after"), _gain),
        (phrase("A map from five spot readings"), _kriging),
    )
)
