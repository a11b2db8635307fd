"""The network in a table: every reading is weighed, and a clear winner is built."""

from nx_signed._core.messages import argument
from nx_signed.io._journal import skip
from nx_signed.io._listing import Listing
from nx_signed.io._options import Options
from nx_signed.io._problems import BadFile
from nx_signed.io._tables.candidates import Candidate, winner
from nx_signed.io._tables.edge_readings import edge_candidates
from nx_signed.io._tables.matrix_readings import matrix_candidates
from nx_signed.io._tables.rows import Rows


def read_table(rows: Rows, options: Options) -> Listing:
    """The network in an edge list or a matrix."""
    if rows.bulk and len(rows.cells) < 100:  # the top was mostly comments
        rows.unpack()
    if not rows.cells:
        raise BadFile("it holds no rows")
    names_columns = options.source is not None or options.target is not None or options.where
    if options.form == "matrix" and names_columns:
        raise BadFile(
            f"a matrix has no columns for {argument('source')}, {argument('target')} or "
            f"{argument('where')} to name"
        )
    candidates: list[Candidate] = []
    if options.form != "edges" and not names_columns:
        candidates += matrix_candidates(rows, options)
    if options.form != "matrix":
        candidates += edge_candidates(rows, options)
    skip(len(rows.hidden), "commented-out row")
    return winner(candidates).build()
