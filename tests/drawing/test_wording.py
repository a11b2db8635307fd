"""Each sentence of a report, on networks small enough to check it by eye.

Where a wording needs a verdict that so small a network cannot earn, `judged` gives the verdict.
"""

import re
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import nx_signed as nxs
from nx_signed._core.network import read_edges, read_network
from nx_signed.community._naming import Name
from nx_signed.drawing._report import contents, findings, opening, packing
from nx_signed.drawing._report.contents import describe_frustration
from nx_signed.drawing._report.facts import Facts
from nx_signed.drawing._report.findings import figure, listed
from nx_signed.drawing._report.opening import Opening
from nx_signed.io._records.votes import side_of, votes_of
from tests import pages
from tests.graphs import signed
from tests.opinions import two_mode


def camps(letters, tie=lambda a, b: 1 if a == b else -1):
    """A complete graph on nodes n0, n1 and so on, with one letter for the group of each."""
    pairs = combinations(enumerate(letters), 2)
    return signed((f"n{u}", f"n{v}", tie(a, b)) for (u, a), (v, b) in pairs)


def judged(G, letters, strays=(), measured=False, sought=True, places=None, spectrum=False, **told):
    network, labels = read_network(G, "sign", "weight"), np.array([ord(c) - 65 for c in letters])
    rows = np.arange(len(labels))
    study = SimpleNamespace(
        network=network,
        strays=np.isin(rows, strays),
        selection=SimpleNamespace(is_measured=measured, ties=network.ties),
        searched_rows=lambda: rows,
        levels=[],
        positions=np.array(places if places else labels, float),
    )
    usual = {
        "labels": labels,
        "count": labels.max() + 1,
        "main_groups": np.unique(labels[~study.strays]).tolist(),
        "names": [Name(letter, letter) for letter in sorted(set(letters))],
        "kind": "factions",
        "noun": "faction",
        "confidence": np.ones(len(labels)),
        "is_opposed": False,
        "given": None,
        "is_automatic": sought,
        "only_slices_an_axis": lambda: spectrum,
    }
    lists = dict.fromkeys(["feuds", "tensions", "blends", "other_levels"], ())
    return SimpleNamespace(study=study, **usual | lists | told)


def opening_of(G, letters, votes=None, **told):
    return Opening(
        G, judged(G, letters, **told), read_edges(G, "sign", "weight"), votes
    ).sentences()


def facts_of(G, letters, votes=None, **told):
    return Facts(judged(G, letters, **told), read_edges(G, "sign", "weight"), votes)


def text(sentence):
    return "".join(part if isinstance(part, str) else f"n{part}" for part in sentence)


def groups_of(letters):
    return {f"n{node}": letter for node, letter in enumerate(letters)}


def with_attributes(G, **cells):
    for title, values in cells.items():
        known = {f"n{node}": own for node, own in enumerate(values) if own is not None}
        nx.set_node_attributes(G, known, title)
    return G


def test_two_plain_factions():
    assert pages.opening(camps("AAAABBBBBB"), communities=groups_of("AAAABBBBBB")) == [
        "The 10 nodes fall into 2 factions, which hostility sets apart: “B” (6) and “A” (4).",
        "They are opposed: 100% of the ties between them are hostile, against none of all others.",
        "No well-connected member of either is about as friendly with the one as with the other.",
        "The split is more than chance gives, and a repeated search keeps each in the same group.",
    ]


@pytest.mark.parametrize(
    "hostile, options, wanted",
    [
        (0.5, {"k": 2}, "The ties do not tell these groups from chance"),
        (0.5, {}, "This network shows no factions to speak of"),
        (0, {"k": 1}, "The 12 nodes are all in one group."),
        (0, {}, "This network has no factions to speak of. The 12 nodes form one group."),
    ],
)
def test_no_groups_beyond_chance(hostile, options, wanted):
    rng = np.random.default_rng(0)
    G = camps("A" * 12, lambda *_: -1 if rng.random() < hostile else 1)
    (said,) = pages.opening(G, **options)
    assert said.startswith(wanted)


def test_strays_many_groups_and_doubt():
    letters = "AAAABBBCCDEFGH"
    sure = np.r_[0.5, 0.79, [0.9] * 11, 0.1]
    assert opening_of(camps(letters), letters, strays=[13], confidence=sure) == [
        "Leaving aside 1 with no tie to the rest, the 13 nodes fall into 7 factions, which "
        "hostility sets apart. The largest are A (4), B (3) and C (2).",
        "The split is more than chance gives, though another search might move 2 of the nodes.",
    ]


