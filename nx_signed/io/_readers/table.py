"""Hands a table, with all its roles, to the reader of its form."""

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import journal, lose, skip
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._cells.columns import BLANK
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.table import table_of
from nx_signed.io._cells.values import own_words
from nx_signed.io._readers.edges import read_edges
from nx_signed.io._readers.matrix import read_matrix
from nx_signed.io._readers.nominations import read_nominations
from nx_signed.io._readers.observations import read_observations
from nx_signed.io._readers.vote_list import read_vote_list
from nx_signed.io._readers.vote_sheet import read_vote_sheet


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
