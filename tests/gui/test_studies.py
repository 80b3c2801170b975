import pytest
from documents import pdf_text, whole_project, workbook
from driver import LEFT, click, plain
from msgspec.structs import replace
from plans import ANNEX_F, full_days, welder
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit
from pytest import approx

from noise_desk.core.lab.studies import BudgetInput, BudgetStudy, Readout
from noise_desk.core.progress import unwatched
from noise_desk.document.blocks import XyChart
from noise_desk.document.studies.kinds import reports_of
from noise_desk.gui.editing.form import Form
from noise_desk.gui.views.xy_chart import XyChartView
from noise_desk.project.model import Project
from noise_desk.wording.language import language


def add(user, kind, way):
    menu = user.window.menus.studies
    menu.aboutToShow.emit()
    ways = next(each for each in menu.actions() if each.text() == kind).menu().actions()
    user.doing(next(each for each in ways if each.text().startswith(way)).trigger)
    settle(user)


def settle(user):
    user.qtbot.waitUntil(lambda: user.desk.reports.job is None, timeout=60_000)
    QApplication.processEvents()  # Qt shows a new label one turn later


def enter(user, field_name, text):
    widget = next(form.inputs[field_name] for form in user.page.findChildren(Form) if field_name in form.inputs)
    widget.setFocus()
    if isinstance(widget, QLineEdit):  # a list would search for the A
        user.press("Ctrl+A")
    user.type(text)


def tab_titles(user):
    return [user.page.tabs.tabText(at) for at in range(user.page.tabs.count())]


def open_tab(user, title):
    bar = user.page.tabs.tabBar()
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(tab_titles(user).index(title)).center())
    QApplication.processEvents()


def change(user, field_name, text):
    enter(user, field_name, "")
    user.press("Del")
    user.type(f"{text}\n")
    settle(user)


def shown(user):
    """The open tab's title, its text and its charts' titles."""
    tab = user.page.tabs.currentWidget()
    texts = [plain(each) for each in tab.findChildren(QLabel) if each.isVisible()]
    texts += [each.accessibleName() for each in tab.findChildren(XyChartView) if each.isVisible()]
    return " | ".join((user.page.tabs.tabText(user.page.tabs.currentIndex()), *texts))


def test_a_curves_certainty_is_changed_beside_its_chart(user):
    user.start()
    add(user, "Method study", "Worked")
    open_tab(user, "Factors")
    assert "d1 98.5 % 12.482 74.9 dB" in shown(user)
    change(user, "d1_percent", "95")
    assert "d1 95 % 5.135 30.8 dB" in shown(user)
    assert user.page.tabs.currentWidget().isAncestorOf(QApplication.focusWidget())
    for name in ("land_percent", "d1_percent", "dt_percent", "log_t_percent"):
        change(user, name, "")
    assert "nothing to draw" in shown(user)
    change(user, "log_t_percent", "95")
    assert "DIN 45645 95 % 1.686" in shown(user)


@pytest.mark.parametrize(("slip", "message"), [("0.5", "0.5 is outside 1.001 to 1000"), ("two", "“two”")])
def test_a_slip_in_a_charts_setting_is_mended_where_it_was_made(user, slip, message):
    user.start()
    add(user, "Method study", "Worked")
    titles = tab_titles(user)
    open_tab(user, "Distributions")
    change(user, "shown_factor", slip)
    assert (shown(user).startswith("Distributions"), message in shown(user)) == (True, True)
    change(user, "shown_factor", "2")
    change(user, "mean_of", "16")
    assert "The energies at a scatter factor of 2.000" in shown(user)
    assert "Skewness of the mean 0.50" in shown(user)
    assert tab_titles(user) == titles


def test_the_seats_sweep_parts_in_the_denominator_only(user):
    user.start()
    add(user, "Uncertainty budget", "Seat")
    open_tab(user, "Varying u")
    assert "u differs by over 5 % first at u = 0.150" in shown(user)
    change(user, "swept_input", "nobody")
    assert "There is no input “nobody”" in shown(user)
    open_tab(user, "Inputs")
    user.result.findings.setFocus()
    user.type("\t\n")
    assert QApplication.focusWidget().text() == "nobody"
    change(user, "swept_input", "x_person")
    assert "u differs by over 5 % at no step up to u = 0.300" in shown(user)


