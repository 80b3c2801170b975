"""A workplace's answer: the sentence, the level on its scale, and the duties."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from noise_desk.core.findings import count_open
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Standing
from noise_desk.core.law.verdicts import Verdict
from noise_desk.core.site.census import missing_h
from noise_desk.document import cells
from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.sections import answer, dose, duties, rating, site
from noise_desk.document.sections.lead import lead
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.finding_list import WrappedText
from noise_desk.gui.views.level_scale import LevelScale
from noise_desk.wording import explanations
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of, value_name
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup

_MOST_RATINGS = 4


class AnswerView(QWidget):
    points_wanted = Signal()

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self.lead, self._caption, self.basis, self.verdicts, self.duties = (WrappedText() for _ in range(5))
        self.level, self.scale = widgets.heading("", theme.Size.FIGURE), LevelScale()
        widgets.link_label(lang.say("Result"), lambda _link: self.points_wanted.emit(), self.lead)
        self.lead.setMargin(theme.GAP)
        self.lead.setAutoFillBackground(True)
        explained = {
            self.level: [explanations.DAILY_LEVEL],
            self.basis: [explanations.EXPANDED_UNCERTAINTY, explanations.ACCURACY_CLASS, explanations.PEAK],
            self.verdicts: [explanations.DECISION_RULE],
        }
        self._tips = {label: widgets.tip("\n\n".join(map(lang.say, texts))) for label, texts in explained.items()}
        level = widgets.column(self._caption, self.level, self.scale, self.basis, gap=0)
        self._figures = widgets.panel(widgets.column(level, self.verdicts, self.duties))
        self.setLayout(widgets.column(self.lead, self._figures))

    def show_result(self, result: Assessment) -> None:
        lang, rules = self._lang, result.setting.rule_set
        headline, sentences, tone = lead(result, lang)
        first = theme.coloured(Verbatim(headline), Tone.PLAIN if tone is Tone.MUTED else tone, True)
        lines = [f"<big>{first}</big>", *(as_markup(Verbatim(each)) for each in sentences)]
        if tone is not Tone.MUTED and (count := count_open(result.findings)):
            lines.append(
                widgets.link(lang.count("{n} point is open.", "{n} points are open.", count) + "\u00a0↓", "open")
            )
        self.lead.setText("".join(f'<p style="margin:0 0 {theme.TIGHT - 1}px">{each}</p>' for each in lines))
        widgets.tint_background(self.lead, tone)
        is_known = result.judged_db is not None or bool(result.dose and result.dose.is_known)
        self._figures.setVisible(is_known or any(each.standing is Standing.APPLIES for each in result.duties))
        (caption, level), *others = answer.key_figures(result, lang).pairs
        self._caption.setText(theme.coloured(caption, Tone.MUTED))
        self.level.setText(as_markup(level.text))
        self.scale.setVisible(result.judged_db is not None)
        self.scale.show_chart(site.overview_chart([result], rules, lang))
        figures = [f"{label}: {cell.text}" for label, cell in others] if result.dose else _in_brief(result, lang)
        self.basis.setText(
            f"{as_markup(answer.basis(result, lang))}<br/>{theme.coloured(' · '.join(figures), Tone.MUTED)}"
        )
        rows = (
            f'<tr><td>{as_markup(name)}</td><td align="right">{theme.chip(cell.text, cell.tone)}</td></tr>'
            for name, cell in _verdicts(result, lang)
        )
        self.verdicts.setText(f'<table width="100%" cellspacing="0" cellpadding="1">{"".join(rows)}</table>')
        self._show_duties(result)
        for label, tip in self._tips.items():
            label.setToolTip("" if result.dose else tip)

    def _show_duties(self, result: Assessment) -> None:
        lang, rows = self._lang, []
        for each in reversed(result.duties):  # the strictest first
            is_possible = each.standing is Standing.NOT_RULED_OUT and result.decision.is_complete
            if each.standing is Standing.APPLIES or is_possible:
                condition = duties.condition_of(result, each.duty.kind, lang)
                condition = duties.precaution(each.duty, lang) if is_possible else condition
                remark = theme.coloured(f" ({condition})", Tone.MUTED) * bool(condition)
                rows.append(
                    f'<tr><td width="12">•</td><td>{as_markup(name_of(each.duty.kind, lang))}{remark}</td></tr>'
                )
        self.duties.setVisible(bool(rows))
        title = lang.say("The employer's duties")
        self.duties.setText(f'<b>{title}</b><table cellspacing="0" cellpadding="0">{"".join(rows)}</table>')


def _in_brief(result: Assessment, lang: Language) -> list[str]:
    figures = [
        lang.say("Uncertainty after ISO 9612, U: {value}", value=answer.expanded_cell(result, lang).text)
    ] * bool(result.budget)
    return [*figures, lang.say("Peak: {value}", value=answer.peak_cell(result.decision, lang).text)]


def _verdicts(result: Assessment, lang: Language) -> Iterator[tuple[str, Cell]]:
    rules, decision = result.setting.rule_set, result.decision
    for action in rules.actions:
        value = (
            dose.trigger_text(result.dose, rules, action, lang)
            if result.dose
            else answer.action_value(result, action, lang)
        )
        value += f" ({lang.say('peak')})" * (not result.dose and decision.is_by_peak(action))
        cell = cells.verdict(lang, decision.verdicts[action])
        if decision.verdicts[action] is Verdict.BELOW and missing_h(result):
            cell = Cell(lang.say("below so far"), tone=Tone.MUTED)
        yield f"{value_name(action, rules, lang)} {value}", cell
    for each in result.ratings[:_MOST_RATINGS]:
        name, level = shortened(title_of(each.place.span, lang), 24), lang.quantity(each.level_db, "dB(A)")
        yield Verbatim(f"ASR A3.7, {name}: {level}"), rating.rating_cell(each, lang)
