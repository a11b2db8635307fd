"""What defines a signed walk: its rule tables, where it starts, and how long it is followed.

The walk is a chain on 2N states: the positive copies of the nodes, and then the negative ones. Its
matrix is ``T = C₊ ⊗ T₊ + C₋ ⊗ T₋``, where C₊ and C₋ are the rule tables, ``T± = K⁻¹A±``, and K
holds the unsigned degrees.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.special import gammaln, xlogy

from nx_signed._core.arguments import InputError, choice, count, number
from nx_signed._core.messages import argument
from nx_signed._core.network import Ties
from nx_signed._core.options import TRAP_RULES, WALK_NAMES, TrapRule
from nx_signed._core.sparse_ops import from_entries, off_diagonal, row_of_entry, with_values
from nx_signed._core.types import Floats, Ints, Sparse
from nx_signed._linalg.solvers import System


@dataclass(frozen=True, repr=False)
class Walk(ABC):
    """A walker carries a sign, and two 2×2 tables say what each kind of edge does to it.

    This is the base class of `WeakWalk`, `StrongWalk` and `SRWR`. For a walk of your own, derive a
    frozen dataclass with the fields ``p`` and ``traps``, and define ``_tables(self)``. It returns
    the table for friendly edges, and that for hostile ones. Rows are the sign before the step and
    columns the sign after it, positive first. What a row lacks of 1 is the chance to restart.
    """

    p: float
    if TYPE_CHECKING:  # each walk declares it as its last field, after its own chances
        traps: TrapRule = field(default="stay", kw_only=True)

    def __post_init__(self) -> None:
        choice("traps", self.traps, TRAP_RULES)
        for name, chance in self._chances().items():
            object.__setattr__(self, name, number(name, chance))
        tables = np.array(self._tables(), float)
        if tables.shape != (2, 2, 2) or not (tables >= 0).all() or (tables.sum(axis=2) > 1).any():
            raise InputError(
                f"the rules of {type(self).__name__} must be two 2×2 tables of chances, whose rows "
                f"add up to at most 1, not {tables.tolist()}"
            )

    def __repr__(self) -> str:
        shown = self._chances() | ({} if self.traps == "stay" else {"traps": self.traps})
        return f"{type(self).__name__}({', '.join(f'{k}={v!r}' for k, v in shown.items())})"

    def _chances(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if f.name != "traps"}

    @abstractmethod
    def _tables(self) -> tuple[Floats, Floats]:
        """C₊ and C₋. Users define this, so its name and meaning never change."""

    def _reciprocal(self) -> bool:
        """Whether a path and its reverse always carry the same net density."""
        return False


@dataclass(frozen=True, repr=False)
class WeakWalk(Walk):
    """The walk that restarts at its second negative edge, and so sees any number of factions.

    Parameters
    ----------
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts at its source.
    traps : "stay" or "restart"
        What a walker does in a trap: a set of nodes that it can never leave, such as two
        accounts that only praise each other. With "stay" it remains there for good, so the
        trap takes all of its source's similarity, and functions warn of that. With "restart" it
        is counted once and returns to its source, which suits real directed networks. A walk
        that starts inside a trap is the same either way, and there are no traps when p < 1.

    See Also
    --------
    StrongWalk, SRWR, weak_walk_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.WeakWalk(p=0.9)
    WeakWalk(p=0.9)
    """

    p: float = 1.0
    traps: TrapRule = "stay"

    def _tables(self) -> tuple[Floats, Floats]:
        return np.eye(2), np.array([[0.0, 1.0], [0.0, 0.0]])

    def _reciprocal(self) -> bool:
        return True


@dataclass(frozen=True, repr=False)
class StrongWalk(Walk):
    """The walk that changes sign at every negative edge: an enemy's enemy is a friend.

    Parameters
    ----------
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts at its source.
    traps : "stay" or "restart"
        As in `WeakWalk`.

    See Also
    --------
    WeakWalk, SRWR, strong_walk_similarity

    References
    ----------
    S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
    arXiv:2406.08034.

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.StrongWalk()
    StrongWalk(p=0.85)
    """

    p: float = 0.85
    traps: TrapRule = "stay"

    def _tables(self) -> tuple[Floats, Floats]:
        return np.eye(2), np.array([[0.0, 1.0], [1.0, 0.0]])

    def _reciprocal(self) -> bool:
        return True


@dataclass(frozen=True, repr=False)
class SRWR(Walk):
    """The signed random walk with restart: a strong walk that doubts the rules of balance.

    Parameters
    ----------
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts at its source.
    beta : float in [0, 1]
        The chance that a negative walker turns positive on a negative edge.
    gamma : float in [0, 1]
        The chance that a negative walker stays negative on a positive edge.
    traps : "stay" or "restart"
        As in `WeakWalk`.

    See Also
    --------
    WeakWalk, StrongWalk, srwr_similarity

    References
    ----------
    J. Jung, W. Jin, L. Sael and U. Kang, IEEE ICDM 2016, doi:10.1109/ICDM.2016.0122.

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.SRWR(beta=0.3)
    SRWR(p=0.85, beta=0.3, gamma=0.5)
    """

    p: float = 0.85
    beta: float = 0.5
    gamma: float = 0.5
    traps: TrapRule = "stay"

    def _tables(self) -> tuple[Floats, Floats]:
        return (
            np.array([[1.0, 0.0], [1 - self.gamma, self.gamma]]),
            np.array([[0.0, 1.0], [self.beta, 1 - self.beta]]),
        )


WALKS: dict[str, Walk] = dict(zip(WALK_NAMES, (WeakWalk(), StrongWalk(), SRWR())))


def as_restarting_walk(walk: object) -> Walk:
    """The walk of a picture, which a trap would leave blank. A walk object keeps its own rule."""
    return walk if isinstance(walk, Walk) else replace(as_walk(walk), traps="restart")


def as_walk(walk: object) -> Walk:
    """The walk that a ``walk=`` argument names, as the paper defines it."""
    if isinstance(walk, Walk):
        return walk
    if isinstance(walk, str) and walk in WALKS:
        return WALKS[walk]
    raise InputError(
        f"unknown walk {walk!r}: use 'weak', 'strong' or 'srwr', "
        "or an instance such as WeakWalk(p=0.9), StrongWalk() or SRWR()"
    )


# How much the positive and the negative density count in each part of a state.
PARTS = {"net": (1.0, -1.0), "positive": (1.0, 0.0), "negative": (0.0, 1.0)}


def starts_at(size: int, nodes: Ints, values: Floats | None = None) -> Sparse:
    """The chance to start, and restart, at each of the 2N states, with a row for each walk.

    Each entry of `nodes` is the source of one walk. With `values`, each row of `nodes` is the seeds
    of one walk: a seed is drawn in proportion to its value's size, and gives the walker its sign.
    """
    if values is None:
        nodes, values = nodes[:, None], np.ones(1)
    shares = abs(values) / abs(values).max()
    states = nodes + size * (values < 0)
    walks = np.repeat(np.arange(len(nodes)), len(values))
    chances = np.tile(shares / shares.sum(), len(nodes))
    return from_entries(chances, walks, states.ravel(), (len(nodes), 2 * size))


def _enlarged(table: Floats, edges: Sparse) -> Sparse:
    """The Kronecker product ``table ⊗ edges``."""
    product = sparse.kron(sparse.coo_array(table), edges, format="coo")
    return from_entries(product.data.astype(float), product.row, product.col, product.shape)


def moves(ties: Ties, walk: Walk) -> tuple[Sparse, Sparse]:
    """C₊ ⊗ T₊ and C₋ ⊗ T₋, which add up to the paper's T."""
    positive, negative = (
        _enlarged(table, with_values(edges, edges.data / ties.divisor[row_of_entry(edges)]))
        for table, edges in zip(walk._tables(), (ties.positive, ties.negative))
    )
    return positive, negative


