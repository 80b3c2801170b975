"""The uncertainty budget: where the linear result and Monte Carlo part as one input's u grows."""

from collections.abc import Iterator

from noise_desk.core.lab.studies import BudgetStudy
from noise_desk.core.lab.sweep import DRAWS_PER_STEP, PARTING, Step, Sweep, trimming_loss
from noise_desk.document import axes, cells
from noise_desk.document.blocks import Block, Cell, Curve, Facts, Paragraph, Stroke, Tone, XyChart
from noise_desk.document.studies.report import Caption, fine_share, measured, upright
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import shortened

_FARTHEST = 3  # times the linear result; an unstable simulation would flatten all else


def trimming_note(study: BudgetStudy, lang: Language) -> str:
    """To follow a sentence on a simulation."""
    text = lang.say(
        "Value and u leave out {share} % of each tail, which alone lowers u by about {loss}.",
        share=lang.exact(study.trimmed_percent),
        loss=lang.percent(trimming_loss(study), 1),
    )
    return f" {text}" * bool(study.trimmed_percent)


def sweep_blocks(study: BudgetStudy, sweep: Sweep, lang: Language) -> Iterator[Block]:
    def first_at(input_u: float | None) -> Cell:
        if input_u is None:
            return Cell(lang.say("at no step up to u = {u}", u=measured(lang, sweep.steps[-1].input_u).text))
        return Cell(lang.say("first at u = {u}", u=measured(lang, input_u).text))

    yield Facts(
        (
            (lang.say("Varied input"), cells.verbatim(sweep.quantity.name)),
            (lang.say("u differs by over {share}", share=lang.percent(PARTING)), first_at(sweep.parts_at)),
            (lang.say("Interval not confirmed"), first_at(sweep.unconfirmed_at)),
        )
    )
    yield from _charts(study, sweep, lang)
    titles = (
        lang.say("u of the input"),
        lang.say("Linear (GUM)"),
        lang.say("Exact"),
        "Monte Carlo",
        lang.say("Difference"),
        lang.say("Interval confirmed"),
        lang.say("Undefined draws"),
    )
    yield cells.table([cells.numeric(title) for title in titles], [_row(step, lang) for step in sweep.steps])
    text = lang.say("Each step takes {draws} draws; the other inputs stay as they are.", draws=DRAWS_PER_STEP)
    yield Paragraph(text + trimming_note(study, lang), Tone.MUTED)


def _row(step: Step, lang: Language) -> tuple[Cell, ...]:
    linear, found = step.linear, step.simulated
    if found is None:
        undefined = Cell(lang.say("most"))
    else:
        undefined = cells.share(lang, found.undefined_share) if found.undefined_share else cells.EMPTY
    return (
        measured(lang, step.input_u),
        measured(lang, linear.u),
        cells.EMPTY if linear.exact_u is None else measured(lang, linear.exact_u, linear.u),
        measured(lang, found.u if found else None, linear.u),
        fine_share(lang, step.difference),
        Cell(lang.say("yes") if step.is_confirmed else lang.say("no")),
        undefined,
    )


def _charts(study: BudgetStudy, sweep: Sweep, lang: Language) -> Iterator[Block]:
    steps, linear_label, unit = sweep.steps, lang.say("Linear (GUM)"), study.unit.strip()
    drawn = [(step.input_u, step.simulated) for step in steps if step.simulated]
    x = axes.axis(f"u({shortened(sweep.quantity.name)})", 0, 1.04 * steps[-1].input_u)
    widest = max(step.linear.u for step in steps)

    def chart(
        title: str, y_title: str, middle: float, reach: float, mark: tuple[str, float | None], *curves: Curve
    ) -> XyChart:
        heights = [height for curve in curves for _, height in curve.points]
        near = [each for each in heights if not reach or abs(each - middle) <= _FARTHEST * reach]
        y = axes.around(f"{y_title} in {unit}" if unit else y_title, (middle, *near))
        title += f" ({lang.say('some points lie outside the chart')})" * (len(near) < len(heights))
        stated = [upright(y, lang.say("Stated u"), sweep.quantity.u)] * (sweep.quantity.u <= x.high)
        parting = [upright(y, mark[0], mark[1], 4)] if mark[1] else []
        return XyChart(title, x, y, (*(curve for curve in curves if curve.points), *stated, *parting))

    exact = tuple((step.input_u, step.linear.exact_u) for step in steps if step.linear.exact_u is not None)
    yield chart(
        lang.say("The result's u as one input's u grows"),
        "u",
        0,
        widest,
        (lang.say("u differs by over {share}", share=lang.percent(PARTING)), sweep.parts_at),
        Curve(linear_label, tuple((step.input_u, step.linear.u) for step in steps)),
        Curve(lang.say("Exact"), exact, colour=2),
        Curve("Monte Carlo", tuple((place, found.u) for place, found in drawn), Stroke.POINTS, 1),
    )
    yield Caption(lang.say("Where the points leave the linear curve, the linear u no longer holds."))
    ends = []
    for side in (0, 1):
        line = tuple((step.input_u, step.linear.normal_interval[side]) for step in steps)
        points = tuple((place, (found.lower, found.upper)[side]) for place, found in drawn)
        ends += [Curve(linear_label * side, line), Curve("Monte Carlo" * side, points, Stroke.POINTS, 1)]
    yield chart(
        lang.say("The ends of the 95 % interval"),
        label_of("value", lang),
        steps[0].linear.value,
        2 * widest,
        (lang.say("Interval not confirmed"), sweep.unconfirmed_at),
        *ends,
    )
    yield Caption(
        lang.say("The linear interval is always symmetric; points that shift to one side show a skewed result.")
    )
