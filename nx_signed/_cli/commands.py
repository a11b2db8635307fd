"""What each command does."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable
from itertools import islice
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._cli import groups, inputs, partitions
from nx_signed._cli.arguments import as_flags
from nx_signed._cli.balance import balance
from nx_signed._cli.explain import explain
from nx_signed._cli.graph_tables import save_tables
from nx_signed._cli.nodes import nodes
from nx_signed._cli.output import PICTURES, Result, Table, save_figure
from nx_signed._cli.propagate import propagate
from nx_signed._cli.similarity import note_traps
from nx_signed._cli.terminal import printable, send
from nx_signed._cli.timeline import timeline
from nx_signed._core.arguments import InputError, check_plan
from nx_signed._core.atomic import replacing
from nx_signed._core.messages import percent
from nx_signed._core.network import read_edges, read_network
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._report.opening import Opening
from nx_signed.io._writing.graphml import write_graphml
from nx_signed.walks._rules import Walk, as_walk

_FIRST_TIES, _FEW_NODES = 8, 30


def report(G: nx.Graph, options: Namespace) -> Result:
    title = G.name or os.path.basename(options.file)
    with groups.fitted(G, options) as fit:
        grouping = fit.from_largest()  # as the page does, so that the remarks reuse its searches
        about = {"votes": options.votes, "title": title, "seed": options.seed}
        page = nx_signed.write_report(G, communities=grouping, **about)
        remarks = Opening(G, grouping, read_edges(G, "sign", "weight"), options.votes).sentences()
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
    partitions.check_flags(options)
    found, remarks = None, list[str]()
    if options.method in partitions.METHODS:
        judged = (
            options.method != "polarized" and not options.blocks
        )  # others are not friendly sets
        if options.confidence and not judged:
            raise InputError("--confidence is for factions that cover every node, as these may not")
        found, remarks = partitions.METHODS[options.method](G, options)
        if not judged:
            return Result(_membership(G, found), remarks)
    with groups.fitted(G, options, found) as grouping:
        remarks += groups.described(G, grouping, options)
        sure = grouping.study.network.by_node(grouping.confidence) if options.confidence else None
    if sure is None and grouping.kind:
        remarks[-1] += " --confidence lists each node's chance."
    return Result(_membership(G, grouping.communities, sure), remarks)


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
    with groups.fitted(G, options) as factions:
        remarks = groups.described(G, factions, options)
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
