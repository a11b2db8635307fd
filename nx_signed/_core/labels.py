"""What counts as an empty cell among values that a user passes."""

from typing import Any

import numpy as np


def is_no_label(label: Any) -> bool:
    """Whether this is None, NaN, pandas' NA or empty text: what an empty cell turns into."""
    if isinstance(label, str):
        return not label.strip()
    is_nan = isinstance(label, float | np.floating) and label != label
    return label is None or bool(is_nan) or type(label).__name__ in ("NAType", "NaTType")
