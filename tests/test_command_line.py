import ctypes
import os
import subprocess
import sys

import pytest
from documents import DATA, WELDER_TABLE, pdf_text, row_of, shift_log, workbook
from pytest import approx

from noise_desk.cli.libraries import check_libraries
from noise_desk.wording.refusal import Refusal

METHOD_IDS = ["iso9612", "land", "din45645", "trlv", "vdi3723", "bootstrap"]


def test_the_welder_as_json(command):
    (welder,) = command("assess", WELDER_TABLE, "--json").json["workplaces"]
    assert (welder["name"], welder["strategy"], welder["lcpeak"], welder["accuracy_class"]) == (
        "Welder",
        "task",
        None,
        1,
    )
    assert [welder[key] for key in ("lex_8h", "u", "U", "upper_95")] == approx([84.3, 2.0, 3.2, 87.5], abs=0.05)
    assert welder["verdicts"] == {"lower_action": "exceeded", "upper_action": "below"}
    assert list(welder["methods"]) == METHOD_IDS
    assert all(list(finding) == ["code", "severity", "text"] for finding in welder["findings"])


def test_only_the_texts_of_the_json_depend_on_the_language(command):
    english, german = (
        command("assess", DATA / "format-1.noisedesk", "--json", "--lang", code).json for code in ("en", "de")
    )
    texts = [
        [finding.pop("text") for each in content["workplaces"] for finding in each["findings"]]
        for content in (english, german)
    ]
    assert english == german
    assert not set(texts[0]) & set(texts[1])


def test_flags_choose_edition_and_rules(command):
    (welder,) = command("assess", WELDER_TABLE, "--json", "--edition", "2009", "--rules", "eu").json["workplaces"]
    assert (welder["governing_method"], welder["verdicts"]["upper_action"]) == ("iso9612", "assumed-exceeded")
    assert {finding["severity"] for finding in welder["findings"]} == {"info"}


def test_the_example_has_every_decision_in_its_json(command):
    content = command("assess", "--example", "--json").json
    press = content["workplaces"][3]
    assert press["protection"]["rating"] == "recommended"
    assert content["workplaces"][1]["goals"][0]["routes"][1]["remedies"] == ["class-1-meter"]
    assert [task["zone"] for task in content["workplaces"][0]["tasks"]] == [*["does-not-apply"] * 2, "applies"]
    assert {"duty": "act-at-once", "standing": "applies"}.items() <= content["workplaces"][1]["duties"][-1].items()
    assert sum(task["points"] for task in press["tasks"]) == approx(press["points"])
    assert press["campaign"]["readings"] == 3
    assert content["weeks"][0]["condition"] == "met"


def test_protocols_and_project_are_written(command, tmp_path):
    pdf, xlsx, saved = (tmp_path / name for name in ("a.pdf", "a.xlsx", "a.noisedesk"))
    assert (
        "84,3 dB(A)"
        in command("--lang", "de", "assess", WELDER_TABLE, "--pdf", pdf, "--xlsx", xlsx, "--save", saved).out
    )
    assert "84,3 dB(A)" in pdf_text(pdf)
    assert row_of(workbook(xlsx)["Welder"], "Erweiterte Unsicherheit U")[0].value == approx(3.236, abs=0.001)
    of_table = command("assess", WELDER_TABLE, "--json").json
    assert of_table.pop("import")["left_out"] == []
    assert command("assess", saved, "--json").json == of_table


def test_compare_gives_the_published_bounds(command):
    content = command("compare", 64, "70,0", 76, "--trlv-class", 3, "--json").json
    uppers = [content["methods"][name]["upper"] for name in ("din45645", "iso9612", "trlv")]
    assert (content["n"], content["s"], uppers) == (3, 6, approx([82.5, 149.1, 78.4], abs=0.05))
    assert content["methods"]["vdi3723"]["lower"] is None


def test_a_confidence_applies_to_every_method_that_has_one(command):
    methods = command("compare", 80, 82, 85, 81, "--confidence", "0.8", "--json").json["methods"]
    assert [each["confidence"] for each in methods.values()] == [0.8, 0.8, 0.8, None, 0.8, 0.8]


def test_one_level_has_no_bounds(command):
    content = command("compare", 80, "--json").json
    assert (content["s"], {each["upper"] for each in content["methods"].values()}) == (None, {None})


def test_log_summarises_an_export_and_assess_does_not_take_it_for_readings(command, tmp_path):
    (tmp_path / "shift.csv").write_bytes(shift_log((5, 80), (5, 90)))
    (found,) = command("log", tmp_path / "shift.csv", "--json").json["measurements"]
    assert (found["name"], found["duration_s"], found["laeq"], found["lcpeak"]) == (
        "shift",
        600,
        approx(87.4, abs=0.01),
        115,
    )
    assert "meter export" in command("assess", tmp_path / "shift.csv").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["compare", "80", "x"], "Level 2: “x” is no level"),
        (["compare", "80", "nan"], "Level 2"),
        (["compare", "80", "822"], "822 is outside 20 to 160 dB"),
        (["compare", "80", "81", "--confidence", "1"], "--confidence must be"),
        (["compare", "--lang", "de"], "Es fehlt: LEVEL"),
        (["assess", "gone.csv"], "gone.csv: The file does not exist."),
        (["assess"], "a file, --example or --joinery"),
        (["assess", "--example", "--workplace", "Nobody"], "no workplace “Nobody”"),
        (["assess", WELDER_TABLE, "--pdf", WELDER_TABLE], "would overwrite"),
        (["assess", WELDER_TABLE, "--pdf", "gone/a.pdf"], "a.pdf: The file cannot be written"),
        (["asess"], "no such file or command"),
    ],
)
def test_bad_input_gives_one_line_and_status_2(command, arguments, message):
    done = command(*arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert message in done.err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can be without a screen")
def test_without_a_screen_the_example_is_printed(command, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    out = command("--example").out
    assert "84.3 dB(A)" in out
    assert "assess --example --pdf protocol.pdf --xlsx protocol.xlsx" in out


@pytest.mark.skipif(sys.platform != "linux", reason="the libraries are Linux's")
def test_a_missing_library_is_named_by_its_package(monkeypatch):
    def load(name):
        if "icccm" in name:
            raise OSError(name)

    monkeypatch.setattr(ctypes, "CDLL", load)
    with pytest.raises(Refusal, match=r"apt install libxcb-icccm4$"):
        check_libraries(with_x11=True)


def test_commands_load_no_qt(tmp_path):
    script = "import sys; from noise_desk.cli.main import main; main(sys.argv[1:]); sys.exit('PySide6' in sys.modules)"
    arguments = ["assess", WELDER_TABLE, "--pdf", tmp_path / "a.pdf"]
    assert subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True).returncode == 0
    assert (tmp_path / "a.pdf").exists()


@pytest.mark.parametrize(
    ("encoding", "spelled"), [("cp1252", "sigma = 3,00"), ("cp437", "σ = 3,00"), ("ascii", "tatsaechlich")]
)
def test_a_console_that_cannot_print_sigma(encoding, spelled):
    def run(*arguments):
        command = [sys.executable, "-m", "noise_desk", *arguments, "--lang", "de"]
        return subprocess.run(command, capture_output=True, check=True, env=os.environ | {"PYTHONIOENCODING": encoding})

    text = run("study", "--n", "3", "--sigma", "3", "--runs", "1000").stdout.decode(encoding)
    assert (spelled in text, "?" in text) == (True, False)
    assert "über" in run("compare", "64", "70", "76", "--json").stdout.decode("utf-8").lower()
