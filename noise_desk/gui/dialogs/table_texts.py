"""What the preview of a table says about its rows, its columns and its result."""

from noise_desk.core.exposure.day import daily_level
from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.law.setting import Setting
from noise_desk.document.blocks import Tone
from noise_desk.document.cells import SEVERITY_TONES
from noise_desk.document.sections.table_account import SAID_BY_THE_ACCOUNT
from noise_desk.gui.dialogs.sheet_view import Fate
from noise_desk.gui.views import theme
from noise_desk.readers.table.account import Block, Ledger, Question, Reason, Use
from noise_desk.readers.table.left_out import USES, reason_text
from noise_desk.readers.table.reading import Account
from noise_desk.readers.table.roles import Meaning, Role, units_of
from noise_desk.wording.findings import sentence
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of, title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_FIRST_ROLES = (Role.LEVEL, Role.PEAK, Role.WORKPLACE, Role.AREA, Role.TASK)
_RARE_UNITS = ("s", "d", "h/week", "min/week", "share")
_ALL = [Meaning(role, unit) for role in dict.fromkeys((*_FIRST_ROLES, *Role)) for unit in units_of(role) or ("",)]
MEANINGS = [Meaning(), *sorted(_ALL, key=lambda each: each.unit in _RARE_UNITS)]
_SHOWN_WORKPLACES, _SHOWN_NOTES = 100, 30
_PLAIN_TEXT = (Reason.TEXT, Reason.FOOTNOTE, Reason.NO_LEVELS)


def meanings_of(block: Block, question: Question | None, lang: Language) -> tuple[list[int], list[str]]:
    """Each column's place among the meanings, and why it is left out."""
    asked = question.concerns if question and question.index is None else None
    meanings = (Meaning() if each.stands_in else None if each is asked else each.meaning for each in block.columns)
    places = [MEANINGS.index(each) if each in MEANINGS else -1 for each in meanings]
    reasons = [Reason.DERIVED if each.stands_in else each.reason for each in block.columns]
    return places, [reason_text(reason, lang) if reason else "" for reason in reasons]


def fate_of(ledger: Ledger, question: Question | None, lang: Language, index: int) -> Fate:
    if not any(ledger.sheet.rows[index]):
        return Fate()
    if question and question.index == index:
        return Fate(lang.say("not understood"), Tone.ALERT)
    fate = ledger.reason or ledger.fates.get(index, Use.USE)
    if isinstance(fate, Reason):
        return Fate(f"✕ {reason_text(fate, lang)}", Tone.MUTED if fate in _PLAIN_TEXT else Tone.CAUTION)
    if fate is not Use.USE:
        return Fate(lang.say(USES[fate]), is_header=fate is Use.HEADER)
    return Fate(lang.say("still open")) if question else Fate(f"✓ {lang.say('used')}", Tone.GOOD)


def results_markup(account: Account, lang: Language) -> str:
    setting = Setting(instruments=account.instruments)
    rows = [_result_row(each, setting, lang) for each in account.workplaces[:_SHOWN_WORKPLACES]]
    more = lang.say("{count} workplaces in all.", count=len(account.workplaces)) * (len(account.workplaces) > len(rows))
    return f"<table cellspacing='0' cellpadding='2'>{''.join(rows)}</table>{more}" if rows else ""


def _result_row(workplace: Workplace, setting: Setting, lang: Language) -> str:
    total_h = sum(task.duration_h or 0 for task in workplace.tasks) or workplace.working_day_h
    parts = [
        name_of(workplace.strategy, lang),
        lang.count("{n} reading", "{n} readings", len(workplace.all_readings)),
        *([lang.duration(total_h)] if total_h else []),
    ]
    if peaks := [each.peak_db for each in workplace.all_readings if isinstance(each.peak_db, float | int)]:
        parts.append(lang.say("Peak: {value}", value=lang.quantity(max(peaks), "dB(C)")))
    level = lang.quantity(daily_level(workplace, setting), "dB(A)")
    cells = (
        theme.coloured(Verbatim(f"{shortened(title_of(workplace, lang), 32)}: "), Tone.PLAIN, is_strong=True),
        theme.coloured(f"LEX,8h\u00a0{level} ", Tone.PLAIN, is_strong=True),
        theme.coloured(", ".join(parts), Tone.MUTED),
    )
    return "<tr>" + "".join(f"<td>{cell}&nbsp;</td>" for cell in cells) + "</tr>"


def notes_markup(account: Account, lang: Language) -> str:
    """Rows and columns show their own fate."""
    lines = [
        theme.coloured(
            Verbatim(
                lang.say("Sheet “{name}” is left out: {reason}.", name=each.text, reason=reason_text(each.reason, lang))
            ),
            Tone.MUTED,
        )
        for each in account.left_out
        if not each.row and not each.column
    ]
    notes = (note for note in account.notes if note.code not in SAID_BY_THE_ACCOUNT)
    lines += [theme.coloured(sentence(note, lang), SEVERITY_TONES[note.severity]) for note in notes]
    return "<br/>".join(lines[:_SHOWN_NOTES])
