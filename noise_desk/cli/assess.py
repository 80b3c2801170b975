"""noise-desk assess"""

import argparse
import datetime
import sys
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.cli.arguments import check_targets
from noise_desk.cli.table_answers import answers_of, check_all_apply, with_flags
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.exposure.screening import screen_value
from noise_desk.core.law.setting import Rules
from noise_desk.core.records import name_key
from noise_desk.core.site.measures import Effect, Measure
from noise_desk.document.blocks import Block, Heading, Paragraph
from noise_desk.document.compose import as_shown
from noise_desk.document.hearing_list import hearing_document
from noise_desk.document.programme import programme_document
from noise_desk.document.protocol.options import Options
from noise_desk.document.sections import (
    advice,
    answer,
    comparison,
    duties,
    findings,
    measures,
    protection,
    rating,
    rule_sets,
    site,
    survey,
    weeks,
    work,
)
from noise_desk.document.sections.table_account import table_account
from noise_desk.project.coding import free_texts
from noise_desk.project.example import example_project
from noise_desk.project.excerpt import excerpt
from noise_desk.project.file import copy_of_older_format, project_bytes
from noise_desk.project.joinery import joinery_project
from noise_desk.project.model import Project
from noise_desk.project.results import Results, sources_of
from noise_desk.project.safe_write import write_all_safely
from noise_desk.readers.meter.stretches import with_log_doses
from noise_desk.readers.opening import open_project_or_table
from noise_desk.readers.sheets import values
from noise_desk.readers.table.account import Question
from noise_desk.readers.table.reading import Account
from noise_desk.wording.explanations import copy_kept
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import Refusal, shortened
from noise_desk.writers.as_json import dumped, project_json
from noise_desk.writers.export import as_pdf, as_workbook, protocol_pdf, protocol_workbook
from noise_desk.writers.text import as_text


def run(options: argparse.Namespace, lang: Language) -> int:
    if bool(options.file) + options.example + options.joinery != 1:
        raise Refusal("Name one of these: a file, --example or --joinery.")
    check_targets(options)
    answers = answers_of(options)
    today = datetime.date.today()
    try:
        if options.file:
            project, account = open_project_or_table(options.file, answers)
        else:
            project, account = joinery_project(lang, today) if options.joinery else example_project(lang), Account()
    except Question as question:
        raise with_flags(question) from None
    check_all_apply(answers, account)
    account = account.without_quotations() if options.codes else account
    project = replace(
        project, edition=Edition(options.edition or project.edition), rules=Rules(options.rules or project.rules)
    )
    project = with_log_doses(project) if project.setting.rule_set.dose else project
    ids = frozenset(_ids_of(project, options.workplace)) if options.workplace else None
    texts = [text for _, text in free_texts(project if ids is None else excerpt(project, ids))] if options.codes else []
    choice = Options(
        ids,
        codes_for_names=options.codes,
        is_notice=options.notice,
        attaches_project=options.attach,
        kept_texts=frozenset(texts if options.keep_text else ()),
        with_all_rules=options.all_rules,
        with_history=options.history,
        is_summary=options.report == "summary",
    )
    shown = as_shown(_with_reductions(project, options.reduce or ()), lang, choice)

    copy = copy_of_older_format(options.save) if options.save else {}
    contents = {options.save: project_bytes(project)} if options.save else {}
    contents |= {options.pdf: protocol_pdf(project, lang, choice)} if options.pdf else {}
    contents |= {options.xlsx: protocol_workbook(project, lang, choice)} if options.xlsx else {}
    for target, make in (
        (options.hearing_list, hearing_document),
        (options.programme, programme_document),
    ):
        if target:
            contents[target] = (as_workbook if target.suffix.lower() == ".xlsx" else as_pdf)(make(shown, lang, today))
    write_all_safely(copy | contents)
    for path in copy:
        print(copy_kept(path, lang), file=sys.stderr)

    print(
        dumped(project_json(shown, account, lang))
        if options.json
        else assessment_text(shown, account, lang, options.all_rules)
    )
    for path in () if options.json else contents:
        print(lang.say("Written: {path}", path=path), file=sys.stderr)
    if options.codes and not options.json:
        print(lang.say("Names of workplaces and tasks stay. Check that they name no person."), file=sys.stderr)
    if texts and not (options.keep_text or options.json):
        withheld = lang.count(
            "{n} free text is withheld; --keep-text prints it.",
            "{n} free texts are withheld; --keep-text prints them.",
            len(texts),
        )
        print(withheld, file=sys.stderr)
    return 0


