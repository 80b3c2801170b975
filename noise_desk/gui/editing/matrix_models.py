"""What the matrix shows: its inputs, and each group's result under them."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QFont

from noise_desk.core.exposure.plan import Activity, Strategy, Task, Workplace
from noise_desk.core.findings import Severity, Topic, count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.sections.answer import basis
from noise_desk.document.sections.site import band_cell
from noise_desk.gui.editing.fields import Field, field_of, shown
from noise_desk.gui.editing.marks import finding_at, marked
from noise_desk.gui.editing.matrix_sheet import (
    GROUP_ROWS,
    LEFT,
    NAME_COLUMN,
    NAME_ROW,
    SOURCE_COLUMNS,
    TOP,
    MatrixSheet,
    levels_text,
)
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.chips import look_of
from noise_desk.gui.views.keyed_rows import NO_INDEX, RIGHT, SELECTABLE, Index, Role
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.wording.findings import finding_texts
from noise_desk.wording.language import phrase
from noise_desk.wording.names import name_of, title_of, value_name
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

Look = dict[int, Any]
_CENTRED = Qt.AlignmentFlag.AlignCenter
_GROUP_TITLES = (phrase("Area"), phrase("Group"), phrase("People"))
_SOURCE_TITLES = (phrase("Area"), phrase("Activity"), phrase("Readings in dB(A)"))
_RESULT_TITLES = (phrase("Hours together"), phrase("LEX,8h in dB(A)"), phrase("Verdict"), phrase("Open points"))
_IN_THE_LEVELS_CELL = ("level_db", "readings", "estimated_level_db", "estimated_u_db")
_ABOUT_THE_LEVELS = (
    Topic.UNREADABLE,
    Topic.OUT_OF_RANGE,
    Topic.SPREAD_SPLIT_TASK,
    Topic.SPREAD_ADD_READINGS,
    Topic.ESTIMATE_WITHOUT_UNCERTAINTY,
)
_ABOUT_THE_SUM = (
    Topic.DURATIONS_DIFFER_FROM_DAY,
    Topic.DURATIONS_UNDER_8_H,
    Topic.DURATIONS_OVER_8_H,
    Topic.DAY_OVER_24_H,
)


class _SheetModel(QAbstractTableModel):
    """It grows and shrinks at its ends, so that the cursor stays where it is. A cell is described when it is drawn."""

    def __init__(self, parent: QObject, desk: Desk) -> None:
        super().__init__(parent)
        self.desk, self.lang, self.sheet = desk, desk.lang, MatrixSheet(Project(), desk.lang, {})
        self._rows = self._columns = 0
        self._looks: dict[tuple[int, int], Look] = {}
        self._strong_font = QFont()
        self._strong_font.setBold(True)

    def _take(self, sheet: MatrixSheet, rows: int) -> None:
        self.sheet, self._looks, columns = sheet, {}, sheet.size[1]
        if rows != self._rows:
            grows, ends = rows > self._rows, sorted((rows, self._rows))
            (self.beginInsertRows if grows else self.beginRemoveRows)(NO_INDEX, ends[0], ends[1] - 1)
            self._rows = rows
            (self.endInsertRows if grows else self.endRemoveRows)()
        if columns != self._columns:
            grows, ends = columns > self._columns, sorted((columns, self._columns))
            (self.beginInsertColumns if grows else self.beginRemoveColumns)(NO_INDEX, ends[0], ends[1] - 1)
            self._columns = columns
            (self.endInsertColumns if grows else self.endRemoveColumns)()
        self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._columns

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        if (key := (index.row(), index.column())) not in self._looks:
            self._looks[key] = self._describe(*key)
        return self._looks[key].get(role)

    def _describe(self, row: int, column: int) -> Look:
        raise NotImplementedError

    def _result(self, group: Workplace | None) -> Assessment | None:
        return self.desk.result_soon(group) if group and self.sheet.project is self.desk.project else None

    def _of_cell(self, cell: Cell) -> Look:
        return look_of(cell) | {Role.TextAlignmentRole: _CENTRED}


class MatrixModel(_SheetModel):
    def __init__(self, parent: QObject, desk: Desk) -> None:
        super().__init__(parent, desk)
        self.ranks: dict[str, int] = {}

    def new_sheet(self) -> MatrixSheet:
        return MatrixSheet(self.desk.project, self.lang, self.ranks)

    def refresh(self) -> None:
        self._take(sheet := self.new_sheet(), sheet.size[0])

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        is_editable = self.sheet.is_editable(index.row(), index.column())
        return SELECTABLE | Qt.ItemFlag.ItemIsEditable if is_editable else SELECTABLE

    def field_at(self, index: Index) -> Field:
        if index.row() < TOP:
            return field_of(Workplace, GROUP_ROWS[index.row()])
        return field_of(Activity, SOURCE_COLUMNS[index.column()] if index.column() < LEFT else "duration_h")

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_column = orientation is Qt.Orientation.Horizontal
        if role == Role.FontRole:
            return self._strong_font
        if role != Role.DisplayRole:
            return None
        if section < (LEFT if is_column else TOP):
            return self.lang.say((_SOURCE_TITLES if is_column else _GROUP_TITLES)[section])
        record = self.sheet.group(section) if is_column else self.sheet.source(section)
        return shortened(title_of(record, self.lang), 40) if record else "+"

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.enter(self.lang.say("Change in the matrix"), [(index.row(), index.column(), str(value))])
        return True

    def enter(self, name: str, entries: Iterable[tuple[int, int, str]]) -> None:
        sheet = self.new_sheet()
        for row, column, text in entries:
            if sheet.is_editable(row, column):
                sheet.put(row, column, text)
        self.desk.apply(name, sheet.project)

    def _describe(self, row: int, column: int) -> Look:
        shaded: Look = {Role.BackgroundRole: theme.shade()}
        if row < TOP and column < LEFT:
            return shaded | self._corner(row, column)
        if row < TOP:
            prompt = self.lang.say("+ Group") * (row == NAME_ROW)
            return (
                shaded
                | self._input(self.sheet.group(column), GROUP_ROWS[row], prompt)
                | {Role.TextAlignmentRole: _CENTRED}
            )
        if column >= LEFT:
            return self._hours(row, column)
        source, name = self.sheet.source(row), SOURCE_COLUMNS[column]
        if source and name == "readings":
            return self._levels(source)
        look = self._input(source, name, self.lang.say("+ Activity") * (column == NAME_COLUMN))
        if isinstance(source, Task) and name == "name" and (address := self.sheet.source_address(row)):
            owner = shortened(title_of(tree.get(self.sheet.project, address[:1]), self.lang))
            text = self.lang.say("Measured for {group} alone. Hours in another column share it.", group=owner)
            look |= {Role.FontRole: None, Role.ToolTipRole: widgets.tip(Verbatim(text))}
        return look

    def _corner(self, row: int, column: int) -> Look:
        if column == LEFT - 1:
            title = self.lang.say(_GROUP_TITLES[row])
            return {Role.DisplayRole: title, Role.TextAlignmentRole: RIGHT, Role.ForegroundRole: theme.ink(Tone.MUTED)}
        return {}

    def _input(self, record: Record | None, name: str, prompt: str) -> Look:
        if record is None:
            return {Role.DisplayRole: prompt, Role.EditRole: "", Role.ForegroundRole: theme.accent()}
        text = shown(record, name, self.sheet.project, self.lang)
        look: Look = {Role.DisplayRole: text, Role.EditRole: text, Role.ToolTipRole: widgets.tip(Verbatim(text))}
        if name == "name":
            look |= {Role.FontRole: self._strong_font, Role.DisplayRole: title_of(record, self.lang)[:]}
        return look | marked(finding_at(record, name, ()), text, self.lang)

    def _levels(self, source: Activity) -> Look:
        text, lang = levels_text(source, self.sheet.project, self.lang), self.lang
        result = self.desk.results.of_activity(self.sheet.project, source)
        level = result.level
        mean = f"{'≈' if level.is_estimated else 'Ø'} {lang.number(level.level_db)}" * (level.level_db is not None)
        whole = f"{mean}  ({text})" if mean and text else mean or text
        if level.is_estimated:
            whole = text = mean + f" ± {lang.exact(source.estimated_u_db)}" * (source.estimated_u_db is not None)
        look: Look = {Role.DisplayRole: whole, Role.EditRole: text, Role.ToolTipRole: widgets.tip(whole)}
        if not whole:
            look |= {Role.DisplayRole: lang.say("not measured"), Role.ForegroundRole: theme.ink(Tone.CAUTION)}
        faults = (
            each
            for each in result.findings
            if each.code in _ABOUT_THE_LEVELS and each.field_name in _IN_THE_LEVELS_CELL
        )
        return look | marked(next(faults, None), whole, lang)

    def _hours(self, row: int, column: int) -> Look:
        group, tasks = self.sheet.group(column), self.sheet.tasks(row, column)
        if group and group.strategy is not Strategy.TASK:
            text = self.lang.say("This group's day is measured as a whole.")
            return {Role.BackgroundRole: theme.shade(), Role.ToolTipRole: widgets.tip(text), Role.StatusTipRole: text}
        if not tasks:
            return {Role.EditRole: ""}
        result = self._result(group)
        if not self.sheet.is_editable(row, column):
            ids = {each.id for each in tasks}
            durations = [each.duration_h for each in result.day.tasks if each.task.id in ids] if result else []
            text = self.lang.say("These hours are changed on the group's page.")
            cell = Cell(" + ".join(map(self.lang.duration, durations)), tone=Tone.MUTED)
            return self._of_cell(cell) | {Role.ToolTipRole: widgets.tip(text), Role.StatusTipRole: text}
        text = shown(tasks[0], "duration_h", self.sheet.project, self.lang)
        findings = [each for each in result.findings if each.severity is not Severity.INFO] if result else []
        return self._of_cell(Cell(text)) | marked(finding_at(tasks[0], "duration_h", findings), text, self.lang)


class ResultsModel(_SheetModel):
    def show(self, sheet: MatrixSheet) -> None:
        self._take(sheet, len(_RESULT_TITLES))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_title = orientation is Qt.Orientation.Vertical and role == Role.DisplayRole
        return self.lang.say(_RESULT_TITLES[section]) if is_title else None

    def _describe(self, row: int, column: int) -> Look:
        look: Look = {Role.BackgroundRole: theme.shade()}
        if column == LEFT - 1:
            title = self._of_cell(Cell(self.lang.say(_RESULT_TITLES[row]), tone=Tone.MUTED))
            return look | title | {Role.TextAlignmentRole: RIGHT}
        if (result := self._result(self.sheet.group(column))) is None:
            return look
        lang, count = self.lang, count_open(result.findings)
        is_sum_off = any(each.code in _ABOUT_THE_SUM and each.severity is not Severity.INFO for each in result.findings)
        own = (
            Cell(
                f"{'△ ' * is_sum_off}{lang.duration(result.day.duration_h)}",
                tone=Tone.CAUTION if is_sum_off else Tone.PLAIN,
            ),
            Cell(lang.number(result.day.lex_db), is_strong=True),
            band_cell(result, lang),
            Cell(str(count), tone=Tone.CAUTION if count else Tone.MUTED),
        )
        verdicts = (
            f"{value_name(action, result.setting.rule_set, lang)}: {name_of(each, lang)}"
            for action, each in result.decision.verdicts.items()
        )
        told = finding_texts(result, lang)[: min(count, 8)] if row in (0, 3) else (*verdicts, basis(result, lang))
        return look | self._of_cell(own[row]) | {Role.ToolTipRole: widgets.tip("\n".join(told))}
