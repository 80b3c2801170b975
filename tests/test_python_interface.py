import doctest
import inspect
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from documents import DATA, WELDER_TABLE, pdf_text

import noise_desk
from noise_desk import InputError, Project, Reading, Task, Workplace, assess, compare

ROOT = Path(__file__).parents[1]


def test_the_examples_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert (failed, tried > 10) == (0, True)
    assert "Tages-Lärmexpositionspegel" in pdf_text(tmp_path / "hall.pdf")


def test_released_names_and_arguments_stay():
    released = {
        "assess": "workplace edition rules lang",
        "assess_project": "project lang",
        "compare": "levels confidence trlv_class lang",
        "load_project": "path",
        "save_project": "project path",
        "write_protocol": "project path lang",
    }
    assert {*released, "InputError", "Project", "Reading", "Task", "Workplace"} <= set(noise_desk.__all__)
    for name, arguments in released.items():
        assert " ".join(inspect.signature(getattr(noise_desk, name)).parameters).startswith(arguments)


def test_it_imports_no_qt(tmp_path):
    script = (
        "import sys, noise_desk as n; project = n.load_project(sys.argv[1]); n.assess_project(project);"
        "n.write_protocol(project, 'a.pdf'); n.write_protocol(project, 'a.xlsx'); print('PySide6' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script, WELDER_TABLE], cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.strip() == b"False"


def test_results_are_those_of_the_command_line(command):
    project = noise_desk.load_project(DATA / "format-1.noisedesk")
    assert noise_desk.assess_project(project) == command("assess", DATA / "format-1.noisedesk", "--json").json
    assert (
        compare(np.array([64, 70, 76.5]), confidence=0.9)
        == command("compare", 64, 70, 76.5, "--confidence", 0.9, "--json").json
    )


def test_saving_keeps_a_project_whole(tmp_path):
    project = noise_desk.load_project(DATA / "format-1.noisedesk")
    noise_desk.save_project(project, tmp_path / "a.noisedesk")
    assert noise_desk.load_project(tmp_path / "a.noisedesk") == project


def test_lists_numpy_and_a_record_that_is_used_twice(tmp_path):
    task = Task(duration_h=np.int64(4), readings=[Reading(level_db=np.float32(85))] * 3)
    plan = Workplace(strategy="task", tasks=[task, task])
    assert [(each["n"], each["share"]) for each in assess(plan)["tasks"]] == [(3, pytest.approx(0.5))] * 2
    noise_desk.save_project(Project(workplaces=[plan, plan]), tmp_path / "a.noisedesk")
    assert len(noise_desk.load_project(tmp_path / "a.noisedesk").workplaces) == 2


def test_a_row_that_is_passed_over_is_a_warning(tmp_path):
    (tmp_path / "a.csv").write_text("worker,LAeq\nA,80\nB,82\nMean,81\n")
    with pytest.warns(UserWarning, match="Mean"):
        assert len(noise_desk.load_project(tmp_path / "a.csv").workplaces[0].readings) == 2


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda: assess(Workplace(strategy="daily")), r"'daily'.*workplaces\[0\].strategy"),
        (lambda: assess(Workplace(readings=(Reading(level_db="80"),))), r"readings\[0\].level_db"),
        (lambda: assess(Workplace(readings=(Reading(level_db=math.nan),))), r"level_db: “nan” is no number"),
        (lambda: assess(Workplace(instrument="class 1")), "class-1, class-2, dosimeter"),
        (lambda: assess(Workplace(), edition="2010"), "edition"),
        (lambda: compare([]), "at least one level"),
        (lambda: compare([80, 800]), "Level 2"),
        (lambda: compare([80, 81], confidence=0.2), "confidence must be"),
        (lambda: compare([80, 81], trlv_class=0), "1, 2 or 3"),
        (lambda: noise_desk.write_protocol(Project(), "a.docx"), ".pdf or .xlsx"),
    ],
)
def test_bad_input_is_named(work, message):
    with pytest.raises(InputError, match=message):
        work()