@pytest.mark.parametrize(
    "told, reading, wanted",
    [
        ({}, "", "They are circles of close ties"),
        ({}, "9 variables over 20 rows", "No two of the groups are opposed beyond chance."),
        ({"feuds": [(0, 1)]}, "", "The one feud is between A and B: 100% of the ties between "
         "them are hostile, against 38% of all others."),
        ({"feuds": [(0, 1), (1, 2)]}, "", "Of 2 feuds, the main one is between B and C"),
        ({"tensions": [(0, 1), (0, 2), (1, 2)]}, "", "Of 3 tensions, the main one is between B"),
        ({"feuds": [(0, 1)]}, "9 variables over 20 rows", "The one opposition is between A and B: "
         "100% of the ties between them are negative,"),
    ],
)  # fmt: skip
def test_the_main_conflict_among_three_groups(told, reading, wanted):
    G = camps("ABBCCCC", lambda a, b: -1 if a != b and "B" in a + b else 1)
    G.add_edge("n0", "n0", sign=1)
    G.add_edge("n1", "n1", sign=1)
    G.graph["reading"] = reading
    assert opening_of(G, "ABBCCCC", kind="circles", **told)[1].startswith(wanted)


def test_a_tension_is_counted_by_strength_and_its_go_betweens_are_named():
    G = camps("AAABBB", lambda a, b: 1)
    G.edges["n0", "n3"].update(sign=-1, weight=8)
    said = opening_of(G, "AAABBB", kind="circles", tensions=[(0, 1)])
    assert said[1:3] == [
        "There is tension: 50% of the ties between them are hostile, by strength, against none of "
        "all others.",
        "Between them stand 4 who are about as friendly with the one as with the other, above all "
        "n1, n2 and n4.",
    ]
    measured = opening_of(G, "AAABBB", kind="factions", tensions=[(0, 1)], measured=True)
    assert measured[1].startswith("They are opposed: 11% of the ties between them are hostile, a")
    G = camps("AABBBB")
    G.add_edges_from([("n0", v) for v in ("n2", "n3", "n4")], sign=1)
    assert (
        opening_of(G, "AABBBB")[2]
        == "Between them stands n0, about as friendly with the one as with the other."
    )


@pytest.mark.parametrize(
    "middle, blends, wanted",
    [
        ([], (), "A clear gap parts the two"),
        ([0.3, 0.7], (), "Between the two stands n7."),
        ([0.3, -0.1], (), "Between the two stand n8 and n7."),
        ([0.3, -0.1, 0.2, -0.4], (), "Some stand between the two: 4 in all, with n8, n9 and n7"),
        ([0.3, -0.1, 0.2, -0.4], [(0, 1)], "The two shade into each other, and many stand between"),
    ],
)
def test_who_stands_between_two_sides_of_a_table(middle, blends, wanted):
    places = [1] * 4 + [-1] * 3 + middle + [1] * 3 + [-1] * 6
    letters = "".join("AB"[place < 0] for place in places)
    pairs = combinations(enumerate(places), 2)
    G = signed((f"n{u}", f"n{v}", np.sign(a * b), abs(a * b)) for (u, a), (v, b) in pairs)
    assert opening_of(G, letters, measured=True, blends=blends)[2].startswith(wanted)


def test_a_spectrum_is_told_by_its_ends_and_their_votes():
    table = np.array([[1, 1, 0, 1], [1, 1, 0, 1], [1, -1, 1, 1], [1, -1, 1, -1], [1, -1, 1, 1]] + [
        [1, -1, 1, -1], [0, 0, 0, -1]
    ])  # fmt: skip
    network = read_network(two_mode(table), "sign", "weight")
    votes, places = votes_of(network, side_of(network, 0)), [-3, -2, 3, 1, 2, 2.5, 9]
    said = opening_of(camps("BBAACCC"), "BBAACCC", votes, spectrum=True, places=places)
    assert said[1] == (
        "B and C took opposite sides in 2 of 3 votes, most sharply on bill 1, with 100% and 0% "
        "voting yes."
    ).replace("bill 1", votes.item_phrase(1))
    assert "7 members form a spectrum" in said[0] and "3 groups shown are stretches" in said[2]
    assert (
        "from n0, n1 and n3 at one end to n2, n5 and n4 at the other" in said[0]
    )  # n6 is mostly away


