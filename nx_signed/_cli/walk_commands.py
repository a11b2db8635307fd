"""The commands that report a walk: similarity, explain and propagate.

The first goes from the file to its table without a NetworkX graph.
"""

import os
from argparse import Namespace
from dataclasses import replace
from itertools import islice
from typing import Any

import networkx as nx
import numpy as np

import nx_signed
from nx_signed._cli import inputs
from nx_signed._cli.output import GRAPHS, PICTURES, Result, Table, save_figure
from nx_signed._core.arguments import InputError, count
from nx_signed._core.messages import note, percent
from nx_signed._core.network import Network, Ties, as_sign, read_network
from nx_signed._core.palette import sign_colour
from nx_signed._core.workers import Plan, planned
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._annotation import coloured_by_score
from nx_signed.drawing._names import fonts_for, shortened
from nx_signed.io._cells.sources import opened_table
from nx_signed.io._recognising.nodes import seed_values
from nx_signed.io._records.votes import Votes
from nx_signed.walks import Explanation, Propagation
from nx_signed.walks._explanation import explained
from nx_signed.walks._kernels import all_pairs, require_memory_for_lists, state_rows
from nx_signed.walks._pairs import Pairs
from nx_signed.walks._propagation import USUAL_P
from nx_signed.walks._rules import Walk, as_walk, horizon_of
from nx_signed.walks._similarity import check_shape
from nx_signed.walks._top_k import Wanted, strongest
from nx_signed.walks._traps import count_stuck, warn_of_traps

_HEADER = "source", "target", "similarity"
_MEANING = (
    "A similarity is the share of its time that the source's walk spends at the target as a "
    "friend, less the share as an enemy."
)
_BYTES_PER_ROW = 300
_MOST_WITH_BOTH_FIGURES = 2000  # nodes; for more, the second figure would double the time


def similarity(network: Network, options: Namespace) -> Result:
    if bool(options.source) + (options.top_k is not None) + options.all > 1:
        raise InputError("pass only one of --source, --top-k and --all")
    if options.all and options.relative:
        raise InputError("--relative is for lists of allies and enemies, not for --all")
    k = None if options.all or options.source else 3 if options.top_k is None else options.top_k
    steps = horizon_of(options.steps, options.time)
    check_shape(steps, k, options.tol)
    ties, walk, names = network.ties, as_walk(inputs.walk(options)), list(map(str, network.nodes))
    asked = [inputs.node(network.nodes, name) for name in dict.fromkeys(options.source or ())]
    sources = network.positions(asked) if asked else None
    warn_of_traps(ties, walk, sources, steps)
    note_traps(ties, walk, options)
    both = sources is None and not ties.directed
    remarks = [_MEANING + (" Each pair adds up its two walks." if both else "")]
    if sources is not None and not ties.directed:
        remarks.append("Without --source, each figure has the walk back from the target added.")
    if options.relative:
        remarks += ["Each is divided by the strength of all the target's ties."]
    with (
        inputs.executor(options) as executor,
        planned(executor, options.tol, options.progress, len(asked) or ties.size) as plan,
    ):
        if sources is not None:
            S = state_rows(ties, walk, sources, steps=steps, plan=plan) + 0.0  # no -0.0
            S /= ties.prominence if options.relative else 1
            order = np.argsort(-S, axis=1, kind="stable")
            values = np.take_along_axis(S, order, 1).ravel()
            pairs = Pairs(np.repeat(sources, ties.size), order.ravel(), values)
        elif k is None:
            pairs = all_pairs(ties, walk, steps, plan)[0].distinct(ties.directed)
        else:
            pairs = _own_lists(
                ties, walk, Wanted(k, steps, relative=options.relative), plan, remarks
            )
    named = zip(pairs.rows.tolist(), pairs.columns.tolist(), pairs.values.tolist())
    if k is None or options.output:
        return Result(Table(_HEADER, [(names[u], names[v], w) for u, v, w in named]), remarks)
    lists: list[Any] = [([], []) for _ in names]
    one_way = None
    if both and ties.size <= _MOST_WITH_BOTH_FIGURES:
        one_way = state_rows(ties, walk, np.arange(ties.size), steps=steps)
        one_way /= ties.prominence if options.relative else 1
        remarks.append("In brackets is the walk from the node alone, by which a report ranks.")
    elif both:
        remarks.append("--source gives the walk from one node alone, by which a report ranks.")
    for u, v, w in named:
        beside = "" if one_way is None else f" ({_figure(one_way[u, v])})"
        lists[u][w < 0].append(f"{names[v]} {_figure(w)}{beside}")
    rows = [(name, *map(", ".join, sides)) for name, sides in zip(names, lists)]
    return Result(Table(("node", "allies", "enemies"), rows), remarks)


def _figure(value: float) -> str:
    return f"{value:+.3f}" if abs(value) >= 5e-4 else f"{value:+.1e}"


def _own_lists(ties: Ties, walk: Walk, wanted: Wanted, plan: Plan, remarks: list[str]) -> Pairs:
    """Each node's allies and then its enemies, the strongest first."""
    require_memory_for_lists(ties.size, wanted.k, _BYTES_PER_ROW)
    pairs, _, recall = strongest(ties, walk, wanted, plan)
    if recall:
        remarks.append(
            f"On a sample of nodes, --tol found {percent(recall.allies)} of the true closest "
            f"allies and {percent(recall.enemies)} of the true worst enemies."
        )
    return pairs.distinct(True).strongest(wanted.k)


