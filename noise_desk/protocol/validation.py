"""The validation as a record for a lab's quality files."""

import datetime
import platform
from collections.abc import Iterator

import numpy as np
import scipy

from noise_desk.protocol import cells
from noise_desk.protocol.document import (
    Block,
    Cell,
    Column,
    Document,
    Facts,
    Heading,
    KeyFigures,
    Paragraph,
    Part,
    Signatures,
    Tone,
)
from noise_desk.validation.figure import Figure, Outcome
from noise_desk.validation.run import Recomputed, Validation
from noise_desk.version import VERSION
from noise_desk.wording.language import UNKNOWN, Language, phrase

_OUTCOMES = {
    Outcome.MET: ("✓", phrase("met"), Tone.GOOD),
    Outcome.EXPLAINED: ("△", phrase("explained"), Tone.CAUTION),
    Outcome.FAILED: ("▲", phrase("failed"), Tone.ALERT),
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
        published=lang.notation(figure.published or UNKNOWN),
        explanation=lang.say(figure.erratum.explanation),
    )


def _row(figure: Figure, lang: Language) -> tuple[Cell, ...]:
    mark, word, tone = _OUTCOMES[figure.outcome]
    none, computed = Cell(lang.say("no bound")), figure.computed
    return (
        Cell(quantity_of(figure, lang)),
        none if figure.published is None else Cell(lang.notation(figure.published)),
        cells.figure(lang, computed, decimals=figure.decimals + 2)
        if computed is not None and np.isfinite(computed)
        else (none if figure.published is None else cells.NOT_KNOWN),
        cells.NOT_KNOWN
        if figure.published is None
        else Cell(f"± {lang.notation(np.format_float_positional(figure.tolerance, 8, trim='-'))}"),
        Cell(f"{mark} {lang.say(word)}", tone=tone),
    )


def _case(result: Recomputed, lang: Language) -> Iterator[Block]:
    yield Heading(f"{lang.say(result.case.source)}: {lang.say(result.case.title)}", 3)
    if result.error:
        yield Paragraph(lang.say("▲ This example could not be computed: {cause}", cause=result.error), Tone.ALERT)
        return
    titles = (lang.say("Published"), lang.say("Computed"), lang.say("Tolerance"))
    columns = (Column(lang.say("Quantity"), 4), *map(cells.numeric, titles), Column(lang.say("Result"), 1.2))
    yield cells.table(columns, [_row(figure, lang) for figure in result.figures])
    notes = (*(explanation_of(figure, lang) for figure in result.figures), lang.say(result.case.remark))
    yield from (Paragraph(note, Tone.MUTED) for note in notes if note)


def case_blocks(validation: Validation, lang: Language) -> Iterator[Block]:
    return (block for result in validation.cases for block in _case(result, lang))


def verdict(validation: Validation, lang: Language) -> Paragraph:
    if validation.has_passed:
        return Paragraph(lang.say("✓ This installation reproduces the published examples."), Tone.GOOD)
    return Paragraph(
        lang.say("▲ This installation does not reproduce all published examples. Do not sign its protocols."),
        Tone.ALERT,
    )


def validation_blocks(validation: Validation, lang: Language) -> Iterator[Block]:
    yield verdict(validation, lang)
    yield KeyFigures(
        tuple((lang.say(word), cells.whole(validation.counts[outcome])) for outcome, (_, word, _) in _OUTCOMES.items())
    )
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
            "rounds otherwise, and that the corrected figure is met. The published figures are taken from summaries of "
            "the sources. This is no certification."
        ),
        Tone.MUTED,
    )
    yield from case_blocks(validation, lang)


def validation_document(validation: Validation, lang: Language) -> Document:
    title = lang.say("Validation")
    lines = (("", lang.say("Place, date")), ("", lang.say("Checked by")))
    blocks = (*validation_blocks(validation, lang), Signatures(verdict(validation, lang).text, lines))
    return Document(lang.say("Validation record"), lang, (Part(title, blocks),), reference=f"Noise Desk {VERSION}")
