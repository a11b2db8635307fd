"""A graph as GraphML for Gephi and other programs, through NetworkX's writer."""

import io
import os
import re
from typing import Any

import networkx as nx

from nx_signed._core.atomic import replacing
from nx_signed._core.progress import doing
from nx_signed.io._writing.flat import flat_graph
from nx_signed.io._writing.gexf_columns import legible


@doing("writing GraphML")
def write_graphml(G: nx.Graph, path: str | os.PathLike[str]) -> None:
    """Write strengths as weights, and colours and positions under the names that Gephi reads."""
    H = flat_graph(G, _xml_value)
    stream = io.BytesIO()
    nx.write_graphml_xml(H, stream, infer_numeric_types=True)
    text = stream.getvalue()
    # Java, and so Gephi, reads no other spelling of an infinite number.
    for key in re.findall(rb'<key id="(d\d+)"[^>]*attr.type="double"', text):
        text = text.replace(b'key="%s">inf<' % key, b'key="%s">Infinity<' % key)
    with replacing(path) as file:
        file.write(text)


def _xml_value(value: Any) -> Any:
    return value if isinstance(value, bool | int | float) else legible(value)
