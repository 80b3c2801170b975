"""The methods side by side."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.core.exposure.coverage import Coverage, coverage_for, falls_short
from noise_desk.core.exposure.methods import Trait
from noise_desk.core.exposure.screening import LEVEL_LIMITS
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.comparison import Band
from noise_desk.core.law.rules import Action
from noise_desk.core.law.verdicts import ReportedBand, Verdict
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, ChartRow, Column, Heading, Paragraph, RowChart, Table, Tone
from noise_desk.wording.explanations import ASSUMPTIONS, SAME_FOOTING, WHY_METHODS_DIFFER
from noise_desk.wording.language import UNKNOWN, Language
from noise_desk.wording.method_names import full_method_name, method_name
from noise_desk.wording.names import name_of, title_of


def band_text(reported: ReportedBand | None, lang: Language) -> str:
    if reported is None:
        return UNKNOWN
    low, high = (lang.number(each, reported.decimals) for each in (reported.low_db, reported.high_db))
    if reported.low_db is None:
        return lang.say("up to {high}", high=high)
    return high if low == high else lang.say("{low} to {high}", low=low, high=high)


def band_row(
    label: str, reported: ReportedBand | None, level_db: float | None, verdict: Verdict, lang: Language
) -> ChartRow:
    low_db, high_db = (reported.low_db, reported.high_db) if reported else (None, None)
    return ChartRow(label, low_db, high_db, level_db, band_text(reported, lang), cells.VERDICT_TONES[verdict])


def without_bar(row: ChartRow, lang: Language) -> ChartRow:
    return replace(row, low=None, high=None, text=cells.too_few_readings(lang).text)


def for_students(bands: Sequence[Band]) -> list[Band]:
    """Where the methods themselves are the subject, a useless bound is shown as long as a level could be that high."""
    return [
        replace(band, is_useless=band.bounds.upper_db > LEVEL_LIMITS.highest)
        if band.bounds and band.is_useless
        else band
        for band in bands
    ]


def band_chart(bands: Sequence[Band], level_db: float | None, governing: Band | None, lang: Language) -> RowChart:
    def row(band: Band) -> ChartRow:
        found = band_row(method_name(band.method.id, lang), band.reported, level_db, band.verdicts[Action.UPPER], lang)
        found = replace(found, is_strong=band is governing, key=band.method.id)
        return without_bar(found, lang) if band.is_useless else found

    rows = tuple(map(row, bands))
    axis = axes.level_axis(bands[0].rules, [level_db], (end for row in rows for end in (row.low, row.high)))
    return RowChart(lang.say("Bands against the action values"), axis, rows, axes.action_guides(bands[0].rules, lang))


def coverage_note(coverage: Coverage | None, lang: Language) -> Iterator[Block]:
    if coverage is None:
        return
    text = lang.say(
        "The actual certainty is how often a method's upper bound reaches the true level, with {n} normally "
        "distributed readings that scatter by {s} dB, as these do. It counts the scatter only. A narrow range is "
        "often just less certain than it claims.",
        n=coverage.series.n,
        s=lang.number(coverage.series.s_db),
    )
    if coverage.task:
        text += " " + lang.say(
            "It is given for “{task}”, the measured task that dominates.", task=title_of(coverage.task, lang)
        )
    if coverage.of("land", 0.95) is None:
        text = lang.say("The actual certainty is known for up to 100 readings that scatter, by up to 15 dB.")
    yield Paragraph(text, Tone.MUTED)


def held_cell(share: float | None, nominal: float | None, lang: Language, decimals: int = 0) -> Cell:
    if share is None or nominal is None:
        return cells.NOT_KNOWN
    cell = Cell(lang.percent(share, decimals), share, decimals, "%")
    return replace(cell, text=f"△\u00a0{cell.text}", tone=Tone.CAUTION) if falls_short(share, nominal) else cell


def band_table(
    bands: Sequence[Band], governing: Band | None, lang: Language, coverage: Coverage | None = None, judges: bool = True
) -> Table:
    rows = []
    for band in bands:
        name = (
            lang.say("{method} (governs)", method=full_method_name(band.method.id, lang))
            if band is governing
            else full_method_name(band.method.id, lang)
        )
        confidence = f"{lang.exact(100 * band.confidence)}\u00a0%" if band.confidence else UNKNOWN
        verdicts = [cells.verdict(lang, band.verdicts[action]) if judges else cells.EMPTY for action in Action]
        rows.append(
            (
                Cell(name, is_strong=band is governing),
                Cell(confidence, band.confidence, 0, "%", key=f"{band.method.id}.confidence" if governing else ""),
                held_cell(coverage.of(band.method.id, band.confidence), band.confidence, lang)
                if coverage
                else cells.EMPTY,
                *_ends(band, lang, is_prescribed=governing is not None),
                *verdicts,
            )
        )
    columns = (
        Column(lang.say("Method"), 2.4),
        cells.numeric(lang.say("Certainty:\nclaimed"), 1),
        cells.numeric(lang.say("Certainty:\nactual"), 1),
        cells.numeric(lang.say("From\ndB(A)"), 0.8),
        cells.numeric(lang.say("To\ndB(A)"), 0.8),
        *(
            Column(lang.say("Against {value} dB(A)", value=f"{value:.0f}"), 2.4)
            for value in bands[0].rules.action_levels_db.values()
        ),
    )
    return cells.table(columns, rows)


def _ends(band: Band, lang: Language, is_prescribed: bool) -> Iterator[Cell]:
    """The text is the figure that was judged; the value is unrounded where it rounds to that."""
    if band.reported is None or band.bounds is None:
        yield from (cells.NOT_KNOWN, cells.NOT_KNOWN)
        return
    if band.is_useless:
        yield from (cells.NOT_KNOWN, cells.too_few_readings(lang))
        return
    is_plain = band.confidence is not None and Trait.WIDENED not in band.traits
    ends = (("low", band.reported.low_db, band.bounds.lower_db), ("high", band.reported.high_db, band.bounds.upper_db))
    for name, reported_db, unrounded_db in ends:
        cell = cells.figure(lang, reported_db, decimals=band.reported.decimals)
        key = f"{band.method.id}.{name}" if is_prescribed else ""
        yield replace(cell, value=unrounded_db if is_plain else reported_db, key=key)


def day_table(result: Assessment, bands: Sequence[Band], lang: Language) -> Table:
    """Without a band, the governing method's row shows what was decided from the known part of the uncertainty."""
    if result.dose:
        return band_table(bands, None, lang, coverage_for(result.day), judges=False)
    governing = own = result.decision.governing
    if own.reported is None:
        governing = replace(own, verdicts=result.decision.level_verdicts)
    return band_table([governing if each is own else each for each in bands], governing, lang, coverage_for(result.day))


