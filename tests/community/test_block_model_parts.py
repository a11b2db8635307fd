"""The steps of belief propagation and of the search for factions, against their formulas."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve
from scipy.special import logsumexp, softmax

import nx_signed as nxs
from nx_signed._core.network import read_network
from nx_signed._core.progress import silent
from nx_signed.community._models import base, belief, sparse_signs
from nx_signed.community._models.belief import BlockModel, Density, Fit, beliefs_from_labels
from tests.graphs import signed


def ties_in(G):
    return read_network(G, "sign", "weight").ties


def problem_of(G):
    return base.Problem(ties_in(G), None, np.random.default_rng(0), silent)


PATH = signed([(0, 1, 1), (1, 2, 1), (2, 3, -1), (3, 4, 1), (4, 5, -1)])
COUNTS = np.array([[[30.0, 6], [6, 18]], [[2, 14], [14, 10]]])  # friendly, hostile


def learner(friendly=30, hostile=20):
    model = BlockModel(ties_in(PATH))
    model._totals = np.array([friendly, hostile], float)
    return model


@pytest.mark.parametrize("form", list(Density))
def test_rates_are_the_smoothed_shares_of_what_was_counted(form):
    volume = np.array([60.0, 40])
    rates, excess_density = learner()._maximisation_step(COUNTS, volume, form, warming_up=False)
    inside, between = (60 + 1) / (52 + 1), (40 + 1) / (48 + 1)
    density = np.array([[inside, between], [between, inside]])
    if form is Density.FREE:
        density = (COUNTS.sum(axis=0) + 2 * density) / (np.outer(volume, volume) / 100 + 2)
    density = density ** (form is not Density.EVEN)
    friendly = np.where(np.eye(2), (48 + 0.6) / 61, (12 + 0.6) / 41)
    assert rates == approx(density * np.array([friendly / 0.6, (1 - friendly) / 0.4]))
    assert excess_density == approx((density - 1) / 100)


@pytest.mark.parametrize(
    "totals, volume, counts, inside",
    [
        ((30, 20), (60, 40), 0 * COUNTS, 0.85),
        ((45, 5), (60, 40), 0 * COUNTS, 0.95),
        ((10, 40), (60, 40), 0 * COUNTS, 0.2 + 0.7 * 0.2 * 48 / 52),
        ((10, 40), (60, 40), COUNTS, 0.2 + 0.99 * 0.2 * 48 / 52),
        ((30, 20), (60, 40), COUNTS * [[[1]], [[0]]], 48.6 / 49),
    ],
)
def test_a_bold_start_is_friendly_inside_and_right_on_average(totals, volume, counts, inside):
    rates, _ = learner(*totals)._maximisation_step(
        counts, np.array(volume, float), Density.EVEN, warming_up=True
    )
    chances = rates[0] * totals[0] / 50
    assert chances[0, 0] == approx(inside)
    assert (chances * np.outer(volume, volume)).sum() / 100**2 == approx(totals[0] / 50)


def test_listening_counts_each_tie_between_the_groups_that_its_ends_may_have():
    G = signed([(0, 1, 1, 1), (1, 2, -1, 3)])
    model, rng = BlockModel(ties_in(G)), np.random.default_rng(0)
    messages = rng.dirichlet([1, 1], (2, 2)).astype(np.float32)
    rates = np.array([[[2, 0.5], [0.5, 3]], [[0.2, 1.5], [1.5, 0.4]]])
    counts, shared = model._expectation_step(messages, rates, np.empty_like(messages))
    strengths, totals = np.array([1, 3]) * 4 / 10, 0
    assert model._degree == approx([0.4, 1.6, 1.2])
    for edge, strength in enumerate(strengths):
        joint = np.outer(*messages[:, edge]) * rates[edge] ** strength
        assert counts[edge] == approx(strength * (joint + joint.T) / joint.sum(), rel=1e-5)
        totals += np.log(joint.sum())
    assert shared == approx(totals, abs=1e-5)


def test_the_push_of_absent_ties_reaches_its_fixed_point():
    model = BlockModel(ties_in(nxs.signed_sbm([20, 20], 0.3, seed=0)))
    degree, rng = model._degree, np.random.default_rng(0)
    field = (rng.normal(size=(40, 2)) + [1.5, 0]).astype(np.float32)
    excess_density = np.array([[3.0, -1], [-1, 3]]) / degree.sum()
    wanted = fsolve(
        lambda v: degree @ softmax(field - np.outer(degree, excess_density @ v), 1) - v, [9, 9]
    )
    beliefs, value = model._beliefs_with_external_field(
        field, degree @ softmax(field, 1), excess_density
    )
    assert degree @ beliefs == approx(wanted, rel=0.01)
    pushed = field - np.outer(degree, excess_density @ wanted)
    assert value == approx(
        logsumexp(pushed, 1).sum() + wanted @ excess_density @ wanted / 2, abs=0.05
    )


def test_beliefs_and_evidence_are_exact_on_a_tree(monkeypatch):
    rates = np.array([[[1.5, 0.5], [0.5, 1.5]], [[0.25, 1.75], [1.75, 0.25]]])
    model = BlockModel(ties_in(PATH))
    model._maximisation_step = lambda *_, warming_up: (rates, np.zeros((2, 2)))
    pinned = np.array([0, -1, -1, -1, -1, 1])
    monkeypatch.setattr(belief, "_group_priors", lambda _: np.array([0.4, 0.6]))
    chances, beliefs = 0, np.zeros((6, 2))
    for labels in (np.array([0, *free, 1]) for free in product((0, 1), repeat=4)):
        links = [rates[int(s < 0), labels[u], labels[v]] for u, v, s in PATH.edges(data="sign")]
        chance = np.prod(links) * np.array([0.4, 0.6])[labels].prod()
        chances, beliefs = chances + chance, beliefs + chance * np.eye(2)[labels]
    for form, parameters in zip(Density, (0, 1, 2)):
        fit = model.fit(np.full((6, 2), 0.5), form, pinned)
        assert fit.beliefs == approx(beliefs / chances, abs=1e-3)
        assert fit.evidence == approx(np.log(chances), abs=1e-3)
        assert fit.evidence - fit.score == approx((2 + parameters) * np.log(6) / 2)


def test_ties_are_pooled_into_like_shares_of_the_strength():
    strength = np.r_[np.linspace(1, 2, 40), np.linspace(1, 2, 40)]
    order, pools = belief._pooled(np.repeat([1, 0], 40), strength)
    assert [pool.hostile for pool in pools] == [0] * 8 + [1] * 8
    assert [strength[order[pool.edges]].sum() for pool in pools] == approx([7.5] * 16, abs=1.7)
    assert BlockModel(ties_in(PATH)).most_groups == 200


def test_sizes_are_drawn_towards_equal_as_far_as_chance_explains_them():
    assert belief._group_priors(np.eye(2)[[0] * 52 + [1] * 48]) == approx([0.5, 0.5])
    shares = belief._group_priors(np.eye(2)[[0] * 69 + [1] * 29])
    assert shares[0] == approx((50 + 20 * (1 - 1 / 8)) / 100)
    assert beliefs_from_labels(np.array([1, 5]), 3) == approx(
        np.array([[0.1, 0.8, 0.1], [0.1] * 3])
    )


def scripted(scores, size=120):
    """The search, with fits whose score depends on their number of groups alone."""
    model = sparse_signs.SparseSigns(problem_of(signed((v, v + 1, 1) for v in range(size - 1))))
    model.tried = []

    def fit(beliefs, density, pinned=None):
        count = beliefs.shape[1]
        model.tried.append(count)
        return Fit(np.eye(count)[np.arange(size) % count], density, 5.0, scores(count))

    model._fit, model._first_guess = fit, lambda k: np.ones((size, k))
    model._with_camps = lambda labels: labels
    vars(model._problem)["rough_optimum"] = np.arange(size) % 3
    return model


@pytest.mark.parametrize("best, most", [(2, 8), (6, 8), (7, 10), (20, 27)])
def test_the_search_comes_down_to_the_best_number_from_above(best, most):
    model = scripted(lambda count: 50.0 - abs(count - best))
    assert model.levels().max() + 1 == best and max(model.tried) == most


def test_dropping_groups_stops_after_two_setbacks():
    model = scripted({9: 1, 8: 0, 7: 2, 6: 1, 5: 1, 4: 9}.get)
    assert model._simplest(np.ones((120, 9))).groups == 7 and min(model.tried) == 5
    model.tried.clear()
    assert model._best_of(6).groups == 6 and model.tried[3:] == [9, 7, 6] * 2


@pytest.mark.parametrize(
    "size, evidence, score, wanted",
    [(120, 1, -9, True), (120, 0.5, 0, False), (50, 9, -1, False), (50, 9, 1, True)],
)
def test_a_small_network_must_pay_for_its_parameters(size, evidence, score, wanted):
    assert scripted(None, size).convinces(Fit(None, None, evidence, score)) == wanted


@pytest.mark.parametrize("size, lead, wanted", [(60, 4, 3), (60, 6, 2), (120, 4, 2)])
def test_a_small_network_keeps_finer_groups_unless_the_evidence_is_decisive(size, lead, wanted):
    model = scripted(lambda count: 50.0 - lead * (count - 2), size)
    assert model.levels().max() + 1 == wanted


def test_groups_whose_friendships_all_cross_are_no_factions():
    model = sparse_signs.SparseSigns(problem_of(signed((v, (v + 1) % 32, 1) for v in range(32))))
    for inside, wanted in ((2, False), (6, True)):  # of the 16 that chance gives
        labels = np.r_[np.arange(32 - inside) % 2, [1] * (inside // 2), [0] * (inside // 2)]
        assert model._are_factions(labels) == wanted


def test_a_fit_supports_only_the_groups_that_it_kept_to():
    model, labels = scripted(lambda count: 1.0), np.arange(120)
    assert model.supports(2 - labels % 3, Density) and not model.supports(labels // 40, Density)
    assert not scripted(lambda count: -1.0).supports(labels % 3, Density)


def test_reruns_agree_where_their_groups_are_counterparts():
    labels = np.array([0, 0, 0, 1, 1, 2])
    runs = [np.eye(2)[[1, 1, 0, 0, 0, 1]], np.eye(3)[[2, 2, 2, 0, 0, 1]]]
    assert base.agreement_of_reruns(labels, runs).tolist() == [1, 1, 0.5, 1, 1, 0.5]
    assert base.seed_shares(np.array([0, -1, 1, 1])).T.tolist() == [[1, 0, 0, 0], [0, 0, 0.5, 0.5]]


@pytest.mark.parametrize(
    "values, camps, quiet, wanted",
    [
        ({2: 0.3, 3: 0.0, 4: 0.5}, 2, 3, [(2, False), (4, False)]),
        ({2: 0.2, 3: 0.2, 4: 0.5}, 2, 3, [(3, True), (4, False)]),
        ({1: 0.4, 4: 0.5}, 1, 4, [(4, False)]),
        ({3: 0.05, 4: 0.5}, 4, 3, [(4, False)]),
    ],
)
def test_camps_are_a_level_if_they_keep_half_the_modularity(
    values, camps, quiet, wanted, monkeypatch
):
    model = scripted(None)
    vars(model._problem)["modularity"] = SimpleNamespace(value=lambda own: values[own.max() + 1])
    monkeypatch.setattr(base, "camps_of", lambda _, labels: labels % camps)
    monkeypatch.setattr(base, "quiet_camps_of", lambda _, labels: labels % quiet)
    found = base.Model._with_camps(model, np.arange(4))
    assert [(own.labels.max() + 1, own.needs_tension) for own in found] == wanted
