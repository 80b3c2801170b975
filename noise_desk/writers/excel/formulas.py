"""The calculation again, as spreadsheet formulas. [key] stands for the cell that has this key."""

from collections.abc import Mapping

from msgspec import Struct, field
from msgspec.structs import replace

from noise_desk.core.exposure.accuracy import CLASSES
from noise_desk.core.exposure.budget import Budget, Source
from noise_desk.core.exposure.day import TaskLevel
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.comparison import Band
from noise_desk.core.site.forecast import source_id
from noise_desk.core.statistics import energy_t, log_t, table_c4
from noise_desk.core.statistics.levels import Series, energy
from noise_desk.core.statistics.quantiles import normal_quantile
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Facts, Heading, Paragraph, Tone
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.names import title_of

TABLE_N, TABLE_S, TABLE_C1U1 = "Table_n", "Table_s", "Table_c1u1"  # names of the ranges on the sheet of Table C.4


class Calculation(Struct):
    formulas: dict[str, str] = field(default_factory=dict)
    workings: list[Block] = field(default_factory=list)  # steps that only a spreadsheet needs to show
    fixed: set[str] = field(default_factory=set)  # keys that no formula can give, and that are no input


class Links(Struct, frozen=True):
    """Where a workplace's sheet takes its inputs from."""

    series: Mapping[str, str]  # a key on the sheet of levels, by the id of what was measured
    hours: Mapping[str, str]  # a key on the matrix, by the task's id


def calculation_of(result: Assessment, links: Links, lang: Language) -> Calculation:
    found, day = Calculation(), result.day
    if day.series:
        found.formulas |= _series("day", links.series[result.workplace.id]) | {
            "lex": "[day.level]+10*LOG10([day.hours]/8)"
        }
    elif day.tasks:
        found.formulas |= _tasks(day.tasks, links)
    if result.budget and not result.budget.is_useless:
        _budget(result, result.budget, found, lang)
    if result.day.lex_db is not None:
        margins = ",".join(f"{each.margin_db:g}" for each in CLASSES)
        decimals = ",".join(str(each.decimals) for each in CLASSES)
        for end, sign in (("low", "-"), ("high", "+")):
            reported = f"ROUND([lex],CHOOSE([class],{decimals})){sign}CHOOSE([class],{margins})"
            found.formulas[f"trlv.{end}"] = f'IF(ISNUMBER([class]),{reported},"{UNKNOWN}")'
    bands = {band.method.id: band for band in result.printed_bands if band.bounds and not band.is_useless}
    if "din45645" in bands:
        _student_methods(result, bands["din45645"], bands["vdi3723"], found, lang)
    return found


def _series(prefix: str, source: str) -> dict[str, str]:
    return {f"{prefix}.{name}": f"[{source}.{name}]" for name in ("n", "level", "s", "deviation", "u")}


def _tasks(tasks: tuple[TaskLevel, ...], links: Links) -> dict[str, str]:
    last = len(tasks) - 1
    formulas = {
        "lex": f"10*LOG10(SUMPRODUCT(10^([t0.contribution]:[t{last}.contribution]/10)))",
        "total_hours": f"SUM([t0.hours]:[t{last}.hours])",
    }
    for place, task in enumerate(tasks):
        key = f"t{place}"
        formulas |= _series(key, links.series[source_id(task.task)])
        formulas |= {f"{key}.hours": f"[{links.hours[task.task.id]}]"} if task.task.id in links.hours else {}
        formulas[f"{key}.contribution"] = f"[{key}.level]+10*LOG10([{key}.hours]/8)"
        formulas[f"{key}.share"] = f"10^(([{key}.contribution]-[lex])/10)"
    return formulas


def _budget(result: Assessment, budget: Budget, found: Calculation, lang: Language) -> None:
    formulas = found.formulas
    tasks = {each.task.id: (f"t{place}", each) for place, each in enumerate(result.day.tasks)}
    for place, term in enumerate(budget.terms):
        key = f"b{place}"
        formulas |= {f"{key}.cu": f"[{key}.c]*[{key}.u]", f"{key}.share": f"([{key}.cu]/[u])^2"}
        if term.task is None:
            if term.source is Source.SAMPLING and result.day.series:
                _table_look_up(f"{key}.u", result.day.series, found, lang)
            continue
        task, level = tasks[term.task.id]
        formulas[f"{key}.c"] = f"[{task}.share]"
        if term.source is Source.SAMPLING and level.series and level.series.n > 1:
            formulas[f"{key}.u"] = f"[{task}.s]/SQRT([{task}.n])"
        elif term.source is Source.SAMPLING and level.is_estimated:
            formulas[f"{key}.u"] = formulas[f"{task}.u"]
        elif term.source is Source.DURATION:
            formulas[f"{key}.c"] = f"10/LN(10)*[{task}.share]/[{task}.hours]"
            if term.task.longest_h is not None and len(term.task.observed_durations_h) < 2:
                formulas[f"{key}.u"] = f"([{task}.longest]-[{task}.shortest])/2"
    formulas |= {
        "u": f"SQRT(SUMSQ([b0.cu]:[b{len(budget.terms) - 1}.cu]))",
        "U": f"{table_c4.COVERAGE_FACTOR}*[u]",
        "upper": "[lex]+[U]",
        "iso9612.low": "[lex]-[U]",
        "iso9612.high": "[lex]+[U]",
    }
    if not result.accuracy.is_estimated:
        nested = "".join(f"IF(ROUND([u],10)<={each.greatest_u_db},{each.number}," for each in CLASSES)
        formulas["class"] = f'{nested}"{lang.say("none")}"{")" * len(CLASSES)}'


