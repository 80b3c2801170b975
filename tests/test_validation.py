import math
import runpy
from pathlib import Path

import pytest
from documents import pdf_text

from noise_desk.core.statistics import land, table_c4
from noise_desk.validation.figure import Erratum, Figure, worst_of
from noise_desk.validation.run import CASES


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.source}: {case.title}")
def test_published_example(case):
    figures = list(case.compute())
    assert figures
    assert [each for each in figures if each.outcome == "failed"] == []
    for each in (each for each in figures if each.erratum):
        assert abs(each.computed - float(each.stated)) > each.tolerance, "there is nothing to explain"


@pytest.mark.parametrize(
    ("figure", "outcome"),
    [
        (Figure("", "84.3", 84.35), "met"),
        (Figure("", "84.3", 84.351), "failed"),
        (Figure("", "84.30", 84.31), "failed"),
        (Figure("", "84.3", math.nan), "failed"),
        (Figure("", "84.3", None), "failed"),
        (Figure("", None, 84.3), "failed"),
        (Figure("", "88.1", 88.16, erratum=Erratum("88.2", "")), "explained"),
        (Figure("", "88.1", 88.1, erratum=Erratum("88.2", "")), "failed"),
        (worst_of([Figure("", "1", 1.4), Figure("", "1", math.nan), Figure("", "1", 1)]), "failed"),
    ],
)
def test_what_counts_as_met(figure, outcome):
    assert figure.outcome == outcome


def test_the_command_and_its_record(command, tmp_path):
    done = command("validate", "--json", "--lang", "de", "--pdf", tmp_path / "a.pdf")
    first = done.json["cases"][0]["figures"][0]
    assert (done.status, done.json["passed"], len(done.json["cases"])) == (0, True, len(CASES))
    assert (first["published"], first["tolerance"], first["result"]) == (84.3, 0.05, "met")
    assert all(text in pdf_text(tmp_path / "a.pdf") for text in ("84,294", "Druckfehler", "Geprüft von"))


def test_the_three_kinds_are_counted_apart_and_only_what_a_source_prints_is_published(command):
    content = command("validate", "--json").json
    assert list(content["counts"]) == ["published", "second-implementation", "own-copy"]
    week = next(each for each in content["cases"] if "week" in each["title"])
    assert (week["kind"], week["figures"][0]["published"], week["figures"][0]["expected"]) == (
        "second-implementation",
        None,
        83.9,
    )
    assert content["counts"]["own-copy"] == {"met": 2, "explained": 1, "failed": 0}


def test_a_wrong_or_broken_calculation_fails_with_status_1(command, monkeypatch):
    right = table_c4.c1u1_db
    monkeypatch.setattr(table_c4, "c1u1_db", lambda n, s: right(n, s) + 0.1)
    monkeypatch.setattr(land, "h_factor", lambda *_: 1 / 0)
    done = command("validate")
    assert done.status == 1
    assert all(text in done.out for text in ("▲ failed", "ZeroDivisionError", "Do not sign", "✓ met"))
    assert command("validate", "--json").json["passed"] is False


def test_the_page_in_the_docs_is_current():
    maker = runpy.run_path(Path(__file__).parents[1] / "packaging" / "make_validation_page.py")
    assert maker["PAGE"].read_text("utf-8") == maker["page_text"](), "run packaging/make_validation_page.py"