def test_circles_without_a_feud_are_told_by_their_camps():
    G = camps("AABBCC", lambda a, b: -1 if a != b and "C" in a + b else 1)
    grouping, two = judged(G, "AABBCC", kind="circles"), judged(G, "AAAABB", is_opposed=True)
    grouping.study.levels = [judged(G, "AABBBB"), judged(G, "AABBCC", is_opposed=True), two]
    edges = read_edges(G, "sign", "weight")
    assert Opening(G, grouping, edges, None).sentences(False)[1:] == [
        "They form two camps that are at odds, A (4) and B (2): 100% of the ties between them are "
        "hostile, against none of all others.",
        "The split is more than chance gives.",
    ]
    for told in ({"feuds": [(0, 2)]}, {"is_opposed": True}, {"is_automatic": False}):
        other = SimpleNamespace(**vars(grouping) | told)
        assert "two camps" not in " ".join(Opening(G, other, edges, None).sentences())


def test_a_node_with_few_ties_is_not_named():
    G = camps("AAAAAAB")
    G.add_edge("n0", "n7", sign=1)
    assert facts_of(G, "AAAAAABB", strays=[1]).well_known.tolist() == [1, 0, *[1] * 5, 0]


@pytest.mark.parametrize(
    "signs, told, wanted",
    [
        ([1, 1, -1], {}, "not factions: the ties between them are on balance friendly."),
        ([1, -1], {}, "not factions: the ties between them are on balance neutral."),
        ([1, 1, -5], {}, "most ties between them are friendly, though the hostile ones are"),
        (
            [1, -1, -1],
            {"feuds": [(0, 1)]},
            "Taken all together, the ties between them lean hostile",
        ),
        ([1, -1, -1], {"is_opposed": True}, "The two groups are real and at odds"),
        ([-1], {"kind": "factions"}, "The groups are factions"),
        ([], {}, "The groups have no ties to each other"),
    ],
)
def test_the_verdict_follows_the_ties_between_the_groups(signs, told, wanted):
    G = signed([(u, v, 1) for u, v in nx.disjoint_union(*[nx.complete_graph(3)] * 2).edges])
    G.add_edges_from(
        (u, u + 3, {"sign": np.sign(s), "weight": abs(s)}) for u, s in enumerate(signs)
    )
    summary = {"sizes": [3, 3], "hostile_inside": 1, "friendly_inside": 3, "kind": "circles"}
    summary |= {"fit": 0.75, "fit_by_search": 0.6, "modularity": 0.3}
    summary["hostile_between"] = -sum(s for s in signs if s < 0)
    summary["friendly_between"] = sum(s for s in signs if s > 0)
    grouping = judged(G, "AAABBB", confidence=np.r_[0.5, [1] * 5], **{"kind": "circles"} | told)
    said = opening.describe_groups(grouping, summary, read_edges(G, "sign", "weight"))
    assert said[0] == "There are 2 groups. In the tables, 0 is A (3) and 1 is B (3)."
    assert wanted in said[1] and said[-1].startswith("1 of 6 nodes is in doubt")
    counted = ", counted by strength," * (-5 in signs)
    assert f"Hostile ties{counted} are 25% of those inside groups" in said[-4]
    assert said[-3].endswith("a search for as many groups fits 60%.")


def test_the_lists_of_groups_and_pairs():
    letters = "AABCDEFGHIJKLMN"
    grouping = judged(camps(letters), letters, strays=[14], feuds=[(0, 1)], blends=[(2, 3)])
    grouping.tensions = [(0, 1), (1, 2)]
    assert opening._sizes(grouping, [2] + [1] * 13).endswith(
        "9 is J (1) and 3 more have 1 nodes or fewer. Each stray part of the network has a number "
        "too, which makes 1 more."
    )
    assert [line[-4:] for line in opening._pairs(grouping)] == ["0–1.", "1–2.", "2–3."]
    assert not opening._pairs(judged(camps("AB"), "AB", feuds=[(0, 1)]))
    assert opening._pairs(judged(camps("AB"), "AB", feuds=[(0, 1)], kind="circles"))


@pytest.mark.parametrize(
    "kind, wanted", [(None, "fits 60%."), ("circles", "fit well."), ("factions", "which ties fit.")]
)
def test_a_fit_no_better_than_chance_is_explained(kind, wanted):
    assert opening._fit({"fit": 0.61, "fit_by_search": 0.6, "kind": kind}, "").endswith(wanted)


