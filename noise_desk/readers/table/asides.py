"""Rows that hold figures and are no readings: totals, means, results, limits, calibration checks, struck rows."""

import math
import re
from collections.abc import Sequence
from statistics import fmean, median, stdev

from noise_desk.core.statistics.levels import energy, level
from noise_desk.readers.table import words
from noise_desk.readers.table.account import HIDDEN_ROWS, Answers, Ledger, Question, Reason, Use
from noise_desk.readers.table.level_columns import LEGAL_VALUES, energy_mean
from noise_desk.readers.table.roles import DAILY_ROLES, NAMING_ROLES, Role
from noise_desk.readers.table.rows import Row
from noise_desk.readers.table.sketch import LONGEST_SHIFT_H, USUAL_DAY_H
from noise_desk.readers.table.titles import names_a_summary
from noise_desk.wording.language import phrase

_CALIBRATOR_LEVELS = (94, 114, 124)  # IEC 60942
_LOOKED_BACK = 120
_OWN_ROWS = (Reason.HIDDEN, Reason.STRUCK, Reason.INVALID, Reason.ANSWERED)  # they belong to their task
_QUESTIONS = {
    Reason.TOTAL: phrase("“{text}” could be the total of the rows above it. Is it a task of its own?"),
    Reason.MEAN: phrase("“{text}” could be a mean or a result of other rows. Is it a reading?"),
    Reason.LIMIT: phrase("“{text}” could be a limit value. Is it a reading?"),
    Reason.CALIBRATION: phrase("“{text}” could be a calibration check. Is it a reading?"),
    Reason.INVALID: phrase("A remark casts doubt on “{text}”. Is the row to count?"),
}
Verdict = tuple[Reason, bool] | None  # and whether that is sure


def set_aside(ledger: Ledger, rows: Sequence[Row]) -> list[Row]:
    """The rows that are left. What a row that goes has named for those below it passes on to them."""
    kept: list[Row] = []
    above: list[Row] = []
    measured = [row for row in rows if row.levels]
    for at, row in enumerate(rows):
        below = rows[at + 1] if at + 1 < len(rows) else None
        reason = _reason(ledger, row, _Suspect(ledger, row, above[-_LOOKED_BACK:], below, measured))
        if reason is None:
            kept.append(row)
            above += [row] * row.has_figures
            continue
        ledger.fates[row.index] = reason
        if below and (reason in _OWN_ROWS or reason is Reason.CALIBRATION):
            _pass_on(row, below, NAMING_ROLES if reason in _OWN_ROWS else NAMING_ROLES[:2])
        elif reason is Reason.MEAN and row.time and above and not above[-1].time:
            _first_of_task(above).time = _first_of_task(above).time or row.time
    return kept


def _first_of_task(above: Sequence[Row]) -> Row:
    last = above[-1]
    for row in reversed(above[-_LOOKED_BACK:]):
        if row.time or row.cells.get(Role.TASK) not in (None, last.cells.get(Role.TASK)):
            return row if (row.time and Role.TASK not in last.cells) or not last.cells.get(Role.TASK) else last
        last = row
    return last


def _pass_on(row: Row, below: Row, roles: Sequence[Role]) -> None:
    if not below.has_figures:
        return
    for role in roles:
        own = row.cells.get(role)
        if own and any(map(words.suggestion, own.values())) and roles != NAMING_ROLES:
            return
        if below.cells.get(role, own) != own:
            return
        if own:
            below.cells[role] = own
        if role is Role.WORKPLACE:
            below.cells = {
                each: row.cells[each]
                for each in (Role.STRATEGY, Role.GROUP_SIZE, Role.WORKING_DAY, Role.INSTRUMENT)
                if each in row.cells
            } | below.cells
    if Role.TASK in roles and not (below.time or below.group_times or row.is_own_part):
        below.time, below.group_times = row.time, row.group_times
        below.cells = {
            each: row.cells[each] for each in (Role.HOURS_MIN, Role.HOURS_MAX) if each in row.cells
        } | below.cells


