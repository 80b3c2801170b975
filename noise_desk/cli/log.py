"""noise-desk log"""

import argparse
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from noise_desk.cli.table_answers import pairs_of
from noise_desk.document.blocks import Block, Heading, Paragraph
from noise_desk.document.sections.logs import measurement_facts
from noise_desk.readers.meter.clock import DAY_S
from noise_desk.readers.meter.log import NoLevelColumn, read_log
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.readers.meter.untitled import PICKS
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.extent import column_number
from noise_desk.readers.sheets.values import attempt
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.writers.as_json import Json, dumped, notes_json
from noise_desk.writers.text import as_text


def run(options: argparse.Namespace, lang: Language) -> int:
    choices = Choices(picks=_picks(options.column), interval_s=_interval_s(options.interval))
    measurements = [each for path in options.files for each in _read(path, choices)]
    print(log_json(measurements, lang) if options.json else log_text(measurements, lang))
    return 0


def _read(path: Path, choices: Choices) -> list[Measurement]:
    try:
        return read_log(path, choices)
    except NoLevelColumn as refusal:
        if choices.picks:
            raise
        raise Refusal(
            "{cause} If a column holds it, name it: --column 1=start --column 2=LAeq.", cause=refusal.text
        ) from None


def _picks(answers: Sequence[str] | None) -> tuple[str, ...]:
    codes, picks = {code.casefold(): code for code in PICKS if code}, {}
    for key, meaning in pairs_of("--column", answers):
        if not re.fullmatch(r"[1-9]\d{0,2}|[A-Za-z]{1,2}", key) or meaning.casefold() not in codes:
            raise Refusal(
                "--column needs a column's number or letter, “=” and one of {meanings}.",
                meanings=", ".join(codes.values()),
            )
        picks[int(key) if key.isdigit() else column_number(key.upper().encode())] = codes[meaning.casefold()]
    return tuple(picks.get(number, "") for number in range(1, max(picks, default=0) + 1))


def _interval_s(text: str | None) -> float | None:
    seconds = attempt(values.duration, text or "", values.SECONDS, values.SECONDS)
    if text is not None and not 0 < (seconds or 0) <= DAY_S:
        raise Refusal("“{text}” is no duration. Write it like 1.5, 1:30 or 90 min.", text=shortened(text)).at(
            "--interval"
        )
    return seconds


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
        "model": measurement.device.model or None,
        "serial": measurement.device.serial or None,
        "findings": notes_json(measurement.findings, lang),
    }


def _blocks(measurement: Measurement, lang: Language) -> Iterator[Block]:
    yield Heading(measurement.name, 1)
    yield measurement_facts(measurement, lang)
    for finding in measurement.findings:
        yield Paragraph(f"{name_of(finding.severity, lang)}: {sentence(finding, lang)}")
