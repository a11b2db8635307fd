"""The propagate command: the walk from many seeds, as a ranked table, a picture or GEXF."""

import os
from argparse import Namespace
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

import nx_signed
from nx_signed._cli import inputs
from nx_signed._cli.output import GRAPHS, PICTURES, Result, Table, save_figure
from nx_signed._core.arguments import InputError, count
from nx_signed._core.messages import note
from nx_signed._core.network import as_sign
from nx_signed._core.palette import sign_colour
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._annotation import coloured_by_score
from nx_signed.drawing._names import fonts_for, shortened
from nx_signed.io._cells.sources import opened_table
from nx_signed.io._recognising.seeds import seed_values
from nx_signed.walks import Propagation
from nx_signed.walks._propagation import USUAL_P
from nx_signed.walks._rules import as_walk

_WALKS = {
    "weak": "the weak walk, in which an enemy's enemy is no friend. That suits people. For causes "
    "and effects, such as genes that regulate each other, pass --walk strong",
    "strong": "the strong walk, in which two negative ties make a positive effect. That suits "
    "causes and effects. For people, pass --walk weak",
    "srwr": "SRWR, in which two negative ties sometimes make a positive effect",
}


def propagate(G: nx.Graph, options: Namespace) -> Result:
    pictures = [path for path in options.output if path.lower().endswith(PICTURES)]
    figure = canvas.part("figure").Figure(layout="constrained") if pictures else None
    seeds, top, name = _seeds(G, options), count("top", options.top), options.walk or "weak"
    walk = replace(as_walk(inputs.walk(options)), p=USUAL_P if options.p is None else options.p)
    if options.direction == "in" and not G.is_directed():
        note("the network is undirected, so --direction changes nothing; --directed reads arcs")
    how = {key: vars(options)[key] for key in ("direction", "samples", "seed", "progress")}
    found = nx_signed.propagate(G, seeds, walk=walk, **how)

    columns = {"score": found.scores, "z": found.z, "p": found.p, "q": found.q}
    columns = {title: values for title, values in columns.items() if values}
    ranked = sorted(G, key=lambda node: (-found.z.get(node, 0), -found.scores[node], str(node)))
    ends = _both_ends(ranked, found, seeds, top)
    way = " against the arcs" if options.direction == "in" and G.is_directed() else ""
    if figure is not None:
        title = f"The {name.replace('srwr', 'SRWR')} walk from the seeds{way}"
        _draw_bars(figure, [node for node in ranked if node in ends], found, seeds, title)
        for path in pictures:
            save_figure(figure, path)
    for path in options.output:
        if path.lower().endswith(GRAPHS[:2]):
            values = {"seed_value": {node: seeds.get(node, 0.0) for node in G}}
            nx_signed.write_gexf(coloured_by_score(G, columns | values), path)
    rows = [
        (rank, str(node), *(own[node] for own in columns.values()), seeds.get(node, ""))
        for rank, node in enumerate(ranked, 1)
        if options.output or node in ends
    ]
    remarks = [
        f"Seeds in the network: {sum(node in G for node in seeds):,} of {len(seeds):,}.",
        f"They were followed{way}, with p = {walk.p:g}, by {_WALKS[name]}.",
        *_significance(found, seeds, options.samples),
    ]
    if len(rows) < len(G):
        remarks.append(f"These are both ends of the ranking of {len(G):,} nodes; -o saves it all.")
    return Result(Table(("rank", "node", *columns, "seed_value"), rows), remarks)


def _seeds(G: nx.Graph, options: Namespace) -> dict[Any, float]:
    nodes = {str(node): node for node in G}
    seeds: dict[str, float] = {}
    for given in options.seeds:
        name, equals, value = given.rpartition("=")
        if os.path.isfile(given):
            with opened_table(given, options.encoding) as grid:
                more = seed_values(grid, nodes, options.value, options.decimal)
        elif given in nodes:
            more = {given: 1.0}
        elif equals and name in nodes:
            more = {name: as_sign(value)}
        else:
            alike = [node for node in nodes if node.casefold() == (name or given).casefold()]
            hint = f": in the network's letter case it is {alike[0]!r}" if alike else ""
            raise InputError(f"the seed {given!r} is neither a file nor a node{hint}")
        if twice := [name for name in more if name in seeds and seeds[name] != more[name]]:
            raise InputError(f"the seed {twice[0]!r} is given two values")
        seeds |= more
    return {nodes.get(name, name): value for name, value in seeds.items()}


def _both_ends(
    ranked: list[Any], found: Propagation, seeds: dict[Any, float], top: int
) -> set[Any]:
    """The first nodes of each sign. Seeds tend to lead, so add the first others with a low p."""
    ends, values = set(), found.z or found.scores
    for side in (1, -1):
        own = [node for node in ranked[::side] if side * values[node] > 0]
        others = [node for node in own if node not in seeds and found.p.get(node, 0) < 0.05]
        ends |= {*own[:top], *others[:top]}
    return ends


def _significance(found: Propagation, seeds: dict[Any, float], samples: int) -> list[str]:
    if not samples:
        return ["Nodes are ranked by their scores, which were not tested against chance."]
    sure = [node for node, q in found.q.items() if q < 0.05]
    said = [
        f"Nodes are ranked by z: how many standard deviations their scores lie from those of "
        f"{samples:,} random placements of the same values, on nodes of about the same degree.",
        f"Nodes that stand out with a false discovery rate (q) under 0.05: {len(sure):,}, of which "
        f"{sum(node not in seeds for node in sure):,} are not seeds themselves.",
    ]
    if not sure and min(found.p.values()) <= 2 / (samples + 1):
        said.append(
            f"Some have the least p that {samples:,} placements can give, so more --samples could "
            "show more."
        )
    return said


def _draw_bars(
    figure: Any, nodes: list[Any], found: Propagation, seeds: dict[Any, float], title: str
) -> None:
    ax, values = figure.gca(), [(found.z or found.scores)[node] for node in nodes]
    figure.set_size_inches(7, 1.6 + 0.22 * len(nodes))
    colours, places = list(map(sign_colour, values)), np.arange(len(nodes))
    fills = ["white" if node in seeds else colour for node, colour in zip(nodes, colours)]
    ax.barh(places, values, 0.7, color=fills, edgecolor=colours)
    names = [shortened(node, lines=1) for node in nodes]
    ax.set_yticks(places, names, parse_math=False, family=fonts_for(names))
    ax.set_ylim(len(nodes), -1)
    ax.axvline(0, color="black", linewidth=0.8)
    meaning = "z, in standard deviations from random seeds" if found.z else "score"
    ax.set(title=title, xlabel=f"{meaning}\n(hollow bars are seeds)")
    ax.spines[["top", "right"]].set_visible(False)
