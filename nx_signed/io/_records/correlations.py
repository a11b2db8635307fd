"""Correlations between columns of numbers that may have gaps, and which of them become ties."""

from collections.abc import Callable, Hashable
from itertools import combinations

import numpy as np
from scipy.special import stdtr

from nx_signed._core.building import BYTES_PER_EDGE, Attributes, signed_attributes
from nx_signed._core.memory import require_memory
from nx_signed._core.messages import argument, in_words, note
from nx_signed._core.statistics import discoveries
from nx_signed._core.types import Floats, Ints
from nx_signed.io._base.journal import assume, journal, skip
from nx_signed.io._base.listing import Listing, Observations
from nx_signed.io._base.options import Correlating
from nx_signed.io._base.problems import BadFile, column_of, listed
from nx_signed.io._cells.values import PRINTED

Nodes = list[tuple[Hashable, Attributes]]
_NAMED = 8
_ROUNDING = 1e-12  # of a variance, beside the squares that it is the difference of
_CASES_PER_VARIABLE = 2  # with fewer, the inverse of the correlations is mostly noise
_SINGULAR = 1e-8  # the lowest eigenvalue that an inverse can bear


def correlation_listing(found: Observations, how: Correlating) -> Listing:
    """A tie for each pair of variables."""
    names, columns, left_out = [name for name, _ in found.variables], found.columns, found.left_out
    if len(names) < 2:
        raise BadFile(
            f"correlations need two columns of numbers, and these are not: {listed(left_out)}"
        )
    pairs = len(names) ** 2 / 2
    require_memory(BYTES_PER_EDGE * pairs, f"{pairs:,.0f} correlations", "Pass fewer columns.")
    X = np.column_stack(columns)
    infinite = np.flatnonzero(np.isinf(X).any(axis=0)).tolist()
    if infinite:
        column = infinite[0]
        raise BadFile(f"column {names[column]!r} has an infinite value")
    if _are_correlations(X):
        return _of_matrix(found.variables, np.where(np.isnan(X), X.T, X), how)
    present = ~np.isnan(X)
    varying = np.where(present, X, -np.inf).max(axis=0, initial=-np.inf) > np.where(
        present, X, np.inf
    ).min(axis=0, initial=np.inf)
    if not varying.all():
        constant = [name for name, varies in zip(names, varying) if not varies]
        assume(
            f"a column that never varies has no correlations, and so no ties: {listed(constant)}"
        )
    kept, X = np.flatnonzero(varying), X[:, varying]
    cases = (~np.isnan(X)).T.astype(float) @ ~np.isnan(X)
    R = _spearman(X) if how.method == "spearman" else pearson(X)
    typical = float(np.median(cases)) if len(kept) else 0
    turned = _turned(names, how, lambda: kept[reversed_items(R, typical)])
    sides = np.where(np.isin(kept, turned), -1, 1)
    R *= np.outer(sides, sides)
    if how.reverse == () and are_on_a_short_scale(X):
        _remark_on([names[column] for column in kept[reversed_items(R, typical)].tolist()])
    form = (
        f"the {how.method.title()} correlations of {len(names):,} variables over {len(X):,} cases"
    )
    if how.partial and len(kept) > 1:
        R, shrinkage = _partial(R, cases, [names[column] for column in kept.tolist()])
        form = form.replace("the ", "the partial ")
        if shrinkage:
            form += f", shrunk by {shrinkage:.2g}"
    one, other = np.triu_indices(len(R), 1)
    values = R[one, other]
    skip(int(np.isnan(values).sum()), "pair", "without enough cases in common")
    wanted = np.nan_to_num(values) != 0
    if how.alpha is not None:
        p = _p_values(values, cases[one, other] - (len(R) if how.partial else 2))
        wanted &= discoveries(p, how.alpha)
        skip(int((np.nan_to_num(values) != 0).sum() - wanted.sum()), "correlation", "within chance")
    form += _with_turned(names, turned, how)
    if left_out:
        form += f", without the columns {listed(left_out)}"
    return _listing(found.variables, kept[one[wanted]], kept[other[wanted]], values[wanted], form)


def _turned(names: list[Hashable], how: Correlating, find: Callable[[], Ints]) -> list[int]:
    """The places of the variables to turn round."""
    if how.reverse is not True:
        return [column_of(names, name, "reverse") for name in how.reverse or ()]
    found = find().tolist()
    if found:
        note(
            f"{listed(names[column] for column in found)} were taken to be asked in reverse, and "
            f"turned round; {argument('reverse')} also takes their names, and "
            f"{argument('reverse', False)} turns none"
        )
    return found


def _with_turned(names: list[Hashable], turned: list[int], how: Correlating) -> str:
    if not turned:
        return ", of which none looks reversed" if how.reverse is True else ""
    return f", with {listed(names[column] for column in turned)} turned"


