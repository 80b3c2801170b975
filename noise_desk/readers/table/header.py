"""Where a sheet's headers stand, and the title that they give each column."""

import re
from collections import Counter
from collections.abc import Sequence

from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import MOST_COLUMNS, Sheet
from noise_desk.readers.table import cells
from noise_desk.readers.table.account import Basis, Block, Column
from noise_desk.readers.table.roles import DOSE_FIELDS, Role
from noise_desk.readers.table.sketch import looks_like_levels
from noise_desk.readers.table.titles import (
    dose_roles_for,
    hint_in,
    is_known,
    names_a_level,
    recognise,
    unit_in,
    without_unit,
)
from noise_desk.wording.refusal import Refusal

HEADER_WITHIN_ROWS = 100
_MOST_HEADER_ROWS, _MOST_LAYOUTS, _MOST_HEADERS = 3, 200, 5000
_UNIT_CELL = re.compile(
    r"-|(?:in )?(?:db ?\(?[acz]?|h+(:mm)*(:ss)?|m+:ss|std\.?|min\.?|s|%)(?:/\w+|(?<![-)]) (?:der|des|of|pro"
    r"|je|per|am|a) \w+)?"
)


def _filled(row: Sequence[str]) -> list[str]:
    return [cell for cell in row[:MOST_COLUMNS] if cell]


def _holds_data(row: Sequence[str]) -> bool:
    """A level, or any number but those that count columns."""
    numbers = [cell for cell in _filled(row) if cell[0] in "0123456789<>" and not is_known(cell)]
    counts = [cell.rstrip(".") for cell in numbers] == [str(at + 1) for at in range(len(numbers))] and len(numbers) > 1
    return any(map(looks_like_levels, _filled(row))) or (not counts and any(map(_is_amount, numbers)))


def _is_amount(text: str) -> bool:
    try:
        cells.time(text)
    except ValueError:
        return False
    return True


def sense_of(row: Sequence[str]) -> tuple[int, int, int]:
    """How well a row would do as the header."""
    titles = _filled(row)
    roles = [recognise(title).role for title in titles]
    known = sum(map(is_known, titles))
    if Role.LEVEL in roles or (len(titles) > 1 and DOSE_FIELDS.keys() & roles):
        return 2 if len(titles) > 1 and not _holds_data(row) else 1, known, sum(map(bool, roles))
    if len(titles) < 2 or _holds_data(row) or any(title.endswith(":") for title in titles[:-1]):
        return 0, 0, 0
    return 2 if any(names_a_level(each) or dose_roles_for(each) for each in titles) else 0, known, sum(map(bool, roles))


def header_index(sheet: Sheet, within: int = HEADER_WITHIN_ROWS) -> int | None:
    """The first row that names a level over levels. Failing that, the row of text that most looks like titles."""
    rows = sheet.rows[:within]
    senses = [sense_of(row) for row in rows]
    named = [index for index, sense in enumerate(senses) if sense[0]]
    followed = [index for index in named if _stands_over_levels(sheet, index)] or named
    if followed:
        # Title lines may name a level too, but no data lies between them and the header.
        best = max(senses[index][0] for index in followed)
        first = next(index for index in followed if senses[index][0] == best)
        rivals = [index for index in followed if index >= first and not _has_table_rows(rows[first + 1 : index])]
        return max(rivals, key=senses.__getitem__)
    for index, row in enumerate(rows):
        is_text = len(_filled(row)) > 1 and not _holds_data(row)
        if is_text and any(_holds_data(each) for each in rows[index + 1 : index + 3]):
            return index - (index > 0 and senses[index - 1] > senses[index])
        if _has_table_rows([row]) and not any(cell.endswith(":") or is_known(cell) for cell in _filled(row)):
            break
    return None


def _has_table_rows(rows: Sequence[Sequence[str]]) -> bool:
    return any(looks_like_levels(cell) for row in rows for cell in _filled(row))


