import datetime
import re

import pypdfium2
import pytest
from documents import pdf_pages, pdf_text, whole_project
from hypothesis import given
from msgspec.structs import replace
from plans import BY_LEVEL, assessed, full_days, plans_near_action_values, task, task_plan, welder

from noise_desk.core.exposure.plan import Photo, Reading, Workplace
from noise_desk.core.law.setting import Rules
from noise_desk.core.records import Blob
from noise_desk.document.protocol.options import Options, Section
from noise_desk.document.required import missing_items
from noise_desk.document.sections import answer, comparison
from noise_desk.project.file import load_project
from noise_desk.project.model import Project
from noise_desk.project.people import without_members
from noise_desk.project.results import Results
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal
from noise_desk.writers.export import protocol_pdf

EN, DE = language("en"), language("de")
PRESS = frozenset({"press"})


def pdf_of(*workplaces, lang=EN, **options):
    return protocol_pdf(Project(workplaces=workplaces), lang, Options(**options))


REQUIRED = {
    "general": "2026-017|Client works|North plant|Press line|Early shift|Technician|Specialist|risk assessment"
    "|ISO 9612:2009|Task-based|Measuring body",
    "work": "feeding sheet metal|Group size 7|hydraulic press|full load|The press from the aisle|canteen survey",
    "instruments": "Meter M1 Class 1 meter SN-4711 2025-05-06|Calibrator K1 Class 1 calibrator SN-0815|93.8 94.1"
    "|in the office",
    "readings": "Worker Beta|2026-03-10 07:05|12 min|left shoulder|88.5 136.2|one fan was off|9x|cable came loose"
    "|Alpha wore a helmet",
    "results": "Pressing 3 88.7 1.25 6:00 h 5:00 h 7:00 h 87.5 100 %|87.5 dB(A)|2.8 dB|90.3 dB(A)"
    "|Pressing 0.72 0.60|comparison of positions",
    "class and peak": "90.3 dB(A) 2 136.2 dB(C)|steady order book|The highest peak is 136.2 dB(C)"
    "|reach 135 dB(C): 1; 137 dB(C): 0",
    "comparison": "ISO 9612 (governs)|Land|DIN 45645-2|TRLV Lärm|VDI 3723-1|Bootstrap|All at 95 %, scatter only",
    "history": "morning.csv|07:05:00 – 07:17:00 Pressing, reading 1|Excluded: meter was carried|The log has gaps",
    "assessment": "only if the method's whole band|assumed exceeded|Art. 6 (1) b|Muffs X|Octave band|enclose the pump"
    "|overloaded|Town, 2026-03-20|consulted later (Art. 4 (4)|87 dB(A), 140 dB(C)|particular risk",
}


@pytest.mark.parametrize("items", REQUIRED.values(), ids=REQUIRED)
def test_every_required_item_is_read_back(items):
    text = pdf_text(protocol_pdf(whole_project(), EN, Options(PRESS)))
    assert [item for item in items.split("|") if item not in text] == []


def test_the_retention_note_follows_the_rules():
    german, european = (
        pdf_text(protocol_pdf(Project(workplaces=(welder(),), rules=each), EN, Options()))
        for each in (Rules.DE, Rules.EU)
    )
    assert ("30 years" in german, "30 years" in european, "ArbSchV" in european) == (True, False, False)


@pytest.mark.parametrize("levels", [(64, 70, 76), (60, 80)])
def test_a_useless_bound_is_not_printed(levels):
    plan = full_days(*levels)
    text = pdf_text(pdf_of(plan))
    assert "too few readings for this method" in text
    assert f"{assessed(plan).budget.expanded_db:.1f}" not in text.replace(",", "")


def test_one_dated_reading_dates_neither_the_others_nor_an_earlier_signature():
    late = Reading(level_db=80, date=datetime.date(2026, 5, 4))
    project = Project(workplaces=(full_days(late, 81, 82),), place="Town", date=datetime.date(2026, 5, 1))
    text = pdf_text(protocol_pdf(project, EN, Options()))
    assert "2026-05-04 (1 of 3 readings" in text
    assert ("later than the protocol" in text, "Town, 2026-05-01" in text) == (True, False)


def test_the_first_page_answers_in_the_protocols_own_language():
    first = pdf_pages(pdf_of(welder(group_size=4), lang=DE))[0]
    wanted = ("Welder", "84,3 dB(A)", "4 Personen", "Gehörschutz bereitstellen Welder Arbeitgeber", "Hauptquellen")
    assert [item for item in wanted if item not in first] == []


