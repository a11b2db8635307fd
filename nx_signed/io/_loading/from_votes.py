"""The networks among the actors of a table of votes."""

from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx

from nx_signed._core.arguments import choice, number
from nx_signed._core.network import GraphLike, graph_from, is_table, read_network
from nx_signed._core.options import ABSENCE_RULES, AGREEMENTS, AbsenceRule, AgreementMethod
from nx_signed.io._loading.in_memory import as_signed_graph
from nx_signed.io._records.agreement import agreement_of, warn_of_absences
from nx_signed.io._records.projection import projection_of
from nx_signed.io._records.votes import Votes, side_of, votes_of


def agreement_graph(
    B: GraphLike,
    nodes: Iterable[Hashable] | None = None,
    *,
    method: AgreementMethod = "correlation",
    absences: AbsenceRule = "neutral",
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> nx.Graph:
    """Tie every two actors by how far their votes agree.

    B is a two-mode graph: each edge joins an actor to an item, such as a bill, and its sign is the
    vote. `read_graph` makes one from a sheet or a list of votes.

    Parameters
    ----------
    B : NetworkX graph, or a DataFrame or array of votes
    nodes : iterable, optional
        The actors; every other node is an item. By default those whose ``bipartite`` is 0.
    method : "correlation" or "share"
        The Pearson correlation of two actors' votes, as +1, -1 and 0 for none; or their agreements
        less their disagreements, over the votes that both cast. Votes on which nearly all agree
        raise every share, but do not raise a correlation.
    absences : "neutral" or "unknown"
        "neutral" counts a missed vote as 0, halfway between yes and no. With "unknown" it says
        nothing of the actor, and is replaced by the vote that the actor's other votes lead one to
        expect. Two who served at different times are then as alike as their votes suggest. A
        share uses those guesses only for two actors with under ten votes in common.
    sign, weight : str or None
        The edge attributes to read. Only the sign of a vote counts.

    Returns
    -------
    Graph
        The actors with their attributes. An edge has its ``weight``, from -1 to 1, and ``sign``.

    Warns
    -----
    SignedGraphWarning
        If an actor's votes are all the same, so that the actor has no correlation and no ties. With
        "neutral", also if the actors' absences have a pattern that could pass for groups.

    See Also
    --------
    signed_projection, correlation_graph, dividing_items

    References
    ----------
    A. Ilin and T. Raiko, Journal of Machine Learning Research 11, 1957 (2010), for missed votes.

    Examples
    --------
    >>> import numpy as np, nx_signed
    >>> votes = np.array([[1, 1, -1, -1], [1, 1, -1, 1], [-1, -1, 1, 0]])
    >>> G = nx_signed.agreement_graph(votes, method="share")
    >>> G[0][1]["weight"], G[0][2]["weight"]
    (0.5, -1.0)
    """
    method = choice("method", method, AGREEMENTS)
    absences = choice("absences", absences, ABSENCE_RULES)
    votes = votes_from(B, nodes, sign, weight)
    G = agreement_of(votes, method, absences)
    if absences == "neutral":
        warn_of_absences(votes)
    return G


def signed_projection(
    B: GraphLike,
    nodes: Iterable[Hashable] | None = None,
    *,
    alpha: float = 0.05,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> nx.Graph:
    """Tie the voters who agree, or disagree, more than chance would have it.

    B is a two-mode graph: each edge joins a voter to an item, and its sign is the vote. Chance is
    a model in which each voter has a tendency to vote yes, and each item a tendency to be voted
    for, both fitted to B. So agreeing on a unanimous item counts for nothing, and nor does voting
    often. If B has no hostile edge, as in a record of who attended what, every missing edge
    counts as a no.

    Parameters
    ----------
    B : NetworkX graph, DataFrame or array
    nodes : iterable, optional
        The voters; every other node is an item. By default those whose ``bipartite`` is 0.
    alpha : float in (0, 1)
        The two-sided level of each pair's test. Among independent voters, at most about this
        share of the pairs gets a tie.
    sign, weight : str or None
        The edge attributes to read. Pass ``sign=None`` for a graph without signs. Only the sign
        of a vote counts.

    Returns
    -------
    Graph
        The voters with their attributes. An edge has ``sign``; ``z``, the standard deviations
        between the pair's agreement and chance; and ``p``.

    See Also
    --------
    agreement_graph, significance

    References
    ----------
    Z. Neal, Social Networks 39, 84 (2014), for the stochastic degree sequence model, of which
    this is the form for votes.

    Examples
    --------
    >>> import networkx as nx, nx_signed
    >>> B = nx.Graph()
    >>> for voter in range(10):
    ...     for bill in range(20):
    ...         B.add_edge(voter, f"bill {bill}", sign=1 if voter % 2 == bill % 2 else -1)
    >>> P = nx_signed.signed_projection(B, range(10))
    >>> P[0][2]["sign"], P[0][1]["sign"]
    (1, -1)
    """
    alpha = number("alpha", alpha, ends="()")
    return projection_of(votes_from(B, nodes, sign, weight), alpha)


def votes_from(B: GraphLike, nodes: Iterable[Hashable] | None, sign: Any, weight: Any) -> Votes:
    """The votes in the first two arguments of a public function."""
    if nodes is None and is_table(B):
        B = as_signed_graph(B, form="two-mode", sign=sign, weight=weight)
        sign, weight = "sign", "weight"
    network = read_network(*graph_from(B, sign, weight))
    return votes_of(network, side_of(network, 0) if nodes is None else nodes)
