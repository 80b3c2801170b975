"""The one place that rounds, so that a printed figure and its verdict agree."""

from collections.abc import Iterable
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

_WIDE = Context(prec=400)


def denoised(value: float) -> float:
    """Drop binary noise, so that 83.1 − 80.1 is 3 and lies on an edge rather than beside it."""
    return float(f"{value:.12g}")


def _quantized(value: float, decimals: int, mode: str) -> float:
    step = Decimal(1).scaleb(-decimals)
    return float(Decimal(f"{value:.12g}").quantize(step, mode, _WIDE)) + 0.0  # no negative zero


def round_half_up(value: float, decimals: int = 1) -> float:
    return _quantized(value, decimals, ROUND_HALF_UP)


def exceeds(level_db: float | None, value_db: float) -> bool:
    """As printed, to 0.1 dB."""
    return level_db is not None and round_half_up(level_db) > value_db


def round_down(value: float, decimals: int = 1) -> float:
    return _quantized(value, decimals, ROUND_FLOOR)


def decimals_to_tell(value: float, edges: Iterable[float], decimals: int) -> int:
    """Enough decimals that a value beside an edge does not print as the edge: 2.004, not 2.00."""
    others = {edge for edge in edges if edge != denoised(value)}
    while round_half_up(value, decimals) in others:
        decimals += 1
    return decimals
