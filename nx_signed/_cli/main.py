"""Runs a command, and turns whatever a user can cause into one line."""

import importlib.util
import io
import os
import re
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence

import networkx as nx

from nx_signed._cli import commands, inputs, output
from nx_signed._cli.arguments import parser

_FLAGS = {"source": "--source-column", "target": "--target-column", "top_k": "--top-k", "k": "-k"}
_KEYWORD = re.compile(
    r"(?<= )(network|source|target|sign|weight|header|decimal|encoding|k|method|resolution|tol"
    r"|top_k|steps|walk)=(None|False|\(positive, negative\))?"
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Return 0 for success, and 2 for a mistake or a job that cannot be done."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *rest, **more: _say("warning", message)
            _run(parser().parse_args(arguments))
            sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as head, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
        return 2
    except (nx.NetworkXException, ArithmeticError, ImportError, MemoryError) as error:
        _say("error", str(error) or "there is not enough memory")
        return 2
    return 0


def _run(options: Namespace) -> None:
    annotates = options.command == "annotate"
    inputs.check_outputs(
        options, commands.GRAPHS + commands.PICTURES if annotates else output.ENDINGS
    )
    if not hasattr(options, "progress"):
        options.progress = sys.stderr.isatty() and bool(importlib.util.find_spec("tqdm"))
    G = inputs.network(options)
    table = commands.COMMANDS[options.command](G, options)
    if table is not None:
        for path in options.output:
            output.save(table, path)
        if not options.output:
            output.show(table)
    hostile = sum(sign < 0 for *_, sign in G.edges(data="sign"))
    kind = "arcs" if G.is_directed() else "edges"
    wrote = "".join(f"; wrote {path}" for path in options.output if path != "-")
    read = f"{len(G):,} nodes and {G.number_of_edges():,} {kind}, {hostile:,} hostile"
    sys.stdout.flush()
    print(output.printable(f"{options.file}: {read}{wrote}"), file=sys.stderr)


def _say(kind: str, message: object) -> None:
    """Print a message of the library, with flags where it names keyword arguments."""

    def flag(found: re.Match[str]) -> str:
        if found[2] == "False":
            return f"--no-{found[1]}"
        name = _FLAGS.get(found[1], f"--{found[1]}")
        value = {None: "", "None": " none"}.get(found[2], " POSITIVE --network NEGATIVE")
        glued = not found[2] and found.string[found.end() : found.end() + 1] not in " ,.;:"
        return name + value + " " * glued

    print(
        f"nx-signed: {kind}: {output.printable(_KEYWORD.sub(flag, str(message)))}", file=sys.stderr
    )
