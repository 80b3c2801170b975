"""Findings as a table."""

from collections.abc import Iterator, Sequence

from noise_desk.core.findings import Finding, count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.week import WeekResult
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph, Tone
from noise_desk.wording.findings import finding_texts
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of


def finding_heading(found: Sequence[Finding], lang: Language, level: int = 2) -> Heading:
    return Heading(lang.say("Notes") if found and not count_open(found) else lang.say("Open points"), level)


def finding_table(found: Sequence[Finding], texts: Sequence[str], lang: Language) -> Block:
    rows = [
        (Cell(name_of(finding.severity, lang), tone=cells.SEVERITY_TONES[finding.severity]), Cell(text))
        for finding, text in zip(found, texts, strict=True)
    ]
    if not rows:
        return Paragraph(lang.say("No open points."), Tone.MUTED)
    return cells.table((Column(lang.say("Kind")), Column(lang.say("Open point or note"), 8)), rows)


def findings(result: Assessment | WeekResult, lang: Language) -> Iterator[Block]:
    yield finding_table(result.findings, finding_texts(result, lang), lang)
