"""The evidence for columns of friendly ties and columns of hostile ones.

Columns of names are nominations. Columns of numbers are the strengths of the ties of an edge list.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from nx_signed._core.sign_words import word_sign
from nx_signed.io._base.options import Options
from nx_signed.io._cells.columns import ANSWER, CODE, NUMBER, VALUE, VOTE, Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.titles import are_twins, named_ends, names_a_value
from nx_signed.io._cells.values import truth
from nx_signed.io._recognising.edges import edge_lists
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles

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
        halves = titles[: len(titles) // 2], titles[len(titles) // 2 :]
        for friendly, hostile in (halves, halves[::-1]) if len(titles) > 1 else ():
            roles = {"form": "edges", "friendly": friendly, "hostile": hostile}
            lacks = "nothing shows which of its columns of nominations are the hostile ones"
            yield Proposal(Evidence.CODES, roles, lacks)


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
