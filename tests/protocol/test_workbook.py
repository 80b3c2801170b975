import datetime
import shutil
import subprocess

import pytest
from documents import pdf_pages, row_of, whole_project, workbook
from msgspec.structs import replace
from plans import ANNEX_E, ANNEX_E_2025, ANNEX_F, assessed, band, full_days, job, task, task_plan, welder
from pytest import approx
from sites import GROUPS, daily_levels, joinery

from noise_desk.core.exposure.plan import Activity, Reading, Task, Workplace
from noise_desk.document.protocol.options import Options, Section
from noise_desk.project import tree
from noise_desk.project.example import example_project
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.readers.table.account import Answers
from noise_desk.readers.table.reading import read_table
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal
from noise_desk.writers.export import protocol_workbook

EN = language("en")
ESTIMATED = task(1, name="Breaks", estimated_level_db=70, estimated_u_db=3)
PLANS = (
    welder(name="tasks"),
    job(*ANNEX_E, name="job", working_day_h=7.5),
    full_days(*ANNEX_F, name="days", working_day_h=9.25),
    job(*ANNEX_E_2025[:11], name="between rows"),
    full_days(70, 72, 79, 70, name="no lower VDI bound"),
    task_plan(task(7, 85, 88, 86, name="Work"), ESTIMATED, name="estimate"),
)
METHOD_ROWS = {"iso9612": "ISO 9612", "din45645": "DIN 45645-2 (Log-t)", "vdi3723": "VDI 3723-1"}


def book_of(*workplaces, **options):
    return protocol_workbook(Project(workplaces=workplaces), EN, Options(**options))


def assert_matches_core(sheet, workplace):
    result = assessed(workplace)
    labels = ("Daily noise exposure level LEX,8h", "Expanded uncertainty U", "Upper bound LEX,8h,95%", "Accuracy class")
    wanted = [
        result.day.lex_db,
        result.budget.expanded_db,
        result.upper_95_db,
        getattr(result.accuracy.accuracy_class, "number", "none"),
    ]
    assert [row_of(sheet, label)[0].value for label in labels] == approx(wanted, abs=0.001)
    for method_id, label in METHOD_ROWS.items():
        bounds, own = band(result, method_id).bounds, result.decision.governing.method.id == method_id
        cells = row_of(sheet, label + " (governs)" * own)
        assert [cell.value for cell in cells[2:4]] == approx([bounds.lower_db or "–", bounds.upper_db], abs=0.001)
    for each in result.day.tasks:
        assert row_of(sheet, each.task.name, under="The nominal day")[1].value == approx(each.level_db, abs=0.001)
    if reported := band(result, "trlv").reported:
        assert [cell.value for cell in row_of(sheet, "TRLV Lärm (governs)")[2:4]] == approx(
            [reported.low_db, reported.high_db]
        )


def is_input(cell):
    return cell.fill.fgColor.rgb.upper() == "FFFFF6D6"


def with_changes(workplace, book):
    """The last reading gets 1.5 dB more and the first duration a quarter of an hour, in both."""
    inputs = [cell for row in book[workplace.name].iter_rows(max_col=9) for cell in row if is_input(cell)]
    reading, span = workplace.all_readings[-1], workplace.tasks[0] if workplace.tasks else workplace
    [row[4] for row in book["Readings"] if row[1].value == workplace.name and row[4].value][-1].value += 1.5
    next(cell for cell in inputs if cell.number_format.endswith(' h"')).value += 0.25
    name = "duration_h" if workplace.tasks else "working_day_h"
    workplace = tree.changed(workplace, tree.address_of(workplace, reading.id), level_db=reading.level_db + 1.5)
    return tree.changed(workplace, tree.address_of(workplace, span.id), **{name: getattr(span, name) + 0.25})


def office(folder, file_format, *names):
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice (soffice) is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    arguments = [program, profile, "--headless", "--convert-to", file_format, "--outdir", "out", *names]
    subprocess.run(arguments, cwd=folder, check=True, capture_output=True, timeout=240)


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """Saving through openpyxl drops the stored values, so LibreOffice has to calculate."""
    folder, book = tmp_path_factory.mktemp("office"), workbook(book_of(*PLANS), formulas=True)
    book.save(folder / "same.xlsx")
    changed = [with_changes(plan, book) for plan in PLANS]
    book.save(folder / "changed.xlsx")
    office(folder, "xlsx", "same.xlsx", "changed.xlsx")
    return workbook(folder / "out" / "same.xlsx"), workbook(folder / "out" / "changed.xlsx"), changed


