"""Which free texts a protocol with codes may print."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from noise_desk.gui.views import widgets
from noise_desk.gui.views.prompts import closing_buttons
from noise_desk.wording.labels import LABELS, label_of
from noise_desk.wording.language import Language


class FreeTextsDialog(QDialog):
    def __init__(self, parent: QWidget, lang: Language, texts: Sequence[tuple[str, str]], kept: frozenset[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(lang.say("Free text"))
        self._texts = [text for _, text in texts]
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setAccessibleName(lang.say("Free text"))
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        for name, text in texts:
            label = label_of(name, lang) if name in LABELS else lang.say("File")
            item = QListWidgetItem(f"{label}: {text}", self.list)
            item.setCheckState(Qt.CheckState.Checked if text in kept else Qt.CheckState.Unchecked)
        advice = lang.say("Tick each text that tells nobody who is meant. The others are printed as “[withheld]”.")
        buttons = widgets.row(
            widgets.button(lang.say("Tick all"), self._tick_all), None, closing_buttons(self, lang, "OK")
        )
        self.setLayout(widgets.column(widgets.rich_label(advice), (self.list, 1), buttons, margin=12))
        self.resize(720, 480)

    def _tick_all(self) -> None:
        for row in range(self.list.count()):
            self.list.item(row).setCheckState(Qt.CheckState.Checked)

    @property
    def kept(self) -> frozenset[str]:
        rows = enumerate(self._texts)
        return frozenset(text for row, text in rows if self.list.item(row).checkState() is Qt.CheckState.Checked)
