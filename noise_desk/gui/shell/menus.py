"""Menus, shortcuts and context menus."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Protocol

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QWidget

from noise_desk.core.exposure.plan import Reading, Strategy, Workplace
from noise_desk.core.site.steps import Step
from noise_desk.document.blocks import Tone
from noise_desk.gui.dialogs.help import show_about
from noise_desk.gui.dialogs.manual import show_manual
from noise_desk.gui.editing.grid import GridView
from noise_desk.gui.editing.matrix import MatrixView
from noise_desk.gui.editing.task_names import detach_after_asking
from noise_desk.gui.shell.project_files import ProjectFiles
from noise_desk.gui.shell.record_commands import RecordCommands
from noise_desk.gui.shell.toolbar import Toolbar
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views import theme
from noise_desk.gui.views.navigator import FIXED_PAGES, Navigator
from noise_desk.gui.views.prompts import guarded
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording.language import LANGUAGE_NAMES
from noise_desk.wording.names import STUDY_KINDS, name_of, title_of
from noise_desk.wording.refusal import shortened

RecordView = GridView | MatrixView | Navigator
Keys = QKeySequence.StandardKey


class WindowCommands(Protocol):
    """What only the main window can do."""

    def open_chosen(self) -> None: ...
    def import_chosen(self) -> None: ...
    def import_pasted(self, text: str) -> None: ...
    def export(self) -> None: ...
    def take_step(self, step: Step) -> None: ...
    def switch_look(self, look: str) -> None: ...
    def save_field_sheet(self) -> None: ...
    def switch_language(self, code: str) -> None: ...
    def focus_next_pane(self) -> None: ...
    def search(self) -> None: ...
    def current_workplace(self) -> Workplace | None: ...


def _as_entry(text: str) -> str:
    return shortened(text).replace("&", "&&")


class Menus(QObject):
    def __init__(self, window: QMainWindow, desk: Desk, files: ProjectFiles, shell: WindowCommands) -> None:
        super().__init__(window)
        self._window, self._desk, self._lang = window, desk, desk.lang
        self._files, self._shell = files, shell
        self._commands = RecordCommands(window, desk)
        self._needing_project: list[QAction] = []
        say, bar = self._lang.say, window.menuBar()
        self._menus = [
            bar.addMenu(title) for title in (say("&File"), say("&Edit"), say("&Add"), say("&View"), say("&Help"))
        ]
        for fill, menu in zip((self._file, self._edit, self._add, self._view, self._help), self._menus, strict=True):
            fill(menu)
        self._desk.changed.connect(self._follow)
        self._follow()

    def toolbar(self) -> Toolbar:
        named = {self.new_workplace: "user-plus", self.import_files: "import", self._noise_map: "map"}
        plain = {self._open_file: "folder-open", self._save: "save", self._undo: "undo-2", self._redo: "redo-2"}
        for action, name in (named | plain).items():
            action.setIcon(theme.icon(name, theme.ink(Tone.PLAIN)))
        return Toolbar(self._lang, list(named), list(plain), self._steps)

    def remove(self) -> None:
        self._window.menuBar().clear()
        for made in (*self._menus, self):
            made.deleteLater()

    def _action(
        self, menu: QMenu, text: str, run: Callable[[], object], keys: Keys | str = "", needs_project: bool = True
    ) -> QAction:
        def guarded_run() -> None:
            with guarded(self._window, self._lang):
                self._desk.flush()
                run()

        action = QAction(text, menu)
        action.setIconText(text.removesuffix(" …"))
        action.setShortcuts(QKeySequence.keyBindings(keys) if isinstance(keys, Keys) else [QKeySequence(keys)])
        action.triggered.connect(guarded_run)
        menu.addAction(action)
        self._needing_project += [action] * (needs_project and menu in self._menus)
        return action

    def _file(self, menu: QMenu) -> None:
        say, shell, files = self._lang.say, self._shell, self._files
        always = partial(self._action, menu, needs_project=False)
        new = always(say("New project"), self._new_project, Keys.New)
        open_file = always(say("Open") + " …", shell.open_chosen, Keys.Open)
        self.import_files = always(say("Import") + " …", shell.import_chosen, "Ctrl+I")
        example = always(say("Example"), files.example)
        always(say("Examples of ISO 9612"), files.standard_examples)
        site = always(say("New site"), self._new_site)
        menu.insertAction(open_file, site)
        ways = {
            new: say("Type in the readings from your notebook."),
            site: say("Several groups who share machines, on one sheet."),
            open_file: say("A project, or a protocol that carries its data."),
            self.import_files: say("A table of readings, or meter exports. You can also drop them here."),
            example: say("A small, invented joinery, to look around."),
        }
        for way, description in ways.items():
            way.setStatusTip(description)
        self.ways_to_begin = dict(
            zip(ways, ("pencil-line", "factory", "folder-open", "import", "lightbulb"), strict=True)
        )
        self._open_file = open_file
        self._recent = menu.addMenu(say("Recent projects"))
        self._recent.aboutToShow.connect(self._list_recent)
        menu.addSeparator()
        self._save = self._action(menu, say("Save"), files.save, Keys.Save)
        self._action(menu, say("Save as") + " …", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self.protocol = self._action(menu, say("Protocol: PDF, Excel, print") + " …", shell.export, Keys.Print)
        always(say("Blank field sheet (Excel)") + " …", shell.save_field_sheet)
        menu.addSeparator()
        always(say("Quit"), self._window.close, "Ctrl+Q")

    def _new_project(self) -> None:
        self._files.new()
        self._commands.add_workplace()

    def _new_site(self) -> None:
        self._files.new()
        self._desk.going_to.emit("matrix", "name")

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in Preferences().recent:
            self._action(self._recent, _as_entry(path.name), partial(self._files.open, path)).setStatusTip(str(path))

    def _edit(self, menu: QMenu) -> None:
        say, commands = self._lang.say, self._commands
        self._undo = self._action(menu, say("Undo"), partial(self._step, is_back=True), Keys.Undo, False)
        self._redo = self._action(menu, say("Redo"), partial(self._step, is_back=False), "", False)
        self._redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addSeparator()
        clipboard = (
            ("cut", say("Cut"), Keys.Cut),
            ("copy", say("Copy"), Keys.Copy),
            ("paste", say("Paste"), Keys.Paste),
        )
        self._clipboard = [self._clipboard_action(menu, *each) for each in clipboard]
        menu.addSeparator()
        self._rename = self._action(menu, say("Rename"), self._start_editing, "F2")
        self._on_records = [
            self._action(menu, text, partial(self._on_selection, command), keys)
            for text, command, keys in (
                (say("Duplicate"), commands.duplicate, "Ctrl+D"),
                (say("Move up"), partial(self._move, steps=-1), "Alt+Up"),
                (say("Move down"), partial(self._move, steps=1), "Alt+Down"),
                (say("Delete"), commands.delete, "Ctrl+Del"),
            )
        ]
        self._exclude = self._action(menu, say("Exclude or include reading") + " …", self._exclude_rows, "Ctrl+E")
        self._move_to = menu.addMenu(say("Move reading to task"))
        self._open = self._action(menu, say("Open its page"), partial(self._on_selection, self._open_page))
        self._detach = self._action(menu, say("Own copy") + " …", partial(self._on_selection, self._own_copy))
        menu.addSeparator()
        self._action(menu, say("Search"), self._shell.search, "Ctrl+F")
        self.merge = self._action(menu, say("Merge tasks of the same name") + " …", commands.merge_namesakes)
        self._action(menu, say("Erase names") + " …", commands.erase_names)
        menu.aboutToShow.connect(self._list_targets)

    def _step(self, is_back: bool) -> None:
        self._desk.step(is_back, shows_where=not isinstance(QApplication.focusWidget(), MatrixView))

    def _clipboard_action(self, menu: QMenu, method_name: str, text: str, keys: Keys) -> QAction:
        """Without a flush: it acts within the text that is being typed."""

        def run() -> None:
            if method := getattr(QApplication.focusWidget(), method_name, None):
                method()
            elif method_name == "paste":
                self._shell.import_pasted(QApplication.clipboard().text())

        action = menu.addAction(text)
        action.setShortcuts(keys)
        action.triggered.connect(run)
        return action

    def _selection(self) -> list[Address]:
        focused = QApplication.focusWidget()
        return focused.selected_addresses() if isinstance(focused, RecordView) else []

    def _on_selection(self, command: Callable[[list[Address]], None]) -> None:
        if addresses := self._selection():
            command(addresses)
        else:
            self._desk.said.emit(self._lang.say("First click on a workplace, a task or a reading."))

    def _activity_at(self, address: Address) -> str:
        return getattr(tree.get(self._desk.project, address[:2]), "activity", "")

    def _own_copy(self, addresses: list[Address]) -> None:
        if tasks := list(dict.fromkeys(each[:2] for each in addresses if self._activity_at(each))):
            detach_after_asking(self._window, self._desk, tasks)

    def _open_page(self, addresses: list[Address]) -> None:
        """A shared task's page is its activity's."""
        activity_id = self._activity_at(addresses[0])
        self._desk.going_to.emit((("activities", activity_id),) if activity_id else addresses[0], None)

    def _move(self, addresses: list[Address], steps: int) -> None:
        """The block stays selected, so that it can be moved on."""
        self._commands.move(addresses, steps)
        if len(addresses) > 1 and isinstance(view := QApplication.focusWidget(), GridView):
            view.extend_selection_to(addresses[-1])

    def _excludable(self, view: QWidget | None) -> list[Address]:
        addresses = view.selected_row_addresses() if isinstance(view, GridView) else []
        return [each for each in addresses if hasattr(tree.get(self._desk.project, each), "exclusion_reason")]

    def _exclude_rows(self) -> None:
        if addresses := self._excludable(QApplication.focusWidget()):
            self._commands.exclude(addresses)
        else:
            self._desk.said.emit(self._lang.say("First click on a reading."))

    def _start_editing(self) -> None:
        if isinstance(view := QApplication.focusWidget(), RecordView):
            view.edit(view.currentIndex().siblingAtColumn(0) if isinstance(view, Navigator) else view.currentIndex())

    def _list_targets(self) -> None:
        project, addresses = self._desk.project, self._selection()
        kinds = {type(tree.get(project, address)) for address in addresses}
        self._move_to.clear()
        if (
            kinds == {Reading}
            and addresses[0][0][0] == "workplaces"
            and (workplace := tree.get(project, addresses[0][:1])).strategy is Strategy.TASK
        ):
            for task in project.joined(workplace).tasks:
                self._action(
                    self._move_to,
                    _as_entry(title_of(task, self._lang)),
                    partial(self._commands.move_readings, addresses, task),
                )
        self._move_to.setEnabled(not self._move_to.isEmpty())

    def context_menu(self, view: RecordView) -> QMenu:
        view.setFocus()
        self._list_targets()
        menu, addresses = QMenu(view), view.selected_addresses()
        menu.addActions(
            [self.new_workplace, *[self._rename] * bool(addresses)] if isinstance(view, Navigator) else self._clipboard
        )
        menu.addSeparator()
        menu.addActions(self._on_records if addresses else [])
        if self._excludable(view):
            menu.addAction(self._exclude)
        menu.addActions([self._move_to.menuAction()] * self._move_to.isEnabled())
        is_shared = any(map(self._activity_at, addresses))
        menu.addActions([self._open] * bool(is_shared or (addresses and isinstance(view, MatrixView))))
        menu.addActions([self._detach] * is_shared)
        return menu

    def _add(self, menu: QMenu) -> None:
        say = self._lang.say
        self.new_workplace = self._action(
            menu, say("New workplace") + " …", self._commands.add_workplace, "Ctrl+Shift+N"
        )
        self._action(menu, say("New task"), self._go_to_new_task, "Ctrl+T").setShortcuts(
            [QKeySequence("Ctrl+T"), QKeySequence("Ins")]
        )
        self._action(menu, say("New shared activity"), self._commands.add_activity)
        self._action(menu, say("New measure"), lambda: self._desk.going_to.emit("measures", "measures"))
        self._action(menu, say("New noise map"), self._desk.add_floor_plan)
        self._action(menu, say("New week"), self._commands.add_week)
        self.studies = menu.addMenu(say("New study"))
        self.studies.aboutToShow.connect(self._list_studies)
        self._needing_project.append(self.studies.menuAction())

    def _list_studies(self) -> None:
        from noise_desk.gui.pages.study_inputs import STUDY_PAGES

        self.studies.clear()
        desk, lang, workplace = self._desk, self._lang, self._shell.current_workplace()
        result = desk.result_of(workplace) if workplace else None
        for kind, (_, ways) in STUDY_PAGES.items():
            menu = self.studies.addMenu(lang.say(STUDY_KINDS[kind]))
            self._action(menu, lang.say("Empty"), partial(desk.add_study, kind))
            for text, make in ways(desk.project, result, lang):
                self._action(menu, _as_entry(text), partial(desk.add_study, make))

    def _go_to_new_task(self) -> None:
        workplace = self._shell.current_workplace()
        if workplace and workplace.strategy is Strategy.TASK:
            self._desk.going_to.emit((("workplaces", workplace.id),), "tasks")
        else:
            self._desk.said.emit(self._lang.say("Tasks belong to a task-based workplace."))

    def _view(self, menu: QMenu) -> None:
        say = self._lang.say
        keys = {"overview": "Ctrl+0", "matrix": "Ctrl+M"}
        for name, page in FIXED_PAGES.items():
            self._action(menu, say(page.title), partial(self._desk.going_to.emit, name, None), keys.get(name, ""))
        self._noise_map = self._action(menu, say("Noise map"), self._desk.go_to_noise_map)
        menu.addSeparator()
        steps = menu.addMenu(say("Steps"))
        self._needing_project.append(steps.menuAction())
        self._steps = {
            step: self._action(
                steps, f"{number} {name_of(step, self._lang)}", partial(self._shell.take_step, step), f"Ctrl+{number}"
            )
            for number, step in enumerate(Step, 1)
        }
        self._action(menu, say("Next pane"), self._shell.focus_next_pane, "F6")
        menu.addSeparator()
        self._one_of(menu, LANGUAGE_NAMES, self._lang.code, self._shell.switch_language)
        menu.addSeparator()
        looks = {"": say("Colours of the system"), "light": say("Light"), "dark": say("Dark")}
        self._one_of(menu, looks, Preferences().text("look"), self._shell.switch_look)

    def _one_of(self, menu: QMenu, names: Mapping[str, str], chosen: str, choose: Callable[[str], None]) -> None:
        group = QActionGroup(menu)
        for key, name in names.items():
            action = group.addAction(self._action(menu, name, partial(choose, key), needs_project=False))
            action.setCheckable(True)
            action.setChecked(key == chosen)

    def _help(self, menu: QMenu) -> None:
        say = self._lang.say
        self._action(menu, say("Manual"), partial(show_manual, self._window, self._lang), "F1", False)
        self._action(menu, say("Validation") + " …", self._validate, "", False)
        self._action(menu, say("About Noise Desk"), partial(show_about, self._window, self._lang), "", False)

    def _validate(self) -> None:
        from noise_desk.gui.dialogs.validation import show_validation

        show_validation(self._window, self._lang)

    def _follow(self) -> None:
        history, say = self._desk.history, self._lang.say
        self._undo.setText(say("Undo: {edit}", edit=history.undoText()) if history.canUndo() else say("Undo"))
        self._redo.setText(say("Redo: {edit}", edit=history.redoText()) if history.canRedo() else say("Redo"))
        self._undo.setEnabled(history.canUndo())
        self._redo.setEnabled(history.canRedo())
        for action in self._needing_project:
            action.setEnabled(self._desk.is_started)
