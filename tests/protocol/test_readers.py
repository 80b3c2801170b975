"""What the manager, the inspector, the auditor and the archive get."""

import datetime
import io
import os
import re
import shutil
import subprocess

import pikepdf
import pypdfium2
import pytest
from documents import pdf_pages, pdf_text, whole_project
from msgspec.structs import replace
from PIL import Image
from plans import task, task_plan, welder

from noise_desk.core.exposure.plan import Photo, Reading
from noise_desk.core.findings import Topic, count_open
from noise_desk.core.records import Blob
from noise_desk.document.protocol.options import Options
from noise_desk.project import tree
from noise_desk.project.example import example_project
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.readers.meter.stretches import with_log
from noise_desk.wording.findings import SENTENCES
from noise_desk.wording.language import language
from noise_desk.wording.study_sentences import STUDY_SENTENCES
from noise_desk.writers.export import protocol_pdf

EN, DE = language("en"), language("de")
TODAY = datetime.date(2026, 5, 4)


def joinery(lang=EN, groups=4, name="{} {}"):
    project = joinery_project(lang, TODAY)
    more = (tree.copied(project.workplaces[at % 4]) for at in range(4, groups))
    more = (replace(each, name=name.format(each.name, at)) for at, each in enumerate(more))
    return replace(project, workplaces=(*project.workplaces, *more))


def six_workplaces():
    def plan(at):
        tasks = (
            task(hours, *(level + at + step for step in (0, 1.2, 3.5)), name=f"Task {at}{hours}")
            for hours, level in ((1, 92), (3, 84), (4, 75))
        )
        return task_plan(*tasks, name=f"Group {at}")

    return Project(workplaces=tuple(map(plan, range(6))))


def least_filled(content):
    """The smallest part of a page's height that is printed on."""
    shares = []
    for page in pypdfium2.PdfDocument(content):
        bottoms = [bounds[1] for each in page.get_objects(max_depth=1) if (bounds := each.get_bounds())[1] > 50]
        shares.append((765 - min(bottoms)) / 708)
    return min(shares)


@pytest.mark.parametrize("lang", [EN, DE], ids=["en", "de"])
def test_six_workplaces_of_three_tasks_fit_in_16_pages_and_none_is_nearly_empty(lang):
    content = protocol_pdf(six_workplaces(), lang, Options())
    assert len(pdf_pages(content)) <= 16
    assert least_filled(content) > 0.25


def test_the_manager_reads_who_is_exposed_by_what_and_who_does_what_by_when():
    first = pdf_pages(protocol_pdf(joinery(), EN, Options()))[0]
    wanted = (
        "4 groups (13 people)|3 people count as being in the band from 85 dB(A): Cutting.|Panel saw (69 %)|Cutting "
        "Employer from now on"
        "|Panel saw Foreman 2026-07-31|everyone in a noise zone|get 3 of 3 people under 85"
    )
    assert [item for item in wanted.split("|") if item not in first] == []


@pytest.mark.parametrize("groups", [4, 10, 11, 30, 120])
def test_the_summary_has_two_pages_at_most(groups):
    project = joinery(DE, groups, "{} {} " + "mit sehr langem Namen " * 9)
    measures = [
        replace(tree.copied(project.measures[1]), name="Kapselung " * 40, responsible="Leitung " * 20) for _ in range(9)
    ]
    pages = pdf_pages(protocol_pdf(replace(project, measures=tuple(measures)), DE, Options(is_summary=True)))
    assert (len(pages) <= 2, "Lärmkarte" in pages[-1], "Anhang" in " ".join(pages)) == (True, True, False)


def test_each_thing_stands_once_and_each_workplace_on_its_page():
    pages = pdf_pages(protocol_pdf(joinery(), EN, Options()))
    text = " ".join(pages)
    once = ("Place, date", "only if the method's whole band", "72.4 106.4", "K-001 2025", "30 years")
    assert [text.count(each) for each in once] == [1] * len(once)
    own = [page for page in pages if "The nominal day" in page]
    assert [page.split()[0] for page in own] == ["Cutting", "Machining", "Finishing", "Assembly"]
    assert all("TRLV Lärm (governs)" in page and "The employer's duties" in page for page in own)


