"""The sheets on which all workplaces calculate: every reading once, each series' level, and who does what."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from statistics import stdev

from openpyxl.utils import get_column_letter

from noise_desk.core.exposure.day import TaskLevel
from noise_desk.core.exposure.plan import Strategy
from noise_desk.core.exposure.readings import Sample, Status
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.site.forecast import source_id
from noise_desk.core.statistics.levels import Series, energy
from noise_desk.document.blocks import Cell
from noise_desk.document.colours import SHADE
from noise_desk.document.listed_readings import Listed
from noise_desk.document.sections.measurements import remarks_on, why_left_out
from noise_desk.readers.table import own_workbook
from noise_desk.readers.table.cells import says_nothing
from noise_desk.readers.table.roles import DOSE_FIELDS, Role
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.writers.excel.formulas import Links
from noise_desk.writers.excel.grid import INPUT_FILL, Grid, Look, Stored, number_format

_HEADER = Look(is_strong=True, fill=SHADE, has_rule=True)
_WIDE = {Role.AREA: 16, Role.WORKPLACE: 22, Role.TASK: 26, Role.INSTRUMENT: 21, Role.POSITION: 18, Role.EXCLUSION: 24}
_INPUTS = (Role.LEVEL, Role.ESTIMATE, Role.ESTIMATE_U)
_DECIMALS = {Role.LEVEL: "0.0#", Role.PEAK: "0.0#", Role.ESTIMATE: "0.0#", Role.HOURS: "0.00"}
_LAST_PRINTED = Role.NOTE
ROOM_FOR_ROWS = 200  # the formulas also take in readings that are typed below the last

Row = dict[Role | None, Stored]  # None: the meter's name


def workplace_key(place: int) -> str:
    return f"@w{place}"


def links_of(results: Sequence[Assessment], sources: Sequence[Listed]) -> Links:
    """A group's hours are entered in the matrix, unless it has the activity twice."""
    hours = {}
    for place, result in enumerate(results):
        uses = Counter(each.task.activity for each in result.day.tasks)
        for number, each in enumerate(result.day.tasks):
            if each.task.activity and uses[each.task.activity] == 1 and each.duration_h is not None:
                hours[each.task.id] = f"@m{place}.{number}"
    return Links({each.id: f"@s{place}" for place, each in enumerate(sources)}, hours)


def _put_header(grid: Grid, titles: Sequence[str], widths: Sequence[float]) -> None:
    for column, (title, width) in enumerate(zip(titles, widths, strict=True), 1):
        grid.write(grid.row, column, title, _HEADER)
        grid.sheet.column_dimensions[get_column_letter(column)].width = width
    grid.sheet.row_dimensions[grid.row].height = 43
    grid.sheet.print_title_rows = f"{grid.row}:{grid.row}"
    grid.row += 1


def _put(
    grid: Grid, column: int, value: Stored, digits: str = "General", template: str | None = None, is_input: bool = False
) -> None:
    look = Look(has_rule=True, is_right=not isinstance(value, str), number_format=digits, fill=INPUT_FILL * is_input)
    grid.write(grid.row, column, value, look, template)


def put_readings(grid: Grid, results: Sequence[Assessment], names: Sequence[str], sources: Sequence[Listed]) -> int:
    """Each row says all by itself, so that the sheet can be sorted. Returns the number of printed columns."""
    lang, roles, header = grid.lang, own_workbook.ROLES, grid.row
    titles = [*(own_workbook.column_title(role, lang) for role in roles), lang.say(own_workbook.METER)]
    _put_header(grid, titles, [*(30 if role is Role.NOTE else _WIDE.get(role, 13) for role in roles), 26])
    for row, templates in _rows(results, names, sources, lang):
        for column, role in enumerate((*roles, None), 1):
            if (value := row.get(role)) is not None and value != "":
                digits = number_format(Cell("", value), lang) if role is Role.DATE else _DECIMALS.get(role, "General")  # type: ignore[arg-type]
                _put(grid, column, value, digits, templates.get(role), role in _INPUTS)
        grid.row += 1
    for column, role in enumerate(roles, 1):
        grid.name(f"@{role.name}", header + 1, column, grid.row + ROOM_FOR_ROWS)
    grid.sheet.auto_filter.ref = f"A{header}:{get_column_letter(len(titles))}{max(grid.row - 1, header + 1)}"
    grid.sheet.freeze_panes = f"D{header + 1}"
    return roles.index(_LAST_PRINTED) + 1


