"""Other programs' files. A text is offered to each format in turn, and is otherwise a table."""

from nx_signed.io._formats import (
    gml,
    json_graphs,
    literal_edges,
    matrix_market,
    pajek,
    sif,
    ucinet,
    voteview,
    xml_graphs,
)

TEXT_FORMATS = (
    xml_graphs.FORMAT,
    json_graphs.FORMAT,
    ucinet.FORMAT,
    pajek.FORMAT,
    matrix_market.FORMAT,
    gml.FORMAT,
    sif.FORMAT,
    literal_edges.FORMAT,
    voteview.FORMAT,
)
