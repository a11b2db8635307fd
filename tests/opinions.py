"""Simulated votes and ties in which each node's true place is known."""

import networkx as nx
import numpy as np

from tests.graphs import signed


def two_mode(votes, **attributes):
    """An array of +1, -1 and 0 as a graph of members and bills."""
    B = nx.Graph()
    for member in range(len(votes)):
        B.add_node(member, bipartite=0, **{k: own[member] for k, own in attributes.items()})
    B.add_nodes_from((f"bill {bill}" for bill in range(votes.shape[1])), bipartite=1)
    cast = np.argwhere(votes).tolist()
    B.add_edges_from((m, f"bill {b}", {"sign": int(votes[m, b])}) for m, b in cast)
    return B


def parliament_with_turnover(seed, members=150, bills=300, leaving=0.4):
    """Two to five disciplined parties. Some members serve only one half of the term."""
    rng = np.random.default_rng(seed)
    parties = 2 + seed % 4
    party = np.sort(
        np.r_[np.repeat(range(parties), 8), rng.integers(parties, size=members)][:members]
    )
    votes = rng.choice([-1, 1], (parties, bills))[party]
    votes *= rng.choice([-1, 0, 1], votes.shape, p=[0.05, 0.05, 0.9])
    half = rng.choice(3, members, p=[leaving / 2, leaving / 2, 1 - leaving])
    votes[half == 0, : bills // 2] = votes[half == 1, bills // 2 :] = 0
    return two_mode(votes, block=party.tolist())


def continuum(seed, members=150, bills=300, noise=0.1, gap=0.0):
    """Members on a line vote by their side of a random cut. A `gap` parts them in the middle."""
    rng = np.random.default_rng(seed)
    place = rng.uniform(-1, 1, members)
    place = np.sign(place) * (gap + (1 - gap) * abs(place))
    leaning = place[:, None] - rng.uniform(-1, 1, bills) + noise * rng.normal(size=(members, bills))
    return two_mode(np.sign(leaning) * rng.choice([-1, 1], bills), place=place.tolist())


def sparse_line(seed, size=600, degree=16, tail=2.5, steepness=12.0):
    """Nodes on a line, with hubs. The further apart two are, the likelier their tie is hostile."""
    rng = np.random.default_rng(seed)
    place, activity = rng.random(size), np.minimum(1 + rng.pareto(tail, size), size / 10)
    ends = rng.choice(size, (size * degree // 2, 2), p=activity / activity.sum())
    u, v = ends[ends[:, 0] != ends[:, 1]].T
    hostile = steepness * (abs(place[u] - place[v]) - 0.35) > rng.logistic(size=len(u))
    G = signed(zip(u.tolist(), v.tolist(), np.where(hostile, -1, 1).tolist()))
    nx.set_node_attributes(G, dict(enumerate(place.tolist())), "place")
    return G


def quiet_camps(seed, circles=(3, 3), size=80, hostile=0.05, aimed=0.9):
    """Camps of several circles. Hostile ties are rare, and a share `aimed` runs between camps."""
    rng = np.random.default_rng(seed)
    count = sum(circles)
    G = nx.Graph(nx.planted_partition_graph(count, size, 12 / size, 6 / size / count, seed).edges)
    camp = np.repeat(np.repeat(range(len(circles)), circles), size)
    apart = np.array([camp[u] != camp[v] for u, v in G.edges])
    chance = hostile * np.where(apart, aimed / apart.mean(), (1 - aimed) / (1 - apart.mean()))
    signs = np.where(rng.random(len(apart)) < chance, -1, 1).tolist()
    nx.set_edge_attributes(G, dict(zip(G.edges, signs)), "sign")
    nx.set_node_attributes(G, dict(enumerate(camp.tolist())), "camp")
    nx.set_node_attributes(G, {node: node // size for node in G}, "block")
    return G


def summed_ratings(seed, size=18, cliques=3, waves=3):
    """In each wave everyone ranks three they like and three they dislike. All is summed."""
    rng = np.random.default_rng(seed)
    block = np.arange(size) % cliques
    liking = 2.0 * (block[:, None] == block) + rng.normal(size=(size, size)) * 0.6
    totals = np.zeros((size, size))
    for _ in range(waves):
        for rater, mood in enumerate(liking + rng.normal(size=liking.shape) * 0.6):
            ranked = [other for other in np.argsort(mood) if other != rater]
            totals[rater, ranked[:3] + ranked[-3:]] += [-3, -2, -1, 1, 2, 3]
    totals = np.triu(totals + totals.T)
    G = signed(
        (u, v, np.sign(totals[u, v]), abs(totals[u, v])) for u, v in np.argwhere(totals).tolist()
    )
    nx.set_node_attributes(G, dict(enumerate(block.tolist())), "block")
    return G


def questionnaire(seed, traits=4, items=6, people=400, turned=2):
    """Answers from 1 to 5, and the names of the items that were asked in reverse."""
    rng = np.random.default_rng(seed)
    levels = rng.normal(size=(people, traits)) + 0.4 * rng.normal(size=(people, 1))
    answers, reverse = {}, []
    for trait in range(traits):
        backwards = rng.permutation(items) < turned
        for item in range(items):
            felt = rng.uniform(0.6, 1.1) * levels[:, trait] + 0.9 * rng.normal(size=people)
            name = f"{'ABCDEFGH'[trait]}{item}"
            answers[name] = (3 + felt * (-1 if backwards[item] else 1)).round().clip(1, 5)
            reverse += [name] * int(backwards[item])
    return answers, reverse
