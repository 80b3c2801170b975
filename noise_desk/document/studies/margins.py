"""The method study: how each margin depends on the number of readings and their scatter."""

from collections.abc import Iterator

import numpy as np

from noise_desk.core.exposure.sampling import GREATEST_C1U1_DB
from noise_desk.core.lab.method_study import SeriesStudy
from noise_desk.core.statistics import land, table_c4
from noise_desk.core.statistics.simulation import (
    FURTHER_METHODS,
    UPPER_BOUNDS,
    typical_margins_db,
)
from noise_desk.document import axes, cells
from noise_desk.document.blocks import (
    Block,
    Cell,
    Curve,
    Heading,
    Paragraph,
    Stroke,
    Table,
    Tone,
    XyChart,
)
from noise_desk.document.studies.report import Caption
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import method_name

_MAIN_METHODS = [name for name in UPPER_BOUNDS if name not in FURTHER_METHODS]
_HIGHEST_MARGIN_DB, _LONGEST_CURVE = 20, 30


def margin_blocks(found: SeriesStudy, lang: Language) -> Iterator[Block]:
    series, confidence = found.series, found.confidence
    counts = sorted({*range(2, 11), 12, 14, 16, 20, 25, _LONGEST_CURVE, series.n})
    scatters_db = np.linspace(0, max(8, 1.2 * series.scatter_db), 33)
    by_count = [typical_margins_db(n, np.array([series.scatter_db]), confidence) for n in counts]
    by_scatter = typical_margins_db(series.n, scatters_db, confidence)
    own_db = table_c4.margin_db(series.n, series.scatter_db, confidence or table_c4.CONFIDENCE)
    limit_db = table_c4.COVERAGE_FACTOR * GREATEST_C1U1_DB
    y = axes.axis(
        lang.say("Upper bound over LAeq in dB"),
        0,
        max(_HIGHEST_MARGIN_DB, 1.1 * own_db * (own_db < 2 * _HIGHEST_MARGIN_DB)),
    )
    own_label = lang.say("Yours by ISO 9612: {margin}", margin=lang.quantity(own_db, "dB"))
    own_label += f" ({lang.say('above the chart')})" * (own_db > y.high)
    limit_label = lang.say("c₁u₁ = 3.5 dB, a margin of {margin}", margin=lang.quantity(limit_db, "dB"))
    against = (
        (
            lang.say("Margin by the number of readings, at s = {s} dB", s=lang.number(series.s_db)),
            axes.axis(lang.say("Readings"), 1, counts[-1] + 1),
            counts,
            series.n,
            lang.say("Where a curve falls under the dashed line, read off how many readings that method needs."),
        ),
        (
            lang.say("Margin by the scatter, with {n} readings", n=series.n),
            axes.axis("s in dB", 0, float(scatters_db[-1])),
            scatters_db.tolist(),
            series.scatter_db,
            lang.say("The more the readings scatter, the further the methods' margins lie apart."),
        ),
    )
    yield Paragraph(
        lang.say(
            "The curves are for readings that lie exactly on a normal distribution. TRLV adds 0, 3 or 6 dB throughout."
        ),
        Tone.MUTED,
    )
    for prefix, methods in (("", _MAIN_METHODS), (f"{lang.say('Further tests')}: ", FURTHER_METHODS)):
        for (title, x, places, own_place, caption), margins in zip(
            against,
            ({name: np.concatenate([each[name] for each in by_count]) for name in methods}, by_scatter),
            strict=True,
        ):
            curves = [
                Curve(method_name(name, lang), tuple(zip(places, margins[name].tolist(), strict=True)), colour=at)
                for at, name in enumerate(methods)
            ]
            own = Curve(own_label, ((own_place, min(own_db, y.high)),), Stroke.POINTS)
            yield XyChart(prefix + title, x, y, (*curves, *axes.across(x, limit_label, limit_db), own))
            yield Caption(caption)
    yield Heading(lang.say("c1u1 in dB: Table C.4 / Land's exact value"), 3)
    yield from (_table_c4(columns, lang) for columns in (table_c4.COLUMNS_S_DB[1:7], table_c4.COLUMNS_S_DB[7:]))


def _table_c4(scatters_db: tuple[float, ...], lang: Language) -> Table:
    def both(n: int, s_db: float) -> Cell:
        exact_db = land.margin_db(n, s_db, table_c4.CONFIDENCE) / table_c4.COVERAGE_FACTOR
        return Cell(f"{lang.number(table_c4.c1u1_db(n, s_db))} / {lang.number(exact_db, 2)}")

    columns = (cells.numeric("n", 0.4), *(cells.numeric(f"s = {lang.number(each)} dB") for each in scatters_db))
    return cells.table(
        columns, [(cells.whole(n), *(both(n, each) for each in scatters_db)) for n in table_c4.ROWS_BY_N]
    )
