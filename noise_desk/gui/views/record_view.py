"""What the menus ask of a table whose cells stand for records. They need not load the editors for it."""

from PySide6.QtWidgets import QTableView

from noise_desk.project.tree import Address


class RecordView(QTableView):
    shows_whole_site = False  # an edit there need not lead to another page

    def selected_addresses(self) -> list[Address]:
        raise NotImplementedError

    def selected_row_addresses(self) -> list[Address]:
        """The innermost record of each selected row, whichever columns are selected."""
        return []

    def extend_selection_to(self, address: Address) -> None:
        """Where several rows can be selected."""

    def start_editing(self) -> None:
        self.edit(self.currentIndex())


def is_whole_site(widget: object) -> bool:
    return isinstance(widget, RecordView) and widget.shows_whole_site
