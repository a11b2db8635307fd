"""The pairs of columns that could be the ends of an edge list's ties, and the evidence for each."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import combinations

from nx_signed._core.messages import argument
from nx_signed.io._journal import assume
from nx_signed.io._listing import Listing
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.candidates import IMPOSSIBLE, Candidate, failed
from nx_signed.io._tables.cells import is_year
from nx_signed.io._tables.columns import Profile
from nx_signed.io._tables.edges import EdgeTable, edge_listing, edge_table
from nx_signed.io._tables.rows import Rows
from nx_signed.io._tables.titles import bare, column_of, is_an_aside, named_ends, twin_titles

# Points for a pair of columns. Titles outweigh contents, and contents outweigh mere position.
_ANY_TABLE = 2.0  # an edge list is the commoner form
_USUAL_TITLES, _TWIN_TITLES = 12.0, 4.0
_SHARED_NAMES = 6.0  # if the two columns hold just the same names
_FIRST_TWO, _NEIGHBOURS = 3.0, 1.0
_MIXED_KINDS = -2.0  # numbers at one end and words at the other
_UNLIKELY = -5.0  # for each sign that the columns describe the ties and do not name their ends
_TIME = re.compile(r"1\d{9}(\d{3}|\.\d+)?")  # Unix time, from 2001 to 2033
_WIDEST = 30  # columns that are tried, besides any with usual titles


def edge_candidates(rows: Rows, options: Options) -> list[Candidate]:
    try:
        table = edge_table(rows, options)
        return list(_Judge(table, options).candidates())
    except BadFile as problem:
        return [failed("edges", _ANY_TABLE, problem)]


class _Judge:
    def __init__(self, table: EdgeTable, options: Options) -> None:
        self._table, self._options = table, options
        self._titles = titles = list(table.columns)
        if len(titles) < 2:
            raise BadFile(
                "a tie needs a source and a target, but there is one column", *table.rows.lines[:1]
            )
        self._named = named_ends(titles)
        self._twins = twin_titles(titles[:_WIDEST]) if table.top.titles else set()
        self._twins = {pair for pair in self._twins if not titles[pair[0]].startswith("column_")}
        self._asked = [
            None if wanted is None else column_of(titles, wanted, role)
            for role, wanted in (("source", options.source), ("target", options.target))
        ]
        places = {*range(min(len(titles), _WIDEST)), *(self._named or ())}
        places |= {place for place in self._asked if place is not None}
        self._profiles = {p: Profile(table.columns[titles[p]]) for p in sorted(places)}
        self._plain = [place for place in self._profiles if not self._objections(place)]

    def candidates(self) -> Iterator[Candidate]:
        source, target = self._asked
        if source is not None and source == target:
            raise BadFile("the source and the target are one column")
        for pair in combinations(self._profiles, 2):
            if {source, target} - {None} <= set(pair):
                flipped = pair[::-1] in (self._named, *self._twins)
                if source is not None or target is not None:
                    flipped = pair[1] == source or pair[0] == target
                yield self._candidate(*(pair[::-1] if flipped else pair))

    def _objections(self, place: int) -> int:
        """How many things suggest that this column holds no names."""
        profile, title = self._profiles[place], self._titles[place]
        if place in self._asked or place in (self._named or ()):
            return 0
        spare = self._can_spare(place)
        options = self._options
        taken = {
            str(name).lower() for name in (options.sign, options.weight, *(options.where or ()))
        }
        return sum(
            [
                is_an_aside(title) or title.lower() in taken or str(place + 1) in taken,
                profile.holds_values or profile.has_negatives,
                spare and profile.counts_rows,
                spare and len(profile.cells) > 2 and len(profile.distinct) == 1,
                spare and len(profile.cells) > 3 and profile.distinct == {"0", "1"},
                spare and all(is_year(cell) or _TIME.fullmatch(cell) for cell in profile.distinct),
                profile.cells.count("") > max(1, len(profile.cells) / 10),
            ]
        )

    def _can_spare(self, place: int) -> bool:
        """Whether a column that looks like row numbers, waves or years may be just that.

        The first two columns of a path or a star look so too, but then no other two share names.
        """
        untitled = self._table.top.titles and self._titles[place].startswith("column_")
        others = [own for p, own in self._profiles.items() if p != place and not own.holds_values]
        rivals = (
            not (one.numeric or other.numeric) or not one.distinct.isdisjoint(other.distinct)
            for one, other in combinations(others, 2)
        )
        return len(self._titles) > 3 and (place > 1 or bool(untitled) or any(rivals))

    def _candidate(self, source: int, target: int) -> Candidate:
        ends, titles = (source, target), (self._titles[source], self._titles[target])
        one, other = self._profiles[source], self._profiles[target]
        vouched = ends == self._named
        for place, profile in zip(ends, (one, other)):
            if profile.holds_values and not vouched and place not in self._asked:
                return failed("edges", IMPOSSIBLE - place, self._no_names(self._titles[place]))

        if one.distinct.isdisjoint(other.distinct) and not vouched:
            for place in set(ends) - set(self._asked):
                if is_an_aside(self._titles[place]) and bare(self._titles[place]):
                    return failed("edges", IMPOSSIBLE / 2, self._no_names(self._titles[place]))

        pairs = list(zip(one.cells, other.cells))
        loops = 2 * sum(u == v for u, v in pairs) > len(pairs) > 2
        repeats = 3 * len(set(pairs)) < len(pairs)
        side_by_side = abs(source - target) == 1
        alike = sum(self._profiles[place].numeric == one.numeric for place in self._plain) > 2
        doubts = self._objections(source) + self._objections(target)
        score = (
            _ANY_TABLE
            + _USUAL_TITLES * vouched
            + _TWIN_TITLES * (ends in self._twins)
            + _SHARED_NAMES * self._shared(*ends) * (1 if one.numeric else 2) * (not loops)
            + _FIRST_TWO * (sorted(ends) == self._plain[:2] and (max(ends) == 1 or not alike))
            + _NEIGHBOURS * side_by_side
            + _MIXED_KINDS * (one.numeric != other.numeric)
            + _UNLIKELY * (doubts + (loops or repeats) * (not vouched))
        )
        if self._options.header is False and not doubts:  # the user has said that rows are ties
            score += 2 * _USUAL_TITLES * (len(self._titles) <= 4)
        names = titles if self._table.top.titles else (source + 1, target + 1)
        description = f"ties from column {names[0]!r} to column {names[1]!r}"
        picked_by = f"{argument('source', names[0])} and {argument('target', names[1])}"
        return Candidate("edges", score, description, picked_by, partial(self._listing, *ends))

    def _shared(self, source: int, target: int) -> float:
        """The share of two columns' names that stand in both."""
        one, other = self._profiles[source].distinct, self._profiles[target].distinct
        return len(one & other) / max(len(one | other), 1)

    def _listing(self, source: int, target: int) -> Listing:
        unguided = not self._table.top.titles and self._asked == [None, None]
        if unguided and len(self._titles) > 3 and self._has_rival(source, target):
            assume(
                f"there is no header, and columns {source + 1} and {target + 1} were taken as the "
                f"ends of the ties, though others could be; {argument('source')} and "
                f"{argument('target')} override"
            )
        titles = self._titles[source], self._titles[target]
        return edge_listing(self._table, titles, self._options)

    def _has_rival(self, source: int, target: int) -> bool:
        """Whether another pair of columns, of one kind, shares its names at least as well."""
        return any(
            {one, other} != {source, target}
            and self._profiles[one].numeric == self._profiles[other].numeric
            and self._shared(one, other) >= self._shared(source, target)
            for one, other in combinations(self._plain, 2)
        )

    def _no_names(self, title: str) -> BadFile:
        return BadFile(
            f"column {title!r} holds signs or other values, not names, and no other two columns "
            "name the ends of "
            "ties. A matrix must be square, with the same labels for its rows and columns; for a "
            f"table of ties, pass {argument('source')} and {argument('target')}",
            *self._table.rows.lines[:1],
        )
