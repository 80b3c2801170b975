"""Which records a grid shows in which rows. No Qt here."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from msgspec import Struct

from noise_desk.core.exposure.plan import Reading, Task, Workplace
from noise_desk.core.exposure.screening import OCTAVE_BANDS_HZ
from noise_desk.core.records import Record, by_id
from noise_desk.document.blocks import Cell
from noise_desk.gui.editing.fields import field_of
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address


class Switch(Struct, frozen=True):
    edit_name: str
    is_on: Callable[[Any], bool | None]  # of a record; None: it has no box
    turned: Callable[[Project, Address, bool], Project]


class GridColumn(Struct, frozen=True):
    record_type: type[Record]
    name: str  # of the field
    weight: float = 1
    title: str = ""  # where the field's label will not do
    computed: Callable[[Record], Cell] | None = None
    stand_in: Callable[[Record], str] | None = None  # for an empty cell whose value follows from another field
    prompt: str = ""  # in the row that adds a record
    ends_row: bool = False  # Enter passes over the columns after it
    switch: Switch | None = None  # a tick box before the cell's text
    adds: Callable[[Project, str], tuple[Project, str]] | None = None  # a choice from typed text, and its id
    is_text: bool = False  # although it is computed
    band: int | None = None  # which of the field's eight values

    @property
    def is_numeric(self) -> bool:
        is_figure = self.band is not None or (bool(self.computed) and not self.is_text)
        return is_figure or field_of(self.record_type, self.name).is_numeric


def band_columns(record_type: type[Record], name: str, weight: float = 1) -> list[GridColumn]:
    titles = (f"{hertz // 1000}\nkHz" if hertz >= 1000 else f"{hertz}\nHz" for hertz in OCTAVE_BANDS_HZ)
    return [GridColumn(record_type, name, weight, title, band=band) for band, title in enumerate(titles)]


class Slot(Struct, frozen=True):
    """A record's place. A new one joins the project when something is entered."""

    address: Address
    record: Record
    is_new: bool = False

    @property
    def is_shared(self) -> bool:
        return isinstance(self.record, Task) and bool(self.record.activity)


class Row(Struct, frozen=True):
    slots: tuple[Slot, ...]  # from the outer to the inner: a task and its reading
    shows_outer: bool = True

    def slot_for(self, column: GridColumn) -> Slot | None:
        shown = self.slots if self.shows_outer else self.slots[-1:]
        return next((slot for slot in shown if isinstance(slot.record, column.record_type)), None)


def with_record(project: Project, row: Row, slot: Slot, record: Record) -> Project:
    for each in row.slots[: row.slots.index(slot) + 1]:
        if each.is_new and tree.get(project, each.address) is None:
            project = tree.inserted(project, each.address[:-1], each.address[-1][0], [each.record])
    return tree.updated(project, slot.address, lambda _old: record)


class ListRows:
    """One list of records, and a row that adds another."""

    enter_goes_down = False

    def __init__(self, list_name: str, record_type: type[Record], can_add: bool = True) -> None:
        self.parent: Address = (("workplaces", ""),)  # nothing, until it is bound
        self._list_name, self._type, self._can_add = list_name, record_type, can_add
        self._blanks: dict[Address, Record] = {}

    def slots(self, owner: Record, parent: Address, name: str) -> list[Slot]:
        return [Slot((*parent, (name, record.id)), record) for record in getattr(owner, name)]

    def blank(self, owner: Record, parent: Address, name: str, record_type: type[Record]) -> Slot:
        """The same until it is used, so that the row under the cursor stays the same row."""
        record = self._blanks.get(parent)
        if record is None or by_id(getattr(owner, name), record.id):
            record = self._blanks[parent] = record_type()
        return Slot((*parent, (name, record.id)), record, is_new=True)

    def _owner(self, project: Project) -> Any:
        owner = tree.get(project, self.parent)
        return project.joined(owner) if isinstance(owner, Workplace) else owner

    def rows(self, project: Project) -> list[Row]:
        if (owner := self._owner(project)) is None:
            return []
        blanks = [self.blank(owner, self.parent, self._list_name, self._type)] * self._can_add
        return [Row((slot,)) for slot in (*self._existing(owner), *blanks)]

    def _existing(self, owner: Record) -> list[Slot]:
        return self.slots(owner, self.parent, self._list_name)

    def rows_for_paste(self, rows: Sequence[Row], first: int, begins_outer: Sequence[bool]) -> Iterator[Row]:
        """One per pasted line; fewer where the list cannot grow."""
        yield from rows[first : first + len(begins_outer)]
        for _ in range(first + len(begins_outer) - len(rows) if self._can_add else 0):
            yield Row((_fresh(self.parent, self._list_name, self._type),))


class OwnRow(ListRows):
    """The one record that the grid is bound to."""

    def __init__(self) -> None:
        super().__init__("", Record, can_add=False)

    def rows(self, project: Project) -> list[Row]:
        owner = tree.get(project, self.parent)
        return [Row((Slot(self.parent, owner),))] if owner else []


def _fresh(parent: Address, name: str, record_type: type[Record]) -> Slot:
    record = record_type()
    return Slot((*parent, (name, record.id)), record, is_new=True)


class SeriesRows(ListRows):
    """The readings of an activity, or of a job or full-day plan with those that it took over from tasks."""

    enter_goes_down = True

    def __init__(self) -> None:
        super().__init__("readings", Reading)

    def _existing(self, owner: Record) -> list[Slot]:
        tasks = self.slots(owner, self.parent, "tasks") if isinstance(owner, Workplace) else []
        return [
            *(slot for task in tasks for slot in self.slots(task.record, task.address, "readings")),
            *super()._existing(owner),
        ]


class NestedRows(ListRows):
    """A row per inner record, such as a reading; the outer one, such as its task, stands on its first."""

    def __init__(self, list_name: str, record_type: type[Record], inner_name: str, inner_type: type[Record]) -> None:
        super().__init__(list_name, record_type)
        self._inner = inner_name, inner_type
        self.enter_goes_down = inner_type is Reading

    def rows(self, project: Project) -> list[Row]:
        if (owner := self._owner(project)) is None:
            return []
        name = self._inner[0]
        rows = [Row((slot,)) for slot in self.slots(owner, self.parent, name)] if hasattr(owner, name) else []
        for outer in (*self._existing(owner), self.blank(owner, self.parent, self._list_name, self._type)):
            inner = [
                *self.slots(outer.record, outer.address, name),
                self.blank(outer.record, outer.address, *self._inner),
            ]
            rows += [Row((outer, each), shows_outer=place == 0) for place, each in enumerate(inner)]
        return rows

    def rows_for_paste(self, rows: Sequence[Row], first: int, begins_outer: Sequence[bool]) -> Iterator[Row]:
        """A line with a task's name begins the next task. Other lines stay in theirs, and never spill into the next."""
        place, task = first, rows[first].slots[:-1]
        for number, begins_task in enumerate(begins_outer):
            if begins_task and (number or not rows[first].shows_outer):
                place = next((at for at in range(place, len(rows)) if rows[at].slots[:-1] != task), len(rows))
                task = (
                    rows[place].slots[:-1] if place < len(rows) else (_fresh(self.parent, self._list_name, self._type),)
                )
            if place < len(rows) and rows[place].slots[:-1] == task:
                yield Row(rows[place].slots)
                place += 1
            else:
                yield Row((*task, _fresh(task[0].address if task else self.parent, *self._inner)))
