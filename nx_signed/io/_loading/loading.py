"""Takes what a file or a frame held to a finished `Listing`, or refuses it with advice.

`load` recognises a table, reads it, and gives the result its nodes, times and direction. If that
fails, `Adviser` reads the file again with each option that the error proposes, and offers only
those that worked.
"""

import re
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np

from nx_signed._core.arguments import InputError
from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed._core.network import as_number, is_frame, read_edges
from nx_signed.io._base.journal import assume, counted, journal, reading_of, skip, unnoted
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Correlating, Options
from nx_signed.io._base.problems import BadFile, Refusal, blanks_in, listed
from nx_signed.io._cells.columns import Column
from nx_signed.io._cells.grid import Grid, as_text
from nx_signed.io._cells.table import Table, period_columns, stacked, table_of, time_candidates
from nx_signed.io._cells.values import own_words
from nx_signed.io._formats.format import Contents
from nx_signed.io._loading.direction import with_direction
from nx_signed.io._loading.nodes import add_nodes
from nx_signed.io._loading.timing import is_timed, with_times
from nx_signed.io._readers.table import read_table
from nx_signed.io._recognising.choice import Recognised, all_roles_are_given, recognise
from nx_signed.io._recognising.edges import edge_lists
from nx_signed.io._recognising.exports import VOTEVIEW_PARTIES
from nx_signed.io._recognising.layout import layout_of
from nx_signed.io._recognising.proposals import Evidence, Roles
from nx_signed.io._records.correlations import correlation_listing, recorrelated

Source = Callable[[Options], Contents]


def load(name: str, source: Source, options: Options, call: str) -> Listing:
    """`name` is put on errors, and `call` begins a call of the function that the user called."""
    grids: list[Grid] = []  # a table is split once, however many readings are tried

    def contents(asked: Options) -> Contents:
        found = grids[0] if grids else _with_a_row_for_each_time(source(asked), asked)
        grids[:] = [found] if isinstance(found, Grid) else []
        return found

    def read(asked: Options) -> Listing:
        return _listing(contents(asked), asked)

    try:
        with reading_of(name, own_words(options.signs)):
            return read(options)
    except BadFile as problem:
        adviser = Adviser(read, lambda asked: _plan(grids[0], asked).plan if grids else asked)
        raise adviser.refusal(problem, options, call) from None


def _with_a_row_for_each_time(found: Contents, options: Options) -> Contents:
    """An edge list may have a column for each period."""
    if not isinstance(found, Grid) or options.time is not True or not len(found.lines):
        return found
    if options.form not in (None, "edges") or options.transpose:
        return found
    with unnoted():
        layout = layout_of(found, options)
    plain = replace(
        options, header=layout.header, skip_lines=layout.skip_lines, time=None, where=None
    )
    table = table_of(found, plain)
    periods = period_columns(table) if table.has_header else []
    if len(periods) < 2:
        return found
    rest = stacked(table, periods)
    ends = edge_lists(table_of(rest, Options(header=True, time="time")), options)
    if not any(own.evidence >= Evidence.SHARED_NAMES for own in ends):
        return found
    journal().remarks.append(f"each of the columns {listed(c.title for c in periods)} is a period")
    return rest


def _plan(grid: Grid, options: Options) -> Recognised:
    if all_roles_are_given(grid, options):
        return Recognised(replace(options, header=options.header or grid.header or False), {})
    return recognise(grid, options)


def _listing(found: Contents, options: Options) -> Listing:
    if not isinstance(found, Grid):
        return finished(_correlated(found, options), options)
    plan, roles, export = _plan(found, options)
    how = options.correlating
    if export and plan.form == "observations" and how.turns_questionnaires and how.reverse == ():
        options = replace(options, correlating=replace(how, reverse=True))
    try:
        listing = _correlated(read_table(found, plan), options)
    except BadFile as problem:  # a fix is for this reading, and must not lead to another
        problem.fixes = (_same_reading(roles, fix) for fix in problem.fixes)
        raise
    listing.plan, listing.export = plan.given(), export
    if options.correlating.reverse is True:
        listing.plan["reverse"] = True
    listing.form = f"{export}, as {listing.form}" if export else listing.form
    if plan.form in ("edges", "two-mode"):
        table = table_of(found, plan)
        listing.form += f", at the times in {table.time.title!r}" if table.time else ""
        listing.has_times = bool(time_candidates(table.others(*_roles(table, plan))))
    if found.originals:
        _restore_names(listing, found)
    return finished(listing, options)