def test_other_levels_come_with_their_flags():
    G = camps("AABC")
    levels = [judged(G, "AABB", kind="circles", is_opposed=True), judged(G, "AABC")]
    grouping = judged(G, "ABCD", other_levels=levels)
    grouping.study.levels = SimpleNamespace(index=lambda level: level.count - 2)
    assert opening._other_levels(grouping, True).endswith(
        "2 camps, with tension between them (--level 1) or 3 factions (--level 2)."
    )


def test_the_ties_and_their_frustration():
    page = pages.page_of(signed([(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, -1)]))
    assert "4 ties, of which 3 are friendly and 1 (25%) are" in page
    assert "Removing 25.0% of the ties" in page
    said = describe_frustration(nxs.FrustrationBounds(1, 2, False), np.array([1, -4]))
    assert said.startswith("Removing from 20.0% to 40.0% of the strength of the ties")


def test_figures_are_rounded_and_lists_are_parted():
    for weight, shown in ((1234.5, "1,234"), (0.12345, "0.123")):
        G = signed([("a", "b", -1, weight)])
        assert pages.roles(pages.page_of(G))["Most hostility"] == f"a ({shown}); b ({shown})"
    assert figure(-1234.5) == "−1,234"
    assert text(listed([[0], [1], [2]])) == "n0, n1 and n2"
    assert text(listed([[0], [1]], "; ")) == "n0; n1"


def test_findings_name_quarrels_inside_and_friendships_across():
    G = camps("AAABBBCC")
    G.edges["n0", "n1"].update(sign=-1, weight=2)
    for pair, weight in {("n2", "n6"): 9, ("n4", "n7"): 3, ("n3", "n6"): 4}.items():
        G.edges[pair].update(sign=1, weight=weight)
    facts = facts_of(G, "AAABBBCC", feuds=[(1, 2)], places=[-1, -2, 0, 5, 1, 0, 0, 0])
    facts.well_known = np.arange(8) != 3
    found = {role: text(who) for role, who in findings.findings(facts)}
    assert found["Quarrels inside a faction"] == "n0 – n1 (2)"
    assert found["Friendships across a feud"] == "n4 – n7 (3)"
    assert (found["Furthest to one end"], found["Furthest to the other"]) == ("n1; n0", "n4")
    assert found["Core: A"] == "n2; n0; n1" and "Liked by nobody" not in found


def test_those_whom_nobody_likes_come_by_how_much_they_are_disliked():
    G = signed([("n0", "n1", 1), *(("n0", f"n{v}", -1, v) for v in range(2, 6))], nx.DiGraph)
    G.add_node("n6")
    assert pages.roles(pages.page_of(G, k=1))["Liked by nobody"] == "n5; n4; n3; 2 more"


def test_an_attribute_is_a_category_if_it_has_a_few_values_that_are_not_measured():
    found = findings.categories_of(
        {
            "code": [1.0, 2.0, 2.0, 2.0, None],
            "height": [1.5, 1.5, 2.0, 2.0, 2.0],
            "name": list("aabcd"),
            "same": ["x"] * 5,
            "party": list("LRRRL"),
        }
    )
    assert [(own.title, own.values, own.codes.tolist()) for own in found] == [
        ("party", ["R", "L"], [1, 0, 0, 0, 1]),
        ("code", ["2.0", "1.0"], [1, 0, 0, 0, -1]),
    ]


def test_the_attributes_that_match_best_are_set_against_the_groups():
    letters = "AAAABBBB"
    cells = {"sex": list("fmfmfmfm"), "code": [1] * 4 + [2] * 4, "party": list("LLLLRRRR")}
    cells["region"] = list("nnnsssss")
    grouping = judged(G := camps(letters), letters)
    party, region = findings.comparisons(grouping, findings.categories_of(cells)[::-1])
    assert party.rows == [["A", "4", "0"], ["B", "0", "4"]] and region.title == "region"
    said = list(map(text, party.sentences))
    assert "“party” to 1, where" in said[0] and said[1].startswith("By its ties, no node sides")
    assert said[2].startswith("These come nearest to it: n0, of “L”, has a mean tie of −1 with")
    (alone,) = findings.comparisons(grouping, findings.categories_of({"sex": cells["sex"]}))
    assert len(alone.sentences) == 1
    assert not findings.comparisons(judged(G, "A" * 8), findings.categories_of(cells))


def test_in_a_sparse_network_sides_go_by_net_friendship():
    G = signed((f"n{u}", f"n{u + 1}", 1, 1 + (u == 3) * 4) for u in range(7))
    G.add_node("n8")
    page = pages.page_of(with_attributes(G, party="LLLLRRRRR"), communities=groups_of("AAAABBBBB"))
    assert (
        "2 nodes side with another “party”: n3, of “L”, has a net friendship of 5 with “R” and 1 "
        "with its own; n4, of “R”, has a net friendship of 5 with “L” and 1 with its own."
    ) in pages.plain(page)


