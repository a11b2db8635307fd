"""What parliaments and survey tools write, and the attributes that come with it."""

import csv

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed.io._cells.times import moments
from tests.graphs import ties_of
from tests.io.published import CASES

EXPORTS = CASES / "exports"
pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
VOTES = "congress,chamber,rollnumber,icpsr,cast_code\n" + "".join(
    f"{congress},Senate,{roll},{member}.0,{code}\n"
    for congress in (7, 8)
    for roll, codes in enumerate(["1169", "6611", "2517"], 1)
    for member, code in zip((11, 12, 13, 14), codes)
)
MEMBERS = (
    "congress,chamber,icpsr,party_code,bioname\n7,Senate,11,100,Ann\n7,Senate,12,100,Bob\n"
    "8,Senate,12,200,Bob\n7,Senate,13,200,Cy\n7,Senate,14,537,Cy\n7,House,15,200,Di\n"
)
ROLLS = "congress,chamber,rollnumber,vote_desc\n7,Senate,1,Rail\n8,Senate,1,Tax\n"


def actors(B, attribute):
    return {name: own.get(attribute) for name, own in B.nodes(data=True) if not own["bipartite"]}


def test_voteview_is_joined_to_its_members_and_roll_calls(saved):
    votes, members, rolls = saved(VOTES), saved(MEMBERS, "m.csv"), saved(ROLLS, "r.csv")
    B = nxs.read_graph(votes, nodes=[members, rolls])
    parties = {"11": "Democrat", "12": "Republican", "13": "Republican", "14": "party 537"}
    assert actors(B, "party") == parties
    assert (B.nodes["7 1"]["vote_desc"], B.nodes["8 1"]["vote_desc"]) == ("Rail", "Tax")
    assert {name: tie["sign"] for name, tie in B["8 3"].items()} == {"11": 1, "12": -1, "13": 1}
    out = votes.with_name("groups.csv")
    assert main(["nodes", str(votes), "--nodes", str(members), "-o", str(out)]) == 0
    names = {row[0] for row in csv.reader(out.read_text("utf-8-sig").splitlines()[1:])}
    assert names == {"Ann", "Bob", "Cy (13)", "Cy (14)"}


def test_the_107th_senate_against_pandas(real_data):
    votes, *tables = (real_data / f"S107_{own}.csv.gz" for own in ("votes", "members", "rollcalls"))
    B, frame = nxs.read_graph(votes, nodes=tables), pd.read_csv(votes).query("1 <= cast_code <= 6")
    for member, roll, code in frame[["icpsr", "rollnumber", "cast_code"]].to_numpy().tolist():
        assert B[str(member)][str(roll)]["sign"] == (1 if code <= 3 else -1)
    assert B.size() == len(frame) and B.nodes["1"]["date"] == "2001-01-23"
    assert B.nodes["49700"]["party"] == "Republican"


def test_polis_comments_describe_the_items_though_participants_share_their_numbers(saved):
    comments = saved("timestamp,comment-id,author-id,comment-body\n9,0,3,More buses\n9,2,1,Less\n")
    for name in ("polis-votes.csv", "polis-participants-votes.csv"):
        B = nxs.read_graph(EXPORTS / name, nodes=comments)
        assert B.nodes["item 2"]["comment-body"] == "Less" and "comment-body" not in B.nodes["2"]


def test_a_report_names_numbered_members(saved):
    rows = [
        f"{n},{name},{bill},{vote}"
        for bill, votes in enumerate(["yyn", "nyy", "ynn"], 50)
        for n, name, vote in zip((7, 8, 9), ("Ann Lee", "Bo Ek", "Cy Ng"), votes)
    ]
    path = saved("\n".join(["member_id,full_name,bill,vote", *rows]))
    assert list(actors(nxs.read_graph(path), "full_name").items())[0] == ("7", "Ann Lee")
    page = path.with_suffix(".html")
    assert main(["report", str(path), "-o", str(page)]) == 0
    assert "Ann Lee" in page.read_text("utf-8")
    assert main(["info", str(path), "--names", "nickname"]) == 2


@pytest.mark.parametrize(
    "dates", [("2031-01-09", "2031-01-10"), ("13/1/2031", "2/2/2031"), (1930000001, 1930000010)]
)
def test_the_latest_vote_and_party_count_and_that_is_said(saved, dates):
    early, late = dates
    rows = [f"Ann,Blue,B1,no,{late}", f"Ann,Red,B1,yes,{early}", f"Ann,Red,B2,yes,{early}"]
    for name, party in [("Bob", "Red"), ("Cy", "Red"), ("Di", "Blue")]:
        rows += [f"{name},{party},B1,yes,{early}", f"{name},{party.lower()},B2,no,{early}"]
    for order in (rows, rows[::-1]):
        B = nxs.read_graph(saved("\n".join(["member,party,bill,vote,date", *order])))
        assert B["Ann"]["B1"]["sign"] == -1
        assert actors(B, "party") == {"Ann": "Blue", "Bob": "Red", "Cy": "Red", "Di": "Blue"}
        said = B.graph["reading"]
        assert "1 vote changed later" in said and "1 actor, such as 'Ann', changed 'party'" in said


