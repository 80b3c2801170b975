"""Whether a row is a total, a mean, a limit or a calibration check, judged by its words and its neighbours."""

import math
import re
from collections.abc import Sequence
from statistics import fmean, median

from noise_desk.readers.table import words
from noise_desk.readers.table.account import Ledger, Question, Reason, Use
from noise_desk.readers.table.level_columns import LEGAL_VALUES, energy_mean
from noise_desk.readers.table.roles import DAILY_ROLES, NAMING_ROLES, Role
from noise_desk.readers.table.rows import Row
from noise_desk.readers.table.rows_above import RowsAbove, daily_levels
from noise_desk.readers.table.run_columns import SHORTEST_RUN_H
from noise_desk.readers.table.sketch import LONGEST_SHIFT_H, USUAL_DAY_H
from noise_desk.readers.table.titles import names_a_summary

_CALIBRATOR_LEVELS = (94, 114, 124)  # IEC 60942
LOOKED_BACK = 120
_STRAY_RUN_MIN = 10
Verdict = tuple[Reason, bool] | None  # and whether that is sure


def marks(row: Row) -> list[tuple[Role, str]]:
    """What shows that a row is one of a kind, or not."""
    return [(role, str(row.cells[role])) for role in (Role.WORKPLACE, Role.WORKER, Role.MINUTES) if role in row.cells]


def _is_tone(row: Row) -> bool:
    return not row.time and any(
        all(abs(each.db - nominal) <= 0.5 for each in row.levels) for nominal in _CALIBRATOR_LEVELS
    )


def _pattern(text: str) -> str:
    return re.sub(r"\d+|\b[a-z]\b", "#", text.casefold())


