"""The validation as a record for a lab's quality files."""

import datetime
import platform
from collections.abc import Iterator

import numpy as np
import scipy

from noise_desk.document import cells
from noise_desk.document.blocks import (
    Block,
    Cell,
    Column,
    Document,
    Facts,
    Heading,
    Paragraph,
    Part,
    Signatures,
    Table,
    Tone,
)
from noise_desk.validation.figure import Figure, Kind, Outcome
from noise_desk.validation.run import Recomputed, Validation
from noise_desk.version import VERSION
from noise_desk.wording.language import UNKNOWN, Language, phrase

_OUTCOMES = {
    Outcome.MET: ("✓", phrase("met"), Tone.GOOD),
    Outcome.EXPLAINED: ("△", phrase("explained"), Tone.CAUTION),
    Outcome.FAILED: ("▲", phrase("failed"), Tone.ALERT),
}
_KINDS = {
    Kind.PUBLISHED: (
        phrase("Published figures"),
        phrase("They are taken from summaries of the sources, not from purchased copies."),
    ),
    Kind.SECOND_IMPLEMENTATION: (
        phrase("Figures of a second implementation"),
        phrase("They show that two programs read the formulas alike, not that a source agrees."),
    ),
    Kind.OWN_COPY: (
        phrase("Tables against the program's own copy"),
        phrase("They show that the copy is whole and is read rightly, not that the table is right."),
    ),
}


def quantity_of(figure: Figure, lang: Language) -> str:
    worst = lang.say("worst of {n} cells", n=figure.cells) if figure.cells > 1 else ""
    details = ": ".join(filter(None, (worst, lang.notation(figure.place))))
    return f"{lang.say(figure.quantity)} ({details})" if details else lang.say(figure.quantity)


def explanation_of(figure: Figure, lang: Language) -> str | None:
    if figure.erratum is None:
        return None
    return lang.say(
        "{quantity}: {corrected} is tested instead of {published}. {explanation}",
        quantity=quantity_of(figure, lang),
        corrected=lang.notation(figure.erratum.corrected),
        published=lang.notation(figure.stated or UNKNOWN),
        explanation=lang.say(figure.erratum.explanation),
    )


def _row(figure: Figure, lang: Language) -> tuple[Cell, ...]:
    mark, word, tone = _OUTCOMES[figure.outcome]
    none, computed = Cell(lang.say("no bound")), figure.computed
    return (
        Cell(quantity_of(figure, lang)),
        none if figure.stated is None else Cell(lang.notation(figure.stated)),
        cells.figure(lang, computed, decimals=figure.decimals + 2)
        if computed is not None and np.isfinite(computed)
        else (none if figure.stated is None else cells.NOT_KNOWN),
        cells.NOT_KNOWN
        if figure.stated is None
        else Cell(f"± {lang.notation(np.format_float_positional(figure.tolerance, 8, trim='-'))}"),
        Cell(f"{mark} {lang.say(word)}", tone=tone),
    )


def _case(result: Recomputed, lang: Language) -> Iterator[Block]:
    yield Heading(f"{lang.say(result.case.source)}: {lang.say(result.case.title)}", 3)
    if result.error:
        yield Paragraph(lang.say("▲ This example could not be computed: {cause}", cause=result.error), Tone.ALERT)
        return
    expected = lang.say("Expected") if result.case.kind is Kind.SECOND_IMPLEMENTATION else lang.say("Published")
    titles = (expected, lang.say("Computed"), lang.say("Tolerance"))
    columns = (Column(lang.say("Quantity"), 4), *map(cells.numeric, titles), Column(lang.say("Result"), 1.2))
    yield cells.table(columns, [_row(figure, lang) for figure in result.figures])
    notes = (*(explanation_of(figure, lang) for figure in result.figures), lang.say(result.case.remark))
    yield from (Paragraph(note, Tone.MUTED) for note in notes if note)


def case_blocks(validation: Validation, lang: Language) -> Iterator[Block]:
    for kind, (title, meaning) in _KINDS.items():
        yield from (Heading(lang.say(title)), Paragraph(lang.say(meaning), Tone.MUTED))
        yield from (block for result in validation.of_kind(kind).cases for block in _case(result, lang))


def count_table(validation: Validation, lang: Language) -> Table:
    """No total: the kinds prove different things."""
    rows = [
        (Cell(lang.say(title)), *(cells.whole(validation.of_kind(kind).counts[outcome]) for outcome in _OUTCOMES))
        for kind, (title, _) in _KINDS.items()
    ]
    outcomes = (cells.numeric(lang.say(word)) for _, word, _ in _OUTCOMES.values())
    return cells.table((Column(lang.say("Checked against"), 4), *outcomes), rows)


def verdict(validation: Validation, lang: Language) -> Paragraph:
    if validation.has_passed:
        return Paragraph(lang.say("✓ This installation reproduces all figures of this record."), Tone.GOOD)
    return Paragraph(
        lang.say("▲ This installation does not reproduce all figures of this record. Do not sign its protocols."),
        Tone.ALERT,
    )


def validation_blocks(validation: Validation, lang: Language) -> Iterator[Block]:
    yield verdict(validation, lang)
    yield count_table(validation, lang)
    libraries = f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    yield Facts(
        (
            (lang.say("Program"), Cell(f"Noise Desk {VERSION}")),
            (lang.say("Runs on"), Cell(f"{platform.platform(terse=True)}; {libraries}")),
            (lang.say("Date"), cells.date(lang, datetime.date.today())),
        )
    )
    yield Paragraph(
        lang.say(
            "Each figure is recomputed by the code that assesses. “Explained” means that the source has a misprint or "
            "rounds otherwise, and that the corrected figure is met. This is no certification."
        ),
        Tone.MUTED,
    )
    yield from case_blocks(validation, lang)


def validation_document(validation: Validation, lang: Language) -> Document:
    title = lang.say("Validation")
    lines = (("", lang.say("Place, date")), ("", lang.say("Checked by")))
    blocks = (*validation_blocks(validation, lang), Signatures(verdict(validation, lang).text, lines))
    return Document(lang.say("Validation record"), lang, (Part(title, blocks),), reference=f"Noise Desk {VERSION}")
