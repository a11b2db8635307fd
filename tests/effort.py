"""How hard the tests try. The defaults are quick; `.ci/run` also runs them in full."""

import os

import pytest
from hypothesis import settings

FULL = 60  # examples of a property test in a full run
EXAMPLES = int(os.environ.get("NX_SIGNED_EXAMPLES", 12))


def examples(in_full):
    """Settings for a property test that has its own number of examples in a full run."""
    return settings(max_examples=max(in_full * EXAMPLES // FULL, 2))


def slow(*values):
    """A case of a parametrised test that the quick run leaves out."""
    return pytest.param(*values, marks=pytest.mark.slow)
