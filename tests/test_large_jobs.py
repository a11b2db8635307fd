"""What keeps large jobs short: the work that is left out, and the answers that must survive it."""

import errno
import time

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed._core import compiling, memory
from nx_signed._core.network import read_network
from nx_signed._core.progress import doing, progress_bar
from nx_signed._core.workers import usable_cores
from nx_signed._linalg import exponential
from nx_signed._linalg.krylov import Krylov
from nx_signed._linalg.solvers import System
from nx_signed.community._models import belief, sparse_signs
from nx_signed.community._study import Study
from nx_signed.io._records import votes as projection
from nx_signed.walks import _push as push
from nx_signed.walks import _top_k as top_k
from nx_signed.walks._rules import WeakWalk
from tests.benchmarks.scale import recall
from tests.graphs import heavy_tailed, real_graphs, with_random_signs, with_scapegoats
from tests.paths import only, watched
from tests.scoring import block_ari


@pytest.fixture
def fits(monkeypatch):
    """The number of groups in each fit of the block model, with screening from 1,000 ties."""
    counts, fit = [], belief.BlockModel.fit
    monkeypatch.setattr(sparse_signs, "_SCREENED_TIES", 1000)
    monkeypatch.setattr(
        belief.BlockModel, "fit", lambda *given: counts.append(given[1].shape[1]) or fit(*given)
    )
    return counts


def default_grouping(G):
    return Study(read_network(G, "sign", "weight")).grouping()


@pytest.mark.parametrize(
    "G, wanted", [(nx.gnm_random_graph(600, 3000, seed=0), 2), (nx.star_graph(2000), 0)]
)
def test_a_network_without_groups_is_only_screened(G, wanted, fits):
    default_grouping(with_random_signs(G, 0))
    assert len(fits) == wanted


