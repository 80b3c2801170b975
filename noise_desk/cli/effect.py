"""noise-desk effect"""

import argparse

from noise_desk.core.statistics.gain import gain_between
from noise_desk.core.statistics.levels import Series
from noise_desk.document import cells
from noise_desk.document.blocks import Facts, Paragraph
from noise_desk.document.sections.measures import about_gains, gain_cells
from noise_desk.readers.study.series import listed_levels, series_of
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal
from noise_desk.writers.as_json import dumped, gain_json
from noise_desk.writers.text import as_text


def _series(texts: list[str], flag: str) -> Series:
    try:
        return series_of(listed_levels(texts))
    except Refusal as refusal:
        raise refusal.at(flag) from None


def run(options: argparse.Namespace, lang: Language) -> int:
    before, after = _series(options.before, "--before"), _series(options.after, "--after")
    gain = gain_between(before, after)
    titles = (
        lang.say("Before\ndB(A)"),
        lang.say("After\ndB(A)"),
        lang.say("Gain\ndB"),
        lang.say("95 % interval\ndB"),
        lang.say("Result"),
    )
    figures = (cells.figure(lang, before.leq_db), cells.figure(lang, after.leq_db), *gain_cells(gain, lang))
    facts = Facts(tuple(zip((title.replace("\n", ", ") for title in titles), figures, strict=True)))
    print(dumped(gain_json(gain)) if options.json else as_text([facts, Paragraph(about_gains(lang))]))
    return 0