def _reason(ledger: Ledger, row: Row, suspect: "_Suspect") -> Reason | None:
    if answer := ledger.answer_for(row.index):
        return Reason.ANSWERED if answer is Use.IGNORE else None
    if row.index in ledger.sheet.looks.hidden_rows and not _hidden_rows_count(ledger, row):
        return Reason.HIDDEN
    if not (verdict := suspect.verdict()):
        return None
    reason, is_sure = verdict
    if is_sure:
        return reason
    question = Question(_QUESTIONS.get(reason, _QUESTIONS[Reason.MEAN]), text=ledger.label(row.index))
    return reason if ledger.ask_row(question, row.index, Use.IGNORE, Use.USE) is Use.IGNORE else None


def _hidden_rows_count(ledger: Ledger, row: Row) -> bool:
    """A filter hides rows for a moment's look; hiding by hand puts them away."""
    answer = ledger.answers.rows.get(ledger.key(HIDDEN_ROWS)) or ledger.answers.rows.get(HIDDEN_ROWS)
    if answer is None and ledger.sheet.looks.is_filtered and row.has_figures:
        question = Question("A filter hides this row, and perhaps others. Do the hidden rows count?")
        offers = (Answers(rows={ledger.key(HIDDEN_ROWS): use}) for use in (Use.USE, Use.IGNORE))
        raise ledger.about_row(question.offering(*offers), row.index)
    return answer is Use.USE


def _is_close(stated: float, calculated: float) -> bool:
    return abs(stated - calculated) <= (0.5 if stated.is_integer() else 0.101)


def _pattern(text: str) -> str:
    return re.sub(r"\d+|\b[a-z]\b", "#", text.casefold())


