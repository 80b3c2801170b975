"""The workbook: a sheet per part, Table C.4, and the flag that says when exported values are outdated."""

import re
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.statistics import table_c4
from noise_desk.document.blocks import Cell, Document, Heading, Paragraph, Part, Tone
from noise_desk.document.colours import INKS, SHADE
from noise_desk.version import VERSION
from noise_desk.wording.language import Language
from noise_desk.writers.excel.blocks import put_block, put_picture
from noise_desk.writers.excel.formulas import TABLE_C1U1, TABLE_N, TABLE_S, calculation_of
from noise_desk.writers.excel.grid import COPIES_COLUMN, WIDTHS, Grid, Look, xml_safe
from noise_desk.writers.excel.stored_values import with_stored_values

_STATUS_ROW = 2
_CHANGES = f"{get_column_letter(COPIES_COLUMN)}1"  # how many inputs differ from the export
_LAST_PRINTED = get_column_letter(len(WIDTHS))
_LONGEST_SHEET_NAME = 31


def workbook_bytes(document: Document, progress: Progress = unwatched) -> bytes:
    workbook, lang = Workbook(), document.lang
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator, workbook.properties.title = f"Noise Desk {VERSION}", xml_safe(document.title)
    styles: dict[Look, Any] = {}
    table_name = lang.say("Table C.4")
    taken = {"history", table_name.casefold()}  # Excel reserves the first
    grids = []
    for place, part in enumerate(document.parts):
        progress(0.6 * place / len(document.parts))
        grids.append(_write_part(workbook.create_sheet(_sheet_name(part.title, taken)), part, document, styles))
    live = [grid for grid, part in zip(grids, document.parts, strict=True) if part.assessment]
    for grid in grids:
        if live:
            _flag_changes(grid, live)
        grid.finish()
    if live:
        _write_table_c4(workbook, Grid(workbook.create_sheet(table_name), lang, None, styles))
    return with_stored_values(workbook, [grid.stored_values for grid in grids])


def _sheet_name(title: str, taken: set[str]) -> str:
    plain = " ".join(re.sub(r"[\\/?*:\[\]'\x00-\x1f\U00010000-\U0010ffff]", " ", xml_safe(title)).split()) or "_"
    name, number = plain[:_LONGEST_SHEET_NAME].strip(), 1
    while name.casefold() in taken:
        number += 1
        name = f"{plain[: _LONGEST_SHEET_NAME - 7].strip()} ({number})"
    taken.add(name.casefold())
    return name


def _write_part(sheet: Worksheet, part: Part, document: Document, styles: dict[Look, Any]) -> Grid:
    lang = document.lang
    calculation = calculation_of(part.assessment, lang) if part.assessment else None
    grid = Grid(sheet, lang, calculation, styles)
    put_block(grid, Heading(part.title, 1))
    grid.row = _STATUS_ROW + 1
    if document.logo:
        grid.row += 1
        put_picture(grid, document.logo, 200, 56)
    put_block(grid, Paragraph(" · ".join(filter(None, (document.title, document.issuer, document.reference)))))
    if calculation:
        legend = lang.say(
            "Shaded cells are inputs. Task levels, LEX,8h, the budget, U, Log-t, VDI and the class are formulas on "
            "them. Figures in italics (such as Land and bootstrap), verdicts, duties and sentences are as exported."
        )
        put_block(grid, Paragraph(legend, Tone.MUTED))
    for block in part.blocks:
        put_block(grid, block)
    if calculation and calculation.workings:
        for block in (Heading(lang.say("Workings")), *calculation.workings):
            put_block(grid, block)
    sheet.freeze_panes = f"A{_STATUS_ROW + 1}"
    sheet.print_title_rows = f"1:{_STATUS_ROW}"
    sheet.print_area = f"A1:{_LAST_PRINTED}{grid.row}"
    set_up_page(sheet, lang)
    return grid


