"""The map on a grid: its bands and contours, the zones that it suggests, and where to measure next."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import contourpy
import numpy as np

from noise_desk.core.exposure.history import Flags
from noise_desk.core.findings import Finding, Topic, gravest_first, warning
from noise_desk.core.law.rules import Action, Standing
from noise_desk.core.rounding import exceeds
from noise_desk.core.site.mapping.floor_plan import Placed, Point
from noise_desk.core.site.mapping.geometry import contains, distances_to_edge, simplified
from noise_desk.core.site.mapping.noise_map import Box, Levels, NoiseMap, point_of, rooms_of, sound_outlines
from noise_desk.core.statistics.levels import Floats

CELLS = 120_000  # 400 × 300
_CANDIDATES = 500
_SPREAD_CELLS = 3  # twice what simplifying may cut off
_FROM_WALLS_M = 1  # nearer, a reading holds the wall's reflection
_PRINTS_AS_OVER_DB = 0.05
_UNNOTICED_SHARE = 0.05  # of the loud floor, which an outline of a few corners may miss


def _axes(extent: Box, cells: int) -> tuple[Floats, Floats]:
    left, bottom, right, top = extent
    columns = min(max(round(math.sqrt(cells * (right - left) / (top - bottom))), 8), cells // 8)
    return np.linspace(left, right, columns), np.linspace(bottom, top, cells // columns)


def _points(xs: Floats, ys: Floats) -> Floats:
    return np.column_stack([each.ravel() for each in np.meshgrid(xs, ys)])


def _spread(levels_db: Floats) -> Floats:
    """Each cell takes the loudest near it, so that an outline of few corners errs to the quiet side."""
    spread = levels_db.copy()
    for along in (spread, spread.T):
        for _ in range(_SPREAD_CELLS):
            along[1:] = np.fmax(along[1:], along[:-1])
            along[:-1] = np.fmax(along[:-1], along[1:])
    return np.where(np.isnan(levels_db), np.nan, spread)


@dataclass(frozen=True)
class Surface:
    noise_map: NoiseMap
    xs: Floats
    ys: Floats
    levels: Levels

    def _contours(self, values: Floats) -> contourpy.ContourGenerator:
        grid = np.ma.masked_invalid(values.reshape(len(self.ys), len(self.xs)))
        return contourpy.contour_generator(self.xs, self.ys, grid, line_type="Separate", fill_type="OuterOffset")

    @cached_property
    def _by_room(self) -> list[contourpy.ContourGenerator]:
        """Apart, so that no contour runs along a wall."""
        return list(map(self._contours, self._rooms_db()))

    def _rooms_db(self) -> Iterator[Floats]:
        for at in (at for at, each in enumerate(self.noise_map.krigings) if each):
            yield np.where(self.levels.rooms == at, self.levels.levels_db, np.nan).reshape(len(self.ys), len(self.xs))

    def between(self, low_db: float, high_db: float) -> list[list[Floats]]:
        """Each piece of floor is its outer ring, and then its holes."""
        return [piece for room in self._by_room for piece in _pieces(room, low_db, high_db)]

    def contour(self, level_db: float) -> list[Floats]:
        return [np.asarray(line) for room in self._by_room for line in room.lines(level_db)]

    @property
    def extrapolated(self) -> list[list[Floats]]:
        return _pieces(self._contours(self.levels.is_extrapolated.astype(float)), 0.5, 2)

    @property
    def _zone_from_db(self) -> float:
        rules = self.noise_map.rules
        return rules.action_levels_db[Action.UPPER] + _PRINTS_AS_OVER_DB * (-1 if rules.has_zone_on_reaching else 1)

    @cached_property
    def proposed_zones(self) -> list[tuple[Point, ...]]:
        """Around the floor that is over the upper action value, and is not yet within a confirmed zone."""
        tolerance_m = 1.5 * float(max(self.xs[1] - self.xs[0], self.ys[1] - self.ys[0]))
        found = []
        rooms = (self._contours(_spread(each)) for each in self._rooms_db())
        for outer, *_ in (piece for room in rooms for piece in _pieces(room, self._zone_from_db, math.inf)):
            corners = simplified(outer, tolerance_m)[:-1]
            if len(corners) < 3:  # a loud spot among quiet ones
                (left, bottom), (right, top) = outer.min(0) - tolerance_m, outer.max(0) + tolerance_m
                corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
            loud = self._loud_points[contains(corners, self._loud_points)]
            if len(loud) and np.mean(~self.is_in_a_zone(loud)) > _UNNOTICED_SHARE:
                found.append(tuple((round(x, 2), round(y, 2)) for x, y in corners.tolist()))
        return found

    @cached_property
    def _loud_points(self) -> Floats:
        return _points(self.xs, self.ys)[self.levels.levels_db >= self._zone_from_db]

    def is_in_a_zone(self, points: Floats) -> Flags:
        found = np.zeros(len(points), bool)
        for zone in sound_outlines(self.noise_map.plan.zones):
            found |= contains(zone.corners, points)
        return found

    @property
    def _is_loud_at_the_blank(self) -> bool:
        shape = (len(self.ys), len(self.xs))
        levels_db, rooms = self.levels.levels_db.reshape(shape), self.levels.rooms.reshape(shape)
        is_loud, is_blank = levels_db >= self._zone_from_db, np.isnan(levels_db)
        return any(
            ((own[1:] == own[:-1]) & ((loud[1:] & blank[:-1]) | (loud[:-1] & blank[1:]))).any()
            for own, loud, blank in ((rooms, is_loud, is_blank), (rooms.T, is_loud.T, is_blank.T))
        )

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return gravest_first(
            (*self.noise_map.findings, *(self._check_zones() if self.noise_map.rules.has_zones else ()))
        )

    def _check_zones(self) -> Iterator[Finding]:
        noise_map = self.noise_map
        value_db = noise_map.rules.action_levels_db[Action.UPPER]
        if self.proposed_zones:
            yield warning(Topic.ZONE_UNCONFIRMED, noise_map.plan, "zones", action_value=value_db)
        else:
            # The map knows nothing of peaks, nor of a room with too few readings.
            loud: list[Placed] = [each.placed for each in noise_map.readings if exceeds(each.level_db, value_db)]
            zones = {key for key, place in noise_map.places.items() if place.zone is Standing.APPLIES}
            loud += [each for each in noise_map.plan.markers if each.source in zones and each not in loud]
            for placed in loud:
                if (point := point_of(placed)) and not self.is_in_a_zone(np.array([point]))[0]:
                    yield warning(Topic.LOUD_OUTSIDE_ZONES, placed, "x_m")
        if self._is_loud_at_the_blank:
            yield warning(Topic.ZONE_END_UNKNOWN)

    @cached_property
    def next_spot(self) -> Point | None:
        """Where a reading most lowers the variance of the floor that may or may not be a zone."""
        noise_map = self.noise_map
        points = _points(*(each[1:-1] for each in _axes(noise_map.extent, _CANDIDATES)))
        rooms = rooms_of(noise_map.rooms, points)
        found: list[tuple[float, Point]] = []
        for number, kriging in enumerate(noise_map.krigings):
            if kriging is None or not kriging.slope:
                continue
            own = points[rooms == number]
            if number == len(noise_map.rooms):  # where no wall is known, the floor may end
                own = own[kriging.levels_at(own)[1] <= kriging.reach_m]
            else:
                ring = np.array(noise_map.rooms[number].corners, float)
                walls_m = [distances_to_edge(own, ring[at - 1], ring[at]) for at in range(len(ring))]
                own = own[np.min(walls_m, 0) >= _FROM_WALLS_M]
            if len(own):
                covariances = kriging.covariances(own)
                variances = np.maximum(np.diag(covariances), 1e-9)
                doubts = np.exp(-((kriging.levels_at(own)[0] - self._zone_from_db) ** 2) / variances / 2) + 1e-6
                gains = doubts @ covariances**2 / variances
                x, y = own[gains.argmax()].tolist()
                found.append((float(gains.max()), (round(x, 1), round(y, 1))))
        return max(found)[1] if found else None


def _pieces(generator: contourpy.ContourGenerator, low: float, high: float) -> list[list[Floats]]:
    points, offsets = cast("tuple[list[Floats], list[Any]]", generator.filled(low, high))
    return [np.split(own, ends[1:-1]) for own, ends in zip(points, offsets, strict=True)]


def surface_of(noise_map: NoiseMap, cells: int = CELLS) -> Surface:
    xs, ys = _axes(noise_map.extent, cells)
    return Surface(noise_map, xs, ys, noise_map.at(_points(xs, ys)))
