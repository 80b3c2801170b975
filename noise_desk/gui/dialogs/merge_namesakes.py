"""Tasks and activities of one name: what merging them would change, before it is done."""

from PySide6.QtWidgets import QDialog, QLabel, QListWidget, QWidget

from noise_desk.core.exposure.plan import Activity, Workplace
from noise_desk.core.records import name_key
from noise_desk.core.site.activities import assess_activity
from noise_desk.core.site.changes import Change
from noise_desk.document import cells
from noise_desk.document.blocks import Cell, Column, Heading, Paragraph, Tone
from noise_desk.document.sections.site import change_table
from noise_desk.gui.editing.matrix_sheet import levels_text
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.project import namesakes, tree
from noise_desk.project.results import Results
from noise_desk.project.tree import Address
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened

_MOST_COMPARED = 40


class MergeDialog(QDialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self._desk, self._lang, say = desk, desk.lang, desk.lang.say
        self.setWindowTitle(say("Merge tasks of the same name"))
        self._cases: list[list[Address]] = []
        self._merged = desk.project
        self.names, self.whose, self.view = (
            QListWidget(),
            widgets.combo_box(say("Which readings count"), 30),
            BlockView(desk.lang),
        )
        self.names.setAccessibleName(say("Activities"))
        self.names.setFixedWidth(220)
        self.names.currentRowChanged.connect(self._show_case)
        self.whose.currentIndexChanged.connect(self._preview)
        self.merge = widgets.button(say("Merge into one activity"), self._merge)
        intro = widgets.hint(
            say("Merge only what is the same machine, worked in the same way. Each group keeps its own hours.")
        )
        choice = widgets.row(QLabel(say("Which readings count")), (self.whose, 1))
        right = widgets.column(choice, (widgets.scrolling(widgets.column(self.view, None, margin=theme.GAP)), 1))
        buttons = widgets.row(None, self.merge, widgets.button(say("Close"), self.accept))
        self.setLayout(widgets.column(intro, (widgets.row(self.names, (right, 1)), 1), buttons, margin=theme.MARGIN))
        self.resize(980, 540)
        self._list_cases()

    def _list_cases(self) -> None:
        project, row = self._desk.project, max(self.names.currentRow(), 0)
        self.names.clear()
        self._cases = namesakes.namesakes(project)
        self.names.addItems([f"{shortened(tree.get(project, each[0]).name)} ({len(each)})" for each in self._cases])
        self.names.setCurrentRow(min(row, len(self._cases) - 1))

    def _users(self, source: Address) -> list[Workplace]:
        project = self._desk.project
        return project.users_of(source[0][1]) if len(source) == 1 else [tree.get(project, source[:1])]

    def _whose(self, source: Address) -> str:
        names = ", ".join(title_of(each, self._lang) for each in self._users(source))
        return shortened(names) or self._lang.say("no group")

    def _show_case(self, row: int) -> None:
        if row >= 0:
            say = self._lang.say
            self.whose.clear()
            self.whose.addItems(
                [
                    say("All; copies count once"),
                    *(say("Only those of {group}", group=self._whose(each)) for each in self._cases[row]),
                ]
            )

    def _preview(self, choice: int) -> None:
        if choice < 0 or self.names.currentRow() < 0:
            return
        desk, lang, project, sources = self._desk, self._lang, self._desk.project, self._cases[self.names.currentRow()]
        self._merged = namesakes.merged(
            project, sources, sources[choice - 1] if choice else None, lang.say("Replaced on merging")
        )
        users = list({user.id: user for source in sources for user in self._users(source)}.values())
        after = {each.id: each for each in self._merged.workplaces}
        changes = [
            Change(desk.results.of(project, each), Results().of(self._merged, after[each.id]))
            for each in users[:_MOST_COMPARED]
        ]
        rows = [self._row(self._whose(each), tree.get(project, each)) for each in sources[:_MOST_COMPARED]]
        name = name_key(tree.get(project, sources[0]).name)
        result = next(each for each in self._merged.activities if name_key(each.name) == name)
        rows.append(tuple(map(cells.strong, self._row(lang.say("Merged"), result))))
        columns = (Column(lang.say("Group"), 2), Column(lang.say("Readings in dB(A)"), 5), cells.numeric("LAeq"))
        rest = lang.say("The first {shown} of {count} are listed.", shown=len(changes), count=len(users))
        self.view.show_blocks(
            (
                cells.table(columns, rows),
                Heading(lang.say("What would change")),
                change_table(changes, lang),
                *[Paragraph(rest, Tone.CAUTION)] * (len(changes) < len(users)),
            )
        )

    def _row(self, title: str, source: Activity) -> tuple[Cell, ...]:
        project, lang = self._desk.project, self._lang
        level_db = assess_activity(source, project.setting).level.level_db
        return (
            cells.verbatim(title),
            cells.verbatim(shortened(levels_text(source, project, lang), 200)),
            cells.figure(lang, level_db),
        )

    def _merge(self) -> None:
        self._desk.apply(self._lang.say("Merging"), self._merged)
        self._list_cases()
        if not self._cases:
            self.accept()
