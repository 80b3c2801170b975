from pathlib import Path

import font_source_sans_pro
import pytest
from driver import Driver
from PySide6.QtGui import QFont, QFontDatabase

from noise_desk.gui.shell.application import prepare


@pytest.fixture(scope="session")
def own_font(qapp):
    """The PDF's font, whatever is installed; stretched to the width of DejaVu Sans, the widest of the usual ones."""
    for weight in ("Regular", "Bold"):
        QFontDatabase.addApplicationFont(str(Path(font_source_sans_pro.font_directory, f"SourceSansPro-{weight}.ttf")))
    font = QFont("Source Sans Pro", 9)
    font.setStretch(118)
    return font


@pytest.fixture
def open_window(qapp, qtbot, own_font):
    prepare(qapp)
    qapp.setFont(own_font)
    drivers = []

    def opened(language_code="en"):
        drivers.append(Driver(qtbot, language_code))
        return drivers[-1]

    yield opened
    for driver in drivers:
        driver.finish()


@pytest.fixture
def user(open_window):
    return open_window()
