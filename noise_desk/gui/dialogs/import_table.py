"""The preview of a readings table: what was understood, and the columns to correct."""

from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QLabel,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.findings import Topic
from noise_desk.gui import look
from noise_desk.gui.asking import closing_buttons
from noise_desk.gui.background import Cancelled, with_progress
from noise_desk.protocol.cells import SEVERITY_TONES
from noise_desk.protocol.document import Tone
from noise_desk.readers.sheets import values
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.reading import Table, table_of
from noise_desk.readers.table.titles import DURATION_ROLES, ROLE_TITLES, Column, Layout, Role, find_layout, recognise
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim

OTHER_READER = 2  # the dialog's result when the user asks for the other kind of import
_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_WORKPLACES = 100, 60, 4
_UNITS = {values.HOURS: "h", values.MINUTES: "min", values.SECONDS: "s"}
_MEANINGS = [(None, None), *((role, unit) for role in Role for unit in (_UNITS if role in DURATION_ROLES else [None]))]


def _meaning_of(column: Column) -> tuple[Role | None, float | None]:
    usual_unit = values.MINUTES if column.role is Role.MINUTES else values.HOURS
    return column.role, (column.unit or usual_unit) if column.role in DURATION_ROLES else None


class TableDialog(QDialog):
    def __init__(
        self, parent: QWidget, lang: Language, sheets: list[Sheet], name: str, current: Workplace | None, is_file: bool
    ) -> None:
        super().__init__(parent)
        say = lang.say
        self.setWindowTitle(say("Import “{name}”", name=shortened(name)))
        self.table: Table | None = None
        self._lang, self._sheets, self._name = lang, sheets, name
        self._layouts = [find_layout(sheet) for sheet in sheets]
        self._sheet = look.combo_box(say("Sheet"), 20)
        self._sheet.addItems([sheet.name for sheet in sheets])
        self._sheet.setCurrentIndex(next((at for at, layout in enumerate(self._layouts) if layout), 0))
        self._sheet.currentIndexChanged.connect(self._show_sheet)
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText(say("none"))
        self.header_row.setKeyboardTracking(False)
        self.header_row.setAccessibleName(say("Header row"))
        self.header_row.valueChanged.connect(self._change_header)
        self.month_first = QCheckBox(say("Dates have the month first"))
        self.month_first.toggled.connect(self._read)
        self.grid = QTableWidget()
        self.grid.setAccessibleName(say("Preview"))
        self.grid.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.grid.setTabKeyNavigation(False)
        self.grid.horizontalHeader().hide()
        self.grid.horizontalHeader().setDefaultSectionSize(140)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.outcome = look.rich_label()
        self.into_current = QCheckBox(
            say("Add to “{name}”", name=shortened(title_of(current, lang), 40).replace("&", "&&")) if current else ""
        )
        self.into_current.setChecked(current is not None and (not is_file or not (current.tasks or current.readings)))
        self._has_current = current is not None
        buttons = closing_buttons(self, lang, say("Import"))
        self.import_button = buttons.buttons()[0]
        other = [look.button(say("Read as a meter export"), partial(self.done, OTHER_READER))] * is_file
        outcome_area = look.scrolling(look.column(self.outcome, None, margin=look.GAP))
        outcome_area.setFixedHeight(8 * self.fontMetrics().height())
        intro = look.hint(say("Above each column stands what it is read as. Correct it where that is wrong."))
        top = look.row((intro, 1), self.month_first, self._sheet, QLabel(say("Header row")), self.header_row)
        self.setLayout(
            look.column(
                top, (self.grid, 1), outcome_area, look.row(*other, self.into_current, None, buttons), margin=12
            )
        )
        self._sheet.setVisible(len(sheets) > 1)
        self.month_first.hide()
        self.resize(1080, 620)
        self._show_sheet()

    @property
    def joins_current(self) -> bool:
        return not self.into_current.isHidden() and self.into_current.isChecked()

    def _shown(self) -> tuple[Sheet, Layout]:
        sheet = self._sheets[self._sheet.currentIndex()]
        layout = self._layouts[self._sheet.currentIndex()] or Layout(-1, ())
        width = max(map(len, islice(sheet.rows, layout.header_index + _SHOWN_ROWS)), default=0)
        return sheet, replace(layout, columns=layout.columns + (Column(),) * (width - len(layout.columns)))

    def _show_sheet(self) -> None:
        (sheet, layout), say = self._shown(), self._lang.say
        self.header_row.blockSignals(True)
        self.header_row.setRange(0, min(len(sheet.rows), 1000))
        self.header_row.setValue(layout.header_index + 1)
        self.header_row.blockSignals(False)
        first = max(layout.header_index, 0)
        rows, columns = sheet.rows[first : first + _SHOWN_ROWS], layout.columns[:_SHOWN_COLUMNS]
        self.grid.setRowCount(0)
        self.grid.setRowCount(len(rows) + 1)
        self.grid.setColumnCount(len(columns))
        self.grid.setVerticalHeaderLabels(["", *(str(sheet.row_number(first + at)) for at in range(len(rows)))])
        texts = [
            say(ROLE_TITLES[role]) + (f" ({_UNITS[unit]})" if unit else "") if role else say("(not read)")
            for role, unit in _MEANINGS
        ]
        for place, column in enumerate(columns):
            box = look.combo_box(say("Meaning of column {number}", number=place + 1))
            box.addItems(texts)
            box.setCurrentIndex(_MEANINGS.index(_meaning_of(column)))
            box.activated.connect(partial(self._change_meaning, place))
            self.grid.setCellWidget(0, place, box)
            for number, row in enumerate(rows, 1):
                self.grid.setItem(number, place, QTableWidgetItem(shortened(row[place]) if place < len(row) else ""))
        self._read()

    def _change_header(self, number: int) -> None:
        sheet, _ = self._shown()
        self._layouts[self._sheet.currentIndex()] = Layout(
            number - 1, tuple(map(recognise, sheet.rows[number - 1] if number else ()))
        )
        self._show_sheet()

    def _change_meaning(self, place: int, index: int) -> None:
        (_, layout), (role, unit) = self._shown(), _MEANINGS[index]
        columns = list(layout.columns)
        columns[place] = Column(role, columns[place].title or str(place + 1), unit)
        columns = [replace(column, is_one_of_several=column.role is Role.LEVEL) for column in columns]
        self._layouts[self._sheet.currentIndex()] = replace(layout, columns=tuple(columns))
        self._read()

    def _read(self) -> None:
        lang, day_first = self._lang, False if self.month_first.isChecked() else None
        layouts = [
            replace(each, day_first=day_first) if each and Role.LEVEL in each.roles else None for each in self._layouts
        ]
        self.table = None
        try:
            if not any(layouts):
                raise Refusal("No column is read as LAeq yet. Choose it above the column that holds the levels.")
            pairs = list(zip(self._sheets, layouts, strict=True))
            self.table = with_progress(
                self, lang, lang.say("Reading “{name}” …", name=self._name), lambda _: table_of(pairs, self._name)
            )
            self.outcome.setText(self._understood(self.table))
        except Refusal as refusal:
            self.outcome.setText(look.coloured(Verbatim(f"▲ {refusal.text(lang)}"), Tone.ALERT))
        except Cancelled:
            self.outcome.clear()
        self.import_button.setEnabled(self.table is not None)
        self.into_current.setVisible(self._has_current and self.table is not None and len(self.table.workplaces) == 1)
        if self.table and any(note.code is Topic.DATE_ORDER_ASSUMED for note in self.table.notes):
            self.month_first.show()

    def _understood(self, table: Table) -> str:
        lang, lines = self._lang, []
        for workplace in table.workplaces[:_SHOWN_WORKPLACES]:
            parts = [
                name_of(workplace.strategy, lang),
                lang.count("{n} reading", "{n} readings", len(workplace.all_readings)),
            ]
            parts += [
                f"{shortened(title_of(task, lang), 30)} {lang.duration(task.duration_h)}"
                for task in workplace.tasks[:6]
            ]
            name = Verbatim(f"✓ {shortened(title_of(workplace, lang))}")
            lines.append(
                f"{look.coloured(name, Tone.GOOD, True)}: {look.coloured(Verbatim(', '.join(parts)), Tone.PLAIN)}"
            )
        if len(table.workplaces) > _SHOWN_WORKPLACES:
            lines.append(lang.say("{count} workplaces in all.", count=len(table.workplaces)))
        return "<br/>".join(
            (*lines, *(look.coloured(sentence(note, lang), SEVERITY_TONES[note.severity]) for note in table.notes[:30]))
        )
