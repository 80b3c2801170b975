"""Scales that every medium shares."""

import math
from collections.abc import Iterable

from noise_desk.core.law.rules import RuleSet
from noise_desk.core.rounding import denoised
from noise_desk.document.blocks import Axis, Curve, Stroke
from noise_desk.wording.language import Language

_FARTHEST_BOUND_DB = 15  # beyond the levels and action values; a bound of 149 dB would squeeze all others


def axis(title: str, low: float, high: float, most_ticks: int = 9) -> Axis:
    rough = (high - low) / (most_ticks - 1)
    power = 10 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)
    first, last = math.ceil(low / step), math.floor(high / step)
    return Axis(title, low, high, tuple(denoised(step * each) for each in range(first, last + 1)))


def level_axis(rules: RuleSet, levels_db: Iterable[float | None], bounds_db: Iterable[float | None]) -> Axis:
    """Holds the action values, the levels, and the bounds that lie near them."""
    anchors = [*rules.action_levels_db.values(), *(each for each in levels_db if each is not None)]
    lowest, highest = min(anchors) - _FARTHEST_BOUND_DB, max(anchors) + _FARTHEST_BOUND_DB
    shown = [*anchors, *(each for each in bounds_db if each is not None and lowest <= each <= highest)]
    return axis(f"{rules.symbol} in dB(A)", math.floor(min(shown) - 1.5), math.ceil(max(shown) + 1.5))


def action_guides(rules: RuleSet, lang: Language) -> tuple[tuple[float, str], ...]:
    return tuple((value, lang.quantity(value, "dB(A)", 0)) for value in dict.fromkeys(rules.action_levels_db.values()))


def around(title: str, values: Iterable[float]) -> Axis:
    """With a little room on both sides, also where all values are equal."""
    known = list(values)
    low, high = min(known), max(known)
    room = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else 0.05 * abs(high) or 1
    return axis(title, low - room, high + room)


def logarithmic(title: str, of_logarithms: Axis, lang: Language) -> Axis:
    """The same scale, labelled with round values in the place of their logarithms."""
    low, high = of_logarithms.low, of_logarithms.high
    if high - low > 2:
        factors = (1, 3) if high - low < 4 else (1,)
        powers = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / 9))
        values = [factor * 10.0**power for power in powers for factor in factors]
    elif high - low > 0.7:
        values = [
            factor * 10.0**power for power in range(math.floor(low), math.ceil(high)) for factor in (1, 2, 3, 5, 7)
        ]
    else:
        values = list(axis(title, 10**low, 10**high).ticks)
    shown = [each for each in values if low <= math.log10(each) <= high]
    return Axis(title, low, high, tuple(map(math.log10, shown)), tuple(map(lang.exact, shown)), is_logarithmic=True)


def across(axis: Axis, label: str, *heights: float, colour: int = -1) -> list[Curve]:
    """Dashed lines over the whole width, with one entry in the legend."""
    return [
        Curve(label * (not place), ((axis.low, y), (axis.high, y)), Stroke.DASHED, colour)
        for place, y in enumerate(heights)
    ]
