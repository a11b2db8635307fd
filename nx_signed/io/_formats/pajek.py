"""Pajek networks (.net) and projects (.paj)."""

import math
import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from nx_signed._core.building import Attributes
from nx_signed._core.messages import argument, note
from nx_signed._core.network import as_number, as_sign
from nx_signed.io._base.journal import assume, skip
from nx_signed.io._base.listing import Listing, edge_namer, labelled_nodes, weighted_ties
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, declared_count, listed, pick, shown
from nx_signed.io._cells.values import is_value, numbers
from nx_signed.io._formats.format import Format
from nx_signed.io._readers.matrix import matrix_values, square_entries, two_mode_entries
from nx_signed.io._readers.signs import relation_side, ties_matching

_WORD = re.compile(r""""[^"]*"(?:[^\s"][^"]*")*|'[^']*'(?!\S)|\[[^\][]*\]|\S+""")
_RELATION = re.compile(r":\s*(\d+)\s*(.*)")
_LISTS = {"arcs", "edges", "arcslist", "edgeslist", "matrix"}
_VALUES = {"partition", "vector"}
_UNUSED = {"permutation", "cluster", "hierarchy"}
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}


@dataclass
class _Section:
    """A line that begins with a star, and the lines under it."""

    kind: str
    rest: str
    line: int
    rows: list[tuple[int, str]] = field(default_factory=list)


def read_pajek(text: str, options: Options) -> Listing:
    """The chosen network, with every partition and vector of its size as a node attribute."""
    objects = _objects(text)
    networks = [parts for parts in objects if parts[0].kind == "network"]
    if not networks:
        raise BadFile("it has no *Vertices line")
    sizes = [_sizes(parts, len(text)) for parts in networks]
    names = [_unquoted(parts[0].rest) for parts in networks]
    dated = [at for at, parts in enumerate(networks) if _has_time_sets(parts)]
    if options.time is not None and options.network is None and len(dated) == 1 < len(networks):
        chosen = dated[0]
        note(
            f"{names[chosen]!r} was taken, as its one network with times; "
            f"{argument('network')} overrides"
        )
    else:
        chosen = pick(names, options.network, "networks")
    size, first_mode = sizes[chosen]
    nodes = _vertices(networks[chosen][1], size, first_mode)
    for parts in objects:
        if parts[0].kind in _VALUES:
            _attach(parts, nodes, [size for size, _ in sizes], len(text))
        elif parts[0].kind in _UNUSED:
            assume(f"the *{parts[0].kind} on line {parts[0].line} holds no ties and was left out")
    listing = _ties(networks[chosen][2:], nodes, first_mode, options)
    if names[chosen]:
        listing.graph["name"] = names[chosen]
    return listing


def _has_time_sets(parts: list[_Section]) -> bool:
    return any(row.endswith("]") for section in parts for _, row in section.rows)


def _objects(text: str) -> list[list[_Section]]:
    """The sections of each network, partition or vector, led by one that names it."""
    objects: list[list[_Section]] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] == "%":
            continue
        if line[0] != "*":
            if objects:
                objects[-1][-1].rows.append((number, line))
            elif line[0] != "#":
                raise BadFile(f"expected *Network or *Vertices, found {shown(line)}", number)
            continue
        kind = re.match(r"\*\s*([a-zA-Z]*)(.*)", line)
        assert kind is not None
        section = _Section(kind[1].lower(), kind[2].strip(), number)
        if section.kind in {"network"} | _VALUES | _UNUSED:
            objects.append([section])
        elif section.kind == "vertices" and objects and len(objects[-1]) == 1:
            objects[-1].append(section)
        elif section.kind == "vertices":
            objects.append([_Section("network", "", number), section])
        elif section.kind not in _LISTS:
            raise BadFile(f"unknown section {shown(line)}", number)
        elif objects and objects[-1][0].kind == "network" and len(objects[-1]) > 1:
            objects[-1].append(section)
        else:
            raise BadFile(f"*{kind[1]} comes before the *Vertices of a network", number)
    return objects


