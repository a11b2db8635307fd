"""The steps that every command shares: check the outputs, read, work, write and report."""

import importlib.util
import logging
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from logging.handlers import BufferingHandler

from nx_signed._cli import commands, inputs, output
from nx_signed._cli.similarity import similarity
from nx_signed._cli.terminal import printable, say, send
from nx_signed._cli.timeline import followed
from nx_signed._core.network import keep_arrays_of
from nx_signed._core.progress import progress_bar
from nx_signed.drawing._report.opening import advice_to_reverse


def run(options: Namespace) -> None:
    endings = {"annotate": output.GRAPHS + output.PICTURES, "report": output.PAGES}
    endings["timeline"] = output.TABLES + output.PAGES + output.PICTURES + output.GRAPHS[:2]
    endings["propagate"] = output.TABLES + output.PICTURES + output.GRAPHS[:2]
    inputs.check_outputs(options, endings.get(options.command, output.TABLES))
    if not hasattr(options, "progress"):
        options.progress = sys.stderr.isatty() and bool(importlib.util.find_spec("tqdm"))
    options.votes = None  # until a table of votes is read
    style = {"bar_format": "{desc} [{elapsed}{postfix}]", "delay": 1}
    bar = progress_bar(options.progress, None, f"nx-signed {options.command}", "", **style)
    with _collected_notes() as notes, bar:
        if options.command == "similarity":
            network, reading = inputs.arrays(options)
            table, remarks, answer = similarity(network, options)
        elif getattr(options, "more_files", None):
            periods = inputs.graphs_of_periods(options)
            reading = f"the first of {len(periods)} files, of which each is a period"
            table, remarks, answer = followed(periods, os.path.basename(options.file), options)
        else:
            G = inputs.graph(options)
            keep_arrays_of(G)
            reading = G.graph["reading"]
            for caution in advice_to_reverse(G):
                say(caution, "warning")
            table, remarks, answer = commands.COMMANDS[options.command](G, options)
    if answer and "-" not in options.output:
        send([f"{printable(line)}\n" for line in [*answer, ""]], sys.stdout)
    if table is not None:
        for path in options.output:
            if path.lower().endswith(output.TABLES):
                output.save(table, path)
        if not options.output:
            output.show(table)
    # These come after the table, where a long one does not scroll them away.
    for note in dict.fromkeys(record.getMessage() for record in notes):
        say(note, "note")
    for remark in remarks:
        say(remark)
    wrote = "".join(f"; wrote {path}" for path in inputs.written_files(options) if path != "-")
    if options.command != "info" or options.output:
        say(f"{options.file}: {reading}{wrote}")


@contextmanager
def _collected_notes() -> Iterator[list[logging.LogRecord]]:
    logger, handler = logging.getLogger("nx_signed"), BufferingHandler(sys.maxsize)
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield handler.buffer
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)
