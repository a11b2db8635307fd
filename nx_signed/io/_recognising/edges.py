"""The evidence that a table lists ties: usual titles, columns that share names, or its shape."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import NoReturn

import numpy as np

from nx_signed._core.messages import argument
from nx_signed._core.sign_words import word_sign
from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options, as_list
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.columns import (
    ANSWER,
    CODE,
    MOST_STEPS,
    NUMBER,
    SIGN,
    VALUE,
    VOTE,
    Column,
    count_pairs,
)
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import (
    ROLE_TITLES,
    are_twins,
    bare,
    describes_a_tie,
    named_ends,
    names_a_value,
    stem,
)
from nx_signed.io._cells.values import truth
from nx_signed.io._recognising.codes import FEWEST_COLUMNS, block_of_words, rows_repeat_codes
from nx_signed.io._recognising.layout import NARROW
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles, named
from nx_signed.io._recognising.sides import Pair
from nx_signed.io._recognising.signs import sign_roles

MOST_GAPS = 0.1  # the share of empty cells in a column of names
_WIDEST = 30  # columns that are tried as ends, besides any with usual titles


def titled_ends(table: Table) -> Pair | None:
    """The columns with titles such as "from" and "to", unless those are a term's two dates."""
    columns = list(table.columns.values())
    places = named_ends(list(table.columns)) if table.has_header else None
    if places is None or all(columns[p].is_time and not columns[p].is_whole for p in places):
        return None
    return columns[places[0]], columns[places[1]]


def edge_lists(table: Table, options: Options) -> Iterator[Proposal]:
    if options.columns is not None:
        return
    source, target = table.names(options.source, "source"), table.names(options.target, "target")
    if source and target and source.parts == target.parts:
        raise BadFile("the source and the target are one column")
    titled = titled_ends(table)
    found: list[tuple[Evidence | None, Pair]]
    if titled and {source, target} <= {None, *titled}:
        found = [(Evidence.TITLES, titled)]
    elif source and target:
        found = [(Evidence.SHARED_NAMES, (source, target))]
    else:
        names = _names(table, options, source or target)
        pairs = _likeliest_pairs(table, names, source or target)
        found = [(_evidence(table, pair, names, options), pair) for pair in pairs]
    for evidence, pair in found:
        pair = pair[::-1] if pair[1] is source or pair[0] is target else pair
        roles = {"form": "edges", "source": named(pair[0]), "target": named(pair[1])}
        lacks = "two of its columns could be the ends of ties, but little says so"
        if evidence is not None:
            yield Proposal(evidence, roles, lacks, partial(_settle, table, pair, options))


def _overlap(one: Column, other: Column) -> float:
    """The share of two columns' names that stand in both."""
    shared = len(one.names & other.names)
    return shared / max(len(one.names) + len(other.names) - shared, 1)


def loops_of(one: Column, other: Column) -> tuple[int, float]:
    """The rows whose two ends are the same, and how many chance would give."""
    place = {text: at for at, text in enumerate(other.texts) if text}
    twin = np.array([place.get(text, -1) for text in one.texts])
    expected = one.counts[twin >= 0] @ other.counts[twin[twin >= 0]] / len(one.at)
    return int((twin[one.at] == other.at).sum()), float(expected)


