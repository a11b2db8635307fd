"""What a module must offer for `read_graph` to read its kind of text file."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import Grid

# What a file holds. A grid is a table that is yet to be recognised.
Contents: TypeAlias = Listing | Observations | Grid


class Format(NamedTuple):
    recognises: Callable[[str, str, Options], object]  # from the text, and the name of its file
    read: Callable[[str, Options], Contents]
    holds_several: bool = False  # networks, of which ``network=`` picks one
    by_lines: bool = True  # so that the limit on the length of a line applies