def test_a_large_page_lists_the_best_connected_of_each_group(monkeypatch):
    monkeypatch.setattr(contents, "_LEADING", 3)
    G = signed([(0, 1, 1, 1), (1, 2, 1, 2), (2, 3, 1, 3), (4, 5, 1, 1), (5, 3, -1, 0.5)])
    ties, labels = read_network(G, "sign", "weight").ties, np.array([0, 0, 0, 0, 1, 1])
    assert contents._leading(ties, labels).tolist() == [2, 3, 5]
    S = nxs.similarity_matrix(G, packing.WALKS["weak"])
    listed = contents._lists(ties, labels)["lists"]["weak"][5]
    assert dict(listed) == pytest.approx({v: S[5, v] for v in range(5)})


def test_numbers_are_packed_short():
    assert packing.short([np.nan, 3.0, 1 / 3, 1e20]) == [None, 3, 0.333333, 1e20]
    assert [type(v) for v in packing.short([3.0, 1e20])] == [int, float]
    G = signed([(0, 1, 1), (1, 2, -1, 2), (2, 3, 1)])
    nx.set_node_attributes(G, dict(enumerate([True, 2**60, 1.5])), "own")
    network = read_network(G, "sign", "weight")
    assert packing.attributes_of(network) == {"own": ["True", str(2**60), 1.5, None]}
    ties = packing.network_data(network.ties, 9)["ties"]
    assert ties["tails"] == packing.packed([0, 2, 1], "<u2")
    assert packing.walk_data(network.ties)["trap"] == [-1] * 4


def test_two_sides_of_a_vote_are_told_by_their_votes_alone():
    network = read_network(
        two_mode(np.array([[1, 1], [1, 1], [1, -1], [1, -1], [-1, 1]])), "sign", "weight"
    )
    votes = votes_of(network, side_of(network, 0))
    assert opening_of(camps("AABBB"), "AABBB", votes)[1].startswith("A and B took opposite sides")
    said = opening_of(camps("AABBC"), "AABBC", votes, feuds=[(1, 2)])
    assert said[1].startswith("The one feud") and said[2].startswith("B and C took opposite sides")
    assert "What divides them?" in contents._dividing(facts_of(camps("AABBB"), "AABBB", votes))
    assert not contents._dividing(facts_of(camps("AABBB"), "AABBB", votes, kind=None))


def test_a_large_page_shows_one_level():
    fine, coarse = judged(camps("AABC"), "AABC"), SimpleNamespace(count=2)
    fine.is_among, fine.other_levels = lambda levels: True, [coarse]
    assert [len(contents._levels(fine, ties)) for ties in (300_000, 300_001)] == [2, 1]


def test_ties_that_belie_the_groups_are_marked():
    G = signed([(0, 1, 1), (1, 2, -1), (0, 3, 1), (2, 3, -1)])
    H = nxs.annotate(G, communities=[{0, 1}, {2, 3}])
    assert [(u, v) for u, v, against in H.edges(data="frustrated") if against] == [(0, 3), (2, 3)]


def test_an_attribute_that_differs_only_in_its_gaps_says_nothing_new():
    letters, party = "AAAABBBB", ["L", "L", "L", None, "R", "R", "R", None]
    for other, tables in (([*party[:7], "R"], 2), (party, 1), (list("LLLLRRRR"), 2)):
        G = with_attributes(camps(letters), z=other, party=party)
        page = pages.plain(pages.page_of(G, communities=groups_of(letters)))
        assert len(re.findall("“(?:z|party)” to ", page)) == tables


def test_the_middle_lies_between_the_two_sides_however_uneven_they_are():
    places = [2] * 5 + [0.6] + [-1] * 5
    pairs = combinations(enumerate(places), 2)
    G = signed((f"n{u}", f"n{v}", np.sign(a * b), abs(a * b)) for (u, a), (v, b) in pairs)
    assert opening_of(G, "AAAAAABBBBB", measured=True)[2] == "Between the two stands n5."


def test_the_page_is_told_whether_there_are_sides_to_draw():
    for letters, has_sides in (("AAAAABBBBB", "true"), ("AAAAAAAAAA", "false")):
        assert re.findall(r'"hasSides": ?(\w+)', pages.page_of(camps(letters))) == [has_sides]