def step_matrix(ties: Ties, walk: Walk) -> Sparse:
    """pT: the chances to go on."""
    positive, negative = moves(ties, walk)
    return walk.p * (positive + negative)


def restart_chance(ties: Ties, walk: Walk) -> Floats:
    """What each row of pT lacks of 1, as a sum of its causes so that a tiny chance survives."""
    ends = np.tile(ties.degree == 0, 2).astype(float)
    for table, degree in zip(walk._tables(), (ties.positive_degree, ties.negative_degree)):
        ends += np.kron(1 - table.sum(axis=1), degree / ties.divisor)
    return (1 - walk.p) + walk.p * ends


def chain_system(ties: Ties, walk: Walk) -> System:
    """K (I - pT) on all 2N states."""
    on_positive, on_negative = tables = walk._tables()
    links = _enlarged(on_positive, ties.positive) + _enlarged(on_negative, ties.negative)
    leak = restart_chance(ties, walk) * np.tile(ties.divisor, 2)
    symmetric = not ties.directed and all((table == table.T).all() for table in tables)
    return System(off_diagonal(walk.p * links), leak, symmetric)


@dataclass(frozen=True)
class Time:
    """Steps come at random, at rate 1, so their number by this time has a Poisson distribution."""

    length: float


Horizon: TypeAlias = int | Time | None


def horizon_of(steps: int | None, time: float | None) -> Horizon:
    if steps is not None and time is not None:
        raise InputError(f"pass only one of {argument('steps')} and {argument('time')}")
    if time is not None:
        return Time(number("time", time, 0, math.inf, ends="[)"))
    return None if steps is None else count("steps", steps, 0)


def most_steps(horizon: int | Time) -> int:
    """The number of steps that is exceeded with a chance under 1e-14."""
    if not isinstance(horizon, Time):
        return horizon
    return math.ceil(horizon.length + 8 * math.sqrt(horizon.length) + 15) if horizon.length else 0


def step_chances(horizon: int | Time) -> Floats:
    """The chance of each number of steps, from 0 up."""
    steps = np.arange(most_steps(horizon) + 1)
    if not isinstance(horizon, Time):
        return 1.0 * (steps == horizon)
    chances = np.exp(xlogy(steps, horizon.length) - horizon.length - gammaln(steps + 1))
    return chances / chances.sum()
