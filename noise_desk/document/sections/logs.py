"""Time histories, and which stretch of which file each reading is."""

from collections.abc import Iterator, Sequence

import numpy as np

from noise_desk.core.exposure.history import History, Interval
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, HistoryChart, Paragraph, Region, Tone
from noise_desk.document.listed_readings import Listed
from noise_desk.project.logs import MeterLog
from noise_desk.project.model import Project
from noise_desk.readers.meter.measurement import Measurement
from noise_desk.readers.meter.stretches import interval_of, measurement_of
from noise_desk.wording.findings import sentence
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import Refusal
from noise_desk.wording.symbols import Verbatim

_POINTS_ON_PAPER = 600


def clock_text(measurement: Measurement, time_s: float) -> str:
    """The time of day, or the time elapsed."""
    if moment := measurement.time_at(time_s):
        return moment.isoformat()
    minutes, seconds = divmod(round(time_s), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


def interval_text(measurement: Measurement, interval: Interval | None, lang: Language) -> str:
    if interval is None:
        return lang.say("the whole measurement")
    return " – ".join(clock_text(measurement, time_s) for time_s in interval)


def start_text(measurement: Measurement, lang: Language) -> str:
    date, start = measurement.date_at(0), measurement.time_at(0)
    return " ".join((*([lang.date(date)] if date else []), *([lang.time(start)] if start else [])))


def measurement_facts(measurement: Measurement, lang: Language) -> Facts:
    whole = measurement.whole
    return Facts(
        (
            (label_of("start", lang), cells.verbatim(start_text(measurement, lang))),
            (lang.say("Measured time"), cells.hours(lang, whole.duration_s and whole.duration_s / 3600)),
            ("LAeq", cells.figure(lang, whole.level_db, "dB(A)")),
            ("LCpeak", cells.figure(lang, whole.peak_db, "dB(C)")),
        ),
        side_by_side=True,
    )


def histories(project: Project, sources: Sequence[Listed], lang: Language, with_charts: bool) -> Iterator[Block]:
    """Stretches and exclusions are listed even without the charts: they decide the levels."""
    used = {reading.log for source in sources for reading in source.readings}
    for log in project.logs:
        if log.id in used:
            yield Heading(title_of(log, lang), 3)
            try:
                yield from _history(log, measurement_of(log), sources, lang, with_charts)
            except Refusal as refusal:
                yield Paragraph(refusal.text(lang), Tone.ALERT)
            yield Paragraph(
                Verbatim(f"{lang.say('File')}: {log.file_name} · SHA-256 {log.original.sha256}"), Tone.MUTED
            )


def _history(
    log: MeterLog, measurement: Measurement, sources: Sequence[Listed], lang: Language, with_chart: bool
) -> Iterator[Block]:
    uses = [
        (interval_of(reading), lang.say("{task}, reading {number}", task=source.name, number=number), False)
        for source in sources
        for number, reading in enumerate(source.readings, 1)
        if reading.log == log.id
    ]
    uses += [
        ((each.start_s, each.end_s), lang.say("Excluded: {reason}", reason=each.exclusion_reason), True)
        for each in log.exclusions
    ]
    uses.sort(key=lambda use: use[0] or (0, 0))
    if measurement.history and with_chart:
        regions = tuple(
            Region(*interval, str(number), is_out) for number, (interval, _, is_out) in enumerate(uses, 1) if interval
        )
        yield _chart(measurement, measurement.history, regions, lang)
    yield measurement_facts(measurement, lang)
    rows = [
        (Cell(str(number)), Cell(interval_text(measurement, interval, lang)), cells.verbatim(text))
        for number, (interval, text, _) in enumerate(uses, 1)
    ]
    yield cells.table(
        (cells.numeric(lang.say("No."), 0.5), Column(lang.say("Stretch"), 2.5), Column(lang.say("Use"), 6)), rows
    )
    for finding in measurement.findings:
        yield Paragraph(sentence(finding, lang), cells.SEVERITY_TONES[finding.severity])


def time_ticks(measurement: Measurement, start_s: float, end_s: float, most: int = 8) -> list[tuple[float, str]]:
    """At round times of the clock."""
    steps_s = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
    step_s = next(
        (each for each in steps_s if (end_s - start_s) / each <= most),
        86_400 * np.ceil((end_s - start_s) / most / 86_400),
    )
    first_s = start_s + -measurement.clock_s(start_s) % step_s
    ticks = []
    for time_s in np.arange(first_s, end_s + 1e-6, step_s).tolist():
        text, date = clock_text(measurement, time_s), measurement.date_at(time_s)
        text = text[:-3] if step_s >= 60 else text
        ticks.append((time_s, date.isoformat() if date and text == "00:00" else text))
    return ticks


def _chart(measurement: Measurement, history: History, regions: tuple[Region, ...], lang: Language) -> HistoryChart:
    thin = history.thinned(0, history.end_s, _POINTS_ON_PAPER)
    highest_db = float(np.fmax(thin.levels_db, thin.peaks_db).max())
    axis = axes.axis("dB", 10 * np.floor(thin.levels_db.min() / 10 - 0.1), 10 * np.ceil(highest_db / 10 + 0.1))
    title = lang.say("Line: LAeq; dots: LCpeak; triangles: overload. A gap is left blank.")
    return HistoryChart(title, thin, axis, tuple(time_ticks(measurement, 0, history.end_s)), regions)
