"""The public functions against the paper's equations, as `_paper.py` writes them out."""

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import nx_signed as nxs
from nx_signed.walks import _paper as paper
from tests.effort import examples


@st.composite
def adjacencies(draw):
    """Of connected graphs with a hostile tie, on which all the paper's inverses exist."""
    size, rng = draw(st.integers(2, 12)), np.random.default_rng(draw(st.integers(0, 10**6)))
    A = np.triu(rng.choice([0, 0, 0, 1, 2.5, -1], (size, size)), 1)
    A[np.arange(size - 1), np.arange(1, size)] = rng.choice([1, -0.5], size - 1)
    A[0, 1] = -1
    return A + A.T


@examples(30)
@given(adjacencies(), st.sampled_from([0.3, 0.85, 1.0]), st.integers(0, 9))
def test_the_weak_walk(A, p, steps):
    G, walk, nodes = nx.from_numpy_array(A), nxs.WeakWalk(p), range(len(A))
    assert_allclose(nxs.transition_matrix(G).toarray(), paper.weak_matrix(A))
    assert_allclose(nxs.transition_matrix(G, source=1).toarray(), paper.restart_matrix(A, 1))
    stepped = [paper.similarity(paper.weak_state(A, x, steps, p)) for x in nodes]
    assert_allclose(nxs.similarity_matrix(G, walk, steps=steps), stepped, atol=1e-12)
    assert_allclose(list(nxs.expected_walk_length(G, walk).values()), paper.walk_lengths(A, p))
    renewed = [paper.similarity(row / row.sum()) for row in paper.visits(A, p)[: len(A)]]
    assert_allclose(nxs.similarity_matrix(G, walk), renewed, atol=1e-10)
    if p < 1:  # the iteration then settles
        assert_allclose(paper.similarity(paper.weak_state(A, 0, 300, p)), renewed[0], atol=1e-10)


@examples(30)
@given(adjacencies(), st.sampled_from([0.3, 0.85]))
def test_the_strong_and_the_unsigned_walk(A, p):
    G = nx.from_numpy_array(A)
    assert_allclose(nxs.transition_matrix(G, "strong").toarray(), paper.strong_matrix(A))
    states = [paper.similarity(paper.strong_state(A, x, p)) for x in G]
    assert_allclose(nxs.similarity_matrix(G, nxs.StrongWalk(p)), states, atol=1e-10)
    kernel = nxs.restart_kernel(nx.from_numpy_array(abs(A)), p=p, sign=None)
    wanted = paper.unsigned_kernel(A, p)
    assert_allclose(nx.to_numpy_array(kernel), wanted - np.diag(wanted.diagonal()), atol=1e-10)