def note_traps(ties: Ties, walk: Walk | None, options: Namespace) -> None:
    if walk is not None and not options.traps and (stuck := count_stuck(ties, walk)):
        note(
            f"walks from {stuck:,} of {ties.size:,} nodes can reach a trap, a set of nodes with no "
            "way out. They restart there, as with --traps restart; --traps stay keeps them in it"
        )


# The explain command: why two nodes are allies or enemies, in sentences and in a table.


_NAMED, _LISTED, _ROUTES = 3, 10, 5
_SPREAD = 0.25  # of the hostility; if the leading ties carry less, it has no particular cause


def explain(G: nx.Graph, options: Namespace) -> Result:
    source, target = (inputs.node(G, name) for name in (options.source, options.target))
    walk = as_walk(inputs.walk(options))
    why = explained(read_network(G, "sign", "weight"), source, target, walk, _ROUTES)
    ties = islice(why.hostile_ties.items(), None if options.output else _LISTED)
    rows = [(str(a), str(b), amount, amount / why.negative) for (a, b), amount in ties]
    if options.votes is not None and not options.output:  # among votes, routes say little
        said, table = _partings(options.votes, source, target)
        return Result(table, answer=[_verdict(why, source, target), *said])
    said = [_verdict(why, source, target), *_hostility(why, G.is_directed()), *_routes(why)]
    if options.votes is not None:
        said += _partings(options.votes, source, target)[0][:1]
    table = Table(("hostile tie from", "to", "amount", "share"), rows)
    return Result(table if rows or options.output else None, answer=said)


def _partings(votes: Votes, source: object, target: object) -> tuple[list[str], Table | None]:
    """The votes on which two actors part, from those that split the others most evenly."""
    names = [name for name, _ in votes.actors]
    one, other = np.sign(votes.table[[names.index(source), names.index(target)]].toarray())
    shared, parted = np.count_nonzero(one * other), np.flatnonzero(one * other < 0)
    if not shared:
        return ["They never voted on the same item, so their tie is a guess from the others."], None
    said = [f"They voted alike in {shared - len(parted):,} of the {shared:,} votes that both cast."]
    if not len(parted):
        return said, None
    yes, no = ((side * votes.table[:, parted] > 0).sum(axis=0) for side in (1, -1))
    shown, titles = np.argsort(-np.minimum(yes, no), kind="stable")[:_LISTED], votes.titles
    said.append(
        f"They part on these {len(parted):,}."
        if len(parted) <= _LISTED
        else f"Of the {len(parted):,} on which they part, these were the most contested."
    )
    header = ["vote", str(source), str(target), "all yes", "all no", "title"][: 5 + any(titles)]
    word = {1: "yes", -1: "no"}
    rows = [
        (str(votes.items[item][0]), word[one[item]], word[other[item]], *counts, titles[item])
        for item, *counts in zip(parted[shown].tolist(), yes[shown].tolist(), no[shown].tolist())
    ]
    return said, Table(header, [row[: len(header)] for row in rows])


def _verdict(why: Explanation, source: object, target: object) -> str:
    if not why.positive and not why.negative:
        return f"The walk from {source} spends no time at {target}, so it is no ally and no enemy."
    net = why.positive - why.negative
    side = (
        "neither ally nor enemy"
        if abs(net) < 1e-9 * why.negative
        else "an ally"
        if net > 0
        else "an enemy"
    )
    return (
        f"To {source}, {target} is {side}: the walk from {source} spends {why.positive:.3g} of its "
        f"time there as a friend and {why.negative:.3g} as an enemy, a similarity of {net:+.3g}."
    )


def _hostility(why: Explanation, directed: bool) -> list[str]:
    leading = [
        (f"{a} – {b}", amount / why.negative)
        for (a, b), amount in islice(why.hostile_ties.items(), _NAMED)
    ]
    if not leading:
        return []
    listed = ", ".join(f"{tie} ({percent(share)})" for tie, share in leading)
    count = len(why.hostile_ties if directed else set(map(frozenset, why.hostile_ties)))
    if sum(share for _, share in leading) < _SPREAD:
        return [
            f"The hostility is spread over {count:,} hostile ties, "
            f"and none carries much. The largest shares are those of {listed}."
        ]
    rest = max(count - len(leading), 0)
    ties = "ties" if len(leading) > 1 else "tie"
    more = f", and {rest:,} more" if rest else ""
    return [f"The hostility runs through the hostile {ties} {listed}{more}."]


def _routes(why: Explanation) -> list[str]:
    lines = [
        f"  {' → '.join(map(str, path))}: as {'a friend' if sign > 0 else 'an enemy'}, {chance:.2g}"
        for path, sign, chance in why.routes
    ]
    return (
        ["The likeliest routes, each with the chance that a walk takes it:", *lines]
        if lines
        else []
    )


# The propagate command: the walk from many seeds, as a ranked table, a picture or GEXF.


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
