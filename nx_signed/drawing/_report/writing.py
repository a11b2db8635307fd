"""Puts a report's contents, script and styles into one page."""

import base64
import hashlib
import html
import json
import os
from collections import defaultdict
from collections.abc import Hashable
from importlib import resources
from string import Template

import networkx as nx

from nx_signed._core.arguments import InputError
from nx_signed._core.atomic import check_writable, replacing
from nx_signed._core.messages import bare_argument
from nx_signed._core.network import GraphLike, graph_from, is_table, network_of, read_edges
from nx_signed._core.options import ModelName
from nx_signed._core.palette import FACTIONS, FRIENDLY, HOSTILE, NEUTRAL
from nx_signed._core.progress import progress_bar
from nx_signed._core.types import Seed
from nx_signed.community._partitions import Partition
from nx_signed.community._study import grouping_of
from nx_signed.drawing._report.contents import contents_of
from nx_signed.drawing._report.over_time import timeline_contents
from nx_signed.drawing._report.packing import WALKS
from nx_signed.io._loading.from_records import votes_from
from nx_signed.io._records.votes import Votes
from nx_signed.timeline._timeline import Timeline

_SCRIPTS = (
    "data",
    "walk",
    "explain",
    "saving",
    "network",
    "matrix",
    "positions",
    "table",
    "time",
    "main",
)  # each uses those before it


class Report:
    """A report's page, in `html`. As the last value of a Jupyter cell, it shows itself."""

    def __init__(self, page: str) -> None:
        self.html = page

    def __repr__(self) -> str:
        return f"<nx_signed report of {len(self.html):,} characters>"

    def _repr_html_(self) -> str:
        return (
            '<iframe title="Report on a signed network" sandbox="allow-scripts allow-downloads" '
            f'style="width:100%;height:800px;border:0" srcdoc="{html.escape(self.html)}"></iframe>'
        )


def write_report(
    G: GraphLike | Timeline,
    path: str | os.PathLike[str] | None = None,
    *,
    k: int | None = None,
    communities: Partition | None = None,
    model: ModelName | None = None,
    votes: GraphLike | None = None,
    title: str | None = None,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> Report:
    """Write one web page that explains a signed network, and lets its reader explore it.

    The page opens with who the sides are, what divides them, who stands between and how sure that
    is. It then gives the evidence, and says how balanced the network is. It
    shows the network and its matrix by group, the network as any node's walk sees it, and a
    table of the nodes. It opens offline and asks nothing of any server. It says why two nodes
    are allies or enemies, names the nodes that matter, and sets the groups against the nodes' own
    attributes. Past a million ties only its leading nodes have walks, and it says so.

    Parameters
    ----------
    G : NetworkX graph, DataFrame, array or Timeline
        The page of a timeline says who changed sides, shows the groups through time, and has a
        slider that picks the period.
    path : str or path, optional
        The file to write. It is replaced whole or not at all. In Jupyter you may leave it out.
    k : int, optional
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    communities : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        Your own groups, for the page to show and judge. By default those of `signed_communities`.
    votes : NetworkX graph, DataFrame or array, optional
        The two-mode graph from which `agreement_graph` made G. The page then shows the votes that
        divide the groups, with the titles that the items' attributes give.
    title : str, optional
        By default the graph's name.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    report
        Its attribute ``html`` is the page. Jupyter shows it in the cell.

    See Also
    --------
    annotate, community_summary, weak_walk_similarity

    Examples
    --------
    >>> import nx_signed
    >>> report = nx_signed.write_report(nx_signed.highland_tribes_graph(), seed=0)
    >>> "There are 3 groups" in report.html
    True
    """
    if path is not None:
        check_writable(path)
    with progress_bar(progress, None, "report", "step") as advance:
        if isinstance(G, Timeline):
            if any(given is not None for given in (k, communities, model, votes)):
                raise InputError(
                    "a timeline has its groups: leave out k, communities, model and votes"
                )
            contents, name = timeline_contents(G, advance), "A signed network over time"
        else:
            G, sign, weight = graph_from(G, sign, weight)
            edges, roles = read_edges(G, sign, weight), {"sign": sign, "weight": weight}
            if not edges.values.any():
                raise InputError("this network has no ties, so there is nothing to report")
            cast = None if votes is None else _in_order_of(G, votes)
            found = grouping_of(
                network_of(G, edges), communities, k, model, seed=seed, advance=advance
            )
            contents = contents_of(G, edges, found.from_largest(), cast, seed, roles)
            name = G.name or "A signed network"
    data = contents.data | {
        "colours": [*FACTIONS, NEUTRAL],
        "signColours": [FRIENDLY, HOSTILE],
        "strongChance": WALKS["strong"].p,
    }
    script = '"use strict";\n' + "\n".join(_source(f"{name}.js") for name in _SCRIPTS)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()

    page = Template(_source("page.html")).substitute(
        defaultdict(str, contents.sections),  # a section that this page lacks is empty and hidden
        mode="over-time" if isinstance(G, Timeline) else "at-once",
        title=html.escape(str(title or name)),
        style=_source("style.css"),
        script=script,
        digest=digest,
        # With every < escaped, no name can end the element that holds the data.
        data=json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )
    page = page.encode("utf-8", "backslashreplace").decode()
    if path is not None:
        with replacing(path) as file:
            file.write(page.encode())
    return Report(page)


def _in_order_of(G: nx.Graph, given: GraphLike | Votes) -> Votes:
    """The votes of G's nodes."""
    if not isinstance(given, Votes):
        given = votes_from(given, None if is_table(given) else list(G), "sign", "weight")
    row = {name: place for place, (name, _) in enumerate(given.actors)}
    if absent := [node for node in G if node not in row]:
        raise InputError(f"node {absent[0]!r} is not among the actors of {bare_argument('votes')}")
    rows = [row[node] for node in G]
    return Votes([given.actors[place] for place in rows], given.table[rows], given.items)


def _source(name: str) -> str:
    return (resources.files("nx_signed.drawing._report") / "page" / name).read_text(
        encoding="utf-8"
    )
