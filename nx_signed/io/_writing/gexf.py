"""A graph as a GEXF file for Gephi."""

import gzip
import math
import os
from collections.abc import Hashable, Iterator
from contextlib import nullcontext
from typing import Any, NamedTuple

import networkx as nx

from nx_signed._core.atomic import replacing
from nx_signed._core.building import Attributes
from nx_signed._core.memory import paused_collector
from nx_signed._core.network import is_transition_graph, read_edges
from nx_signed._core.palette import channels, sign_colour
from nx_signed._core.types import Floats
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._cells.table import table_of
from nx_signed.io._formats.gexf.exact import VERSION, plain, stored
from nx_signed.io._formats.gexf.viz import viz_elements, writable_viz
from nx_signed.io._loading.in_memory import GraphLike, graph_from
from nx_signed.io._writing.gexf_columns import Columns, legible, quoted

# An edge's kind, which keeps Gephi from adding a hostile tie to a friendly one, came with GEXF
# 1.3. Older releases of NetworkX cannot read that, so only a multigraph is written in it.
_NAMESPACES = {"1.2": "http://www.gexf.net/1.2draft", "1.3": "http://gexf.net/1.3"}
_LIGHTEST = 1e-30  # Gephi drops an edge of weight 0, and may hold weights in 32 bits
# Titles that NetworkX or graphology-gexf use for something else.
_NODE_TITLES = {"label", "viz", "node_for_adding", "self", "pid", "__proto__"}
_EDGE_TITLES = {"label", "viz", "id", "key", "weight", "networkx_key", "self", "__proto__"} | {
    f"{end}_{word}_edge" for end in "uv" for word in ("of", "for")
}


