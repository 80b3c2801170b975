"""The version, and the message for an error that should not happen."""

import platform
import traceback

from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from noise_desk.gui.views.prompts import message_box, run
from noise_desk.version import VERSION
from noise_desk.wording.language import Language


def show_about(parent: QWidget, lang: Language) -> None:
    text = lang.say(
        "Assesses noise at work after ISO 9612, with five further methods side by side. It is not certified by anyone."
    )
    run(message_box(parent, QMessageBox.Icon.Information, f"Noise Desk {VERSION}\n\n{text}"))


def show_error(parent: QWidget, lang: Language, error: BaseException) -> None:
    details = f"Noise Desk {VERSION}, Python {platform.python_version()}, {platform.platform()}\n"
    details += "".join(traceback.format_exception(error))
    text = lang.say(
        "Something went wrong in Noise Desk. Your work is still there; please save it. The details help to find the "
        "cause."
    )
    box = message_box(parent, QMessageBox.Icon.Critical, text)
    box.setDetailedText(details)
    box.setEscapeButton(box.addButton(lang.say("Close"), QMessageBox.ButtonRole.AcceptRole))
    copy = box.addButton(lang.say("Copy details"), QMessageBox.ButtonRole.ActionRole)
    run(box)
    if box.clickedButton() is copy:
        QApplication.clipboard().setText(details)
