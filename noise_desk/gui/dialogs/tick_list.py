"""Choosing some of the project's texts: those that a protocol with codes may print, or the names to erase."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import closing_buttons
from noise_desk.wording.language import Language


class TickListDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        lang: Language,
        title: str,
        advice: str,
        labels: Mapping[str, str],
        ticked: Collection[str] = (),
        accept_text: str = "OK",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._texts = list(labels)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setAccessibleName(title)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        for text, label in labels.items():
            item = QListWidgetItem(label, self.list)
            item.setCheckState(Qt.CheckState.Checked if text in ticked else Qt.CheckState.Unchecked)
        buttons = widgets.row(
            widgets.button(lang.say("Tick all"), self._tick_all), None, closing_buttons(self, lang, accept_text)
        )
        self.setLayout(widgets.column(widgets.rich_label(advice), (self.list, 1), buttons, margin=theme.MARGIN))
        self.resize(720, 480)

    def _tick_all(self) -> None:
        for row in range(self.list.count()):
            self.list.item(row).setCheckState(Qt.CheckState.Checked)

    @property
    def ticked(self) -> frozenset[str]:
        rows = enumerate(self._texts)
        return frozenset(text for row, text in rows if self.list.item(row).checkState() is Qt.CheckState.Checked)
