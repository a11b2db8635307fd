"""The table of the balance command: each measure, beside what chance would give."""

import math
from argparse import Namespace
from typing import Any

import networkx as nx
import numpy as np

import nx_signed
from nx_signed._balance.scores import balanced_share, triangles_by_chance
from nx_signed._cli.output import Result, Table
from nx_signed._graph.reading import read_edges, read_network
from nx_signed._runtime.arguments import InputError

_EXACT = 10_000  # nodes, past which walk balance is estimated
_SHUFFLED_NODES = 2000  # in all shuffles together, since a large network varies little


def balance(G: nx.Graph, options: Namespace) -> Result:
    if not G.number_of_edges():
        raise InputError(f"{options.file} has no ties, so there is no balance to measure")
    rows: list[tuple[str, Any]] = []
    triangles = nx_signed.signed_triangles(G)
    by_chance = triangles_by_chance(read_network(G, "sign", "weight").ties, sum(triangles.values()))
    strength = float(abs(read_edges(G, "sign", "weight").values).sum()) or 1.0
    for kind in ("strong", "weak"):
        cycle = nx_signed.balance_proof(G, kind).cycle
        rows.append((f"{kind}ly balanced", "no" if cycle else "yes"))
        if cycle:
            steps = "".join(f" ({'+' if side > 0 else '-'}) {v}" for _, v, side in cycle)
            rows.append((f"{kind} balance is broken by", f"{cycle[0][0]}{steps}"))
        lower, upper, exact = nx_signed.frustration_index(G, kind, time_limit=options.time_limit)
        bounds = f"from {lower:g} to {upper:g} (bounds: the time ran out)"
        rows.append((f"{kind} frustration index", upper if exact else bounds))
        least = "" if exact else f"from {lower / strength:.1%} to "
        rows.append(
            (f"{kind} frustration, as a share of all ties", f"{least}{upper / strength:.1%}")
        )
        for counts, suffix in ((triangles, ""), (by_chance, ", by chance")):
            share = balanced_share(counts, kind)
            shown = "no triangles" if math.isnan(share) else share
            rows.append((f"{kind} triangle balance{suffix}", shown))
    for name, count in triangles.items():
        rows += [(f"triangles {name}", count), (f"triangles {name}, by chance", by_chance[name])]
    rows += _walk_balance(G, options.seed)
    remark = '"By chance" is the mean when the same ties have their signs shuffled.'
    return Result(Table(("measure", "value"), rows), [remark])


def _walk_balance(G: nx.Graph, seed: int) -> list[tuple[str, float]]:
    def score(H: nx.Graph) -> float:
        return nx_signed.walk_balance(H, weight=None, tol=0.01 if large else None, seed=seed)

    large, shuffled, scores = len(G) > _EXACT, G.copy(), []
    ties, rng = [tie for *_, tie in shuffled.edges(data=True)], np.random.default_rng(seed)
    for _ in range(int(np.clip(_SHUFFLED_NODES // max(len(G), 1), 1, 100))):
        for tie, sign in zip(ties, rng.permutation([tie["sign"] for tie in ties]).tolist()):
            tie["sign"] = sign
        scores.append(score(shuffled))
    name = "walk balance, signs alone" + (", to 1%" if large else "")
    return [(name, score(G)), (f"{name}, by chance", float(np.mean(scores)))]
