"""The answer, always in view."""

from noise_desk.core.exposure.plan import Activity, Week, Workplace
from noise_desk.core.lab.studies import Study
from noise_desk.core.records import Record
from noise_desk.core.site.activities import ActivityResult
from noise_desk.document import cells
from noise_desk.document.blocks import Tone
from noise_desk.document.sections import answer, weeks
from noise_desk.document.sections.lead import agreement
from noise_desk.document.sections.survey import zone_cell
from noise_desk.document.studies.report import Report
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.answer_view import AnswerView
from noise_desk.gui.views.finding_list import FindingList, WrappedText
from noise_desk.gui.views.following import Follower
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording.findings import finding_texts
from noise_desk.wording.language import UNKNOWN
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup


class ResultPanel(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        lang = self.lang
        self._address: Address | None = None
        self.answer, self.findings = AnswerView(lang), FindingList(lang)
        self.findings.followed.connect(self._go_to_input)
        self.answer.points_wanted.connect(self._show_points)
        self.subject, self._caption, self.details = WrappedText(), WrappedText(), WrappedText()
        self.figure = widgets.heading("", theme.Size.FIGURE)
        self._plain = widgets.panel(widgets.column(self.subject, self._caption, self.figure, self.details, gap=0))
        self.methods = widgets.link_label(lang.say("Comparison"), self._compare, WrappedText())
        self.methods.setObjectName("footer")
        content = widgets.column(self.answer, self._plain, self.findings, None, margin=theme.MARGIN)
        self._area = widgets.scrolling(content)
        self.setLayout(widgets.column((self._area, 1), self.methods, gap=0))
        self.setAccessibleName(lang.say("Result"))

    def bind(self, address: Address | None) -> None:
        if address != self._address:
            self._area.verticalScrollBar().setValue(0)
        self._address = address
        self.renew()

    def refresh(self) -> None:
        desk, lang = self.desk, self.lang
        record = tree.get(desk.project, self._address) if self._address else None
        result = desk.result_of(record) if isinstance(record, Workplace) else None
        agreed = agreement(result, lang) if result else None
        self.answer.setVisible(result is not None)
        self._plain.setVisible(result is None)
        self.methods.setVisible(agreed is not None)
        if agreed:
            link = widgets.link(lang.say("Compare") + "\u00a0→", "comparison")
            self.methods.setText(f"{theme.coloured(agreed.text, agreed.tone)} {link}")
        if result:
            self.answer.show_result(result)
            self.findings.show_findings(result.findings, finding_texts(result, lang))
        elif record:
            self.subject.setText(theme.coloured(Verbatim(shortened(title_of(record, lang))), Tone.PLAIN, True))
            self._show_other(record)

    def _show_other(self, record: Record) -> None:
        desk, lang = self.desk, self.lang
        if isinstance(record, Activity):
            self._show_activity(desk.results.of_activity(desk.project, record))
        elif isinstance(record, Study) and (report := desk.report_of(record)):
            self._show_study(record, report)
        elif isinstance(record, Week):
            week = desk.results.of_week(desk.project, record)
            self._caption.setText(theme.coloured(lang.say("Weekly noise exposure level LEX,40h"), Tone.MUTED))
            self.figure.setText(lang.quantity(week.lex_db, "dB(A)"))
            self.details.setText(f"U: {weeks.week_u_cell(week, lang).text}")
            self.findings.show_findings(week.findings, finding_texts(week, lang))
        else:
            self._caption.clear()
            self.figure.setText(UNKNOWN)
            self.details.setText(theme.coloured(lang.say("Calculating …"), Tone.MUTED))
            self.findings.clear()

    def _show_activity(self, result: ActivityResult) -> None:
        lang, level, place = self.lang, result.level, result.place
        self._caption.setText(theme.coloured(lang.say("Level of the activity LAeq"), Tone.MUTED))
        self.figure.setText(f"{'≈ ' * level.is_estimated}{lang.quantity(level.level_db, 'dB(A)')}")
        count, s_db = len(level.samples), level.series.s_db if level.series else None
        lines = [lang.say("estimate") if level.is_estimated else lang.count("{n} reading", "{n} readings", count)]
        lines += [f"{lang.say('Standard deviation s')}: {lang.quantity(s_db, 'dB')}"] * (s_db is not None)
        lines.append(f"{lang.say('Highest peak LCpeak')}: {answer.peak_cell(result.all_day.decision, lang).text}")
        zone = zone_cell(place, lang)
        marked = f"{lang.say('Noise zone')}: {theme.cell_markup(zone.text, zone.tone, True)}"
        self.details.setText(
            "<br/>".join((*map(as_markup, lines), *[marked] * result.all_day.setting.rule_set.has_zones))
        )
        self.findings.show_findings(result.findings, finding_texts(result, lang))

    def _show_study(self, study: Study, report: Report) -> None:
        from noise_desk.document.studies.kinds import study_finding_texts

        (caption, first), *others = report.headline or (("", cells.NOT_KNOWN),)
        self._caption.setText(theme.coloured(caption, Tone.MUTED))
        self.figure.setText(as_markup(first.text))
        self.details.setText("<br/>".join(f"{as_markup(label)}: {as_markup(cell.text)}" for label, cell in others))
        self.findings.show_findings(report.findings, study_finding_texts(study, report.findings, self.lang))

    def _show_points(self) -> None:
        self._area.verticalScrollBar().setValue(self.findings.y())
        self.findings.setFocus()

    def _compare(self, _link: str) -> None:
        self.desk.going_to.emit(self._address, "comparison")

    def _go_to_input(self, record_id: str, field_name: str | None) -> None:
        address = self._address or ()
        record = tree.get(self.desk.project, address)
        whole = self.desk.project.joined(record) if isinstance(record, Workplace) else record
        if (within := tree.address_of(whole, record_id)) is None:
            self.desk.go_to_record(record_id, field_name)
        else:
            self.desk.going_to.emit((*address, *within), field_name)
