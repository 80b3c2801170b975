"""A floor plan with its noise map and zones."""

import datetime
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QButtonGroup

from noise_desk.core.findings import Finding, Severity
from noise_desk.core.records import Record
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Point, Spot
from noise_desk.core.site.mapping.surface import CELLS, Surface, surface_of
from noise_desk.document.blocks import Tone
from noise_desk.document.sections.noise_map import about_the_map, map_finding_texts
from noise_desk.gui.editing.form import fill
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.plan_canvas import PlanCanvas, Tool
from noise_desk.gui.pages import plan_importing
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.pictures import PICTURE_SUFFIXES
from noise_desk.gui.pages.plan_inputs import PlanInputs
from noise_desk.gui.state.background import with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.finding_list import FindingList
from noise_desk.gui.views.prompts import file_to_save, files_to_open, guarded
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.safe_write import write_safely
from noise_desk.project.sharing import sources
from noise_desk.project.tree import Address
from noise_desk.readers.plan_picture import PLAN_SUFFIXES
from noise_desk.readers.study import rows as study_rows
from noise_desk.readers.study.spots import spots
from noise_desk.wording.language import phrase
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup

# Cells times readings, so that an edit and a frame of dragging each take about the same time on any plan.
_WORK_AT_REST, _WORK_IN_MOTION = 3_000_000, 400_000
_CELLS_IN_MOTION = 12_000
_OUTLINING = phrase(
    "Click each corner, and the first again to close. For a rectangle, click one corner and double-click the opposite "
    "one."
)
_TOOLS = {
    Tool.MOVE: (
        phrase("Move"),
        phrase("Drag a spot, an activity or a corner; dragging an edge adds one. Del deletes. The wheel zooms."),
    ),
    Tool.SCALE: (phrase("Scale"), phrase("Click both ends of a length that you know, such as a wall.")),
    Tool.ROOM: (phrase("Room"), _OUTLINING),
    Tool.SPOT: (
        phrase("Spot reading"),
        phrase("Click where you measured, type the level, and press Enter. Or type x, y and level into the list."),
    ),
    Tool.ZONE: (phrase("Noise zone"), _OUTLINING),
    Tool.ACTIVITY: (
        phrase("Activity"),
        phrase("Choose the activity, and click where the worker stands. Its level enters the map."),
    ),
}


