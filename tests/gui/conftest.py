import pytest
from driver import Driver

from noise_desk.gui.shell.application import prepare


@pytest.fixture
def open_window(qapp, qtbot):
    prepare(qapp)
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
