"""The inner loop of packing cycles, over flat arrays, for Python or for a compiler."""

from typing import Any


def pack(
    starts: Any,
    others: Any,
    edge_of: Any,
    capacity: Any,
    wanted: Any,
    longest: int,
    scratch: Any,
    cycles: Any,
) -> tuple[float, int]:
    """Close cycles through each wanted edge by shortest paths, while the edges have `capacity`.

    The links join states, and ``edge_of[link]`` is the edge behind each. `wanted` holds, for each
    edge in turn, its number and the two states to join. A path has at most `longest` links.
    `scratch` has six zeros for each state; its first cell counts the searches. Each cycle's edges
    go into `cycles`, followed by -1, while there is space. Return the strength that was packed,
    and how much of `cycles` is filled.
    """
    states = len(starts) - 1
    seen, via, near, last_link, queue = states, 2 * states, 3 * states, 4 * states, 5 * states
    packed, filled = 0.0, 0
    for at in range(0, len(wanted), 3):
        edge, source, target = wanted[at], wanted[at + 1], wanted[at + 2]
        while capacity[edge] > 0:
            scratch[0] += 1
            search, half = scratch[0], states // 2
            # The ways into a state mirror the ways out of its other copy. Marking them spares
            # the search its last and widest step.
            mirror = (target + half) % states
            for link in range(starts[mirror], starts[mirror + 1]):
                if capacity[edge_of[link]] > 0:
                    state = (others[link] + half) % states
                    scratch[near + state], scratch[last_link + state] = search, link
            scratch[seen + source], scratch[queue] = search, source
            head, tail, level_end, depth, found = 0, 1, 1, 2, -1
            while head < tail and found < 0 and depth <= longest:
                state = scratch[queue + head]
                for link in range(starts[state], starts[state + 1]):
                    other = others[link]
                    if scratch[seen + other] != search and capacity[edge_of[link]] > 0:
                        scratch[seen + other], scratch[via + other] = search, link * states + state
                        if scratch[near + other] == search:
                            found = other
                            break
                        scratch[queue + tail] = other
                        tail += 1
                head += 1
                if head == level_end:
                    level_end, depth = tail, depth + 1
            if found < 0:
                break
            path = [edge, edge_of[scratch[last_link + found]]]
            while found != source:
                path.append(edge_of[scratch[via + found] // states])
                found = scratch[via + found] % states
            amount = min([capacity[step] for step in path])  # noqa: C419 (a compiler needs the list)
            packed += amount
            for step in path:
                capacity[step] -= amount
            if filled + len(path) < len(cycles):
                for step in path:
                    cycles[filled] = step
                    filled += 1
                cycles[filled] = -1
                filled += 1
    return packed, filled
