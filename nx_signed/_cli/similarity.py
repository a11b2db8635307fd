"""The similarity command, which goes from the file to its table without a NetworkX graph."""

from argparse import Namespace
from typing import Any

import numpy as np

from nx_signed._cli import inputs
from nx_signed._cli.output import Result, Table
from nx_signed._core.arguments import InputError
from nx_signed._core.messages import note, percent
from nx_signed._core.network import Network, Ties
from nx_signed._core.workers import Plan, planned
from nx_signed.walks._kernels import all_pairs, require_room_for_lists, state_rows
from nx_signed.walks._pairs import Pairs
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
    remarks = [_MEANING + " Each pair adds up its two walks." * both]
    if sources is not None and not ties.directed:
        remarks.append("Without --source, each figure has the walk back from the target added.")
    remarks += ["Each is divided by the strength of all the target's ties."] * options.relative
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
    require_room_for_lists(ties.size, wanted.k, _BYTES_PER_ROW)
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
