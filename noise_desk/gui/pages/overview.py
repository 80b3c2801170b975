"""All workplaces in one sortable table and chart."""

from functools import cmp_to_key

from PySide6.QtCore import QCollator, Qt

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Action
from noise_desk.document.blocks import Cell, Tone
from noise_desk.document.sections import site
from noise_desk.gui.pages.page import MARGIN, TITLE_SCALE, Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.gui.views.row_chart import RowChartView
from noise_desk.project.tree import Address

_VERDICT_COLUMNS = {5: Action.LOWER, 6: Action.UPPER}


class OverviewPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.table = CellTable(say("Site overview"), site.overview_columns(self.lang))
        self._chart, self._hint = RowChartView(self.lang), widgets.rich_label()
        self._chart_area = widgets.scrolling(widgets.column(self._chart, None, margin=theme.GAP))
        header = self.table.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self.renew)
        self.table.activated.connect(lambda: desk.going_to.emit(self._current(), None))
        self.table.selectionModel().currentRowChanged.connect(lambda: self.pointed_at.emit(self._current()))
        title = widgets.heading(say("Site overview"), TITLE_SCALE)
        self.setLayout(widgets.column(title, self._hint, (self.table, 1), (self._chart_area, 1), margin=MARGIN))

    def _current(self) -> Address:
        return (("workplaces", self.table.current_key()),)

    def refresh(self) -> None:
        say, results = self.lang.say, self.desk.results_of(self.desk.project.workplaces)
        hint = say("A click on a column's title sorts; a double click on a row opens the workplace.")
        if not results:
            hint = (
                say("Calculating …")
                if results is None
                else say("There is no workplace yet. Add one on the left, or drop a table or a meter export here.")
            )
        self._hint.setText(theme.coloured(hint, Tone.MUTED))
        rows = self._sorted([(result, site.overview_row(result, self.lang)) for result in results or ()])
        self.table.cells.show([(result.workplace.id, cells) for result, cells in rows])
        self._chart.setVisible(bool(rows))
        self._chart.show_chart(
            site.overview_chart([result for result, _ in rows], self.desk.project.setting.rule_set, self.lang)
        )

    def _sorted(self, rows: list[tuple[Assessment, tuple[Cell, ...]]]) -> list[tuple[Assessment, tuple[Cell, ...]]]:
        """What is not known comes last, either way."""
        header = self.table.horizontalHeader()
        column, is_falling = header.sortIndicatorSection(), header.sortIndicatorOrder() is Qt.SortOrder.DescendingOrder
        if column < 0:
            return rows
        if column == 0:
            collator = QCollator()
            collator.setNumericMode(True)
            collator.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            by_name = cmp_to_key(collator.compare)
            return sorted(rows, key=lambda row: by_name(row[1][0].text), reverse=is_falling)

        def rank(row: tuple[Assessment, tuple[Cell, ...]]) -> tuple[bool, float]:
            value = (
                row[0].decision.verdicts[_VERDICT_COLUMNS[column]].severity
                if column in _VERDICT_COLUMNS
                else row[1][column].value
            )
            return (False, -value if is_falling else value) if isinstance(value, int | float) else (True, 0)

        return sorted(rows, key=rank)
