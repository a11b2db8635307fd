"""The passes of belief propagation over all messages.

Messages and their factors have the shape (2, edges, groups): along each edge, then back.
"""

import numpy as np

from nx_signed._core.types import Floats, Ints, Sparse


def log_products(inbox: Sparse, factors: Floats) -> Floats:
    """For each node and group, the logarithm of the product of the factors that it receives."""
    return inbox @ np.log(factors).reshape(-1, factors.shape[2])


def renew(messages: Floats, factors: Floats, beliefs: Floats, senders: Ints, step: float) -> float:
    """Move each message towards its sender's belief, less what the receiver had told the sender.

    Return the mean distance, summed over the groups, that a full step would have covered.
    """
    update = beliefs.take(senders, axis=0).reshape(messages.shape)
    update /= factors[::-1]
    update /= np.einsum("dij->di", update)[:, :, None]
    update -= messages
    change = messages.shape[2] * abs(update[:, :: 1 + len(senders) // 20_000]).mean()
    update *= step
    messages += update
    return float(change)
