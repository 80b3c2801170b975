"""A noise map as a drawing, with its legend and scale bar."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from noise_desk.core.site.mapping.floor_plan import Marker, Placed, Point, Spot
from noise_desk.core.site.mapping.noise_map import point_of, sound_outlines
from noise_desk.core.site.mapping.surface import Surface
from noise_desk.core.statistics.levels import Floats
from noise_desk.document.drawing import (
    PAPER,
    Box,
    Dot,
    Drawing,
    Lettering,
    Overprint,
    Patch,
    Shape,
    Trace,
    ellipse,
    rectangle,
)
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened

# Each is darker than the last, so they stay apart in grey and for every kind of colour blindness.
BAND_COLOURS = ("#dfeaf1", "#f0c95c", "#e58a3c", "#c1524a", "#7d3f78")
_INK, _FAINT, _GRID, _ZONE = "#111111", "#55606a", "#d5dade", "#003f9e"
_STEP_DB = 5
_MOST_LABELS_IN_MOTION = 40


@dataclass(frozen=True, slots=True)
class View:
    """From metres to the drawing, and back."""

    scale: float
    origin: Point

    def drawn(self, points: ArrayLike) -> Floats:
        return np.asarray(np.asarray(points, float) * (self.scale, -self.scale) + self.origin)

    def metres(self, x: float, y: float) -> Point:
        return (x - self.origin[0]) / self.scale, (self.origin[1] - y) / self.scale


def fitted_view(extent: Sequence[float], width: float, height: float, margin: float) -> View:
    left, bottom, right, top = extent
    scale = max(min((width - 2 * margin) / (right - left), (height - 2 * margin) / (top - bottom)), 1e-6)
    return View(scale, (width / 2 - scale * (left + right) / 2, height / 2 + scale * (bottom + top) / 2))


def _round_length(at_most: float) -> float:
    power = 10.0 ** math.floor(math.log10(at_most))
    return next(factor * power for factor in (5, 2, 1) if factor * power <= at_most * (1 + 1e-9))


def _closed(corners: Sequence[Point]) -> list[Point]:
    return [*corners, corners[0]]


@dataclass(frozen=True, slots=True)
class MapLayout:
    surface: Surface
    lang: Language
    width: float
    line: float
    advance: Callable[[str], float]
    is_at_rest: bool = True  # while something is dragged, there is no time for advice and many labels

    @property
    def _edges_db(self) -> list[float]:
        lower_db, upper_db = self.surface.noise_map.rules.action_levels_db.values()
        return [min(lower_db, upper_db - _STEP_DB), upper_db, upper_db + _STEP_DB, upper_db + 2 * _STEP_DB]

    @property
    def legend_height(self) -> float:
        return (max(1, *(row for _, row in self._legend_places())) + 2.7) * 1.25 * self.line

    @property
    def _advises(self) -> bool:
        return self.is_at_rest and not self.lang.is_record

    def whole(self, most_height: float, title: str = "") -> Drawing:
        left, bottom, right, top = extent = self.surface.noise_map.extent
        height = min(self.width * (top - bottom) / (right - left) + 2 * self.line, most_height - self.legend_height)
        view, head = fitted_view(extent, self.width, height, 1.3 * self.line), 1.5 * self.line * bool(title)
        lowered = View(view.scale, (view.origin[0], view.origin[1] + head))
        drawing = self.drawing(lowered, head + height + self.legend_height)
        heading = [Lettering(title, self.line / 2, self.line, _INK, True)] * bool(title)
        return replace(drawing, shapes=(*drawing.shapes, *heading))

    def drawing(self, view: View, height: float) -> Drawing:
        top = height - self.legend_height
        shapes = (*self._floor(view), *self._outlines(view), *self._readings(view), *self._legend(view, top))
        return Drawing(self.width, height, self.line, shapes)

    def _floor(self, view: View) -> Iterator[Shape]:
        surface, noise_map = self.surface, self.surface.noise_map
        left, bottom, right, top = noise_map.extent
        for colour, (low_db, high_db) in zip(
            BAND_COLOURS, pairwise((-math.inf, *self._edges_db, math.inf)), strict=True
        ):
            yield from (
                Patch([view.drawn(ring) for ring in piece], colour) for piece in surface.between(low_db, high_db)
            )
        yield from (Patch([view.drawn(ring) for ring in piece], _FAINT, True) for piece in surface.extrapolated)
        if noise_map.plan.image and (size_m := noise_map.size_m):
            x, y = view.drawn((0, size_m[1]))
            yield Overprint(noise_map.plan.image, (x, y, view.scale * size_m[0], view.scale * size_m[1]))
        else:
            yield from self._grid(view)
        yield Trace(
            view.drawn(_closed([(left, bottom), (right, bottom), (right, top), (left, top)])), _FAINT, self.line / 14
        )
        for place, level_db in enumerate(self._edges_db[:2]):
            yield from (self._contour(view.drawn(line), bool(place)) for line in surface.contour(level_db))

    def _grid(self, view: View) -> Iterator[Shape]:
        left, bottom, right, top = self.surface.noise_map.extent
        step_m = _round_length(max(right - left, top - bottom) / 6)
        for x in np.arange(math.ceil(left / step_m) * step_m, right + step_m / 1e6, step_m):
            yield Trace(ends := view.drawn([(x, bottom), (x, top)]), _GRID, self.line / 16)
            text = self.lang.exact(float(x)) + " m" * bool(x == 0)
            yield Lettering(text, ends[0, 0] - self.advance(text) / 2, ends[0, 1] + self.line / 2, _FAINT)
        for y in np.arange(math.floor(bottom / step_m + 1) * step_m, top + step_m / 1e6, step_m):
            yield Trace(ends := view.drawn([(left, y), (right, y)]), _GRID, self.line / 16)
            text = self.lang.exact(float(y))
            yield Lettering(text, max(ends[0, 0] - self.advance(text) - self.line / 4, 0), ends[0, 1], _FAINT)

    def _contour(self, points: Floats, is_upper: bool) -> Trace:
        return Trace(points, _INK, self.line / 8) if is_upper else Trace(points, _INK, self.line / 13, (5, 3))

    def _zone(self, points: Floats, is_confirmed: bool) -> Iterator[Shape]:
        yield Trace(points, PAPER, self.line / 3 if is_confirmed else self.line / 4)
        yield Trace(points, _ZONE, self.line / 5) if is_confirmed else Trace(points, _ZONE, self.line / 7, (1.5, 1.5))

    def _outlines(self, view: View) -> Iterator[Shape]:
        noise_map = self.surface.noise_map
        for room in noise_map.rooms:
            yield Trace(view.drawn(_closed(room.corners)), _FAINT, self.line / 5)
        for corners in self.surface.proposed_zones if self.is_at_rest else ():
            yield from self._zone(view.drawn(_closed(corners)), is_confirmed=False)
        for zone in (zones := sound_outlines(noise_map.plan.zones)):
            yield from self._zone(view.drawn(_closed(zone.corners)), is_confirmed=True)
        for outline in (each for each in (*noise_map.rooms, *zones) if each.name.strip()):
            x, y = view.drawn(max(outline.corners, key=lambda corner: corner[1] - corner[0]))
            yield Lettering(
                shortened(outline.name, 30),
                x + self.line / 2,
                y + 0.8 * self.line,
                _ZONE if outline in zones else _FAINT,
                True,
            )

    def _symbol(self, x: float, y: float, kind: type[Placed] | None) -> Iterator[Shape]:
        """None: where to measure next."""
        if kind is None:
            for colour, width in ((PAPER, self.line / 4), (_ZONE, self.line / 9)):
                arm = 0.55 * self.line
                yield Trace(ellipse(x, y, 0.6 * arm, 0.6 * arm), colour, width)
                yield from (
                    Trace(np.array(ends), colour, width)
                    for ends in ([(x - arm, y), (x + arm, y)], [(x, y - arm), (x, y + arm)])
                )
            return
        yield Dot(x, y, (0.32 if kind is Marker else 0.28) * self.line, _INK, is_square=kind is Marker)

    def _readings(self, view: View) -> Iterator[Shape]:
        """Every one is drawn. A label gives way to that of an activity or of a louder reading."""
        noise_map = self.surface.noise_map
        levels_db = {each.placed.id: each.level_db for each in noise_map.readings}
        placed: list[Placed] = [
            *noise_map.plan.markers,
            *sorted(noise_map.plan.spots, key=lambda each: -levels_db.get(each.id, 0)),
        ]
        taken: list[Box] = []
        labels = []
        for each, point in ((each, point) for each in placed if (point := point_of(each))):
            x, y = view.drawn(point).tolist()
            yield from self._symbol(x, y, type(each))
            if not self.is_at_rest and len(placed) > _MOST_LABELS_IN_MOTION:
                continue
            place = noise_map.places.get(each.source) if isinstance(each, Marker) else None
            name = shortened(title_of(place.span, self.lang), 24) if place else ""
            text = (
                f"{name} {self.lang.number(levels_db[each.id]) if each.id in levels_db else '?' * (not name)}".strip()
            )
            width = self.advance(text) * (1.12 if place else 1)
            right, left, above = x + self.line / 2, x - self.line / 2 - width, y - self.line
            for box in ((at, middle, width, self.line) for middle in (y, above, y + self.line) for at in (right, left)):
                if 0 <= box[0] <= self.width - width and not any(_overlap(box, other) for other in taken):
                    taken.append(box)
                    labels.append(Lettering(text, box[0], box[1], _INK, bool(place)))
                    break
        if self._advises and (best := self.surface.next_spot):
            x, y = view.drawn(best).tolist()
            yield from self._symbol(x, y, None)
        yield from labels

    def _entries(self) -> list[tuple[str, Callable[[float, float], Iterable[Shape]]]]:
        say, line, plan = self.lang.say, self.line, self.surface.noise_map.plan
        edges = list(map(self.lang.exact, self._edges_db))

        def swatch(colour: str, is_hatched: bool, x: float, y: float) -> list[Shape]:
            ring = rectangle(x, y - 0.4 * line, 1.5 * line, 0.8 * line)
            return [Patch([ring], colour, is_hatched), Trace(ring, _FAINT, line / 16)]

        def dash(x: float, y: float) -> Floats:
            return np.array([(x, y), (x + 1.5 * line, y)])

        bands = (f"< {edges[0]}", *(f"{low}–{high}" for low, high in pairwise(edges)), f"> {edges[-1]} dB(A)")
        entries: list[tuple[str, Callable[[float, float], Iterable[Shape]]]] = [
            *((text, partial(swatch, colour, False)) for text, colour in zip(bands, BAND_COLOURS, strict=True)),
            (f"{edges[0]} dB(A)", lambda x, y: [self._contour(dash(x, y), False)]),
            (f"{edges[1]} dB(A)", lambda x, y: [self._contour(dash(x, y), True)]),
            (say("less sure: beyond the readings"), partial(swatch, _FAINT, True)),
            (say("not known"), partial(swatch, PAPER, False)),
            (say("Spot reading"), lambda x, y: self._symbol(x + line, y, Spot)),
        ]
        if plan.markers:
            entries.append((say("Activity"), lambda x, y: self._symbol(x + line, y, Marker)))
        if plan.zones:
            entries.append((say("Noise zone"), lambda x, y: self._zone(dash(x, y), True)))
        if self.is_at_rest and self.surface.proposed_zones:
            entries.append((say("Proposed zone"), lambda x, y: self._zone(dash(x, y), False)))
        if self._advises and self.surface.next_spot:
            entries.append((say("Measure here next"), lambda x, y: self._symbol(x + line, y, None)))
        return entries

    def _legend_places(self) -> Iterator[tuple[float, int]]:
        x, row = self.line / 2, 0
        for text, _ in self._entries():
            needed = 2.7 * self.line + self.advance(text)
            x, row = (self.line / 2, row + 1) if x + needed > self.width else (x, row)
            yield x, row
            x += needed

    def _legend(self, view: View, top: float) -> Iterator[Shape]:
        line = self.line
        yield Patch([rectangle(0, top, self.width, self.legend_height + 1)], PAPER)
        for (text, draw), (x, row) in zip(self._entries(), self._legend_places(), strict=True):
            y = top + (row + 2) * 1.25 * line
            yield from (*draw(x, y), Lettering(text, x + 1.8 * line, y, _INK))
        y = top + 0.9 * line
        if not self.surface.noise_map.plan.has_scale:
            yield Lettering(self.lang.say("No scale is set."), line / 2, y, _INK, True)
            return
        length_m = _round_length(self.width / 4 / view.scale)
        start = min(max(view.drawn(self.surface.noise_map.extent[:2])[0], line / 2), self.width / 2)
        end = start + length_m * view.scale
        yield Trace(np.array([(start, y - line / 3), (start, y), (end, y), (end, y - line / 3)]), _INK, line / 8)
        yield Lettering(f"{self.lang.exact(length_m)} m", end + line / 2, y - line / 6, _INK)


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[0] + other[2] and other[0] < one[0] + one[2] and abs(one[1] - other[1]) < 0.9 * one[3]
