"""Groups followed through time: python -m tests.benchmarks.timelines"""

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import nx_signed as nxs
from tests.benchmarks.factions import FIRST
from tests.benchmarks.measure import in_own_process, row, run, timed
from tests.series import (
    UN_STEADY,
    UN_SWITCHES,
    Settings,
    any_settings,
    council,
    court,
    found_and_false,
    judged,
    labels_of,
    planted,
    scores,
    simulate,
)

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


THIN = {
    "12 members, 12 periods of 1 to 3 motions, one switch": Settings(True, (6, 6), 12, (1, 3), 1),
    "the same with 36 periods of one motion": Settings(True, (6, 6), 36, (1, 1), 1),
    "9 members, 20 periods of 1 to 3 motions, no switch": Settings(True, (5, 4), 20, (1, 3)),
    "25 members in 3 groups, 24 periods of 2 to 5, two switches": Settings(
        True, (10, 8, 7), 24, (2, 5), 2
    ),
    "30 nodes, 120 periods of 5 ties, no switch": Settings(False, (15, 15), 120, (5, 5)),
}


def thin():
    row("40 series of", "ARI", "false switches and events in each", "true switches found")
    for name, settings in THIN.items():
        found = []
        for seed in range(FIRST, FIRST + 40):
            series = simulate(seed, settings._replace(stray=0.08 + 0.01 * (seed % 5)))
            timeline = nxs.track_communities(series.graphs, seed=0)
            match, real, count = judged(series, timeline)
            found.append(
                (match, sum(~real) + len(timeline.events), count / (settings.switchers or np.inf))
            )
        row(name, *np.mean(found, axis=0))


PARTS = {
    "all": lambda s: True,
    "votes": lambda s: s.votes,
    "ties": lambda s: not s.votes,
    "under 20 nodes": lambda s: sum(s.sizes) < 20,
    "over 100 nodes": lambda s: sum(s.sizes) > 100,
    "two groups": lambda s: len(s.sizes) == 2,
    "four to six groups": lambda s: len(s.sizes) > 3,
    "up to 5 observations a period": lambda s: s.observations[1] <= 5,
    "over 100 observations a period": lambda s: s.observations[1] > 100,
    "under 10 periods": lambda s: s.periods < 10,
    "over 100 periods": lambda s: s.periods > 100,
    "unanimous votes": lambda s: s.unanimous,
    "over 20% absent": lambda s: s.votes and s.absent > 0.2,
    "turnover": lambda s: s.turnover,
    "only hostile ties": lambda s: s.hostile_only,
    "bystanders": lambda s: s.bystanders,
    "no change at all": lambda s: not s.switchers,
    "one group": lambda s: len(s.sizes) == 1,
}


def outcome(seed):
    warnings.simplefilter("ignore", nxs.SignedGraphWarning)
    series = simulate(seed, settings := any_settings(seed))
    timeline = nxs.track_communities(series.graphs, seed=0)
    match, real, _ = judged(series, timeline)
    sure = np.array([own.confidence > 0.9 for own in timeline.switches], bool)
    counts = sum(real & sure), sum(sure), sum(real & ~sure), sum(~sure), len(timeline.events)
    return settings, (1, match, settings.switchers, *counts)


def wide():
    calibration(range(FIRST, FIRST + 400))


def calibration(seeds):
    with ProcessPoolExecutor() as pool:
        found = list(pool.map(outcome, seeds))
    row(
        "part",
        "series",
        "ARI",
        "switches",
        "true of those over 90%",
        "of the others",
        "false events",
    )
    for name, holds in PARTS.items():
        count, match, *rest = np.sum([own for s, own in found if holds(s)], axis=0)
        planted_, real, sure, others_real, others, events = map(int, rest)
        row(
            name,
            int(count),
            match / count,
            planted_,
            f"{real} of {sure}",
            f"{others_real} of {others}",
            events,
        )
    return found


def states(data):
    years = nxs.snapshots(nxs.read_graph(data / "cow_1946_1999.csv.gz", time="year"))
    timeline, apart, inside = nxs.track_communities(years, seed=0), 0, 0
    for year in range(1955, 1986):
        group = labels_of(timeline.communities[year])
        apart += group["GBR"] != group["RUS"]
        inside += sum(s < 0 and group[u] == group[v] for u, v, s in years[year].edges(data="sign"))
    row("of 31 windows, Britain and the Soviet Union apart; hostile ties inside", apart, inside)
    return timeline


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


def lengths():
    row("30 periods: seconds", "300 periods: times as long")
    for votes, observations in ((True, (10, 10)), (False, (300, 300))):
        settings = (Settings(votes, (40, 30, 30), count, observations, 5) for count in (30, 300))
        series = (simulate(FIRST, own).graphs for own in settings)
        short, long = (timed(partial(nxs.track_communities, own, seed=0))[0] for own in series)
        row(short, long / short)


def large_run():
    series = planted(FIRST, size=25_000, periods=10, switchers=5000)
    time, timeline = timed(lambda: nxs.track_communities(series.graphs, seed=0))
    return time, *scores(series, timeline)


def large():
    found, peak = in_own_process(large_run)
    row("100,000 nodes, ten periods: seconds, ARI, found, false, GB", *map(float, found), peak)


if __name__ == "__main__":
    warnings.simplefilter("ignore", nxs.SignedGraphWarning)
    run(simulated, thin, wide, states, assemblies, speed, lengths, large)
