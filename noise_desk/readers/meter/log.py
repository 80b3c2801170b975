"""A meter export, from its bytes to its measurements."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from msgspec.structs import replace

from noise_desk.core.exposure.history import Stretch
from noise_desk.core.findings import Topic, info, warning
from noise_desk.core.progress import Progress, unwatched
from noise_desk.readers.meter.assembly import measurements_of
from noise_desk.readers.meter.clock import DAY_S
from noise_desk.readers.meter.device import device_of
from noise_desk.readers.meter.doses import stated_doses
from noise_desk.readers.meter.header import is_timed_row
from noise_desk.readers.meter.lines import Text, split, text_of_bytes, text_of_sheet
from noise_desk.readers.meter.makes import Make, make_of
from noise_desk.readers.meter.measurement import Choices, Measurement
from noise_desk.readers.meter.summary import Summary, cells_of, summaries_of
from noise_desk.readers.meter.tables import MOST_MEASUREMENTS, MOST_ROWS, Table, tables_of, too_many_measurements
from noise_desk.readers.meter.untitled import first_rows
from noise_desk.readers.sheets import source
from noise_desk.readers.sheets.settings import check_settings
from noise_desk.readers.sheets.sheet import Sheet, too_many_rows, workbook_sheets
from noise_desk.wording.refusal import Refusal, display_name

LARGEST_LOG_MB = 500
_SUMMARY_TOLERANCE_DB = 0.3
_FIRST_LINES, _MOST_LINES_OF_SETTINGS = 60, 300
_MOST_ROWS_OF_SETTINGS = 3  # a list of logged quantities looks like a header, with no table under it


class NoLevelColumn(Refusal):
    """The user may know better."""


def read_log(path: Path, choices: Choices | None = None) -> list[Measurement]:
    try:
        with source.opened(path, LARGEST_LOG_MB) as content:
            return measurements_in(content, display_name(path), choices or Choices())
    except Refusal as refusal:
        raise refusal.at(display_name(path)) from None


def measurements_in(
    content: source.Content, file_name: str, choices: Choices, progress: Progress = unwatched
) -> list[Measurement]:
    texts = list(_texts(content, progress))
    texts = [max(texts, key=lambda text: len(text.content))] if choices.picks and texts else texts
    first_lines = "\n".join(line[:2000] for text in texts for line, _ in islice(text.lines(), _FIRST_LINES))
    make = make_of(first_lines)
    day_first = make.day_first if choices.day_first is None else choices.day_first
    scanned = [(text, *tables_of(text, make, choices.picks, progress)) for text in texts]
    summaries = [each for text, _, lines in scanned for each in summaries_of(lines, text.delimiter, day_first)]
    overall = [summary for summary in summaries if summary.level_db is not None]

    found: list[Measurement] = []
    refused: list[tuple[Table, Refusal]] = []
    for table in (table for _, tables, _ in scanned for table in tables):
        settings = summaries_of(table.lines_above, table.text.delimiter, day_first)[-1]
        if len(overall) == 1 and settings.level_db is None:
            settings = replace(overall[0], interval_s=settings.interval_s or overall[0].interval_s)
        settings = replace(settings, interval_s=choices.interval_s or settings.interval_s)
        stated = check_settings([*_rows(table.lines_above, table.text), *_titled_values(table)])
        try:
            own = measurements_of(table, make, settings, choices)
        except Refusal as refusal:
            refused.append((table, refusal.at(sheet=table.text.sheet_name if len(texts) > 1 else None)))
        else:
            own = [replace(each, findings=(*stated, *each.findings)) for each in own]
            found += [_with_summary(each, settings) for each in own] if len(own) == 1 else own
    found = _without_coarser_copies(found) if len(texts) > 1 else found
    text_rows = [
        row for text, tables, lines in scanned for row in _rows((tables[0].lines_above if tables else []) + lines, text)
    ]
    if not found and not choices.picks:
        stated = check_settings(text_rows)
        found = [
            replace(each, findings=(*stated, *each.findings))
            for summary in overall
            if (each := _of_summary(summary, choices))
        ]
    for table, refusal_of_table in refused:
        if not found or len(table.offsets) > _MOST_ROWS_OF_SETTINGS:
            raise refusal_of_table
    if not found:
        raise _why_no_level(texts)
    if len(found) > MOST_MEASUREMENTS:
        raise too_many_measurements()
    is_last_cycle = bool(make.covers_last_cycle_if and re.search(make.covers_last_cycle_if, first_lines))
    names, device = _names(found, Path(file_name).stem), device_of(text_rows)
    doses = stated_doses(text_rows) if len(found) == 1 else {}
    return [
        _finished(
            replace(each, device=device, doses=doses),
            name,
            make,
            is_last_cycle and len(found) == 1 and each.history is None,
        )
        for each, name in zip(found, names, strict=True)
    ]


def _rows(lines: list[str], text: Text) -> list[list[str]]:
    return [cells_of(line[:1000], text.delimiter) for line in lines[:_MOST_LINES_OF_SETTINGS] if line.strip()]


def _titled_values(table: Table) -> list[list[str]]:
    """A setting may have a column of its own."""
    first = split(table.text.line_at(int(table.offsets[0])), table.header.delimiter)
    return [
        [title.text, cell]
        for title, cell in zip(table.header.titles, first, strict=False)
        if title.text and not title.kind
    ]


def first_sheet(content: source.Content) -> Sheet:
    """The beginning of the longest table, for the user to pick its columns."""
    return first_rows(max(_texts(content, unwatched), key=lambda text: len(text.content), default=Text(b"")))


def _why_no_level(texts: list[Text]) -> Refusal:
    if any(is_timed_row(text.line_at(0), text) for text in texts):
        return NoLevelColumn(
            "The rows have no header, so it is unknown what was measured. Say which column holds the LAeq."
        ).at(row=1)
    return NoLevelColumn(
        "The file holds no A-weighted mean level under a known title. Export the time history or the overall "
        "results with LAeq and "
        "LCpeak; bands, maximum levels or other weightings alone are not enough."
    )


def _texts(content: source.Content, progress: Progress) -> Iterator[Text]:
    if source.is_workbook(content):
        for sheet in workbook_sheets(content[:], MOST_ROWS):
            progress(0)
            yield text_of_sheet(sheet)
        return
    text = text_of_bytes(content)
    if len(text.content) > MOST_ROWS and text.row_number(len(text.content)) > MOST_ROWS + 1000:
        raise too_many_rows(MOST_ROWS)
    yield text


def _with_summary(found: Measurement, summary: Summary) -> Measurement:
    whole, notes = found.whole, list(found.findings)
    if summary.level_db and whole.level_db and abs(summary.level_db - whole.level_db) > _SUMMARY_TOLERANCE_DB:
        notes.append(warning(Topic.LOG_DIFFERS_FROM_SUMMARY, level_db=summary.level_db))
    if summary.peak_db and summary.peak_db > (whole.peak_db or 0) + 0.1:
        whole = replace(whole, peak_db=summary.peak_db)
        notes += [info(Topic.LOG_PEAK_FROM_SUMMARY)] * bool(found.history)
    return replace(
        found, whole=replace(whole, is_overloaded=whole.is_overloaded or summary.is_overloaded), findings=tuple(notes)
    )


def _of_summary(summary: Summary, choices: Choices) -> Measurement | None:
    weighting = summary.level_weighting or summary.weighting
    if weighting not in ("", "a"):
        return None
    notes = list(summary.date_notes)
    if not weighting and not choices.is_a_weighted:
        notes.append(warning(Topic.LOG_WEIGHTING_UNKNOWN, column="Leq"))
    peak_db = summary.peak_db or (summary.unweighted_peak_db if summary.peak_weighting == "c" else None)
    if summary.unweighted_peak_db and peak_db is None:
        notes.append(warning(Topic.LOG_PEAK_NOT_C, columns=("Lpeak",)))
    duration_s = summary.duration_s
    if duration_s is None and summary.start_s is not None and summary.end_s is not None:
        duration_s = summary.end_s - summary.start_s
        duration_s = (duration_s if duration_s > 0 else duration_s % DAY_S) or None
    whole = Stretch(duration_s, summary.level_db, peak_db, summary.is_overloaded)
    return Measurement(summary.name, whole, tuple(notes), first_day=summary.date, start_s=summary.start_s)


def _without_coarser_copies(found: list[Measurement]) -> list[Measurement]:
    """A workbook may hold one measurement on several sheets, at several intervals."""

    def rows(measurement: Measurement) -> int:
        return len(measurement.history.starts_s) if measurement.history else 1

    def is_copy(one: Measurement, finer: Measurement) -> bool:
        if finer.history is None or rows(one) >= rows(finer) or one.start_s is None or finer.start_s is None:
            return False
        offset_s = one.start_s - finer.start_s + DAY_S * ((one.first_day or 0) - (finer.first_day or 0))
        own_s = one.history.end_s if one.history else one.whole.duration_s or 0
        level_db = finer.history.stretch(offset_s, offset_s + own_s).level_db
        return level_db is not None and abs(level_db - (one.whole.level_db or 0)) <= _SUMMARY_TOLERANCE_DB

    return [one for one in found if not any(is_copy(one, other) for other in found)]


def _names(found: list[Measurement], file_stem: str) -> list[str]:
    names = [each.name or file_stem for each in found]
    return [f"{name} ({place})" if names.count(name) > 1 else name for place, name in enumerate(names, 1)]


def _finished(found: Measurement, name: str, make: Make, is_last_cycle: bool) -> Measurement:
    notes = [*found.findings, *[warning(Topic.LOG_LAST_CYCLE_ONLY)] * is_last_cycle]
    notes += [warning(Topic.LOG_OVERLOADED)] * found.whole.is_overloaded
    notes += [warning(Topic.LOG_PHONE)] * make.is_phone
    notes += [info(Topic.LOG_DURATION_UNKNOWN)] * (found.whole.duration_s is None)
    return replace(found, name=name, make=make.name, findings=tuple(notes))
