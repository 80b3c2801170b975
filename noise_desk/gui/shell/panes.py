"""Navigator, page and result, side by side."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QPalette
from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QSplitter, QStackedWidget, QTabBar

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.lab.studies import Study
from noise_desk.gui.pages import registers
from noise_desk.gui.pages.activity import ActivityPage
from noise_desk.gui.pages.matrix import MatrixPage
from noise_desk.gui.pages.overview import OverviewPage
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.project_details import ProjectPage
from noise_desk.gui.pages.week import WeekPage
from noise_desk.gui.pages.workplace import WorkplacePage
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.navigator import Navigator, Place
from noise_desk.gui.views.notice_bar import NoticeBar
from noise_desk.gui.views.result_panel import ResultPanel
from noise_desk.gui.views.search import Search
from noise_desk.project import tree
from noise_desk.project.model import STUDY_LISTS
from noise_desk.project.tree import Address


def _log_page(desk: Desk) -> Page:
    from noise_desk.gui.pages.log import LogPage  # pyqtgraph would add a third to the start

    return LogPage(desk)


def _measures_page(desk: Desk) -> Page:
    from noise_desk.gui.pages.measures import MeasuresPage

    return MeasuresPage(desk)


def _floor_plan_page(desk: Desk) -> Page:
    from noise_desk.gui.pages.floor_plan import FloorPlanPage  # with scipy

    return FloorPlanPage(desk)


def _study_page(kind: type[Study], desk: Desk) -> Page:
    from noise_desk.gui.pages.study import StudyPage

    return StudyPage(desk, kind)


PAGES: dict[str, Callable[[Desk], Page]] = {
    "project": ProjectPage,
    "overview": OverviewPage,
    "matrix": MatrixPage,
    "activities": ActivityPage,
    "measures": _measures_page,
    "floor_plans": _floor_plan_page,
    "instruments": registers.InstrumentsPage,
    "protectors": registers.ProtectorsPage,
    "workplaces": WorkplacePage,
    "weeks": WeekPage,
    "logs": _log_page,
    **{name: partial(_study_page, kind) for kind, name in STUDY_LISTS.items()},
}
_PAGE_OF_REGISTER = {
    "instruments": "instruments",
    "calibrations": "instruments",
    "protectors": "protectors",
    "measures": "measures",
}


class Panes(QSplitter):
    def __init__(self, desk: Desk, buttons: tuple[QAction, ...]) -> None:
        super().__init__(childrenCollapsible=False)
        self._desk = desk
        self.place: Place = "overview"
        self._workplace: Address | None = None
        self._pages: dict[str, Page] = {}
        self.navigator, self._stack, self.result = Navigator(desk), QStackedWidget(), ResultPanel(desk)
        ways = widgets.column(
            *(widgets.button(action.iconText(), action.trigger) for action in buttons), margin=theme.GAP
        )
        ways.setSpacing(4)
        self.search, self.notice = Search(desk), NoticeBar(desk)
        left = widgets.panel(widgets.column(self.search, (self.navigator, 1), ways))
        middle = widgets.panel(widgets.column((self._stack, 1), self.notice))
        for pane in (left, middle):
            if layout := pane.layout():
                layout.setSpacing(0)
        left.setAutoFillBackground(True)
        left.setBackgroundRole(QPalette.ColorRole.Base)
        for place, (widget, least_width) in enumerate(((left, 170), (middle, 640), (self.result, 250))):
            widget.setMinimumWidth(least_width)
            self.addWidget(widget)
            self.setStretchFactor(place, int(widget is middle))
        self.setSizes([205, 830, 320])
        self.navigator.chosen.connect(self.show_place)
        desk.going_to.connect(self.go_to)
        desk.changed.connect(self._leave_what_is_gone)

    @property
    def page(self) -> Page:
        return self._page(self.place if isinstance(self.place, str) else self.place[0][0])

    @property
    def workplace(self) -> Workplace | None:
        """The one whose page is shown."""
        record = None if isinstance(self.place, str) else tree.get(self._desk.project, self.place)
        return record if isinstance(record, Workplace) else None

    def _page(self, name: str) -> Page:
        if name not in self._pages:
            self._pages[name] = page = PAGES[name](self._desk)
            self._stack.addWidget(page)
            page.pointed_at.connect(self.result.bind)
        return self._pages[name]

    def show_first(self) -> None:
        workplaces = self._desk.project.workplaces
        is_site = len(workplaces) > 1 and self._desk.project.activities
        self.show_place((("workplaces", workplaces[0].id),) if workplaces and not is_site else "overview")

    def show_place(self, place: Place) -> None:
        self._desk.flush()
        if place != self.place and self._desk.reports.job:
            self._desk.reports.forget()  # a long simulation must not slow the next page
        self.place = place
        if self.workplace and isinstance(place, tuple):
            self._workplace = place
        self.result.bind(place if isinstance(place, tuple) and place[0][0] != "logs" else self._workplace)
        page = self.page
        if isinstance(place, tuple):
            page.last_workplace = self._workplace
            page.bind(place)
        self.result.setVisible(page.shows_result)
        self._stack.setCurrentWidget(page)
        self.navigator.refresh()
        self.navigator.mark(place)

    def go_to(self, target: Place, field_name: str | None) -> None:
        if isinstance(target, str):
            self.show_place(target)
            if field_name:
                self.page.reveal((), field_name)
        elif target and (target[0][0] in _PAGE_OF_REGISTER or tree.get(self._desk.project, target[:1])):
            self.show_place(_PAGE_OF_REGISTER.get(target[0][0]) or target[:1])
            if field_name or target != self.place:
                self.page.reveal(target, field_name)

    def focus_next_pane(self) -> None:
        areas, focused = (
            [self.widget(place) for place in range(self.count() - self.result.isHidden())],
            QApplication.focusWidget(),
        )
        current = next(
            (place for place, area in enumerate(areas) if area and focused and area.isAncestorOf(focused)), -1
        )
        inputs = [
            each
            for kind in (QAbstractItemView, QLineEdit, QTabBar)
            for each in self.page.findChildren(kind)
            if each.isVisible()
        ]
        (self.navigator, inputs[0] if inputs else self.page, self.result.findings)[
            (current + 1) % len(areas)
        ].setFocus()

    def retire(self) -> None:
        """Another takes its place before it is deleted."""
        self._desk.going_to.disconnect(self.go_to)
        self._desk.changed.disconnect(self._leave_what_is_gone)
        self.hide()

    def _leave_what_is_gone(self) -> None:
        if isinstance(self.place, tuple) and tree.get(self._desk.project, self.place) is None:
            self.show_first()
