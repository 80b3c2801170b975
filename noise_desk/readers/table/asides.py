"""Rows that hold figures and are no readings: totals, means, results, limits, calibration checks, struck rows."""

from collections.abc import Sequence

from noise_desk.core.findings import Topic, warning
from noise_desk.readers.table import words
from noise_desk.readers.table.account import HIDDEN_ROWS, Answers, Ledger, Question, Reason, Use
from noise_desk.readers.table.roles import NAMING_ROLES, Role
from noise_desk.readers.table.rows import Row
from noise_desk.readers.table.suspects import LOOKED_BACK, Suspect, marks
from noise_desk.wording.language import phrase

_OWN_ROWS = (Reason.HIDDEN, Reason.STRUCK, Reason.INVALID, Reason.ANSWERED)  # they belong to their task
_QUESTIONS = {
    Reason.TOTAL: phrase("“{text}” could be the total of the rows above it. Is it a task of its own?"),
    Reason.MEAN: phrase("“{text}” could be a mean or a result of other rows. Is it a reading?"),
    Reason.LIMIT: phrase("“{text}” could be a limit value. Is it a reading?"),
    Reason.CALIBRATION: phrase("“{text}” could be a calibration check. Is it a reading?"),
    Reason.TOO_SHORT: phrase("“{text}” lasted a few minutes, the other runs hours. Is it to count as a whole day?"),
    Reason.PORTION: phrase("“{text}” could be contained in the row above it. Is it a task of its own?"),
    Reason.INVALID: phrase("A remark casts doubt on “{text}”. Is the row to count?"),
}


def set_aside(ledger: Ledger, rows: Sequence[Row]) -> list[Row]:
    """The rows that are left. What a row that goes has named for those below it passes on to them."""
    kept: list[Row] = []
    above: list[Row] = []
    measured = [row for row in rows if row.levels]
    seen: set[tuple[Role, str]] = set()
    for at, row in enumerate(rows):
        below = rows[at + 1] if at + 1 < len(rows) else None
        reason = _reason(ledger, row, Suspect(ledger, row, above[-LOOKED_BACK:], below, measured, seen))
        if reason is None:
            kept.append(row)
            above += [row] * row.has_figures
            seen.update(marks(row) if row.has_figures else ())
            continue
        ledger.fates[row.index] = reason
        if below and (reason in _OWN_ROWS or reason is Reason.CALIBRATION):
            _pass_on(row, below, NAMING_ROLES if reason in _OWN_ROWS else NAMING_ROLES[:2])
        elif reason is Reason.MEAN and row.time and above and not above[-1].time:
            _first_of_task(above).time = _first_of_task(above).time or row.time
    return kept


def _first_of_task(above: Sequence[Row]) -> Row:
    last = above[-1]
    for row in reversed(above[-LOOKED_BACK:]):
        if row.time or row.cells.get(Role.TASK) not in (None, last.cells.get(Role.TASK)):
            return row if (row.time and Role.TASK not in last.cells) or not last.cells.get(Role.TASK) else last
        last = row
    return last


def _pass_on(row: Row, below: Row, roles: Sequence[Role]) -> None:
    if not below.has_figures:
        return
    for role in roles:
        own = row.cells.get(role)
        if own and any(map(words.suggestion, own.values())) and roles != NAMING_ROLES:
            return
        if below.cells.get(role, own) != own:
            return
        if own:
            below.cells[role] = own
        if role is Role.WORKPLACE:
            below.cells = {
                each: row.cells[each]
                for each in (Role.STRATEGY, Role.GROUP_SIZE, Role.WORKING_DAY, Role.INSTRUMENT)
                if each in row.cells
            } | below.cells
    if Role.TASK in roles and not (below.time or below.group_times or row.is_own_part):
        below.time, below.group_times = row.time, row.group_times
        below.cells = {
            each: row.cells[each] for each in (Role.HOURS_MIN, Role.HOURS_MAX) if each in row.cells
        } | below.cells


def _reason(ledger: Ledger, row: Row, suspect: Suspect) -> Reason | None:
    if answer := ledger.answer_for(row.index):
        return Reason.ANSWERED if answer is Use.IGNORE else None
    if row.index in ledger.sheet.looks.hidden_rows and not _hidden_rows_count(ledger, row):
        return Reason.HIDDEN
    if not (verdict := suspect.verdict()):
        remark = row.cells.get(Role.NOTE, "")
        if not (row.levels and words.reports_a_disturbance(remark)):
            return None
        if not ledger.answers.asks_doubts:
            row.notes.append(warning(Topic.REMARK_ON_READING, row=ledger.sheet.row_number(row.index), text=remark))
            return None
        verdict = Reason.INVALID, False
    reason, is_sure = verdict
    if is_sure:
        return reason
    question = Question(_QUESTIONS.get(reason, _QUESTIONS[Reason.MEAN]), text=ledger.label(row.index))
    return reason if ledger.ask_row(question, row.index, Use.IGNORE, Use.USE) is Use.IGNORE else None


def _hidden_rows_count(ledger: Ledger, row: Row) -> bool:
    """A filter hides rows for a moment's look; hiding by hand puts them away."""
    answer = ledger.answers.rows.get(ledger.key(HIDDEN_ROWS)) or ledger.answers.rows.get(HIDDEN_ROWS)
    if answer is None and ledger.sheet.looks.is_filtered and row.has_figures:
        question = Question("A filter hides this row, and perhaps others. Do the hidden rows count?")
        offers = (Answers(rows={ledger.key(HIDDEN_ROWS): use}) for use in (Use.USE, Use.IGNORE))
        raise ledger.about_row(question.offering(*offers), row.index)
    return answer is Use.USE
