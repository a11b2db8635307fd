"""Where the nodes go in a picture."""

import numpy as np

from nx_signed._core.network import Ties
from nx_signed._core.progress import doing
from nx_signed._core.types import Floats, Ints
from nx_signed.community._discs import in_discs
from nx_signed.drawing._spreading import spread
from nx_signed.walks._embedding import coordinates
from nx_signed.walks._rules import Walk


@doing("placing the nodes")
def positions(ties: Ties, labels: Ints, layout: str, walk: Walk) -> Floats:
    if not ties.size:
        return np.empty((0, 2))
    return spread(coordinates(ties, walk, 2)) if layout == "walk" else in_discs(ties, labels)