def test_a_study_without_a_result_has_only_its_inputs(user):
    user.start()
    add(user, "Method study", "Worked")
    add(user, "Method study", "Empty")
    assert tab_titles(user) == ["Inputs"]


def test_the_curves_ellipse_has_a_tab(user):
    user.start()
    add(user, "Design curve", "Worked")
    open_tab(user, "Coefficients")
    assert "r is to ±1 (here −0.996)" in user.page.tabs.currentWidget().findChild(XyChartView).accessibleDescription()


def test_a_ring_tests_s_r_is_carried_into_a_workplace_and_its_protocol(user, tmp_path):
    user.start(full_days(*ANNEX_F, name="Drivers", working_day_h=9.25))
    assert "U: 3.4 dB" in plain(user.result.answer.basis)
    add(user, "Comparison measurement", "Empty")
    enter(user, "name", "Our meters\n")
    enter(user, "unit", "dB\n")
    grid = user.page.lists[0].grid.view
    user.click_cell(grid, 0, 0)
    user.paste("A\t84,0\t84,0\nB\t85,0\t85,0\nC\t86,0\t86,0")
    settle(user)
    assert plain(user.result.figure) == "1.00 dB"
    open_tab(user, "Precision")
    assert "Single result: U = 2 sR 2.00 dB" in shown(user)
    open_tab(user, "Inputs")

    user.open("Drivers")
    user.doing(next(each for each in user.page.more.menu().actions() if each.text() == "Uncertainty").trigger)
    enter(user, "instrument_study", "Our")
    assert "U: 2.4 dB" in plain(user.result.answer.basis)

    def export(dialog):
        user.doing(lambda: click(dialog, "Save as PDF"), tmp_path / "a")
        dialog.reject()

    user.press("Ctrl+P", export)
    assert "90.1 dB(A) 2.4 dB" in pdf_text(tmp_path / "a.pdf")
    assert "Uncertainty of the meter u2 from the study “Our meters”" in pdf_text(tmp_path / "a.pdf")

    user.open("Our meters")
    user.click_cell(grid, 2, 1)
    user.type("88; 88\n")
    user.open("Drivers")
    assert "U: 3.8 dB" in plain(user.result.answer.basis)
    user.open("Our meters")
    user.press("Ctrl+Del", "Delete")
    assert ("is in use: Drivers" in user.messages[-1], "U: 3.4 dB" in plain(user.result.answer.basis)) == (True, True)


@pytest.mark.parametrize(
    ("kind", "way", "figure", "words"),
    [
        ("Method study", "Worked", "72.4 dB(A)", "−4.3 to 149.1"),
        ("Method study", "Of", "90.1 dB(A)", "86.5; 92.4"),
        ("Uncertainty budget", "Seat", "0.8000", "a_seat * x_person"),
        ("Uncertainty budget", "Measuring", "0.00 dB", "Monte Carlo"),
        ("Uncertainty budget", "Of", "84.29 dB(A)", "Welding: Duration"),
        ("Comparison measurement", "Worked", "0.827 °", "straggler: 16"),
        ("Reference check", "Worked", "−359.00", "76440.00 to 79560.00"),
        ("Design curve", "Worked", "54.33 dB", "−22.18"),
    ],
)
def test_each_example_has_a_result_and_both_protocols(user, tmp_path, kind, way, figure, words):
    user.start(welder())
    add(user, kind, way)
    assert plain(user.result.figure) == figure
    user.press("Ctrl+P", "Save as PDF", tmp_path / "a")
    user.press("Ctrl+P", "Save as Excel", tmp_path / "a")
    assert words in pdf_text(tmp_path / "a.pdf")
    assert workbook(tmp_path / "a.xlsx").worksheets[0]._charts
    user.press("Ctrl+Z")
    assert user.workplace.name == "Welder"


@pytest.mark.parametrize(
    "kind", ["Method study", "Uncertainty budget", "Comparison measurement", "Reference check", "Design curve"]
)
def test_an_empty_study_says_what_it_needs_and_leads_there(user, tmp_path, kind):
    user.start()
    add(user, kind, "Empty")
    assert plain(user.result.figure) == "–"
    user.result.findings.setFocus()
    user.type("\t\n")
    assert user.page.isAncestorOf(QApplication.focusWidget())
    user.press("Ctrl+P", "Save as PDF", tmp_path / "a")
    assert "There is no result yet." in pdf_text(tmp_path / "a.pdf")


