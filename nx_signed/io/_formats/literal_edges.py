"""The edge list that ``nx.write_edgelist`` writes: two names and a dict on each line.

The dict is parsed as a literal, so nothing in the file is ever run.
"""

import ast
import re
import warnings

from nx_signed._core.building import Attributes
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._formats.edge_attributes import records_listing, with_signs
from nx_signed.io._formats.format import Format

_START = re.compile(
    r"(?:[ \t]*(?:#[^\n]*)?\n)*[^\n{\"]+[ \t,;]\{(?:'[^\n]*': [^\n]*)?\}[ \t]*(?:\n|$)"
)
# A whole tie is no comment, if its mark begins a name.
_MARKED_TIE = re.compile(r"\s*#[^\s#{][^\s{]*[ \t,;][^\s{]+[ \t,;]\{.*\}\s*")
_NUMPY_NUMBER = re.compile(r"\bnp\.(?:float|int)\d+\(([-+.\de]+)\)")  # as NumPy 2 prints them
_TUPLE_OR_WORD = re.compile(r"\([^()]*\)|\S+")
_LONGEST = 100_000  # characters of a dict; Python's parser takes much memory for each


def _read(text: str, options: Options) -> Listing:
    ties, lines, parsed = [], [], dict[str, Attributes]()
    for line, row in enumerate(text.split("\n"), 1):
        if not row.strip() or (row.lstrip().startswith("#") and not _MARKED_TIE.fullmatch(row)):
            continue
        names, brace, rest = row.partition("{")
        mark = names[-1:]
        ends = names[:-1].split(mark) if mark in ("\t", ",", ";") else _TUPLE_OR_WORD.findall(names)
        if len(ends) != 2 or not all(map(str.strip, ends)):
            raise BadFile(
                f"{shown(row)} is not two names and a dict. If names have spaces, write the file "
                "with delimiter='\\t'",
                line,
            )
        if rest not in parsed:
            parsed[rest] = _attributes(brace + rest, line)
        ties.append((ends[0].strip(), ends[1].strip(), dict(parsed[rest])))
        lines.append(line)
    targets = {target for _, target, _ in ties}
    nodes = targets | {source for source, _, _ in ties}
    for (name, _, _), line in zip(ties, lines):
        if name[0] == "#" and name[1:] in nodes and name not in targets:
            cause = f"{shown(name)} could be a name, or a tie that is commented out"
            raise BadFile(f"{cause}: delete the line, or put a space after the mark", line)
    return with_signs(records_listing([], ties, None, "an edge list of NetworkX"), lines, options)


def _attributes(text: str, line: int) -> Attributes:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of odd escapes in text
            found = ast.literal_eval(_NUMPY_NUMBER.sub(r"\1", text[:_LONGEST].strip()))
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise BadFile(f"{shown(text)} is not a dict of plain values", line)
    return found


FORMAT = Format(lambda text, *_: _START.match(text, 0, 10_000), _read)
