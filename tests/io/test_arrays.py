"""DataFrames and arrays, in memory and in files."""

import gzip
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import io, sparse

import nx_signed as nxs
from tests.graphs import ties_of

A = np.array([[0, 2, 0], [2, 0, -0.5], [0, -0.5, 0]])
TIES = [(0, 1, 2), (1, 2, -0.5)]
EDGES = pd.DataFrame(TIES, columns=["from", "to", "weight"])
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    "data",
    [
        A,
        np.where(A == 0, np.nan, A),
        sparse.coo_matrix(A),
        np.array(TIES),
        pd.DataFrame(A),
        pd.DataFrame(A)[[2, 0, 1]],
        EDGES,
        EDGES[["weight", "to", "from"]].set_axis([7, 3]),
        EDGES.set_index(["from", "to"])["weight"],
        EDGES.to_records(index=False),
        pd.DataFrame(TIES),
    ],
)
def test_every_kind_of_table_gives_the_same_graph(data):
    before = pickle.dumps(data)
    G = nxs.as_signed_graph(data)
    assert (type(G), ties_of(G), set(map(type, G))) == (nx.Graph, TIES, {int})
    assert nxs.weak_walk_similarity(data, 0) == nxs.weak_walk_similarity(G, 0)
    assert pickle.dumps(data) == before


def test_correlations_have_no_loops_and_no_direction():
    frame = pd.DataFrame(np.random.default_rng(1).normal(size=(9, 4)), columns=list("abcd"))
    wanted = [
        (u, v, pytest.approx(frame[u].corr(frame[v]))) for u in "abcd" for v in "abcd" if u < v
    ]
    for data in (frame.corr(), frame.corr().stack(), frame.corr().reset_index(drop=True)):
        G = nxs.as_signed_graph(data)
        assert (type(G), ties_of(G)) == (nx.Graph, wanted)
    assert len(nxs.as_signed_graph(np.corrcoef(frame.T, dtype=np.float32)).edges) == 6


def test_frames_keep_their_values_and_take_the_reader_s_options():
    day = pd.Timestamp("2020-01-02")
    frame = pd.DataFrame({"u": ["a", "b"], "v": ["b", "c"], "mood": ["grim", None], "day": day})
    people = pd.DataFrame({"age": [30, 40]}, index=["a", "z"])
    G = nxs.as_signed_graph(frame, signs={"grim": -1}, missing="skip", nodes=people)
    assert list(G.edges(data=True)) == [("a", "b", {"sign": -1, "day": day})]
    assert dict(G.nodes("age")) == {"a": 30, "b": None, "z": 40}
    with pytest.raises(ValueError, match="the DataFrame: line 2 has no sign"):
        nxs.as_signed_graph(frame, signs={"grim": -1})


def test_functions_take_tables_and_series(tribes):
    frame = nx.to_pandas_edgelist(tribes).rename(columns={"sign": "mood"}).assign(other=-1)
    factions = pd.Series(dict(tribes.nodes("faction")))
    assert nxs.signed_modularity(frame, factions, sign="mood") == pytest.approx(0.431034, abs=1e-6)
    seeds = factions.where(factions.index.isin(["Gavev", "Ove", "Nagam"]))
    assert nxs.adjusted_rand_index(nxs.classify_nodes(frame, seeds, sign="mood"), factions) == 1
    assert pickle.loads(pickle.dumps(nxs.is_balanced)) is nxs.is_balanced


@pytest.mark.parametrize(
    "name, write",
    [
        ("a.npy", lambda path: np.save(path, A)),
        ("a.npz", lambda path: np.savez(path, ties=A)),
        ("a.npz", lambda path: sparse.save_npz(path, sparse.csr_array(A))),
        ("a.mtx", lambda path: io.mmwrite(path, A)),
        ("a.mtx", lambda path: io.mmwrite(path, sparse.coo_array(A), symmetry="general")),
        ("a.gml", lambda path: nx.write_gml(nx.from_numpy_array(A), path)),
    ],
)
def test_array_files_and_gml(tmp_path, saved, name, write):
    write(tmp_path / name)
    for path in (tmp_path / name, saved(gzip.compress((tmp_path / name).read_bytes()))):
        G = nxs.read_graph(path)
        assert (type(G), ties_of(G)) == (nx.Graph, [("0", "1", 2), ("1", "2", -0.5)])


def test_nothing_is_unpickled(tmp_path):
    np.save(tmp_path / "a.npy", np.array([{}, {}], object))
    np.savez(tmp_path / "a.npz", ties=np.array([{}, {}], object))
    for name in ("a.npy", "a.npz"):
        with pytest.raises(ValueError, match="pickled"):
            nxs.read_graph(tmp_path / name)


@pytest.mark.parametrize(
    "data, message",
    [
        (np.zeros((2, 2, 2)), "2 stacked matrices"),
        (A * 1j, "real numbers"),
        (sparse.csr_array(A[:2]), "square"),
        (np.where(A == 2, np.inf, A), "finite"),
        ("ties.csv", "read_graph"),
        (pd.DataFrame({"from": [1, "1"], "to": [2, 3], "sign": -1}), "would be one"),
        (pd.DataFrame({"from": ["1", 1], "to": [2, 3], "sign": -1}), "would be one"),
    ],
)
def test_bad_tables(data, message):
    with pytest.raises(ValueError, match=message):
        nxs.as_signed_graph(data)
