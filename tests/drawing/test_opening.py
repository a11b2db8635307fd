"""The first sentences name the groups, and say only what was planted."""

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from nx_signed._cli.main import main
from tests.drawing.test_sentences import opening
from tests.opinions import continuum, quiet_camps, two_mode


def council(seed=0):
    """Two parties in government and one against it. Member 0 votes with either side by turns."""
    rng = np.random.default_rng(seed)
    party = ["Green"] * 12 + ["Labour"] * 8 + ["Liberal"] * 15
    side = np.where(np.array(party) == "Liberal", -1, 1)
    line = rng.choice([-1, 1], 80)
    votes = np.outer(side, line) * rng.choice([-1, 1], (35, 80), p=[0.1, 0.9])
    votes[0] = line * np.resize([1, 1, -1, 1, -1], 80)
    votes[1, abs(side @ votes) == 35] = 0  # so that only bill 7 divides them all
    votes[:, 7] = side
    B = two_mode(votes, party=party, party_code=[len(name) for name in party])
    nx.set_node_attributes(B, {f"bill {n}": f"To build road <{n}>" for n in range(80)}, "subject")
    return B, votes, side


def first_sentences(G, **options):
    return opening(nxs.write_report(G, seed=0, **options).html)


def test_a_council_s_sides_votes_and_go_between():
    B, votes, side = council()
    G = nxs.agreement_graph(B, absences="unknown")
    sides, division, between, doubt = first_sentences(G, votes=B)
    assert sides.endswith("“Green and Labour” (20) and “Liberal” (15).") and "2 factions" in sides
    opposed = np.sum(votes[side > 0].sum(axis=0) * votes[side < 0].sum(axis=0) < 0)
    assert f"in {opposed} of 80 votes" in division and "with 100% and 0% voting yes" in division
    assert "“bill 7” (“To build road <7>”)" in division
    assert between == "Between the two stands 0." and "more than chance" in doubt
    page = nxs.write_report(G, votes=B, seed=0).html
    assert "bill 7: To build road &lt;7&gt;</th><td>100%</td><td>0%</td>" in page
    assert "“party”" in page and "“party_code”" not in page


def test_votes_must_be_those_of_the_graph(tribes):
    with pytest.raises(nx.NodeNotFound, match="Gavev"):
        nxs.write_report(tribes, votes=council()[0])


@pytest.mark.parametrize(
    "values, wanted",
    [
        (["North"] * 8 + ["South"] * 8, ["North", "South"]),
        (["N"] * 8 + ["S"] * 8, ["side N", "side S"]),
        (["North"] * 8 + ["Other"] * 8, ["North", "the others"]),
        (["North", "South"] * 8, ["around 0", "around 8"]),
        ([1] * 8 + [2] * 8, ["around 0", "around 8"]),
    ],
)
def test_an_attribute_names_the_groups_only_if_it_fits(values, wanted):
    G = nxs.signed_sbm([8, 8], 1, seed=0)
    nx.set_node_attributes(G, dict(enumerate(values)), "side")
    names = dict(nxs.annotate(G, seed=0).nodes("community_name"))
    assert [names[1], names[9]] == wanted


def test_a_continuum_is_called_a_spectrum_and_its_slices_are_not_offered():
    G = nxs.agreement_graph(continuum(5, bills=150))
    page = nxs.write_report(G, seed=0).html
    text = " ".join(opening(page))
    assert "form a spectrum" in text and "faction" not in text
    first_end = int(text.partition(" from ")[2].partition(",")[0])
    assert abs(G.nodes[first_end]["place"]) > 0.85


def test_quiet_camps_are_in_the_opening():
    said = first_sentences(quiet_camps(1, circles=(2, 2), size=50))
    assert "two camps" in said[1] or "There is tension" in said[1]


def test_explain_lists_the_votes_on_which_two_members_part(tmp_path, capsys):
    rows = [
        "member,tax,park,road,school",
        "Ann,yes,yes,no,yes",
        "Bo,no,yes,no,",
        "Cy,yes,no,yes,no",
    ]
    (tmp_path / "votes.csv").write_text("\n".join([*rows, "Di,no,no,yes,yes"]))
    assert main(["explain", str(tmp_path / "votes.csv"), "Ann", "Bo"]) == 0
    said = capsys.readouterr().out
    assert "alike in 2 of the 3 votes" in said and "routes" not in said
    assert said.splitlines()[-1].split() == ["tax", "yes", "no", "2", "2"]


def test_the_commands_take_absences_as_unknown_unless_told(tmp_path, capsys):
    B = council()[0]
    B.remove_edges_from([(m, f"bill {n}") for m in (2, 3) for n in range(m % 2, 80, 2)])
    lines = [f"m{m},{bill},{'yes' if sign > 0 else 'no'}" for m, bill, sign in B.edges(data="sign")]
    (tmp_path / "v.csv").write_text("\n".join(["member,bill,vote", *lines]))

    def tie(*flags):
        main(["annotate", str(tmp_path / "v.csv"), "-o", str(tmp_path / "v.gexf"), *flags])
        return nxs.read_graph(tmp_path / "v.gexf").get_edge_data("m2", "m3", {"weight": 0})[
            "weight"
        ]

    assert tie() > 0.5 > 0.1 > abs(tie("--absences", "neutral"))
    assert capsys.readouterr().err.count("a missed vote was taken to say nothing") == 1
