"""The protocol: what goes into it, what is still missing, a preview, and the ways out."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QCheckBox, QDialog, QGridLayout, QLabel, QListWidget, QListWidgetItem, QWidget

from noise_desk.core.progress import Progress
from noise_desk.document.blocks import Tone
from noise_desk.document.protocol.options import SECTION_TITLES, Options, Section
from noise_desk.document.required import Gap, gaps, joined
from noise_desk.gui.dialogs.preview import Preview, a4_printer, print_pdf
from noise_desk.gui.dialogs.tick_list import TickListDialog
from noise_desk.gui.state.background import POLL_MS, Cancelled, Job, with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import file_to_save, guarded, run
from noise_desk.project.coding import free_texts
from noise_desk.project.excerpt import excerpt
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_safely
from noise_desk.wording.labels import LABELS, label_of
from noise_desk.wording.language import LANGUAGE_NAMES, Language, language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim
from noise_desk.writers.export import protocol_pdf, protocol_workbook

Writer = Callable[[Project, Language, Options, Progress], bytes]
_SETTLING_MS = 150


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, desk: Desk, workplace_id: str | None, file_stem: str) -> None:
        super().__init__(parent)
        self._desk, self._lang, self._project, self._file_stem = desk, desk.lang, desk.project, file_stem
        say = self._lang.say
        self.setWindowTitle(say("Protocol"))
        self._job: Job | None = None
        self._previewed = b""  # the PDF of the present choices, once there is one
        self._settling = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        self._poll = QTimer(self, interval=POLL_MS)
        self._settling.timeout.connect(self._start_preview)
        self._poll.timeout.connect(self._look_in)
        self.finished.connect(self._stop_preview)

        self._switches: list[QCheckBox] = []
        self.whole_site = self._switch(say("All workplaces"), True)
        self.workplaces = QListWidget()
        self.workplaces.setAccessibleName(say("Workplaces"))
        self.workplaces.setFixedHeight(5 * self.fontMetrics().height() + 6)
        self.workplaces.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for workplace in self._project.workplaces:
            item = QListWidgetItem(shortened(title_of(workplace, self._lang)), self.workplaces)
            item.setCheckState(Qt.CheckState.Checked if workplace.id == workplace_id else Qt.CheckState.Unchecked)
        self.workplaces.itemChanged.connect(self._choices_changed)
        self.language = widgets.combo_box(say("Language of the protocol"), 8)
        self.language.addItems(list(LANGUAGE_NAMES.values()))
        self.language.setCurrentIndex(list(LANGUAGE_NAMES).index(self._lang.code))
        self.language.currentIndexChanged.connect(self._choices_changed)
        self.sections = {section: self._switch(say(title), True) for section, title in SECTION_TITLES.items()}
        self.summary = self._switch(say("Only the summary for the management"), False)
        self.notice = self._switch(say("One page only, as a notice at the workplace"), False)
        self.codes = self._switch(say("Codes for workers' names"), False)
        self.codes.setToolTip(
            widgets.tip(
                say("Photos and free text are left out. Names of workplaces and tasks stay: check them in the preview.")
            )
        )
        self._kept_texts: frozenset[str] = frozenset()
        self.review = widgets.button(say("Choose texts that stay") + " …", self._review_texts)
        self.attach = self._switch(say("Put the project data into the PDF"), False)
        self.attach.setToolTip(widgets.tip(say("Noise Desk can open such a PDF again, and recompute it years later.")))
        self.history = self._switch(say("Earlier readings"), False)
        self.all_rules = self._switch(say("Other rules"), False)
        self.preview, self._state = Preview(self._lang), widgets.rich_label()
        self._gaps: list[Gap] = []
        self.missing = widgets.link_label(say("Open points"), self._fill_in)
        self.pdf_button = widgets.button(say("Save as PDF") + " …", partial(self._save, protocol_pdf, ".pdf"))
        self.excel_button = widgets.button(say("Save as Excel") + " …", partial(self._save, protocol_workbook, ".xlsx"))
        self.excel_button.setToolTip(
            widgets.tip(say("The workbook calculates, so it always holds the readings and the uncertainty."))
        )
        self.print_button = widgets.button(say("Print") + " …", self._print)
        self.pdf_button.setDefault(True)
        self._lay_out()
        for switch, is_on in zip(self._switches, desk.protocol_ticks, strict=False):
            switch.setChecked(is_on)
        desk.protocol_ticks = []
        self._choices_changed()

    def _switch(self, text: str, is_on: bool) -> QCheckBox:
        switch = QCheckBox(text)
        switch.setChecked(is_on)
        switch.toggled.connect(self._choices_changed)
        self._switches.append(switch)
        return switch

    def _lay_out(self) -> None:
        say, grid = self._lang.say, QGridLayout()
        grid.setVerticalSpacing(2)
        grid.setContentsMargins(0, theme.GAP, 0, theme.GAP)
        rare = self.sections[Section.HISTORIES]  # last, since it may be hidden
        usual = (each for each in self.sections.values() if each is not rare)
        for place, switch in enumerate((*usual, self.history, self.all_rules, rare)):
            grid.addWidget(switch, *divmod(place, 2))
        sections = QWidget()
        sections.setLayout(grid)
        choices = widgets.column(
            widgets.row(QLabel(self.language.accessibleName()), self.language, None),
            self.whole_site,
            self.workplaces,
            sections,
            self.summary,
            self.notice,
            widgets.row((self.codes, 1), self.review),
            self.attach,
            (widgets.scrolling(widgets.column(self.missing, None, margin=theme.GAP)), 1),
        )
        choices.setSpacing(theme.TIGHT)
        buttons = widgets.row(
            (self._state, 1),
            self.pdf_button,
            self.excel_button,
            self.print_button,
            widgets.button(say("Close"), self.reject),
        )
        self.setLayout(widgets.column((widgets.row((choices, 1), self.preview), 1), buttons, margin=theme.MARGIN))
        self.resize(1140, 660)

    def _chosen_ids(self) -> frozenset[str]:
        listed = enumerate(self._project.workplaces)
        is_all = self.whole_site.isChecked()
        return frozenset(
            each.id for at, each in listed if is_all or self.workplaces.item(at).checkState() is Qt.CheckState.Checked
        )

    def _work(self, writer: Writer) -> Callable[[Progress], bytes]:
        options = Options(
            None if self.whole_site.isChecked() else self._chosen_ids(),
            frozenset(section for section, switch in self.sections.items() if not switch.isChecked()),
            codes_for_names=self.codes.isChecked(),
            is_notice=self.notice.isChecked(),
            is_summary=self.summary.isChecked(),
            attaches_project=self.attach.isChecked(),
            kept_texts=self._kept_texts,
            with_all_rules=self.all_rules.isChecked(),
            with_history=self.history.isChecked(),
        )
        return partial(writer, self._project, language(list(LANGUAGE_NAMES)[self.language.currentIndex()]), options)

    def _review_texts(self) -> None:
        texts = free_texts(excerpt(self._project, self._chosen_ids()))
        lang = self._lang
        labels = {
            text: f"{label_of(name, lang) if name in LABELS else lang.say('File')}: {text}" for name, text in texts
        }
        advice = lang.say("Tick each text that tells nobody who is meant. The others are printed as “[withheld]”.")
        dialog = TickListDialog(self, lang, lang.say("Free text"), advice, labels, self._kept_texts)
        if run(dialog):
            self._kept_texts = dialog.ticked
            self._choices_changed()

    def _choices_changed(self) -> None:
        self.review.setVisible(self.codes.isChecked())
        self.whole_site.setVisible(len(self._project.workplaces) > 1)
        self.sections[Section.HISTORIES].setVisible(bool(self._project.logs))
        self.workplaces.setVisible(not self.whole_site.isChecked())
        self.summary.setEnabled(not self.notice.isChecked())
        for switch in (*self.sections.values(), self.history, self.all_rules):
            switch.setEnabled(not self.notice.isChecked() and not self.summary.isChecked())
        for way_out in (self.pdf_button, self.excel_button, self.print_button):
            way_out.setEnabled(self.whole_site.isChecked() or bool(self._chosen_ids()))
        self._previewed = b""
        self._list_missing()
        self._stop_preview()
        self._state.setText(theme.coloured(self._lang.say("Preparing the preview …"), Tone.MUTED))
        self._settling.start()

    def _list_missing(self) -> None:
        lang, chosen = self._lang, self._chosen_ids()
        project = self._project
        results = [self._desk.results.of(project, each) for each in project.workplaces if each.id in chosen]
        self._gaps, lines = [], []
        for where, found in gaps(project, results, lang).items():
            linked = [
                gap._replace(label=widgets.link(gap.label, str(at))) for at, gap in enumerate(found, len(self._gaps))
            ]
            lines.append(f"{theme.coloured(where, Tone.PLAIN, True)}: {joined(linked, lang)}")
            self._gaps += found
        title = theme.coloured(
            lang.say("△ These items are missing, so the protocol is a draft. A click leads to the field."),
            Tone.CAUTION,
            True,
        )
        self.missing.setText(
            "<br/>".join((title, *lines))
            if lines
            else theme.coloured(lang.say("✓ All required items are there."), Tone.GOOD)
        )

    def _fill_in(self, place: str) -> None:
        gap = self._gaps[int(place)]
        self._desk.protocol_ticks = [each.isChecked() for each in self._switches]
        self.reject()
        if gap.record_id:
            self._desk.go_to_record(gap.record_id, gap.field_name)
        else:
            page = "instruments" if gap.field_name in ("instruments", "calibrations") else "project"
            self._desk.going_to.emit(page, gap.field_name)

    def _start_preview(self) -> None:
        self._job = Job(self._work(protocol_pdf))
        self._poll.start()

    def _stop_preview(self) -> None:
        """So that an old preview never replaces a newer one."""
        self._settling.stop()
        self._poll.stop()
        if self._job:
            self._job.is_cancelled, self._job = True, None

    def _look_in(self) -> None:
        if self._job and not self._job.is_done():
            text = f"{self._lang.say('Preparing the preview …')} {self._lang.percent(self._job.part)}"
            self._state.setText(theme.coloured(text, Tone.MUTED))
        elif self._job:
            job, self._job = self._job, None
            self._poll.stop()
            with guarded(self, self._lang):
                self._show_preview(job.result())

    def _show_preview(self, content: bytes) -> None:
        self._previewed = content
        self.preview.pages.show(content)
        self._state.setText(self._lang.count("{n} page", "{n} pages", self.preview.pages.rowCount()))

    def _content(self, writer: Writer) -> bytes:
        if writer is protocol_pdf and self._previewed:
            return self._previewed
        if writer is protocol_pdf:
            self._stop_preview()  # or the work would wait for it
        try:
            content = with_progress(self, self._lang, self._lang.say("Writing the protocol …"), self._work(writer))
        except Cancelled:
            self._choices_changed()
            raise
        if writer is protocol_pdf:
            self._show_preview(content)
        return content

    def _save(self, writer: Writer, suffix: str) -> None:
        lang, chosen = self._lang, self._chosen_ids()
        names = [title_of(each, lang) for each in self._project.workplaces if each.id in chosen]
        stem = names[0] if len(names) == 1 and not self.codes.isChecked() else self._file_stem
        with guarded(self, lang):
            path = file_to_save(self, lang.say("Protocol"), stem, suffix, "export")
            write_safely(path, self._content(writer))
            written = Verbatim(lang.say("Written: {path}", path=path.name))
            self._state.setText(f"{theme.sign(Tone.GOOD)} {theme.coloured(written, Tone.GOOD)}")
            self._desk.note_protocol(is_draft=bool(self._gaps))

    def _print(self) -> None:
        printer = a4_printer()
        with guarded(self, self._lang):
            if run(QPrintDialog(printer, self)):
                print_pdf(self, self._lang, self._content(protocol_pdf), printer)
                self._desk.note_protocol(is_draft=bool(self._gaps))
