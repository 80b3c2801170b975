"""The close of a protocol: what is signed, and the lines to sign on."""

from collections.abc import Iterator, Sequence

from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import RuleSet
from noise_desk.document.blocks import Block, Signatures
from noise_desk.document.sections.answer import expanded_cell
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, name_of
from noise_desk.wording.symbols import Verbatim


def _what_is_signed(result: Assessment, lang: Language) -> str:
    figures = (
        f"LEX,8h = {lang.quantity(result.day.lex_db, 'dB(A)')}",
        f"U = {expanded.text}" if (expanded := expanded_cell(result, lang)).value else f"U: {expanded.text}",
    )
    verdicts = (
        f"{name_of(action, lang)}: {name_of(verdict, lang)}." for action, verdict in result.decision.verdicts.items()
    )
    return f"{lang.say('Result')}: {', '.join(figures)}. {' '.join(verdicts)}\n"


def _keeping(rules: RuleSet, lang: Language) -> str:
    source = legal_source(rules.retention_source, lang)
    if rules.retention_years is None:
        return lang.say(
            "Keep this record so that it can be consulted later ({source}). National law may set a period.",
            source=source,
        )
    return lang.say(
        "Keep this record for at least {years} years ({source}).", years=rules.retention_years, source=source
    )


def signatures(
    project: Project, lang: Language, results: Sequence[Assessment] = (), is_assessment: bool = True
) -> Iterator[Block]:
    """Of one result, the statement repeats it. A date before one of the readings is left for the pen."""
    is_too_early = any(each.code is Topic.MEASURED_AFTER_PROTOCOL for result in results for each in result.findings)
    date = lang.date(project.date) if project.date and not is_too_early else ""
    place_and_date = ", ".join(filter(None, (project.place.strip(), date)))
    signed = _what_is_signed(results[0], lang) if len(results) == 1 else ""
    yield Signatures(
        signed + _keeping(project.setting.rule_set, lang) * is_assessment,
        (
            (Verbatim(place_and_date), lang.say("Place, date")),
            *(
                ("", Verbatim(": ".join(filter(None, (label_of(name, lang), getattr(project, name).strip())))))
                for name in ("measured_by", "assessed_by")
            ),
        ),
    )
