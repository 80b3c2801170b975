"""One worksheet, written from top to bottom: cells with their looks, inputs, and formulas."""

import datetime
import math
import re
from copy import copy
from typing import Any

from msgspec import Struct, field
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.colours import INKS, RULE
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.writers.excel.formulas import Calculation

WIDTHS = (26, *[14.5] * 8)  # of the printed columns, in characters
FURTHER_WIDTH = 10  # of a wide table's last columns
INPUT_FILL = "#fff6d6"
_LONGEST_TEXT = 32_767
_LONGEST_FORMULA = 8_192
_NOT_IN_XML = re.compile("[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ud800-\\udfff\\ufffe\\uffff]")
_ROW_POINTS, _TALLEST_ROW = 15, 409
_KEY = re.compile(r"\[(@?[\w.]+)\]")
_READ_AS_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")

Stored = float | str | datetime.date | None


class Look(Struct, frozen=True):
    size: float = 10
    colour: str = INKS[Tone.PLAIN]
    is_strong: bool = False
    is_italic: bool = False
    fill: str = ""
    is_right: bool = False
    has_rule: bool = False
    number_format: str = "General"


def xml_safe(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def number_format(cell: Cell, lang: Language) -> str:
    if isinstance(cell.value, datetime.date):
        return r"dd\.mm\.yyyy" if lang.code == "de" else "yyyy-mm-dd"
    if cell.value is None or cell.key.startswith("trlv."):  # a change of class changes its decimals
        return "General"
    digits = "0." + "0" * cell.decimals if cell.decimals else "0"
    return digits + ("%" if cell.unit == "%" else f'" {cell.unit}"' if cell.unit else "")


class Book(Struct):
    """What the sheets share. A key that begins with @ is known on all of them."""

    lang: Language
    styles: dict[Look, Any] = field(default_factory=dict)
    homes: dict[str, tuple[Worksheet, str]] = field(default_factory=dict)


class Grid:
    def __init__(self, sheet: Worksheet, book: Book, calculation: Calculation | None = None, name: str = "") -> None:
        """Other sheets know this one's keys after its `name`."""
        self.sheet, self.lang, self.row = sheet, book.lang, 1
        self.stored_values: dict[str, Stored] = {}  # of the formulas, by address
        self._calculation, self._styles, self._homes = calculation, book.styles, book.homes
        self._prefix = name or f"@sheet{id(self)}"
        self._templates: dict[str, str] = {}
        for place, width in enumerate(WIDTHS, 1):
            sheet.column_dimensions[get_column_letter(place)].width = width

    def put(self, cell: Cell, column: int, span: int = 1, **look: Any) -> None:
        value = cell.text if cell.value is None else cell.value
        calculation, template = self._calculation, None
        if calculation and cell.key:
            template = f"[{cell.key}]" if self._whole(cell.key) in self._homes else calculation.formulas.get(cell.key)
            self.name(cell.key, self.row, column)
        if calculation and template is None:
            if cell.is_input and cell.key not in calculation.fixed:
                look["fill"] = INPUT_FILL
            else:
                look["is_italic"] = isinstance(cell.value, float) or cell.tone in (Tone.GOOD, Tone.CAUTION, Tone.ALERT)
        own: dict[str, Any] = {
            "colour": INKS[cell.tone],
            "is_strong": cell.is_strong,
            "number_format": number_format(cell, self.lang),
        }
        self.write(self.row, column, value, Look(**own | look), template)
        self._spread(column, span, cell.text, Look(**look))

    def _whole(self, key: str) -> str:
        return key if key.startswith("@") else f"{self._prefix}.{key}"

    def name(self, key: str, row: int, column: int, last_row: int | None = None) -> None:
        """Absolute, so that a formula still finds it after rows were sorted."""
        letter = get_column_letter(column)
        address = f"${letter}${row}" + f":${letter}${last_row}" * bool(last_row)
        self._homes.setdefault(self._whole(key), (self.sheet, address))

    def _reference(self, key: str) -> str:
        sheet, address = self._homes[self._whole(key)]
        return address if sheet is self.sheet else f"{quote_sheetname(sheet.title)}!{address}"

    def write(
        self, row: int, column: int, value: Stored, look: Look | None = None, template: str | None = None
    ) -> None:
        target = self.sheet.cell(row, column)
        if look:
            self._dress(target, look)
        if isinstance(value, str):
            if len(value) > _LONGEST_TEXT:
                raise Refusal("A text is too long for a spreadsheet cell: “{text}”", text=shortened(value))
            target.value = _READ_AS_ESCAPE.sub("_x005F_", xml_safe(value)) or None
            if value:
                target.data_type = "s"  # =1+1 stays text
                target.quotePrefix = value[0] in "=+-@'"  # also when someone edits the cell
        else:
            target.value = value
        if template:
            self._templates[target.coordinate] = template
            self.stored_values[target.coordinate] = value

    def height_since_break(self, is_from_top: bool = False) -> float:
        first = 1 if is_from_top else max((each.id or 0 for each in self.sheet.row_breaks.brk), default=0) + 1
        return sum(self.sheet.row_dimensions[row].height or _ROW_POINTS for row in range(first, self.row))

    def finish(self) -> None:
        """A formula that needs a cell which the sheet lacks, or that is too long for Excel, stays a value."""
        for address, template in self._templates.items():
            is_whole = all(self._whole(key) in self._homes for key in _KEY.findall(template))
            formula = "=" + _KEY.sub(lambda found: self._reference(found[1]), template) if is_whole else ""
            if formula and len(formula) <= _LONGEST_FORMULA:
                self.sheet[address] = formula
            else:
                del self.stored_values[address]

    def _spread(self, column: int, span: int, text: str, look: Look) -> None:
        if span > 1:
            # merge_cells checks each range against all others, which takes minutes for a large site.
            self.sheet.merged_cells.ranges.add(CellRange(None, column, self.row, column + span - 1, self.row))
            for beside in range(column + 1, column + span) if look.has_rule or look.fill else ():
                self._dress(self.sheet.cell(self.row, beside), look)
        # No spreadsheet fits the height to a merged cell by itself.
        characters = (sum(WIDTHS[column - 1 : column - 1 + span]) or FURTHER_WIDTH) * 11 / look.size
        lines = sum(math.ceil(len(line) / characters) or 1 for line in text.split("\n"))
        row = self.sheet.row_dimensions[self.row]
        row.height = min(max(row.height or 0, 3 + 1.33 * look.size * lines), _TALLEST_ROW)

    def _dress(self, target: Any, look: Look) -> None:
        if look in self._styles:
            target._style = copy(self._styles[look])
            return
        target.font = Font("Calibri", look.size, look.is_strong, look.is_italic, color=f"FF{look.colour[1:]}")
        side = "right" if look.is_right else "left"
        target.alignment = Alignment(side, "top", wrap_text=True, indent=int(look.has_rule))
        target.number_format = look.number_format
        if look.fill:
            target.fill = PatternFill("solid", fgColor=f"FF{look.fill[1:]}")
        if look.has_rule:
            target.border = Border(bottom=Side("thin", f"FF{RULE[1:]}"))
        self._styles[look] = copy(target._style)
