"""How edges and arguments are read, and what is refused."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from numpy.testing import assert_allclose

import nx_signed as nxs
from tests.graphs import signed

PLAIN = [("a", "b", 1, 2), ("b", "c", -1, 3), ("c", "a", 1, 1)]


def same(G, H, **options):
    assert_allclose(nxs.similarity_matrix(G, **options), nxs.similarity_matrix(H), atol=1e-14)


@pytest.mark.parametrize(
    "plus, minus",
    [
        ("+", "-"),
        ("+1", "\N{MINUS SIGN}1"),
        ("positive", " Negative "),
        (7, -0.5),
        (True, np.int8(-1)),
        (Fraction(1, 2), Decimal(-1)),
    ],
)
def test_spellings_of_a_sign(plus, minus):
    same(signed((u, v, plus if s > 0 else minus, w) for u, v, s, w in PLAIN), signed(PLAIN))


def test_weights_may_carry_the_signs():
    G = nx.Graph((u, v, {"weight": s * w}) for u, v, s, w in PLAIN)
    same(G, signed(PLAIN))
    same(G, signed(PLAIN), sign="weight")
    same(G, signed(edge[:3] for edge in PLAIN), sign="weight", weight=None)
    same(signed((u, v, s, s * w) for u, v, s, w in PLAIN), signed(PLAIN))
    same(nx.path_graph(3), signed([(0, 1, 1), (1, 2, 1)]), sign=None)


def test_other_attribute_names_and_views():
    G = nx.Graph((u, v, {"mood": s, "size": w}) for u, v, s, w in PLAIN)
    same(G, signed(PLAIN), sign="mood", weight="size")
    same(signed([*PLAIN, ("c", "d", -1)]).subgraph("abc"), signed(PLAIN))
    same(signed([*PLAIN, ("c", "d", -1)], nx.MultiGraph).subgraph("abc"), signed(PLAIN))


def test_nothing_is_cached(tribes):
    assert nxs.weak_walk_similarity(tribes, "Alika")["Ove"] > 0
    tribes["Alika"]["Ove"]["sign"] = -1
    assert nxs.weak_walk_similarity(tribes, "Alika")["Ove"] < 0


@pytest.mark.parametrize(
    "attributes, advice",
    [
        ({}, "set it to"),
        ({"sign": 0}, "use -1"),
        ({"sign": False}, "use -1"),
        ({"sign": "0"}, "use -1"),
        ({"sign": "maybe"}, "unreadable"),
        ({"sign": float("nan")}, "unreadable"),
        ({"sign": float("inf")}, "unreadable"),
        ({"sign": [1]}, "unreadable"),
        ({"sign": 1, "weight": -2}, "sign=None"),
        ({"sign": 1, "weight": float("nan")}, "finite number"),
        ({"sign": 1, "weight": float("inf")}, "finite number"),
        ({"sign": 1, "weight": "heavy"}, "finite number"),
        ({"sign": 1, "weight": None}, "finite number"),
        ({"sign": 1, "weight": 10**400}, "finite number"),
        ({"sign": 1, "weight": 1j}, "finite number"),
    ],
)
def test_a_bad_edge_is_named(attributes, advice):
    G = signed(PLAIN)
    G.add_edge("c", "bad", **attributes)
    with pytest.raises(nx.NetworkXError, match=rf"\('c', 'bad'\).*{advice}"):
        nxs.weak_walk_similarity(G)


def test_no_sign_lists_the_attributes():
    with pytest.raises(ValueError, match="found: 'Sign', 'weight'.*sign=None"):
        nxs.expected_walk_length(nx.Graph([(0, 1, {"Sign": -1, "weight": 2})]))


def test_unknown_source(tribes):
    with pytest.raises(nx.NodeNotFound, match="did you mean 'Ove'"):
        nxs.weak_walk_similarity(tribes, "ove")
    with pytest.raises(nx.NodeNotFound):
        nxs.transition_graph(tribes, source=["Ove"])


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda G: nxs.similarity_matrix(G, "week"), "unknown walk"),
        (lambda G: nxs.similarity_matrix(G, nxs.WeakWalk), "unknown walk"),
        (lambda G: nxs.similarity_matrix(G, part="both"), "unknown part"),
        (lambda G: nxs.similarity_matrix(G, nodelist=["Ove"]), "every node once"),
        (lambda G: nxs.similarity_matrix(np.ones((2, 3))), "square"),
        (lambda G: nxs.similarity_matrix(np.array([[0, np.nan], [1, 0]])), r"\(0, 1\)"),
        (lambda G: nxs.weak_walk_similarity(G, p=1.5), "p must"),
        (lambda G: nxs.weak_walk_similarity(G, p=float("nan")), "p must"),
        (lambda G: nxs.weak_walk_similarity(G, steps=-1), "steps must"),
        (lambda G: nxs.weak_walk_similarity(G, steps=2.5), "steps must"),
        (lambda G: nxs.weak_walk_similarity(G, top_k=0), "top_k must"),
        (lambda G: nxs.weak_walk_similarity(G, "Ove", top_k=2), "pass one"),
        (lambda G: nxs.weak_walk_similarity([(0, 1)]), "NetworkX graph"),
        (lambda G: nxs.weak_walk_similarity(signed([(0, 1, 1, 1e308)])), "rescale"),
        (lambda G: nxs.srwr_similarity(G, beta=-0.1), "beta must"),
        (lambda G: nxs.restart_kernel(G, p=1), "p must"),
        (lambda G: nxs.sample_walks(G, max_length=0), "max_length must"),
        (lambda G: nxs.sample_walks(G, seed="x"), "seed must"),
    ],
)
def test_bad_arguments(tribes, call, cause):
    with pytest.raises(nx.NetworkXError, match=cause):
        call(tribes)
