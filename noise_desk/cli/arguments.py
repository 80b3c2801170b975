"""Commands and flags. Scripts depend on them: add freely, never rename or remove."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NoReturn

from noise_desk.version import VERSION
from noise_desk.wording.language import LANGUAGE_NAMES, Language, language, phrase
from noise_desk.wording.refusal import Refusal, shortened

_COMMANDS = {
    "assess": phrase("assess a project file or a readings table, and write its protocols"),
    "compare": phrase("compare the methods on one series of levels"),
    "log": phrase("summarise a meter export"),
}
# argparse's own texts, listed so that they reach the catalogue.
_ARGPARSE_TEXTS = (
    phrase("usage: "),
    phrase("options"),
    phrase("positional arguments"),
    phrase("show this help message and exit"),
    phrase("the following arguments are required: %s"),
    phrase("unrecognized arguments: %s"),
    phrase("expected one argument"),
    phrase("argument %(argument_name)s: %(message)s"),
    phrase("invalid choice: %(value)r (choose from %(choices)s)"),
    phrase("not allowed with argument %s"),
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal("{cause}. See “{command} --help”.", cause=shortened(message, 300), command=self.prog)


def chosen_language(arguments: Sequence[str]) -> Language:
    """Known before parsing, so that help and errors are in it."""
    words = [
        word for argument in arguments for word in (argument.split("=", 1) if argument.startswith("--") else [argument])
    ]
    chosen = [code for flag, code in pairwise(words) if flag == "--lang" and code in LANGUAGE_NAMES]
    return language(chosen[-1] if chosen else None)


@contextmanager
def _argparse_speaking(lang: Language) -> Iterator[None]:
    original = vars(argparse)["_"]
    vars(argparse)["_"] = lambda text: lang.catalogue.gettext(text) if text in _ARGPARSE_TEXTS else text
    try:
        yield
    finally:
        vars(argparse)["_"] = original


def parse(arguments: Sequence[str], lang: Language) -> argparse.Namespace:
    rest = list(arguments)
    words = [at for at, word in enumerate(rest) if not word.startswith("-") and rest[at - 1 : at] != ["--lang"]]
    command = rest.pop(words[0]) if words and rest[words[0]] in _COMMANDS else "window"
    with _argparse_speaking(lang):
        parser = _Parser(
            prog="noise-desk" if command == "window" else f"noise-desk {command}",
            description=lang.say(_COMMANDS.get(command, phrase("Without a command, the window opens."))),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        {"window": _window, "assess": _assess, "compare": _compare, "log": _log}[command](parser, lang)
        parser.add_argument("--lang", choices=list(LANGUAGE_NAMES), help=lang.say("language; default: the system's"))
        parser.add_argument("--json", action="store_true", help=lang.say("print JSON, unrounded"))
        return parser.parse_intermixed_args(rest, argparse.Namespace(command=command))


def _file_or_example(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        type=Path,
        metavar="FILE",
        help=lang.say("project, readings table or, for the window, meter export"),
    )
    parser.add_argument("--example", action="store_true", help=lang.say("take the example project"))


def _window(parser: argparse.ArgumentParser, lang: Language) -> None:
    commands = (f"  {name:<9} {lang.say(text)}" for name, text in _COMMANDS.items())
    parser.epilog = "\n".join((lang.say("commands (each has its own --help):"), *commands))
    _file_or_example(parser, lang)
    parser.add_argument(
        "--version", action="version", version=f"Noise Desk {VERSION}", help=lang.say("print the version")
    )


def _assess(parser: argparse.ArgumentParser, lang: Language) -> None:
    _file_or_example(parser, lang)
    add = parser.add_argument
    add("--pdf", type=Path, metavar="OUT", help=lang.say("write the protocol as PDF"))
    add("--xlsx", type=Path, metavar="OUT", help=lang.say("write the protocol as Excel workbook"))
    add("--save", type=Path, metavar="OUT.noisedesk", help=lang.say("save as a project"))
    add("--edition", choices=("2009", "2025"), help=lang.say("edition of ISO 9612; default: the project's, or 2025"))
    add("--rules", choices=("de", "eu"), help=lang.say("German or EU rules; default: the project's, or de"))
    add("--workplace", action="append", metavar="NAME", help=lang.say("this workplace only; may be repeated"))
    add("--codes", action="store_true", help=lang.say("replace workers' names by codes in the protocols"))
    add("--notice", action="store_true", help=lang.say("write one page per workplace, as a notice"))
    add("--attach", action="store_true", help=lang.say("put the project data into the PDF"))


def _compare(parser: argparse.ArgumentParser, lang: Language) -> None:
    add = parser.add_argument
    add("levels", nargs="+", metavar="LEVEL", help=lang.say("LAeq in dB"))
    add("--confidence", metavar="P", help=lang.say("one-sided, such as 0.95; default: each method's own"))
    add("--trlv-class", choices=("1", "2", "3"), help=lang.say("accuracy class for TRLV Lärm"))


def _log(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=lang.say("text, CSV or workbook"))
