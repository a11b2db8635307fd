"""What static and dynamic GEXF share: the opening, the ids, and a node's or edge's element."""

from typing import Any, NamedTuple

from nx_signed._core.building import Attributes
from nx_signed._core.palette import channels, sign_colour
from nx_signed.io._base.listing import distinct_names
from nx_signed.io._formats.gexf.exact import stored
from nx_signed.io._formats.gexf.viz import viz_elements, writable_viz
from nx_signed.io._writing.gexf_columns import Columns, legible, quoted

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


class Look(NamedTuple):
    """What becomes of a ``viz`` attribute."""

    tags: tuple[str, ...]
    xml: str
    is_whole: bool  # whether GEXF's elements hold all of it
    is_exact: bool  # whether a reader can tell from them what it was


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
