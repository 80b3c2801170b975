"""Where a reading from a meter export goes: a workplace and, in a task-based plan, a task."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLabel

from noise_desk.core.exposure.plan import Activity, Reading, Strategy, Task, Workplace
from noise_desk.core.records import by_id, name_key
from noise_desk.gui.editing.form import fill
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.gui.views.following import Follower
from noise_desk.gui.views.prompts import ask_text
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import Refusal

SHARED = "activities"  # the choice of a shared activity in the place of a workplace


class ReadingTarget(Follower):
    chosen = Signal()

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self._choice: object = Strategy.TASK  # a workplace's id, or the strategy of a new one
        self._offered: list[object] = []
        self.workplace, self.task = widgets.combo_box(say("Workplace"), 22), widgets.combo_box(say("Task"), 14)
        self.workplace.activated.connect(lambda index: self.choose(self._offered[index]))
        self.task.setEditable(True)
        self.task.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if line := self.task.lineEdit():
            line.setPlaceholderText(say("choose, or type a new one"))
            line.setAccessibleName(say("Task"))
        self._task_label = QLabel(say("Task"))
        self.setLayout(widgets.row(QLabel(say("Workplace")), (self.workplace, 1), self._task_label, (self.task, 1)))

    @property
    def address(self) -> Address | None:
        workplace = self._existing(self.desk.project)
        return (("workplaces", workplace.id),) if workplace else None

    def _existing(self, project: Project) -> Workplace | None:
        workplace = None if isinstance(self._choice, Strategy) else by_id(project.workplaces, str(self._choice))
        return workplace and project.joined(workplace)

    def choose(self, choice: object) -> None:
        self._choice = choice
        self.refresh()
        self.chosen.emit()

    def refresh(self) -> None:
        lang, project = self.lang, self.desk.project
        workplace = self._existing(project)
        is_shared = self._choice == SHARED
        if workplace is None and not isinstance(self._choice, Strategy) and not is_shared:
            self._choice = Strategy.TASK
        choices: list[tuple[object, str]] = [(each.id, title_of(each, lang)) for each in project.workplaces]
        choices += [(SHARED, lang.say("All groups: a shared activity"))]
        choices += [(strategy, lang.say("New: {strategy}", strategy=name_of(strategy, lang))) for strategy in Strategy]
        self._offered = fill(self.workplace, choices, self._choice, "")
        offered = project.activities if is_shared else workplace.tasks if workplace else ()
        names, typed = [title_of(each, lang) for each in offered], self.task.currentText()
        if names != [self.task.itemText(at) for at in range(self.task.count())]:
            self.task.clear()
            self.task.addItems(names)
            self.task.setEditText(typed)
        for widget in (self._task_label, self.task):
            widget.setVisible(is_shared or (workplace.strategy if workplace else self._choice) is Strategy.TASK)

    def choose_owner(self, address: Address) -> None:
        self.choose(SHARED if address[0][0] == SHARED else address[0][1])

    def _is_named(self, activity: Activity, name: str) -> bool:
        return name_key(title_of(activity, self.lang)) == name_key(name)

    def with_readings(self, project: Project, readings: Sequence[Reading], new_name: str) -> tuple[Project, Address]:
        """And the address of the workplace or activity. One that is new is made."""
        workplace, name = self._existing(project), self.task.currentText().strip()
        strategy = (
            workplace.strategy if workplace else self._choice if isinstance(self._choice, Strategy) else Strategy.TASK
        )
        if strategy is Strategy.TASK and not name:
            self.task.setFocus()
            raise Refusal("Choose the task that this was measured at, or type the name of a new one.")
        if self._choice == SHARED:
            activity = next((each for each in project.activities if self._is_named(each, name)), Activity(name=name))
            project = tree.inserted(project, (), SHARED, [activity] * (activity.id not in project.activities_by_id))
            return tree.inserted(project, ((SHARED, activity.id),), "readings", readings), ((SHARED, activity.id),)
        if workplace is None:
            workplace = Workplace(
                name=ask_text(self, self.lang.say("Name of the workplace or group"), new_name), strategy=strategy
            )
            project = tree.inserted(project, (), "workplaces", [workplace])
        address: Address = (("workplaces", workplace.id),)
        if strategy is not Strategy.TASK:
            return tree.inserted(project, address, "readings", readings), address
        for task in workplace.tasks:
            if self._is_named(task, name):
                return tree.inserted(project, (*address, ("tasks", task.id)), "readings", readings), address
        return tree.inserted(project, address, "tasks", [Task(name=name, readings=tuple(readings))]), address
