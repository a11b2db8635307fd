"""The work of `nx_signed.walks._push_passes`, as loops for Numba."""

from typing import Any, NamedTuple

import numpy as np

from nx_signed._core.compiling import jit
from nx_signed.walks._push_passes import Chain, HubRows, Results, Sources

_TOUCHED = np.float32(1e-30)  # stands for nothing at a state that is already listed as touched
_FEW = 8  # hub states, up to which picking their entries beats a product with the whole row


class _Workspace(NamedTuple):
    """Working arrays, made once for a block of sources."""

    left: Any  # the amount that waits at each state
    queued: Any  # always true at a hub, so that it is never pushed
    queue: Any
    touched: Any  # states
    settled: Any  # for each node, the worth of what was passed on from it
    rough: Any  # for each node, its value without the hubs' smaller entries
    far: Any  # nodes that only the hubs' leading entries reached
    arrived: Any  # at each hub state
    reached: Any  # the hub states at which something arrived
    limits: Any
    likely_nodes: Any  # the strongest of each sign by their rough values
    likely_sizes: Any
    candidates: Any
    everyone: Any
    values: Any  # of the candidates, or of everyone


def push_each(chain: Chain, hubs: HubRows, sources: Sources, results: Results) -> None:
    size, states = len(hubs.is_hub), len(chain.worth)
    workspace = _Workspace(
        left=np.zeros(states, np.float32),
        queued=np.repeat(hubs.is_hub, states // size),
        queue=np.empty(states + 1, np.uint32),
        touched=np.empty(states + 1, np.uint32),
        settled=np.zeros(size, np.float32),
        rough=np.zeros(size, np.float32),
        far=np.empty(hubs.leading.size + 1, np.uint32),
        arrived=np.zeros(len(hubs.states), np.float32),
        reached=np.empty(len(hubs.states), np.uint32),
        limits=np.empty(states // size, np.float32),
        likely_nodes=np.zeros((2, results.likely), np.int32),
        likely_sizes=np.zeros((2, results.likely)),
        candidates=np.empty(4 * results.likely + 1, np.int32),
        everyone=np.arange(size, dtype=np.int32),
        values=np.empty(size + 4 * results.likely),
    )
    _push_each(chain, hubs, sources, results, workspace)


@jit
def _push_each(chain: Any, hubs: Any, sources: Any, results: Any, workspace: Any) -> None:
    shift = sources.amounts.shape[1] // 2  # from a state to its node, for two copies or four
    for row in range(len(sources.nodes)):
        touched = workspace.touched[: _push(chain, sources, row, workspace, shift)]
        results.reach[row], count = len(touched), 0
        for column in range(len(hubs.states)):
            workspace.arrived[column] = workspace.left[hubs.states[column]]
            workspace.reached[count] = column
            count += workspace.arrived[column] != 0
        reached, mass = workspace.reached[:count], sources.masses[row]
        asked = slice(results.asked_starts[row], results.asked_starts[row + 1])
        _whole(chain, hubs, workspace, reached, mass, results.asked[asked], results.answers[asked])
        if results.nodes.shape[2]:
            _fill_lists(chain, hubs, sources, results, row, workspace, touched, reached, shift)
        for state in touched:
            workspace.left[state], workspace.settled[state >> shift] = 0, 0


@jit
def _push(chain: Any, sources: Any, row: int, workspace: Any, shift: int) -> int:
    """Pass on every amount that is above its limit. Returns the number of states touched."""
    (starts, others, chances), worth = chain.links, chain.worth
    left = workspace.left
    queued = workspace.queued
    queue = workspace.queue
    touched = workspace.touched
    limits, count = workspace.limits, 1 << shift
    last_copy = count - 1
    for copy in range(count):
        limits[copy] = sources.limits[row, copy]
        touched[copy] = (sources.nodes[row] << shift) + copy
        left[touched[copy]] = sources.amounts[row, copy] + _TOUCHED
    while True:
        head = tail = 0
        for state in touched[:count]:
            if abs(left[state]) > limits[state & last_copy] and not queued[state]:
                queue[tail], queued[state], tail = state, True, tail + 1
        while head != tail:
            state = queue[head]
            head = head + 1 if head < len(left) else 0
            amount, left[state], queued[state] = left[state], _TOUCHED, False
            workspace.settled[state >> shift] += amount * worth[state, 0]
            limit = limits[state & last_copy]  # the same for all the states that this one leads to
            for link in range(starts[state], starts[state + 1]):
                other = others[link]
                before = left[other]
                touched[np.uint32(count)] = other  # without a branch, which could not be foreseen
                count += before == 0
                after = before + amount * chances[link]
                left[other] = after if after != 0 else _TOUCHED
                if abs(after) > limit and not queued[other]:
                    queue[tail], queued[other] = other, True
                    tail = tail + 1 if tail < len(left) else 0
        if limits[0] <= sources.safe_limits[row]:
            return count
        positive = negative = 0.0
        for state in touched[:count]:
            positive += abs(left[state]) * worth[state, 1]
            negative += abs(left[state]) * worth[state, 2]
        if max(positive, negative) <= sources.risks[row]:
            return count
        limits[0] = limits[1] = limits[0] / 2


@jit
def _whole(
    chain: Any, hubs: Any, workspace: Any, reached: Any, mass: float, nodes: Any, values: Any
) -> None:
    """The values of some nodes, with all that the hubs add."""
    table, arrived, left, scale = hubs.table, workspace.arrived, workspace.left, chain.scale
    starts, states, shares = chain.waiting
    for place, node in enumerate(nodes):
        total = workspace.settled[node]
        for entry in range(starts[node], starts[node + 1]):
            total += left[states[entry]] * shares[entry]
        if len(reached) > _FEW:
            total += np.dot(table[node], arrived)
        else:
            for column in reached:
                total += table[node, column] * arrived[column]
        total *= abs(total) > 1e6 * _TOUCHED
        values[place] = total * (scale[node, 0] + mass * scale[node, 1])


@jit
def _fill_lists(
    chain: Any,
    hubs: Any,
    sources: Any,
    results: Any,
    row: int,
    workspace: Any,
    touched: Any,
    reached: Any,
    shift: int,
) -> None:
    source, mass, limits = sources.nodes[row], sources.masses[row], sources.limits[row]
    rough = workspace.rough
    far = workspace.far
    left = workspace.left
    worth = chain.worth
    scale = chain.scale
    leading, leading_values, leading_sizes = hubs.leading, hubs.leading_values, hubs.leading_sizes

    # The hubs that were reached add their leading entries. `unseen` bounds all the others.
    count, unseen, most_hidden, hiding = 0, 0.0, 0.0, 0
    small, with_sums = results.unseen / (2 * hubs.largest_sum * max(mass, 1.0)), results.unseen / 2
    for column in reached:
        amount, place = workspace.arrived[column], 0
        bar = limits[hubs.states[column] % len(limits)] / abs(amount)
        while place < leading.shape[1] - 1 and leading_sizes[column, place] > bar:
            node = far[count] = leading[column, place]
            count += rough[node] == 0
            rough[node] += amount * leading_values[column, place]
            place += 1
        hidden = abs(amount) * leading_sizes[column, place] * max(mass, 1.0)
        unseen, with_sums = unseen + hidden, with_sums + hidden * max(1 - small / abs(amount), 0)
        if hidden > most_hidden:
            most_hidden, hiding = hidden, column
    for state in touched:
        if left[state] == _TOUCHED:
            left[state] = 0
        rough[state >> shift] += left[state] * worth[state, 0]

    likely_nodes, likely_sizes = workspace.likely_nodes, workspace.likely_sizes
    likely_sizes.fill(0)
    weakest_ally = weakest_enemy = 0.0
    for place in range(len(touched) + count):
        near = place < len(touched)
        node = np.uint32(touched[place] >> shift) if near else far[place - len(touched)]
        value = (rough[node] + workspace.settled[node]) * (scale[node, 0] + mass * scale[node, 1])
        rough[node] = -workspace.settled[node]  # a node can be listed twice
        if (value > weakest_ally or value < weakest_enemy) and node != source:
            _offer(likely_nodes, likely_sizes, node, value)
            weakest_ally, weakest_enemy = likely_sizes[0, -1], -likely_sizes[1, -1]
    for state in touched:
        rough[state >> shift] = 0
    for node in far[:count]:
        rough[node] = 0

    # The likeliest nodes get their whole value. If that proves too little, more nodes do.
    sizes, candidates, count = results.sizes[row], workspace.candidates, 0
    for side in range(2):
        for place in range(results.likely):
            candidates[count] = likely_nodes[side, place]
            count += likely_sizes[side, place] > 0
    _keep_the_best_of(chain, hubs, sources, results, row, workspace, reached, candidates[:count])
    if most_hidden > min(sizes[0, -1], sizes[1, -1]):  # as for the leaves of a star
        for node in hubs.extremes[hiding, : 2 * results.likely]:
            candidates[count], is_new = node, True
            for other in candidates[:count]:
                is_new &= other != node
            count += is_new
        _keep_the_best_of(
            chain, hubs, sources, results, row, workspace, reached, candidates[:count]
        )
    lead = min(sizes[0, -1] - likely_sizes[0, -1], sizes[1, -1] - likely_sizes[1, -1])
    if hubs.is_hub[source] or min(unseen, with_sums) - results.unseen > lead:
        _keep_the_best_of(
            chain, hubs, sources, results, row, workspace, reached, workspace.everyone
        )


@jit
def _keep_the_best_of(
    chain: Any,
    hubs: Any,
    sources: Any,
    results: Any,
    row: int,
    workspace: Any,
    reached: Any,
    nodes: Any,
) -> None:
    best, sizes, values = results.nodes[row], results.sizes[row], workspace.values
    _whole(chain, hubs, workspace, reached, sources.masses[row], nodes, values)
    sizes.fill(0)
    for among, found in ((nodes, values), (hubs.nodes, sources.at_hubs[row])):
        for place, node in enumerate(among):
            if abs(found[place]) > sizes[int(found[place] < 0), -1] and node != sources.nodes[row]:
                _offer(best, sizes, node, found[place])


@jit
def _offer(nodes: Any, sizes: Any, node: int, value: float) -> None:
    """Put a value in its place among the strongest of its sign. It must beat the last of them."""
    side, size, place = int(value < 0), abs(value), sizes.shape[1] - 1
    while place and size > sizes[side, place - 1]:
        sizes[side, place], nodes[side, place] = sizes[side, place - 1], nodes[side, place - 1]
        place -= 1
    sizes[side, place], nodes[side, place] = size, node