def set_up_page(sheet: Worksheet, lang: Language, is_landscape: bool = False) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = sheet.PAPERSIZE_A4, 0
    sheet.page_setup.orientation = "landscape" if is_landscape else "portrait"
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.5, 0.4, 0.6, 0.7, 0.35
    footer: Any = sheet.oddFooter
    footer.left.text = f"Noise Desk {VERSION}"
    footer.right.text = lang.say("Page {number} of {total}", number="&P", total="&N")


def _flag_changes(grid: Grid, live: list[Grid]) -> None:
    """A workplace watches its own inputs; the register and the weeks watch all workplaces."""
    lang, sheet = grid.lang, grid.sheet
    if grid in live:
        first, last = (get_column_letter(COPIES_COLUMN + offset) for offset in (0, len(WIDTHS) - 1))
        inputs, copies = f"A{_STATUS_ROW + 1}:{_LAST_PRINTED}{grid.row}", f"{first}{_STATUS_ROW + 1}:{last}{grid.row}"
        changes = f"COUNT({copies})-SUMPRODUCT(ISNUMBER({copies})*({inputs}={copies}))"
    else:
        for row, watched in enumerate(live, 2):  # LibreOffice cannot read a range of sheets with quoted names
            sheet.cell(row, COPIES_COLUMN, f"={quote_sheetname(watched.sheet.title)}!{_CHANGES}")
            grid.stored_values[f"{_CHANGES[:-1]}{row}"] = 0
        changes = f"SUM({_CHANGES[:-1]}2:{_CHANGES[:-1]}{len(live) + 1})"
    grid.write(1, COPIES_COLUMN, 0, template=changes)
    sheet.column_dimensions.group(
        get_column_letter(COPIES_COLUMN), get_column_letter(COPIES_COLUMN + len(WIDTHS)), hidden=True
    )
    current = lang.say("All inputs are as exported.")
    outdated = lang.say(
        "OUTDATED: an input was changed. Only formulas follow it; verdicts and other exported values do not."
    )
    grid.row = _STATUS_ROW
    grid.put(Cell(current), 1, len(WIDTHS))
    status = f'IF(IFERROR({_CHANGES},1)=0,"{current}","{outdated}")'
    grid.write(_STATUS_ROW, 1, current, Look(is_strong=True, colour=INKS[Tone.GOOD]), status)
    alert = PatternFill("solid", bgColor=f"FF{INKS[Tone.ALERT][1:]}")
    rule = FormulaRule(formula=[f"IFERROR({_CHANGES},1)<>0"], font=Font(color="FFFFFFFF"), fill=alert)  # type: ignore[no-untyped-call]
    sheet.conditional_formatting.add(f"A{_STATUS_ROW}", rule)


def _write_table_c4(workbook: Workbook, grid: Grid) -> None:
    note = grid.lang.say(
        "c1u1 in dB after ISO 9612:2009, Table C.4, by the number of readings n (rows) and their standard deviation s "
        "in dB (columns). The column for s = 0 is added, to interpolate under 0.5 dB."
    )
    put_block(grid, Paragraph(note))
    top, bottom = grid.row, grid.row + len(table_c4.ROWS_BY_N)
    rows = [("n \\ s", *table_c4.COLUMNS_S_DB), *((n, *values) for n, values in table_c4.ROWS_BY_N.items())]
    for row, values in enumerate(rows, top):
        for column, value in enumerate(values, 1):
            is_header = row == top or column == 1
            digits = "0" if column == 1 else "0.0"
            look = Look(is_strong=is_header, fill=SHADE * is_header, is_right=True, has_rule=True, number_format=digits)
            grid.write(row, column, value, look)  # type: ignore[arg-type]
            grid.sheet.column_dimensions[get_column_letter(column)].width = 13.5
    last = get_column_letter(len(rows[0]))
    ranges = {
        TABLE_N: f"$A${top + 1}:$A${bottom}",
        TABLE_S: f"$B${top}:${last}${top}",
        TABLE_C1U1: f"$B${top + 1}:${last}${bottom}",
    }
    for name, cells in ranges.items():
        workbook.defined_names[name] = DefinedName(name, attr_text=f"{quote_sheetname(grid.sheet.title)}!{cells}")
    set_up_page(grid.sheet, grid.lang, is_landscape=True)
