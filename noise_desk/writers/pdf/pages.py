"""Pages with their margins, bookmarks and numbers."""

import io
from functools import partial
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas

from noise_desk.core.progress import Progress, unwatched
from noise_desk.document.blocks import Document, Heading, Tone
from noise_desk.document.colours import ACCENT, INKS, RULE
from noise_desk.project.file import PDF_ATTACHMENT
from noise_desk.version import VERSION
from noise_desk.writers.pdf.blocks import Title, flowables, picture, with_headings_kept
from noise_desk.writers.pdf.type_setting import REGULAR, STRONG, fitted, register_fonts

_LEFT, _RIGHT, _TOP, _BOTTOM = 22 * mm, A4[0] - 16 * mm, A4[1] - 27 * mm, 20 * mm  # room on the left for punching
_WIDTH = _RIGHT - _LEFT
_LOGO_WIDTH, _LOGO_HEIGHT = 42 * mm, 12 * mm


def pdf_bytes(document: Document, progress: Progress = unwatched) -> bytes:
    register_fonts()
    story: list[platypus.Flowable] = []
    for place, part in enumerate(document.parts):
        progress(0.25 * place / len(document.parts))
        story += [platypus.PageBreak()] * bool(story)
        for block in (Heading(part.title, 1), *part.blocks):
            story += flowables(block, document.lang, _WIDTH)
    buffer = io.BytesIO()
    _Pages(buffer, document, progress).build(
        list(with_headings_kept(story, _WIDTH)), canvasmaker=partial(_Canvas, document)
    )
    return buffer.getvalue()


class _Pages(platypus.BaseDocTemplate):
    def __init__(self, buffer: io.BytesIO, document: Document, progress: Progress) -> None:
        frame = platypus.Frame(_LEFT, _BOTTOM, _WIDTH, _TOP - _BOTTOM, 0, 0, 0, 0)
        super().__init__(
            buffer,
            pagesize=A4,
            pageTemplates=[platypus.PageTemplate(frames=[frame], onPageEnd=self._draw_margins)],
            title=f"{document.title}: {document.parts[0].title}",
            author=document.issuer,
            subject=document.reference,
            creator=f"Noise Desk {VERSION}",
            lang=document.lang.code,
            initialFontName=REGULAR,
        )
        self._document, self._progress = document, progress
        self._logo = picture(document.logo, _LOGO_WIDTH, _LOGO_HEIGHT) if document.logo else None
        self._part_title, self._parts_begun, self._bookmarks = "", 0, 0

    def afterFlowable(self, flowable: platypus.Flowable) -> None:
        if not isinstance(flowable, Title) or flowable.level not in (1, 2):
            return
        if flowable.level == 1:
            self._progress(0.25 + 0.75 * self._parts_begun / len(self._document.parts))
            self._part_title, self._parts_begun = flowable.plain_text, self._parts_begun + 1
        self._bookmarks += 1
        key = str(self._bookmarks)
        self.canv.bookmarkPage(key, fit="XYZ", top=self.frame._y + 40)  # type: ignore[attr-defined]
        self.canv.addOutlineEntry(flowable.plain_text, key, flowable.level - 1, closed=len(self._document.parts) > 1)

    def _draw_margins(self, canvas: Canvas, _template: object) -> None:
        document, rule_y = self._document, _TOP + 5 * mm
        room = _WIDTH - (self._logo.drawWidth + 4 * mm if self._logo else 0)
        if self._logo:
            self._logo.drawOn(canvas, _RIGHT - self._logo.drawWidth, rule_y + 1.5 * mm)
        canvas.setFillColor(HexColor(ACCENT))
        canvas.setFont(STRONG, 11)
        canvas.drawString(_LEFT, rule_y + 6 * mm, document.title)
        canvas.setFillColor(HexColor(INKS[Tone.MUTED]))
        canvas.setFont(REGULAR, 8)
        line = " · ".join(filter(None, (document.issuer, document.reference)))
        canvas.drawString(_LEFT, rule_y + 2 * mm, fitted(line, REGULAR, 8, room))
        canvas.drawString(_LEFT, _BOTTOM - 8 * mm, fitted(self._part_title, REGULAR, 8, 0.4 * _WIDTH))
        canvas.drawCentredString(_LEFT + _WIDTH / 2, _BOTTOM - 8 * mm, f"Noise Desk {VERSION}")
        for colour, y in ((ACCENT, rule_y), (RULE, _BOTTOM - 4 * mm)):
            canvas.setStrokeColor(HexColor(colour))
            canvas.setLineWidth(0.6)
            canvas.line(_LEFT, y, _RIGHT, y)
        canvas.doForm(f"page{canvas.getPageNumber()}")  # filled in once the last page is known


class _Canvas(Canvas):
    def __init__(self, document: Document, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._document = document

    def save(self) -> None:
        total = self.getPageNumber() - 1
        for number in range(1, total + 1):
            self.beginForm(f"page{number}")
            self.setFont(REGULAR, 8)
            self.setFillColor(HexColor(INKS[Tone.MUTED]))
            text = self._document.lang.say("Page {number} of {total}", number=number, total=total)
            self.drawRightString(_RIGHT, _BOTTOM - 8 * mm, text)
            self.endForm()
        if self._document.project_file:
            _attach(self._doc, self._document.project_file)  # type: ignore[attr-defined]
        super().save()


def _attach(pdf: Any, content: bytes) -> None:
    """An embedded file after ISO 32000-1, 7.11.4; reportlab has no call for it."""
    stream = pdfdoc.PDFStream(pdfdoc.PDFDictionary({"Type": pdfdoc.PDFName("EmbeddedFile")}), content, filters=[])
    name = pdfdoc.PDFString(PDF_ATTACHMENT)
    files = pdfdoc.PDFDictionary({"F": pdf.Reference(stream)})
    described = pdfdoc.PDFDictionary({"Type": pdfdoc.PDFName("Filespec"), "F": name, "UF": name, "EF": files})
    embedded = pdfdoc.PDFDictionary({"Names": pdfdoc.PDFArray([name, pdf.Reference(described)])})
    pdf.Catalog.Names = pdfdoc.PDFDictionary({"EmbeddedFiles": embedded})
