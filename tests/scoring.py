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
