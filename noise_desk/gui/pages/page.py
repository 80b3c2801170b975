"""What every page can do."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views.following import Follower
from noise_desk.project.tree import Address


class Page(Follower):
    pointed_at = Signal(object)  # the workplace whose result belongs beside this page

    shows_result = False  # of its own record; else the panel waits until the page points at one
    takes_pictures = False  # and PDFs, which are otherwise photos and protocols

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.address: Address = ()
        self.last_workplace: Address | None = None

    def bind(self, address: Address) -> None:
        """Shows this record."""
        self.address = address
        self.renew()

    def refresh(self) -> None:
        """Forms and grids follow the project by themselves."""

    def reveal(self, address: Address, field_name: str | None) -> bool:
        """Puts the cursor on an input."""
        return reveal_in(self, address, field_name)

    def import_file(self, _path: Path) -> bool:
        """False, unless the page takes files itself."""
        return False

    def export(self) -> bool:
        """False, unless the page has a protocol of its own."""
        return False


def reveal_in(widget: QWidget, address: Address, field_name: str | None) -> bool:
    grids = [grid for grid in widget.findChildren(Grid) if not grid.isHidden()]
    return any(grid.reveal(address, field_name) for grid in grids) or any(
        form.reveal(address, field_name or "") for form in widget.findChildren(Form)
    )
