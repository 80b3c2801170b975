"""Every reading: those that count, and those that were left out."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noise_desk.core.exposure.plan import Reading, Strategy, Task
from noise_desk.core.exposure.readings import Sample, Status
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import by_id
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, Paragraph, Tone
from noise_desk.project.logs import MeterLog
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of

_LONGEST_PLAIN_TABLE = 200


def readings(result: Assessment, logs: Sequence[MeterLog], lang: Language) -> Iterator[Block]:
    counted, left_out, notes = [], [], []
    for key, task, number, reading in _numbered(result):
        sample = result.samples[reading.id]
        place = (Cell(title_of(task, lang)) if task else cells.EMPTY, Cell(str(number)))
        if sample.status is Status.COUNTED:
            counted.append((*place, *_circumstances(sample, lang), *_levels(reading, lang, key)))
        else:
            figures = (replace(cell, is_input=False) for cell in _levels(reading, lang))
            left_out.append((*place, *_circumstances(sample, lang)[:2], *figures, _why_left_out(sample, lang)))
        if note := " ".join((reading.note, *_exclusions_within(reading, logs, lang))).strip():
            notes.append((*place, cells.verbatim(note)))

    place_columns = (Column(lang.say("Task"), 1.9), cells.numeric(lang.say("No."), 0.5))
    who_and_when = (Column(label_of("worker", lang), 1.4), Column(lang.say("When"), 1.35))
    level_columns = (cells.numeric("LAeq\ndB(A)", 0.8), cells.numeric("LCpeak\ndB(C)", 0.8))
    how = (
        cells.numeric(label_of("minutes", lang), 1.2),
        Column(label_of("instrument", lang), 1.8),
        Column(lang.say("Microphone"), 1.5),
    )
    if counted:
        yield from _counted((*place_columns, *who_and_when, *how, *level_columns), counted)
    else:
        yield Paragraph(lang.say("No reading counts."), Tone.MUTED)
    if left_out:
        yield Heading(lang.say("Left out, and why"), 3)
        yield cells.table((*place_columns, *who_and_when, *level_columns, Column(lang.say("Reason"), 4.5)), left_out)
    if notes:
        yield cells.table((*place_columns, Column(label_of("note", lang), 8.8)), notes)


def _counted(columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Iterator[Block]:
    """In a long table, what is the same in all rows stands once above it."""
    alike = [
        at
        for at, first in enumerate(rows[0] if len(rows) > _LONGEST_PLAIN_TABLE else ())
        if first is not cells.EMPTY and not first.key and all(row[at] == first for row in rows)
    ]
    if alike:
        yield Facts(tuple((" ".join(columns[at].title.split()), rows[0][at]) for at in alike))
        rows = [[cells.EMPTY if at in alike else cell for at, cell in enumerate(row)] for row in rows]
    yield cells.table(columns, rows)


def _exclusions_within(reading: Reading, logs: Sequence[MeterLog], lang: Language) -> Iterator[str]:
    log = by_id(logs, reading.log)
    for each in log.exclusions if log else ():
        if each.end_s > (reading.log_start_s or 0) and each.start_s < (reading.log_end_s or math.inf):
            yield lang.say("Without an excluded stretch ({reason}).", reason=each.exclusion_reason)


def _numbered(result: Assessment) -> Iterator[tuple[str, Task | None, int, Reading]]:
    """With the numbers that findings use. A key counts only the readings that count, so that they form a range."""
    workplace = result.workplace
    groups: list[tuple[str, Task | None, tuple[Reading, ...]]] = [("day", None, workplace.all_readings)]
    if workplace.strategy is Strategy.TASK:
        groups = [(f"t{place}", task, task.readings) for place, task in enumerate(workplace.tasks)]
        groups.append(("loose", None, workplace.readings))
    for prefix, task, members in groups:
        counted = 0
        for number, reading in enumerate(members, 1):
            yield f"{prefix}.r{counted}", task, number, reading
            counted += result.samples[reading.id].status is Status.COUNTED


def _circumstances(sample: Sample, lang: Language) -> tuple[Cell, ...]:
    reading, when = sample.reading, cells.date(lang, sample.reading.date)
    if reading.start:
        when = Cell(" ".join((*([when.text] if sample.reading.date else []), lang.time(reading.start))))
    kind = name_of(sample.meter_kind, lang) if sample.meter_kind else ""
    return (
        cells.verbatim(reading.worker),
        when,
        _as_typed(reading, "minutes") or cells.minutes(lang, reading.minutes),
        cells.verbatim(title_of(sample.meter, lang) if sample.meter else kind),
        cells.verbatim(reading.position),
    )


def _levels(reading: Reading, lang: Language, key: str = "") -> tuple[Cell, Cell]:
    return (
        _as_typed(reading, "level_db") or cells.given(lang, reading.level_db, key),
        _as_typed(reading, "peak_db") or cells.given(lang, reading.peak_db),
    )


def _as_typed(reading: Reading, field_name: str) -> Cell | None:
    text = reading.unread.get(field_name)
    return replace(cells.verbatim(text), tone=Tone.ALERT) if text else None


def _why_left_out(sample: Sample, lang: Language) -> Cell:
    if sample.status is Status.EXCLUDED:
        return cells.verbatim(sample.reading.exclusion_reason)
    if sample.status is Status.VOIDED:
        return Cell(lang.say("Void: the calibration drifted by more than 0.5 dB."))
    if sample.status is Status.FAULTY:
        return Cell(lang.say("The level cannot be right."), tone=Tone.ALERT)
    return Cell(lang.say("The level is missing."), tone=Tone.CAUTION)
