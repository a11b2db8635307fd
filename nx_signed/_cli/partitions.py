"""The methods of the communities command that optimise something other than modularity."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._core.arguments import InputError
from nx_signed._core.messages import argument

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
