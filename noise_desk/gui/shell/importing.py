"""From files and pasted tables into the project. Nothing changes until the last question is answered."""

import datetime
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from msgspec.structs import replace
from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import QWidget

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.findings import Topic
from noise_desk.core.progress import Progress
from noise_desk.core.records import Blob, name_key, new_id
from noise_desk.gui.dialogs.import_logs import PICK_COLUMNS, LogsDialog
from noise_desk.gui.dialogs.import_table import OTHER_READER, TableDialog
from noise_desk.gui.dialogs.pick_columns import PickColumnsDialog
from noise_desk.gui.editing.fields import shown
from noise_desk.gui.state.background import Cancelled, with_progress
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.state.preferences import Preferences
from noise_desk.gui.views.prompts import choose, run
from noise_desk.project import merging
from noise_desk.project.logs import MeterLog
from noise_desk.project.tree import Address
from noise_desk.readers.meter.log import LARGEST_LOG_MB, first_sheet
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.readers.meter.stretches import all_in_file
from noise_desk.readers.opening import is_meter_export
from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.sheet import Sheet
from noise_desk.readers.table.reading import LARGEST_TABLE_MB, sheet_of_text, sheets_of
from noise_desk.wording.labels import label_of
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import Refusal, display_name, shortened

T = TypeVar("T")
_MOST_CONFLICTS_LISTED = 12


def _is_meter_export(path: Path, _progress: Progress) -> bool:
    return is_meter_export(path)


