"""An annotated graph as a table of nodes and a table of edges, as Gephi imports them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import networkx as nx

from nx_signed._cli.output import Table, save
from nx_signed._core.building import Attributes
from nx_signed.io._writing.flat import flat_graph


def table_files(path: str) -> dict[str, str]:
    """The files that a CSV output stands for, each with the table that it gets."""
    if not path.lower().endswith(".csv"):
        return {}
    for kind in ("nodes", "edges"):
        if Path(path).stem.lower().endswith(kind):
            return {path: kind}
    return {path: "nodes", f"{path[:-4]}.edges{path[-4:]}": "edges"}


def save_tables(G: nx.Graph, path: str) -> None:
    H = flat_graph(G, lambda value: value if isinstance(value, int | float) else str(value))
    kind = "Directed" if H.is_directed() else "Undirected"
    tables = {
        "nodes": _table(["Id"], (([node], own) for node, own in H.nodes(data=True))),
        "edges": _table(
            ["Source", "Target", "Type"], (([u, v, kind], tie) for u, v, tie in H.edges(data=True))
        ),
    }
    for file, which in table_files(path).items():
        save(tables[which], file)


def _table(first: list[str], items: Iterable[tuple[list[Any], Attributes]]) -> Table:
    rows = list(items)
    keys = list(dict.fromkeys(key for _, attributes in rows for key in attributes))
    taken = {title.lower() for title in first}
    header = [*first, *(f"original_{key}" if key.lower() in taken else key for key in keys)]
    return Table(header, [[*cells, *(own.get(key, "") for key in keys)] for cells, own in rows])
