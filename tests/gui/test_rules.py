"""Other rule sets and the rating level, in the window."""

import datetime

import pytest
from driver import click, plain
from msgspec.structs import replace
from plans import task, task_plan
from PySide6.QtWidgets import QApplication, QLabel

from noise_desk.core.exposure.plan import WorkCategory
from noise_desk.core.law.setting import Rules
from noise_desk.project.joinery import joinery_project
from noise_desk.wording.language import language


def texts(widget):
    return " ".join(plain(each) for each in widget.findChildren(QLabel) if each.isVisible())


@pytest.mark.parametrize(
    ("rules", "wanted"),
    [
        ("at", "Exposure limit 85"),
        ("gb", "Upper action value 85"),
        ("osha", "Action level 50"),
        ("niosh", "Recommended exposure limit 100"),
    ],
)
def test_the_words_follow_the_rules_and_all_rules_are_one_click_away(user, rules, wanted):
    user.start(project=replace(joinery_project(language("en"), datetime.date(2026, 5, 4)), rules=Rules(rules)))
    for title in ("Site overview", "Who does what", "Measures", "Workshop", "Panel saw", "Cutting"):
        user.open(title)
    for place in reversed(range(user.page.tabs.count())):
        user.page.tabs.setCurrentIndex(place)
    assert wanted in texts(user.result).replace("\u00a0", " ")
    user.page.tabs.setCurrentIndex(3)
    QApplication.processEvents()
    click(user.page, "All rules side by side")
    QApplication.processEvents()
    assert "Great Britain" in texts(user.page)


def test_an_impulse_level_is_typed_and_the_rating_level_follows(user):
    user.start(task_plan(task(8, 52, 52), category=WorkCategory.HIGH))
    user.page.tabs.setCurrentIndex(last := user.page.tabs.count() - 1)
    user.click_cell(user.page.tab(last).tasks.view, 0, 2)
    user.type("56\n")
    assert user.desk.result_of(user.workplace).ratings[0].level_db == 56
    assert "exceeded" in texts(user.page)
