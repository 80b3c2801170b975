"""Ordinary kriging with a linear variogram, in dB. It needs no tuning and reproduces every reading."""

import math

import numpy as np
from scipy.spatial import ConvexHull
from scipy.spatial.distance import cdist

from noise_desk.core.exposure.history import Flags
from noise_desk.core.site.mapping.geometry import contains
from noise_desk.core.statistics.levels import Floats

_DISTANCES_AT_ONCE = 1 << 17  # they stay in the processor's cache
_THINNEST = 0.01  # of the spots' width over their length


def are_in_a_line(points: Floats) -> bool:
    length, width = np.linalg.svd(points - points.mean(0), compute_uv=False)
    return bool(width <= _THINNEST * length)


class Kriging:
    """Of at least three spots that lie apart and in no line."""

    def __init__(self, points: Floats, levels_db: Floats, floor_m2: float = math.inf) -> None:
        self.points, self.levels_db, count = points, levels_db, len(points)
        self._inverse = np.linalg.inv(np.block([[-cdist(points, points), np.ones((count, 1))], [np.ones(count), 0]]))
        self._weights = self._inverse @ np.append(levels_db, 0)
        self.slope = max(float(levels_db @ self._weights[:-1]) / (count - 1), 0)
        hull = ConvexHull(points)
        self.hull = points[hull.vertices]
        # The floor that the spots stand for reaches half a spacing beyond the outer ones.
        covered_m2 = hull.volume * count / (math.sqrt(count) - 1) ** 2
        self.reach_m = math.sqrt(min(floor_m2, covered_m2) / count)

    def levels_at(self, points: Floats) -> tuple[Floats, Floats]:
        """And each point's distance from the nearest spot."""
        levels_db, nearest_m = np.empty(len(points)), np.empty(len(points))
        step = _DISTANCES_AT_ONCE // len(self.points)
        for piece in (slice(start, start + step) for start in range(0, len(points), step)):
            distances = cdist(self.points, points[piece])
            levels_db[piece], nearest_m[piece] = self._weights[-1] - self._weights[:-1] @ distances, distances.min(0)
        return levels_db, nearest_m

    def is_within_hull(self, points: Floats) -> Flags:
        return contains(self.hull, points)

    def covariances(self, points: Floats) -> Floats:
        """Of the errors at these points; the diagonal is σ²."""
        k = np.vstack((-cdist(self.points, points), np.ones(len(points))))
        return np.asarray(self.slope * (-cdist(points, points) - k.T @ self._inverse @ k))

    @property
    def residuals_db(self) -> Floats:
        """Each reading, less what the others predict for its place."""
        return np.asarray(self._weights[:-1] / np.diag(self._inverse)[:-1])
