"""Factions without seeds."""

from collections.abc import Hashable

import networkx as nx
import numpy as np

from nx_signed._clustering.auto import Factions
from nx_signed._clustering.louvain import louvain_on_friends
from nx_signed._clustering.modularity import Modularity, checked_resolution
from nx_signed._clustering.optimiser import improve, maximise
from nx_signed._clustering.partitions import as_sets, by_size, compact
from nx_signed._clustering.sponge import sponge
from nx_signed._graph.reading import read_network
from nx_signed._graph.ties import Ties
from nx_signed._runtime.arguments import InputError, choice, count, generator
from nx_signed._runtime.progress import Advance, progress_bar
from nx_signed._similarity.kernels import kernel_ties
from nx_signed._types import Ints, Seed
from nx_signed._walks.models import Walk, as_walk

METHODS = ("auto", "spinglass", "louvain", "sponge")


def signed_communities(
    G: nx.Graph,
    k: int | None = None,
    *,
    walk: Walk | str | None = "weak",
    method: str = "auto",
    resolution: float = 1.0,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[set[Hashable]]:
    """Split the nodes into factions: friendly within, hostile between.

    Parameters
    ----------
    G : NetworkX graph
    k : int, optional
        The number of communities. "sponge" needs it, "auto" takes it, and the others refuse it.
    walk : "weak", "strong", "srwr", a walk object or None
        The walk whose kernel ``S + Sᵀ``, without its diagonal, is clustered. None clusters the
        adjacency itself.
    method : str
        - "auto": the kernel's spectrum starts belief propagation for a signed block model. It
          has nothing to tune, and forms no N × N array on a large graph.
        - "spinglass": maximise `signed_modularity`, as the paper does.
        - "louvain": python-louvain on the positive part, refined on signed modularity.
        - "sponge": the spectral method of Cucuringu et al. (2019).
    resolution : float
        For "spinglass" and "louvain"; above 1 favours smaller communities.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    list of sets
        Every node once, the largest community first. Without `k`, no community spans two
        components of the graph.

    Examples
    --------
    >>> import nx_signed
    >>> factions = nx_signed.signed_communities(nx_signed.highland_tribes_graph(), seed=0)
    >>> sorted(factions[-1])
    ['Gama', 'Gavev', 'Kotun', 'Nagad']
    """
    method, rng = choice("method", method, METHODS), generator(seed)
    model = None if walk is None else as_walk(walk)
    resolution = checked_resolution(resolution)
    network = read_network(G, sign, weight)
    k = None if k is None else count("k", k, 1, len(network.nodes))
    if method in ("spinglass", "louvain"):
        if k is not None:
            raise InputError(
                f"method={method!r} finds its own number of communities and cannot honour k={k}: "
                "vary resolution=, or use method='auto' or 'sponge'"
            )
    elif resolution != 1:
        raise InputError(f"method={method!r} has no resolution: pass k=, or method='spinglass'")
    elif method == "sponge" and k is None:
        raise InputError("method='sponge' needs k, the number of communities")
    with progress_bar(progress, None, "communities", "step") as advance:
        labels = community_labels(network.ties, k, model, rng, advance, method, resolution)
    return as_sets(network.nodes, labels)


def community_labels(
    ties: Ties,
    k: int | None,
    walk: Walk | None,
    rng: np.random.Generator,
    advance: Advance,
    method: str = "auto",
    resolution: float = 1.0,
) -> Ints:
    """The community of each row, numbered from the largest."""
    component = ties.components()
    tied = np.flatnonzero(np.bincount(component)[component] > 1)
    labels = np.arange(ties.size)
    if k == 1:
        return np.zeros_like(labels)
    if k is not None and k >= len(tied):
        labels[np.argsort(~np.isin(labels, tied), kind="stable")] = np.minimum(labels, k - 1)
        return by_size(labels)
    if not len(tied):
        return labels

    core = ties if len(tied) == ties.size else ties.among(tied)
    if method == "auto":
        factions = Factions(core.undirected().loopless(), walk, rng, advance)
        found = factions.unaided() if k is None else factions.given_count(k)
    else:
        kernel = core if walk is None else kernel_ties(core, walk, advance)
        if k is not None:
            found = sponge(kernel.undirected().loopless(), k, rng)
        elif method == "louvain":
            start = louvain_on_friends(kernel, resolution, rng)
            found = improve(Modularity.of(kernel, resolution), start, rng)
        else:
            found = maximise(Modularity.of(kernel, resolution), rng)
    # Nothing is known of a node without ties, so the likeliest guess is the largest group.
    labels = np.zeros_like(labels)
    labels[tied] = by_size(found)
    return by_size(labels if k else compact(labels * np.int64(ties.size) + component))
