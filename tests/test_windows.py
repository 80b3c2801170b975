"""What differs on Windows. A test that needs no Windows runs everywhere."""

import errno
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from documents import WELDER_TABLE, pdf_text

from noise_desk.project.safe_write import write_safely
from noise_desk.wording.refusal import Refusal

only_on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@only_on_windows
def test_a_workbook_that_is_open_in_excel_stays_and_so_does_the_pdf(command, tmp_path):
    pdf, book = tmp_path / "a.pdf", tmp_path / "a.xlsx"
    for path in (pdf, book):
        path.write_bytes(b"old")
    with book.open("r+b"):  # as in Excel, others may read it but not replace it
        refused = command("assess", WELDER_TABLE, "--pdf", pdf, "--xlsx", book)
    assert (refused.status, "a.xlsx" in refused.err, "open in another program" in refused.err) == (2, True, True)
    assert (pdf.read_bytes(), book.read_bytes(), names_in(tmp_path)) == (b"old", b"old", ["a.pdf", "a.xlsx"])
    assert command("assess", WELDER_TABLE, "--pdf", pdf, "--xlsx", book).status == 0


@only_on_windows
def test_a_table_is_read_while_it_is_open_in_excel(command, tmp_path):
    with Path(shutil.copy(WELDER_TABLE, tmp_path)).open("r+b") as table:
        assert "84.3 dB(A)" in command("assess", table.name).out


@only_on_windows
def test_a_virus_scanner_that_looks_at_the_file_is_waited_for(tmp_path, monkeypatch):
    (path := tmp_path / "a.noisedesk").write_bytes(b"old")
    with path.open("rb") as scanned:
        monkeypatch.setattr(time, "sleep", lambda _: scanned.close())  # it lets go during the first pause
        write_safely(path, b"new")
    assert path.read_bytes() == b"new"


@only_on_windows
@pytest.mark.parametrize(
    "name", ["NUL", "con.pdf", "Aux.old.pdf", "COM1.pdf", "lpt9 .pdf", "why?.pdf", "at 8:30.pdf", 'a"b.pdf', "a|b.pdf"]
)
def test_a_name_that_windows_reserves_is_refused(command, tmp_path, name):
    refused = command("assess", WELDER_TABLE, "--pdf", tmp_path / name)
    assert (refused.status, "Windows does not allow" in refused.err, names_in(tmp_path)) == (2, True, [])


@pytest.mark.parametrize("name", ["Conveyor.pdf", "COM10.pdf", "hall.aux.pdf", "50% & more; #1.pdf"])
def test_a_name_that_only_looks_reserved_is_written(tmp_path, name):
    write_safely(tmp_path / name, b"new")
    assert names_in(tmp_path) == [name]


def test_a_name_that_is_too_long_is_called_so(tmp_path):
    with pytest.raises(Refusal, match="too long"):
        write_safely(tmp_path / f"{'x' * 300}.pdf", b"new")
    assert names_in(tmp_path) == []


@pytest.fixture
def longest_path(tmp_path, monkeypatch):
    """Windows takes 259 characters unless an administrator allows more, and then finds no path. Wine has no limit."""
    opening = Path.open

    def limited(path, *arguments, **options):
        if len(str(path)) > 259:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT))
        return opening(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", limited)
    name = "Protokoll Halle 2.pdf"
    (folder := tmp_path / ("x" * (257 - len(str(tmp_path)) - len(name)))).mkdir()
    return folder / name


def test_the_longest_path_of_windows_is_written(longest_path):
    write_safely(longest_path, b"new")
    assert (len(str(longest_path)), longest_path.read_bytes()) == (259, b"new")


@only_on_windows
def test_a_longer_path_is_not_blamed_on_a_missing_folder(longest_path):
    with pytest.raises(Refusal, match="too long"):
        write_safely(longest_path.with_stem(f"{longest_path.stem}b"), b"new")


def run(*arguments, **variables):
    inherited = {name: value for name, value in os.environ.items() if name not in ("PYTHONUTF8", "PYTHONIOENCODING")}
    command = [sys.executable, "-m", "noise_desk", *arguments, "--lang", "de"]
    return subprocess.run(command, input=b"", capture_output=True, check=True, env=inherited | variables)


def test_a_users_folder_with_letters_from_several_code_pages(tmp_path):
    (home := tmp_path / "Jürgen Weiß-Łukasiewicz").mkdir()
    table = shutil.copy(WELDER_TABLE, home / "Schweißer.csv")
    done = run("assess", table, "--pdf", home / "Lärm.pdf", PYTHONIOENCODING="cp850", TEMP=str(home), TMP=str(home))
    assert ("84,3" in pdf_text(home / "Lärm.pdf"), "Jürgen Weiß" in done.stderr.decode("cp850")) == (True, True)


@pytest.mark.parametrize("code_page", ["cp437", "cp850", "cp1252"])
def test_a_code_page_loses_nothing_of_an_assessment(code_page):
    text = run("assess", "--joinery", PYTHONIOENCODING=code_page).stdout.decode(code_page)
    assert ("Tages-Lärmexpositionspegel" in text, "?" in text) == (True, False)


@only_on_windows
def test_redirected_text_is_in_the_systems_code_page_and_json_in_utf_8():
    assert "Lärmexpositionspegel" in run("assess", WELDER_TABLE).stdout.decode("mbcs")
    assert "Formatkreissäge" in run("assess", "--joinery", "--json").stdout.decode("utf-8")


def test_the_windows_program_without_a_console_has_no_streams(command, monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        for stream in ("stdout", "stderr"):
            patch.setattr(sys, stream, None)
        status = command("assess", WELDER_TABLE, "--pdf", tmp_path / "a.pdf").status
    assert (status, "84.3" in pdf_text(tmp_path / "a.pdf")) == (0, True)
