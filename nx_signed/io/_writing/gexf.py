"""A graph as a GEXF file for Gephi."""

import gzip
import math
import os
from collections.abc import Hashable, Iterator
from contextlib import nullcontext
from typing import Any

import networkx as nx

from nx_signed._core.atomic import replacing
from nx_signed._core.building import Attributes
from nx_signed._core.memory import paused_collector
from nx_signed._core.network import GraphLike, graph_from, is_transition_graph, read_edges
from nx_signed._core.progress import doing
from nx_signed._core.types import Floats
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._cells.table import table_of
from nx_signed.io._formats.gexf.exact import STATIC_VERSION, plain, stored
from nx_signed.io._writing.dynamic_gexf import OverTime, dynamic_document
from nx_signed.io._writing.gexf_columns import Columns, legible, quoted
from nx_signed.io._writing.gexf_parts import (
    EDGE_TITLES,
    LIGHTEST,
    NODE_TITLES,
    Item,
    Look,
    ids_of,
    look_of,
    opening,
    shadowed,
)


@doing("writing GEXF")
def write_gexf(
    G: GraphLike | OverTime,
    path: str | os.PathLike[str],
    *,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> None:
    """Write a graph for Gephi, which cannot lay out negative weights.

    Each edge gets its strength as its weight, and its sign as the attribute ``sign`` and as a
    colour. A ``viz`` attribute, as `annotate` makes, gives colours, sizes and positions.
    `read_graph` gives back the same nodes, weights and attributes. The file is replaced whole
    or not at all.

    Parameters
    ----------
    G : NetworkX graph, DataFrame, array or Timeline
        One without any signs, such as a transition graph, is written as all positive. A
        timeline becomes dynamic GEXF, in which the group, the sign and the strength change with
        time. Its dense periods keep only each node's strongest ties, which a note says.
    path : str or path
        A name that ends in ``.gz`` is compressed.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    None

    See Also
    --------
    annotate, read_graph

    Examples
    --------
    >>> import pathlib, tempfile, nx_signed
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "tribes.gexf")
    ...     nx_signed.write_gexf(nx_signed.highland_tribes_graph(), path)
    ...     nx_signed.read_graph(path)["Gavev"]["Ove"]
    {'sign': -1}
    """
    if isinstance(G, OverTime):
        pieces = dynamic_document(G._film())
    else:
        G, sign, weight = graph_from(G, sign, weight)
        values = read_edges(G, None if _is_unsigned(G, sign) else sign, weight).values
        pieces = _document(G, values, sign, weight)
    packed = os.fspath(path).lower().endswith(".gz")
    with (
        paused_collector(),
        replacing(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        for piece in pieces:
            stream.write(piece.encode())


def _is_unsigned(G: nx.Graph, sign: Hashable) -> bool:
    """Whether there are no signs, not even under another name that the user forgot to pass."""
    if sign != "sign" or not isinstance(G, nx.Graph):
        return False
    if any(sign in tie for *_, tie in G.edges(data=True)):
        return False
    ties = [tie for *_, tie in G.edges(data=True)]
    names = {name for tie in ties for name in tie}
    if is_transition_graph(G):  # its kinds of move only sound like signs
        return True
    grid = grid_of_columns({name: [plain(tie.get(name)) for tie in ties] for name in names})
    columns = table_of(grid, Options(header=True)).columns.values()
    return not any(column.is_signs and column.has_negatives for column in columns)


def _document(G: nx.Graph, values: Floats, sign: Hashable, weight: Hashable) -> Iterator[str]:
    names = list(map(plain, G))
    ids = ids_of(names)
    nodes = [Item(plain(attributes)) for _, attributes in G.nodes(data=True)]
    listed = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    looks = _EdgeLooks()
    edges = [
        _Edge(edge[-1], value, sign, weight, looks) for edge, value in zip(listed, values.tolist())
    ]
    node_columns = Columns((node.values for node in nodes), NODE_TITLES, shadowed(nodes))
    edge_columns = Columns((edge.values for edge in edges), EDGE_TITLES, shadowed(edges))
    faint = (abs(values) < LIGHTEST).any() and edge_columns.add_copy("true_weight", "double")

    about = plain(G.graph)
    title = legible(about["name"]) if about.get("name") else ""
    yield opening(STATIC_VERSION, G.is_multigraph(), title, G.is_directed(), 'mode="static"')
    yield (
        f"{stored(multigraph=G.is_multigraph(), values=about)}\n"
        f"{node_columns.declarations('node')}{edge_columns.declarations('edge')}    <nodes>\n"
    )
    for name, text, node in zip(names, ids, nodes):
        if node.label == text:  # which a reader takes for no label
            node.inexact["label"] = text
        exact = {} if name == text else {"name": name}
        head = f"id={quoted(text)} label={quoted(node.label or text)}"
        yield node.element("node", head, node_columns, "", exact)
    yield "    </nodes>\n    <edges>\n"
    quoted_ids = dict(zip(G, map(quoted, ids)))
    parallel, strengths = G.is_multigraph(), abs(values).tolist()
    for number, ((u, v, *rest), edge, strength) in enumerate(zip(listed, edges, strengths)):
        head = f'id="{number}" source={quoted_ids[u]} target={quoted_ids[v]}'
        head += f' weight="{max(strength, LIGHTEST)!r}"' if edge.weighted else ""
        head += f' kind="{edge.kind}"' if parallel else ""
        head += f" label={quoted(edge.label)}" if edge.label else ""
        true = f'<attvalue for={faint} value="{strength!r}"/>' if strength < LIGHTEST else ""
        exact = {"key": plain(rest[0])} if parallel else {}
        yield edge.element("edge", head, edge_columns, true, exact)
    yield "    </edges>\n  </graph>\n</gexf>\n"


class _EdgeLooks(dict[tuple[str, int], Look]):
    """A million edges have only a few looks among them, and each is worked out once."""

    def of(self, viz: Any, side: int) -> Look:
        if (key := (repr(viz), side)) not in self:
            self[key] = look_of(plain(viz), "edge", side)
        return self[key]


class _Edge(Item):
    def __init__(
        self, tie: Attributes, value: float, sign: Hashable, weight: Hashable, looks: _EdgeLooks
    ) -> None:
        side = int(math.copysign(1, value))
        look = looks.of(tie.get("viz"), side)
        values = plain({**tie, "viz": None} if look.is_exact else tie)  # the look has all of that
        self.weighted = weight is not None and weight in values
        given = values.pop("weight", None) if weight == "weight" else None
        for name, role in (("sign", sign), ("weight", weight)):
            if name in values and role != name:
                values[f"original_{name}"] = values.pop(name)
        values["sign"] = side
        super().__init__(values, look)
        self.kind = "friendly" if side > 0 else "hostile"
        if self.weighted:
            given = given if isinstance(given, int | float) else abs(float(value))
            if given < LIGHTEST:
                self.inexact["weight"] = given