def _stands_over_levels(sheet: Sheet, index: int) -> bool:
    places = [place for place, title in enumerate(sheet.rows[index][:MOST_COLUMNS]) if names_a_level(title)]
    below = sheet.rows[index + 1 : index + 30]
    return any(looks_like_levels(row[place]) for row in below for place in places if place < len(row))


def blocks_of(sheet: Sheet, first: int | None, is_stated: bool = False) -> list[Block]:
    """`first` is the index of the first header, if there is one. Where the user states it, it has no row above."""
    width = min(max(map(len, sheet.rows), default=0), MOST_COLUMNS)
    if first is None:
        columns = [Column(place=place) for place in range(width)]
        return [Block(columns, {-1: columns}, list(range(len(sheet.rows))))]
    blocks: list[Block] = []
    start, index = 0, first
    while index < len(sheet.rows):
        rows = _header_rows(sheet, index, index if is_stated and not blocks else start)
        columns = _columns(sheet, rows, width)
        above = list(range(start, rows.start))
        # Title lines belong to the header below them.
        last_data = max((at for at in above if blocks and _holds_data(sheet.rows[at])), default=-1)
        if blocks:
            blocks[-1].body += [at for at in above if at <= last_data]
        if not blocks or not _is_same_layout(blocks[-1].columns, columns):
            blocks.append(Block(columns, {}))
        if len(blocks) > _MOST_LAYOUTS or len(blocks[-1].headers) >= _MOST_HEADERS:
            cause = Refusal(
                "The sheet holds more than {layouts} different tables, or repeats a header more than {headers} times.",
                layouts=_MOST_LAYOUTS,
                headers=_MOST_HEADERS,
            )
            raise cause.at(sheet=sheet.name, row=sheet.row_number(index))
        blocks[-1].headers[rows[-1]] = columns
        blocks[-1].body += [at for at in above if at > last_data]
        start = rows.stop
        index = _next_header(sheet, start, sheet.rows[index])
    blocks[-1].body += range(start, len(sheet.rows))
    return blocks


def _next_header(sheet: Sheet, start: int, last: Sequence[str]) -> int:
    for index in range(start, len(sheet.rows)):
        row = sheet.rows[index]
        if row == last:
            return index
        if sum(map(bool, row)) < 2 or any(cell[:1].isdigit() and looks_like_levels(cell) for cell in row):
            continue
        kind, known, _ = sense_of(row)
        if kind == 2 and known > 1 and _stands_over_levels(sheet, index):
            return index
        if known > 1 and len(_filled(sheet.rows[index - 1])) < 2 and _begins_other_table(sheet, index):
            return index
    return len(sheet.rows)


def _begins_other_table(sheet: Sheet, index: int) -> bool:
    """Of times or results: it has titles where the rows below have figures."""
    below = sheet.rows[index + 1 : index + 2]
    row = sheet.rows[index]
    figures = [place for place, cell in enumerate(below[0] if below else ()) if cell[:1].isdigit()]
    return bool(figures) and all("".join(row[place : place + 1]) for place in figures)


def _is_same_layout(first: Sequence[Column], second: Sequence[Column]) -> bool:
    """Apart from units, and from a first title that names what follows."""
    pairs = [(one, other) for one, other in zip(first, second, strict=True) if one.title or other.title]
    differ = [
        not (one.role and one.role is other.role) and without_unit(one.title) != without_unit(other.title)
        for one, other in pairs
    ]
    return not any(differ[1:]) and not (any(differ) and (pairs[0][0].role or pairs[0][1].role))


def _header_rows(sheet: Sheet, index: int, earliest: int) -> range:
    first, last = index, index
    while last - first < _MOST_HEADER_ROWS - 1 and _continues_header(sheet, last + 1):
        last += 1
    while last - first < _MOST_HEADER_ROWS - 1 and first > earliest and _spans_header(sheet, first - 1, last):
        first -= 1
    return range(first, last + 1)


def _is_units_row(row: Sequence[str]) -> bool:
    units = [values.tidy(cell).strip("()[]") for cell in _filled(row)]
    return bool(units) and all(map(_UNIT_CELL.fullmatch, units))


