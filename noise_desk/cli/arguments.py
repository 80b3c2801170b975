"""Commands and flags. Scripts depend on them: add freely, never rename or remove."""

import argparse
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple, NoReturn

from noise_desk.core.law.setting import Rules
from noise_desk.project.file import SUFFIX
from noise_desk.project.safe_write import check_name
from noise_desk.version import VERSION
from noise_desk.wording.language import LANGUAGE_NAMES, Language, language, phrase
from noise_desk.wording.refusal import Refusal, display_name, shortened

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


class _Command(NamedTuple):
    module: str  # in this folder, with a function `run`
    summary: str
    add_arguments: Callable[[argparse.ArgumentParser, Language], None]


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
    for at in reversed([at for at, word in enumerate(rest[:-1]) if word == "--at"]):
        rest[at : at + 2] = [f"--at={rest[at + 1]}"]  # or “-2,5” would pass for a flag
    words = [at for at, word in enumerate(rest) if not word.startswith("-") and rest[at - 1 : at] != ["--lang"]]
    command = rest.pop(words[0]) if words and rest[words[0]] in _COMMANDS else "window"
    chosen = _COMMANDS.get(command, _WINDOW)
    with _argparse_speaking(lang):
        parser = _Parser(
            prog="noise-desk" if command == "window" else f"noise-desk {command}",
            description=lang.say(chosen.summary),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        chosen.add_arguments(parser, lang)
        parser.add_argument("--lang", choices=list(LANGUAGE_NAMES), help=lang.say("language; default: the system's"))
        parser.add_argument("--json", action="store_true", help=lang.say("print JSON, unrounded"))
        return parser.parse_intermixed_args(
            rest, argparse.Namespace(command=command, module=chosen.module, file=None, save=None)
        )


def _file(parser: argparse.ArgumentParser, kinds: str) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help=kinds)


def _window(parser: argparse.ArgumentParser, lang: Language) -> None:
    commands = (f"  {name:<9} {lang.say(each.summary)}" for name, each in _COMMANDS.items())
    parser.epilog = "\n".join((lang.say("commands (each has its own --help):"), *commands))
    _file(parser, lang.say("project, readings table or meter export"))
    parser.add_argument("--example", action="store_true", help=lang.say("open the example, an invented joinery"))
    parser.add_argument(
        "--version", action="version", version=f"Noise Desk {VERSION}", help=lang.say("print the version")
    )


def _assess(parser: argparse.ArgumentParser, lang: Language) -> None:
    _file(parser, lang.say("project or readings table"))
    add = parser.add_argument
    add("--example", action="store_true", help=lang.say("take the worked examples of ISO 9612"))
    add("--joinery", action="store_true", help=lang.say("take the example of a whole site, an invented joinery"))
    _outputs(parser, lang)
    add(
        "--hearing-list",
        type=Path,
        metavar="OUT",
        help=lang.say("write the list for the company doctor, as .pdf or .xlsx"),
    )
    add("--programme", type=Path, metavar="OUT", help=lang.say("write the noise reduction programme, as .pdf or .xlsx"))
    add(
        "--reduce",
        action="append",
        metavar="TASK=DB",
        help=lang.say("forecast with this task so much quieter; may be repeated"),
    )
    add(
        "--report",
        choices=("summary", "full"),
        default="full",
        help=lang.say("summary: only the pages for the management"),
    )
    add("--history", action="store_true", help=lang.say("print earlier readings in the protocol"))
    add("--save", type=Path, metavar="OUT.noisedesk", help=lang.say("save as a project"))
    add("--edition", choices=("2009", "2025"), help=lang.say("edition of ISO 9612; default: the project's, or 2025"))
    add("--rules", choices=list(map(str, Rules)), help=lang.say("whose rules govern; default: the project's, or de"))
    add("--all-rules", action="store_true", help=lang.say("set all rule sets side by side"))
    add("--workplace", action="append", metavar="NAME", help=lang.say("this workplace only; may be repeated"))
    add("--codes", action="store_true", help=lang.say("codes for workers' names; no photos and no free text"))
    add("--keep-text", action="store_true", help=lang.say("with --codes: keep the free text, which you have checked"))
    add("--notice", action="store_true", help=lang.say("write one page per workplace, as a notice"))
    add("--attach", action="store_true", help=lang.say("put the project data into the PDF"))
    add(
        "--column",
        action="append",
        metavar="TITLE=MEANING",
        help=lang.say("what a table's column holds, such as hours:min or ignore"),
    )
    add("--row", action="append", metavar="NUMBER=USE", help=lang.say("use, ignore, heading, header or working-day"))
    add("--sheet", action="append", metavar="NAME=USE", help=lang.say("use or ignore"))
    add("--encoding", metavar="NAME", help=lang.say("of a text file, such as cp1250; default: detected"))


def _compare(parser: argparse.ArgumentParser, lang: Language) -> None:
    add = parser.add_argument
    add("levels", nargs="+", metavar="LEVEL", help=lang.say("LAeq in dB"))
    add("--confidence", metavar="P", help=lang.say("one-sided, such as 0.95; default: each method's own"))
    add("--trlv-class", choices=("1", "2", "3"), help=lang.say("accuracy class for TRLV Lärm"))


def _log(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=lang.say("text, CSV or workbook"))
    add = parser.add_argument
    add(
        "--column",
        action="append",
        metavar="NUMBER=MEANING",
        help=lang.say("where titles are missing or unknown, such as 1=start and 3=LAeq"),
    )
    add("--interval", metavar="SECONDS", help=lang.say("the length of each row, where the file has no times"))


