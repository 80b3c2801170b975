"""Whatever file a user names, as a project."""

import re
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from noise_desk.project.file import is_project, load_project
from noise_desk.project.model import Project
from noise_desk.readers.meter.header import is_number
from noise_desk.readers.meter.log import LARGEST_LOG_MB, first_sheet, measurements_in
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.readers.meter.untitled import looks_like_history
from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.sheet import Sheet, workbook_sheets
from noise_desk.readers.table.account import Answers
from noise_desk.readers.table.arranging import upright
from noise_desk.readers.table.header import HEADER_WITHIN_ROWS, blocks_of, header_index
from noise_desk.readers.table.reading import LARGEST_TABLE_MB, MOST_TABLE_ROWS, Account, read_table, sheets_of
from noise_desk.readers.table.roles import Role
from noise_desk.readers.table.titles import hint_in, names_a_level
from noise_desk.wording.refusal import Refusal, display_name

_PROBED_BYTES = 200_000
_ONLY_IN_READINGS_TABLES = {Role.WORKPLACE, Role.STRATEGY, Role.TASK, Role.WORKER, Role.GROUP_SIZE, Role.INSTRUMENT}
_LONGEST_LOG_INTERVAL_S = 600
_MOST_READINGS_WITHOUT_CLOCK = 20


def is_meter_export(path: Path) -> bool:
    """A time history must never pass for a list of independent readings."""
    try:
        if not path.is_file():
            return False
        with source.opened(path, LARGEST_LOG_MB) as whole:
            if source.is_workbook(whole) and len(whole) > LARGEST_TABLE_MB * 10**6:
                return True
            content = whole[:] if source.is_workbook(whole) else whole[:_PROBED_BYTES]
        roles = _table_roles(content)
        if roles & _ONLY_IN_READINGS_TABLES:
            return False
        try:
            measurements = measurements_in(content, "", Choices())
        except Refusal:
            return looks_like_history(first_sheet(content), _LONGEST_LOG_INTERVAL_S)
    except Refusal:
        return False
    return not roles or any(each.make or _is_continuous(each) for each in measurements)


def _table_roles(content: bytes) -> set[Role]:
    unquoted = content if source.is_workbook(content) else source.decoded(content).replace('"', "").encode()
    try:
        sheets = list(workbook_sheets(content, MOST_TABLE_ROWS)) if source.is_workbook(content) else sheets_of(unquoted)
    except Refusal:
        return set()
    return {role for sheet in sheets for role in _roles_in_header(sheet) | _roles_if_turned(sheet)}


def _roles_if_turned(sheet: Sheet) -> set[Role]:
    """Summaries side by side look alike, but their times are times measured."""
    first_cells = [next(filter(None, row), "") for row in sheet.rows[:HEADER_WITHIN_ROWS]]
    has_daily_times = any(
        hint_in(each, False) is Role.HOURS and re.search(r"(?i)tag|schicht|day|daily|shift|%", each)
        for each in first_cells
    )
    return {Role.TASK} if has_daily_times and upright(sheet).turned else set()


def _roles_in_header(sheet: Sheet) -> set[Role]:
    if (index := header_index(sheet)) is None:
        return set()
    columns = blocks_of(replace(sheet, rows=sheet.rows[: index + 30]), index)[0].columns
    roles = {column.role for column in columns if column.role}
    if len(roles) == 1 and any(is_number(column.title) for column in columns):
        return set()  # “LAeq; 84,2” is a line of a summary, not a header
    first = sheet.rows[index + 1 : index + 30]
    for column in columns:
        names = {row[column.place] for row in first if column.place < len(row) and row[column.place][:1].isalpha()}
        if len(names) > 1 and (hint := hint_in(column.title, holds_text=True)) in (Role.TASK, Role.WORKPLACE):
            roles.add(Role(hint))
    return roles if any(names_a_level(column.title) for column in columns) or Role.TASK in roles else set()


def _is_continuous(measurement: Measurement) -> bool:
    if (history := measurement.history) is None:
        return False
    rows = len(history.starts_s)
    has_clock = measurement.start_s is not None or (rows > _MOST_READINGS_WITHOUT_CLOCK and history.end_s < 60 * rows)
    return (
        has_clock
        and float(np.median(history.lengths_s)) <= _LONGEST_LOG_INTERVAL_S
        and 2 * len(history.gaps[0]) < rows - 1
    )


def open_project_or_table(path: Path, answers: Answers | None = None) -> tuple[Project, Account]:
    """With the account of how a table was understood, which is empty for a project."""
    if is_project(path):
        return load_project(path), Account()
    answers = answers or Answers()
    if not any(each.role in _ONLY_IN_READINGS_TABLES for each in answers.columns.values()) and is_meter_export(path):
        cause = Refusal(
            "This is a meter export, not a table of readings. Summarise it with “noise-desk log”, "
            "or open it in the window and mark its stretches."
        )
        raise cause.at(display_name(path))
    account = read_table(path, answers)
    return account.as_project(Path(display_name(path)).stem), account