def _names(table: Table, options: Options, given: Column | None) -> list[Column]:
    """The columns that could name nodes."""
    columns, rows = list(table.columns.values()), len(table)
    told = [options.sign, options.weight, options.friendly, options.hostile, table.chosen_by]
    taken = {str(title).lower() for titles in told for title in as_list(titles)}

    def could_name(column: Column) -> bool:
        coded = column.share(CODE | ANSWER) == 1 and len(max(column.texts, key=len)) > 1
        coded &= len(columns) > FEWEST_COLUMNS or column not in columns[:2]
        dated = column.is_time and not column.is_whole
        has_role = {column.title.lower(), str(columns.index(column) + 1)} & taken
        aside = column.titled and describes_a_tie(column.title) and bare(column.title)
        values = column.is_measured or column.has_negatives or coded or dated
        return not (values or aside or has_role or column.gaps > max(1 / rows, MOST_GAPS))

    def is_aside(column: Column) -> bool:
        constant = rows > 2 and len(column.texts) == 1 or rows > 3 and column.names == {"0", "1"}
        titled = column.titled and describes_a_tie(column.title)
        return constant or titled or column.counts_rows or column.is_years or column.is_time

    found = list(filter(could_name, table.others(given)[:_WIDEST])) if rows else []
    if rows_repeat_codes(table, codes := block_of_words(found).columns):
        found = [column for column in found if column not in codes]
    # Row numbers, waves and years are set aside. But the first two columns of a path or a star
    # look like those, and stay unless two others could be the ends.
    plain = [column for column in found if not is_aside(column)]
    rivals = (not (a.is_whole or b.is_whole) or _overlap(a, b) for a, b in combinations(plain, 2))
    numbered = table.has_header and not columns[0].titled and columns[0].counts_rows
    kept = columns[int(numbered) :][:2] if not any(rivals) else []
    found = [column for column in found if column in plain or column in kept]
    return sorted([*found, *filter(None, [given])], key=lambda column: column.place)


def _are_twins(table: Table, pair: Pair) -> bool:
    """Q1 and Q2 are no twins if there is a Q3."""
    one, other = (column.title for column in pair)
    series = sum(stem(title) == stem(one) for title in table.columns)
    return pair[0].titled and series <= 2 and (are_twins(one, other) or are_twins(other, one))


def is_dense(pair: Pair) -> bool:
    """Whether most names in one column meet most names in the other, as in a list of votes."""
    one, other = (len(column.names) for column in pair)
    return min(one, other) >= FEWEST_COLUMNS and 2 * count_pairs(*pair) > one * other


def _meet_by_chance(pair: Pair) -> bool:
    """Whether rows have one name twice about as often as chance gives, as real ties never do."""
    loops, by_chance = loops_of(*pair)
    return loops >= max(2, by_chance / 2)


def _share_names(pair: Pair) -> bool:
    """Two sets of categories may share a word such as "other", but their pairs repeat."""
    rows, overlap = len(pair[0].at), _overlap(*pair)
    if 3 * count_pairs(*pair) < rows:
        return overlap >= 1 / 2 and not _meet_by_chance(pair)
    return overlap > 0 and 2 * loops_of(*pair)[0] <= max(rows, 2)


def _likeliest_pairs(table: Table, names: list[Column], given: Column | None) -> list[Pair]:
    places = {column: place for place, column in enumerate(table.columns.values())}

    def marks(pair: Pair) -> tuple[bool, ...]:
        shared, numbered = _share_names(pair), {column.is_whole for column in pair}
        leading = list(pair) == names[:2] and places.get(pair[1], 0) - places.get(pair[0], 0) == 1
        # After a column that was set aside, any of several columns of numbers could come first.
        leading &= places.get(pair[0]) == 0 or sum(c.is_whole for c in names) <= 2
        words, twins = numbered == {False}, _are_twins(table, pair)
        return shared and words, twins, leading and len(numbered) == 1, shared, words, leading

    marked = {pair: marks(pair) for pair in combinations(names, 2) if given in (None, *pair)}
    leaders = [pair for pair in marked if marked[pair] == max(marked.values())]
    most = max((_overlap(*pair) for pair in leaders), default=0)
    leaders = [pair for pair in leaders if 2 * _overlap(*pair) > most or not most]
    return [pair[::-1] if are_twins(pair[1].title, pair[0].title) else pair for pair in leaders]