def _table_look_up(key: str, series: Series, found: Calculation, lang: Language) -> None:
    if not table_c4.covers(series.n, series.scatter_db):
        found.fixed.add(key)
        return
    rows = table_c4.ROWS_BY_N
    neighbours = {"under": max(n for n in rows if n <= series.n), "over": min(n for n in rows if n >= series.n)}
    row = f"MATCH([day.n],{TABLE_N},1)"
    column = f"MIN(MATCH([day.s],{TABLE_S},1),{len(table_c4.COLUMNS_S_DB) - 1})"
    part = f"([day.s]-INDEX({TABLE_S},{column}))/{table_c4.COLUMNS_S_DB[1]}"
    is_covered = f"AND([day.n]>={min(rows)},[day.n]<={max(rows)},ROUND([day.s],10)<={table_c4.COLUMNS_S_DB[-1]})"
    found.formulas |= {
        "under.n": f"INDEX({TABLE_N},{row})",
        "over.n": f"INDEX({TABLE_N},{row}+IF([under.n]=[day.n],0,1))",
        key: f"IF({is_covered},[under.u]+([over.u]-[under.u])*([day.n]-[under.n])/MAX([over.n]-[under.n],1),NA())",
    }
    pairs: list[tuple[str, Cell]] = []
    for name, n in neighbours.items():
        left, right = (f"INDEX({TABLE_C1U1},MATCH([{name}.n],{TABLE_N},0),{column}{step})" for step in ("", "+1"))
        found.formulas[f"{name}.u"] = f"{left}+({right}-{left})*{part}"
        c1u1 = cells.figure(lang, table_c4.c1u1_db(n, series.scatter_db), "dB", 3, f"{name}.u")
        label = lang.say("Row at or under n") if name == "under" else lang.say("Row at or over n")
        pairs += [(label, cells.whole(n, f"{name}.n")), (lang.say("Its c1u1 at s"), c1u1)]
    note = lang.say("Linear in both directions. If a change leads out of the table, c1u1 becomes an error value.")
    found.workings += [Heading(lang.say("Look-up in Table C.4"), 3), Facts(tuple(pairs)), Paragraph(note, Tone.MUTED)]


def _student_methods(result: Assessment, din: Band, vdi: Band, found: Calculation, lang: Language) -> None:
    """Each part's margins; the day's is √Σ(cₘΔₘ)²."""
    parts: list[tuple[str, str, Series | None, TaskLevel | None]]
    parts = [(f"t{place}", title_of(each.task, lang), each.series, each) for place, each in enumerate(result.day.tasks)]
    rows = [
        (Cell(title), *_margins(key, series, task, din, vdi, found, lang))
        for key, title, series, task in parts or [("day", lang.say("Whole day"), result.day.series, None)]
    ]

    def combined(name: str) -> str:
        if not parts:
            return f"[day.{name}]"
        return "SQRT(SUMPRODUCT(([t0.share]:[{0}.share]*[t0.{1}]:[{0}.{1}])^2))".format(parts[-1][0], name)

    downs = f"[t0.down]:[{parts[-1][0]}.down]" if parts else "[day.down]"
    found.formulas |= {
        "din45645.low": f"[lex]-{combined('log_t')}",
        "din45645.high": f"[lex]+{combined('log_t')}",
        "vdi3723.low": f'IF(COUNT({downs})={len(rows)},[lex]-{combined("down")},"{UNKNOWN}")',
        "vdi3723.high": f"[lex]+{combined('up')}",
    }
    titles = ("Log-t ±\ndB", "VDI\nq", "VDI −\ndB", "VDI +\ndB")
    found.workings += [
        Heading(lang.say("Margins of Log-t and VDI 3723-1"), 3),
        cells.table((Column(lang.say("Task"), 4), *map(cells.numeric, titles)), rows),
    ]


def _margins(
    key: str, series: Series | None, task: TaskLevel | None, din: Band, vdi: Band, found: Calculation, lang: Language
) -> list[Cell]:
    din_p, vdi_p = din.confidence or 0, vdi.confidence or 0
    values: dict[str, float | None]
    if series and series.n > 1:
        n, bounds, deviation = f"[{key}.n]", energy_t.bounds(series, vdi_p), found.formulas[f"{key}.deviation"]
        found.formulas |= {
            f"{key}.log_t": f"TINV(2*(1-{din_p}),{n}-1)*[{key}.s]/SQRT({n})",
            f"{key}.q": f"TINV(2*(1-{vdi_p}),{n}-1)*{deviation}/SQRT({n})",
            f"{key}.down": f'IF([{key}.q]<1,-10*LOG10(1-[{key}.q]),"{UNKNOWN}")',
            f"{key}.up": f"10*LOG10(1+[{key}.q])",
        }
        up_db = bounds.upper_db - series.leq_db
        down_db = None if bounds.lower_db is None else series.leq_db - bounds.lower_db
        log_t_db = log_t.margin_db(series.n, series.scatter_db, din_p)
        values = {"log_t": log_t_db, "q": energy(up_db) - 1, "down": down_db, "up": up_db}
    else:
        u_db = task.task.estimated_u_db or 0 if task and task.is_estimated else 0
        confidences = {"log_t": din_p, "down": vdi_p, "up": vdi_p}
        sampling_term = f"b{len(Source) * int(key[1:])}.u"  # each task has one term per source, sampling first
        found.formulas |= {f"{key}.{name}": f"NORMSINV({p})*[{sampling_term}]" for name, p in confidences.items()}
        values = {name: normal_quantile(p) * u_db for name, p in confidences.items()}
    return [
        replace(cells.figure(lang, values.get(name), decimals=3), key=f"{key}.{name}")
        for name in ("log_t", "q", "down", "up")
    ]
