"""Sheets of votes: a row for each actor and a column for each item, or the other way round."""

from itertools import accumulate

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed.io._base.journal import skip
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.columns import Column
from nx_signed.io._cells.table import Table
from nx_signed.io._cells.times import is_date
from nx_signed.io._readers.names import (
    attribute_values,
    full_names,
    row_attributes,
    set_attribute,
    set_times,
)
from nx_signed.io._readers.votes import Cast, two_mode_listing, vote_values


def read_vote_sheet(table: Table, plan: Options) -> Listing:
    """The rows are the actors, named in ``source=``, unless ``target=`` names them as items."""
    turned = not plan.source and plan.target is not None
    naming, role = (plan.target, "target") if turned else (plan.source, "source")
    columns = table.several(plan.columns, "columns")
    label, texts = table.names(naming, role), table.text_rows(columns)
    # A row without any vote, such as one of parties, describes the columns.
    of_columns: list[Attributes] = [{} for _ in columns]
    for row in np.flatnonzero(texts).tolist():
        title = (label.texts[label.at[row]] if label else "") or f"line_{table.lines[row]}"
        cells = [column.texts[column.at[row]] for column in columns]
        set_attribute(of_columns, title, attribute_values(table, cells))
        skip(1, "row", f"({title!r}) that describes the columns")
    above = {f"line_{line}": cells for line, cells in table.rows_above(columns).items()}
    for title, cells in {**above, "": [table.title_at[own.place] for own in columns]}.items():
        if all(map(is_date, filter(None, cells))) and any(cells) and "date" not in of_columns[0]:
            set_attribute(
                of_columns, "date", list(accumulate(cells, lambda last, own: own or last))
            )
        elif title:
            set_attribute(of_columns, title, attribute_values(table, cells))
    table = table.only(~texts)
    if not len(table):
        raise BadFile("it has a header, but no votes")
    names = full_names(table, naming, role).cells() if label else list(map(str, range(len(table))))
    rest = table.others(label, *columns)
    titles = [c.title if table.has_header else str(place) for place, c in enumerate(columns)]
    of_rows = row_attributes(table, rest)
    owners, place = of_rows, np.arange(len(table))
    if table.time and not turned:  # an actor has a row for each time
        latest = dict(zip(names, owners))
        place = np.array(list(map({name: row for row, name in enumerate(latest)}.get, names)))
        names, owners = list(latest), list(latest.values())
    sides = [(names, owners), (titles, of_columns)]
    votes = Column("", table.block(columns).T.ravel(), table.grid.texts, columns[0].meanings)
    across, down = np.divmod(np.arange(len(votes.at), dtype=np.int32), len(table))
    actors, items = sides[::-1] if turned else sides
    ends = (across, down) if turned else (place[down], across)
    values = vote_values(Cast(votes, ends[0], ends[1], down), table, plan)
    form = f"a sheet of votes with {'an item' if turned else 'an actor'} on each row"
    form += f", named in {' and '.join(map(repr, label.parts))}" if label else ", numbered from 0"
    form += f" and described by {listed(own.title for own in rest)}" * bool(rest)
    listing = two_mode_listing(actors, items, ends, values, plan, form)
    rows = down[~np.isnan(values)].tolist()
    set_times(listing.ties, table, rows)
    for title in (column.title for column in rest if column.title not in ("sign", "weight")):
        if any(own.get(title) != owners[node].get(title) for own, node in zip(of_rows, place)):
            set_attribute(listing.ties, title, [of_rows[row].get(title) for row in rows])
            listing.graph.setdefault("changing_attributes", []).append(title)
    parts = label.parts if label else []
    listing.keys_by_mode = ([], parts) if turned else (parts, [])
    return listing
