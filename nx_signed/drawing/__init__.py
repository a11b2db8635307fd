"""Ways to show a network: pictures, attributes for Gephi, and the report."""

from nx_signed.drawing._annotation import annotate
from nx_signed.drawing._explanations import draw_explanation
from nx_signed.drawing._heat_maps import draw_signed_matrix, draw_similarity_matrix
from nx_signed.drawing._networks import draw_node_similarity, draw_signed_network
from nx_signed.drawing._report.writing import Report, write_report
from nx_signed.drawing._timelines import draw_timeline
from nx_signed.drawing._transitions import draw_transition_graph

__all__ = [
    "Report",
    "annotate",
    "draw_explanation",
    "draw_node_similarity",
    "draw_signed_matrix",
    "draw_signed_network",
    "draw_similarity_matrix",
    "draw_timeline",
    "draw_transition_graph",
    "write_report",
]
