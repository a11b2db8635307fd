"""Messages on standard error."""

import sys


def printable(text: object) -> str:
    """Text on one line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def say(message: object, kind: str = "") -> None:
    print(printable(f"nx-signed: {kind}: {message}" if kind else message), file=sys.stderr)