class FloorPlanPage(Page):
    takes_pictures = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self._made: tuple[Project, Surface] | None = None
        self._offered: list[object] = []
        self._title, self._hint, self._about = (
            widgets.heading("", theme.Size.TITLE),
            widgets.rich_label(),
            widgets.rich_label(),
        )
        self.canvas, self.inputs = PlanCanvas(self.lang, partial(self._surface_of, is_in_motion=True)), PlanInputs(desk)
        self.canvas.placed.connect(self._place)
        self.canvas.picked.connect(self._pick)
        self.canvas.edited.connect(partial(self._apply, say("Change on the noise map")))
        for grid in self.inputs.grids.values():
            grid.view.records.findings_from = self._input_findings
            grid.view.moved.connect(partial(self._follow_cursor, grid))
        self.inputs.grids["spots"].view.takes_table = self._paste_table
        self.findings = FindingList(self.lang)
        self.findings.followed.connect(desk.go_to_record)
        self.tools = QButtonGroup(self)
        for place, (title, _) in enumerate(_TOOLS.values()):
            self.tools.addButton(
                button := widgets.button(say(title), partial(self.take_tool, list(_TOOLS)[place])), place
            )
            button.setCheckable(True)
        self.activity = widgets.combo_box(say("Activity"), 18)
        self.activity.activated.connect(lambda _index: self.take_tool(Tool.ACTIVITY))
        self.confirm = widgets.button("", self._confirm)
        ways = (
            widgets.button(say("New noise map"), desk.add_floor_plan),
            widgets.button(say("Load a plan") + " …", partial(self._choose_file, PLAN_SUFFIXES)),
            widgets.button(
                say("Spots from a table") + " …",
                partial(self._choose_file, (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")),
            ),
            widgets.button(say("Save as picture") + " …", self._save_picture),
        )
        tools = widgets.row(*self.tools.buttons(), self.activity, None, self.confirm)
        notes = widgets.scrolling(widgets.column(self.findings, self._about, None, margin=theme.GAP))
        notes.setMinimumHeight(10 * self.fontMetrics().height())
        side = widgets.panel(widgets.column((self.inputs, 3), (notes, 2)))
        side.setFixedWidth(46 * self.fontMetrics().horizontalAdvance("0"))
        content = widgets.row((self.canvas, 1), side)
        self.setLayout(
            widgets.column(widgets.row((self._title, 1), *ways), tools, self._hint, (content, 1), margin=theme.MARGIN)
        )
        self.take_tool(Tool.MOVE)

    @property
    def plan(self) -> FloorPlan:
        plan: FloorPlan = tree.get(self.desk.project, self.address) or FloorPlan()
        return plan

    @property
    def surface(self) -> Surface:
        if (
            self._made is None
            or self._made[0] is not self.desk.project
            or self._made[1].noise_map.plan.id != self.plan.id
        ):
            self._made = self.desk.project, self._surface_of(self.plan)
        return self._made[1]

    def _surface_of(self, plan: FloorPlan, is_in_motion: bool = False) -> Surface:
        noise_map = self.desk.results.of_plan(self.desk.project, plan)
        most, work = (_CELLS_IN_MOTION, _WORK_IN_MOTION) if is_in_motion else (CELLS // 2, _WORK_AT_REST)
        return surface_of(noise_map, max(min(most, work // (len(noise_map.readings) + 1)), most // 4))

    def _input_findings(self) -> list[Finding]:
        return [each for each in self.surface.noise_map.findings if each.severity is not Severity.INFO]

    def bind(self, address: Address) -> None:
        self.address = address
        self.inputs.bind(address)
        if not (self.plan.spots or self.plan.markers or self.plan.image):
            self.take_tool(Tool.SPOT)
        self.renew()

    def refresh(self) -> None:
        if tree.get(self.desk.project, self.address) is None:
            return
        lang, plan, surface = self.lang, self.plan, self.surface
        self._title.setText(as_markup(Verbatim(shortened(title_of(plan, lang), 60))))
        self.canvas.show_surface(surface)
        self.findings.show_findings(surface.findings, map_finding_texts(surface, lang))
        self._about.setText(theme.coloured(" ".join(about_the_map(surface, lang)), Tone.MUTED))
        self.inputs.form.offer(("name",) if plan.image else self.inputs.form.inputs)
        self.tools.button(list(_TOOLS).index(Tool.SCALE)).setEnabled(plan.image is not None)
        count = len(surface.proposed_zones)
        self.confirm.setText(lang.count("Confirm the proposed zone", "Confirm the {n} proposed zones", count))
        self.confirm.setVisible(count > 0)
        choices = [(each.id, title_of(each, lang)) for _, each in sources(self.desk.project)]
        unplaced = [key for key, _ in choices if key not in {each.source for each in plan.markers}]
        chosen = self._offered[self.activity.currentIndex()] if self._offered else None
        self._offered = fill(
            self.activity, choices, chosen if chosen in unplaced else next(iter((*unplaced, *dict(choices))), None), ""
        )
        for widget in (self.activity, self.tools.button(list(_TOOLS).index(Tool.ACTIVITY))):
            widget.setEnabled(bool(choices))

    def take_tool(self, tool: Tool) -> None:
        self.tools.button(list(_TOOLS).index(tool)).setChecked(True)
        self._hint.setText(theme.coloured(self.lang.say(_TOOLS[tool][1]), Tone.MUTED))
        self.activity.setVisible(tool is Tool.ACTIVITY)
        self.canvas.take_tool(tool)

    def _apply(self, name: str, plan: FloorPlan) -> None:
        self.desk.apply(name, tree.updated(self.desk.project, self.address, lambda _old: plan), self.address)

    def _add(self, list_name: str, record: Record, field_name: str | None = None) -> None:
        self._apply(self.lang.say("Change on the noise map"), tree.inserted(self.plan, (), list_name, [record]))
        self.reveal((*self.address, (list_name, record.id)), field_name)

    def _place(self, tool: Tool, points: list[Point]) -> None:
        self.desk.flush()
        x, y = points[0]
        if tool is Tool.SPOT:
            self._add("spots", Spot(x_m=x, y_m=y), "level_db")
        elif tool is Tool.ACTIVITY:
            self._add("markers", Marker(x_m=x, y_m=y, source=str(self._offered[self.activity.currentIndex()])))
        elif tool is Tool.SCALE:
            with guarded(self, self.lang):
                self._apply(self.lang.say("Scale"), plan_importing.with_scale(self, self.lang, self.plan, points))
                self.take_tool(Tool.MOVE)
        else:
            self._add("rooms" if tool is Tool.ROOM else "zones", Outline(corners=tuple(points)), "name")

    def _pick(self, within: Address) -> None:
        self.reveal((*self.address, *within), None)
        self.canvas.setFocus()

    def _follow_cursor(self, grid: Grid) -> None:
        for address in grid.view.selected_of_type(Record)[:1] if grid.view.hasFocus() else ():
            self.canvas.mark(address[1:])

    def _confirm(self) -> None:
        self.desk.flush()
        numbered = enumerate(self.surface.proposed_zones, len(self.plan.zones) + 1)
        zones = [Outline(name=f"{self.lang.say('Noise zone')} {number}", corners=each) for number, each in numbered]
        self._apply(self.lang.say("Confirming zones"), tree.inserted(self.plan, (), "zones", zones))
        self.canvas.setFocus()
        self.take_tool(Tool.MOVE)

    def reveal(self, address: Address, field_name: str | None) -> bool:
        if field_name == "has_scale":
            self.take_tool(Tool.SCALE)
        return super().reveal(address, field_name)

    def _choose_file(self, suffixes: tuple[str, ...]) -> None:
        say = self.lang.say
        with guarded(self, self.lang):
            filters = f"{' '.join(f'*{each}' for each in suffixes)};;{say('All files')} (*)"
            self.import_file(files_to_open(self, say("Import"), filters, "import")[0])

    def import_file(self, path: Path) -> bool:
        self.desk.flush()
        lang = self.lang
        if path.suffix.lower() in (*PLAN_SUFFIXES, *PICTURE_SUFFIXES):
            self._apply(lang.say("Load a plan"), plan_importing.with_picture(self, lang, self.plan, path))
            self.take_tool(Tool.SCALE)
        else:
            self._take(study_rows.read_study_table(path, spots))
        return True

    def _paste_table(self, text: str) -> bool:
        """Text with a header row is read like a file."""
        if has_header := study_rows.starts_with_header(text):
            self._take(tuple(spots(study_rows.pasted_rows(text))))
        return has_header

    def _take(self, found: tuple[Spot, ...]) -> None:
        self._apply(self.lang.say("Importing"), plan_importing.with_spots(self, self.lang, self.plan, found))

    def _save_picture(self) -> None:
        from noise_desk.writers.png import map_png

        self.desk.flush()
        lang, noise_map = self.lang, self.surface.noise_map
        with guarded(self, lang):
            path = file_to_save(self, lang.say("Save as picture"), title_of(self.plan, lang), ".png", "export")
            name = shortened(title_of(self.plan, lang), 36)
            head = (lang.say("Noise map"), name, shortened(self.desk.project.client.strip(), 30))
            title = " · ".join(dict.fromkeys(filter(None, (*head, lang.date(datetime.date.today())))))
            if (miss_db := noise_map.typical_miss_db) is not None:
                title += " · " + lang.say("map accurate to about {amount} dB", amount=lang.number(miss_db))
            picture = with_progress(
                self, lang, lang.say("Saving …"), lambda _: map_png(surface_of(noise_map), lang.for_record, title=title)
            )
            write_safely(path, picture.content)
            self.desk.said.emit(lang.say("Written: {path}", path=path))
