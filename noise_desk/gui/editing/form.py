"""Some fields of one record, or of several at once, as labelled inputs."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QPlainTextEdit, QWidget

from noise_desk.core.findings import Finding, Severity
from noise_desk.core.records import Record
from noise_desk.document.blocks import Tone
from noise_desk.document.cells import SEVERITY_TONES
from noise_desk.gui.editing.fields import Choices, field_of, shown, typed
from noise_desk.gui.editing.marks import finding_at, open_findings
from noise_desk.gui.editing.unit_line import UnitLine
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.following import Follower, bring_into_view
from noise_desk.project import tree
from noise_desk.project.edits import with_value
from noise_desk.project.tree import Address
from noise_desk.wording.findings import sentence
from noise_desk.wording.hints import hint_of, meaning_of_empty
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language

_PAUSE_MS = 1500  # after which a long text is committed, so that autosave has it
_MIXED = object()  # the choice shown where the records differ


def fill(box: QComboBox, choices: Choices, value: object, fallback_text: str) -> list[object]:
    """Returns the values by index: Qt's item data would turn a code into a plain string."""
    if value not in [choice for choice, _ in choices]:
        choices = [*choices, (value, fallback_text)]
    texts, offered = [text for _, text in choices], [choice for choice, _ in choices]
    if texts != [box.itemText(at) for at in range(box.count())]:
        box.clear()
        box.addItems(texts)
    box.setCurrentIndex(offered.index(value))
    return offered


def edit_name(field_name: str, lang: Language) -> str:
    return lang.say("Change of {field}", field=label_of(field_name, lang))


