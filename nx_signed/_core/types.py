"""Names for the types that pass between modules."""

import random
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats: TypeAlias = NDArray[np.floating]
Ints: TypeAlias = NDArray[np.integer]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = sparse.csr_array
# Where a walk starts: one node, several, or {node: value}.
Source: TypeAlias = Hashable | Iterable[Hashable] | Mapping[Any, float]
Seed: TypeAlias = int | np.random.Generator | np.random.RandomState | random.Random | None