def _remark_on(suspects: list[Hashable]) -> None:
    if suspects:
        who = in_words([repr(name).replace("; ", ", ") for name in suspects], _NAMED)
        verb = "looks" if len(suspects) == 1 else "look"
        journal().remarks.append(f"{who} {verb} {LOOK_REVERSED}")


def _listing(nodes: Nodes, tails: Ints, heads: Ints, values: Floats, form: str) -> Listing:
    ties = list(signed_attributes(values))
    mutual = np.ones(len(values), bool)
    why = "as correlations are"
    return Listing(
        nodes, tails, heads, ties, mutual, False, form=form, why=why, may_be_friendly=True
    )


def _are_correlations(X: Floats) -> bool:
    """Whether the table is a correlation matrix already, or one triangle of it."""
    if X.shape[0] != X.shape[1] or not np.allclose(X.diagonal(), 1):
        return False
    filled = np.nan_to_num(np.where(np.isnan(X), X.T, X))
    return bool(
        abs(filled).max() < 1 + 1e-6
        and (filled % 1).any()
        and np.allclose(filled, filled.T, atol=PRINTED)
    )


def recorrelated(listing: Listing, how: Correlating) -> Listing:
    """The ties of a matrix of correlations, as the flags for correlations would have them."""
    R = np.eye(len(listing.nodes))
    R[listing.tails, listing.heads] = R[listing.heads, listing.tails] = [
        t["weight"] for t in listing.ties
    ]
    return _of_matrix(listing.nodes, R, how)


def _of_matrix(nodes: Nodes, R: Floats, how: Correlating) -> Listing:
    if how.alpha is not None or how.method != "pearson":
        raise BadFile("it holds correlations already, and ranks or significance need the cases")
    names, form = [name for name, _ in nodes], "a matrix of correlations, taken as they are"
    R, sides = np.triu(R) + np.triu(R, 1).T, np.ones(len(R))
    sides[turned := _turned(names, how, lambda: reversed_items(R))] = -1
    R *= np.outer(sides, sides)
    if how.partial:
        if np.isnan(R).any() or np.linalg.eigvalsh(R)[0] < _SINGULAR:
            raise BadFile(
                "these correlations have gaps, or no data could have them all, so they have no "
                "partial correlations: start from the cases"
            )
        R, form = _held_fixed(R), "the partial correlations of a matrix of correlations"
    one, other = np.nonzero(np.triu(np.nan_to_num(R), 1))
    form += _with_turned(names, turned, how)
    return _listing(nodes, one, other, R[one, other], form)


def _held_fixed(R: Floats) -> Floats:
    precision = np.linalg.inv(R)
    return -precision / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))


def pearson(X: Floats) -> Floats:
    """For each two columns, over the rows in which both have a value; NaN if undefined."""
    present = ~np.isnan(X)
    counts = np.maximum(present.sum(axis=0), 1)
    Z = np.where(present, X - np.nansum(X, axis=0) / counts, 0)
    Z /= np.maximum(abs(Z).max(axis=0, initial=0), np.finfo(float).tiny)
    products = Z.T @ Z
    if present.all():
        squares = spread = np.broadcast_to(products.diagonal()[:, None], products.shape)
    else:
        has = present.astype(float)
        shared, sums, squares = np.maximum(has.T @ has, 1), Z.T @ has, (Z**2).T @ has
        products, spread = products - sums * sums.T / shared, squares - sums**2 / shared
    spread = np.where(spread > _ROUNDING * squares, spread, np.nan)
    R = (products / np.sqrt(spread * spread.T)).clip(-1, 1)
    return np.where(abs(R) < _ROUNDING, 0, R)


def _ranks(codes: Ints) -> Floats:
    """From 1, with the mean rank for equal values."""
    counts = np.bincount(codes)
    return (np.cumsum(counts) - (counts - 1) / 2)[codes]


def _spearman(X: Floats) -> Floats:
    """Pearson's correlation of the ranks, which each pair takes among the cases that it shares."""
    present, ranked = ~np.isnan(X.T), np.full(X.shape, np.nan)
    codes = [np.unique(column, return_inverse=True)[1] for column in X.T]
    for column, has in enumerate(present):
        ranked[has, column] = _ranks(codes[column][has])
    R, gaps = pearson(ranked), [has.tobytes() for has in present]
    for one, other in combinations(range(len(R)), 2) if len(set(gaps)) > 1 else ():
        if gaps[one] != gaps[other]:
            both = present[one] & present[other]
            a, b = (_ranks(codes[c][both]) - (both.sum() + 1) / 2 for c in (one, other))
            scale = np.sqrt((a @ a) * (b @ b))
            R[one, other] = R[other, one] = a @ b / scale if scale else np.nan
    return R


