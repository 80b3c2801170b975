"""Whatever file a user names, as a project."""

from pathlib import Path

import numpy as np

from noise_desk.core.findings import Finding
from noise_desk.project.file import is_project, load_project
from noise_desk.project.model import Project
from noise_desk.readers.meter.header import is_number
from noise_desk.readers.meter.log import LARGEST_LOG_MB, measurements_in
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.readers.sheets import source
from noise_desk.readers.table.reading import LARGEST_TABLE_MB, read_table, sheets_of
from noise_desk.readers.table.titles import Layout, Role, find_layout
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
        measurements = measurements_in(content, "", Choices())
    except Refusal:
        return False
    return not roles or any(each.make or _is_continuous(each) for each in measurements)


def _table_roles(content: bytes) -> set[Role]:
    unquoted = content if source.is_workbook(content) else source.decoded(content).replace('"', "").encode()
    try:
        layouts = [find_layout(sheet) for sheet in sheets_of(unquoted)]
    except Refusal:
        return set()
    return {role for layout in layouts if layout and not _is_name_and_value(layout) for role in layout.roles}


def _is_name_and_value(layout: Layout) -> bool:
    """“LAeq; 84,2” is a line of a summary, not a header."""
    return len(layout.roles) == 1 and any(is_number(column.title) for column in layout.columns)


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


def open_project_or_table(path: Path) -> tuple[Project, tuple[Finding, ...]]:
    """With notes on how a table was understood."""
    if is_project(path):
        return load_project(path), ()
    if is_meter_export(path):
        cause = Refusal(
            "This is a meter export, not a table of readings. Summarise it with “noise-desk log”, "
            "or open it in the window and mark its stretches."
        )
        raise cause.at(display_name(path))
    table = read_table(path)
    return Project(name=Path(display_name(path)).stem, workplaces=table.workplaces), table.notes
