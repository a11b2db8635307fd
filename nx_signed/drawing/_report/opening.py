"""The groups in plain words.

`Opening` says who the sides are, what divides them, who stands between, and how sure that is.
`describe_groups` gives the evidence.
"""

import networkx as nx
import numpy as np

from nx_signed._core.messages import argument, in_words, percent
from nx_signed._core.network import Edges
from nx_signed._core.types import Ints
from nx_signed.community._study import Grouping
from nx_signed.community._summary import CommunitySummary
from nx_signed.drawing._report.facts import SURE, Facts
from nx_signed.io._records.correlations import LOOK_REVERSED
from nx_signed.io._records.votes import Votes

_NAMED_GROUPS, _NAMED_NODES = 6, 3


def advice_to_reverse(G: nx.Graph) -> list[str]:
    """A caution, if the graph's reading says that some of its variables look reversed."""
    for part in str(G.graph.get("reading", "")).split("; "):
        if part.endswith(LOOK_REVERSED):
            return [
                f"These are answers on a scale, and {part}. If they were, the groups here follow "
                f"the wording and not the subject: {argument('reverse', True)} turns them round."
            ]
    return []


class Opening:
    """`votes` are those that the ties were made from, with the actors in the graph's order."""

    def __init__(self, G: nx.Graph, grouping: Grouping, edges: Edges, votes: Votes | None) -> None:
        self._graph, self._grouping, self._edges, self._votes = G, grouping, edges, votes
        self.facts, self._main = Facts(grouping, edges, votes), grouping.main_groups
        self._are_variables = " variables over " in str(G.graph.get("reading", ""))
        self._has_friends = bool((edges.values > 0).any())
        self._noun = "members" if votes else "variables" if self._are_variables else "nodes"
        everyone, strays = f"{self.facts.sizes.sum():,} {self._noun}", self.facts.strays
        aside = f"Leaving aside {strays:,} with no tie to the rest, the"
        self._everyone = f"{aside if strays else 'The'} {everyone}"

    def sentences(self, doubt: bool = True) -> list[str]:
        grouping = self._grouping
        if grouping.kind is None:
            return [self._nothing()]
        if grouping.only_slices_an_axis():
            return list(filter(None, [self._spectrum(), self._division(), self._mere_cuts()]))
        if camps := self._camps():
            said = [self._sides(), camps]
        else:
            said = [self._sides(), self._conflict(), self._division(), self._between()]
        said.append(self._doubt() if doubt else "The split is more than chance gives.")
        return list(filter(None, said))

    def _camps(self) -> str:
        """Where these groups have no feud, the two opposed camps that they form."""
        grouping, study = self._grouping, self._grouping.study
        if grouping.is_opposed or grouping.feuds or not grouping.is_automatic:
            return ""
        for level in study.levels:
            if len(level.main_groups) == 2 < len(self._main) and level.is_opposed:
                camps = Opening(self._graph, level, self._edges, self._votes)
                return (
                    f"They form two camps that are at odds, {in_words(camps._with_sizes())}: "
                    f"{camps._hostile_shares(*level.main_groups)}."
                )
        return ""

    def _nothing(self) -> str:
        if len(self._main) > 1 and not self._grouping.is_automatic:
            return "The ties do not tell these groups from chance, so do not read much into them."
        if len(self._main) > 1:
            return (
                "This network shows no factions to speak of: its ties are too few or too mixed to "
                "tell any groups from chance, so do not read much into those that are shown."
            )
        if not self._grouping.is_automatic:
            return f"{self._everyone} are all in one group."
        return f"This network has no factions to speak of. {self._everyone} form one group."

    def _name(self, group: int) -> str:
        return self._grouping.names[group].phrase

    def _nodes(self, rows: Ints) -> str:
        names = [str(self._edges.nodes[row]) for row in rows[:_NAMED_NODES].tolist()]
        return in_words(names)

    def _with_sizes(self) -> list[str]:
        return [f"{self._name(own)} ({self.facts.sizes[own]:,})" for own in self.facts.by_size]

    def _sides(self) -> str:
        listed, count, kind = self._with_sizes(), len(self._main), self._grouping.kind
        what = "factions, which hostility sets apart" if kind == "factions" else "groups"
        if count > _NAMED_GROUPS:
            largest = in_words(listed[:_NAMED_NODES])
            return f"{self._everyone} fall into {count:,} {what}. The largest are {largest}."
        return f"{self._everyone} fall into {count} {what}: {in_words(listed)}."

    def _hostile_shares(self, one: int, other: int) -> str:
        *shares, weighed = self.facts.hostile_shares(one, other)
        between, rest = map(percent, shares)
        hostile = "negative" if self._are_variables else "hostile"
        measure = ", by strength" if weighed else ""
        return (
            f"{between} of the ties between them are {hostile}{measure}, "
            f"against {'none' if rest == '0%' else rest} of all others"
        )

    def _conflict(self) -> str:
        grouping, pair = self._grouping, self.facts.opponents
        if pair is None and grouping.kind == "factions" or self._votes and len(self._main) == 2:
            return ""  # the votes say it better
        if pair is None:
            if self._are_variables:
                return "No two of the groups are opposed beyond chance."
            circles = "They are circles of close ties: no" if self._has_friends else "No"
            return f"{circles} two are hostile to each other beyond chance."
        figures = self._hostile_shares(*pair)
        both = f"{self._name(pair[0])} and {self._name(pair[1])}"
        kind, count = ("feud", len(grouping.feuds)) if grouping.feuds else ("tension", 0)
        kind = "opposition" if self._are_variables else kind
        if len(self._main) == 2:
            tense = kind == "tension" and grouping.kind != "factions"
            return f"{'There is tension' if tense else 'They are opposed'}: {figures}."
        count = count or len(grouping.tensions)
        which = f"The one {kind}" if count == 1 else f"Of {count:,} {kind}s, the main one"
        return f"{which} is between {both}: {figures}."

    def _division(self) -> str:
        if self._votes is None or (division := self.facts.division) is None:
            return ""
        (one, other), yes = map(self._name, division.groups), list(map(percent, division.yes))
        return capital(
            f"{one} and {other} took opposite sides in {division.opposed:,} of {division.items:,} "
            f"votes, most sharply on {self._votes.item_phrase(division.sharpest)}, with {yes[0]} "
            f"and {yes[1]} voting yes."
        )

    def _spectrum(self) -> str:
        rows = self.facts.ranked(-self._grouping.study.positions, self.facts.well_known)
        return (
            f"{self._everyone} form a spectrum: they spread without a gap from "
            f"{self._nodes(rows)} at one end to {self._nodes(rows[::-1])} at the other."
        )

    def _mere_cuts(self) -> str:
        return (
            f"The {len(self._main):,} groups shown are stretches of that spectrum and shade into "
            "each other, so a position says more than a group does."
        )

    def _between(self) -> str:
        if (pair := self.facts.opponents) is None or self._are_variables:
            return ""
        rows, who = self.facts.between, self._nodes(self.facts.between)
        if not self._grouping.study.selection.is_measured:
            friendly = "about as friendly with the one as with the other"
            if len(rows) > _NAMED_NODES:
                return f"Between them stand {len(rows):,} who are {friendly}, above all {who}."
            if len(rows):
                return f"Between them {'stands' if len(rows) == 1 else 'stand'} {who}, {friendly}."
            return f"No well-connected member of either is {friendly}."
        if not len(rows):
            return "A clear gap parts the two, and none of their members stands in it."
        if len(rows) > _NAMED_NODES:
            start = "Some stand between the two: "
            if tuple(sorted(pair)) in self._grouping.blends:
                start = "The two shade into each other, and many stand between: "
            return f"{start}{len(rows):,} in all, with {who} nearest the middle."
        return f"Between the two {'stands' if len(rows) == 1 else 'stand'} {who}."

    def _doubt(self) -> str:
        said = "The split is more than chance gives"
        if not (doubtful := self.facts.doubtful):
            return f"{said}, and a repeated search keeps each in the same group."
        return f"{said}, though another search might move {doubtful:,} of the {self._noun}."


def capital(sentence: str) -> str:
    """A sentence never begins with a name here, unless that is in quotes or is of one node."""
    ours = sentence.startswith(("the group around ", "the nodes without ", "the others", "node "))
    return sentence[0].upper() + sentence[1:] if ours else sentence


# The evidence for a partition, in plain words.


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
        _fit(summary, " by strength" if weighted else ""),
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
        level_title(level)
        + (f" (--level {grouping.study.levels.index(level) + 1})" if flags else "")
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
