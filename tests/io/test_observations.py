"""Correlations against pandas, SciPy and their definitions."""

from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed._core.statistics import discoveries


def answers(seed, cases=60, gaps=0.0):
    rng = np.random.default_rng(seed)
    values = np.outer(rng.normal(size=cases), [1, 1, -1, 0.3, 0]) + rng.normal(size=(cases, 5))
    values = np.where(rng.random(values.shape) < gaps, np.nan, values.round().clip(-2, 2) + 3)
    return pd.DataFrame(values, columns=["calm", "rested", "tense", "busy", "tall"])


def table(G):
    return nx.to_numpy_array(G) + np.eye(len(G))


@pytest.mark.filterwarnings("ignore:.*never varies")
@given(
    st.integers(0, 999),
    st.integers(3, 40),
    st.sampled_from([0, 0.1, 0.5]),
    st.sampled_from(["pearson", "spearman"]),
    st.sampled_from([0, 1e6]),
)
def test_correlations_are_those_of_pandas(seed, cases, gaps, method, offset):
    frame = answers(seed, cases, gaps) + offset
    wanted = np.where(np.eye(5), 1, (frame - offset).corr(method).fillna(0))
    assert_allclose(table(nxs.correlation_graph(frame, method=method)), wanted, atol=1e-8)


@given(st.integers(0, 999))
def test_a_partial_correlation_is_that_of_the_residuals(seed):
    frame = answers(seed)
    G = nxs.correlation_graph(frame, partial=True)
    for pair in map(list, combinations(frame, 2)):
        rest = frame.drop(columns=pair).assign(one=1).to_numpy()
        left = frame[pair] - rest @ np.linalg.lstsq(rest, frame[pair], rcond=None)[0]
        assert G.edges[pair]["weight"] == pytest.approx(left.corr().iloc[0, 1], abs=1e-8)


def test_few_cases_are_shrunk_aloud():
    with pytest.warns(nxs.SignedGraphWarning, match="6 cases .* 12 variables.* shrunk"):
        G = nxs.correlation_graph(np.random.default_rng(0).normal(size=(6, 12)), partial=True)
    assert "shrunk by" in G.graph["reading"] and abs(nx.to_numpy_array(G)).max() < 1


@given(st.integers(0, 999))
def test_significance_controls_the_false_discoveries(seed):
    frame = answers(seed, 30, 0.1)
    pairs = list(combinations(frame, 2))
    p = [stats.pearsonr(*frame[list(pair)].dropna().to_numpy().T)[1] for pair in pairs]
    wanted = {
        pair for pair, q in zip(pairs, stats.false_discovery_control(np.clip(p, 0, 1))) if q <= 0.05
    }
    assert set(nxs.correlation_graph(frame, alpha=0.05).edges) == wanted


def test_a_threshold_keeps_every_node_of_any_network(tribes):
    whole = nxs.correlation_graph(answers(0))
    strong = {(u, v) for u, v, weight in whole.edges(data="weight") if abs(weight) >= 0.3}
    for G in (
        nxs.correlation_graph(answers(0), threshold=0.3),
        nxs.as_signed_graph(whole, threshold=0.3),
        nxs.as_signed_graph(answers(0).corr(), threshold=0.3),
    ):
        assert set(G.edges) == strong and len(G) == 5 and 0 < len(strong) < len(whole.edges)


def test_constant_columns_ids_dates_and_text_are_named(saved):
    frame = answers(0).assign(same=0.1, town="Oslo", day=pd.date_range("2024-01-01", periods=60))
    frame.insert(0, "respondent", range(500, 560))
    path = saved(frame.to_csv(index=False))
    for read in (
        lambda: nxs.correlation_graph(frame),
        lambda: nxs.as_signed_graph(frame, form="observations"),
        lambda: nxs.read_graph(path, form="observations"),
    ):
        with pytest.warns(nxs.SignedGraphWarning, match="never varies.*'same'"):
            G = read()
        assert "without the columns 'respondent', 'town', 'day'" in G.graph["reading"]
        assert_allclose(table(G)[:5, :5], answers(0).corr(), atol=1e-12)


@pytest.mark.parametrize("index", [False, True])
@pytest.mark.parametrize("noise", [0, 1])
def test_observations_are_never_taken_for_ties(saved, index, noise):
    for seed in range(10):
        frame = answers(seed, 12 + 10 * seed) + noise * np.random.default_rng(seed).random(5)
        with pytest.raises(ValueError, match="form='observations'"):
            nxs.read_graph(
                saved(frame.iloc[:, : 3 + seed % 3].to_csv(index=index, float_format="%g"))
            )


def test_a_slip_among_numbers_is_refused(saved):
    path = saved(answers(0).to_csv(index=False).replace("\n3.0,", "\n3.o,", 1))
    with pytest.raises(ValueError, match="'3.o' in column 'calm'"):
        nxs.read_graph(path, form="observations")


def test_reversed_items_can_be_turned(saved, capsys):
    assert nxs.correlation_graph(answers(0), reverse=["tense"])["calm"]["tense"]["sign"] == 1
    flags = "--form observations --reverse tense --correlation spearman --partial --significant 0.2"
    assert main(["info", str(saved(answers(0).to_csv(index=False))), *flags.split()]) == 0
    said = capsys.readouterr().out
    assert "partial Spearman" in said and "'tense' turned" in said and " 0 hostile" in said


def test_a_dash_is_a_gap_and_not_minus_one(saved):
    frame = answers(0, gaps=0.1)
    G = nxs.read_graph(
        saved(frame.astype(object).to_csv(index=False, na_rep="-")), form="observations"
    )
    assert_allclose(table(G), frame.corr(), atol=1e-12)


def test_a_test_that_could_not_be_made_is_no_discovery():
    assert discoveries(np.array([0.001, np.nan, 0.9]), 0.05).tolist() == [True, False, False]
