"""A partition, described in plain words."""

from typing import Any

import numpy as np

from nx_signed._clustering.confidence import Assessment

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
