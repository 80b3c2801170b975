"""The level over a floor plan, room by room, and where it is not known."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray
from scipy.spatial import KDTree

from noise_desk.core.exposure.history import Flags
from noise_desk.core.exposure.screening import FARTHEST_M, screen
from noise_desk.core.findings import Finding, Topic, error, gravest_first, info, warning
from noise_desk.core.law.places import Place
from noise_desk.core.law.rules import RuleSet
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Placed, Point, Spot
from noise_desk.core.site.mapping.geometry import area_of, contains
from noise_desk.core.site.mapping.kriging import Kriging, are_in_a_line
from noise_desk.core.statistics.levels import Floats, energy_sum, level

MOST_SPOTS = 1000
_SAME_PLACE_M = 0.02
_FEWEST_SPOTS = 3
Box = tuple[float, float, float, float]  # left, bottom, right, top


class MapReading(Struct, frozen=True):
    placed: Spot | Marker
    point: Point
    level_db: float


class Levels(Struct, frozen=True):
    """At some points. NaN: too far from a reading, or in a room without a map."""

    levels_db: Floats
    is_extrapolated: Flags
    rooms: NDArray[np.intp]


class NoiseMap(Struct, frozen=True):
    plan: FloorPlan
    rules: RuleSet
    places: Mapping[str, Place]  # of the activities that are placed on it
    readings: Sequence[MapReading]
    rooms: Sequence[Outline]  # the smallest first, since one may lie within another
    krigings: Sequence[Kriging | None]  # for each room, and last for the floor outside them
    findings: tuple[Finding, ...]

    @property
    def size_m(self) -> tuple[float, float] | None:
        plan = self.plan
        return (plan.width_m, plan.height_m) if plan.width_m and plan.height_m and not any(screen(plan)) else None

    @property
    def extent(self) -> Box:
        """The plan, and whatever lies beside it."""
        placed: list[Placed] = [*self.plan.spots, *self.plan.markers]
        points = [point for each in placed if (point := point_of(each))]
        points += [corner for each in (*self.rooms, *sound_outlines(self.plan.zones)) for corner in each.corners]
        points += [(0, 0), self.size_m] if self.size_m else []
        low, high = (np.min(points, 0), np.max(points, 0)) if points else (np.zeros(2), np.ones(2))
        beyond_m = 0 if self.size_m else max((each.reach_m / 2 for each in self.krigings if each), default=1)
        (left, bottom), (right, top) = (low - beyond_m).tolist(), (np.maximum(high, low + 1) + beyond_m).tolist()
        return left, bottom, right, top

    @property
    def has_levels(self) -> bool:
        return any(self.krigings)

    @property
    def typical_miss_db(self) -> float | None:
        """The root mean square of what each reading differs from the map of the others."""
        residuals = [each.residuals_db for each in self.krigings if each]
        return float(np.sqrt(np.mean(np.concatenate(residuals) ** 2))) if residuals else None

    def at(self, points: Floats) -> Levels:
        found = Levels(np.full(len(points), np.nan), np.zeros(len(points), bool), rooms_of(self.rooms, points))
        for number, kriging in enumerate(self.krigings):
            if kriging:
                own = points[is_own := found.rooms == number]
                levels_db, nearest_m = kriging.levels_at(own)
                found.levels_db[is_own] = np.where(nearest_m <= kriging.reach_m, levels_db, np.nan)
                found.is_extrapolated[is_own] = ~kriging.is_within_hull(own) & (nearest_m <= kriging.reach_m)
        return found


def point_of(placed: Placed) -> Point | None:
    return None if any(each.field_name in ("x_m", "y_m") for each in screen(placed)) else placed.point


def sound_outlines(outlines: Sequence[Outline]) -> list[Outline]:
    return [
        each
        for each in outlines
        if len(each.corners) > 2 and np.abs(each.corners).max() <= FARTHEST_M and area_of(each.corners) > 0
    ]


def rooms_of(rooms: Sequence[Outline], points: Floats) -> NDArray[np.intp]:
    found = np.full(len(points), len(rooms))
    for number, room in reversed(list(enumerate(rooms))):
        found[contains(room.corners, points)] = number
    return found


def map_of(plan: FloorPlan, places: Mapping[str, Place], estimated: Collection[str], rules: RuleSet) -> NoiseMap:
    """`estimated` are the activities whose level was not measured."""
    findings = list(_check(plan, places))
    rooms = sorted(sound_outlines(plan.rooms), key=lambda each: area_of(each.corners))
    levels_db: list[tuple[Spot | Marker, float | None]] = [
        *((each, each.level_db) for each in plan.spots if not any(screen(each))),
        *(
            (each, places[each.source].level_db)
            for each in plan.markers
            if each.is_spot and each.source in places and each.source not in estimated
        ),
    ]
    readings = [
        MapReading(each, point, own) for each, own in levels_db if own is not None and (point := point_of(each))
    ]
    if len(readings) > MOST_SPOTS:
        findings.append(error(Topic.TOO_MANY_SPOTS, count=len(readings), limit=MOST_SPOTS))
        return NoiseMap(plan, rules, places, readings, rooms, [None] * (len(rooms) + 1), gravest_first(findings))
    homes = rooms_of(rooms, np.array([each.point for each in readings], float).reshape(-1, 2))
    krigings = [
        _kriging(
            [each for each, home in zip(readings, homes, strict=True) if home == number], room, bool(rooms), findings
        )
        for number, room in enumerate([*rooms, None])
    ]
    return NoiseMap(plan, rules, places, readings, rooms, krigings, gravest_first(findings))


def _check(plan: FloorPlan, places: Mapping[str, Place]) -> Iterator[Finding]:
    placed: list[Placed] = [*plan.spots, *plan.markers]
    yield from (finding for each in (plan, *placed, *plan.rooms, *plan.zones) for finding in screen(each))
    if not plan.has_scale:
        yield warning(Topic.NO_SCALE, plan, "has_scale")
    for each in (each for each in placed if not any(screen(each))):
        if each.point is None:
            yield warning(Topic.NOT_PLACED, each, "x_m" if each.x_m is None else "y_m")
        elif isinstance(each, Spot) and each.level_db is None:
            yield warning(Topic.LEVEL_MISSING, each, "level_db")
        elif isinstance(each, Marker) and each.source not in places:
            yield warning(Topic.MARKER_WITHOUT_SOURCE, each, "source")
        elif plan.image and not (
            0 <= each.point[0] <= (plan.width_m or 0) and 0 <= each.point[1] <= (plan.height_m or 0)
        ):
            yield warning(Topic.BESIDE_THE_PLAN, each, "x_m")
    for outline in (*plan.rooms, *plan.zones):
        if not sound_outlines([outline]) and not outline.unread:
            yield warning(Topic.OUTLINE_INCOMPLETE, outline, "corners")


def _kriging(
    readings: Sequence[MapReading], room: Outline | None, has_rooms: bool, findings: list[Finding]
) -> Kriging | None:
    groups = _by_place(readings)
    findings += [info(Topic.SPOTS_MERGED, each[1].placed, "x_m", count=len(each)) for each in groups if len(each) > 1]
    points = np.array([each[0].point for each in groups], float)
    if len(groups) < _FEWEST_SPOTS:
        if room or not has_rooms:
            findings.append(warning(Topic.TOO_FEW_SPOTS, room, count=len(groups)))
        elif groups:
            findings.append(warning(Topic.SPOT_IN_NO_ROOM, readings[0].placed, "x_m"))
        return None
    if are_in_a_line(points):
        findings.append(warning(Topic.SPOTS_IN_A_LINE, room))
        return None
    levels_db = np.array([energy_sum(each.level_db for each in group) - level(len(group)) for group in groups])
    return Kriging(points, levels_db, area_of(room.corners) if room else math.inf)


def _by_place(readings: Sequence[MapReading]) -> list[list[MapReading]]:
    first_of = list(range(len(readings)))
    pairs = KDTree([each.point for each in readings]).query_pairs(_SAME_PLACE_M) if readings else ()
    for first, second in sorted(pairs):
        first_of[second] = min(first_of[second], first_of[first])
    groups: dict[int, list[MapReading]] = {}
    for first, reading in zip(first_of, readings, strict=True):
        groups.setdefault(first, []).append(reading)
    return list(groups.values())