def _evidence(table: Table, pair: Pair, names: list[Column], options: Options) -> Evidence | None:
    """None if nothing speaks for these ends. Under a header, the bare shape needs signs too."""
    numbered, twins = [column.is_whole for column in pair], _are_twins(table, pair)
    if not any(numbered) and _share_names(pair):
        return Evidence.SHARED_NAMES
    rest = [c for c in table.others(*pair) if c.filled and c.title not in table.chosen_by]
    values = [c for c in rest if c.mostly(VALUE) and not (c.is_time or c.is_years or c.counts_rows)]
    told = options.has_sign_columns or options.sign != "sign" or options.midpoint is not None
    signs = [c for c in values if c.has_negatives and (c.is_signs or c.mostly(SIGN))]
    plainly = told or bool(signs) or any(bare(c.title) in ROLE_TITLES["sign"] for c in rest)
    negatives = [column for column in values if column.has_negatives]
    weighed = any(len(rest) == 1 or names_a_value([column.title]) for column in negatives)
    rows, dense = len(table), is_dense(pair)
    if all(numbered) and (_overlap(*pair) or not dense):
        apart = sum(
            a.counts[[t not in b.names for t in a.texts]].sum() for a, b in (pair, pair[::-1])
        )
        two_sets = _meet_by_chance(pair) and (5 * apart >= rows or dense and not twins)
        alike = twins or _overlap(*pair) > 0 and len(values) <= 2
        has_shape = not two_sets and (plainly or weighed and alike or not table.has_header)
    else:  # the ends share no names, so the table must be little more than its ties
        leading = (
            twins or set(pair) == set(names[:2]) and (bool(negatives) or plainly or len(rest) == 1)
        )
        describes = any(column.role in ("group", "seat", "trait") for column in pair)
        worded = any(column.mostly(SIGN) for column in signs) or names_a_value(
            [c.title for c in rest]
        )
        headed = (plainly or weighed and not any(numbered)) and (worded or twins or not dense)
        has_shape = (
            leading
            and not (describes or 3 * count_pairs(*pair) < rows)
            and (headed or not table.has_header)
        )
    # Row numbers overlap any small numbers, and pair with any words.
    if table.has_header and rows > MOST_STEPS and any(column.counts_rows for column in pair):
        has_shape &= twins or (all(numbered) and plainly) or any(column.role for column in pair)
    # A sheet of votes or answers has many columns of values beside any two.
    sheet = not twins and (len(values) > NARROW or len(signs) >= FEWEST_COLUMNS)
    if has_shape and not sheet:
        return Evidence.SHARED_NAMES if twins and not any(numbered) else Evidence.SHAPE
    lone = len(rest) == len(values) == 1 and _overlap(*pair) > 0
    return (
        Evidence.POSSIBLE if options.form or ((plainly or weighed or lone) and not sheet) else None
    )


def _settle(table: Table, pair: Pair, options: Options) -> Roles:
    rest = table.others(*pair)
    if not table.has_header and options.source is options.target is None and len(rest) > 1:
        rivals = [
            c for c in table.columns.values() if not (c.is_measured or c.is_years or c.is_time)
        ]
        for one, other in combinations(rivals[:_WIDEST], 2):
            alike = {one, other} != set(pair) and one.is_whole == other.is_whole
            if alike and _overlap(one, other) >= _overlap(*pair) and not one.counts_rows:
                assume(
                    f"there is no header, and {pair[0].title} and {pair[1].title} were taken as "
                    f"the ends of the ties, though others could be; {argument('source')} and "
                    f"{argument('target')} override"
                )
    if options.has_sign_columns:
        return {}
    if not len(table):
        return {"sign": None, "weight": None}
    rest = [c for c in rest if c.titled or not (table.has_header and c.counts_rows)]  # row numbers
    before = [column for column in rest if column.place < min(end.place for end in pair)]
    return sign_roles(table, [c for c in rest if c.title not in table.chosen_by], before, options)


# The evidence for columns of friendly ties and columns of hostile ones.
#
# Columns of names are nominations. Columns of numbers are the strengths of the ties of an edge
# list.


_PADDING = re.compile(
    r"\d+(st|nd|rd|th)?|(?<![a-z])(first|second|third|best|worst|most|choice|nomination|name|count"
    r"|total|n|num|no)s?(?![a-z])"
)


