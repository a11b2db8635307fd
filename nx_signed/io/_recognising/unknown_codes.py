"""What unknown codes might mean, for the advice in a refusal. Nothing is read on these guesses."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from nx_signed._core.types import Floats, Ints
from nx_signed.io._cells.columns import MOST_STEPS
from nx_signed.io._cells.words import spelling, words
from nx_signed.io._recognising.codes import CAST_CODES, FEWEST_COLUMNS, plain_number, stray_codes
from nx_signed.io._recognising.proposals import Roles

Code = str | float
Cells = tuple[Ints, Ints]  # the actor and the item of each


def meanings(unknown: dict[Code, Cells], known: dict[int, Cells], by_rows: bool) -> Iterator[Roles]:
    """Options for a table of votes, the likeliest first.

    `known` are its votes for and against. Only with its actors `by_rows` can it be a questionnaire.
    """
    counts = Counter({code: len(cells[0]) for code, cells in unknown.items()})
    if len(known) == 2:
        # "Strongly for" is no absence.
        if not any(words().votes.get(w) for c in unknown for w in spelling(str(c)).split()[1:]):
            yield {"signs": dict.fromkeys(sorted(unknown, key=str))}
        return
    numbers = {code for code in unknown if not isinstance(code, str)}
    stray = stray_codes(Counter({code: counts[code] for code in numbers}))
    steps = sorted(numbers - set(stray))
    commonest = set(sorted(numbers - {0, 9}, key=counts.__getitem__)[-2:])
    ranked = sorted(unknown, key=lambda code: (code != 1, -counts[code], str(code)))
    # Codes that share the table evenly are the steps of a scale, and not two sides.
    even = 4 * sum(map(counts.__getitem__, ranked[:2])) < 3 * counts.total()
    scale: list[Roles] = []
    if commonest == {1, 6} and numbers <= set(CAST_CODES) and steps != [*range(1, 7)]:
        yield {"signs": {code: CAST_CODES.get(int(code)) for code in sorted(numbers)}}
        return
    if len(steps) > FEWEST_COLUMNS and np.ptp(np.diff(steps)) == 0:
        unanswered = {"signs": dict.fromkeys(map(plain_number, stray))} if stray else {}
        scale = [{"midpoint": plain_number((steps[0] + steps[-1]) / 2)} | unanswered]
    elif (
        even and by_rows and not (numbers or known) and FEWEST_COLUMNS < len(unknown) <= MOST_STEPS
    ):
        items = [len(np.unique(cells[1])) for cells in unknown.values()]
        if 2 * min(items) <= len(
            np.unique(np.concatenate([own[1] for own in unknown.values()]))
        ):  # the columns have no one scale
            return
        scale = [{"form": "observations", "signs": _in_order({c: unknown[c] for c in ranked})}]
    # No two codes are the sides of a vote unless two of them fill half of the table.
    scattered = not known and 2 * sum(sorted(counts.values())[-2:]) < counts.total()
    if (scale and even) or scattered or len(unknown) > MOST_STEPS:
        yield from scale
        return
    pairs = [({a: 1, b: -1}, unknown[a], unknown[b]) for a, b in combinations(ranked, 2)]
    for side, cells in known.items():
        pairs = [({code: -side}, unknown[code], cells) for code in ranked]
    actors = len(np.unique(np.concatenate([own[0] for own in (unknown | known).values()])))

    def merit(pair: tuple[object, Cells, Cells]) -> tuple[bool, float]:
        widely_used = all(2 * len(np.unique(cells[0])) >= actors for cells in pair[1:])
        return widely_used, round(_opposition(*pair[1:]), 3)

    for meant, *_ in sorted(pairs, key=merit, reverse=True)[:2]:
        yield {"signs": meant | {code: None for code in ranked if code not in meant}}
    yield from scale


def _centred(values: Floats, places: Ints) -> Floats:
    return values - (np.bincount(places, values) / np.maximum(np.bincount(places), 1))[places]


def _main_pattern(values: Floats, rows: Ints, columns: Ints) -> Floats:
    """The nearest product of a number for each row and one for each column, by power iteration."""
    across = np.random.default_rng(0).normal(size=columns.max() + 1)
    for _ in range(30):
        down = np.bincount(rows, values * across[columns])
        down = down / (np.linalg.norm(down) or 1)
        across = np.bincount(columns, values * down[rows])
    return down[rows] * across[columns]


def _opposition(one: Cells, other: Cells) -> float:
    """How far two codes part the actors into blocs, which a vote and an absence do not."""
    rows, columns = np.r_[one[0], other[0]], np.r_[one[1], other[1]]
    values = _centred(_centred(np.repeat([1.0, -1.0], [len(one[0]), len(other[0])]), columns), rows)
    return float(values @ _main_pattern(values, rows, columns))


def _in_order(cells: dict[Code, Cells]) -> dict[Code, int]:
    """The ranks of the words under which the columns correlate most (optimal scaling).

    Which end is the top changes no correlation.
    """
    rows, columns = (np.concatenate([own[end] for own in cells.values()]) for end in (0, 1))
    word = np.repeat(np.arange(len(cells)), [len(own[0]) for own in cells.values()])
    fits = []
    for scores in np.eye(len(cells)):
        for _ in range(10):
            values = _centred(scores[word], columns)
            values /= np.linalg.norm(values) or 1
            pattern = _main_pattern(values, rows, columns)
            scores = np.bincount(word, pattern) / np.bincount(word)
        fits.append(
            (
                round(float(values @ pattern), 3),
                (scores * np.sign(scores[0] - scores[1])).argsort().tolist(),
            )
        )
    return {list(cells)[place]: rank for rank, place in enumerate(max(fits)[1], 1)}
