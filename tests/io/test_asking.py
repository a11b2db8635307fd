"""Only the user or the file gives a tie its sign, and dated sheets are read as people keep them."""

import json
import shlex
import sys
from itertools import combinations, cycle
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._cli.main import main
from tests.graphs import ties_of
from tests.io.published import CASES

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
ASKING = json.loads((CASES / "asking" / "expected.json").read_text("utf-8"))


def read_or_suggested(path, **options):
    try:
        return nxs.read_graph(path, **options)
    except ValueError as error:
        if not error.suggestions:
            raise
        return nxs.read_graph(path, **options | error.suggestions[0])


@pytest.mark.parametrize("name", ASKING)
def test_files_as_people_keep_them(name):
    wanted, path = ASKING[name], CASES / "asking" / name
    options = {"time": wanted["time"]} if "time" in wanted else {}
    if wanted["expect"] == "ask":
        with pytest.raises(ValueError, match=wanted.get("says")) as refusal:
            nxs.read_graph(path)
        assert not refusal.value.suggestions and "'?'" in str(refusal.value)
        G = nxs.read_graph(path, **wanted["then"])
    else:
        G = (nxs.read_graph if wanted["expect"] == "read" else read_or_suggested)(path, **options)
    assert G.is_directed() == wanted.get("directed", G.is_directed())
    assert "holds" not in wanted or wanted["holds"] in G
    if "ties" in wanted:
        ends = tuple if G.is_directed() else sorted
        ties = sorted((*ends((u, v)), w) for u, v, w in wanted["ties"])
        assert ties_of(G) == [(u, v, pytest.approx(w)) for u, v, w in ties]
    if "counts" in wanted:
        assert [len(G), len(G.edges), sum(w < 0 for *_, w in ties_of(G))] == wanted["counts"]
        assert [mode for _, mode in G.nodes("bipartite")].count(0) == wanted["actors"]
    if options:
        periods = nxs.snapshots(G, every=wanted.get("every"))
        assert list(map(str, periods)) == wanted.get("periods", list(map(str, periods)))
        sizes = [own.number_of_edges() for own in periods.values()]
        assert sizes == wanted.get("sizes", sizes)


@pytest.mark.parametrize("name", [n for n in ASKING if "time" in ASKING[n]] + ["scorecard.csv"])
def test_the_timeline_command_finds_the_times(name, capsys):
    assert main(["timeline", str(CASES / "asking" / name)]) == 0
    assert " periods, the " in capsys.readouterr().err


NAMES = ["Arland", "Borvia", "Cassen", "Dorne", "Elbria", "Fenmark"]
PAIRS = list(combinations(NAMES, 2))


def edge_list(header, *columns):
    rows = [
        ",".join(map(str, (*pair, *cells))) for pair, *cells in zip(PAIRS, *map(cycle, columns))
    ]
    return "\n".join([header, *rows] if header else rows)


CELLS = ["1", "-1", "0", "2", "ally", "rival", "war", "peace", "at odds", "#NAME?", "", "7"]


@given(
    st.sampled_from(["", "source,target,type", "from,to,sign", "a,b,value", "who,whom,mode"]),
    st.lists(st.sampled_from(CELLS), min_size=1, max_size=5),
    st.booleans(),
)
def test_no_suggestion_gives_a_tie_a_sign_that_the_file_did_not(tmp_path, header, cells, dated):
    more = [range(1990, 2005)] if dated else []
    (path := tmp_path / "t.csv").write_text(
        edge_list(header and header + ",year" * dated, cells, *more)
    )
    try:
        nxs.read_graph(path)
        return
    except ValueError as error:
        suggestions = error.suggestions
    stated = {"1": 1, "2": 1, "7": 1, "ally": 1, "-1": -1, "rival": -1}
    wanted = {frozenset(pair): stated.get(cell) for pair, cell in zip(PAIRS, cycle(cells))}
    for G in (nxs.read_graph(path, **options) for options in suggestions):
        if any(cells) and "edge list" in G.graph["reading"]:
            ties = [tie for tie in G.edges(data=True) if tie[2].get("weight", 1)]
            assert all(tie["sign"] == wanted[frozenset((u, v))] for u, v, tie in ties)


