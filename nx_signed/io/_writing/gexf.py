"""A graph or a timeline as a GEXF file for Gephi."""

from __future__ import annotations

import gzip
import math
import os
import re
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import nullcontext
from typing import Any, NamedTuple

import networkx as nx

from nx_signed._core.atomic import replacing
from nx_signed._core.building import Attributes
from nx_signed._core.memory import paused_collector
from nx_signed._core.network import GraphLike, graph_from, is_transition_graph, read_edges
from nx_signed._core.palette import NEUTRAL, channels, sign_colour
from nx_signed._core.progress import doing
from nx_signed._core.types import Floats
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._cells.table import table_of
from nx_signed.io._formats.gexf import (
    STATIC_VERSION,
    VERSION,
    plain,
    stored,
    viz_elements,
    writable_viz,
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
        pieces = dynamic_document(G._dynamic_graph())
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


class Look(NamedTuple):
    """What becomes of a ``viz`` attribute."""

    tags: tuple[str, ...]
    xml: str
    is_whole: bool  # whether GEXF's elements hold all of it
    is_exact: bool  # whether a reader can tell from them what it was


class _EdgeLooks(dict[tuple[str, int], Look]):
    """A million edges have only a few looks among them, and each is worked out once."""

    def of(self, viz: Any, side: int) -> Look:
        if (key := (repr(viz), side)) not in self:
            self[key] = look_of(plain(viz), "edge", side)
        return self[key]


class Item:
    """The attributes of a node or an edge, sorted by the part of GEXF that holds them."""

    def __init__(self, values: Attributes, look: Look | None = None) -> None:
        self.values, self.look = values, look or look_of(values.get("viz"), "node")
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

    def element(
        self, tag: str, head: str, columns: Columns, more: str, exact: Attributes, spells: str = ""
    ) -> str:
        cells, inexact = columns.cells(self.values)
        inexact |= self.inexact
        body = stored(**exact, values=inexact) if exact or inexact else ""
        body += f"<attvalues>{cells}{more}</attvalues>" if cells or spells else ""
        return f"      <{tag} {head}>{body}{spells}{self.look.xml}</{tag}>\n"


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


# Dynamic GEXF, in which nodes, ties and their attributes have spells, for Gephi's timeline.


class Frame(NamedTuple):
    """One period. Its start and end are both inside it, and are ISO dates or numbers."""

    name: Hashable
    start: str
    end: str
    nodes: dict[Hashable, Attributes]  # with the attributes that change
    ties: list[tuple[Hashable, Hashable, float, Attributes]]  # with their signed strengths


class DynamicGraph(NamedTuple):
    nodes: dict[Hashable, Attributes]  # with the attributes that last
    frames: list[Frame]
    directed: bool
    dated: bool
    description: str


class OverTime(ABC):
    """What `write_gexf` writes as dynamic GEXF."""

    @abstractmethod
    def _dynamic_graph(self) -> DynamicGraph: ...


def dynamic_document(dynamic: DynamicGraph) -> Iterator[str]:
    names = list(map(plain, dynamic.nodes))
    ids, row = ids_of(names), {node: place for place, node in enumerate(dynamic.nodes)}
    items = [Item(plain(attributes)) for attributes in dynamic.nodes.values()]
    lives: list[dict[int, Attributes]] = [{} for _ in names]
    # Gephi keeps two edges between one pair apart only if their kinds differ.
    edges: dict[tuple[int, int, int], dict[int, Attributes]] = defaultdict(dict)
    for place, frame in enumerate(dynamic.frames):
        for node, own in frame.nodes.items():
            lives[row[node]][place] = own
        seen = Counter[tuple[int, ...]]()
        for u, v, value, tie in frame.ties:
            one, other = (row[u], row[v]) if dynamic.directed else sorted((row[u], row[v]))
            seen[one, other] += 1
            edges[one, other, seen[one, other]][place] = plain(tie) | {_VALUE: value}
    ties = [tie for life in edges.values() for tie in life.values()]
    signed = 2 * sum(_is_negative(tie) for tie in ties) > sum(tie[_VALUE] < 0 for tie in ties)
    weighted, parallel = any("weight" in tie for tie in ties), any(key[2] > 1 for key in edges)

    states = [own for life in lives for own in life.values()]
    changing = Columns(states, NODE_TITLES, ())
    lasting = Columns((item.values for item in items), NODE_TITLES, shadowed(items), changing)
    of_ties = Columns(map(_values, ties), EDGE_TITLES, ("color",))
    spans = [(plain(frame.name), frame.start, frame.end) for frame in dynamic.frames]
    clock = f'mode="dynamic" timeformat="{"date" if dynamic.dated else "double"}"'
    weight = '      <attribute id="weight" title="Weight" type="double"/>\n' if weighted else ""
    yield (
        opening(VERSION, parallel, dynamic.description, dynamic.directed, clock)
        + stored(periods=spans, signed_weights=signed)
        + f"\n{lasting.declarations('node')}{changing.declarations('node', 'dynamic')}"
        + f"{of_ties.declarations('edge', 'dynamic', weight)}    <nodes>\n"
    )
    for name, text, item, life in zip(names, ids, items, lives):
        cells = {place: changing.each_cell(own)[0] for place, own in life.items()}
        head = f"id={quoted(text)} label={quoted(item.label or text)}"
        exact = {} if name == text else {"name": name}
        yield item.element(
            "node", head, lasting, _timed(cells, dynamic), exact, _spells(life, dynamic)
        )
    yield "    </nodes>\n    <edges>\n"
    for number, ((one, other, kind), life) in enumerate(edges.items()):
        cells, changes = {}, dict[int, Attributes]()
        for place, tie in life.items():
            cells[place], inexact = of_ties.each_cell(_values(tie))
            strength = max(abs(tie[_VALUE]), LIGHTEST)
            if weighted:
                cells[place] += [f'for="weight" value="{strength!r}"']
            if tie.get("weight", 1) != strength * (_values(tie)["sign"] if signed else 1):
                inexact["weight"] = tie.get("weight", 1.0)
            changes |= {place: inexact} if inexact else {}
        sides = {tie[_VALUE] < 0 for tie in life.values()}
        colour = NEUTRAL if len(sides) > 1 else sign_colour(-1 if sides.pop() else 1)
        head = f'id="{number}" source={quoted(ids[one])} target={quoted(ids[other])}'
        if parallel:
            head += f' kind="tie {kind}"'
        yield (
            f"      <edge {head}>{stored(changes=changes) if changes else ''}"
            f"<attvalues>{_timed(cells, dynamic)}</attvalues>{_spells(life, dynamic)}"
            f"{viz_elements({'color': channels(colour)})}</edge>\n"
        )
    yield "    </edges>\n  </graph>\n</gexf>\n"


_VALUE = ("signed", "strength")  # a key that no attribute has


def _is_negative(tie: Attributes) -> bool:
    return isinstance(weight := tie.get("weight"), int | float) and weight < 0


def _values(tie: Attributes) -> Attributes:
    others = {key: own for key, own in tie.items() if key not in (_VALUE, "weight", "viz")}
    return others | {"sign": int(math.copysign(1, tie[_VALUE]))}


def _runs(places: Any, dynamic: DynamicGraph) -> Iterator[str]:
    """The start and end of each run of periods that follow each other."""
    starts = [place for place in places if place - 1 not in places]
    ends = [place for place in places if place + 1 not in places]
    for first, last in zip(starts, ends):
        yield f'start="{dynamic.frames[first].start}" end="{dynamic.frames[last].end}"'


def _spells(life: dict[int, Attributes], dynamic: DynamicGraph) -> str:
    return f"<spells>{''.join(f'<spell {run}/>' for run in _runs(life, dynamic))}</spells>"


def _timed(cells: dict[int, list[str]], dynamic: DynamicGraph) -> str:
    places: dict[str, dict[int, None]] = defaultdict(dict)
    for place, own in cells.items():
        for cell in own:
            places[cell][place] = None
    return "".join(f"<attvalue {c} {run}/>" for c in places for run in _runs(places[c], dynamic))


# What static and dynamic GEXF share: the opening, the ids, and a node's or edge's element.


# An edge's kind, which keeps Gephi from adding a hostile tie to a friendly one, came with GEXF
# 1.3. Older releases of NetworkX cannot read that, so only a multigraph is written in it.
_NAMESPACES = {"1.2": "http://www.gexf.net/1.2draft", "1.3": "http://gexf.net/1.3"}
LIGHTEST = 1e-30  # Gephi drops an edge of weight 0, and may hold weights in 32 bits
# Titles that NetworkX or graphology-gexf use for something else.
NODE_TITLES = {"label", "viz", "node_for_adding", "self", "pid", "__proto__"}
EDGE_TITLES = {"label", "viz", "id", "key", "weight", "networkx_key", "self", "__proto__"} | {
    f"{end}_{word}_edge" for end in "uv" for word in ("of", "for")
}


def opening(
    stored_format: int, has_kinds: bool, description: str, directed: bool, mode: str
) -> str:
    """All up to the end of the graph's start tag."""
    described = f"<description>{quoted(description)[1:-1]}</description>" if description else ""
    version = "1.3" if has_kinds else "1.2"
    space = _NAMESPACES[version]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<gexf xmlns="{space}" xmlns:viz="{space}/viz" version="{version}">'
        f"{stored(format=stored_format)}\n  <meta><creator>nx-signed</creator>{described}</meta>\n"
        f'  <graph defaultedgetype="{"directed" if directed else "undirected"}" {mode}>'
    )


