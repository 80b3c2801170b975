"""What a workbook shows beyond its cells' values. Rows and columns count from 0."""

import re

from msgspec import Struct, field

from noise_desk.readers.sheets import values

Place = tuple[int, int]

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|([%<>])')
_REFERENCE = re.compile(r"(?<![\w!.$'])\[?\.?\$?[A-Z]{1,3}\$?(\d{1,7})\b(?!\()")
_OF_OTHER_SHEET = re.compile(r"""\[\$?[^.\]][^\]]*\]|![$\w]+(?::[$\w]+)?|"[^"]*\"""")


class Looks(Struct):
    formats: dict[Place, str] = field(default_factory=dict)  # the text that a number format adds
    texts: dict[Place, str] = field(default_factory=dict)  # errors, and formulas that were never calculated
    summarised: dict[Place, range] = field(default_factory=dict)  # the other rows that a formula draws on
    struck: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: dict[Place, Place] = field(default_factory=dict)  # from the first cell to the last
    is_filtered: bool = False

    def note_formula(self, place: Place, formula: str) -> None:
        rows = {int(row) - 1 for row in _REFERENCE.findall(_OF_OTHER_SHEET.sub("", formula))} - {place[0]}
        if len(rows) > 1:
            self.summarised[place] = range(min(rows), max(rows) + 1)


def meaningful(literal: str) -> str:
    """The part of a format's own text that changes what a number means."""
    text = literal.strip()
    first_word = re.split(r"[^a-z]", text.casefold())[0]
    return text if text[:1] in ("%", "<", ">") or first_word == "db" or values.unit_named(first_word) else ""


def added_by(number_format: str) -> str:
    parts = _LITERAL.findall(number_format.partition(";")[0])
    text = meaningful("".join(map("".join, parts)))
    # Only a bare per cent sign multiplies by 100.
    return text.replace("%", "％") if not any(sign == "%" for _, _, sign in parts) else text


def as_shown(text: str, added: str) -> str:
    try:
        number = float(text)
    except ValueError:
        return text
    if added.startswith("%"):
        return f"{100 * number:.12g} %"
    return f"{added[0]}{text} {added[1:]}".strip() if added[0] in "<>" else f"{text} {added.replace('％', '%')}"
