"""The passes of `nx_signed.community._models.message_passes`, each as one loop."""

from typing import Any

import numpy as np

from nx_signed._core.compiling import jit

_RUN = 64  # factors, each within e^±9, whose product is safe in double precision


def log_products(inbox: Any, factors: Any) -> Any:
    return _log_products(inbox.indptr, inbox.indices, factors.reshape(-1, factors.shape[2]))


@jit
def _log_products(starts: Any, received: Any, factors: Any) -> Any:
    groups = factors.shape[1]
    field, product = np.zeros((len(starts) - 1, groups), np.float32), np.empty(groups)
    for node in range(len(field)):
        for first in range(starts[node], starts[node + 1], _RUN):
            product[:] = 1
            for place in range(first, min(first + _RUN, starts[node + 1])):
                for group in range(groups):
                    product[group] *= factors[received[place], group]
            for group in range(groups):
                field[node, group] += np.log(product[group])
    return field


@jit
def renew(messages: Any, factors: Any, beliefs: Any, senders: Any, step: float) -> float:
    _, edges, groups = messages.shape
    wanted, change, share = np.empty(groups, np.float32), 0.0, np.float32(step)
    for way in range(2):
        for edge in range(edges):
            sender, total, moved = senders[way * edges + edge], np.float32(0), np.float32(0)
            for group in range(groups):
                wanted[group] = beliefs[sender, group] / factors[1 - way, edge, group]
                total += wanted[group]
            scale = np.float32(1) / total
            for group in range(groups):
                gap = wanted[group] * scale - messages[way, edge, group]
                messages[way, edge, group] += share * gap
                moved += abs(gap)
            change += float(moved)
    return change / (2 * edges)
