"""A readings table, from a file or from pasted text."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from noise_desk.core.exposure.dosing import has_figure
from noise_desk.core.exposure.equipment import Instrument
from noise_desk.core.exposure.plan import Activity, Workplace
from noise_desk.core.findings import Finding, Topic, info
from noise_desk.core.records import name_key
from noise_desk.core.statistics import bootstrap
from noise_desk.project.model import Project
from noise_desk.project.sharing import with_tasks_emptied
from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.settings import check_settings
from noise_desk.readers.sheets.sheet import DELIMITERS, Sheet, split_text, stated_delimiter, workbook_sheets
from noise_desk.readers.table import book, own_workbook
from noise_desk.readers.table.account import Answers, Basis, Block, Ledger, Question, Reason, Use
from noise_desk.readers.table.arranging import stacked, upright, with_units_joined
from noise_desk.readers.table.asides import set_aside
from noise_desk.readers.table.columns import settle_columns
from noise_desk.readers.table.header import HEADER_WITHIN_ROWS, blocks_of, header_index, sense_of
from noise_desk.readers.table.left_out import LeftOut, left_out_of, notes_of
from noise_desk.readers.table.level_columns import as_groups
from noise_desk.readers.table.lines import states_working_day, without_lines, working_day_on_cover
from noise_desk.readers.table.plans import Planner
from noise_desk.readers.table.roles import DOSE_FIELDS, Meaning, Role
from noise_desk.readers.table.rows import Row, rows_of
from noise_desk.readers.table.sketch import Sketch
from noise_desk.readers.table.titles import dose_roles_for, may_be_the_level, names_a_summary
from noise_desk.wording.refusal import Refusal, display_name

LARGEST_TABLE_MB = 20
MOST_TABLE_ROWS = 100_000
MOST_EFFORT, _EFFORT_OF_WORKPLACE, _EFFORT_OF_TASK = 500_000, 115, 20  # the most takes about 20 s to assess


class Account(Struct, frozen=True):
    """While there is a question, there are no workplaces."""

    ledgers: Sequence[Ledger] = ()
    question: Question | None = None
    workplaces: tuple[Workplace, ...] = ()
    instruments: tuple[Instrument, ...] = ()
    left_out: Sequence[LeftOut] = ()
    notes: tuple[Finding, ...] = ()  # how the file was understood, where that is not obvious
    activities: tuple[Activity, ...] = ()  # the workplaces' tasks come joined with them

    def as_project(self, name: str = "") -> Project:
        return with_tasks_emptied(
            Project(name=name, workplaces=self.workplaces, activities=self.activities, instruments=self.instruments)
        )

    def without_quotations(self) -> "Account":
        """A row that is left out may name a person."""
        left_out = [replace(each, text="…") if each.row else each for each in self.left_out]
        notes = (
            replace(each, figures={**each.figures, "text": "…"}) if "row" in each.figures else each
            for each in self.notes
        )
        return replace(self, left_out=left_out, notes=tuple(notes))


def read_table(path: Path, answers: Answers) -> Account:
    """Raises the first question."""
    try:
        sheets = sheets_of(source.read_bytes(path, LARGEST_TABLE_MB), answers.encoding)
        account = account_of(sheets, Path(display_name(path)).stem, answers)
        if account.question:
            raise account.question
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None
    return account


def sheets_of(content: bytes, encoding: str = "") -> list[Sheet]:
    if source.is_workbook(content):
        return list(workbook_sheets(content, MOST_TABLE_ROWS, with_looks=True))
    return [sheet_of_text(source.decoded(content, encoding))]


def sheet_of_text(text: str) -> Sheet:
    """The delimiter is the one that makes most sense of the header. A comma wins no tie: it may be a decimal mark."""
    start = "".join(text[:100_000].splitlines(keepends=True)[:HEADER_WITHIN_ROWS])

    def sense(delimiter: str) -> tuple[int, ...]:
        try:
            sheet = split_text(start, delimiter, MOST_TABLE_ROWS)
        except Refusal:
            sheet = split_text(start.replace('"', ""), delimiter, MOST_TABLE_ROWS)
        is_plausible = delimiter in text[:100_000] and (delimiter != "," or "." in start)
        if (index := header_index(sheet)) is None:
            return 0, 0, 0, is_plausible
        row = sheet.rows[index]
        is_cut_elsewhere = any(mark in cell for cell in row for mark in "\t;" if mark != delimiter) or (
            delimiter != "\t" and sum("\t" in "".join(each).strip() for each in sheet.rows) > len(sheet.rows) / 2
        )
        kind, known, _ = sense_of(row)
        return not is_cut_elsewhere, kind, known, len(row) > 1 and is_plausible, len(row)

    return split_text(text, stated_delimiter(text) or max(DELIMITERS, key=sense), MOST_TABLE_ROWS)


def account_of(sheets: Sequence[Sheet], name: str, answers: Answers) -> Account:
    """Among several sheets with readings, a sheet's name stands in for a missing workplace."""
    instruments: dict[str, Instrument] = {}
    try:
        own = own_workbook.answers_for(sheets)
    except Refusal as refusal:
        return Account([Ledger(sheet, answers) for sheet in sheets], Question.of(refusal))
    answers = answers.joined(own).joined(answers) if own.columns else answers
    ledgers = [Ledger(with_units_joined(stacked(upright(sheet))), answers) for sheet in sheets]
    parts = [book.Part(ledger, Planner(ledger, instruments)) for ledger in ledgers]
    general_day_h = working_day_on_cover([ledger.sheet for ledger in ledgers]) if len(sheets) > 1 else None
    for part in parts:
        part.ledger.general_day_h = general_day_h
        _read_sheet(part)
    book.set_aside_overviews(parts)
    activities = () if any(part.question for part in parts) else book.share_readings(parts)
    question = _first_question(parts)
    if question:
        return Account(ledgers, question)
    filled = [part for part in parts if part.workplaces]
    workplaces = [each for part in filled for each in part.workplaces]
    if len(filled) == 1:
        workplaces = [book.renamed(each, filled[0], name) for each in workplaces]
    if not any(has_figure(reading) for each in workplaces for reading in each.all_readings):
        return Account(ledgers, Question("The table has a header but no readings."))
    if _effort(workplaces) > MOST_EFFORT:
        return Account(ledgers, _too_much())
    used = {each.instrument for each in (*workplaces, *activities)} | {
        each.instrument for one in workplaces for each in one.all_readings
    }
    left_out = left_out_of(ledgers)
    if own.columns:  # the workbook has answered, not the user
        left_out = [
            replace(each, reason=Reason.NO_BEARING) if each.reason is Reason.ANSWERED else each for each in left_out
        ]
    meters = tuple(each for each in instruments.values() if each.id in used)
    return Account(ledgers, None, tuple(workplaces), meters, left_out, notes_of(ledgers, left_out), activities)


