"""noise-desk compare"""

import argparse
from functools import partial

from noise_desk.cli.as_json import dumped, methods_json, notes_json
from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.comparison import check_bands, compare_series
from noise_desk.core.exposure.coverage import Coverage
from noise_desk.core.exposure.screening import screen_value
from noise_desk.core.statistics.levels import Series
from noise_desk.core.statistics.quantiles import HIGHEST_CONFIDENCE, LOWEST_CONFIDENCE
from noise_desk.protocol import cells
from noise_desk.protocol.document import Block, Facts, Paragraph
from noise_desk.protocol.sections.comparison import band_table, coverage_note
from noise_desk.protocol.text import as_text
from noise_desk.readers import values
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of
from noise_desk.wording.refusal import Refusal, shortened


def run(options: argparse.Namespace, lang: Language) -> int:
    series = Series.of(_level(text, number) for number, text in enumerate(_words(options.levels), 1))
    accuracy_class = CLASSES[int(options.trlv_class) - 1] if options.trlv_class else None
    bands = compare_series(
        series, None if options.confidence is None else _confidence(options.confidence), accuracy_class
    )
    notes = tuple(check_bands(bands, series.leq_db))
    coverage = Coverage(series) if series.n > 1 else None
    if options.json:
        figures = {"n": series.n, "leq": series.leq_db, "s": series.s_db}
        print(dumped(figures | {"methods": methods_json(bands, coverage), "findings": notes_json(notes, lang)}))
        return 0
    facts = (
        (lang.say("Readings"), cells.whole(series.n)),
        (lang.say("Energy mean LAeq"), cells.figure(lang, series.leq_db, "dB(A)")),
        (lang.say("Standard deviation s"), cells.figure(lang, series.s_db, "dB", 2)),
    )
    blocks: list[Block] = [Facts(facts), band_table(bands, None, lang, coverage), *coverage_note(coverage, lang)]
    blocks.append(Paragraph(lang.say("Scatter of the readings only: no term for instrument or position.")))
    blocks += [Paragraph(f"{band.method.name}: {name_of(band.obstacle, lang)}") for band in bands if band.obstacle]
    print(as_text([*blocks, *(Paragraph(sentence(note, lang)) for note in notes)]))
    return 0


def _words(arguments: list[str]) -> list[str]:
    """People write lists with commas or semicolons between the levels."""
    words = [word.strip().rstrip(",") for argument in arguments for word in argument.split(";")]
    return [word for word in words if word] or arguments


def _level(text: str, number: int) -> float:
    try:
        level_db = values.decibels(text, "a")
    except ValueError:
        cause = Refusal("“{text}” is no level in dB(A).", text=shortened(text))
        raise Refusal("Level {number}: {cause}", number=number, cause=cause.text) from None
    for fault in screen_value(None, "level_db", level_db):
        raise Refusal("Level {number}: {cause}", number=number, cause=partial(sentence, fault))
    return level_db


def _confidence(text: str) -> float:
    try:
        value = values.number(text.strip().removesuffix("%"))
    except ValueError:
        value = 0
    confidence = round(value / 100, 12) if value > 1 or "%" in text else value
    if not LOWEST_CONFIDENCE < confidence <= HIGHEST_CONFIDENCE:
        raise Refusal("--confidence must be over 0.5 and at most 0.9999, not “{text}”.", text=shortened(text))
    return confidence
