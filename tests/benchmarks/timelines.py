"""Groups followed through time: python -m tests.benchmarks.timelines"""

import warnings
from functools import partial

import numpy as np

import nx_signed as nxs
from tests.benchmarks.factions import FIRST
from tests.benchmarks.measure import in_own_process, row, run, timed
from tests.series import UN_STEADY, UN_SWITCHES, council, court, found_and_false, planted, scores

FAINT = partial(planted, degree=6, flip=0.2)
SERIES = {
    "10 ties a node, 15% flipped": planted,
    "6 ties a node, 20% flipped": FAINT,
    **{f"the same, with a split in period {t + 1}": partial(FAINT, split=t) for t in (2, 6, 9)},
    "10 ties a node, 10% flipped, nine in ten lasting": partial(planted, flip=0.1, kept=0.9),
    "a council of three parties, of which one splits": partial(council, split=6),
    "the same without a split, on 15 noisy votes": partial(council, bills=15, loyalty=0.72),
    "nine judges": court,
    "coin flips": partial(planted, flip=0.5, switchers=0),
}


def simulated():
    row("20 series of", "ARI", "found", "false", "with no event", "with just one split")
    stated = []
    for name, make in SERIES.items():
        found, events = [], []
        for seed in range(FIRST, FIRST + 20):
            timeline = nxs.track_communities((series := make(seed)).graphs, seed=0)
            found.append(scores(series, timeline))
            events.append([event.kind for event in timeline.events])
            if make in (planted, FAINT):
                stated += [(s.confidence, s.node in series.switches) for s in timeline.switches]
        row(name, *np.mean(found, axis=0), events.count([]), events.count(["split"]))
    row("switches", "mean confidence", "share that are real")
    chances, real = np.transpose(stated)
    for part in (chances < 0.8, chances >= 0.8):
        row(int(part.sum()), chances[part].mean(), real[part].mean())


def against_each_alone(name, graphs):
    ours, timeline = timed(lambda: nxs.track_communities(graphs, seed=0))
    two_mode = any(dict(next(iter(graphs.values())).nodes("bipartite")).values())
    tie = partial(nxs.agreement_graph, absences="unknown") if two_mode else lambda G: G
    alone = timed(lambda: [nxs.signed_communities(tie(G), seed=0) for G in graphs.values()])[0]
    row(name, f"{ours:.1f} s", f"{ours / alone:.2f} of the time for each period alone")
    return timeline


def assemblies(data):
    years = nxs.snapshots(nxs.read_graph(data / "senate_1997_2020.csv.gz", time="date"))
    row(*(f"{s.node} {s.period}" for s in against_each_alone("Senate", years).switches))
    years = nxs.snapshots(nxs.read_graph(data / "un_1946_2019.csv.gz", time="year"))
    timeline = against_each_alone("United Nations", years)
    row("found of 11, and false", *found_and_false(timeline, UN_SWITCHES, set(UN_STEADY), 2))
    quarters = nxs.snapshots(nxs.read_graph(data / "bitcoin_otc_times.csv.gz", time=4))
    against_each_alone("Bitcoin OTC", quarters)


def speed():
    for periods in (12, 48):
        graphs = planted(FIRST, size=500, periods=periods).graphs
        against_each_alone(f"2,000 nodes, {periods} periods", dict(enumerate(graphs)))


def large_run():
    series = planted(FIRST, size=25_000, periods=10, switchers=5000)
    time, timeline = timed(lambda: nxs.track_communities(series.graphs, seed=0))
    return time, *scores(series, timeline)


def large():
    found, peak = in_own_process(large_run)
    row("100,000 nodes, ten periods: seconds, ARI, found, false, GB", *map(float, found), peak)


if __name__ == "__main__":
    warnings.simplefilter("ignore", nxs.SignedGraphWarning)
    run(simulated, assemblies, speed, large)
