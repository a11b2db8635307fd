"""Every public function reads the attributes that `sign=` and `weight=` name, and no others."""

import inspect
import random
import re
import tempfile
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from scipy import sparse

import nx_signed as nxs
from tests.effort import slow

FUNCTIONS = [
    name
    for name in nxs.__all__
    if inspect.isfunction(function := getattr(nxs, name))
    and {"sign", "weight"} <= set(parameters := list(inspect.signature(function).parameters))
    and parameters[0] in ("G", "B")
]
NEEDED = {
    "communities": [{0, 2, 4, 6}, {1, 3, 5, 7}],
    "seeds": {0: "a", 1: "b"},
    "source": 0,
    "target": 1,
    "pairs": [(0, 2), (1, 2)],
    "nodes": [0, 1, 2, 3],
    "statistic": lambda H: sum(v * degree for v, degree in nxs.signed_degree(H, "net").items()),
}


def graph(values, name, tie):
    shape = (
        nx.complete_bipartite_graph(4, 4)
        if name in ("signed_projection", "agreement_graph", "dividing_items")
        else nx.complete_graph(8)
    )
    G = nx.create_empty_copy(shape)
    G.add_edges_from((u, v, tie(value)) for (u, v), value in zip(shape.edges, values))
    return G.to_directed() if name == "signed_triad_census" else G


def plain(result, roles):
    """A result in a form that can be compared."""
    if isinstance(result, nx.Graph):
        ties = [tie for *_, tie in result.edges(data=True)]
        if any("copied" in tie for tie in ties):  # the input's own ties, with its own names
            extra = [tie.get("similarity") for tie in ties]
            return plain(
                [
                    nxs.signed_adjacency_matrix(result, **roles),
                    extra,
                    dict(result.nodes(data=True)),
                ],
                {},
            )
        return plain([list(result.edges), ties], {})
    if sparse.issparse(result):
        return result.toarray().tolist()
    if hasattr(result, "to_csv"):
        return result.to_csv()
    if hasattr(result, "figure"):
        result.figure.canvas.draw()
        return np.asarray(result.figure.canvas.buffer_rgba()).tobytes()
    if hasattr(result, "html"):
        return re.sub(r"\s+", " ", result.html)
    if isinstance(result, dict):
        return {key: plain(value, {}) for key, value in result.items()}
    if isinstance(result, np.ndarray | list | tuple) or inspect.isgenerator(result):
        return [plain(item, {}) for item in result]
    return repr(result)


def written_and_read(G, **roles):
    with tempfile.TemporaryDirectory() as folder:
        nxs.write_gexf(G, Path(folder) / "ties.gexf", **roles)
        H = nx.read_gexf(Path(folder) / "ties.gexf")
    return [(tie["sign"], tie.get("weight", 1.0)) for *_, tie in H.edges(data=True)]


def outcome(name, G, **roles):
    function = written_and_read if name == "write_gexf" else getattr(nxs, name)
    parameters = inspect.signature(function).parameters
    options = {
        key: value
        for key, value in NEEDED.items()
        if key in parameters
        and (parameters[key].default is inspect.Parameter.empty or key == "nodes")
    }
    if name == "propagate":
        options["seeds"] = {0: 2, 1: -1}
    if name == "dividing_items":
        options["communities"] = [{0, 2}, {1, 3}]
    usual = {"seed": 0, "samples": 5, "k": 2, "ax": FigureCanvasAgg(Figure((3, 3))).figure.gca()}
    options |= {key: value for key, value in usual.items() if key in parameters}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return plain(function(G, **options, **roles), roles)
        except (nx.AmbiguousSolution, ArithmeticError) as error:
            return type(error)


def fits_groups_first(name):
    return name.startswith(("draw_", "community_")) or name in ("write_report", "node_table")


@pytest.mark.parametrize("name", [slow(n) if fits_groups_first(n) else n for n in FUNCTIONS])
@settings(max_examples=1, phases=[Phase.generate])
@given(st.integers(0, 1000))
def test_other_names_give_the_same_result(name, seed):
    values = np.random.default_rng(seed).choice([-3, -1, 1, 2, 5], 28).tolist()

    def result(tie, **roles):
        return outcome(name, graph(values, name, lambda x: tie(x) | {"copied": 1}), **roles)

    def sign(x):
        return 1 if x > 0 else -1

    weighted = result(lambda x: {"sign": sign(x), "weight": abs(x)})
    assert weighted == result(
        lambda x: {"rel": sign(x), "size": abs(x), "sign": -sign(x), "weight": 7},
        sign="rel",
        weight="size",
    )
    assert weighted == result(lambda x: {"sign": 1, "size": x}, sign=None, weight="size")
    unweighted = result(lambda x: {"sign": sign(x)})
    assert unweighted == result(lambda x: {"sign": sign(x), "weight": x}, weight=None)
    assert unweighted == result(lambda x: {"weight": x}, weight=None)
    assert unweighted == result(lambda x: {"weight": x}, sign=None, weight=None)


@pytest.mark.parametrize("container", [np.array, sparse.csr_array, nx.from_numpy_array])
def test_an_adjacency_can_be_read_without_its_strengths(container):
    A = np.array([[0, 5, -2], [5, 0, 0.1], [-2, 0.1, 0]])
    found = nxs.similarity_matrix(container(A), weight=None)
    np.testing.assert_allclose(found, nxs.similarity_matrix(np.sign(A)))
    assert nxs.signed_degree(container(A), "net", weight=None) == {0: 0, 1: 2, 2: 0}


@pytest.mark.parametrize(
    "source, seed", [(np.random, None), (np.random, np.random), (random, random)]
)
def test_global_generators_serve_as_in_networkx(source, seed):
    def drawn():
        return list(nxs.signed_sbm([10, 10], 0.5, seed=seed).edges)

    source.seed(1)
    first, second = drawn(), drawn()
    source.seed(1)
    assert drawn() == first != second
