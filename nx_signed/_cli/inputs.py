"""The network, the walk and the lists of nodes that a command line names."""

import os
from argparse import Namespace
from dataclasses import fields, replace
from pathlib import Path

import networkx as nx

import nx_signed
from nx_signed._cli.graph_tables import table_files
from nx_signed._files.description import describe
from nx_signed._files.options import Options
from nx_signed._files.sources import node_rows, opened
from nx_signed._files.tables.node_tables import node_pairs, node_table, seed_labels
from nx_signed._graph.labels import is_no_label
from nx_signed._runtime.arguments import InputError
from nx_signed._runtime.atomic import check_writable
from nx_signed._runtime.extras import import_extra
from nx_signed._runtime.messages import argument
from nx_signed._walks.models import WALKS, Walk

_EXAMPLES = {
    "tribes": nx_signed.highland_tribes_graph,
    "monastery": nx_signed.sampson_monastery_graph,
}


def network(options: Namespace) -> nx.Graph:
    if not os.path.exists(options.file):
        if options.file not in _EXAMPLES:
            raise InputError(f"{options.file}: no such file, nor an example (tribes, monastery)")
        for name in ("form", "signs", "midpoint", "where", "nodes"):
            if getattr(options, name) is not None:
                raise InputError(f"{argument(name)} is for files, and {options.file} is an example")
        G = _EXAMPLES[options.file]()
        G = G.to_directed() if options.directed else G
        signs = [sign for *_, sign in G.edges(data="sign")]
        why = "as asked" if options.directed else "as recorded"
        describe(G, "an example", why, (signs.count(1), signs.count(-1)), Options())
        return G
    where: dict[str, list[str]] = {}
    for column, value in options.where or ():
        where.setdefault(column, []).append(value)
    words = {word: None if v.lower() == "none" else v for word, v in options.signs or ()}
    picked = options.network or [None]
    return nx_signed.read_graph(
        options.file,
        directed=options.directed,
        network=picked[0] if len(picked) == 1 else tuple(picked),
        source=options.source_column,
        target=options.target_column,
        sign=None if options.sign.lower() == "none" else options.sign,
        weight=None if options.weight.lower() == "none" else options.weight,
        form=options.form,
        signs=words,  # type: ignore[arg-type]
        midpoint=options.midpoint,
        missing=options.missing,
        where=where,
        nodes=options.nodes,
        header=options.header,
        decimal=options.decimal,
        encoding=options.encoding,
    )


def walk(options: Namespace) -> Walk | None:
    name = options.walk or "weak"
    usual = WALKS.get(name)
    given = {key: getattr(options, key) for key in ("p", "beta", "gamma", "traps")}
    given = {key: value for key, value in given.items() if value is not None}
    for key in given.keys() - {field.name for field in (fields(usual) if usual else ())}:
        raise InputError(f"--walk {name} has no parameter {argument(key)}")
    return usual and replace(usual, **{"traps": "restart", **given})


def node(G: nx.Graph, name: str) -> object:
    """The node that is typed this way. A GEXF file may have nodes that are not text."""
    return name if name in G else next((other for other in G if str(other) == name), name)


def seeds(G: nx.Graph, options: Namespace) -> dict[object, str]:
    found: dict[object, str] = {}
    for given in options.seeds:
        if os.path.isfile(given):
            with opened(given) as data:
                table = node_table(node_rows(data, options.encoding), set(map(str, G)))
                rows = seed_labels(table, options.label_column)
        elif labels := nx.get_node_attributes(G, given):
            rows = [(str(v), str(label)) for v, label in labels.items() if not is_no_label(label)]
        elif all(parts := given.rpartition("=")):
            rows = [(parts[0], parts[2])]
        else:
            raise InputError(f"--seeds takes NODE=LABEL, a file or a node attribute, not {given!r}")
        for name, label in rows:
            if not is_no_label(label) and found.setdefault(node(G, name), label) != label:
                raise InputError(f"the seed {name!r} is given two labels")
    return found


def pairs(G: nx.Graph, options: Namespace) -> list[tuple[object, object]]:
    rows = []
    if options.pairs:
        with opened(options.pairs) as data:
            names = set(map(str, G))
            rows = node_pairs(node_table(node_rows(data, options.encoding), names), names)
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
        options.nodes,
        getattr(options, "pairs", None),
        *getattr(options, "seeds", ()),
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
