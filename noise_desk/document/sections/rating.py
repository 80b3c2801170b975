"""Rating levels after ASR A3.7."""

from collections.abc import Iterator

from noise_desk.core.law.assessment import Assessment
from noise_desk.core.law.rating import RatingLevel
from noise_desk.core.law.verdicts import Verdict
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Column, Paragraph, Tone
from noise_desk.document.sections.comparison import band_text
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.method_names import method_name
from noise_desk.wording.names import name_of, title_of


def rating_cell(rating: RatingLevel, lang: Language) -> Cell:
    if rating.verdict is None:
        return Cell(lang.say("as low as possible"), tone=Tone.MUTED)
    if rating.verdict in (Verdict.BELOW, Verdict.REACHED):
        return Cell(f"✓\u00a0{lang.say('kept')}", tone=Tone.GOOD)
    return cells.verdict(lang, rating.verdict)


def ratings(result: Assessment, lang: Language) -> Iterator[Block]:
    if not result.ratings:
        return
    names = [
        Cell(title_of(each.place.span, lang) if result.day.tasks else lang.say("Whole day")) for each in result.ratings
    ]
    rows = [
        (
            name,
            Cell(name_of(each.category, lang)),
            *(cells.figure(lang, value) for value in (each.place.level_db, each.impulse_db, each.tone_db)),
            cells.strong(cells.figure(lang, each.level_db)),
            cells.figure(lang, each.limit_db, decimals=0),
            rating_cell(each, lang),
        )
        for name, each in zip(names, result.ratings, strict=True)
    ]
    titles = ("LAeq\ndB(A)", "KI\ndB", "KT\ndB", "Lr\ndB(A)", lang.say("Limit\ndB(A)"))
    columns = (
        Column(lang.say("Task"), 2.5),
        Column(label_of("category", lang), 2.5),
        *(cells.numeric(each, 0.8) for each in titles),
        Column(lang.say("Verdict"), 2),
    )
    yield cells.table(columns, rows)
    methods = dict.fromkeys(band.method.id for each in result.ratings for band in each.bands)
    bounds = []
    for name, each in zip(names, result.ratings, strict=True):
        own = {
            band.method.id: cells.too_few_readings(lang) if band.is_useless else Cell(band_text(band.reported, lang))
            for band in each.bands
        }
        bounds += [(name, *(own.get(key, cells.NOT_KNOWN) for key in methods))] * bool(own)
    if bounds:
        yield cells.table(
            (Column(lang.say("Bounds of Lr"), 2), *(cells.numeric(method_name(each, lang)) for each in methods)),
            bounds,
        )
    text = lang.say(
        "Lr = LAeq + KI + KT, over the activity and without the person's own sounds. The bounds cover the scatter "
        "only, "
        "and do not enter the verdict."
    )
    yield Paragraph(text, Tone.MUTED)
