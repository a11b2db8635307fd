"""What sign prediction learns from, and the wording of the test of triangles."""

import networkx as nx
import numpy as np
import pytest
from pytest import approx

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed.measures import _centrality, _prediction, _triangles
from nx_signed.measures._significance import TriangleTest, triangle_test
from tests.graphs import random_signed, signed


def ties_in(G):
    return read_network(G, "sign", "weight").ties


def significance_of(figure, draws):
    """A statistic that gives the figure for the graph itself, and then each of the draws."""
    G, draws = signed([(0, 1, 1), (1, 2, -1)]), list(draws)
    figures = iter([figure, *draws])
    return nxs.significance(G, lambda _: next(figures), samples=len(draws), seed=0)


@pytest.mark.parametrize("size, degree", [(20, 6), (600, 2)])
def test_early_visits_are_powers_of_the_step(size, degree, monkeypatch):
    monkeypatch.setattr(_prediction, "_CELLS", 1)
    ties, rng = ties_in(random_signed(size, degree, 0.3, directed=True)), np.random.default_rng(0)
    step = _prediction.step_matrix(ties, nxs.WeakWalk())
    tails, heads = np.repeat(rng.permutation(size)[:18], size), np.tile(range(size), 18)
    found, power = _prediction.early_visits(ties, nxs.WeakWalk(), tails, heads), step
    for visits in found:
        wanted = power.toarray()[tails, [heads, size + heads]]
        assert np.allclose(visits, wanted, atol=1e-6) and wanted.any()
        power = power @ step


def test_a_node_s_features_are_its_counts_and_strengths_in_the_usual_unit():
    G = signed([(0, 1, 1, 3), (0, 2, -1, 9), (1, 2, 1, 6)])
    G.add_node(3)
    (row,), names = nxs.pair_features(G, [(0, 3)], walk=None)
    found = row[[name.startswith("source") for name in names]][-8:]
    for columns, (good, bad) in zip(np.split(found, 2), [(1, 1), (0.5, 1.5)]):
        share = (good + 5 / 8) / 3
        assert columns == approx([np.log1p(good), np.log1p(bad), share, (1 - share) ** 0.5])


def test_visits_are_judged_against_the_head_s_share_of_all_ties():
    ties = ties_in(signed([(0, 1, 1, 3), (1, 2, -1, 1)]))
    found = _prediction.features_of(ties, nxs.WeakWalk(), np.array([0]), np.array([2]))
    visits = (1 / 4) / ((1 + 8 / 3) / 8)
    first, second = found.of_both.reshape(5, 5)[:2]
    assert first == approx([np.log(0.05)] * 2 + [0] * 3)
    assert second == approx([np.log(0.05), np.log(visits + 0.05), 1, -1, -visits / (visits + 1)])
    both = _prediction._visit_features(np.array([[[3.0], [1.0]]]))
    assert np.ravel(both[3:5]) == approx([0.5, 0.4], rel=1e-12, abs=1e-9)
    widths = [found.usable(*alone).shape[1] for alone in np.ndindex(2, 2)]
    assert widths == [2 + 8 + 8 + 25, 2 + 8, 2 + 8, 2]


def test_known_pairs_start_from_their_busier_end_and_are_hidden_whole():
    G = signed([(0, 1, 1, 3), (0, 1, -1, 1), (1, 2, -1), (1, 3, 1), (2, 3, 1)], nx.MultiGraph)
    known = _prediction._KnownPairs(ties_in(G))
    assert list(zip(known.tails, known.heads)) == [(1, 0), (1, 2), (1, 3), (2, 3)]
    assert known.friendly.tolist() == [0.75, 0, 1, 1]
    assert known.places(np.array([2, 3]), np.array([3, 3])).tolist() == [3, -1]
    assert known.without(np.array([1, 0, 0, 1], bool)).degree.tolist() == [0, 2, 1, 1]


