"""Runs a command, from the check of its outputs to its result, and says what each command does.

Those that report a walk are in `walk_commands.py`.
"""

import importlib.util
import logging
import math
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from logging.handlers import BufferingHandler
from typing import Any

import networkx as nx
import numpy as np

import nx_signed
from nx_signed._cli import commands, grouping, inputs, output
from nx_signed._cli.arguments import as_flags
from nx_signed._cli.output import GRAPHS, PAGES, PICTURES, Result, Table, save_figure, save_tables
from nx_signed._cli.terminal import printable, say, send
from nx_signed._cli.walk_commands import explain, note_traps, propagate, similarity
from nx_signed._core.arguments import InputError, check_plan, count, is_no_label
from nx_signed._core.atomic import replacing
from nx_signed._core.messages import percent
from nx_signed._core.network import keep_arrays_of, read_edges, read_network
from nx_signed._core.progress import progress_bar
from nx_signed.balance._scores import balanced_share
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._report.opening import Opening, advice_to_reverse
from nx_signed.drawing._report.story import story
from nx_signed.io._writing.graphml import write_graphml
from nx_signed.measures._node_table import node_columns
from nx_signed.measures._significance import triangle_test
from nx_signed.walks._rules import Walk, as_walk


def run(options: Namespace) -> None:
    endings = {"annotate": output.GRAPHS + output.PICTURES, "report": output.PAGES}
    endings["timeline"] = output.TABLES + output.PAGES + output.PICTURES + output.GRAPHS[:2]
    endings["propagate"] = output.TABLES + output.PICTURES + output.GRAPHS[:2]
    inputs.check_outputs(options, endings.get(options.command, output.TABLES))
    if not hasattr(options, "progress"):
        options.progress = sys.stderr.isatty() and bool(importlib.util.find_spec("tqdm"))
    options.votes = None  # until a table of votes is read
    style = {"bar_format": "{desc} [{elapsed}{postfix}]", "delay": 1}
    bar = progress_bar(options.progress, None, f"nx-signed {options.command}", "", **style)
    with _collected_notes() as notes, bar:
        if options.command == "similarity":
            network, reading = inputs.arrays(options)
            table, remarks, answer = similarity(network, options)
        elif getattr(options, "more_files", None):
            periods = inputs.graphs_of_periods(options)
            reading = f"the first of {len(periods)} files, of which each is a period"
            table, remarks, answer = followed(periods, os.path.basename(options.file), options)
        else:
            G = inputs.graph(options)
            keep_arrays_of(G)
            reading = G.graph["reading"]
            for caution in advice_to_reverse(G):
                say(caution, "warning")
            table, remarks, answer = commands.COMMANDS[options.command](G, options)
    if answer and "-" not in options.output:
        send([f"{printable(line)}\n" for line in [*answer, ""]], sys.stdout)
    if table is not None:
        for path in options.output:
            if path.lower().endswith(output.TABLES):
                output.save(table, path)
        if not options.output:
            output.show(table)
    # These come after the table, where a long one does not scroll them away.
    for note in dict.fromkeys(record.getMessage() for record in notes):
        say(note, "note")
    for remark in remarks:
        say(remark)
    wrote = "".join(f"; wrote {path}" for path in inputs.written_files(options) if path != "-")
    if options.command != "info" or options.output:
        say(f"{options.file}: {reading}{wrote}")


@contextmanager
def _collected_notes() -> Iterator[list[logging.LogRecord]]:
    logger, handler = logging.getLogger("nx_signed"), BufferingHandler(sys.maxsize)
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        yield handler.buffer
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


# What each command does.


_FIRST_TIES, _FEW_NODES = 8, 30


def report(G: nx.Graph, options: Namespace) -> Result:
    title = G.name or os.path.basename(options.file)
    with grouping.fitted(G, options) as fit:
        factions = fit.from_largest()  # as the page does, so that the remarks reuse its searches
        about = {"votes": options.votes, "title": title, "seed": options.seed}
        page = nx_signed.write_report(G, communities=factions, **about)
        remarks = Opening(G, factions, read_edges(G, "sign", "weight"), options.votes).sentences()
    for path in options.output:
        with replacing(path) as file:
            file.write(page.html.encode())
    return Result(None, remarks)


def info(G: nx.Graph, options: Namespace) -> Result:
    if not options.output:
        lines = [G.graph["reading"]]
        if plan := getattr(options, "plan", None):
            lines.append(f"To read it so again, with nothing guessed: {as_flags(plan)}")
        send([*(f"{printable(line)}\n" for line in lines), "\n"], sys.stdout)
    first = islice(G.edges(data=True), _FIRST_TIES)
    rows = [(str(u), str(v), tie["sign"], abs(tie.get("weight", 1))) for u, v, tie in first]
    return Result(Table(("source", "target", "sign", "strength"), rows))


