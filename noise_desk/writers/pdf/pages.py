"""Pages with their margins, bookmarks and numbers."""

import io
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from noise_desk.core.progress import Progress, unwatched
from noise_desk.document.blocks import Contents, Document, Heading, Start, Tone
from noise_desk.document.colours import ACCENT, INKS
from noise_desk.version import VERSION
from noise_desk.writers.pdf.archive import archived
from noise_desk.writers.pdf.blocks import Title, flowables, picture, title_of_part
from noise_desk.writers.pdf.contents import ContentsDrawing, destination
from noise_desk.writers.pdf.paging import Page, Story, pages_of
from noise_desk.writers.pdf.type_setting import REGULAR, STRONG, fitted, register_fonts

_LEFT, _RIGHT, _TOP, _BOTTOM = 22 * mm, A4[0] - 16 * mm, A4[1] - 27 * mm, 20 * mm  # room on the left for punching
_WIDTH = _RIGHT - _LEFT
_LOGO_WIDTH, _LOGO_HEIGHT = 42 * mm, 12 * mm
rl_config.useA85 = 0  # it only makes the file longer, and is slow


def pdf_bytes(document: Document, progress: Progress = unwatched) -> bytes:
    register_fonts()
    pages: list[Page] = []
    numbers: dict[int, int] = {}
    for run in _runs(document):
        progress(0.6 * run[0] / len(document.parts))
        pages += pages_of(partial(_story, document, run, numbers), _WIDTH, _TOP - _BOTTOM)
    numbers |= {title.part: number for number, page in enumerate(pages, 1) for title, _ in _titles(page) if title.start}
    buffer = io.BytesIO()
    canvas = Canvas(buffer, A4, initialFontName=REGULAR, pageCompression=0)  # type: ignore[arg-type]
    part_title = ""
    for number, page in enumerate(pages, 1):
        progress(0.6 + 0.4 * number / len(pages))
        begun = [title.plain_text for title, _ in _titles(page) if title.start]
        _bookmark(canvas, page)
        _draw(canvas, page)
        _draw_margins(
            canvas, document, begun[0] if getattr(page.placed[0][0], "start", None) else part_title, number, len(pages)
        )
        part_title = begun[-1] if begun else part_title
        canvas.showPage()
    canvas.save()
    title = " · ".join(filter(None, (document.title, document.reference or document.parts[0].title)))
    properties = {"title": title, "creator": document.issuer, "description": document.reference}
    return archived(buffer.getvalue(), properties, document.lang.code, document.project_file)


def _runs(document: Document) -> list[list[int]]:
    """The parts' places, from each new page to the next."""
    runs: list[list[int]] = []
    for place, part in enumerate(document.parts):
        if part.start is Start.PAGE or not runs:
            runs.append([])
        runs[-1].append(place)
    return runs


def _story(document: Document, run: Sequence[int], numbers: Mapping[int, int], width: float) -> Story:
    story: Story = []
    for place in run:
        story.append(title_of_part(document.parts[place], place))
        for block in document.parts[place].blocks:
            if isinstance(block, Contents):
                story += flowables(Heading(document.lang.say("Contents"), 3), document.lang, width)
                story.append(ContentsDrawing(list(enumerate(each.title for each in document.parts)), numbers, width))
            else:
                story += flowables(block, document.lang, width)
    return story


def _titles(page: Page) -> Iterator[tuple[Title, float]]:
    return ((each, depth) for each, depth in page.placed if isinstance(each, Title))


def _bookmark(canvas: Canvas, page: Page) -> None:
    for place, (title, depth) in enumerate(_titles(page)):
        if title.level in (1, 2):
            key = destination(title.part) if title.start else f"{canvas.getPageNumber()}.{place}"
            canvas.bookmarkPage(key, fit="XYZ", top=_TOP - page.scale * depth + 40)
            canvas.addOutlineEntry(title.plain_text[:200], key, title.level - 1)


def _draw(canvas: Canvas, page: Page) -> None:
    canvas.saveState()
    canvas.translate(_LEFT, _TOP)
    canvas.scale(page.scale, page.scale)
    for flowable, depth in page.placed:
        flowable.drawOn(canvas, 0, -depth)
    canvas.restoreState()


def _draw_margins(canvas: Canvas, document: Document, part_title: str, number: int, total: int) -> None:
    lang, rule_y, foot_y = document.lang, _TOP + 5 * mm, _BOTTOM - 8 * mm
    logo = picture(document.logo, _LOGO_WIDTH, _LOGO_HEIGHT) if document.logo else None
    room = _WIDTH - (logo.drawWidth + 4 * mm if logo else 0)
    if logo:
        logo.drawOn(canvas, _RIGHT - logo.drawWidth, rule_y + 1.5 * mm)
    canvas.setFont(STRONG, 11)
    if document.is_draft:
        canvas.setFillColor(HexColor(INKS[Tone.ALERT]))
        canvas.drawRightString(_LEFT + room, rule_y + 6 * mm, lang.say("DRAFT"))
    canvas.setFillColor(HexColor(ACCENT))
    canvas.drawString(_LEFT, rule_y + 6 * mm, document.title)
    canvas.setFillColor(HexColor(INKS[Tone.MUTED]))
    canvas.setFont(REGULAR, 8)
    line = " · ".join(filter(None, (document.issuer, document.reference)))
    canvas.drawString(_LEFT, rule_y + 2 * mm, fitted(line, REGULAR, 8, room))
    canvas.drawString(_LEFT, foot_y, fitted(part_title, REGULAR, 8, 0.4 * _WIDTH))
    canvas.drawCentredString(_LEFT + _WIDTH / 2, foot_y, f"Noise Desk {VERSION}")
    canvas.drawRightString(_RIGHT, foot_y, lang.say("Page {number} of {total}", number=number, total=total))
    canvas.setStrokeColor(HexColor(ACCENT))
    canvas.setLineWidth(0.6)
    canvas.line(_LEFT, rule_y, _RIGHT, rule_y)
