"""All workplaces in one sortable table and chart."""

from functools import cmp_to_key

from PySide6.QtCore import QCollator, Qt

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action
from noise_desk.document import cells
from noise_desk.document.blocks import Cell, Column, Tone
from noise_desk.document.sections import site
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.gui.views.row_chart import RowChartView
from noise_desk.project.areas import by_area
from noise_desk.project.tree import Address
from noise_desk.wording.labels import label_of

_VERDICT_COLUMNS = {7: Action.LOWER, 8: Action.UPPER}
_TEXT_COLUMNS = (0, 1)


class RegisterTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.table = CellTable(say("Workplaces"), self._columns())
        self._chart, self._hint = RowChartView(self.lang), widgets.rich_label()
        self._chart_area = widgets.scrolling(widgets.column(self._chart, None, margin=theme.GAP))
        header = self.table.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self.renew)
        self.table.activated.connect(lambda: desk.going_to.emit(self._current(), None))
        self.setLayout(widgets.column(self._hint, (self.table, 1), (self._chart_area, 1), margin=theme.MARGIN))

    def _columns(self) -> tuple[Column, ...]:
        name, *figures = site.overview_columns(self.desk.project.setting.rule_set, self.lang)
        return name, Column(label_of("area", self.lang), 1.5), cells.numeric(self.lang.say("People")), *figures

    def _current(self) -> Address:
        return (("workplaces", self.table.current_key()),)

    def refresh(self) -> None:
        say, found = self.lang.say, self.desk.found_workplaces()
        results = None if found is None else self.desk.results_of([each for _, own in by_area(found) for each in own])
        hint = say("A click on a column's title sorts; a double click on a row opens the workplace.")
        if results is None:
            hint = say("Calculating …")
        elif len(results) < (count := len(self.desk.project.workplaces)):
            hint = say("The search on the left leaves {shown} of {count} workplaces.", shown=len(results), count=count)
        self._hint.setText(theme.coloured(hint, Tone.MUTED))
        rows = self._sorted([(result, self._row(result)) for result in results or ()])
        self.table.cells.retitle(self._columns())
        self.table.cells.show([(result.workplace.id, row) for result, row in rows])
        self._chart.setVisible(bool(rows))
        self._chart.show_chart(
            site.overview_chart([result for result, _ in rows], self.desk.project.setting.rule_set, self.lang)
        )

    def _row(self, result: Assessment) -> tuple[Cell, ...]:
        name, *figures = site.overview_row(result, self.lang)
        return (name, Cell(result.workplace.area), cells.whole(result.headcount), *figures)

    def _sorted(self, rows: list[tuple[Assessment, tuple[Cell, ...]]]) -> list[tuple[Assessment, tuple[Cell, ...]]]:
        """What is not known comes last, either way."""
        header = self.table.horizontalHeader()
        column, is_falling = header.sortIndicatorSection(), header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        if column < 0:
            return rows
        if column in _TEXT_COLUMNS:
            collator = QCollator()
            collator.setNumericMode(True)
            collator.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            by_name = cmp_to_key(collator.compare)
            return sorted(rows, key=lambda row: by_name(row[1][column].text), reverse=is_falling)

        def rank(row: tuple[Assessment, tuple[Cell, ...]]) -> tuple[bool, float]:
            value = (
                row[0].decision.verdicts[_VERDICT_COLUMNS[column]].severity
                if column in _VERDICT_COLUMNS
                else row[1][column].value
            )
            return (False, -value if is_falling else value) if isinstance(value, int | float) else (True, 0)

        return sorted(rows, key=rank)
