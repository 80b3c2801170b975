"""Writes docs/validation.md from the cases that `noise-desk validate` runs."""

from collections.abc import Iterator
from pathlib import Path

from noise_desk.document.blocks import Block, Heading, Paragraph, Table
from noise_desk.document.validation import case_blocks, count_table
from noise_desk.validation.run import validate
from noise_desk.wording.language import language

PAGE = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
_INTRODUCTION = """# Validation

`noise-desk validate`, or **Help → Validation**, recomputes these examples on your own installation, with the code that
assesses. `--pdf OUT` writes them as a record to sign and file. The tests run the same list, and
`packaging/make_validation_page.py` writes this page from it.

Three kinds of check are counted apart. “Explained” means that the source has a misprint or rounds otherwise, and that
the corrected figure is met. A table counts as one figure and shows its worst cell. The tolerance is half a unit of the
last printed digit, and wider only for tables that are themselves approximate and for Monte Carlo. The
[sources](methods.md) hold more examples than these. This is no certification."""


def _markdown(block: Block) -> Iterator[str]:
    match block:
        case Heading(text, level):
            yield f"{'#' * level} {text}"
        case Paragraph(text):
            yield text
        case Table(columns, rows):
            yield f"| {' | '.join(column.title for column in columns)} |"
            yield f"| {' | '.join('---:' if column.is_numeric else '---' for column in columns)} |"
            yield from (f"| {' | '.join(cell.text for cell in row)} |" for row in rows)


def page_text() -> str:
    validation, lang = validate(), language("en")
    blocks = ("\n".join(_markdown(block)) for block in (count_table(validation, lang), *case_blocks(validation, lang)))
    return "\n\n".join((_INTRODUCTION, *blocks)) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page_text(), "utf-8", newline="\n")
