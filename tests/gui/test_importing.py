import datetime
import re

import pytest
from documents import WELDER_TABLE, pdf_text, picture, shift_log
from driver import LEFT, click, plain
from plans import full_days
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from noise_desk.document.protocol.options import Options, Section
from noise_desk.project.file import load_project, save_project
from noise_desk.project.model import Project
from noise_desk.writers.export import protocol_pdf


def drag(user, from_minute, to_minute):
    plot = user.page.plot
    points = [
        plot.canvas.mapFromScene(plot.box.mapViewToScene(QPointF(60 * minute, 78)))
        for minute in (from_minute, to_minute)
    ]
    QTest.mouseMove(plot.canvas.viewport(), points[0])
    QTest.qWait(20)  # pyqtgraph takes a hundred moves a second
    QTest.mouseMove(plot.canvas.viewport(), points[0])
    QTest.mousePress(plot.canvas.viewport(), LEFT, pos=points[0])
    for point in ((points[0] + points[1]) / 2, points[1]):
        QTest.qWait(20)
        QTest.mouseMove(plot.canvas.viewport(), point)
    QTest.mouseRelease(plot.canvas.viewport(), LEFT, pos=points[1])
    QApplication.processEvents()


def take(user, from_minute, to_minute, task_name):
    drag(user, from_minute, to_minute)
    user.page.target.task.setFocus()
    user.press("Ctrl+A")
    user.type(task_name)
    user.doing(lambda: click(user.page, "Take stretch"), *["OK"] * (not user.desk.project.workplaces))


def test_from_a_dropped_log_through_marked_tasks_to_an_assessment(user, tmp_path):
    (tmp_path / "shift.csv").write_bytes(shift_log((10, 80), (10, 90), (10, 81), (4, 91), (2, 120), (4, 91), step_s=60))
    user.drop([tmp_path / "shift.csv"], "Import")
    drag(user, 10, 20)
    assert "10 min · LAeq 90.0 dB(A)" in plain(user.page.selection_text)
    for stretch in ((0, 10, "Welding"), (10, 20, "Grinding"), (20, 30, "Welding"), (30, 40, "Grinding")):
        take(user, *stretch)
    drag(user, 34, 36)
    user.doing(lambda: click(user.page, "Exclude"), lambda _dialog: user.type("knocked\n"))

    user.open(user.desk.project.workplaces[0].name or "Workplace")
    assert user.levels() == [80, 81, 90, 91]
    for row, hours in ((0, "6\n"), (3, "2\n")):
        user.click_cell(user.grid, row, 1)
        user.type(hours)
    assert plain(user.result.answer.level) == "85.6 dB(A)"

    user.press("Ctrl+S", tmp_path / "a")
    saved = load_project(tmp_path / "a.noisedesk")
    last = saved.workplaces[0].all_readings[-1]
    assert saved.logs[0].original.content == (tmp_path / "shift.csv").read_bytes()
    assert (last.log, last.log_start_s, last.minutes, last.start) == (saved.logs[0].id, 1800, 8, datetime.time(7, 30))
    text = pdf_text(protocol_pdf(saved, user.desk.lang, Options(left_out=frozenset({Section.HISTORIES}))))
    assert "07:34:00 – 07:36:00 Excluded: knocked" in text
    assert "Grinding 2 Without an excluded stretch (knocked)." in text


def test_a_stretch_is_dragged_longer_undone_and_cut(user, tmp_path):
    (tmp_path / "shift.csv").write_bytes(shift_log((10, 80), (10, 90), step_s=60))
    user.drop([tmp_path / "shift.csv"], "Import")
    take(user, 2, 10, "Work")
    plot = user.page.plot
    QTest.mouseClick(
        plot.canvas.viewport(), LEFT, pos=plot.canvas.mapFromScene(plot.box.mapViewToScene(QPointF(300, 78)))
    )
    QApplication.processEvents()
    drag(user, 10, 18)
    assert user.desk.project.workplaces[0].all_readings[0].level_db == 87.4
    user.press("Ctrl+Z")
    assert user.desk.project.workplaces[0].all_readings[0].level_db == 80
    user.page.edges[0].setFocus()
    user.press("Ctrl+A")
    user.type("7:10\t7:15\n")
    user.doing(lambda: click(user.page, "Take stretch"))
    assert "fakes a small scatter" in plain(user.result.findings)


