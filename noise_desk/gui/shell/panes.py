"""Navigator, page and result, side by side."""

from collections.abc import Callable
from importlib import import_module

from PySide6.QtWidgets import QAbstractItemView, QApplication, QLineEdit, QSplitter, QStackedWidget, QTabBar

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.records import Record
from noise_desk.core.site.steps import Step
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.navigator import Navigator, Place
from noise_desk.gui.views.next_step import NextStep
from noise_desk.gui.views.notice_bar import NoticeBar
from noise_desk.gui.views.result_panel import ResultPanel
from noise_desk.gui.views.search import Search
from noise_desk.project import tree
from noise_desk.project.model import STUDY_LISTS
from noise_desk.project.tree import Address

# Each is imported when it is first shown: pyqtgraph alone would add a third to the start.
_PAGES = {
    "project": ("project_details", "ProjectPage"),
    "overview": ("overview", "OverviewPage"),
    "matrix": ("matrix", "MatrixPage"),
    "activities": ("activity", "ActivityPage"),
    "measures": ("measures", "MeasuresPage"),
    "floor_plans": ("floor_plan", "FloorPlanPage"),
    "instruments": ("registers", "InstrumentsPage"),
    "protectors": ("registers", "ProtectorsPage"),
    "workplaces": ("workplace", "WorkplacePage"),
    "weeks": ("week", "WeekPage"),
    "logs": ("log", "LogPage"),
    **dict.fromkeys(STUDY_LISTS.values(), ("study", "StudyPage")),
}


def _new_page(name: str, desk: Desk) -> Page:
    module, class_name = _PAGES[name]
    make: Callable[..., Page] = getattr(import_module(f"noise_desk.gui.pages.{module}"), class_name)
    return make(desk, *(kind for kind, own in STUDY_LISTS.items() if own == name))


_PAGE_OF_REGISTER = {
    "instruments": "instruments",
    "calibrations": "instruments",
    "protectors": "protectors",
    "measures": "measures",
}


class Panes(QSplitter):
    def __init__(self, desk: Desk) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._desk = desk
        self.place: Place = "overview"
        self._workplace: Address | None = None
        self._pages: dict[str, Page] = {}
        self.navigator, self._stack, self.result = Navigator(desk), QStackedWidget(), ResultPanel(desk)
        self.search, self.notice, self.next_step = Search(desk), NoticeBar(desk), NextStep(self._desk.lang)
        left = widgets.panel(
            widgets.column(self.search, (self.navigator, 1), self.next_step, margin=theme.TIGHT, gap=0)
        )
        left.setObjectName("sidebar")
        middle = widgets.panel(widgets.column((self._stack, 1), self.notice, gap=0))
        for place, (widget, least_width) in enumerate(((left, 190), (middle, 640), (self.result, 280))):
            widget.setMinimumWidth(least_width)
            self.addWidget(widget)
            self.setStretchFactor(place, int(widget is middle))
        self.setSizes([230, 780, 356])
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
            self._pages[name] = page = _new_page(name, self._desk)
            self._stack.addWidget(page)
            page.pointed_at.connect(self._show_result)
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
        page = self.page
        self._show_result(place if isinstance(place, tuple) and page.shows_result else None)
        if isinstance(place, tuple):
            page.last_workplace = self._workplace
            page.bind(place)
        self._stack.setCurrentWidget(page)
        self.navigator.mark(place)

    def _show_result(self, address: Address | None) -> None:
        self.result.bind(address)
        self.result.setVisible(address is not None)

    def go_to_step(self, step: Step, concerned: Record | None = None) -> None:
        """A single workplace has everything on its own page."""
        project = self._desk.project
        is_single = len(project.workplaces) == 1 and not project.activities
        if step is Step.MEASURES:
            self.go_to("measures", "measures" if concerned or not project.measures else None)
        elif concerned:
            record_id = getattr(concerned, "activity", "") or concerned.id
            self._desk.go_to_record(record_id, {Step.ACTIVITIES: "readings", Step.GROUPS: "tasks"}.get(step))
        elif is_single and step is not Step.GROUPS:
            self._desk.go_to_record(project.workplaces[0].id, "duties" if step is Step.RESULTS else "tasks")
        else:
            self.go_to("overview" if step is Step.RESULTS else "matrix", None if step is Step.RESULTS else step)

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
