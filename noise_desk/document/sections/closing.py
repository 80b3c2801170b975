"""What is signed, and the lines to sign on."""

from collections.abc import Sequence

from noise_desk.core.findings import Topic
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rules import RuleSet
from noise_desk.document.blocks import Signatures
from noise_desk.document.sections.work import who_measured
from noise_desk.project.model import Project
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim


def _keeping(rules: RuleSet, lang: Language) -> str:
    source = legal_source(rules.retention_source, lang)
    if not source:
        return lang.say("No period for keeping this record is known under these rules.")
    if rules.retention_years is None:
        return lang.say(
            "This record is to be kept so that it can be consulted later ({source}). National law may set a period.",
            source=source,
        )
    return lang.say(
        "This record is to be kept for at least {years} years ({source}).", years=rules.retention_years, source=source
    )


def _review(rules: RuleSet, lang: Language) -> list[str]:
    if rules.review_years is None:
        return []
    return [
        lang.say(
            "New measurements are due within {years} years ({source}).",
            years=rules.review_years,
            source=rules.review_source,
        )
    ]


def signatures(project: Project, results: Sequence[Assessment], lang: Language) -> Signatures:
    """A date before one of the readings is left for the pen."""
    is_too_early = any(each.code is Topic.MEASURED_AFTER_PROTOCOL for result in results for each in result.findings)
    date = lang.date(project.date) if project.date and not is_too_early else ""
    place_and_date = ", ".join(filter(None, (project.place.strip(), date)))
    scope = lang.say("The signatures cover all pages. The results hold for the work as it is described here.")
    signers = {"measured_by": who_measured(project, results), "assessed_by": project.assessed_by.strip()}
    return Signatures(
        " ".join((scope, _keeping(rules := project.setting.rule_set, lang), *_review(rules, lang))) if results else "",
        (
            (Verbatim(place_and_date), lang.say("Place, date")),
            *(
                ("", Verbatim(": ".join(filter(None, (label_of(name, lang), shortened(signer, 120))))))
                for name, signer in signers.items()
            ),
        ),
    )
