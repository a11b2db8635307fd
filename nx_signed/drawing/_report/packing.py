"""A network's numbers in the compact form that the page's script unpacks."""

import base64
import math
from typing import Any

import numpy as np

from nx_signed._core.network import Network, Ties
from nx_signed._core.sparse_ops import row_of_entry, row_sums
from nx_signed._core.types import Floats
from nx_signed.walks._long_run import LongRun
from nx_signed.walks._rules import StrongWalk, WeakWalk, chain_system
from nx_signed.walks._traps import chain_traps

MOST_TIES = 1_000_000  # which take 16 MB, and a browser a few seconds for each walk
MOST_ATTRIBUTES, _LONGEST_TEXT = 12, 200
WALKS = {"weak": WeakWalk(traps="restart"), "strong": StrongWalk()}


def network_data(ties: Ties, most: int) -> dict[str, Any]:
    return {
        "prominence": packed(_in_single_range(ties.prominence), "<f4"),
        "directed": ties.directed,
        "unit": float(ties.degree.max(initial=0) / (ties.rescaled().degree.max(initial=0) or 1)),
        "ties": _ties(ties, most),
    }


def strengths_of(ties: Ties) -> dict[str, list[float]]:
    found: dict[str, list[float]] = {}
    for title, part in (("Friendly", ties.positive), ("Hostile", ties.negative)):
        ways = {" given": part, " received": part.T} if ties.directed else {"": part}
        found |= {title + way: row_sums(matrix).tolist() for way, matrix in ways.items()}
    return found


def attributes_of(network: Network) -> dict[str, list[Any]]:
    def cell(value: Any) -> Any:
        plain = (
            isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 2**53
        )
        return value if plain or value is None else str(value)[:_LONGEST_TEXT]

    found = network.plain_attributes().items()
    return {title: list(map(cell, values)) for title, values in found}


def short(values: Any) -> list[float | None]:
    return [
        None if math.isnan(v) else int(v) if v % 1 == 0 and abs(v) < 1e15 else float(f"{v:.6g}")
        for v in values
    ]


def packed(values: Any, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


def _in_single_range(values: Floats) -> Floats:
    return np.copysign(abs(values).clip(1e-30, 1e30), values)


def _ties(ties: Ties, most: int) -> dict[str, str]:
    """Each tie once, with its sign times its strength, in a unit that suits single precision."""
    parts = ties.rescaled().positive, -ties.rescaled().negative
    tails, heads = np.r_[tuple(map(row_of_entry, parts))], np.r_[parts[0].indices, parts[1].indices]
    values = _in_single_range(np.r_[parts[0].data, parts[1].data])
    kept = np.flatnonzero(ties.directed | (tails <= heads))
    kept = np.sort(np.random.default_rng(0).permutation(kept)[:most])
    kind = "<u2" if ties.size <= 2**16 else "<u4"
    return {
        "tails": packed(tails[kept], kind),
        "heads": packed(heads[kept], kind),
        "values": packed(values[kept], "<f4"),
    }


def walk_data(ties: Ties) -> dict[str, Any]:
    """What the page cannot find from one walk: the weak walk's traps, and without direction each
    walk's length, by which the walk from u to v gives that from v to u.
    """
    ties = ties.rescaled()
    found: dict[str, Any] = {"trap": [-1] * ties.size}
    if not ties.directed:
        lengths = LongRun(ties, WALKS["weak"], 1).lengths
        found["lengths"] = packed(np.where(np.isfinite(lengths), lengths, 1), "<f4")
    traps = chain_traps(chain_system(ties, WALKS["weak"]), np.tile(ties.divisor, 2))
    if traps is not None:
        found |= {
            "trap": traps.home.tolist(),
            "trapShare": short(traps.share[: ties.size].tolist()),
        }
    return found
