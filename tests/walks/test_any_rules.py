"""A walk with any pair of rule tables agrees with the plain definition on 2N states."""

from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import nx_signed as nxs
from nx_signed.walks._rules import Walk
from tests import definition
from tests.graphs import awkward_graphs, chances, random_signed, rules

WARY = ((1, 0), (0, 0)), ((0, 1), (0, 0))  # the example in the contributing guide


def walk_with(tables, p=1.0, traps="stay"):
    @dataclass(frozen=True, repr=False)
    class OwnWalk(Walk):
        p: float
        traps: str
        rules = tables

        def _tables(self):
            return tuple(np.array(table, float) for table in tables)

    return OwnWalk(p, traps)


rows = st.sampled_from([(1, 0), (0, 1), (0, 0), (0.5, 0.5), (0.25, 0.75), (0.5, 0), (0.25, 0.25)])
tables = st.tuples(st.tuples(rows, rows), st.tuples(rows, rows))


@example(random_signed(7, 4, 0.3), WARY, 1.0, "stay")
@example(random_signed(7, 4, 0.3), (((1, 0), (0, 1)), ((0.5, 0.25), (0, 0))), 0.9, "stay")
@given(awkward_graphs(), tables, chances, rules)
def test_any_tables(G, tables, p, traps):
    walk = walk_with(tables, p, traps)
    positive, negative = definition.states(G, walk)
    assert_allclose(nxs.similarity_matrix(G, walk), positive - negative, atol=1e-9)
    assert_allclose(nxs.similarity_matrix(G, walk, part="negative"), negative, atol=1e-9)
    lengths = list(nxs.expected_walk_length(G, walk).values())
    assert_allclose(lengths, definition.lengths(G, walk), rtol=1e-9)


@pytest.mark.parametrize("row", [(1, 1), (-0.5, 1), (np.nan, 0)])
def test_tables_that_are_not_chances_are_refused(row):
    with pytest.raises(ValueError, match="OwnWalk must be two 2×2 tables of chances"):
        walk_with((WARY[0], (row, (0, 0))))
