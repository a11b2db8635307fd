"""Other programs' files. A text is offered to each format in turn, and is otherwise a table."""

from nx_signed.io._formats import arrays, gml, pajek, sif, ucinet, xml_graphs

TEXT_FORMATS = xml_graphs.FORMAT, ucinet.FORMAT, pajek.FORMAT, arrays.FORMAT, gml.FORMAT, sif.FORMAT
