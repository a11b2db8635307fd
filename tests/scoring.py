"""Scores against the blocks that a test graph was made from."""

import numpy as np
from scipy.optimize import linear_sum_assignment

import nx_signed as nxs


def block_ari(found, G):
    return nxs.adjusted_rand_index(found, dict(G.nodes("block")))


def calibration_error(graphs, k):
    """The mean gap, over ten bins, between the stated confidence and the share that is right."""
    stated, right = [], []
    for G in graphs:
        found, block = nxs.signed_communities(G, k, seed=0), dict(G.nodes("block"))
        sure, blocks = nxs.community_confidence(G, found), max(block.values()) + 1
        overlap = [np.bincount([block[v] for v in group], minlength=blocks) for group in found]
        meant = dict(zip(*linear_sum_assignment(overlap, maximize=True)))
        for number, group in enumerate(found):
            stated += [sure[node] for node in group]
            right += [block[node] == meant.get(number) for node in group]
    bins = np.minimum(10 * np.array(stated), 9).astype(int)
    return abs(np.bincount(bins, np.subtract(stated, right))).sum() / len(stated)


def has_factions(G, seed=0):
    return any(level.kind == "factions" for level in nxs.community_levels(G, seed=seed))


def three_scores(G):
    """The ARI of the default, of the groups when told their number, and of the best level."""
    k = len({block for _, block in G.nodes("block")})
    found = nxs.signed_communities(G, seed=0), nxs.signed_communities(G, k, seed=0)
    levels = [block_ari(level.communities, G) for level in nxs.community_levels(G, seed=0)]
    return [*(block_ari(groups, G) for groups in found), max(levels, default=0.0)]


def share_moved(G, seeds, least=0.9):
    """Of the nodes with this confidence, the share that each other seed puts in another group."""
    found = nxs.signed_communities(G, seed=0)
    sure = {v for v, chance in nxs.community_confidence(G, found).items() if chance >= least}
    shares = []
    for other in (nxs.signed_communities(G, seed=seed) for seed in seeds):
        kept = (max((group & rival for rival in other), key=len) for group in found)
        shares.append(1 - sum(len(group & sure) for group in kept) / len(sure))
    return shares
