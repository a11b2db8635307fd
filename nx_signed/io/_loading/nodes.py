"""Joins the attributes of ``nodes=`` to the nodes of a network."""

import os
from collections.abc import Hashable, Mapping
from typing import Any

from nx_signed._core.arguments import is_no_label
from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, bare_argument
from nx_signed._core.network import is_frame, is_pandas
from nx_signed.io._base.journal import skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import joined
from nx_signed.io._cells.frames import columns_of_frame
from nx_signed.io._cells.grid import as_text
from nx_signed.io._cells.sources import opened_table
from nx_signed.io._cells.values import without_point
from nx_signed.io._readers.names import set_attribute
from nx_signed.io._recognising.nodes import NodeTable, node_table
from nx_signed.io._recognising.sides import titled_side

Rows = list[tuple[Any, Attributes]]


def add_nodes(listing: Listing, options: Options) -> None:
    """A name matches a node that reads the same as text, or as a whole number."""
    given = options.nodes
    several = isinstance(given, list | tuple) and given and all(map(_is_a_table, given))
    for each in given if several else [given]:
        mode, rows = _rows(each, listing, options)
        places = _places(listing, mode)
        all_text = all(isinstance(name, str) for name, _ in listing.nodes)
        for name, attributes in rows:
            text = as_text(name)
            if (place := places.get(text, places.get(without_point(text)))) is None:
                place = places[text] = len(listing.nodes)
                prefix = "item " if mode == 1 and _items_are_prefixed(listing) else ""
                own = {} if mode is None else {"bipartite": mode}
                listing.nodes.append((prefix + text if all_text or prefix else name, own))
            elif listing.nodes[place][0] == f"{text}.0":
                listing.nodes[place] = text, listing.nodes[place][1]
            listing.nodes[place][1].update(attributes)


def _is_a_table(given: Any) -> bool:
    return (
        is_frame(given)
        or isinstance(given, os.PathLike)
        or (isinstance(given, str) and os.path.isfile(given))
    )


def _items_are_prefixed(listing: Listing) -> bool:
    return str(next(n for n, own in listing.nodes if own["bipartite"] == 1)).startswith("item ")


def _places(listing: Listing, mode: int | None) -> dict[str, int]:
    """The nodes by each way to name them. Those of the given mode come first."""
    found: dict[str, int] = {}
    for place, (name, own) in sorted(
        enumerate(listing.nodes), key=lambda n: n[1][1].get("bipartite") == mode
    ):
        text = as_text(name)
        plain = text.removeprefix("item ") if mode == 1 == own["bipartite"] else text
        found |= {without_point(plain): place, plain: place, text: place}
    return found


def _rows(given: Any, listing: Listing, options: Options) -> tuple[int | None, Rows]:
    """Of a table of votes, whether the rows are actors (0) or items (1); and the rows."""
    usual = 0 if listing.of_votes else None
    if isinstance(given, str | os.PathLike):
        with opened_table(given, options.encoding) as grid:
            names = {
                *_places(listing, usual),
                *_places(listing, 1 if listing.of_votes else None),
            }
            found = node_table(
                grid, names, options.decimal, [t for own in listing.keys_by_mode for t in own]
            )
            mode, found = _mode(found, listing) if listing.of_votes else (None, found)
            rows = _file_rows(found, may_repeat=listing.of_votes)
        return mode, _of_this_session(rows, listing, mode)
    if is_frame(given):
        return _frame_rows(given, listing, usual)
    if isinstance(given, Mapping) and all(isinstance(own, Mapping) for own in given.values()):
        return usual, list(given.items())
    if isinstance(given, list | tuple | set | range) and all(
        isinstance(n, Hashable) for n in given
    ):
        return usual, [(name, {}) for name in given]
    raise BadFile(
        f"{bare_argument('nodes')} must be a file, a DataFrame, a list of nodes or a "
        f"{{node: {{attribute: value}}}} dict, not {type(given).__name__}"
    )


def _mode(found: NodeTable, listing: Listing) -> tuple[int, NodeTable]:
    """A table is joined on the columns that named the actors or the items, if it has them."""
    columns = found.table.columns
    for mode, titles in enumerate(listing.keys_by_mode):
        if titles and all(title in columns for title in titles):
            key = joined([columns[title] for title in titles])
            if (
                key.is_unique
                or not mode
                and not {*listing.keys_by_mode[1]} <= {*columns}
                or not listing.keys_by_mode[1]
            ):
                return mode, found._replace(key=key)
    items = [
        c
        for c in columns.values()
        if titled_side(c) < 0 and c.is_unique and c.names & {*_places(listing, 1)}
    ]
    if items:
        return 1, found._replace(key=items[0])
    actors = {as_text(name) for name, own in listing.nodes if own["bipartite"] == 0}
    return int(
        {without_point(name) for name in actors}.isdisjoint(map(without_point, found.key.names))
    ), found


def _file_rows(found: NodeTable, may_repeat: bool) -> Rows:
    table, key = found
    if "" in key.texts:
        raise BadFile("this row names no node", table.lines[key.first_row("")])
    names, seen = key.cells(), dict[str, int]()
    for row, name in enumerate(names if not may_repeat else ()):
        if seen.setdefault(name, row) != row:
            raise BadFile(f"the node {shown(name)} has a second row", table.lines[row])
    attributes: list[Attributes] = [{} for _ in names]
    for column in table.others(key):
        set_attribute(attributes, column.title, table.attribute(column))
    return list(zip(names, attributes))


def _of_this_session(rows: Rows, listing: Listing, mode: int | None) -> Rows:
    """A list of members may cover other sessions too. The votes' constant columns tell which."""
    if mode is None:
        return rows
    actors = [own for _, own in listing.nodes if own["bipartite"] == 0]
    constant = {k: v for k, v in actors[0].items() if all(own.get(k) == v for own in actors)}
    fits = [
        all(as_text(own.get(k, v)) == as_text(v) for k, v in constant.items()) for _, own in rows
    ]
    places, found = _places(listing, mode), dict[str, tuple[Any, Attributes]]()
    for fit, (name, own) in sorted(zip(fits, rows), key=lambda row: row[0]):
        if fit or without_point(name) in places:
            found[name] = name, own
    skip(
        len(rows) - len(found),
        "row",
        f"of {bare_argument('nodes')} for other sessions, or before a node's last",
    )
    return list(found.values())


def _frame_rows(frame: Any, listing: Listing, mode: int | None) -> tuple[int | None, Rows]:
    columns, index = columns_of_frame(frame), frame.index.tolist() if is_pandas(frame) else []
    titled = [
        m for m, own in enumerate(listing.keys_by_mode) if len(own) == 1 and own[0] in columns
    ]
    mode = titled[0] if titled else mode
    known = _places(listing, mode)

    def matches(values: list[Any]) -> int:
        return len(known.keys() & set(map(as_text, values)))

    key = (
        listing.keys_by_mode[titled[0]][0]
        if titled
        else max(columns, key=lambda title: matches(columns[title]), default=None)
    )
    names = (
        columns.pop(key)
        if columns and (titled or matches(columns[key]) >= matches(index))
        else index
    )
    if known and not matches(names):
        raise BadFile(f"no column of {argument('nodes')} names a node of the network")
    if len(set(names)) < len(names) or any(map(is_no_label, names)):
        raise BadFile(f"{argument('nodes')} must name each node once, on every row")
    return mode, [
        (
            name,
            {title: cells[row] for title, cells in columns.items() if not is_no_label(cells[row])},
        )
        for row, name in enumerate(names)
    ]