def _roles(table: Table, plan: Options) -> list[Column]:
    """The columns that name the nodes or hold a sheet's votes, whatever those look like."""
    return [c for r in ("source", "target", "columns") for c in table.several(getattr(plan, r), r)]


def _same_reading(roles: Roles, fix: Roles) -> Roles:
    """A fix that names another form keeps only the columns."""
    return {key: own for key, own in roles.items() if "form" not in fix or key == "columns"} | fix


def _correlated(found: Listing | Observations, options: Options) -> Listing:
    if isinstance(found, Observations):
        return correlation_listing(found, options.correlating)
    if options.correlating in (Correlating(), Correlating(reverse=False)):
        return found
    if not found.of_correlations:
        wanted = argument("form", "observations")
        cause = f"the flags for correlations need {wanted}, and this is {found.form}"
        raise BadFile(cause, fixes=[{"form": "observations"}] if not options.form else [])
    return recorrelated(found, options.correlating)


def _restore_names(listing: Listing, grid: Grid) -> None:
    """Give the nodes of a table in memory back the values that the reader saw as text."""
    names, originals = {name for name, _ in listing.nodes}, dict[str, Hashable]()
    columns = [column[1:] for column in grid.originals]
    for column in [*columns, [column[0] for column in grid.originals if grid.header]]:
        values = dict.fromkeys(value for value in column if isinstance(value, Hashable))
        texts = {value: as_text(value) for value in values}
        if not names >= set(texts.values()) - {""} and len(names & set(texts.values())) < 2:
            continue
        for value, text in texts.items():
            whole = isinstance(value, float) and text.lstrip("-").isdigit()
            kept = originals.setdefault(text, int(text) if whole else value)
            if text in names and isinstance(kept, str) != isinstance(value, str) and kept in values:
                raise BadFile(f"the nodes {kept!r} and {value!r} would be one: use one type")
    for cell in (cell for column in columns for cell in column if not isinstance(cell, Hashable)):
        for value in cell if isinstance(cell, Iterable) else ():  # a list of nominations
            plain = value.item() if hasattr(value, "item") else value
            originals.setdefault(
                as_text(value), plain if isinstance(plain, Hashable) else as_text(value)
            )
    listing.nodes = [(originals.get(str(name), name), own) for name, own in listing.nodes]


# The last steps of every reading: the midpoint, the nodes, the direction, and the line.


def finished(listing: Listing, options: Options) -> Listing:
    if options.midpoint is not None:
        listing = _centred(listing, options.midpoint)
    if options.threshold is not None:
        wanted = np.array([_is_strong(tie, options.threshold) for tie in listing.ties], bool)
        skip(len(wanted) - int(wanted.sum()), "tie", f"weaker than {options.threshold:g}")
        listing = listing.only(wanted)
    if options.nodes is not None:
        add_nodes(listing, options)
    for _, own in listing.nodes if listing.keys_by_mode[0] == ["icpsr"] else ():
        if (code := own.get("party_code")) is not None:
            own.setdefault("party", VOTEVIEW_PARTIES.get(code, f"party {as_text(code)}"))
    listing = with_times(listing, options)
    listing = with_direction(listing, options.directed)
    describe(listing, options)
    return listing


def _is_strong(tie: Attributes, threshold: float) -> bool:
    return abs(as_number(tie.get("weight", 1))) >= threshold


def above_threshold(G: nx.Graph, threshold: float) -> nx.Graph:
    """A copy of G with all its nodes, and without the ties that are weaker."""
    read_edges(G, None, "weight")  # refuses a weight that is no number
    H = G.copy()
    edges = G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True)
    H.remove_edges_from([ends for *ends, tie in edges if not _is_strong(tie, threshold)])
    return H


