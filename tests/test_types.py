"""A user's type checker knows what each call returns, and catches a misspelt option."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# NetworkX has no types of its own, and without any a graph would pass for everything.
STUB = "class Graph: ...\nclass DiGraph(Graph): ...\ndef __getattr__(name: str): ...\n"
PROGRAM = """
from collections.abc import Hashable
import networkx as nx
import numpy as np
from typing_extensions import assert_type
import nx_signed
from nx_signed.community import Level, signed_communities

G = nx_signed.highland_tribes_graph()
assert_type(nx_signed.weak_walk_similarity(G, top_k=3), nx.Graph)
assert_type(nx_signed.weak_walk_similarity(G, "Ove", p=0.9), dict[Hashable, float])
assert_type(nx_signed.walks.srwr_similarity(np.eye(3), source=0), dict[Hashable, float])
assert_type(signed_communities(G, resolution=(1, 2)), list[set[Hashable]])
assert_type(nx_signed.community_levels(G), list[Level])
assert_type(nx_signed.community_summary(G, "faction")["fit"], float)
assert_type(nx_signed.frustration_index(G), float)
assert_type(nx_signed.frustration_index(G, time_limit=1), nx_signed.FrustrationBounds)
walk: nx_signed.Walk = nx_signed.StrongWalk(0.5)
nx_signed.similarity_matrix(G, walk)

nx_signed.similarity_matrix(G, "week")  # wrong
nx_signed.signed_communities(G, method="leiden")  # wrong
nx_signed.weak_walk_similarity(G, traps="leave")  # wrong
nx_signed.signed_degree(G, "hostile")  # wrong
nx_signed.signed_comunities(G)  # wrong
"""


@pytest.mark.slow
def test_a_small_program_type_checks(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "networkx.pyi").write_text(STUB)
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\nmypy_path = {ROOT}\nignore_missing_imports = True\nfollow_imports = silent\n"
    )
    command = [sys.executable, "-m", "mypy", "program.py"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    refused = {int(line) for line in re.findall(r"program.py:(\d+): error", said)}
    wrong = {n for n, line in enumerate(PROGRAM.split("\n"), 1) if line.endswith("# wrong")}
    assert refused == wrong, said