class Importer:
    def __init__(self, window: QWidget, desk: Desk, current: Workplace | None) -> None:
        self._window, self._desk, self._lang, self._current = window, desk, desk.lang, current
        self._project = desk.project if desk.is_started else Preferences().new_project()
        self._place: Address | str = ()
        self._is_a_weighted = False  # answers hold for all files of one import
        self._day_first: bool | None = None

    def files(self, paths: Sequence[Path]) -> None:
        logs = [path for path in paths if self._reading(path, partial(_is_meter_export, path))]
        if logs:
            self._logs(logs)
        for path in paths:
            if path not in logs:
                self._table_file(path)
        self._finish()

    def pasted(self, text: str) -> None:
        self._table([sheet_of_text(text)], self._lang.say("Pasted table"), is_file=False)
        self._finish()

    def _finish(self) -> None:
        desk = self._desk
        if not desk.is_started:
            desk.start(self._project, is_saved=False)
        desk.apply(self._lang.say("Importing"), self._project, () if isinstance(self._place, str) else self._place)
        desk.going_to.emit(self._place, None)

    def _reading(self, path: Path, work: Callable[[Progress], T]) -> T:
        try:
            return with_progress(
                self._window, self._lang, self._lang.say("Reading “{name}” …", name=display_name(path)), work
            )
        except Refusal as refusal:
            raise refusal.at(display_name(path)) from None

    def _table_file(self, path: Path) -> None:
        content = self._reading(path, lambda _: source.read_bytes(path, LARGEST_TABLE_MB))
        sheets = self._reading(path, lambda _: sheets_of(content))
        decode = None if source.is_workbook(content) else partial(sheets_of, content)
        if not any(sheet.rows for sheet in sheets):
            raise Refusal("The file is empty.").at(display_name(path))
        if not self._table(sheets, Path(display_name(path)).stem, is_file=True, decode=decode):
            self._logs([path])

    def _table(
        self, sheets: list[Sheet], name: str, is_file: bool, decode: Callable[[str], Sequence[Sheet]] | None = None
    ) -> bool:
        """False if the user wants it read as a meter export."""
        dialog = TableDialog(self._window, self._lang, sheets, name, self._current, is_file, decode)
        if not run(dialog):
            raise Cancelled
        if dialog.result() == OTHER_READER:
            return False
        table, workplaces = dialog.account.as_project(), dialog.account.workplaces
        targets = (
            {workplaces[0].id: self._current} if dialog.joins_current and self._current else self._namesakes(workplaces)
        )
        answers = {
            each.id: (own.id, self._table_wins(self._project.joined(own), each))
            for each in workplaces
            if (own := targets.get(each.id))
        }
        self._project = merging.with_table(self._project, table, answers)
        first = targets.get(workplaces[0].id, workplaces[0])
        self._place = "overview" if len(workplaces) > 1 else (("workplaces", first.id),)
        return True

    def _namesakes(self, imported: Sequence[Workplace]) -> dict[str, Workplace]:
        """By the imported workplace's id, the project's own that it is to join."""
        lang = self._lang
        own = {(name_key(each.area), name_key(each.name)): each for each in self._project.workplaces}
        found = {each.id: own[key] for each in imported if (key := (name_key(each.area), name_key(each.name))) in own}
        if not found:
            return {}
        names = shortened(", ".join(title_of(each, lang) for each in found.values()), 200)
        question = lang.say("The project already has workplaces of these names: {names}.", names=names)
        answers = (lang.say("Add the readings to them"), lang.say("Keep them apart"))
        return found if choose(self._window, lang, question, answers) == 0 else {}

    def _table_wins(self, workplace: Workplace, imported: Workplace) -> bool:
        """Asks only where the two differ."""
        lang, project = self._lang, self._project
        lines = [
            lang.say(
                "{name}, {field}: {own} here, {other} in the table",
                name=shortened(title_of(own, lang), 40),
                field=label_of(name, lang),
                own=shown(own, name, project, lang),
                other=shown(other, name, project, lang),
            )
            for own, other, name in merging.conflicts(workplace, imported)
        ]
        if not lines:
            return False
        listed = lines if len(lines) <= _MOST_CONFLICTS_LISTED else [*lines[:_MOST_CONFLICTS_LISTED], "…"]
        question = "\n".join((lang.say("The table differs from the workplace. Which is to count?"), "", *listed))
        return choose(self._window, lang, question, (lang.say("The table"), lang.say("The workplace"))) == 0

    def _logs(self, paths: Sequence[Path], picks_columns: bool = False) -> None:
        found = [pair for path in paths for pair in self._measurements(path, picks_columns)]
        if not found:
            return
        dialog = LogsDialog(self._window, self._desk, self._project, found, self._current.id if self._current else None)
        if not run(dialog):
            raise Cancelled
        if dialog.result() == OTHER_READER:
            self._table_file(paths[0])
        elif dialog.result() == PICK_COLUMNS:
            self._logs(paths, picks_columns=True)
        else:
            self._project, self._place = dialog.project, dialog.place

    def _measurements(self, path: Path, picks_columns: bool) -> list[tuple[MeterLog, Measurement]]:
        original = self._reading(path, lambda _: Blob(source.read_bytes(path, LARGEST_LOG_MB)))
        log = MeterLog(file_name=display_name(path), original=original, day_first=self._day_first)
        cause = None
        try:
            self._reading(path, partial(all_in_file, log))
        except Refusal as refusal:
            cause = refusal
        if cause or picks_columns:
            if (picked := self._with_picks(path, log, cause)) is None:
                self._table_file(path)
                return []
            log = picked
        log = self._with_answers(log, self._reading(path, partial(all_in_file, log)))
        found = self._reading(path, partial(all_in_file, log))
        return [
            (replace(log, id=new_id(), name=each.name, place_in_file=place), each) for place, each in enumerate(found)
        ]

    def _with_picks(self, path: Path, log: MeterLog, cause: Refusal | None) -> MeterLog | None:
        """None if the user wants it read as a readings table."""
        sheet = self._reading(path, lambda _: first_sheet(log.original.content))
        dialog = PickColumnsDialog(self._window, self._lang, log, sheet, cause)
        if not run(dialog):
            raise Cancelled
        return None if dialog.result() == OTHER_READER else dialog.log

    def _with_answers(self, log: MeterLog, measurements: list[Measurement]) -> MeterLog:
        """Asks what the file leaves open."""
        lang, say = self._lang, self._lang.say
        open_points = {finding.code: finding for each in measurements for finding in each.findings}

        def ask(question: str, answers: Sequence[str]) -> int:
            return choose(self._window, lang, f"{log.file_name}\n\n{question}", answers)

        if Topic.LOG_SEVERAL_LEVELS in open_points and len(columns := measurements[0].level_columns[:5]) > 1:
            log = replace(log, level_column=columns[ask(say("Which column is the LAeq of each interval?"), columns)])
        if finding := open_points.get(Topic.LOG_WEIGHTING_UNKNOWN):
            if not self._is_a_weighted:
                question = say(
                    "“{column}” states no frequency weighting. Only an A-weighted level can be assessed.",
                    column=finding.figures["column"],
                )
                ask(question, [say("The meter was set to A")])
            log, self._is_a_weighted = replace(log, is_a_weighted=True), True
        if finding := open_points.get(Topic.LOG_DATE_AMBIGUOUS):
            read = datetime.date.fromordinal(int(str(finding.figures["date"])))
            dates = (read, read.replace(month=read.day, day=read.month))
            is_as_read = (
                ask(
                    say("On which day did the measurement begin?"),
                    [QLocale(lang.code).toString(QDate(each.year, each.month, each.day)) for each in dates],
                )
                == 0
            )
            self._day_first = bool(finding.figures["day_first"]) == is_as_read
            log = replace(log, day_first=self._day_first)
        return log
