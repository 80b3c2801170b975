"""Files that a release has saved open in every later version, with the figures that they had then."""

import io
import json
import zipfile

import pytest
from documents import DATA, project_of_format_1
from pytest import approx

from noise_desk import assess_project, load_project
from noise_desk.project import file

RELEASED = [
    (folder / name, results)
    for folder in sorted(DATA.glob("format-*/"))
    if folder.is_dir()
    for name, results in json.loads((folder / "results.json").read_text("utf-8")).items()
]
# A curve supplies its band's largest half-width, as its source prescribes; format 1's release took the local one.
CORRECTED = {("format-1", "From studies"): {"U": 3.646768}}


def saved_json(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return json.loads(archive.read("project.json"))["project"]


@pytest.mark.parametrize(
    ("path", "released"), RELEASED, ids=[f"{path.parent.name}/{path.name}" for path, _ in RELEASED]
)
def test_a_released_file_gives_the_figures_of_its_release(path, released):
    found = assess_project(load_project(path))
    for kind, entries in released.items():
        for now, then in zip(found[kind], entries, strict=True):
            assert now.get("verdicts") == then.get("verdicts")
            figures = {key: value for key, value in then.items() if key != "verdicts"}
            figures |= CORRECTED.get((path.parent.name, now["name"]), {})
            assert {key: now[key] for key in figures} == approx(figures)


def test_every_field_of_format_1_is_kept():
    opened = load_project(DATA / "format-1" / "every-field.noisedesk")
    assert opened == project_of_format_1(opened.logo, opened.workplaces[0].photos[0].image)


def test_every_field_of_format_2_is_read():
    path = DATA / "format-2" / "every-field.noisedesk"
    assert saved_json(file.project_bytes(file.load_project(path))) == saved_json(path.read_bytes())
