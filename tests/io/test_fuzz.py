"""Whatever is done to a file, only our own errors come out."""

import random
from pathlib import Path

import pytest

import nx_signed as nxs
from nx_signed._core.arguments import InputError
from tests.effort import EXAMPLES
from tests.io.published import CASES, EXPECTED, options_of

SAMPLES = sorted(name for name in EXPECTED if not name.endswith(".mat"))  # SciPy parses those
ROUNDS = EXAMPLES // 3
PIECES = [*",;\t \n\"'#%-.0159{}[]:*<>=", ",,,,,note\n", "\n\n", "yes", "NA", "1e999", "²", "null"]
OPTIONS = [
    {"form": "two-mode"},
    {"form": "observations"},
    {"form": "edges"},
    {"hostile": 3},
    {"header": False},
    {"midpoint": 1},
    {"missing": "skip", "threshold": 1},
    {"source": 2},
    {"transpose": True},
    {"columns": "2-4"},
    {"skip_lines": [2]},
    {"form": "matrix"},
]
pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")


def damaged(text, rng):
    for _ in range(rng.choice([0, 1, 1, 2, 4])):
        start, lines = rng.randrange(len(text) + 1), text.split("\n")
        text = rng.choice(
            [
                text[:start] + rng.choice(PIECES) + text[start + rng.randrange(4) :],
                text[:start] + text[start + rng.randrange(30) :],
                text + rng.choice(PIECES) * rng.randrange(7),
                "\n".join(rng.sample(lines, min(len(lines), rng.randrange(1, 5)))),
                "\n".join(lines[: rng.randrange(1, 5)]),
            ]
        )
    return text


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_file_is_read_or_refused(saved, name):
    rng, text = random.Random(name), (CASES / name).read_text("utf-8", "replace")
    for _ in range(ROUNDS):
        own = options_of(name)
        contents, options = damaged(text, rng), rng.choice([own, own, rng.choice(OPTIONS)])
        try:
            G = nxs.read_graph(saved(contents, Path(name).name), **options)
        except InputError:
            continue
        assert all(sign in (1, -1) for *_, sign in G.edges(data="sign")), contents
