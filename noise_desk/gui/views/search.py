"""Above the navigator: search and filter. A small project does without them until they are asked for."""

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit

from noise_desk.core.site.census import ExposureBand
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import theme, widgets
from noise_desk.gui.views.following import Follower
from noise_desk.project.filtering import Filter
from noise_desk.wording.labels import label_of
from noise_desk.wording.names import band_name
from noise_desk.wording.refusal import shortened

_FEWEST_ENTRIES = 6


class Search(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        say = self.lang.say
        self.words = QLineEdit(placeholderText=say("Search"), clearButtonEnabled=True)
        self.words.setAccessibleName(say("Search"))
        self.words.textEdited.connect(lambda text: desk.show_only(replace(desk.filter, words=text)))
        self.choice = widgets.combo_box(say("Filter"), 8)
        self.choice.activated.connect(lambda at: desk.show_only(replace(self._offered[at], words=desk.filter.words)))
        self._offered: list[Filter] = []
        self._listed: object = None
        self._is_asked_for = False
        inputs = widgets.column(self.words, self.choice, margin=theme.TIGHT)
        inputs.setSpacing(theme.TIGHT)
        self._inputs = widgets.panel(inputs)
        self.setLayout(widgets.column(self._inputs))
        QShortcut(
            QKeySequence("Esc"),
            self,
            lambda: desk.show_only(Filter()),
            context=Qt.ShortcutContext.WidgetWithChildrenShortcut,
        )

    def begin(self) -> None:
        self._is_asked_for = True
        self.refresh()
        self.words.setFocus()
        self.words.selectAll()

    def refresh(self) -> None:
        project, lang, chosen = self.desk.project, self.lang, self.desk.filter
        is_large = len(project.workplaces) + len(project.activities) >= _FEWEST_ENTRIES
        self._inputs.setVisible(is_large or self._is_asked_for or chosen != Filter())
        if self.words.text() != chosen.words:
            self.words.setText(chosen.words)
        areas = list(dict.fromkeys((*project.areas, *[chosen.area] * bool(chosen.area))))
        if self._listed != (listed := (areas, project.rules)):
            rules = project.setting.rule_set
            choices = {
                Filter(): lang.say("Show all"),
                **{Filter(band=band): band_name(band, rules, lang) for band in ExposureBand},
                Filter(has_open_points=True): lang.say("with open points"),
                **{Filter(area=area): f"{label_of('area', lang)}: {shortened(area, 40)}" for area in areas},
            }
            self._listed, self._offered = listed, list(choices)
            self.choice.clear()
            self.choice.addItems(list(choices.values()))
        self.choice.setCurrentIndex(self._offered.index(replace(chosen, words="")))
