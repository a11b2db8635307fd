"""Chooses a model by cross-validation: how well do its groups predict ties that it did not see?

Some ties are held out, each model sketches groups from the rest, and the groups are scored by their
signed modularity on the held-out ties:

    score = Σ w (1[both ends in one group] - chance of that) / Σ |w|

The sum is over the held-out ties, whose signed strengths are w. A search can fit any ties that it
sees, but on held-out ones the groups of a random network score 0. So the same score says whether
there are groups at all.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from nx_signed._core.arguments import InputError, choice
from nx_signed._core.messages import argument, note
from nx_signed._core.network import Ties
from nx_signed._core.options import MODELS, ModelName
from nx_signed._core.progress import doing
from nx_signed._core.sparse_ops import items_of_each
from nx_signed._core.types import Ints
from nx_signed.community._models.base import QUICK, Model, Problem, SharedResults
from nx_signed.community._models.cohesive_groups import CohesiveGroups, FaintGroups
from nx_signed.community._models.dense_weights import (
    SMALL_TABLE,
    DenseWeights,
    resembles_correlations,
)
from nx_signed.community._models.sparse_signs import FaintSigns, SparseSigns
from nx_signed.community._modularity import Modularity
from nx_signed.community._partitions import compact
from nx_signed.community._search.maximising import maximise, sketch

Answer = TypeVar("Answer")

_MODELS_BY_PREFERENCE = DenseWeights, SparseSigns, CohesiveGroups  # the earlier one wins a draw
_FOLDS = 4, 10  # parts, hidden one at a time. A network of few ties can spare only a tenth.
_FEW_TIES = 300
_MIN_HELD_OUT_TIES = 500  # ties, which one part of a large network has by itself
# In standard errors: the score that shows groups, which chance gives once in 700 networks, and
# the lead by which one model beats another that we would otherwise prefer.
_MIN_HELD_OUT_Z, _MIN_LEAD_Z = 3.0, 4.0
_MIN_MODULARITY_LEAD = 0.03  # a lead in modularity too small to matter, however many ties there are
_MIN_SIZE_TO_SPLIT = 12  # nodes; a smaller group has too few ties to hide
_MIN_INNER_MODULARITY = 0.05  # of modularity, which a few stray members of a group can give
_MIN_TABLE_SIZE = 4  # nodes, for two groups of two
_MAX_RATING_STEPS = 10  # a scale with more different strengths than this is a measurement


class Score(NamedTuple):
    """The signed modularity of some groups, and its standard error if they were drawn blind."""

    value: float
    error: float
    friendly_value: float = 0.0  # the same two, for the friendly ties' part of the sum
    friendly_error: float = 0.0

    def beats(self, other: float = 0.0, errors: float = _MIN_LEAD_Z) -> bool:
        return self.value - other > max(errors * self.error, _MIN_MODULARITY_LEAD)


def score_of(tested: Ties, whole: Ties, labels: Ints) -> Score:
    """The modularity of the `tested` ties, with chance judged from the degrees of the `whole`."""
    tails, heads, friendly, hostile = tested.pairs
    inside, total = labels[tails] == labels[heads], (friendly + hostile).sum() or 1
    terms = []
    for shares, degree in (
        (friendly / total, whole.positive_degree),
        (-hostile / total, whole.degree - whole.positive_degree),
    ):
        volumes = np.bincount(labels, degree) / (degree.sum() or 1)
        chance = (volumes[labels[tails]] + volumes[labels[heads]]) / 2  # of falling inside
        terms.append((shares @ (inside - chance), shares**2 @ (chance * (1 - chance)).clip(0)))
    (value, variance), (friendly_value, friendly_variance) = np.sum(terms, axis=0), terms[0]
    return Score(value, variance**0.5, friendly_value, friendly_variance**0.5)


def _train_test_split(ties: Ties, chosen: np.ndarray) -> tuple[Ties, Ties]:
    """The ties that a search may see, and the hidden ones on which it is tested."""

    def only(kept: np.ndarray) -> Ties:
        return ties.by_pair(lambda friendly, hostile: (friendly * kept, hostile * kept))

    training, (tails, heads, *_) = only(~chosen), ties.pairs
    # No search can predict a tie between parts that nothing else joins.
    part = training.components()
    return training, only(chosen & (part[tails] == part[heads]))


@doing("looking inside the groups")
def split_within_groups(problem: Problem, labels: Ints) -> Ints:
    """Split each group that, taken as a network of its own, has groups that predict its ties."""
    finer, rng, whole = compact(labels), problem.rng, problem.ties.rescaled()
    for members in list(items_of_each(finer)):
        if len(members) < _MIN_SIZE_TO_SPLIT:
            continue
        ties = whole.among(members)
        training, held_out = _train_test_split(
            ties, rng.permutation(len(ties.pairs[0])) % _FOLDS[0] == 0
        )
        if score_of(held_out, ties, sketch(Modularity.of(training), rng)).beats(
            _MIN_INNER_MODULARITY
        ):
            finer[members] = finer.max() + 1 + maximise(Modularity.of(ties), rng, QUICK)
        problem.advance(1)
    return compact(finer)


def checked_model(model: str | None, method: str = "auto") -> ModelName | None:
    if model is not None and method != "auto":
        raise InputError(f"{argument('model')} belongs to {argument('method', 'auto')} alone")
    return None if model is None else choice("model", model, MODELS)


class ModelSelection:
    """The choice of a model for one network. It does not depend on the user's seed."""

    def __init__(self, problem: Problem, named: str | None = None) -> None:
        self._problem, self._named, self.notes_its_choice = problem, named, True
        ties, size = problem.given.loopless(), problem.ties.size
        self._is_table = size >= _MIN_TABLE_SIZE and 2 * ties.neighbours.sum() >= size * (size - 1)
        # Correlations all come from the same records and share their noise, so a hidden one can
        # be predicted from the others even where there is nothing but noise.
        self.is_measured = (
            self._is_table
            and not ties.directed
            and len(np.unique(ties.mixed(1, 1).data)) > min(_MAX_RATING_STEPS, size)
            and (size > SMALL_TABLE or resembles_correlations(ties.mixed(1, -1).toarray()))
        )

    @cached_property
    def ties(self) -> Ties:
        """The problem's ties, in a unit whose squares cannot overflow."""
        return self._problem.ties.rescaled()

    @cached_property
    @doing("choosing a model")
    def scores(self) -> dict[type[Model], Score]:
        """Each model's score on the hidden ties."""
        ties, rng = self.ties, np.random.default_rng(0)
        count = len(ties.pairs[0])
        folds = _FOLDS[count < _FEW_TIES]
        fold = rng.permutation(count) % folds
        candidates = [
            kind for kind in _MODELS_BY_PREFERENCE if self._is_table or kind is not DenseWeights
        ]
        found = []
        for number in range(
            1 if count >= folds * _MIN_HELD_OUT_TIES else max(min(folds, count), 1)
        ):
            training, held_out = _train_test_split(ties, fold == number)
            problem = replace(self._problem, given=training, rng=rng, known=SharedResults())
            found.append([score_of(held_out, ties, kind(problem).sketch()) for kind in candidates])
            problem.advance(1)
        means = np.mean(found, axis=0)
        means[:, 1::2] = np.linalg.norm(found, axis=0)[:, 1::2] / len(found)  # the errors
        return {kind: Score(*own) for kind, own in zip(candidates, means.tolist())}

    @property
    def predicts_held_out(self) -> bool:
        """Whether any model's groups say something of ties that it did not see."""
        return any(score.beats(errors=_MIN_HELD_OUT_Z) for score in self.scores.values())

    def predicts_held_out_friendship(self, errors: float) -> bool:
        """The same, with the friendly ties alone beyond chance by so many standard errors.

        A few scapegoats make hostile ties easy to predict in a network that has no groups.
        """
        return self.predicts_held_out and any(
            score.friendly_value > max(errors * score.friendly_error, _MIN_MODULARITY_LEAD / 2)
            for score in self.scores.values()
        )

    @property
    def block_model(self) -> type[SparseSigns]:
        return SparseSigns if self.predicts_held_out else FaintSigns

    @cached_property
    def ranking(self) -> list[tuple[Model, str]]:
        """The winner and then its stand-ins, each with the reason to take it."""
        problem = self._problem
        if self._named:
            return [
                (kind(problem), "") for kind in _MODELS_BY_PREFERENCE if kind.name == self._named
            ]
        if self.is_measured:
            return [(DenseWeights(problem), "most pairs have a tie, on a fine scale of strength")]
        best = max(self.scores.values())
        kinds = [kind for kind, score in self.scores.items() if not best.beats(score.value)]
        why = "no other model predicts hidden ties clearly better"
        ranked: list[tuple[Model, str]] = []
        for kind in kinds:
            model = (self.block_model if kind is SparseSigns else kind)(problem)
            if not isinstance(model, DenseWeights) or model.has_groups():
                ranked.append((model, why))
        if kinds == [CohesiveGroups]:
            return [(ranked[0][0], "its groups predict hidden ties best")]
        stand_in = CohesiveGroups if self.predicts_held_out else FaintGroups
        last = stand_in(problem), "the ties are too few or too mixed for a block model"
        return [*(entry for entry in ranked if not isinstance(entry[0], CohesiveGroups)), last]

    @doing("searching for groups")
    def first(self, ask: Callable[[Model], Answer | None]) -> Answer:
        """The first answer that a model gives. A note says which model, if the choice was ours."""
        for model, reason in self.ranking:
            if (answer := ask(model)) is not None:
                if reason and self.notes_its_choice:
                    others = " or ".join(argument("model", m) for m in MODELS if m != model.name)
                    note(f"the model is {model.title}, because {reason}; {others} overrides")
                return answer
        raise InputError(
            "the sparse-signs model finds no evidence of such factions in this network: "
            f"leave out {argument('model')}, or pass {argument('model', CohesiveGroups.name)}"
        )
