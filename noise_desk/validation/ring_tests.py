"""Comparison measurements, and the critical values of ISO 5725."""

from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec import structs
from msgspec.structs import replace

from noise_desk.core.lab import critical_values as critical
from noise_desk.core.lab.ring_test import Level, OutlierTest, evaluate
from noise_desk.core.lab.studies import RingTest
from noise_desk.readers.study.rows import read_study_table
from noise_desk.readers.study.tables import ring_cells
from noise_desk.resources import resource
from noise_desk.validation.figure import Case, Erratum, Figure, Kind, published_table, worst_of
from noise_desk.wording.language import phrase
from noise_desk.wording.outlier_tests import OUTLIER_TESTS

_ELLINGER = "C. Ellinger (2007)"
_MISPRINTED_COCHRAN = ("13", "n6_5pct")


def _level(path: Path, excluded_lab: str = "") -> Level:
    cells = read_study_table(path, ring_cells)
    counted = tuple(
        structs.replace(cell, exclusion_reason="as published" * (cell.lab == excluded_lab)) for cell in cells
    )
    return evaluate(RingTest(cells=counted)).levels[0]


def _precision(level: Level, *published: str) -> Iterator[Figure]:
    computed = (level.mean, level.s_r, level.s_between, level.s_reproducibility)
    return map(Figure, ("m", "sr", "sL", "sR"), published, computed)


def _tested(level: Level, test: OutlierTest, published: str) -> Figure:
    return Figure(OUTLIER_TESTS[test], published, level.tests[test].value)


def _shear_modulus() -> Iterator[Figure]:
    level = _level(resource("validation", "interlab-shear-modulus.csv"))
    yield from _precision(level, "3580.41", "114.74", "413.69", "429.31")
    yield _tested(level, OutlierTest.COCHRAN, "0.262")


def _phase_angle() -> Iterator[Figure]:
    level = _level(resource("examples", "interlab-phase-angle.csv"))
    yield from _precision(level, "85.32", "0.15", "0.81", "0.83")
    yield _tested(level, OutlierTest.COCHRAN, "0.449")
    yield _tested(level, OutlierTest.PAIR_LOW, "0.168")


def _penetration() -> Iterator[Figure]:
    level = _level(resource("validation", "interlab-penetration.csv"))
    for test, published in zip(OutlierTest, ("0.189", "2.573", "1.585", "0.564", "0.783"), strict=True):
        yield _tested(level, test, published)
    labs = [cell.lab for cell in level.cells]
    yield Figure(phrase("Mandel's h of lab 8"), "2.573", level.h[labs.index("8")])
    yield Figure(phrase("Mandel's k of lab 20"), "2.130", level.k[labs.index("20")])


def _penetration_without_lab_20() -> Iterator[Figure]:
    level = _level(resource("validation", "interlab-penetration.csv"), "20")
    why = phrase("The formulas of ISO 5725-2 give this figure on the source's data.")
    yield from _precision(level, "53.82", "0.66")
    yield Figure("sL", "2.22", level.s_between, erratum=Erratum("2.20", why))
    yield Figure("sR", "2.31", level.s_reproducibility, erratum=Erratum("2.30", why))


def _alpha(column: str) -> float:
    return critical.OUTLIER if "1pct" in column else critical.STRAGGLER


def _cochran(p: str, column: str, cell: str) -> Figure:
    place = f"p = {p}; n = {column[1]}; α = {_alpha(column)}"
    return Figure("Cochran", cell, critical.cochran(int(p), int(column[1]), _alpha(column)), 0.0015, place=place)


def _grubbs(kind: str, title: str, value: Callable[[int, float], float], tolerance: float | None = None) -> Figure:
    return worst_of(
        Figure(title, cell, value(int(p), _alpha(column)), tolerance, place=f"p = {p}; α = {_alpha(column)}")
        for p, column, cell in published_table("iso5725-grubbs")
        if column.startswith(kind)
    )


def _copy_of_pair_table() -> Iterator[Figure]:
    yield _grubbs("pair", phrase("Grubbs, pair"), critical.grubbs_pair)


def _critical_values() -> Iterator[Figure]:
    """The tables are met within one unit of their last digit, beside the rounding."""
    cochran = {(p, column): _cochran(p, column, cell) for p, column, cell in published_table("iso5725-cochran")}
    misprinted = cochran.pop(_MISPRINTED_COCHRAN)
    yield worst_of(cochran.values())
    yield replace(misprinted, erratum=Erratum("0.246", phrase("A misprint; the formula meets all other cells.")))
    yield _grubbs("single", "Grubbs", critical.grubbs, 0.0015)
    mandel = [(int(p), column.removeprefix("k_n"), cell) for p, column, cell in published_table("iso5725-mandel-1pct")]
    yield worst_of(
        Figure("Mandel h", cell, critical.mandel_h(p, 0.01), 0.015, place=f"p = {p}; α = 0.01")
        for p, n, cell in mandel
        if n == "h"
    )
    yield worst_of(
        Figure("Mandel k", cell, critical.mandel_k(p, int(n), 0.01), 0.015, place=f"p = {p}; n = {n}; α = 0.01")
        for p, n, cell in mandel
        if n != "h"
    )
    yield Figure("Mandel h", "1.80", critical.mandel_h(10, 0.05), place="p = 10; α = 0.05")
    yield Figure("Mandel k", "1.68", critical.mandel_k(10, 3, 0.05), place="p = 10; n = 3; α = 0.05")
    for size, factor in ((2, "2.8"), (3, "3.3"), (4, "3.6"), (10, "4.5")):
        yield Figure(phrase("Factor of the critical range"), factor, critical.range_factor(size), place=f"n = {size}")


CASES = (
    Case("ISO 5725", phrase("Critical values"), _copy_of_pair_table, kind=Kind.OWN_COPY),
    Case("ISO 5725", phrase("Critical values"), _critical_values),
    Case(_ELLINGER, phrase("ARBIT ring test, shear modulus"), _shear_modulus),
    Case(_ELLINGER, phrase("ARBIT ring test, phase angle"), _phase_angle),
    Case(
        _ELLINGER,
        phrase("ARBIT ring test, penetration"),
        _penetration,
        phrase(
            "The source drops lab 20 by Cochran's value for six results a lab. With its three, the test marks nothing."
        ),
    ),
    Case(_ELLINGER, phrase("The same without lab 20"), _penetration_without_lab_20),
)
