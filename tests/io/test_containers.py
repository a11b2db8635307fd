"""Networks as other libraries save or hold them."""

import json

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import io, sparse

import nx_signed as nxs
from tests.graphs import random_signed, ties_of

A = np.array([[0, 1.5, -2], [1.5, 0, 1e-7], [-2, 1e-7, 0]])
WRITERS = {
    "node-link": lambda G, path: path.write_text(json.dumps(nx.node_link_data(G))),
    "cytoscape": lambda G, path: path.write_text(json.dumps(nx.cytoscape_data(G), indent=1)),
    "edge list": nx.write_edgelist,
    "edge list with tabs": lambda G, path: nx.write_edgelist(G, path, delimiter="\t"),
}


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_what_networkx_writes_reads_back(writer, kind, tmp_path):
    G = kind(nx.relabel_nodes(random_signed(12, 4, 0.4), str))
    G.add_edge("0", "1", sign=-1, weight=np.float64(1e-5), note="a, {b}")
    WRITERS[writer](G, tmp_path / "network")
    assert ties_of(nxs.read_graph(tmp_path / "network")) == ties_of(G)


def test_nothing_in_an_edge_list_is_run(saved, tmp_path):
    with pytest.raises(ValueError, match="line 2.*not a dict of plain values"):
        nxs.read_graph(saved(f"a b {{'sign': 1}}\nb c {{'sign': open('{tmp_path}/x', 'w')}}\n"))
    assert not (tmp_path / "x").exists()


def matrix_in(path, **options):
    return nxs.signed_adjacency_matrix(nxs.read_graph(path, **options)).toarray().tolist()


def test_matlab_files_and_stacks(tmp_path):
    path = tmp_path / "brain.mat"
    io.savemat(path, {"n": 3, "W": sparse.csc_matrix(A), "name": "x"}, do_compression=True)
    assert matrix_in(path) == A.tolist()
    io.savemat(path, {"W": np.dstack([A, -A, 2 * A])})
    with pytest.raises(ValueError, match="3 stacked matrices.*network="):
        nxs.read_graph(path)
    assert matrix_in(path, network=2) == (-A).tolist()
    io.savemat(path, {"W": np.dstack([A, -A]), "V": A})
    assert matrix_in(path, network="V") == A.tolist()
    assert matrix_in(path, network="W:2") == (-A).tolist()
    np.save(tmp_path / "stack.npy", np.array([A, -A]))
    assert matrix_in(tmp_path / "stack.npy", network=2) == (-A).tolist()


@pytest.mark.parametrize("container", [np.array, sparse.coo_matrix])
@pytest.mark.parametrize("matrix", [A, np.triu(A) - np.tril(A), A + np.triu(A, 2)])
def test_matrix_market_as_scipy_writes_it(container, matrix, tmp_path):
    io.mmwrite(tmp_path / "A.mtx", container(matrix))
    assert matrix_in(tmp_path / "A.mtx") == matrix.tolist()


@pytest.mark.parametrize("frame", [pl.DataFrame, pa.table])
def test_polars_and_arrow_work_wherever_pandas_does(frame):
    ties = {"from": [1, 2, 3], "to": [2, 3, 1], "weight": [1.0, -2.0, 0.5]}
    people = frame({"node": [1, 2, 3], "age": [7, 8, None]})
    G = nxs.as_signed_graph(frame(ties), nodes=people)
    assert ties_of(G) == ties_of(nxs.as_signed_graph(pd.DataFrame(ties)))
    assert dict(G.nodes("age")) == {1: 7, 2: 8, 3: None}
    assert nxs.signed_degree(frame(ties)) == {1: 1.5, 2: -1, 3: -1.5}
    days = {"calm": [1, 2, 4, None], "sleep": [5, 7, 8, 6], "worry": [9, 5, 1, 7]}
    assert ties_of(nxs.correlation_graph(frame(days))) == ties_of(nxs.correlation_graph(days))
    square = pd.DataFrame(days).corr()
    assert ties_of(nxs.as_signed_graph(frame(square.to_dict("list")))) == ties_of(
        nxs.as_signed_graph(square)
    )


def test_a_stacked_triangle_may_keep_its_gaps():
    square = pd.DataFrame(A, list("abc"), list("abc"))
    index = pd.MultiIndex.from_product([square.index, square.columns])
    stacked = pd.Series(square.where(np.triu(A) != 0).to_numpy().ravel(), index)
    for table in (stacked, stacked.reset_index()):
        assert ties_of(nxs.as_signed_graph(table)) == ties_of(nxs.as_signed_graph(square))


def test_times_in_gexf_are_kept(saved):
    values = '<attvalue for="weight" value="{}" timestamp="{}"/>'
    text = (
        '<gexf version="1.3"><graph mode="dynamic"><nodes><node id="a" timestamps="&lt;[1, 2]>"/>'
        '<node id="b"><spells><spell timestamp="9"/></spells></node></nodes><edges>'
        f'<edge source="a" target="b" weight="1"><attvalues>{values.format(-2, 10)}'
        f"{values.format(3, 9)}</attvalues></edge></edges></graph></gexf>"
    )
    with pytest.warns(nxs.SignedGraphWarning, match="each tie was given its latest"):
        G = nxs.read_graph(saved(text))
    assert G["a"]["b"] == {
        "weight": -2,
        "sign": -1,
        "weight_over_time": [(-2, "10", "10"), (3, "9", "9")],
    }
    assert dict(G.nodes(data=True)) == {
        "a": {"timestamps": "<[1, 2]>"},
        "b": {"spells": [("9", "9")]},
    }


def test_a_weight_of_zero_is_not_counted_as_friendly(saved):
    G = nxs.read_graph(saved("from,to,weight\na,b,0\nb,c,-1\n"))
    assert "0 friendly and 1 hostile tie, besides 1 edge of weight 0" in G.graph["reading"]


@pytest.mark.parametrize(
    "piece, count, limit", [("x", 6_000_000, "characters"), ("1,", 250_000, "columns")]
)
def test_a_line_past_the_limits_is_refused(saved, piece, count, limit):
    with pytest.raises(
        ValueError, match=f"past the limit of .* {limit}|{limit} are past the limit"
    ):
        nxs.read_graph(saved("a,b,1\n" + piece * count))
