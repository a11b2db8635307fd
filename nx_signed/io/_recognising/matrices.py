"""The evidence for a square matrix: the same labels on both sides, or a symmetric square."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import ABSENCE, CODE, NUMBER, VALUE, Column
from nx_signed.io._cells.grid import TOP_ROWS, Grid
from nx_signed.io._cells.table import Table, table_of
from nx_signed.io._cells.titles import matched_labels, named_ends, names_a_value
from nx_signed.io._cells.values import PRINTED, is_missing, is_value
from nx_signed.io._recognising.layout import NARROW, rule_under
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles, as_runs, named
from nx_signed.io._recognising.sides import titled_side

_NUMBERED = re.compile(r"(?:V|X|Var|col(?:umn)?[ _]?|\[,)?(\d+)\]?\.?|\((\d+)\)", re.IGNORECASE)


def matrices(grid: Grid, options: Options) -> Iterator[Proposal]:
    """A matrix begins on the row from which it is square, so each such row is tried."""
    height, width = grid.cells.shape
    if height > width + TOP_ROWS or options.where or options.target is not None:
        return
    if grid.header is False and not options.form:  # an array that is not square
        return
    lines, titles = grid.lines.tolist(), True
    fixed = options.skip_lines is not None or options.transpose or grid.header is not None
    for top, row in enumerate(grid.rows(1 if fixed else TOP_ROWS)):
        used = int(grid.cells[top:].any(axis=0).sum())
        if fixed or height - top - 2 <= used <= 2 * (height - top) + 1:
            skipped = (
                list(options.skip_lines or ()) if fixed else lines[:top] + rule_under(grid, top)
            )
            for header in {options.header, grid.header} - {None} or (True, False):
                own: Roles = {"form": "matrix", "header": header, "skip_lines": skipped}
                table = table_of(grid, replace(options, **own))
                for found in _squares(table, options):
                    # Only a match of labels can outweigh rows above that would be lost as titles.
                    if titles or found.evidence is Evidence.SIGNATURE:
                        yield found._replace(roles=own | found.roles)
                    if found.evidence is Evidence.SIGNATURE:
                        return
        filled = sum(map(bool, row))
        as_a_row = filled == np.count_nonzero(grid.cells[-1]) or filled >= max(NARROW, used - 1)
        commented = top == 0 and grid.commented_header
        titles &= commented or not (as_a_row or sum(map(is_value, row[:TOP_ROWS])) > 1)
        if not titles and top > NARROW:
            return


def _squares(table: Table, options: Options) -> Iterator[Proposal]:
    columns, size = list(table.columns.values()), len(table)
    if not size or len(columns) < 2:
        return

    def roles(label: Column | None, cells: list[Column]) -> dict[str, object]:
        return {"source": named(label), "columns": options.columns or as_runs(table, cells)}

    if options.columns is not None and options.form == "matrix":
        cells = table.several(options.columns, "columns")
        rest = [table.names(options.source, "source")] if options.source else table.others(*cells)
        yield Proposal(Evidence.SIGNATURE, roles(next(iter(rest), None), cells))
        return
    given = dict(zip(columns, table.given_titles))
    for label in columns if table.has_header else ():
        if "" in label.texts or not (label is columns[0] or label.texts[0] in table.columns):
            continue
        # Votes match a row by chance, and the values of a symmetric matrix always do.
        valued = label.is_measured or (label.share(CODE) == 1 and label is not columns[0])
        if valued and not (label is columns[0] and label.is_unique):
            continue
        others = [column for column in columns if column is not label]
        order = matched_labels([given[column] for column in others], label.cells())
        # One name that matches one of several titles is chance, as where two ties share a node.
        if order is not None and (size > 1 or len(others) == 1):
            cells = [others[place] for place in order]
            remarks = not any(c.share(VALUE) for c in set(others) - set(cells) if c.titled)
            # Member 1 is not bill 1, unless the values show a matrix.
            if remarks and label.is_whole and titled_side(label) and _regularity(table, cells) == 0:
                return
            if remarks and _is_corner(
                given[label] or ("x" if label is not columns[0] else ""), cells
            ):
                yield Proposal(Evidence.SIGNATURE, roles(label, cells))
                return
        odd = label.names ^ set(given.values()) - {""}
        naming = label.is_unique and not (given[label] or label.mostly(NUMBER))
        if (
            order is None
            and naming
            and 0 < len(odd) < size > 2
            and _share_of_values(others) > 1 / 2
        ):
            own = roles(label, others)
            settle = partial(_mismatch, min(odd), table, label, others, own)
            yield Proposal(Evidence.SIGNATURE, own, settle=settle)
            return
    first, titles = columns[0], [title for title in given.values() if title]
    if table.has_header and (named_ends(titles) or size <= 2 * NARROW and names_a_value(titles)):
        return
    fewest = size - (not table.has_header and _lacks_diagonal(table, columns[1:]))
    is_label = first.is_unique and not (
        first.is_measured and first.share(NUMBER) or "" in first.texts
    )
    if is_label and fewest <= len(columns) - 1 <= size:
        if not table.has_header or _are_numbered(titles[-size:]):
            yield from _unlabelled(table, columns[1:], roles(first, columns[1:]))
        elif not given[first] and _are_numbered(first.cells()):
            yield from _unlabelled(table, columns[1:], roles(None, columns[1:]))
    measured = any(re.fullmatch(r"[-+][\d.,]*|\d*[.,]\d*[1-9]\d*", title) for title in titles)
    if len(columns) == size and len(set(titles)) == size * table.has_header and not measured:
        yield from _unlabelled(table, columns, roles(None, columns))


def _lacks_diagonal(table: Table, cells: list[Column]) -> bool:
    """Whether the cells are a lower triangle whose rows end in ties, and not in all 0 or all 1."""
    if len(cells) != len(table) - 1 or np.triu(table.block(cells)).any():
        return False
    row_ends = {column.meant[1][column.at[row]] for row, column in enumerate(cells, 1)}
    return row_ends not in ({0}, {1})


def _is_corner(corner: str, cells: list[Column]) -> bool:
    """Whether the first cell can be a caption, and not a tie's source or a matrix's first value."""
    if corner and (is_value(corner) and not corner.isalpha() or is_missing(corner)):
        return len(cells) > 3 and _are_numbered([column.title for column in cells])
    return not corner or len(cells) > 1 and _share_of_values(cells) > 1 / 2


def _share_of_values(cells: list[Column]) -> float:
    """Of the filled cells. Each column may have a mark, such as x, on the diagonal."""
    filled = sum(column.filled for column in cells)
    marks = sum(not {"x", "X", "*"}.isdisjoint(column.texts) for column in cells)
    return (marks + sum(column.filled * column.share(VALUE) for column in cells)) / max(filled, 1)


def _are_numbered(labels: list[str]) -> bool:
    found = [_NUMBERED.fullmatch(label) for label in labels]
    numbers = [int(match[1] or match[2]) if match else -1 for match in found]
    return numbers in (list(range(len(labels))), list(range(1, len(labels) + 1)))


def _mismatch(odd: str, table: Table, label: Column, cells: list[Column], roles: Roles) -> Roles:
    """Labels that differ are a slip, unless the values leave no doubt that they are shortened."""
    cause = f"this looks like a square matrix, but {shown(odd)} labels only a row or a column"
    if any(c.title != name and c.title in label.names for c, name in zip(cells, label.cells())):
        # Pairing the rows and columns by their places would give ties to the wrong nodes.
        raise BadFile(f"{cause}. Give every node both a row and a column", table.header_line)
    if not NARROW < len(table) == len(cells) or _regularity(table, cells) < 2:
        raise BadFile(cause, table.header_line, [{"form": "matrix"} | roles])
    assume(f"{cause}; the nodes are named as the rows are")
    return {}


def _regularity(table: Table, cells: list[Column]) -> int:
    """How many marks of a matrix it has: symmetry or a blank half, and a diagonal of 0 or of 1."""
    size = len(table)
    values = np.full((size, size), np.nan)
    for place, column in enumerate(cells):
        values[:, place] = np.where(column.of_kind(ABSENCE), np.nan, column.meant[1])[column.at]
    mirrored = np.isclose(values, values.T, atol=PRINTED, equal_nan=True).all()
    halved = any(np.isnan(own[np.triu_indices(size, 1)]).all() for own in (values, values.T))
    even = set(np.nan_to_num(values.diagonal()).round(6).tolist()) in ({0}, {1})
    return int((mirrored or halved) and (even or size > 2)) + even


def _unlabelled(table: Table, cells: list[Column], roles: dict[str, object]) -> Iterator[Proposal]:
    """Without labels on both sides, the values must show what a list would only by chance."""
    size = len(table)
    firsts = [column.texts[column.at[0]] for column in cells]
    titled = any(len(cell) > 1 and not (is_value(cell) or is_missing(cell)) for cell in firsts)
    if size < 2 or titled or _share_of_values(cells) <= 0.9 or any(c.is_time for c in cells):
        return
    regular = _regularity(table, cells)
    ends = list(table.columns.values())[:2]
    could_be_ends = len(table.columns) <= NARROW and all(
        c.is_whole and not c.is_measured and c.filled == size for c in ends
    )
    voters = table.has_header and titled_side(ends[0]) and ends[0] not in cells
    if regular > could_be_ends:
        evidence = Evidence.TITLES
    elif (
        regular
        or not (could_be_ends or voters)
        and any(c.filled < size or (c.values(VALUE) <= 0).any() for c in cells)
    ):
        evidence = Evidence.SHAPE
    else:
        evidence = Evidence.POSSIBLE
    yield Proposal(evidence, roles, "it is square, but has no other mark of a matrix")
