"""A workplace's tabs that show results, some with the inputs that belong to them."""

from collections.abc import Iterable, Iterator

from PySide6.QtWidgets import QRadioButton, QWidget

from noise_desk.core.exposure.plan import Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.document.blocks import Block, Heading, Paragraph, Tone
from noise_desk.document.sections import advice, answer, comparison, duties, rule_sets, work
from noise_desk.document.sections.lead import agreement
from noise_desk.document.sections.uncertainty import uncertainty
from noise_desk.gui.editing.form import Form
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording import explanations


class ResultTab(Page):
    def __init__(self, desk: Desk, above: Iterable[QWidget] = (), below: Iterable[QWidget] = ()) -> None:
        super().__init__(desk)
        self._view = BlockView(self.lang)
        self.of_the_project: tuple[Grid, ...] = ()
        self.setLayout(
            widgets.column(widgets.scrolling(widgets.column(*above, self._view, *below, None, margin=theme.MARGIN)))
        )

    def bind(self, address: Address) -> None:
        editors: list[Form | Grid] = [*self.findChildren(Form), *self.findChildren(Grid)]
        for editor in editors:
            editor.bind(() if editor in self.of_the_project else address)
        super().bind(address)

    def refresh(self) -> None:
        if workplace := tree.get(self.desk.project, self.address):
            result = self.desk.result_of(workplace)
            self._view.show_blocks(
                self.blocks(result) if result else [Paragraph(self.lang.say("Calculating …"), Tone.MUTED)]
            )

    def blocks(self, result: Assessment) -> Iterable[Block]:
        raise NotImplementedError

    def first_steps(self, result: Assessment) -> Iterator[Block]:
        if result.day.lex_db is None and not (result.dose and result.dose.is_known):
            yield Paragraph(
                self.lang.say(
                    "There is no level yet. Enter what is missing under “Readings”; the open points name it."
                ),
                Tone.CAUTION,
            )


class ComparisonTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        prescribed = QRadioButton(desk.lang.say("As prescribed"))
        self.same_footing = QRadioButton(desk.lang.say("All at 95 %, scatter only"))
        study = widgets.button(desk.lang.say("Study the methods"), self._add_study)
        super().__init__(desk, above=[widgets.panel(widgets.row(prescribed, self.same_footing, None, study))])
        prescribed.setChecked(True)
        self.same_footing.toggled.connect(self.renew)

    def _add_study(self) -> None:
        from noise_desk.project.derived_studies import of_series

        if result := self.desk.result_of(tree.get(self.desk.project, self.address)):
            self.desk.add_study(lambda: of_series(result, self.lang))

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from self.first_steps(result)
        if agreed := agreement(result, self.lang):
            yield Heading(agreed.text)
        if self.same_footing.isChecked():
            yield from comparison.on_same_footing(result, self.lang)
        else:
            yield from comparison.as_prescribed(result, self.lang)


class UncertaintyTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        names = (
            "instrument_u_db",
            "position_u_db",
            "uncertainty_reason",
            "instrument_study",
            "position_study",
            "class_estimate_db",
            "class_reason",
        )
        super().__init__(
            desk,
            below=(widgets.heading(desk.lang.say("Your own values, with a reason")), Form(desk, Workplace, names, 3)),
        )

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from self.first_steps(result)
        yield Paragraph(
            f"U: {self.lang.say(explanations.EXPANDED_UNCERTAINTY)} {self.lang.say(explanations.ACCURACY_CLASS)}",
            Tone.MUTED,
        )
        yield from uncertainty(result, self.lang)


class DutiesTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        own = QRadioButton(desk.lang.say("The project's rules"))
        self.all_rules = QRadioButton(desk.lang.say("All rules side by side"))
        super().__init__(desk, above=[widgets.panel(widgets.row(own, self.all_rules, None))])
        own.setChecked(True)
        self.all_rules.toggled.connect(self.renew)

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from self.first_steps(result)
        if self.all_rules.isChecked():
            yield from (*rule_sets.side_by_side(result, self.lang), rule_sets.what_governs(result, self.lang))
            return
        yield from answer.answer(result, self.lang, with_figures=False)
        yield Heading(self.lang.say("The employer's duties"))
        yield from duties.duties(result, self.lang)
        yield from (
            work.levels(result, self.lang)
            if result.dose
            else [Paragraph(self.lang.say(explanations.DECISION_RULE), Tone.MUTED)]
        )


class NextStepsTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        to_measures = widgets.button(
            desk.lang.say("Try measures") + " …", lambda: desk.going_to.emit("measures", "measures")
        )
        lead = widgets.hint(desk.lang.say("Where one task alone is not enough, combine several measures."))
        above = widgets.panel(widgets.row((lead, 1), to_measures))
        super().__init__(desk, [above], [Form(desk, Workplace, ("group_size", "working_day_h"), 4)])

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from advice.more_readings(result, self.lang)
        yield from advice.less_exposure(result, self.lang)
        yield from advice.before_going_out(result, self.lang)
