"""Who and where, the work, and the levels of its tasks."""

import datetime
from collections.abc import Iterator, Sequence

from noise_desk.core.exposure.headcount import member_names
from noise_desk.core.exposure.plan import Strategy, Task
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Paragraph, Picture, Table, Tone
from noise_desk.document.sections.dose import task_doses
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of


def who_measured(project: Project, results: Sequence[Assessment]) -> str:
    rounds = (sample.calibration for result in results for sample in result.day.samples if sample.calibration)
    return project.measured_by.strip() or "; ".join(dict.fromkeys(filter(None, (each.measured_by for each in rounds))))


def texts(record: object, lang: Language, *field_names: str) -> list[tuple[str, Cell]]:
    return [(label_of(name, lang), cells.verbatim(getattr(record, name))) for name in field_names]


def general(project: Project, results: Sequence[Assessment], lang: Language) -> Iterator[Facts]:
    return cells.stated(
        (
            *texts(project, lang, "client", "site", "purpose", "organisation"),
            (label_of("measured_by", lang), cells.verbatim(who_measured(project, results))),
            *texts(project, lang, "assessed_by"),
            (lang.say("Measured on"), cells.verbatim(measured_on(results, lang))),
            *(
                (label_of(name, lang), Cell(name_of(getattr(project, name), lang)))
                for name in ("edition", "rules")[bool(project.setting.rule_set.dose) :]
            ),
        ),
        side_by_side=True,
    )


def as_of(project: Project, today: datetime.date, lang: Language) -> Facts:
    """The head of a document that is true for a day."""
    pairs = (*texts(project, lang, "client", "site", "assessed_by"), (lang.say("As of"), cells.date(lang, today)))
    return next(cells.stated(pairs, side_by_side=True))


def measured_on(results: Sequence[Assessment], lang: Language) -> str:
    readings = {sample.reading.id: sample.reading for result in results for sample in result.day.samples}
    dates = sorted(reading.date for reading in readings.values() if reading.date)
    period = " – ".join(map(lang.date, sorted({*dates[:1], *dates[-1:]})))
    if 0 < len(dates) < len(readings):
        return lang.say(
            "{period} ({dated} of {count} readings; the others have no date)",
            period=period,
            dated=len(dates),
            count=len(readings),
        )
    return period


def workplace_facts(result: Assessment, lang: Language) -> Iterator[Facts]:
    workplace = result.workplace
    return cells.stated(
        (
            *texts(workplace, lang, "area"),
            (label_of("group_size", lang), cells.whole(workplace.group_size or result.headcount)),
            (label_of("strategy", lang), Cell(name_of(workplace.strategy, lang))),
            (
                lang.say("Working day"),
                cells.hours(lang, workplace.working_day_h) if result.day.tasks else cells.NOT_KNOWN,
            ),
            (lang.say("Measured on"), cells.verbatim(measured_on([result], lang))),
            (label_of("review_date", lang), cells.date(lang, result.review_date)),
        ),
        side_by_side=True,
    )


def work_analysis(result: Assessment, lang: Language) -> Iterator[Block]:
    workplace = result.workplace
    workers = cells.verbatim(workplace.workers.strip() or "; ".join(member_names(workplace)))
    described = texts(workplace, lang, "activities", "noise_sources", "conditions", "departures")
    durations = ((title_of(each.task, lang), _observed(each.task, lang)) for each in result.day.tasks)
    yield from cells.stated(((label_of("workers", lang), workers), *described, *durations))
    for photo in workplace.photos:
        yield Picture(photo.image, photo.caption)


def _observed(task: Task, lang: Language) -> Cell:
    durations = "; ".join(map(lang.duration, task.observed_durations_h))
    return cells.verbatim(durations and f"{label_of('observed_durations_h', lang)}: {durations}")


def levels(result: Assessment, lang: Language, with_lex: bool = False) -> Iterator[Block]:
    """A workbook calculates with LEX,8h even where a dose is judged."""
    if result.dose and result.dose.places:
        yield task_doses(result, result.dose, lang)
        if not with_lex:
            return
    if result.day.strategy is not Strategy.TASK:
        yield _series_facts(result, lang)
    elif result.day.tasks:
        yield _task_levels(result, lang)


def peak_counts(result: Assessment, lang: Language) -> Iterator[Block]:
    if (peaks := result.decision.peaks).loudest and peaks.action_values_db:
        counts = {f"{action}_count": peaks.count_reaching(value) for action, value in peaks.action_values_db.items()}
        text = lang.say(
            "The highest peak is {peak} dB(C). Readings that reach {lower} dB(C): {lower_count}; {upper} dB(C): "
            "{upper_count}.",
            **{str(action): lang.exact(value) for action, value in peaks.action_values_db.items()},
            peak=lang.exact(peaks.highest_db, 1),
            **counts,
        )
        yield Paragraph(text, Tone.MUTED)


def _series_facts(result: Assessment, lang: Language) -> Facts:
    day, series = result.day, result.day.series
    is_assumed = any(finding.code is Topic.WORKING_DAY_ASSUMED for finding in result.findings)
    day_label = lang.say("Working day Te (assumed)") if is_assumed else lang.say("Effective working day Te")
    return Facts(
        (
            (lang.say("Readings"), cells.whole(series.n if series else None, "day.n")),
            (
                lang.say("Energy mean LAeq"),
                cells.figure(lang, series.leq_db if series else None, "dB(A)", key="day.level"),
            ),
            (lang.say("Standard deviation s"), cells.figure(lang, series.s_db if series else None, "dB", 2, "day.s")),
            (day_label, cells.hours(lang, day.duration_h, "day.hours", is_input=True)),
        ),
        side_by_side=True,
    )


def _task_levels(result: Assessment, lang: Language) -> Table:
    rows = []
    for place, each in enumerate(result.day.tasks):
        key, series = f"t{place}", each.series
        rows.append(
            (
                Cell(title_of(each.task, lang)),
                Cell(lang.say("estimate"))
                if each.is_estimated
                else cells.whole(series.n if series else None, f"{key}.n"),
                cells.given(lang, each.level_db, f"{key}.level")
                if each.is_estimated
                else cells.figure(lang, each.level_db, key=f"{key}.level"),
                cells.figure(lang, series.s_db if series else None, decimals=2, key=f"{key}.s"),
                cells.hours(lang, each.duration_h, f"{key}.hours", is_input=True),
                cells.optional(cells.hours(lang, each.task.shortest_h, f"{key}.shortest", is_input=True)),
                cells.optional(cells.hours(lang, each.task.longest_h, f"{key}.longest", is_input=True)),
                cells.figure(lang, each.contribution_db, key=f"{key}.contribution"),
                cells.share(lang, each.share, f"{key}.share"),
            )
        )
    total = (
        Cell(lang.say("Whole day")),
        *[Cell("")] * 3,
        cells.hours(lang, result.day.duration_h, "total_hours"),
        cells.EMPTY,
        cells.EMPTY,
        cells.figure(lang, result.day.lex_db, key="lex"),
        Cell(""),
    )
    titles = (
        lang.say("Readings"),
        "LAeq\ndB(A)",
        "s\ndB",
        lang.say("Duration"),
        lang.say("at least"),
        lang.say("at most"),
        "LEX,8h\ndB(A)",
        lang.say("Share"),
    )
    columns = (Column(lang.say("Task"), 3.4), *map(cells.numeric, titles))
    return cells.table(columns, [*rows, [cells.strong(cell) if cell.text else cell for cell in total]])
