"""What a study has to say."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from noise_desk.core.codes import Code
from noise_desk.core.findings import Finding
from noise_desk.core.records import Record
from noise_desk.core.statistics.levels import Floats
from noise_desk.document import cells
from noise_desk.document.blocks import Axis, Block, Cell, Column, Curve, Facts, Paragraph, Stroke, Table, Tone, XyChart
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of

Section = tuple[str, tuple[Block, ...]]
Pairs = tuple[tuple[str, Cell], ...]


@dataclass(frozen=True, slots=True)
class Report:
    headline: Pairs = ()
    sections: tuple[Section, ...] = ()
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, slots=True)
class Caption(Paragraph):
    """Says what to see in the chart before it, so a medium without charts leaves it out."""


def with_captions_inside(section: Section) -> Section:
    """An x-y chart takes its caption as the second line of its title, so that no page break parts them."""
    blocks: list[Block] = []
    for block in section[1]:
        if isinstance(block, Caption) and isinstance(chart := blocks[-1], XyChart):
            blocks[-1] = replace(chart, title=f"{chart.title}\n{block.text}")
        else:
            blocks.append(block)
    return section[0], tuple(blocks)


def traced(across: Floats, heights: Floats) -> tuple[tuple[float, float], ...]:
    return tuple(zip(across.tolist(), heights.tolist(), strict=True))


def upright(y: Axis, label: str, x: float, colour: int = -1) -> Curve:
    """A dashed line over the whole height."""
    return Curve(label, ((x, y.low), (x, y.high)), Stroke.DASHED, colour)


def fine_share(lang: Language, share: float | None, decimals: int = 1) -> Cell:
    return cells.NOT_KNOWN if share is None else Cell(lang.percent(share, decimals), share, decimals, "%")


def span(lang: Language, low: float, high: float, spread: float | None) -> Cell:
    return Cell(
        lang.say("{low} to {high}", low=measured(lang, low, spread).text, high=measured(lang, high, spread).text)
    )


def awaited(title: str, lang: Language) -> Section:
    """Stands in for a simulation until it is done."""
    return title, (
        Paragraph(lang.say("The simulation has not finished: it is running, or it was cancelled."), Tone.MUTED),
    )


def or_nothing_to_draw(blocks: Iterable[Block], lang: Language) -> tuple[Block, ...]:
    """For a section with settings of its own: it must stay, so that they can be changed again."""
    return tuple(blocks) or (Paragraph(lang.say("With these inputs there is nothing to draw."), Tone.MUTED),)


def measured(lang: Language, value: float | None, spread: float | None = None, unit: str = "") -> Cell:
    """With as many decimals as show three digits (in dB two) of its uncertainty or else of itself, and at least two."""
    scale = abs(spread or value or 1)
    digits = 2 if unit.strip().lower().startswith("db") else 3
    cell = cells.figure(lang, value, unit.strip(), min(max(digits - 1 - math.floor(math.log10(scale)), 2), 30))
    # In a workbook's number format, a quotation mark would end the unit, and % alone means a share of 1.
    return cell if value is None else replace(cell, unit=cell.unit.replace('"', "″").replace("%", "% ")[:30])


def entered(record: Record, name: str, lang: Language) -> Cell:
    value = getattr(record, name)
    if name in record.unread:
        return cells.verbatim(record.unread[name])
    if isinstance(value, bool):
        return Cell(lang.say("yes") if value else lang.say("no"))
    if isinstance(value, int | float):
        text = lang.exact(value)
        return Cell(text, value, len(text.replace(",", ".").partition(".")[2])) if "e" not in text else Cell(text)
    if isinstance(value, tuple) and value:
        return Cell("; ".join(map(lang.exact, value)))
    if not value:
        return cells.EMPTY
    if isinstance(value, Code):
        return Cell(name_of(value, lang))
    return cells.verbatim(value) if isinstance(value, str) else cells.date(lang, value)


def entered_facts(study: Record, names: Iterable[str], lang: Language) -> Facts:
    pairs = ((label_of(name, lang), entered(study, name, lang)) for name in names)
    return Facts(tuple(pair for pair in pairs if pair[1] is not cells.EMPTY))


def entered_table(rows: Sequence[Record], names: Sequence[str], lang: Language) -> Table:
    def is_numeric(name: str) -> bool:
        return any(isinstance(getattr(row, name), float) for row in rows)

    columns = [Column(label_of(name, lang), 3 if name in ("values", "note") else 1, is_numeric(name)) for name in names]
    return cells.table(columns, [[entered(row, name, lang) for name in names] for row in rows])
