"""Every labelling of a small graph, and what each costs."""

from itertools import product

import numpy as np


def labellings(G, k):
    return (dict(zip(G, labels)) for labels in product(range(k), repeat=len(G)))


def criterion(G, labels, blocks, alpha):
    """Doreian and Mrvar's criterion; with no `blocks`, each block takes its better sign."""
    costs = {}
    for u, v, tie in G.edges(data=True):
        block = (labels[u], labels[v]) if G.is_directed() else tuple(sorted((labels[u], labels[v])))
        cost = costs.setdefault(block, {1: 0, -1: 0})
        cost[-tie["sign"]] += tie.get("weight", 1) * (alpha if tie["sign"] < 0 else 1 - alpha)
    return sum(
        cost[blocks[a][b]] if blocks else min(cost.values()) for (a, b), cost in costs.items()
    )


def balance(k):
    return (2 * np.eye(k, dtype=int) - 1).tolist()