def _with_reductions(project: Project, entries: Sequence[str]) -> Project:
    """Each is a measure on every activity and task of that name. None is saved."""
    sources = sources_of(project) if entries else {}
    for entry in entries:
        name, _, amount = entry.rpartition("=")
        reduction_db = values.attempt(values.decibels, amount)
        if not name.strip() or reduction_db is None or any(screen_value(None, "reduction_db", reduction_db)):
            raise Refusal(
                "“{text}” is not understood. For a saw that is 10 dB quieter write Saw=10; at most 60 dB.",
                text=shortened(entry),
            ).at("--reduce")
        effects = tuple(
            Effect(source=key, reduction_db=reduction_db)
            for key, each in sources.items()
            if name_key(each.name) == name_key(name)
        )
        if not effects:
            known = shortened(", ".join(dict.fromkeys(each.name for each in sources.values())), 200)
            raise Refusal("There is no task “{name}”. There are: {names}", name=shortened(name), names=known).at(
                "--reduce"
            )
        project = replace(project, measures=(*project.measures, Measure(name=entry, effects=effects)))
    return project


def _ids_of(project: Project, names: Sequence[str]) -> set[str]:
    wanted = {name.strip().casefold(): name for name in names}
    found = {each.id: name for each in project.workplaces if (name := each.name.strip().casefold()) in wanted}
    if unknown := sorted(wanted.keys() - found.values()):
        raise Refusal("There is no workplace “{name}”.", name=shortened(wanted[unknown[0]]))
    return set(found)


def assessment_text(project: Project, account: Account, lang: Language, with_all_rules: bool = False) -> str:
    return as_text(_blocks(project, account, lang, with_all_rules))


def _blocks(project: Project, account: Account, lang: Language, with_all_rules: bool) -> Iterator[Block]:
    results = Results()
    edition = f"{name_of(project.edition, lang)} · " * (not project.setting.rule_set.dose)
    yield Paragraph(edition + name_of(project.rules, lang))
    yield from table_account(account, lang)
    for result in results.of_all(project):
        yield Heading(f"{title_of(result.workplace, lang)} ({name_of(result.workplace.strategy, lang)})", 1)
        yield from answer.answer(result, lang)
        yield from (*work.levels(result, lang), *work.peak_counts(result, lang))
        yield from () if result.dose else [comparison.day_table(result, result.bands, lang)]
        yield from (*rating.ratings(result, lang), *duties.duties(result, lang))
        yield from rule_sets.side_by_side(result, lang) if with_all_rules else ()
        yield from protection.protection(result, lang) if result.protection or result.dose else ()
        yield from advice.more_readings(result, lang)
        yield from findings.findings(result, lang)
    for week in project.weeks:
        week_result = results.of_week(project, week)
        yield Heading(title_of(week, lang), 1)
        yield from weeks.week_figures(week_result, lang)
        yield from findings.findings(week_result, lang) if week_result.findings else ()
    if len(project.workplaces) > 1:
        yield Heading(lang.say("Site overview"), 1)
        yield from survey.overview(results.of_site(project), datetime.date.today(), lang)
        yield from site.register(results.of_all(project), lang)
    elif not project.workplaces:
        yield Paragraph(lang.say("The project has no workplace yet."))
    programme = results.of_programme(project, datetime.date.today()) if project.measures else None
    if programme and programme.forecast_measures:
        yield Heading(lang.say("Forecast"), 1)
        yield Paragraph(
            "; ".join(
                measures.effect_text(each, programme, lang)
                for own in programme.forecast_measures
                for each in own.effects
            )
        )
        yield from measures.forecasts(programme, project.setting.rule_set, lang)
    if programme and programme.proofs:
        yield Heading(lang.say("Results of finished measures"), 1)
        yield from measures.proof_blocks(programme.proofs, lang)
