"""The readings in one row of a table, with what its cells say beyond their figures."""

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.findings import Topic, warning
from noise_desk.readers.table import cells, words
from noise_desk.readers.table.account import Basis, Ledger, Question, Use
from noise_desk.readers.table.cells import Level, Time
from noise_desk.readers.table.roles import DOSE_FIELDS, Meaning, Role
from noise_desk.readers.table.rows import Row
from noise_desk.wording.refusal import shortened

_READING_FIELDS = {
    Role.MINUTES: "minutes",
    Role.WORKER: "worker",
    Role.DATE: "date",
    Role.START: "start",
    Role.POSITION: "position",
    Role.EXCLUSION: "exclusion_reason",
    **DOSE_FIELDS,
}
_MEASURED = (Role.PEAK, Role.MINUTES, Role.WORKER, Role.DATE, Role.START, *DOSE_FIELDS)


def check_length(ledger: Ledger, row: Row, duration_h: float | None) -> None:
    """“2:30” is minutes and seconds where hours would be longer than the task."""
    for column in row.block.of(Role.MINUTES)[:1] if duration_h and Role.MINUTES in row.cells else ():
        text = "".join(ledger.sheet.rows[row.index][column.place : column.place + 1])
        if (
            text.count(":") == 1
            and text[-1].isdigit()
            and column.unit != "h"
            and row.cells[Role.MINUTES] > 60 * (duration_h or 0)
        ):
            question = Question("Is “{text}” hours and minutes, or minutes and seconds?", text=text)
            ledger.about_column(question, column, Meaning(Role.MINUTES, "min"), Meaning(Role.MINUTES, "h"))
            if column.basis < Basis.ANSWER:
                ledger.doubt(question, warning(Topic.CLOCK_READ_AS_HOURS, column=column.title, text=text))


def readings_of(ledger: Ledger, row: Row, common_instrument: str, keeps_task: bool) -> list[Reading]:
    fields = {name: row.cells[role] for role, name in _READING_FIELDS.items() if role in row.cells}
    fields["instrument"] = "" if common_instrument else row.instrument
    peak: Level | None = row.cells.get(Role.PEAK)
    remarks = [
        row.cells.get(Role.TASK) if keeps_task else "",
        row.cells.get(Role.NOTE),
        _remark(ledger, row, row.time),
        _remark(ledger, row, peak),
    ]
    if not row.levels:
        is_measured = (
            any(role in row.cells for role in _MEASURED)
            and bool(row.block.of(Role.LEVEL, *DOSE_FIELDS))
            and (peak or not row.time or row.has_dose)
        )
        return (
            [Reading(peak_db=peak.db if peak else None, note="; ".join(filter(None, remarks)), **fields)]
            if is_measured
            else []
        )
    return [
        Reading(
            level_db=each.db,
            peak_db=peak.db if peak and not place else None,  # readings side by side share one peak, which counts once
            note="; ".join(filter(None, (*remarks, _remark(ledger, row, each)))),
            is_overloaded=each.is_over or bool(peak and peak.is_over and not place),
            **fields,
        )
        for place, each in enumerate(row.levels)
    ]


def _remark(ledger: Ledger, row: Row, value: Level | Time | None) -> str:
    """What a cell says beyond its figure goes on record, and is pointed out."""
    if value is None or not value.mark:
        return ""
    footnote = ledger.footnotes.get(cells.footnote_mark(value.mark).strip("()[]⁽⁾"))
    text = f"{value.mark} ({footnote})" if footnote else value.mark
    if footnote and ledger.answer_for(row.index) is None and words.doubts_validity(footnote):
        question = Question("A remark casts doubt on “{text}”. Is the row to count?", text=shortened(text))
        raise ledger.about_row(question, row.index, Use.IGNORE, Use.USE)
    is_bound = isinstance(value, Level) and value.is_under
    note = warning(
        Topic.READ_AS_BOUND if is_bound else Topic.VALUE_MARKED,
        row=ledger.sheet.row_number(row.index),
        text=text,
    )
    if note not in ledger.notes[-20:]:
        ledger.notes.append(note)
    return text
