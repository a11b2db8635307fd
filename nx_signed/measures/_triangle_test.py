"""Whether a network's triangles are more balanced than chance, in figures and in words.

The balance command and the report both give this one summary.
"""

from collections.abc import Hashable
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.messages import percent
from nx_signed._core.network import read_network
from nx_signed._core.types import Seed
from nx_signed.balance import signed_triangles, triangle_balance
from nx_signed.balance._scores import balanced_share, triangles_by_chance
from nx_signed.measures._significance import Significance, significance

_SAMPLES = 49, 200  # the fewest can show a p of 0.04
_SHUFFLED_EDGES = 2_000_000  # in all samples together
_SLIGHT = 0.02  # a difference in a share that is not worth a verdict without a test


class TriangleTest(NamedTuple):
    triangles: dict[str, int]
    by_chance: dict[str, float]  # the mean counts when the signs are shuffled
    test: Significance | None  # of the share that is strongly balanced
    samples: int

    def sentence(self) -> str:
        total = int(sum(self.triangles.values()))
        if not total:
            return "The network has no triangles, so they cannot show how balanced it is."
        share, chance = (balanced_share(c, "strong") for c in (self.triangles, self.by_chance))
        verdict = "more balanced than" if share > chance else "less balanced than"
        if self.test.p >= 0.05 if self.test else abs(share - chance) < _SLIGHT:
            verdict = "about as balanced as"
        tested = f" (p = {self.test.p:.2g}, from {self.samples:,} shuffles)" if self.test else ""
        return (
            f"The network is {verdict} chance would make it. Of its {total:,} triangles, "
            f"{percent(share)} are balanced, against {percent(chance)} if the signs were "
            f"shuffled{tested}."
        )


def triangle_test(
    G: nx.Graph,
    samples: int | None,
    seed: Seed,
    progress: bool = False,
    sign: Hashable = "sign",
    weight: Hashable = "weight",
) -> TriangleTest:
    """With 0 `samples` there is no p-value, and with None their number suits the size of G."""
    triangles, test = signed_triangles(G, sign=sign, weight=weight), None
    by_chance = triangles_by_chance(read_network(G, sign, weight).ties, sum(triangles.values()))
    if samples is None:
        samples = int(np.clip(_SHUFFLED_EDGES // G.number_of_edges(), *_SAMPLES))
    if samples and any(triangles.values()):
        score = partial(triangle_balance, sign=sign, weight=weight)
        test = significance(
            G, score, samples=samples, seed=seed, progress=progress, sign=sign, weight=weight
        )
    return TriangleTest(triangles, by_chance, test, samples)
