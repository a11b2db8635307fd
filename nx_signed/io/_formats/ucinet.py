"""UCINET's DL format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from nx_signed._core.messages import argument
from nx_signed.io._base.listing import Listing, edge_namer, labelled_nodes, weighted_ties
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, declared_count, pick, shown
from nx_signed.io._formats.format import Format
from nx_signed.io._readers.matrix import (
    Entries,
    matrix_values,
    square_entries,
    two_mode_entries,
)
from nx_signed.io._readers.signs import relation_side

_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,]+)""")
_PHRASE = re.compile(
    r"""[\s,]*(?:
        (?P<size>nr|nc|nm|n)\b\s*[=,]?\s*(?P<count>[^\s,]+)
      | format\s*=?\s*(?P<format>\w+)
      | diag\w*\s*=?\s*(?P<diagonal>\w+)
      | (?:(?P<whose>row|col|level|matrix)\w*\s+)?labels?\s*(?:(?P<embedded>embed\w*)\s*:?|:)
      | (?P<data>data\s*:)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_END_OF_LABELS = re.compile(
    r"\b((row|col\w*|level|matrix)[ \t]+)?labels?[ \t]*(:|embed)|\bdata[ \t]*:|\b(format|nm)\s*=",
    re.IGNORECASE,
)
_FORMATS = {
    "fm": "fullmatrix", "full": "fullmatrix", "lh": "lowerhalf", "uh": "upperhalf",
    "el1": "edgelist1", "edgelist": "edgelist1", "el2": "edgelist2",
    "nl1": "nodelist1", "nodelist": "nodelist1", "nl2": "nodelist2",
}  # fmt: skip

Row = tuple[int, list[str]]


@dataclass
class _Header:
    sizes: dict[str, int] = field(default_factory=dict)
    format: str = "fullmatrix"
    diagonal: bool = True
    labels: dict[str, list[str]] = field(default_factory=dict)  # of "row", "col" and "level"
    embedded: set[str] = field(default_factory=set)
    line: int = 1  # where the data begin

    @property
    def two_mode(self) -> bool:
        return "n" not in self.sizes

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = ("nr", "nc") if self.two_mode else ("n", "n")
        return self.sizes.get(rows, 0), self.sizes.get(columns, 0)


class _Side:
    """The labels of the rows or of the columns, which embedded labels fill as they come."""

    def __init__(self, size: int, labels: list[str], embedded: bool, line: int) -> None:
        if len(labels) != size and (labels and not embedded or len(labels) > size):
            raise BadFile(f"there are {len(labels)} labels for {size} nodes", line)
        self.size, self.labels, self.embedded = size, list(labels), embedded
        self._places = {label.casefold(): place for place, label in enumerate(labels)}
        self._exact = {label: place for place, label in enumerate(labels)}

    def place(self, word: str, line: int) -> int:
        if not self.embedded:
            if word.isascii() and word.isdigit() and len(word) < 16 and 0 < int(word) <= self.size:
                return int(word) - 1
            raise BadFile(f"{shown(word)} is not the number of a node, 1 to {self.size}", line)
        if word in self._exact:  # UCINET ignores letter case, but a list may tell two labels apart
            return self._exact[word]
        if word.casefold() not in self._places:
            if len(self.labels) == self.size:
                raise BadFile(f"{shown(word)} is one more than the {self.size} declared", line)
            self._places[word.casefold()] = len(self.labels)
            self.labels.append(word)
        return self._places[word.casefold()]

    def names(self) -> list[str]:
        return self.labels + [str(i + 1) for i in range(len(self.labels), self.size)]


def read_ucinet(text: str, options: Options) -> Listing:
    """One matrix of the file, or a positive and a negative one together."""
    if options.where:
        raise BadFile(f"its ties have no attributes for {argument('where')} to test")
    header, data = _header(text)
    rows = [(n, _words(row)) for n, row in enumerate(data.split("\n"), header.line) if row.strip()]
    (height, width), labels = header.shape, header.labels
    if not header.two_mode:
        if (
            labels.get("row")
            and labels.get("col")
            and _lower(labels["row"]) != _lower(labels["col"])
        ):
            raise BadFile("its row and column labels differ: declare NR and NC if it is two-mode")
        both = labels.get("row") or labels.get("col", [])
        sides = [_Side(height, both, bool(header.embedded), header.line)] * 2
    else:
        sides = [
            _Side(size, labels.get(side, []), side in header.embedded, header.line)
            for side, size in (("row", height), ("col", width))
        ]
    count = header.sizes.get("nm", 1)
    read = _lists if "list" in header.format else _matrices
    matrices = list(read(rows, header, sides, options))
    if len(matrices) != count:
        raise BadFile(f"NM declares {count} matrices, but the data hold {len(matrices)}")
    levels = labels.get("level", [])[:count]
    levels += [f"matrix {number}" for number in range(len(levels) + 1, count + 1)]

    nodes = labelled_nodes(sides[0].names() + (sides[1].names() if header.two_mode else []))
    for place, (_, attributes) in enumerate(nodes if header.two_mode else ()):
        attributes["bipartite"] = int(place >= height)
    picked = _chosen(levels, options)
    chosen = [(matrices[level], hostile) for level, hostile in picked]
    roles = [
        f"{levels[level]!r} as {'hostile' if hostile else 'given'}" for level, hostile in picked
    ]
    form = "UCINET DL" + (f" with {' and '.join(roles)}" if count > 1 else "")
    tails, heads = (np.concatenate([entries[end] for entries, _ in chosen]) for end in (0, 1))
    weights = [-abs(w) if hostile else w for entries, hostile in chosen for w in entries.values]
    mutual = np.concatenate([np.full(len(entries.values), entries.mutual) for entries, _ in chosen])
    name = edge_namer([node for node, _ in nodes], tails, heads, [header.line] * len(weights))
    return Listing(
        nodes,
        tails,
        heads,
        weighted_ties(weights, name),
        mutual,
        form=form,
        why=chosen[0][0].why if len(set(mutual)) == 1 else "",
    )


def _chosen(levels: list[str], options: Options) -> list[tuple[int, bool]]:
    """The matrices to read, and whether each holds hostile ties."""
    hostile = [relation_side(level) == -1 for level in levels]
    if isinstance(options.network, tuple | list):
        return [(pick(levels, w, "matrices"), bool(i)) for i, w in enumerate(options.network)]
    if options.network is None and sorted(hostile) == [False, True]:
        return list(enumerate(hostile))
    more = (
        f", or a positive and a negative one with {argument('network', ('POSITIVE', 'NEGATIVE'))}"
    )
    level = pick(levels, options.network, "matrices", more)
    return [(level, hostile[level] and len(levels) > 1)]


def _lower(labels: list[str]) -> list[str]:
    return [label.casefold() for label in labels]


def _words(text: str) -> list[str]:
    return ["".join(parts).strip() for parts in _WORD.findall(text)]


def _header(text: str) -> tuple[_Header, str]:
    start = re.match(r"\s*dl\b:?", text, re.IGNORECASE)
    if not start:
        raise BadFile("a UCINET file begins with DL", 1)
    header, at, counted = _Header(), start.end(), 0
    while True:
        phrase = _PHRASE.match(text, at)
        ahead = text[at : at + 200]
        header.line += text.count("\n", counted, at)
        counted = at
        line = header.line + ahead[: len(ahead) - len(ahead.lstrip())].count("\n")
        if not phrase:
            found = shown(ahead.strip().partition("\n")[0])
            raise BadFile(f"expected N=, FORMAT=, LABELS: or DATA:, found {found}", line)
        at = phrase.end()
        if phrase["data"]:
            header.line = line
            break
        if phrase["size"]:
            header.sizes[phrase["size"].lower()] = declared_count(phrase["count"], len(text), line)
        elif phrase["format"]:
            header.format = _FORMATS.get(phrase["format"].lower(), phrase["format"].lower())
            if header.format not in _FORMATS.values():
                raise BadFile(f"FORMAT={phrase['format']} is not supported", line)
        elif phrase["diagonal"]:
            header.diagonal = phrase["diagonal"].lower() not in ("absent", "no")
        else:
            whose = (phrase["whose"] or "").lower().replace("matrix", "level")
            if phrase["embedded"]:
                header.embedded |= {whose} if whose else {"row", "col"}
                continue
            end = _END_OF_LABELS.search(text, at)
            listed, at = text[at : end.start() if end else None], end.start() if end else len(text)
            header.labels[whose or "row"] = _labels(listed, header, whose)
    sizes = header.sizes
    if "n" not in sizes and not {"nr", "nc"} <= sizes.keys():
        raise BadFile("it declares neither N, nor NR and NC", header.line)
    alike = (
        _lower(header.labels.get("row", [])) == _lower(header.labels.get("col", []))
        and not header.embedded
    )
    if alike and header.two_mode and sizes["nr"] == sizes["nc"] and header.format[-1] != "2":
        sizes["n"] = sizes["nr"]
    return header, text[at:]


def _labels(listed: str, header: _Header, whose: str) -> list[str]:
    """Labels split at spaces and commas, or one to a line if only that gives their number."""
    wanted = header.sizes.get("nm") if whose == "level" else header.shape[whose == "col"]
    words, lines = _words(listed), [line.strip() for line in listed.split("\n") if line.strip()]
    return lines if len(words) != wanted == len(lines) else words


def _matrices(
    rows: list[Row], header: _Header, sides: list[_Side], options: Options
) -> Iterator[Entries]:
    cells = [word for _, words in rows for word in words]
    lines = [line for line, words in rows for _ in words]
    (height, width), count = header.shape, header.sizes.get("nm", 1)
    gap = 0 if header.diagonal or header.two_mode else 1
    half = header.format != "fullmatrix"
    each = height * (height + 1) // 2 - gap * height if half else height * (width - gap)
    top, left = (side in header.embedded for side in ("col", "row"))
    each += top * width + left * height
    if len(cells) != count * each or not each:
        raise BadFile(
            f"the sizes declared need {count * each:,} cells of data, but there are {len(cells):,}",
            header.line,
        )
    wanted = np.ones((height, width), bool)
    if half:
        wanted = np.tril(wanted) if header.format == "lowerhalf" else np.triu(wanted)
    if gap:
        np.fill_diagonal(wanted, False)
    for at in range(0, len(cells), each):
        row_order, column_order = list(range(height)), list(range(width))
        if top:
            column_order = [sides[1].place(cells[i], lines[i]) for i in range(at, at + width)]
            at += width
        places: list[int] = []
        for row, length in enumerate(wanted.sum(axis=1).tolist()):
            if left:
                row_order[row] = sides[0].place(cells[at], lines[at])
                at += 1
            places += range(at, at + length)
            at += length
        if len(set(row_order)) < height or len(set(column_order)) < width:
            raise BadFile("an embedded label repeats", lines[at - 1])
        values = np.full(wanted.shape, np.nan)
        found = [cells[i] for i in places], [lines[i] for i in places]
        values[wanted] = matrix_values(*found, options.decimal)
        matrix = np.empty_like(values)
        matrix[np.ix_(row_order, column_order)] = values
        entries = (
            two_mode_entries(matrix)
            if header.two_mode
            else square_entries(matrix, options.midpoint)
        )
        yield entries._replace(mutual=entries.mutual or half)


def _lists(
    rows: list[Row], header: _Header, sides: list[_Side], options: Options
) -> Iterator[Entries]:
    parts: list[list[Row]] = [[]]
    for line, words in rows:
        if words in (["!"], ["|"]):
            parts.append([])
        elif words:
            parts[-1].append((line, words))
    if len(parts) > header.sizes.get("nm", 1) and not parts[-1]:
        parts.pop()
    for part in parts:
        ends, cells, lines = [], [], []
        for line, (first, *rest) in part:
            tail, value = sides[0].place(first, line), "1"
            if header.format.startswith("edge"):
                if len(rest) > 2:
                    raise BadFile("a tie has two nodes and at most one value", line)
                rest, value = rest[:1], (rest[1:] or [value])[0]
            for word in rest:
                ends.append((tail, sides[1].place(word, line) + header.two_mode * sides[0].size))
                cells.append(value)
                lines.append(line)
        tails, heads = np.array(ends, np.int32).reshape(-1, 2).T
        values = matrix_values(cells, lines, options.decimal).tolist()
        yield Entries(tails, heads, values, header.two_mode)


_START = re.compile(r"\s*dl[\s,:]+(n[rcm]?[\s,]*[=\d]|format\b)", re.IGNORECASE)
FORMAT = Format(lambda text, *_: _START.match(text), read_ucinet, holds_several=True)
