"""The command timeline."""

import os
from argparse import Namespace
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._cli.output import GRAPHS, PAGES, PICTURES, Result, Table, save_figure
from nx_signed.drawing import _canvas as canvas
from nx_signed.drawing._report.story import story


def timeline(G: nx.Graph, options: Namespace) -> Result:
    periods = nx_signed.snapshots(G, every=options.every, window=options.window)
    return followed(periods, G.name or os.path.basename(options.file), options)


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
