"""Dynamic GEXF, in which nodes, ties and their attributes have spells, for Gephi's timeline."""

import math
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from nx_signed._core.building import Attributes
from nx_signed._core.palette import NEUTRAL, channels, sign_colour
from nx_signed.io._formats.gexf.exact import VERSION, plain, stored
from nx_signed.io._formats.gexf.viz import viz_elements
from nx_signed.io._writing.gexf_columns import Columns, quoted
from nx_signed.io._writing.gexf_parts import (
    EDGE_TITLES,
    LIGHTEST,
    NODE_TITLES,
    Item,
    ids_of,
    opening,
    shadowed,
)


class Frame(NamedTuple):
    """One period. Its start and end are both inside it, and are ISO dates or numbers."""

    name: Hashable
    start: str
    end: str
    nodes: dict[Hashable, Attributes]  # with the attributes that change
    ties: list[tuple[Hashable, Hashable, float, Attributes]]  # with their signed strengths


class Film(NamedTuple):
    nodes: dict[Hashable, Attributes]  # with the attributes that last
    frames: list[Frame]
    directed: bool
    dated: bool
    description: str


class OverTime(ABC):
    """What `write_gexf` writes as dynamic GEXF."""

    @abstractmethod
    def _film(self) -> Film: ...


def dynamic_document(film: Film) -> Iterator[str]:
    names = list(map(plain, film.nodes))
    ids, row = ids_of(names), {node: place for place, node in enumerate(film.nodes)}
    items = [Item(plain(attributes)) for attributes in film.nodes.values()]
    lives: list[dict[int, Attributes]] = [{} for _ in names]
    # Gephi keeps two edges between one pair apart only if their kinds differ.
    edges: dict[tuple[int, int, int], dict[int, Attributes]] = defaultdict(dict)
    for place, frame in enumerate(film.frames):
        for node, own in frame.nodes.items():
            lives[row[node]][place] = own
        seen = Counter[tuple[int, ...]]()
        for u, v, value, tie in frame.ties:
            one, other = (row[u], row[v]) if film.directed else sorted((row[u], row[v]))
            seen[one, other] += 1
            edges[one, other, seen[one, other]][place] = plain(tie) | {_VALUE: value}
    ties = [tie for life in edges.values() for tie in life.values()]
    signed = 2 * sum(_is_negative(tie) for tie in ties) > sum(tie[_VALUE] < 0 for tie in ties)
    weighted, parallel = any("weight" in tie for tie in ties), any(key[2] > 1 for key in edges)

    states = [own for life in lives for own in life.values()]
    changing = Columns(states, NODE_TITLES, ())
    lasting = Columns((item.values for item in items), NODE_TITLES, shadowed(items), changing)
    of_ties = Columns(map(_values, ties), EDGE_TITLES, ("color",))
    spans = [(plain(frame.name), frame.start, frame.end) for frame in film.frames]
    clock = f'mode="dynamic" timeformat="{"date" if film.dated else "double"}"'
    weight = '      <attribute id="weight" title="Weight" type="double"/>\n' * weighted
    yield (
        opening(VERSION, parallel, film.description, film.directed, clock)
        + stored(periods=spans, signed_weights=signed)
        + f"\n{lasting.declarations('node')}{changing.declarations('node', 'dynamic')}"
        + f"{of_ties.declarations('edge', 'dynamic', weight)}    <nodes>\n"
    )
    for name, text, item, life in zip(names, ids, items, lives):
        cells = {place: changing.each_cell(own)[0] for place, own in life.items()}
        head = f"id={quoted(text)} label={quoted(item.label or text)}"
        exact = {} if name == text else {"name": name}
        yield item.element("node", head, lasting, _timed(cells, film), exact, _spells(life, film))
    yield "    </nodes>\n    <edges>\n"
    for number, ((one, other, kind), life) in enumerate(edges.items()):
        cells, changes = {}, dict[int, Attributes]()
        for place, tie in life.items():
            cells[place], inexact = of_ties.each_cell(_values(tie))
            strength = max(abs(tie[_VALUE]), LIGHTEST)
            cells[place] += [f'for="weight" value="{strength!r}"'] * weighted
            if tie.get("weight", 1) != strength * (_values(tie)["sign"] if signed else 1):
                inexact["weight"] = tie.get("weight", 1.0)
            changes |= {place: inexact} if inexact else {}
        sides = {tie[_VALUE] < 0 for tie in life.values()}
        colour = NEUTRAL if len(sides) > 1 else sign_colour(-1 if sides.pop() else 1)
        head = f'id="{number}" source={quoted(ids[one])} target={quoted(ids[other])}'
        head += f' kind="tie {kind}"' * parallel
        yield (
            f"      <edge {head}>{stored(changes=changes) if changes else ''}"
            f"<attvalues>{_timed(cells, film)}</attvalues>{_spells(life, film)}"
            f"{viz_elements({'color': channels(colour)})}</edge>\n"
        )
    yield "    </edges>\n  </graph>\n</gexf>\n"


_VALUE = ("signed", "strength")  # a key that no attribute has


def _is_negative(tie: Attributes) -> bool:
    return isinstance(weight := tie.get("weight"), int | float) and weight < 0


def _values(tie: Attributes) -> Attributes:
    others = {key: own for key, own in tie.items() if key not in (_VALUE, "weight", "viz")}
    return others | {"sign": int(math.copysign(1, tie[_VALUE]))}


def _runs(places: Any, film: Film) -> Iterator[str]:
    """The start and end of each run of periods that follow each other."""
    starts = [place for place in places if place - 1 not in places]
    ends = [place for place in places if place + 1 not in places]
    for first, last in zip(starts, ends):
        yield f'start="{film.frames[first].start}" end="{film.frames[last].end}"'


def _spells(life: dict[int, Attributes], film: Film) -> str:
    return f"<spells>{''.join(f'<spell {run}/>' for run in _runs(life, film))}</spells>"


def _timed(cells: dict[int, list[str]], film: Film) -> str:
    places: dict[str, dict[int, None]] = defaultdict(dict)
    for place, own in cells.items():
        for cell in own:
            places[cell][place] = None
    return "".join(f"<attvalue {c} {run}/>" for c in places for run in _runs(places[c], film))