def _centred(listing: Listing, midpoint: float) -> Listing:
    for tie in listing.ties:
        if "weight" not in tie:
            raise BadFile(f"{argument('midpoint')} needs a value on every tie")
        tie["weight"] -= midpoint
        tie["sign"] = -1 if tie["weight"] < 0 else 1
    wanted = np.array([tie["weight"] != 0 for tie in listing.ties], bool)
    skip(len(wanted) - int(wanted.sum()), "value", "at the midpoint")
    listing.form += f", less the midpoint {midpoint:g}"
    return listing.only(wanted)


# The one line that says how a file was read, and the warnings about what came of it.


_OURS = re.compile(r"; (un)?directed, .*; [\d,]+ nodes?, [\d,]+ friendly")


def ties_counted(nodes: int, signs: list[int]) -> str:
    """A sign of 0 stands for an edge of weight 0."""
    friendly, hostile, void = map(signs.count, (1, -1, 0))
    said = f"{counted(nodes, 'node')}, {friendly:,} friendly and {counted(hostile, 'hostile tie')}"
    return said + (f", besides {counted(void, 'edge')} of weight 0" if void else "")


def reading_line(form: str, directed: bool, why: str, nodes: int, signs: list[int]) -> str:
    parts = [
        form,
        f"{'directed' if directed else 'undirected'}, {why}",
        ties_counted(nodes, signs),
    ]
    parts += journal().remarks
    if journal().skipped:
        parts.append(f"skipped {', '.join(journal().skipped)}")
    return " ".join("; ".join(parts).splitlines())


def remarks_in(reading: str) -> str:
    """The end of such a line, which says what was skipped or changed."""
    return re.split(r"hostile ties?(?:, besides [^;]*)?", reading)[-1]


def describe(listing: Listing, options: Options) -> None:
    """Add ``reading`` to the graph's attributes."""
    about = listing.graph
    signs = [tie["sign"] if tie.get("weight", 1) else 0 for tie in listing.ties]
    if "reading" in about and not _OURS.search(str(about["reading"])):
        about["original_reading"] = about["reading"]
    directed, size = bool(listing.directed), len(listing.nodes)
    about["reading"] = reading_line(listing.form, directed, listing.why, size, signs)
    if not signs:
        assume("it has no ties")
    elif (
        -1 not in signs
        and options.sign is not None
        and not (listing.may_be_friendly or options.has_sign_columns or options.threshold)
    ):
        assume(
            "no tie is hostile. If the values are a scale, such as 1 to 5, give its neutral "
            f"point with {argument('midpoint')}; if the signs are in another column, name it with "
            f"{argument('sign')}; and if all ties are friendly, say so with "
            f"{argument('sign', None)}"
        )


# Tries the options that might let a refused file be read, so that only those that do are offered.


_MOST_SUGGESTIONS, _MOST_TRIALS = 3, 12
# No suggestion leaves out more than this share of the rows, unless they are only a few slips.
_MAX_SHARE_LOST, _FEW_ROWS = 0.2, 2