def _sizes(parts: list[_Section], characters: int) -> tuple[int, int | None]:
    """The number of vertices, and of those in the first mode."""
    if parts[0].rows:
        line, row = parts[0].rows[0]
        raise BadFile(f"expected *Vertices, found {shown(row)}", line)
    if len(parts) < 2 or not parts[1].rest:
        raise BadFile("expected *Vertices and their number", parts[-1].line)
    words = parts[1].rest.partition("%")[0].split() or [""]
    size, *first = (declared_count(word, characters, parts[1].line) for word in words[:2])
    if first and first[0] > size:
        raise BadFile(f"the first mode has {first[0]} of only {size} vertices", parts[1].line)
    return size, first[0] if first and first[0] else None


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'" else word


def _words(row: str, line: int) -> list[str]:
    if '"' not in row and "'" not in row and "[" not in row:
        return row.split()
    words = _WORD.findall(row)
    if any(word[0] == '"' and (len(word) == 1 or word[-1] != '"') for word in words):
        raise BadFile("a quote is never closed", line)
    return words


def _vertex(word: str, size: int, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 16 and 1 <= int(word) <= size):
        raise BadFile(f"{shown(word)} is not the number of a vertex, from 1 to {size}", line)
    return int(word) - 1


def _drawing_options(words: list[str]) -> Attributes:
    """Pairs such as ``c Red``, a shape, and a time set such as ``[2-4]``."""
    found: Attributes = {}
    rest = iter(words)
    for word in rest:
        if word[0] == "%":
            break
        if word[0] == "[":
            found["time"] = word
        elif word.lower() in _SHAPES:
            found["shape"] = word
        else:
            value = next(rest, "")
            number = as_number(value)
            key = f"original_{word}" if word == "weight" else word
            found[key] = number if math.isfinite(number) else _unquoted(value)
    return found


def _vertices(section: _Section, size: int, first_mode: int | None) -> list[tuple[Any, Attributes]]:
    labels, described = [str(number) for number in range(1, size + 1)], {}
    for line, row in section.rows:
        number, *words = _words(row, line)
        vertex = _vertex(number, size, line)
        if vertex in described:
            raise BadFile(f"vertex {vertex + 1} is listed twice", line)
        if words and words[0][0] != "[":
            labels[vertex] = _unquoted(words.pop(0)).strip() or labels[vertex]
        place: Attributes = {}
        for axis in "xyz":
            if words and math.isfinite(value := as_number(words[0].replace(",", "."))):
                place[axis] = value
                words.pop(0)
        described[vertex] = place | _drawing_options(words)
    nodes = labelled_nodes(labels)
    for vertex, (_, attributes) in enumerate(nodes):
        attributes.update(described.get(vertex, ()))
        if first_mode:
            attributes["bipartite"] = int(vertex >= first_mode)
    return nodes


def _attach(
    parts: list[_Section], nodes: list[tuple[Any, Attributes]], sizes: list[int], characters: int
) -> None:
    size, head = _sizes(parts, characters)[0], parts[0]
    cells, lines = _cells(parts[1])
    if len(cells) != size:
        raise BadFile(f"this *{head.kind} has {len(cells)} values, not {size}", head.line)
    if size not in sizes:
        assume(f"the *{head.kind} on line {head.line} fits no network and was left out")
    if size == len(nodes) > 0:
        name = _unquoted(head.rest) or head.kind
        if name in nodes[0][1]:
            name = f"{name} (line {head.line})"
        for (_, attributes), value in zip(nodes, matrix_values(cells, lines, None).tolist()):
            attributes[name] = int(value) if head.kind == "partition" and value % 1 == 0 else value


def _cells(section: _Section) -> tuple[list[str], list[int]]:
    rows = [(line, row.split()) for line, row in section.rows]
    return [cell for _, row in rows for cell in row], [line for line, row in rows for _ in row]


