"""Confidence bounds on a series, and scatter factors."""

from collections.abc import Iterator

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.law.comparison import compare_series
from noise_desk.core.statistics import factors, land, log_t, table_c4
from noise_desk.core.statistics.estimators import Estimator, scatter_db
from noise_desk.core.statistics.levels import KAPPA, Series, energy, level
from noise_desk.validation.figure import Case, Erratum, Figure, Kind, published_table, worst_of
from noise_desk.wording.language import phrase
from noise_desk.wording.names import NAMES

_DEISENROTH, _HEISS = "F. Deisenroth (2012)", "A. Heiß"
_LOWER, _UPPER = phrase("Lower bound"), phrase("Upper bound")


def _lands_table() -> Iterator[Figure]:
    yield worst_of(
        Figure(
            "H", h, land.h_factor(int(n), float(sigma) / KAPPA, 0.95), float(h) / 1000, place=f"n = {n}; σ = {sigma}"
        )
        for sigma, n, h in published_table("land-h95")
    )


def _cells_of_table_c4() -> list[tuple[int, float, str, str]]:
    return [(int(n), float(s), cell, f"n = {n}; s = {s}") for n, s, cell in published_table("iso9612-table-c4")]


def _copy_of_table_c4() -> Iterator[Figure]:
    cells = _cells_of_table_c4()
    yield worst_of(Figure("c1u1", cell, table_c4.c1u1_db(n, s), place=place) for n, s, cell, place in cells)
    erratum = Erratum("13.4", phrase("Misprinted in Deisenroth's copy of Table C.4; the standard has this figure."))
    yield Figure("c1u1", "13.2", table_c4.c1u1_db(4, 5), erratum=erratum, place="n = 4; s = 5")


def _table_c4() -> Iterator[Figure]:
    cells = _cells_of_table_c4()
    exact = phrase("c1u1 from Land's exact margin")
    yield worst_of(
        Figure(exact, cell, land.margin_db(n, s, 0.95) / table_c4.COVERAGE_FACTOR, 0.165, place=place)
        for n, s, cell, place in cells
    )


def _bounds(levels_db: tuple[float, ...], method_id: str) -> tuple[float | None, float | None]:
    bands = compare_series(Series.of(levels_db), accuracy_class=CLASSES[2])
    bounds = next(band.bounds for band in bands if band.method.id == method_id)
    return (bounds.lower_db, bounds.upper_db) if bounds else (None, None)


def _three_levels() -> Iterator[Figure]:
    levels_db = (64, 70, 76)
    yield Figure("LAeq", "72.4", Series.of(levels_db).leq_db)
    yield Figure(_UPPER, "149.1", _bounds(levels_db, "iso9612")[1], place="ISO 9612")
    yield Figure(_UPPER, "82.5", _bounds(levels_db, "din45645")[1], place="DIN 45645")
    yield Figure(_UPPER, "78.4", _bounds(levels_db, "trlv")[1], place="TRLV")


def _iso_against_log_t() -> Iterator[Figure]:
    def difference_db(n: int) -> float:
        return table_c4.margin_db(n, 6, 0.95) - log_t.margin_db(n, 6, 0.95)

    yield worst_of(
        Figure(phrase("Difference of the margins"), cell, difference_db(int(n)), place=f"n = {n}")
        for n, _, cell in published_table("iso-minus-log-t")
    )
    needed = phrase("Readings needed")
    by_iso = next(n for n in range(3, 31) if table_c4.c1u1_db(n, 6) <= GREATEST_C1U1_DB)
    yield Figure(needed, "14", by_iso, place="ISO 9612")
    yield Figure(needed, "5", next(n for n in range(2, 31) if log_t.margin_db(n, 6, 0.95) <= 6), place="DIN 45645")
    largest_db = max(s for s in table_c4.COLUMNS_S_DB if table_c4.c1u1_db(3, s) <= GREATEST_C1U1_DB)
    yield Figure(phrase("Largest s for which three days suffice"), "1.5", largest_db)


def _scatter_factors() -> Iterator[Figure]:
    def factor(
        energies: tuple[float, float], estimator: Estimator, published: str, erratum: Erratum | None = None
    ) -> Figure:
        found_db = scatter_db(Series.of(map(level, energies)), estimator)
        place = f"e = {energies[0]:.3f}; {energies[1]:.3f}"
        return Figure(
            NAMES[Estimator][estimator], published, found_db and energy(found_db), erratum=erratum, place=place
        )

    near, far = (83.333, 120), (9.798623171, 0.459597012)
    erratum = Erratum("1.294", phrase("A misprint; the same formula meets the source's other example."))
    yield factor(near, Estimator.LOG_SAMPLE, "1.283", erratum)
    for estimator, published in zip(list(Estimator)[1:], ("1.200", "1.259", "1.183", "1.200", "1.1994"), strict=True):
        yield factor(near, estimator, published)
    yield factor(far, Estimator.LOG_SAMPLE, "8.70152")
    yield factor(far, Estimator.DEISENROTH, "3.77554")


