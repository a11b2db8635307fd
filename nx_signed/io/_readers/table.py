"""Hands a table, with all its roles, to the reader of its form, and reads observations."""

import math
from collections import Counter

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed.io._base.journal import journal, lose, skip
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import BLANK, NO_ANSWER, NUMBER, VOTE, Column
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.table import Table, table_of
from nx_signed.io._cells.titles import spelling, words
from nx_signed.io._cells.values import cell_key, numbers, own_words
from nx_signed.io._readers.edges import read_edges, read_nominations
from nx_signed.io._readers.matrix import read_matrix
from nx_signed.io._readers.names import first_lines
from nx_signed.io._readers.signs import counted_words
from nx_signed.io._readers.votes import answer_values, read_vote_list, read_vote_sheet


def read_table(grid: Grid, plan: Options) -> Listing | Observations:
    table = table_of(grid, plan)
    journal().own_words = own_words(plan.signs)
    skipped = set(plan.skip_lines or ()) - set(grid.lines[: grid.commented_header].tolist())
    start = table.header_line or next(iter(table.lines), 0)
    later = sorted(line for line in skipped if line > start or plan.transpose)
    skip(len(grid.hidden), "commented-out row")
    skip(len(skipped) - len(later), "title row")
    skip(len(later), "row", f"of totals or remarks, first on line {next(iter(later), 0)}")
    skip(table.rows_outside, "row", f"outside {argument('where', dict(plan.where or {}))}")
    if table.time and plan.form in ("matrix", "observations"):
        raise BadFile(f"{argument('time')} is for ties and votes, and not for {plan.form}")
    if table.time and table.fills_times_down:
        journal().remarks.append(f"a blank in {table.time.title!r} has the time of the row above")
    if table.time and plan.missing == "skip":
        undated = table.time.of_kind(BLANK)[table.time.at]
        lose(int(undated.sum()), len(table), "row", "without a time")
        table = table.only(~undated)
    if plan.form == "matrix":
        return read_matrix(table, plan)
    table.check_widths()
    if plan.form == "observations":
        return read_observations(table, plan)
    if plan.form == "two-mode":
        listing = (read_vote_list if plan.columns is None else read_vote_sheet)(table, plan)
    else:
        listing = (read_nominations if plan.target == [] else read_edges)(table, plan)
    listing.time_title = table.time.title if table.time else ""
    return listing


# Observations: a row for each case and a column for each variable.


def read_observations(table: Table, plan: Options) -> Observations:
    columns = table.several(plan.columns, "columns")
    described: list[Attributes] = [{} for _ in columns]
    # A row without any answer, such as one with the text of each question, describes the columns.
    texts = table.text_rows(columns)
    if texts.any():
        row = int(texts.argmax())
        skip(int(texts.sum()), "row", f"of text, first on line {table.lines[row]}")
        for own, column in zip(described, columns):
            own["title"] = column.texts[column.at[row]]
    table = table.only(~texts)
    columns = [table.columns[column.title] for column in columns]
    answers, unknown, found = answer_values(columns), Counter[str](), []
    places: list[tuple[int, Column, str]] = []
    for column in columns:
        lines = first_lines(table, column)
        read = numbers(column.texts, lines, plan.decimal, table.grid.usual_decimal)
        if journal().own_words or not column.of_kind(NUMBER).all():
            read = [
                _value(column, text, own, answers[column]) for text, own in zip(column.texts, read)
            ]
        for place in (place for place, value in enumerate(read) if isinstance(value, str)):
            unknown[column.texts[place]] += int(column.counts[place])
            places.append((lines[place], column, column.texts[place]))
        found.append(np.array([] if unknown else read, float)[[] if unknown else column.at])
    if unknown:
        line, column, text = min(places, key=lambda place: place[0])
        # A word that many chose, or that is like a step of a scale, is no missing answer.
        steps = any(part in words().answers for word in unknown for part in spelling(word).split())
        rare = 10 * max(unknown.values()) < sum(column.filled for column in columns)
        raise BadFile(
            f"{shown(text)} in column {column.title!r} is neither a number nor a known answer"
            f"{counted_words(unknown)}. Give each such word its number with {argument('signs')}",
            line,
            [{"signs": dict.fromkeys(unknown)}] if rare and not steps else [],
        )
    left_out = [c.title for c in table.others(*columns) if c.title not in table.chosen_by]
    return Observations([(c.title, own) for c, own in zip(columns, described)], found, left_out)


def _value(column: Column, text: str, number: object, answers: dict[str, float]) -> object:
    """The number of a cell; NaN if it is missing, and its text if it is unknown."""
    own, (kind, value) = journal().own_words, column.meanings[text]
    if own and cell_key(text) in own:
        return math.nan if own[cell_key(text)] is None else own[cell_key(text)]
    if text in answers or kind & NUMBER:
        return answers.get(text, number)
    if kind & (BLANK | NO_ANSWER):
        return math.nan
    return value if kind & VOTE and not column.share(NUMBER) and not answers else text
