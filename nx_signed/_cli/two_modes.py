"""Turns a two-mode network into ties among one of its sides, as the flags ask."""

from argparse import Namespace

import networkx as nx

from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument, note
from nx_signed._core.network import Network
from nx_signed.io._loading.description import remarks_in, ties_counted
from nx_signed.io._loading.finishing import above_threshold
from nx_signed.io._records.agreement import MAX_ACTORS_FOR_ALL_PAIRS, agreement_of
from nx_signed.io._records.projection import pairs_to_test, projection_of
from nx_signed.io._records.votes import side_of, votes_of

_WAYS = {
    "correlation": "the correlation of their votes",
    "share": "their agreements less their disagreements, over the votes that both cast",
    "projection": "agreement or disagreement that is beyond chance",
}
_ALPHA = 0.05
_MAX_PAIRS = 1e8  # that are tested unasked, which takes about half a minute


def one_side(network: Network, reading: str, options: Namespace) -> nx.Graph | None:
    """None if the command only says how the file reads, and the ties would take long to make."""
    side = options.side or "actors"
    votes = votes_of(network, side_of(network, int(side == "items")))
    few = len(votes.actors) <= MAX_ACTORS_FOR_ALL_PAIRS
    way = options.two_mode or ("correlation" if few else "projection")
    if options.command == "info" and not few:
        note(f"other commands would tie the {len(votes.actors):,} {side} by {_WAYS[way]}")
        return None
    if not options.two_mode and pairs_to_test(votes) > _MAX_PAIRS:
        other = "items" if side == "actors" else "actors"
        raise InputError(
            f"comparing each two of the {len(votes.actors):,} {side} would take minutes or more: "
            f"pass {argument('two_mode', 'keep')} to study them together with the {other}, "
            f"{argument('side', other)} to compare those, or {argument('two_mode', way)} to wait"
        )
    if not options.two_mode:
        note(
            f"the {side} were tied by {_WAYS[way]}; {argument('two_mode')} chooses another way or "
            f"keeps both modes, and {argument('side')} chooses the side"
        )
    if way == "projection":
        G = projection_of(votes, _ALPHA)
    else:
        G = agreement_of(votes, way, options.absences or "unknown")
        if not options.absences and votes.table.nnz < len(votes.actors) * len(votes.items):
            note(
                f"a missed vote was taken to say nothing; {argument('absences', 'neutral')} counts "
                "it as halfway between yes and no"
            )
    options.votes = votes if side == "actors" else None
    for attributes in G.nodes.values():
        del attributes["bipartite"]
    said = f"{reading.partition('; ')[0]}; the {side} are tied by {_WAYS[way]}"
    if options.threshold is not None:
        G, said = (
            above_threshold(G, options.threshold),
            f"{said}, from a strength of {options.threshold:g}",
        )
    counts = ties_counted(len(G), [sign for *_, sign in G.edges(data="sign")])
    G.graph["reading"] = f"{said}; {counts}{remarks_in(reading)}"
    return G
