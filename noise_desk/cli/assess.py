"""noise-desk assess"""

import argparse
import datetime
import sys
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from noise_desk.cli.arguments import check_targets
from noise_desk.cli.table_answers import answers_of, check_all_apply, with_flags
from noise_desk.core.exposure.coverage import coverage_for
from noise_desk.core.exposure.measuring import Edition
from noise_desk.core.law.setting import Rules
from noise_desk.document.blocks import Block, Heading, Paragraph
from noise_desk.document.compose import Options, as_shown
from noise_desk.document.hearing_list import hearing_document
from noise_desk.document.sections import (
    advice,
    answer,
    comparison,
    duties,
    findings,
    protection,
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
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.project.safe_write import write_all_safely
from noise_desk.readers.opening import open_project_or_table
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
    if (options.file is None) != options.example:
        raise Refusal("Name either a file or --example.")
    check_targets(options)
    answers = answers_of(options)
    try:
        project, account = (
            open_project_or_table(options.file, answers) if options.file else (example_project(lang), Account())
        )
    except Question as question:
        raise with_flags(question) from None
    check_all_apply(answers, account)
    account = account.without_quotations() if options.codes else account
    project = replace(
        project, edition=Edition(options.edition or project.edition), rules=Rules(options.rules or project.rules)
    )
    ids = frozenset(_ids_of(project, options.workplace)) if options.workplace else None
    texts = [text for _, text in free_texts(project if ids is None else excerpt(project, ids))] if options.codes else []
    choice = Options(
        ids,
        codes_for_names=options.codes,
        is_notice=options.notice,
        attaches_project=options.attach,
        kept_texts=frozenset(texts if options.keep_text else ()),
    )
    shown = as_shown(project, lang, choice)

    copy = copy_of_older_format(options.save) if options.save else {}
    contents = {options.save: project_bytes(project)} if options.save else {}
    contents |= {options.pdf: protocol_pdf(project, lang, choice)} if options.pdf else {}
    contents |= {options.xlsx: protocol_workbook(project, lang, choice)} if options.xlsx else {}
    if target := options.hearing_list:
        write = as_workbook if target.suffix.lower() == ".xlsx" else as_pdf
        contents[target] = write(hearing_document(shown, lang))
    write_all_safely(copy | contents)
    for path in copy:
        print(copy_kept(path, lang), file=sys.stderr)

    print(dumped(project_json(shown, account, lang)) if options.json else assessment_text(shown, account, lang))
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


def _ids_of(project: Project, names: Sequence[str]) -> set[str]:
    wanted = {name.strip().casefold(): name for name in names}
    found = {each.id: name for each in project.workplaces if (name := each.name.strip().casefold()) in wanted}
    if unknown := sorted(wanted.keys() - found.values()):
        raise Refusal("There is no workplace “{name}”.", name=shortened(wanted[unknown[0]]))
    return set(found)


def assessment_text(project: Project, account: Account, lang: Language) -> str:
    return as_text(_blocks(project, account, lang))


def _blocks(project: Project, account: Account, lang: Language) -> Iterator[Block]:
    results = Results()
    yield Paragraph(f"{name_of(project.edition, lang)} · {name_of(project.rules, lang)}")
    yield from table_account(account, lang)
    for result in results.of_all(project):
        yield Heading(f"{title_of(result.workplace, lang)} ({name_of(result.workplace.strategy, lang)})", 1)
        yield from answer.answer(result, lang)
        yield from work.levels(result, lang)
        yield comparison.band_table(result.bands, result.decision.governing, lang, coverage_for(result.day))
        yield from duties.duties(result, lang)
        yield from protection.protection(result, lang) if result.protection else ()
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