@pytest.mark.parametrize("plan", PLANS, ids=lambda plan: plan.name)
def test_the_stored_values_match_the_core(plan):
    assert_matches_core(workbook(book_of(plan))[plan.name], plan)


def test_libreoffice_calculates_every_stored_value(recalculated):
    for sheet in workbook(book_of(*PLANS)):
        stored = {cell.coordinate: cell.value for row in sheet.iter_rows() for cell in row if cell.value is not None}
        for address, value in stored.items():
            assert recalculated[0][sheet.title][address].value == approx(value, abs=1e-6), (sheet.title, address)


@pytest.mark.parametrize("place", range(len(PLANS)), ids=[plan.name for plan in PLANS])
def test_after_a_change_libreoffice_matches_the_core_and_flags_the_rest(recalculated, place):
    _, book, changed = recalculated
    assert_matches_core(book[changed[place].name], changed[place])
    assert book[changed[place].name]["A2"].value.startswith("OUTDATED")
    assert book["Noise register"]["A2"].value.startswith("OUTDATED")


def test_what_no_formula_gives_is_a_marked_value():
    book = workbook(
        book_of(welder(), full_days(*range(60, 91), name="outside"), left_out=frozenset({Section.READINGS})),
        formulas=True,
    )
    land, log_t = (row_of(book["Welder"], label)[3] for label in ("Exact bound (after Land)", "DIN 45645-2 (Log-t)"))
    assert (land.data_type, land.font.italic, log_t.data_type, log_t.font.italic) == ("n", True, "f", False)
    c1u1 = row_of(book["outside"], "Scatter of the readings c1u1")[0]
    assert (c1u1.data_type, c1u1.font.italic, is_input(c1u1)) == ("n", True, False)


def test_sheets_have_charts_frozen_titles_and_a_print_set_up():
    book = workbook(protocol_workbook(whole_project(), EN, Options()))
    assert book.sheetnames == [
        *("Summary", "Noise register", "Who does what", "Readings", "Levels"),
        *("Press line", "Drivers", "From studies", "Mixed week", "Annexes"),
        "Table C.4",
    ]
    sheet = book["Press line"]
    assert (len(sheet._charts), sheet.freeze_panes, book["Readings"].auto_filter.ref[0]) == (2, "A3", "A")


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "Łódź & Söhne", "@SUM(A1)", "'a/b' [lex]", "#N/A", "0815"])
def test_a_name_stays_that_text(name):
    book = workbook(book_of(*[task_plan(task(8, 80, 81, name=name), name=name) for _ in range(2)]), formulas=True)
    named = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value == name]
    assert len(named) >= 8
    assert {cell.data_type for cell in named} == {"s"}


def test_half_entered_plans_have_no_figure_and_no_broken_formula():
    half = replace(welder(), tasks=(*welder().tasks, task(None, 80)))
    book = workbook(book_of(Workplace(name="empty"), half), formulas=True)
    assert [row_of(book[name], "Daily noise exposure level LEX,8h")[0].value for name in ("empty", "Welder")] == [
        "–",
        "–",
    ]
    assert not any(
        "[" in cell.value for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"
    )


@pytest.mark.parametrize("character", ["\ufffe", "\uffff", "\x0b", "\ud800"], ids=ascii)
def test_a_character_that_xml_lacks_leaves_the_workbook_readable(character):
    name = f"Saw{character}mill"
    book = workbook(book_of(task_plan(task(8, 80, 81, name=name), name=name), welder()))
    assert "Saw mill" in book.sheetnames


def test_no_formula_grows_with_the_number_of_tasks():
    def longest(count):
        plan = task_plan(*(task(8 / count, 80, 81) for _ in range(count)), name="many")
        cells = [cell for row in workbook(book_of(plan), formulas=True)["many"].iter_rows() for cell in row]
        return max(len(cell.value) for cell in cells if cell.data_type == "f")

    assert longest(120) <= longest(3) + 20


