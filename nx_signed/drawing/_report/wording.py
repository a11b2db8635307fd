"""A network and its balance, described in plain words."""

from collections.abc import Mapping

import numpy as np

from nx_signed._core.messages import percent
from nx_signed._core.network import Edges
from nx_signed._core.types import Floats
from nx_signed.balance._frustration import FrustrationBounds
from nx_signed.balance._scores import balanced_share

_SLIGHT = 0.02  # a difference in a share that is not worth a verdict without a test


def describe_ties(edges: Edges, directed: bool, reading: object) -> list[str]:
    friendly, hostile = int((edges.values > 0).sum()), int((edges.values < 0).sum())
    way = "Each tie runs from one node to another." if directed else "The ties have no direction."
    said = (
        f"The network has {len(edges.nodes):,} nodes and {friendly + hostile:,} ties, of which "
        f"{friendly:,} are friendly and {hostile:,} ({percent(hostile / (friendly + hostile))}) "
        f"are hostile. {way}"
    )
    return [said, *([f"It was read as {reading}."] if reading else [])]


def describe_balance(
    triangles: Mapping[str, float],
    by_chance: Mapping[str, float],
    p: float | None,
    frustration: FrustrationBounds | None,
    values: Floats,
) -> list[str]:
    """`p` is that of the share of balanced triangles, and `frustration` the weak one."""
    said = ["The network has no triangles, so they cannot show how balanced it is."]
    if total := int(sum(triangles.values())):
        share, chance = balanced_share(triangles, "strong"), balanced_share(by_chance, "strong")
        verdict = "more balanced than" if share > chance else "less balanced than"
        if (abs(share - chance) < _SLIGHT) if p is None else p >= 0.05:
            verdict = "about as balanced as"
        said = [
            f"The network is {verdict} chance would make it. Of its {total:,} triangles, "
            f"{percent(share)} are balanced, against {percent(chance)} if the signs were shuffled"
            + ("." if p is None else f" (p = {p:.2g}, from 99 shuffles).")
        ]
    if frustration:
        low, high = (percent(bound / abs(values).sum(), 1) for bound in frustration[:2])
        amount = high if low == high else f"from {low} to {high}"
        ties = "strength of the ties" if len(np.unique(abs(values))) > 1 else "ties"
        said.append(
            f"Removing {amount} of the {ties} would leave groups that are wholly friendly inside "
            "and wholly hostile to each other."
            if frustration.upper
            else "It splits into groups that are wholly friendly inside and hostile to each other."
        )
    return said
