"""Ties among the actors of a table of votes: how often two agree, and whether beyond chance."""

import textwrap
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import svds
from scipy.special import expit, gammaincc

from nx_signed._core.arguments import InputError
from nx_signed._core.building import BYTES_PER_EDGE, Attributes, build_graph, signed_attributes
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import argument, note, warn
from nx_signed._core.network import Network
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import entries_at, row_of_entry, with_values
from nx_signed._core.types import Floats, Ints, Mask, Sparse

_MIN_SHARE_DISTINCT = 0.25  # of the items, for a text to be their title and not their category
_MAX_TITLE_LENGTH = 160


class Votes(NamedTuple):
    actors: list[tuple[Hashable, Attributes]]
    table: Sparse
    items: list[tuple[Hashable, Attributes]]

    @property
    def titles(self) -> list[str]:
        """What each item is about, by the wordiest of its attributes that tell items apart."""
        texts = [
            {str(key): " ".join(text.split()) for key, text in own.items() if isinstance(text, str)}
            for _, own in self.items
        ]
        keys = dict.fromkeys(key for own in texts for key in own)
        variety = {key: len({own[key] for own in texts if " " in own.get(key, "")}) for key in keys}
        ranked = sorted(keys, key=lambda key: -variety[key])
        wordy = [key for key in ranked if variety[key] >= _MIN_SHARE_DISTINCT * len(texts)]
        # A yes may be for a motion to set the matter aside, so what was asked belongs to the title.
        asked = [key for key in keys if key not in wordy[:1] and "question" in key.lower()]
        titles = []
        for own in texts:
            title = next((own[key] for key in wordy if own.get(key)), "")
            title = textwrap.shorten(title, _MAX_TITLE_LENGTH, placeholder="…")
            question = next((own[key] for key in asked if own.get(key) not in (None, title)), "")
            titles.append(f"{question}: {title}" if question and title else title or question)
        return titles

    def item_phrase(self, item: int) -> str:
        name, title = str(self.items[item][0]), self.titles[item]
        name = f"vote {name}" if name[:1].isdigit() else f"“{name}”"
        return f"{name} (“{title}”)" if title else name

    def graph(self, one: Ints, other: Ints, ties: Iterable[Attributes]) -> nx.Graph:
        """The actors, with these ties between them."""
        nodes = ((name, dict(attributes)) for name, attributes in self.actors)
        return build_graph(nodes, one, other, ties, directed=False)


def side_of(network: Network, mode: int) -> list[Hashable]:
    found = [node for node, own in network.attributes.items() if own.get("bipartite") == mode]
    if network.nodes and not found:
        raise InputError(
            f"no node has the attribute bipartite={mode}: pass the actors as nodes, or read a "
            "table of votes with form='two-mode'"
        )
    return found


def votes_of(network: Network, nodes: Iterable[Hashable]) -> Votes:
    rows = np.unique(network.positions(list(nodes), "voter"))
    is_actor = np.isin(np.arange(len(network.nodes)), rows)
    ties = network.ties.undirected()
    either = ties.mixed(1, 1)
    tails, heads = row_of_entry(either), either.indices
    within_a_mode = np.flatnonzero(is_actor[tails] == is_actor[heads])
    if len(within_a_mode):
        edge = within_a_mode[0]
        raise InputError(
            f"the edge {(network.nodes[tails[edge]], network.nodes[heads[edge]])!r} does not join "
            "a voter to an item: nodes must be all of one side of a two-mode graph"
        )
    table = ties.mixed(1, -1)[rows][:, ~is_actor]
    table.eliminate_zeros()
    actors, items = (
        [(network.nodes[row], dict(network.attributes[network.nodes[row]])) for row in own.tolist()]
        for own in (rows, np.flatnonzero(~is_actor))
    )
    return Votes(actors, table, items)


# The network of how often every two actors vote alike.