@pytest.mark.slow
@pytest.mark.parametrize("k, flip", [(2, 0.32), (3, 0.25), (4, 0.19)])
def test_faint_factions_pass_the_screening_and_survive_a_fit_that_collapses(k, flip):
    G = nxs.signed_sbm([6000 // k] * k, 15 / 6000, flip_inside=flip, flip_between=flip, seed=1)
    found = nxs.signed_communities(G, seed=0)
    assert len(found) == k and block_ari(found, G) > 0.4


@pytest.mark.parametrize("circles", [True, False])
def test_scapegoats_alone_are_no_circles(circles, fits):
    G = with_scapegoats(heavy_tailed(1600, 13_000, circles=circles))
    assert default_grouping(G).kind == ("circles" if circles else None)


def uneven(G):
    draws = np.random.default_rng(0).normal(size=len(G.edges))
    nx.set_edge_attributes(G, dict(zip(G.edges, np.exp(3 * draws).tolist())), "weight")
    return G


@pytest.mark.parametrize("symmetric", [True, False])
def test_uneven_weights_take_few_iterations(symmetric):
    links = sparse.csr_array(nx.to_scipy_sparse_array(uneven(nx.gnm_random_graph(800, 5000, 0))))
    system, start = System(links, np.full(800, 20.0), symmetric), np.eye(800)[:, :3]
    with only("iteration in numba"):
        found = Krylov(system, limit=40, columns=16)(start, False, 1e-10)
    assert np.allclose(system.diagonal[:, None] * found - links @ found, start, atol=1e-7)


def test_light_nodes_do_not_make_every_push_flood_the_network():
    ties = read_network(uneven(heavy_tailed(3000, 19_000)), "sign", "weight").ties
    ready = push.Push(push.Subject(ties, WeakWalk(traps="restart"), 0.01, "both"))
    sources = np.flatnonzero(ready._lengths < push.LONGEST)[:20]
    assert ready.around(sources, 1, 1, push.Pairs.joined([]))[1].reach.mean() < ties.size / 2


@pytest.mark.parametrize("name", ["Bitcoin Alpha", "Bitcoin OTC, undirected", "Wikipedia votes"])
def test_pushing_holds_its_recall_on_real_networks(name, real_data, monkeypatch):
    monkeypatch.setattr(push, "_PUSH_PAYS", 0)
    monkeypatch.setattr(top_k, "_MAX_REACH_SHARE", np.inf)
    G = real_graphs(real_data)[name]
    with watched() as ran:
        H = nxs.weak_walk_similarity(G, traps="restart", top_k=10, tol=0.001)
    assert any(way.startswith("push in") for way in ran) and min(map(float, recall(G, H))) >= 0.97


def test_a_cache_that_cannot_be_written_is_only_a_warning(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile.save", full)
    with pytest.warns(nxs.SignedGraphWarning, match="No space left.*NUMBA_CACHE_DIR"):
        assert compiling.jit(lambda x: x + 1)(1) == 2


def test_a_bar_names_its_step_and_runs_while_nothing_advances(capsys):
    shown = ""
    with progress_bar(True, 5, "job", "node"), doing("preparing", 3) as advance:
        advance(2)
        for _ in range(400):
            if "preparing 2/3" in (shown := shown + capsys.readouterr().err):
                break
            time.sleep(0.05)
    assert "0/5" in shown and "preparing 2/3" in shown


@pytest.fixture
def crowd(saved, monkeypatch):
    monkeypatch.setattr("nx_signed._cli.inputs.MAX_ACTORS_FOR_ALL_PAIRS", 50)
    monkeypatch.setattr("nx_signed._cli.inputs._MAX_PAIRS", 1000)
    votes = np.random.default_rng(0).choice(["yes", "no"], (80, 12))
    lines = [["actor", *(f"q{item}" for item in range(12))]]
    lines += [[f"person {actor}", *own] for actor, own in enumerate(votes)]
    return str(saved("\n".join(map(",".join, lines))))


def test_info_on_a_crowd_builds_no_projection(crowd, capsys, monkeypatch):
    monkeypatch.setattr(projection, "_kept_pairs", None)
    assert main(["info", crowd]) == 0
    assert "80 actors and 12 items" in capsys.readouterr().out


def test_a_long_projection_is_refused_with_advice_that_works(crowd, capsys):
    assert main(["similarity", crowd]) == 2
    said = capsys.readouterr().err
    for advice in ("--two-mode keep", "--side items", "--two-mode projection"):
        assert advice in said and main(["similarity", crowd, *advice.split()]) == 0


def test_a_projection_that_will_not_fit_is_refused_after_its_first_pairs(monkeypatch):
    B = nx.complete_bipartite_graph(200, 30)
    nx.set_edge_attributes(B, {(u, v): (-1) ** (u + v) for u, v in B.edges}, "sign")
    asked = []
    monkeypatch.setattr(projection, "_PAIRS_AT_ONCE", 2000)
    monkeypatch.setattr(memory, "fits", lambda size: asked.append(size) or size < 3e6)
    with pytest.raises(MemoryError, match="about 19,.* edges"):
        nxs.signed_projection(B)
    assert len(asked) == 1


@pytest.mark.parametrize("asked, most", [("1", 1), ("0", None), ("many", None)])
def test_the_threads_follow_numbas_setting_if_it_is_a_count(asked, most, monkeypatch):
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(1000), raising=False)
    monkeypatch.setattr("pathlib.Path.read_text", lambda _: "max 100000")
    monkeypatch.setenv("NUMBA_NUM_THREADS", asked)
    assert usable_cores() == (most or 1000)


def test_a_sampled_trace_of_the_exponential_is_close_to_the_true_one(monkeypatch):
    monkeypatch.setattr(exponential, "SMALL", 200)
    A = sparse.csr_array(nx.to_scipy_sparse_array(nx.gnm_random_graph(300, 900, 0), dtype=float))
    true = np.log(np.exp(np.linalg.eigvalsh(A.toarray())).sum())
    exact, rough = (exponential.log_trace_exp(A, e, np.random.default_rng(0)) for e in (0, 0.1))
    assert exact == pytest.approx(true, abs=1e-9) and 1e-6 < abs(rough - true) < 0.3