class _Suspect:
    """A row among its neighbours."""

    def __init__(self, ledger: Ledger, row: Row, above: list[Row], below: Row | None, measured: Sequence[Row]) -> None:
        self._ledger, self._row, self._above, self._below, self._measured = ledger, row, above, below, measured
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
                    return (Reason.TOTAL, True) if self._summed_rows() else None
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
        if has_time or not row.levels:
            return None
        if any(words.suggestion(text) is Reason.CALIBRATION for text in self._texts):
            return Reason.CALIBRATION, False
        ends = (self._measured[0], self._measured[-1])
        if len(self._measured) < 4 or not any(row is each for each in ends):
            return None
        first, last = (each.levels[0].db for each in ends)
        between = [each.db for other in self._measured[1:-1][:_LOOKED_BACK] for each in other.levels]
        is_nominal = any(max(abs(first - nominal), abs(last - nominal)) <= 0.5 for nominal in _CALIBRATOR_LEVELS)
        return (
            (Reason.CALIBRATION, False)
            if is_nominal and abs(median(between) - first) > 2 and not any(each.time for each in ends)
            else None
        )

    def _by_name(self) -> Verdict:
        row = self._row
        name, reason = next(((text, found) for text in self._names if (found := words.suggestion(text))), ("", None))
        if self._has_name and names_a_summary(self._names[0]):
            return words.suggestion(self._names[0]) or Reason.MEAN, True
        if reason is None or reason is Reason.CALIBRATION:
            return None
        has_time = bool(row.time or row.group_times)
        is_part_of_day = has_time and not self._summed_rows() and (row.hours or 0) < 7.5 and not row.group_times
        if reason is Reason.OTHER_QUANTITY:
            return None if has_time else (reason, self._has_name and Role.TASK in row.cells)
        if words.surely_no_reading(name) and self._has_name:
            return reason, not (is_part_of_day and reason is Reason.MEAN and not self._equals_a_mean())
        if reason is Reason.LIMIT:
            return (reason, True) if self._level_db in LEGAL_VALUES or not row.levels else None
        if self._summed_rows() or not row.levels or self._equals_a_mean():
            is_a_task = is_part_of_day and (not row.levels or reason is not Reason.MEAN)
            return None if is_a_task else (reason, not self._is_like_the_others())
        return (
            None
            if is_part_of_day or self._is_like_the_others() or (not self._has_name and reason is not Reason.RESULT)
            else (reason, False)
        )

    def _is_like_the_others(self) -> bool:
        """“Max” with a date and a length is a worker, and a name that recurs is no summary."""
        own = self._row.cells
        return (
            Role.DATE in own
            or Role.START in own
            or (Role.WORKER in own and self._names[:1] == ["Max"] and not self._equals_a_mean())
        )

    def _runs(self) -> list[list[Row]]:
        """The rows above that could be summarised: back to each row that begins a task, a workplace or a part."""
        above, found = self._above, []
        for start in range(len(above) - 2, -1, -1):
            row = above[start]
            before = above[start - 1] if start else None
            if (
                not before
                or before.index < row.index - 1
                or any(row.cells.get(role) not in (None, before.cells.get(role)) for role in NAMING_ROLES)
            ):
                found.append(above[start:])
        return found

    def _summed_rows(self) -> list[Row]:
        """The rows above whose times add up to this one's."""
        target = self._row.hours or sum(each.hours(USUAL_DAY_H) for each in self._row.group_times.values())
        for counts_repeats in (True, False) if target else ():
            total, parts, last = 0.0, 0, None
            for start in range(len(self._above) - 1, -1, -1):
                row = self._above[start]
                hours = row.hours or sum(each.hours(USUAL_DAY_H) for each in row.group_times.values())
                if hours and (counts_repeats or (row.cells.get(Role.TASK), hours) != last):
                    total, parts, last = total + hours, parts + 1, (row.cells.get(Role.TASK), hours)
                if total > target + 0.02:
                    break
                if parts > 1 and abs(total - target) <= 0.02:
                    return self._above[start:]
                if (
                    self._row.levels
                    and start
                    and row.cells.get(Role.WORKPLACE) not in (None, self._above[start - 1].cells.get(Role.WORKPLACE))
                ):
                    break
        return []

    def _equals_a_mean(self) -> bool:
        return any(self._summarises(run, with_extremes=True) for run in self._runs()[:30] + self._runs()[-1:])

    def _summarises(self, run: Sequence[Row], with_extremes: bool = False) -> bool:
        levels_db = [each.db for row in run for each in row.levels]
        if self._level_db is None or len(levels_db) < 2:
            return False
        figures = [fmean(levels_db), energy_mean(levels_db), *_daily_levels(run)]
        if with_extremes:
            figures += [min(levels_db), max(levels_db), median(levels_db), stdev(levels_db)]
            figures += [fmean(firsts) for firsts in [[row.levels[0].db for row in run if row.levels]]]
        return any(_is_close(self._level_db, each) for each in figures)

    def _as_total(self) -> Verdict:
        row = self._row
        if not (row.time or row.group_times) or (not row.block.of(Role.TASK) and not row.block.periods_are_tasks):
            return None
        hours, run = row.hours or USUAL_DAY_H, self._summed_rows()
        is_too_long = 2 * hours > LONGEST_SHIFT_H
        starts_workplace = (
            Role.WORKPLACE in row.cells
            and Role.TASK in row.cells
            and all(row.cells[Role.WORKPLACE] != each.cells.get(Role.WORKPLACE) for each in self._above)
        )
        follows_gap = not self._above or (
            self._above[-1].index < row.index - 1
            and self._ledger.fates.get(row.index - 1) is None
            and any(self._ledger.sheet.rows[row.index - 1])
        )
        if run and (not row.levels or self._summarises(run)):
            levels_db = [each.db for other in run for each in other.levels]
            is_telling = bool(row.levels) and not row.levels[0].db.is_integer() and max(levels_db) - min(levels_db) > 3
            if is_too_long and not starts_workplace and not follows_gap:
                return Reason.TOTAL, True
            return (Reason.TOTAL, False) if is_telling or (is_too_long and not row.levels) else None
        if starts_workplace or follows_gap or len(row.levels) != 1 or self._is_continued():
            return None
        if abs(hours - USUAL_DAY_H) < 0.01 and any(
            self._summarises(each) for each in self._runs()[:30] if _hours_of(each) > 4.5
        ):
            return Reason.RESULT, Role.TASK not in row.cells or not row.levels[0].db.is_integer()
        is_new_name = all(row.cells.get(Role.TASK) != each.cells.get(Role.TASK) for each in self._above[-1:])
        return (Reason.TOTAL, False) if run and is_too_long and is_new_name else None

    def _is_continued(self) -> bool:
        below = self._below
        return bool(below and below.levels and not below.time and not any(role in below.cells for role in NAMING_ROLES))

    def _as_mean(self) -> Verdict:
        """A last row that is named unlike the others, and is their mean."""
        row, below = self._row, self._below
        is_last = (
            not below
            or below.index > row.index + 1
            or not below.levels
            or Role.DATE in below.cells
            or any(role in below.cells for role in NAMING_ROLES)
            or any(map(words.suggestion, self._ledger.sheet.rows[below.index]))
        )
        if row.time or row.group_times or not row.levels or not is_last or Role.DATE in row.cells or not self._above:
            return None
        before = self._ledger.sheet.rows[self._above[-1].index]
        lacks = any(
            role in self._above[-1].cells and role not in row.cells
            for role in (Role.DATE, Role.MINUTES, Role.START, Role.WORKER)
        )
        is_named = any(_pattern(text) not in map(_pattern, before) for text in self._texts[:1])
        is_set_off = self._above[-1].index < row.index - 1
        if not (is_named or lacks or (is_set_off and not below)):
            return None
        for run in self._runs()[:30]:
            levels_db = [each.db for other in run for each in other.levels]
            if len(levels_db) < 2 or max(levels_db) - min(levels_db) < 1 or not self._summarises(run):
                continue
            patterns = {
                tuple(_pattern(text) for text in self._ledger.sheet.rows[each.index] if text and not text[0].isdigit())[
                    -1:
                ]
                for each in run[1:]
            }
            is_finer = _decimals(row.levels[0].db) > max(map(_decimals, levels_db))
            is_exact = any(
                abs(row.levels[0].db - each) <= 0.051
                for each in (fmean(levels_db), energy_mean(levels_db), *_daily_levels(run))
            )
            signs = (
                (is_named and len(patterns) == 1 and len(run) > 2)
                + lacks
                + is_finer
                + (is_named and Role.TASK in row.cells)
            )
            if is_exact and (signs > 0 or (is_named and len(levels_db) > 2 and not row.levels[0].db.is_integer())):
                return Reason.MEAN, is_named and signs > 1 and not (Role.TASK in row.cells and len(run) == 2)
        return None

    def _as_limit(self) -> Verdict:
        """A legal value under the table, in a row that is built unlike the others."""
        row, above = self._row, self._above
        if self._level_db not in LEGAL_VALUES or len(row.levels) > 1 or not above or not self._has_name:
            return None
        if (
            any(other.levels[0].db not in LEGAL_VALUES for other in self._measured[-4:] if other.index > row.index)
            or row.index < self._measured[-4:][0].index
        ):
            return None
        usual = [other for other in above if other.levels and other.levels[0].db not in LEGAL_VALUES]
        lacks = any(
            usual and all(role in other.cells for other in usual) and role not in row.cells
            for role in (Role.DATE, Role.MINUTES, Role.START)
        )
        lacks_task = (
            Role.TASK not in row.cells
            and Role.WORKPLACE in row.cells
            and Role.STRATEGY not in row.cells
            and any(Role.TASK in other.cells for other in usual)
        )
        is_extra_day = (
            Role.TASK in row.cells
            and Role.WORKPLACE not in row.cells
            and row.hours == USUAL_DAY_H
            and len(above) > 1
            and _hours_of(above) > 4.5
            and not row.block.of(Role.WORKPLACE)
        )
        is_set_off = (
            above[-1].index < row.index - 1
            and not any(self._ledger.sheet.rows[row.index - 1])
            and not row.time
            and row.cells.get(Role.WORKPLACE) is None
        )
        return (Reason.LIMIT, False) if lacks or lacks_task or is_extra_day or is_set_off else None


def _decimals(value: float) -> int:
    return len(f"{value:.6g}".partition(".")[2])


def _hours_of(run: Sequence[Row]) -> float:
    return sum(row.hours or 0 for row in run)


def _daily_levels(run: Sequence[Row]) -> list[float]:
    """LEX,8h, the day's LAeq and the time-weighted arithmetic mean, as a spreadsheet would have them."""
    tasks: dict[object, tuple[float, list[float]]] = {}
    key: object = None
    for row in run:
        if row.hours:
            key = (str(row.cells.get(Role.TASK, row.index)), row.hours, row.index if row.is_own_part else 0)
            tasks.setdefault(key, (row.hours, []))
        if key is not None:
            tasks[key][1].extend(each.db for each in row.levels)
    parts = [(hours, energy_mean(levels_db)) for hours, levels_db in tasks.values() if levels_db]
    if not parts:
        return []
    total, dose = math.fsum(hours for hours, _ in parts), math.fsum(hours * energy(each) for hours, each in parts)
    return [level(dose / USUAL_DAY_H), level(dose / total), sum(hours * each for hours, each in parts) / total]
