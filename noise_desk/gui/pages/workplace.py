"""A workplace: its name and strategy, and its tabs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton

from noise_desk.core.exposure.plan import Member, Strategy, Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.site.census import hearing_check_of
from noise_desk.document.blocks import Block, Paragraph
from noise_desk.gui.editing.form import Form, edit_name
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows
from noise_desk.gui.pages import result_tabs
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.pictures import PhotosInput
from noise_desk.gui.pages.protection import ProtectionTab
from noise_desk.gui.pages.rating import RatingTab
from noise_desk.gui.pages.readings import ReadingsTab
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.project import tree
from noise_desk.project.edits import with_strategy
from noise_desk.project.tree import Address
from noise_desk.wording.explanations import STRATEGIES
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import phrase
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup


class DescriptionTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        names = (
            "name",
            "area",
            "workers",
            "activities",
            "noise_sources",
            "conditions",
            "departures",
            "recommendations",
        )
        self._form, self._photos = Form(desk, Workplace, names), PhotosInput(desk)
        intro = widgets.hint(self.lang.say("The work analysis, as the protocol prints it."))
        self.setLayout(
            widgets.column(
                widgets.scrolling(widgets.column(intro, self._form, self._photos, None, margin=theme.MARGIN))
            )
        )

    def bind(self, address: Address) -> None:
        self._form.bind(address)
        self._photos.bind(address)


class PeopleTab(result_tabs.ResultTab):
    def __init__(self, desk: Desk) -> None:
        say = desk.lang.say
        column = GridColumn(
            Member, "name", title=say("Name or personnel number"), prompt=say("+ Member"), ends_row=True
        )
        self.members = Grid(desk, label_of("members", desk.lang), ListRows("members", Member), [column])
        self.members.view.fit_height_to(10)
        intro = widgets.hint(
            say(
                "Names are optional. They go into the list for the company doctor, under “Site overview”. "
                "“Edit › Erase names” removes them without losing a measurement."
            )
        )
        super().__init__(desk, above=(Form(desk, Workplace, ("group_size", "review_date"), 3), intro, self.members))

    def blocks(self, result: Assessment) -> Iterator[Block]:
        check = hearing_check_of(result)
        for found in filter(None, (check.due, check.possible)):
            yield Paragraph(f"{name_of(found.duty.kind, self.lang)}: {name_of(found.standing, self.lang)}")


def _is_measured(workplace: Workplace) -> bool:
    return bool(workplace.readings) or any(
        each.readings or each.activity or each.estimated_level_db is not None for each in workplace.tasks
    )


def _has_own_uncertainty(workplace: Workplace) -> bool:
    figures = (workplace.instrument_u_db, workplace.position_u_db, workplace.class_estimate_db)
    return any(each is not None for each in figures) or bool(workplace.instrument_study or workplace.position_study)


class _Tab(NamedTuple):
    title: str
    make: Callable[[Desk], Page]
    is_used: Callable[[Workplace], bool] = _is_measured  # else it waits under “More”


_TABS = {
    "readings": _Tab(phrase("Readings"), ReadingsTab, lambda _: True),
    "comparison": _Tab(phrase("Comparison"), result_tabs.ComparisonTab),
    "uncertainty": _Tab(phrase("Uncertainty"), result_tabs.UncertaintyTab, _has_own_uncertainty),
    "duties": _Tab(phrase("Duties"), result_tabs.DutiesTab),
    "protection": _Tab(phrase("Hearing protection"), ProtectionTab),
    "advice": _Tab(phrase("What would help"), result_tabs.NextStepsTab),
    "description": _Tab(phrase("Description"), DescriptionTab, lambda _: True),
    "people": _Tab(phrase("People"), PeopleTab, lambda workplace: bool(workplace.members or workplace.review_date)),
    "office": _Tab(
        phrase("Office (ASR A3.7)"), RatingTab, lambda own: any(each.category for each in (own, *own.tasks))
    ),
}
_SHOWN_BY_NAME = ("comparison", "duties")


class WorkplacePage(Page):
    shows_result = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        lang = self.lang
        self._title = widgets.heading("", theme.Size.TITLE)
        self.strategy = widgets.combo_box(label_of("strategy", lang), 16)
        self.strategy.addItems([name_of(strategy, lang) for strategy in Strategy])
        self.strategy.activated.connect(self._change_strategy)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(lang.say("Workplace"))
        self._built: dict[int, Page] = {}
        self.more = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText(lang.say("More") + " …")
        self.more.setMenu(menu := QMenu(self.more))
        for place, tab in enumerate(_TABS.values()):
            self.tabs.addTab(widgets.panel(widgets.column()), lang.say(tab.title))
            menu.addAction(lang.say(tab.title), partial(self.tabs.setCurrentIndex, place))
        self.tabs.setCornerWidget(self.more)
        self.tabs.currentChanged.connect(self.tab)
        self.tabs.currentChanged.connect(self.refresh)
        self.setLayout(
            widgets.column(widgets.row((self._title, 1), self.strategy, margin=theme.MARGIN), (self.tabs, 1), gap=0)
        )
        self.readings = ReadingsTab(desk)
        self._install(0, self.readings)

    def tab(self, place: int) -> Page:
        """Each is built when it is first needed."""
        if place not in self._built:
            self._install(place, list(_TABS.values())[place].make(self.desk))
            self._built[place].bind(self.address)
        return self._built[place]

    def _install(self, place: int, page: Page) -> None:
        self._built[place] = page
        if (holder := self.tabs.widget(place)) and (layout := holder.layout()):
            layout.addWidget(page)

    def bind(self, address: Address) -> None:
        for page in self._built.values():
            page.bind(address)
        super().bind(address)

    def refresh(self) -> None:
        if workplace := tree.get(self.desk.project, self.address):
            self._title.setText(as_markup(Verbatim(shortened(title_of(workplace, self.lang), 120))))
            self.strategy.setCurrentIndex(list(Strategy).index(workplace.strategy))
            self.strategy.setToolTip(widgets.tip(self.lang.say(STRATEGIES[workplace.strategy])))
            for place, (tab, entry) in enumerate(zip(_TABS.values(), self.more.menu().actions(), strict=True)):
                is_shown = tab.is_used(workplace) or place == self.tabs.currentIndex()
                widgets.show_tab(self.tabs, place, is_shown)
                entry.setVisible(not is_shown)
            self.more.setVisible(not self.more.menu().isEmpty())

    def _change_strategy(self, index: int) -> None:
        self.desk.flush()
        project = tree.updated(self.desk.project, self.address, lambda old: with_strategy(old, list(Strategy)[index]))
        self.desk.apply(edit_name("strategy", self.lang), project, self.address)

    def reveal(self, address: Address, field_name: str | None) -> bool:
        if field_name in _SHOWN_BY_NAME:
            self.tabs.setCurrentIndex(list(_TABS).index(field_name))
            return True
        return any(self.tab(place).reveal(address, field_name) for place in range(len(_TABS)))
