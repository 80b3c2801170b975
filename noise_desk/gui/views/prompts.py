"""Short questions and messages. Their text is never taken as markup."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QInputDialog, QMessageBox, QWidget

from noise_desk.gui.state.background import Cancelled
from noise_desk.gui.state.preferences import Preferences
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal


def run(dialog: QDialog) -> bool:
    try:
        return bool(dialog.exec())
    finally:
        dialog.deleteLater()


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "Noise Desk", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget, text: str) -> None:
    run(message_box(parent, QMessageBox.Icon.Warning, text))


def choose(parent: QWidget, lang: Language, question: str, answers: Sequence[str]) -> int:
    """Raises Cancelled."""
    box = message_box(parent, QMessageBox.Icon.Question, question)
    buttons = [box.addButton(answer.replace("&", "&&"), QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setEscapeButton(box.addButton(lang.say("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    run(box)
    for place, offered in enumerate(buttons):
        if box.clickedButton() is offered:
            return place
    raise Cancelled


def ask_text(parent: QWidget, question: str, text: str = "") -> str:
    """Raises Cancelled; an empty answer is none."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("Noise Desk")
    dialog.setLabelText(question)
    dialog.setTextValue(text)
    dialog.resize(440, dialog.sizeHint().height())
    if not run(dialog) or not dialog.textValue().strip():
        raise Cancelled
    return dialog.textValue().strip()


def closing_buttons(dialog: QDialog, lang: Language, accept_text: str) -> QDialogButtonBox:
    buttons = QDialogButtonBox()
    buttons.addButton(accept_text, QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    buttons.addButton(lang.say("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


@contextmanager
def guarded(parent: QWidget, lang: Language) -> Iterator[None]:
    """Around whatever a user sets off: cancelling ends it quietly, and a refusal with its message."""
    try:
        yield
    except Cancelled:
        pass
    except Refusal as refusal:
        tell(parent, refusal.text(lang))


def _chosen_files(dialog: QFileDialog, purpose: str) -> list[Path]:
    preferences = Preferences()
    if not run(dialog):
        raise Cancelled
    paths = [Path(name) for name in dialog.selectedFiles()]
    for key in (purpose, "any"):
        preferences.keep(f"folder/{key}", str(paths[0].parent))
    return paths


def _folder(purpose: str) -> str:
    preferences = Preferences()
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    known = (preferences.text(f"folder/{purpose}"), preferences.text("folder/any"), documents)
    return next((folder for folder in known if folder and Path(folder).is_dir()), str(Path.home()))


def files_to_open(parent: QWidget, title: str, filters: str, purpose: str, several: bool = False) -> list[Path]:
    dialog = QFileDialog(parent, title, _folder(purpose), filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles if several else QFileDialog.FileMode.ExistingFile)
    return _chosen_files(dialog, purpose)


def file_to_save(parent: QWidget, title: str, stem: str, suffix: str, purpose: str) -> Path:
    dialog = QFileDialog(parent, title, _folder(purpose), f"*{suffix}")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(
        "".join(each if each.isprintable() and each not in '\\/:*?"<>|' else "_" for each in stem[:80]) + suffix
    )
    return _chosen_files(dialog, purpose)[0]
