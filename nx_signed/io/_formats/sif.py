"""Cytoscape's simple interaction format: on each line a source, a relation and its targets."""

from dataclasses import replace

import numpy as np

from nx_signed.io._base.journal import skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.grid import GridBuilder
from nx_signed.io._cells.table import table_of
from nx_signed.io._cells.titles import named_ends
from nx_signed.io._formats.format import Format
from nx_signed.io._readers.edges import read_edges
from nx_signed.io._recognising.signs import sign_roles

_HEADER = ["source", "sign", "target"]


def read_sif(text: str, options: Options) -> Listing:
    """The ties, as arcs. Names may hold spaces only in a file that has tabs."""
    delimiter = "\t" if "\t" in text else None
    cells, lines, alone = [_HEADER], [0], []
    for line, row in enumerate(text.split("\n"), 1):
        words = [word.strip() for word in row.split(delimiter) if word.strip()]
        if not words or words[0].split()[0] == "#" or (len(cells) == 1 and named_ends(words)):
            continue
        if len(words) == 2:
            raise BadFile(
                "a line of SIF has a node alone, or a source, a relation and targets", line
            )
        alone += words[:1] if len(words) == 1 else []
        cells += [[*words[:2], target] for target in words[2:]]
        lines += [line] * len(words[2:])
    first = {tuple(row): line for row, line in zip(cells[::-1], lines[::-1])}
    skip(len(cells) - len(first), "repeated tie")  # Cytoscape ignores them too
    cells = [list(row) for row in dict.fromkeys(map(tuple, cells))]
    lines = [first[tuple(row)] for row in cells]
    builder = GridBuilder()
    builder.add(cells, lines)
    plan = replace(
        options, header=True, source="source", target="target", skip_lines=(), transpose=False
    )
    table = table_of(builder.grid(delimiter="\t"), plan)
    listing = read_edges(
        table, replace(plan, **sign_roles(table, [table.columns["sign"]], [], plan))
    )
    known = {name for name, _ in listing.nodes}
    listing.nodes += [(name, {}) for name in dict.fromkeys(alone) if name not in known]
    arcs = np.zeros(len(listing.ties), bool)
    form = "SIF with the source, the sign and the targets on each line"
    return replace(listing, mutual=arcs, directed=True, form=form, why="as SIF always is")


def _is_sif(text: str, name: str, options: Options) -> bool:
    """SIF has no signature, and with numbers for names it could be any table."""
    return (
        name.lower().endswith((".sif", ".sif.gz")) and options.source is None and not options.form
    )


FORMAT = Format(_is_sif, read_sif)
