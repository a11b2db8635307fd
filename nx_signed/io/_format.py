"""What a module must offer for `read_graph` to read its kind of text file."""

from collections.abc import Callable
from typing import NamedTuple

from nx_signed.io._listing import Listing
from nx_signed.io._options import Options


class Format(NamedTuple):
    recognises: Callable[[str, str, Options], object]  # from the text, and the name of its file
    read: Callable[[str, Options], Listing]
    holds_several: bool = False  # networks, of which ``network=`` picks one
    by_lines: bool = True  # so that the limit on the length of a line applies