def test_several_summaries_become_full_days_after_the_open_questions(user, tmp_path):
    paths = [tmp_path / f"{number}.csv" for number in (1, 2)]
    for path, level in zip(paths, (84, 86), strict=True):
        path.write_text(f"Start;03/04/2026 07:00\nRun Time;08:00:00\nLeq;{level}\n")
    user.start(full_days())
    user.drop(paths, "The meter was set to A", "Wednesday, March 4", "Import")
    assert [(each.level_db, each.minutes, each.date.month) for each in user.workplace.readings] == [
        (84, 480, 3),
        (86, 480, 3),
    ]


def test_a_dropped_table_is_previewed_and_imported(user):
    def look_and_import(dialog):
        assert re.search(r"Welder:\s+LEX,8h\s84.3\sdB\(A\)\s+Task-based, 10 readings", plain(dialog.outcome))
        click(dialog, "Import")

    user.drop([WELDER_TABLE], look_and_import)
    assert (plain(user.result.answer.level), user.window.isWindowModified()) == ("84.3 dB(A)", True)


def test_columns_are_corrected_in_the_preview(user, tmp_path):
    (tmp_path / "a.csv").write_text("Wer;Ergebnis A\nX;80,5\nY;82\n")

    def correct(dialog):
        assert not dialog.import_button.isEnabled()
        QTest.keyClicks(dialog.grid.boxes[1], "LAeq")
        click(dialog, "Import")

    user.drop([tmp_path / "a.csv"], correct)
    assert [(each.worker, each.level_db) for each in user.workplace.readings] == [("X", 80.5), ("Y", 82)]


def choose_fate(user, dialog, row, text):
    user.click_cell(dialog.grid, row, 0)
    menu = QApplication.activePopupWidget()
    QTest.mouseClick(
        menu, LEFT, pos=menu.actionGeometry(next(each for each in menu.actions() if each.text() == text)).center()
    )


def fates(dialog):
    model = dialog.grid.model()
    return [model.index(row, 0).data().strip("✓✕▾ ") for row in range(model.rowCount())]


def test_a_question_is_answered_once_for_a_layout_and_a_row_is_changed_in_place(user, tmp_path):
    for name, level in (("may", 91), ("june", 94)):
        (tmp_path / f"{name}.csv").write_text(f"Task;Dauer;LAeq;left\nSaw;2;{level};93\nFit;6;79;78\nTotal;8;;\n")

    def answer(dialog):
        assert ("further readings" in plain(dialog.question), dialog.import_button.isEnabled()) == (True, False)
        click(dialog, "Leave the column out")
        assert (fates(dialog), "85.7" in plain(dialog.outcome)) == (["Header", "used", "used", "a total"], True)
        choose_fate(user, dialog, 2, "Leave out")
        assert (fates(dialog)[2], "85.0" in plain(dialog.outcome)) == ("as you said", True)
        click(dialog, "Import")

    user.drop([tmp_path / "may.csv"], answer)
    user.drop([tmp_path / "june.csv"], "Import")
    assert user.levels() == [94, 79]


@pytest.mark.parametrize(("answer", "readings"), [("Add the readings", [2, 1]), ("Keep them apart", [1, 1, 1])])
def test_workplaces_that_the_project_has_can_take_the_new_readings(user, tmp_path, answer, readings):
    (tmp_path / "a.csv").write_text("workplace;LAeq\nsaw;82\nPress;90\n")
    user.start(full_days(80, name="Saw"))
    user.drop([tmp_path / "a.csv"], "Import", answer)
    assert [len(each.all_readings) for each in user.desk.project.workplaces] == readings


def test_a_paste_without_titles_gets_the_preview(user):
    def name_the_columns(dialog):
        for box, keys in zip(dialog.grid.boxes, ("Worker", "Time measured (h)", "LAeq"), strict=True):
            box.setCurrentIndex(box.findText(keys))
            box.activated.emit(box.currentIndex())
        click(dialog, "Import")

    user.start(full_days())
    user.paste("M1\t6:10\t83,1\nM2\t6:45\t84,9", name_the_columns)
    assert [(each.worker, each.minutes, each.level_db) for each in user.workplace.readings] == [
        ("M1", 370, 83.1),
        ("M2", 405, 84.9),
    ]


@pytest.mark.parametrize(("durations", "answers"), [(("6:10", "6:45"), ()), (("6:00", "6:00"), ("Time measured",))])
def test_a_pasted_run_list_does_not_set_the_working_day(user, durations, answers):
    def answer(dialog):
        for text in (*answers, "Import"):
            click(dialog, text)

    user.start(full_days())
    user.paste("Name\tDatum\tDauer\tLAeq\nM1\t2.11.26\t{}\t84\nM2\t3.11.26\t{}\t84".format(*durations), answer)
    assert (user.workplace.working_day_h, plain(user.result.answer.level)) == (8, "84.0 dB(A)")


