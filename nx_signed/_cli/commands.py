"""What each command does."""

import math
import warnings
from argparse import Namespace
from collections.abc import Callable
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._balance.scores import balanced_share
from nx_signed._cli import inputs
from nx_signed._cli.output import Table
from nx_signed._display import canvas
from nx_signed._files.atomic import replacing
from nx_signed._graph.reading import read_network
from nx_signed._runtime.arguments import InputError
from nx_signed._similarity import api
from nx_signed._walks.models import as_walk

PICTURES = (".png", ".svg", ".pdf")
GRAPHS = (".gexf", ".gexf.gz")


def similarity(G: nx.Graph, options: Namespace) -> Table:
    if (options.source is not None) + (options.top_k is not None) + options.all > 1:
        raise InputError("pass only one of --source, --top-k and --all")
    walk = as_walk(inputs.walk(options))
    if options.steps is None:
        _point_out_traps(G, walk)
    source = None if options.source is None else inputs.node(G, options.source)
    k = None if options.all or source is not None else 3 if options.top_k is None else options.top_k
    found: Any = api.similarity(
        G, source, walk, options.steps, k, options.tol, None, options.progress, "sign", "weight"
    )
    header = ("source", "target", "similarity")
    if source is not None:
        ranked = sorted(found, key=found.get, reverse=True)
        return Table(header, [(str(source), str(node), found[node]) for node in ranked])
    if k is None:
        return Table(header, [(str(u), str(v), w) for u, v, w in found.edges(data="weight")])

    def strongest(node: Any, side: int) -> list[Any]:
        near = {other: side * tie["weight"] for other, tie in found[node].items()}
        ranked = sorted(near, key=lambda other: -float(f"{near[other]:.10g}"))
        return [other for other in ranked[:k] if near[other] > 0]

    if options.output:
        pairs = [(u, v) for u in found for side in (1, -1) for v in strongest(u, side)]
        return Table(header, [(str(u), str(v), found[u][v]["weight"]) for u, v in pairs])

    def listed(node: Any, side: int) -> str:
        return ", ".join(f"{v} {found[node][v]['weight']:+.3f}" for v in strongest(node, side))

    return Table(("node", "allies", "enemies"), [(v, listed(v, 1), listed(v, -1)) for v in found])


def _point_out_traps(G: nx.Graph, walk: Any) -> None:
    if G.is_directed() and walk.p == 1:
        endless = sum(map(math.isinf, nx_signed.expected_walk_length(G, walk).values()))
        if endless:
            warnings.warn(
                f"the walks of {endless:,} nodes end in a set with no way out, which then takes "
                "all their similarity: consider -p 0.85 or --undirected",
                stacklevel=1,
            )


def _factions(G: nx.Graph, options: Namespace, **more: Any) -> list[set[Any]]:
    common = {"walk": inputs.walk(options), "seed": options.seed, "progress": options.progress}
    return nx_signed.signed_communities(G, options.k, **common, **more)


def communities(G: nx.Graph, options: Namespace) -> Table:
    found = _factions(G, options, method=options.method, resolution=options.resolution)
    number = {node: rank for rank, group in enumerate(found) for node in group}
    nodes = sorted(G, key=number.__getitem__)
    return Table(("node", "community"), [(str(node), number[node]) for node in nodes])


def classify(G: nx.Graph, options: Namespace) -> Table:
    seeds, walk = inputs.seeds(G, options), inputs.walk(options)
    labels = nx_signed.classify_nodes(G, seeds, walk=walk, method=options.method)
    return Table(("node", "label"), [(str(v), label or "") for v, label in labels.items()])


def annotate(G: nx.Graph, options: Namespace) -> None:
    walk = as_walk(inputs.walk(options))
    sources = [inputs.node(G, name) for name in options.source or ()]
    pictures = [path for path in options.output if path.lower().endswith(PICTURES)]
    figure = canvas.part("figure").Figure((8, 7), layout="constrained") if pictures else None
    if sources:
        read_network(G, "sign", "weight").positions(sources)  # checks their names early
    factions = _factions(G, options)
    graphs = [path for path in options.output if path not in pictures]
    if graphs:
        _point_out_traps(G, walk)
        choices = {"communities": factions, "walk": walk, "layout": options.layout}
        H = nx_signed.annotate(G, sources=sources, progress=options.progress, **choices)
        for path in graphs:
            nx_signed.write_gexf(H, path)
    if figure is not None:
        figure.set_figwidth(8 * (1 + len(sources)))
        first, *others = figure.subplots(1, 1 + len(sources), squeeze=False)[0]
        nx_signed.draw_signed_network(G, factions, pos=options.layout, walk=walk, ax=first)
        for ax, source in zip(others, sources):
            nx_signed.draw_node_similarity(
                G, source, factions, pos=options.layout, walk=walk, ax=ax
            )
        for path in pictures:
            with replacing(path) as file:
                kind = path.lower().rpartition(".")[2]
                figure.savefig(file, format=kind, dpi=120, bbox_inches="tight")


def balance(G: nx.Graph, options: Namespace) -> Table:
    rows: list[tuple[str, Any]] = []
    triangles = nx_signed.signed_triangles(G)
    for kind in ("strong", "weak"):
        cycle = nx_signed.balance_proof(G, kind).cycle
        rows.append((f"{kind}ly balanced", "no" if cycle else "yes"))
        if cycle:
            steps = "".join(f" ({'+' if side > 0 else '-'}) {v}" for _, v, side in cycle)
            rows.append((f"{kind} balance is broken by", f"{cycle[0][0]}{steps}"))
        lower, upper, exact = nx_signed.frustration_index(G, kind, time_limit=options.time_limit)
        bounds = f"from {lower:g} to {upper:g} (bounds: the time ran out)"
        rows.append((f"{kind} frustration index", upper if exact else bounds))
        share = balanced_share(triangles, kind)
        rows.append((f"{kind} triangle balance", "no triangles" if math.isnan(share) else share))
    rows += [(f"triangles {name}", n) for name, n in triangles.items()]
    large = len(G) > 10_000
    score = nx_signed.walk_balance(G, weight=None, tol=0.01 if large else None, seed=options.seed)
    rows.append(("walk balance, signs alone" + (", to 1%" if large else ""), score))
    return Table(("measure", "value"), rows)


def predict(G: nx.Graph, options: Namespace) -> Table:
    common = {"walk": inputs.walk(options), "seed": options.seed, "progress": options.progress}
    chances = nx_signed.predict_signs(G, inputs.pairs(G, options), **common)
    rows = [(str(u), str(v), chance) for (u, v), chance in chances.items()]
    return Table(("source", "target", "probability_positive"), rows)


COMMANDS: dict[str, Callable[[nx.Graph, Namespace], Table | None]] = {
    command.__name__: command
    for command in (similarity, communities, classify, annotate, balance, predict)
}
