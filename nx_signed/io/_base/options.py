"""What a user can say about a file that does not say it itself."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any, TypeAlias

from nx_signed._core.arguments import InputError, choice, count, number
from nx_signed._core.messages import argument, bare_argument
from nx_signed._core.network import as_number
from nx_signed._core.options import CORRELATIONS, FORMS, MISSING_RULES
from nx_signed.io._base.problems import TO_FILL_IN

Choice: TypeAlias = str | int | None
Choices: TypeAlias = Choice | Sequence[str | int]


def as_list(given: Any) -> list[Any]:
    """One value, several or None, as a list."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [] if given is None else [given]


@dataclass(frozen=True)
class Correlating:
    """How observations become ties: the keyword arguments of `correlation_graph`, checked."""

    method: str = "pearson"
    partial: bool = False
    alpha: float | None = None
    reverse: tuple[Any, ...] | bool = ()  # True finds them, and False does not even look
    # Whether to find them too in an export that is known to be a questionnaire.
    turns_questionnaires: bool = field(default=False, compare=False)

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
    source: Choices = None
    target: Choices = None
    sign: Choices = "sign"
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
    columns: Choices = None
    transpose: bool = False
    skip_lines: Sequence[int] | None = None
    ordered_by: Choice = None
    time: Choice = None  # True asks for whichever column holds times, if one does
    day_first: bool | None = None
    correlating: Correlating = Correlating()

    def given(self) -> dict[str, Any]:
        """The keyword arguments that differ from their defaults."""
        found = {own.name: getattr(self, own.name) for own in fields(self)}
        usual = vars(Options()) | {"correlating": self.correlating}
        usual["time"] = True if self.time is True else None  # which names no column
        return {
            name: value
            for name, value in found.items()
            if (value is not None if name == "nodes" else value != usual[name])
        }

    @property
    def has_sign_columns(self) -> bool:
        return any(given not in (None, [], ()) for given in (self.friendly, self.hostile))

    def __post_init__(self) -> None:
        for name in ("source", "target", "sign", "friendly", "hostile", "columns"):
            if not isinstance(given := getattr(self, name), str | int | None):
                object.__setattr__(self, name, as_list(given))  # such as a frame's columns
        if self.skip_lines is not None:
            lines = [count("skip_lines", line, 0) for line in as_list(self.skip_lines)]
            object.__setattr__(self, "skip_lines", lines)
        for name in ("directed", "header", "transpose", "day_first"):
            if (value := getattr(self, name)) not in (None, True, False):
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
        if self.columns is not None and (self.form == "edges" or self.has_sign_columns):
            raise InputError(f"{bare_argument('columns')} is for a sheet, and not a list of ties")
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
            if meaning == TO_FILL_IN:
                raise InputError(f"put 1, -1 or none in place of the {TO_FILL_IN} for {word!r}")
            if meaning is not None and not math.isfinite(as_number(meaning)):
                raise InputError(
                    f"{bare_argument('signs')} must give each word a number, or none to skip "
                    f"its rows, but gives {word!r} the value {meaning!r}"
                )
