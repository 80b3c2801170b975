"""noise-desk log"""

import argparse
from collections.abc import Iterator, Sequence

from noise_desk.protocol.as_json import Json, dumped, notes_json
from noise_desk.protocol.document import Block, Heading, Paragraph
from noise_desk.protocol.sections.logs import measurement_facts
from noise_desk.protocol.text import as_text
from noise_desk.readers.meter.log import read_log
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of


def run(options: argparse.Namespace, lang: Language) -> int:
    measurements = [each for path in options.files for each in read_log(path)]
    print(log_json(measurements, lang) if options.json else log_text(measurements, lang))
    return 0


def log_json(measurements: Sequence[Measurement], lang: Language) -> str:
    return dumped({"measurements": [_as_json(each, lang) for each in measurements]})


def log_text(measurements: Sequence[Measurement], lang: Language) -> str:
    return as_text(block for each in measurements for block in _blocks(each, lang))


def _as_json(measurement: Measurement, lang: Language) -> Json:
    date, start = measurement.date_at(0), measurement.time_at(0)
    return {
        "name": measurement.name,
        "date": date.isoformat() if date else None,
        "start": start.isoformat() if start else None,
        "duration_s": measurement.whole.duration_s,
        "laeq": measurement.whole.level_db,
        "lcpeak": measurement.whole.peak_db,
        "findings": notes_json(measurement.findings, lang),
    }


def _blocks(measurement: Measurement, lang: Language) -> Iterator[Block]:
    yield Heading(measurement.name, 1)
    yield measurement_facts(measurement, lang)
    for finding in measurement.findings:
        yield Paragraph(f"{name_of(finding.severity, lang)}: {sentence(finding, lang)}")
