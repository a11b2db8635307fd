"""The one line that says how a file was read, and the warnings about what came of it."""

import re

import networkx as nx

from nx_signed._files.journal import assume, counted, journal
from nx_signed._files.options import Options
from nx_signed._runtime.messages import argument

_OURS = re.compile(r"; (un)?directed, .*; [\d,]+ nodes?, [\d,]+ friendly")


def describe(G: nx.Graph, form: str, why: str, sides: tuple[int, int], options: Options) -> None:
    """Set ``G.graph["reading"]``. `sides` counts the friendly and the hostile ties."""
    friendly, hostile = sides
    parts = [
        form,
        f"{'directed' if G.is_directed() else 'undirected'}, {why}",
        f"{counted(len(G), 'node')}, {friendly:,} friendly and {counted(hostile, 'hostile tie')}",
    ]
    if journal().skipped:
        parts.append(f"skipped {', '.join(journal().skipped)}")
    if "reading" in G.graph and not _OURS.search(str(G.graph["reading"])):
        G.graph["original_reading"] = G.graph["reading"]
    G.graph["reading"] = " ".join("; ".join(parts).splitlines())

    if not friendly and not hostile:
        assume("it has no ties")
    elif not hostile and options.sign is not None:
        assume(
            "no tie is hostile. If the values are a scale, such as 1 to 5, give its neutral "
            f"point with {argument('midpoint')}; if the signs are in another column, name it with "
            f"{argument('sign')}; and if all ties are friendly, say so with "
            f"{argument('sign', None)}"
        )
