"""A floor plan's picture and scale, and spot readings from a table. Each step may raise Cancelled or a Refusal."""

import math
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from noise_desk.core.exposure.screening import FARTHEST_M
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Point, Spot, scaled
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.views.prompts import ask_text, choose
from noise_desk.readers import plan_picture
from noise_desk.readers.sheets import values
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, display_name, shortened

_PROVISIONAL_WIDTH_M = 40.0


def with_picture(parent: QWidget, lang: Language, plan: FloorPlan, path: Path) -> FloorPlan:
    reading = lang.say("Reading “{name}” …", name=display_name(path))
    try:
        content = with_progress(parent, lang, reading, lambda _: plan_picture.read_plan(path))
        page = _page(parent, lang, count) if (count := plan_picture.pages_in(content)) > 1 else 1
        image, aspect = with_progress(parent, lang, reading, lambda _: plan_picture.plan_picture(content, page))
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None
    width_m = plan.width_m or _PROVISIONAL_WIDTH_M
    return replace(plan, image=image, width_m=width_m, height_m=round(width_m * aspect, 3), has_scale=False)


def _page(parent: QWidget, lang: Language, count: int) -> int:
    text = ask_text(parent, lang.say("The PDF has {count} pages. Which one shows the plan?", count=count), "1")
    if (page := values.attempt(values.whole_number, text)) is None or not 1 <= page <= count:
        raise Refusal("There is no page “{text}”.", text=shortened(text))
    return page


def with_scale(parent: QWidget, lang: Language, plan: FloorPlan, ends: list[Point]) -> FloorPlan:
    text = ask_text(parent, lang.say("How many metres lie between the two points?"))
    length_m = values.attempt(values.metres, text) or 0
    factor = length_m / (math.dist(*ends) or math.inf)
    if not all(1 <= factor * (each or 1) <= FARTHEST_M for each in (plan.width_m, plan.height_m)):
        raise Refusal("“{text}” is no length that makes the plan between 1 m and 10 km wide.", text=shortened(text))
    answers = (lang.say("Where they are on the picture"), lang.say("At their x and y"))
    question = lang.say("Where are the things to stay that are placed already?")
    is_filled = plan.spots or plan.markers or plan.rooms or plan.zones
    return scaled(plan, factor, moves_contents=not is_filled or choose(parent, lang, question, answers) == 0)


def with_spots(parent: QWidget, lang: Language, plan: FloorPlan, spots: tuple[Spot, ...]) -> FloorPlan:
    if not plan.has_scale:
        raise Refusal("Places in metres need a scale. Choose “Scale”, and click both ends of a length that you know.")
    question = lang.count("{n} row was read.", "{n} rows were read.", len(spots))
    keeps_old = (
        not plan.spots or choose(parent, lang, question, (lang.say("Add"), lang.say("Replace the present rows"))) == 0
    )
    return replace(plan, spots=(*plan.spots * keeps_old, *spots))
