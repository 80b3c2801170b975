import errno
import json
import os
import zipfile
from pathlib import Path

import pytest
from documents import DATA, project_of_format_1, whole_project
from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs
from plans import assessed, full_days, task, task_plan, welder

from noise_desk.core.exposure.plan import Strategy
from noise_desk.project import edits, file, merging, tree
from noise_desk.project.excerpt import excerpt
from noise_desk.project.file import load_project, project_bytes, save_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.project.safe_write import write_all_safely
from noise_desk.wording.refusal import Refusal


def with_json(path, change):
    with zipfile.ZipFile(DATA / "format-1.noisedesk") as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            target.writestr(name, json.dumps(change(json.loads(content))) if name == "project.json" else content)
    return path


def test_a_file_of_format_1_opens_whole():
    opened = load_project(DATA / "format-1.noisedesk")
    assert opened == project_of_format_1(opened.logo, opened.workplaces[0].photos[0].image)
    assert opened.logo.content.startswith(b"\x89PNG")


def test_the_whole_project_sets_every_field():
    records = [record for _, record in tree.walk(whole_project())]
    fields = {(type(record), field.name) for record in records for field in structs.fields(record)}
    used = {
        (type(record), field.name)
        for record in records
        for field in structs.fields(record)
        if getattr(record, field.name) != field.default
    }
    assert fields - used == set()


def test_saving_and_opening_changes_nothing(tmp_path):
    save_project(whole_project(), tmp_path / "a.noisedesk")
    assert load_project(tmp_path / "a.noisedesk") == whole_project()
    assert os.listdir(tmp_path) == ["a.noisedesk"]  # noqa: PTH208


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            lambda content: {"format": 3, "written_by": "Noise Desk 9", "project": 0},
            r"newer version \(Noise Desk 9, format 3",
        ),
        (lambda content: content | {"project": {"colour": 1}}, "damaged.*colour"),
        (lambda content: content | {"project": {"workplaces": [{"group_size": "x"}]}}, r"workplaces\[0\].group_size"),
        (lambda content: content | {"project": {"workplaces": [{"id": "a"}, {"id": "a"}]}}, "id of their own"),
        (lambda content: content | {"project": {"logo": "0" * 64}}, "attachment is missing"),
        (lambda content: content | {"project": {"logo": [1]}}, "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_whole_is_refused(tmp_path, change, message):
    with pytest.raises(Refusal, match=message):
        load_project(with_json(tmp_path / "a.noisedesk", change))


@given(st.data())
def test_a_damaged_file_opens_whole_or_gives_a_message(tmp_path, data):
    content = bytearray(project_bytes(whole_project()))
    place = data.draw(st.integers(0, len(content) - 1))
    content[place:] = (
        b"" if data.draw(st.booleans()) else bytes([data.draw(st.integers(0, 255))]) + content[place + 1 :]
    )
    (tmp_path / "a.noisedesk").write_bytes(content)
    try:
        outcome = load_project(tmp_path / "a.noisedesk")
    except Refusal as refusal:
        outcome = refusal.file_name
    assert outcome in (whole_project(), "a.noisedesk")


def test_a_file_that_unpacks_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(file, "LARGEST_PROJECT_JSON_MB", 1)
    with zipfile.ZipFile(tmp_path / "a.noisedesk", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("project.json", " " * 1_000_001)
    with pytest.raises(Refusal, match="limit of 1 MB"):
        load_project(tmp_path / "a.noisedesk")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "full")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Refusal, match="disk is full"):
        save_project(Project(), tmp_path / "a")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_of_several_files_none_is_replaced_if_one_cannot_be_written(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(Refusal, match=r"^b: .*folder does not exist"):
        write_all_safely({tmp_path / "a": b"new", tmp_path / "gone" / "b": b"new"})
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


@given(st.lists(st.sampled_from(Strategy), max_size=5), st.sampled_from([welder(), full_days(80, 82, 84)]))
def test_a_change_of_strategy_loses_no_reading(strategies, workplace):
    changed = workplace
    for strategy in strategies:
        changed = edits.with_strategy(changed, strategy)
    assert changed.all_readings == workplace.all_readings


def merged(own, other, table_wins=False):
    table = Project(workplaces=(other,))
    return merging.with_table(Project(workplaces=(own,)), table, {other.id: (own.id, table_wins)}).workplaces[0]


def test_a_merged_task_brings_its_range_and_a_different_one_is_a_conflict():
    ranged = task_plan(task(5, 82, name="Sawing", shortest_h=4, longest_h=6))
    bare = task_plan(task(5, 80, name="Sawing"))
    assert not list(merging.conflicts(bare, ranged))
    assert merged(bare, ranged).tasks[0].longest_h == 6
    wider = task_plan(task(5, 80, name="Sawing", shortest_h=4, longest_h=7))
    assert [name for _, _, name in merging.conflicts(wider, ranged)] == ["longest_h"]
    assert [merged(wider, ranged, wins).tasks[0].longest_h for wins in (False, True)] == [7, 6]


def test_a_merged_task_of_another_duration_is_a_conflict_and_no_second_task():
    own, other = task_plan(task(1, 80, name="Sawing")), task_plan(task(4, 82, name="Sawing"))
    assert [name for _, _, name in merging.conflicts(own, other)] == ["duration_h"]
    assert [(each.duration_h, len(each.readings)) for each in merged(own, other).tasks] == [(1, 2)]


def test_if_the_last_file_cannot_be_replaced_the_others_are_put_back(tmp_path, monkeypatch):
    old, new, blocked = (tmp_path / name for name in ("a.pdf", "a.noisedesk", "a.xlsx"))
    old.write_bytes(b"signed")
    really_replace = Path.replace

    def replace(source, target):
        if target.suffix == ".xlsx":
            raise PermissionError(errno.EACCES, "in use")
        return really_replace(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(Refusal, match=r"a\.xlsx"):
        write_all_safely(dict.fromkeys((old, new, blocked), b"new"))
    assert {each.name: each.read_bytes() for each in tmp_path.iterdir()} == {"a.pdf": b"signed"}


def test_merged_readings_join_their_task_and_keep_their_instrument():
    own = task_plan(task(8, 80, name="Sawing"), instrument="class-1")
    whole = merged(own, task_plan(task(8, 82, name="sawing")))
    assert [sample.meter_kind for sample in assessed(whole).day.tasks[0].samples] == ["class-1", "dosimeter"]


def test_deleting_a_record_leaves_no_reference_to_it():
    project = edits.deleted(whole_project(), (("instruments", "meter"),))
    assert "'meter'" not in repr(project)
    assert len(project.instruments) == 1


def test_only_a_changed_workplace_is_assessed_again():
    project, results = whole_project(), Results()
    press, drivers, _ = results.of_all(project)
    again = results.of_all(tree.changed(project, (("workplaces", "drivers"),), working_day_h=8))
    assert again[0] is press
    assert again[1].day.lex_db > drivers.day.lex_db


def test_an_excerpt_holds_nothing_of_other_workplaces():
    part = excerpt(whole_project(), {"drivers"})
    assert ([each.name for each in part.workplaces], part.weeks, part.logs) == (["Drivers"], (), ())
