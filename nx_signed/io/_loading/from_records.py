"""Networks from records: among the actors of a table of votes, and among observed variables."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError, choice, is_no_label, number
from nx_signed._core.messages import note
from nx_signed._core.network import GraphLike, graph_from, is_frame, is_table, read_network
from nx_signed._core.options import (
    ABSENCE_RULES,
    AGREEMENTS,
    AbsenceRule,
    AgreementMethod,
    CorrelationMethod,
)
from nx_signed._core.types import Floats
from nx_signed.io._base.journal import reading_of
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Correlating, Options, as_list
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.frames import columns_of_frame
from nx_signed.io._cells.titles import is_an_id
from nx_signed.io._loading.direction import as_graph
from nx_signed.io._loading.in_memory import as_signed_graph
from nx_signed.io._loading.loading import finished
from nx_signed.io._records.correlations import correlation_listing
from nx_signed.io._records.votes import (
    Votes,
    agreement_of,
    projection_of,
    side_of,
    votes_of,
    warn_of_absences,
)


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


# The network of variables that rise and fall together.


def correlation_graph(
    data: Any,
    *,
    method: CorrelationMethod = "pearson",
    partial: bool = False,
    threshold: float | None = None,
    alpha: float | None = None,
    reverse: Iterable[Hashable] | bool = (),
) -> nx.Graph:
    """Tie every two variables by their correlation, over the cases that have both values.

    Parameters
    ----------
    data : DataFrame, 2-D array, or ``{name: values}`` dict
        A row for each case, and a column for each variable. NaN and None are missing values.
        Columns of text or dates, and those with a title such as ``id``, are left out.
    method : "pearson" or "spearman"
        Spearman's correlation is that of the ranks, and suits answers on a scale.
    partial : bool
        Hold all other variables fixed, so that only direct ties remain. With fewer than two cases
        for each variable, the correlations are first shrunk towards 0, with a warning.
    threshold : float, optional
        Drop the ties that are weaker than this, of either sign.
    alpha : float in (0, 1), optional
        Keep only the significant ties, so that about this share of them at most is false.
    reverse : iterable of column names, or True, optional
        Variables to turn round, such as questions that were asked in reverse. True finds them: the
        items are sorted into traits, and those that point against most of their trait are turned.
        That is for questionnaires. Among measurements, such as prices, it would hide the negative
        ties that are the point.

    Returns
    -------
    Graph
        A node for each variable. An edge has the correlation as its ``weight``, and its ``sign``.
        ``G.graph["reading"]`` says what was done, and names the columns that were turned
        or left out.

    Warns
    -----
    SignedGraphWarning
        With the name of any column that never varies. It stays as a node without ties.

    See Also
    --------
    agreement_graph, read_graph

    References
    ----------
    J. Schäfer and K. Strimmer, Statistical Applications in Genetics and Molecular Biology 4, 32
    (2005), for the shrinkage; Y. Benjamini and Y. Hochberg, Journal of the Royal Statistical
    Society B 57, 289 (1995), for `alpha`.

    Examples
    --------
    >>> import nx_signed
    >>> days = {"calm": [1, 2, 4, None], "sleep": [5, 7, 8, 6], "worry": [9, 5, 1, 7]}
    >>> nx_signed.correlation_graph(days, method="spearman")["calm"]["worry"]
    {'weight': -1.0, 'sign': -1}
    """
    turned = reverse if isinstance(reverse, bool) else tuple(as_list(reverse))
    options = Options(threshold=threshold, correlating=Correlating(method, partial, alpha, turned))
    with reading_of(f"the {type(data).__name__}", {}):
        return as_graph(finished(observed_listing(data, options.correlating), options))


def observed_listing(data: Any, how: Correlating) -> Listing:
    columns = _columns(data)
    if len(set(map(len, columns.values()))) > 1:
        raise BadFile("its columns must all have the same length")
    found = {t: None if is_an_id(t) else _numbers(t, cells) for t, cells in columns.items()}
    table = {title: values for title, values in found.items() if values is not None}
    if left_out := [title for title in columns if title not in table]:
        note(f"these columns hold ids, dates or text, and were left out: {listed(left_out)}")
    return correlation_listing(
        Observations([(t, {}) for t in table], list(table.values()), left_out), how
    )


def _columns(data: Any) -> Mapping[Any, Any]:
    if is_frame(data):
        return columns_of_frame(data, with_index=False)
    if isinstance(data, Mapping):
        return {title: list(values) for title, values in data.items()}
    if isinstance(data, np.ndarray) and data.dtype.names:
        return {title: data[title].tolist() for title in data.dtype.names}
    if isinstance(data, np.ndarray | list | tuple) and np.ndim(np.array(data, object)) == 2:
        return dict(enumerate(data.T.tolist() if isinstance(data, np.ndarray) else zip(*data)))
    raise InputError("expected a DataFrame, an array of two dimensions or a dict of columns")


def _numbers(title: Hashable, cells: Any) -> Floats | None:
    """None for a column of text or dates."""
    if set(map(type, cells)) <= {float, int, bool}:
        return np.array(cells, float)
    filled = [cell for cell in cells if not is_no_label(cell)]
    others = [cell for cell in filled if not isinstance(cell, Real | np.bool_ | Decimal)]
    if others and 2 * len(others) < len(filled):
        raise BadFile(f"column {title!r} has {others[0]!r} among its numbers")
    return None if others else np.array([np.nan if is_no_label(c) else c for c in cells], float)
