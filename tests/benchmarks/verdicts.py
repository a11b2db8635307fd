"""Whether groups, verdicts and confidence can be trusted: python -m tests.benchmarks.verdicts"""

import warnings

import numpy as np

import nx_signed as nxs
from tests.benchmarks.factions import FIRST
from tests.benchmarks.measure import row, run
from tests.graphs import SHAPES, class_survey, parties_in_camps, real_graphs, with_random_signs
from tests.known_groups import independent_factors, parliament, stock_years, ten_networks
from tests.other_kinds import OTHER_KINDS
from tests.scoring import has_factions, share_moved, three_scores


def known_groups(data):
    row("network", "default", "told k", "best level", "levels")
    scores = []
    for name, G in (ten_networks(data) | stock_years(data)).items():
        scores.append(three_scores(G))
        levels = (f"{len(c)} {kind}" for c, kind, _ in nxs.community_levels(G, seed=0))
        row(name, *(f"{score:.2f}" for score in scores[-1]), ", ".join(levels))
    row("mean of the first ten", *(f"{score:.2f}" for score in np.mean(scores[:10], axis=0)), "")


def simulated_groups():
    row("30 networks of", "default", "told k", "best level", "with a level of factions")
    for name, make in {
        "class surveys": class_survey,
        "parliaments": parliament,
        "six parties in two camps": parties_in_camps,
        "two faint blocks": lambda seed: nxs.signed_sbm([150] * 2, 0.05, flip=0.3, seed=seed),
    }.items():
        graphs = [make(FIRST + seed) for seed in range(30)]
        scores = np.mean([three_scores(G) for G in graphs], axis=0)
        row(name, *(f"{score:.2f}" for score in scores), sum(map(has_factions, graphs)))


def other_kinds():
    row("20 networks of", "default", "told k", "best level")
    for make in OTHER_KINDS:
        scores = np.mean([three_scores(make(FIRST + seed)) for seed in range(20)], axis=0)
        row(make.__name__, *(f"{score:.2f}" for score in scores))


def false_factions():
    row("networks", "how many", "with a level of factions")
    seeds = range(FIRST, FIRST + 21)
    for name, make in SHAPES.items():
        graphs = [with_random_signs(make(s), s, (0.5, 0.2, 0.7)[s % 3]) for s in seeds]
        row(f"random signs: {name}", len(graphs), sum(map(has_factions, graphs)))
    graphs = [independent_factors(FIRST + seed) for seed in range(300)]
    row("independent factors", len(graphs), sum(map(has_factions, graphs)))


def sure_nodes(data):
    row("network", "share of the sure nodes that another seed moves: mean", "most")
    for name, G in real_graphs(data).items():
        shares = share_moved(G, range(FIRST, FIRST + 8))
        row(name, f"{np.mean(shares):.1%}", f"{max(shares):.1%}")


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "this network has no groups")
    run(known_groups, simulated_groups, other_kinds, false_factions, sure_nodes)
