"""A first line that gives the sizes of a list of ties: its rows, its columns and its entries."""

from dataclasses import replace

from nx_signed.io._journal import skip
from nx_signed.io._options import Options
from nx_signed.io._tables.rows import Rows


def without_sizes(rows: Rows, options: Options) -> Options:
    """Remove such a line. If it gives two different sizes, the list is of two modes."""
    first = [cell.strip() for cell in rows.cells[0]]
    count = len(rows.lines) - 1
    if (
        len(first) != 3
        or not all(c.isascii() and c.isdigit() and len(c) < 15 for c in first)
        or count < 3
    ):
        return options
    height, width, entries = map(int, first)
    if entries not in ((count, 2 * count, count / 2) if height == width else (count,)):
        return options
    for place, size in enumerate((height, width)):
        names = {"".join(row[place : place + 1]).strip() for row in rows.cells[1:]}
        names.update(rows.bulk[place] if rows.bulk else ())
        if not all(n.isascii() and n.isdigit() and len(n) < 15 and int(n) <= size for n in names):
            return options
    if height != width and options.form == "edges":
        return options
    rows.start_at(1)
    skip(1, "line", "of sizes")
    return (
        options
        if height == width
        else replace(
            options,
            form="two-mode",
            header=False,
            source=options.source or 1,
            target=options.target or 2,
        )
    )
