"""A protocol with codes names no worker, and spoils no other text."""

import io
import re
import zipfile

import pypdfium2
from documents import pdf_text, whole_project
from plans import full_days

from noise_desk.core.exposure.plan import Reading
from noise_desk.document.protocol.options import Options
from noise_desk.project.coding import free_texts, without_names
from noise_desk.project.file import save_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.wording.language import language
from noise_desk.writers.export import protocol_pdf

EN = language("en")


def worn_by(*workers, **fields):
    return full_days(*(Reading(level_db=84, worker=each) for each in workers), **fields)


def test_codes_change_no_result():
    coded = without_names(whole_project(), "…")
    assert [reading.worker for reading in coded.workplaces[0].all_readings] == ["#1", "#2", "#1", "#1"]
    assert [(each.bands, each.duties) for each in Results().of_all(coded)] == [
        (each.bands, each.duties) for each in Results().of_all(whole_project())
    ]


def test_neither_pages_nor_attachment_hold_a_name_or_free_text():
    content = protocol_pdf(whole_project(), EN, Options(codes_for_names=True, attaches_project=True))
    attached = zipfile.ZipFile(io.BytesIO(bytes(pypdfium2.PdfDocument(content).get_attachment(0).get_data())))
    everything = pdf_text(content) + attached.read("project.json").decode()
    assert not re.search("Alpha|Beta|Gamma|helmet|morning.csv|came loose|9x|enclose the pump", everything)
    assert len(attached.namelist()) == 2  # the project and the logo: no photo, no meter file
    assert "[withheld]" in pdf_text(content)


def test_only_the_text_that_was_kept_is_printed():
    assert ("recommendations", "enclose the pump") in free_texts(whole_project())
    options = Options(codes_for_names=True, kept_texts=frozenset({"enclose the pump"}))
    text = pdf_text(protocol_pdf(whole_project(), EN, options))
    assert ("enclose the pump" in text, "helmet" in text) == (True, False)


def test_a_title_loses_a_whole_name_and_nothing_else():
    workplaces = (
        worn_by("Schweißer 1", "Schweißer 2", name="Schweißer"),
        worn_by("A", "1", name="Halle A, Linie 1, dB(A)"),
        worn_by("Weiß", name="Platz von weiß, Weißblech"),
    )
    names = [each.name for each in without_names(Project(workplaces=workplaces), "…").workplaces]
    assert names == ["Schweißer", "Halle A, Linie 1, dB(A)", "Platz von #5, Weißblech"]


def test_an_excerpt_knows_the_workers_of_the_other_workplaces(command, tmp_path):
    own = worn_by("Alpha", "Alpha", name="Saw", departures="Beta stood in", conditions="full load")
    save_project(Project(workplaces=(worn_by("Beta", name="Press"), own)), path := tmp_path / "a.noisedesk")
    for flags, wanted in (((), "[withheld]"), (("--keep-text",), "#1 stood in")):
        run = command("assess", path, "--workplace", "Saw", "--codes", "--pdf", tmp_path / "a.pdf", *flags)
        text = pdf_text(tmp_path / "a.pdf") + run.out
        assert (re.search("Alpha|Beta", text), wanted in text, "#2" in text) == (None, True, True)
        assert ("2 free texts are withheld" in run.err) == (not flags)