def _note_traps(G: nx.Graph, walk: Walk | None, options: Namespace) -> None:
    note_traps(read_network(G, "sign", "weight").ties, walk, options)


def communities(G: nx.Graph, options: Namespace) -> Result:
    grouping.check_flags(options)
    found, remarks = None, list[str]()
    if options.method in grouping.METHODS:
        judged = (
            options.method != "polarized" and not options.blocks
        )  # others are not friendly sets
        if options.confidence and not judged:
            raise InputError("--confidence is for factions that cover every node, as these may not")
        found, remarks = grouping.METHODS[options.method](G, options)
        if not judged:
            return Result(_membership(G, found), remarks)
    with grouping.fitted(G, options, found) as factions:
        remarks += grouping.described(G, factions, options)
        sure = factions.study.network.by_node(factions.confidence) if options.confidence else None
    if sure is None and factions.kind:
        remarks[-1] += " --confidence lists each node's chance."
    return Result(_membership(G, factions.communities, sure), remarks)


def _membership(G: nx.Graph, found: list[set[Any]], sure: dict[Any, float] | None = None) -> Table:
    number = {node: rank for rank, group in enumerate(found) for node in group}
    ranked = sorted(G, key=lambda node: number.get(node, len(found)))
    if sure is None:
        return Table(("node", "community"), [(str(v), number.get(v, "")) for v in ranked])
    return Table(
        ("node", "community", "confidence"), [(str(v), number[v], sure[v]) for v in ranked]
    )


def classify(G: nx.Graph, options: Namespace) -> Result:
    seeds, walk = inputs.labels(G, options, "seeds"), inputs.walk(options)
    if not seeds:
        raise InputError("--seeds gives no node a label")
    choices = {"method": options.method, "model": options.model}
    labels = nx_signed.classify_nodes(G, seeds, walk=walk, **choices)
    if options.method == "rank":
        _note_traps(G, walk, options)
    return Result(Table(("node", "label"), [(str(v), label or "") for v, label in labels.items()]))


def annotate(G: nx.Graph, options: Namespace) -> Result:
    walk = as_walk(inputs.walk(options))
    sources = [inputs.node(G, name) for name in options.source or ()]
    pictures = [path for path in options.output if path.lower().endswith(PICTURES)]
    figure = canvas.part("figure").Figure((8, 7), layout="constrained") if pictures else None
    if sources:
        read_network(G, "sign", "weight").positions(sources)  # checks their names early
    check_plan(None, options.tol)
    with grouping.fitted(G, options) as factions:
        remarks = grouping.described(G, factions, options)
    _note_traps(G, walk, options)
    graphs = [path for path in options.output if path not in pictures]
    if graphs:
        choices = {"communities": factions, "walk": walk, "layout": options.layout}
        with inputs.executor(options) as executor:
            how = {"tol": options.tol, "executor": executor, "progress": options.progress}
            H = nx_signed.annotate(G, sources=sources, **choices, **how)
        for path in graphs:
            writers: dict[str, Any] = {"csv": save_tables, "graphml": write_graphml}
            writers.get(path.lower().rpartition(".")[2], nx_signed.write_gexf)(H, path)
    if figure is not None:
        dense = len(G) > _FEW_NODES and nx.density(G) > 0.25  # then the matrix says most
        panels = 1 + len(sources) + dense
        figure.set_figwidth(8 * panels)
        first, *others = figure.subplots(1, panels, squeeze=False)[0]
        if dense:
            nx_signed.draw_signed_matrix(G, factions, ax=others[-1])
        nx_signed.draw_signed_network(G, factions, pos=options.layout, walk=walk, ax=first)
        for ax, source in zip(others, sources):
            nx_signed.draw_node_similarity(
                G, source, factions, pos=options.layout, walk=walk, ax=ax
            )
        for path in pictures:
            save_figure(figure, path)
    return Result(None, remarks)


def predict(G: nx.Graph, options: Namespace) -> Result:
    common = {"walk": inputs.walk(options), "seed": options.seed, "progress": options.progress}
    chances = nx_signed.predict_signs(G, inputs.pairs(G, options), **common)
    rows = [(str(u), str(v), chance) for (u, v), chance in chances.items()]
    signs = read_edges(G, "sign", "weight").values
    friendly = (signs > 0).sum() / max((signs != 0).sum(), 1)
    remark = f"For comparison, {percent(friendly)} of the known ties are friendly."
    return Result(Table(("source", "target", "probability_positive"), rows), [remark])


