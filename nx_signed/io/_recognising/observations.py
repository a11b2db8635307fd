"""The evidence for observations: a row for each case, and a column for each variable."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume
from nx_signed.io._base.options import Options
from nx_signed.io._cells.columns import ANSWER, MOST_STEPS, NO_ANSWER, NUMBER, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import are_serial, role_of
from nx_signed.io._recognising.codes import (
    FEWEST_COLUMNS,
    MOST_CODES,
    block_of_numbers,
    holds_answers,
    holds_ids,
    in_series,
    is_graded,
    plain_number,
    pooled,
    repeating_rows,
    stray_codes,
)
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles, as_runs

_COMPACT_DATE = re.compile(r"(19|20)\d\d[01]\d[0-3]\d")
_LACKS = "it looks like observations, with a row for each case, but its numbers could be ratings"


def observations(table: Table, options: Options) -> Iterator[Proposal]:
    """Numbers alone could be ratings too, so they are read only when the user says which."""
    asked, roles = options.form == "observations", {"form": "observations"}
    if options.columns is not None:
        chosen = table.several(options.columns, "columns")
        evidence = Evidence.CODES if any(map(is_graded, chosen)) else Evidence.LIKELY
        yield Proposal(evidence, roles, _LACKS, partial(_settle, table, chosen, options))
        return
    free = [column for column in table.columns.values() if column.title not in table.chosen_by]
    variables = [column for column in free if _is_variable(column, free)]

    def proposal(evidence: Evidence, columns: list[Column], **more: object) -> Proposal:
        own = roles | {"columns": as_runs(table, columns)} | more
        return Proposal(evidence, own, _LACKS, partial(_settle, table, columns, options))

    answers = list(filter(holds_answers, variables))
    if not asked and len(answers) >= FEWEST_COLUMNS and any(map(is_graded, answers)):
        yield proposal(Evidence.CODES, questions(table, free))
    elif asked or (len(variables) >= FEWEST_COLUMNS and options.target is None):
        label = next((column for column in free if column not in variables), None)
        titles = [column.title for column in variables]
        names_variables = label and label.role == "variable" and label.is_unique
        if label and names_variables and are_serial(titles) and not options.transpose:
            lacks = f"column {label.title!r} names variables, so the table seems to be turned"
            yield Proposal(Evidence.LIKELY, roles | {"transpose": True}, lacks)
        scale = [column for column in block_of_numbers(variables).columns if column.filled]
        if 2 * len(series := in_series(scale)) > len(scale):  # beside them stands who answered
            scale = [column for column in scale if column in series]
        stray = stray_codes(pooled(scale))
        short = len(pooled(scale)) - len(stray) <= MOST_STEPS and 2 * len(scale) > len(variables)
        if not asked and short and len(scale) >= FEWEST_COLUMNS:
            unanswered = {"signs": dict.fromkeys(map(plain_number, stray))} if stray else {}
            yield proposal(Evidence.LIKELY, scale, **unanswered)
        yield proposal(Evidence.LIKELY, variables)


def _is_variable(column: Column, beside: Sequence[Column]) -> bool:
    """A few cells that are no numbers are slips, which the reader names."""
    if not (column.mostly(NUMBER) and column.share(NUMBER | NO_ANSWER | ANSWER) >= 0.8):
        return holds_answers(column)
    dated = column.is_time or all(map(_COMPACT_DATE.fullmatch, column.names))
    return not (dated or holds_ids(column, beside))


def questions(table: Table, columns: Sequence[Column], texts: Sequence[str] = ()) -> list[Column]:
    """The columns of a questionnaire that hold answers on a scale.

    `texts` are the questions, by the places of the columns, where the titles are only their codes.
    """
    numeric = [
        c for c in columns if c.mostly(NUMBER) and _is_variable(c, list(table.columns.values()))
    ]
    grids = in_series([column for column in numeric if re.search(r"\d\D+\d|\[", column.title)])

    stray = set(stray_codes(pooled([c for c in numeric if len(c.texts) <= MOST_CODES])))

    def is_question(column: Column) -> bool:
        if column not in numeric:
            return holds_answers(column)
        steps = set(pooled([column])) - stray
        about = {column.role, *map(role_of, texts[column.place : column.place + 1])}
        short = len(steps) >= FEWEST_COLUMNS and abs(min(steps)) <= max(steps) < MOST_STEPS
        return not about & {"trait", "tally", "group"} and (
            short or column in grids and len(steps) > 1
        )

    found = list(filter(is_question, columns))
    # A ranking gives no place twice, which would make enemies of all its columns.
    ranked = [column for column in found if column in numeric]
    is_ranking = FEWEST_COLUMNS <= len(ranked) < len(found) and not repeating_rows(table, ranked)
    return [column for column in found if not (is_ranking and column in ranked)]


def _settle(table: Table, columns: list[Column], options: Options) -> Roles:
    numeric = [column for column in columns if column.mostly(NUMBER)]
    scale = [column for column in numeric if len(column.texts) <= MOST_CODES]
    if len(table) > MOST_STEPS and (stray := stray_codes(pooled(scale))):
        meant = dict.fromkeys(map(plain_number, stray))
        assume(
            f"the value {next(iter(meant))} lies apart from the scale of the other answers, and "
            f"was taken as a number. If it stands for no answer, pass {argument('signs', meant)}"
        )
    if len(numeric) < 2 or len(table) <= FEWEST_COLUMNS or options.transpose:
        return {}
    values = np.nan_to_num([column.meant[1][column.at] for column in numeric])
    sums = np.isclose(2 * values, values.sum(axis=1, keepdims=True)) & (values != 0)
    lines_of_sums = table.lines[sums.all(axis=0)].tolist()
    if lines_of_sums:
        line = lines_of_sums[0]
        assume(f"line {line} holds the sums of the other rows, and was left out")
        return {"skip_lines": sorted([*(options.skip_lines or ()), line])}
    return {}