class Suspect:
    """A row among its neighbours."""

    def __init__(
        self,
        ledger: Ledger,
        row: Row,
        above: list[Row],
        below: Row | None,
        measured: Sequence[Row],
        seen: set[tuple[Role, str]],
    ) -> None:
        self._ledger, self._row, self._above, self._below, self._measured = ledger, row, above, below, measured
        self._recurring = {role for role, value in marks(row) if (role, value) in seen}
        self._sums = RowsAbove(row, above)
        self._cells = ledger.sheet.rows[row.index]
        remarks = {column.place for column in row.block.columns if column.role is Role.NOTE or column.reason}
        texts = [(place, text) for place, text in enumerate(self._cells) if text and not text[0].isdigit()]
        self._texts = [text for _, text in texts]
        self._names = [text for place, text in texts if place not in remarks] or self._texts[:1]
        self._has_name = any(place not in remarks for place, _ in texts)
        self._level_db = row.levels[0].db if row.levels else None

    def verdict(self) -> Verdict:
        if self._is_struck():
            return Reason.STRUCK, True
        if not (self._row.has_figures or self._row.fault):
            return None
        return (
            self._by_validity()
            or self._by_formula()
            or self._as_calibration()
            or self._by_name()
            or self._as_stray_run()
            or self._as_total()
            or self._as_mean()
            or self._as_limit()
        )

    def _is_struck(self) -> bool:
        row, struck = self._row, self._ledger.sheet.looks.struck
        places = [column.place for column in row.block.columns if (row.index, column.place) in struck] if struck else []
        roles = {row.block.columns[place].role for place in places}
        if roles & {Role.HOURS, Role.HOURS_PER_ROW, Role.TASK, Role.WORKPLACE, Role.WORKER} and row.levels:
            question = Question(
                "A part of the row “{text}” is struck through. Is the row to count?", text=self._ledger.label(row.index)
            )
            return self._ledger.ask_row(question, row.index, Use.IGNORE, Use.USE) is Use.IGNORE
        return bool(roles - {None, Role.NOTE}) and not row.levels

    def _by_validity(self) -> Verdict:
        doubts = [text for text in self._texts if words.doubts_validity(text)]
        for column in self._row.block.columns:
            text = "".join(self._cells[column.place : column.place + 1]) if column.role is None else ""
            if text and words.flags_as_invalid(column.title, text):
                return Reason.INVALID, True
        return (
            (Reason.INVALID, len(self._row.levels) < 2 and any(map(words.denies_validity, doubts))) if doubts else None
        )

    def _by_formula(self) -> Verdict:
        summarised = self._ledger.sheet.looks.summarised
        roles = (Role.LEVEL,) if self._row.levels else DAILY_ROLES
        for column in self._row.block.of(*roles) if summarised else ():
            drawn_on = summarised.get((self._row.index, column.place), ())
            if not column.stands_in and sum(each.index in drawn_on for each in self._above) > 1:
                if not self._row.levels:  # a task may take the rest of the day
                    return (Reason.TOTAL, True) if self._sums.summed_rows() else None
                return Reason.RESULT if self._row.time else Reason.MEAN, True
        return None

    def _as_calibration(self) -> Verdict:
        row = self._row
        is_near = all(any(abs(each.db - nominal) <= 1.5 for nominal in _CALIBRATOR_LEVELS) for each in row.levels)
        has_time = (row.hours or 0) > 0.1 or bool(row.group_times)
        if not is_near:
            return None
        if any(words.suggestion(text) is Reason.CALIBRATION for text in self._names):
            return (Reason.CALIBRATION, not has_time) if row.levels or not has_time else None
        if has_time or not row.levels or any(map(words.suggestion, self._names)):
            return None
        if any(words.suggestion(text) is Reason.CALIBRATION for text in self._texts):
            return Reason.CALIBRATION, False
        first, last = self._measured[0], self._measured[-1]
        if len(self._measured) < 3 or not (row is first or row is last):
            return None
        between = self._measured[1:-1][:LOOKED_BACK]
        are_tones = [_is_tone(each) for each in (first, last)]
        is_built_otherwise = self._lacks_what_others_have(between)
        if (
            all(are_tones)
            and (
                is_built_otherwise
                or not self._has_name
                or abs(median(each.levels[0].db for each in between) - first.levels[0].db) > 5
            )
            and len(between) > 1
            and abs(median(each.levels[0].db for each in between) - first.levels[0].db) > 2
        ):
            return Reason.CALIBRATION, is_built_otherwise or (
                bool(self._texts) and not any(self._texts_of(each) for each in between)
            )
        return (Reason.CALIBRATION, False) if _is_tone(row) and is_built_otherwise and self._texts else None

    def _as_stray_run(self) -> Verdict:
        """A few minutes among whole days: the calibrator, or a false start."""
        row = self._row
        if (
            row.time
            or Role.TASK in row.cells
            or row.cells.get(Role.MINUTES, math.inf) > _STRAY_RUN_MIN
            or not row.levels
        ):
            return None
        lengths = [each.cells[Role.MINUTES] for each in self._measured[:LOOKED_BACK] if Role.MINUTES in each.cells]
        if not lengths or median(lengths) < 60 * SHORTEST_RUN_H:
            return None
        return Reason.CALIBRATION if _is_tone(row) else Reason.TOO_SHORT, False

    def _texts_of(self, other: Row) -> list[str]:
        return [text for text in self._ledger.sheet.rows[other.index] if text and not text[0].isdigit()]

    def _by_name(self) -> Verdict:
        row = self._row
        name, reason = next(((text, found) for text in self._names if (found := words.suggestion(text))), ("", None))
        if self._has_name and names_a_summary(self._names[0]):
            return words.suggestion(self._names[0]) or Reason.MEAN, True
        if row.time and any(map(words.names_a_portion, self._names)):
            return Reason.PORTION, False
        if reason is None or reason is Reason.CALIBRATION:
            return None
        has_time = bool(row.time or row.group_times)
        is_part_of_day = has_time and not self._sums.summed_rows() and (row.hours or 0) < 7.5 and not row.group_times
        if reason is Reason.OTHER_QUANTITY:
            return None if has_time else (reason, self._has_name and Role.TASK in row.cells)
        if words.surely_no_reading(name) and self._has_name:
            return reason, not (is_part_of_day and reason is Reason.MEAN and not self._sums.equals_a_mean())
        if reason is Reason.LIMIT:
            return (reason, True) if self._level_db in LEGAL_VALUES or not row.levels else None
        if self._sums.summed_rows() or not row.levels or self._sums.equals_a_mean():
            is_a_task = is_part_of_day and (not row.levels or reason is not Reason.MEAN)
            return None if is_a_task else (reason, not self._is_like_the_others())
        return (
            None
            if is_part_of_day or self._is_like_the_others() or (not self._has_name and reason is not Reason.RESULT)
            else (reason, False)
        )

    def _is_like_the_others(self) -> bool:
        """A summary has no date or start, and “Max” may be a worker."""
        own = self._row.cells
        return (
            Role.DATE in own
            or Role.START in own
            or (Role.WORKER in own and self._names[:1] == ["Max"] and not self._sums.equals_a_mean())
        )

    def _as_total(self) -> Verdict:
        row = self._row
        if not (row.time or row.group_times) or (not row.block.of(Role.TASK) and not row.block.periods_are_tasks):
            return None
        if self._is_a_reading() or self._states_its_day():
            return None
        hours, run = row.hours or USUAL_DAY_H, self._sums.summed_rows()
        is_too_long = 2 * hours > LONGEST_SHIFT_H
        starts_workplace = row.cells.keys() >= {Role.WORKPLACE, Role.TASK} and Role.WORKPLACE not in self._recurring
        follows_gap = not self._above or (
            self._above[-1].index < row.index - 1
            and self._ledger.fates.get(row.index - 1) is None
            and any(self._ledger.sheet.rows[row.index - 1])
        )
        if self._is_continued():
            return None
        if run and (not row.levels or self._sums.summarises(run)):
            levels_db = [each.db for other in run for each in other.levels]
            is_telling = bool(row.levels) and not row.levels[0].db.is_integer() and max(levels_db) - min(levels_db) > 3
            if is_too_long and not starts_workplace and not follows_gap:
                return Reason.TOTAL, True
            return (Reason.TOTAL, False) if is_telling or (is_too_long and not row.levels) else None
        if starts_workplace or follows_gap or len(row.levels) != 1:
            return None
        if abs(hours - USUAL_DAY_H) < 0.01 and any(
            self._sums.summarises(each) for each in self._sums.runs() if _hours_of(each) > 4.5
        ):
            return Reason.RESULT, Role.TASK not in row.cells or not row.levels[0].db.is_integer()
        is_new_name = all(row.cells.get(Role.TASK) != each.cells.get(Role.TASK) for each in self._above[-1:])
        return (Reason.TOTAL, False) if run and is_too_long and is_new_name else None

    def _states_its_day(self) -> bool:
        """A total is longer than its last part, and begins no workplace. Full days repeat their time or begin one."""
        row = self._row
        last = next((each for each in reversed(self._above) if each.time), None)
        begins_workplace = Role.WORKPLACE in row.cells and Role.WORKPLACE not in self._recurring
        return bool(row.levels and row.time) and (
            (last is not None and last.hours == row.hours) or (begins_workplace and Role.TASK not in row.cells)
        )

    def _is_a_reading(self) -> bool:
        """It says when it was measured, or shares its task, its worker or its length with other rows."""
        own, neighbours = self._row.cells, filter(None, (*self._above[-1:], self._below))
        shares_task = Role.TASK in own and any(
            each.levels and each.cells.get(Role.TASK) == own[Role.TASK] for each in neighbours
        )
        recurs = bool(self._recurring - {Role.WORKPLACE})
        return (
            shares_task
            or recurs
            or (bool(self._row.levels) and (Role.DATE in own or (Role.START in own and not self._row.is_own_part)))
        )

    def _is_continued(self) -> bool:
        below = self._below
        return bool(below and below.levels and not below.time and not any(role in below.cells for role in NAMING_ROLES))

    def _lacks_what_others_have(self, others: Sequence[Row]) -> bool:
        roles = (Role.DATE, Role.MINUTES, Role.START, Role.WORKER)
        lacks_time = not self._row.time and Role.TASK in self._row.cells and any(each.time for each in others)
        is_new_task = all(self._row.cells.get(Role.TASK) != each.cells.get(Role.TASK) for each in others)
        return (lacks_time and is_new_task) or any(
            role not in self._row.cells and all(role in each.cells for each in others) for role in roles
        )

    def _is_named_unlike(self, other: Row) -> bool:
        theirs = {_pattern(text) for text in self._ledger.sheet.rows[other.index]}
        return any(_pattern(text) not in theirs for text in self._names)

    def _ends_its_part(self) -> bool:
        row, below = self._row, self._below
        if not below or below.index > row.index + 1 or not below.levels:
            return True
        begins_another = any(role in below.cells for role in (*NAMING_ROLES, Role.DATE))
        is_summary_too = any(map(words.suggestion, self._ledger.sheet.rows[below.index]))
        return begins_another or is_summary_too or self._lacks_what_others_have(self._above[-3:])

    def _as_mean(self) -> Verdict:
        """A last row that is built or named unlike the others, and is their mean."""
        row, above = self._row, self._above
        if row.time or row.group_times or not row.levels or not above or self._is_a_reading():
            return None
        is_named, is_set_off = self._is_named_unlike(above[-1]), above[-1].index < row.index - 1 and not self._below
        if not (is_named or is_set_off or self._lacks_what_others_have(above[-1:])) or not self._ends_its_part():
            return None
        own_db, doubtful = row.levels[0].db, None
        for run in self._sums.runs():
            levels_db = [each.db for other in run for each in other.levels]
            if len(levels_db) < 2 or max(levels_db) - min(levels_db) < 1:
                continue
            lacks, is_fine = self._lacks_what_others_have(run), not own_db.is_integer()
            is_mean = any(
                abs(own_db - each) <= 0.051 for each in (fmean(levels_db), energy_mean(levels_db), *daily_levels(run))
            )
            is_odd_name = is_named and len(run) > 2 and not any(map(self._differ_in_names, run[1:], run[2:]))
            is_finer = _decimals(own_db) > max(map(_decimals, levels_db))
            if is_mean and is_named and ((lacks and (is_fine or is_odd_name)) or (is_odd_name and is_finer)):
                return Reason.MEAN, True
            if is_mean and (
                lacks
                or is_odd_name
                or is_finer
                or (is_named and is_fine and len(levels_db) > 2 and not row.block.of(Role.TASK))
            ):
                doubtful = Reason.MEAN, False
            elif (
                lacks
                and is_named
                and Role.TASK not in row.cells
                and own_db in (min(levels_db), max(levels_db))
                and is_fine
            ):
                doubtful = Reason.MEAN, len(run) > 2
            elif lacks and is_odd_name and Role.TASK not in row.cells and own_db not in LEGAL_VALUES:
                doubtful = doubtful or (Reason.MEAN, False)
        return doubtful

    def _differ_in_names(self, one: Row, other: Row) -> bool:
        first, second = (list(map(_pattern, self._texts_of(each)[-1:])) for each in (one, other))
        return first != second

    def _as_limit(self) -> Verdict:
        """A legal value under the table, in a row that is built unlike the others."""
        row, above, last = self._row, self._above, self._measured[-4:]
        if self._level_db not in LEGAL_VALUES or len(row.levels) > 1 or not above or not self._has_name:
            return None
        if self._is_a_reading() or (self._below and Role.DATE in self._below.cells):
            return None
        if row.index < last[0].index or any(
            each.levels[0].db not in LEGAL_VALUES for each in last if each.index > row.index
        ):
            return None
        usual = [other for other in above if other.levels and other.levels[0].db not in LEGAL_VALUES]
        if not usual:
            return None
        names_workplace = Role.WORKPLACE in row.cells and Role.WORKPLACE not in self._recurring
        lacks_task = (
            names_workplace
            and not row.cells.keys() & {Role.TASK, Role.STRATEGY}
            and any(Role.TASK in each.cells for each in usual)
        )
        is_extra_day = (
            Role.TASK in row.cells
            and not names_workplace
            and row.hours == USUAL_DAY_H
            and len(above) > 1
            and _hours_of(above) > 4.5
        )
        is_set_off = not any(self._ledger.sheet.rows[row.index - 1]) and not row.time and not names_workplace
        is_odd = lacks_task or is_extra_day or is_set_off or self._lacks_what_others_have(usual)
        return (Reason.LIMIT, False) if is_odd else None


def _decimals(value: float) -> int:
    return len(f"{value:.6g}".partition(".")[2])


def _hours_of(run: Sequence[Row]) -> float:
    return sum(row.hours or 0 for row in run)
