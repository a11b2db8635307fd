"""The few sentences that come first: who the sides are, what divides them, who stands between,
and how sure that is.
"""

from functools import cached_property

import networkx as nx
import numpy as np

from nx_signed._core.messages import argument, in_words, percent
from nx_signed._core.network import Edges
from nx_signed._core.types import Floats, Ints, Mask
from nx_signed.community._dividing import Tally
from nx_signed.community._study import Grouping
from nx_signed.io._records.reversal import LOOK_REVERSED
from nx_signed.io._records.votes import Votes

SURE = 0.8  # a confidence below this counts as doubt
_NAMED_GROUPS, _NAMED_NODES = 6, 3
_MIN_SHARE_OF_VOTES = 1 / 3  # of the usual number, for an actor's place to be worth naming
_MIN_TIES_TO_NAME = 5  # or the usual number, if that is smaller


def advice_to_reverse(G: nx.Graph) -> list[str]:
    """A caution, if the graph's reading says that some of its variables look reversed."""
    for part in str(G.graph.get("reading", "")).split("; "):
        if part.endswith(LOOK_REVERSED):
            return [
                f"These are answers on a scale, and {part}. If they were, the groups here follow "
                f"the wording and not the subject: {argument('reverse', True)} turns them round."
            ]
    return []


def well_known(grouping: Grouping, votes: Votes | None) -> Mask:
    """The nodes with enough votes or ties for their place to mean something."""
    study = grouping.study
    if votes is not None:
        cast = np.diff(votes.table.indptr)
        return ~study.strays & (cast >= _MIN_SHARE_OF_VOTES * np.median(cast))
    ties = study.contest.ties.neighbours
    enough = np.zeros(len(study.strays), bool)
    usual = np.median(ties) if len(ties) else 0
    enough[study.searched_rows()] = ties >= min(_MIN_TIES_TO_NAME, usual)
    return ~study.strays & enough


