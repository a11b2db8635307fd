"""Which side of a table of votes holds the actors, and which the items."""

import re
from collections.abc import Collection, Sequence

from nx_signed.io._cells.columns import Column, joined
from nx_signed.io._cells.titles import are_serial, role_of, stem

_LEANING = {"actor": 1, "full name": 1, "surname": 1, "item": -1, "vote": -1}
_OF_ACTORS = {"group", "seat", "trait", "first name", "surname", "full name"}
# A few words, of which the first and the last have a capital, such as "Ann de Vries (R)".
_PERSONAL = re.compile(r"[^\W\da-zß-ÿ]\D*")
_LONGEST_NAME = 5  # words


def titled_side(column: Column) -> int:
    """1 if its title names actors, -1 if it names items, and otherwise 0."""
    return _LEANING.get(column.role or "", 0)


def whole_name(columns: Sequence[Column]) -> Column | None:
    """A first name and a surname as one column, if there are such."""
    by_role = {column.role: column for column in reversed(columns)}
    bare = next((c for c in columns if c.title.lower() in ("name", "nom", "nombre", "nome")), None)
    first, last = by_role.get("first name") or bare, by_role.get("surname") or bare
    if not first or not last or first is last:
        return None
    found = joined([first, last])
    found.role = "full name"
    return found


def actor_evidence(
    column: Column | None, labels: Collection[str], attributes: Sequence[Column]
) -> tuple[int, ...]:
    """Signs that the labels on one side are actors (above 0) or items, the surest first.

    The signs are the column's title, what the labels say themselves, what describes them, and
    last how they look.
    """
    serial = are_serial(labels)
    stems = {role_of(own) for own in set(map(stem, labels))} if serial else {None}
    asking = 2 * sum(label.endswith("?") for label in labels) > len(labels)
    roles = {own.role for own in [column, *attributes] if own}
    dated = any(own.is_time and not re.search("birth|born", own.title, re.I) for own in attributes)
    personal = sum(bool(_PERSONAL.fullmatch(x)) and x.count(" ") < _LONGEST_NAME for x in labels)
    return (
        titled_side(column) if column else 0,
        -1 if asking else _LEANING.get(stems.pop() or "", 0) if len(stems) == 1 else 0,
        1 if roles & _OF_ACTORS else -int(dated or bool(column and column.is_time)),
        -1 if serial else int(2 * personal > len(labels)),
    )
