"""Runs a command, and turns a refusal into one message and exit status 2."""

import gc
import importlib
import os
import sys
from collections.abc import Sequence

from noise_desk.cli.console import prepare_streams
from noise_desk.wording.refusal import Refusal

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    gc.set_threshold(100_000)  # imports and commands make hardly any garbage in cycles, and looking for it is slow
    from noise_desk.cli.arguments import chosen_language, parse

    arguments = sys.argv[1:] if arguments is None else arguments
    lang = chosen_language(arguments)
    prepare_streams(is_json="--json" in arguments)
    try:
        options = parse(arguments, lang)
        # Only the command that runs is imported, which keeps Qt out of all others.
        status: int = importlib.import_module(f"noise_desk.cli.{options.module}").run(options, lang)
        if sys.stdout:
            sys.stdout.flush()
    except Refusal as refusal:
        print(f"noise-desk: {refusal.text(lang)}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status
