"""The project's details: the job, and who does it."""

from noise_desk.gui import look
from noise_desk.gui.desk import Desk
from noise_desk.gui.editing.form import Form
from noise_desk.gui.pages.page import MARGIN, TITLE_SCALE, Page
from noise_desk.gui.pages.pictures import LogoInput
from noise_desk.project.model import Project


class ProjectPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        job = Form(desk, Project, ("name", "number", "client", "site", "purpose", "date", "edition", "rules"))
        assessor = Form(desk, Project, ("organisation", "place", "measured_by", "assessed_by"))
        content = look.column(
            look.heading(say("Project details"), TITLE_SCALE),
            job,
            look.heading(say("Who measured and assessed")),
            look.hint(say("Once you save, these and the logo are remembered for new projects.")),
            assessor,
            LogoInput(desk),
            None,
            margin=MARGIN,
        )
        self.setLayout(look.column(look.scrolling(content)))
        for form in (job, assessor):
            form.bind(())
