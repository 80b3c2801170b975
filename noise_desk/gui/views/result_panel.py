"""The answer, always in view."""

from PySide6.QtWidgets import QLabel

from noise_desk.core.exposure.methods import ISO_9612
from noise_desk.core.exposure.plan import Activity, Week, Workplace
from noise_desk.core.lab.studies import Study
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.dose import Dose
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.activities import ActivityResult
from noise_desk.core.site.census import is_close
from noise_desk.document import cells
from noise_desk.document.blocks import Tone
from noise_desk.document.sections import answer, comparison, dose, duties, weeks
from noise_desk.document.sections.survey import zone_cell
from noise_desk.document.studies.report import Report
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.finding_list import FindingList, WrappedText
from noise_desk.gui.views.following import Follower
from noise_desk.gui.views.row_chart import RowChartView
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording import explanations
from noise_desk.wording.findings import finding_texts
from noise_desk.wording.language import UNKNOWN
from noise_desk.wording.names import marked_verdict, title_of, value_name
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup


class ResultPanel(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        lang = self.lang
        self._address: Address | None = None
        self.subject, self._caption = WrappedText(), WrappedText()
        self.level, self.uncertainty, self.details = widgets.heading("", 2.3), WrappedText(), WrappedText()
        self.verdicts = {action: WrappedText() for action in Action}
        self.zone, self.basis, self.findings = WrappedText(), WrappedText(), FindingList(lang)
        self._chart = RowChartView(lang, is_compact=True)
        self.findings.followed.connect(self._go_to_input)
        explained: dict[QLabel, list[str]] = {
            self.level: [explanations.DAILY_LEVEL],
            self.uncertainty: [explanations.EXPANDED_UNCERTAINTY, explanations.ROUNDING],
            self.details: [explanations.ACCURACY_CLASS, explanations.PEAK],
            **{label: [explanations.DECISION_RULE] for label in self.verdicts.values()},
        }
        self._tips = {label: widgets.tip("\n\n".join(map(lang.say, texts))) for label, texts in explained.items()}
        for label in self.verdicts.values():
            label.setMargin(5)
            label.setAutoFillBackground(True)
        figures = widgets.column(self.subject, self._caption, self.level, self.uncertainty, self.details)
        figures.setSpacing(1)
        content = widgets.column(
            figures, *self.verdicts.values(), self.zone, self.basis, self._chart, self.findings, None, margin=12
        )
        content.setSpacing(6)
        self.setLayout(widgets.column(widgets.scrolling(content)))
        self.setAccessibleName(lang.say("Result"))

    def bind(self, address: Address | None) -> None:
        self._address = address
        self.renew()

    def refresh(self) -> None:
        desk, lang = self.desk, self.lang
        record = tree.get(desk.project, self._address) if self._address else None
        result = desk.result_of(record) if isinstance(record, Workplace) else None
        for widget in (self.details, self.basis, *self.verdicts.values()):
            widget.setVisible(result is not None)
        # Else “below” would stand alone where protectors must be worn.
        is_zone_only = result and any(each.is_by_place_only for each in result.duties)
        self.zone.setText(theme.coloured(duties.zone_text(result, lang), Tone.ALERT) if result and is_zone_only else "")
        self.zone.setVisible(bool(is_zone_only))
        for label, tip in self._tips.items():
            label.setToolTip(tip if result else "")
        self._chart.setVisible(result is not None and result.day.lex_db is not None and not result.dose)
        self.subject.setText(
            theme.coloured(
                Verbatim(shortened(title_of(record, lang))) if record else lang.say("Result"), Tone.PLAIN, True
            )
        )
        caption = (
            lang.say("Weekly noise exposure level LEX,40h")
            if isinstance(record, Week)
            else lang.say("Daily noise exposure level LEX,8h").replace("LEX,8h", desk.project.setting.rule_set.symbol)
        )
        self._caption.setText(theme.coloured("" if isinstance(record, Study) else caption, Tone.MUTED))
        if result and result.dose:
            self._show_dose(result, result.dose)
        elif result:
            self._show_workplace(result)
        elif isinstance(record, Activity):
            self._show_activity(desk.results.of_activity(desk.project, record))
        elif isinstance(record, Study) and (report := desk.report_of(record)):
            self._show_study(record, report)
        elif isinstance(record, Week):
            week = desk.results.of_week(desk.project, record)
            self.level.setText(lang.quantity(week.lex_db, "dB(A)"))
            self.uncertainty.setText(f"U: {weeks.week_u_cell(week, lang).text}")
            self.findings.show_findings(week.findings, finding_texts(week, lang))
        else:
            self.level.setText(UNKNOWN)
            waiting = lang.say("Calculating …") if record else lang.say("Choose or add a workplace to see its result.")
            self.uncertainty.setText(theme.coloured(waiting, Tone.MUTED))
            self.findings.clear()

    def _show_workplace(self, result: Assessment) -> None:
        lang, decision = self.lang, result.decision
        self.level.setText(lang.quantity(result.day.lex_db, "dB(A)"))
        uncertainty = lang.say("The uncertainty is not known.")
        if result.budget and result.budget.is_useless:
            uncertainty = f"{lang.say('Expanded uncertainty U')}: {answer.expanded_cell(result, lang).text}"
        elif result.budget:
            expanded, upper = lang.quantity(result.budget.expanded_db, "dB"), lang.quantity(result.upper_95_db, "dB(A)")
            uncertainty = lang.say("Uncertainty U = {expanded}, up to {upper}", expanded=expanded, upper=upper)
        self.uncertainty.setText(as_markup(uncertainty))
        accuracy = f"{lang.say('Accuracy class')}: {answer.class_cell(result.accuracy, lang).text}"
        peak = f"{lang.say('Highest peak LCpeak')}: {answer.peak_cell(decision, lang).text}"
        details = (accuracy, peak) if result.setting.rule_set.has_classes else (peak,)
        self.details.setText(as_markup("\n".join(details)))
        for action, label in self.verdicts.items():
            verdict = cells.verdict(lang, decision.verdicts[action])
            is_by_peak = decision.verdicts[action] is not decision.level_verdicts[action]
            value = (
                f"{result.setting.rule_set.action_peaks_db[action]:.0f}\u00a0dB(C)"
                if is_by_peak
                else f"{result.setting.rule_set.action_levels_db[action]:.0f}\u00a0dB(A)"
            )
            name = value_name(action, result.setting.rule_set, lang)
            text = f"{name} {value}<br/>{theme.coloured(verdict.text, verdict.tone, True)}"
            label.setText(text + self._stricter_by_iso(result, action))
            widgets.tint_background(label, verdict.tone)
        self.basis.setText(theme.coloured(answer.basis(result, lang), Tone.MUTED))
        if result.day.lex_db is not None:
            self._chart.show_chart(comparison.band_chart(result.bands, result.day.lex_db, decision.governing, lang))
        self.findings.show_findings(result.findings, finding_texts(result, lang))

    def _show_dose(self, result: Assessment, found: Dose) -> None:
        lang, rules = self.lang, result.setting.rule_set
        (caption, first), *others = answer.key_figures(result, lang).pairs
        self._caption.setText(theme.coloured(caption, Tone.MUTED))
        self.level.setText(first.text)
        self.uncertainty.setText(as_markup("\n".join(f"{label}: {cell.text}" for label, cell in others[:-1])))
        self.details.setText(as_markup(f"{others[-1][0]}: {others[-1][1].text}"))
        for label in self._tips:
            label.setToolTip("")
        for action, label in self.verdicts.items():
            verdict, value = cells.verdict(lang, found.verdicts[action]), dose.trigger_text(found, rules, action, lang)
            label.setVisible(action in rules.actions)
            label.setText(
                f"{value_name(action, rules, lang)} {value}<br/>{theme.coloured(verdict.text, verdict.tone, True)}"
            )
            widgets.tint_background(label, verdict.tone)
        self.basis.setText(theme.coloured(answer.basis(result, lang), Tone.MUTED))
        self.findings.show_findings(result.findings, finding_texts(result, lang))

    def _show_activity(self, result: ActivityResult) -> None:
        lang, level, place = self.lang, result.level, result.place
        self._caption.setText(theme.coloured(lang.say("Level of the activity LAeq"), Tone.MUTED))
        self.level.setText(f"{'≈ ' * level.is_estimated}{lang.quantity(level.level_db, 'dB(A)')}")
        count, s_db = len(level.samples), level.series.s_db if level.series else None
        lines = [lang.say("estimate") if level.is_estimated else lang.count("{n} reading", "{n} readings", count)]
        lines += [f"{lang.say('Standard deviation s')}: {lang.quantity(s_db, 'dB')}"] * (s_db is not None)
        lines.append(f"{lang.say('Highest peak LCpeak')}: {answer.peak_cell(result.all_day.decision, lang).text}")
        zone = zone_cell(place, lang)
        marked = f"{lang.say('Noise zone')}: {theme.coloured(zone.text, zone.tone, True)}"
        self.uncertainty.setText(
            "<br/>".join((*map(as_markup, lines), *[marked] * result.all_day.setting.rule_set.has_zones))
        )
        self.findings.show_findings(result.findings, finding_texts(result, lang))

    def _show_study(self, study: Study, report: Report) -> None:
        from noise_desk.document.studies.kinds import study_finding_texts

        (caption, first), *others = report.headline or (("", cells.NOT_KNOWN),)
        self._caption.setText(theme.coloured(caption, Tone.MUTED))
        self.level.setText(as_markup(first.text))
        self.uncertainty.setText("<br/>".join(f"{as_markup(label)}: {as_markup(cell.text)}" for label, cell in others))
        self.findings.show_findings(report.findings, study_finding_texts(study, report.findings, self.lang))

    def _stricter_by_iso(self, result: Assessment, action: Action) -> str:
        """Else “up to 87.5” would stand unexplained above “below 85”."""
        lang, other = self.lang, Verdict.ASSUMED_EXCEEDED
        if not is_close(result, action):
            return ""
        governing = lang.say("by {method}", method=result.decision.governing.method.short_name)
        return f" {governing}<br/>{theme.coloured(f'{ISO_9612.name}: {marked_verdict(other, lang)}', Tone.CAUTION)}"

    def _go_to_input(self, record_id: str, field_name: str | None) -> None:
        address = self._address or ()
        record = tree.get(self.desk.project, address)
        whole = self.desk.project.joined(record) if isinstance(record, Workplace) else record
        if (within := tree.address_of(whole, record_id)) is None:
            self.desk.go_to_record(record_id, field_name)
        else:
            self.desk.going_to.emit((*address, *within), field_name)
