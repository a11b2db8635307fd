"""Tables written on one line, with a bar between their rows."""

import re

import nx_signed as nxs
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import split_text
from nx_signed.io._cells.table import table_of


def lines(text):
    return text.replace("|", "\n") + "\n"


def grid(text):
    return split_text(lines(text))


def table(text, header=True, **options):
    return table_of(grid(text), Options(header=header, **options))


def of_columns(**cells):
    """A table from the cells of each column, between spaces. An underscore is an empty cell."""
    rows = zip(*([title, *own.split()] for title, own in cells.items()), strict=True)
    return "|".join(",".join(cell.replace("_", " ").strip() for cell in row) for row in rows)


def columns(text, **options):
    return list(table(text, **options).columns.values())


def column(cells, title="z", **options):
    return columns(of_columns(**{title: cells, "pad": "p " * len(cells.split())}), **options)[0]


def counting(first, count, step=1):
    return " ".join(str(first + step * n) for n in range(count))


def titles(found):
    return " ".join(own.title for own in found)


def gist(G):
    """The form and the naming columns that the line of a reading gives, such as "edges a>b"."""
    said = G.graph["reading"].split(";")[0].replace("in column ", "").replace("'", "")
    for pattern, short in [
        (r"an edge list with source (.+?), target ([^,]+).*", r"edges \1>\2"),
        (r"nominations by (.+?),.*", r"nominations \1"),
        (r"a list of votes with actor (.+?), item ([^,:]+).*", r"list \1>\2"),
        (r"a sheet of votes with an (\w+) on each row, (?:named in (\w+))?.*", r"\1s \2"),
        (r"a matrix .*", "matrix " + " ".join(G)),
        (r"the Pearson correlations .*", "variables " + " ".join(G)),
    ]:
        if match := re.fullmatch(pattern, said):
            return match.expand(short).strip()
    raise AssertionError(said)


def outcome(path, **options):
    """The gist of a file's reading, or "refused" and then the gist of the first suggestion."""
    try:
        return gist(nxs.read_graph(path, **options))
    except ValueError as error:
        offered = [gist(nxs.read_graph(path, **own)) for own in error.suggestions[:1]]
        return ", with ".join(["refused", *offered])