def sign_columns(table: Table, options: Options) -> Iterator[Proposal]:
    friendly, hostile = (table.several(getattr(options, r), r) for r in ("friendly", "hostile"))
    if not options.has_sign_columns:
        friendly, hostile = _plainly_titled(table, options)
    if not (chosen := friendly + hostile):
        yield from _unsigned_nominations(table, options)
        return
    roles: Roles = {"friendly": [c.title for c in friendly], "hostile": [c.title for c in hostile]}
    others = [column for column in table.others(*chosen) if column.title not in table.chosen_by]
    titles = [column.title for column in others]
    has_ends = named_ends([*titles, "sign"]) or any(map(are_twins, titles, titles[1:]))
    numeric = all(column.mostly(VALUE | VOTE) or not column.filled for column in chosen)
    if numeric and (has_ends or options.target is not None or not _name_rows(chosen, others)):
        for ends in edge_lists(table, replace(options, **roles)):
            if ends.evidence > Evidence.LIKELY or options.has_sign_columns:
                yield Proposal(Evidence.SIGNATURE, ends.roles | roles)
        return
    shared = {column: _nominated(column, chosen) for column in others}
    best = [c for c in others if shared[c] == max(shared.values())]
    for source in [options.source] if options.source is not None else [c.title for c in best]:
        own = {"form": "edges", "source": source, "target": []}
        yield Proposal(Evidence.SIGNATURE, own | roles)
        if any(shared.values()):
            break


def _words(texts: Iterable[str]) -> set[str]:
    return set(re.split(r"[\s,;|]+", " ".join(texts))) - {""}


def _nominated(respondents: Column, chosen: list[Column]) -> int:
    """How many of the respondents are named in these columns."""
    named = _words(text for column in chosen for text in column.texts)
    return sum(_words([name]) <= named for name in respondents.names)


def _unsigned_nominations(table: Table, options: Options) -> Iterator[Proposal]:
    """Columns that name the respondents, under titles that do not say which are hostile."""
    columns = [c for c in table.columns.values() if not (c.mostly(VALUE | CODE) or c.is_time)]
    signed = any(column.has_negatives for column in table.columns.values())
    if signed or options.sign != "sign" or options.target or not table.has_header:
        return
    for source in [column for column in columns if column.is_unique][:1]:
        known = _words(source.texts)
        naming = [c for c in columns if 2 * len((own := _words(c.texts)) & known) > len(own)]
        titles = [column.title for column in naming if column is not source]
        if not _nominated(source, [column for column in naming if column is not source]):
            return  # they only share some words, as titles and their summaries do
        if len(titles) > 1:
            ask = partial(_ask_for_sides, titles)
            yield Proposal(Evidence.CODES, {"form": "edges"}, settle=ask)


def _ask_for_sides(titles: list[str]) -> NoReturn:
    raise BadFile(
        f"the columns {listed(titles)} seem to hold nominations. Say which of them are friendly "
        f"with {argument('friendly')}, and which are hostile with {argument('hostile')}"
    )


def _side_of(title: str) -> int:
    """The sign that a title such as "like 1" or "liked least" gives to its column."""
    words = _PADDING.sub(" ", title.lower().replace("_", " "))
    return int(word_sign(words.replace("least", " ")) or 0) * (-1 if "least" in words else 1)


def _plainly_titled(table: Table, options: Options) -> tuple[list[Column], list[Column]]:
    sides = {column: _side_of(column.title) for column in table.columns.values()}
    friendly, hostile = ([c for c in sides if sides[c] == side] for side in (1, -1))
    chosen, others = friendly + hostile, [column for column in sides if not sides[column]]
    told = (options.sign, options.weight) != ("sign", "weight") or options.signs or options.columns
    if not (friendly and hostile and others) or told or names_a_value([c.title for c in others]):
        return [], []
    flags = all(truth(cell) is not None for column in chosen for cell in column.texts)
    in_a_matrix = any({column.title for column in chosen} <= other.names for other in others)
    # Beside a sheet's votes such columns are tallies, and beside its answers more answers.
    sheet = sum(column.mostly(VOTE | ANSWER) or column.is_signs for column in others) > 2
    lone = all(c.mostly(NUMBER) for c in chosen) and not (others[1:] or _name_rows(chosen, others))
    return ([], []) if flags or in_a_matrix or sheet or lone else (friendly, hostile)


def _name_rows(chosen: list[Column], others: list[Column]) -> bool:
    """Whether the numbers in these columns are those by which another column names the rows."""
    cells = {t for c in chosen for t, is_number in zip(c.texts, c.of_kind(NUMBER)) if is_number}
    cells.discard("0")
    return any(
        own.titled and own.is_unique and 2 * len(cells & own.names) > len(cells) for own in others
    )