class Adviser:
    """`read` reads the whole file with some options, and `plan` only completes them."""

    def __init__(
        self, read: Callable[[Options], Listing], plan: Callable[[Options], Options]
    ) -> None:
        self._read, self._plan = read, plan
        self._trials, self._outcomes = 0, set[str]()
        self._questions: list[Roles] = []

    def refusal(self, problem: BadFile, options: Options, call: str) -> Refusal:
        """`call` begins a call of the function that the user called."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            every = self._working_fixes(options, problem.fixes, options.given(), {})
            found = list(islice(every, _MOST_SUGGESTIONS))
            # Readings that differ in their column of signs have the same nodes, so each names it.
            differ = len({repr(added["sign"]) for added, _ in found if "sign" in added}) > 1
            kept = {"form", "sign"} if differ else {"form"}
            tested_fixes = [(self._shortest(options, added, kept), nodes) for added, nodes in found]
            question = next(
                (self._shortest(options, own, {"sign", "signs"}) for own in self._questions), None
            )

        def command(added: Roles) -> str:
            given = _merged(options.given(), added).items()
            words = (f"{key}={'nodes' if is_frame(value) else repr(value)}" for key, value in given)
            return f"{call}, {', '.join(words)})"

        refusal = Refusal(str(problem), tested_fixes, question)
        refusal.suggestions = [_merged(options.given(), added) for added, _ in tested_fixes]
        refusal.args = ("\n".join(refusal.with_commands(command)),)
        return refusal

    def _working_fixes(
        self, options: Options, fixes: Iterable[Roles], given: Roles, so_far: Roles
    ) -> Iterator[tuple[Roles, str]]:
        """The options to add, each with what its nodes would be.

        Where a fix only leads to another error, the first fix for that is added to it. What the
        user has `given` stands.
        """
        for fix in islice(fixes, _MOST_TRIALS):
            added = {key: value for key, value in fix.items() if key not in given or key == "signs"}
            if blanks_in(added):
                self._questions.append(_merged(so_far, added))
                continue
            if not added or self._trials >= _MOST_TRIALS:
                continue
            self._trials += 1
            with suppress(InputError):
                asked = _with(options, added)
                try:
                    nodes = self._try(asked)
                except BadFile as problem:
                    further = self._working_fixes(
                        asked, problem.fixes, given, _merged(so_far, added)
                    )
                    for more, nodes in islice(further, 1):
                        yield _merged(added, more), nodes
                else:
                    if nodes:
                        yield added, nodes

    def _try(self, options: Options) -> str:
        """What the reading gives and loses. It is nothing if that is empty, was offered before,
        loses much, or lacks the times that were asked for.
        """
        with reading_of("", own_words(options.signs)) as journal:
            listing = self._read(options)
        outcome = repr((listing.plan or options.given(), listing.form, options.day_first))
        if (
            outcome in self._outcomes
            or not listing.ties
            or (options.time and not is_timed(listing))
        ):
            return ""
        self._outcomes.add(outcome)
        if any(own.rows > max(_FEW_ROWS, _MAX_SHARE_LOST * own.of) for own in journal.losses):
            return ""
        lost = "".join(f"; it leaves out {own.said}" for own in journal.losses)
        if not listing.of_votes:
            names = [name for name, _ in listing.nodes]
            hostile = sum(t["sign"] < 0 for t in listing.ties)
            said = _some(names, "variable" if listing.may_be_friendly else "node", [])
            share = f"{hostile:,} hostile" if hostile else "all friendly"
            return f"{said}, with {counted(len(listing.ties), 'tie')}, {share}{lost}"
        sides = [[name for name, own in listing.nodes if own["bipartite"] == m] for m in (0, 1)]
        said = ", who vote on ".join(map(_some, sides, ("actor", "item"), listing.keys_by_mode))
        chosen = [word for word, side in (options.signs or {}).items() if side]
        if len(chosen) == 2:
            lost += f"; {chosen[0]!r} as yes or as no is a guess, which changes no agreement"
        return said + lost if min(map(len, sides)) > 1 else ""

    def _shortest(self, options: Options, added: Roles, kept: set[str]) -> Roles:
        """Leave out each other option without which the recogniser comes to the same plan."""

        def plan(roles: Roles) -> Roles | None:
            roles = (
                _merged(roles, {"signs": dict.fromkeys(blanks_in(roles), -1)})
                if blanks_in(roles)
                else roles
            )
            with suppress(InputError), reading_of("", own_words(_with(options, roles).signs)):
                return replace(self._plan(_with(options, roles)), nodes=None).given()
            return None

        whole = plan(added)
        for key in [key for key in reversed(added) if key not in kept]:
            fewer = {own: value for own, value in added.items() if own != key}
            added = fewer if fewer and plan(fewer) == whole else added
        return added


def _merged(one: Roles, other: Roles) -> Roles:
    both = one.get("signs") and other.get("signs")
    if one.get("form") != other.get("form") == "observations":  # whose rows need no names
        one = {key: value for key, value in one.items() if key not in ("source", "target")}
    return one | other | ({"signs": {**one["signs"], **other["signs"]}} if both else {})


def _with(options: Options, added: Roles) -> Options:
    return replace(options, **_merged({"signs": options.signs}, added))


def _some(names: list[Any], thing: str, titles: list[str]) -> str:
    source = f" from {' and '.join(map(repr, titles))}" if titles else ""
    examples = " and ".join(repr(str(name)[:40]) for name in names[:2])
    return f"{counted(len(names), thing)}{source}, such as {examples}"
