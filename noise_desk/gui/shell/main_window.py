"""The window: it puts the parts together and passes files on to them."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QLibraryInfo, QPoint, QSize, Qt, QTimer, QTranslator
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.records import Record
from noise_desk.core.site.steps import Step
from noise_desk.document.blocks import Tone
from noise_desk.gui.pages.start import StartPage
from noise_desk.gui.shell.menus import Menus, RecordView
from noise_desk.gui.shell.panes import Panes
from noise_desk.gui.shell.project_files import ProjectFiles
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.state.way_watch import WayWatch
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import file_to_save, files_to_open, guarded, run
from noise_desk.project.file import SUFFIX, is_project
from noise_desk.project.safe_write import write_safely
from noise_desk.wording.language import Language, language
from noise_desk.wording.refusal import Refusal

_DATA_FILES = "*.csv *.tsv *.txt *.xlsx *.xls *.ods *.rnd"


class MainWindow(QMainWindow):
    def __init__(self, lang: Language) -> None:
        super().__init__()
        self.desk = Desk(lang)
        self.desk.setParent(self)
        self.files = ProjectFiles(self, self.desk)
        self.panes: Panes | None = None
        self._translator = QTranslator(self)
        self._build()
        self.desk.started.connect(self._show_project)
        self.desk.changed.connect(self._show_state)
        self.desk.history.cleanChanged.connect(self._show_state)
        self.files.state_changed.connect(self._show_state)
        self.desk.said.connect(lambda text: self.statusBar().showMessage(text, 10_000))
        self.desk.table_pasted.connect(self.import_pasted)
        self.desk.menu_wanted.connect(self._show_context_menu)
        self.desk.merging_wanted.connect(lambda: self.menus.merge.trigger())  # the menus are made anew for a language
        self.desk.import_wanted.connect(lambda: self.menus.import_files.trigger())
        QApplication.styleHints().colorSchemeChanged.connect(self._rebuild)
        self.setAcceptDrops(True)
        if not self.restoreGeometry(Preferences().layout("window")):
            available = self.screen().availableSize()
            self.resize((available - QSize(20, 40)).boundedTo(QSize(1366, 820)))
            if available.width() <= 1440:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _build(self) -> None:
        """Again for another language or palette; the desk keeps the work."""
        lang = self.desk.lang
        QApplication.removeTranslator(self._translator)
        if lang.code != "en" and self._translator.load(
            f"qtbase_{lang.code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        ):
            QApplication.installTranslator(self._translator)
        self._apply_look()
        self.menus = Menus(self, self.desk, self.files, self)
        self.toolbar = self.menus.toolbar()
        self.addToolBar(self.toolbar)
        self._watch = WayWatch(self.toolbar, self.desk)
        self._watch.changed.connect(self.toolbar.show_way)
        self._show_content()

    def _apply_look(self) -> None:
        look = Preferences().text("look")
        if isinstance(application := QApplication.instance(), QApplication):
            theme.apply(application, look == "dark" if look else theme.system_is_dark())

    def _show_content(self) -> None:
        lang = self.desk.lang
        notice = widgets.rich_label(
            theme.coloured(lang.say("△ The file was changed or removed by another program."), Tone.CAUTION, True)
        )
        self.outside_notice = widgets.panel(
            widgets.row((notice, 1), widgets.button(lang.say("Reload"), self._reload), margin=theme.GAP)
        )
        content: QWidget
        if self.desk.is_started:
            content = self.panes = Panes(self.desk)
            self._watch.changed.connect(content.next_step.show_way)
            content.next_step.followed.connect(self._take_next_step)
            content.restoreState(Preferences().layout("panes"))
        else:
            content = StartPage(
                lang, self.menus.ways_to_begin, Preferences().recent, lambda path: self.open_paths([path])
            )
        self.setCentralWidget(widgets.panel(widgets.column(self.outside_notice, (content, 1))))
        self.toolbar.setVisible(self.desk.is_started)
        self.outside_notice.setVisible(self.files.is_changed_outside)
        content.setFocus()
        self.statusBar()
        self._show_state()

    def _rebuild(self) -> None:
        self.desk.flush()
        place = self.panes.place if self.panes else None
        if self.panes:
            Preferences().keep("panes", self.panes.saveState())
            self.panes.retire()
        self.menus.remove()
        self.removeToolBar(self.toolbar)
        self.toolbar.deleteLater()
        self._build()
        if self.panes and place:
            self.panes.show_place(place)

    def switch_language(self, code: str) -> None:
        Preferences().keep("language", code)
        self.desk.lang = language(code)
        self._rebuild()

    def switch_look(self, look: str) -> None:
        Preferences().keep("look", look)
        self._rebuild()

    def take_step(self, step: Step, concerned: Record | None = None) -> None:
        if step is Step.PROTOCOL and self.panes:
            self._write_protocol()
        elif self.panes:
            self.panes.go_to_step(step, concerned)

    def _take_next_step(self) -> None:
        if (way := self._watch.way) and way.next_step:
            self.desk.flush()
            self.take_step(way.next_step, way.concerned)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self._show_state()  # a network drive reports no changes by itself
        super().changeEvent(event)

    def _show_project(self) -> None:
        if self.panes is None:
            self._show_content()
        if self.panes:
            self.panes.show_first()
            self._offer_merging()

    def _offer_merging(self) -> None:
        if self.panes:
            self.panes.notice.look_for_namesakes()

    def _show_state(self) -> None:
        title = self.files.title.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – Noise Desk" if self.desk.is_started else "Noise Desk[*]")
        self.setWindowModified(not self.desk.history.isClean())
        if self.sender() is not self.desk:
            self.outside_notice.setVisible(self.files.is_changed_outside)

    def _reload(self) -> None:
        with guarded(self, self.desk.lang):
            self.files.reload()

    def _show_context_menu(self, view: RecordView, position: QPoint) -> None:
        menu = self.menus.context_menu(view)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(position)

    def current_workplace(self) -> Workplace | None:
        return self.panes.workplace if self.panes else None

    def focus_next_pane(self) -> None:
        if self.panes:
            self.panes.focus_next_pane()

    def search(self) -> None:
        if self.panes:
            self.panes.search.begin()

    def open_chosen(self) -> None:
        say = self.desk.lang.say
        kinds = say("Projects, protocols, tables and meter exports")
        filters = f"{kinds} (*{SUFFIX} *.pdf {_DATA_FILES});;{say('All files')} (*)"
        self.open_paths(files_to_open(self, say("Open"), filters, "projects"))

    def import_chosen(self) -> None:
        say = self.desk.lang.say
        filters = f"{say('Tables and meter exports')} ({_DATA_FILES});;{say('All files')} (*)"
        self.open_paths(files_to_open(self, say("Import"), filters, "import", several=True))

    def open_paths(self, paths: Sequence[Path]) -> None:
        """A project is opened, pictures join the workplace, and everything else is imported."""
        with guarded(self, self.desk.lang):
            self.desk.flush()
            takes_pdf = self.panes and self.panes.page.takes_pictures
            projects = [
                path for path in paths if is_project(path) and not (takes_pdf and path.suffix.lower() == ".pdf")
            ]
            if len(projects) > 1:
                raise Refusal(
                    "A window holds one project, and these are {count}. Open one of them.", count=len(projects)
                )
            if projects:
                self.files.open(projects[0])
            from noise_desk.gui.pages.pictures import PICTURE_SUFFIXES, add_photos

            workplace = self.current_workplace()
            pictures = [path for path in paths if workplace and path.suffix.lower() in PICTURE_SUFFIXES]
            if workplace and pictures:
                add_photos(self.desk, (("workplaces", workplace.id),), pictures)
                self.desk.said.emit(self.desk.lang.say("The pictures were added under “Description”."))
            rest = [path for path in paths if path not in (*projects, *pictures)]
            if rest := [path for path in rest if not (self.panes and self.panes.page.import_file(path))]:
                from noise_desk.gui.shell.importing import Importer

                Importer(self, self.desk, workplace).files(rest)
                self._offer_merging()

    def import_pasted(self, text: str) -> None:
        from noise_desk.gui.shell.importing import Importer

        with guarded(self, self.desk.lang):
            if text.strip():
                Importer(self, self.desk, self.current_workplace()).pasted(text)
                self._offer_merging()

    def export(self) -> None:
        if not (self.panes and self.panes.page.export()):
            self._write_protocol()

    def _write_protocol(self) -> None:
        from noise_desk.gui.dialogs.export import ExportDialog

        workplace = self.current_workplace()
        is_named = self.files.path or self.desk.project.name.strip()
        stem = self.files.title if is_named else self.desk.lang.say("Noise protocol")
        run(ExportDialog(self, self.desk, workplace.id if workplace else None, stem))

    def save_field_sheet(self) -> None:
        from noise_desk.writers.excel.field_sheet import field_sheet_bytes

        lang = self.desk.lang
        path = file_to_save(self, lang.say("Field sheet"), lang.say("Field sheet"), ".xlsx", "export")
        write_safely(path, field_sheet_bytes(lang))
        self.desk.said.emit(lang.say("Written: {path}", path=path))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        QTimer.singleShot(0, self, lambda: self.open_paths(paths))  # the file manager must not wait for a dialog

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        with guarded(self, self.desk.lang):
            self.files.close()
            Preferences().keep("window", self.saveGeometry())
            if self.panes:
                Preferences().keep("panes", self.panes.saveState())
            event.accept()
