"""The list on the left: what a project holds."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFont
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHeaderView, QTableView

from noise_desk.core.exposure.plan import Activity, Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.sections.site import band_sign
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.chips import ChipDelegate, look_of
from noise_desk.gui.views.keyed_rows import NO_INDEX, RIGHT, SELECTABLE, Index, KeyedRowsModel, Role
from noise_desk.gui.views.table import put_cursor
from noise_desk.project import tree
from noise_desk.project.areas import by_area
from noise_desk.project.edits import with_area_renamed
from noise_desk.project.filtering import Filter
from noise_desk.project.model import STUDY_LISTS, Project
from noise_desk.project.tree import Address
from noise_desk.wording.language import phrase
from noise_desk.wording.names import name_of, title_of, value_name
from noise_desk.wording.symbols import Verbatim

Place = str | Address  # one of FIXED_PAGES, or a record


class FixedPage(NamedTuple):
    title: str
    icon_name: str
    is_used: Callable[[Project], object]  # else it is listed only while it is open


FIXED_PAGES = {
    "project": FixedPage(phrase("Project details"), "clipboard-list", lambda _: True),
    "overview": FixedPage(phrase("Site overview"), "factory", lambda own: len(own.workplaces) != 1 or own.activities),
    "matrix": FixedPage(phrase("Who does what"), "table-2", lambda own: len(own.workplaces) != 1 or own.activities),
    "measures": FixedPage(phrase("Measures"), "wrench", lambda own: own.measures),
    "instruments": FixedPage(phrase("Meters and rounds"), "gauge", lambda own: own.instruments or own.calibrations),
    "protectors": FixedPage(phrase("Hearing protectors"), "headphones", lambda own: own.protectors),
}
_GROUPS = {  # by title, the project's lists
    phrase("Workplaces"): ["workplaces"],
    phrase("Activities"): ["activities"],
    phrase("Noise maps"): ["floor_plans"],
    phrase("Weeks"): ["weeks"],
    phrase("Meter exports"): ["logs"],
    phrase("Studies"): list(STUDY_LISTS.values()),
}
_BY_AREA = ("workplaces", "activities")
_ID, _AREA = attrgetter("id"), attrgetter("area")
_Looks = tuple[dict[int, Any], dict[int, Any]]  # of the level and of the verdict


@dataclass(slots=True)
class _Entry:
    key: str
    group: str = ""
    position: int = 0  # in its group
    area: str = ""  # that it stands under, or whose heading it is
    remark: str = ""

    @property
    def place(self) -> Place | None:
        return ((self.group, self.key),) if self.group else self.key if self.key in FIXED_PAGES else None


class NavigatorModel(KeyedRowsModel):
    rows: list[_Entry]

    def __init__(self, parent: QObject, desk: Desk) -> None:
        super().__init__(parent)
        self._desk, self._strong_font = desk, QFont()
        self._strong_font.setBold(True)
        self._listed: object = None
        self.open_key = ""
        self._levels: dict[str, tuple[Assessment, _Looks]] = {}  # with what each was made from
        self._titles: dict[str, tuple[Record | None, dict[int, Any]]] = {}
        self._looks: dict[tuple[str, int], dict[int, Any]] = {}

    def key_of(self, row: _Entry) -> str:
        return row.key

    def refresh(self) -> bool:
        """True if rows came, went or moved. Most edits change only a record, and must not cost a new list."""
        self._looks.clear()
        lists = {name: getattr(self._desk.project, name) for names in _GROUPS.values() for name in names}
        found = self._found()
        fixed = [key for key, page in FIXED_PAGES.items() if key == self.open_key or page.is_used(self._desk.project)]
        listed = (
            fixed,
            [list(map(_ID, records)) for records in lists.values()],
            [list(map(_AREA, lists[name])) for name in _BY_AREA],
            found,
        )
        if listed == self._listed:
            return False
        self._listed, entries = listed, [_Entry(key) for key in fixed]
        for title, names in _GROUPS.items():
            members = [
                _Entry(record.id, name, at, getattr(record, "area", "").strip())
                for name in names
                for at, record in enumerate(lists[name])
            ]
            kept = [each for each in members if found is None or each.key in found]
            remark = self._desk.lang.say(" ({shown} of {count})", shown=len(kept), count=len(members))
            entries += [_Entry(title, remark=remark * (found is not None))] * bool(
                kept or (members and names[0] in _BY_AREA)
            )
            for area, own in sorted(by_area(kept), key=lambda pair: bool(pair[0])):  # else they would seem to have one
                entries += [_Entry(f"{title}/{area}", area=area), *own] if area else own
        self.take_rows(entries)
        self._looks.clear()
        self._levels.clear()
        self._titles.clear()
        return True

    def _found(self) -> set[str] | None:
        """None without a filter. A verdict is a group's, so it leaves the activities of the groups that have it."""
        desk, chosen = self._desk, self._desk.filter
        if chosen == Filter():
            return None
        project, workplaces = desk.project, desk.found_workplaces() or []
        used = {task.activity for each in workplaces for task in each.tasks}
        activities = (each for each in project.activities if chosen.finds(each))
        return {*map(_ID, workplaces), *(each.id for each in activities if each.id in used or not chosen.needs_results)}

    def _record(self, entry: _Entry) -> Record | None:
        """None also for a moment while Qt is told of a row that has gone."""
        records: tuple[Record, ...] = getattr(self._desk.project, entry.group, ())
        is_there = entry.position < len(records) and records[entry.position].id == entry.key
        return records[entry.position] if is_there else None

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else 3

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid() or not ((entry := self.rows[index.row()]).place or entry.area):
            return Qt.ItemFlag.NoItemFlags
        can_rename = (entry.group or entry.area) and index.column() == 0
        return SELECTABLE | Qt.ItemFlag.ItemIsEditable if can_rename else SELECTABLE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.look_of(index.row(), index.column()).get(role) if index.isValid() else None

    def look_of(self, row: int, column: int) -> dict[int, Any]:
        key = (self.rows[row].key, column)
        if key not in self._looks:
            self._looks[key] = self._level(self.rows[row])[column - 1] if column else self._title(self.rows[row])
        return self._looks[key]

    def _title(self, entry: _Entry) -> dict[int, Any]:
        record, known = self._record(entry), self._titles.get(entry.key)
        if known is None or known[0] is not record:
            known = self._titles[entry.key] = (record, self._title_of(entry, record))
        return known[1]

    def _title_of(self, entry: _Entry, record: Record | None) -> dict[int, Any]:
        lang = self._desk.lang
        if entry.group:
            title = title_of(record, lang) if record else ""
            return {
                Role.DisplayRole: f"{'    ' if entry.area else '  '}{title}",
                Role.EditRole: getattr(record, "name", ""),
                Role.ToolTipRole: widgets.tip(title),
            }
        if entry.area:
            texts: dict[int, Any] = {
                Role.DisplayRole: f"  {entry.area}",
                Role.EditRole: entry.area,
                Role.ToolTipRole: widgets.tip(Verbatim(entry.area)),
            }
            return {**texts, Role.FontRole: self._strong_font, Role.ForegroundRole: theme.ink(Tone.MUTED)}
        if entry.key in FIXED_PAGES:
            page = FIXED_PAGES[entry.key]
            return {Role.DisplayRole: lang.say(page.title), Role.DecorationRole: theme.picture(page.icon_name)}
        return {
            Role.DisplayRole: lang.say(entry.key) + entry.remark,
            Role.FontRole: self._strong_font,
            Role.ForegroundRole: theme.accent(),
        }

    def _level(self, entry: _Entry) -> _Looks:
        record = self._record(entry)
        if isinstance(record, Activity):
            level_db = self._desk.results.of_activity(self._desk.project, record).level.level_db
            return look_of(Cell(self._desk.lang.number(level_db), tone=Tone.MUTED)) | {
                Role.TextAlignmentRole: RIGHT
            }, {}
        result = self._desk.result_soon(record) if isinstance(record, Workplace) else None
        if result is None or result.day.lex_db is None:
            return {}, {}
        known = self._levels.get(entry.key)
        if known is None or known[0] is not result:
            known = self._levels[entry.key] = (result, self._level_of(result))
        return known[1]

    def _level_of(self, result: Assessment) -> _Looks:
        lang, rules = self._desk.lang, result.setting.rule_set
        told = "\n".join(
            f"{value_name(each, rules, lang)}: {name_of(result.decision.verdicts[each], lang)}"
            for each in rules.actions
        )
        return (
            {Role.DisplayRole: lang.number(result.judged_db), Role.TextAlignmentRole: RIGHT},
            look_of(band_sign(result, lang)) | {Role.ToolTipRole: widgets.tip(told), Role.AccessibleTextRole: told},
        )

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role != Role.EditRole or not index.isValid():
            return False
        desk, entry, name = self._desk, self.rows[index.row()], str(value).strip()
        if isinstance(place := entry.place, tuple):
            desk.apply(desk.lang.say("Renaming"), tree.changed(desk.project, place, name=name), place)
        elif entry.area:
            desk.apply(desk.lang.say("Renaming"), with_area_renamed(desk.project, entry.area, name))
        return True


