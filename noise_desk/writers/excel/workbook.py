"""The workbook: its sheets, how they print, and the flag that says when exported values are outdated."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.statistics import table_c4
from noise_desk.document.blocks import Cell, Document, Heading, Paragraph, Part, Start, Table, Tone
from noise_desk.document.colours import INKS, SHADE
from noise_desk.document.listed_readings import Listed, unique_names
from noise_desk.document.sections.comparison import band_chart
from noise_desk.document.sections.uncertainty import uncertainty
from noise_desk.readers.table.own_workbook import sheet_title
from noise_desk.readers.table.roles import DOSE_FIELDS, Role
from noise_desk.version import VERSION
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.writers.excel.blocks import PAGE_POINTS, put_block, put_picture
from noise_desk.writers.excel.formulas import TABLE_C1U1, TABLE_N, TABLE_S, Calculation, Links, calculation_of
from noise_desk.writers.excel.grid import FURTHER_WIDTH, WIDTHS, Book, Grid, Look, xml_safe
from noise_desk.writers.excel.site_sheets import (
    links_of,
    put_levels,
    put_matrix,
    put_readings,
    shared_among,
    workplace_key,
)
from noise_desk.writers.excel.stored_values import with_stored_values

_STATUS_ROW = 2
_FLAG_COLUMN, _UNSEEN = len(WIDTHS) + 2, Look(number_format=";;;")
_TOLERANCE_DB = 1e-6
_SHRUNK_BY_AT_MOST = 1.3  # so that a few rows too many get no page of their own
_COLUMNS_ACROSS_A_PAGE = 14
_LONGEST_SHEET_NAME = 31


def workbook_bytes(document: Document, progress: Progress = unwatched) -> bytes:
    workbook, lang = Workbook(), document.lang
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator, workbook.properties.title = f"Noise Desk {VERSION}", xml_safe(document.title)
    book, table_name = Book(lang), lang.say("Table C.4")
    taken = {"history", table_name.casefold()}  # Excel reserves the first

    def new_sheet(title: str) -> Worksheet:
        sheet: Worksheet = workbook.create_sheet(_sheet_name(title, taken))
        return sheet

    results = [part.assessment for part in document.parts if part.assessment]
    links = links_of(results, document.sources)
    grids: list[Grid] = []
    live: list[Grid] = []
    for place, parts in enumerate(sheets := _by_sheet(document.parts)):
        progress(0.6 * place / len(sheets))
        if result := parts[0].assessment:
            grids += () if live else _site_sheets(new_sheet, book, results, document.sources, links)
            calculation = calculation_of(result, links, lang)
            live.append(grid := Grid(new_sheet(parts[0].title), book, calculation, workplace_key(len(live))))
            _write_parts(grid, parts, document)
            _write_workings(grid, result, calculation)
        else:
            _write_parts(
                grid := Grid(new_sheet(lang.say("Annexes") if parts[0].is_annex else parts[0].title), book),
                parts,
                document,
            )
        grids.append(grid)
    if live:
        _flag_changes(grids, live, results, document.sources, book)
        _write_table_c4(workbook, Grid(workbook.create_sheet(table_name), book))
    for grid in grids:
        grid.finish()
    return with_stored_values(workbook, [grid.stored_values for grid in grids])


def _by_sheet(parts: Sequence[Part]) -> list[list[Part]]:
    """What stands between the summary and the first workplace shares a sheet, and so do the annexes."""
    front = (
        list(takewhile(lambda each: each.start is not Start.PAGE, parts[1:]))
        if any(each.assessment for each in parts)
        else []
    )
    annexes = [each for each in parts if each.is_annex]
    others = ([each] for each in parts[1 + len(front) :] if not each.is_annex)
    return list(filter(None, ([parts[0]], front[::-1], *others, annexes)))


def _sheet_name(title: str, taken: set[str]) -> str:
    plain = " ".join(re.sub(r"[\\/?*:\[\]'\x00-\x1f\U00010000-\U0010ffff]", " ", xml_safe(title)).split()) or "_"
    name, number = plain[:_LONGEST_SHEET_NAME].strip(), 1
    while name.casefold() in taken:
        number += 1
        name = f"{plain[: _LONGEST_SHEET_NAME - 7].strip()} ({number})"
    taken.add(name.casefold())
    return name


def _begin(grid: Grid, title: str) -> None:
    put_block(grid, Heading(title, 1))
    grid.row = _STATUS_ROW + 1


def _write_parts(grid: Grid, parts: Sequence[Part], document: Document) -> None:
    lang, sheet = grid.lang, grid.sheet
    _begin(grid, lang.say("Annexes") if parts[0].is_annex else parts[0].title)
    if document.logo and not sheet.parent.index(sheet):  # type: ignore[union-attr]
        put_picture(grid, document.logo, 200, 56)
    head = (lang.say("DRAFT") * document.is_draft, document.title, document.issuer, document.reference)
    put_block(grid, Paragraph(" · ".join(filter(None, head)), Tone.ALERT if document.is_draft else Tone.MUTED))
    for part in parts:
        for block in (*[Heading(part.title)] * (part.is_annex or part is not parts[0]), *part.blocks):
            put_block(grid, block)
    sheet.freeze_panes = f"A{_STATUS_ROW + 1}"
    sheet.print_title_rows = f"1:{_STATUS_ROW}"
    last_column = max(
        len(WIDTHS),
        *(len(each.columns) for part in parts for each in (*part.blocks, Table((), ())) if isinstance(each, Table)),
    )
    for column in range(len(WIDTHS), last_column):
        sheet.column_dimensions[get_column_letter(column + 1)].width = FURTHER_WIDTH
    sheet.print_area = f"A1:{get_column_letter(last_column)}{grid.row - 2}"
    set_up_page(sheet, lang)
    if grid.height_since_break(is_from_top=True) < _SHRUNK_BY_AT_MOST * PAGE_POINTS:
        sheet.row_breaks.brk, sheet.page_setup.fitToHeight = [], 1


def _write_workings(grid: Grid, result: Assessment, calculation: Calculation) -> None:
    """Below what is printed."""
    lang, breaks = grid.lang, list(grid.sheet.row_breaks.brk)
    legend = lang.say(
        "Shaded cells are inputs, here and on the sheets of readings and hours. Upright figures are formulas on them. "
        "Figures in italics, verdicts, duties and sentences are as exported."
    )
    charts = (
        [band_chart(result.printed_bands, result.day.lex_db, result.decision.governing, lang)]
        if result.day.lex_db and not result.dose
        else []
    )
    for block in (
        Heading(lang.say("Workings")),
        Paragraph(legend, Tone.MUTED),
        *uncertainty(result, lang),
        *calculation.workings,
        *charts,
    ):
        put_block(grid, block)
    grid.sheet.row_breaks.brk = breaks


def _site_sheets(
    new_sheet: Callable[[str], Worksheet],
    book: Book,
    results: Sequence[Assessment],
    sources: Sequence[Listed],
    links: Links,
) -> Iterator[Grid]:
    lang = book.lang
    names, shared = unique_names(title_of(each.workplace, lang) for each in results), shared_among(sources, results)
    about_readings = lang.say(
        "Each reading stands once. A row without a level gives a further group's time at a shared activity. "
        "Noise Desk imports this sheet again; protectors, rounds and uncertainties of your own are not on it."
    )
    sheets = [
        (lang.say("Readings"), sheet_title(lang), about_readings, partial(put_readings, sources=sources)),
        (
            lang.say("Levels"),
            lang.say("Levels"),
            lang.say("Formulas on the sheet of readings."),
            partial(put_levels, sources=sources),
        ),
    ]
    if shared:
        title, about = (
            lang.say("Who does what"),
            lang.say("Hours a day. Shaded cells count on the groups' sheets too; others only here."),
        )
        sheets.insert(0, (title, title, about, partial(put_matrix, shared=shared, links=links)))
    for name, title, about, put in sheets:
        _begin(grid := Grid(new_sheet(name), book), title)
        put_block(grid, Paragraph(about, Tone.MUTED))
        columns = put(grid, results, names)
        grid.sheet.print_area = f"A1:{get_column_letter(max(columns, len(WIDTHS)))}{grid.row - 1}"
        set_up_page(grid.sheet, lang, is_landscape=columns > len(WIDTHS))
        if columns > 1.5 * _COLUMNS_ACROSS_A_PAGE:
            grid.sheet.page_setup.fitToWidth, grid.sheet.print_title_cols = -(-columns // _COLUMNS_ACROSS_A_PAGE), "A:A"
        yield grid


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


def _flag_changes(
    grids: Sequence[Grid], live: Sequence[Grid], results: Sequence[Assessment], sources: Sequence[Listed], book: Book
) -> None:
    """A workplace watches its own results; every other sheet watches all workplaces."""
    lang, first = book.lang, grids[0]
    unjudged = {Role.PEAK: "peak_db", **DOSE_FIELDS}  # by any formula, so a change to one outdates all
    readings = [reading for source in sources for reading in source.readings]
    total = math.fsum(getattr(each, name) or 0 for each in readings for name in unjudged.values())
    first.write(1, _FLAG_COLUMN, total, _UNSEEN, f"SUM({','.join(f'[@{role.name}]' for role in unjudged)})")
    first.name("@unjudged", 1, _FLAG_COLUMN)
    for place, (grid, result) in enumerate(zip(live, results, strict=True)):
        key, budget = workplace_key(place), result.budget
        exported = {
            "lex": result.day.lex_db,
            "matrix": result.day.lex_db,
            "U": budget and not budget.is_useless and budget.expanded_db,
        }
        differences = [
            f"ABS([{key}.{name}]-{value:.9f})"
            for name, value in exported.items()
            if value and f"{key}.{name}" in book.homes
        ]
        differences.append(f"ABS([@unjudged]-{total:.9f})/{max(total / 1e6, 1):.0f}")
        grid.write(1, _FLAG_COLUMN, 0, _UNSEEN, f"IFERROR(IF({'+'.join(differences)}>{_TOLERANCE_DB:f},1,0),1)")
        grid.name("changed", 1, _FLAG_COLUMN)
        first.write(
            place + 2, _FLAG_COLUMN, 0, _UNSEEN, f"[{key}.changed]"
        )  # LibreOffice reads no range of quoted sheets
    first.name("@changes", 2, _FLAG_COLUMN, len(live) + 1)
    current = lang.say("All results are as exported.")
    outdated = lang.say(
        "OUTDATED: an input was changed. Only formulas follow it; verdicts and other exported values do not."
    )
    alert = PatternFill("solid", bgColor=f"FF{INKS[Tone.ALERT][1:]}")
    for grid in grids:
        grid.row, changes = _STATUS_ROW, "[changed]" if grid in live else "SUM([@changes])"
        grid.put(Cell(current), 1, len(WIDTHS))
        grid.write(
            _STATUS_ROW,
            1,
            current,
            Look(is_strong=True, colour=INKS[Tone.GOOD]),
            f'IF({changes}=0,"{current}","{outdated}")',
        )
        rule = FormulaRule(formula=[f'A{_STATUS_ROW}<>"{current}"'], font=Font(color="FFFFFFFF"), fill=alert)  # type: ignore[no-untyped-call]
        grid.sheet.conditional_formatting.add(f"A{_STATUS_ROW}", rule)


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
