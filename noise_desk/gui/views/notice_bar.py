"""Under the page: whose verdict an edit has changed, or that tasks share a name."""

from PySide6.QtCore import Qt

from noise_desk.core.site.changes import Change
from noise_desk.document.blocks import Tone
from noise_desk.document.sections.site import band_cell
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.following import Follower
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.namesakes import namesakes
from noise_desk.project.tree import Address
from noise_desk.wording.language import Language
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim, as_markup

_MOST_NAMED = 4


class NoticeBar(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.text = widgets.rich_label()
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.LinksAccessibleByMouse)
        self.text.linkActivated.connect(desk.go_to_record)
        self._merge = widgets.button(self.lang.say("Compare") + " …", desk.merging_wanted.emit)
        self._bar = widgets.panel(
            widgets.row(
                (self.text, 1), self._merge, widgets.button(self.lang.say("Close"), self._close), margin=theme.GAP
            )
        )
        self._bar.setAutoFillBackground(True)
        self._bar.hide()
        self.setLayout(widgets.column(self._bar))
        self._offer: tuple[Project, str] | None = None  # until the next edit

    def look_for_namesakes(self) -> None:
        found = namesakes(project := self.desk.project)
        self._offer = (project, namesakes_text(project, found, self.lang)) if found else None
        self.renew()

    def _close(self) -> None:
        self._offer = self.desk.consequences = None
        self.refresh()

    def refresh(self) -> None:
        changes = self.desk.changes()
        self.text.setMinimumHeight(
            self.text.height() * (changes is None and self._bar.isVisible())
        )  # else the page jumps
        if changes is None:
            self._show(self.lang.say("Calculating …"), Tone.MUTED)
        elif followed := [each for each in changes if each.before.day.lex_db is not None]:
            self._show(
                self._about(followed), Tone.CAUTION if any(each.alters_verdict for each in followed) else Tone.MUTED
            )
        elif self._offer and self._offer[0] is self.desk.project:
            self._show(as_markup(Verbatim(self._offer[1])), Tone.CAUTION, True)
        else:
            self._bar.hide()

    def _show(self, markup: str, tone: Tone, offers_merging: bool = False) -> None:
        self.text.setText(markup)
        widgets.tint_background(self._bar, tone)
        self._merge.setVisible(offers_merging)
        self._bar.show()

    def _about(self, changes: list[Change]) -> str:
        lang, altered = self.lang, [each for each in changes if each.alters_verdict]
        ids = self.desk.consequences.activity_ids if self.desk.consequences else ()
        names = shortened(", ".join(title_of(self.desk.project.activities_by_id[each], lang) for each in ids))
        lead = as_markup(
            Verbatim(
                lang.count(
                    "{n} group follows the change to “{names}”.",
                    "{n} groups follow the change to “{names}”.",
                    len(changes),
                    names=names,
                )
            )
        )
        summary = lang.count("{n} verdict has changed.", "{n} verdicts have changed.", len(altered))
        lines = [f"<b>{lead} {summary}</b>" if altered else f"{lead} {lang.say('No verdict has changed.')}"]
        listed = changes if len(changes) <= _MOST_NAMED else altered[:_MOST_NAMED]
        for each in sorted(listed, key=lambda change: not change.alters_verdict):
            name = widgets.link(Verbatim(shortened(title_of(each.after.workplace, lang), 40)), each.after.workplace.id)
            states = (
                (lang.quantity(one.day.lex_db, "dB(A)"), band_cell(one, lang)) for one in (each.before, each.after)
            )
            lines.append(
                f"{name}: " + " → ".join(f"{level} {theme.chip(cell.text, cell.tone)}" for level, cell in states)
            )
        if len(altered) > _MOST_NAMED:
            lines[-1] += " · " + lang.say("and {count} more", count=len(altered) - _MOST_NAMED)
        return "<br/>".join(lines)


def namesakes_text(project: Project, found: list[list[Address]], lang: Language) -> str:
    names = shortened(", ".join(tree.get(project, each[0]).name for each in found[:20]), 90)
    return lang.say(
        "Kept more than once: {names}. If each is one activity, merge it, and measure it once.", names=names
    )
