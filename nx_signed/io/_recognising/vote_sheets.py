"""The evidence for a sheet of votes: many columns that share one set of codes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import listed
from nx_signed.io._cells.columns import ABSENCE, CODE, MOST_CODES, MOST_STEPS, NUMBER, SIGN, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import is_an_id, role_of, stem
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
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles, as_runs, named
from nx_signed.io._recognising.sides import actor_evidence, titled_side, whole_name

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
    evidence, lacks = _evidence(table, items, label, rest, options)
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


def _evidence(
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
