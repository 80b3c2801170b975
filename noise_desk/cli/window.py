"""noise-desk without a command: the window, or what can be done without one."""

import argparse
import gc
import os
import sys

from noise_desk.cli.libraries import check_libraries
from noise_desk.wording.language import Language
from noise_desk.wording.refusal import Refusal

_USUAL_THRESHOLD = 700


def run(options: argparse.Namespace, lang: Language) -> int:
    if options.file and options.example:
        raise Refusal("Name either a file or --example.")
    has_console = sys.stderr is not None  # without one, the window says what is wrong
    if has_console and options.file and not options.file.exists():
        raise Refusal("There is no such file or command. See “noise-desk --help”.").at(str(options.file))
    if options.json or not _has_screen():
        return _print_instead(options, lang)
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    check_libraries(with_x11=platform.startswith("xcb"))

    from noise_desk.gui.shell.application import run_window

    gc.freeze()
    gc.set_threshold(_USUAL_THRESHOLD)  # a window runs for hours
    return run_window(options.file, options.example, options.lang)


def _has_screen() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def _print_instead(options: argparse.Namespace, lang: Language) -> int:
    from noise_desk.cli.assess import assessment_text
    from noise_desk.cli.log import log_json, log_text
    from noise_desk.project.example import example_project
    from noise_desk.readers.meter.log import read_log
    from noise_desk.readers.opening import is_meter_export, open_project_or_table
    from noise_desk.readers.table.reading import Account
    from noise_desk.writers.as_json import dumped, project_json

    if options.file and is_meter_export(options.file):
        print((log_json if options.json else log_text)(read_log(options.file), lang))
        return 0
    project, account = open_project_or_table(options.file) if options.file else (example_project(lang), Account())
    if options.json:
        print(dumped(project_json(project, account, lang)))
        return 0
    program = os.environ.get("NOISE_DESK_COMMAND", "noise-desk")
    source = f'"{options.file}"' if options.file else "--example"
    print(assessment_text(project, account, lang), end="\n\n")
    print(lang.say("There is no screen, so the assessment is printed. This command writes its protocols:"))
    print(f"  {program} assess {source} --pdf protocol.pdf --xlsx protocol.xlsx")
    return 0
