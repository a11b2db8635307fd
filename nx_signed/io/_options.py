"""What a user can say about a file that does not say it itself."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from nx_signed._core.arguments import InputError, choice, number
from nx_signed._core.edge_values import as_number
from nx_signed._core.messages import bare_argument
from nx_signed._core.options import FORMS, MISSING_RULES

Choice: TypeAlias = str | int | None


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
