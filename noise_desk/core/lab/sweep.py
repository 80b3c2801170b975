"""One input's uncertainty, step by step: how far the linear result holds. After Rissler and Meyer."""

import math
from dataclasses import dataclass

from msgspec.structs import replace

from noise_desk.core.findings import Topic, error, warning
from noise_desk.core.lab.checking import Unsound, within
from noise_desk.core.lab.gum import Linear, Quantity, with_uncertainty
from noise_desk.core.lab.monte_carlo import MOST_TRIMMED_PERCENT, Simulated, simulate_budget
from noise_desk.core.lab.studies import BudgetStudy
from noise_desk.core.progress import Progress, unwatched
from noise_desk.core.statistics.quantiles import normal_quantile

STEPS, DRAWS_PER_STEP = 10, 50_000
PARTING = 0.05  # of the linear u; the simulation's own error is about a fifteenth of that
_USUAL_REACH = 5  # times the stated u


@dataclass(frozen=True, slots=True)
class Step:
    input_u: float
    linear: Linear
    simulated: Simulated | None  # None: the formula is undefined for most draws
    trimming_loss: float  # the share of u that trimming alone takes from a normal result

    @property
    def best_u(self) -> float | None:
        """The exact u where there is one, since chance does not blur it."""
        if self.linear.exact_u is not None:
            return self.linear.exact_u
        return self.simulated.u if self.simulated else None

    @property
    def difference(self) -> float | None:
        """As a share of the linear u."""
        return abs(self.best_u / self.linear.u - 1) if self.best_u is not None and self.linear.u else None

    @property
    def has_parted(self) -> bool:
        if self.best_u is None:
            return True
        u, loss = self.linear.u, self.trimming_loss if self.linear.exact_u is None else 0
        return max(self.best_u - u, (1 - loss) * u - self.best_u) > max(PARTING * u, 1e-12 * abs(self.linear.value))

    @property
    def is_confirmed(self) -> bool:
        return self.simulated is not None and self.simulated.confirms_linear


@dataclass(frozen=True, slots=True)
class Sweep:
    quantity: Quantity
    steps: tuple[Step, ...]

    @property
    def parts_at(self) -> float | None:
        return next((step.input_u for step in self.steps if step.has_parted), None)

    @property
    def unconfirmed_at(self) -> float | None:
        return next((step.input_u for step in self.steps if not step.is_confirmed), None)


def trimming_loss(study: BudgetStudy) -> float:
    """From the variance of a normal distribution that is cut off at ± z."""
    if not (tail := (within(study, "trimmed_percent", 0, MOST_TRIMMED_PERCENT) or 0) / 100) or 1 - tail == 1:
        return 0.0
    z = normal_quantile(1 - tail)
    return 1 - math.sqrt(1 - z * math.sqrt(2 / math.pi) * math.exp(-z * z / 2) / (1 - 2 * tail))


def _swept(study: BudgetStudy, linear: Linear) -> Quantity:
    by_name = {each.name: each for each in linear.quantities}
    if name := study.swept_input.strip():
        if name not in by_name:
            raise Unsound(error(Topic.FORMULA_UNKNOWN_NAME, study, "swept_input", text=name))
        return by_name[name]
    used, parts = set(linear.formula.names()), dict(zip(by_name, linear.contributions, strict=True))
    return max(linear.quantities, key=lambda each: (each.name in used, abs(parts[each.name]), each.u))


def sweep_budget(study: BudgetStudy, linear: Linear, progress: Progress) -> Sweep | None:
    """None where nothing was asked for and the formula's inputs have no uncertainty."""
    quantity = _swept(study, linear)
    if study.swept_to is not None and study.swept_to <= 0:
        raise Unsound(error(Topic.NOT_POSITIVE, study, "swept_to"))
    if not (reach := study.swept_to or _USUAL_REACH * quantity.u):
        if study.swept_input.strip():
            raise Unsound(warning(Topic.INPUT_MISSING, study, "swept_to"))
        return None
    # Every step takes the same seed, so that the curve's bends are the model's and not chance.
    shorter, steps = replace(study, draws=DRAWS_PER_STEP), []
    for place in range(STEPS):
        progress(place / STEPS)
        input_u = reach * (place + 1) / STEPS
        varied = with_uncertainty(study, linear, quantity.name, input_u)
        try:
            simulated = simulate_budget(shorter, varied, unwatched)
        except Unsound as unsound:
            if unsound.findings[0].code is not Topic.DRAWS_UNDEFINED:
                raise
            simulated = None
        steps.append(Step(input_u, varied, simulated, trimming_loss(study)))
    return Sweep(quantity, tuple(steps))
