"""The passes of `nx_signed._linalg.block_passes`, each fused into one loop over the rows."""

from typing import Any

import numpy as np

from nx_signed._compiled.jit import jit
from nx_signed._compiled.lanes import WIDTH, load, magnitude, spread, store

__all__ = ["WIDTH", "advance", "gather", "multiply", "redirect", "scatter"]


def multiply(links: Any, block: Any, image: Any, shadow: Any) -> Any:
    return _multiply(links.indptr, links.indices, links.data, block, image, shadow)


@jit
def _multiply(starts: Any, others: Any, weights: Any, block: Any, image: Any, shadow: Any) -> Any:
    sums = np.zeros((3, WIDTH), block.dtype)
    along = square = shaded = load(sums, 0)
    for row in range(len(block)):
        own = found = load(block, row)
        for link in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
            found = found - spread(weights[link]) * load(block, others[link])
        store(image, row, found)
        along, square = along + own * found, square + found * found
        shaded = shaded + spread(shadow[row]) * found
    store(sums, 0, along)
    store(sums, 1, square)
    store(sums, 2, shaded)
    return sums


@jit
def advance(
    solution: Any, residual: Any, direction: Any, image: Any, step: Any, gauges: Any
) -> Any:
    sums = np.zeros((4, WIDTH), solution.dtype)
    square = shaded = first = second = load(sums, 0)
    length = load(step, 0)
    for row in range(len(solution)):
        store(solution, row, load(solution, row) + length * load(direction, row))
        left = load(residual, row) - length * load(image, row)
        store(residual, row, left)
        square, shaded = square + left * left, shaded + spread(gauges[0, row]) * left
        first = first + spread(gauges[1, row]) * magnitude(left)
        second = second + spread(gauges[2, row]) * magnitude(left)
    store(sums, 0, square)
    store(sums, 1, shaded)
    store(sums, 2, first)
    store(sums, 3, second)
    return sums


@jit
def redirect(direction: Any, residual: Any, kept: Any) -> None:
    share = load(kept, 0)
    for row in range(len(direction)):
        store(direction, row, load(residual, row) + share * load(direction, row))


@jit
def gather(columns: Any, order: Any, scale: Any, sizes: Any, block: Any) -> None:
    factors = load(sizes, 0)
    for row in range(len(order)):
        store(block, row, load(columns, order[row]) * spread(scale[row]) * factors)


@jit
def scatter(block: Any, order: Any, scale: Any, sizes: Any, columns: Any) -> None:
    factors, wide = load(sizes, 0), np.empty(WIDTH)
    for row in range(len(order)):
        store(wide, 0, load(block, row))
        store(columns, order[row], load(wide, 0) * spread(scale[row]) * factors)
