"""Graphs for tests."""

from collections import Counter

import networkx as nx
import numpy as np
from hypothesis import strategies as st

from nx_signed import (
    SRWR,
    StrongWalk,
    WeakWalk,
    read_graph,
    signed_sbm,
    srwr_similarity,
    strong_walk_similarity,
    weak_walk_similarity,
)

FUNCTIONS = {
    WeakWalk: weak_walk_similarity,
    StrongWalk: strong_walk_similarity,
    SRWR: srwr_similarity,
}
KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
NAMES = [0, "a", (1, 2), 2.5, frozenset({3}), "0", -7, b"x", 11, 12]


@st.composite
def awkward_graphs(draw, kinds=KINDS, most=7, wild=False):
    """Small graphs with loops, parallel edges, isolated nodes and unsortable names."""
    nodes = NAMES[: draw(st.integers(1, most))]
    signs = draw(st.sampled_from([[1, -1], [1, 1, 1, -1], [1], [-1]]))
    scale = draw(st.sampled_from([1, 1e-9, 1e9]))
    weights = [1, 1, 2, 0.3, 0] + ([1e-9, 1e9, 1e-4] if wild else [])
    edge = st.tuples(*map(st.sampled_from, (nodes, nodes, signs, weights)))
    G = draw(st.sampled_from(kinds))()
    G.add_nodes_from(nodes)
    edges = draw(st.integers(0, 2 * len(nodes) + 2))
    for u, v, sign, weight in draw(st.lists(edge, min_size=edges, max_size=edges)):
        G.add_edge(u, v, sign=sign, weight=weight * scale)
    return G


chances = st.sampled_from([1.0, 1.0, 0.85, 0.3, 0.0, 0.9999, 1 - 1e-12])
doubts = st.sampled_from([0.0, 0.3, 0.5, 1.0])
rules = st.sampled_from(["stay", "restart"])
walks = st.one_of(
    st.builds(WeakWalk, chances, rules),
    st.builds(WeakWalk, st.just(1.0), rules),
    st.builds(StrongWalk, chances, rules),
    st.builds(SRWR, chances, doubts, doubts, rules),
)


def signed(edges, kind=nx.Graph):
    """A graph from (u, v, sign) or (u, v, sign, weight)."""
    return kind((u, v, dict(zip(("sign", "weight"), rest))) for u, v, *rest in edges)


