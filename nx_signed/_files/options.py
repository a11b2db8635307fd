"""What a user can say about a file that does not say it itself."""

from dataclasses import dataclass
from typing import TypeAlias

Choice: TypeAlias = str | int | None


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `read_graph` that the readers see."""

    network: Choice | tuple[Choice, Choice]
    source: Choice
    target: Choice
    sign: Choice
    weight: Choice
    header: bool | None
    decimal: str | None
