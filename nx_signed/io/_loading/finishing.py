"""The last steps of every reading: the midpoint, the nodes, the direction, and the line."""

import networkx as nx
import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.network import as_number, read_edges
from nx_signed.io._base.journal import skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.grid import as_text
from nx_signed.io._loading.description import describe
from nx_signed.io._loading.direction import with_direction
from nx_signed.io._loading.nodes import add_nodes
from nx_signed.io._loading.timing import with_times
from nx_signed.io._recognising.exports import VOTEVIEW_PARTIES


def finished(listing: Listing, options: Options) -> Listing:
    if options.midpoint is not None:
        listing = _centred(listing, options.midpoint)
    if options.threshold is not None:
        wanted = np.array([_is_strong(tie, options.threshold) for tie in listing.ties], bool)
        skip(len(wanted) - int(wanted.sum()), "tie", f"weaker than {options.threshold:g}")
        listing = listing.only(wanted)
    if options.nodes is not None:
        add_nodes(listing, options)
    for _, own in listing.nodes if listing.keys_by_mode[0] == ["icpsr"] else ():
        if (code := own.get("party_code")) is not None:
            own.setdefault("party", VOTEVIEW_PARTIES.get(code, f"party {as_text(code)}"))
    listing = with_times(listing, options)
    listing = with_direction(listing, options.directed)
    describe(listing, options)
    return listing


def _is_strong(tie: Attributes, threshold: float) -> bool:
    return abs(as_number(tie.get("weight", 1))) >= threshold


def above_threshold(G: nx.Graph, threshold: float) -> nx.Graph:
    """A copy of G with all its nodes, and without the ties that are weaker."""
    read_edges(G, None, "weight")  # refuses a weight that is no number
    H = G.copy()
    edges = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    H.remove_edges_from([ends for *ends, tie in edges if not _is_strong(tie, threshold)])
    return H


def _centred(listing: Listing, midpoint: float) -> Listing:
    for tie in listing.ties:
        if "weight" not in tie:
            raise BadFile(f"{argument('midpoint')} needs a value on every tie")
        tie["weight"] -= midpoint
        tie["sign"] = -1 if tie["weight"] < 0 else 1
    wanted = np.array([tie["weight"] != 0 for tie in listing.ties], bool)
    skip(len(wanted) - int(wanted.sum()), "value", "at the midpoint")
    listing.form += f", less the midpoint {midpoint:g}"
    return listing.only(wanted)