def test_an_instrument_gets_its_control_chart(user):
    user.start(project=replace(whole_project(), reference_checks=()))
    for _ in range(2):
        user.click_cell(user.window.panes.navigator, 4, 0)
        click(user.page, "Control chart")
        settle(user)
        assert (plain(user.result.figure), len(user.desk.project.reference_checks)) == ("−0.05 dB", 1)


def test_a_block_is_pasted_into_an_open_cell_and_enter_goes_to_the_next_participant(user):
    user.start()
    add(user, "Comparison measurement", "Empty")
    user.click_cell(user.page.lists[0].grid.view, 0, 0)
    user.type("A\n84; 85\n")
    user.press("F2")
    user.paste("B\t86\t87\nC\t88\t89")
    assert [(each.lab, *each.values) for each in user.desk.project.ring_tests[0].cells] == [
        ("A", 84, 85),
        ("B", 86, 87),
        ("C", 88, 89),
    ]


def test_a_typed_thousands_mark_is_questioned(open_window):
    user = open_window("de")
    user.start()
    add(user, "Bemessungskurve", "Leer")
    user.click_cell(user.page.lists[0].grid.view, 0, 0)
    user.type("1.500\n82.3\n")
    settle(user)
    assert "Tausender" in plain(user.result.findings)
    assert [(each.x, each.y) for each in user.desk.project.curves[0].points] == [((), 82.3)]


def test_points_are_pasted_with_or_without_a_header_and_dropped(user, tmp_path):
    user.start()
    add(user, "Design curve", "Empty")
    user.click_cell(user.page.lists[0].grid.view, 0, 0)
    user.paste("1\t5\t80\n2\t6\t82")
    user.paste("speed\tload\tlevel\n3\t5\t83", "Add")
    (tmp_path / "a.csv").write_text("x1;x2;y\n4;7;86,5\n")
    user.drop([tmp_path / "a.csv"], "Add")
    assert [(*each.x, each.y) for each in user.desk.project.curves[0].points] == [
        (1, 5, 80),
        (2, 6, 82),
        (3, 5, 83),
        (4, 7, 86.5),
    ]


def test_a_value_read_off_beyond_the_points_is_drawn_with_its_uncertainty():
    project = whole_project()
    study = replace(project.curves[0], readouts=(Readout(name="Fast", x=(10_000,)),))
    (report,) = reports_of(project, study, language("en"), unwatched)
    chart = next(block for block in report.sections[0][1] if isinstance(block, XyChart))
    bar, (centre,) = (curve.points for curve in chart.curves[-2:])
    value, u = (cell.value for _, cell in report.headline[:2])
    assert (centre, bar[1][1] - bar[0][1]) == (approx((4, value), abs=0.01), approx(2 * u, abs=0.01))
    assert chart.x.high >= 4


def test_an_input_that_is_a_series_says_so_in_the_place_of_its_value(user):
    budget = BudgetStudy(formula="a", inputs=(BudgetInput(name="a", values=(1, 2, 3)),))
    user.start(project=Project(budgets=(budget,)))
    user.desk.going_to.emit((("budgets", budget.id),), None)
    settle(user)
    assert user.page.lists[0].grid.view.model().index(0, 1).data() == "3 values"


def test_a_long_experiment_shows_progress_and_is_cancelled(user):
    user.start()
    add(user, "Method study", "Worked")
    enter(user, "runs", "10000000\n")
    user.qtbot.waitUntil(lambda: plain(user.result.figure) == "72.4 dB(A)", timeout=60_000)
    job = user.desk.reports.job
    assert user.page.progress.isVisible()
    click(user.page, "Cancel")
    assert job.is_done(wait_s=60)
    assert "Experiment" in tab_titles(user)
    assert "it was cancelled" in user.desk.report_of(user.desk.project.method_studies[0]).sections[-1][1][0].text


def test_the_validation_is_saved_from_the_help_menu(user, tmp_path):
    def save(dialog):
        user.doing(lambda: click(dialog, "Save as PDF"), tmp_path / "record.pdf")
        click(dialog, "Close")

    user.doing(user.action("Validation").trigger, save)
    assert "This installation reproduces all figures" in pdf_text(tmp_path / "record.pdf")
