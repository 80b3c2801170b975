"""The site overview: the manager's answers, all workplaces, and the list for the company doctor."""

import datetime

from PySide6.QtWidgets import QTabWidget

from noise_desk.document.blocks import Paragraph, Tone
from noise_desk.document.sections import survey
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.register import RegisterTab
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.blocks import BlockView
from noise_desk.gui.views.cell_table import CellTable
from noise_desk.gui.views.empty_note import EmptyNote
from noise_desk.wording.symbols import Verbatim


class SummaryTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self._people = BlockView(self.lang)
        self.to_do = widgets.link_label(say("To do"), lambda place: self._follow(self._mentions[int(place)]))
        self._mentions: list[survey.Mention] = []
        self.ranking = CellTable(say("What causes most of the exposure"), survey.ranking_columns(self.lang))
        self.ranking.activated.connect(lambda: desk.go_to_record(self.ranking.current_key()))
        left = widgets.column(
            widgets.heading(self.ranking.accessibleName()),
            (self.ranking, 1),
            widgets.hint(survey.about_points(self.lang)),
        )
        right = widgets.column(widgets.heading(say("To do")), (widgets.scrolling(widgets.column(self.to_do, None)), 1))
        self._details = widgets.panel(widgets.row((left, 7), (right, 3), gap=theme.WIDE))
        self.setLayout(widgets.column(self._people, (self._details, 1000), None, margin=theme.MARGIN))

    def _follow(self, mention: survey.Mention) -> None:
        if mention.field_name == "measures":
            self.desk.going_to.emit("measures", "measures")
        else:
            self.desk.go_to_record(mention.record_id, mention.field_name)

    def refresh(self) -> None:
        desk, lang = self.desk, self.lang
        results = desk.results_of(desk.project.workplaces)
        self._details.setVisible(bool(results))
        if not results:
            self._people.show_blocks([Paragraph(lang.say("Calculating …"), Tone.MUTED)])
            return
        whole = desk.results.of_site(desk.project)
        self._people.show_blocks(survey.people(whole, lang))
        self.ranking.cells.show(
            list(zip((each.id for each in whole.sources), survey.ranking_rows(whole, lang), strict=True))
        )
        self._mentions, paragraphs = [], []
        for title, found in survey.to_do(whole, datetime.date.today(), lang):
            named = found[: survey.MOST_NAMED]
            links = (widgets.link(Verbatim(each.text), str(at)) for at, each in enumerate(named, len(self._mentions)))
            paragraphs.append(f"<p><b>{title}</b><br/>{', '.join((*links, *survey.and_more(len(found), lang)))}</p>")
            self._mentions += named
        self.to_do.setText("".join(paragraphs) or theme.coloured(lang.say("✓ Nothing is open."), Tone.GOOD))


class HearingTab(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.view = BlockView(self.lang)
        intro = widgets.hint(say("Who is due which hearing check. Names are entered on each group's tab “People”."))
        save = widgets.button(say("Save the list for the company doctor") + " …", self._save)
        content = widgets.column(widgets.row((intro, 1), save), self.view, None, margin=theme.MARGIN)
        self.setLayout(widgets.column(widgets.scrolling(content)))

    def refresh(self) -> None:
        from noise_desk.document.hearing_list import hearing_blocks

        project, lang = self.desk.project, self.lang
        results = self.desk.results_of(project.workplaces)
        waiting = [Paragraph(lang.say("Calculating …"), Tone.MUTED)]
        self.view.show_blocks(waiting if results is None else hearing_blocks(self.desk.results.of_site(project), lang))

    def _save(self) -> None:
        from noise_desk.document.hearing_list import hearing_document
        from noise_desk.gui.dialogs.save_document import save_document

        project, title = self.desk.project, self.lang.say("List for the company doctor")
        save_document(
            self, self.desk, title, title, lambda _progress: hearing_document(project, self.lang, datetime.date.today())
        )


class OverviewPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.summary, self.register, self.hearing = SummaryTab(desk), RegisterTab(desk), HearingTab(desk)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(say("Site overview"))
        self.tabs.addTab(self.summary, say("At a glance"))
        self.tabs.addTab(self.register, say("Workplaces"))
        self.tabs.addTab(self.hearing, say("Hearing checks"))
        ways = (
            widgets.button(say("Type in the site"), lambda: desk.going_to.emit("matrix", "name"), "table-2"),
            widgets.button(say("Import") + " …", desk.import_wanted.emit, "import"),
        )
        text = say("There is no workplace yet. Type in who does what, or bring your own spreadsheet.")
        self.empty = EmptyNote("factory", text, *ways)
        title = widgets.row((widgets.heading(say("Site overview"), theme.Size.TITLE), 1), margin=theme.MARGIN)
        self.setLayout(widgets.column(title, (self.tabs, 1), (self.empty, 1), gap=0))

    def refresh(self) -> None:
        self.tabs.setVisible(bool(self.desk.project.workplaces))
        self.empty.setVisible(not self.desk.project.workplaces)
