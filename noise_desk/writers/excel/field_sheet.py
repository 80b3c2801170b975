"""A blank readings table, to print or to fill in and import again."""

import io

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from noise_desk.core.exposure.equipment import METER_KINDS
from noise_desk.core.exposure.plan import Strategy
from noise_desk.document.colours import SHADE
from noise_desk.readers.table.roles import ROLE_TITLES, Role
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of
from noise_desk.writers.excel.workbook import set_up_page

_WIDTHS = {
    Role.WORKPLACE: 20,
    Role.STRATEGY: 17,
    Role.GROUP_SIZE: 14,
    Role.TASK: 24,
    Role.HOURS: 9,
    Role.HOURS_MIN: 11,
    Role.HOURS_MAX: 11,
    Role.LEVEL: 9,
    Role.PEAK: 9,
    Role.MINUTES: 11,
    Role.INSTRUMENT: 17,
    Role.WORKER: 15,
    Role.DATE: 11,
    Role.START: 8,
    Role.NOTE: 24,
}
_UNITS = {
    Role.HOURS: "h",
    Role.HOURS_MIN: "h",
    Role.HOURS_MAX: "h",
    Role.LEVEL: "dB",
    Role.PEAK: "dB",
    Role.MINUTES: "min",
}
_HEADER_ROW, _LAST_ROW = 3, 24


def field_sheet_bytes(lang: Language) -> bytes:
    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = lang.say("Field sheet")
    sheet.cell(1, 1, f"Noise Desk: {sheet.title}").font = Font("Calibri", 16, bold=True)
    sheet["A2"] = lang.say(
        "One row per reading. Workplace, task and instrument repeat from the row above. "
        "The duration is the task's time per day, or else the whole working day."
    )
    choices = {Role.STRATEGY: tuple(Strategy), Role.INSTRUMENT: METER_KINDS}
    line = Side("thin", "FF8A949E")
    for column, (role, width) in enumerate(_WIDTHS.items(), 1):
        letter = get_column_letter(column)
        sheet.column_dimensions[letter].width = width
        title = sheet.cell(
            _HEADER_ROW, column, lang.say(ROLE_TITLES[role]) + (f" ({_UNITS[role]})" if role in _UNITS else "")
        )
        title.font, title.fill = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor=f"FF{SHADE[1:]}")
        title.alignment = Alignment(vertical="center", wrap_text=True)
        for row in range(_HEADER_ROW, _LAST_ROW + 1):
            sheet.cell(row, column).border = Border(line, line, line, line)
            sheet.row_dimensions[row].height = 31
        if role in choices:
            offered = DataValidation(
                "list", f'"{",".join(name_of(each, lang) for each in choices[role])}"', allow_blank=True
            )
            offered.add(f"{letter}{_HEADER_ROW + 1}:{letter}1000")
            sheet.add_data_validation(offered)
    sheet.freeze_panes, sheet.print_title_rows = f"A{_HEADER_ROW + 1}", f"{_HEADER_ROW}:{_HEADER_ROW}"
    set_up_page(sheet, lang, is_landscape=True)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()
