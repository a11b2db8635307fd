"""All that a command line names: the network, its side of two modes, the walk, nodes and names."""

import multiprocessing
import os
import re
import signal
from argparse import Namespace
from collections import Counter
from collections.abc import Collection, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import networkx as nx

import nx_signed
from nx_signed._cli.output import table_files
from nx_signed._core.arguments import InputError, count, is_no_label
from nx_signed._core.atomic import check_writable
from nx_signed._core.extras import import_extra
from nx_signed._core.memory import paused_collector
from nx_signed._core.messages import argument, note
from nx_signed._core.network import Network, read_network
from nx_signed._core.progress import doing
from nx_signed._core.workers import Executor
from nx_signed.io._base.listing import Listing
from nx_signed.io._base.options import Correlating, Options
from nx_signed.io._base.problems import listed
from nx_signed.io._cells.sources import opened_table
from nx_signed.io._cells.times import as_times
from nx_signed.io._cells.titles import role_of
from nx_signed.io._loading.direction import as_graph, as_network
from nx_signed.io._loading.files import read_listing
from nx_signed.io._loading.loading import above_threshold, reading_line, remarks_in, ties_counted
from nx_signed.io._recognising.exports import export_named
from nx_signed.io._recognising.nodes import node_pairs, node_table, seed_labels
from nx_signed.io._records.votes import (
    MAX_ACTORS_FOR_ALL_PAIRS,
    agreement_of,
    pairs_to_test,
    projection_of,
    side_of,
    votes_of,
)
from nx_signed.timeline._snapshots import in_order
from nx_signed.walks._rules import WALKS, Walk

_PASSED_ON = (
    "directed",
    "form",
    "midpoint",
    "missing",
    "header",
    "decimal",
    "encoding",
    "columns",
    "transpose",
    "ordered_by",
)
_PATIENCE = 15  # seconds, for a scheduler to answer
_EXAMPLES = {
    "tribes": nx_signed.highland_tribes_graph,
    "monastery": nx_signed.sampson_monastery_graph,
}


@doing("reading the file")
def graph(options: Namespace) -> nx.Graph:
    if os.path.exists(options.file):
        with paused_collector():
            found = _read(options)
            return as_graph(found) if isinstance(found, Listing) else found
    if options.file not in _EXAMPLES:
        raise InputError(f"{options.file}: no such file, nor an example (tribes, monastery)")
    for name in (
        "form",
        "signs",
        "midpoint",
        "where",
        "nodes",
        "friendly",
        "hostile",
        "two_mode",
        "side",
        "absences",
        "threshold",
        "columns",
        "skip_lines",
        "ordered_by",
    ):
        if getattr(options, name) is not None:
            raise InputError(f"{argument(name)} is for files, and {options.file} is an example")
    G = _EXAMPLES[options.file]()
    G, why = (G.to_directed(), "as asked") if options.directed else (G, "as recorded")
    signs = [sign for *_, sign in G.edges(data="sign")]
    G.graph["reading"] = reading_line("an example", G.is_directed(), why, len(G), signs)
    return G


def graphs_of_periods(options: Namespace) -> dict[Any, nx.Graph]:
    """A graph for each file. The period is the part of its name that differs from the others'."""
    if options.by or options.every or options.window != 1:
        raise InputError("each file is one period, so leave out --by, --every and --window")
    files = [options.file, *options.more_files]
    parts = [re.findall(r"\d+|[^\W\d_]+|.", os.path.splitext(path)[0]) for path in files]
    start = len(os.path.commonprefix(parts))
    end = len(os.path.commonprefix([own[start:][::-1] for own in parts]))
    labels = ["".join(own[start : len(own) - end]) or path for own, path in zip(parts, files)]
    if len(set(labels)) < len(labels):
        raise InputError(
            "two of the files have the same name, so their periods cannot be told apart"
        )
    periods = as_times(labels, options.day_first)
    order = in_order(periods, periods) if isinstance(periods[0], str) else sorted(periods)
    found = {}
    for place in map(periods.index, order):
        name = periods[place] if isinstance(periods[place], int) else labels[place]
        found[name] = G = graph(Namespace(**vars(options) | {"file": files[place]}))
        note(f"period {name} is {files[place]}: {G.graph['reading']}")
    return found