def test_a_saws_reading_changes_every_group_even_after_sorting_and_no_printed_page_is_empty(tmp_path):
    (tmp_path / "plain.xlsx").write_bytes(protocol_workbook(joinery(), EN, Options()))
    book = workbook(tmp_path / "plain.xlsx", formulas=True)
    rows = [row for row in book["Readings"] if row[1].value in GROUPS]
    for row, values in zip(
        rows, sorted(([cell.value for cell in row] for row in rows), key=lambda each: each[4] or 0), strict=True
    ):
        for cell, value in zip(row, values, strict=True):
            cell.value = 99 if value == 90.2 else value
    book.save(tmp_path / "changed.xlsx")
    office(tmp_path, "xlsx", "changed.xlsx")
    office(tmp_path, "pdf", "plain.xlsx")
    book, wanted = workbook(tmp_path / "out" / "changed.xlsx"), daily_levels(Saw=(99, 91.1, 90.6))
    assert [row_of(book["Who does what"], name)[0].value for name in GROUPS] == approx(wanted)
    assert [row_of(book[name], "Daily noise exposure level LEX,8h")[0].value for name in GROUPS] == approx(wanted)
    assert [book[name]["A2"].value.startswith("OUTDATED") for name in GROUPS] == [True, True, True, False, False]
    again = read_table(tmp_path / "out" / "changed.xlsx", Answers()).as_project()
    assert {each.workplace.name: each.day.lex_db for each in Results().of_all(again)} == approx(
        dict(zip(GROUPS, wanted, strict=True))
    )
    pages = pdf_pages(tmp_path / "out" / "plain.pdf")
    assert len(pages) <= 16
    assert min(map(len, pages)) > 300


def awkward_site():
    rest = Activity(name="Rest", estimated_level_db=70, estimated_u_db=3)
    unused = Activity(name="Unused", readings=(Reading(level_db=99),))
    mixed = (
        Reading(level_db=85, instrument="class-1"),
        Reading(level_db=86),
        Reading(level_db=99, exclusion_reason="-"),
    )
    return Project(
        activities=(rest, unused),
        workplaces=(
            task_plan(
                Task(name="Total", duration_h=6, readings=mixed),
                Task(activity=rest.id, duration_h=2),
                name="Twin",
                instrument="",
            ),
            task_plan(
                task(5, 90, 91, name="total"),
                *(Task(activity=rest.id, duration_h=each) for each in (1, 2)),
                name="twin",
            ),
            full_days(80, Reading(level_db=82, note="invalid? calibration"), 81, name=""),
        ),
    )


@pytest.mark.parametrize("lang", ["en", "de"])
@pytest.mark.parametrize(
    "project", [joinery(), example_project(EN), Project(workplaces=PLANS), awkward_site()], ids=range(4)
)
def test_the_workbook_imports_again_with_the_same_levels(tmp_path, project, lang):
    def figures(of):
        return sorted((round(each.day.lex_db, 6), round(each.budget.expanded_db, 1)) for each in Results().of_all(of))

    (tmp_path / "book.xlsx").write_bytes(protocol_workbook(project, language(lang), Options()))
    assert figures(read_table(tmp_path / "book.xlsx", Answers()).as_project()) == figures(project)


def test_a_changed_peak_outdates_the_workbook_and_hours_in_an_empty_cell_stop_the_import(tmp_path):
    for name, sheet, address, value in (("peak", "Readings", "F6", 142), ("hours", "Who does what", "E10", 4)):
        book = workbook(protocol_workbook(joinery_project(EN, datetime.date(2026, 5, 4)), EN, Options()), formulas=True)
        book[sheet][address] = value
        book.save(tmp_path / f"{name}.xlsx")
    office(tmp_path, "xlsx", "peak.xlsx", "hours.xlsx")
    assert workbook(tmp_path / "out" / "peak.xlsx")["Cutting"]["A2"].value.startswith("OUTDATED")
    with pytest.raises(Refusal, match="“Assembly” has hours at “Panel saw”"):
        read_table(tmp_path / "out" / "hours.xlsx", Answers())