def ids_of(names: list[Any]) -> list[str]:
    """Distinct texts for the nodes. Of 1 and "1", the text keeps its name."""
    order = sorted(range(len(names)), key=lambda i: names[i] != legible(names[i]))
    texts = distinct_names([legible(names[i]) or '""' for i in order])
    return [text for _, text in sorted(zip(order, texts))]


def shadowed(items: list[Any]) -> set[str]:
    tags = {tag for item in items for tag in item.look.tags}
    return tags - {"position"} | (set("xyz") if "position" in tags else set())


def look_of(viz: Any, owner: str, side: int = 0) -> Look:
    """An edge without a colour of its own gets that of its `side`."""
    written = writable_viz(viz, owner)
    is_whole = is_exact = bool(written) and written == viz
    if side:
        colour = {"color": channels(sign_colour(side))}
        is_exact = is_whole and written != colour and "color" in written
        written = colour | written
    is_exact = is_exact and "a" not in written.get("color", ())
    return Look(tuple(written), viz_elements(written), is_whole, is_exact)


# Fits attributes of any name and type into GEXF's typed columns.


_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {space: f"&#{ord(space)};" for space in "\t\n\r\x85\u2028\u2029"}
)
_SPELLINGS = {
    "True": "true",
    "False": "false",
    "inf": "Infinity",
    "-inf": "-Infinity",
    "nan": "NaN",
}
_KINDS = {type(None): "none", bool: "boolean", float: "double"}
_BUILT_IN = ("id", "label", "weight", "timeset")  # the ids of Gephi's own columns
_WIDEST_INTEGER = 2**53  # JavaScript rounds larger ones