def _rows(
    results: Sequence[Assessment], names: Sequence[str], sources: Sequence[Listed], lang: Language
) -> Iterator[tuple[Row, Mapping[Role | None, str]]]:
    """A shared activity's readings stand with the first group. The others have a row with their hours."""
    unlisted, titles = {each.id: each for each in sources}, {each.id: each.name for each in sources}
    for place, (result, name) in enumerate(zip(results, names, strict=True)):
        workplace, key = result.workplace, workplace_key(place)
        of_group: Row = {
            Role.AREA: workplace.area.strip(),
            Role.WORKPLACE: name,
            Role.GROUP_SIZE: result.headcount,
            Role.STRATEGY: name_of(workplace.strategy, lang),
            Role.WORKING_DAY: workplace.working_day_h,
        }
        uses: dict[str, list[tuple[int, TaskLevel]]] = {}
        for number, each in enumerate(result.day.tasks):
            uses.setdefault(source_id(each.task), []).append((number, each))
        for source, own in uses.items():
            row = of_group | {Role.TASK: titles[source]}
            templates: dict[Role | None, str] = {}
            if all(each.duration_h is not None for _, each in own):
                row[Role.HOURS] = math.fsum(each.duration_h or 0 for _, each in own)
                templates[Role.HOURS] = "+".join(f"[{key}.t{number}.hours]" for number, _ in own)
            if len(own) == 1 and (task := own[0][1].task).shortest_h is not None and task.longest_h is not None:
                row |= {Role.HOURS_MIN: task.shortest_h, Role.HOURS_MAX: task.longest_h}
                templates |= {
                    Role.HOURS_MIN: f"[{key}.t{own[0][0]}.shortest]",
                    Role.HOURS_MAX: f"[{key}.t{own[0][0]}.longest]",
                }
            yield from ((row | each, templates) for each in _of_source(unlisted.pop(source, None), lang))
        if whole_day := unlisted.pop(workplace.id, None):
            is_day = workplace.strategy is not Strategy.TASK and workplace.working_day_h and result.day.duration_h
            templates = {Role.WORKING_DAY: f"[{key}.day.hours]"} if is_day else {}
            yield from ((of_group | each, templates) for each in _of_source(whole_day, lang))
    for source_ in unlisted.values():
        yield from (
            ({Role.WORKPLACE: own_workbook.IN_NO_GROUP, Role.TASK: source_.name} | each, {})
            for each in _of_source(source_, lang)
        )


def _of_source(source: Listed | None, lang: Language) -> list[Row]:
    if source is None:
        return [{}]
    is_loose = source.level is None and source.result.workplace.strategy is Strategy.TASK
    is_mixed = any(each.meter_kind for each in source.result.samples.values())
    no_kind = lang.say("class not known") * is_mixed  # an empty cell would repeat the one above
    rows = [_of_sample(each, is_loose, no_kind, lang) for each in source.samples] or [{}]
    if source.level:
        rows[0][Role.NOTE] = " ".join((str(rows[0].get(Role.NOTE, "")), *remarks_on(source.level, lang))).strip()
        if source.level.is_estimated:
            rows[0] |= {Role.ESTIMATE: source.level.level_db, Role.ESTIMATE_U: source.level.task.estimated_u_db}
    return rows