@pytest.fixture(scope="module")
def many():
    return _prediction._KnownPairs(ties_in(random_signed(3000, 8)))


@pytest.mark.parametrize("examples, wanted", [(1000, 300), (50_000, 1000)])
def test_a_tenth_of_the_nodes_lose_their_ties_to_stand_for_newcomers(many, examples, wanted):
    hidden, studied = many.with_newcomers(examples, np.random.default_rng(0))
    assert hidden.mean() == approx(1 - (1 - 0.1 * 0.9) ** 2, rel=0.15)
    assert studied.sum() == approx(wanted, rel=0.15) and not (studied & ~hidden).any()


@pytest.mark.parametrize("share", [0.6, 0.01])
def test_a_large_graph_is_learnt_from_as_much_as_the_work_allows(many, share, monkeypatch):
    rng = np.random.default_rng(0)
    fold = rng.permutation(len(many.tails)) % 10
    walks = len(set(zip(many.tails[fold < 8], fold[fold < 8])))
    monkeypatch.setattr(_prediction, "_ENOUGH", 10_000)
    monkeypatch.setattr(_prediction, "_WORK", share * walks * (len(fold) + 15_000))
    chosen = many.affordable(fold, rng)
    assert fold[chosen].max() == 7
    assert chosen[fold < 8].mean() == approx(max(share, 2000 / walks), rel=0.08)


def test_regressions_are_weighed_by_their_evidence(monkeypatch):
    class Model:
        def __init__(self, examples, outcomes, ridge):
            self.loss, self.complexity = {3: (2, 1), 10: (8, 0.5)}.get(ridge, (999, 0))
            self.chances = lambda _: [float(ridge == 3)]

    monkeypatch.setattr(_prediction, "Logistic", Model)
    assert _prediction._averaged(None, [0] * 10, None) == approx(1 / (1 + np.exp(-2.5)))
    assert _prediction._averaged(None, [0] * 5000, None) == 1


@pytest.mark.parametrize(
    "balanced, p, wanted",
    [
        (80, 0.01, "more balanced than"),
        (20, 0.01, "less balanced than"),
        (80, 0.05, "about as balanced as"),
        (53, None, "more balanced than"),
        (51, None, "about as balanced as"),
    ],
)
def test_the_verdict_on_triangles(balanced, p, wanted):
    found, chance = ({"+++": n, "++-": 100 - n, "+--": 0, "---": 0} for n in (balanced, 50))
    said = TriangleTest(found, chance, p and nxs.Significance(0, 0, 0, 0, p), 99).sentence()
    assert said.startswith(f"The network is {wanted} chance would make it. Of its 100 triangles")
    assert ("99 shuffles" in said) == bool(p)


def test_the_shuffles_of_the_triangle_test_suit_the_network(tribes, monkeypatch):
    monkeypatch.setattr("nx_signed.measures._significance._SHUFFLED_EDGES", 58 * 60)
    found = triangle_test(tribes, None, 0)
    assert found.samples == 60 and found.test.mean == approx(0.5, abs=0.03)
    assert triangle_test(tribes, 0, 0).test is triangle_test(signed([(0, 1, 1)]), 9, 0).test is None


def test_a_p_value_counts_draws_that_equal_the_figure_to_rounding():
    figures = 1e6 * np.r_[np.zeros(17), 0.3, 0.1 + 0.2]
    assert significance_of(1e6 * (0.1 + 0.2) + 1e-8, figures).p == 2 * 3 / 20
    assert significance_of(-1e6 * (0.1 + 0.2) - 1e-8, -figures).p == 2 * 3 / 20
    assert significance_of(3e5 + 1e-8, figures[-2:]).z == 0
    assert significance_of(0, figures[-2:]).z == -np.inf


