"""A week: its kinds of day, and its level."""

from noise_desk.core.exposure.plan import KindOfDay, Week
from noise_desk.document.sections import weeks
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.project import tree
from noise_desk.project.tree import Address


class WeekPage(Page):
    shows_result = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        columns = (
            GridColumn(KindOfDay, "workplace", 2.4, prompt=say("+ Kind of day")),
            GridColumn(KindOfDay, "days_per_week"),
            GridColumn(KindOfDay, "name", 2, say("Or else: name")),
            GridColumn(KindOfDay, "level_db", 0.8, "LEX,8h"),
            GridColumn(KindOfDay, "expanded_u_db", 0.8),
        )
        self._name, self._view = Form(desk, Week, ["name"]), BlockView(self.lang)
        self._days = Grid(desk, say("Kinds of day"), ListRows("days", KindOfDay), columns)
        self._days.setFixedHeight(9 * self.fontMetrics().height() + 50)
        intro = widgets.hint(
            say(
                "For each kind of day, choose a workplace and its days a week. A day from elsewhere needs its level "
                "and U."
            )
        )
        content = widgets.column(
            widgets.heading(say("Week"), theme.Size.TITLE),
            self._name,
            intro,
            self._days,
            self._view,
            None,
            margin=theme.MARGIN,
        )
        self.setLayout(widgets.column(widgets.scrolling(content)))

    def bind(self, address: Address) -> None:
        self._name.bind(address)
        self._days.bind(address)
        super().bind(address)

    def refresh(self) -> None:
        if week := tree.get(self.desk.project, self.address):
            result = self.desk.results.of_week(self.desk.project, week)
            self._view.show_blocks(
                (*weeks.week_figures(result, self.lang), *([weeks.week_days(result, self.lang)] if week.days else []))
            )
