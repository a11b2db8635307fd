"""The network of variables that rise and fall together."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.labels import is_no_label
from nx_signed._core.messages import note
from nx_signed._core.network import is_frame
from nx_signed._core.options import CorrelationMethod
from nx_signed._core.types import Floats
from nx_signed.io._base.journal import reading_of
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Correlating, Options, as_list
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.frames import columns_of_frame
from nx_signed.io._cells.titles import is_an_id
from nx_signed.io._loading.direction import as_graph
from nx_signed.io._loading.finishing import finished
from nx_signed.io._records.correlations import correlation_listing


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
