"""The frame that all studies share: inputs on the first tab, and the report's sections on the others."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QTabWidget, QWidget

from noise_desk.core.lab.studies import Study
from noise_desk.core.records import Record
from noise_desk.document.studies.kinds import study_document
from noise_desk.document.studies.report import Report
from noise_desk.gui.dialogs.save_document import save_document
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import ListRows
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.study_inputs import STUDY_PAGES, ListInput
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.prompts import choose, files_to_open, guarded
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.readers.study import rows as study_rows
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup

_FEWEST_ROWS, _MOST_ROWS = 2, 12


class _ListEditor(Page):
    def __init__(self, desk: Desk, described: ListInput) -> None:
        super().__init__(desk)
        self.described, record_type = described, described.columns[0].record_type
        rows = ListRows(described.list_name, record_type)
        rows.enter_goes_down = described.columns[0].name == "level_db"
        self.grid = Grid(desk, described.title, rows, described.columns)
        self._details = Form(desk, record_type, described.details, 3)
        self.grid.view.moved.connect(self._follow_cursor)
        ways = []
        if described.read_table:
            self.grid.view.takes_table = self._paste_table
            ways.append(widgets.button(self.lang.say("Import") + " …", self._import))
        about_details = (
            [
                widgets.hint(
                    self.lang.say(
                        "More about the row under the cursor, such as a series of values in the place of value and u:"
                    )
                )
            ]
            if described.details
            else []
        )
        title = widgets.row((widgets.heading(described.title, theme.Size.TEXT), 1), *ways)
        self.setLayout(widgets.column(title, self.grid, *about_details, self._details))

    def bind(self, address: Address) -> None:
        self.grid.bind(address)
        super().bind(address)

    def refresh(self) -> None:
        view, study = self.grid.view, tree.get(self.desk.project, self.address)
        rows = min(max(len(getattr(study, self.described.list_name, ())) + 1, _FEWEST_ROWS), _MOST_ROWS)
        view.fit_height_to(rows)

    def _follow_cursor(self) -> None:
        self._details.bind(*self.grid.view.selected_of_type(Record))

    def reveal(self, address: Address, field_name: str | None) -> bool:
        if self.grid.reveal(address, field_name):
            return True
        return (
            field_name in self.described.details
            and self.grid.reveal(address, None)
            and self._details.reveal(address, field_name or "")
        )

    def _import(self) -> None:
        say = self.lang.say
        with guarded(self, self.lang):
            self.read_file(files_to_open(self, say("Import"), f"{say('All files')} (*)", "import")[0])

    def read_file(self, path: Path) -> None:
        if read := self.described.read_table:
            self._take(study_rows.read_study_table(path, read))

    def _paste_table(self, text: str) -> bool:
        """Text with a header row is read like a file."""
        if not study_rows.starts_with_header(text) or self.described.read_table is None:
            return False
        self._take(tuple(self.described.read_table(study_rows.pasted_rows(text))))
        return True

    def _take(self, records: Sequence[Record]) -> None:
        lang, name = self.lang, self.described.list_name
        old = getattr(tree.get(self.desk.project, self.address), name)
        question = lang.count("{n} row was read.", "{n} rows were read.", len(records))
        keeps_old = (
            not old or choose(self, lang, question, (lang.say("Add"), lang.say("Replace the present rows"))) == 0
        )
        self.desk.apply(
            lang.say("Importing"),
            tree.changed(self.desk.project, self.address, **{name: (*old * keeps_old, *records)}),
            self.address,
        )


class _SectionTab:
    """A section of the report, under the form that steers its charts."""

    def __init__(self, lang: Language, *forms: Form) -> None:
        self.view = BlockView(lang)
        self.steered_by = {name for form in forms for name in form.inputs}
        self.area = widgets.scrolling(widgets.column(*forms, self.view, None, margin=theme.MARGIN))


class StudyPage(Page):
    shows_result = True

    def __init__(self, desk: Desk, kind: type[Study]) -> None:
        super().__init__(desk)
        say, described = self.lang.say, STUDY_PAGES[kind][0](self.lang)
        self._title, self._shown = widgets.heading("", theme.Size.TITLE), Report()
        self._forms = [
            Form(desk, kind, described.fields, 4 if len(described.fields) > 6 else 3),
            Form(desk, kind, described.wide_fields, 1),
        ]
        self.lists = [_ListEditor(desk, each) for each in described.lists]
        self.progress = QProgressBar(maximum=100)
        self.progress.setAccessibleName(say("Calculating …"))
        self._cancel = widgets.button(say("Cancel"), self._stop)
        self._again = widgets.button(say("Run again"), self._run_again)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(say("Studies"))
        inputs: list[QWidget] = [widgets.hint(described.intro), *self._forms, *self.lists]
        if described.simulation_fields:
            self._forms.append(Form(desk, kind, described.simulation_fields, 4))
            inputs += (widgets.heading(say("Simulation"), theme.Size.TEXT), self._forms[-1])
        self.tabs.addTab(widgets.scrolling(widgets.column(*inputs, None, margin=theme.MARGIN)), say("Inputs"))
        self._sections: dict[str, _SectionTab] = {}
        for title, names in described.section_fields.items():
            self._forms.append(Form(desk, kind, names, 3))
            self._add_section(title, self._forms[-1])
        protocol = widgets.button(say("Protocol") + " …", self.export)
        header = widgets.row((self._title, 1), self.progress, self._cancel, self._again, protocol, margin=theme.GAP)
        self.progress.setFixedWidth(120)
        self.setLayout(widgets.column(header, (self.tabs, 1)))
        desk.reports.progressed.connect(self._follow_work)

    def _add_section(self, title: str, *forms: Form) -> None:
        self._sections[title] = _SectionTab(self.lang, *forms)
        self._sections[title].area.setParent(self)
        self._sections[title].area.hide()

    def bind(self, address: Address) -> None:
        editors: list[Form | _ListEditor] = [*self._forms, *self.lists]
        for editor in editors:
            editor.bind(address)
        if address != self.address:
            self.tabs.setCurrentIndex(0)
        super().bind(address)

    def refresh(self) -> None:
        if (study := tree.get(self.desk.project, self.address)) is None:
            return
        self._title.setText(as_markup(Verbatim(shortened(title_of(study, self.lang), 80))))
        for editor in self.lists:
            editor.setVisible(not getattr(study, editor.described.replaced_by, ""))
        report = self.desk.report_of(study) or Report()
        if report is not self._shown:
            self._show(report)
        self._arrange_tabs(study)
        self._show_progress()

    def _show(self, report: Report) -> None:
        self._shown, blocks = report, dict(report.sections)
        for title in blocks.keys() - self._sections.keys():
            self._add_section(title)
        for title, section in self._sections.items():
            section.view.show_blocks(blocks.get(title, ()))

    def _arrange_tabs(self, study: Study) -> None:
        """A tab without figures stays while the work goes on, and while a field on it needs mending."""
        faulty = {each.field_name for each in self._shown.findings if each.record_id == study.id}
        titles = [title for title, _ in self._shown.sections]
        titles += [title for title, each in self._sections.items() if each.steered_by & faulty and title not in titles]
        place = 0
        for title in titles:
            area = self._sections[title].area
            place = self.tabs.insertTab(place + 1, area, title) if (at := self.tabs.indexOf(area)) < 0 else at
        for title, section in self._sections.items():
            if title not in titles and not self.desk.reports.job:
                self.tabs.removeTab(self.tabs.indexOf(section.area))

    def _follow_work(self) -> None:
        if self.desk.reports.job:
            self._show_progress()
        else:
            self.renew()

    def _show_progress(self) -> None:
        reports = self.desk.reports
        shown: dict[QWidget, bool] = dict.fromkeys((self.progress, self._cancel), reports.job is not None)
        for widget, is_shown in (shown | {self._again: reports.is_cancelled}).items():
            widget.setVisible(is_shown)
        if reports.job:
            self.progress.setValue(int(100 * reports.job.part))

    def _stop(self) -> None:
        self.desk.reports.cancel()
        self.renew()

    def _run_again(self) -> None:
        self.desk.reports.forget()
        self.renew()

    def reveal(self, address: Address, field_name: str | None) -> bool:
        return any(form.reveal(address, field_name or "") for form in self._forms) or any(
            each.reveal(address, field_name) for each in self.lists
        )

    def import_file(self, path: Path) -> bool:
        self.lists[0].read_file(path)
        return True

    def export(self) -> bool:
        self.desk.flush()
        lang, project, study = self.lang, self.desk.project, tree.get(self.desk.project, self.address)
        make = partial(study_document, project, study, lang)
        save_document(self, self.desk, lang.say("The study's protocol"), title_of(study, lang), make)
        return True
