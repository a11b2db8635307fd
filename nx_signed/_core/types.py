"""Names for the types that pass between modules."""

import random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats: TypeAlias = NDArray[np.floating]
Ints: TypeAlias = NDArray[np.integer]
Mask: TypeAlias = NDArray[np.bool_]
Sparse: TypeAlias = sparse.csr_array
Seed: TypeAlias = int | np.random.Generator | np.random.RandomState | random.Random | None