def test_the_preview_overrides_the_encoding(user, tmp_path):
    (tmp_path / "a.csv").write_bytes("Task;hours;LAeq\nCięcie;8;85\n".encode("cp1250"))

    def override(dialog):
        QTest.keyClicks(dialog.encoding, "cp1250")
        click(dialog, "Import")

    user.drop([tmp_path / "a.csv"], override)
    assert user.workplace.tasks[0].name == "Cięcie"


def test_the_columns_of_an_unknown_log_are_picked_and_its_meter_is_registered(user, tmp_path):
    rows = "".join(f"10:{at:02}:00;{80 + at % 2};{120 + at}\n" for at in range(20))
    (tmp_path / "a.txt").write_text(
        f"Model;QX 7\nSerial number;4711\nCal before;94,0\nCal after;94,8\nWann;K1;K2\n{rows}"
    )

    def pick(dialog):
        QTest.keyClicks(dialog.grid.boxes[1], "LAeq")
        QTest.keyClicks(dialog.grid.boxes[2], "LCpeak")
        assert "80.5" in plain(dialog.outcome)
        click(dialog, "Continue")

    def as_one_reading(dialog):
        dialog.whole.click()
        click(dialog, "Import")

    user.start(full_days())
    user.drop([tmp_path / "a.txt"], pick, as_one_reading)
    user.press("Ctrl+S", tmp_path / "a")
    saved = load_project(tmp_path / "a.noisedesk")
    (reading,), (meter,), (check,) = saved.workplaces[0].readings, saved.instruments, saved.calibrations
    assert (reading.level_db, reading.peak_db, reading.instrument, reading.calibration) == (
        80.53,
        139,
        meter.id,
        check.id,
    )
    assert (meter.name, meter.serial, check.voids_series, saved.logs[0].picks) == (
        "QX 7",
        "4711",
        True,
        ("start", "LAeq", "LCpeak"),
    )


def test_a_pasted_table_with_its_header_joins_the_workplace(user):
    user.start(full_days(80))
    user.paste("Datum\tLAeq\n10.03.2026\t81\n11.03.2026\t82", "Import")
    assert (len(user.desk.project.workplaces), user.levels()) == (1, [80, 81, 82])


@pytest.mark.parametrize(("answer", "hours"), [("The table", 10), ("The workplace", 8)])
def test_a_table_with_another_working_day_asks_which_counts(user, answer, hours):
    user.start(full_days(80, name="Saw", working_day_h=8))
    user.paste("Dauer\tLAeq\n10\t81", "Import", answer)
    assert "Saw, Working day: 8:00 h here, 10:00 h in the table" in user.messages[0].replace("\u00a0", " ")
    assert (user.workplace.working_day_h, user.levels()) == (hours, [80, 81])


def test_a_table_of_tasks_is_not_pooled_into_full_days_unasked(user):
    user.start(full_days())
    user.drop([WELDER_TABLE], "Import", "The table")
    assert "Strategy: Full-day here, Task-based in the table" in user.messages[0]
    assert plain(user.result.answer.level) == "84.3 dB(A)"


def test_a_failed_or_cancelled_import_changes_nothing(user, tmp_path):
    (tmp_path / "native.bin").write_bytes(bytes(range(256)))
    user.start(full_days(80))
    user.drop([WELDER_TABLE, tmp_path / "native.bin"], "Import", "OK")
    user.drop([WELDER_TABLE], "Cancel")
    assert user.messages[0].startswith("native.bin: ")
    assert user.desk.history.count() == 0


def test_a_dropped_picture_joins_the_workplace(user, tmp_path):
    (tmp_path / "a.png").write_bytes(picture("red").content)
    user.start(full_days(80))
    user.drop([tmp_path / "a.png"])
    assert user.workplace.photos[0].image.content.startswith(b"\x89PNG")


def test_of_several_dropped_projects_none_is_passed_over_unsaid(user, tmp_path):
    paths = [tmp_path / "a.noisedesk", tmp_path / "b.noisedesk"]
    for path in paths:
        save_project(Project(), path)
    user.drop(paths, "OK")
    assert (user.desk.is_started, "these are 2" in user.messages[0]) == (False, True)
