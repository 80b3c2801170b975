"""Choosing a hearing protector: what is needed, then the project's protectors, rated for this group."""

from collections.abc import Iterator
from functools import partial

from msgspec.structs import replace

from noise_desk.core.advice.protector_choice import candidate
from noise_desk.core.exposure.equipment import Protector
from noise_desk.core.exposure.plan import Strategy, Task, Workplace
from noise_desk.core.law.assessment import Assessment
from noise_desk.core.records import Record
from noise_desk.document import cells
from noise_desk.document.blocks import Block, Cell, Paragraph, Tone
from noise_desk.document.sections import dose, protection
from noise_desk.gui.editing.bands import about_bands, own_bands
from noise_desk.gui.editing.form import Form, edit_name
from noise_desk.gui.editing.grid import Grid
from noise_desk.gui.editing.rows import GridColumn, ListRows, Switch, band_columns
from noise_desk.gui.pages.registers import about_required, protector_columns
from noise_desk.gui.pages.result_tabs import ResultTab
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.following import bring_into_view
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.tree import Address
from noise_desk.wording.labels import label_of
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened

_OF_DAY = ("lceq_db", "unprotected_minutes")
_MOST_NOTES = 4


class ProtectionTab(ResultTab):
    def __init__(self, desk: Desk) -> None:
        lang, say = desk.lang, desk.lang.say
        self._need, self._notes = BlockView(lang), BlockView(lang)
        name, *data = protector_columns(lang)
        worn = Switch(edit_name("protector", lang), self._is_worn, self._with_worn)
        rated = (
            GridColumn(Protector, "", 1.3, say("At the ear\ndB(A)"), partial(self._rated, 0)),
            GridColumn(Protector, "", 3.1, say("Rating"), partial(self._rated, 1), is_text=True),
        )
        columns = (replace(name, switch=worn, title=say("Hearing protector\n✓ worn by this group")), *data, *rated)
        self.choice = Grid(desk, say("Hearing protectors"), ListRows("protectors", Protector), columns)
        self._form = Form(desk, Workplace, ("noise_kind", "qualified_use", "allowance_db", *_OF_DAY), 3)
        per_task = (
            GridColumn(Task, "name", 1.7, say("Task")),
            GridColumn(Task, "protector", 2),
            GridColumn(Task, "noise_kind", 1.7),
            GridColumn(Task, "lceq_db", 0.7),
            GridColumn(Task, "unprotected_minutes", 1.1),
        )
        self._tasks = Grid(desk, say("Protectors per task"), ListRows("tasks", Task, can_add=False), per_task)
        intro = widgets.hint(say("The protector counts in every task. For breaks, choose “not worn”."))
        self._per_task = widgets.panel(widgets.column(widgets.heading(say("Protectors per task")), intro, self._tasks))
        self._required = widgets.hint(about_required(lang))
        self._about_nrr = widgets.hint(say("These rules use the NRR. Enter it under “View › Hearing protectors”."))
        above = (self._need, self.choice, self._required, self._about_nrr, self._notes, self._form)
        of_tasks = (GridColumn(Task, "name", 3, say("Task")), *band_columns(Task, "octave_bands_db"))
        self.task_bands = Grid(
            desk, label_of("octave_bands_db", lang), ListRows("tasks", Task, can_add=False), of_tasks
        )
        self.day_bands = own_bands(desk, Workplace)
        self._bands = widgets.panel(widgets.column(*about_bands(lang), self.task_bands, self.day_bands))
        super().__init__(desk, above, [self._per_task, self._bands])
        self.of_the_project = (self.choice,)

    def _is_worn(self, protector: Protector) -> bool:
        return getattr(tree.get(self.desk.project, self.address), "protector", "") == protector.id

    def _with_worn(self, project: Project, protector: Address, is_worn: bool) -> Project:
        return tree.changed(project, self.address, protector=protector[0][1] * is_worn)

    def _rated(self, place: int, protector: Record) -> Cell:
        workplace = tree.get(self.desk.project, self.address)
        result = self.desk.result_of(workplace) if isinstance(workplace, Workplace) else None
        if result is None or not isinstance(protector, Protector):
            return cells.EMPTY
        if result.dose:
            return dose.ear_cells(result.nrr_with(protector), self.lang)[place]
        return protection.candidate_cells(candidate(result, protector), self.lang)[place]

    def bind(self, address: Address) -> None:
        super().bind(address)
        self.choice.renew()

    def refresh(self) -> None:
        project = self.desk.project
        if workplace := tree.get(project, self.address):
            is_by_task = workplace.strategy is Strategy.TASK
            allowance = "qualified_use" if project.setting.rule_set.allowances_db else "allowance_db"
            of_method = () if project.setting.rule_set.dose else ("noise_kind", allowance)
            self._form.offer((*of_method, *(() if is_by_task else _OF_DAY)))
            self._required.setVisible(bool(of_method))
            self._about_nrr.setVisible(not of_method)
            self._per_task.setVisible(is_by_task and bool(workplace.tasks))
            self._tasks.view.fit_height_to(min(len(workplace.tasks), 8))
            self._bands.setVisible(bool(of_method))
            self.task_bands.setVisible(is_by_task)
            self.day_bands.setVisible(not is_by_task)
            self.task_bands.view.fit_height_to(min(len(workplace.tasks), 8))
            self.choice.view.fit_height_to(min(len(project.protectors) + 1, 7))
            result = self.desk.result_of(workplace)
            self._need.show_blocks((*self.first_steps(result), *protection.need(result, self.lang)) if result else ())
            self._notes.show_blocks(self._open_points(result) if result and not result.dose else ())
        super().refresh()

    def _open_points(self, result: Assessment) -> Iterator[Block]:
        names: dict[str, list[str]] = {}
        for each in result.setting.protectors:
            if note := protection.candidate_note(candidate(result, each), result, self.lang):
                names.setdefault(note, []).append(title_of(each, self.lang))
        for note, own in list(names.items())[:_MOST_NOTES]:
            yield Paragraph(f"{shortened(', '.join(own))}: {note}", Tone.CAUTION)

    def reveal(self, address: Address, field_name: str | None) -> bool:
        self.refresh()
        if (address, field_name) == (self.address, "protector"):
            bring_into_view(self.choice.view)
            return True
        return super().reveal(address, field_name)

    def blocks(self, result: Assessment) -> Iterator[Block]:
        yield from protection.protection(result, self.lang)
