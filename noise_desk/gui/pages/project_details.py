"""The project's details: the job, and who does it."""

from noise_desk.gui.editing.form import Form
from noise_desk.gui.pages.page import Page
from noise_desk.gui.pages.pictures import LogoInput
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.project.model import Project


class ProjectPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        of_job = ("name", "number", "client", "site", "purpose", "date", "edition", "rules")
        job = Form(desk, Project, of_job, 2, name=say("Name of the project"), date=say("Date of the protocol"))
        work = Form(desk, Project, ("conditions", "departures"))
        assessor = Form(desk, Project, ("organisation", "place", "measured_by", "assessed_by"))
        content = widgets.column(
            widgets.heading(say("Project details"), theme.Size.TITLE),
            job,
            widgets.heading(say("Who measured and assessed")),
            widgets.hint(say("Once you save, these and the logo are remembered for new projects.")),
            assessor,
            LogoInput(desk),
            widgets.heading(say("For all workplaces that state nothing else")),
            work,
            None,
            margin=theme.MARGIN,
        )
        self.setLayout(widgets.column(widgets.scrolling(content)))
        for form in (job, assessor, work):
            form.bind(())
