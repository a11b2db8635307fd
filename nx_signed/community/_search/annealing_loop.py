"""The inner loop of simulated annealing, over flat arrays, for Python or for a compiler."""

from typing import Any


def sweep(
    starts: Any,
    others: Any,
    weights: Any,
    patterns: Any,
    fit: Any,
    labels: Any,
    sizes: Any,
    offers: Any,
    slack: Any,
    fewest: int,
) -> float:
    """Offer each node one other group, and return the total gain of the moves that are taken.

    Node v takes the group `offers[v]` places after its own if it loses less than `slack[v]`, and
    leaves at least `fewest` behind. ``fit[v * k + g]`` is what v's ties would earn in group g.
    Row v of the links holds its arcs out, and row N + v its arcs in; `patterns` holds the k × k
    table of signs and then its transpose.
    """
    size, k, gained = len(labels), len(sizes), 0.0
    for node in range(size):
        old = labels[node]
        new = (old + offers[node]) % k
        gain = fit[node * k + new] - fit[node * k + old]
        if gain <= -slack[node] or sizes[old] <= fewest:
            continue
        labels[node] = new
        sizes[old] -= 1
        sizes[new] += 1
        gained += gain
        for way in range(2):
            row = way * size + node
            for group in range(k):
                change = (
                    patterns[(way * k + new) * k + group] - patterns[(way * k + old) * k + group]
                )
                if change != 0:
                    for link in range(starts[row], starts[row + 1]):
                        fit[others[link] * k + group] += change * weights[link]
    return gained
