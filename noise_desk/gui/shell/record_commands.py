"""Adding, duplicating, moving and deleting whole records."""

from collections.abc import Sequence

from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QWidget

from noise_desk.core.exposure.plan import Activity, Strategy, Task, Week, Workplace
from noise_desk.core.records import name_key
from noise_desk.core.site.measures import Measure, MeasureState
from noise_desk.gui.dialogs.new_workplace import ask_new_workplace
from noise_desk.gui.dialogs.tick_list import TickListDialog
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.prompts import ask_text, choose, run
from noise_desk.gui.views.record_view import is_whole_site
from noise_desk.project import edits, tree
from noise_desk.project.namesakes import namesakes
from noise_desk.project.people import people_named, with_names_erased
from noise_desk.project.sharing import task_address
from noise_desk.project.tree import Address
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import Refusal, shortened


class RecordCommands:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window, self._desk = window, desk

    def add_workplace(self) -> None:
        lang = self._desk.lang
        workplace = ask_new_workplace(self._window, lang, len(self._desk.project.workplaces) + 1)
        first_input = "tasks" if workplace.strategy is Strategy.TASK else "readings"
        self._desk.add(lang.say("New workplace"), "workplaces", workplace, first_input)

    def add_activity(self) -> None:
        self._desk.add(self._desk.lang.say("New activity"), "activities", Activity(), "name")

    def add_week(self) -> None:
        name = self._desk.lang.say("New week")
        self._desk.add(name, "weeks", Week(name=name), "name")

    def _show(self, address: Address) -> None:
        if not is_whole_site(QApplication.focusWidget()):  # which shows it already
            self._desk.going_to.emit(address, None)

    def duplicate(self, addresses: Sequence[Address]) -> None:
        lang, project, last = self._desk.lang, self._desk.project, addresses[-1]
        if is_whole_site(QApplication.focusWidget()) and any(len(each) > 1 for each in addresses):
            raise Refusal("That would count these hours twice. Duplicate a group or a shared activity by its name.")
        for address in addresses:
            copy = tree.copied(tree.get(project, address))
            if isinstance(copy, Task):
                copy = replace(copy, activity="")
            elif isinstance(copy, Workplace):
                copy = replace(copy, members=())
            elif isinstance(copy, Measure):
                effects = tuple(replace(each, earlier="") for each in copy.effects)
                copy = replace(copy, effects=effects, state=MeasureState.PROPOSED, done_on=None)
            if getattr(copy, "name", ""):
                copy = replace(copy, name=lang.say("{name} (copy)", name=copy.name))
            project = tree.inserted(project, address[:-1], address[-1][0], [copy], address[-1][1])
            last = (*address[:-1], (address[-1][0], copy.id))
        self._desk.apply(lang.say("Duplicating"), project, last)
        self._show(last)

    def move(self, addresses: Sequence[Address], steps: int) -> None:
        """All or none, so that a block keeps its order at the end of its list."""
        project = self._desk.project
        for address in addresses if steps < 0 else reversed(addresses):
            before, project = project, tree.moved(project, address, steps)
            if project is before:
                break
        else:
            self._desk.apply(self._desk.lang.say("Reordering"), project, addresses[0])
        self._show(addresses[0])

    def delete(self, addresses: Sequence[Address]) -> None:
        """Asks only where other entries would change unseen; everything else is one undo away."""
        lang, project = self._desk.lang, self._desk.project
        for address in addresses:
            if tree.get(project, address) is None:
                continue
            if users := dict.fromkeys(place[:1] for place, _ in edits.references_to(project, address)):
                name, *titles = (shortened(title_of(tree.get(project, each), lang)) for each in (address, *users))
                question = lang.say(
                    "“{name}” is in use: {users}. If you delete it, these entries will no longer name it.",
                    name=name,
                    users=shortened(", ".join(titles), 300),
                )
                groups = project.users_of(address[-1][1])
                answers = [lang.say("Delete, with its hours"), lang.say("Keep the hours, without a level")]
                if choose(self._window, lang, question, answers if groups else [lang.say("Delete")]) == 0:
                    for group in groups:
                        for task in (each for each in group.tasks if each.activity == address[-1][1]):
                            project = edits.deleted(project, task_address(group, task))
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

    def merge_namesakes(self) -> None:
        from noise_desk.gui.dialogs.merge_namesakes import MergeDialog

        if namesakes(self._desk.project):
            run(MergeDialog(self._window, self._desk))
        else:
            self._desk.said.emit(self._desk.lang.say("No two groups keep a task of the same name apart."))

    def erase_names(self) -> None:
        project, say = self._desk.project, self._desk.lang.say
        names = sorted((each for each in people_named(project) if not each.startswith("#")), key=name_key)
        if not names:
            self._desk.said.emit(say("The project names no member and no worker."))
            return
        advice = say(
            "Ticked names leave the groups, and become codes in readings and texts. Measurements and group sizes stay. "
            "Photos, meter files, parts of names, earlier copies and protocols are not changed."
        )
        labels = {name: name for name in names}
        dialog = TickListDialog(self._window, self._desk.lang, say("Erase names"), advice, labels, (), say("Erase"))
        if run(dialog):
            self._desk.apply(say("Erase names"), with_names_erased(project, dialog.ticked))

    def move_readings(self, addresses: Sequence[Address], target: Task) -> None:
        project = self._desk.project
        readings = [tree.get(project, address) for address in addresses]
        for address in addresses:
            project = tree.removed(project, address)
        project = tree.inserted(project, (addresses[0][0], ("tasks", target.id)), "readings", readings)
        self._desk.apply(self._desk.lang.say("Moving readings"), project, addresses[0])
