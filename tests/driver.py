"""Works the window as a user does: by keys, clicks and answers to its dialogs."""

from PySide6.QtCore import QCoreApplication, QEvent, QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QAction, QDragEnterEvent, QDropEvent, QKeySequence, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMessageBox, QProgressDialog

from noise_desk.gui.shell.main_window import MainWindow
from noise_desk.project.model import Project
from noise_desk.wording.language import language

LEFT = Qt.MouseButton.LeftButton


def plain(label):
    return " ".join(QTextDocumentFragment.fromHtml(label.text()).toPlainText().split())


def is_marked(cell):
    return cell.data(Qt.ItemDataRole.DecorationRole) is not None


def click(parent, text):
    buttons = {each: each.text().replace("&", "") for each in parent.findChildren(QAbstractButton) if each.isVisible()}
    assert sum(label.startswith(text) for label in buttons.values()) == 1, list(buttons.values())
    button = next(each for each, label in buttons.items() if label.startswith(text))
    QTest.mouseClick(
        button,
        LEFT,
        pos=button.rect().center()
        if button.width() < 200
        else button.rect().adjusted(8, 0, 0, -button.height() // 2).bottomLeft(),
    )


class Driver:
    def __init__(self, qtbot, language_code):
        self.qtbot, self.window = qtbot, MainWindow(language(language_code))
        self.desk, self.messages = self.window.desk, []
        self._answers, self._answering, self._failures = [], set(), []
        self.window.showNormal()
        self.window.resize(1366, 700)  # what a title bar and a task bar leave of 768
        self.activate()

    def activate(self):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def start(self, *workplaces, project=None):
        self.desk.start(project or Project(workplaces=workplaces))
        QApplication.processEvents()
        if workplaces:
            self.grid.setFocus()

    @property
    def page(self):
        return self.window.panes.page

    @property
    def result(self):
        return self.window.panes.result

    @property
    def grid(self):
        return self.page.readings.grid.view

    @property
    def workplace(self):
        return self.window.current_workplace()

    def action(self, english):
        text = self.desk.lang.say(english)
        return next(each for each in self.window.findChildren(QAction) if each.text().removesuffix(" …") == text)

    def open(self, title):
        """By a click in the navigator, or from the menu while the page is not in use."""
        navigator = self.window.panes.navigator
        titles = [navigator.model().index(row, 0).data().strip() for row in range(navigator.model().rowCount())]
        if title in titles:
            self.click_cell(navigator, titles.index(title), 0)
        else:
            self.doing(self.action(title).trigger)

    def levels(self):
        return [reading.level_db for reading in self.desk.project.joined(self.workplace).all_readings]

    def type(self, text):
        keys = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}
        for character in text:
            QTest.keyClick(QApplication.focusWidget(), keys.get(character, character))
            QApplication.processEvents()

    def press(self, shortcut, *answers):
        self.doing(
            lambda: QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(shortcut)), *answers
        )

    def paste(self, text, *answers):
        QApplication.clipboard().setText(text)
        self.press("Ctrl+V", *answers)

    def click_cell(self, view, row, column):
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.model().index(row, column)).center())
        QApplication.processEvents()

    def drop(self, paths, *answers):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        how = (Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)

        def dropping():
            QApplication.sendEvent(self.window, QDragEnterEvent(QPointF(self.window.rect().center()), *how))
            QApplication.sendEvent(self.window, QDropEvent(QPointF(self.window.rect().center()), *how))

        self.doing(dropping, *answers)

    def doing(self, action, *answers):
        """Each answer is for one dialog: a button's text, a path for a file dialog, or a function."""
        outer, self._answers = self._answers, list(answers)
        timer = QTimer(interval=5)
        timer.timeout.connect(self._answer)
        timer.start()
        was_active = QApplication.activeModalWidget() or self.window
        try:
            action()
            QApplication.processEvents()
        finally:  # or it would answer the dialogs of later tests
            timer.stop()
        unused, self._answers = self._answers, outer
        if self._failures:
            raise self._failures.pop()
        assert not unused
        if was_active.isVisible():
            was_active.activateWindow()
            self.qtbot.waitUntil(was_active.isActiveWindow)

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in self._answering or isinstance(dialog, QProgressDialog):
            return
        self._answering.add(dialog)
        try:
            self.qtbot.waitUntil(dialog.isActiveWindow)
            self.messages += [dialog.text()] if isinstance(dialog, QMessageBox) else []
            assert self._answers, f"unexpected {dialog}: {self.messages[-1:]}"
            answer = self._answers.pop(0)
            if callable(answer):
                answer(dialog)
            elif isinstance(answer, str):
                click(dialog, answer)
            else:
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
                dialog.accept()
            assert not dialog.isVisible()
        except BaseException as failure:
            self._failures.append(failure)
            dialog.done(0)
        finally:
            self._answering.discard(dialog)

    def finish(self):
        self.desk.flush()
        self.desk.history.setClean()
        self.window.close()
        self.window.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
