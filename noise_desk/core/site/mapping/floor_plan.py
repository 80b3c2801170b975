"""A floor plan and what is placed on it, in metres from its lower left corner."""

from typing import TypeVar

from msgspec.structs import replace

from noise_desk.core.records import Blob, Record

Point = tuple[float, float]


class Placed(Record, frozen=True, kw_only=True):
    x_m: float | None = None
    y_m: float | None = None

    @property
    def point(self) -> Point | None:
        return None if self.x_m is None or self.y_m is None else (self.x_m, self.y_m)


class Spot(Placed, frozen=True, kw_only=True):
    level_db: float | None = None
    name: str = ""


class Marker(Placed, frozen=True, kw_only=True):
    """Where an activity is done."""

    source: str = ""
    is_spot: bool = True  # its measured level is that of this place


class Outline(Record, frozen=True, kw_only=True):
    name: str = ""
    corners: tuple[Point, ...] = ()


class FloorPlan(Record, frozen=True, kw_only=True):
    name: str = ""
    image: Blob | None = None
    width_m: float | None = 30.0
    height_m: float | None = 20.0
    has_scale: bool = True  # else its picture was loaded, and the metres are only provisional
    spots: tuple[Spot, ...] = ()
    markers: tuple[Marker, ...] = ()
    rooms: tuple[Outline, ...] = ()
    zones: tuple[Outline, ...] = ()  # those that the user has confirmed


P = TypeVar("P", bound=Placed)


def scaled(plan: FloorPlan, factor: float, moves_contents: bool = True) -> FloorPlan:
    """With `moves_contents`, everything stays where it is on the picture; without, it keeps its metres."""

    def times(length_m: float | None) -> float | None:
        return None if length_m is None else round(factor * length_m, 3)

    def moved(placed: P) -> P:
        return replace(placed, x_m=times(placed.x_m), y_m=times(placed.y_m))

    def outlines(old: tuple[Outline, ...]) -> tuple[Outline, ...]:
        return tuple(
            replace(each, corners=tuple((round(factor * x, 3), round(factor * y, 3)) for x, y in each.corners))
            for each in old
        )

    plan = replace(plan, width_m=times(plan.width_m), height_m=times(plan.height_m), has_scale=True)
    if not moves_contents:
        return plan
    spots, markers = tuple(map(moved, plan.spots)), tuple(map(moved, plan.markers))
    return replace(plan, spots=spots, markers=markers, rooms=outlines(plan.rooms), zones=outlines(plan.zones))
