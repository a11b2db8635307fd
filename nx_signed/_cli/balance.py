"""The table of the balance command: each measure, beside what chance would give."""

import math
from argparse import Namespace
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import nx_signed
from nx_signed._cli.output import Result, Table
from nx_signed._core.arguments import InputError, count
from nx_signed._core.messages import percent
from nx_signed._core.network import read_edges
from nx_signed.balance._scores import balanced_share
from nx_signed.measures._triangle_test import triangle_test

_EXACT = 10_000  # nodes, past which walk balance is estimated
_SHUFFLED_NODES = 2000  # in all shuffles together, since a large network varies little


def balance(G: nx.Graph, options: Namespace) -> Result:
    if not G.number_of_edges():
        raise InputError(f"{options.file} has no ties, so there is no balance to measure")
    if options.samples is not None:
        count("samples", options.samples, 2)
    rows: list[tuple[str, Any]] = []
    summary = triangle_test(G, options.samples, options.seed, options.progress)
    triangles, by_chance, test, _ = summary
    strength = float(abs(read_edges(G, "sign", "weight").values).sum()) or 1.0
    for kind in ("strong", "weak"):
        cycle = nx_signed.balance_proof(G, kind).cycle
        rows.append((f"{kind}ly balanced", "no" if cycle else "yes"))
        if cycle:
            steps = "".join(f" ({'+' if side > 0 else '-'}) {v}" for _, v, side in cycle)
            rows.append((f"{kind} balance is broken by", f"{cycle[0][0]}{steps}"))
        lower, upper, exact = nx_signed.frustration_index(
            G, kind, time_limit=options.time_limit, progress=options.progress
        )
        bounds = f"from {lower:g} to {upper:g} (bounds: the time ran out)"
        rows.append((f"{kind} frustration index", upper if exact else bounds))
        least = "" if exact else f"from {percent(lower / strength, 1)} to "
        rows.append(
            (
                f"{kind} frustration, as a share of all ties",
                f"{least}{percent(upper / strength, 1)}",
            )
        )
        for counts, suffix in ((triangles, ""), (by_chance, ", by chance")):
            share = balanced_share(counts, kind)
            shown = "no triangles" if math.isnan(share) else share
            rows.append((f"{kind} triangle balance{suffix}", shown))
    remarks = ['"By chance" is the mean when the same ties have their signs shuffled.']
    if test:
        rows += [("strong triangle balance, z", test.z), ("strong triangle balance, p", test.p)]
        remarks.append(summary.sentence())
    for name, found in triangles.items():
        rows += [(f"triangles {name}", found), (f"triangles {name}, by chance", by_chance[name])]
    rows += _walk_balance(G, options.seed)
    return Result(Table(("measure", "value"), rows), remarks)


def _walk_balance(G: nx.Graph, seed: int) -> list[tuple[str, float]]:
    large, rng = len(G) > _EXACT, np.random.default_rng(seed)
    score = partial(nx_signed.walk_balance, weight=None, tol=0.01 if large else None, seed=seed)
    shuffles = int(np.clip(_SHUFFLED_NODES // len(G), 1, 100))
    scores = [score(nx_signed.shuffle_signs(G, seed=rng)) for _ in range(shuffles)]
    name = "walk balance, signs alone" + (", to 1%" if large else "")
    return [(name, score(G)), (f"{name}, by chance", float(np.mean(scores)))]
