"""The two formats that are XML: GEXF and GraphML."""

import re

from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile
from nx_signed.io._formats.format import Format
from nx_signed.io._formats.gexf import read_gexf
from nx_signed.io._formats.graphml import read_graphml
from nx_signed.io._formats.xml_tree import parse_xml

_START = re.compile(r"\s*<(\?xml|!--|!doctype|(\w+:)?(gexf|graphml)\b|html)", re.IGNORECASE)


def _read(text: str, options: Options) -> Listing:
    root = parse_xml(text)
    if root.tag not in ("gexf", "graphml"):
        raise BadFile(f"it is XML, but <{root.tag}> is neither GEXF nor GraphML", root.line)
    return (read_gexf if root.tag == "gexf" else read_graphml)(root, options, len(text))


FORMAT = Format(lambda text, *_: _START.match(text), _read, holds_several=True, by_lines=False)
