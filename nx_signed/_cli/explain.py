"""The explain command: why two nodes are allies or enemies, in sentences and in a table."""

from argparse import Namespace
from itertools import islice

import networkx as nx
import numpy as np

from nx_signed._cli import inputs
from nx_signed._cli.output import Result, Table
from nx_signed._core.messages import percent
from nx_signed._core.network import read_network
from nx_signed.io._records.votes import Votes
from nx_signed.walks import Explanation
from nx_signed.walks._explanation import explained
from nx_signed.walks._rules import as_walk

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
    return [
        f"The hostility runs through the hostile tie{'s' * (len(leading) > 1)} {listed}"
        + f", and {rest:,} more" * bool(rest)
        + "."
    ]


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
