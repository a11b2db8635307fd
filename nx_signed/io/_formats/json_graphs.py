"""JSON: the node-link form of NetworkX and D3, Cytoscape's, and tables as pandas writes them."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from nx_signed._core.building import Attributes
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.grid import Grid, grid_of_columns
from nx_signed.io._formats.edge_attributes import named_by_label, records_listing, with_signs
from nx_signed.io._formats.format import Format

_START = re.compile(r'\s*(\{\s*"[^"\n]*"\s*:|\[\s*\{)')


def _read(text: str, options: Options) -> Listing | Grid:
    try:
        root = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise BadFile(f"the JSON is broken: {error}") from None
    if columns := _table(root):
        return replace(grid_of_columns(columns), originals=[])  # names in a file are text
    root = {"elements": root} if isinstance(root, list) else root
    if "elements" in root:
        form, about = "Cytoscape JSON", root.get("data")
        nodes, edges = _cytoscape(root["elements"])
    elif "links" in root or "edges" in root:
        form, about = "node-link JSON", root.get("graph")
        nodes = _records(root.get("nodes", []), "nodes")
        edges = _records(root["links"] if "links" in root else root["edges"], "links")
    else:
        raise BadFile("it is JSON, but has no 'links', 'edges' or 'elements', as a network has")
    named = [
        (_name(node.pop("id")) if "id" in node else str(place), node)
        for place, node in enumerate(nodes)
    ]
    if len(dict(named)) < len(named):
        raise BadFile("two of its nodes have the same id")
    for name, node in named:
        if form.startswith("Cyto") and str(node.get("value")) == name:
            del node["value"]  # NetworkX repeats the id there
        if "name" in node and "label" not in node:
            node["label"] = str(node.pop("name"))
        if node.get("label") == name:
            del node["label"]
    for edge in edges if form.startswith("Cyto") else ():
        if "interaction" in edge and edge.get("shared_interaction") == edge["interaction"]:
            del edge["shared_interaction"]  # the desktop program repeats it there
    ties = [(_end(edge, "source"), _end(edge, "target"), edge) for edge in edges]
    by_place = {str(place): name for place, (name, _) in enumerate(named)}
    ends = {end for *both, _ in ties for end in both}
    if not ends <= dict(named).keys() and ends <= by_place.keys():  # as D3 takes numbers
        ties = [(by_place[source], by_place[target], edge) for source, target, edge in ties]
    for edge in edges if root.get("multigraph") else ():
        edge.pop("key", None)
    if (
        unknown := {end for *ends, _ in ties for end in ends} - dict(named).keys()
        if named
        else None
    ):
        raise BadFile(f"a tie ends at {shown(min(unknown))}, which is not among its nodes")
    directed = root.get("directed")
    listing = records_listing(named, ties, directed if isinstance(directed, bool) else None, form)
    listing.nodes = named_by_label(listing.nodes)
    listing.graph = about if isinstance(about, dict) else {}
    return with_signs(listing, None, options)


def _table(root: Any) -> dict[Any, list[Any]] | None:
    """The columns of a list of records, or of pandas' "split", "table" or "columns" forms."""
    if isinstance(root, dict) and {"schema", "data"} <= root.keys():
        root = root["data"]
    elif isinstance(root, dict) and {"columns", "data"} <= root.keys():
        with suppress(TypeError, ValueError):
            root = [dict(zip(root["columns"], row, strict=True)) for row in root["data"]]
    if isinstance(root, list) and all(isinstance(row, dict) for row in root):
        titles = dict.fromkeys(title for row in root for title in row)
        # Cytoscape's list of elements has them under "data", or has nodes among its edges.
        elements = any(isinstance(row.get("data"), dict) for row in root) or (
            "source" in titles and not all("source" in row for row in root)
        )
        return None if elements else {title: [row.get(title) for row in root] for title in titles}
    if not isinstance(root, dict) or {"elements", "links", "edges"} & root.keys():
        return None
    if not all(isinstance(column, dict) for column in root.values()):
        return None
    rows = list(dict.fromkeys(row for column in root.values() for row in column))
    index = {} if all(map(str.isdigit, rows)) else {"": rows}
    return index | {title: list(map(own.get, rows)) for title, own in root.items()}


def _records(found: Any, what: str) -> list[Attributes]:
    if not isinstance(found, list) or not all(isinstance(record, dict) for record in found):
        raise BadFile(f"its {what} must be a list of objects")
    return found


def _cytoscape(elements: Any) -> tuple[list[Attributes], list[Attributes]]:
    if isinstance(elements, dict):
        nodes, edges = (_data(elements.get(what, []), what) for what in ("nodes", "edges"))
        return nodes, edges
    both = _data(elements, "elements")
    return [d for d in both if "source" not in d], [d for d in both if "source" in d]


def _data(elements: Any, what: str) -> list[Attributes]:
    return _records([each.get("data", each) for each in _records(elements, what)], what)


def _name(value: Any) -> str:
    """An id as text. A tuple has become a list."""
    return str(tuple(value) if isinstance(value, list) else value)


def _end(edge: Attributes, role: str) -> str:
    key = role if role in edge else {"source": "from", "target": "to"}[role]
    if edge.get(key) is None:
        raise BadFile(f"the tie {shown(edge)} has no {role}")
    return _name(edge.pop(key))


FORMAT = Format(lambda text, *_: _START.match(text, 0, 10_000), _read, by_lines=False)
