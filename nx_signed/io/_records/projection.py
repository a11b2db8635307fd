"""The signed network of who votes alike."""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.special import expit, gammaincc

from nx_signed._core.building import BYTES_PER_EDGE
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import note
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import entries_at, row_of_entry, with_values
from nx_signed._core.types import Floats, Sparse
from nx_signed.io._records.votes import Votes

_PAIRS_AT_ONCE = 4_000_000
_RIDGE = 0.01  # keeps the leaning of someone who always votes one way finite
_HALF_A_VOTE = 0.25  # one more agreement adds about 0.5 to the statistic


def projection_of(votes: Votes, alpha: float) -> nx.Graph:
    table = votes.table
    if table.nnz and not (table.data < 0).any():
        note("no vote is hostile, so each missing edge counts as a vote against")
        cells = table.shape[0] * table.shape[1]
        require_memory(100.0 * cells, f"a table of {cells:,} votes", "Project a part of the graph.")
        table = sparse.csr_array(np.where(table.toarray() > 0, 1.0, -1.0))
    found: list[Floats] = [np.empty((4, 0))]
    size = table.shape[0]
    with doing("testing each pair"):
        for left, batch in _kept_pairs(table, alpha) if table.nnz else ():
            found.append(batch)
            # The pairs so far tell early how many there will be.
            count = round(sum(own.shape[1] for own in found) / (1 - (left / size) ** 2))
            what = f"a graph of about {count:,} edges"
            require_memory(BYTES_PER_EDGE * count, what, "Lower alpha.")
    one, other, z, p = np.hstack(found)
    edges = ({"sign": 1 if a > 0 else -1, "z": a, "p": b} for a, b in zip(z.tolist(), p.tolist()))
    return votes.graph(one.astype(np.intp), other.astype(np.intp), edges)


def pairs_to_test(votes: Votes) -> float:
    """At most how many pairs of actors share an item."""
    voters = np.bincount(votes.table.indices).astype(float)
    return float(min(voters @ voters, len(votes.actors) ** 2) / 2)


def _chances(votes: Sparse) -> Floats:
    """The chance of a yes for each vote, with odds that are a voter's times an item's."""
    ends, yes = (row_of_entry(votes), votes.indices), votes.data > 0
    leanings = [np.zeros(size) for size in votes.shape]
    for _ in range(200):
        largest = 0.0
        for own, leaning in zip(ends, leanings):
            p = expit(leanings[0][ends[0]] + leanings[1][ends[1]])
            slope = np.bincount(own, yes - p, len(leaning)) - _RIDGE * leaning
            leaning += np.clip(
                slope / (np.bincount(own, p * (1 - p), len(leaning)) + _RIDGE), -1, 1
            )
            largest = max(largest, abs(slope).max())
        if largest < 1e-3:  # of a vote
            break
    return expit(leanings[0][ends[0]] + leanings[1][ends[1]])


def _kept_pairs(votes: Sparse, alpha: float) -> Iterator[tuple[int, Floats]]:
    """The voters still to come, and a batch of the pairs that pass: their two voters, z and p.

    A pair's statistic adds up, over their shared items, the product of their two surprises.
    """
    p, items = _chances(votes), votes.indices
    variance, voters = p * (1 - p), np.bincount(items)[items]
    # An item's tendency was fitted to these same votes, which makes any two of them seem to differ.
    pull = variance / np.sqrt(
        np.bincount(items, variance)[items] * np.maximum(voters - 1, 1) / voters
    )
    terms = variance, (votes.data > 0) - p, pull, variance * (1 - 2 * p)
    tables: list[Any] = [with_values(votes, term) for term in terms]
    if votes.nnz > 0.1 * votes.shape[0] * votes.shape[1]:
        tables = [table.toarray() for table in tables]
    width = max(_PAIRS_AT_ONCE // votes.shape[0], 1)
    for start in range(0, votes.shape[0], width):
        sums = [table[start : start + width] @ table.T for table in tables]
        rows, columns = sums[0].nonzero()
        rows, columns = rows[start + rows < columns], columns[start + rows < columns]
        spread, agreement, bias, third = (entries_at(total, rows, columns) for total in sums)
        lead, deviation = agreement + bias, np.sqrt(spread)
        z = np.maximum(abs(lead) - _HALF_A_VOTE, 0) / deviation
        # Agreeing on a rare vote is a rare event, whose distribution has a long tail on that side.
        skew = np.clip(np.sign(lead) * third / deviation**3, 0.01, 50)
        shape = 4 / skew**2  # of the gamma distribution that has this skew
        chance = np.minimum(2 * gammaincc(shape, shape + z * np.sqrt(shape)), 1)
        kept = (chance < alpha) & (z > 0)
        batch = np.array([start + rows, columns, lead / deviation, chance])[:, kept]
        yield max(votes.shape[0] - start - width, 0), batch
