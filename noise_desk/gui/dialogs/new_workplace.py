"""A new workplace: how the work is organised decides the strategy."""

from PySide6.QtWidgets import QButtonGroup, QDialog, QLabel, QLineEdit, QRadioButton, QWidget

from noise_desk.core.exposure.plan import Strategy, Workplace
from noise_desk.gui.state.background import Cancelled
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.prompts import closing_buttons, run
from noise_desk.wording.explanations import STRATEGIES
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language, phrase
from noise_desk.wording.names import name_of
from noise_desk.wording.symbols import as_markup

_WAYS_OF_WORKING = {
    Strategy.TASK: phrase("A few tasks, each with a known duration"),
    Strategy.JOB: phrase("Many changing tasks, in a group that does alike work"),
    Strategy.FULL_DAY: phrase("Mobile, or different every day"),
}


class NewWorkplaceDialog(QDialog):
    def __init__(self, parent: QWidget, lang: Language, number: int) -> None:
        super().__init__(parent)
        self._lang = lang
        self.setWindowTitle(lang.say("New workplace"))
        self.name = QLineEdit(placeholderText=lang.say("Workplace {number}", number=number))
        self.name.setAccessibleName(label_of("name", lang))
        self.ways = QButtonGroup(self)
        for place, strategy in enumerate(Strategy):
            self.ways.addButton(QRadioButton(lang.say(_WAYS_OF_WORKING[strategy])), place)
        self._advice = widgets.rich_label()
        self._advice.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.ways.idToggled.connect(self._recommend)
        self.ways.button(0).setChecked(True)
        layout = widgets.column(
            QLabel(lang.say("Name of the workplace or group")),
            self.name,
            widgets.heading(lang.say("How is the work organised?")),
            *self.ways.buttons(),
            self._advice,
            widgets.hint(lang.say("You can change the strategy later without losing a reading.")),
            closing_buttons(self, lang, lang.say("Add")),
            margin=theme.MARGIN,
        )
        self.setLayout(layout)
        self.setMinimumWidth(560)

    def workplace(self) -> Workplace:
        return Workplace(name=self.name.text().strip() or self.name.placeholderText(), strategy=self._strategy())

    def _strategy(self) -> Strategy:
        return list(Strategy)[self.ways.checkedId()]

    def _recommend(self) -> None:
        lang, strategy = self._lang, self._strategy()
        title = lang.say("Recommended strategy: {strategy}", strategy=name_of(strategy, lang))
        self._advice.setText(f"<b>{as_markup(title)}</b><br/>{as_markup(lang.say(STRATEGIES[strategy]))}")


def ask_new_workplace(parent: QWidget, lang: Language, number: int) -> Workplace:
    dialog = NewWorkplaceDialog(parent, lang, number)
    if not run(dialog):
        raise Cancelled
    return dialog.workplace()