def remarks_on(band: Band, lang: Language) -> list[str]:
    notes = [name_of(band.obstacle, lang)] if band.obstacle else [name_of(trait, lang) for trait in band.traits]
    if band.is_useless:
        notes.append(lang.say("Too few readings for this method."))
    elif band.reported and band.reported.low_db is None:
        notes.append(lang.say("The scatter is too large for a lower bound."))
    return notes


def method_notes(bands: Sequence[Band], lang: Language) -> Table:
    rows = []
    for band in bands:
        assumption = lang.say(ASSUMPTIONS.get(band.method.id, ""))
        tone = Tone.CAUTION if band.obstacle else Tone.PLAIN
        rows.append(
            (
                Cell(method_name(band.method.id, lang)),
                Cell(assumption),
                Cell(" ".join(remarks_on(band, lang)), tone=tone),
            )
        )
    columns = (Column(lang.say("Method"), 1.1), Column(lang.say("What it does"), 4.5), Column(lang.say("Here"), 3.4))
    return cells.table(columns, rows)


def same_footing_table(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    known = [
        (each, [band for band in each.on_same_footing() if band.rules.prints(band.method.id)])
        for each in results
        if each.day.lex_db is not None
    ]
    if not known:
        return
    rows = [
        (
            Cell(title_of(result.workplace, lang)),
            *(
                cells.too_few_readings(lang) if band.is_useless else Cell(band_text(band.reported, lang))
                for band in bands
            ),
        )
        for result, bands in known
    ]
    yield from (Heading(lang.say("All at 95 %, scatter only"), 3), Paragraph(lang.say(SAME_FOOTING), Tone.MUTED))
    titles = (f"{method_name(band.method.id, lang)}\ndB(A)" for band in known[0][1])
    yield cells.table((Column(lang.say("Workplace"), 2), *map(cells.numeric, titles)), rows)


def as_prescribed(result: Assessment, lang: Language) -> Iterator[Block]:
    governing = result.decision.governing
    if result.dose:
        yield Paragraph(lang.say("These bounds are those of LEX,8h. They do not enter the verdict on the dose."))
    elif result.day.lex_db is not None:
        yield band_chart(result.bands, result.day.lex_db, governing, lang)
    yield day_table(result, result.bands, lang)
    yield Paragraph(lang.say(WHY_METHODS_DIFFER), Tone.MUTED)
    yield from coverage_note(coverage_for(result.day), lang)
    yield method_notes(result.bands, lang)


def on_same_footing(result: Assessment, lang: Language) -> Iterator[Block]:
    bands = result.on_same_footing()
    yield Paragraph(lang.say(SAME_FOOTING), Tone.MUTED)
    if result.day.lex_db is not None and not result.dose:
        yield band_chart(bands, result.day.lex_db, None, lang)
    yield band_table(bands, None, lang, coverage := coverage_for(result.day), judges=not result.dose)
    yield from coverage_note(coverage, lang)
    yield method_notes(bands, lang)
