"""The evidence that a table holds votes.

A *list* has an actor and an item that together tell the rows apart. A *sheet* has many columns that
share one set of codes.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import listed
from nx_signed.io._cells.columns import (
    ABSENCE,
    CODE,
    MOST_CODES,
    MOST_STEPS,
    NUMBER,
    SIGN,
    VOTE,
    Column,
    count_pairs,
    decides,
)
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import are_serial, is_an_id, names_a_value, role_of, roles_in, stem
from nx_signed.io._recognising.codes import (
    FEWEST_COLUMNS,
    Block,
    block_of_numbers,
    block_of_words,
    holds_answers,
    in_series,
    is_graded,
    pooled,
    rows_repeat_codes,
    sides_in,
    stray_codes,
)
from nx_signed.io._recognising.edges import MOST_GAPS, is_dense, loops_of, titled_ends
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles, as_runs, named
from nx_signed.io._recognising.sides import (
    KeySearch,
    Pair,
    actor_evidence,
    is_key_beyond_chance,
    repeats,
    titled_side,
    titled_sides,
    whole_name,
)
from nx_signed.io._recognising.signs import flag_columns

_WIDEST = 100  # columns; a wider table is a sheet
_MAX_NAMES_PER_IDENTIFIER = 1.25
_NO_VOTES = "its rows could be votes, but neither their titles nor their cells say so"
_NO_VOTERS = "nothing shows which of two columns holds the voters"


def vote_lists(table: Table, options: Options) -> Iterator[Proposal]:
    asked = options.form == "two-mode"
    if (
        options.columns is not None
        or len(table.columns) > _WIDEST
        or titled_ends(table)
        and not asked
    ):
        return
    given = table.names(options.source, "source"), table.names(options.target, "target")
    told = _told_votes(table, options)
    free = [c for c in table.others(*given, *told) if c.title not in table.chosen_by]
    naming = list(filter(_could_name, free))
    pair = KeySearch(naming, len(table)).best(*given)
    if not pair and table.time:  # the items may be numbered afresh in each period
        pair = KeySearch([*naming, table.time], len(table)).best(*given)
    if not pair or any(side is table.time for side in pair):
        return
    rest = [column for column in free if column.title not in (*pair[0].parts, *pair[1].parts)]
    about = [[column for column in rest if decides(side, column)] for side in pair]
    varying = [c for c in rest if c not in (*about[0], *about[1]) and not c.counts_rows]
    votes = (
        told
        or _votes(varying, table)
        or [c for c in rest if c.role == "vote"][:1]
        or _votes(rest[:1] * (len(rest) == 1), table)
    )
    evidence = None
    if votes or (asked and options.sign is None):
        told_all = asked and all(given)
        evidence = (
            Evidence.TITLES if told_all else _list_evidence(pair, votes, rest, varying, bool(told))
        )
    choices, lacks = [votes], _NO_VOTES
    if evidence is None:
        evidence, choices = Evidence.LIKELY, [[own] for own in _possible_votes(pair, varying)]
        if told or not choices:
            return
        lacks = (
            f"it has a row for each pair of {pair[0].title!r} and {pair[1].title!r}, but nothing "
            f"shows which column holds the votes: {listed(own.title for [own] in choices)}"
        )
    # Numbered things beside named ones are usually the items, but only plain names show it.
    one, other = (actor_evidence(side, side.names, own) for side, own in zip(pair, about))
    by_looks = one[:-1] == other[:-1] and not any(given)
    unknown = by_looks and abs(one[-1] - other[-1]) < 2
    step = -1 if one < other and not any(given) else 1
    times = [c for c in rest if c.is_time and (c in about[::step][1] or c in varying)]
    finest = max(times, key=lambda c: (len(c.texts), c.mostly(NUMBER), c.title), default=None)
    for votes, way in product(choices, (step, -step)[: 1 + unknown]):
        sides = zip(given, pair[::way], about[::way], (True, False))
        actor, item = (own or _naming(side, beside, first) for own, side, beside, first in sides)
        actor = actor if given[0] else _identifier(actor, rest)
        roles: Roles = {"form": "two-mode", "source": named(actor), "target": named(item)}
        if titles := [column.title for column in votes]:
            roles["weight" if options.sign is None else "sign"] = (
                titles if titles[1:] else titles[0]
            )
        settle = partial(_settle, roles if by_looks else None, finest, options)
        yield Proposal(
            evidence, roles, _NO_VOTERS if unknown and not choices[1:] else lacks, settle
        )


def _possible_votes(pair: Pair, varying: list[Column]) -> list[Column]:
    """The columns to ask about where the rows are plainly pairs, and hold nothing but codes.

    One whose title speaks of votes comes first, and then the last, where a response usually stands.
    """
    over_time = any(side.is_time or side.is_years for side in pair)
    coded = all(len(column.texts) <= MOST_CODES for column in varying)
    if over_time or not (coded and is_key_beyond_chance(pair)) or _are_one_set(pair):
        return []
    return sorted(varying, key=lambda c: ("vote" not in roles_in(c.title), -c.place))


def _are_one_set(pair: Pair) -> bool:
    """Whether no row has one name twice, though chance would give some: so it is with ties."""
    loops, by_chance = loops_of(*pair)
    return loops == 0 and by_chance > 1


def _told_votes(table: Table, options: Options) -> list[Column]:
    for role in ("sign", "weight"):
        if (wanted := getattr(options, role)) not in (role, None):
            return table.several(wanted, role)
    return []


def _could_name(column: Column) -> bool:
    values = column.is_measured or _is_worded(column) or holds_answers(column)
    coded = column.role == "vote" and len(column.texts) <= MOST_CODES and not column.is_unique
    aside = column.role == "tally" and column.title.lower() != "n" or names_a_value([column.title])
    return not (values or coded or aside or column.gaps > MOST_GAPS)


def _is_worded(column: Column) -> bool:
    return column.mostly(CODE) and column.share(NUMBER) < 1 or column.share(SIGN) == 1


def _votes(columns: list[Column], table: Table) -> list[Column]:
    """The column whose cells, title or place mark it most as the votes; or a pair of flags."""

    def marks(column: Column) -> tuple[bool, ...]:
        few = len(column.texts) <= MOST_CODES
        titled = column.role == "vote" and few or names_a_value([column.title])
        worded = few and _is_worded(column) and bool(sides_in([column])) or holds_answers(column)
        third = not table.has_header and column is list(table.columns.values())[2]
        lone = len(columns) == 1 and (few or column.mostly(NUMBER))
        return titled and worded, worded, titled, column.has_negatives, third, lone

    best = max(columns, key=lambda c: (marks(c), c.filled * c.share(CODE), c.title), default=None)
    if best is None or not any(marks(best)[:3]):
        return flag_columns(columns) or ([best] if best and any(marks(best)) else [])
    return [best]


def _list_evidence(
    pair: Pair, votes: list[Column], rest: list[Column], varying: list[Column], told: bool
) -> Evidence | None:
    """`rest` are the other columns, of which `varying` belong to neither side alone."""
    titles, vote = titled_sides(pair), votes[0] if len(votes) == 1 else None
    coded = vote is None or len(vote.texts) <= MOST_CODES
    voted = told or vote is None or (vote.role == "vote" and coded)
    rated = voted or names_a_value([own.title for own in votes])
    alike = [c for c in rest if vote and c.mostly(CODE | NUMBER) and len(c.names & vote.names) > 1]
    if len(alike) >= FEWEST_COLUMNS and not (rated and all(map(repeats, pair))):
        return None  # a sheet, whose attributes happen to tell its rows apart
    numbered, shared = all(side.mostly(NUMBER) for side in pair), len(pair[0].names & pair[1].names)
    if not numbered and 2 * shared > min(len(side.names) for side in pair):
        return Evidence.POSSIBLE if titles == 2 else None
    if titles == 2 and (rated or coded):
        return Evidence.TITLES
    if not all(map(repeats, pair)) or _are_one_set(pair):
        return None
    # A panel of countries and years has other things that vary, and a vote would have its title.
    others = (c for c in varying if c.mostly(NUMBER | CODE) and c.gaps < 1 / 2 and c not in votes)
    alone = vote in varying and all(
        vote and len(c.texts) <= MOST_CODES and decides(c, vote) for c in others
    )
    if not (voted or (alone and coded)):
        return None
    worded = vote is not None and vote.share(VOTE) > vote.share(SIGN) and _is_worded(vote)
    marks = [is_dense(pair), titles > 0, voted, worded, worded and len(rest) == 1]
    doubts = [numbered and shared > 0, any(side.is_time or side.is_years for side in pair)]
    if sum(marks) >= 2 + sum(doubts) and (voted or worded or sides_in(votes) == {1, -1}):
        return Evidence.CODES
    return Evidence.LIKELY if any(marks[:2]) else Evidence.POSSIBLE


def _naming(side: Column, attributes: list[Column], is_actor: bool) -> Column:
    """Of the columns that say the same as `side`, actors take names and items take numbers."""
    same = [side, *(c for c in attributes if len(c.texts) == len(side.texts) and "" not in c.texts)]

    def merit(column: Column) -> tuple[object, ...]:
        serial, titled = are_serial(column.names), column.role == ("actor" if is_actor else "item")
        plain = not (column.is_time or column.is_measured or "://" in max(column.texts))
        length = sum(map(len, column.texts))
        return plain, titled, serial != is_actor, bool(column.role), -length, column.title

    return max(same, key=merit)


def _identifier(names: Column, others: list[Column]) -> Column:
    """An identifier outranks the names that it nearly matches: two members may have one name, and
    one member two spellings.
    """
    for column in others:
        sizes, pairs = (len(names.texts), len(column.texts)), count_pairs(names, column)
        differs = min(sizes) < pairs <= _MAX_NAMES_PER_IDENTIFIER * min(sizes) + 1
        if (
            differs
            and is_an_id(column.title)
            and not (column.gaps or column.is_time or is_an_id(names.title))
        ):
            return column
    return names


def _settle(by_looks: Roles | None, time: Column | None, options: Options) -> Roles:
    if by_looks:
        source, target = by_looks["source"], by_looks["target"]
        assume(
            f"only the look of the names shows that {source!r} holds the actors; if it holds the "
            f"items, pass {argument('source', target)} and {argument('target', source)}"
        )
    return {"ordered_by": time.title} if time and options.ordered_by is None else {}


# The evidence for a sheet of votes: many columns that share one set of codes.


_WIDE = 8  # columns of codes, which make a sheet though nothing names its rows


def vote_sheets(table: Table, options: Options) -> Iterator[Proposal]:
    given = [
        table.names(own, role) for role in ("source", "target") if (own := getattr(options, role))
    ]
    if len(given) > 1 and options.columns is None:
        return
    free = [c for c in table.others(*given) if c.title not in table.chosen_by]
    block = _block(table, free, options)
    items, asked = block.columns, options.form == "two-mode" or options.columns is not None
    if len(items) < (2 if asked else FEWEST_COLUMNS):
        return
    rest = [column for column in free if column not in set(items)]
    label = given[0] if given else None if options.source == [] else _label(rest)
    if label is None and (describing := table.text_rows(items)).any():
        # A row that describes the columns, such as one of topics, needs no name.
        yield from vote_sheets(table.only(~describing), options)
        return
    evidence, lacks = _sheet_evidence(table, items, label, rest, options)
    if evidence is None:
        return
    titles = [column.title for column in items] if table.has_header else []
    by_rows = actor_evidence(label, label.names if label else (), rest)
    by_columns = actor_evidence(None, titles, ())
    # Where only the looks of the labels differ, the rows are the actors, as in most sheets. But
    # numbered rows under names are items; and whether bare numbers are, nothing can tell.
    by_looks = bool(label and titles) and not given and by_rows[:-1] == by_columns[:-1]
    turned = bool(label and titles) and by_rows < by_columns and not (by_looks and by_rows[-1] >= 0)
    ways = [not options.source] if given else [turned]
    if (
        label
        and by_looks
        and turned
        and label.is_whole
        and (is_an_id(label.title) or by_columns[-1] <= 0)
    ):
        ways = [False, True]
    elif label and by_looks and by_rows[-1] < by_columns[-1] == 1 and not turned:
        ways = (
            [True, False] if all(" " in text for text in label.texts) else ways
        )  # titles, under names
    lacks = "nothing shows whether its rows or its columns are the voters" if ways[1:] else lacks
    for turned in ways:
        roles: Roles = {"form": "two-mode", "target" if turned else "source": named(label)}
        roles["columns"] = options.columns or as_runs(table, items)
        unsure = by_looks and (turned or by_columns[-1] > 0)
        yield Proposal(
            evidence, roles, lacks, partial(_doubts, block, label if unsure else None, turned)
        )


def _block(table: Table, free: list[Column], options: Options) -> Block:
    if options.columns is not None:
        return Block(table.several(options.columns, "columns"), [])
    blocks = (
        Block(list(filter(holds_answers, free)), []),
        block_of_words(free),
        block_of_numbers(free),
    )
    graded = any(map(is_graded, blocks[0].columns))
    return max(blocks[not graded :], key=lambda block: sum(c.filled > 0 for c in block.columns))


def _label(columns: list[Column]) -> Column | None:
    """The column that names the rows. Names read better than numbers, and two may be the same."""
    whole = whole_name(columns)
    parts = whole.parts if whole else []
    naming = [
        column
        for column in [*([whole] if whole else []), *columns]
        if column.title not in parts
        and "" not in column.texts
        and column.role not in ("tally", "trait")
        and (column.is_unique or not column.mostly(NUMBER) or titled_side(column))
        and len(column.texts) >= len(column.at) * (0.5 if titled_side(column) else 0.9)
    ]

    def merit(column: Column) -> tuple[bool, ...]:
        nearly_all = len(column.texts) >= 0.9 * len(column.at)
        worded = not (column.mostly(NUMBER) or column.is_time)
        return (
            nearly_all,
            worded,
            bool(titled_side(column)),
            is_an_id(column.title) or column.counts_rows,
        )

    return max(naming, key=merit, default=None)


def _sheet_evidence(
    table: Table, items: list[Column], label: Column | None, rest: list[Column], options: Options
) -> tuple[Evidence | None, str]:
    sides, numbers = sides_in(items), pooled(items)
    numeric = 2 * sum(column.mostly(NUMBER) for column in items) > sum(c.filled > 0 for c in items)
    if any(map(is_graded, items)):
        return Evidence.POSSIBLE, "its answers could be ratings of the columns"
    known = 2 * sum(column.mostly(CODE) for column in items) > len(items)
    if not (numeric or known) and not (len(items) == 2 or rows_repeat_codes(table, items)):
        return None, ""
    named_rows = label is not None and (label.titled or not label.counts_rows)
    wide, half = len(items) >= _WIDE, 2 * len(items) >= len(table.columns)
    # Any table may have columns of yes and no, but only votes have absences beside them.
    absences = known and not numeric and 2 * sum(c.share(ABSENCE) > 0 for c in items) > len(items)
    fills = (half and (wide or named_rows or not (numeric or known))) or (
        wide and (absences or 2 * len(in_series(items)) > len(items))
    )
    if not (fills or options.columns):
        return Evidence.POSSIBLE, "only a few of its columns hold votes"
    if not numeric:
        flags = {text.lower() for column in items for text in column.names} <= {"true", "false"}
        if flags:
            return Evidence.LIKELY, "true and false need not be votes for and against"
        return Evidence.CODES, ""
    own = any(column.share(SIGN) for column in items) and min(sides, default=0) < 0
    if (sides == {1, -1} and (table.has_header or label)) or own or options.midpoint is not None:
        return Evidence.CODES, ""
    if len(numbers) > MOST_CODES and options.form is None:  # measurements
        return None, ""
    steps = sorted(set(numbers) - set(stray_codes(numbers)))
    uneven = 2 < len(steps) < MOST_STEPS and np.ptp(np.diff(steps)) > 0  # which no scale is
    coded = (
        int(len(steps) <= FEWEST_COLUMNS) + 2 * uneven + (role_of(stem(items[-1].title)) == "vote")
    )
    grouped = any(column.role == "group" for column in rest)
    named_well = label and (titled_side(label) or not (label.mostly(NUMBER) or label.is_time))
    people = bool(label and named_well and label.title.lower() not in ("respondent", "participant"))
    likely = coded + grouped + people >= 2 and len(steps) <= MOST_STEPS or sides == {1, -1}
    return Evidence(likely), "its numbers could be codes for votes, ratings or measurements"


def _doubts(block: Block, label: Column | None, turned: bool) -> Roles:
    if block.doubtful:
        titles = listed(column.title for column in block.doubtful)
        assume(
            f"the cells of {titles} are unlike the votes, and became attributes; "
            f"{argument('columns')} names the columns of votes"
        )
    if label:
        assume(
            "only the look of the names shows that the rows are the "
            f"{'items' if turned else 'actors'}; if they are not, pass "
            f"{argument('source' if turned else 'target', named(label))}"
        )
    return {}
