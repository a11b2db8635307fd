"""Expected visits before the first restart: the rows of (I - pT)⁻¹.

For the weak walk, and for walks that lose nobody at an edge, the system on 2N states splits into
two on N, symmetric if the graph is. Any other walk, and one that hardly ever restarts, needs the
whole chain.
"""

import numpy as np

from nx_signed._core.ties import Ties
from nx_signed.walks._rules import Walk, WeakWalk
from nx_signed.walks._visits.base import Visits
from nx_signed.walks._visits.conserving import ConservingVisits
from nx_signed.walks._visits.weak import WeakVisits
from nx_signed.walks._visits.whole_chain import ChainVisits

_NEARLY_ENDLESS = 1 - 1e-5


def visits_of(ties: Ties, walk: Walk, sources: int, may_be_dense: bool) -> Visits:
    """The cheapest form that the walk's tables allow, tuned for that many sources."""
    tables = np.array(walk._tables())
    if np.array_equal(tables, WeakWalk()._tables()):
        return WeakVisits(ties, walk, sources, may_be_dense)
    conserving = (tables.sum(axis=2) == 1).all() and walk.p <= _NEARLY_ENDLESS
    return (ConservingVisits if conserving else ChainVisits)(ties, walk, sources, may_be_dense)