def _read_sheet(part: book.Part) -> None:
    ledger, sheet = part.ledger, part.ledger.sheet
    answer = next((use for key, use in ledger.answers.sheets.items() if name_key(key) == name_key(sheet.name)), None)
    stated = ledger.answers.header_rows.get(sheet.name)
    if stated is None:
        ledger.blocks = blocks_of(sheet, header_index(sheet))
    else:
        index = next((at for at in range(len(sheet.rows)) if sheet.row_number(at) >= stated), None) if stated else None
        ledger.blocks = blocks_of(sheet, index, is_stated=True)
    in_body = {index for block in ledger.blocks for index in block.body}
    ledger.fates |= {index: Use.HEADER for index in range(len(sheet.rows)) if index not in in_body}
    if sheet.is_hidden or answer is Use.IGNORE:
        part.leave_out(Reason.HIDDEN if sheet.is_hidden else Reason.ANSWERED)
        return
    ledger.notes += [info(Topic.TABLE_TURNED)] * bool(sheet.turned)
    try:
        rows: list[Row] = []
        dosed: list[Row] = []
        for block in ledger.blocks:
            block.states_working_day = states_working_day(ledger, block)
            settle_columns(ledger, block)
            for note in check_settings(_settings_of(ledger, block)):
                ledger.note(note)
            if block.has_only_doses:
                dosed += _dose_rows(ledger, block)
            elif block.of(Role.LEVEL) or (block.of(Role.TASK) and block.has_times):
                _check_size(ledger, block)
                rows += rows_of(ledger, block)
            else:
                _check_has_no_levels(ledger, block, Reason.NO_BEARING)
                ledger.fates |= {at: Reason.NO_LEVELS for at in block.body if any(sheet.rows[at])}
        part.workplaces = part.planner.workplaces([*without_lines(ledger, set_aside(ledger, rows)), *dosed])
        if not rows and not any(block.of(Role.LEVEL, *DOSE_FIELDS) for block in ledger.blocks):
            part.leave_out(Reason.NO_LEVELS)
    except Question as question:
        part.question = question


def _dose_rows(ledger: Ledger, block: Block) -> Iterator[Row]:
    """Without levels, no sum or mean shows by its figures, so one that is named so is asked about."""
    _check_size(ledger, block)
    for row in rows_of(ledger, block):
        use = ledger.answer_for(row.index)
        if use is None and row.has_figures and any(map(names_a_summary, filter(None, ledger.sheet.rows[row.index]))):
            question = Question(
                "“{text}” looks like a sum or a mean. Is the row to count?", text=ledger.label(row.index)
            )
            use = ledger.ask_row(question, row.index, Use.IGNORE, Use.USE)
        if use is Use.IGNORE or not (row.has_figures or row.fault):
            ledger.fates[row.index] = Reason.ANSWERED if use else Reason.TEXT
        else:
            yield row


