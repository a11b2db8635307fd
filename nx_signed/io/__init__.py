"""Networks from files, tables and records, and files for other programs."""

from nx_signed.io._agreement import agreement_graph
from nx_signed.io._correlation_graph import correlation_graph
from nx_signed.io._files import read_graph
from nx_signed.io._gexf.writing import write_gexf
from nx_signed.io._in_memory import as_signed_graph
from nx_signed.io._projection import signed_projection

__all__ = [
    "agreement_graph",
    "as_signed_graph",
    "correlation_graph",
    "read_graph",
    "signed_projection",
    "write_gexf",
]
