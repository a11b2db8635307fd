"""Whether a network's triangles are more balanced than chance, in figures and in words.

The balance command and the report both give this one summary.
"""

from collections.abc import Hashable
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_signed._core.arguments import count, generator
from nx_signed._core.messages import percent
from nx_signed._core.network import network_of, read_edges
from nx_signed._core.progress import progress_bar
from nx_signed._core.types import Seed
from nx_signed._core.workers import on_threads
from nx_signed.balance._scores import balanced_share, triangle_counts, triangles_by_chance
from nx_signed.measures._significance import Significance, compared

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
    edges = read_edges(G, sign, weight)
    ties, real = network_of(G, edges).ties, np.flatnonzero(edges.values)
    triangles, test = triangle_counts(ties), None
    by_chance = triangles_by_chance(ties, sum(triangles.values()))
    if samples is None:
        samples = int(np.clip(_SHUFFLED_EDGES // max(len(edges.values), 1), *_SAMPLES))

    def shuffled_share(sample: int) -> float:
        values, rng = edges.values.copy(), np.random.default_rng([entropy, sample])
        values[real] = abs(values[real]) * rng.permutation(np.sign(values[real]))
        counts = triangle_counts(network_of(G, edges._replace(values=values)).ties)
        return balanced_share(counts, "strong")

    if samples and any(triangles.values()):
        turns, entropy = range(count("samples", samples, 2)), int(generator(seed).integers(2**63))
        with progress_bar(progress, samples, "significance", "sample") as advance:
            shares = on_threads(shuffled_share, list(turns), ties.size, advance)
        test = compared(balanced_share(triangles, "strong"), np.array(shares))
    return TriangleTest(triangles, by_chance, test, samples)