def balance(G: nx.Graph, options: Namespace) -> Result:
    if not G.number_of_edges():
        raise InputError(f"{options.file} has no ties, so there is no balance to measure")
    if options.samples is not None:
        count("samples", options.samples, 2)
    rows: list[tuple[str, Any]] = []
    summary = triangle_test(G, options.samples, options.seed, options.progress)
    triangles, by_chance, test, _ = summary
    strength = float(abs(read_edges(G, "sign", "weight").values).sum()) or 1.0
    for kind in ("strong", "weak"):
        cycle = nx_signed.balance_proof(G, kind).cycle
        rows.append((f"{kind}ly balanced", "no" if cycle else "yes"))
        if cycle:
            steps = "".join(f" ({'+' if side > 0 else '-'}) {v}" for _, v, side in cycle)
            rows.append((f"{kind} balance is broken by", f"{cycle[0][0]}{steps}"))
        lower, upper, exact = nx_signed.frustration_index(
            G, kind, time_limit=options.time_limit, progress=options.progress
        )
        bounds = f"from {lower:g} to {upper:g} (bounds: the time ran out)"
        rows.append((f"{kind} frustration index", upper if exact else bounds))
        least = "" if exact else f"from {percent(lower / strength, 1)} to "
        rows.append(
            (
                f"{kind} frustration, as a share of all ties",
                f"{least}{percent(upper / strength, 1)}",
            )
        )
        for counts, suffix in ((triangles, ""), (by_chance, ", by chance")):
            share = balanced_share(counts, kind)
            shown = "no triangles" if math.isnan(share) else share
            rows.append((f"{kind} triangle balance{suffix}", shown))
    remarks = ['"By chance" is the mean when the same ties have their signs shuffled.']
    if test:
        rows += [("strong triangle balance, z", test.z), ("strong triangle balance, p", test.p)]
        remarks.append(summary.sentence())
    for name, found in triangles.items():
        rows += [(f"triangles {name}", found), (f"triangles {name}, by chance", by_chance[name])]
    rows += _walk_balance(G, options.seed)
    return Result(Table(("measure", "value"), rows), remarks)


def nodes(G: nx.Graph, options: Namespace) -> Result:
    with grouping.fitted(G, options) as factions:
        columns = node_columns(G, factions, as_walk(inputs.walk(options)))
    rows = [
        ["" if is_no_label(c) else c for c in row] for row in zip(map(str, G), *columns.values())
    ]
    remark = (
        "Balance is the share of a node's triangles that are balanced. Clustering is from -1 to 1, "
        "fairness from 0 to 1 and goodness from -1 to 1. PN centrality is 1 for a node without "
        "ties. Position is the place on the axis of the main conflict, and extremism the distance "
        "from its middle. An empty cell is undefined."
    )
    return Result(Table(["node", *columns], rows), [remark])


def timeline(G: nx.Graph, options: Namespace) -> Result:
    periods = nx_signed.snapshots(G, every=options.every, window=options.window)
    return followed(periods, G.name or os.path.basename(options.file), options)


COMMANDS: dict[str, Callable[[nx.Graph, Namespace], Result]] = {
    command.__name__: command
    for command in (
        report,
        info,
        explain,
        communities,
        classify,
        annotate,
        balance,
        nodes,
        predict,
        propagate,
        timeline,
    )
}


# The table of the balance command: each measure, beside what chance would give.


_EXACT = 10_000  # nodes, past which walk balance is estimated
_SHUFFLED_NODES = 2000  # in all shuffles together, since a large network varies little


def _walk_balance(G: nx.Graph, seed: int) -> list[tuple[str, float]]:
    large, rng = len(G) > _EXACT, np.random.default_rng(seed)
    score = partial(nx_signed.walk_balance, weight=None, tol=0.01 if large else None, seed=seed)
    shuffles = int(np.clip(_SHUFFLED_NODES // len(G), 1, 100))
    scores = [score(nx_signed.shuffle_signs(G, seed=rng)) for _ in range(shuffles)]
    name = "walk balance, signs alone" + (", to 1%" if large else "")
    return [(name, score(G)), (f"{name}, by chance", float(np.mean(scores)))]


# The table of the nodes command: every measure of a single node.


# The command timeline.


def followed(periods: dict[Any, nx.Graph], title: str, options: Namespace) -> Result:
    pictures = [path for path in options.output if path.lower().endswith(PICTURES)]
    figure = canvas.part("figure").Figure((10, 5), layout="constrained") if pictures else None
    how = {"seed": options.seed, "progress": options.progress}
    found = nx_signed.track_communities(periods, options.k, **how)
    for path in options.output:
        if path.lower().endswith(PAGES):
            nx_signed.write_report(found, path, title=title, progress=options.progress)
        elif path.lower().endswith(GRAPHS[:2]):
            nx_signed.write_gexf(found, path)
    if figure is not None:
        nx_signed.draw_timeline(found, ax=figure.gca())
        for path in pictures:
            save_figure(figure, path)
    if options.output:
        rows = [(str(node), period, *rest) for period, node, *rest in found._rows()]
        header = "node", "period", "community", "community_name", "confidence"
        return Result(Table(header, rows), story(found))
    switches = [(str(node), *rest) for node, *rest in found._named_switches()]
    table = Table(("node", "period", "from", "to", "confidence"), switches)
    return Result(table if switches else None, story(found))
