"""Rubinov and Sporns' modularity, against its formula."""

import numpy as np
import pytest

import nx_signed as nxs
from tests.graphs import dense, partitions, random_signed


def test_asymmetric_modularity():
    G = random_signed(7, 8, 0.4)
    P, N = dense(G, 1), dense(G, -1)
    B = sum(
        s * (A - np.outer(A.sum(1), A.sum(0)) / A.sum())
        for A, s in ((P, 1 / P.sum()), (N, -1 / (P + N).sum()))
    )

    def score(groups):
        return sum(B[np.ix_(list(group), list(group))].sum() for group in groups)

    for options in ({}, {"method": "spinglass", "walk": None}):
        found = nxs.signed_communities(G, null="asymmetric", seed=0, **options)
        assert nxs.signed_modularity(G, found, null="asymmetric") == pytest.approx(score(found))
        assert score(found) == pytest.approx(max(map(score, partitions(list(G)))))