def _numeric_places(sheet: Sheet, below: int) -> set[int]:
    rows = sheet.rows[below + 1 : below + 12]
    return {place for row in rows for place, cell in enumerate(row[:MOST_COLUMNS]) if cell[:1].isdigit()}


def _continues_header(sheet: Sheet, index: int) -> bool:
    """Words or ordinals where the rows below have figures, and nothing where they have their names."""
    if index >= len(sheet.rows) or _holds_data(row := sheet.rows[index]):
        return False
    numeric = _numeric_places(sheet, index)
    over_numbers = [cell for place, cell in enumerate(row) if place in numeric and not cells.says_nothing(cell)]
    above = sheet.rows[index - 1]
    fills_gap = any(
        cell and not "".join(above[place : place + 1]) for place, cell in enumerate(row) if place in numeric
    )
    has_no_name = not next((cell for cell, title in zip(row, above, strict=False) if title), "")
    return _is_units_row(row) or (
        len(over_numbers) > 1 and (fills_gap or (has_no_name and not any(map(cells.is_error, row))))
    )


def _spans_header(sheet: Sheet, index: int, last: int) -> bool:
    """Titles over several columns, or over one that has none below. A line of text starts at the margin."""
    row, below = sheet.rows[index], sheet.rows[index + 1]
    if not any(row) or _holds_data(row) or any(re.search(r":(?: |$)", cell) for cell in row):
        return False
    numeric = _numeric_places(sheet, last)
    margin = min(place for each in sheet.rows[index + 1 : last + 6] for place, cell in enumerate(each) if cell)
    margin -= len(_filled(row)) > 1 and not "".join(below[margin : margin + 1])
    return any(
        cell and place > margin and (not "".join(below[place : place + 1]) or (place in numeric and is_known(cell)))
        for place, cell in enumerate(row)
        if place < len(below)
    )


def _spread(sheet: Sheet, index: int, rows: range, width: int) -> list[str]:
    """A merged cell stands over each of its columns. In text, a gap to its right shows that it was merged."""
    row = [*sheet.rows[index][:width], *[""] * (width - len(sheet.rows[index]))]
    for place in range(width):
        if last := sheet.looks.merged.get((index, place)):
            end = min(last[1] + 1, width)
            row[place:end] = [row[place]] * (end - place)
    if index < rows[-1] and not _is_units_row(below := sheet.rows[index + 1]):
        for place in range(1, min(width, len(below))):
            if not row[place] and below[place] and below[place - 1]:
                row[place] = row[place - 1]
    return row


def _columns(sheet: Sheet, rows: range, width: int) -> list[Column]:
    lines = [_spread(sheet, index, rows, width) for index in rows]
    has_units = len(rows) > 1 and _is_units_row(sheet.rows[rows[-1]])
    columns = []
    for place, parts in enumerate(zip(*lines, strict=True)):
        unit = parts[-1].strip("-") if has_units else ""
        unit = f" {unit}" if unit[:1] in ("(", "[") else f" [{unit}]" if unit else ""
        names = [" ".join(part.split()) for part in dict.fromkeys(parts[: len(parts) - has_units]) if part]
        column = _titled(names, unit)
        column.place = place
        columns.append(column)
    shared = Counter(column.own_title for column in columns)
    for column in columns:
        column.own_title *= shared[column.own_title] == 1  # else the title above is what tells them apart
    return columns


def _titled(names: Sequence[str], unit: str) -> Column:
    whole = recognise((" ".join(names) + unit).strip())
    if len(names) > 1:
        own = recognise(names[-1] + unit)
        is_overruled = not isinstance(hint_in(" ".join(names[:-1]), False), Role | None)
        if own.role and not whole.role and not is_overruled:
            whole.role, whole.basis = own.role, Basis.TITLE
        whole.own_title = names[-1]
        whole.unit = whole.unit or unit_in(names[0])[0]
    return whole