@pytest.mark.parametrize(
    "text",
    [
        edge_list("attacker,defender,year", range(1990, 2005)),
        edge_list("source,target,battle deaths", [120, 4500, 37, 980]),
        edge_list("source,target,name", [f"affair {n}" for n in range(15)]),
        edge_list("source,target,effect", [0, 1, 2]),
    ],
)
def test_ties_that_may_be_hostile_are_never_offered_as_friendly(saved, text):
    with pytest.raises(ValueError) as refusal:
        nxs.read_graph(saved(text))
    assert not refusal.value.suggestions


def test_a_list_of_wars_is_read_by_the_advice_that_it_gets(saved):
    path = saved(edge_list("attacker,defender,year", range(1990, 2005)))
    with pytest.raises(ValueError, match="name the column of the targets with hostile="):
        nxs.read_graph(path)
    G = nxs.read_graph(path, hostile="defender")
    assert ties_of(G) == [(u, v, -1) for u, v in PAIRS]


@pytest.mark.parametrize("title", ["pmid", "phone", "x"])
def test_an_identifier_is_no_weight(saved, title):
    G = read_or_suggested(saved(edge_list(f"source,target,{title}", range(31207451, 31207300, -7))))
    assert ties_of(G) == [(u, v, 1) for u, v in PAIRS]


def test_a_suggestion_says_what_it_loses_and_may_not_lose_much(saved):
    with pytest.raises(ValueError, match="leaves out 2 of 15 rows without a sign") as refusal:
        nxs.read_graph(saved(edge_list("from,to,sign", [1, -1, 1, -1, 1, 1, ""])))
    assert [own["missing"] for own in refusal.value.suggestions] == ["skip"]
    with pytest.raises(ValueError, match="has no sign") as refusal:
        nxs.read_graph(saved(edge_list("from,to,sign", [1, -1, ""])))
    assert not refusal.value.suggestions