def test_triangles_are_listed_once_each_in_batches_of_about_one_size(monkeypatch):
    monkeypatch.setattr(_triangles, "_AT_ONCE", 40)
    G = nx.gnp_random_graph(30, 0.4, 0)
    batches = [corners for corners, _ in _triangles.triangles_of(*np.array(G.edges).T, 30)]
    found = sorted(map(sorted, np.hstack(batches).T.tolist()))
    assert found == sorted(sorted(own) for own in nx.enumerate_all_cliques(G) if len(own) == 3)
    assert 5 < len(batches) < 20 and max(own.shape[1] for own in batches) <= 40


@pytest.mark.parametrize("dense", [1000, 10])
def test_the_dominant_eigenvector_is_of_the_positive_value_and_must_be_alone(dense, monkeypatch):
    monkeypatch.setattr(_centrality, "DENSE", dense)
    path = signed(
        (v, v + 1, 1, 1 + (v == 20)) for v in range(50)
    )  # whose values come in pairs of ±
    assert min(nxs.signed_eigenvector_centrality(path).values()) > -1e-6
    with pytest.raises(nx.AmbiguousSolution):
        nxs.signed_eigenvector_centrality(nx.disjoint_union(*[random_signed(30, 9, 0.1)] * 2))


def test_the_first_of_two_equal_extremes_is_positive():
    for order in ([0, 1], [1, 0]):
        scores = nxs.signed_eigenvector_centrality(signed([(*order, -1)]))
        assert [scores[node] for node in order] == approx([1, -1])


@pytest.mark.parametrize("newcomers, believed", [(49, False), (50, True)])
def test_that_newcomers_differ_is_believed_only_of_many(newcomers, believed):
    alone, nothing = np.c_[np.arange(200) < newcomers, np.zeros(200)], np.empty((200, 0))
    examples = _prediction.Features(alone, nothing, nothing, nothing)
    new, known = _prediction._predicted(examples, 1 - alone[:, 0], examples.take([0, -1]))
    assert (new < 0.5) == believed and known > 0.7


@pytest.mark.parametrize("pair", ["ab", 5])
def test_text_or_a_number_is_no_pair(pair):
    with pytest.raises(ValueError, match="must be a list of"):
        nxs.predict_signs(signed([("a", "b", 1), ("b", "c", -1)]), [pair])


def test_samples_without_a_figure_are_left_out_with_a_warning(recwarn):
    significance_of(0, [1.0, 2])
    assert not recwarn and significance_of(0, [1, 2, np.nan]).mean == 1.5
    assert "on 1 samples" in str(recwarn.pop().message)


@pytest.mark.parametrize("share, listed", [(0.3, True), (0.2, False)])
def test_triangles_are_listed_or_multiplied_to_the_same_sums(share, listed, monkeypatch):
    calls, listing = [], _triangles.triangles_of
    monkeypatch.setattr(_triangles, "_DENSE_SHARE", share)
    monkeypatch.setattr(
        _triangles, "triangles_of", lambda *given: calls.append(1) or listing(*given)
    )
    found = nxs.signed_clustering(signed([(0, 1, 1, 4), (1, 2, -1, 2), (0, 2, 1, 1), (2, 3, 1, 4)]))
    assert found == approx({0: -0.5, 1: -0.25, 2: -1 / 7, 3: 0}) and bool(calls) == listed


def test_the_largest_score_is_positive_wherever_it_stands():
    assert nxs.signed_eigenvector_centrality(signed([(0, 1, -1), (1, 2, -1)]))[1] == 1


def test_a_known_pair_is_predicted_from_its_own_features_though_it_was_not_sampled(monkeypatch):
    G = nxs.signed_sbm([30, 30], 0.4, seed=0)
    monkeypatch.setattr(_prediction._KnownPairs, "affordable", lambda _, fold, rng: fold < 5)
    found = nxs.predict_signs(G, list(G.edges)[::20], seed=0)
    assert all((chance > 0.5) == (G.edges[pair]["sign"] > 0) for pair, chance in found.items())
