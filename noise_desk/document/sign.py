"""The mandatory sign “Wear hearing protection”, in Noise Desk's own drawing after M003 of ASR A1.3."""

import numpy as np

from noise_desk.core.statistics.levels import Floats
from noise_desk.document.drawing import PAPER, Drawing, Patch, Shape, Trace, ellipse

_SIGNAL_BLUE = "#005387"


def hearing_protection_sign() -> Drawing:
    def both_sides(ring: Floats, colour: str) -> list[Shape]:
        return [Patch([each], colour) for each in (ring, ring * (-1, 1) + (1000, 0))]

    head = np.vstack((ellipse(500, 480, 195, 235, 180, 360), ellipse(500, 520, 195, 300, 0, 180)))
    shapes = [
        Patch([ellipse(500, 500, 498, 498)], _SIGNAL_BLUE),
        Patch([head], PAPER),
        Trace(ellipse(500, 450, 262, 285, 180, 360), PAPER, 46),
        *both_sides(np.vstack((ellipse(300, 520, 138, 158, 90, 270), [(326, 362), (326, 678)])), _SIGNAL_BLUE),
        *both_sides(np.vstack((ellipse(290, 520, 112, 138, 90, 270), [(306, 382), (306, 658)])), PAPER),
        *both_sides(np.array([(215, 440), (222, 380), (268, 380), (261, 440)], float), PAPER),
        *both_sides(ellipse(425, 490, 38, 16), _SIGNAL_BLUE),
        Trace(np.array([(500, 510), (478, 612), (522, 612)], float), _SIGNAL_BLUE, 14),
        Trace(np.array([(440, 695), (560, 695)], float), _SIGNAL_BLUE, 16),
    ]
    return Drawing(1000, 1000, 40, shapes)
