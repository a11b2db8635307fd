"""Sign prediction."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed._linalg.logistic import Logistic
from nx_signed.measures._prediction import STEPS, early_visits
from tests.graphs import awkward_graphs, random_signed, rating_network, signed, split_ties, walks


def auc(G, ties, **options):
    chances = nxs.predict_signs(G, ties, seed=0, **options)
    return roc_auc_score(list(ties.values()), [chances[pair] for pair in ties])


def check_visits(G, walk, tails, heads):
    T, size = walk.p * nxs.transition_matrix(G, walk).toarray(), len(G)
    visits = early_visits(read_network(G, "sign", "weight").ties, walk, tails, heads)
    for step in range(STEPS):
        power = np.linalg.matrix_power(T, step + 1)
        assert np.allclose(
            visits[step], [power[tails, heads], power[tails, size + heads]], atol=1e-6
        )


@given(awkward_graphs(), walks)
def test_visits_are_powers_of_the_transition_matrix(G, walk):
    check_visits(G, walk, *np.divmod(np.arange(len(G) ** 2), len(G)))


def test_visits_in_several_blocks():
    ends = np.random.default_rng(0).integers(400, size=(2, 3000))
    check_visits(random_signed(400, 4, directed=True), nxs.WeakWalk(), *ends)


def test_the_regression_agrees_with_scikit_learn():
    rng = np.random.default_rng(0)
    X = rng.standard_normal((2000, 4))
    X = (X - X.mean(axis=0)) / X.std(axis=0)
    y = X @ [1, -2, 0, 0.5] + rng.logistic(size=2000) > 0
    theirs = LogisticRegression(C=1 / 3, tol=1e-9).fit(X, y).predict_proba(X)[:, 1]
    assert Logistic(X, y.astype(float)).chances(X) == pytest.approx(theirs, abs=1e-3)


def test_the_walk_sees_factions_that_degrees_cannot():
    rest, hidden = split_ties(nxs.signed_sbm([60] * 4, 0.12, flip=0.02, seed=1), 0)
    assert auc(rest, hidden) > 0.9 > 0.65 > auc(rest, hidden, walk=None)
    chances = nxs.predict_signs(rest, [(0, 100), (100, 0)], seed=0)
    assert chances[0, 100] == pytest.approx(chances[100, 0])


def test_probabilities_are_calibrated():
    rest, hidden = split_ties(rating_network(500, 10_000, seed=0), 0)
    chances = np.array(list(nxs.predict_signs(rest, hidden, seed=0).values()))
    friendly = np.array(list(hidden.values())) > 0
    for part in np.array_split(np.argsort(chances), 4):
        assert friendly[part].mean() == pytest.approx(chances[part].mean(), abs=0.06)


@pytest.mark.parametrize("directed", [False, True])
def test_a_newcomer_gets_about_the_base_rate(directed):
    G = nxs.signed_sbm([100] * 3, 0.1, flip=0.05, seed=0)
    G = nx.DiGraph(G.edges(data=True)) if directed else G
    G.add_nodes_from(["new", "newer"])
    chances = nxs.predict_signs(G, [(150, "new"), ("new", 150), ("new", "newer")], seed=0)
    assert list(chances.values()) == pytest.approx([0.35] * 3, abs=0.2)


@pytest.mark.parametrize("directed", [False, True])
def test_no_sign_leaks_even_for_ties_that_are_in_the_graph(directed):
    G = random_signed(500, 12, negative=0.4, directed=directed)
    assert auc(*split_ties(G, 0)) == pytest.approx(0.5, abs=0.07)
    assert auc(G, nx.get_edge_attributes(G, "sign")) == pytest.approx(0.5, abs=0.04)


@given(awkward_graphs())
def test_any_graph_with_both_signs_gets_probabilities(G):
    G.add_edges_from([("x", "y", {"sign": 1}), ("y", "z", {"sign": -1})])
    G.add_node("newcomer")
    pairs = [(u, v) for u in G for v in G]
    chances = nxs.predict_signs(G, iter(pairs), seed=0)
    assert list(chances) == pairs and all(0 < chance < 1 for chance in chances.values())


def test_bad_input_to_prediction(tribes):
    with pytest.raises(nx.NodeNotFound, match="'Nobody'"):
        nxs.predict_signs(tribes, [("Ove", "Nobody")])
    with pytest.raises(ValueError, match=r"list of \(u, v\)"):
        nxs.predict_signs(tribes, ("Ove", "Gama"))
    with pytest.raises(ValueError, match="no negative tie"):
        nxs.predict_signs(signed([(1, 2, 1), (2, 3, 1)]), [(1, 3)])


@pytest.mark.parametrize("flip, most", [(0.5, 0.76), (0.05, 0.5)])
def test_fifty_ties_teach_what_they_can_and_no_more(flip, most):
    """The log-loss of a coin is 0.69. One regression with a light ridge had 0.9 on coin flips."""
    losses = []
    for seed in range(20, 28):
        G = nxs.signed_sbm([5] * 3, 1.0, flip=flip, seed=seed)
        hidden = {(u, v): sign for u, v, sign in G.edges(data="sign")}
        pairs = [list(hidden)[place] for place in np.random.default_rng(seed).permutation(105)[50:]]
        G.remove_edges_from(pairs)
        chances = nxs.predict_signs(G, pairs, seed=0)
        losses += [-np.log(p if hidden[pair] > 0 else 1 - p) for pair, p in chances.items()]
    assert np.mean(losses) < most


@pytest.mark.parametrize("directed", [False, True])
def test_pair_features_are_named_and_never_hold_the_pairs_own_sign(directed):
    G = random_signed(60, 8, 0.3, directed=directed)
    pairs = [*G.edges, *list(nx.non_edges(G))[:5]]
    features, names = nxs.pair_features(G, pairs)
    assert features.shape == (len(pairs), len(set(names)))
    G.edges[pairs[0]]["sign"] *= -1
    changed, _ = nxs.pair_features(G, pairs)
    assert (changed[0] == features[0]).all() and (changed[1:] != features[1:]).any()
    plain, few = nxs.pair_features(G, pairs, None)
    assert (plain == changed[:, : len(few)]).all() and not any("walk" in name for name in few)


def test_pair_features_count_what_their_names_say():
    G = signed([(0, 1, 1), (1, 2, -1), (0, 3, 1), (0, 4, -1), (3, 2, -1, 3)], nx.DiGraph)
    features, names = nxs.pair_features(G, [(0, 2)])
    found = dict(zip(names, features[0]))
    assert np.expm1(found["source_log_friendly_out_ties"]) == pytest.approx(2)
    assert np.expm1(found["target_log_hostile_in_strength"]) == pytest.approx(4 / 1.4)
    assert [found[f"walk_step_{n}_arrives"] for n in (1, 2, 3)] == [0, 1, 0]
    assert found["walk_all_steps_lead"] == pytest.approx(-1)
    assert nxs.pair_features(nx.empty_graph(2), [(0, 1)])[0][0, :2].tolist() == [1, 1]
    assert nxs.pair_features(G, [])[0].shape == (0, len(names))
