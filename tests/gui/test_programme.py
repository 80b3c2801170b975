"""Measures, the floor plan and the choice of a protector, by keys and clicks."""

import pytest
from driver import LEFT, click, plain
from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel
from pytest import approx
from sites import joinery

from noise_desk.core.site.mapping.floor_plan import FloorPlan, Spot
from noise_desk.core.site.measures import Effect, Measure


def with_measures(user, **by_db):
    own = tuple(
        Measure(name=f"{name} hood", effects=(Effect(source=name, reduction_db=each),)) for name, each in by_db.items()
    )
    user.start(project=replace(joinery(), measures=own))
    user.open("Measures")


def forecasts(user):
    return {row[0].text: row[4].text for _, row in user.page.forecast.table.cells.rows}


def tick(view, row):
    box = view.visualRect(view.model().index(row, 0))
    QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(box.left() + 10, box.center().y()))
    QApplication.processEvents()


def test_a_measure_is_typed_switched_off_and_undone(user):
    with_measures(user)
    user.click_cell(user.page.grid.view, 0, 0)
    user.type("Hood\nSaw\n-10\n")
    assert (forecasts(user)["Cutting"], user.desk.project.measures[0].effects[0].source) == ("83.8", "Saw")
    assert plain(user.page.forecast.figures.findChild(QLabel)).startswith("3 of 5")
    tick(user.page.grid.view, 0)
    assert forecasts(user)["Cutting"] == "89.5"
    user.press("Ctrl+Z")
    assert forecasts(user)["Cutting"] == "83.8"


def test_the_fewest_measures_are_offered_and_switched_on(user):
    with_measures(user, Saw=10, Planer=10, Moulder=8)
    user.doing(lambda: click(user.page, "under 85"))
    assert "“Planing” under 85 dB(A): Planer hood, Moulder hood" in plain(user.page.forecast.answer)
    click(user.page, "Switch on only")
    assert [each.is_on for each in user.desk.project.measures] == [False, True, True]


def test_a_finished_measure_shows_its_effect_and_goes_into_the_programme(user, tmp_path):
    with_measures(user, Saw=6)
    user.click_cell(user.page.grid.view, 0, 4)
    click(user.page, "Done")
    user.type("85.1\n85.9\n85.4\n")
    user.open("Measures")
    assert "Saw hood Saw 90.6 85.5 6.0 5.2 4.2 to 6.2 shown" in plain(user.page.proofs.findChild(QLabel))
    user.doing(lambda: click(user.page, "Save the reduction"), "Save as PDF", tmp_path / "programme")
    assert (tmp_path / "programme.pdf").read_bytes().startswith(b"%PDF")


def at(user, x, y):
    return QPointF(*user.page.canvas.view.drawn((x, y))).toPoint()


def click_at(user, *points):
    for point in points:
        QTest.mouseClick(user.page.canvas, LEFT, pos=at(user, *point))
        QApplication.processEvents()


def drag(user, start, end):
    canvas, end = user.page.canvas, at(user, *end)
    QTest.mousePress(canvas, LEFT, pos=at(user, *start))
    QTest.mouseMove(canvas, end)
    QApplication.processEvents()
    QTest.mouseRelease(canvas, LEFT, pos=end)


def answering(text):
    return lambda dialog: (dialog.setTextValue(text), dialog.accept())


def test_from_a_picture_to_a_confirmed_zone(user, tmp_path):
    Image.new("RGB", (600, 400), "white").save(tmp_path / "hall.png")
    user.start(project=joinery())
    user.doing(user.action("New noise map").trigger)
    user.drop([tmp_path / "hall.png"])
    assert "no scale" in plain(user.page.findings)
    user.doing(lambda: click_at(user, (0, 10), (15, 10)), answering("10 m"))
    assert (user.page.plan.width_m, user.page.plan.has_scale) == (approx(20, rel=0.01), True)
    click(user.page, "Activity")
    click_at(user, (10, 6))
    click(user.page, "Spot reading")
    for point in ((1, 1), (19, 1), (19, 12), (1, 12)):
        click_at(user, point)
        user.type("79,5\n")
    assert [each.level_db for each in user.page.surface.noise_map.readings] == approx([79.5] * 4 + [90.6], abs=0.1)
    click(user.page, "Confirm")
    assert (len(user.page.plan.zones), "No open points" in plain(user.page.findings)) == (1, True)
    user.doing(lambda: click(user.page, "Save as picture"), tmp_path / "map")
    assert Image.open(tmp_path / "map.png").width == 2100


@pytest.fixture
def plan(user):
    spots = tuple(Spot(x_m=x, y_m=y, level_db=level) for x, y, level in ((2, 2, 80), (28, 2, 82), (15, 18, 90)))
    user.start(project=replace(joinery(), floor_plans=(FloorPlan(name="Hall", spots=spots),)))
    user.open("Hall")


@pytest.mark.usefixtures("plan")
def test_a_spot_is_dragged_in_one_step_and_deleted(user):
    drag(user, (2, 2), (5, 6))
    assert (user.page.plan.spots[0].point, user.desk.history.count()) == (approx((5, 6), abs=0.1), 1)
    user.press("Del")
    assert len(user.page.plan.spots) == 2
    for _ in range(2):
        user.press("Ctrl+Z")
    assert user.page.plan.spots[0].point == (2, 2)


@pytest.mark.usefixtures("plan")
def test_a_zone_is_drawn_named_and_given_another_corner(user):
    click(user.page, "Noise zone")
    click_at(user, (10, 10), (20, 10), (20, 15), (10, 10))
    user.type("Saws\n")
    click(user.page, "Move")
    drag(user, (15, 10), (15, 7))
    (zone,) = user.page.plan.zones
    assert (zone.name, [tuple(map(round, each)) for each in zone.corners]) == (
        "Saws",
        [(10, 10), (15, 7), (20, 10), (20, 15)],
    )


@pytest.mark.usefixtures("plan")
def test_spots_are_pasted_and_a_bad_file_changes_nothing(user, tmp_path):
    user.click_cell(user.page.inputs.grids["spots"].view, 0, 0)
    user.paste("x\ty\tLAeq\n5\t5\t88,5", "Add")
    (tmp_path / "hall.png").write_bytes(b"no picture")
    user.drop([tmp_path / "hall.png"], "OK")
    assert user.messages[-1].startswith("hall.png: This is no whole")
    assert ([each.level_db for each in user.page.plan.spots], user.page.plan.image) == ([80, 82, 90, 88.5], None)


def test_a_protector_is_entered_rated_and_chosen_in_one_list(user):
    user.start(project=joinery())
    user.open("Planing")
    user.page.tabs.setCurrentIndex(4)
    QApplication.processEvents()
    tab = user.page.tab(4)
    assert any("Needed in practice: 13.2 to 23.2 dB" in plain(each) for each in tab.findChildren(QLabel))
    user.click_cell(tab.choice.view, 0, 0)
    user.type("Muffs\nEar\n\n\n26\n22\n")
    assert [tab.choice.view.model().index(0, column).data() for column in (6, 7)] == ["70.4–74.4", "recommended"]
    tick(tab.choice.view, 0)
    assert user.workplace.protector == user.desk.project.protectors[0].id
    assert tab.choice.view.model().index(0, 0).data(Qt.ItemDataRole.CheckStateRole) == Qt.CheckState.Checked
