"""What can be picked on a floor plan, and what moving or deleting it does. No Qt here."""

import math
from collections.abc import Iterator

import numpy as np
from msgspec import Struct

from noise_desk.core.site.mapping.floor_plan import FloorPlan, Point
from noise_desk.core.site.mapping.geometry import distances_to_edge
from noise_desk.core.site.mapping.noise_map import point_of, sound_outlines
from noise_desk.project import tree
from noise_desk.project.tree import Address


class Handle(Struct, frozen=True):
    address: Address  # within the plan
    point: Point
    corner: int | None = None  # of an outline
    is_on_edge: bool = False  # before that corner; moving it makes a new one


def handles_of(plan: FloorPlan) -> Iterator[Handle]:
    for name in ("markers", "spots"):
        yield from (Handle(((name, each.id),), point) for each in getattr(plan, name) if (point := point_of(each)))
    for name in ("zones", "rooms"):
        for outline in sound_outlines(getattr(plan, name)):
            yield from (Handle(((name, outline.id),), corner, at) for at, corner in enumerate(outline.corners))


def handle_at(plan: FloorPlan, point: Point, within_m: float) -> Handle | None:
    nearest = min(handles_of(plan), key=lambda each: math.dist(each.point, point), default=None)
    if nearest and math.dist(nearest.point, point) <= within_m:
        return nearest
    for name in ("zones", "rooms"):
        for outline in sound_outlines(getattr(plan, name)):
            corners = np.array(outline.corners, float)
            for at in range(len(corners)):
                if distances_to_edge(np.array([point]), corners[at - 1], corners[at])[0] <= within_m:
                    return Handle(((name, outline.id),), point, at, is_on_edge=True)
    return None


def with_moved(plan: FloorPlan, handle: Handle, point: Point) -> FloorPlan:
    if (at := handle.corner) is None:
        return tree.changed(plan, handle.address, x_m=point[0], y_m=point[1])
    corners = tree.get(plan, handle.address).corners
    return tree.changed(plan, handle.address, corners=(*corners[:at], point, *corners[at + (not handle.is_on_edge) :]))


def without(plan: FloorPlan, handle: Handle) -> FloorPlan:
    """A corner goes alone, unless its outline would be none without it."""
    record, at = tree.get(plan, handle.address), handle.corner
    if at is None or handle.is_on_edge or record is None or len(record.corners) <= 3:
        return tree.removed(plan, handle.address)
    return tree.changed(plan, handle.address, corners=(*record.corners[:at], *record.corners[at + 1 :]))
