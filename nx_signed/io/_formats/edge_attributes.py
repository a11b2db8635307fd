"""Ties from a format in which each edge has named attributes: GEXF, GraphML and GML."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.network import as_sign
from nx_signed.io._base.listing import Listing, edge_namer
from nx_signed.io._base.options import Options
from nx_signed.io._cells.grid import grid_of_columns
from nx_signed.io._cells.table import table_of
from nx_signed.io._readers.signs import kept, signed_ties, ties_matching, translated, usable_rows
from nx_signed.io._recognising.signs import sign_and_weight


def records_listing(
    nodes: list[tuple[str, Attributes]],
    ties: list[tuple[str, str, Attributes]],
    directed: bool | None,
    form: str,
) -> Listing:
    """Ties between names, which need not be among the `nodes` yet."""
    known: dict[Hashable, Attributes] = dict(nodes)
    known |= {end: {} for *ends, _ in ties for end in ends if end not in known}
    place = {name: row for row, name in enumerate(known)}
    tails, heads = np.array([(place[u], place[v]) for u, v, _ in ties], np.int32).reshape(-1, 2).T
    mutual = None if directed is None else np.full(len(ties), not directed)
    attributes = [own for *_, own in ties]
    return Listing(list(known.items()), tails, heads, attributes, mutual, directed, form=form)


def with_signs(listing: Listing, lines: Sequence[int] | None, options: Options) -> Listing:
    """The listing with ``sign`` and ``weight`` on each tie, less the ties that are not wanted."""
    names = [name for name, _ in listing.nodes]
    if options.where:
        wanted = ties_matching(listing.ties, options.where)
        listing, lines = listing.only(wanted), lines and kept(lines, wanted)
    if not listing.ties:
        return listing
    sign, weight = _roles(listing.ties, options)
    if sign is not None:
        name = edge_namer(names, listing.tails, listing.heads, lines)
        cells = [tie.get(sign) for tie in listing.ties]
        wanted = usable_rows(cells, "sign", lambda i: f"edge {name(i)}", options)
        listing, lines = listing.only(wanted), lines and kept(lines, wanted)

    def values(key: Any, absent: Any) -> list[Any]:
        cells = [absent if tie.get(key) is None else tie[key] for tie in listing.ties]
        read = [c if c is None else v if (v := as_sign(c)) == v else str(c) for c in cells]
        return translated(cells, read) if key == (weight if sign is None else sign) else read

    signs = None if sign is None else values(sign, None)
    weights = None if weight is None and signs else values(weight, None if signs else 1.0)
    name = edge_namer(names, listing.tails, listing.heads, lines)
    for tie, found in zip(listing.ties, signed_ties(signs, weights, name, options)):
        given = tie.get(sign if weight is None else weight)
        if weight != "weight" and "weight" in tie:
            tie["original_weight"] = tie.pop("weight")
        if given is not None and "weight" in found and tie.get("weight") != found["weight"]:
            tie["weight"] = found["weight"]
        tie["sign"] = found["sign"]
    said = [
        f"{role} {key!r}"
        for role, key in zip(("sign", "weight"), (sign, weight))
        if key is not None
    ]
    listing.form += f" with {', '.join(said)}" if said else ""
    return listing


def _roles(ties: list[Attributes], options: Options) -> tuple[Any, Any]:
    uses = Counter(key for tie in ties for key in tie if key not in ("viz", "id"))
    asked = {str(role).lower() for role in (options.sign, options.weight)}
    columns = {
        key: [tie.get(key) for tie in ties]
        for key, count in uses.items()
        if 2 * count >= len(ties) or str(key).lower() in asked
    }
    if options.sign == "sign" and options.weight == "weight" and "sign" in columns:
        return "sign", next((key for key in columns if str(key).lower() == "weight"), None)
    table = table_of(grid_of_columns(columns), Options(header=True, signs=options.signs))
    found = sign_and_weight(table, list(table.columns.values()), options)
    sign, weight = (column and list(columns)[column.place] for column in found)
    return sign, weight


def named_by_label(nodes: list[tuple[Hashable, Attributes]]) -> list[tuple[Hashable, Attributes]]:
    """Where ids are only serial numbers and each node has a label of its own, use the labels."""
    labels = [attributes.get("label", name) for name, attributes in nodes]
    serial = all(str(name).removeprefix("n").removesuffix(".0").isdigit() for name, _ in nodes)
    usable = all(isinstance(label, str) and label for label in labels)
    if not (serial and usable and len(set(labels)) == len(labels)):
        return nodes
    for name, attributes in nodes:
        if attributes.pop("label", name) != name:
            attributes.setdefault("id", name)
    return [(label, attributes) for label, (_, attributes) in zip(labels, nodes)]
