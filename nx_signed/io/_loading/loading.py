"""Takes whatever a file or a frame held through the remaining steps, or refuses it with advice."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import journal, reading_of, unnoted
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Correlating, Options
from nx_signed.io._base.problems import BadFile, listed
from nx_signed.io._cells.columns import Column
from nx_signed.io._cells.grid import Grid, as_text
from nx_signed.io._cells.table import Table, table_of
from nx_signed.io._cells.time_columns import time_candidates
from nx_signed.io._cells.unstacking import period_columns, stacked
from nx_signed.io._cells.values import own_words
from nx_signed.io._formats.format import Contents
from nx_signed.io._loading.advice import Adviser
from nx_signed.io._loading.finishing import finished
from nx_signed.io._readers.table import read_table
from nx_signed.io._recognising.choice import Recognised, is_told, recognise
from nx_signed.io._recognising.edges import edge_lists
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
    if is_told(grid, options):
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
    except BadFile as problem:  # a cure is for this reading, and must not lead to another
        problem.mends = (_same_reading(roles, mend) for mend in problem.mends)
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


def _same_reading(roles: Roles, mend: Roles) -> Roles:
    """A mend that names another form keeps only the columns."""
    return {key: own for key, own in roles.items() if "form" not in mend or key == "columns"} | mend


def _correlated(found: Listing | Observations, options: Options) -> Listing:
    if isinstance(found, Observations):
        return correlation_listing(found, options.correlating)
    if options.correlating in (Correlating(), Correlating(reverse=False)):
        return found
    if not found.of_correlations:
        wanted = argument("form", "observations")
        cause = f"the flags for correlations need {wanted}, and this is {found.form}"
        raise BadFile(cause, mends=[{"form": "observations"}] * (not options.form))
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