class Navigator(QTableView):
    chosen = Signal(object)

    def __init__(self, desk: Desk) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._desk, self.entries = desk, NavigatorModel(self, desk)
        self._is_following = False
        self._drawn: dict[tuple[int, int], dict[int, Any]] = {}
        self.setModel(self.entries)
        self.setAccessibleName(desk.lang.say("Project"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setEditTriggers(QAbstractItemView.EditTrigger.DoubleClicked | QAbstractItemView.EditTrigger.EditKeyPressed)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + theme.GAP)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, widest in enumerate(("100,0", "Spitze 0"), 1):
            self.horizontalHeader().resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + theme.GAP)
        self.setItemDelegateForColumn(2, ChipDelegate(self))
        self.selectionModel().currentRowChanged.connect(self._row_changed)
        desk.changed.connect(self.refresh)
        desk.flushing.connect(self._commit)
        self.refresh()

    def refresh(self) -> None:
        self._is_following = True
        has_new_rows = self.entries.refresh()
        self._is_following = False
        if has_new_rows:
            self.clearSpans()
            for row, entry in enumerate(self.entries.rows):
                if entry.group not in _BY_AREA:  # which alone show a level
                    self.setSpan(row, 0, 1, 3)
        # Only rows in view are assessed, and only those that look different are drawn again.
        first = max(self.rowAt(0), 0)
        rows = range(
            first, min(first + self.height() // self.verticalHeader().defaultSectionSize() + 1, len(self.entries.rows))
        )
        before, self._drawn = self._drawn, {(row, at): self.entries.look_of(row, at) for row in rows for at in range(3)}
        for cell, drawn in self._drawn.items():
            if before.get(cell) != drawn:
                self.entries.dataChanged.emit(self.entries.index(*cell), self.entries.index(*cell))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._desk.menu_wanted.emit(self, event.globalPos())

    def _commit(self) -> None:
        if self.state() == QAbstractItemView.State.EditingState:
            self.setFocus()  # which ends the editing

    def _row_changed(self, index: QModelIndex) -> None:
        if index.isValid() and not self._is_following and (place := self.entries.rows[index.row()].place):
            self.chosen.emit(place)

    def mark(self, place: Place) -> None:
        key = self.entries.open_key = place if isinstance(place, str) else place[0][1]
        self.refresh()
        self._is_following = True
        row = next((at for at, entry in enumerate(self.entries.rows) if entry.key == key), -1)  # unless filtered out
        put_cursor(self, self.entries.index(row, 0))
        self._is_following = False

    def selected_addresses(self) -> list[Address]:
        index = self.currentIndex()
        place = self.entries.rows[index.row()].place if index.isValid() else None
        return [place] if isinstance(place, tuple) else []
