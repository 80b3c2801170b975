"""The manual, offline."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from noise_desk.gui.views import theme, widgets
from noise_desk.resources import resource
from noise_desk.wording.language import Language

_PICTURE_WIDTH = 900


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Qt shows a picture at its full size, which is that of the whole screen."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        sharpness = self.devicePixelRatioF()
        picture = QImage(str(resource("docs", "pictures", QUrl(name).fileName())))
        picture = picture.scaledToWidth(round(_PICTURE_WIDTH * sharpness), Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(sharpness)
        return picture


def show_manual(parent: QWidget, lang: Language) -> None:
    """It stays open beside the work."""
    name = f"manual.{lang.code}"
    if (dialog := parent.findChild(QDialog, name)) is None:
        dialog = QDialog(parent)
        dialog.setObjectName(name)
        dialog.setWindowTitle(lang.say("Manual"))
        browser = _Browser()
        browser.setAccessibleName(lang.say("Manual"))
        browser.document().setDocumentMargin(20)
        browser.setSource(QUrl.fromLocalFile(resource("docs", f"guide.{lang.code}.md")))
        buttons = widgets.row(
            widgets.button(lang.say("Back"), browser.backward), None, widgets.button(lang.say("Close"), dialog.close)
        )
        dialog.setLayout(widgets.column(browser, buttons, margin=theme.GAP))
        dialog.resize(_PICTURE_WIDTH + 90, 640)
    dialog.show()
    dialog.raise_()
