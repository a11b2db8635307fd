"""What a user can say about a file that does not say it itself."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from nx_signed._core.arguments import InputError, choice, number
from nx_signed._core.edge_values import as_number
from nx_signed._core.messages import argument, bare_argument
from nx_signed._core.options import CORRELATIONS, FORMS, MISSING_RULES

Choice: TypeAlias = str | int | None
Choices: TypeAlias = Choice | Sequence[str | int]


@dataclass(frozen=True)
class Correlating:
    """How observations become ties: the keyword arguments of `correlation_graph`, checked."""

    method: str = "pearson"
    partial: bool = False
    alpha: float | None = None
    reverse: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        choice("method", self.method, CORRELATIONS)
        if self.alpha is not None:
            number("alpha", self.alpha, ends="()")


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read_graph`, checked."""

    directed: bool | None = None
    form: str | None = None
    network: Choice | tuple[Choice, Choice] = None
    source: Choice = None
    target: Choice = None
    sign: Choice = "sign"
    weight: Choice = "weight"
    signs: Mapping[Any, float | None] | None = None
    midpoint: float | None = None
    missing: str = "error"
    where: Mapping[Any, Any] | None = None
    nodes: Any = None
    header: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    friendly: Choices = None
    hostile: Choices = None
    threshold: float | None = None
    correlating: Correlating = Correlating()

    @property
    def has_sign_columns(self) -> bool:
        return any(given not in (None, [], ()) for given in (self.friendly, self.hostile))

    def __post_init__(self) -> None:
        for name, value in (("directed", self.directed), ("header", self.header)):
            if value not in (None, True, False):
                raise InputError(f"{name} must be True, False or None, not {value!r}")
        if isinstance(self.network, tuple | list) and len(self.network) != 2:
            raise InputError(
                f"{bare_argument('network')} must name one network, or a positive and a "
                f"negative one, not {self.network!r}"
            )
        choice("missing", self.missing, MISSING_RULES)
        if self.form is not None:
            choice("form", self.form, FORMS)
        if self.has_sign_columns and self.form not in (None, "edges"):
            raise InputError(f"{argument('form', self.form)} has no columns for each sign to name")
        if self.threshold is not None:
            number("threshold", self.threshold, 0, math.inf, ends="[)")
        if self.decimal is not None:
            choice("decimal", self.decimal, (".", ","))
        if self.midpoint is not None:
            number("midpoint", self.midpoint, -math.inf, math.inf, ends="()")
        for name, given in (("signs", self.signs), ("where", self.where)):
            if not isinstance(given, Mapping | None):
                raise InputError(f"{name} must be a dict, not {given!r}")
        for word, meaning in (self.signs or {}).items():
            if meaning is not None and not math.isfinite(as_number(meaning)):
                raise InputError(
                    f"{bare_argument('signs')} must give each word a number, or none to skip "
                    f"its rows, but gives {word!r} the value {meaning!r}"
                )
