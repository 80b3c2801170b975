"""Clocks, memory and test data."""

import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from msgspec.structs import replace

from noise_desk.project import tree
from noise_desk.project.example import example_project
from noise_desk.wording.language import language

# A statement, so that processes can run it that import nothing from here. Only Linux is asked.
PRINT_PEAK_MB = (
    "import os; print(*(int(line.split()[1]) // 1024 for line in open('/proc/self/status') if 'VmHWM' in line), "
    "flush=True) if os.path.exists('/proc/self/status') else print('?', flush=True)"
)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(runs, *works):
    """In turn, so that a busy machine slows each alike."""
    return [
        statistics.median(each) for each in zip(*([seconds(work) for work in works] for _ in range(runs)), strict=True)
    ]


def python(*arguments):
    """The lines that it prints."""
    return subprocess.check_output(
        [sys.executable, *map(str, arguments)], encoding="utf-8", errors="replace"
    ).splitlines()


def site(count):
    project, chance = example_project(language("de")), random.Random(1)

    def varied(workplace):
        for address, record in tree.walk(workplace):
            if getattr(record, "level_db", None):
                workplace = tree.changed(workplace, address, level_db=round(record.level_db + chance.gauss(0, 1), 1))
        return workplace

    return replace(
        project, weeks=(), workplaces=tuple(varied(tree.copied(project.workplaces[at % 4])) for at in range(count))
    )


def log_file(rows):
    """In the working folder, where later parts find it again."""
    chance, path = random.Random(1), Path(f"{rows}.csv")
    if not path.exists():
        with path.open("w") as file:
            file.write("Zeit;LAeq;LCpeak\n")
            for second in range(rows):
                levels = f"{chance.gauss(85, 6):.1f};{chance.gauss(105, 6):.1f}".replace(".", ",")
                file.write(f"{time.strftime('%d.%m.%Y %H:%M:%S', time.gmtime(1_773_100_800 + second))};{levels}\n")
    return path
