"""The one rule that chooses a model, with or without a number of groups or seeds.

1. If at least half of all pairs have a tie, and the ties differ in strength: dense weights.
2. If the ties cluster in circles that are friendly to each other: cohesive groups.
3. Otherwise sparse signs; and if that finds no evidence of factions, cohesive groups after all.
"""

from collections.abc import Callable, Iterator

from nx_signed._clustering.models.base import Model, Problem
from nx_signed._clustering.models.cohesive_groups import (
    CohesiveGroups,
    FaintGroups,
    has_friendly_circles,
)
from nx_signed._clustering.models.dense_weights import DenseWeights, is_dense_and_weighted
from nx_signed._clustering.models.sparse_signs import SparseSigns
from nx_signed._options import MODELS
from nx_signed._runtime.arguments import InputError, choice
from nx_signed._runtime.memory import require_memory
from nx_signed._runtime.messages import argument, note
from nx_signed._types import Ints

_MODELS: dict[str, type[Model]] = {
    model.name: model for model in (SparseSigns, DenseWeights, CohesiveGroups)
}
_DENSE_COPIES = 7  # the table, its eigenvectors and their workspace, and the common mode's fit


def checked_model(model: str | None, method: str) -> str | None:
    if model is not None and method != "auto":
        raise InputError(f"{argument('model')} belongs to {argument('method', 'auto')} alone")
    return None if model is None else choice("model", model, MODELS)


def solve(problem: Problem, named: str | None, ask: Callable[[Model], Ints | None]) -> Ints:
    """The labels that `ask` gets from the named model, or from the one that the rule chooses."""
    for kind, reason in _candidates(problem, named):
        if kind is DenseWeights:
            size = problem.ties.size
            advice = f"Pass {argument('model', CohesiveGroups.name)}."
            require_memory(8.0 * _DENSE_COPIES * size**2, f"a table of {size:,} nodes", advice)
        labels = ask(kind(problem))
        if labels is not None:
            if reason:
                others = " or ".join(argument("model", m) for m in _MODELS if m != kind.name)
                note(f"the model is {kind.title}, because {reason}; {others} overrides")
            return labels
    raise InputError(
        "the sparse-signs model finds no evidence of such factions in this network: "
        f"leave out {argument('model')}, or pass {argument('model', CohesiveGroups.name)}"
    )


def _candidates(problem: Problem, named: str | None) -> Iterator[tuple[type[Model], str]]:
    if named:
        yield _MODELS[named], ""
    elif is_dense_and_weighted(problem.given):
        yield DenseWeights, "most pairs have a tie and the ties differ in strength"
    elif has_friendly_circles(problem):
        yield CohesiveGroups, "the ties cluster in circles that are friendly to each other"
    else:
        yield SparseSigns, "the signs of the ties show factions"
        yield FaintGroups, "the ties are too few or too mixed to fit a block model"