@doing("reading the file")
def arrays(options: Namespace) -> tuple[Network, str]:
    """The network without building a graph of it, and the line that says how it was read."""
    found = _read(options) if os.path.exists(options.file) else graph(options)
    network = (
        as_network(found) if isinstance(found, Listing) else read_network(found, "sign", "weight")
    )
    return network, found.graph["reading"]


def _read(options: Namespace) -> Listing | nx.Graph:
    """The file's own ties, or those among one side of a table of votes."""
    listing = _listing(options, options.threshold)
    options.plan = _plan(listing, options)
    asked, over_time = options.two_mode or options.side or options.absences, "by" in options
    if over_time and (asked or listing.of_votes and options.threshold is not None):
        raise InputError(
            "timeline groups the actors by their share of agreement, so leave out --two-mode, "
            "--side, --absences and --threshold"
        )
    if listing.has_times and not over_time:
        note("the file has times, which were not used: nx-signed timeline shows what changed")
    if options.two_mode != "keep" and not over_time and (listing.of_votes or asked):
        if options.threshold is not None:  # it is meant for the ties among the one side
            listing = _listing(options, None)
        name_nodes(listing, options)
        if not all("bipartite" in attributes for _, attributes in listing.nodes):
            raise InputError(
                f"{options.file} was read as {listing.form}, which has no two modes: pass "
                f"{argument('form', 'two-mode')}"
            )
        G = one_side(as_network(listing), listing.graph["reading"], options)
        return listing if G is None else G
    name_nodes(listing, options)
    return listing


def _plan(listing: Listing, options: Namespace) -> dict[str, Any]:
    """The options that repeat the reading of a table, with nothing left to recognise."""
    if not listing.plan:
        return {}
    plan = {key: value for key, value in listing.plan.items() if key != "directed"}
    plan |= {"directed": listing.directed} if plan["form"] == "edges" else {}
    return plan | {"names": naming(listing, options)}


def _listing(options: Namespace, threshold: float | None) -> Listing:
    where: dict[str, list[str]] = {}
    for column, value in options.where or ():
        where.setdefault(column, []).append(value)
    words: dict[str, Any] = dict(options.signs or ())
    picked, as_given = options.network or [None], vars(options)
    how = options.correlation, options.partial, options.significant, _reversed(options)
    correlating = Correlating(*how, turns_questionnaires=True)
    asked = Options(
        network=picked[0] if len(picked) == 1 else tuple(picked),
        source=_columns(options.source_column),
        target=_columns(options.target_column),
        sign=_columns(options.sign or ["sign"]) or None,
        nodes=options.nodes and [Path(path) for path in options.nodes],
        skip_lines=options.skip_lines and [line for own in options.skip_lines for line in own],
        weight=_unless_none(options.weight),
        signs={word: _unless_none(meaning) for word, meaning in words.items()},
        where=where,
        friendly=options.friendly,
        hostile=options.hostile,
        threshold=threshold,
        time=(options.by or True) if "by" in options and not options.more_files else None,
        day_first=as_given.get("day_first"),
        correlating=correlating,
        **{name: as_given[name] for name in _PASSED_ON},
    )
    return read_listing(options.file, asked)


def _reversed(options: Namespace) -> tuple[str, ...] | bool:
    if options.no_reverse and options.reverse is not None:
        raise InputError("pass only one of --reverse and --no-reverse")
    if options.reverse is None:
        return False if options.no_reverse else ()
    return tuple(options.reverse) or True


def _columns(given: list[str] | None) -> Any:
    """The one column or several of a flag that may be repeated. "none" is no column."""
    if given and given[-1].lower() == "none":
        return []
    return given[0] if given and len(given) == 1 else given


def _unless_none(text: str) -> Any:
    return None if text.lower() == "none" else text