def write_gexf(
    G: GraphLike,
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
    G : NetworkX graph, DataFrame or array
        One without any signs, such as a transition graph, is written as all positive.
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
    G, sign, weight = graph_from(G, sign, weight)
    values = read_edges(G, None if _is_unsigned(G, sign) else sign, weight).values
    packed = os.fspath(path).lower().endswith(".gz")
    with (
        paused_collector(),
        replacing(path) as file,
        gzip.GzipFile("", "wb", 6, file, mtime=0) if packed else nullcontext(file) as stream,
    ):
        for piece in _document(G, values, sign, weight):
            stream.write(piece.encode())


def _is_unsigned(G: nx.Graph, sign: Hashable) -> bool:
    """Whether there are no signs, not even under another name that the user forgot to pass."""
    if sign != "sign" or not isinstance(G, nx.Graph):
        return False
    ties = [tie for *_, tie in G.edges(data=True)]
    names = {name for tie in ties for name in tie}
    if sign in names:
        return False
    if is_transition_graph(G):  # its kinds of move only sound like signs
        return True
    grid = grid_of_columns({name: [plain(tie.get(name)) for tie in ties] for name in names})
    columns = table_of(grid, Options(header=True)).columns.values()
    return not any(column.is_signs and column.has_negatives for column in columns)


def _document(G: nx.Graph, values: Floats, sign: Hashable, weight: Hashable) -> Iterator[str]:
    names = list(map(plain, G))
    ids = _ids(names)
    nodes = [_Item(plain(attributes)) for _, attributes in G.nodes(data=True)]
    listed = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    looks = _EdgeLooks()
    edges = [
        _Edge(plain(edge[-1]), value, sign, weight, looks)
        for edge, value in zip(listed, values.tolist())
    ]
    node_columns = Columns((node.values for node in nodes), _NODE_TITLES, _shadowed(nodes))
    edge_columns = Columns((edge.values for edge in edges), _EDGE_TITLES, _shadowed(edges))
    faint = (abs(values) < _LIGHTEST).any() and edge_columns.add_copy("true_weight", "double")

    about = plain(G.graph)
    title = legible(about["name"]) if about.get("name") else ""
    described = f"<description>{quoted(title)[1:-1]}</description>" if title else ""
    kind = "directed" if G.is_directed() else "undirected"
    version = "1.3" if G.is_multigraph() else "1.2"
    space = _NAMESPACES[version]
    yield (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="{version}">'
        f"{stored(format=VERSION)}\n  <meta><creator>nx-signed</creator>{described}</meta>\n"
        f'  <graph defaultedgetype="{kind}" mode="static">'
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
    for number, ((u, v, *rest), edge, strength) in enumerate(
        zip(listed, edges, abs(values).tolist())
    ):
        head = f'id="{number}" source={quoted_ids[u]} target={quoted_ids[v]}'
        head += f' weight="{max(strength, _LIGHTEST)!r}"' if edge.weighted else ""
        head += f' kind="{edge.kind}"' if G.is_multigraph() else ""
        head += f" label={quoted(edge.label)}" if edge.label else ""
        true = f'<attvalue for={faint} value="{strength!r}"/>' if strength < _LIGHTEST else ""
        exact = {"key": plain(rest[0])} if G.is_multigraph() else {}
        yield edge.element("edge", head, edge_columns, true, exact)
    yield "    </edges>\n  </graph>\n</gexf>\n"


def _ids(names: list[Any]) -> list[str]:
    """Distinct texts for the nodes. Of 1 and "1", the text keeps its name."""
    order = sorted(range(len(names)), key=lambda i: names[i] != legible(names[i]))
    texts = distinct_names([legible(names[i]) or '""' for i in order])
    return [text for _, text in sorted(zip(order, texts))]


def _shadowed(items: list[Any]) -> set[str]:
    tags = {tag for item in items for tag in item.look.tags}
    return tags - {"position"} | (set("xyz") if "position" in tags else set())


class _Look(NamedTuple):
    """What becomes of a ``viz`` attribute."""

    tags: tuple[str, ...]
    xml: str
    is_whole: bool  # whether GEXF's elements hold all of it
    is_exact: bool  # whether a reader can tell from them what it was


def _look_of(viz: Any, owner: str, side: int = 0) -> _Look:
    """An edge without a colour of its own gets that of its `side`."""
    written = writable_viz(viz, owner)
    is_whole = is_exact = bool(written) and written == viz
    if side:
        colour = {"color": channels(sign_colour(side))}
        is_exact = is_whole and written != colour and "color" in written
        written = colour | written
    return _Look(tuple(written), viz_elements(written), is_whole, is_exact)


class _EdgeLooks(dict[tuple[str, int], _Look]):
    """A million edges have only a few looks among them, and each is worked out once."""

    def of(self, viz: Any, side: int) -> _Look:
        if (key := (repr(viz), side)) not in self:
            self[key] = _look_of(viz, "edge", side)
        return self[key]


class _Item:
    """The attributes of a node or an edge, sorted by the part of GEXF that holds them."""

    def __init__(self, values: Attributes, look: _Look | None = None) -> None:
        self.values, self.look = values, look or _look_of(values.get("viz"), "node")
        self.inexact: Attributes = {}
        if "viz" in values and not self.look.is_exact:
            self.inexact["viz"] = values["viz"]
        if self.look.is_whole:
            del values["viz"]
        self.label = ""
        if "label" in values:
            label = values.pop("label")
            self.label = "" if label is None else legible(label)
            if self.label != label or not label:
                self.inexact["label"] = label

    def element(self, tag: str, head: str, columns: Columns, more: str, exact: Attributes) -> str:
        cells, inexact = columns.cells(self.values)
        body = stored(**exact, values=inexact | self.inexact)
        body += f"<attvalues>{cells}{more}</attvalues>" if cells else ""
        return f"      <{tag} {head}>{body}{self.look.xml}</{tag}>\n"


class _Edge(_Item):
    def __init__(
        self, values: Attributes, value: float, sign: Hashable, weight: Hashable, looks: _EdgeLooks
    ) -> None:
        side = int(math.copysign(1, value))
        self.weighted = weight is not None and weight in values
        given = values.pop("weight", None) if weight == "weight" else None
        for name, role in (("sign", sign), ("weight", weight)):
            if name in values and role != name:
                values[f"original_{name}"] = values.pop(name)
        values["sign"] = side
        super().__init__(values, looks.of(values.get("viz"), side))
        self.kind = "friendly" if side > 0 else "hostile"
        if self.weighted:
            given = given if isinstance(given, int | float) else abs(float(value))
            if given < _LIGHTEST:
                self.inexact["weight"] = given
