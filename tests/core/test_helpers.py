"""Figures in words, free memory, and work on threads."""

import sys
import threading

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed as nxs
from nx_signed._core import compiling, memory, palette, sparse_ops, workers
from nx_signed._core.messages import in_words, percent
from nx_signed._core.network import is_transition_graph, read_network


@pytest.mark.parametrize(
    "share, wanted",
    [
        (0.5, "50%"),
        (0.503, "50.3%"),
        (0.9999, "99.99%"),
        (0.500001, "just over 50%"),
        (0.999999, "just under 100%"),
        (1e-9, "just over 0%"),
    ],
)
def test_a_share_has_the_decimals_that_it_needs(share, wanted):
    assert percent(share) == wanted


@pytest.mark.parametrize(
    "items, most, wanted",
    [
        ("a|b|c", 2, "a, b and c"),
        ("a|b|c|d", 2, "a, b and 2 more"),
        ("a, x|b", None, "a, x and b"),
        ("a, x|b|c", None, "a, x; b; and c"),
    ],
)
def test_a_list_in_words(items, most, wanted):
    assert in_words(items.split("|"), most) == wanted


def test_a_job_must_fit_with_a_reserve(monkeypatch):
    monkeypatch.setattr(memory, "free_memory", lambda: 900e6)
    assert memory.fits(750e6) and not memory.fits(751e6)
    with pytest.raises(MemoryError, match="It needs about 2.2 GB of memory, and 900 MB is free"):
        memory.require_memory(2.05e9, "It", "")


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's status files")
@pytest.mark.parametrize(
    "group, folder, limit, used, scope",
    [
        ("0::/job", "job", "memory.max", "memory.current", ""),
        (
            "3:cpu,memory:/job/step",
            "memory/job",
            "memory.limit_in_bytes",
            "memory.usage_in_bytes",
            "total_",
        ),
    ],
)
def test_free_memory_is_the_least_that_any_limit_leaves(
    monkeypatch, group, folder, limit, used, scope
):
    resource = pytest.importorskip("resource")
    folder = f"/sys/fs/cgroup/{folder}"
    files = {
        "/proc/meminfo": "MemTotal: 9000 kB\nMemAvailable: 4000 kB",
        "/proc/self/status": "VmSize: 300 kB\nVmData: 100 kB",
        "/proc/self/cgroup": f"9:pids:/other\n{group}",
        f"{folder}/{limit}": "5000",
        f"{folder}/{used}": "3000",
        f"{folder}/memory.stat": f"{scope}active_file 20\n{scope}inactive_file 7",
    }

    def read(path, **_):
        if str(path) not in files:
            raise FileNotFoundError(path)
        return files[str(path)]

    limits = {resource.RLIMIT_AS: 10**6, resource.RLIMIT_DATA: resource.RLIM_INFINITY}
    with monkeypatch.context() as patch:
        patch.setattr(memory.Path, "read_text", read)
        patch.setattr(resource, "getrlimit", lambda kind: (limits[kind], None))
        found = memory._machine(), *memory._container(), *memory._process(), memory.free_memory()
    assert found == (4000 * 1024, 2027, 10**6 - 300 * 1024, 2027)


@pytest.mark.parametrize(
    "size, room, wanted", [(2000, 99, 1), (3000, 99, 4), (3000, 3, 2), (3000, 0, 1)]
)
def test_threads_are_used_for_a_large_graph_as_far_as_memory_allows(
    size, room, wanted, monkeypatch
):
    monkeypatch.setattr(workers, "usable_cores", lambda: 4)
    monkeypatch.setattr(workers, "fits", lambda needed: needed <= room * size * 2000)
    job = workers.Job(object, lambda *_: threading.current_thread() is threading.main_thread())
    mine = threading.current_thread() is threading.main_thread()
    found = list(workers.Plan().run(job, list(np.arange(9)[:, None]), size))
    assert found == [mine and wanted == 1] * wanted
    rng = np.random.default_rng(0)
    assert len(set(map(id, workers.streams(rng, 3, size)))) == (1 if size <= 2000 else 3)