def test_at_a_terminal_the_user_is_asked(monkeypatch, capsys):
    words = ["info", str(CASES / "asking" / "own-words-for-sides.csv")]
    assert main(words) == 2 and "--signs 'at odds=?'" in capsys.readouterr().err
    assert main([*words, "--signs", "at odds=?"]) == 2 and "in place of" in capsys.readouterr().err
    for stream in (sys.stdin, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    monkeypatch.setattr("builtins.input", iter(["-1", "1", "what?"]).__next__)
    assert main(words) == 0
    hostile = sum(w < 0 for *_, w in ASKING["own-words-for-sides.csv"]["ties"])
    out, error = capsys.readouterr()
    assert f"{hostile} hostile ties" in out and "--signs 'at odds=-1'" in error
    assert main(words) == 2


def test_a_pasted_command_works_although_a_name_holds_a_no_break_space(saved, capsys):
    path = saved(edge_list("from,to,their\xa0mood,x", ["at\xa0odds", "in\xa0league"], "abc"))
    assert main(["info", str(path)]) == 2
    command = capsys.readouterr().err.splitlines()[-1].replace("odds=?", "odds=-1")
    assert main(shlex.split(command.replace("=?", "=1"))[1:]) == 0
    assert "7 friendly and 8 hostile" in capsys.readouterr().out


def test_commands_are_quoted_for_the_shell_of_windows(monkeypatch, capsys):
    for module in ("main", "arguments"):
        monkeypatch.setattr(f"nx_signed._cli.{module}.os", SimpleNamespace(name="nt"))
    main(["info", str(CASES / "asking" / "own-words-for-sides.csv")])
    assert '--signs "at odds=?"' in capsys.readouterr().err


@pytest.mark.parametrize(
    "header, directed",
    [("Sender,Receiver", True), ("rater,rated", True), ("TF name,target gene", True)]
    + [("source,target", False), ("country1,country2", False)],
)
def test_the_titles_may_say_that_ties_are_arcs(saved, header, directed):
    assert nxs.read_graph(saved(edge_list(f"{header},sign", [1, -1]))).is_directed() == directed


def test_a_list_without_titles_in_which_few_stand_first_looks_directed(saved):
    path = saved("\n".join(f"hub{n % 3},gene{n},{n % 2 or -1}" for n in range(30)))
    with pytest.warns(nxs.SignedGraphWarning, match="looks directed, since only 3 of its 33"):
        assert not nxs.read_graph(path).is_directed()


@pytest.mark.parametrize("title", ["id", "person_id", "member id"])
@pytest.mark.parametrize("odd", ["namesakes", "two spellings"])
def test_an_identifier_outranks_the_name(saved, title, odd):
    def name(member, bill):
        if odd == "namesakes":
            return NAMES[member % 6] + "son" * (6 <= member < 11)
        return NAMES[member % 6] + "son" * (member >= 6) + " Jr" * (member == 0 and bill > 4)

    rows = [
        f"{700 + member},{name(member, bill)},bill {bill},{['yes', 'no'][(member * bill) % 3 % 2]}"
        for member in range(12)
        for bill in range(10)
    ]
    B = nxs.read_graph(saved("\n".join([f"{title},member,bill,vote", *rows])))
    assert [B.degree(v) for v, mode in B.nodes("bipartite") if mode == 0] == [10] * 12


@pytest.mark.parametrize(
    "cells, every, wanted",
    [
        (["44197", "44562", "44563"], "year", [2021, 2022]),
        (
            ["1/3/2020 3:00 PST", "13/3/2020 3:10 PST", "13/3/2020 15:00 PST"],
            "hour",
            ["2020-03-01 03:00", "2020-03-13 03:00", "2020-03-13 15:00"],
        ),
        (
            ["2020-03-01 10:05", "2020-03-01 09:30", "2020-03-01 10:55"],
            None,
            ["2020-03-01 09:00", "2020-03-01 10:00"],
        ),
        (["25/03/01", "25/03/99", "25/03/00"], "year", [1999, 2000, 2001]),
        (["Jan", "Nov", "Dec"], None, ["Nov", "Dec", "Jan"]),
        (["Q1-00", "Q4-99", "Q2-00"], None, ["Q4-99", "Q1-00", "Q2-00"]),
        (["2011-12", "2010-11", "2009-10"], None, ["2009-10", "2010-11", "2011-12"]),
        (["2011-12", "2011-11", "2012-01"], "month", ["2011-11", "2011-12", "2012-01"]),
    ],
)
def test_times_in_their_true_order(saved, cells, every, wanted):
    G = nxs.read_graph(saved(edge_list("from,to,sign,date", [1, -1], cells)), time=True)
    assert list(nxs.snapshots(G, every=every)) == wanted


def test_a_time_set_may_be_open_at_its_start(saved):
    G = nxs.read_graph(saved("*Vertices 3\n*Edges\n1 2 1 [*-2]\n2 3 -1 [1-3]", "t.net"))
    assert [own.size() for own in nxs.snapshots(G).values()] == [2, 2, 1]


@pytest.mark.parametrize("labels", [["wave9", "wave10", "wave11"], ["2019", "2020", "2021"]])
def test_each_of_several_files_is_a_period(saved, capsys, labels):
    def ties(period):
        side = [v < 6 and not (v == 0 and period) for v in range(12)]
        rows = (
            f"n{u},n{v},{1 if side[u] == side[v] else -1}" for u, v in combinations(range(12), 2)
        )
        return "\n".join(["from,to,sign", *rows])

    files = [str(saved(ties(t), f"class_{label}_final.csv")) for t, label in enumerate(labels)]
    assert main(["timeline", *sorted(files, reverse=True)]) == 0
    assert f"{labels[1].removeprefix('wave')}, n0 went from" in capsys.readouterr().err
    assert main(["timeline", *files, "--every", "2"]) == 2
    assert main(["timeline", *files, "-o", files[2]]) == 2
