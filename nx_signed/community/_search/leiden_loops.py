"""The two inner loops of the Leiden method, over flat arrays of numbers.

They use nothing but indexing and arithmetic, so they run on Python lists as they are, and a
compiler can take them unchanged.

The links of node v are ``others[starts[v]:starts[v + 1]]``, with their ``weights``. What chance
expects between u and v is the dot product of u's four entries of `left` and v's four of `right`.
`totals` holds, four to a group, the sums of `right` over each group's members.
"""

from typing import Any

TERMS = 4  # friendly and hostile degree, out and in
NEGLIGIBLE = 1e-14  # of a modularity, which is of order 1


def move_nodes(
    starts: Any,
    others: Any,
    weights: Any,
    left: Any,
    right: Any,
    totals: Any,
    labels: Any,
    queue: Any,
    fixed: Any,
    candidate_groups: Any,
    keep_count: bool,
) -> None:
    """Move each node of the queue to its best group, and queue the neighbours that this unsettles.

    `queue` starts with every node once. A node looks at its neighbours' groups, at a group of
    its own, and at the `candidate_groups`: a node with enemies can gain from joining strangers,
    merely because they are not its enemies. Nodes marked in `fixed` never move. With `keep_count`
    no group is opened or emptied. `labels` and `totals` are changed in place.
    """
    size = len(labels)
    members, seen_at, pull = [0] * size, [-1] * size, [0.0] * size
    for node in range(size):
        members[labels[node]] += 1
    empty = [group for group in range(size) if members[group] == 0]
    nearby, queued = [0] * size, [True] * size
    turn, end = 0, size
    while turn < end:
        node = queue[turn % size]
        turn += 1
        queued[node] = False
        home = labels[node]
        if fixed[node] or (keep_count and members[home] == 1):
            continue

        nearby[0], seen_at[home], pull[home], count = home, turn, 0.0, 1
        for link in range(starts[node], starts[node + 1]):
            group = labels[others[link]]
            if seen_at[group] == turn:
                pull[group] += weights[link]
            else:
                nearby[count], seen_at[group], pull[group] = group, turn, weights[link]
                count += 1
        for group in candidate_groups:
            if seen_at[group] != turn and members[group] > 0:
                nearby[count], seen_at[group], pull[group] = group, turn, 0.0
                count += 1

        own = TERMS * node
        a, b, c, d = left[own], left[own + 1], left[own + 2], left[own + 3]
        for term in range(TERMS):
            totals[TERMS * home + term] -= right[own + term]
        best, best_gain = home, -1e300
        for place in range(count):
            group = nearby[place]
            at = TERMS * group
            chance = a * totals[at] + b * totals[at + 1] + c * totals[at + 2] + d * totals[at + 3]
            if pull[group] - chance > best_gain + NEGLIGIBLE:
                best, best_gain = group, pull[group] - chance
        if best_gain < -NEGLIGIBLE and members[home] > 1 and not keep_count:
            best = empty.pop()
        for term in range(TERMS):
            totals[TERMS * best + term] += right[own + term]
        if best == home:
            continue

        labels[node] = best
        members[best] += 1
        members[home] -= 1
        if members[home] == 0:
            empty.append(home)
        for link in range(starts[node], starts[node + 1]):
            other = others[link]
            # A friend outside the new group may want to follow, and an enemy inside to leave.
            if not queued[other] and (labels[other] == best) == (weights[link] < 0):
                queue[end % size], queued[other] = other, True
                end += 1


def refine_groups(
    starts: Any,
    others: Any,
    weights: Any,
    left: Any,
    right: Any,
    totals: Any,
    parts: Any,
    order: Any,
    labels: Any,
) -> None:
    """Split each group of `labels` into well-knit parts, which can later move as wholes.

    Every node starts as a part of its own. In the given order, each node that is still alone
    joins the part of its group that it gains most from. `parts` and `totals` are changed in place.
    """
    size = len(labels)
    alone, seen_at, pull, nearby = [True] * size, [-1] * size, [0.0] * size, [0] * size
    for node in order:
        if not alone[node]:
            continue
        count, group = 0, labels[node]
        for link in range(starts[node], starts[node + 1]):
            other = others[link]
            if labels[other] == group:
                part = parts[other]
                if seen_at[part] == node:
                    pull[part] += weights[link]
                else:
                    nearby[count], seen_at[part], pull[part] = part, node, weights[link]
                    count += 1
        own = TERMS * node
        a, b, c, d = left[own], left[own + 1], left[own + 2], left[own + 3]
        best, best_gain = node, NEGLIGIBLE
        for place in range(count):
            part = nearby[place]
            at = TERMS * part
            chance = a * totals[at] + b * totals[at + 1] + c * totals[at + 2] + d * totals[at + 3]
            if pull[part] - chance > best_gain:
                best, best_gain = part, pull[part] - chance
        if best != node:
            parts[node], alone[node], alone[best] = best, False, False
            for term in range(TERMS):
                totals[TERMS * best + term] += right[own + term]