def _of_sample(sample: Sample, is_loose: bool, no_kind: str, lang: Language) -> Row:
    """A level that cannot be right, or belongs to no task, stands in the note."""
    reading = sample.reading
    is_usable = not is_loose and (sample.status is Status.COUNTED or sample.is_set_aside)
    reason = "" if sample.status in (Status.COUNTED, Status.EMPTY) else why_left_out(sample, lang).text
    unused = reading.unread.get("level_db") or lang.exact(reading.level_db, 1)
    return {
        Role.LEVEL: reading.level_db if is_usable else None,
        Role.PEAK: reading.peak_db,
        **{role: getattr(reading, name) for role, name in DOSE_FIELDS.items()},
        Role.MINUTES: sample.minutes,
        Role.DATE: reading.date,
        Role.START: lang.time(reading.start) if reading.start else None,
        Role.WORKER: reading.worker,
        Role.POSITION: reading.position,
        Role.INSTRUMENT: name_of(sample.meter_kind, lang) if sample.meter_kind else no_kind,
        Role.EXCLUSION: lang.say("Excluded: {reason}", reason=reason) if reason and says_nothing(reason) else reason,
        Role.NOTE: " ".join((*[f"LAeq: {unused}."] * (not is_usable and unused != UNKNOWN), reading.note)).strip(),
        None: title_of(sample.meter, lang) if sample.meter else "",
    }


def put_levels(grid: Grid, results: Sequence[Assessment], names: Sequence[str], sources: Sequence[Listed]) -> int:
    lang, name_of_day = grid.lang, {each.workplace.id: name for each, name in zip(results, names, strict=True)}
    titles = (
        lang.say("Readings"),
        "LAeq\ndB(A)",
        "s\ndB",
        lang.say("Mean of the levels"),
        lang.say("s of the energies, relative"),
        lang.say("Uncertainty of the estimate"),
    )
    _put_header(grid, (lang.say("Activity"), *titles), (34, *[14.5] * len(titles)))
    for place, source in enumerate(sources):
        key = f"@s{place}"
        _put(grid, 1, source.name if source.level else name_of_day[source.id])
        grid.name(f"{key}.name", grid.row, 1)
        is_own = f"([@TASK]=[{key}.name])" if source.level else f'([@WORKPLACE]=[{key}.name])*([@TASK]="")'
        series = source.level.series if source.level else source.result.day.series
        figures = _series_figures(series, key, is_own) if series else _estimate_figures(source.level, is_own)
        for column, name in enumerate(("n", "level", "s", "mean", "deviation", "u"), 2):
            value, template = figures.get(name, (UNKNOWN, None))
            look = Look(
                has_rule=True,
                is_right=True,
                number_format={"n": "0", "level": "0.0", "deviation": "0.000"}.get(name, "0.00"),
            )
            grid.write(grid.row, column, value, look, template)
            if template:
                grid.name(f"{key}.{name}", grid.row, column)
        grid.row += 1
    return 1 + len(titles)


def _series_figures(series: Series, key: str, is_own: str) -> dict[str, tuple[Stored, str | None]]:
    counts, n = f'{is_own}*([@EXCLUSION]="")*ISNUMBER([@LEVEL])', f"[{key}.n]"
    figures: dict[str, tuple[Stored, str | None]] = {
        "n": (series.n, f"SUMPRODUCT({counts})"),
        "level": (series.leq_db, f"10*LOG10(SUMPRODUCT({counts}*10^([@LEVEL]/10))/{n})"),
        "mean": (series.mean_db, f"SUMPRODUCT({counts}*[@LEVEL])/{n}"),
    }
    if series.n > 1:
        deviation = stdev(energy(each - series.leq_db) for each in series.levels_db)
        figures["s"] = series.s_db, f"SQRT(SUMPRODUCT({counts}*([@LEVEL]-[{key}.mean])^2)/({n}-1))"
        figures["deviation"] = deviation, f"SQRT(SUMPRODUCT({counts}*(10^(([@LEVEL]-[{key}.level])/10)-1)^2)/({n}-1))"
    return figures


