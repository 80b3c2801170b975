import math
from itertools import combinations, pairwise

import pytest
from documents import pdf_text, workbook
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from noise_desk.core.lab.studies import BudgetInput, BudgetStudy, Distribution, MethodStudy
from noise_desk.core.progress import unwatched
from noise_desk.document.blocks import RowChart, XyChart
from noise_desk.document.studies.kinds import reports_of, study_document
from noise_desk.document.studies.report import Caption
from noise_desk.document.xy_layout import LINES_HIGH, lay_out
from noise_desk.project.model import Project
from noise_desk.readers.study import examples
from noise_desk.wording.language import language
from noise_desk.writers.export import as_pdf, as_workbook

EN = language("en")
EXAMPLES = (examples.three_levels, examples.seat, examples.phase_angle, examples.reference_example, examples.mass_law)


def blocks_of(study, lang=EN):
    *_, report = reports_of(Project(), study, lang, unwatched)
    return [block for _, blocks in report.sections for block in blocks]


def charts_of(study, lang=EN):
    return {each.title.partition("\n")[0]: each for each in blocks_of(study, lang) if isinstance(each, XyChart)}


def assert_drawable(charts):
    assert charts
    for chart in charts.values():
        assert (chart.x.low < chart.x.high, chart.y.low < chart.y.high) == (True, True), chart.title
        assert all(math.isfinite(x + y) for curve in chart.curves for x, y in curve.points), chart.title


@pytest.mark.parametrize("code", ["en", "de"])
@pytest.mark.parametrize("make", EXAMPLES)
def test_each_chart_has_one_sentence_and_no_text_is_cut_or_covered(make, code):
    lang, width, line = language(code), 740, 18

    def advance(text):
        return 6.5 * len(text)

    blocks = blocks_of(make(lang), lang)
    for block, following in pairwise([*blocks, None]):
        if isinstance(block, RowChart) and not isinstance(following, Caption):
            pytest.fail(block.title)
        if isinstance(block, XyChart):
            _, sentence = block.title.split("\n")
            assert (sentence[-1], ". " in sentence) == (".", False)
            labels = lay_out(block, width, line, advance, lang).labels
            boxes = [(each.left, each.top, each.left + advance(each.text), each.top + 0.8 * line) for each in labels]
            assert all(min(box) >= 0 and box[2] <= width and box[3] <= LINES_HIGH * line for box in boxes), block.title
            assert not any(
                a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(boxes, 2)
            ), block.title


def test_mode_median_and_mean_stand_at_their_places_on_both_axes():
    charts = charts_of(MethodStudy(series_length=3, true_sigma_db=3, runs=100, shown_factor=math.e))
    linear, logarithmic = (
        charts["The energies at a scatter factor of 2.718"],
        charts["The same curves on a logarithmic axis"],
    )
    places = (1 / math.e, 1, math.sqrt(math.e))
    assert [each.points[0][0] for each in linear.curves[2:]] == approx(places)
    assert [10 ** each.points[0][0] for each in logarithmic.curves[2:]] == approx(places)
    assert max(linear.curves[0].points, key=lambda point: point[1])[0] == approx(places[0], rel=0.04)


def test_the_factors_are_drawn_as_shares_of_lands():
    land, d1, *_ = charts_of(examples.three_levels(EN))["The same factors against the exact one"].curves
    assert [height for _, height in land.points] == approx([100] * len(land.points))
    assert d1.points[0] == approx((3, 100 * 74.89 / (6 * 18.0510 / math.sqrt(2))), abs=0.01)


@given(
    st.integers(2, 30),
    st.floats(0.01, 30),
    st.none() | st.floats(1.001, 1000),
    st.integers(1, 1000),
    st.floats(50.1, 99.99),
)
@example(1000, 30, 1000, 1000, 99.99)
@example(2, 0.01, 1.001, 1, 50.1)
@settings(max_examples=12)
def test_any_allowed_setting_gives_finite_charts(n, sigma_db, shown_factor, mean_of, percent):
    study = MethodStudy(
        series_length=n,
        true_sigma_db=sigma_db,
        runs=20,
        shown_factor=shown_factor,
        mean_of=mean_of,
        land_percent=percent,
    )
    charts = charts_of(study)
    assert {"Why five readings nearly suffice", "The same factors against the exact one"} <= charts.keys()
    assert_drawable(charts)


@pytest.mark.parametrize("distribution", [Distribution.NORMAL, Distribution.RECTANGULAR, Distribution.LOGNORMAL])
@pytest.mark.parametrize("formula", ["1 / a", "(a - 1)^2", "asin(a - 1)", "exp(50 * a)", "b"])
def test_an_unruly_sweep_gives_finite_charts(formula, distribution):
    inputs = (BudgetInput(name="a", value=1, u=0, distribution=distribution), BudgetInput(name="b", value=1, u=0))
    charts = charts_of(BudgetStudy(formula=formula, inputs=inputs, draws=1000, swept_input="a", swept_to=20))
    assert any(title.startswith("The ends of the 95 % interval") for title in charts)
    assert_drawable(charts)


@pytest.mark.parametrize("make", [examples.three_levels, examples.seat, examples.mass_law])
def test_pdf_and_workbook_hold_every_chart_with_its_sentence(make, tmp_path):
    study = make(EN)
    document = study_document(Project(), study, EN)
    (tmp_path / "a.pdf").write_bytes(as_pdf(document))
    (tmp_path / "a.xlsx").write_bytes(as_workbook(document))
    printed, sheet = pdf_text(tmp_path / "a.pdf"), workbook(tmp_path / "a.xlsx").worksheets[0]
    in_sheet = " ".join(" ".join(str(row[0].value) for row in sheet.iter_rows(max_col=1)).split())
    charts = charts_of(study)
    for chart in charts.values():
        words = " ".join(chart.title.split())
        assert (words in printed, words in in_sheet) == (True, True), words
    assert len(sheet._charts) >= len(charts) > 1
