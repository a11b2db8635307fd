"""Factions without seeds, from the one fit or by a method that the user names."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import eigh
from scipy.sparse.linalg import LinearOperator, cg, eigsh

from nx_signed._core.arguments import InputError, choice, count, is_no_label
from nx_signed._core.building import build_graph
from nx_signed._core.messages import argument, bare_argument, by_caller, warn
from nx_signed._core.network import GraphLike, Network, Ties, graph_from, read_network
from nx_signed._core.options import (
    COMMUNITY_METHODS,
    MODULARITIES,
    CommunityMethod,
    ModelName,
    ModularityForm,
    WalkName,
)
from nx_signed._core.progress import Advance, progress_bar
from nx_signed._core.sparse_ops import diagonal_array, row_sums, scaled
from nx_signed._core.types import Floats, Ints, Seed, Sparse
from nx_signed._linalg.eigen import DENSE
from nx_signed._linalg.kmeans import kmeans
from nx_signed.community._models.cohesive_groups import LARGEST_KERNEL
from nx_signed.community._models.selection import checked_model
from nx_signed.community._modularity import Modularity, Resolution, by_sign, checked_resolution
from nx_signed.community._partitions import Partition, compact, given_labels, numbered
from nx_signed.community._search.maximising import improve, maximise
from nx_signed.community._study import Grouping, Study
from nx_signed.walks._kernels import kernel_ties
from nx_signed.walks._rules import Walk, as_walk

_BY_MODULARITY = ("spinglass", "louvain")


def signed_communities(
    G: GraphLike,
    k: int | None = None,
    *,
    walk: Walk | WalkName | None = "weak",
    method: CommunityMethod = "auto",
    model: ModelName | None = None,
    resolution: Resolution = 1.0,
    null: ModularityForm = "symmetric",
    start: Partition | None = None,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[set[Hashable]]:
    """Split the nodes into groups: friendly within, and hostile or less friendly between.

    By default the result is the one of the `community_levels` whose groups are most sharply
    separated, unless a level of factions is plain and nearly as sharp.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    k : int, optional
        The number of communities. "sponge" needs it, "auto" takes it, and the others refuse it.
    walk : "weak", "strong", "srwr", a walk object or None
        The walk that measures how alike two nodes are. Its *kernel* is ``S + Sᵀ`` without the
        diagonal, for the similarities S. None uses the ties themselves instead.
    method : str
        - "auto": choose the model that suits the network, and the number of communities if `k`
          is not given. It asks for no setting; its own thresholds are fixed.
        - "spinglass": maximise the `signed_modularity` of the kernel, as the paper does.
        - "louvain": python-louvain on the kernel's positive part, refined on signed modularity.
        - "sponge": the spectral method of Cucuringu et al. (2019), on the kernel.

        Past 1,000 nodes, "spinglass" and "louvain" treat the default ``walk="weak"`` as None,
        with a warning. ``walk=WeakWalk()`` clusters the kernel at any size.
    model : "weights", "cohesive" or "signs", optional
        How "auto" proposes groups: from alike rows of a table, from the highest modularity, or
        from a signed block model. By default a table of measurements, such as correlations, gets
        "weights", and any other network the model whose groups best predict ties that were
        hidden from it. The choice goes to the logger "nx_signed".
    resolution : (friendly, hostile), or one number for both
        For "spinglass" and "louvain", as in `signed_modularity`. ``(2, 1)`` favours smaller
        communities, and ``(0.5, 1)`` larger ones.
    null : "symmetric" or "asymmetric"
        The form of `signed_modularity` to maximise. "asymmetric" makes "auto" take the model
        "cohesive", which is the one that maximises modularity.
    start : list of sets, ``{node: label}`` dict, or the name of a node attribute, optional
        Groups to begin from, such as those of the period before. Nodes and groups are then moved
        only for as long as that raises the signed modularity, of the ties for "auto" and of the
        kernel for "spinglass" and "louvain". A node that `start` lacks begins alone, and one that
        `G` lacks is left out. It does not go with `k`, "sponge" or a model other than "cohesive".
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

    Warns
    -----
    SignedGraphWarning
        If the network has no groups beyond chance, or if one number as `resolution` works
        backwards because hostility outweighs friendship.

    See Also
    --------
    community_levels, community_summary, community_confidence, classify_nodes

    References
    ----------
    V. A. Traag and J. Bruggeman, Physical Review E 80, 036115 (2009), for "spinglass"; M.
    Cucuringu, P. Davies, A. Glielmo and H. Tyagi, AISTATS (2019), for "sponge"; M. MacMahon and D.
    Garlaschelli, Physical Review X 5, 021006 (2015), for the noise in correlations.

    Examples
    --------
    >>> import nx_signed
    >>> factions = nx_signed.signed_communities(nx_signed.highland_tribes_graph(), seed=0)
    >>> sorted(factions[-1])
    ['Gama', 'Gavev', 'Kotun', 'Nagad']
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = read_network(G, sign, weight)
    if isinstance(walk, str) and walk == "weak":
        walk = kernel_walk(method, len(network.nodes))
    walked = None if walk is None else as_walk(walk)
    with progress_bar(progress, None, "communities", "step") as advance:
        search = Search(method, model, resolution, null)
        found = find_grouping(network, k, search, walked, seed, advance, start)
        if k is None and method == "auto" and network.nodes and not found.is_level:
            warn(
                "this network has no groups beyond chance, so do not read much into the result: "
                "community_levels finds no level, and community_summary gives the figures"
            )
    return found.communities


class Search(NamedTuple):
    """How communities are looked for."""

    method: str = "auto"
    model: str | None = None
    resolution: Resolution = 1.0
    null: str = "symmetric"


