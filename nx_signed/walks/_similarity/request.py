"""The arguments that all similarity functions share."""

from contextlib import AbstractContextManager
from dataclasses import dataclass

from nx_signed._core.arguments import InputError, count
from nx_signed._core.messages import argument
from nx_signed._core.workers import Executor, Plan, check_plan, planned
from nx_signed.walks._horizon import Horizon


@dataclass(frozen=True)
class Request:
    """The arguments that say what to keep and how to work, checked."""

    steps: Horizon
    top_k: int | None
    tol: float | None
    executor: Executor
    progress: bool

    def __post_init__(self) -> None:
        check_plan(self.executor, self.tol)
        check_shape(self.steps, self.top_k, self.tol)

    def plan(self, total: int) -> AbstractContextManager[Plan]:
        return planned(self.executor, self.tol, self.progress, total)


def check_shape(steps: Horizon, top_k: int | None, tol: float | None) -> None:
    if top_k is not None:
        count("top_k", top_k)
    if tol is not None and (top_k is None or steps is not None):
        raise InputError(
            f"{argument('tol')} approximates each node's strongest ties in the long run: "
            f"pass {argument('top_k')} with it, and no {argument('steps')} or {argument('time')}"
        )