def random_signed(nodes, degree=10, negative=0.15, seed=0, directed=False):
    rng = np.random.default_rng(seed)
    G = nx.DiGraph() if directed else nx.Graph()
    G.add_nodes_from(range(nodes))
    ends = rng.integers(nodes, size=(nodes * degree // (1 if directed else 2), 2)).tolist()
    signs = np.where(rng.random(len(ends)) < negative, -1, 1).tolist()
    G.add_edges_from((u, v, {"sign": s}) for (u, v), s in zip(ends, signs) if u != v)
    return G


def heavy_tailed(nodes, edges, seed=0, directed=False, circles=True):
    """Like a real network: hubs, four loose circles, and about 15% hostile ties."""
    rng = np.random.default_rng(seed)
    activity = np.minimum(1 + rng.pareto(1.3, nodes // 4 * 4), 3 * np.sqrt(nodes))
    options = {"degrees": 2.04 * edges * activity / activity.sum(), "seed": rng}
    density = 0.25 + 0.75 * (np.eye(4) if circles else np.ones((4, 4)))
    inside, between = (0.05, 0.72) if circles else (0.15, 0.85)
    G = signed_sbm([nodes // 4] * 4, density, flip_inside=inside, flip_between=between, **options)
    if not directed:
        return G
    D = nx.DiGraph()
    D.add_nodes_from(G.nodes(data=True))
    turned = (rng.random(len(G.edges)) < 0.5).tolist()
    D.add_edges_from(
        (v, u, d) if t else (u, v, d) for (u, v, d), t in zip(G.edges(data=True), turned)
    )
    return D


def few_giant_hubs(nodes, hubs=5, seed=0):
    """A sparse even network, and some hubs that are each tied to a third of it."""
    G, rng = random_signed(nodes, 4, 0.15), np.random.default_rng(seed)
    for hub in range(hubs):
        others = np.flatnonzero(rng.random(nodes) < 1 / 3)
        signs = np.where(rng.random(len(others)) < 0.15, -1, 1).tolist()
        G.add_edges_from((hub, v, {"sign": s}) for v, s in zip(others.tolist(), signs) if v != hub)
    return G


def with_scapegoats(G, share=0.15, seed=0):
    """The same ties, of which `share` are hostile: four in five of those at a few nodes."""
    rng, nodes, wanted = np.random.default_rng(seed), list(G), share * len(G.edges)
    for (*_, tie), draw in zip(G.edges(data=True), rng.random(len(G.edges))):
        tie["sign"] = -1 if draw < share / 5 else 1
    degrees, turned = np.array([degree for _, degree in G.degree]), 0
    for place in np.argsort(rng.exponential(size=len(nodes)) / (degrees + 1.0) ** 2):
        if turned > 0.8 * wanted:
            break
        for tie in G[nodes[place]].values():
            turned += tie["sign"] > 0
            tie["sign"] = -1
    return G


def with_one_negative_edge(G, weight=1):
    """Make every edge positive but the last."""
    nx.set_edge_attributes(G, 1, "sign")
    G.edges[list(G.edges)[-1]].update(sign=-1, weight=weight)
    return G


def uneven_blocks(sizes, flip, seed, degree=15):
    """Hostile blocks whose expected degrees have a heavy tail."""
    rng = np.random.default_rng(seed)
    block = np.repeat(range(len(sizes)), sizes)
    activity = 1 + rng.pareto(1.8, len(block))
    chance = np.outer(activity, activity) * degree / (activity.mean() * activity.sum())
    signs = np.where((block[:, None] == block) != (rng.random(chance.shape) < flip), 1, -1)
    A = np.triu(signs * (rng.random(chance.shape) < chance), 1)
    G = nx.Graph()
    G.add_nodes_from((node, {"block": label}) for node, label in enumerate(block.tolist()))
    G.add_edges_from((u, v, {"sign": int(A[u, v])}) for u, v in np.argwhere(A).tolist())
    return G


def asymmetric_blocks(a, flip, seed):
    """The paper's three blocks, with the edges between the first two thinned by `a`."""
    chances = 0.05 * np.array([[1, a, 1], [a, 1, 1], [1, 1, 1]])
    return signed_sbm([100] * 3, chances, flip=flip, seed=seed)


def sample_correlations(seed, common=False, sizes=None):
    """Correlations of 3 to 8 unequal blocks, each of which follows a hidden series of its own."""
    rng = np.random.default_rng(seed)
    if sizes is None:
        k = rng.integers(3, 9)
        size = max(int(np.exp(rng.uniform(np.log(12), np.log(300)))), 3 * k)
        sizes = 2 + rng.multinomial(size - 2 * k, rng.dirichlet(np.full(k, 2)))
    block, days = np.repeat(range(len(sizes)), sizes), rng.choice([150, 250, 500])
    own = rng.uniform(0.6, 1.2, (len(block), 1)) * rng.normal(size=(len(sizes), days))[block]
    market = common * rng.uniform(0.4, 1.2, (len(block), 1)) * rng.normal(size=days)
    return from_table(np.corrcoef(own + market + rng.normal(size=own.shape)), block)


def from_table(A, blocks):
    """A complete graph with the table's upper triangle as its weights."""
    pairs = zip(*(ends.tolist() for ends in np.triu_indices(len(A), 1)))
    G = signed((u, v, 1 if A[u, v] > 0 else -1, float(A[u, v])) for u, v in pairs)
    nx.set_node_attributes(G, dict(enumerate(np.asarray(blocks).tolist())), "block")
    return G


def friendly_circles(sizes, seed, hostile=0.1):
    """Groups that are denser inside than between, with hostile ties scattered at random."""
    G = nx.random_partition_graph(sizes, 12 / max(sizes), 3 / sum(sizes), seed=seed)
    signs = np.where(np.random.default_rng(seed).random(len(G.edges)) < hostile, -1, 1)
    nx.set_edge_attributes(G, dict(zip(G.edges, signs.tolist())), "sign")
    G.graph.clear()
    return G


def summed_pairs(G):
    """An undirected graph in which each pair has the sum of its ties, unless that is 0."""
    totals = Counter()
    for u, v, value in ties_of(nx.MultiGraph(list(G.edges(data=True)))):
        totals[u, v] += value
    return signed((u, v, 1 if w > 0 else -1, abs(w)) for (u, v), w in totals.items() if w)


def real_graphs(folder):
    """The third-party networks that have thousands of nodes."""
    alpha, otc = (read_graph(folder / f"bitcoin_{name}.csv") for name in ("alpha", "otc"))
    return {
        "Bitcoin Alpha": alpha,
        "Bitcoin OTC": otc,
        "Bitcoin OTC, undirected": summed_pairs(otc),
        "Wikipedia votes": read_graph(folder / "wikivot.txt"),
    }


def one_seed_each(G):
    """The first node of each block that has an edge, as {node: block}."""
    first = {block: node for node, block in reversed(list(G.nodes("block"))) if G.degree(node)}
    return {node: block for block, node in first.items()}


def partitions(nodes):
    """Every way to split a list into sets."""
    if not nodes:
        yield []
        return
    for rest in partitions(nodes[1:]):
        yield [{nodes[0]}, *rest]
        for i, group in enumerate(rest):
            yield [*rest[:i], group | {nodes[0]}, *rest[i + 1 :]]


def rating_network(nodes, arcs, seed):
    """Arcs among nodes of very uneven activity, signed by harshness, merit and camp."""
    rng = np.random.default_rng(seed)
    activity = np.minimum(1 + rng.pareto(1.2, nodes), 300)
    ends = rng.choice(nodes, (2 * arcs, 2), p=activity / activity.sum())
    ends = rng.permutation(np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0))[:arcs]
    harshness, merit = rng.standard_normal((2, nodes))
    camp, (u, v) = rng.integers(3, size=nodes), ends.T
    mood = 1 + merit[v] - harshness[u] + 2 * (camp[u] == camp[v]) + rng.logistic(size=len(u))
    return signed(zip(u.tolist(), v.tolist(), np.where(mood > 0, 1, -1).tolist()), nx.DiGraph)


def split_ties(G, seed):
    """G without a random fifth of its edges, and the signs of that fifth."""
    edges = list(G.edges(data="sign"))
    chosen = np.random.default_rng(seed).permutation(len(edges))[: len(edges) // 5]
    hidden = {edges[i][:2]: edges[i][2] for i in chosen}
    rest = G.copy()
    rest.remove_edges_from(hidden)
    return rest, hidden


def ties_of(G):
    """Sorted (u, v, sign × strength); the ends of an edge are sorted too."""
    ends = tuple if G.is_directed() else sorted
    return sorted(
        (*ends((u, v)), tie["sign"] * abs(tie.get("weight", 1))) for u, v, tie in G.edges(data=True)
    )


def dense(G, side):
    """The strength of one sign between each pair."""
    A, place = np.zeros((len(G), len(G))), {node: i for i, node in enumerate(G)}
    for u, v, tie in G.edges(data=True):
        for a, b in {(u, v)} if G.is_directed() else {(u, v), (v, u)}:
            A[place[a], place[b]] += tie.get("weight", 1) * (tie["sign"] == side)
    return A


def with_random_signs(G, seed, hostile=0.5):
    """The same ties with signs that mean nothing."""
    G = nx.Graph(G.edges)
    signs = np.where(np.random.default_rng(seed).random(len(G.edges)) < hostile, -1, 1)
    nx.set_edge_attributes(G, dict(zip(G.edges, signs.tolist())), "sign")
    return G


SHAPES = {
    "even": lambda seed: nx.gnp_random_graph(200, 0.06, seed),
    "sparse": lambda seed: nx.gnm_random_graph(300, 450, seed),
    "small": lambda seed: nx.gnp_random_graph(18, 0.45, seed),
    "complete": lambda seed: nx.complete_graph(30),
    "circles": lambda seed: nx.planted_partition_graph(4, 75, 0.15, 0.01, seed),
    "small world": lambda seed: nx.watts_strogatz_graph(300, 10, 0.1, seed),
    "hubs": lambda seed: nx.barabasi_albert_graph(300, 4, seed),
    "grid": lambda seed: nx.convert_node_labels_to_integers(nx.grid_2d_graph(15, 15)),
    "cliques": lambda seed: nx.ring_of_cliques(12, 6),
    "two modes": lambda seed: nx.bipartite.random_graph(40, 80, 0.2, seed),
    "giant hubs": lambda seed: few_giant_hubs(300, seed=seed),
    "star": lambda seed: nx.star_graph(100),
    "tree": lambda seed: nx.balanced_tree(3, 4),
}


def class_survey(seed, pupils=23, ratings=7, against=1 / 8):
    """Pupils in three cliques rate some classmates from -2 to 2, now and then against the grain."""
    rng = np.random.default_rng(seed)
    G = nx.DiGraph()
    G.add_nodes_from((pupil, {"block": pupil % 3}) for pupil in range(pupils))
    for u in range(pupils):
        for v in rng.choice(np.delete(np.arange(pupils), u), ratings, replace=False).tolist():
            liked = (u % 3 == v % 3) != (rng.random() < against)
            G.add_edge(u, v, sign=1 if liked else -1, weight=int(rng.integers(1, 3)))
    return G


def parties_in_camps(seed, size=40):
    """Six parties in two camps. Allied parties have a few friendly ties, and the camps feud."""
    rng, party = np.random.default_rng(seed), np.repeat(range(6), size)
    own, allied = party[:, None] == party, party[:, None] // 3 == party // 3
    tied = np.triu(rng.random(own.shape) < np.where(own, 0.35, 0.05), 1)
    signs = np.where(allied != (rng.random(own.shape) < 0.05), 1, -1)
    G = signed((u, v, int(signs[u, v])) for u, v in np.argwhere(tied).tolist())
    nx.set_node_attributes(G, dict(enumerate(party.tolist())), "block")
    nx.set_node_attributes(G, dict(enumerate((party // 3).tolist())), "camp")
    return G


def seeds_by_degree(G, count, seed, signed=True):
    """Seeds that mean nothing: nodes drawn in proportion to their degree, with random values."""
    rng, (nodes, degrees) = np.random.default_rng(seed), zip(*G.degree)
    chosen = rng.choice(len(G), count, replace=False, p=np.divide(degrees, sum(degrees)))
    values = rng.normal(size=count) if signed else np.ones(count)
    return {nodes[place]: value for place, value in zip(chosen, values.tolist())}
