"""Takes the manual's pictures of the real window, in both languages, into docs/pictures."""

import os
import random
import tempfile
import time
from pathlib import Path

import pypdfium2
from msgspec.structs import replace
from PIL import ImageOps
from PySide6.QtWidgets import QApplication, QTabWidget, QWidget

from noise_desk.core.exposure.plan import Reading, Task, Workplace
from noise_desk.core.records import Blob
from noise_desk.document.protocol.options import Options
from noise_desk.gui.dialogs.export import ExportDialog
from noise_desk.gui.dialogs.import_table import TableDialog
from noise_desk.gui.shell.application import prepare
from noise_desk.gui.shell.main_window import MainWindow
from noise_desk.project.example import example_project
from noise_desk.project.logs import MeterLog
from noise_desk.project.model import Project
from noise_desk.readers.meter.stretches import from_stretch, measurement_of
from noise_desk.readers.study.examples import three_levels
from noise_desk.readers.table.reading import sheet_of_text
from noise_desk.wording.language import LANGUAGE_NAMES, Language, language
from noise_desk.writers.export import protocol_pdf

FOLDER = Path(__file__).resolve().parents[1] / "docs" / "pictures"
_LEVELS_BY_QUARTER_HOUR = (81, 68, 89, 82, 91, 67, 80, 88)


_OWN_TABLES = {
    "de": "Was;Zeit je Tag;1. Messung;2. Messung;Wetter\nZuschnitt\nSägen;1-3 h;90,2;91,6\nMontage;ca. 6 h;78,8;79,3\n"
    "Gesamt;8 h;85,7\nVersand\nFräsen;30 min;91,0*;90,4;trocken\nPacken;7,5 h;79,1;78,6\n* mit Absaugung",
    "en": "Job step;Time a day;Reading 1;Reading 2;Weather\nCutting\nSawing;1-3 h;90.2;91.6\nFitting;about 6 "
    "h;78.8;79.3\n"
    "Total;8 h;85.7\nDispatch\nRouting;30 min;91.0*;90.4;dry\nPacking;7.5 h;79.1;78.6\n* with extraction",
}


def _invented_log() -> MeterLog:
    chance, lines = random.Random(1), ["Date;Time;LAeq;LCpeak"]
    for second in range(0, 900 * len(_LEVELS_BY_QUARTER_HOUR), 10):
        level_db = _LEVELS_BY_QUARTER_HOUR[second // 900] + chance.gauss(0, 1.5)
        clock = f"{7 + second // 3600:02}:{second // 60 % 60:02}:{second % 60:02}"
        lines.append(f"2026-03-10;{clock};{level_db:.1f};{level_db + chance.gauss(22, 2):.1f}")
    return MeterLog(name="2026-03-10", file_name="2026-03-10.csv", original=Blob("\n".join(lines).encode()))


def _with_log(lang: Language) -> Project:
    log = _invented_log()

    def task(name: str, hours: float, *quarters: int) -> Task:
        stretches = ((900.0 * each + 60, 900.0 * each + 840) for each in quarters)
        readings = tuple(from_stretch(Reading(), log, measurement_of(log), each) for each in stretches)
        return Task(name=name, duration_h=hours, readings=readings)

    tasks = (task(lang.say("Welding"), 6, 0, 3, 6), task(lang.say("Cutting and grinding"), 2, 2, 4, 7))
    return Project(workplaces=(Workplace(name=lang.say("Welder"), instrument="class-1", tasks=tasks),), logs=(log,))


def _settle() -> None:
    """Results and previews come from another thread."""
    for _ in range(150):
        time.sleep(0.02)
        QApplication.processEvents()


def _take_all(lang: Language) -> None:
    window = MainWindow(lang)
    window.showNormal()
    window.resize(1366, 700)

    def take(name: str, tab: int | None = None, widget: QWidget = window) -> None:
        _settle()
        if tab is not None:
            next(each for each in window.findChildren(QTabWidget) if each.isVisible()).setCurrentIndex(tab)
            _settle()
        widget.grab().save(str(FOLDER / f"{name}.{lang.code}.png"))

    window.files.example()
    take("overview")
    site = window.desk.project
    window.desk.go_to_record(site.workplaces[0].id)
    take("joinery")
    first_page = pypdfium2.PdfDocument(protocol_pdf(site, lang, Options()))[0].render(scale=1.5).to_pil()
    ImageOps.expand(first_page, 1, "silver").save(FOLDER / f"summary.{lang.code}.png")
    window.desk.going_to.emit((("floor_plans", site.floor_plans[0].id),), None)
    take("map")
    dialog = ExportDialog(window, window.desk, None, "")
    dialog.show()
    take("protocol", widget=dialog)
    dialog.reject()
    window.files.standard_examples()
    window.desk.going_to.emit((("workplaces", window.desk.project.workplaces[0].id),), None)
    take("readings")
    take("comparison", tab=1)
    preview = TableDialog(window, lang, [sheet_of_text(_OWN_TABLES[lang.code])], "", None, is_file=True)
    preview.resize(1080, 520)
    preview.show()
    take("import", widget=preview)
    preview.reject()
    study = three_levels(lang)
    window.desk.start(replace(example_project(lang), method_studies=(study,)))
    window.desk.going_to.emit((("method_studies", study.id),), None)
    take("study", tab=1)
    window.desk.start(project := _with_log(lang))
    window.desk.going_to.emit((("logs", project.logs[0].id),), None)
    take("log")
    window.close()


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ["NOISE_DESK_HOME"] = home
        prepare(application := QApplication([]))
        for code in LANGUAGE_NAMES:
            _take_all(language(code))
    for name in ("joinery", "summary"):  # only the README shows these
        (FOLDER / f"{name}.de.png").unlink()
