"""The looks of XLSX, ODS and XLS sheets. calamine gives values only, and openpyxl lays out every merged cell."""

import io
import posixpath
import re
import struct
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse

from noise_desk.readers.sheets.extent import column_number
from noise_desk.readers.sheets.looks import Looks, Place, added_by, meaningful

LOOKS_ERRORS = (ParseError, LookupError, ValueError, AssertionError, struct.error)
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_PER_CENT_FORMATS = {"9": "%", "10": "%"}  # built in, ECMA-376 18.8.30
_YES = ("1", "true")
_MOST_REPEATS = 1000  # of a row or column with a look of its own; more is the empty rest of a sheet


def looks_of(content: bytes) -> dict[str, Looks]:
    """By the sheet's name. XLSB has none that we can read."""
    if not content.startswith(b"PK"):
        return dict(_of_xls(content))
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        return dict(
            _of_ods(archive) if "content.xml" in names else _of_xlsx(archive) if "xl/workbook.xml" in names else ()
        )


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _places(reference: str) -> list[Place]:
    return [(int(row) - 1, column_number(column.encode()) - 1) for column, row in _ADDRESS.findall(reference)]


def _is_struck(font: Element) -> bool:
    return any(each.get("val", "1") in _YES for each in font.iterfind("{*}strike"))