MAX_ACTORS_FOR_ALL_PAIRS = 2000  # whose pairs make two million ties
_MIN_SHARED_VOTES = 10  # with fewer, two actors' share of agreement is mostly chance
_BYTES_PER_CELL = 48  # for the dense tables in which missed votes are filled
_MAX_CELLS_TO_CHECK = 20_000_000  # for a pattern of absences, which is only a warning


@doing("comparing votes")
def agreement_of(votes: Votes, method: str, absences: str) -> nx.Graph:
    table = agreement_table(votes, method, absences)
    one, other = np.nonzero(np.triu(table, 1))
    return votes.graph(one, other, signed_attributes(table[one, other]))


def agreement_table(votes: Votes, method: str, absences: str) -> Floats:
    cast = with_values(votes.table, np.sign(votes.table.data))
    actors = cast.shape[0]
    advice = "Keep only the ties that are beyond chance, as the projection does."
    require_memory(BYTES_PER_EDGE * actors**2 / 2, f"tying all pairs of {actors:,} actors", advice)
    if absences == "unknown":
        return _despite_absences(votes, cast[:, np.unique(cast.indices)], method)
    agreements = _products(cast)  # whole numbers, so all that follows is exact up to one rounding
    if method == "share":
        return agreements / np.maximum(_products(abs(cast)), 1)
    return _correlations(votes, agreements, cast @ np.ones(cast.shape[1]), cast.shape[1])


def warn_of_absences(votes: Votes) -> None:
    size = votes.table.shape[0] * votes.table.shape[1]
    if 0 < size <= _MAX_CELLS_TO_CHECK and are_absent_together(votes.table.toarray() != 0):
        warn(
            "many actors missed the same votes, as those do who serve only a part of the term. "
            "That makes them alike, and can make groups of them: pass "
            f"{argument('absences', 'unknown')}, by which a missed vote says nothing"
        )


def _despite_absences(votes: Votes, cast: Sparse, method: str) -> Floats:
    """The agreement that is to be expected if every actor had cast every vote."""
    actors, items = cast.shape
    advice = f"Pass {argument('absences', 'neutral')}."
    require_memory(_BYTES_PER_CELL * actors * items, f"a table of {actors * items:,} votes", advice)
    filled = expected_votes(cast.toarray())
    voted = np.diff(cast.indptr) > 0
    filled[~voted] = 0
    agreements, shared = filled @ filled.T, _products(abs(cast))
    # A vote is +1 or -1 whether we know it or not, so a guess does not lessen an actor's variance.
    np.fill_diagonal(agreements, items * voted)
    table: Floats
    if method == "share":
        enough = shared >= _MIN_SHARED_VOTES
        table = np.where(enough, _products(cast), agreements) / np.where(enough, shared, items or 1)
    else:
        table = _correlations(votes, agreements, filled.sum(axis=1), items)
    # Nothing is known of two actors whom no chain of shared votes joins.
    part = connected_components(sparse.csr_array(shared), directed=False)[1]
    return table * (part[:, None] == part)


def _correlations(votes: Votes, agreements: Floats, totals: Floats, items: int) -> Floats:
    table = items * agreements - np.outer(totals, totals)
    spread = np.sqrt(table.diagonal().clip(0))
    if constant := [votes.actors[row][0] for row in np.flatnonzero(spread == 0)]:
        warn(
            f"the votes of {len(constant):,} of {len(table):,} actors, such as {constant[0]!r}, "
            "never vary, so they have no correlation and no ties"
        )
    scale = np.outer(spread, spread)
    return (table / np.where(scale > 0, scale, np.inf)).clip(-1, 1)


def _products(table: Sparse) -> Floats:
    if table.nnz < 0.05 * table.shape[0] * table.shape[1]:
        return (table @ table.T).toarray()
    dense = table.toarray()
    return dense @ dense.T


# Missed votes: how the actor would probably have voted, and whether absences follow a pattern.


_MAX_FACTORS = 12  # enough for a dozen parties; the fit shrinks those that it does not need to 0
_MAX_ROUNDS, _TOLERANCE = 60, 2e-3  # of the root mean square change in a guessed vote
_MIN_NOISE = 0.01  # a variance that keeps the fit stable where every vote follows the party line
_MIN_SHARE_ABSENT_TOGETHER = 0.05  # of the actors; fewer make no group


