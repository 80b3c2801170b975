"""For the inspector: a workplace, or a week, on a page."""

from collections.abc import Iterator

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import Standing
from noise_desk.core.law.week import WeekResult
from noise_desk.document.blocks import Block, Heading, Paragraph, Tone
from noise_desk.document.protocol.options import Options, Section
from noise_desk.document.sections import answer, comparison, dose, duties, findings, protection, rating, weeks, work
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import method_name
from noise_desk.wording.names import name_of
from noise_desk.wording.symbols import Verbatim


def workplace_page(result: Assessment, lang: Language, options: Options) -> Iterator[Block]:
    yield from work.workplace_facts(result, lang)
    yield answer.key_figures(result, lang)
    yield answer.verdict_table(result, lang, between=": ")
    yield from answer.about_the_verdict(result, lang)
    if levels := [*work.levels(result, lang, options.is_workbook), *work.peak_counts(result, lang)]:
        yield from (Heading(lang.say("The nominal day"), 3), *levels)
    if result.ratings:
        yield from (Heading(lang.say("Rating level after ASR A3.7"), 3), *rating.ratings(result, lang))
    if Section.COMPARISON not in options.left_out and result.day.lex_db is not None and result.printed_bands:
        yield Heading(lang.say("Comparison of methods"), 3)
        yield comparison.day_table(result, result.printed_bands, lang)
        yield from _without_answer(result, lang)
    yield Heading(lang.say("The employer's duties"), 3)
    yield from duties.duties_that_count(result, lang)
    if result.protection or result.limit.standing is not Standing.DOES_NOT_APPLY or result.risk_groups:
        yield from (Heading(lang.say("Hearing protection"), 3), protection.in_short(result, lang))
    elif result.under_protector:
        yield from (Heading(lang.say("Hearing protection"), 3), *dose.at_the_ear(result, lang))
    if text := result.workplace.recommendations.strip():
        yield from (Heading(lang.say("The assessor recommends"), 3), Paragraph(Verbatim(text)))
    yield from _findings(result, lang)


def _without_answer(result: Assessment, lang: Language) -> Iterator[Block]:
    by_reason: dict[str, list[str]] = {}
    for band in result.printed_bands:
        if band.obstacle:
            by_reason.setdefault(name_of(band.obstacle, lang), []).append(method_name(band.method.id, lang))
    if by_reason:
        yield Paragraph(" ".join(f"{', '.join(names)}: {reason}" for reason, names in by_reason.items()), Tone.MUTED)


def week_page(result: WeekResult, lang: Language) -> Iterator[Block]:
    yield from weeks.week_figures(result, lang)
    yield weeks.week_days(result, lang)
    yield from _findings(result, lang)


def _findings(result: Assessment | WeekResult, lang: Language) -> Iterator[Block]:
    if result.findings:
        yield from (findings.finding_heading(result.findings, lang, 3), *findings.findings(result, lang))
