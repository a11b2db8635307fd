"""The evidence for a partition, in plain words."""

import numpy as np

from nx_signed._core.messages import in_words, percent
from nx_signed._core.network import Edges
from nx_signed.community._study import Grouping
from nx_signed.community._summary import CommunitySummary
from nx_signed.drawing._report.facts import SURE

_LISTED, _LISTED_PAIRS = 10, 6
_CLEAR_LEAD = 0.02  # of a fit over its baseline; a smaller one needs a word of explanation


def describe_groups(
    grouping: Grouping,
    summary: CommunitySummary,
    edges: Edges,
    flags: bool = False,
    doubt: bool = True,
) -> list[str]:
    """With `doubt` the last sentence is on the confidence, if the groups are more than chance."""
    if len(grouping.main_groups) < 2:
        return []
    weighted = len(np.unique(abs(edges.values[edges.values != 0]))) > 1
    inside = _share_hostile(summary["hostile_inside"], summary["friendly_inside"])
    between = _share_hostile(summary["hostile_between"], summary["friendly_between"])
    counted = ", counted by strength," if weighted else ""
    said = [
        _sizes(grouping, summary["sizes"]),
        _verdict(grouping, between, edges),
        *_pairs(grouping),
        f"Hostile ties{counted} are {_or_none(inside)} of those inside groups "
        f"and {_or_none(between)} of those between groups.",
        _fit(summary, " by strength" * weighted),
        f"The signed modularity is {summary['modularity']:.3f}. It cannot exceed 1, and a search "
        "gets it above 0 even in a random network.",
        _other_levels(grouping, flags),
        _doubt(grouping) if grouping.kind and doubt else "",
    ]
    return list(filter(None, said))


def _sizes(grouping: Grouping, sizes: list[int]) -> str:
    main = grouping.main_groups
    shown = main if len(main) <= _LISTED + 2 else main[:_LISTED]
    listed = [f"{group} is {grouping.names[group].phrase} ({sizes[group]:,})" for group in shown]
    if rest := [sizes[group] for group in main[len(shown) :]]:
        listed.append(f"{len(rest):,} more have {max(rest):,} nodes or fewer")
    said = f"There are {len(main):,} groups. In the tables, {in_words(listed)}."
    if strays := len(sizes) - len(main):
        said += f" Each stray part of the network has a number too, which makes {strays:,} more."
    return said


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
        return ""
    crossing = edges.values[grouping.labels[edges.tails] != grouping.labels[edges.heads]]
    if between <= 0.5:
        why = f"the ties between them are on balance {'friendly' if between < 0.5 else 'neutral'}"
    elif np.sign(crossing).sum() > 0:
        why = "most ties between them are friendly, though the hostile ones are stronger"
    else:
        why = "the ties between them lean hostile, but by too little to rule out chance"
    if grouping.feuds:
        return f"Only some of the groups are hostile to each other. Taken all together, {why}."
    if grouping.is_opposed:
        return f"The two groups are real and at odds, but fall short of being factions: {why}."
    return f"The groups are real, but they are circles of close ties and not factions: {why}."


def _pairs(grouping: Grouping) -> list[str]:
    """The feuds, the tensions that are not feuds, and the blends."""
    plain = len(grouping.main_groups) == 2 and grouping.kind == "factions"
    feuds = [] if plain else grouping.feuds
    tensions = [] if plain else sorted(set(grouping.tensions) - set(feuds))
    kinds = {
        "A feud is a pair of groups whose ties are on balance hostile, beyond chance": feuds,
        "A tension is a pair whose ties are hostile far more often than the rest": tensions,
        "A blend is a pair that shade into each other, with no gap between them": grouping.blends,
    }
    return [
        f"{meaning}: {in_words([f'{one}–{other}' for one, other in pairs], _LISTED_PAIRS)}."
        for meaning, pairs in kinds.items()
        if pairs
    ]


def _fit(summary: CommunitySummary, counted: str) -> str:
    said = (
        f"{percent(summary['fit'])} of the ties{counted} fit the groups (friendly inside, or "
        "hostile between); with the signs shuffled, a search for as many groups fits "
        f"{percent(summary['fit_by_search'])}."
    )
    if summary["fit"] - summary["fit_by_search"] >= _CLEAR_LEAD or not summary["kind"]:
        return said
    if summary["kind"] == "circles":
        return f"{said} Groups that are friendly to each other need not fit well."
    return f"{said} So the fit alone does not show the factions: the evidence is in which ties fit."


def level_title(level: Grouping) -> str:
    count = len(level.main_groups)
    if level.kind == "factions":
        return f"{count:,} factions"
    return f"{count:,} {'camps, with tension between them' if level.is_opposed else 'groups'}"


def _other_levels(grouping: Grouping, flags: bool) -> str:
    others = [
        level_title(level) + f" (--level {grouping.study.levels.index(level) + 1})" * flags
        for level in grouping.other_levels
    ]
    return f"At another scale, the ties also support {' or '.join(others)}." if others else ""


def _doubt(grouping: Grouping) -> str:
    doubtful, size = np.count_nonzero(grouping.confidence < SURE), len(grouping.labels)
    return (
        f"{doubtful:,} of {size:,} nodes {'is' if doubtful == 1 else 'are'} in doubt, with a "
        f"chance under {SURE:.0%} that another run or slightly different data would give the same "
        "group."
    )