def _settings_of(ledger: Ledger, block: Block) -> list[Sequence[str]]:
    """The title lines, and each column that is left out with its first value."""
    rows = ledger.sheet.rows
    lines = [
        " ".join(filter(None, rows[at])).replace("=", ":")
        for at in block.body[:HEADER_WITHIN_ROWS]
        if at < block.first_header
    ]
    first = next((rows[at] for at in block.body if at > block.first_header and any(rows[at])), ())
    titled = [(each.title, cell) for each, cell in zip(block.columns, first, strict=False) if each.role is None]
    pairs = (pair for line in lines for pair in re.findall(r"([^\W\d][^\d:,;]{0,40})[:,;]? *(\d[\d.,]*)", line[:300]))
    return [*pairs, *titled]


def _check_has_no_levels(ledger: Ledger, block: Block, *reasons: Reason) -> None:
    """`reasons` are those that do not explain a column of levels."""
    sketch = Sketch(ledger, block)
    for column in block.columns:
        if (
            column.reason is not Reason.ANSWERED
            and column.basis < Basis.ANSWER
            and (roles := dose_roles_for(column.title))
            and sketch.filled(column)
            and Reason.RESULT in reasons
        ):
            question = Question(
                "There is no column “LAeq”. With which threshold was this one measured? It counts under OSHA's or "
                "NIOSH's rules only."
            )
            raise ledger.about_column(question, column, *map(Meaning, roles), Meaning())
    for column in block.columns:
        if column.reason in reasons and sketch.holds_levels(column) and may_be_the_level(column.title, column.reason):
            question = Question(
                "There is no column “LAeq”. Does this one hold the A-weighted levels that were measured?"
            )
            raise ledger.about_column(question, column, Meaning(Role.LEVEL), Meaning()).offering(*as_groups(sketch))


def _first_question(parts: Sequence[book.Part]) -> Question | None:
    for part in parts:
        if question := part.question:
            is_about_sheet = any(offer.sheets for offer in question.offers)
            return part.about_sheet(question, *[Use.IGNORE] * (not is_about_sheet)) if len(parts) > 1 else question
    if any(
        block.of(Role.LEVEL, *DOSE_FIELDS) for part in parts if not part.ledger.reason for block in part.ledger.blocks
    ):
        return None
    if too_deep := _header_too_deep([part.ledger.sheet for part in parts]):
        return too_deep
    for part in parts:
        try:
            for block in part.ledger.blocks if part.ledger.reason in (None, Reason.NO_LEVELS) else ():
                _check_has_no_levels(part.ledger, block, Reason.RESULT, Reason.OTHER_QUANTITY, Reason.NO_BEARING)
        except Question as question:
            part.ledger.reason = None
            return question.at(sheet=part.ledger.sheet.name if len(parts) > 1 else None)
    return Question(
        "There is no column “LAeq” in the first {rows} rows. A readings table needs a header row that names it.",
        rows=HEADER_WITHIN_ROWS,
    )


def _header_too_deep(sheets: Sequence[Sheet]) -> Question | None:
    for sheet in sheets:
        for index, row in enumerate(sheet.rows[HEADER_WITHIN_ROWS:5000], HEADER_WITHIN_ROWS):
            if not any(cell[:1].isdigit() for cell in row) and sense_of(row)[0]:
                question = Question(
                    "The header lies too deep: it must be within the first {rows} rows.", rows=HEADER_WITHIN_ROWS
                )
                return question.offering(Answers(header_rows={sheet.name: sheet.row_number(index)})).at(
                    sheet=sheet.name, row=sheet.row_number(index)
                )
    return None


def _too_much() -> Question:
    return Question(
        "The table holds more than can be assessed at once. The limit is about 4,000 workplaces of 3 readings, "
        "2,300 of 10, or 49 of 100 and more. Split it."
    )


def _check_size(ledger: Ledger, block: Block) -> None:
    """Before the rows are read, so that far too many workplaces are refused at once."""
    for column in block.of(Role.WORKPLACE)[:1]:
        rows = map(ledger.sheet.rows.__getitem__, block.body)
        names = {row[column.place].casefold() for row in rows if column.place < len(row)}
        if _EFFORT_OF_WORKPLACE * len(names) > 1.2 * MOST_EFFORT:
            raise _too_much()


def _effort(workplaces: Sequence[Workplace]) -> int:
    tasks = [task for each in workplaces for task in each.tasks]
    effort = sum(bootstrap.effort(len(each.readings)) for each in (*workplaces, *tasks))
    return effort + _EFFORT_OF_WORKPLACE * len(workplaces) + _EFFORT_OF_TASK * len(tasks)
