"""The groups that the commands show: from the one fit, or from the method that a flag names."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._cli import inputs
from nx_signed._cli.walk_commands import note_traps
from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument
from nx_signed._core.network import read_edges, read_network
from nx_signed._core.progress import progress_bar
from nx_signed.community._communities import Search, find_grouping, kernel_walk
from nx_signed.community._partitions import Partition
from nx_signed.community._study import Grouping, grouping_of
from nx_signed.community._summary import summarise
from nx_signed.drawing._report.opening import Opening, describe_groups
from nx_signed.walks._rules import WeakWalk


@contextmanager
def fitted(G: nx.Graph, options: Namespace, found: Partition | None = None) -> Iterator[Grouping]:
    """The groups that the flags ask for, or those `found` already. A bar shows their progress."""
    search = Search(**{name: getattr(options, name) for name in Search._fields if name in options})
    rivals = [name for name in ("k", "level", "communities") if getattr(options, name) is not None]
    if search != Search(model=search.model) and rivals not in ([], ["k"]):
        rivals += ["method"]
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
        grouping = find_grouping(network, options.k, search, walk, options.seed, advance)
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


# The methods of the communities command that optimise something other than modularity.


Groups = tuple[list[set[Any]], list[str]]  # and what there is to say of them
_OWN_FLAGS = {
    "time_limit": "frustration",
    "blocks": "blockmodel",
    "alpha": "blockmodel",
    "comparable_sizes": "polarized",
}


def check_flags(options: Namespace) -> None:
    for name, method in _OWN_FLAGS.items():
        if getattr(options, name) is not None and options.method != method:
            raise InputError(f"{argument(name)} belongs to {argument('method', method)}")
    usual = {"model": None, "resolution": 1, "null": "symmetric", "walk": None, "p": None}
    usual |= {"level": None, "communities": None}
    for name, value in usual.items() if options.method in METHODS else ():
        if getattr(options, name) != value:
            raise InputError(
                f"{argument('method', options.method)} has no use for {argument(name)}"
            )


def _frustration(G: nx.Graph, options: Namespace) -> Groups:
    limit = 10.0 if options.time_limit is None else options.time_limit
    found = nx_signed.frustration_partition(
        G, "weak", k=options.k, time_limit=limit, seed=options.seed, progress=options.progress
    )
    proof = (
        "no partition breaks less"
        if found.exact
        else f"no partition breaks less than {found.lower:g}"
    )
    said = (
        f"These groups break {len(found.edges):,} ties, of total strength {found.upper:g}; {proof}."
    )
    return found.communities, [said]


def _blockmodel(G: nx.Graph, options: Namespace) -> Groups:
    blocks = options.blocks
    if blocks not in (None, "relaxed"):
        if set(blocks) - set("+-/") or len({len(row) for row in blocks.split("/")}) > 1:
            raise InputError(
                f"--blocks takes 'relaxed' or rows of signs such as +-/-+, not {blocks!r}"
            )
        blocks = [[1 if mark == "+" else -1 for mark in row] for row in blocks.split("/")]
    alpha = 0.5 if options.alpha is None else options.alpha
    found = nx_signed.signed_blockmodel(
        G, options.k, blocks=blocks, alpha=alpha, seed=options.seed, progress=options.progress
    )
    said = [
        f"The criterion is {found.criterion:g}, where 0 would mean that every tie fits its block."
    ]
    if blocks is not None:
        rows = "/".join("".join("+" if side > 0 else "-" for side in row) for row in found.blocks)
        said.append(f"The blocks, a row for each group, are {rows}.")
    return found.communities, said


def _polarized(G: nx.Graph, options: Namespace) -> Groups:
    k, comparable = 2 if options.k is None else options.k, bool(options.comparable_sizes)
    found = nx_signed.polarized_communities(G, k, comparable_sizes=comparable, seed=options.seed)
    sizes, neutral = ", ".join(f"{len(side):,}" for side in found), len(G) - sum(map(len, found))
    return found, [
        f"The sides have {sizes} nodes, and {neutral:,} nodes are neutral and have no community.",
        f"The polarity is {nx_signed.polarity(G, found):.4g}: on average, a member's ties that fit "
        "the sides outweigh those that do not by this much.",
    ]


METHODS: dict[str, Callable[[nx.Graph, Namespace], Groups]] = {
    "frustration": _frustration,
    "blockmodel": _blockmodel,
    "polarized": _polarized,
}
