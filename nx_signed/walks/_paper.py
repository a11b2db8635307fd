"""The paper's method, in dense NumPy beside its equations.

S. A. Babul, Y. Tian and R. Lambiotte, "Strong and Weak Random Walks on Signed Networks",
arXiv:2406.08034. This module is for reading, and the tests hold the fast paths to it. As in the
paper, A is the symmetric signed adjacency of a graph in which every node has a tie. States are row
vectors of length 2N: the positive walkers at each node, and then the negative ones.

>>> A = np.array([[0, 1, -1], [1, 0, -1], [-1, -1, 0]])  # two friends and their enemy
>>> similarity(weak_state(A, 0, steps=200)).round(2)
array([ 0.44,  0.22, -0.33])
"""

import numpy as np

from nx_signed._core.types import Floats


def transitions(A: Floats) -> tuple[Floats, Floats]:
    """T₊ = K⁻¹A₊ and T₋ = K⁻¹A₋, where K holds the unsigned degrees."""
    K = abs(A).sum(axis=1, keepdims=True)
    return np.maximum(A, 0) / K, np.maximum(-A, 0) / K


def unsigned_kernel(A: Floats, p: float) -> Floats:
    """κ(p) = (1 - p) K (I - p Tᵤ)⁻¹, where Tᵤ = T₊ + T₋ ignores the signs."""
    T_plus, T_minus = transitions(A)
    K, identity = np.diag(abs(A).sum(axis=1)), np.eye(len(A))
    return (1 - p) * K @ np.linalg.inv(identity - p * (T_plus + T_minus))


def strong_matrix(A: Floats) -> Floats:
    """T = [[T₊, T₋], [T₋, T₊]]: every negative edge turns the walker's sign."""
    T_plus, T_minus = transitions(A)
    return np.block([[T_plus, T_minus], [T_minus, T_plus]])


def strong_state(A: Floats, x: int, p: float) -> Floats:
    """n = (1 - p) eₓ (I - pT)⁻¹, the stationary state of the strong walk from node x."""
    identity = np.eye(2 * len(A))
    return (1 - p) * identity[x] @ np.linalg.inv(identity - p * strong_matrix(A))


def weak_matrix(A: Floats) -> Floats:
    """T_w = [[T₊, T₋], [0, T₊]]: a negative walker who takes a negative edge is lost."""
    T_plus, T_minus = transitions(A)
    return np.block([[T_plus, T_minus], [np.zeros(A.shape), T_plus]])


def restart_matrix(A: Floats, x: int) -> Floats:
    """Tₓ = [[T₊, T₋], [Mₓ, T₊]]: the lost walkers return to node x as positive ones.

    Mₓ is zero but for column x, which holds vᵢ = Σⱼ T₋[i, j].
    """
    T_plus, T_minus = transitions(A)
    M_x = np.zeros(A.shape)
    M_x[:, x] = T_minus.sum(axis=1)
    return np.block([[T_plus, T_minus], [M_x, T_plus]])


def weak_state(A: Floats, x: int, steps: int, p: float = 1.0) -> Floats:
    """uₖ = (1 - p) eₓ + p uₖ₋₁ Tₓ, the state of the weak walk from node x after k steps."""
    T_x, e_x = restart_matrix(A, x), np.eye(2 * len(A))[x]
    u = e_x
    for _ in range(steps):
        u = (1 - p) * e_x + p * u @ T_x
    return u


def similarity(u: Floats) -> Floats:
    """sₓ = u[:N] - u[N:], the positive walkers at each node less the negative ones."""
    positive, negative = np.split(u, 2)
    return positive - negative


def visits(A: Floats, p: float = 1.0) -> Floats:
    """Q = (I - p T_w)⁻¹, the expected visits to each state before the walk first restarts.

    Each restart begins the same walk anew, so row x of Q over its sum is where `weak_state` ends up
    on average. That one step past the paper is what the fast paths compute.
    """
    return np.linalg.inv(np.eye(2 * len(A)) - p * weak_matrix(A))


def walk_lengths(A: Floats, p: float = 1.0) -> Floats:
    """E[l | X₀ = i] = Σⱼ Q[i, j], for the first N rows of Q."""
    return visits(A, p)[: len(A)].sum(axis=1)
