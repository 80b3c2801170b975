"""A PDF's pages on the screen, and on a printer."""

from functools import lru_cache
from typing import Any

import pypdfium2
from PySide6.QtCore import QAbstractListModel, QRect, QSize, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPalette, QPixmap
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QAbstractItemView, QApplication, QListView, QProgressDialog, QWidget

from noise_desk.gui.views.keyed_rows import NO_INDEX, Index, Role
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal

PAGE_SIZE = QSize(620, 877)
_PRINTED_WIDTH = 2480  # pixels across A4: 300 dpi


def _page_image(pdf: Any, place: int, width: float) -> QImage:
    page = pdf[place]
    picture = page.render(scale=width / page.get_width()).to_pil().convert("RGB")
    return QImage(
        picture.tobytes(), picture.width, picture.height, 3 * picture.width, QImage.Format.Format_RGB888
    ).copy()


class PagesModel(QAbstractListModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._pdf: Any = ()
        self._sharpness = parent.devicePixelRatioF()
        self._page = lru_cache(6)(self._rendered)

    def show(self, content: bytes) -> None:
        self.beginResetModel()
        self._pdf = pypdfium2.PdfDocument(content)
        self._page.cache_clear()
        self.endResetModel()

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self._pdf)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self._page(index.row()) if index.isValid() and role == Role.DecorationRole else None

    def _rendered(self, place: int) -> QPixmap:
        pixmap = QPixmap.fromImage(_page_image(self._pdf, place, self._sharpness * PAGE_SIZE.width()))
        pixmap.setDevicePixelRatio(self._sharpness)
        return pixmap


class Preview(QListView):
    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.pages = PagesModel(self)
        self.setModel(self.pages)
        self.setAccessibleName(lang.say("Preview"))
        self.setUniformItemSizes(True)
        self.setSpacing(6)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalScrollBar().setSingleStep(30)
        self.viewport().setBackgroundRole(QPalette.ColorRole.Mid)
        self.setFixedWidth(PAGE_SIZE.width() + 40)


def a4_printer() -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setFullPage(True)  # the protocol has its own margins
    return printer


def print_pdf(parent: QWidget, lang: Language, content: bytes, printer: QPrinter) -> None:
    pdf, painter = pypdfium2.PdfDocument(content), QPainter()
    places = range(max(printer.fromPage(), 1) - 1, min(printer.toPage() or len(pdf), len(pdf)))
    if not painter.begin(printer):
        raise Refusal("The printer does not answer.")
    progress = QProgressDialog(lang.say("Printing …"), lang.say("Cancel"), 0, len(places), parent)
    progress.setWindowModality(Qt.WindowModality.ApplicationModal)
    for number, place in enumerate(places):
        progress.setValue(number)
        QApplication.processEvents()
        if progress.wasCanceled():
            printer.abort()
            break
        if number:
            printer.newPage()
        image = _page_image(pdf, place, _PRINTED_WIDTH)
        size = image.size().scaled(painter.viewport().size(), Qt.AspectRatioMode.KeepAspectRatio)
        painter.drawImage(QRect(0, 0, size.width(), size.height()), image)
    painter.end()
    progress.reset()
    progress.deleteLater()
