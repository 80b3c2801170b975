"""The daily actions, and the steps of the job with what is done and what comes next."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolBar, QToolButton, QWidget

from noise_desk.core.site.steps import Step, StepState, Way
from noise_desk.document.blocks import Tone
from noise_desk.gui.views import theme, widgets
from noise_desk.wording.language import Language
from noise_desk.wording.names import name_of

_STATE_ICONS = {
    StepState.DONE: "circle-check",
    StepState.NEXT: "circle-arrow-right",
    StepState.LATER: "circle",
    StepState.NOT_NEEDED: "circle-minus",
}


class Toolbar(QToolBar):
    def __init__(
        self, lang: Language, named: Sequence[QAction], plain: Sequence[QAction], steps: Mapping[Step, QAction]
    ) -> None:
        super().__init__(movable=False)
        self._lang = lang
        self.setAccessibleName(lang.say("Toolbar"))
        self.setIconSize(QSize(theme.ICON_SIZE, theme.ICON_SIZE))
        self.toggleViewAction().setVisible(False)
        for action in named:
            self._add(action)
        self.addSeparator()
        for action in plain:
            self._add(action).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        room = QWidget()
        room.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(room)
        self.steps: dict[Step, QToolButton] = {}
        for step, action in steps.items():
            if self.steps:
                self.addWidget(QLabel(pixmap=theme.picture("chevron-right", size=theme.MARGIN)))
            self.steps[step] = button = QToolButton()
            button.setText(name_of(step, lang))
            button.setIcon(theme.icon("circle"))
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.clicked.connect(action.trigger)
            self.addWidget(button)

    def _add(self, action: QAction) -> QToolButton:
        button = QToolButton()
        button.setDefaultAction(action)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(action.text() + f" ({keys})" * bool(keys))
        self.addWidget(button)
        return button

    def show_way(self, way: Way) -> None:
        colours = {StepState.DONE: theme.ink(Tone.GOOD), StepState.NEXT: theme.accent()}
        for step, button in self.steps.items():
            state = way.states[step]
            if (told := f"{name_of(step, self._lang)}: {name_of(state, self._lang)}") != button.accessibleName():
                button.setAccessibleName(told)
                button.setToolTip(widgets.tip(told))
                button.setIcon(theme.icon(_STATE_ICONS[state], colours.get(state)))
                button.setFont(theme.font(is_strong=state is StepState.NEXT))
                is_spare = state is StepState.NOT_NEEDED
                button.setText(told if is_spare else name_of(step, self._lang))
        if layout := self.layout():
            layout.activate()  # or a title that has grown is drawn clipped once