def test_dates_that_could_be_either_way_round_order_nothing(saved):
    text = "member,bill,vote,date\nAnn,1,no,1/2/2031\nAnn,1,yes,2/1/2031\nBob,1,no,1/2/2031\n"
    with pytest.raises(ValueError, match="no time tells which came later"):
        nxs.read_graph(saved(text + "Bob,2,no,1/2/2031\nAnn,2,no,1/2/2031\n"))


@pytest.mark.parametrize(
    "text",
    [
        "2031-02-28T13:05:09Z",
        "2031-02-28 13:05:09+01:00",
        "Fri Feb 28 13:05:09 UTC 2031",
        "28.02.2031 13:05:09",
        "2031/02/28 1:05:09 PM GMT-5",
        "28 February 2031, 1:05:09 pm",
    ],
)
def test_times_as_programs_write_them(text):
    assert moments([text], day_first=True) == [pd.Timestamp("2031-02-28 13:05:09")]


def test_an_item_may_need_two_columns_and_a_vote_two_flags(saved):
    votes = np.random.default_rng(0).choice([1, -1, 0], (5, 3, 4))
    rows = [
        f"{s},{n},M{'abcde'[m]},{int(v > 0)},{int(v < 0)}" for (m, s, n), v in np.ndenumerate(votes)
    ]
    B = nxs.read_graph(saved("\n".join(["Sitzung,Abstimmung,Name,ja,nein", *rows])))
    assert len(B) == 5 + 12
    for (m, s, n), vote in np.ndenumerate(votes):
        assert B[f"M{'abcde'[m]}"].get(f"{s} {n}", {"sign": 0})["sign"] == vote


def test_merged_cells_label_every_row_that_they_cover(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Votes of the spring"])
    book.active.append(["party", "member", "bill 1", "bill 2", "bill 3"])
    for party, name in [("Red", "Ann"), (None, "Bob"), ("Blue", "Cy"), (None, "Di")]:
        book.active.append([party, name, "yes", "no", "yes" if party else "no"])
    for cells in ("A1:E1", "A3:A4", "A5:A6"):
        book.active.merge_cells(cells)
    book.save(tmp_path / "votes.xlsx")
    B = nxs.read_graph(tmp_path / "votes.xlsx")
    assert actors(B, "party") == {"Ann": "Red", "Bob": "Red", "Cy": "Blue", "Di": "Blue"}


def test_columns_transpose_and_a_name_in_two_columns(saved):
    text = "given,family,x,y,z\nJo,Ann Lee,yes,no,no\nJo Ann,Lee,no,no,yes\nBo,Ek,yes,yes,no\n"
    B = nxs.read_graph(saved(text), source=["given", "family"], columns="x:y")
    assert actors(B, "z") == {"Jo Ann Lee": "no", "Jo Ann / Lee": "yes", "Bo Ek": "no"}
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(4, 9)), index=list("abcd"))
    wanted = [(u, v, pytest.approx(w)) for u, v, w in ties_of(nxs.as_signed_graph(frame.T.corr()))]
    turned = {"form": "observations", "transpose": True}
    assert ties_of(nxs.read_graph(saved(frame.to_csv()), **turned)) == wanted
    assert ties_of(nxs.as_signed_graph(frame, **turned)) == wanted
    by_number = ties_of(nxs.as_signed_graph(frame.to_numpy(), **turned))
    assert [w for *_, w in by_number] == [w for *_, w in wanted]


@pytest.mark.parametrize(
    "scale",
    [
        "Strongly disagree/Somewhat disagree/Neither agree nor disagree/Somewhat agree/"
        "Strongly agree",
        "StronglyDisagree/Disagree/Agree/StronglyAgree",
        "stimme überhaupt nicht zu/stimme eher nicht zu/teils teils/stimme eher zu/stimme voll zu",
        "Jamais/Rarement/Parfois/Souvent/Toujours",
        "Totalmente en desacuerdo/En desacuerdo/Ni de acuerdo ni en desacuerdo/De acuerdo/"
        "Totalmente de acuerdo",
        "Discordo totalmente/Discordo/Neutro/Concordo/Concordo totalmente",
        "Per niente/Poco/Abbastanza/Molto",
        "1 - not at all/2/3/4 - wholly",
    ],
)
def test_stock_scales_are_their_ranks(saved, scale):
    words = np.array([*scale.split("/"), "Don't know"])
    ranks = np.random.default_rng(0).integers(len(words), size=(60, 4))
    ranks[ranks[:, 0] == 1, 0] = 0  # nobody chose that step of the first question
    G = nxs.read_graph(saved(pd.DataFrame(words[ranks], columns=list("wxyz")).to_csv(index=False)))
    wanted = pd.DataFrame(ranks, columns=list("wxyz")).where(ranks < len(words) - 1).corr()
    assert ties_of(G) == [
        (u, v, pytest.approx(w)) for u, v, w in ties_of(nxs.as_signed_graph(wanted))
    ]