def legible(value: Any) -> str:
    """A value as text, with the characters that XML forbids written as Python would."""
    return _FORBIDDEN.sub(lambda found: ascii(found[0])[1:-1], str(value))


def quoted(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


class _Column(NamedTuple):
    id: str  # quoted
    kind: str


class Columns:
    """The columns for the nodes, or for the edges.

    A column never takes a `reserved` title, which would upset some reader. One with a
    `shadowed` title is written twice, since Gephi Lite puts the look of a node in its place.
    """

    def __init__(
        self,
        rows: Iterable[Attributes],
        reserved: Collection[str],
        shadowed: Collection[str],
        beside: Columns | None = None,
    ) -> None:
        kinds: dict[Hashable, set[str]] = defaultdict(set)
        for row in rows:
            for name, value in row.items():
                kinds[name].add(_KINDS.get(type(value)) or _kind(value))
        self._taken = {*reserved, *shadowed, *(name for name in kinds if isinstance(name, str))}
        self._columns: dict[Hashable, list[_Column]] = {}
        self._declarations: list[str] = []
        self._ids: set[str] = set(beside._ids if beside else _BUILT_IN)
        for name, found in kinds.items():
            found -= {"none"}
            kind = (
                "double" if found == {"long", "double"} else found.pop() if len(found) == 1 else ""
            )
            usable = name == legible(name) and name not in reserved and name != ""
            title = str(name) if usable else self._free(legible(name))
            exact = "" if usable else stored(name=name)
            self._columns[name] = [self._declare(title, kind or "string", exact)]
            if name in shadowed:
                copy = self._declare(self._free(title), kind or "string", stored(copy=True))
                self._columns[name].append(copy)

    def add_copy(self, title: str, kind: str) -> str:
        """Declare a column that is only for other programs, and return its quoted id."""
        return self._declare(self._free(title), kind, stored(copy=True)).id

    def _free(self, title: str) -> str:
        while title in self._taken or not title:
            title += "_"
        self._taken.add(title)
        return title

    def _declare(self, title: str, kind: str, exact: str) -> _Column:
        key = title  # Gephi heads its exports with the ids, whose letter case it ignores
        while key.lower() in self._ids:
            key += "_"
        self._ids.add(key.lower())
        head = f'<attribute id={quoted(key)} title={quoted(title)} type="{kind}"'
        self._declarations.append(
            f"      {head}>{exact}</attribute>\n" if exact else f"      {head}/>\n"
        )
        return _Column(quoted(key), kind)

    def declarations(self, owner: str, mode: str = "static", more: str = "") -> str:
        if not self._declarations:
            return ""
        body = "".join(self._declarations) + more
        return f'    <attributes class="{owner}" mode="{mode}">\n{body}    </attributes>\n'

    def cells(self, row: Attributes) -> tuple[str, Attributes]:
        """The XML of a row's values, and those values that it does not give back exactly."""
        cells, inexact = self.each_cell(row)
        return f"<attvalue {'/><attvalue '.join(cells)}/>" if cells else "", inexact

    def each_cell(self, row: Attributes) -> tuple[list[str], Attributes]:
        cells: list[str] = []
        inexact: Attributes = {}
        for name, value in row.items():
            if value is None:
                inexact[name] = None
                continue
            columns = self._columns[name]
            if columns[0].kind == "string":
                text = legible(value)
                if text != value:
                    inexact[name] = value
                text = text.translate(_ESCAPES)
            else:
                text = repr(value)
                text = _SPELLINGS.get(text, text)
            for column in columns:
                cells.append(f'for={column.id} value="{text}"')
        return cells, inexact


def _kind(value: Any) -> str:
    return "long" if type(value) is int and abs(value) <= _WIDEST_INTEGER else "string"
