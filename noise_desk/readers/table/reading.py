"""A readings table, from a file or from pasted text."""

from dataclasses import dataclass
from pathlib import Path

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.findings import Finding
from noise_desk.core.statistics import bootstrap
from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.sheet import DELIMITERS, Sheet, split_text, stated_delimiter, workbook_sheets
from noise_desk.readers.table.plans import plans_of
from noise_desk.readers.table.titles import HEADER_WITHIN_ROWS, Layout, find_layout
from noise_desk.wording.refusal import Refusal, display_name

LARGEST_TABLE_MB = 20
MOST_TABLE_ROWS = 100_000
MOST_EFFORT, _EFFORT_OF_WORKPLACE, _EFFORT_OF_TASK = 500_000, 115, 20  # the most takes about 20 s to assess


@dataclass(frozen=True, slots=True)
class Table:
    workplaces: tuple[Workplace, ...]
    notes: tuple[Finding, ...]  # how the file was understood, where that is not obvious


def read_table(path: Path) -> Table:
    try:
        sheets = sheets_of(source.read_bytes(path, LARGEST_TABLE_MB))
        return table_of([(sheet, find_layout(sheet)) for sheet in sheets], Path(display_name(path)).stem)
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None


def sheets_of(content: bytes) -> list[Sheet]:
    if source.is_workbook(content):
        return list(workbook_sheets(content, MOST_TABLE_ROWS))
    return [sheet_of_text(source.decoded(content))]


def sheet_of_text(text: str) -> Sheet:
    """The delimiter is the one that makes most sense of the header. A comma wins no tie: it may be a decimal mark."""
    start = "".join(text[:100_000].splitlines(keepends=True)[:HEADER_WITHIN_ROWS])

    def sense(delimiter: str) -> tuple[int, int]:
        try:
            layout = find_layout(split_text(start, delimiter, MOST_TABLE_ROWS))
        except Refusal:
            layout = find_layout(split_text(start.replace('"', ""), delimiter, MOST_TABLE_ROWS))
        if layout:
            return len(layout.roles), len(layout.columns)
        return 0, delimiter in start and (delimiter != "," or "." in start)

    return split_text(text, stated_delimiter(text) or max(DELIMITERS, key=sense), MOST_TABLE_ROWS)


def table_of(sheets: list[tuple[Sheet, Layout | None]], default_name: str) -> Table:
    """Every sheet with a layout is read. Among several, a sheet's name stands in for a missing workplace."""
    usable = [(sheet, layout) for sheet, layout in sheets if layout]
    if not usable:
        raise Refusal(
            "There is no column “LAeq” in the first {rows} rows. A readings table needs a header row that names it.",
            rows=HEADER_WITHIN_ROWS,
        )
    workplaces: list[Workplace] = []
    notes: list[Finding] = []
    for sheet, layout in usable:
        try:
            workplaces += plans_of(sheet, layout, sheet.name if len(usable) > 1 else default_name, notes)
        except Refusal as refusal:
            raise refusal.at(sheet=sheet.name if len(sheets) > 1 else None) from None
    if not any(reading.level_db is not None for each in workplaces for reading in each.all_readings):
        raise Refusal("The table has a header but no readings.")
    _check_effort(workplaces)
    return Table(tuple(workplaces), tuple(notes))


def _check_effort(workplaces: list[Workplace]) -> None:
    tasks = [task for each in workplaces for task in each.tasks]
    effort = sum(bootstrap.effort(len(each.readings)) for each in (*workplaces, *tasks))
    if effort + _EFFORT_OF_WORKPLACE * len(workplaces) + _EFFORT_OF_TASK * len(tasks) > MOST_EFFORT:
        raise Refusal(
            "The table holds more than can be assessed at once. The limit is about 4,000 workplaces of 3 readings, "
            "2,300 of 10, or 49 of 100 and more. Split it."
        )
