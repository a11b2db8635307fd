"""A network, its balance and its partition, described in plain words."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nx_signed._balance.frustration import FrustrationBounds
from nx_signed._balance.scores import balanced_share
from nx_signed._clustering.confidence import Assessment
from nx_signed._graph.reading import Edges
from nx_signed._types import Floats

_SLIGHT = 0.02  # a difference in a share that is not worth a verdict without a test
_LISTED = 10  # sizes
_SURE = 0.8  # a confidence below this counts as doubt


def describe_partition(
    summary: dict[str, Any], assessment: Assessment, weighted: bool
) -> list[str]:
    sizes = summary["sizes"]
    if len(sizes) < 2:
        return ["This network has no factions to speak of: its nodes form one group."]
    listed = ", ".join(f"{size:,}" for size in sizes[:_LISTED])
    rest = (
        f", and {len(sizes) - _LISTED:,} of {sizes[_LISTED]:,} or fewer" if sizes[_LISTED:] else ""
    )
    inside, between = _share_hostile(summary, "inside"), _share_hostile(summary, "between")
    doubtful = np.count_nonzero(assessment.confidence < _SURE)
    counted = ", counted by strength," if weighted else ""
    return [
        f"There are {len(sizes):,} groups. Their sizes are {listed}{rest}.",
        _verdict(assessment.beats_chance, inside, between).format(" by strength" * weighted),
        f"Hostile ties{counted} are {_percent(inside)} of those inside groups "
        f"and {_percent(between)} of those between groups.",
        f"{summary['fit']:.0%} of the ties fit the groups (friendly inside, or hostile between); "
        f"with the signs shuffled, {summary['fit_by_chance']:.0%} would.",
        f"The signed modularity is {summary['modularity']:.3f}, "
        "where groups drawn at random score 0 and no partition scores above 1.",
        f"{doubtful:,} of {sum(sizes):,} nodes are in doubt: "
        f"the chance that they are in the right group is under {_SURE:.0%}.",
    ]


def _share_hostile(summary: dict[str, Any], where: str) -> float | None:
    hostile, friendly = summary[f"hostile_{where}"], summary[f"friendly_{where}"]
    return hostile / (hostile + friendly) if hostile + friendly else None


def _percent(share: float | None) -> str:
    return "none" if not share else f"{share:.0%}" if share >= 0.01 else "under 1%"


def _verdict(beats_chance: bool, inside: float | None, between: float | None) -> str:
    if not beats_chance:
        return (
            "This network has no factions to speak of: one with random ties and signs "
            "would split about as well, so do not read much into these groups."
        )
    if between is None:
        return "The groups have no ties to each other, so they are separate and not hostile."
    if between <= max(0.5, inside or 0):
        return (
            "The groups are real, but they are circles of close ties and not hostile factions: "
            "most ties between them are friendly{}."
        )
    return "The groups are factions: most ties between them are hostile{}."


def describe_ties(edges: Edges, directed: bool, reading: object) -> list[str]:
    friendly, hostile = int((edges.values > 0).sum()), int((edges.values < 0).sum())
    way = "Each tie runs from one node to another." if directed else "The ties have no direction."
    said = (
        f"The network has {len(edges.nodes):,} nodes and {friendly + hostile:,} ties, of which "
        f"{friendly:,} are friendly and {hostile:,} ({hostile / (friendly + hostile):.0%}) are "
        f"hostile. {way}"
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
            f"{share:.0%} are balanced, against {chance:.0%} if the signs were shuffled"
            + ("." if p is None else f" (p = {p:.2g}, from 99 shuffles).")
        ]
    if frustration:
        low, high = (f"{bound / abs(values).sum():.1%}" for bound in frustration[:2])
        amount = high if low == high else f"from {low} to {high}"
        ties = "strength of the ties" if len(np.unique(abs(values))) > 1 else "ties"
        said.append(
            f"Removing {amount} of the {ties} would leave groups that are wholly friendly inside "
            "and wholly hostile to each other."
            if frustration.upper
            else "It splits into groups that are wholly friendly inside and hostile to each other."
        )
    return said
