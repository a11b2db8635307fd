"""The walk in continuous time."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

import nx_signed as nxs
from tests import definition
from tests.graphs import FUNCTIONS, awkward_graphs, walks


@given(awkward_graphs(most=5), walks, st.sampled_from([0, 0.01, 2.5, 60, 3000]))
def test_time_is_the_matrix_exponential(G, walk, time):
    size = len(G)
    chains = (definition.restarting(G, walk, source).astype(float) for source in range(size))
    # The padding keeps old SciPy from its formula for 2 × 2, which overflows.
    rates = (np.pad(T - np.eye(2 * size), (0, 1)) for T in chains)
    rows = np.array([expm(time * own)[i, :-1] for i, own in enumerate(rates)])
    S = rows[:, :size] - rows[:, size:]
    assert_allclose(nxs.similarity_matrix(G, walk, time=time), S, atol=1e-9)
    H = FUNCTIONS[type(walk)](G, **vars(walk), time=time, top_k=size)
    found = nx.to_numpy_array(H) + np.diag([s for _, s in H.nodes("self_similarity")])
    assert_allclose(found, S if G.is_directed() else S + S.T, atol=1e-9)


def test_time_and_steps_exclude_each_other(tribes):
    with pytest.raises(ValueError, match="only one of steps= and time="):
        nxs.weak_walk_similarity(tribes, steps=1, time=1)
