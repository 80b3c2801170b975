"""Who and where, the work, and the levels of its tasks."""

import datetime
from collections.abc import Iterator

from noise_desk.core.exposure.day import TaskLevel
from noise_desk.core.exposure.headcount import member_names
from noise_desk.core.exposure.plan import Strategy
from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Paragraph, Picture, Table
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of


def general(project: Project, result: Assessment | None, lang: Language) -> Facts:
    names = ("client", "site", "organisation", "purpose", "measured_by", "assessed_by")
    rounds = [each.calibration for each in result.day.samples if each.calibration] if result else project.calibrations
    measured_by = project.measured_by.strip() or "; ".join(
        dict.fromkeys(filter(None, (each.measured_by for each in rounds)))
    )
    texts = {name: getattr(project, name) for name in names} | {"measured_by": measured_by}
    pairs = [(label_of(name, lang), cells.stated(lang, text)) for name, text in texts.items()]
    pairs += [(label_of(name, lang), Cell(name_of(getattr(project, name), lang))) for name in ("edition", "rules")]
    if result:
        pairs += [
            (label_of("strategy", lang), Cell(name_of(result.workplace.strategy, lang))),
            (lang.say("Measured on"), cells.stated(lang, _measured_on(result, lang))),
        ]
    return Facts(tuple(pairs), side_by_side=True)


def as_of(project: Project, today: datetime.date, lang: Language) -> Facts:
    """The head of a document that is true for a day."""
    client = (label_of("client", lang), cells.stated(lang, project.client))
    names = [name for name in ("site", "assessed_by") if getattr(project, name).strip()]
    stated = ((label_of(name, lang), cells.verbatim(getattr(project, name))) for name in names)
    return Facts((client, *stated, (lang.say("As of"), cells.date(lang, today))), side_by_side=True)


def _measured_on(result: Assessment, lang: Language) -> str:
    samples = result.day.samples
    dates = sorted(sample.reading.date for sample in samples if sample.reading.date)
    period = " – ".join(map(lang.date, sorted({*dates[:1], *dates[-1:]})))
    if 0 < len(dates) < len(samples):
        return lang.say(
            "{period} ({dated} of {count} readings; the others have no date)",
            period=period,
            dated=len(dates),
            count=len(samples),
        )
    return period


def work_analysis(result: Assessment, lang: Language) -> Iterator[Block]:
    workplace = result.workplace
    pairs = [
        (label_of(name, lang), cells.stated(lang, getattr(workplace, name)))
        for name in ("workers", "activities", "noise_sources", "conditions", "departures")
    ]
    pairs.insert(
        1, (label_of("group_size", lang), cells.or_missing(lang, cells.whole(workplace.group_size or result.headcount)))
    )
    if (names := member_names(workplace)) and not workplace.workers.strip():
        pairs[0] = (pairs[0][0], cells.verbatim("; ".join(names)))
    working_day = cells.or_missing(lang, cells.hours(lang, workplace.working_day_h))
    if workplace.working_day_h is None and result.day.tasks and result.day.duration_h:
        working_day = Cell(lang.say("{duration} (the sum of the tasks)", duration=lang.duration(result.day.duration_h)))
    pairs.insert(2, (label_of("working_day_h", lang), working_day))
    pairs[:0] = [(label_of("area", lang), cells.verbatim(workplace.area))] * bool(workplace.area.strip())
    if workplace.review_date:
        pairs.append((label_of("review_date", lang), cells.date(lang, workplace.review_date)))
    yield Facts(tuple(pairs))
    for photo in workplace.photos:
        yield Picture(photo.image, photo.caption)


def nominal_day(result: Assessment, lang: Language) -> Table:
    rows = [
        (
            Cell(title_of(each.task, lang)),
            cells.hours(lang, each.duration_h, f"t{place}.hours", is_input=True),
            cells.hours(lang, each.task.shortest_h, f"t{place}.shortest", is_input=True),
            cells.hours(lang, each.task.longest_h, f"t{place}.longest", is_input=True),
            Cell(remarks) if (remarks := " ".join(_task_remarks(each, lang))) else cells.EMPTY,
        )
        for place, each in enumerate(result.day.tasks)
    ]
    durations = (cells.numeric(label_of(name, lang), 1.1) for name in ("duration_h", "shortest_h", "longest_h"))
    return cells.table((Column(lang.say("Task"), 3), *durations, Column(label_of("note", lang), 3.5)), rows)


def _task_remarks(result: TaskLevel, lang: Language) -> Iterator[str]:
    task = result.task
    if result.is_estimated:
        source = task.estimate_source.strip().rstrip(".") or lang.say("not stated")
        source = lang.say("the study “{name}”", name=source) if task.estimate_study else source
        yield lang.say("The level is estimated; source: {source}.", source=source)
    if task.activity:
        yield lang.say("A shared activity.")
    if task.history:
        yield lang.say("Measured again; earlier readings do not count.")
    if result.is_minor:
        yield lang.say("A minor task.")
    if task.observed_durations_h:
        yield f"{label_of('observed_durations_h', lang)}: {'; '.join(map(lang.duration, task.observed_durations_h))}."
    if task.pattern:
        cycle = f" ({lang.duration(task.cycle_minutes / 60)})" if task.cycle_minutes else ""
        yield f"{label_of('pattern', lang)}: {name_of(task.pattern, lang)}{cycle}."


def levels(result: Assessment, lang: Language) -> Iterator[Block]:
    if result.day.strategy is not Strategy.TASK:
        yield _series_facts(result, lang)
    elif result.day.tasks:
        yield _task_levels(result, lang)
    if (peaks := result.decision.peaks).loudest:
        counts = {f"{action}_count": peaks.count_reaching(value) for action, value in peaks.action_values_db.items()}
        text = lang.say(
            "The highest peak is {peak} dB(C). Readings that reach {lower} dB(C): {lower_count}; {upper} dB(C): "
            "{upper_count}.",
            **{str(action): lang.exact(value) for action, value in peaks.action_values_db.items()},
            peak=lang.exact(peaks.highest_db, 1),
            **counts,
        )
        yield Paragraph(text)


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
            (
                lang.say("Daily noise exposure level LEX,8h"),
                cells.strong(cells.figure(lang, day.lex_db, "dB(A)", key="lex")),
            ),
        )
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
                cells.hours(lang, each.duration_h, f"{key}.hours"),
                cells.figure(lang, each.contribution_db, key=f"{key}.contribution"),
                cells.share(lang, each.share, f"{key}.share"),
            )
        )
    total = (
        Cell(lang.say("Whole day")),
        *[Cell("")] * 3,
        cells.hours(lang, result.day.duration_h, "total_hours"),
        cells.figure(lang, result.day.lex_db, key="lex"),
        Cell(""),
    )
    titles = (lang.say("Readings"), "LAeq\ndB(A)", "s\ndB", lang.say("Duration"), "LEX,8h\ndB(A)", lang.say("Share"))
    columns = (Column(lang.say("Task"), 3.4), *map(cells.numeric, titles))
    return cells.table(columns, [*rows, [cells.strong(cell) for cell in total]])
