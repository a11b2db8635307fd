"""Items that were asked in reverse are found, and measurements are left alone."""

import numpy as np
import pandas as pd
import pytest

import nx_signed as nxs
from nx_signed._cli.main import main
from tests.opinions import questionnaire


def weights(G):
    return {frozenset((u, v)): weight for u, v, weight in G.edges(data="weight")}


@pytest.mark.parametrize("seed, traits, turned", [(0, 4, 2), (1, 1, 1), (2, 6, 2), (3, 3, 0)])
def test_the_reversed_items_are_found_and_named(seed, traits, turned):
    answers, reverse = questionnaire(seed, traits, turned=turned)
    found, told = (nxs.correlation_graph(answers, reverse=own) for own in (True, reverse))
    assert weights(found) == weights(told)
    assert all(repr(name) in found.graph["reading"] for name in reverse)
    assert ("asked in reverse" in nxs.correlation_graph(answers).graph["reading"]) == bool(turned)


def test_noise_has_no_reversed_items():
    answers = np.random.default_rng(0).integers(1, 6, (200, 20))
    assert "none looks reversed" in nxs.correlation_graph(answers, reverse=True).graph["reading"]


def test_the_commands_turn_only_a_known_questionnaire(tmp_path, capsys):
    def said(table, *flags):
        table.to_csv(tmp_path / "answers.csv", index=False)
        assert main(["communities", str(tmp_path / "answers.csv"), *flags]) == 0
        return capsys.readouterr().err

    answers = pd.DataFrame(questionnaire(0, traits=3, people=200)[0]).astype(int)
    plain = said(answers, "--form", "observations")
    assert "--reverse turns them" in plain.splitlines()[0] and "' turned" not in plain
    assert "into 3 groups" in said(answers, "--form", "observations", "--reverse")
    prices = answers + np.random.default_rng(0).random(answers.shape)
    assert "reverse" not in said(prices, "--form", "observations")
    answers.insert(0, "Timestamp", pd.date_range("2024-01-01 09:00", periods=200, freq="min"))
    assert "' turned" in (form := said(answers)) and "--no-reverse turns none" in form
    assert "reverse" not in said(answers, "--no-reverse")


def test_the_five_traits_of_a_real_questionnaire(real_data):
    items = pd.read_csv(real_data / "bfi_items.csv", index_col="item")
    G = nxs.correlation_graph(pd.read_csv(real_data / "bfi_answers.csv")[items.index], reverse=True)
    assert nxs.adjusted_rand_index(nxs.signed_communities(G, seed=0), items["trait"]) > 0.9