def _partial(R: Floats, cases: Floats, names: list[Hashable]) -> tuple[Floats, float]:
    """Each pair's correlation with all other variables held fixed, and the shrinkage it took.

    The shrinkage is the share of the correlations' squares that is sampling noise (Schäfer and
    Strimmer, 2005), and more if gaps have made the correlations inconsistent.
    """
    unknown = np.argwhere(np.isnan(R))
    if len(unknown):
        one, other = unknown[0]
        raise BadFile(
            f"{names[one]!r} and {names[other]!r} have too few cases in common for partial "
            "correlations: leave one of them out"
        )
    lowest, shrinkage = np.linalg.eigvalsh(R)[0], 0.0
    if cases.min() < _CASES_PER_VARIABLE * len(R) or lowest < _SINGULAR:
        pairs = np.triu_indices(len(R), 1)
        noise = ((1 - R[pairs] ** 2) ** 2 / np.maximum(cases[pairs] - 1, 1)).sum()
        least = 2 * max(-lowest, 0) / (1 - min(lowest, 0)) + 0.01
        shrinkage = float(np.clip(noise / ((R[pairs] ** 2).sum() or 1), min(least, 0.99), 0.99))
        assume(
            f"{cases.min():,.0f} cases do not determine the partial correlations of {len(R):,} "
            f"variables, so the correlations were first shrunk towards 0 by {shrinkage:.2g}. The "
            "ties are weaker than the true ones; fewer variables would avoid that"
        )
    return _held_fixed((1 - shrinkage) * R + shrinkage * np.eye(len(R))), shrinkage


def _p_values(r: Floats, freedom: Floats) -> Floats:
    """Two-sided, by Student's t."""
    if len(r) and (freedom < 1).all():
        raise BadFile(f"there are too few cases to test anything: leave out {argument('alpha')}")
    t = abs(r) * np.sqrt(np.maximum(freedom, 0) / np.maximum(1 - r**2, 1e-300))
    return np.where(np.isnan(r) | (freedom < 1), 1.0, 2 * stdtr(np.maximum(freedom, 1), -t))


# Finds the items of a questionnaire that were asked in reverse.
#
# Items that measure one trait are all correlated, some of them negatively. So the items are sorted
# into traits by the rotated principal components of their correlations (varimax; Kaiser, 1958), and
# in each trait those that point against its majority are the reversed ones.


# The words by which a graph's ``reading`` says that its variables should probably be turned.
LOOK_REVERSED = "as if asked in reverse"

_MIN_LOADING = 0.3  # the usual least correlation with a trait, for an item to belong to it
_MAX_SCALE_STEPS = 10  # as from 0 to 10
_MAX_ROTATIONS, _TOLERANCE = 200, 1e-8


def reversed_items(R: Floats, cases: float = np.inf) -> Ints:
    """The places of the reversed items, given their correlations over about so many cases."""
    R = np.nan_to_num(R)
    np.fill_diagonal(R, 1)
    values, vectors = np.linalg.eigh(R)
    # The eigenvalues of pure noise end about here (Marchenko and Pastur, 1967).
    strong = values > (1 + np.sqrt(len(R) / max(cases, 1))) ** 2 + 1e-9
    if not strong.any():
        return np.empty(0, np.intp)
    loadings = _varimax(vectors[:, strong] * np.sqrt(values[strong]))
    trait = abs(loadings).argmax(axis=1)
    own = loadings[np.arange(len(R)), trait]
    side = np.sign(own) * (abs(own) >= _MIN_LOADING)
    # Where the two sides of a trait are equally many, its first item is taken as it is.
    first = np.zeros(loadings.shape[1])
    first[trait[side != 0][::-1]] = side[side != 0][::-1]
    majority = np.sign(np.bincount(trait, side, len(first)) + first / 2)
    return np.flatnonzero(side * majority[trait] < 0)


def _varimax(loadings: Floats) -> Floats:
    rotation, before = np.eye(loadings.shape[1]), 0.0
    for _ in range(_MAX_ROTATIONS):
        turned = loadings @ rotation
        slope = loadings.T @ (turned**3 - turned * (turned**2).mean(axis=0))
        left, values, right = np.linalg.svd(slope)
        rotation = left @ right
        if values.sum() <= before * (1 + _TOLERANCE):
            break
        before = values.sum()
    return loadings @ rotation


def are_on_a_short_scale(X: Floats) -> bool:
    """Whether the values are whole steps of one scale, as from 1 to 5, and not measurements."""
    values = X[~np.isnan(X)]
    if not len(values) or (values % 1).any():
        return False
    steps = np.ptp(values)
    spans = np.nanmax(X, axis=0) - np.nanmin(X, axis=0)
    return bool(2 <= steps <= _MAX_SCALE_STEPS and np.median(spans) >= steps - 1)
