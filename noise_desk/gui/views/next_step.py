"""Under the navigator: what to do next, as a link to where it is done."""

from PySide6.QtCore import Signal

from noise_desk.core.site.steps import Step, Way
from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.finding_list import WrappedText
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import title_of
from noise_desk.wording.refusal import shortened
from noise_desk.wording.symbols import Verbatim

_ARROW = "\u00a0→"
_TO_BEGIN = {
    Step.ACTIVITIES: phrase("Enter the first activity with its readings"),
    Step.GROUPS: phrase("Enter who does what, and for how long"),
    Step.PROTOCOL: phrase("Write the protocol"),
}
_TO_GO_ON = {
    Step.ACTIVITIES: phrase("Enter readings for “{name}”"),
    Step.GROUPS: phrase("Complete the day of “{name}”"),
    Step.RESULTS: phrase("Settle the open points of “{name}”"),
    Step.MEASURES: phrase("Plan a measure for “{name}”"),
}


class NextStep(WrappedText):
    followed = Signal()

    def __init__(self, lang: Language) -> None:
        super().__init__()
        self._lang = lang
        self.setMargin(theme.GAP)
        widgets.link_label(lang.say("Next"), lambda _link: self.followed.emit(), self)

    def show_way(self, way: Way) -> None:
        lang, step = self._lang, way.next_step
        if step is None:
            self.setText(theme.coloured(lang.say("✓ All steps are done."), Tone.GOOD))
            return
        if way.concerned:
            text = lang.say(_TO_GO_ON[step], name=shortened(title_of(way.concerned, lang), 40))
        elif step is Step.PROTOCOL and way.has_draft:
            text = lang.say("The protocol is saved as a draft. Fill in what it lacks")
        else:
            text = lang.say(_TO_BEGIN[step])
        self.setText(f"<b>{lang.say('Next')}</b><br/>{widgets.link(Verbatim(text + _ARROW), step)}")
