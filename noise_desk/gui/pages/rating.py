"""A workplace's tab for offices and control rooms."""

from collections.abc import Iterator

from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.document.blocks import Block
from noise_desk.document.sections import rating
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows
from noise_desk.gui.pages.result_tabs import ResultTab
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.project import tree

_FIELDS = ("category", "laieq_db", "tone_db")


class RatingTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        say = desk.lang.say
        intro = say(
            "Under 80 dB(A), ASR A3.7 asks whether the noise suits the work: at most 55 dB(A) where it needs high "
            "concentration or much speech, and 70 for medium. Choose a category to get the rating level."
        )
        self._form = Form(desk, Workplace, _FIELDS, 3)
        columns = (GridColumn(Task, "name", 2, say("Task")), *(GridColumn(Task, name, 1.5) for name in _FIELDS))
        self.tasks = Grid(desk, say("Rating level after ASR A3.7"), ListRows("tasks", Task, can_add=False), columns)
        super().__init__(desk, (widgets.hint(intro), self._form, self.tasks))

    def refresh(self) -> None:
        if workplace := tree.get(self.desk.project, self.address):
            is_by_task = workplace.strategy is Strategy.TASK
            self._form.offer(_FIELDS[:1] if is_by_task else _FIELDS)
            self.tasks.setVisible(is_by_task and bool(workplace.tasks))
            self.tasks.view.fit_height_to(min(len(workplace.tasks), 8))
        super().refresh()

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from self.first_steps(result)
        yield from rating.ratings(result, self.lang)
