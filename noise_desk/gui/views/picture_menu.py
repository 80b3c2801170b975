"""Any chart can be copied or saved as a picture."""

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QAction, QImage
from PySide6.QtWidgets import QApplication, QWidget

from noise_desk.gui.views.prompts import file_to_save, guarded
from noise_desk.project.safe_write import write_safely
from noise_desk.wording.language import Language

_SHARPNESS = 2


def encoded(image: QImage, image_format: str) -> bytes:
    buffer = QBuffer()
    image.save(buffer, image_format, 88 if image_format == "JPEG" else -1)  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def add_picture_menu(chart: QWidget, lang: Language) -> None:
    def picture() -> QImage:
        image = QImage(chart.size() * _SHARPNESS, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_SHARPNESS)
        chart.render(image)
        return image

    def save() -> None:
        with guarded(chart, lang):
            path = file_to_save(chart, lang.say("Save as picture"), chart.accessibleName(), ".png", "export")
            write_safely(path, encoded(picture(), "PNG"))

    def copy() -> None:
        QApplication.clipboard().setImage(picture())

    for text, action in ((lang.say("Copy as picture"), copy), (lang.say("Save as picture") + " …", save)):
        entry = QAction(text, chart)
        entry.triggered.connect(action)
        chart.addAction(entry)
    chart.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
