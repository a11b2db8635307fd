"""Voteview's fixed-width .ord: 36 characters about a member, then a digit for each roll call."""

import re

from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.grid import Grid, GridBuilder
from nx_signed.io._formats.format import Format

_FIELDS = {
    "congress": 3, "icpsr": 5, "state_icpsr": 2, "district_code": 2, "state": 7, "party_code": 4,
    "occupancy": 1, "last_means": 1, "name": 11,
}  # fmt: skip
_MEMBER = r"[ \d]{2}\d[ \d]{4}\d[ \d]{4}[A-Z][A-Z .]{6}[ \d]{6}\D.{10}"
_LINE = re.compile(rf"({_MEMBER})(\d+) *")


def _read(text: str, options: Options) -> Grid:
    builder, votes = GridBuilder(), 0
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        found = _LINE.fullmatch(line)
        if not found or votes not in (0, len(found[2])):
            cause = f"a line of a .ord file has 36 characters on the member, and here {votes} votes"
            raise BadFile(cause, number)
        if not votes:
            votes = len(found[2])
            builder.add([[*_FIELDS, *map(str, range(1, votes + 1))]], [0])
        start, fields = 0, []
        for width in _FIELDS.values():
            fields.append(" ".join(line[start : start + width].split()))
            start += width
        builder.add([[*fields, *found[2]]], [number])
    return builder.grid(header=True)


FORMAT = Format(lambda text, *_: re.match(rf"\n*{_MEMBER}\d+ *(\n|$)", text), _read)
