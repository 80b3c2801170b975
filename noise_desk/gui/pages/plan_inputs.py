"""Beside the map: what is on it, as tables that the keyboard reaches."""

from PySide6.QtWidgets import QTabWidget, QWidget

from noise_desk.core.records import Record
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Spot
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.project.tree import Address


class PlanInputs(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        say = desk.lang.say
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(say("Noise map"))

        def place(record_type: type[Record], prompt: str = "") -> list[GridColumn]:
            return [GridColumn(record_type, "x_m", prompt=prompt), GridColumn(record_type, "y_m")]

        def outline(title: str, prompt: str) -> list[GridColumn]:
            return [GridColumn(Outline, "name", 1, title, prompt=prompt), GridColumn(Outline, "corners", 1.3)]

        spots = [
            *place(Spot, say("+ Spot")),
            GridColumn(Spot, "level_db", ends_row=True),
            GridColumn(Spot, "name", 1.3),
        ]
        markers = [
            GridColumn(Marker, "source", 2.4, prompt=say("+ Activity")),
            *place(Marker),
            GridColumn(Marker, "is_spot", 1, say("As a\nreading")),
        ]
        lists: dict[str, tuple[str, type[Record], list[GridColumn]]] = {
            "spots": (say("Spot readings"), Spot, spots),
            "markers": (say("Activities"), Marker, markers),
            "zones": (say("Noise zones"), Outline, outline(say("Noise zone"), say("+ Zone"))),
            "rooms": (say("Rooms"), Outline, outline(say("Room"), say("+ Room"))),
        }
        self.grids = {
            name: Grid(desk, title, ListRows(name, kind), columns) for name, (title, kind, columns) in lists.items()
        }
        self.form = Form(desk, FloorPlan, ("name", "width_m", "height_m"), 3)
        for title, names in (
            (say("Spot readings"), ["spots"]),
            (say("Activities"), ["markers"]),
            (say("Zones"), ["zones", "rooms"]),
        ):
            self.tabs.addTab(widgets.panel(widgets.column(*(self.grids[name] for name in names))), title)
        self.setLayout(widgets.column(self.form, (self.tabs, 1)))

    def bind(self, address: Address) -> None:
        self.form.bind(address)
        for grid in self.grids.values():
            grid.bind(address)
