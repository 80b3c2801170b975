"""What a table's account leaves out, and how to say it."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from noise_desk.core.findings import Finding, Topic, info, warning
from noise_desk.readers.table.account import HIDDEN_ROWS, Answers, Ledger, Reason, Use
from noise_desk.readers.table.roles import Meaning, Role
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.refusal import shortened

_MOST_NOTES = 60  # each workplace's findings repeat them
_REASONS = {
    Reason.ANSWERED: phrase("as you said"),
    Reason.HIDDEN: phrase("hidden"),
    Reason.STRUCK: phrase("struck through"),
    Reason.INVALID: phrase("marked as invalid"),
    Reason.TOTAL: phrase("a total"),
    Reason.TOO_SHORT: phrase("far too short"),
    Reason.PORTION: phrase("part of another row"),
    Reason.MEAN: phrase("a mean or other statistic"),
    Reason.RESULT: phrase("a calculated result"),
    Reason.LIMIT: phrase("a limit value"),
    Reason.CALIBRATION: phrase("a calibration check"),
    Reason.OTHER_QUANTITY: phrase("another quantity"),
    Reason.TEXT: phrase("text"),
    Reason.FOOTNOTE: phrase("a footnote"),
    Reason.NO_TIME: phrase("nobody spends time on it"),
    Reason.DERIVED: phrase("follows from other columns"),
    Reason.NO_BEARING: phrase("no bearing on the level"),
    Reason.NO_LEVELS: phrase("no readings"),
    Reason.OVERVIEW: phrase("an overview of results"),
}
USES = {
    Use.USE: phrase("Use it"),
    Use.IGNORE: phrase("Leave out"),
    Use.HEADING: phrase("Heading"),
    Use.WORKING_DAY: phrase("Working day"),
    Use.HEADER: phrase("Header"),
}
_HARMLESS = (Reason.TEXT, Reason.FOOTNOTE, Reason.NO_LEVELS, Reason.ANSWERED)


def reason_text(reason: Reason, lang: Language) -> str:
    return lang.say(_REASONS[reason])


def offer_text(offer: Answers, lang: Language) -> str:
    if len(set(offer.columns.values())) == 1 < len(offer.columns):
        adds_up = next(iter(offer.columns.values())).role is Role.HOURS
        return lang.say("Add them up") if adds_up else lang.say("Each such column is a group")
    if len(offer.columns) == 2 and Meaning() in offer.columns.values():
        return lang.say(
            "Only “{name}”", name=shortened(next(key for key, each in offer.columns.items() if each.role), 30)
        )
    if len(offer.columns) > 1:
        return ", ".join(f"{shortened(key, 20)}: {meaning.text(lang)}" for key, meaning in offer.columns.items())
    for meaning in offer.columns.values():
        return meaning.text(lang) if meaning.role else lang.say("Leave the column out")
    for key, use in offer.rows.items():
        if key.endswith(HIDDEN_ROWS):
            return lang.say("Use hidden rows") if use is Use.USE else lang.say("Leave hidden rows out")
        return {Use.USE: lang.say("Use the row"), Use.IGNORE: lang.say("Leave the row out")}.get(
            use, lang.say(USES[use])
        )
    for use in offer.sheets.values():
        return lang.say("Use the sheet") if use is Use.USE else lang.say("Leave the sheet out")
    return lang.say("Take it as the header")


class LeftOut(Struct, frozen=True):
    """A row, a column, or else a whole sheet."""

    reason: Reason
    text: str
    sheet: str = ""  # named among several
    row: int | None = None
    column: str = ""  # its letter
    is_title_line: bool = False

    def place(self, lang: Language) -> str:
        parts = (
            self.sheet and lang.say("sheet “{name}”", name=self.sheet),
            self.row and lang.say("row {number}", number=self.row),
            self.column and lang.say("column {letter}", letter=self.column),
        )
        return ", ".join(str(part) for part in parts if part)


def left_out_of(ledgers: Sequence[Ledger]) -> list[LeftOut]:
    return [each for ledger in ledgers for each in _of_sheet(ledger, ledger.sheet.name if len(ledgers) > 1 else "")]


def _of_sheet(ledger: Ledger, name: str) -> Iterator[LeftOut]:
    sheet = ledger.sheet
    if ledger.reason:
        yield from [LeftOut(ledger.reason, sheet.name, name)] * (sheet.is_hidden or any(map(any, sheet.rows)))
        return
    for block in ledger.blocks:
        rows = [sheet.rows[at] for at in block.body if at not in ledger.fates]
        for column in block.columns if rows else ():
            texts = (row[column.place] for row in rows if column.place < len(row) and row[column.place])
            if (column.role is None or column.stands_in) and (text := column.title or next(texts, "")):
                reason = Reason.DERIVED if column.stands_in else column.reason or Reason.NO_BEARING
                yield LeftOut(reason, shortened(text), name, column=column.letter)
    first_header = ledger.blocks[0].first_header
    for index, fate in sorted(ledger.fates.items()):
        if isinstance(fate, Reason):
            yield LeftOut(fate, ledger.label(index), name, sheet.row_number(index), is_title_line=index < first_header)


def notes_of(ledgers: Sequence[Ledger], left_out: Sequence[LeftOut]) -> tuple[Finding, ...]:
    """What is left out also stands among the findings, where scripts look for it."""
    notes = [note for ledger in ledgers for note in ledger.notes]
    titles = {shortened(column.title) for ledger in ledgers for block in ledger.blocks for column in block.columns}
    columns = dict.fromkeys(each.text for each in left_out if each.column and each.text in titles)
    notes += [info(Topic.COLUMNS_IGNORED, columns=tuple(columns)[:20])] * bool(columns)
    for each in left_out:
        finding = info if each.reason in _HARMLESS else warning
        if each.row and not each.is_title_line:
            notes.append(finding(Topic.ROW_IGNORED, row=each.row, text=each.text))
        elif each.column and each.text not in titles:
            notes.append(info(Topic.CELLS_IGNORED, column=each.column, text=each.text))
        elif not each.row and not each.column and each.reason is not Reason.NO_LEVELS:
            notes.append(finding(Topic.SHEET_IGNORED, name=each.text))
    return tuple(notes[:_MOST_NOTES])