def test_pages_are_a4_numbered_bookmarked_and_use_embedded_fonts_only():
    content = protocol_pdf(whole_project(), EN, Options())
    pdf, pages = pypdfium2.PdfDocument(content), pdf_pages(content)
    assert {tuple(map(round, page.get_size())) for page in pdf} == {(595, 842)}
    assert all(
        f"Page {number} of {len(pages)}" in page and "Noise Desk 1." in page for number, page in enumerate(pages, 1)
    )
    marks = {mark.get_title(): mark.get_dest().get_index() for mark in pdf.get_toc() if not mark.level}
    assert list(marks)[:7] == [
        "Summary",
        "About this protocol",
        "Noise register",
        "Press line",
        "Drivers",
        "From studies",
        "Mixed week",
    ]
    assert all(
        title in pages[index] and f"{title} {index + 1}" in " ".join(pages[:4]) for title, index in marks.items()
    )
    assert all(b"SourceSansPro" in name for name in re.findall(rb"/BaseFont /(\S+)", content))


def test_long_tables_repeat_their_header_and_keep_rows_whole():
    names = [f"Begin{number} {'long name ' * 12}end{number}" for number in range(40)]
    pages = pdf_pages(pdf_of(task_plan(*(task(0.2, 80, 81, 82, name=name) for name in names))))
    with_readings = [page for page in pages if " 1 80.0" in page]
    assert len(with_readings) > 1
    assert all("Activity No." in page for page in with_readings)
    assert all(re.findall(r"Begin(\d+)", page)[-1] == re.findall(r"end(\d+)", page)[-1] for page in with_readings[:-1])


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "Łódź & Söhne", "Цех u2 {0} %s"])
def test_a_name_stays_that_text(name):
    assert pdf_text(pdf_of(task_plan(task(8, 80, 81, name=name), name=name))).count(name) >= 5


def test_a_character_that_the_font_lacks_shows_as_its_code():
    assert "Hall [U+4E2D]" in pdf_text(pdf_of(welder(name="Hall 中")))


@pytest.mark.parametrize(
    "workplace",
    [
        Workplace(),
        full_days(),
        full_days(64, 70, 76),
        welder(name="word " * 2000, activities="line\n" * 300 + "x" * 9000),
        task_plan(task(8, 80, 81, name="word " * 900), photos=(Photo(image=Blob(b"no picture")),)),
    ],
    ids=["empty", "no readings", "149 dB", "long text", "long task and damaged photo"],
)
def test_odd_workplaces_print_to_the_end(workplace):
    assert "Place, date" in pdf_text(pdf_of(workplace))
    assert "Methods and decision rule" in " ".join(pdf_pages(pdf_of(workplace))[-2:])


def test_sections_can_be_left_out_and_the_protocol_says_so():
    text = pdf_text(pdf_of(welder(), left_out=frozenset({Section.COMPARISON})))
    assert "All at 95 %, scatter only" not in text
    assert "Not included in this copy: Comparison of methods." in text


def test_a_notice_is_one_page_per_workplace():
    pages = pdf_pages(protocol_pdf(whole_project(), DE, Options(is_notice=True)))
    assert len(pages) == 3
    assert "Muffs X" in pages[0]


def test_the_project_travels_inside_by_choice(tmp_path):
    (tmp_path / "with.pdf").write_bytes(protocol_pdf(whole_project(), EN, Options(attaches_project=True)))
    (tmp_path / "without.pdf").write_bytes(protocol_pdf(whole_project(), EN, Options()))
    assert load_project(tmp_path / "with.pdf") == without_members(whole_project())
    with pytest.raises(Refusal, match="holds no project data"):
        load_project(tmp_path / "without.pdf")


def test_what_is_still_empty_is_named():
    project = whole_project()
    first = Results().of_all(project)[:1]
    assert missing_items(project, first, EN) == []
    assert missing_items(replace(project, client=" "), first, EN) == [("Project details", "Company (client)")]
    ((where, items),) = missing_items(project, [assessed(welder())] * 3, EN)
    assert (where, items.count("Calibration check")) == ("all groups", 1)


def judged_from_print(low, high, value):
    if high < value:
        return "below"
    if low is not None and low > value:
        return "exceeded"
    return "reached" if low == high == value else "assumed exceeded"


@given(plans_near_action_values())
@pytest.mark.parametrize("rules", BY_LEVEL)
def test_printed_figures_and_verdicts_never_disagree(rules, workplace):
    def printed(cell):
        return float(cell.text.split()[0].replace("−", "-")) if cell.value is not None else None

    result = assessed(workplace, rules=rules)
    for _, _, low, high, *verdicts in comparison.band_table(result.bands, result.decision.governing, EN).rows:
        if printed(high) is not None:
            assert [cell.text[2:] for cell in verdicts] == [
                judged_from_print(printed(low), printed(high), value) for value in (80, 85)
            ]
    if (peak := printed(answer.peak_cell(result.decision, EN))) is not None:
        verdicts = [row[2].text[2:] for row in answer.verdict_table(result, EN).rows]
        assert verdicts == [judged_from_print(peak, peak, value) for value in (135, 137)]
