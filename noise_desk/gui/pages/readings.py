"""The tab where a workplace's plan is entered."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget, QToolButton

from noise_desk.core.exposure.dosing import STATED_FIELDS
from noise_desk.core.exposure.plan import Reading, Strategy, Task, Workplace
from noise_desk.core.records import Record
from noise_desk.document.blocks import Cell, Tone
from noise_desk.gui.editing.form import Form, edit_name
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, NestedRows, SeriesRows
from noise_desk.gui.editing.task_names import detach_after_asking
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.keyed_rows import Role
from noise_desk.gui.views.prompts import guarded
from noise_desk.project import tree
from noise_desk.project.edits import with_meter_where_missing, without_meter
from noise_desk.project.tree import Address
from noise_desk.wording.hints import hint_of

_OF_READING = ("worker", "date", "start", "position", "instrument", "calibration", "note", "exclusion_reason")
_OF_THE_DAY = ("working_day_h", "group_size")
_OF_TASK = (
    "estimated_level_db",
    "estimated_u_db",
    "estimate_source",
    "estimate_study",
    "observed_durations_h",
    "pattern",
    "cycle_minutes",
    "instrument",
)


class ReadingsTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        lang = self.lang
        self.setup = Form(desk, Workplace, ("instrument", "working_day_h", "group_size", "calibration"), columns=4)
        self.setup.widen(0, 3)
        self._for_all = widgets.button(lang.say("Use this meter wherever none is stated"), self._share_meter)
        self._for_all.hide()
        level = GridColumn(Reading, "level_db", 1.15, prompt=lang.say("+ Reading"))
        peak_and_length = (GridColumn(Reading, "peak_db", 0.85), GridColumn(Reading, "minutes", 1))
        plan_columns = (
            GridColumn(Task, "name", 2.5, lang.say("Task"), prompt=lang.say("+ Task")),
            GridColumn(Task, "duration_h", 0.95, lang.say("Duration\nh per day")),
            GridColumn(Task, "shortest_h", 0.9, lang.say("Shortest\nduration")),
            GridColumn(Task, "longest_h", 0.9, lang.say("Longest\nduration")),
            level,
            *peak_and_length,
            GridColumn(Task, "", 1.45, lang.say("Task's level\nand share"), self._task_result),
        )
        others = (
            GridColumn(Reading, "worker", 1.5),
            GridColumn(Reading, "date", 1.1),
            GridColumn(Reading, "note", 2.4),
        )
        self.plan = Grid(
            desk, lang.say("Tasks and readings"), NestedRows("tasks", Task, "readings", Reading), plan_columns
        )
        self.series = Grid(desk, lang.say("Readings"), SeriesRows(), (level, *peak_and_length, *others))
        self.series.view.verticalHeader().show()
        self.plan.explain_when_empty(
            "keyboard",
            lang.say(
                "Just type: the task's name, Enter, its hours per day, Enter, then each measured level with Enter. "
                "You can also paste a table here."
            ),
        )
        self.series.explain_when_empty("keyboard", lang.say("Type the first level at “+ Reading”, and press Enter."))
        self._hint, self._total = widgets.rich_label(), widgets.rich_label(wraps=False)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._hint.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 4)

        self.reading_form, self.task_form = (
            Form(desk, Reading, (*_OF_READING, *STATED_FIELDS), 4),
            Form(desk, Task, _OF_TASK, 4),
        )
        self.details = QTabWidget()
        self.details.tabBar().setAccessibleName(lang.say("Details"))
        for form in (self.reading_form, self.task_form):
            self.details.addTab(widgets.panel(widgets.column(form, margin=theme.GAP)), "")
        self.details_button = QToolButton()
        self.details_button.setText(lang.say("Details"))
        self.details_button.setCheckable(True)
        self.details_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        QShortcut(QKeySequence("F4"), self, self.details_button.toggle)
        self.details_button.setToolTip(widgets.tip(lang.say("Who, when, instrument, note; a task's estimate (F4)")))
        self.details_button.toggled.connect(self._show_details)

        self._own_copy = widgets.button(lang.say("Own copy"), self._detach)
        self._own_copy.setToolTip(widgets.tip(lang.say("Detaches this group's task from the shared activity.")))
        self._own_copy.hide()
        setup = widgets.column(self.setup, widgets.row(self._for_all, None), gap=theme.TIGHT)
        footer = widgets.row((self._hint, 1), self._own_copy, self._total, self.details_button)
        self.setLayout(
            widgets.column(setup, (self.plan, 1), (self.series, 1), footer, self.details, margin=theme.MARGIN)
        )
        self.series.hide()
        self._show_details(Preferences().text("details") == "open", is_by_user=False)
        for grid in (self.plan, self.series):
            grid.view.moved.connect(self._follow_cursor)

    @property
    def grid(self) -> Grid:
        return self.series if self.plan.isHidden() else self.plan

    def bind(self, address: Address) -> None:
        self.address = address
        self.setup.bind(address)
        self.refresh()

    def refresh(self) -> None:
        workplace: Workplace | None = tree.get(self.desk.project, self.address)
        if workplace is None:
            return
        is_by_task = workplace.strategy is Strategy.TASK
        is_all_shared = workplace.tasks and not workplace.readings and all(each.activity for each in workplace.tasks)
        of_meter = ("instrument", *["calibration"] * bool(self.desk.project.calibrations))
        self.setup.offer((*_OF_THE_DAY, *(() if is_all_shared else of_meter)))  # a shared activity states its own meter
        self._for_all.setVisible(bool(workplace.instrument) and any(without_meter(self.desk.project)))
        self.reading_form.offer((*_OF_READING, *self.desk.project.setting.rule_set.dose_fields))
        self.plan.setVisible(is_by_task)
        self.series.setVisible(not is_by_task)
        widgets.show_tab(self.details, 1, is_by_task)
        self.grid.bind(self.address)
        result = self.desk.result_of(workplace)
        total = self.lang.duration(result.day.duration_h if result else None)
        self._total.setText(self.lang.say("Together: {total}", total=total) if is_by_task and workplace.tasks else "")

    def _share_meter(self) -> None:
        self.desk.flush()
        project = self.desk.project
        shared = with_meter_where_missing(project, tree.get(project, self.address).instrument)
        self.grid.setFocus()
        self.desk.apply(edit_name("instrument", self.lang), shared, self.address)
        self.desk.said.emit(self.lang.say("The meter is now stated wherever none was."))

    def _task_result(self, task: Record) -> Cell:
        workplace = tree.get(self.desk.project, self.address)
        result = self.desk.result_of(workplace) if workplace else None
        for each in result.day.tasks if result else ():
            if each.task.id == task.id and each.level_db is not None:
                share = f" · {self.lang.percent(each.share)}" * (each.share is not None)
                return Cell(f"{'≈ ' * each.is_estimated}{self.lang.number(each.level_db)}{share}", tone=Tone.MUTED)
        return Cell("")

    def _shared_tasks(self) -> list[Address]:
        addresses = self.grid.view.selected_of_type(Task)
        return [each for each in addresses if getattr(tree.get(self.desk.project, each), "activity", "")]

    def _detach(self) -> None:
        self.desk.flush()
        with guarded(self, self.lang):
            detach_after_asking(self, self.desk, addresses := self._shared_tasks())
            for address in addresses[:1]:
                self.grid.reveal(address, "name")

    def _show_details(self, is_open: bool, is_by_user: bool = True) -> None:
        self.details_button.blockSignals(True)
        self.details_button.setChecked(is_open)
        self.details_button.blockSignals(False)
        self.details_button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self.details.setVisible(is_open)
        if is_by_user:
            Preferences().keep("details", "open" if is_open else "closed")
            form = (self.reading_form, self.task_form)[self.details.currentIndex()]
            (next(iter(form.inputs.values())) if is_open and form.isEnabled() else self.grid).setFocus()

    def _follow_cursor(self) -> None:
        view, lang = self.grid.view, self.lang
        index = view.currentIndex()
        if not index.isValid():
            return
        column = view.records.columns[index.column()]
        readings, tasks = view.selected_of_type(Reading), view.selected_of_type(Task)
        self.reading_form.bind(*readings)
        self.task_form.bind(*tasks)
        self._own_copy.setVisible(is_shared := bool(self._shared_tasks()))
        self.details.setTabText(0, lang.count("This reading", "These {n} readings", len(readings) or 1))
        self.details.setTabText(1, lang.count("This task", "These {n} tasks", len(tasks) or 1))
        slot = view.records.slot_at(index)
        if cause := index.data(Role.StatusTipRole):
            self._hint.setText(theme.coloured(cause, Tone.ALERT))
            return
        text = hint_of(column.name, lang)
        if is_shared and (column.record_type is Reading or column.name == "name"):
            text = lang.say("A shared activity: what you change here holds for every group that uses it.")
        elif slot and slot.is_new and column.name == "name":
            text = lang.say("Type the task's name. Enter moves on to its duration and its readings.")
        elif slot and slot.is_new and column.name == "level_db":
            text = lang.say("Type a level and press Enter, or paste a column of levels.")
            text += f" {lang.say('Enter on the empty cell goes to the next task.')}" * (self.grid is self.plan)
        self._hint.setText(theme.coloured(text, Tone.MUTED))

    def reveal(self, address: Address, field_name: str | None) -> bool:
        self.refresh()
        if self.grid.reveal(address, field_name) or self.setup.reveal(address, field_name or ""):
            return True
        if field_name not in (*_OF_READING, *STATED_FIELDS, *_OF_TASK) or not self.grid.reveal(address, None):
            return False
        self._follow_cursor()
        self._show_details(True, is_by_user=False)
        return self.reading_form.reveal(address, field_name) or self.task_form.reveal(address, field_name)
