"""Factions without seeds."""

from collections.abc import Hashable
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_signed._clustering.louvain import louvain_on_friends
from nx_signed._clustering.models.base import LARGEST_KERNEL, Problem
from nx_signed._clustering.models.rule import checked_model, solve
from nx_signed._clustering.modularity import Modularity, checked_resolution
from nx_signed._clustering.optimiser.search import improve, maximise
from nx_signed._clustering.partitions import as_sets, by_size
from nx_signed._clustering.sponge import sponge
from nx_signed._graph.reading import Network, read_network
from nx_signed._linalg.sparse_ops import pair_codes
from nx_signed._options import COMMUNITY_METHODS, MODULARITIES
from nx_signed._runtime.arguments import InputError, choice, count, generator
from nx_signed._runtime.messages import argument, bare_argument, by_caller, warn
from nx_signed._runtime.progress import Advance, progress_bar
from nx_signed._similarity.kernels import kernel_ties
from nx_signed._types import Ints, Seed
from nx_signed._walks.models import Walk, as_walk

_BY_MODULARITY = ("spinglass", "louvain")


class Search(NamedTuple):
    """How communities are looked for."""

    method: str = "auto"
    model: str | None = None
    resolution: float = 1.0
    null: str = "symmetric"


_DEFAULT = Search()


def signed_communities(
    G: nx.Graph,
    k: int | None = None,
    *,
    walk: Walk | str | None = "weak",
    method: str = "auto",
    model: str | None = None,
    resolution: float = 1.0,
    null: str = "symmetric",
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
        The walk that measures how alike two nodes are. Its *kernel* is ``S + Sᵀ`` without the
        diagonal, for the similarities S. None uses the ties themselves instead.
    method : str
        - "auto": choose the model that suits the network, and the number of communities if `k`
          is not given. It has nothing to tune.
        - "spinglass": maximise the `signed_modularity` of the kernel, as the paper does.
        - "louvain": python-louvain on the kernel's positive part, refined on signed modularity.
        - "sponge": the spectral method of Cucuringu et al. (2019), on the kernel.

        Past 1,000 nodes, "spinglass" and "louvain" treat the default ``walk="weak"`` as None,
        with a warning. ``walk=WeakWalk()`` clusters the kernel at any size.
    model : "weights", "cohesive" or "signs", optional
        For "auto", which otherwise chooses by this rule, and logs its choice to the logger
        "nx_signed". If at least half of all pairs have a tie and the ties differ in strength,
        as correlations do, it is "weights". If the ties cluster in circles that are friendly
        to each other, it is "cohesive". Otherwise it is "signs", a signed block model; and if
        that finds no evidence of factions, "cohesive" after all.
    resolution : float
        For "spinglass" and "louvain"; above 1 favours smaller communities.
    null : "symmetric" or "asymmetric"
        The form of `signed_modularity` to maximise. "asymmetric" makes "auto" take the model
        "cohesive", which is the one that maximises modularity.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    list of sets
        Every node once, the largest community first. Without `k`, no community spans two
        components of the graph. The order in which nodes and edges were added does not matter.

    See Also
    --------
    community_summary, community_confidence, classify_nodes

    References
    ----------
    V. A. Traag and J. Bruggeman, Physical Review E 80, 036115 (2009), for "spinglass"; M.
    Cucuringu, P. Davies, A. Glielmo and H. Tyagi, AISTATS (2019), for "sponge"; M. MacMahon and D.
    Garlaschelli, Physical Review X 5, 021006 (2015), for correlations.

    Examples
    --------
    >>> import nx_signed
    >>> factions = nx_signed.signed_communities(nx_signed.highland_tribes_graph(), seed=0)
    >>> sorted(factions[-1])
    ['Gama', 'Gavev', 'Kotun', 'Nagad']
    """
    method, rng = choice("method", method, COMMUNITY_METHODS), generator(seed)
    resolution = checked_resolution(resolution)
    network = read_network(G, sign, weight)
    k = None if k is None else count("k", k, 1, len(network.nodes))
    search = Search(
        method, checked_model(model, method), resolution, choice("null", null, MODULARITIES)
    )
    _check_together(search, k)
    if isinstance(walk, str) and walk == "weak":
        walk = default_walk(method, len(network.nodes))
    walked = None if walk is None else as_walk(walk)
    with progress_bar(progress, None, "communities", "step") as advance:
        labels = community_labels(network, k, walked, rng, advance, search)
    return as_sets(network.nodes, labels)


def _check_together(search: Search, k: int | None) -> None:
    method = argument("method", search.method)
    if search.null != "symmetric" and (
        search.method == "sponge" or search.model not in (None, "cohesive")
    ):
        raise InputError(f"{argument('null')} is for the methods and the model that use modularity")
    if search.method in _BY_MODULARITY:
        if k is not None:
            raise InputError(
                f"{method} finds its own number of communities and cannot honour "
                f"{argument('k', k)}: vary {argument('resolution')}, or use "
                f"{argument('method', 'auto')}"
            )
    elif search.resolution != 1:
        raise InputError(
            f"{method} has no resolution: pass {argument('k')}, or "
            f"{argument('method', 'spinglass')}"
        )
    elif search.method == "sponge" and k is None:
        raise InputError(f"{method} needs {bare_argument('k')}, the number of communities")


def default_walk(method: str, size: int) -> str | None:
    """The weak walk, unless its whole kernel would be clustered and the network is large."""
    if method not in _BY_MODULARITY or size <= LARGEST_KERNEL:
        return "weak"
    warn(
        f"with more than {LARGEST_KERNEL:,} nodes, {argument('method', method)} clusters the "
        f"ties themselves and not the walk's kernel: pass {argument('walk', None)} to say so, or "
        f"{by_caller('walk=WeakWalk()', '--walk weak')} to cluster the kernel after all"
    )
    return None


def community_labels(
    network: Network,
    k: int | None,
    walk: Walk | None,
    rng: np.random.Generator,
    advance: Advance,
    search: Search = _DEFAULT,
) -> Ints:
    """The community of each row, numbered from the largest."""
    order, ties = network.in_name_order()
    component = ties.components()
    tied = np.flatnonzero(np.bincount(component)[component] > 1)
    labels: Ints = np.arange(ties.size)
    if k == 1:
        labels[:] = 0
    elif k is not None and k >= len(tied):
        labels[np.argsort(~np.isin(labels, tied), kind="stable")] = np.minimum(labels, k - 1)
    elif len(tied):
        core = ties if len(tied) == ties.size else ties.among(tied)
        # Nothing is known of a node without ties, so the likeliest guess is the largest group.
        labels[:] = 0
        labels[tied] = by_size(_find(Problem(core, walk, rng, advance, search.null), k, search))
        if k is None:
            labels = pair_codes(labels, component)
    return by_size(labels)[np.argsort(order)]


def _find(problem: Problem, k: int | None, search: Search) -> Ints:
    if search.method == "auto":
        model = search.model if search.null == "symmetric" else "cohesive"
        return solve(problem, model, lambda m: m.given_count(k) if k else m.unaided())
    ties, rng = problem.given, problem.rng
    kernel = ties if problem.walk is None else kernel_ties(ties, problem.walk, problem.advance)
    if k is not None:
        return sponge(kernel.undirected().loopless(), k, rng)
    quality = Modularity.of(kernel, search.resolution, search.null)
    if search.method == "louvain":
        return improve(quality, louvain_on_friends(kernel, search.resolution, rng), rng)
    return maximise(quality, rng)
