"""1.000 is one, or a thousand. Levels never are that large, but a study's numbers may be."""

import re
from collections.abc import Sequence

from noise_desk.wording.refusal import Refusal

Body = Sequence[tuple[int, Sequence[str]]]  # rows with their numbers

_OTHER_MARK = {".": ",", ",": "."}


def may_be_grouped(text: str, mark: str) -> bool:
    return bool(re.fullmatch(rf"[-+−]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[{_OTHER_MARK[mark]}]\d+)?", text))


def _shows_decimals(text: str, mark: str) -> bool:
    """Beyond doubt."""
    is_grouped_by_other = mark in text and may_be_grouped(text, _OTHER_MARK[mark])
    return is_grouped_by_other or (
        bool(re.fullmatch(rf"[-+−]?\d*[{mark}]\d+", text)) and not may_be_grouped(text, mark)
    )


def ungrouped(body: Body, marks: str) -> Body:
    """Where one mark is the table's decimal mark, the other one groups thousands."""
    cells = [(number, place, cell) for number, row in body for place, cell in enumerate(row)]
    decimal_marks = {mark for mark in _OTHER_MARK if any(_shows_decimals(cell, mark) for _, _, cell in cells)}
    with_hundreds = {place for _, place, cell in cells if re.fullmatch(r"\d{3}", cell)}
    for mark in marks:
        if decimal_marks == {_OTHER_MARK[mark]}:
            body = [
                (at, [cell.replace(mark, "") if may_be_grouped(cell, mark) else cell for cell in row])
                for at, row in body
            ]
        elif decimal_marks != {mark}:
            for number, place, cell in cells:
                if may_be_grouped(cell, mark) and (decimal_marks or place in with_hundreds):
                    cause = Refusal(
                        "“{text}” could have decimals or thousands. Write thousands without a mark.", text=cell
                    )
                    raise cause.at(row=number, column=str(place + 1))
    return body
