"""The projection of votes."""

import networkx as nx
import numpy as np
import pytest
from scipy.special import expit

import nx_signed as nxs
from tests.graphs import signed


def votes(voters, items, lean, turnout, party=0, seed=0):
    rng = np.random.default_rng(seed)
    odds = lean + rng.normal(size=(voters, 1)) + rng.normal(size=items)
    odds += party * np.outer((-1) ** np.arange(voters), rng.normal(size=items))
    cast = np.where(rng.random(odds.shape) < expit(odds), 1, -1) * (
        rng.random(odds.shape) < turnout
    )
    B = signed((u, f"item {i}", int(cast[u, i])) for u, i in np.argwhere(cast).tolist())
    B.add_nodes_from(range(voters))
    return B


@pytest.mark.slow
@pytest.mark.parametrize(
    "shape",
    [(9, 600, 0, 1), (80, 200, 0, 1), (80, 30, 1, 0.7), (80, 300, 4, 1), (150, 900, 0, 0.08)],
)
def test_independent_voters_get_few_ties(shape):
    kept = [
        nx.density(nxs.signed_projection(votes(*shape, seed=s), range(shape[0]))) for s in range(6)
    ]
    assert np.mean(kept) <= 0.055


def test_parties_become_factions():
    P = nxs.signed_projection(votes(30, 200, 1, 0.9, party=2), range(30))
    assert nx.density(P) > 0.9 and all((u - v) % 2 == (s < 0) for u, v, s in P.edges(data="sign"))


def test_attendance_without_signs():
    B = nx.davis_southern_women_graph()
    P = nxs.signed_projection(B, B.graph["top"], alpha=0.2, sign=None)
    assert P["Evelyn Jefferson"]["Nora Fayette"]["sign"] == -1
    with pytest.raises(ValueError, match="does not join a voter to an item"):
        nxs.signed_projection(B, B.graph["top"][1:], sign=None)
