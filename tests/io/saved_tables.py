"""Random signed graphs, saved in the many ways that people and programs save them."""

import csv
import io
import random
from typing import NamedTuple

PEOPLE = ["Ann", "Bob", "Zoë", "Di Lee", "O'Neil", "Ed", "Fay", "Gus", "NA", "Ivy", "José", "Kim"]
ENDS = [
    ("source", "target"),
    ("From", "To"),
    ("node1", "node2"),
    ("who", "whom"),
    ("geneA", "geneB"),
]
WORDS = [("1", "-1"), ("+1", "-1"), ("+", "-"), ("ally", "enemy"), ("activates", "inhibits")]
TITLES = ["Survey of 2024", "Class 3, spring", "# exported by hand"]


class Saved(NamedTuple):
    data: bytes
    ties: list  # (u, v, signed strength), with the ends as they were written
    directed: bool


def saved_table(seed):
    rng = random.Random(seed)
    size, directed, weighted = rng.randint(4, 12), rng.random() < 0.5, rng.random() < 0.6
    form = rng.choice(["edges", "edges", "matrix"])
    labels = rng.choice(["both", "both", "top", "side", "none"]) if form == "matrix" else "both"
    names = (
        rng.sample(PEOPLE, size)
        if rng.random() < 0.7
        else [str(n) for n in rng.sample(range(30), size)]
    )
    names = [str(n) for n in range(size)] if labels == "none" else names
    pairs = [
        (u, v)
        for i, u in enumerate(names)
        for j, v in enumerate(names)
        if i < j or (directed and i > j)
    ]
    pairs = rng.sample(pairs, rng.randint(min(size, len(pairs)), min(len(pairs), 3 * size)))
    strengths = rng.choice([[0.25, 0.5, 1.5], [1, 2, 3, 7]]) if weighted else [1]
    signs = [1, -1, *rng.choices([1, 1, -1], k=len(pairs))]
    ties = [(u, v, side * rng.choice(strengths)) for (u, v), side in zip(pairs, signs)]
    rng.shuffle(ties)

    delimiter = rng.choice(",,;\t| ")
    decimal = "," if delimiter == ";" and rng.random() < 0.5 else "."

    def number(value):
        return str(value).replace(".", decimal)

    if form == "edges":
        rows = _edge_rows(rng, ties, weighted, number)
        rows = [[cell or "none" for cell in row] for row in rows] if delimiter == " " else rows
    else:
        rows = _matrix_rows(rng, names, ties, directed, labels, number, delimiter)
    text = io.StringIO()
    if rng.random() < 0.25:
        text.write(rng.choice(TITLES) + "\n" * rng.randint(1, 2))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending).writerows(rows)
    encoding = rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"])
    return Saved(text.getvalue().encode(encoding), ties, directed)


def _edge_rows(rng, ties, weighted, number):
    source, target = rng.choice(ENDS)
    columns = [(source, [tie[0] for tie in ties]), (target, [tie[1] for tie in ties])]
    words, apart = rng.choice(WORDS), not weighted or rng.random() < 0.4
    if apart:
        columns.append(
            (rng.choice(["sign", "Polarity", "relation"]), [words[t[2] < 0] for t in ties])
        )
    if weighted:
        values = [number(abs(tie[2]) if apart else tie[2]) for tie in ties]
        columns.append((rng.choice(["weight", "Rating"] + ["cor"] * (not apart)), values))
    extras = {
        "year": [str(rng.randint(1990, 2020)) for _ in ties],
        "notes": [rng.choice(["", "checked", "see p. 3"]) for _ in ties],
        "id": [str(row) for row in range(len(ties))],
        "wave": [str(rng.randint(1, 3)) for _ in ties],
    }
    header = rng.random() < 0.75
    # Without a header, nothing could tell a wave from a weight, or a source from a target.
    columns += rng.sample(list(extras.items())[: 4 if header else 2], rng.randint(0, 2))
    if rng.random() < 0.5:
        rng.shuffle(columns)
        titles = [title for title, _ in columns]
        first, second = titles.index(source), titles.index(target)
        if first > second and (not header or source == "who"):
            columns[first], columns[second] = columns[second], columns[first]
    return list(zip(*([title] * header + cells for title, cells in columns)))


def _matrix_rows(rng, names, ties, directed, labels, number, delimiter):
    values = {(u, v): value for u, v, value in ties}
    values |= {} if directed else {(v, u): value for u, v, value in ties}
    empty = rng.choice(["0", "NA"] + [""] * (labels == "both" and delimiter != " "))
    rows = [[number(values.get((u, v), empty)) for v in names] for u in names]
    if labels in ("both", "side"):
        rows = [[name, *row] for name, row in zip(names, rows)]
    corner = [rng.choice(["name"] + [""] * (delimiter != " "))] if labels == "both" else []
    return [[*corner, *names], *rows] if labels in ("both", "top") else rows


def same_ties(G, saved):
    """Whether G has the saved ties. A list in which no tie is returned may be read either way."""
    found = [(u, v, tie["sign"] * abs(tie.get("weight", 1))) for u, v, tie in G.edges(data=True)]
    if G.is_directed() and (saved.directed or len(found) == len(saved.ties)):
        return sorted(found) == sorted(saved.ties)
    return sorted((*sorted(tie[:2]), tie[2]) for tie in found) == sorted(
        (*sorted(tie[:2]), tie[2]) for tie in saved.ties
    )
