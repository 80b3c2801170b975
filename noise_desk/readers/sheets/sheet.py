"""Delimited text and workbooks as rows of text cells, so that all later steps see one kind of input."""

import csv
import datetime
import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import Struct, field

from noise_desk.project.file import ZIP_ERRORS
from noise_desk.readers.sheets import extent
from noise_desk.readers.sheets.looks import Looks, as_shown
from noise_desk.readers.sheets.workbook_looks import LOOKS_ERRORS, looks_of
from noise_desk.wording.refusal import Refusal, shortened

DELIMITERS = "\t;,|"
MOST_COLUMNS = 500  # of a readings table
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\s*?[\r\n]', re.IGNORECASE)
_SPREADSHEET_DAY_ZERO = datetime.datetime(1899, 12, 31)


class Sheet(Struct, frozen=True):
    name: str  # empty for a text file
    rows: Sequence[Sequence[str]]
    delimiter: str = ""
    line_numbers: Sequence[int] = ()  # where a quoted cell spans lines
    looks: Looks = field(default_factory=Looks)
    is_hidden: bool = False
    turned: tuple[range, Sequence[int]] | None = None  # the rows that were columns, and each column's row in the file

    def row_number(self, index: int) -> int:
        return self.line_numbers[index] if self.line_numbers else index + 1


def too_many_rows(limit: int) -> Refusal:
    return Refusal("There are more rows than the limit of {limit}.", limit=limit)


def split_by_decimal_comma() -> Refusal:
    return Refusal(
        "The row has more cells than the header. Does a decimal comma split a number? "
        "Separate the columns with semicolons, or write a decimal point."
    )


def twin_columns(first: str, second: str) -> Refusal:
    return Refusal(
        "The columns “{first}” and “{second}” mean the same. Rename or remove one of them.",
        first=shortened(first),
        second=shortened(second),
    )


def stated_delimiter(text: str) -> str | None:
    found = _SEPARATOR_LINE.match(text)
    return found[1] if found and found[1] in DELIMITERS else None


def split_text(text: str, delimiter: str, most_rows: int) -> Sheet:
    rows: list[list[str]] = []
    line_numbers, line = [], 1
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    mark = re.escape(delimiter)
    swallowed_row = re.compile(rf"[\r\n](?:[^\r\n]*{mark})?\d+(?:[.,]\d+)?(?:{mark}|[\r\n]|$)")
    try:
        for row in reader:
            if len(rows) >= most_rows:
                raise too_many_rows(most_rows)
            # An open quotation mark swallows the rows after it without a word.
            if reader.line_num > line and any(map(swallowed_row.search, row)):
                raise csv.Error
            rows.append([cell.strip() for cell in row])
            line_numbers.append(line)
            line = reader.line_num + 1
    except csv.Error:
        raise Refusal("A quotation mark is not closed, or a cell is far too long.").at(row=line) from None
    return Sheet("", rows, delimiter, line_numbers)


def workbook_sheets(content: bytes, most_rows: int, with_looks: bool = False) -> Iterator[Sheet]:
    """The worksheets of an XLSX, XLS or ODS file. Only `with_looks` are the hidden ones among them."""
    import python_calamine as calamine

    damaged = Refusal("The workbook is damaged or protected by a password, or it is no workbook.")
    extents: list[extent.Extent] = []
    looks: dict[str, Looks] | None = None
    try:
        if content.startswith(b"PK"):
            _check_is_workbook(content)
            extent.check_archive(content)
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        for described in workbook.sheets_metadata:
            is_hidden = described.visible != calamine.SheetVisibleEnum.Visible
            if described.typ != calamine.SheetTypeEnum.WorkSheet or is_hidden:
                yield from [Sheet(described.name, [], is_hidden=True)] * (is_hidden and with_looks)
                continue
            sheet = workbook.get_sheet_by_name(described.name)
            last_row, last_column = sheet.end or (0, 0)
            if last_row >= most_rows:
                raise too_many_rows(most_rows).at(sheet=described.name)
            extents.append(extent.Extent(last_row + 1, last_column + 1))
            extent.check_cells(extents)
            if looks is None:
                looks = looks_of(content) if with_looks else {}
            own = looks.get(described.name, Looks())
            yield Sheet(described.name, _as_they_look(list(_rows_of(sheet)), own, most_rows), looks=own)
    except (calamine.CalamineError, *ZIP_ERRORS, *LOOKS_ERRORS, OSError) as error:
        raise damaged from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # calamine's Rust code gives up on some damaged files
            raise damaged from None
        raise


def _check_is_workbook(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        is_open_document = "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(100)
    if not is_open_document and not any(name.lower().startswith("xl/") for name in names):
        raise Refusal(
            "The file is a ZIP archive or another kind of document, not a workbook. It holds: {names}. "
            "Unpack it, or copy its table into a workbook.",
            names=shortened(", ".join(names[:8]), 120) or "–",
        )


def _as_they_look(rows: list[list[str]], looks: Looks, most_rows: int) -> list[list[str]]:
    """With the units that number formats add, and with errors, which calamine gives as empty cells."""
    for (row, column), text in looks.texts.items():
        if row < most_rows and column < MOST_COLUMNS:
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
    for (row, column), added in looks.formats.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = as_shown(rows[row][column], added)
    return rows


def _rows_of(sheet: Any) -> Iterator[list[str]]:
    """One at a time, and without the empty cells at their ends."""
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    for row in sheet.iter_rows():
        filled = len(row) - row.count("")
        while filled and row[-1] == "":
            row.pop()
        yield [*margin, *map(_as_text, row)] if filled else []


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, datetime.date) and cell.year <= 1900:  # a duration of a day or more in a time format
        moment = cell if isinstance(cell, datetime.datetime) else datetime.datetime.combine(cell, datetime.time())
        cell = moment - _SPREADSHEET_DAY_ZERO
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds()), 3), 60)
        return f"{'-' * (cell.days < 0)}{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell)