class Opening:
    """`votes` are those that the ties were made from, with the actors in the graph's order."""

    def __init__(self, G: nx.Graph, grouping: Grouping, edges: Edges, votes: Votes | None) -> None:
        self._graph, self._grouping, self._edges, self._votes = G, grouping, edges, votes
        self._labels, self._main = grouping.labels, grouping.main_groups
        self._sizes = np.bincount(self._labels[~grouping.study.strays], minlength=grouping.count)
        self._are_variables = " variables over " in str(G.graph.get("reading", ""))
        self._noun = "members" if votes else "variables" if self._are_variables else "nodes"
        self._everyone = f"The {self._sizes.sum():,} {self._noun}"
        if grouping.study.strays.any():
            self._everyone = (
                f"Leaving aside {grouping.study.strays.sum():,} with no tie to the rest, the "
                f"{self._sizes.sum():,} {self._noun}"
            )

    def sentences(self, doubt: bool = True) -> list[str]:
        grouping = self._grouping
        if grouping.kind is None:
            return [self._nothing()]
        if grouping.slices():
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
        if grouping.is_opposed or grouping.feuds or not study.has_sought_levels:
            return ""
        for level in study.levels if grouping.given is None else ():
            if len(level.main_groups) == 2 < len(self._main) and level.is_opposed:
                camps = Opening(self._graph, level, self._edges, self._votes)
                return (
                    f"They form two camps that are at odds, {in_words(camps._with_sizes())}: "
                    f"{camps._hostile_shares(*level.main_groups)}."
                )
        return ""

    def _nothing(self) -> str:
        if len(self._main) > 1 and not self._grouping.study.has_sought_levels:
            return "The ties do not tell these groups from chance, so do not read much into them."
        if len(self._main) > 1:
            return (
                "This network shows no factions to speak of: its ties are too few or too mixed to "
                "tell any groups from chance, so do not read much into those that are shown."
            )
        if not self._grouping.study.has_sought_levels:
            return f"{self._everyone} are all in one group."
        return f"This network has no factions to speak of. {self._everyone} form one group."

    def _name(self, group: int) -> str:
        return self._grouping.names[group].phrase

    def _nodes(self, rows: Ints) -> str:
        names = [str(self._edges.nodes[row]) for row in rows[:_NAMED_NODES].tolist()]
        return in_words(names)

    def _with_sizes(self) -> list[str]:
        ranked = sorted(self._main, key=lambda group: -self._sizes[group])
        return [f"{self._name(group)} ({self._sizes[group]:,})" for group in ranked]

    def _sides(self) -> str:
        listed, count, kind = self._with_sizes(), len(self._main), self._grouping.kind
        what = "factions, which hostility sets apart" if kind == "factions" else "groups"
        if count > _NAMED_GROUPS:
            largest = in_words(listed[:_NAMED_NODES])
            return f"{self._everyone} fall into {count:,} {what}. The largest are {largest}."
        return f"{self._everyone} fall into {count} {what}: {in_words(listed)}."

    @cached_property
    def _opponents(self) -> list[int] | None:
        """The two groups of the main conflict: of the feuds, or else the tensions, the one with
        the most hostility.
        """
        grouping = self._grouping
        pairs = grouping.feuds or grouping.tensions
        if len(self._main) == 2 and (pairs or self._votes or grouping.kind == "factions"):
            return self._main
        if not pairs:
            return None
        _, tails, heads, values = self._edges
        ends = np.sort([self._labels[tails], self._labels[heads]], axis=0)
        hostility = -values if grouping.feuds else (-values).clip(0)
        codes, pair = np.unique(ends[0] * grouping.count + ends[1], return_inverse=True)
        totals = dict(zip(codes.tolist(), np.bincount(pair, hostility).tolist()))
        return list(max(pairs, key=lambda both: totals[both[0] * grouping.count + both[1]]))

    def _hostile_shares(self, one: int, other: int) -> str:
        """Of the ties between two groups, and of all other ties."""
        _, tails, heads, values = self._edges
        ends = np.sort([self._labels[tails], self._labels[heads]], axis=0)
        across = (ends[0] == min(one, other)) & (ends[1] == max(one, other))
        weighed = len(np.unique(abs(values[values != 0]))) > 1
        weighed &= not self._grouping.study.contest.is_measured
        sizes = abs(values) if weighed else values != 0
        between, rest = (
            percent(sizes[part & (values < 0)].sum() / (sizes[part].sum() or 1))
            for part in (across, ~across)
        )
        hostile = "negative" if self._are_variables else "hostile"
        return (
            f"{between} of the ties between them are {hostile}{', by strength' * weighed}, "
            f"against {'none' if rest == '0%' else rest} of all others"
        )

    def _conflict(self) -> str:
        grouping, pair = self._grouping, self._opponents
        if pair is None and grouping.kind == "factions" or self._votes and len(self._main) == 2:
            return ""  # the votes say it better
        if pair is None:
            if self._are_variables:
                return "No two of the groups are opposed beyond chance."
            return "They are circles of close ties: no two are hostile to each other beyond chance."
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
        if self._votes is None:
            return ""
        by_size = sorted(self._main, key=lambda group: -self._sizes[group])
        ends = self._ends() if self._grouping.slices() else self._opponents or by_size[:2]
        tally = Tally.of(self._votes, self._labels).among(ends)
        if not (items := tally.most_dividing(1)):
            return ""
        both, opposed = (tally.cast > 0).all(axis=0), tally.net.prod(axis=0) < 0
        yes = [percent((1 + mean) / 2) for mean in tally.means[:, items[0]]]
        one, other = map(self._name, ends)
        return capital(
            f"{one} and {other} took opposite sides in {opposed.sum():,} of {both.sum():,} votes, "
            f"most sharply on {self._votes.item_phrase(items[0])}, with {yes[0]} and {yes[1]} "
            "voting yes."
        )

    def _ends(self) -> list[int]:
        """The groups at the two ends of the main axis."""
        places = np.bincount(self._labels, self._grouping.study.positions)
        ranked = sorted(self._main, key=lambda group: places[group] / self._sizes[group])
        return [ranked[0], ranked[-1]]

    @cached_property
    def _known(self) -> Mask:
        return well_known(self._grouping, self._votes)

    def _ranked(self, scores: Floats, among: Mask) -> Ints:
        rows = np.flatnonzero(among & self._known)
        return rows[np.argsort(scores[rows], kind="stable")]

    def _spectrum(self) -> str:
        rows = self._ranked(self._grouping.study.positions, self._known)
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
        if (pair := self._opponents) is None or self._are_variables:
            return ""
        ties, inside = self._grouping.study.network.ties.undirected(), np.isin(self._labels, pair)
        net = ties.loopless().mixed(1, -1)
        totals = [net @ (self._labels == group) for group in pair]
        blend = tuple(sorted(pair)) in self._grouping.blends
        if not self._grouping.study.contest.is_measured:
            weaker = np.minimum(*totals)
            if not len(rows := self._ranked(-weaker, weaker > 0)):
                return "Nobody is on balance friendly with both."
            who, friendly = self._nodes(rows), "on balance friendly with both"
            if len(rows) > _NAMED_NODES:
                return f"Between them stand {len(rows):,} who are {friendly}, above all {who}."
            return f"Only {who} {'is' if len(rows) == 1 else 'are'} {friendly}."
        lean = totals[0] / self._sizes[pair[0]] - totals[1] / self._sizes[pair[1]]
        high, low = (np.median(lean[self._labels == group]) for group in pair)
        away = abs(lean - (high + low) / 2) / (high - low or 1)
        rows = self._ranked(away, inside)
        middle = rows[away[rows] < 1 / 4]  # nearer to the midpoint than to either group's median
        if not len(middle):
            return "A clear gap parts the two, and none of their members stands in it."
        if len(middle) > _NAMED_NODES:
            start = (
                "The two shade into each other, and many stand between: "
                if blend
                else "Some stand between the two: "
            )
            return f"{start}{len(middle):,} in all, with {self._nodes(middle)} nearest the middle."
        return f"Between the two stand{'s' * (len(middle) == 1)} {self._nodes(middle)}."

    def _doubt(self) -> str:
        sure = self._grouping.confidence[~self._grouping.study.strays]
        doubtful = np.count_nonzero(sure < SURE)
        said = "The split is more than chance gives"
        if not doubtful:
            return f"{said}, and a repeated search keeps each in the same group."
        return f"{said}, though another search might move {doubtful:,} of the {self._noun}."


def capital(sentence: str) -> str:
    """A sentence never begins with a name here, unless that is in quotes or is of one node."""
    ours = sentence.startswith(("the group around ", "the nodes without ", "the others", "node "))
    return sentence[0].upper() + sentence[1:] if ours else sentence
