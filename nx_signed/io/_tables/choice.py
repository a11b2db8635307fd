"""The network in a table: every reading is weighed, and a clear winner is built."""

from collections.abc import Callable

from nx_signed._core.messages import argument
from nx_signed.io._journal import skip
from nx_signed.io._listing import Listing
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.candidates import IMPOSSIBLE, Candidate, failed, winner
from nx_signed.io._tables.edge_readings import edge_candidates
from nx_signed.io._tables.matrix_readings import matrix_candidates
from nx_signed.io._tables.observations import observation_candidates
from nx_signed.io._tables.rows import Rows
from nx_signed.io._tables.sheet import Sheet
from nx_signed.io._tables.sign_columns import sign_column_candidates
from nx_signed.io._tables.sizes import without_sizes
from nx_signed.io._tables.vote_lists import vote_list_candidates
from nx_signed.io._tables.vote_sheets import vote_sheet_candidates

# The readings of records under a header, each with the ``form=`` that it belongs to.
_OF_RECORDS: list[tuple[str, Callable[[Sheet], list[Candidate]]]] = [
    ("edges", sign_column_candidates),
    ("two-mode", vote_sheet_candidates),
    ("two-mode", vote_list_candidates),
    ("observations", observation_candidates),
]


def read_table(rows: Rows, options: Options) -> Listing:
    """The network in an edge list, a matrix, or a table of votes, answers or nominations."""
    if rows.bulk and len(rows.cells) < 100:  # the top was mostly comments
        rows.unpack()
    if not rows.cells or not any(cell.strip() for row in rows.cells[:1] for cell in row):
        raise BadFile("it holds no rows")
    names_columns = options.source is not None or options.target is not None or options.where
    if options.form == "matrix" and names_columns:
        raise BadFile(
            f"a matrix has no columns for {argument('source')}, {argument('target')} or "
            f"{argument('where')} to name"
        )
    options = (
        options if options.form in ("matrix", "observations") else without_sizes(rows, options)
    )
    skip(len(rows.hidden), "commented-out row")
    sheet = Sheet(rows, options)
    if options.has_sign_columns:
        return winner(sign_column_candidates(sheet)).build()
    candidates: list[Candidate] = []
    if options.form in (None, "matrix") and not names_columns:
        candidates += matrix_candidates(rows, options)
    if options.form in (None, "edges"):
        candidates += edge_candidates(rows, options)
    for form, readings in _OF_RECORDS:
        try:
            candidates += readings(sheet) if options.form in (None, form) else []
        except BadFile as problem:  # it is the error only if no other reading is possible
            candidates.append(failed(form, 3 * IMPOSSIBLE, problem))
    if not candidates:
        raise BadFile(
            "it is neither a sheet with a column of votes for each item, nor a list with a column "
            f"each for the actor, the item and the vote. Name those with {argument('source')}, "
            f"{argument('target')} and {argument('sign')}, or give the codes with "
            f"{argument('signs')}"
        )
    return winner(candidates).build()