@contextmanager
def executor(options: Namespace) -> Iterator[Executor]:
    """The processes of --workers or the cluster of --scheduler; None for this process's threads."""
    if options.workers is not None and options.scheduler:
        raise InputError("pass only one of --workers and --scheduler")
    if options.scheduler:
        distributed = import_extra("distributed", "dask", "--scheduler")
        try:
            client = distributed.Client(options.scheduler, timeout=_PATIENCE)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {options.scheduler}: {error}") from None
        with client:
            yield client
    elif options.workers is not None:
        workers, context = count("workers", options.workers), multiprocessing.get_context("spawn")
        workers = min(workers, 61) if os.name == "nt" else workers  # the most that Windows allows
        # Workers ignore Ctrl-C, or each would print a traceback. This process ends them.
        with ProcessPoolExecutor(
            workers, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)
        ) as pool:
            yield pool
    else:
        yield None


def walk(options: Namespace) -> Walk | None:
    name = options.walk or "weak"
    usual = WALKS.get(name)
    given = {key: getattr(options, key) for key in ("p", "beta", "gamma", "traps")}
    given = {key: value for key, value in given.items() if value is not None}
    if unknown := given.keys() - {field.name for field in (fields(usual) if usual else ())}:
        raise InputError(f"--walk {name} has no parameter {argument(min(unknown))}")
    return usual and replace(usual, **{"traps": "restart", **given})


def node(G: Collection[Any], name: str) -> object:
    """The node that is typed this way. A GEXF file may have nodes that are not text."""
    return name if name in G else next((other for other in G if str(other) == name), name)


def labels(G: nx.Graph, options: Namespace, flag: str) -> dict[object, str]:
    """The labels that a flag gives as NODE=LABEL, in a table, or as a node attribute."""
    found: dict[object, str] = {}
    for given in getattr(options, flag):
        if os.path.isfile(given):
            with opened_table(given, options.encoding) as grid:
                table = node_table(grid, set(map(str, G)))
                rows = seed_labels(table, options.label_column)
        elif own := nx.get_node_attributes(G, given):
            rows = [(str(v), str(label)) for v, label in own.items() if not is_no_label(label)]
        elif all(parts := given.rpartition("=")):
            rows = [(parts[0], parts[2])]
        else:
            raise InputError(
                f"--{flag} takes NODE=LABEL, a file or a node attribute, not {given!r}"
            )
        for name, label in rows:
            if not is_no_label(label) and found.setdefault(node(G, name), label) != label:
                raise InputError(f"--{flag} gives the node {name!r} two labels")
    return found


def pairs(G: nx.Graph, options: Namespace) -> list[tuple[object, object]]:
    rows = []
    if options.pairs:
        with opened_table(options.pairs, options.encoding) as grid:
            names = set(map(str, G))
            rows = node_pairs(node_table(grid, names).table, names)
    if not options.pair and not options.pairs:
        raise InputError("name the ties to predict, with --pair U V or --pairs FILE")
    return [(node(G, u), node(G, v)) for u, v in [*options.pair, *rows]]


def written_files(options: Namespace) -> list[str]:
    if options.command != "annotate":
        return options.output
    return [file for path in options.output for file in (table_files(path) or [path])]


def check_outputs(options: Namespace, endings: tuple[str, ...]) -> None:
    """Refuse, before any work, an output that would destroy an input or could not be written."""
    read = [
        options.file,
        *getattr(options, "more_files", ()),
        *(options.nodes or ()),
        getattr(options, "pairs", None),
        *getattr(options, "seeds", ()),
        *(getattr(options, "communities", None) or ()),
    ]
    for output in written_files(options):
        path = Path(output)
        if path.exists() and any(r and os.path.exists(r) and path.samefile(r) for r in read):
            raise InputError(f"{output} is an input, and is never overwritten: name another file")
        if not output.lower().endswith(endings) or output.endswith("-") and output != "-":
            raise InputError(f"{output}: the output must be one of {', '.join(endings)}")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{output}: this is a folder, or its folder does not exist")
        if output != "-":
            check_writable(output)
        if output.lower().endswith(".xlsx"):
            import_extra("openpyxl", "xlsx", "writing xlsx")


# Turns a two-mode network into ties among one of its sides, as the flags ask.


_WAYS = {
    "correlation": "the correlation of their votes",
    "share": "their agreements less their disagreements, over the votes that both cast",
    "projection": "agreement or disagreement that is beyond chance",
}
_ALPHA = 0.05
_MAX_PAIRS = 1e8  # that are tested unasked, which takes about half a minute


