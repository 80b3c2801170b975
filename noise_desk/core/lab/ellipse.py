"""The region in which a straight line's two coefficients lie together."""

import math
from dataclasses import dataclass

import numpy as np

from noise_desk.core.lab.curve import Fit
from noise_desk.core.statistics.levels import Floats

CONFIDENCE, INNER_CONFIDENCE = 0.95, 0.68


@dataclass(frozen=True, slots=True)
class Ellipse:
    confidence: float
    centre: Floats  # a and b
    reaches: Floats  # from the centre to the farthest a and the farthest b
    r: float

    @property
    def ranges(self) -> list[tuple[float, float]]:
        return list(zip((self.centre - self.reaches).tolist(), (self.centre + self.reaches).tolist(), strict=True))

    def outline(self, points: int = 121) -> Floats:
        """A row per point; the last is the first again."""
        angles = np.linspace(0, 2 * math.pi, points)
        return np.asarray(self.centre + self.reaches * np.cos(np.column_stack((angles, angles - math.acos(self.r)))))


def joint_ellipse(fit: Fit, confidence: float = CONFIDENCE, is_widened: bool = False) -> Ellipse | None:
    """None with several predictors, and where the coefficients have no uncertainty beyond rounding."""
    u = fit.widened_u if is_widened else fit.coefficients_u
    if u is None or len(u) != 2 or u[0] <= 1e-12 * float(np.abs(fit.y).max()) * math.sqrt(fit.inverse[0, 0]):
        return None
    dof = len(fit.y) - 2
    radius = math.sqrt(dof * ((1 - confidence) ** (-2 / dof) - 1))  # √(2 F(2, ν)), which has this closed form
    return Ellipse(confidence, fit.coefficients, radius * u, float(fit.correlations[0, 1]))
