"""Tables written on one line, with a bar between their rows."""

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


def proposed(proposer, text, header=True, **options):
    """Each proposal as its evidence and its ends, such as "SHAPE a>b"."""
    found = proposer(table(text, header, **options), Options(header=header, **options))
    return "; ".join(
        f"{own.evidence.name} {own.roles.get('source') or ''}>{own.roles.get('target') or ''}"
        for own in found
    ).replace("column_", "")
