"""What the measures that are switched on would do for each group, and the fewest that would do."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action
from noise_desk.core.site.combination import Combination, smallest_combination
from noise_desk.core.site.forecast import is_at_or_over
from noise_desk.core.site.programme import Programme
from noise_desk.document.blocks import Paragraph, Tone
from noise_desk.document.sections import measures
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.gui.views.prompts import guarded
from noise_desk.project.model import Project
from noise_desk.wording.language import UNKNOWN
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup


class ForecastTab(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._lang, say = desk, desk.lang, desk.lang.say
        self._programme: Programme | None = None
        self._offer: tuple[Project, Combination] | None = None
        self._followed: set[str] = set()
        self.table, self.figures = (
            CellTable(say("Forecast"), measures.forecast_columns(self._lang)),
            BlockView(self._lang),
        )
        self.table.selectionModel().currentRowChanged.connect(self._follow_group)
        self.searches = {action: widgets.button("", partial(self._search, action)) for action in reversed(Action)}
        self.answer, self.lead = widgets.rich_label(), widgets.rich_label()
        self.take = widgets.button(say("Switch on only these"), self._take)
        self.take.hide()
        side = widgets.column(
            self.figures,
            self.lead,
            widgets.row(*self.searches.values(), None),
            self.answer,
            widgets.row(self.take, None),
            None,
            margin=theme.GAP,
        )
        left = widgets.column((self.table, 1), widgets.hint(measures.about_forecasts(self._lang)))
        self.setLayout(widgets.row((left, 3), (widgets.scrolling(side), 2), margin=theme.GAP))

    def show_programme(self, programme: Programme | None) -> None:
        lang, project, self._programme = self._lang, self._desk.project, programme
        if self._offer and self._offer[0] is not project:
            self._offer = None
            self.answer.clear()
            self.take.hide()
        self.table.setEnabled(programme is not None)
        if programme is None:
            self.figures.show_blocks([Paragraph(lang.say("Calculating …"), Tone.MUTED)])
        else:
            loudest_first = sorted(programme.forecasts, key=lambda each: -(each.now.day.lex_db or 0))
            self.table.cells.show(
                [(each.now.workplace.id, measures.forecast_row(each, lang)) for each in loudest_first]
            )
            self.figures.show_blocks([measures.people_figures(programme.forecasts, project.setting.rule_set, lang)])
            if self.table.current_key() is None:
                self.table.selectRow(0)
        self._follow_group()

    def follow(self, source_ids: set[str]) -> None:
        """Shows the loudest group that the measure at the cursor acts on."""
        if source_ids == self._followed:
            return
        self._followed, project = source_ids, self._desk.project
        touched = {
            each.id
            for each in project.workplaces
            if source_ids & {each.id, *(own.activity or own.id for own in each.tasks)}
        }
        rows = [row for row, (key, _) in enumerate(self.table.cells.rows) if key in touched]
        if rows and self.table.current_key() not in touched:
            self.table.selectRow(rows[0])

    def _result(self) -> Assessment | None:
        forecasts = self._programme.forecasts if self._programme else ()
        return next((each.now for each in forecasts if each.now.workplace.id == self.table.current_key()), None)

    def _follow_group(self) -> None:
        lang, result = self._lang, self._result()
        name = shortened(title_of(result.workplace, lang)) if result else UNKNOWN
        self.lead.setText(
            as_markup(Verbatim(lang.say("Find which of the measures are enough to get “{group}”", group=name)))
        )
        has_choice = sum(each.is_open for each in self._desk.project.measures) > 1
        for widget in (self.lead, *self.searches.values()):
            widget.setVisible(has_choice)
        for action, value_db in self._desk.project.setting.rule_set.action_levels_db.items():
            self.searches[action].setText(lang.say("under {lower} dB(A)", lower=lang.exact(value_db)))
            self.searches[action].setEnabled(
                bool(result and result.day.lex_db is not None and is_at_or_over(result, action))
            )

    def _search(self, action: Action) -> None:
        self._desk.flush()
        lang, programme, result = self._lang, self._programme, self._result()
        if programme is None or result is None:
            return
        with guarded(self, lang):
            work = partial(smallest_combination, result, action, programme.measures, programme.sources)
            found = with_progress(self, lang, lang.say("Calculating …"), work)
            self._offer = self._desk.project, found
            self.answer.setText(
                theme.coloured(
                    Verbatim(measures.combination_text(found, action, lang)),
                    Tone.GOOD if found.is_enough else Tone.CAUTION,
                )
            )
            self.take.setVisible(bool(found.measures))

    def _take(self) -> None:
        if self._offer:
            project, found = self._offer
            switched = tuple(
                replace(each, is_on=each in found.measures) if each.is_open else each for each in project.measures
            )
            self._desk.apply(self._lang.say("Switching a measure"), replace(project, measures=switched))
