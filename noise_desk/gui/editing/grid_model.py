"""The table model of every grid that edits records."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QFont

from noise_desk.core.exposure.plan import Reading, Task
from noise_desk.core.exposure.readings import Status
from noise_desk.core.exposure.screening import screen
from noise_desk.core.findings import Finding, Topic
from noise_desk.core.lab.studies import RingCell
from noise_desk.core.records import Record, by_id, name_key
from noise_desk.document.blocks import Tone
from noise_desk.gui.editing.fields import band_texts, field_of, shown, typed, with_band
from noise_desk.gui.editing.form import edit_name
from noise_desk.gui.editing.marks import finding_at, marked, open_findings
from noise_desk.gui.editing.rows import GridColumn, ListRows, Row, Slot, with_record
from noise_desk.gui.editing.task_names import needs_a_question
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.chips import look_of
from noise_desk.gui.views.keyed_rows import NO_INDEX, RIGHT, SELECTABLE, Index, KeyedRowsModel, Role
from noise_desk.project import tree
from noise_desk.project.edits import with_value
from noise_desk.project.model import Project
from noise_desk.wording.hints import hint_of
from noise_desk.wording.labels import label_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.wording.symbols import Verbatim

_EDITABLE = SELECTABLE | Qt.ItemFlag.ItemIsEditable


_ABOUT_ONE_BAND = (Topic.UNREADABLE, Topic.BANDS_INCOMPLETE)


def _is_figure(text: str) -> bool:
    return text.replace(",", "").replace(".", "").isdigit()


class GridModel(KeyedRowsModel):
    rows: list[Row]
    name_in_doubt = Signal(object, str)  # a task's address, and the name that was typed

    def __init__(self, parent: QObject, desk: Desk, source: ListRows, columns: Sequence[GridColumn]) -> None:
        super().__init__(parent)
        self.desk, self.source, self.columns = desk, source, tuple(columns)
        self._looks: dict[tuple[str, int], dict[int, Any]] = {}
        self._findings: list[Finding] = []
        self._voided: set[str] = set()
        self.findings_from: Callable[[], list[Finding]] | None = None  # where they are not those of the list's owner
        self._struck_font, self._strong_font = QFont(), QFont()
        self._struck_font.setStrikeOut(True)
        self._strong_font.setBold(True)

    def key_of(self, row: Row) -> str:
        return row.slots[-1].record.id

    def refresh(self) -> None:
        desk, parent = self.desk, self.source.parent
        self._findings = self.findings_from() if self.findings_from else open_findings(desk, parent)
        workplace = by_id(desk.project.workplaces, parent[0][1]) if parent else None
        result = desk.result_of(workplace) if workplace else None
        self._voided = (
            {key for key, each in result.samples.items() if each.status is Status.VOIDED} if result else set()
        )
        self.take_rows(self.source.rows(desk.project))
        before, self._looks = self._looks, {}
        # Only what was drawn and now looks different is drawn again.
        places = {self.key_of(row): place for place, row in enumerate(self.rows)}
        for (key, column), old in before.items():
            if key in places and self._look(places[key], column) != old:
                index = self.index(places[key], column)
                self.dataChanged.emit(index, index)

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def slot_at(self, index: Index) -> Slot | None:
        return self.rows[index.row()].slot_for(self.columns[index.column()]) if index.isValid() else None

    def is_editable(self, row: int, column: int) -> bool:
        return self.columns[column].computed is None and self.rows[row].slot_for(self.columns[column]) is not None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        flags = _EDITABLE if self.is_editable(index.row(), index.column()) else SELECTABLE
        return (
            flags | Qt.ItemFlag.ItemIsUserCheckable
            if Role.CheckStateRole in self._look(index.row(), index.column())
            else flags
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return super().headerData(section, orientation, role)
        column, lang = self.columns[section], self.desk.lang
        if role == Role.DisplayRole:
            unit = "" if column.title else field_of(column.record_type, column.name).unit
            return "\n".join(filter(None, (column.title or label_of(column.name, lang), unit)))
        if role == Role.ToolTipRole:
            return widgets.tip(hint_of(column.name, lang))
        return RIGHT if role == Role.TextAlignmentRole and column.is_numeric else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self._look(index.row(), index.column()).get(role) if index.isValid() else None

    def _look(self, row: int, column: int) -> dict[int, Any]:
        key = (self.key_of(self.rows[row]), column)
        if key not in self._looks:
            self._looks[key] = self._describe(self.rows[row], self.columns[column])
        return self._looks[key]

    def _describe(self, row: Row, column: GridColumn) -> dict[int, Any]:
        found: dict[int, Any] = {Role.TextAlignmentRole: RIGHT} if column.is_numeric else {}
        if len(row.slots) > 1 and row.shows_outer and not row.slots[0].is_new:
            found[Role.BackgroundRole] = theme.shade()
        if (slot := row.slot_for(column)) is None:
            return found | self._about_sharing(row, column)
        record, lang = slot.record, self.desk.lang
        if column.computed:
            return found if slot.is_new else found | look_of(column.computed(record))
        text = shown(record, column.name, self.desk.project, lang)
        text = text if column.band is None else band_texts(text)[column.band]
        found |= {Role.DisplayRole: text, Role.EditRole: text}
        if slot.is_new:
            is_first_new = next(each for each in row.slots if each.is_new) is slot
            return found | {Role.DisplayRole: column.prompt * is_first_new, Role.ForegroundRole: theme.accent()}
        if column.switch and (is_on := column.switch.is_on(record)) is not None:
            found[Role.CheckStateRole] = Qt.CheckState.Checked if is_on else Qt.CheckState.Unchecked
        if not text and field_of(column.record_type, column.name).choices:
            found |= {Role.DisplayRole: "▾", Role.ForegroundRole: theme.ink(Tone.MUTED), Role.TextAlignmentRole: RIGHT}
        if not text and column.stand_in:
            found |= {Role.DisplayRole: column.stand_in(record), Role.ForegroundRole: theme.ink(Tone.MUTED)}
        if len(text) > 12:
            found[Role.ToolTipRole] = widgets.tip(Verbatim(text))
        if len(row.slots) > 1 and column.name == "name":
            found[Role.FontRole] = self._strong_font
        if column.name != "exclusion_reason" and (reason := self._why_set_aside(record)):
            note = {Role.ToolTipRole: widgets.tip(reason), Role.StatusTipRole: reason}
            return found | note | {Role.FontRole: self._struck_font, Role.ForegroundRole: theme.ink(Tone.MUTED)}
        finding = finding_at(record, column.name, self._findings)
        if finding and column.band is not None and _is_figure(text) and finding.code in _ABOUT_ONE_BAND:
            return found
        return found | marked(finding, text, lang)

    def _about_sharing(self, row: Row, column: GridColumn) -> dict[int, Any]:
        """Under a shared task's name."""
        task = row.slots[0].record
        if column.name != "name" or not isinstance(task, Task) or not task.activity:
            return {}
        second_id = task.readings[1].id if len(task.readings) > 1 else row.slots[-1].record.id
        count = len(self.desk.project.users_of(task.activity))
        if row.slots[-1].record.id != second_id or count < 2:
            return {}
        text = self.desk.lang.say("shared by {count} groups", count=count)
        return {Role.DisplayRole: text, Role.ForegroundRole: theme.accent()}

    def _why_set_aside(self, record: Record) -> str:
        if isinstance(record, Reading | RingCell) and record.exclusion_reason.strip():
            return self.desk.lang.say("Excluded: {reason}", reason=record.exclusion_reason)
        return self.desk.lang.say("Void: the calibration drifted by more than 0.5 dB.") * (record.id in self._voided)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if (
            role == Role.CheckStateRole
            and (box := self.slot_at(index))
            and (switch := self.columns[index.column()].switch)
        ):
            self._apply(switch.edit_name, switch.turned(self.desk.project, box.address, not switch.is_on(box.record)))
            return True
        if role != Role.EditRole or not index.isValid() or not self.is_editable(index.row(), index.column()):
            return False
        row, column = self.rows[index.row()], self.columns[index.column()]
        slot, project = row.slot_for(column), self.desk.project
        is_name = (column.record_type, column.name) == (Task, "name")
        is_in_doubt = slot and is_name and needs_a_question(project, slot.address, str(value).strip())
        if not (slot and is_in_doubt and slot.is_shared):
            self._apply(edit_name(column.name, self.desk.lang), self._entered(project, row, column, str(value)))
        if slot and is_in_doubt:
            self.name_in_doubt.emit(slot.address, str(value).strip())
        return True

    def add_choice(self, index: Index, text: str) -> None:
        if adds := self.columns[index.column()].adds:
            project, value = adds(self.desk.project, text)
            self.choose(index, value, project)

    def choose(self, index: Index, value: object, project: Project | None = None) -> None:
        row, name = self.rows[index.row()], self.columns[index.column()].name
        if (slot := self.slot_at(index)) and (record := with_value(slot.record, name, value)) != slot.record:
            self._apply(edit_name(name, self.desk.lang), with_record(project or self.desk.project, row, slot, record))

    def _apply(self, name: str, project: Project) -> None:
        self.desk.apply(name, project, self.source.parent)

    def _entered(self, project: Project, row: Row, column: GridColumn, text: str) -> Project:
        if column.computed or (slot := row.slot_for(column)) is None:
            return project
        before = tree.get(project, slot.address) or slot.record
        if column.band is not None:
            text = with_band(shown(before, column.name, project, self.desk.lang), column.band, text)
        after = typed(before, column.name, text, project, self.desk.lang)
        return project if after == before else with_record(project, row, slot, after)

    def _without_blank_rows(self, project: Project, rows: Iterable[Row]) -> Project:
        for row in rows:
            record = tree.get(project, row.slots[-1].address)
            is_mere_row = record and len(row.slots[-1].address) > 1 and not isinstance(record, Task)
            if is_mere_row and replace(record, id="") == type(record)(id=""):
                project = tree.removed(project, row.slots[-1].address)
        return project

    def clear(self, indexes: Sequence[QModelIndex]) -> None:
        """A shared task whose name is cleared leaves this group's day; the others keep it as it is."""
        project = self.desk.project
        named = (self.slot_at(index) for index in indexes if self.columns[index.column()].name == "name")
        for address in (leaving := {slot.address for slot in named if slot and slot.is_shared}):
            project = tree.removed(project, address)
        indexes = [index for index in indexes if self.rows[index.row()].slots[0].address not in leaving]
        for index in indexes:
            project = self._entered(project, self.rows[index.row()], self.columns[index.column()], "")
        project = self._without_blank_rows(project, [self.rows[row] for row in {index.row() for index in indexes}])
        self._apply(self.desk.lang.say("Clearing cells"), project)

    def takes_cleanly(self, first: int, lines: Sequence[Sequence[str]]) -> bool:
        columns, project, lang = self.columns[first:], self.desk.project, self.desk.lang
        cells = {(place, text) for line in lines for place, text in enumerate(line) if text}
        return all(
            place < len(columns)
            and (
                columns[place].computed
                or not any(screen(typed(columns[place].record_type(), columns[place].name, text, project, lang)))
            )
            for place, text in cells
        )

    def paste(self, at: Index, lines: Sequence[Sequence[str]]) -> bool:
        """False, with nothing changed, if a filled cell would find no place."""
        columns = self.columns[at.column() :]
        begins_outer = [columns[0].name == "name" and any(line[:1]) for line in lines]
        rows = list(self.source.rows_for_paste(self.rows, at.row(), begins_outer))
        if len(rows) < len(lines) or any(any(line[len(columns) :]) for line in lines):
            return False
        project = self.desk.project
        for row, line, begins in zip(rows, lines, begins_outer, strict=True):
            name = getattr(row.slots[0].record, "name", "")
            if begins and row.slots[0].is_shared and name_key(line[0]) != name_key(name):
                raise Refusal(
                    "This would overwrite the shared activity “{name}”. Nothing was pasted; paste it at “+ Task”.",
                    name=shortened(name),
                )
            for column, text in zip(columns, line, strict=False):
                # A task's cells are empty on its further lines.
                if text or isinstance(row.slots[-1].record, column.record_type):
                    project = self._entered(project, row, column, text)
        self._apply(self.desk.lang.say("Pasting"), project)
        return True
