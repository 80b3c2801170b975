"""The close of a protocol: what is signed, and the lines to sign on."""

from collections.abc import Iterator

from noise_desk.core.exposure.assessment import Assessment
from noise_desk.project.model import Project
from noise_desk.protocol.document import Block, Signatures
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of
from noise_desk.wording.symbols import Verbatim


def _what_is_signed(result: Assessment, lang: Language) -> str:
    figures = (
        f"LEX,8h = {lang.quantity(result.day.lex_db, 'dB(A)')}",
        f"U = {lang.quantity(result.budget.expanded_db if result.budget else None, 'dB')}",
    )
    verdicts = (
        f"{name_of(action, lang)}: {name_of(verdict, lang)}." for action, verdict in result.decision.verdicts.items()
    )
    return f"{lang.say('Result')}: {', '.join(figures)}. {' '.join(verdicts)}\n"


def signatures(
    project: Project, lang: Language, result: Assessment | None = None, is_assessment: bool = True
) -> Iterator[Block]:
    keeping = lang.say("In Germany this record must be kept for at least 30 years (§ 4 (1) LärmVibrationsArbSchV).")
    place_and_date = ", ".join(filter(None, (project.place.strip(), lang.date(project.date) if project.date else "")))
    yield Signatures(
        (_what_is_signed(result, lang) if result else "") + keeping * is_assessment,
        (
            (Verbatim(place_and_date), lang.say("Place, date")),
            *(
                ("", Verbatim(": ".join(filter(None, (label_of(name, lang), getattr(project, name).strip())))))
                for name in ("measured_by", "assessed_by")
            ),
        ),
    )
