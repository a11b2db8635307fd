"""Parses a command line, runs it, and turns whatever a user can cause into one line.

This module and the parser import no numerical package, so that --help answers at once.
"""

import io
import os
import shlex
import subprocess
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from nx_signed._cli.arguments import UsageError, as_flag, as_flags, flag_words, parser
from nx_signed._cli.terminal import printable, say, send
from nx_signed._core.messages import arguments_spelt


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 for success, and 2 for a mistake or a job that cannot be done."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    mistakes: tuple[type[Exception], ...] = UsageError, ArithmeticError, ImportError, MemoryError
    try:
        options = parser().parse_args(arguments)
        from networkx import NetworkXException

        from nx_signed._cli.commands import run
        from nx_signed._core.workers import WorkerFailed

        mistakes += (NetworkXException, WorkerFailed)
        with warnings.catch_warnings(), arguments_spelt(as_flag):
            warnings.simplefilter("default", UserWarning)
            warnings.filterwarnings("ignore", "Glyph .* missing")  # ours says what to do
            warnings.showwarning = lambda message, *rest, **more: say(message, "warning")
            run(options)
    except BrokenPipeError:  # an output named with -o is a pipe, whose reader has had enough
        pass
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else error, "error")
        return 2
    except mistakes as error:
        given = list(sys.argv[1:] if arguments is None else arguments)
        typed = (subprocess.list2cmdline if os.name == "nt" else shlex.join)(["nx-signed", *given])
        cause, *commands = [str(error) or "there is not enough memory"]
        if hasattr(error, "with_commands"):
            with arguments_spelt(as_flag):
                cause, *commands = error.with_commands(lambda added: f"{typed} {as_flags(added)}")
        if getattr(error, "question", None) and sys.stdin.isatty() and sys.stderr.isatty():
            say(cause)
            if answers := _answers(error.question):  # type: ignore[attr-defined]
                say(f"next time: {typed} {as_flags(answers)}")
                return main([*given, *flag_words(answers)])
        say(cause, "error")
        for line in commands:
            say(line)
        return 2
    return 0


def _answers(question: dict[str, Any]) -> dict[str, Any] | None:
    """The options with their blanks filled in at the terminal; None if the user gives up."""
    signs = dict(question["signs"])
    for word in (word for word, meaning in signs.items() if meaning == "?"):
        send([printable(f"Is {word!r} friendly (1), hostile (-1), or no tie (0)? ")], sys.stderr)
        try:
            signs[word] = {"1": 1, "+1": 1, "-1": -1, "0": None}[input().strip()]
        except (KeyError, EOFError, KeyboardInterrupt):
            return None
    return question | {"signs": signs}
