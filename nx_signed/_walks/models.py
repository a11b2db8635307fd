"""One model of a signed walk, and its three rule tables."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields

import numpy as np

from nx_signed._runtime.arguments import InputError, number
from nx_signed._types import Floats


@dataclass(frozen=True)
class Walk(ABC):
    """A walker carries a sign, and two 2×2 tables say what each kind of edge does to it.

    Rows are the sign before the step and columns the sign after it, positive first.
    What a row lacks of 1 is the chance to restart.
    """

    p: float

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, number(field.name, getattr(self, field.name)))

    @abstractmethod
    def _tables(self) -> tuple[Floats, Floats]:
        """C₊ and C₋."""

    def _reciprocal(self) -> bool:
        """Whether a path and its reverse always carry the same net density."""
        return False


@dataclass(frozen=True)
class WeakWalk(Walk):
    """The walk that restarts at its second negative edge, and so sees any number of factions.

    Parameters
    ----------
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts at its source.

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

    def _tables(self) -> tuple[Floats, Floats]:
        return np.eye(2), np.array([[0.0, 1.0], [0.0, 0.0]])

    def _reciprocal(self) -> bool:
        return True


@dataclass(frozen=True)
class StrongWalk(Walk):
    """The walk that changes sign at every negative edge: an enemy's enemy is a friend.

    Parameters
    ----------
    p : float in [0, 1]
        The chance that each step goes on; otherwise the walker restarts at its source.

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.StrongWalk()
    StrongWalk(p=0.85)
    """

    p: float = 0.85

    def _tables(self) -> tuple[Floats, Floats]:
        return np.eye(2), np.array([[0.0, 1.0], [1.0, 0.0]])

    def _reciprocal(self) -> bool:
        return True


@dataclass(frozen=True)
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

    def _tables(self) -> tuple[Floats, Floats]:
        return (
            np.array([[1.0, 0.0], [1 - self.gamma, self.gamma]]),
            np.array([[0.0, 1.0], [self.beta, 1 - self.beta]]),
        )


WALKS: dict[str, Walk] = {"weak": WeakWalk(), "strong": StrongWalk(), "srwr": SRWR()}


def as_walk(walk: object) -> Walk:
    """The walk that a ``walk=`` argument names."""
    if isinstance(walk, Walk):
        return walk
    if isinstance(walk, str) and walk in WALKS:
        return WALKS[walk]
    raise InputError(
        f"unknown walk {walk!r}: use 'weak', 'strong' or 'srwr', "
        "or an instance such as WeakWalk(p=0.9), StrongWalk() or SRWR()"
    )
