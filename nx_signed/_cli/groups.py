"""The one fit from which the commands communities, annotate and report take their groups."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

import networkx as nx

from nx_signed._cli import inputs
from nx_signed._cli.similarity import note_traps
from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument
from nx_signed._core.network import read_edges, read_network
from nx_signed._core.progress import progress_bar
from nx_signed.community._communities import Search, kernel_walk, searched
from nx_signed.community._partitions import Partition
from nx_signed.community._study import Grouping, grouping_of
from nx_signed.community._summary import summarise
from nx_signed.drawing._report.group_wording import describe_groups
from nx_signed.drawing._report.opening import Opening
from nx_signed.walks._rules import WeakWalk


@contextmanager
def fitted(G: nx.Graph, options: Namespace, found: Partition | None = None) -> Iterator[Grouping]:
    """The groups that the flags ask for, or those `found` already. A bar shows their progress."""
    search = Search(**{name: getattr(options, name) for name in Search._fields if name in options})
    rivals = [name for name in ("k", "level", "communities") if getattr(options, name) is not None]
    rivals += ["method"] * (search != Search(model=search.model) and rivals not in ([], ["k"]))
    if len(rivals) > 1:
        raise InputError(f"pass only one of {' and '.join(map(argument, rivals))}")
    if options.communities:
        found = dict.fromkeys(G) | inputs.labels(G, options, "communities")
    network = read_network(G, "sign", "weight")
    with progress_bar(options.progress, None, "communities", "step") as advance:
        if found is not None:
            yield grouping_of(network, found, model=options.model, advance=advance).from_largest()
            return
        walk = inputs.walk(options) if "walk" in options else WeakWalk(traps="restart")
        if getattr(options, "walk", None) is None and walk == WeakWalk(traps="restart"):
            walk = walk if kernel_walk(search.method, len(G)) else None
        if search.method != "auto":
            note_traps(network.ties, walk, options)
        grouping = searched(network, options.k, search, walk, options.seed, advance)
        yield grouping if options.level is None else _level(grouping.study.levels, options.level)


def _level(levels: list[Grouping], number: int) -> Grouping:
    if not 1 <= number <= len(levels):
        listed = (f"{place} has {level.count:,} groups" for place, level in enumerate(levels, 1))
        raise InputError(
            f"there is no {argument('level', number)}: "
            + (", ".join(listed) or "this network has no groups beyond chance")
        )
    return levels[number - 1]


def described(G: nx.Graph, grouping: Grouping, options: Namespace) -> list[str]:
    edges = read_edges(G, "sign", "weight")
    # On a large network the confidence costs as much as the groups, so it waits to be asked for.
    doubt = getattr(options, "confidence", True) or not grouping.study.problem.is_large
    opening = Opening(G, grouping, edges, options.votes).sentences(doubt)
    return opening + describe_groups(grouping, summarise(edges, grouping), edges, True, doubt)
