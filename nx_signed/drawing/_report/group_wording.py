"""A partition in plain words. Every sentence follows from one fit, and from its summary."""

from typing import Any

import numpy as np

from nx_signed._core.labels import is_no_label
from nx_signed._core.messages import percent
from nx_signed._core.network import Edges
from nx_signed.community._study import Grouping
from nx_signed.community._summary import CommunitySummary

_LISTED, _LISTED_FEUDS = 10, 6
_SURE = 0.8  # a confidence below this counts as doubt
_CLEAR_LEAD = 0.02  # of a fit over its baseline; a smaller one needs a word of explanation


def describe_groups(
    grouping: Grouping, summary: CommunitySummary, edges: Edges, flags: bool = False
) -> list[str]:
    """The last sentence is on the confidence, unless the groups are no more than chance."""
    if grouping.count < 2:
        if grouping.study.has_sought_levels and not grouping.study.levels:
            return ["This network has no factions to speak of: its nodes form one group."]
        return ["All the nodes are in one group."]
    weighted = len(np.unique(abs(edges.values[edges.values != 0]))) > 1
    inside = _share_hostile(summary["hostile_inside"], summary["friendly_inside"])
    between = _share_hostile(summary["hostile_between"], summary["friendly_between"])
    counted = ", counted by strength," if weighted else ""
    said = [
        _sizes(summary["sizes"]),
        _names(grouping.names),
        _verdict(grouping, between, edges),
        _feuds(grouping),
        f"Hostile ties{counted} are {_or_none(inside)} of those inside groups "
        f"and {_or_none(between)} of those between groups.",
        _fit(summary, " by strength" * weighted),
        f"The signed modularity is {summary['modularity']:.3f}. It cannot exceed 1, and a search "
        "gets it above 0 even in a random network.",
        _other_levels(grouping, flags),
        _doubt(grouping) if grouping.kind else "",
    ]
    return list(filter(None, said))


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _sizes(sizes: list[int]) -> str:
    shown = len(sizes) if len(sizes) <= _LISTED + 2 else _LISTED
    listed = ", ".join(f"{size:,}" for size in sizes[:shown])
    if rest := sizes[shown:]:
        listed += f", and {len(rest):,} of {max(rest):,} or fewer"
    return f"There are {len(sizes):,} groups. Their sizes are {listed}."


def _names(names: list[Any] | None) -> str:
    if not names:
        return ""
    shown = ("the nodes without a label" if is_no_label(name) else f"“{name}”" for name in names)
    return f"Group {_listed([f'{n} is {name}' for n, name in zip(range(_LISTED), shown)])}."


def _share_hostile(hostile: float, friendly: float) -> float | None:
    return hostile / (hostile + friendly) if hostile + friendly else None


def _or_none(share: float | None) -> str:
    return percent(share) if share else "none"


def _verdict(grouping: Grouping, between: float | None, edges: Edges) -> str:
    if between is None:
        return "The groups have no ties to each other, so they are separate and not hostile."
    if grouping.kind == "factions":
        return (
            "The groups are factions: the ties between them are on balance hostile, "
            "by more than chance can explain."
        )
    if grouping.kind is None:
        if grouping.study.has_sought_levels:
            return (
                "This network shows no factions to speak of: its ties are too few or too mixed to "
                "tell any groups from chance, so do not read much into these."
            )
        return "The ties do not tell these groups from chance, so do not read much into them."
    crossing = edges.values[grouping.labels[edges.tails] != grouping.labels[edges.heads]]
    if between <= 0.5:
        why = f"the ties between them are on balance {'friendly' if between < 0.5 else 'neutral'}"
    elif np.sign(crossing).sum() > 0:
        why = "most ties between them are friendly, though the hostile ones are stronger"
    else:
        why = "the ties between them lean hostile, but by too little to rule out chance"
    return f"The groups are real, but they are circles of close ties and not factions: {why}."


def _feuds(grouping: Grouping) -> str:
    feuds = grouping.feuds
    if not feuds or (grouping.count == 2 and grouping.kind == "factions"):
        return ""
    pairs = [f"{one} against {other}" for one, other in feuds[:_LISTED_FEUDS]]
    pairs += [f"{len(feuds) - _LISTED_FEUDS:,} more"] * (len(feuds) > _LISTED_FEUDS)
    count = (
        "One pair of groups feuds" if len(feuds) == 1 else f"{len(feuds):,} pairs of groups feud"
    )
    return (
        f"{count}, with ties that are hostile beyond chance: {_listed(pairs)} "
        "(the largest group is 0)."
    )


def _fit(summary: CommunitySummary, counted: str) -> str:
    said = (
        f"{percent(summary['fit'])} of the ties{counted} fit the groups (friendly inside, or "
        "hostile between); with the signs shuffled, a search for as many groups fits "
        f"{percent(summary['fit_by_search'])}."
    )
    if summary["fit"] - summary["fit_by_search"] >= _CLEAR_LEAD or not summary["kind"]:
        return said
    if summary["kind"] == "circles":
        return f"{said} Circles need not fit well, since they may be friendly to each other."
    return f"{said} So the fit alone does not show the factions: the evidence is in which ties fit."


def _other_levels(grouping: Grouping, flags: bool) -> str:
    levels = grouping.study.levels if grouping.study.has_sought_levels else []
    others = [
        f"{level.count:,} {level.kind}" + f" (--level {place})" * flags
        for place, level in enumerate(levels, 1)
        if level.count != grouping.count
    ]
    return f"At another scale, the ties also support {' or '.join(others)}." if others else ""


def _doubt(grouping: Grouping) -> str:
    doubtful, size = np.count_nonzero(grouping.confidence < _SURE), len(grouping.labels)
    return (
        f"{doubtful:,} of {size:,} nodes {'is' if doubtful == 1 else 'are'} in doubt, with a "
        f"chance under {_SURE:.0%} that another run or slightly different data would give the same "
        "group."
    )
