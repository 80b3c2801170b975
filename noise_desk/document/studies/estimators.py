"""The method study: the scatter factor against its limit, and its estimators against the truth."""

from collections.abc import Iterator

from noise_desk.core.lab import scatter_study
from noise_desk.core.lab.scatter_study import FACTOR_DECIMALS, TRUE_FACTORS, Ratios, ScatterStudy
from noise_desk.core.statistics.estimators import NORMAL_UP_TO_FACTOR, Estimator
from noise_desk.core.statistics.levels import level
from noise_desk.document import axes
from noise_desk.document.blocks import Block, Curve, Paragraph, Stroke, Tone, XyChart
from noise_desk.document.studies.report import Caption, upright
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import name_of

_WITHIN_LIMIT = phrase(
    "✓ A scatter of {s} is a scatter factor of {factor}, within the limit of {limit} ({limit_db}). The energies may be "
    "treated as normal, as VDI 3723-1 and the Gauss and t tests on the energies assume."
)
_OVER_LIMIT = phrase(
    "△ A scatter of {s} is a scatter factor of {factor}, over the limit of {limit} ({limit_db}). The energies are too "
    "skewed to be treated as normal, so the upper bounds of VDI 3723-1 and of the Gauss and t tests on the energies "
    "hold less often than they claim. The exact bound and ISO 9612 do not rest on that assumption."
)


def limit_blocks(found: ScatterStudy, lang: Language) -> Iterator[Block]:
    text, tone = (_WITHIN_LIMIT, Tone.GOOD) if found.are_energies_normal else (_OVER_LIMIT, Tone.CAUTION)
    figures = {
        "s": lang.quantity(found.s_db, "dB", 2),
        "factor": lang.number(found.factor, FACTOR_DECIMALS),
        "limit": lang.exact(NORMAL_UP_TO_FACTOR),
        "limit_db": lang.quantity(level(NORMAL_UP_TO_FACTOR), "dB", 2),
    }
    yield Paragraph(lang.say(text, **figures), tone)


def estimator_blocks(found: ScatterStudy, lang: Language) -> Iterator[Block]:
    yield _chart(
        lang.say("The estimators on two values that scatter by exactly the true factor"),
        scatter_study.estimates_of_pair(),
        lang,
    )
    yield Caption(
        lang.say("At a height of 1 an estimator returns the true factor; the larger that is, the further they part.")
    )
    title = lang.say(
        "The estimators on {n} random readings: median of {count} samples",
        n=found.n,
        count=scatter_study.sample_count(found.n),
    )
    yield _chart(title, scatter_study.estimates_of_samples(found.n), lang)
    yield Caption(lang.say("A curve under 1 means that this estimator makes the scatter too small in most samples."))


def _chart(title: str, ratios: Ratios, lang: Language) -> XyChart:
    # The ratio of two equals “Levels, n”, and would hide under that line. It comes last, so that no line is as grey as
    # the limit.
    in_order = sorted(ratios.items(), key=lambda each: each[0] is Estimator.RATIO)
    curves = [
        Curve(
            name_of(estimator, lang),
            tuple(zip(TRUE_FACTORS, heights, strict=True)),
            Stroke.POINTS if estimator is Estimator.RATIO else Stroke.LINE,
            at,
        )
        for at, (estimator, heights) in enumerate(in_order)
        if heights
    ]
    y = axes.around(lang.say("Estimate over the true factor"), (height for each in curves for _, height in each.points))
    limit = upright(y, lang.say("Limit {limit}", limit=lang.exact(NORMAL_UP_TO_FACTOR)), NORMAL_UP_TO_FACTOR)
    return XyChart(title, axes.around(lang.say("True scatter factor"), TRUE_FACTORS), y, (*curves, limit))
