"""Every experiment of Babul, Tian and Lambiotte: python -m tests.benchmarks.paper"""

import argparse
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
from community import community_louvain
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure

import nx_signed as nxs
from tests.benchmarks.measure import row
from tests.graphs import asymmetric_blocks, one_seed_each

LINES = {
    "weak walk, by rank": ("#0072B2", "o"),
    "strong walk, by rank, best p": ("#D55E00", "s"),
    "SRWR, by rank, best p, β, γ": ("#009E73", "^"),
    'method="auto"': ("black", "D"),
}
NOISE = {"flip": "everywhere", "flip_inside": "inside only", "flip_between": "between only"}


def panels(rows, columns, width=3.8, height=3.2, **options):
    figure = Figure((width * columns, height * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def real_networks(quick):
    figure, axes = panels(2, 3, 3.8, 3.9)
    colours = ListedColormap(["#D55E00", "white", "#0072B2"])
    cases = [(nxs.highland_tribes_graph(), 0.7), (nxs.sampson_monastery_graph(), 0.8)]
    for (G, p), line in zip(cases, axes):
        truth = dict(G.nodes("faction"))
        order = sorted(G, key=lambda node: list(truth.values()).index(truth[node]))
        same = np.array([[truth[u] == truth[v] for u in order] for v in order])
        walks = {"adjacency": None, f"strong, p = {p}": nxs.StrongWalk(p), "weak": "weak"}
        for ax, (name, walk) in zip(line, walks.items()):
            if walk is None:
                matrix = nx.to_numpy_array(G, order, weight="sign")
            else:
                S = nxs.similarity_matrix(G, walk, nodelist=order)
                matrix = S + S.T
            found = nxs.signed_communities(G, walk=walk, method="spinglass", seed=0)
            score = nxs.adjusted_rand_index(found, truth)
            wrong = np.count_nonzero(np.triu(np.where(same, matrix < 0, matrix > 0), 1))
            row(G.name, name, f"ARI {score:.4f}", f"{wrong} signs against the factions")
            ax.imshow(np.sign(matrix), cmap=colours, vmin=-1, vmax=1)
            for border in np.flatnonzero(~same.diagonal(1)) + 0.5:
                ax.axhline(border, color="black")
                ax.axvline(border, color="black")
            ax.set(title=f"{G.name}\n{name}: ARI {score:.3f}", xticks=[])
            ax.set_yticks(range(len(order)), order, fontsize=7)
    figure.supxlabel("blue: positive; orange: negative; lines part the known factions", size=10)
    return figure


def four_scores(G, quick):
    seeds, truth = one_seed_each(G), dict(G.nodes("block"))

    def score(walk, method="rank"):
        return nxs.adjusted_rand_index(
            nxs.classify_nodes(G, seeds, walk=walk, method=method), truth
        )

    strong = [nxs.StrongWalk(p) for p in (0.1, 0.3, 0.5, 0.7, 0.85, 0.95, 0.99)]
    grid = product((0.3, 0.6, 0.85, 0.95), (0, 0.25, 0.5, 0.75, 1), (0.5, 0.8, 1))
    srwr = [nxs.SRWR(*parameters) for parameters in grid]
    best = [max(map(score, walks[:: 30 if quick else 1])) for walks in (strong, srwr)]
    return [score("weak"), *best, score("weak", "auto")]


def sweep(ax, title, label, values, make, quick):
    values, graphs = (values[::6], 1) if quick else (values, 10)
    scores = np.array([[four_scores(make(x, s), quick) for s in range(graphs)] for x in values])
    means, spreads = scores.mean(axis=1), scores.std(axis=1)
    for x, mean, spread in zip(values, means, spreads):
        row(title, x, *(f"{m:.2f} ± {s:.2f}" for m, s in zip(mean, spread)))
    for (name, (colour, marker)), mean, spread in zip(LINES.items(), means.T, spreads.T):
        ax.plot(values, mean, color=colour, marker=marker, markersize=4, label=name)
        ax.fill_between(values, mean - spread, mean + spread, color=colour, alpha=0.15, lw=0)
    ax.set(title=title, xlabel=label, ylabel="ARI", ylim=(-0.03, 1.03))


def block_models(quick):
    figure, axes = panels(3, 3)
    levels = [0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.3]
    cases = [(2, "flip"), *product((3, 6), NOISE)]
    for ax, (k, noise) in zip([axes[0, 0], *axes[1:].flat], cases):
        sizes = [50 if k == 6 else 100] * k

        def make(level, seed, sizes=sizes, noise=noise):
            return nxs.signed_sbm(sizes, 0.05, seed=seed, **{noise: level})

        sweep(ax, f"{k} blocks, noise {NOISE[noise]}", "chance of a flip", levels, make, quick)
    thinning = [0, 0.1, 0.2, 0.4, 0.6, 0.8, 1]
    sweep(
        axes[0, 1],
        "3 blocks, asymmetry",
        "a",
        thinning,
        lambda a, seed: asymmetric_blocks(a, 0, seed),
        quick,
    )
    axes[0, 2].axis("off")
    axes[0, 2].legend(*axes[0, 0].get_legend_handles_labels(), loc="center", frameon=False)
    return figure


def walk_lengths(quick):
    figure, axes = panels(1, 3)
    G = nxs.signed_sbm([100] * 3, 0.05, seed=0)
    for ax, p in zip(axes[0], (1, 0.8, 0.5)):
        theory = np.array(list(nxs.expected_walk_length(G, nxs.WeakWalk(p)).values()))
        walks = nxs.sample_walks(G, nxs.WeakWalk(p), walks_per_node=100, seed=0)
        lengths = np.array([len(walk) for walk in walks])
        error = lengths.std() / np.sqrt(len(walks))
        row(f"p = {p}", f"theory {theory.mean():.3f}", f"{lengths.mean():.3f} ± {error:.3f}")
        simulated = lengths.reshape(len(G), -1).mean(axis=1)
        bins = np.histogram_bin_edges(np.r_[theory, simulated], 25)
        ax.hist(theory, bins, color="#0072B2", alpha=0.7, label="theory")
        ax.hist(simulated, bins, color="#E69F00", alpha=0.6, label="mean of 100 walks")
        ax.set(title=f"weak walk, p = {p}", xlabel="walk length", ylabel="nodes")
    axes[0, 2].legend(fontsize=8)
    return figure


def scales(quick):
    """Sixteen tight groups in four loose ones. The kernel's diagonal goes in as self-loops."""
    figure, ((counts, scores),) = panels(1, 2)
    outer = np.arange(16) // 4
    chances = np.where(outer[:, None] == outer, 0.06, 0.004) + 0.6 * np.eye(16)
    G = nxs.signed_sbm([8 if quick else 16] * 16, chances, seed=0)
    fine = dict(G.nodes("block"))
    truths = {"16 tight groups": fine, "4 loose groups": {v: b // 4 for v, b in fine.items()}}
    levels, found = [0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99][:: 4 if quick else 1], []
    for p in levels:
        kernel = nxs.restart_kernel(G, p)
        kernel.add_weighted_edges_from(
            (v, v, own / 2) for v, own in kernel.nodes("self_similarity")
        )
        found.append(community_louvain.best_partition(kernel, random_state=0))
        agreement = [nxs.adjusted_rand_index(found[-1], truth) for truth in truths.values()]
        row(f"p = {p}", f"{len(set(found[-1].values()))} communities", *agreement)
    counts.plot(levels, [len(set(part.values())) for part in found], "o-", color="black")
    counts.set(title="python-louvain on κ(p)", xlabel="p", ylabel="communities", ylim=(0, None))
    for (name, truth), (colour, marker) in zip(truths.items(), LINES.values()):
        agreement = [nxs.adjusted_rand_index(part, truth) for part in found]
        scores.plot(levels, agreement, color=colour, marker=marker, label=name)
    scores.set(title="which scale it finds", xlabel="p", ylabel="ARI", ylim=(0, 1.05))
    scores.legend(loc="lower center", ncols=2, fontsize=8)
    return figure


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="few graphs and coarse grids")
    parser.add_argument(
        "--out", type=Path, help="folder for the plots (docs/figures; build if quick)"
    )
    options = parser.parse_args()
    folder = options.out or Path("build" if options.quick else "docs/figures")
    folder.mkdir(parents=True, exist_ok=True)
    for experiment in (real_networks, walk_lengths, scales, block_models):
        print(f"\n{experiment.__name__}")
        experiment(options.quick).savefig(folder / f"{experiment.__name__}.png", dpi=90)
