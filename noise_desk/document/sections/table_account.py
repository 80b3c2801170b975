"""How a table was read."""

from collections.abc import Iterator

from noise_desk.core.findings import Topic
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph
from noise_desk.readers.table.left_out import reason_text
from noise_desk.readers.table.reading import Account
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.symbols import Verbatim

SAID_BY_THE_ACCOUNT = (Topic.COLUMNS_IGNORED, Topic.ROW_IGNORED, Topic.CELLS_IGNORED, Topic.SHEET_IGNORED)
_MOST_LISTED = 200


def table_account(account: Account, lang: Language) -> Iterator[Block]:
    if not account.ledgers:
        return
    yield Heading(lang.say("How the table was read"), 1)
    blocks = (block for ledger in account.ledgers if not ledger.reason for block in ledger.blocks)
    used = dict.fromkeys(
        f"{column.name} → {column.meaning.text(lang)}"
        for block in blocks
        for column in block.columns
        if column.role and not column.stands_in
    )
    yield Paragraph(Verbatim(lang.say("Columns: {columns}.", columns="; ".join(used))))
    if account.left_out:
        columns = (Column(lang.say("Left out"), 4), Column(lang.say("Content"), 7), Column(lang.say("Reason"), 5))
        listed = account.left_out[:_MOST_LISTED]
        yield cells.table(
            columns,
            [
                (cells.verbatim(each.place(lang)), cells.verbatim(each.text), Cell(reason_text(each.reason, lang)))
                for each in listed
            ],
        )
    if len(account.left_out) > _MOST_LISTED:
        yield Paragraph(lang.say("--json lists all {count}.", count=len(account.left_out)))
    yield from (Paragraph(sentence(note, lang)) for note in account.notes if note.code not in SAID_BY_THE_ACCOUNT)
