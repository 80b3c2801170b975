"""noise-desk map"""

import argparse
import math
import re
import sys
from functools import partial

import numpy as np

from noise_desk.cli.arguments import check_targets
from noise_desk.core.exposure.screening import FARTHEST_M
from noise_desk.core.findings import Topic
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Point
from noise_desk.core.site.mapping.surface import surface_of
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph
from noise_desk.document.sections.noise_map import about_the_map, map_finding_texts
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.project.safe_write import write_safely
from noise_desk.readers.sheets.values import metres
from noise_desk.readers.study.rows import read_study_table
from noise_desk.readers.study.spots import spots
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, display_name, shortened
from noise_desk.writers.as_json import dumped, findings_json
from noise_desk.writers.png import map_png
from noise_desk.writers.text import as_text

_ABOUT_ZONES = (Topic.ZONE_UNCONFIRMED, Topic.LOUD_OUTSIDE_ZONES)  # which only the window can confirm


def _point(text: str) -> Point:
    try:
        x, y = map(metres, re.split(r";|/" if re.search(r"[;/]", text) else ",", text))
    except (ValueError, OverflowError):
        x = y = math.inf
    if not max(abs(x), abs(y)) <= FARTHEST_M:
        raise Refusal("“{text}” is no place. Write it like 5.5,2 or 5,5;2, in metres.", text=shortened(text)).at("--at")
    return x, y


def run(options: argparse.Namespace, lang: Language) -> int:
    check_targets(options)
    points = [_point(text) for text in options.at or ()]
    plan = FloorPlan(width_m=None, height_m=None, spots=read_study_table(options.file, spots))
    noise_map = Results().of_plan(Project(), plan)
    if not noise_map.has_levels:
        raise Refusal("{cause}", cause=partial(sentence, noise_map.findings[0])).at(display_name(options.file))
    surface, found = surface_of(noise_map), noise_map.at(np.array(points, float).reshape(-1, 2))
    levels_db = [None if math.isnan(each) else each for each in found.levels_db.tolist()]
    answers = list(zip(points, levels_db, found.is_extrapolated.tolist(), strict=True))
    notes = [
        pair
        for pair in zip(surface.findings, map_finding_texts(surface, lang), strict=True)
        if pair[0].code not in _ABOUT_ZONES
    ]
    if options.png:
        write_safely(options.png, map_png(surface, lang).content)
    if options.json:
        content = {
            "levels": [
                {"x": x, "y": y, "level": level_db, "extrapolated": is_outside}
                for (x, y), level_db, is_outside in answers
            ],
            "typical_miss": noise_map.typical_miss_db,
            "next_spot": dict(zip("xy", surface.next_spot, strict=True)) if surface.next_spot else None,
            "proposed_zones": surface.proposed_zones,
            "findings": findings_json((finding for finding, _ in notes), (text for _, text in notes)),
        }
        print(dumped(content))
        return 0
    remarks = {False: "", True: lang.say("extrapolated"), None: lang.say("too far from a reading")}
    rows = [
        (
            Cell(lang.exact(x)),
            Cell(lang.exact(y)),
            cells.figure(lang, level_db),
            Cell(remarks[None if level_db is None else is_outside]),
        )
        for (x, y), level_db, is_outside in answers
    ]
    columns = (*map(cells.numeric, ("x in m", "y in m", "LAeq in dB(A)")), Column(""))
    blocks: list[Block] = [Paragraph(lang.count("{n} reading", "{n} readings", len(noise_map.readings)))]
    blocks += [cells.table(columns, rows)] * bool(rows)
    print(as_text([*blocks, *map(Paragraph, (*about_the_map(surface, lang), *(text for _, text in notes)))]))
    if options.png:
        print(lang.say("Written: {path}", path=options.png), file=sys.stderr)
    return 0
