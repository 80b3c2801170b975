"""Every reading: those that count, and those that were left out."""

import math
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.exposure.day import TaskLevel
from noise_desk.core.exposure.plan import Reading
from noise_desk.core.exposure.readings import Sample, Status
from noise_desk.core.records import by_id
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, Paragraph, Tone
from noise_desk.document.listed_readings import Listed
from noise_desk.project.logs import MeterLog
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.names import name_of, title_of

_LONGEST_PLAIN_TABLE, _FIRST_FIGURE = 12, 7


def readings(sources: Sequence[Listed], logs: Sequence[MeterLog], lang: Language) -> Iterator[Block]:
    counted, left_out, notes = [], [], []
    fields = sources[0].result.setting.rule_set.dose_fields if sources else ()
    for source in sources:
        name = Cell(source.name)
        if remarks := " ".join(remarks_on(source.level, lang)) if source.level else "":
            notes.append((name, cells.EMPTY, cells.verbatim(remarks)))
        for number, (reading, sample) in enumerate(zip(source.readings, source.samples, strict=True), 1):
            place = (name, Cell(str(number)))
            stated = [
                cells.optional(cells.figure(lang, getattr(reading, each), decimals=2 if "percent" in each else 1))
                for each in fields
            ]
            if sample.status is Status.COUNTED or (
                sample.status is Status.EMPTY and any(each.value is not None for each in stated)
            ):
                counted.append((*place, *_circumstances(sample, lang), *_levels(reading, lang), *stated))
            else:
                left_out.append(
                    (*place, *_circumstances(sample, lang)[:2], *_levels(reading, lang), why_left_out(sample, lang))
                )
            if note := " ".join((reading.note, *_exclusions_within(reading, logs, lang))).strip():
                notes.append((*place, cells.verbatim(note)))

    place_columns = (Column(lang.say("Activity"), 1.9), cells.numeric(lang.say("No."), 0.5))
    who_and_when = (Column(label_of("worker", lang), 1.4), Column(lang.say("When"), 1.35))
    level_columns = (cells.numeric("LAeq\ndB(A)", 0.8), cells.numeric("LCpeak\ndB(C)", 0.8))
    how = (
        cells.numeric(label_of("minutes", lang), 1.2),
        Column(label_of("instrument", lang), 1.8),
        Column(lang.say("Microphone"), 1.5),
    )
    doses = [cells.numeric(f"{label_of(each, lang)}\n{'%' if 'percent' in each else 'dB'}", 0.8) for each in fields]
    if counted:
        yield from _counted((*place_columns, *who_and_when, *how, *level_columns, *doses), counted)
    else:
        yield Paragraph(lang.say("No reading counts."), Tone.MUTED)
    if left_out:
        yield Heading(lang.say("Left out, and why"), 3)
        yield cells.table((*place_columns, *who_and_when, *level_columns, Column(lang.say("Reason"), 4.5)), left_out)
    if notes:
        yield cells.table((*place_columns, Column(label_of("note", lang), 7)), notes)


def remarks_on(level: TaskLevel, lang: Language) -> Iterator[str]:
    task = level.task
    if level.is_estimated:
        source = task.estimate_source.strip().rstrip(".")
        source = lang.say("the study “{name}”", name=source) if task.estimate_study else source
        yield (
            lang.say("The level is estimated; source: {source}.", source=source)
            if source
            else lang.say("The level is estimated.")
        )
    if task.history:
        yield lang.say("Measured again; earlier readings do not count.")
    if task.pattern:
        cycle = f" ({lang.duration(task.cycle_minutes / 60)})" if task.cycle_minutes else ""
        yield f"{label_of('pattern', lang)}: {name_of(task.pattern, lang)}{cycle}."


def _counted(columns: Sequence[Column], rows: Sequence[Sequence[Cell]]) -> Iterator[Block]:
    """Who, when and how stand once above the table where they are the same in all rows."""
    alike = [
        at
        for at in range(2, _FIRST_FIGURE)
        if len(rows) > _LONGEST_PLAIN_TABLE
        and rows[0][at].text != UNKNOWN
        and all(row[at] == rows[0][at] for row in rows)
    ]
    if alike:
        yield Facts(tuple((columns[at].title, rows[0][at]) for at in alike), side_by_side=True)
        rows = [[cells.EMPTY if at in alike else cell for at, cell in enumerate(row)] for row in rows]
    yield replace(cells.table(columns, rows), is_grouped=True)


def _exclusions_within(reading: Reading, logs: Sequence[MeterLog], lang: Language) -> Iterator[str]:
    log = by_id(logs, reading.log)
    for each in log.exclusions if log else ():
        if each.end_s > (reading.log_start_s or 0) and each.start_s < (reading.log_end_s or math.inf):
            yield lang.say("Without an excluded stretch ({reason}).", reason=each.exclusion_reason)


def _circumstances(sample: Sample, lang: Language) -> tuple[Cell, ...]:
    reading, when = sample.reading, cells.date(lang, sample.reading.date)
    if reading.start:
        when = Cell(" ".join((*([when.text] if sample.reading.date else []), lang.time(reading.start))))
    kind = name_of(sample.meter_kind, lang) if sample.meter_kind else ""
    stated = (
        cells.verbatim(reading.worker),
        when,
        _as_typed(reading, "minutes") or cells.minutes(lang, reading.minutes),
        cells.verbatim(title_of(sample.meter, lang) if sample.meter else kind),
        cells.verbatim(reading.position),
    )
    return tuple(map(cells.optional, stated))


def _levels(reading: Reading, lang: Language) -> tuple[Cell, Cell]:
    return (
        _as_typed(reading, "level_db") or cells.given(lang, reading.level_db),
        _as_typed(reading, "peak_db") or cells.optional(cells.given(lang, reading.peak_db)),
    )


def _as_typed(reading: Reading, field_name: str) -> Cell | None:
    text = reading.unread.get(field_name)
    return replace(cells.verbatim(text), tone=Tone.ALERT) if text else None


def why_left_out(sample: Sample, lang: Language) -> Cell:
    if sample.status is Status.EXCLUDED:
        return cells.verbatim(sample.reading.exclusion_reason)
    if sample.status is Status.VOIDED:
        return Cell(lang.say("Void: the calibration drifted by more than 0.5 dB."))
    if sample.status is Status.FAULTY:
        return Cell(lang.say("The level cannot be right."), tone=Tone.ALERT)
    return Cell(lang.say("The level is missing."), tone=Tone.CAUTION)
