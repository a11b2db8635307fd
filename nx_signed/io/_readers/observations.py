"""Observations: a row for each case and a column for each variable."""

import math
from collections import Counter

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument
from nx_signed.io._base.journal import journal, skip
from nx_signed.io._base.listing import Observations
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import BLANK, NO_ANSWER, NUMBER, VOTE, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.values import cell_key, numbers
from nx_signed.io._cells.words import spelling, words
from nx_signed.io._readers.names import first_lines
from nx_signed.io._readers.scales import answer_values
from nx_signed.io._readers.signs import counted_words


def read_observations(table: Table, plan: Options) -> Observations:
    columns = table.several(plan.columns, "columns")
    described: list[Attributes] = [{} for _ in columns]
    # A row without any answer, such as one with the text of each question, describes the columns.
    texts = table.text_rows(columns)
    for row in np.flatnonzero(texts)[:1].tolist():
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
            [{"signs": dict.fromkeys(unknown)}] * (rare and not steps),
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
