"""Results on standard output, and messages on standard error."""

import errno
import os
import sys
from collections.abc import Iterable
from typing import TextIO

from nx_signed._core.progress import bars_lifted


def printable(text: object) -> str:
    """Text on one line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def say(message: object, kind: str = "") -> None:
    send([printable(f"nx-signed: {kind}: {message}" if kind else message), "\n"], sys.stderr)


def send(texts: Iterable[str], stream: TextIO) -> None:
    """Write now. If the reader has had enough, as head does, the rest of the command goes on."""
    try:
        with bars_lifted():
            stream.writelines(texts)
            stream.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # a closed pipe is the second on Windows
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
