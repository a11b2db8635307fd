"""Networks from files, tables and records, and files for other programs."""

from nx_signed.io._loading.files import read_graph
from nx_signed.io._loading.from_records import agreement_graph, correlation_graph, signed_projection
from nx_signed.io._loading.in_memory import as_signed_graph
from nx_signed.io._writing.gexf import write_gexf

__all__ = [
    "agreement_graph",
    "as_signed_graph",
    "correlation_graph",
    "read_graph",
    "signed_projection",
    "write_gexf",
]