def _estimate_figures(level: TaskLevel | None, is_own: str) -> dict[str, tuple[Stored, str | None]]:
    """An estimate that is deleted gives an error value, not 0."""
    if level is None or not level.is_estimated:
        return {}
    stated = {"level": (level.level_db, "ESTIMATE"), "u": (level.task.estimated_u_db, "ESTIMATE_U")}
    return {
        name: (value, f"SUMPRODUCT({is_own}*[@{column}])/SUMPRODUCT({is_own}*ISNUMBER([@{column}]))")
        for name, (value, column) in stated.items()
        if value is not None
    }


def shared_among(sources: Sequence[Listed], results: Sequence[Assessment]) -> list[Listed]:
    used = {each.task.activity for result in results for each in result.day.tasks}
    return [each for each in sources if each.level and each.id in used]


def put_matrix(
    grid: Grid, results: Sequence[Assessment], names: Sequence[str], shared: Sequence[Listed], links: Links
) -> int:
    lang, first = grid.lang, own_workbook.FIRST_ACTIVITY_COLUMN
    last = first + len(shared) - 1
    titles = (
        lang.say("Group"),
        "LEX,8h\ndB(A)",
        lang.say("All hours"),
        lang.say("Hours at own tasks"),
        *(each.name for each in shared),
    )
    _put_header(grid, titles, (26, 10, 10, 12, *[16] * len(shared)))
    _put(grid, 1, "LAeq dB(A)")
    columns = {each.id: column for column, each in enumerate(shared, first)}
    for each in shared:
        level_db = each.level and each.level.level_db
        _put(grid, columns[each.id], level_db or UNKNOWN, "0.0", f"[{links.series[each.id]}.level]")
    span = f"${get_column_letter(first)}${{0}}:${get_column_letter(last)}${{0}}"
    levels, grid.sheet.freeze_panes = span.format(grid.row), f"E{grid.row + 1}"
    is_whole = all(each.level and each.level.level_db for each in shared)
    for place, (result, name) in enumerate(zip(results, names, strict=True)):
        grid.row += 1
        key, hours, tasks = workplace_key(place), span.format(grid.row), list(enumerate(result.day.tasks))
        _put(grid, 1, name)
        for source, column in columns.items():
            uses = [
                (number, each) for number, each in tasks if each.task.activity == source and each.duration_h is not None
            ]
            total_h = math.fsum(each.duration_h or 0 for _, each in uses) if uses else None
            if len(uses) == 1 and (own_key := links.hours.get(uses[0][1].task.id)):
                _put(grid, column, total_h, "0.00", is_input=True)
                grid.name(own_key, grid.row, column)
            else:
                _put(grid, column, total_h, "0.00", "+".join(f"[{key}.t{number}.hours]" for number, _ in uses))
        if result.day.lex_db is None:
            _put(grid, 2, UNKNOWN)
            continue
        own = [f"{key}.t{number}" for number, each in tasks if not each.task.activity] if tasks else [f"{key}.day"]
        shared_h = math.fsum(each.duration_h or 0 for _, each in tasks if each.task.activity)
        doses = [f"SUMPRODUCT({hours}*10^({levels}/10))", *(f"[{each}.hours]*10^([{each}.level]/10)" for each in own)]
        _put(grid, 2, result.day.lex_db, "0.0", f"10*LOG10(({'+'.join(doses)})/8)" if is_whole else f"[{key}.lex]")
        _put(grid, 3, result.day.duration_h, "0.00", f"SUM($D${grid.row},{hours})")
        _put(
            grid,
            4,
            (result.day.duration_h or 0) - shared_h if own else None,
            "0.00",
            "+".join(f"[{each}.hours]" for each in own),
        )
        grid.name(f"{key}.matrix", grid.row, 2)
    grid.row += 1
    return last
