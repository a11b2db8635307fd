"""GEXF's colours, sizes and positions, and the ``viz`` dict in which NetworkX keeps them."""

import re
from typing import Any

from nx_signed._core.building import Attributes
from nx_signed._core.palette import channels
from nx_signed.io._formats.xml_tree import Element, typed_value

_SINGLE = {"size": "double", "thickness": "double", "shape": "string"}
_SHAPES = {
    "node": ("disc", "square", "triangle", "diamond"),
    "edge": ("solid", "dotted", "dashed", "double"),
}
_EXTENT = {"node": "size", "edge": "thickness"}


def read_viz(element: Element) -> Attributes:
    viz: Attributes = {}
    for child in element:
        if child.tag in _SINGLE:
            viz[child.tag] = typed_value(child.need("value"), _SINGLE[child.tag], child.line)
        elif child.tag in ("color", "position"):
            part = viz[child.tag] = {
                name: typed_value(text, "int" if name in "rgb" else "double", child.line)
                for name, text in child.attrib.items()
                if name in tuple("rgbaxyz")
            }
            if re.fullmatch("#[0-9a-fA-F]{6}", child.get("hex", "")):
                part.update(channels(child.get("hex")))
    return viz


def writable_viz(viz: Any, owner: str) -> Attributes:
    """The parts of a plain ``viz`` value that GEXF's schema allows on a node, or on an edge."""

    def real(value: Any) -> bool:
        return type(value) in (int, float) and abs(value) < 1e38

    def complete(part: Any, needed: str, optional: str) -> bool:
        fits = isinstance(part, dict) and set(needed) <= part.keys() <= {*needed, optional}
        return fits and all(map(real, part.values()))

    found: Attributes = {}
    for tag, part in viz.items() if isinstance(viz, dict) else ():
        sized = tag == _EXTENT[owner] and real(part) and part >= 0
        if sized or (tag == "shape" and part in _SHAPES[owner]):
            found[tag] = part
        elif tag == "position" and owner == "node" and complete(part, "xy", "z"):
            found[tag] = part | {"z": part.get("z", 0.0)}
        elif tag == "color" and complete(part, "rgb", "a"):
            found[tag] = {
                name: min(max(value, 0), 1) if name == "a" else min(max(round(value), 0), 255)
                for name, value in part.items()
            }
    return found


def viz_elements(viz: Attributes) -> str:
    """The XML for what `writable_viz` gave. Gephi Lite drops a colour that has an opacity."""
    elements = []
    for tag, part in viz.items():
        values = part if isinstance(part, dict) else {"value": part}
        attributes = " ".join(f'{name}="{value}"' for name, value in values.items() if name != "a")
        elements.append(f"<viz:{tag} {attributes}/>")
    return "".join(elements)
