"""A series of levels and its settings, as the command line and scripts give them."""

from collections.abc import Iterable
from functools import partial

from noise_desk.core.exposure.accuracy import CLASSES, AccuracyClass
from noise_desk.core.exposure.screening import screen_value
from noise_desk.core.statistics.levels import Series
from noise_desk.core.statistics.quantiles import HIGHEST_CONFIDENCE, LOWEST_CONFIDENCE
from noise_desk.readers.sheets import values
from noise_desk.wording.findings import sentence
from noise_desk.wording.refusal import Refusal, shortened


def series_of(texts: Iterable[str]) -> Series:
    if not (levels_db := [_level(text, number) for number, text in enumerate(texts, 1)]):
        raise Refusal("It takes at least one level.")
    return Series.of(levels_db)


def _level(text: str, number: int) -> float:
    try:
        level_db = values.decibels(text, "a")
    except ValueError:
        cause = Refusal("“{text}” is no level in dB(A).", text=shortened(text))
        raise Refusal("Level {number}: {cause}", number=number, cause=cause.text) from None
    for fault in screen_value(None, "level_db", level_db):
        raise Refusal("Level {number}: {cause}", number=number, cause=partial(sentence, fault))
    return level_db


def confidence_of(text: str, name: str) -> float:
    try:
        value = values.number(text.strip().removesuffix("%"))
    except ValueError:
        value = 0
    confidence = round(value / 100, 12) if value > 1 or "%" in text else value
    if not LOWEST_CONFIDENCE < confidence <= HIGHEST_CONFIDENCE:
        raise Refusal("{name} must be over 0.5 and at most 0.9999, not “{text}”.", name=name, text=shortened(text))
    return confidence


def accuracy_class_of(number: int | str | None) -> AccuracyClass | None:
    by_number = {str(each.number): each for each in CLASSES}
    if number is not None and str(number) not in by_number:
        raise Refusal("The accuracy class is 1, 2 or 3, not “{text}”.", text=shortened(str(number)))
    return by_number.get(str(number))


def listed_levels(arguments: list[str]) -> list[str]:
    """People write lists with commas or semicolons between the levels."""
    words = [word.strip().rstrip(",") for argument in arguments for word in argument.split(";")]
    return [word for word in words if word] or arguments