def find_grouping(
    network: Network,
    k: int | None,
    search: Search,
    walk: Walk | None,
    seed: Seed,
    advance: Advance,
    start: Partition | None = None,
) -> Grouping:
    """Check the choices, and find the groups."""
    method = choice("method", search.method, COMMUNITY_METHODS)
    model, null = checked_model(search.model, method), choice("null", search.null, MODULARITIES)
    search = search._replace(resolution=checked_resolution(search.resolution))
    k = None if k is None else count("k", k, 1, len(network.nodes))
    _check_together(search, k)
    if start is not None and (k is not None or model not in (None, "cohesive")):
        raise InputError(
            f"from {bare_argument('start')}, the search raises the modularity and finds its own "
            f"number of communities: leave out {bare_argument('model' if k is None else 'k')}"
        )
    first = None if start is None else _first_labels(network, start)
    model = "cohesive" if method == "auto" and null != "symmetric" else model
    study = Study(network, model=model, walk=walk, null=null, seed=seed, advance=advance)
    if (method == "auto" and first is None) or not study.needs_search(k):
        return study.grouping(k)
    found = study.extended_to_all_nodes(_by_one_method(study, k, search, first), k)
    found.is_automatic = False
    return found


def _first_labels(network: Network, start: Partition) -> Ints:
    labels = given_labels(network, start)
    if labels is not None:
        start = {node: label for node, label in labels.items() if not is_no_label(label)}
    numbers = numbered(start)
    if network.nodes and not any(node in numbers for node in network.nodes):
        raise InputError(f"{bare_argument('start')} gives a group to no node of the graph")
    return np.array(
        [numbers.get(node, -1 - row) for row, node in enumerate(network.nodes)], np.intp
    )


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
    elif search.resolution not in (1, (1, 1)):
        raise InputError(
            f"{method} has no resolution: pass {argument('k')}, or "
            f"{argument('method', 'spinglass')}"
        )
    elif search.method == "sponge" and k is None:
        raise InputError(f"{method} needs {bare_argument('k')}, the number of communities")


def kernel_walk(method: str, size: int) -> WalkName | None:
    """The weak walk, unless its whole kernel would be clustered and the network is large."""
    if method not in _BY_MODULARITY or size <= LARGEST_KERNEL:
        return "weak"
    warn(
        f"with more than {LARGEST_KERNEL:,} nodes, {argument('method', method)} clusters the "
        f"ties themselves and not the walk's kernel: pass {argument('walk', None)} to say so, or "
        f"{by_caller('walk=WeakWalk()', '--walk weak')} to cluster the kernel after all"
    )
    return None


def _by_one_method(study: Study, k: int | None, search: Search, first: Ints | None) -> Ints:
    problem = study.problem
    ties, rng = problem.given, problem.rng
    walk = None if search.method == "auto" else problem.walk
    kernel = ties if walk is None else kernel_ties(ties, walk, problem.advance)
    if k is not None:
        return sponge(kernel.undirected().loopless(), k, rng)
    quality = Modularity.of(kernel, search.resolution, search.null)
    if first is not None:
        labels = improve(quality, compact(first[study.searched_rows()]), rng)
    elif search.method == "louvain":
        friendly = by_sign(search.resolution)[0]
        labels = improve(quality, louvain_on_friends(kernel, friendly, rng), rng)
    else:
        labels = maximise(quality, rng)
    if not isinstance(search.resolution, tuple) and search.resolution != 1:
        _warn_if_backwards(kernel, labels, search)
    return labels


def _warn_if_backwards(kernel: Ties, labels: Ints, search: Search) -> None:
    """One number scales both what chance gives of friendship, which parts groups, and what it
    gives of hostility, which joins them. Where the second is larger, it works backwards.
    """
    whole = 0 * labels
    raised, usual = (Modularity.of(kernel, scale, search.null) for scale in (2.0, 1.0))
    if raised.value(whole) > usual.value(whole):
        pair = argument("resolution", (search.resolution, 1.0))
        warn(
            f"here hostility outweighs friendship, so a higher {bare_argument('resolution')} gives "
            f"fewer groups and not more: pass {pair} to scale the friendly term alone"
        )


# python-louvain on the positive ties, which are all that it accepts.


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


# SPONGE, in its symmetric form: Cucuringu, Davies, Glielmo and Tyagi, AISTATS 2019.


def sponge(ties: Ties, k: int, rng: np.random.Generator) -> Ints:
    """k-means on the lowest eigenvectors of (L₊ + I, L₋ + I), for normalised Laplacians L."""
    top, bottom = _shifted_laplacian(ties.positive), _shifted_laplacian(ties.negative)
    count = max(k - 1, 1)
    if ties.size <= max(DENSE, 5 * count) or top.nnz + bottom.nnz > 0.1 * ties.size**2:
        values, vectors = eigh(top.toarray(), bottom.toarray())
        values, vectors = values[:count], vectors[:, :count]
    else:
        # The eigenvalues of `bottom` lie between 1 and 3, so this converges in about ten steps.
        def divide(vector: Floats) -> Floats:
            return cg(bottom, vector, atol=0)[0]

        inverse = LinearOperator(bottom.shape, divide, dtype=float)
        start = rng.standard_normal(ties.size)
        values, vectors = eigsh(top, count, bottom, which="SA", v0=start, tol=1e-4, Minv=inverse)
    return kmeans(vectors / values, k, rng)


def _shifted_laplacian(part: Sparse) -> Sparse:
    degree = row_sums(part)
    scale = 1 / np.sqrt(np.where(degree > 0, degree, np.inf))
    return diagonal_array(np.full(len(degree), 2.0)) - scaled(part, scale, scale)
