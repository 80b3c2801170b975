"""For the auditor: all that the results rest on, each thing once."""

from collections.abc import Iterable, Iterator, Sequence
from string import ascii_uppercase

from noise_desk.core.exposure.methods import METHODS
from noise_desk.core.law.assessment import Assessment
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Heading, Paragraph, Part, Start, Tone
from noise_desk.document.listed_readings import Listed
from noise_desk.document.protocol.options import SECTION_TITLES, Options, Section
from noise_desk.document.sections import (
    comparison,
    duties,
    equipment,
    logs,
    measurements,
    protection,
    rule_sets,
    survey,
    uncertainty,
    work,
)
from noise_desk.document.sections.measures import history_table
from noise_desk.project.model import Project
from noise_desk.wording.explanations import (
    ACCURACY_CLASS,
    ASSUMPTIONS,
    DAILY_LEVEL,
    DECISION_RULE,
    HOLDS,
    WHY_METHODS_DIFFER,
)
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import full_method_name
from noise_desk.wording.names import legal_source, title_of

Annex = tuple[str, Iterable[Block]]


def annexes(
    project: Project,
    results: Sequence[Assessment],
    sources: Sequence[Listed],
    maps: Iterable[Block],
    lang: Language,
    options: Options,
) -> Iterator[Part]:
    measured = list({id(each.result): each.result for each in sources}.values()) or results
    sections = {
        Section.WORK: _work(project, results, lang),
        Section.INSTRUMENTS: equipment.equipment(measured, lang),
        Section.READINGS: _readings(project, sources, lang, options),
        Section.UNCERTAINTY: () if results[0].dose else uncertainty.budgets(results, lang),
        Section.PROTECTION: protection.protection_data(results, lang),
    }
    wanted: list[Annex] = [
        (lang.say(SECTION_TITLES[key]), each) for key, each in sections.items() if key not in options.left_out
    ]
    with_charts = Section.HISTORIES not in options.left_out
    wanted += [
        (lang.say(SECTION_TITLES[Section.HISTORIES]), logs.histories(project, sources, lang, with_charts)),
        (lang.say("Noise map"), maps),
        (lang.say("The same days under other rules"), _other_rules(results, lang) if options.with_all_rules else ()),
        (lang.say("Methods and decision rule"), _methods(results, lang, options)),
    ]
    filled = [(title, own) for title, blocks in wanted if (own := tuple(blocks))]
    for letter, (title, blocks) in zip(ascii_uppercase, filled, strict=False):
        title = lang.say("Annex {letter}: {title}", letter=letter, title=title)
        yield Part(
            title, blocks, start=Start.PAGE if letter == "A" and not project.weeks else Start.FLOW, is_annex=True
        )


def _work(project: Project, results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    yield from cells.stated(work.texts(project, lang, "conditions", "departures"))
    for result in results:
        if blocks := list(work.work_analysis(result, lang)):
            yield from (Heading(title_of(result.workplace, lang), 3), *blocks)


def _readings(project: Project, sources: Sequence[Listed], lang: Language, options: Options) -> Iterator[Block]:
    yield from () if options.is_workbook else measurements.readings(sources, project.logs, lang)
    measured = [each.level.task if each.level else each.result.workplace for each in sources]
    if options.with_history and any(each.history for each in measured):
        yield from (Heading(lang.say("Earlier readings"), 3), history_table(measured, lang))


def _other_rules(results: Sequence[Assessment], lang: Language) -> Iterator[Block]:
    yield rule_sets.what_governs(results[0], lang)
    for result in results:
        yield from (Heading(title_of(result.workplace, lang), 3), *rule_sets.side_by_side(result, lang))


def _methods(results: Sequence[Assessment], lang: Language, options: Options) -> Iterator[Block]:
    rules = results[0].setting.rule_set
    if rules.dose:
        yield from duties.legal_notes(results, lang)
        return
    method = next(each.name for each in METHODS if each.id == rules.governing_method)
    if source := legal_source(rules.uncertainty_source, lang):
        rule = lang.say("The uncertainty counts ({source}); {method} governs.", source=source, method=method)
    else:
        rule = lang.say(
            "The rules do not say how the uncertainty counts. To be cautious, {method} governs.", method=method
        )
    level = f"{' = '.join(dict.fromkeys((rules.symbol, 'LEX,8h')))}: {lang.say(DAILY_LEVEL)}"
    yield Paragraph(" ".join((level, rule, lang.say(DECISION_RULE), *[lang.say(ACCURACY_CLASS)] * rules.has_classes)))
    yield from duties.legal_notes(results, lang)
    if Section.COMPARISON in options.left_out:
        return
    remarks: dict[str, dict[str, list[Assessment]]] = {band.method.id: {} for band in results[0].printed_bands}
    for result in results:
        for band in result.printed_bands:
            for remark in () if band.obstacle else comparison.remarks_on(band, lang):
                remarks[band.method.id].setdefault(remark, []).append(result)
    rows = [
        (
            Cell(full_method_name(band.method.id, lang)),
            Cell(lang.say(ASSUMPTIONS.get(band.method.id, ""))),
            Cell(
                "\n".join(
                    _with_groups(remark, groups, len(results), lang)
                    for remark, groups in remarks[band.method.id].items()
                )
            ),
        )
        for band in results[0].printed_bands
    ]
    yield cells.table(
        (Column(lang.say("Method"), 1.6), Column(lang.say("What it does"), 4), Column(lang.say("Here"), 4.4)), rows
    )
    yield Paragraph(" ".join((*[lang.say(WHY_METHODS_DIFFER)] * rules.has_classes, lang.say(HOLDS))), Tone.MUTED)
    yield from comparison.same_footing_table(results, lang)


def _with_groups(remark: str, groups: Sequence[Assessment], of_count: int, lang: Language) -> str:
    return remark if len(groups) == of_count else f"{remark} ({survey.names_of(groups, of_count, lang)})"
