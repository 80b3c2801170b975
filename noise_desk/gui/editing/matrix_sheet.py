"""The matrix as a sheet: which cell holds what, and what typing in it does to the project. No Qt here."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial

from msgspec.structs import replace

from noise_desk.core.exposure.plan import Activity, Reading, Strategy, Task, Workplace
from noise_desk.gui.editing.fields import shown, typed
from noise_desk.project import sharing, tree
from noise_desk.project.edits import with_value
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.readers.sheets import values
from noise_desk.wording.language import Language

GROUP_ROWS = ("area", "name", "group_size")  # the fields of a group, above its hours
SOURCE_COLUMNS = ("area", "name", "readings")  # the fields of an activity, left of its hours
TOP, LEFT = len(GROUP_ROWS), len(SOURCE_COLUMNS)
NAME_ROW, NAME_COLUMN = GROUP_ROWS.index("name"), SOURCE_COLUMNS.index("name")
_NO_TIME = re.compile(r"[-–—]?|0+(?:[.,:]0+)?\s*(?:h|min)?")
_ESTIMATE = re.compile(
    r"(?i)(?:≈|~|ca\.?|circa|etwa|about|approx\.?)\s*([\d.,]+)(?:\s*dB(?:\(A\))?)?\s*(?:(?:±|\+/?-)\s*([\d.,]+)(?:\s*dB)?)?"
)


def counted_readings(source: Activity) -> list[Reading]:
    return [each for each in source.readings if not each.exclusion_reason.strip()]


def levels_text(source: Activity, project: Project, lang: Language) -> str:
    return "; ".join(filter(None, (shown(each, "level_db", project, lang) for each in counted_readings(source))))


class MatrixSheet:
    """Activities are rows and groups columns, and one more of each adds another.

    `ranks` outlives the sheet and keeps each row in its place, also when a task's readings become a shared activity.
    """

    def __init__(self, project: Project, lang: Language, ranks: dict[str, int]) -> None:
        self.project, self._lang, self._ranks = project, lang, ranks
        found = [address for address, _ in sharing.sources(project)]
        for address in found:
            ranks.setdefault(address[-1][1], len(ranks))
        self.sources = sorted(found, key=lambda address: ranks[address[-1][1]])

    @property
    def size(self) -> tuple[int, int]:
        return TOP + len(self.sources) + 1, LEFT + len(self.project.workplaces) + 1

    def group(self, column: int) -> Workplace | None:
        return self.project.workplaces[column - LEFT] if LEFT <= column < self.size[1] - 1 else None

    def source_address(self, row: int) -> Address | None:
        return self.sources[row - TOP] if TOP <= row < self.size[0] - 1 else None

    def source(self, row: int) -> Activity | None:
        address = self.source_address(row)
        return tree.get(self.project, address) if address else None

    def tasks(self, row: int, column: int) -> list[Task]:
        group, address = self.group(column), self.source_address(row)
        return [each for each in group.tasks if address[-1][1] in (each.activity, each.id)] if group and address else []

    def is_editable(self, row: int, column: int) -> bool:
        """Hours that one figure cannot stand for are changed on the group's page."""
        if row < TOP or column < LEFT:
            return row >= TOP or column >= LEFT
        group, tasks = self.group(column), self.tasks(row, column)
        is_plain = len(tasks) < 2 and not any(each.observed_durations_h for each in tasks)
        return is_plain and (group is None or group.strategy is Strategy.TASK)

    def put(self, row: int, column: int, text: str) -> None:
        text = text.strip()
        if row < TOP:
            if address := self._group_address(column, adds=bool(text)):
                self._type(address, GROUP_ROWS[row], text)
        elif column < LEFT:
            if (address := self._source_address(row, adds=bool(text))) and SOURCE_COLUMNS[column] == "readings":
                self._put_levels(address, text)
            elif address:
                self._type(address, SOURCE_COLUMNS[column], text)
        elif not _NO_TIME.fullmatch(text):
            self._type(self._task_address(row, column), "duration_h", text)
        elif self.tasks(row, column):
            self._share(row)  # its readings stay, for whoever takes it up
            self.project = tree.removed(self.project, self._task_address(row, column))

    def _type(self, address: Address, name: str, text: str) -> None:
        project, lang = self.project, self._lang
        self.project = tree.updated(project, address, lambda old: typed(old, name, text, project, lang))

    def _group_address(self, column: int, adds: bool) -> Address:
        while adds and self.group(column) is None:
            self.project = tree.inserted(self.project, (), "workplaces", [Workplace()])
        return (("workplaces", group.id),) if (group := self.group(column)) else ()

    def _source_address(self, row: int, adds: bool) -> Address:
        while adds and self.source_address(row) is None:
            self.project = tree.inserted(self.project, (), "activities", [activity := Activity()])
            self.sources.append((("activities", activity.id),))
        return self.source_address(row) or ()

    def _share(self, row: int) -> str:
        old = self._source_address(row, adds=True)
        self.project, activity_id = sharing.shared(self.project, old)
        self._ranks.setdefault(activity_id, self._ranks.get(old[-1][1], len(self._ranks)))
        self.sources[row - TOP] = (("activities", activity_id),)
        return activity_id

    def _task_address(self, row: int, column: int) -> Address:
        group = self._group_address(column, adds=True)
        if not self.tasks(row, column):
            task = Task(activity=self._share(row))
            self.project = tree.inserted(self.project, group, "tasks", [task])
        return (*group, ("tasks", self.tasks(row, column)[0].id))

    def _put_levels(self, address: Address, text: str) -> None:
        source, lang = tree.get(self.project, address), self._lang
        if estimate := _ESTIMATE.fullmatch(text):
            self._type(address, "estimated_level_db", estimate[1])
            self._type(address, "estimated_u_db", estimate[2] or "")
            text = ""
        elif not text and not counted_readings(source):
            self._type(address, "estimated_level_db", "")
        if text != levels_text(source, self.project, lang):
            entered = [typed(Reading(), "level_db", each, self.project, lang) for each in _parts(text)]
            readings = _retyped(source.readings, entered, lang.say("Replaced by a new measurement"))
            self.project = tree.changed(self.project, address, readings=readings)