def _ties(
    sections: list[_Section], nodes: list[Any], first_mode: int | None, options: Options
) -> Listing:
    size = len(nodes)
    found: list[tuple[int, int, str, int, Attributes]] = []  # ends, value, line, the rest
    mutual: list[bool] = []
    relations: dict[str, str] = {}
    for section in sections:
        relation = _RELATION.match(section.rest)
        if relation and (relation[2] or relation[1] not in relations):
            relations[relation[1]] = _unquoted(relation[2]) or relation[1]
        common = {"relation": relations[relation[1]]} if relation else {}
        both_ways = section.kind.startswith("edges")
        if section.kind == "matrix":
            tails, heads, values, both_ways, *_ = _matrix(section, size, first_mode, options)
            ends = zip(tails.tolist(), heads.tolist(), values)
            mark = options.decimal or "."
            found += [(u, v, repr(w).replace(".", mark), section.line, common) for u, v, w in ends]
        else:
            for line, row in section.rows:
                words, extra = _words(row, line), common
                if words[0].endswith(":"):
                    number = words.pop(0)[:-1]
                    extra = {"relation": relations.get(number, number)}
                found += _row(section.kind, words, size, line, extra)
        mutual += [both_ways] * (len(found) - len(mutual))

    tails, heads = (np.array([tie[end] for tie in found], np.int32) for end in (0, 1))
    lines = [tie[3] for tie in found]
    weights = numbers([tie[2] for tie in found], lines, options.decimal)
    ties = weighted_ties(weights, edge_namer([name for name, _ in nodes], tails, heads, lines))
    sides = {name: relation_side(name) for name in relations.values()}
    for tie, (*_, line, extra) in zip(ties, found):
        tie.update(extra)
        if sides.get(tie.get("relation", "")) == -1:
            tie["sign"] = -1
        if "sign" in extra:  # as NetworkX writes an attribute
            side = as_sign(extra["sign"])
            if side not in (1, -1) or side > 0 > tie["weight"]:
                raise BadFile(f"the sign {shown(extra['sign'])} does not fit this tie", line)
            tie["sign"] = int(side)
    hostile = [name for name, side in sides.items() if side == -1]
    form = "Pajek" + (f" in which the relations {listed(hostile)} are hostile" if hostile else "")
    listing = Listing(nodes, tails, heads, ties, np.array(mutual, bool), form=form)
    wanted = np.array([sides.get(tie.get("relation", ""), 1) is not None for tie in ties], bool)
    skip(len(ties) - int(wanted.sum()), "tie", f"to which {argument('signs')} gives no sign")
    listing = listing.only(wanted)
    return listing.only(ties_matching(listing.ties, options.where)) if options.where else listing


def _row(
    kind: str, words: list[str], size: int, line: int, extra: Attributes
) -> list[tuple[int, int, str, int, Attributes]]:
    if len(words) < (1 if kind.endswith("list") else 2):
        raise BadFile("a tie needs two vertices", line)
    tail = _vertex(words[0], size, line)
    if kind.endswith("list"):  # Pajek writes a negative tie as a negative vertex
        heads = [(word.lstrip("-\N{MINUS SIGN}"), word) for word in words[1:]]
        return [
            (tail, _vertex(head, size, line), "1" if head == word else "-1", line, extra)
            for head, word in heads
        ]
    head, value, rest = _vertex(words[1], size, line), "1", words[2:]
    # A value may be left out before the options, which come in pairs or in brackets.
    if len(rest) == 1 and rest[0][0] not in "[%" or rest and is_value(rest[0]):
        value, rest = rest[0], rest[1:]
    elif rest and rest[0][0] not in "[%" and not (rest[0].isalpha() and rest[0].islower()):
        raise BadFile(f"the value {shown(rest[0])} is not a number", line)
    return [(tail, head, value, line, extra | _drawing_options(rest) if rest else extra)]


def _matrix(section: _Section, size: int, first_mode: int | None, options: Options) -> Any:
    cells, lines = _cells(section)
    shape = (first_mode, size - first_mode) if first_mode else (size, size)
    if len(cells) != shape[0] * shape[1]:
        raise BadFile(
            f"a {shape[0]} × {shape[1]} *Matrix needs {shape[0] * shape[1]:,} values, "
            f"but has {len(cells):,}",
            section.line,
        )
    matrix = matrix_values(cells, lines, options.decimal).reshape(shape)
    return two_mode_entries(matrix) if first_mode else square_entries(matrix, options.midpoint)


_HEADING = re.compile(r"^[ \t]*\*(network|vertices|arcs|edges)\b", re.IGNORECASE | re.MULTILINE)
FORMAT = Format(lambda text, *_: _HEADING.search(text, 0, 100_000), read_pajek, holds_several=True)
