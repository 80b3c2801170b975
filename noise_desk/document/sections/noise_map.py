"""A noise map with what a reader must know to trust it."""

from collections.abc import Iterator
from itertools import zip_longest

from noise_desk.core.law.rules import Action
from noise_desk.core.site.mapping.floor_plan import Marker
from noise_desk.core.site.mapping.geometry import area_of
from noise_desk.core.site.mapping.noise_map import MapReading, NoiseMap, sound_outlines
from noise_desk.core.site.mapping.surface import Surface
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, MapFigure, Paragraph, Tone
from noise_desk.document.sections.findings import finding_table
from noise_desk.wording.findings import placed_sentences
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened


def map_finding_texts(surface: Surface, lang: Language) -> list[str]:
    noise_map, places = surface.noise_map, {}
    for number, spot in enumerate(noise_map.plan.spots, 1):
        places[spot.id] = shortened(spot.name) or lang.say("Spot {number}", number=number)
    for number, marker in enumerate(noise_map.plan.markers, 1):
        place = noise_map.places.get(marker.source)
        places[marker.id] = shortened(title_of(place.span, lang)) if place else f"{lang.say('Activity')} {number}"
    for title, outlines in ((lang.say("Room"), noise_map.plan.rooms), (lang.say("Noise zone"), noise_map.plan.zones)):
        places |= {each.id: shortened(each.name) or f"{title} {number}" for number, each in enumerate(outlines, 1)}
    return placed_sentences(surface.findings, places, lang)


def about_the_map(surface: Surface, lang: Language) -> Iterator[str]:
    if (miss_db := surface.noise_map.typical_miss_db) is not None:
        yield lang.say("Between the readings, the map is typically {amount} dB off.", amount=lang.number(miss_db))
    if not lang.is_record and (best := surface.next_spot) and surface.noise_map.plan.has_scale:
        yield lang.say(
            "One more reading would help most at x\u00a0=\u00a0{x}\u00a0m, y\u00a0=\u00a0{y}\u00a0m.",
            x=lang.number(best[0]),
            y=lang.number(best[1]),
        )


def map_blocks(
    surface: Surface, lang: Language, with_readings: bool = True, with_figure: bool = True
) -> Iterator[Block]:
    noise_map = surface.noise_map
    yield from [MapFigure(surface)] * with_figure
    value = lang.exact(noise_map.rules.action_levels_db[Action.UPPER])
    texts = [lang.say("Between the readings, LAeq is interpolated by kriging, each room by itself. Peaks are not.")]
    if noise_map.rules.has_zones:
        edge = (
            phrase("at least {value} dB(A)") if noise_map.rules.has_zone_on_reaching else phrase("over {value} dB(A)")
        )
        texts.append(
            lang.say(
                "A zone is where the level is {band}; its outline is the assessor's.", band=lang.say(edge, value=value)
            )
        )
    yield Paragraph(" ".join((*texts, *about_the_map(surface, lang))), Tone.MUTED)
    if zones := sound_outlines(noise_map.plan.zones):
        rows = [
            (
                cells.verbatim(each.name.strip() or f"{lang.say('Noise zone')} {number}"),
                cells.figure(lang, area_of(each.corners) if noise_map.plan.has_scale else None, "m²", 0),
                Cell(lang.say("Sign M003; hearing protection; access only for those who work there")),
            )
            for number, each in enumerate(zones, 1)
        ]
        yield cells.table(
            (Column(lang.say("Noise zone"), 2), cells.numeric(lang.say("Floor")), Column(lang.say("To do"), 5)), rows
        )
    if surface.findings:
        yield finding_table(surface.findings, map_finding_texts(surface, lang), lang)
    if with_readings and noise_map.readings:
        yield Heading(lang.say("Spot readings"), 3)
        columns = (Column(label_of("name", lang), 2.5), *map(cells.numeric, ("x\nm", "y\nm", "LAeq\ndB(A)")))
        spots = [_row(noise_map, each, number, lang) for number, each in enumerate(noise_map.readings, 1)]
        half = (len(spots) + 1) // 2
        beside = zip_longest(spots[:half], spots[half:], fillvalue=(cells.EMPTY,) * len(columns))
        yield cells.table(columns * 2, [left + right for left, right in beside])


def _row(noise_map: NoiseMap, reading: MapReading, number: int, lang: Language) -> tuple[Cell, ...]:
    placed = reading.placed
    name = title_of(noise_map.places[placed.source].span, lang) if isinstance(placed, Marker) else placed.name.strip()
    place = (cells.figure(lang, each if noise_map.plan.has_scale else None) for each in reading.point)
    return (
        cells.verbatim(name or lang.say("Spot {number}", number=number)),
        *place,
        cells.figure(lang, reading.level_db),
    )
