"""python-louvain on the positive ties, which are all that it accepts."""

import numpy as np
from scipy import sparse

from nx_signed._core.building import build_graph
from nx_signed._core.network import Ties
from nx_signed._core.types import Ints


def louvain_on_friends(ties: Ties, resolution: float, rng: np.random.Generator) -> Ints:
    try:
        from community import community_louvain
    except ImportError as error:
        raise ImportError(
            "method='louvain' needs python-louvain. An unrelated package named 'community' also "
            "installs a module `community` and hides it: run `pip uninstall community`, "
            "then `pip install --force-reinstall python-louvain`"
        ) from error
    friends = sparse.triu(ties.undirected().positive, 1).tocoo()
    weights = ({"weight": w} for w in (friends.data / friends.data.max(initial=0)).tolist())
    nodes = ((node, dict[str, float]()) for node in range(ties.size))
    G = build_graph(nodes, friends.row, friends.col, weights, directed=False)
    seed = int(rng.integers(2**31))
    found = community_louvain.best_partition(G, resolution=resolution, random_state=seed)
    return np.array([found[node] for node in G])
