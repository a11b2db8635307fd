"""The groups of a network at each of its scales."""

from collections.abc import Hashable
from typing import NamedTuple

from nx_signed._core.network import GraphLike, graph_from, read_network
from nx_signed._core.options import ModelName
from nx_signed._core.progress import progress_bar
from nx_signed._core.types import Seed
from nx_signed.community._study import Study
from nx_signed.community._verdict import Kind


class Level(NamedTuple):
    """The groups at one scale, what sets them apart, and which of them are at odds."""

    communities: list[set[Hashable]]
    kind: Kind
    feuds: list[tuple[int, int]]


def community_levels(
    G: GraphLike,
    *,
    model: ModelName | None = None,
    seed: Seed = None,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> list[Level]:
    """The groups of a network at up to three scales, such as two camps and the parties in them.

    Each level divides the groups of the one before, and is offered only if the ties support it.
    With the same seed, `signed_communities` returns one of these levels.

    Parameters
    ----------
    G : NetworkX graph, DataFrame or array
    model : "weights", "cohesive" or "signs", optional
        As in `signed_communities`.
    seed : int or random generator, optional
    progress : bool
        Show a tqdm bar.
    sign, weight : str or None
        The edge attributes to read.

    Returns
    -------
    list of named tuples (communities, kind, feuds)
        From coarse to fine; empty if the network has no groups beyond chance.

        - ``communities`` is a list of sets, the largest first.
        - ``kind`` is "factions" if the ties between the groups are on balance hostile, by more
          than a search finds when the signs are shuffled. It is "circles" if the groups are real,
          but only closer within than between.
        - ``feuds`` lists the pairs of groups, by their places in ``communities``, whose ties are
          on balance hostile beyond chance. Circles can have a feud.

    See Also
    --------
    signed_communities, community_summary, community_confidence

    References
    ----------
    P. J. Rousseeuw, Journal of Computational and Applied Mathematics 20, 53 (1987), for the
    sharpness of the groups in a table; and the references of `signed_communities`.

    Examples
    --------
    >>> import nx_signed
    >>> for level in nx_signed.community_levels(nx_signed.highland_tribes_graph(), seed=0):
    ...     print(list(map(len, level.communities)), level.kind, level.feuds)
    [7, 5, 4] factions [(0, 1), (0, 2), (1, 2)]
    """
    G, sign, weight = graph_from(G, sign, weight)
    network = read_network(G, sign, weight)
    with progress_bar(progress, None, "levels", "step") as advance:
        study = Study(network, model=model, seed=seed, advance=advance)
        return [
            Level(found.communities, found.kind, found.feuds)
            for found in study.levels
            if found.kind
        ]