def _parts(text: str) -> Sequence[str]:
    try:
        return [repr(each) for each in values.several(text, partial(values.decibels, weighting="a"))]
    except (ValueError, OverflowError):
        return [each for each in text.split(";") if each.strip()]


def _retyped(old: Sequence[Reading], entered: Sequence[Reading], reason: str) -> tuple[Reading, ...]:
    """A level that stays keeps its reading, and so does the only one that was corrected.

    Another level is another measurement, and must not inherit a date or a peak. A reading that gives way stays on
    record if anything but its level is known.
    """

    def key(reading: Reading) -> object:
        return reading.unread.get("level_db", reading.level_db)

    wanted, gone = Counter(map(key, entered)), []
    for reading in (each for each in old if not each.exclusion_reason.strip() and key(each) is not None):
        wanted[key(reading)] -= 1
        gone += [reading] * (wanted[key(reading)] < 0)
    new = []
    for reading in reversed(entered):
        wanted[key(reading)] -= 1
        new += [reading] * (wanted[key(reading)] >= 0)
    if len(gone) == len(new) == 1 and len(entered) > 1:
        corrected = with_value(gone[0], "level_db", new[0].level_db, new[0].unread.get("level_db"))
        return tuple(corrected if each is gone[0] else each for each in old)
    bare = [each for each in gone if replace(each, id="", level_db=None, unread={}) == Reading(id="")]
    kept = (replace(each, exclusion_reason=reason) if each in gone else each for each in old if each not in bare)
    return (*kept, *reversed(new))
