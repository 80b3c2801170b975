"""noise-desk compare"""

import argparse

from noise_desk.core.exposure.coverage import Coverage
from noise_desk.core.law.comparison import check_bands, compare_series
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Facts, Paragraph
from noise_desk.document.sections.comparison import band_table, coverage_note, for_students
from noise_desk.readers.study.series import accuracy_class_of, confidence_of, listed_levels, series_of
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import full_method_name
from noise_desk.wording.names import name_of
from noise_desk.writers.as_json import dumped, series_json
from noise_desk.writers.text import as_text


def run(options: argparse.Namespace, lang: Language) -> int:
    series, accuracy_class = series_of(listed_levels(options.levels)), accuracy_class_of(options.trlv_class)
    confidence = None if options.confidence is None else confidence_of(options.confidence, "--confidence")
    if options.json:
        print(dumped(series_json(series, confidence, accuracy_class, lang)))
        return 0
    bands = compare_series(series, confidence, accuracy_class)
    notes, coverage = check_bands(bands), Coverage(series) if series.n > 1 else None
    facts = (
        (lang.say("Readings"), cells.whole(series.n)),
        (lang.say("Energy mean LAeq"), cells.figure(lang, series.leq_db, "dB(A)")),
        (lang.say("Standard deviation s"), cells.figure(lang, series.s_db, "dB", 2)),
    )
    blocks: list[Block] = [
        Facts(facts),
        band_table(for_students(bands), None, lang, coverage),
        *coverage_note(coverage, lang),
    ]
    blocks.append(Paragraph(lang.say("Scatter of the readings only: no term for instrument or position.")))
    blocks += [
        Paragraph(f"{full_method_name(band.method.id, lang)}: {name_of(band.obstacle, lang)}")
        for band in bands
        if band.obstacle
    ]
    print(as_text([*blocks, *(Paragraph(sentence(note, lang)) for note in notes)]))
    return 0
