"""The design curve: where its two coefficients lie together."""

from collections.abc import Iterator

from noise_desk.core.lab.curve import Fit
from noise_desk.core.lab.ellipse import INNER_CONFIDENCE, joint_ellipse
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, Column, Curve, Paragraph, Stroke, Tone, XyChart
from noise_desk.document.studies.report import Caption, span, traced
from noise_desk.wording.language import Language, phrase


def ellipse_blocks(fit: Fit, lang: Language) -> Iterator[Block]:
    candidates = (
        (phrase("{share} from the scatter"), joint_ellipse(fit, INNER_CONFIDENCE)),
        (phrase("{share} from the scatter"), joint_ellipse(fit)),
        (phrase("{share} with u(x), u(y)"), joint_ellipse(fit, is_widened=True)),
    )
    ellipses = {lang.say(text, share=lang.percent(each.confidence)): each for text, each in candidates if each}
    if not ellipses:
        yield Paragraph(lang.say("The points lie exactly on the curve, so there is no ellipse."), Tone.MUTED)
        return
    curves = [Curve(label, traced(*each.outline().T), colour=at) for at, (label, each) in enumerate(ellipses.items())]
    titles, (a, b) = (lang.say("Constant a"), lang.say("Slope b")), fit.coefficients.tolist()
    x, y = (
        axes.around(title, (end for each in ellipses.values() for end in each.ranges[at]))
        for at, title in enumerate(titles)
    )
    fitted = Curve(lang.say("Fitted pair"), ((a, b),), Stroke.POINTS, 4)
    yield XyChart(lang.say("Where constant and slope lie together"), x, y, (*curves, fitted))
    yield Caption(
        lang.say(
            "Only the pairs inside an ellipse fit the points: the nearer r is to ±1 (here {r}), the flatter it is, "
            "and the more one coefficient fixes the other.",
            r=lang.number(float(fit.correlations[0, 1]), 3),
        )
    )
    rows = [
        (Cell(label), *(span(lang, low, high, high - low) for low, high in each.ranges))
        for label, each in ellipses.items()
    ]
    yield cells.table((Column(lang.say("Ellipse")), *map(cells.numeric, titles)), rows)
