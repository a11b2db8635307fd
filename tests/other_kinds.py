"""Networks with known groups, of kinds that were written after the method and not to suit it."""

import numpy as np

from nx_signed import signed_sbm
from tests.graphs import from_table


def _from_array(A, blocks):
    G = from_table(np.triu(A, 1), blocks)
    G.remove_edges_from([(u, v) for u, v, weight in G.edges(data="weight") if not weight])
    return G


def _blocks(rng, size, fewest=3, most=6):
    count = rng.integers(fewest, most + 1)
    return np.repeat(range(count), 3 + rng.multinomial(size, rng.dirichlet(np.full(count, 4))))


def _signs(rng, blocks, inside=0.9, between=0.25):
    same = blocks[:, None] == blocks
    return np.where(rng.random(same.shape) < np.where(same, inside, between), 1, -1)


def villages(seed):
    """Clans live in overlapping places, and everyone deals with the nearest twelve."""
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 140)
    places = rng.normal(size=(6, 2))[blocks] + rng.normal(size=(len(blocks), 2))
    ranks = np.linalg.norm(places[:, None] - places, axis=2).argsort().argsort()
    return _from_array((np.minimum(ranks, ranks.T) <= 12) * _signs(rng, blocks), blocks)


def messages(seed):
    """Counts of messages, with a heavy tail."""
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 120)
    tied = rng.random((len(blocks),) * 2) < np.where(blocks[:, None] == blocks, 0.2, 0.07)
    counts = np.ceil(rng.lognormal(0, 1.2, tied.shape))
    return _from_array(tied * counts * _signs(rng, blocks, between=0.35), blocks)


def ring_of_rivals(seed):
    """Each of five groups is hostile to the two beside it, and barely knows the others."""
    beside = np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)
    return signed_sbm([25] * 5, 0.005 + 0.2 * np.eye(5) + 0.1 * beside, flip=0.1, seed=seed)


def small_clans(seed):
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 18, most=4)
    tied = rng.random((len(blocks),) * 2) < 0.35
    return _from_array(tied * _signs(rng, blocks, between=0.1), blocks)


def respondents(seed):
    """People of a few types answer 25 questions on a scale, each with a bias of their own."""
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 80)
    answers = rng.normal(size=(6, 25))[blocks] + 1.3 * rng.normal(size=(len(blocks), 25))
    answers += 0.8 * rng.normal(size=25) + 0.5 * rng.normal(size=(len(blocks), 1))
    return from_table(np.corrcoef(answers.round().clip(-2, 2)), blocks)


def committee(seed):
    """A score of members on 60 votes. Some are much more loyal than others."""
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 10, fewest=2, most=4)
    loyal = rng.random((len(blocks), 60)) < rng.uniform(0.7, 0.97, (len(blocks), 1))
    return from_table(np.corrcoef(rng.choice([-1, 1], (4, 60))[blocks] * (2 * loyal - 1)), blocks)


def gene_modules(seed):
    """Modules that are partly correlated with each other, in 50 heavy-tailed samples."""
    rng = np.random.default_rng(seed)
    blocks = _blocks(rng, 130, fewest=4)
    signals = (np.eye(6) + 0.25 * rng.normal(size=(6, 6))) @ rng.standard_t(5, (6, 50))
    genes = rng.uniform(0.3, 1.2, (len(blocks), 1)) * signals[blocks]
    return from_table(np.corrcoef(genes + rng.standard_t(4, genes.shape)), blocks)


OTHER_KINDS = villages, messages, ring_of_rivals, small_clans, respondents, committee, gene_modules