class Form(Follower):
    def __init__(
        self, desk: Desk, record_type: type[Record], names: Sequence[str], columns: int = 2, **titles: str
    ) -> None:
        super().__init__(desk)
        self.addresses: tuple[Address, ...] = ()
        self.inputs: dict[str, QWidget] = {}
        self._type, self._columns, self._titles = record_type, columns, titles
        self._labels: dict[str, QLabel] = {}
        self._notes: dict[str, QLabel] = {}
        self._cells: dict[str, QWidget] = {}
        self._offered: dict[str, list[object]] = {}
        self._pending: set[str] = set()
        self._placed: list[str] = []
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.commit)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(theme.GAP + 4)
        for name in names:
            self._add(name)
        for place in range(columns):
            self._grid.setColumnStretch(place, 1)
        self.offer(names)
        desk.flushing.connect(self.commit)

    def _add(self, name: str) -> None:
        field, title = field_of(self._type, name), self._titles.get(name) or label_of(name, self.lang)
        widget: QWidget
        if field.choices:
            widget = box = widgets.combo_box(title, 8)
            box.activated.connect(partial(self._chosen, name))
        elif field.is_long:
            widget = text = QPlainTextEdit(tabChangesFocus=True)
            text.setFixedHeight(3 * text.fontMetrics().lineSpacing() + 14)
            text.textChanged.connect(partial(self._typing, name))
            text.installEventFilter(self)
        else:
            widget = line = UnitLine()
            line.unit = field.unit
            line.textEdited.connect(lambda _text: self._pending.add(name))
            line.editingFinished.connect(self.commit)
            line.returnPressed.connect(self.focusNextChild)
        widget.setAccessibleName(title)
        widget.setToolTip(widgets.tip(hint_of(name, self.lang)))
        self.inputs[name], self._notes[name] = widget, widgets.rich_label()
        self._labels[name] = widgets.hint(f"{title} in {field.unit}" if field.unit else title)
        self._labels[name].setBuddy(widget)
        layout = widgets.column(self._labels[name], widget, self._notes[name], None)
        layout.setSpacing(1)
        self._cells[name] = widgets.panel(layout)
        self._cells[name].setParent(self)
        self._notes[name].hide()

    def widen(self, *columns: int) -> None:
        for place in columns:
            self._grid.setColumnStretch(place, 2)

    def offer(self, names: Collection[str]) -> None:
        """Only these of its fields apply now."""
        wanted = [name for name in self.inputs if name in names]
        if wanted == self._placed:
            return
        self._placed = wanted
        for name, cell in self._cells.items():
            self._grid.removeWidget(cell)
            if name in wanted:
                self._grid.addWidget(cell, *divmod(wanted.index(name), self._columns))
            cell.setVisible(name in wanted)
        if self.addresses:
            self.renew()

    def bind(self, *addresses: Address) -> None:
        if addresses != self.addresses:
            self.commit()
            self.addresses = addresses
            self.renew()

    def reveal(self, address: Address, field_name: str) -> bool:
        if address not in self.addresses or field_name not in self._placed:
            return False
        bring_into_view(self.inputs[field_name])
        return True

    def _records(self) -> list[Record]:
        return [record for address in self.addresses if (record := tree.get(self.desk.project, address))]

    def _typing(self, name: str) -> None:
        self._pending.add(name)
        self._pause.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.commit()
        return False

    def commit(self) -> None:
        while self._pending:
            name = self._pending.pop()
            widget = self.inputs[name]
            if isinstance(widget, QLineEdit | QPlainTextEdit):
                entered = partial(typed, name=name, text=_text_in(widget), project=self.desk.project, lang=self.lang)
                self._apply(name, entered)
                self.renew()  # also where nothing changed: 90 min then reads 1:30 h

    def _chosen(self, name: str, index: int) -> None:
        if (value := self._offered[name][index]) is not _MIXED:
            self._apply(name, partial(with_value, field_name=name, value=value))

    def _apply(self, name: str, change: Callable[[Record], Record]) -> None:
        if not self._records():
            return
        project, first = self.desk.project, self.addresses[0]
        for address in self.addresses:
            project = tree.updated(project, address, change)
        continues = (first, name) if field_of(self._type, name).is_long else None
        self.desk.apply(edit_name(name, self.lang), project, first, continues)

    def refresh(self) -> None:
        records, project, lang = self._records(), self.desk.project, self.lang
        record = records[0] if records else None
        self.setEnabled(record is not None)
        findings = open_findings(self.desk, self.addresses[0]) if record else []
        for name in self._placed:
            widget = self.inputs[name]
            field, text = field_of(self._type, name), shown(record, name, project, lang) if record else ""
            is_mixed = any(shown(each, name, project, lang) != text for each in records[1:])
            if isinstance(widget, QComboBox) and field.choices:
                value, text = (_MIXED, lang.say("differs")) if is_mixed else (getattr(record, name, field.empty), text)
                self._offered[name] = fill(widget, field.choices(project, lang), value, text)
            elif name not in self._pending and isinstance(widget, QLineEdit | QPlainTextEdit):
                widget.setPlaceholderText(lang.say("differs") if is_mixed else meaning_of_empty(self._type, name, lang))
                _put_text(widget, "" if is_mixed else text)
                if field.suggestions and isinstance(widget, UnitLine):
                    widget.suggest(field.suggestions(project))
            self._mark(name, finding_at(record, name, findings) if record and not is_mixed else None)

    def _mark(self, name: str, finding: Finding | None) -> None:
        """An error is spelled out in place; the result panel spells out a warning."""
        widget, note = self.inputs[name], self._notes[name]
        text = sentence(finding, self.lang) if finding else ""
        if text == widget.accessibleDescription():
            return
        widget.setAccessibleDescription(text)
        widget.setToolTip(widgets.tip(text or hint_of(name, self.lang)))
        widget.setStyleSheet(f"background: {theme.wash(SEVERITY_TONES[finding.severity]).name()}" if finding else "")
        note.setText(theme.coloured(f"▲ {text}", Tone.ALERT))
        note.setVisible(finding is not None and finding.severity is Severity.ERROR)


def _text_in(widget: QLineEdit | QPlainTextEdit) -> str:
    return widget.text() if isinstance(widget, QLineEdit) else widget.toPlainText()


def _put_text(widget: QLineEdit | QPlainTextEdit, text: str) -> None:
    if _text_in(widget).strip() == text:
        return
    if isinstance(widget, QLineEdit):
        widget.setText(text)
        widget.setCursorPosition(0)
    else:
        widget.blockSignals(True)
        widget.setPlainText(text)
        widget.blockSignals(False)