def one_side(network: Network, reading: str, options: Namespace) -> nx.Graph | None:
    """None if the command only says how the file reads, and the ties would take long to make."""
    side = options.side or "actors"
    votes = votes_of(network, side_of(network, int(side == "items")))
    few = len(votes.actors) <= MAX_ACTORS_FOR_ALL_PAIRS
    way = options.two_mode or ("correlation" if few else "projection")
    if options.command == "info" and not few:
        note(f"other commands would tie the {len(votes.actors):,} {side} by {_WAYS[way]}")
        return None
    if not options.two_mode and pairs_to_test(votes) > _MAX_PAIRS:
        other = "items" if side == "actors" else "actors"
        raise InputError(
            f"comparing each two of the {len(votes.actors):,} {side} would take minutes or more: "
            f"pass {argument('two_mode', 'keep')} to study them together with the {other}, "
            f"{argument('side', other)} to compare those, or {argument('two_mode', way)} to wait"
        )
    if not options.two_mode:
        note(
            f"the {side} were tied by {_WAYS[way]}; {argument('two_mode')} chooses another way or "
            f"keeps both modes, and {argument('side')} chooses the side"
        )
    if way == "projection":
        G = projection_of(votes, _ALPHA)
    else:
        G = agreement_of(votes, way, options.absences or "unknown")
        if not options.absences and votes.table.nnz < len(votes.actors) * len(votes.items):
            note(
                f"a missed vote was taken to say nothing; {argument('absences', 'neutral')} counts "
                "it as halfway between yes and no"
            )
    options.votes = votes if side == "actors" else None
    for attributes in G.nodes.values():
        del attributes["bipartite"]
    said = f"{reading.partition('; ')[0]}; the {side} are tied by {_WAYS[way]}"
    if options.threshold is not None:
        G = above_threshold(G, options.threshold)
        said = f"{said}, from a strength of {options.threshold:g}"
    counts = ties_counted(len(G), [sign for *_, sign in G.edges(data="sign")])
    G.graph["reading"] = f"{said}; {counts}{remarks_in(reading)}"
    return G


# Shows numbered nodes by the names that one of their attributes holds.


_PERSONAL = ("full name", "actor", "surname")


def naming(listing: Listing, options: Namespace) -> list[str]:
    """The attributes of --names; else those of a known export, or for a page any that fit."""
    if options.names:
        return [] if options.names == ["none"] else options.names
    actors = [(name, own) for name, own in listing.nodes if own.get("bipartite") == 0]
    export = export_named(listing.export)
    if export and any(export.shown_as in own for _, own in actors):
        return [export.shown_as]
    numbered = actors and all(any(map(str.isdigit, str(name))) for name, _ in actors)
    if options.command != "report" or not (listing.of_votes and numbered):
        return []
    texts = {
        title: role_of(title) for title, value in actors[0][1].items() if isinstance(value, str)
    }
    for role in _PERSONAL:
        for title in (title for title in texts if texts[title] == role):
            if 2 * len({own.get(title) for _, own in actors}) > len(actors):
                return [t for t in texts if texts[t] == "first name" and role != "full name"][
                    :1
                ] + [title]
    return []


def name_nodes(listing: Listing, options: Namespace) -> None:
    """A node that has no such attribute keeps its name. Namesakes keep their numbers too."""
    if not (titles := naming(listing, options)):
        return
    found = {title for _, own in listing.nodes for title in own}
    if absent := [title for title in titles if title not in found]:
        raise InputError(
            f"{argument('names', absent[0])} is no attribute of the nodes: "
            f"{listed(sorted(map(str, found)))}"
        )
    names = [
        " ".join(str(own[t]) for t in titles if t in own) or str(old) for old, own in listing.nodes
    ]
    uses, key = Counter(names), "".join(listing.keys_by_mode[0][:1]) or "id"
    for place, (name, (old, own)) in enumerate(zip(names, listing.nodes)):
        if name != str(old):
            listing.nodes[place] = name if uses[name] == 1 else f"{name} ({old})", {key: old} | own
    if not options.names:
        note(
            f"the nodes are named by {listed(titles)}; {argument('names', None)} keeps the numbers"
        )
