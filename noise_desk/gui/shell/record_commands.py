"""Adding, duplicating, moving and deleting whole records."""

from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from noise_desk.core.exposure.plan import Strategy, Task, Week, Workplace
from noise_desk.core.records import Record
from noise_desk.gui.dialogs.new_workplace import ask_new_workplace
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.prompts import ask_text, choose
from noise_desk.project import edits, merging, tree
from noise_desk.project.tree import Address
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened


class RecordCommands:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window, self._desk = window, desk

    def _insert(
        self, name: str, parent: Address, list_name: str, record: Record, after_id: str | None = None
    ) -> Address:
        address = (*parent, (list_name, record.id))
        self._desk.apply(name, tree.inserted(self._desk.project, parent, list_name, [record], after_id), address)
        return address

    def add_workplace(self) -> None:
        lang = self._desk.lang
        workplace = ask_new_workplace(self._window, lang, len(self._desk.project.workplaces) + 1)
        address = self._insert(lang.say("New workplace"), (), "workplaces", workplace)
        self._desk.going_to.emit(address, "tasks" if workplace.strategy is Strategy.TASK else "readings")

    def add_week(self) -> None:
        name = self._desk.lang.say("New week")
        self._desk.going_to.emit(self._insert(name, (), "weeks", Week(name=name)), "name")

    def duplicate(self, addresses: Sequence[Address]) -> None:
        lang, project, last = self._desk.lang, self._desk.project, addresses[-1]
        for address in addresses:
            copy = tree.copied(tree.get(project, address))
            if getattr(copy, "name", ""):
                copy = replace(copy, name=lang.say("{name} (copy)", name=copy.name))
            project = tree.inserted(project, address[:-1], address[-1][0], [copy], address[-1][1])
            last = (*address[:-1], (address[-1][0], copy.id))
        self._desk.apply(lang.say("Duplicating"), project, last)
        self._desk.going_to.emit(last, None)

    def move(self, addresses: Sequence[Address], steps: int) -> None:
        """All or none, so that a block keeps its order at the end of its list."""
        project = self._desk.project
        for address in addresses if steps < 0 else reversed(addresses):
            before, project = project, tree.moved(project, address, steps)
            if project is before:
                break
        else:
            self._desk.apply(self._desk.lang.say("Reordering"), project, addresses[0])
        self._desk.going_to.emit(addresses[0], None)

    def delete(self, addresses: Sequence[Address]) -> None:
        """Asks only where other entries would change unseen; everything else is one undo away."""
        lang, project = self._desk.lang, self._desk.project
        for address in addresses:
            if users := dict.fromkeys(place[:1] for place, _ in edits.references_to(project, address)):
                name, *titles = (shortened(title_of(tree.get(project, each), lang)) for each in (address, *users))
                question = lang.say(
                    "“{name}” is in use: {users}. If you delete it, these entries will no longer name it.",
                    name=name,
                    users=shortened(", ".join(titles), 300),
                )
                choose(self._window, lang, question, [lang.say("Delete")])
            project = edits.deleted(project, address)
        self._desk.apply(lang.say("Deleting"), project, addresses[0])
        self._desk.said.emit(lang.say("Deleted. Undo brings it back."))

    def exclude(self, addresses: Sequence[Address]) -> None:
        lang, project = self._desk.lang, self._desk.project
        is_excluded = all(tree.get(project, address).exclusion_reason for address in addresses)
        reason = (
            ""
            if is_excluded
            else ask_text(self._window, lang.say("Why is it excluded? The protocol prints the reason."))
        )
        for address in addresses:
            project = tree.changed(project, address, exclusion_reason=reason)
        self._desk.apply(lang.say("Including") if is_excluded else lang.say("Excluding"), project, addresses[0])

    def reuse_tasks(self, addresses: Sequence[Address], target: Workplace) -> None:
        project, parent = self._desk.project, (("workplaces", target.id),)
        tasks = [edits.task_for_reuse(tree.get(project, each), tree.get(project, each[:1])) for each in addresses]
        lang, present = self._desk.lang, merging.counterparts(target.tasks, tasks)
        if present:
            question = lang.say(
                "“{workplace}” has {tasks} already. If both stay, both count in its day.",
                workplace=shortened(title_of(target, lang)),
                tasks=shortened(lang.listing(lang.say("“{name}”", name=each.name) for each in present.values()), 300),
            )
            answers = (lang.say("Replace its readings, keep its duration"), lang.say("Keep both"))
            present = present if choose(self._window, lang, question, answers) == 0 else {}
        for task in tasks:
            if own := present.get(task.id):
                project = tree.updated(project, (*parent, ("tasks", own.id)), partial(edits.with_noise_of, other=task))
            else:
                project = tree.inserted(project, parent, "tasks", [task])
        first = (*parent, ("tasks", present.get(tasks[0].id, tasks[0]).id))
        self._desk.apply(lang.say("Reusing a task"), project, first)
        self._desk.going_to.emit(first, "duration_h")

    def move_readings(self, addresses: Sequence[Address], target: Task) -> None:
        project = self._desk.project
        readings = [tree.get(project, address) for address in addresses]
        for address in addresses:
            project = tree.removed(project, address)
        project = tree.inserted(project, (addresses[0][0], ("tasks", target.id)), "readings", readings)
        self._desk.apply(self._desk.lang.say("Moving readings"), project, addresses[0])
