"""When each node and tie stood, from ``time``, Pajek's time sets or GEXF's spells."""

import re
from typing import Any

from nx_signed._core.building import Attributes
from nx_signed._core.labels import is_no_label

# The first and the last moment, both included. None is an open end.
Span = tuple[Any, Any]

_TIME_SET = re.compile(r"\[(\s*(\d+|\*)(\s*-\s*(\d+|\*))?\s*(,|\]$))+")
_INTERVAL = re.compile(r"[\[(]([^\[\]()]*)[\])]")
_OPEN = {"*", "", "inf", "-inf", "infinity", "-infinity"}


def spans_of(attributes: Attributes) -> list[Span]:
    """Nothing, if the attributes do not say."""
    time = attributes.get("time")
    if isinstance(time, str) and _TIME_SET.fullmatch(time):
        runs = (run.split("-") for run in time[1:-1].split(","))
        return [(_bound(run[0]), _bound(run[-1])) for run in runs]
    if not is_no_label(time):
        return [(time, time)]
    if "spells" in attributes:
        return [(_bound(start), _bound(end)) for start, end in attributes["spells"]]
    if "intervals" in attributes:
        pairs = (found.split(",") for found in _INTERVAL.findall(attributes["intervals"]))
        return [(_bound(pair[0]), _bound(pair[-1])) for pair in pairs]
    if stamps := attributes.get("timestamps", attributes.get("timestamp")):
        moments = stamps.strip("<[]> ").split(",") if isinstance(stamps, str) else [stamps]
        return [(own, own) for own in map(_bound, moments)]
    if "start" in attributes or "end" in attributes:
        return [(_bound(attributes.get("start")), _bound(attributes.get("end")))]
    changes = changing_values(attributes).get("weight", ())
    return [span for _, span in changes]


def changing_values(attributes: Attributes) -> dict[str, list[tuple[Any, Span]]]:
    """The sign and the weight of a tie of dynamic GEXF, with the span of each value."""
    return {
        name: [(value, (_bound(start), _bound(end))) for value, start, end in changes]
        for name in ("sign", "weight")
        if (changes := attributes.get(f"{name}_over_time"))
    }


def _bound(cell: Any) -> Any:
    if isinstance(cell, str):
        return None if cell.strip().lower() in _OPEN else cell.strip()
    return None if is_no_label(cell) else cell