@pytest.mark.parametrize(
    "quota, threads, wanted", [("150 100", "9", 2), ("-1 100", "0", 4), ("max 1", "3", 3)]
)
def test_cores_are_the_fewest_that_any_limit_allows(quota, threads, wanted, monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", threads)
    with monkeypatch.context() as patch:
        patch.setattr(workers.os, "sched_getaffinity", lambda _: range(4), raising=False)
        patch.setattr(workers.Path, "read_text", lambda _: quota)
        found = workers.usable_cores()
    assert found == wanted


def test_what_an_empty_cell_turns_into():
    G = nx.Graph([("a", "b", {"sign": -1}), ("b", "c", {"sign": 1})])
    empty, filled = [None, " ", np.nan, np.float32("nan"), pd.NA, pd.NaT], [0, 0.0, "0", (), False]
    found = [nxs.polarity(G, {"a": "x", "b": "y", "c": label}) for label in empty + filled]
    assert found == [1] * 6 + [0] * 5  # a third group makes enemies of the friends b and c


def test_later_factions_get_tints_and_shades():
    H = nxs.annotate(nx.empty_graph(26), communities=[{node} for node in range(26)])
    colours = [tuple(look["color"].values()) for _, look in H.nodes(data="viz")]
    assert len(set(colours)) == 25 and max(map(colours.count, colours)) == 2  # the rest are grey
    assert palette._blended("#204060", 160, 0.5) == "#607080"
    assert [palette.faction_colour(n) == palette.NEUTRAL for n in (23, 24)] == [False, True]


def test_the_sums_of_groups_agree_at_any_size(monkeypatch):
    monkeypatch.setattr(sparse_ops, "_QUICK_IF_DENSE", 6)
    assert sparse_ops.group_sums(np.array([1, -1, 1]), 2, np.ones((3, 2))).tolist() == [
        [0, 0],
        [2, 2],
    ]


def test_numbered_nodes_need_not_stand_in_their_own_rows():
    G = nx.Graph([(2, 1, {"sign": 1}), (0, -1, {"sign": -1})])
    A = nxs.signed_adjacency_matrix(G, nodelist=[0, 1, 2, -1]).toarray()
    assert (A[0, 3], A[1, 2], abs(A).sum()) == (-1, 1, 4)


@pytest.mark.parametrize(
    "seconds, declined, installed, warns",
    [(61, "", 0, 1), (59, "", 0, 0), (61, "1", 0, 0), (61, "", 1, 0)],
)
def test_numba_is_advised_only_for_a_long_job_that_lacks_it(
    seconds, declined, installed, warns, monkeypatch, recwarn
):
    monkeypatch.setenv("NX_SIGNED_NO_NUMBA", declined)
    monkeypatch.setattr(compiling, "_has_numba", lambda: installed)
    compiling.advise_if_long(seconds)
    assert len(recwarn) == warns


@pytest.mark.parametrize("unit", [2.0**-400, 2.0**400])
def test_ties_are_rescaled_to_lie_around_one(unit):
    G = nx.Graph([(0, 1, {"sign": 1, "weight": unit}), (1, 2, {"sign": -1, "weight": 16 * unit})])
    assert read_network(G, "sign", "weight").ties.rescaled().degree.tolist() == [0.25, 4.25, 4]


def test_a_phrase_has_a_sign_unless_it_has_a_number_or_is_long(saved):
    def read(phrase):
        return nxs.read_graph(saved(f"from,to,sign\na,b,{phrase}\nb,c,enemy\nc,d,friend"))

    assert read("strong friend").edges["a", "b"]["sign"] == 1
    for phrase in ("friend 2", "friend " * 12):
        with pytest.raises(ValueError, match="sign word"):
            read(phrase)


def test_only_a_digraph_of_walkers_is_taken_for_a_transition_graph():
    walkers = nx.Graph()
    walkers.add_node(0, walker=1)
    assert is_transition_graph(nx.DiGraph(walkers))
    assert not is_transition_graph(walkers) and not is_transition_graph(nx.DiGraph())