def _of_xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Looks]]:
    styles: list[tuple[str, bool]] = []
    if "xl/styles.xml" in archive.namelist():
        root = fromstring(archive.read("xl/styles.xml"))
        own = {each.get("numFmtId"): added_by(each.get("formatCode", "")) for each in root.iterfind("{*}numFmts/*")}
        struck = {str(at) for at, font in enumerate(root.iterfind("{*}fonts/*")) if _is_struck(font)}
        for style in root.iterfind("{*}cellXfs/*"):
            number = style.get("numFmtId", "")
            styles.append((own.get(number, _PER_CENT_FORMATS.get(number, "")), style.get("fontId") in struck))
    paths = {each.get("Id"): each.get("Target", "") for each in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    for sheet in map(_attributes, fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/*")):
        path = posixpath.normpath(posixpath.join("xl", paths[sheet["id"]])).lstrip("/")
        with archive.open(path) as file:
            yield sheet["name"], _xlsx_sheet((element for _, element in iterparse(file)), styles)


def _xlsx_sheet(elements: Iterator[Element], styles: list[tuple[str, bool]]) -> Looks:
    looks, row = Looks(), -1
    for element in elements:
        match _tag(element):
            case "row":
                row = int(element.get("r", row + 2)) - 1
                if element.get("hidden") in _YES:
                    looks.hidden_rows.add(row)
                _xlsx_cells(element, row, styles, looks)
                element.clear()
            case "col" if element.get("hidden") in _YES:
                looks.hidden_columns.update(
                    range(int(element.get("min", 1)) - 1, int(element.get("max", 0)))[:_MOST_REPEATS]
                )
            case "mergeCell" if places := _places(element.get("ref", "")):
                looks.merged[places[0]] = places[-1]
            case "autoFilter" | "tablePart":
                looks.is_filtered = True
    return looks


def _xlsx_cells(cells: Element, row: int, styles: list[tuple[str, bool]], looks: Looks) -> None:
    for count, cell in enumerate(cells):
        style = int(cell.get("s", 0))
        added, is_struck = styles[style] if style < len(styles) else ("", False)
        if not len(cell) or not (added or is_struck or cell.get("t") == "e" or _tag(cell[0]) == "f"):
            continue
        place = next(iter(_places(cell.get("r", ""))), (row, count))
        formula, value = cell.findtext("{*}f"), cell.findtext("{*}v")
        if added:
            looks.formats[place] = added
        if is_struck:
            looks.struck.add(place)
        if formula:
            looks.note_formula(place, formula)
        if cell.get("t") == "e":
            looks.texts[place] = value or "#N/A"
        elif formula is not None and not value and cell.get("t") != "str":
            looks.texts[place] = f"={formula}"


def _of_ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Looks]]:
    styles = _OdsStyles()
    if "styles.xml" in archive.namelist():
        for element in fromstring(archive.read("styles.xml")).iter():
            styles.learn(element)
    looks, row, column_styles = Looks(), 0, list[str]()
    with archive.open("content.xml") as file:
        for _, element in iterparse(file):
            stated = _attributes(element)
            is_hidden = stated.get("visibility") in ("collapse", "filter")
            match _tag(element):
                case "table-column":
                    repeats = min(int(stated.get("number-columns-repeated", 1)), _MOST_REPEATS)
                    looks.hidden_columns.update(range(len(column_styles), len(column_styles) + repeats * is_hidden))
                    column_styles += (
                        [stated.get("default-cell-style-name", "")] * repeats * (len(column_styles) < 2**14)
                    )
                case "table-row":
                    repeats = int(stated.get("number-rows-repeated", 1))
                    looks.is_filtered |= stated.get("visibility") == "filter"
                    for each in range(row, row + repeats)[:_MOST_REPEATS]:
                        looks.hidden_rows.update([each] * is_hidden)
                        _ods_cells(element, each, column_styles, styles, looks)
                    row += repeats
                    element.clear()
                case "table":
                    yield stated.get("name", ""), looks
                    looks, row, column_styles = Looks(), 0, []
                case _:
                    styles.learn(element)


class _OdsStyles:
    def __init__(self) -> None:
        self._added: dict[str, str] = {}
        self.of_cells: dict[str, tuple[str, bool]] = {}

    def learn(self, element: Element) -> None:
        if _tag(element) == "number-style":
            literal = "".join(each.text or "" for each in element.iterfind("{*}text"))
            self._added[_attributes(element).get("name", "")] = meaningful(literal).replace("%", "％")
        elif _tag(element) == "style":
            stated = _attributes(element)
            added, is_struck = self.of_cells.get(stated.get("parent-style-name", ""), ("", False))
            for text in map(_attributes, element.iterfind("{*}text-properties")):
                is_struck = text.get("text-line-through-style", "solid" if is_struck else "none") != "none"
            self.of_cells[stated.get("name", "")] = (
                self._added.get(stated.get("data-style-name", ""), added),
                is_struck,
            )


def _ods_cells(cells: Element, row: int, column_styles: list[str], styles: _OdsStyles, looks: Looks) -> None:
    first = 0
    for cell in cells:
        stated = _attributes(cell)
        columns = range(first, first + int(stated.get("number-columns-repeated", 1)))
        first = columns.stop
        for column in columns[:_MOST_REPEATS] if len(cell) or "formula" in stated or "value" in stated else ():
            name = stated.get("style-name") or "".join(column_styles[column : column + 1])
            added, is_struck = styles.of_cells.get(name, ("", False))
            place, shown = (row, column), "".join(cell.itertext())
            if added := "%" if stated.get("value-type") == "percentage" else added:
                looks.formats[place] = added
            if is_struck:
                looks.struck.add(place)
            if formula := stated.get("formula"):
                looks.note_formula(place, formula)
                if stated.get("value-type") == "error" or shown.startswith(("#", "Err:")):
                    looks.texts[place] = shown if shown.startswith("#") else f"#{shown}"
            spans = int(stated.get("number-rows-spanned", 1)), int(stated.get("number-columns-spanned", 1))
            if spans != (1, 1):
                looks.merged[place] = (row + spans[0] - 1, column + spans[1] - 1)


def _of_xls(content: bytes) -> Iterator[tuple[str, Looks]]:
    """The format keeps formulas as byte code, which xlrd does not hand out."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError) as error:
        raise ValueError from error
    formats = {key: added_by(each.format_str or "") for key, each in book.format_map.items()}
    for sheet in book.sheets():
        looks = Looks(
            hidden_rows={row for row, each in sheet.rowinfo_map.items() if each.hidden},
            hidden_columns={column for column, each in sheet.colinfo_map.items() if each.hidden},
            merged={(top, left): (bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells},
            is_filtered=any("filterdatabase" in each.name.casefold() for each in book.name_obj_list),
        )
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                style = book.xf_list[cell.xf_index]
                if added := formats.get(style.format_key):
                    looks.formats[row, column] = added
                if book.font_list[style.font_index].struck_out:
                    looks.struck.add((row, column))
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    looks.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
        yield sheet.name, looks