def test_missing_items_are_listed_once_and_make_it_a_draft():
    pages = pdf_pages(protocol_pdf(six_workplaces(), DE, Options()))
    assert all("ENTWURF" in page for page in pages)
    assert [" ".join(pages).count(each) for each in ("Auftraggeber", "Betriebsbedingungen", "keine Angabe")] == [
        1,
        1,
        0,
    ]
    assert "ENTWURF" not in pdf_text(protocol_pdf(joinery(DE), DE, Options()))


def test_the_record_tells_nobody_what_to_enter():
    ordering = re.compile(r"\w+en Sie\b|\w\?")
    on_record = (
        each if isinstance(each, str) else each[0] for topic, each in SENTENCES.items() if topic not in STUDY_SENTENCES
    )
    assert [text for text in map(DE.catalogue.gettext, on_record) if ordering.search(text)] == []
    for project in (example_project(DE), whole_project(), Project(workplaces=(task_plan(task(8, 80)),))):
        assert ordering.findall(pdf_text(protocol_pdf(project, DE, Options()))) == []


def test_the_joinery_has_one_open_point_and_readings_that_agree_with_its_log():
    project, results = joinery(), Results()
    (only,) = [finding for each in results.of_all(project) for finding in each.findings if count_open([finding])]
    assert only.code is Topic.TOO_FEW_READINGS
    assert results.of_programme(project, TODAY).findings == ()
    assert results.of_plan(project, project.floor_plans[0]).findings == ()
    levels = [
        [(each.level_db, each.peak_db) for each in one.activities[2].readings]
        for one in (project, with_log(project, project.logs[0]))
    ]
    assert levels[0] == levels[1]


def test_it_names_its_language_its_title_and_the_project_as_its_source():
    project = Project(name="Łódź <&>\x00", workplaces=(welder(),))
    with pikepdf.open(io.BytesIO(protocol_pdf(project, DE, Options(attaches_project=True)))) as pdf:
        assert (pdf.Root.Lang, pdf.Root.AF[0].AFRelationship) == ("de", "/Source")
        assert pdf.open_metadata()["dc:title"] == "Protokoll der Lärmbeurteilung · Łódź <&>"


def test_verapdf_accepts_it_as_pdf_a_3b(tmp_path):
    if not (program := shutil.which("verapdf")):
        assert not os.environ.get("NOISE_DESK_NEEDS_VERAPDF")
        pytest.skip("veraPDF is not installed")
    photos = [Photo(image=in_mode(*each)) for each in (("CMYK", "JPEG"), ("RGBA", "PNG"), ("L", "JPEG"), ("P", "PNG"))]
    documents = {
        "joinery": protocol_pdf(joinery(DE), DE, Options(attaches_project=True)),
        "summary": protocol_pdf(joinery(), EN, Options(is_summary=True)),
        "whole": protocol_pdf(whole_project(), EN, Options(attaches_project=True, with_history=True)),
        "notice": protocol_pdf(joinery(), EN, Options(is_notice=True)),
        "odd": protocol_pdf(
            Project(name="中\x07", workplaces=(welder(name="Цех\t中", photos=tuple(photos)),)), EN, Options()
        ),
    }
    for name, content in documents.items():
        (tmp_path / f"{name}.pdf").write_bytes(content)
    arguments = [program, "--flavour", "3b", "--format", "text", "--verbose", *map(str, tmp_path.iterdir())]
    report = subprocess.run(arguments, capture_output=True, text=True, timeout=240).stdout
    assert [line.split()[0] for line in report.splitlines()] == ["PASS"] * len(documents), report


def in_mode(mode, file_format):
    buffer = io.BytesIO()
    Image.new(mode, (60, 40)).save(buffer, file_format)
    return Blob(buffer.getvalue())


def test_the_summary_names_what_the_daily_levels_hide():
    nailing = task_plan(task(8, *(Reading(level_db=73 + at / 2, peak_db=141) for at in range(3))), name="Nailing")
    first = pdf_pages(protocol_pdf(Project(workplaces=(nailing, welder())), EN, Options(is_summary=True)))[0]
    wanted = (
        "For Nailing, peaks of up to 141.0 dB(C) decide",
        "85 dB(A) is not ruled out for Welder",
        "No peak was measured for Welder",
    )
    assert [item for item in wanted if item not in first] == []
