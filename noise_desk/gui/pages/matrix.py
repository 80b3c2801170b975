"""The whole site on one sheet."""

from noise_desk.core.site.steps import Step
from noise_desk.document.blocks import Tone
from noise_desk.gui.editing.matrix import Matrix
from noise_desk.gui.editing.matrix_sheet import LEFT, NAME_COLUMN, NAME_ROW, TOP
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.keyed_rows import Role
from noise_desk.project import rounds
from noise_desk.project.namesakes import namesakes
from noise_desk.project.tree import Address
from noise_desk.wording.language import phrase

_HINTS_ABOVE = (
    phrase("The hall or department of this group, if the site has several."),
    phrase("Type each group's name, and Tab for the next. A group is people who do the same work."),
    phrase("How many workers do this same work."),
)
_HINTS_LEFT = (
    phrase("Where this activity takes place, if the site has several halls."),
    phrase("Type a machine or an activity. Tab leads to its readings and hours, Enter to the next row."),
    phrase(
        "Its levels, set apart by semicolons: 91.2; 92.8; 90.5. Or an estimate with its uncertainty: about 65 +- 3."
    ),
)


class MatrixPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.matrix, self._hint = Matrix(desk), widgets.rich_label()
        self._to_rounds = widgets.button(
            say("State date and meter once") + " …", lambda: desk.going_to.emit("instruments", "calibrations")
        )
        self._to_rounds.setToolTip(widgets.tip(say("Some readings belong to no measuring round yet.")))
        self._merge = widgets.button(say("Merge tasks of the same name") + " …", desk.merging_wanted.emit)
        title = widgets.row((widgets.heading(say("Who does what"), theme.Size.TITLE), 1), self._merge, self._to_rounds)
        self.setLayout(widgets.column(title, self._hint, (self.matrix, 1), margin=theme.MARGIN))
        self.matrix.view.selectionModel().currentChanged.connect(self._explain)
        self.matrix.view.cells.dataChanged.connect(self._explain)
        self.setFocusProxy(self.matrix)

    def refresh(self) -> None:
        self._to_rounds.setVisible(bool(rounds.candidates(self.desk.project)))
        self._merge.setVisible(bool(namesakes(self.desk.project)))
        self._explain()

    def _explain(self) -> None:
        index, say = self.matrix.view.currentIndex(), self.lang.say
        text = say("The group's hours per day at this activity: 1.5 or 1:30 or 90 min. Leave it empty for none.")
        if index.row() < TOP:
            text = say(_HINTS_ABOVE[index.row() if index.column() >= LEFT else NAME_ROW])
        elif index.column() < LEFT:
            text = say(_HINTS_LEFT[index.column()])
        cause = index.data(Role.StatusTipRole)
        self._hint.setText(theme.coloured(cause or text, Tone.ALERT if cause else Tone.MUTED))

    def reveal(self, address: Address, field_name: str | None) -> bool:
        self.setFocus()
        if field_name == Step.ACTIVITIES:
            self.matrix.view.go_to(TOP + len(self.matrix.view.cells.sheet.sources), NAME_COLUMN)
        elif field_name == Step.GROUPS:
            self.matrix.view.go_to(NAME_ROW, LEFT + len(self.desk.project.workplaces))
        return True