def _outputs(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("--pdf", type=Path, metavar="OUT", help=lang.say("write the protocol as PDF"))
    parser.add_argument("--xlsx", type=Path, metavar="OUT", help=lang.say("write the protocol as Excel workbook"))


def _seed(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("--seed", default="1", metavar="S", help=lang.say("of the random numbers; default: 1"))


def _study(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("--n", metavar="N", help=lang.say("Readings per sample"))
    parser.add_argument("--sigma", metavar="DB", help=lang.say("True σ"))
    parser.add_argument("--runs", default="40000", metavar="R", help=lang.say("samples; default: 40000"))
    add = parser.add_argument
    add("--levels", nargs="+", metavar="LEVEL", help=lang.say("a series to study; it stands in for --n and --sigma"))
    add(
        "--curve",
        action="append",
        metavar="METHOD=PERCENT",
        help=lang.say("a curve in the chart of factors, such as d1=98.5; may be repeated"),
    )
    add("--factor", metavar="F", help=lang.say("Scatter factor to draw"))
    add("--mean-of", default="5", metavar="N", help=lang.say("skewed values per mean; default: 5"))
    _seed(parser, lang)
    _outputs(parser, lang)


def _table(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=lang.say("text, CSV or workbook"))
    _outputs(parser, lang)


def _budget(parser: argparse.ArgumentParser, lang: Language) -> None:
    _table(parser, lang)
    parser.add_argument("--model", required=True, metavar="EXPRESSION", help=lang.say("Model formula"))
    parser.add_argument("--draws", default="1000000", metavar="N", help=lang.say("for Monte Carlo; default: 1000000"))
    parser.add_argument("--trim", metavar="PERCENT", help=lang.say("leave this share of each tail out of mean and u"))
    parser.add_argument(
        "--sweep", metavar="INPUT", help=lang.say("vary this input's u; default: the one that contributes most")
    )
    parser.add_argument("--sweep-to", metavar="U", help=lang.say("vary it up to this u; default: five times its own"))
    _seed(parser, lang)


def _interlab(parser: argparse.ArgumentParser, lang: Language) -> None:
    _table(parser, lang)
    parser.add_argument("--exclude", action="append", metavar="LAB", help=lang.say("leave it out; may be repeated"))


def _curve(parser: argparse.ArgumentParser, lang: Language) -> None:
    _table(parser, lang)
    parser.add_argument("--log-x", action="store_true", help=lang.say("Fit against lg x"))
    parser.add_argument("--ux", metavar="U", help=lang.say("uncertainty of the fitted x"))
    parser.add_argument("--uy", metavar="U", help=lang.say("uncertainty of y"))


def _effect(parser: argparse.ArgumentParser, lang: Language) -> None:
    for flag, text in (
        ("--before", lang.say("LAeq in dB before the measure")),
        ("--after", lang.say("LAeq in dB after it")),
    ):
        parser.add_argument(flag, nargs="+", action="extend", required=True, metavar="LEVEL", help=text)


def _map(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=lang.say("a table with the columns x, y (in m) and LAeq")
    )
    parser.add_argument(
        "--at", action="append", metavar="X,Y", help=lang.say("print the level at this place; may be repeated")
    )
    parser.add_argument("--png", type=Path, metavar="OUT", help=lang.say("write the map as a picture"))


def _validate(parser: argparse.ArgumentParser, lang: Language) -> None:
    parser.add_argument("--pdf", type=Path, metavar="OUT", help=lang.say("write the protocol as PDF"))


_COMMANDS = {
    "assess": _Command("assess", phrase("assess a project file or a readings table, and write its protocols"), _assess),
    "compare": _Command("compare", phrase("compare the methods on one series of levels"), _compare),
    "effect": _Command("effect", phrase("state the gain of a measure, from readings before and after"), _effect),
    "map": _Command("noise_map", phrase("draw a noise map from spot readings"), _map),
    "log": _Command("log", phrase("summarise a meter export"), _log),
    "study": _Command("studies", phrase("simulate how often each method's bound holds"), _study),
    "budget": _Command("studies", phrase("propagate uncertainties, by GUM and Monte Carlo"), _budget),
    "interlab": _Command("studies", phrase("evaluate comparison measurements after ISO 5725"), _interlab),
    "curve": _Command("studies", phrase("fit a design curve, with its uncertainty"), _curve),
    "validate": _Command("validate", phrase("recompute the published examples on this installation"), _validate),
}
_TARGETS = ("save", "pdf", "xlsx", "hearing_list", "programme", "png")
_WINDOW = _Command("window", phrase("Without a command, the window opens."), _window)


def check_targets(options: argparse.Namespace) -> None:
    """A slip of the hand must not cost the readings."""
    source: Path | None = options.file
    targets = {name: target for name in _TARGETS if (target := getattr(options, name, None))}
    for path in filter(None, (source, *targets.values())):
        check_name(path)
    taken = {os.path.realpath(source)} if source else set()
    if source and "save" in targets and source.suffix.lower() == SUFFIX and os.path.realpath(options.save) in taken:
        taken.clear()
    for target in targets.values():
        if os.path.realpath(target) in taken:
            raise Refusal("The file is named twice; writing would overwrite it.").at(display_name(target))
        taken.add(os.path.realpath(target))
