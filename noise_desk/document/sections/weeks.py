"""A week's level and its kinds of day."""

from collections.abc import Iterator

from noise_desk.core.law.week import Condition, WeekResult
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, KeyFigures, Paragraph, Table, Tone
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.names import legal_source, name_of

_CONDITION_TONES = {Condition.MET: Tone.GOOD, Condition.UNCERTAIN: Tone.CAUTION, Condition.NOT_MET: Tone.ALERT}


def week_u_cell(result: WeekResult, lang: Language) -> Cell:
    return cells.too_few_readings(lang) if result.is_u_useless else cells.figure(lang, result.expanded_u_db, "dB")


def week_figures(result: WeekResult, lang: Language) -> Iterator[Block]:
    condition, rules = result.condition, result.rules
    limit = lang.exact(rules.week.limit_db)
    kept = Cell(name_of(condition, lang), tone=_CONDITION_TONES[condition]) if condition else cells.NOT_KNOWN
    yield KeyFigures(
        (
            (lang.say("Weekly noise exposure level LEX,40h"), cells.figure(lang, result.lex_db, "dB(A)")),
            (lang.say("Expanded uncertainty U"), week_u_cell(result, lang)),
            *[(lang.say("Condition: at most {limit} dB(A)", limit=limit), kept)] * bool(rules.week.limit_db),
        )
    )
    conditions = [lang.say("the exposure varies markedly from day to day")]
    conditions += [lang.say("the authority agrees")] * rules.week.needs_authority
    conditions += [lang.say("it is at most {limit} dB(A)", limit=limit)] * bool(rules.week.limit_db)
    text = lang.say(
        "The weekly level may replace the daily one only if {conditions} ({source}). The verdicts here are those of "
        "each day.",
        conditions=lang.listing(conditions),
        source=legal_source(rules.week.source, lang),
    )
    yield Paragraph(text if rules.week.source else lang.say("These rules judge each shift by itself."))
    if condition is Condition.UNCERTAIN:
        yield Paragraph(lang.say("The level keeps the limit, but its uncertainty does not assure that."), Tone.CAUTION)


def week_days(result: WeekResult, lang: Language) -> Table:
    rows = [
        (
            cells.verbatim(day.name),
            Cell(lang.exact(day.kind.days_per_week), day.kind.days_per_week),
            cells.figure(lang, day.lex_db),
            cells.too_few_readings(lang) if day.is_u_useless else cells.figure(lang, day.expanded_u_db),
            cells.share(lang, day.share),
        )
        for day in result.days
    ]
    titles = (label_of("days_per_week", lang), "LEX,8h\ndB(A)", "U\ndB", lang.say("Share"))
    return cells.table((Column(lang.say("Kind of day"), 3), *map(cells.numeric, titles)), rows)
