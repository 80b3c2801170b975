"""Polygons, each an array of corners."""

import numpy as np
from numpy.typing import ArrayLike

from noise_desk.core.exposure.history import Flags
from noise_desk.core.statistics.levels import Floats

_ON_THE_EDGE_M = 1e-6


def area_of(corners: ArrayLike) -> float:
    x, y = np.asarray(corners, float).T
    return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)


def distances_to_edge(points: Floats, start: Floats, end: Floats) -> Floats:
    along = end - start
    parts = np.clip((points - start) @ along / (along @ along or 1), 0, 1)
    return np.asarray(np.hypot(*(points - start - parts[:, None] * along).T))


def contains(corners: ArrayLike, points: Floats) -> Flags:
    """By the even-odd rule. The edge belongs to it."""
    ring = np.asarray(corners, float)
    is_near = ((points >= ring.min(0) - _ON_THE_EDGE_M) & (points <= ring.max(0) + _ON_THE_EDGE_M)).all(1)
    x, y = points[is_near].T.copy()
    inside, on_edge = np.zeros(len(x), bool), np.zeros(len(x), bool)
    for start, end in zip(ring, np.roll(ring, 1, 0), strict=True):
        (dx, dy), (x0, y0) = end - start, start
        side = dx * (y - y0) - dy * (x - x0)
        inside ^= ((y0 > y) != (end[1] > y)) & ((side > 0) == (dy > 0))
        if len(close := np.flatnonzero(np.abs(side) <= _ON_THE_EDGE_M * np.hypot(dx, dy))):
            on_edge[close] |= distances_to_edge(np.column_stack((x[close], y[close])), start, end) <= _ON_THE_EDGE_M
    is_near[is_near] = inside | on_edge
    return np.asarray(is_near)


def simplified(line: Floats, tolerance: float) -> Floats:
    """After Douglas and Peucker."""
    kept, stretches = {0, len(line) - 1}, [(0, len(line) - 1)]
    while stretches:
        first, last = stretches.pop()
        distances = distances_to_edge(line[first : last + 1], line[first], line[last])
        if distances.max() > tolerance:
            kept.add(farthest := first + int(distances.argmax()))
            stretches += [(first, farthest), (farthest, last)]
    return line[sorted(kept)]