def test_qualtrics_keeps_its_questions_and_knows_its_code_for_no_answer(saved):
    text = (EXPORTS / "qualtrics-numbers.csv").read_text("utf-8")
    G = nxs.read_graph(saved(text.replace(",1,,5,1", ",1,-99,5,1")))
    assert G.nodes["Q3"] == {"title": "I like the canteen"}
    assert ties_of(G) == ties_of(nxs.read_graph(saved(text)))


def test_a_user_s_own_file_of_words(saved, monkeypatch):
    own = "[Hungarian]\nfor = igen\nagainst = nem\nneither = távol{|lét}\ntitle item = szavazás\n"
    path = saved("x,szavazás,y\n1,1,igen\n1,2,nem\n2,1,Távollét\n2,2,igen\n3,1,nem\n3,2,nem\n")
    monkeypatch.setenv("NX_SIGNED_WORDS", str(saved(own, "words.ini")))
    assert ties_of(nxs.read_graph(path))[:2] == [("1", "item 1", 1), ("1", "item 2", -1)]
    monkeypatch.setenv("NX_SIGNED_WORDS", str(saved("[x]\nyes = igen", "bad.ini")))
    with pytest.raises(ValueError, match="bad.ini.*'yes' is no kind of word"):
        nxs.read_graph(path)


def test_an_unlabelled_row_of_sums_is_no_case(saved):
    frame = pd.read_csv(EXPORTS / "answers-with-total.csv").iloc[:, 1:]
    with pytest.warns(nxs.SignedGraphWarning, match="line 26 holds the sums"):
        G = nxs.read_graph(saved(frame.to_csv(index=False)), form="observations")
    assert G["calm"]["tense"]["weight"] == pytest.approx(frame[:-1].corr()["calm"]["tense"])


@pytest.mark.parametrize("container", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("names", ["ABC", (1, 2, 3)])
def test_cells_may_be_lists_of_nominations(container, names):
    a, b, c = names
    table = container({"pupil": [a, b, c], "like": [[b, c], [a], []], "dislike": [[], [c], [a]]})
    assert ties_of(nxs.as_signed_graph(table)) == [
        (a, b, 1),
        (a, c, 1),
        (b, a, 1),
        (b, c, -1),
        (c, a, -1),
    ]


def test_semicolons_inside_cells_do_not_split_a_comma_separated_file(saved):
    G = nxs.read_graph(saved("pupil,like,dislike\n1,2;3;4,5\n2,1;3;5,4\n3,1;2;4,5\n4,1;2;3,5\n"))
    assert G.size() == 16 and len(G) == 5


def test_arrow_s_index_is_an_index():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 3)), columns=list("abc"))
    table = pa.table(frame.iloc[[4, 1, 7, 0, 8]])
    assert "__index_level_0__" in table.column_names
    for G in (nxs.correlation_graph(table), nxs.as_signed_graph(table, form="observations")):
        assert list(G) == list("abc")
    assert ties_of(nxs.as_signed_graph(pa.table(frame.corr()))) == ties_of(
        nxs.as_signed_graph(frame.corr())
    )


@pytest.mark.parametrize("flags", [[], ["--form", "observations"], ["--form", "matrix"]])
def test_a_matrix_of_correlations_gives_its_partial_correlations(saved, capsys, flags):
    frame = pd.DataFrame(
        np.random.default_rng(0).normal(size=(30, 4)).cumsum(axis=1), columns=list("wxyz")
    )
    wanted = ties_of(nxs.correlation_graph(frame, partial=True))
    wanted = [(u, v, pytest.approx(w)) for u, v, w in wanted]
    assert ties_of(nxs.correlation_graph(frame.corr(), partial=True)) == wanted
    assert main(["info", str(saved(frame.corr().to_csv())), "--partial", "-o", "-", *flags]) == 0
    rows = list(csv.reader(capsys.readouterr().out.splitlines()[1:]))
    assert [(u, v, int(sign) * float(size)) for u, v, sign, size in rows] == wanted


@pytest.mark.parametrize("orient", ["records", "split", "table", "columns"])
def test_tables_as_pandas_writes_them_to_json(saved, orient):
    frame = pd.DataFrame({"from": list("abc"), "to": list("bca"), "weight": [1, -2, 3]})
    G = nxs.read_graph(saved(frame.to_json(orient=orient), "ties.json"))
    assert ties_of(G) == [("a", "b", 1), ("a", "c", 3), ("b", "c", -2)]
