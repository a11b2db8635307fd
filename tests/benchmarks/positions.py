"""Absences, positions, blends and tensions: python -m tests.benchmarks.positions"""

import warnings

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

import nx_signed as nxs
from tests.benchmarks.factions import FIRST
from tests.benchmarks.measure import row, run
from tests.opinions import (
    continuum,
    parliament_with_turnover,
    quiet_camps,
    sparse_line,
    summed_ratings,
)

SEEDS = range(FIRST, FIRST + 20)
PLACES = {
    "signed_positions": nxs.signed_positions,
    "SHEEP": lambda G: nxs.signed_positions(G, method="sheep"),
    "walk_embedding": lambda G: nxs.walk_embedding(G, 1),
}


def score(G, attribute="block"):
    return nxs.adjusted_rand_index(nxs.signed_communities(G, seed=0), dict(G.nodes(attribute)))


def blends(G):
    return bool(nxs.community_summary(G, nxs.signed_communities(G, seed=0))["blends"])


def order_kept(places, truth):
    return abs(spearmanr([places[v][0] for v in truth], list(truth.values()))[0])


def absences(data):
    row("ARI, told nothing", "neutral", "unknown")
    cases = {"turnover": ([parliament_with_turnover(seed) for seed in SEEDS], "block")}
    for stem in ("senate109", "bundestag19", "ep1", "un"):
        B = nxs.read_graph(data / f"{stem}_votes.csv")
        actor = next(iter(B.nodes.values()))
        cases[stem] = [B], next(name for name in ("party", "group", "bloc") if name in actor)
    for name, (graphs, known) in cases.items():
        scores = [
            np.mean([score(nxs.agreement_graph(B, absences=rule), known) for B in graphs])
            for rule in ("neutral", "unknown")
        ]
        row(name, *scores)


def lines():
    row("Spearman", *PLACES)
    for name, options in {
        "sparse line": {},
        "larger hubs": {"tail": 1.5},
        "larger hubs, noisier signs": {"tail": 1.5, "steepness": 8},
    }.items():
        graphs = [sparse_line(seed, **options) for seed in SEEDS]
        kept = [[order_kept(f(G), dict(G.nodes("place"))) for G in graphs] for f in PLACES.values()]
        row(name, *np.mean(kept, axis=1))


def senate(data):
    B = nxs.read_graph(data / "S107_votes.csv.gz", nodes=data / "S107_members.csv.gz")
    G = nxs.agreement_graph(B, absences="unknown")
    scores = {v: own for v, own in G.nodes("nokken_poole_dim1") if own is not None}
    row("Spearman, 107th Senate", *PLACES)
    for party in (None, "Democrat", "Republican"):
        truth = {v: own for v, own in scores.items() if party in (None, G.nodes[v]["party"])}
        row(party or "all", *(order_kept(find(G), truth) for find in PLACES.values()))


def blend_rates():
    row("20 networks of", "with a blend")
    for name, make in {
        "votes on a continuum, 150 members": lambda s: nxs.agreement_graph(continuum(s)),
        "the same, 100 members": lambda s: nxs.agreement_graph(continuum(s, members=100)),
        "sparse line": sparse_line,
        "block model": lambda s: nxs.signed_sbm([80] * (2 + s % 3), 0.1, flip=0.15, seed=s),
    }.items():
        row(name, sum(blends(make(seed)) for seed in SEEDS))


def blends_in_senates(data):
    votes = pd.read_csv(data / "senate_1997_2020.csv.gz")
    found = []
    for _, own in votes.groupby((votes["date"].str[:4].astype(int) - 1997) // 2):
        if len(own) > 1000:
            B = nxs.as_signed_graph(own)
            found.append(blends(nxs.agreement_graph(B, absences="unknown")))
    row("Senates", len(found), "with a blend", sum(found))


def camps():
    found = 0
    for seed in SEEDS:
        G = quiet_camps(seed, circles=(1 + seed % 3, 3))
        found += any(
            nxs.adjusted_rand_index(level.communities, dict(G.nodes("camp"))) > 0.9
            and nxs.community_summary(G, level.communities)["tensions"] == [(0, 1)]
            for level in nxs.community_levels(G, seed=0)
        )
    row("quiet camps that are a level with a tension", found, "of", len(SEEDS))
    row("ARI on summed ratings", np.mean([score(summed_ratings(seed)) for seed in SEEDS]))


def questionnaire(data):
    items = pd.read_csv(data / "bfi_items.csv", index_col="item")
    G = nxs.correlation_graph(pd.read_csv(data / "bfi_answers.csv")[items.index], reverse=True)
    found = nxs.signed_communities(G, seed=0)
    row("questionnaire, reverse=True", nxs.adjusted_rand_index(found, items["trait"].to_dict()))


if __name__ == "__main__":
    warnings.simplefilter("ignore", nxs.SignedGraphWarning)
    run(absences, lines, senate, blend_rates, blends_in_senates, camps, questionnaire)