def _d_tests_against_land() -> Iterator[Figure]:
    exact = factors.factor("land", 3, 6, 0.95)
    for test, published in (("d1", "98.5"), ("dt", "96.3")):
        found = factors.confidence_reaching(exact, test, 3, 6)
        yield Figure(
            phrase("Certainty in % that equals Land at 95 %"),
            published,
            found and 100 * found,
            place=f"{test}; n = 3; s = 6 dB",
        )


def _mean_and_vdi(levels_db: tuple[float, ...], mean: str, upper: str) -> Iterator[Figure]:
    lower_db, upper_db = _bounds(levels_db, "vdi3723")
    yield Figure("LAeq", mean, Series.of(levels_db).leq_db)
    yield Figure(_LOWER, None, lower_db, place="VDI 3723")
    yield Figure(_UPPER, upper, upper_db, place="VDI 3723")


def _of_three(levels_db: tuple[int, int, int], mean: str, upper: str) -> Case:
    """Of three readings, the bootstrap's bounds are the lowest and the highest."""

    def figures() -> Iterator[Figure]:
        yield from _mean_and_vdi(levels_db, mean, upper)
        lower_db, upper_db = _bounds(levels_db, "bootstrap")
        yield Figure(_LOWER, str(levels_db[0]), lower_db, place="Bootstrap")
        yield Figure(_UPPER, str(levels_db[-1]), upper_db, place="Bootstrap")

    return Case(_HEISS, f"{'; '.join(map(str, levels_db))} dB", figures)


def _near_the_pole() -> Iterator[Figure]:
    levels_db = (50, 57.8, 60.4)
    lower_db, upper_db = _bounds(levels_db, "vdi3723")
    erratum = Erratum("47.6", phrase("The bound is 10 lg(1 − q) with q near 1, where the least rounding moves it far."))
    yield Figure("LAeq", "57.8", Series.of(levels_db).leq_db)
    yield Figure(_LOWER, "46.7", lower_db, erratum=erratum, place="VDI 3723")
    yield Figure(_UPPER, "60.6", upper_db, place="VDI 3723")


def _of_four() -> Iterator[Figure]:
    levels_db = (50, 51, 52, 60)
    lower_db, upper_db = _bounds(levels_db, "bootstrap")
    yield from _mean_and_vdi(levels_db, "55.4", "58.5")
    misprint = Erratum("55.4", phrase("Misprinted in the source's Table 4."))
    yield Figure(phrase("LAeq in Table 4"), "56.7", Series.of(levels_db).leq_db, erratum=misprint)
    yield Figure(_LOWER, "50.5", lower_db, place="Bootstrap")
    erratum = Erratum("58.9", phrase("The source's list holds two multisets twice and lacks two others."))
    yield Figure(_UPPER, "57.6", upper_db, erratum=erratum, place="Bootstrap")


CASES = (
    Case("ISO 9612", phrase("Table C.4"), _copy_of_table_c4, kind=Kind.OWN_COPY),
    Case(
        "C. E. Land (1975)",
        phrase("Table of H at 95 %"),
        _lands_table,
        phrase("The table is taken from Deisenroth's reprint, with two misprinted cells corrected (2.631 and 3.402)."),
    ),
    Case(
        "ISO 9612",
        phrase("Table C.4"),
        _table_c4,
        phrase("The printed cells differ from the exact values by up to 0.16 dB. Assessments use the printed ones."),
    ),
    Case(
        _DEISENROTH,
        "64; 70; 76 dB",
        _three_levels,
        phrase("The source prints the Log-t formula with √(n − 1). All its figures use √n, as Noise Desk does."),
    ),
    Case(_DEISENROTH, phrase("ISO 9612 against Log-t at s = 6 dB"), _iso_against_log_t),
    Case(_DEISENROTH, phrase("Scatter factors"), _scatter_factors),
    Case(_DEISENROTH, phrase("The d-tests against Land"), _d_tests_against_land),
    _of_three((50, 51, 58), "54.6", "57.9"),
    _of_three((50, 55, 60), "56.7", "59.9"),
    Case(_HEISS, phrase("50; 57.8; 60.4 dB"), _near_the_pole),
    Case(_HEISS, "50; 51; 52; 60 dB", _of_four),
    Case(_HEISS, "50; 51; 51; 52; 62 dB", lambda: _mean_and_vdi((50, 51, 51, 52, 62), "56.2", "59.4")),
)
