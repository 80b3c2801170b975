"""The job that every kind of installation must be able to do."""

import shutil
from collections.abc import Callable
from pathlib import Path

import pypdfium2

_TABLE = Path(__file__).resolve().parents[1] / "resources/examples/welder.csv"
PROJECT = "Schweißer.noisedesk"


def expect(is_so: object, what: str) -> None:
    if not is_so:
        raise SystemExit(f"Expected, but not so: {what}")


def _pdf_text(path: Path) -> str:
    with pypdfium2.PdfDocument(path) as document:
        return " ".join(page.get_textpage().get_text_range() for page in document)


def check_main_job(noise_desk: Callable[..., str], folder: Path) -> None:
    """`noise_desk` runs the command in the folder, and returns what it prints. PROJECT is left there."""
    shutil.copyfile(_TABLE, folder / "Schweißer.csv")
    targets = ("--pdf", "Lärm.pdf", "--attach", "--xlsx", "Lärm.xlsx", "--save", PROJECT)
    printed = noise_desk("assess", "Schweißer.csv", "--lang", "de", *targets)
    expect("Tages-Lärmexpositionspegel" in printed, "the assessment is printed in German")
    expect("84,3" in _pdf_text(folder / "Lärm.pdf"), "the protocol states the welder's 84,3 dB(A)")
    for written in ("Lärm.pdf", "Lärm.xlsx", PROJECT):
        expect("84.3 dB(A)" in noise_desk("assess", written, "--lang", "en"), f"{written} opens again")
    noise_desk("assess", "--joinery", "--lang", "en", "--pdf", "joinery.pdf")  # its map needs the most libraries
    expect("noise map" in _pdf_text(folder / "joinery.pdf").lower(), "the joinery's protocol has its map")
    noise_desk("validate")  # which also reads the examples' tables
