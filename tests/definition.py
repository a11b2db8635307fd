"""The walks as the paper defines them, in 150-digit arithmetic and without the library's code."""

from decimal import Decimal, localcontext

import networkx as nx
import numpy as np

from nx_signed import SRWR, StrongWalk

RARELY = Decimal("1e-90")


def outcomes(walk, walker, edge):
    """The chance of each new sign, for a walker of one sign on an edge of one sign."""
    if hasattr(walk, "rules"):
        return dict(zip((1, -1), map(Decimal, walk.rules[edge < 0][walker < 0])))
    if walker > 0:
        return {edge: 1}
    if isinstance(walk, SRWR):
        stays = Decimal(walk.gamma) if edge > 0 else 1 - Decimal(walk.beta)
        return {-1: stays, 1: 1 - stays}
    if isinstance(walk, StrongWalk):
        return {-edge: 1}
    return {-1: 1} if edge > 0 else {}


def bare(G, walk):
    n, index = len(G), {node: i for i, node in enumerate(G)}
    arcs = []
    for u, v, data in G.edges(data=True):
        ends = {(u, v)} if G.is_directed() else {(u, v), (v, u)}
        strength = Decimal(abs(data.get("weight", 1)))
        arcs += [(index[a], index[b], data["sign"], strength) for a, b in ends if strength]
    T = np.full((2 * n, 2 * n), Decimal(0))
    for u, v, sign, strength in arcs:
        degree = sum(arc[3] for arc in arcs if arc[0] == u)
        for walker in (1, -1):
            for after, chance in outcomes(walk, walker, sign).items():
                T[u + n * (walker < 0), v + n * (after < 0)] += chance * strength / degree
    return T


def trap_states(T):
    """The states from which everything that can be reached leads back, and nothing restarts."""
    chain = nx.DiGraph((T > 0).astype(int))
    whole = abs(1 - T.sum(axis=1)) < 1e-25
    return [s for part in nx.attracting_components(chain) if whole[list(part)].all() for s in part]


def going_on(G, walk, source):
    T = Decimal(walk.p) * bare(G, walk)
    if walk.traps == "restart" and source not in (trapped := trap_states(T)):
        T[trapped] = Decimal(0)
    return T


def restarting(G, walk, source):
    T = going_on(G, walk, source)
    T[:, source] += 1 - T.sum(axis=1)
    return T


def solve(matrix, vector):
    rows = np.column_stack([matrix, vector])
    for i in range(len(rows)):
        rows[i] /= rows[i, i]
        for j in np.flatnonzero(rows[:, i]):
            if j != i:
                rows[j] -= rows[j, i] * rows[i]
    return rows[:, -1]


def states(G, walk, steps=None):
    """Positive and negative densities. The long-run average is an Abel limit."""
    n, rows = len(G), []
    identity = np.eye(2 * n, dtype=int).astype(object)
    with localcontext() as context:
        context.prec = 150
        for source in range(n):
            T, state = restarting(G, walk, source), identity[source]
            if steps is None:
                state = solve((identity - (1 - RARELY) * T).T, RARELY * state)
            for _ in range(steps or 0):
                state = state @ T
            rows.append(state)
    both = np.array(rows, dtype=float).reshape(n, 2 * n)
    return both[:, :n], both[:, n:]


def from_seeds(G, walk, seeds, steps=None):
    """Each node's positive and negative density, by following the restart chain itself.

    A second copy of the chain holds the walkers who start in a trap, and so are never sent home.
    """
    n, nodes = len(G), list(G)
    with localcontext() as context:
        context.prec = 150
        T = Decimal(walk.p) * bare(G, walk)
        trapped = trap_states(T) if walk.traps == "restart" else []
        chain, start = np.full((4 * n, 4 * n), Decimal(0)), np.full(4 * n, Decimal(0))
        chain[: 2 * n, : 2 * n] = chain[2 * n :, 2 * n :] = T
        chain[trapped] = Decimal(0)
        for node, value in seeds.items():
            state = nodes.index(node) + n * (value < 0)
            start[state + 2 * n * (state in trapped)] = abs(Decimal(value))
        state = start = start / start.sum()
        chain += np.outer(1 - chain.sum(axis=1), start)
        if steps is None:
            identity = np.eye(4 * n, dtype=int).astype(object)
            state = solve((identity - (1 - RARELY) * chain).T, RARELY * start)
        for _ in range(steps or 0):
            state = state @ chain
    return np.array(state, float).reshape(2, 2, n).sum(axis=0)


def lengths(G, walk):
    identity = np.eye(2 * len(G), dtype=int).astype(object)
    with localcontext() as context:
        context.prec = 150
        systems = (identity - (1 - RARELY) * going_on(G, walk, s) for s in range(len(G)))
        sums = np.array([solve(M, identity.sum(axis=1))[s] for s, M in enumerate(systems)], float)
    return np.where(sums > 1e55, np.inf, sums)