def expected_votes(votes: Floats) -> Floats:
    """The votes, of +1 and -1, with each 0 replaced by the vote to be expected, from -1 to 1.

    Each vote is the item's mean, plus the product of a few factors of the actor and of the item,
    plus noise. The factors are fitted to the votes that were cast, by variational Bayesian
    principal component analysis (Ilin and Raiko, 2010). So an actor with few votes is expected to
    vote as the average one does.
    """
    cast = votes != 0
    count = min(_MAX_FACTORS, min(votes.shape) - 1)
    if cast.all() or not cast.any() or count < 1:
        return votes
    seen, given = cast.astype(np.float32), votes.astype(np.float32)
    voters = seen.sum(axis=0)
    means = given.sum(axis=0) / (voters + 1)
    left = (given - means) * seen
    actors = _leading(left, count)[0] * np.sqrt(len(votes), dtype=np.float32)
    actor_moments = actors[:, :, None] * actors[:, None]
    spread = np.ones(count)
    noise = max(float((left**2).sum() / seen.sum()), _MIN_NOISE)
    guess = left
    for _ in range(_MAX_ROUNDS):
        items, item_moments, _ = _factors(
            left.T, seen.T, actor_moments, actors, noise / spread, noise
        )
        spread = item_moments.mean(axis=0).diagonal() + 1e-9
        actors, actor_moments, gram = _factors(
            left, seen, item_moments, items, np.full(count, noise), noise
        )
        fitted = actors @ items.T
        error = (left * (left - 2 * fitted)).sum(dtype=float) + (gram * actor_moments).sum()
        noise = max(error / seen.sum(), _MIN_NOISE)
        means = ((given - fitted) * seen).sum(axis=0) / (voters + noise)
        left, before, guess = (given - means) * seen, guess, (fitted + means).clip(-1, 1)
        if np.sqrt(np.mean((guess - before)[~cast] ** 2)) < _TOLERANCE:
            break
    return np.where(cast, votes, guess)


def _factors(
    values: Floats, seen: Floats, moments: Floats, others: Floats, ridge: Floats, noise: float
) -> tuple[Floats, Floats, Floats]:
    """Each row's factors and their second moments, given the `others` and their `moments`.

    The third result is the sum of those moments over the cells that each row has `seen`.
    """
    count = others.shape[1]
    gram = (seen @ moments.reshape(len(others), -1).astype(np.float32)).reshape(-1, count, count)
    inverse = np.linalg.inv(gram + np.diag(ridge))
    found = np.einsum("ijk,ik->ij", inverse, values @ others)
    return found.astype(np.float32), found[:, :, None] * found[:, None] + noise * inverse, gram


def _leading(table: Floats, count: int) -> tuple[Floats, Floats]:
    """The leading left singular vectors, and their values."""
    if min(table.shape) <= 10 * count or not table.any():
        vectors, values, _ = np.linalg.svd(table, full_matrices=False)
        return vectors[:, :count], values[:count]
    start = np.random.default_rng(0).normal(size=min(table.shape)).astype(table.dtype)
    return svds(table, count, v0=start, tol=1e-2)[:2]


def are_absent_together(cast: Mask) -> bool:
    """Whether a part of the actors missed the same votes, far more than chance would have it."""
    left = cast - cast.mean(axis=0)
    left -= left.mean(axis=1, keepdims=True)
    if min(cast.shape) < 2 or not left.any():
        return False
    vectors, values = _leading(left, 1)
    # A pattern makes groups once it stands out from the scatter of the votes, whose variance is at
    # most 1. The singular values of such noise end at √rows + √columns.
    involved = 1 / (vectors**4).sum()
    edge = np.sqrt(cast.shape).sum() * max(2 * left.std(), 0.5)
    return bool(values[0] > edge and involved > max(3, _MIN_SHARE_ABSENT_TOGETHER * len(cast)))


# The signed network of who votes alike.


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
