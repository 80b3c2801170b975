"""Photos and the logo, taken from files."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QImage, QImageReader, QPainter, QPixmap
from PySide6.QtWidgets import QLabel, QListView, QListWidget, QListWidgetItem, QWidget

from noise_desk.core.exposure.plan import Photo, Workplace
from noise_desk.core.records import Blob
from noise_desk.gui.editing.form import Form, edit_name
from noise_desk.gui.pages.page import Page
from noise_desk.gui.state.open_project import Desk
from noise_desk.gui.views import widgets
from noise_desk.gui.views.following import Follower
from noise_desk.gui.views.picture_menu import encoded
from noise_desk.gui.views.prompts import files_to_open, guarded
from noise_desk.project import tree
from noise_desk.project.tree import Address
from noise_desk.wording.labels import label_of
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal, display_name

PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".gif", ".svg", ".webp")
_LONGEST_SIDE = 1600  # 230 dpi across a page; a phone's photo would swell the project


def picture_from(path: Path) -> Blob:
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    is_photo, image = reader.format().data() == b"jpeg", reader.read()
    if image.isNull():
        raise Refusal("The picture cannot be read.").at(display_name(path))
    if max(image.width(), image.height()) > _LONGEST_SIDE:
        image = image.scaled(
            _LONGEST_SIDE, _LONGEST_SIDE, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )
    on_paper = QImage(image.size(), QImage.Format.Format_RGB32)
    on_paper.fill(Qt.GlobalColor.white)
    with QPainter(on_paper) as painter:
        painter.drawImage(on_paper.rect(), image)
    return Blob(encoded(on_paper, "JPEG" if is_photo else "PNG"))


def _chosen_pictures(parent: QWidget, lang: Language, several: bool) -> list[Path]:
    patterns = " ".join(f"*{suffix}" for suffix in PICTURE_SUFFIXES)
    return files_to_open(
        parent, lang.say("Choose a picture"), f"{lang.say('Pictures')} ({patterns})", "pictures", several
    )


def _pixmap(image: Blob) -> QPixmap:
    pixmap = QPixmap()
    pixmap.loadFromData(image.content)
    return pixmap


def add_photos(desk: Desk, workplace: Address, paths: list[Path]) -> None:
    photos = [Photo(image=picture_from(path)) for path in paths]
    desk.apply(edit_name("photos", desk.lang), tree.inserted(desk.project, workplace, "photos", photos), workplace)


class LogoInput(Follower):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._picture = QLabel()
        self._shown: Blob | None = None
        self._remove = widgets.button(self.lang.say("Remove"), lambda: self._set(None))
        choose = widgets.button(self.lang.say("Choose a logo") + " …", self._choose)
        self.setLayout(widgets.row(choose, self._remove, self._picture, None))

    def _choose(self) -> None:
        with guarded(self, self.lang):
            self._set(picture_from(_chosen_pictures(self, self.lang, several=False)[0]))

    def _set(self, logo: Blob | None) -> None:
        self.desk.apply(edit_name("logo", self.lang), tree.changed(self.desk.project, (), logo=logo))

    def refresh(self) -> None:
        logo = self.desk.project.logo
        self._remove.setEnabled(logo is not None)
        if logo != self._shown:
            self._shown = logo
            self._picture.setPixmap(QIcon(_pixmap(logo)).pixmap(220, 56) if logo else QPixmap())


class PhotosInput(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._photos: tuple[Photo, ...] = ()
        self._list = QListWidget()
        self._list.setAccessibleName(label_of("photos", self.lang))
        self._list.setViewMode(QListView.ViewMode.IconMode)
        self._list.setMovement(QListView.Movement.Static)
        self._list.setIconSize(QSize(140, 100))
        self._list.setFixedHeight(124)
        self._list.currentRowChanged.connect(self._follow_choice)
        self._caption = Form(desk, Photo, ["caption"], 1)
        self._remove = widgets.button(self.lang.say("Remove"), self._remove_chosen)
        add = widgets.button(self.lang.say("Add photos or sketches") + " …", self._add)
        self.setLayout(widgets.column(widgets.row(add, self._remove, None), self._list, self._caption))

    def _add(self) -> None:
        with guarded(self, self.lang):
            add_photos(self.desk, self.address, _chosen_pictures(self, self.lang, several=True))

    def _remove_chosen(self) -> None:
        for photo in self._caption.addresses:
            self.desk.apply(edit_name("photos", self.lang), tree.removed(self.desk.project, photo), self.address)

    def _follow_choice(self, row: int) -> None:
        self._caption.bind(*((*self.address, ("photos", each.id)) for at, each in enumerate(self._photos) if at == row))

    def refresh(self) -> None:
        workplace: Workplace | None = tree.get(self.desk.project, self.address)
        before, self._photos = self._photos, workplace.photos if workplace else ()
        if [photo.id for photo in before] != [photo.id for photo in self._photos]:
            self._list.clear()
            for photo in self._photos:
                self._list.addItem(QListWidgetItem(QIcon(_pixmap(photo.image)), ""))
            self._list.setCurrentRow(len(self._photos) - 1)
        for widget in (self._list, self._caption, self._remove):
            widget.setVisible(bool(self._photos))
