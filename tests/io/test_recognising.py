"""A table is read rightly or refused, a refusal leads somewhere, and flags repeat a reading."""

import ast
import pickle
import shlex

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_signed as nxs
from nx_signed._cli.main import main
from nx_signed.io._loading import loading
from tests.effort import examples
from tests.graphs import ties_of
from tests.io.published import CASES, EXPECTED
from tests.io.record_tables import is_right, made_table

pytestmark = pytest.mark.filterwarnings("ignore::nx_signed.SignedGraphWarning")
TABLES = [name for name in EXPECTED if name.endswith((".csv", ".tsv", ".txt", ".ord"))]


def outcome(path):
    try:
        return nxs.read_graph(path), []
    except ValueError as error:
        return None, error.suggestions


@examples(500)
@given(st.integers(0, 10**6))
def test_any_table_is_right_or_refused_whatever_the_order_of_its_rows(tmp_path, seed):
    made, path, found = made_table(seed), tmp_path / "table.csv", []
    for order in (None, seed):
        path.write_text(made.text(order), "utf-8")
        G, suggestions = outcome(path)
        assert is_right(G, made) if G else not made.plain
        # Without dates, the latest value of an attribute that changes is that of the last row.
        by_order = G and "the latest value is kept" in G.graph["reading"]
        found.append((G and (set(G) if by_order else dict(G.nodes(data=True))), suggestions))
    assert found[0] == found[1]


def test_the_first_suggestion_is_nearly_always_the_right_one(saved):
    right = []
    for made in map(made_table, range(150)):
        G, suggestions = outcome(path := saved(made.text()))
        if G is None and not suggestions:
            assert "ellenség" in made.text()  # only the user can say that this is hostile
        elif G is None:
            graphs = [nxs.read_graph(path, **options) for options in suggestions]
            right.append(is_right(graphs[0], made, either_way=True))
    assert len(right) > 30 and np.mean(right) >= 0.98


@pytest.mark.parametrize("name", TABLES)
def test_pasted_commands_work_and_full_flags_ask_no_recogniser(name, capsys, monkeypatch):
    def run(words):
        return main(words), *capsys.readouterr()

    status, out, error = run(words := ["info", str(CASES / name), "--two-mode", "keep"])
    if status:
        commands = [shlex.split(line)[1:] for line in error.splitlines() if line[:4] == "  nx"]
        commands = [[word.replace("=?", "=-1") for word in words] for words in commands]
        if "--friendly, and" in error:
            commands = [[*words, "--friendly", "Sit with", "--hostile", "Rather not"]]
        assert commands or name in ("stray-cell.csv", "names-like-comments.csv", "clashes.csv")
        for words in commands[::-1]:
            status, out, _ = run(words)
            assert status == 0
    if out:
        reading, flags, *ties = out.splitlines()
        monkeypatch.setattr(loading, "recognise", None)
        again = run([*words[:4], *shlex.split(flags.partition(": ")[2])])[1].splitlines()
        assert again[1:] == [flags, *ties]
        assert again[0].split("; ")[2] == reading.split("; ")[2]


def test_a_refusal_shows_calls_and_their_nodes():
    with pytest.raises(ValueError) as refusal:
        nxs.read_graph(CASES / "exports/zero-one-sheet.csv", threshold=0.5)
    _, call, nodes, *_ = str(refusal.value).splitlines()
    words = {
        own.arg: ast.literal_eval(own.value)
        for own in ast.parse(call.strip()).body[0].value.keywords
    }
    wanted = {"form": "two-mode", "signs": {1: 1, 0: -1, 0.5: None}, "threshold": 0.5}
    assert words == refusal.value.suggestions[0] == wanted
    assert "40 actors from 'name', such as 'Kotola'" in nodes and "10 items" in nodes
    assert pickle.loads(pickle.dumps(refusal.value)).suggestions == refusal.value.suggestions


def test_unknown_words_are_listed_at_once_and_the_commonest_need_be_no_side(saved):
    rng = np.random.default_rng(0)
    cells = np.where(np.outer([1, -1] * 10, rng.choice([1, -1], 30)) > 0, "igen", "nem").astype(
        "U9"
    )
    cells[rng.random(cells.shape) < 0.45] = "távol"
    frame = pd.DataFrame(cells, pd.Index(range(20), name="member")).add_prefix("bill ")
    with pytest.raises(ValueError) as refusal:
        nxs.read_graph(saved(frame.to_csv()))
    for word, count in zip(*np.unique(cells, return_counts=True)):
        assert f"'{word}' ({count} cells)" in str(refusal.value)
    signs = refusal.value.suggestions[0]["signs"]
    assert signs["távol"] is None and signs["igen"] == -signs["nem"]


def panel(rng):
    rows = [(state, year) for state in ("Ash", "Elm", "Fir", "Oak") for year in range(1990, 1999)]
    frame = pd.DataFrame(rows, columns=["state", "year"])
    return frame.assign(growth=rng.normal(size=36).round(2), law=rng.choice(["yes", "no"], 36))


def categories(rng):
    race, region = (rng.choice([*words, "other"], 90) for words in (["x", "y"], ["north", "south"]))
    return pd.DataFrame({"race": race, "region": region, "change": rng.normal(size=90).round(2)})


def measurements(rng):
    return pd.DataFrame({"speed": rng.integers(4, 25, 50), "distance": rng.integers(2, 120, 50)})


def election(rng):
    rows = [(f"town {town}", party) for town in range(9) for party in ("Ash", "Elm", "Oak")]
    return pd.DataFrame(rows, columns=["place", "party"]).assign(votes=rng.integers(9, 9999, 27))


@pytest.mark.parametrize("make", [panel, categories, measurements, election])
@pytest.mark.parametrize("index", [False, True])
def test_a_table_that_holds_no_network_is_refused(saved, make, index):
    for seed in range(5):
        assert outcome(saved(make(np.random.default_rng(seed)).to_csv(index=index)))[0] is None


def test_a_matrix_whose_titles_are_shortened_is_named_by_its_rows(saved):
    names = ["height", "arm span", "forearm", "leg length", "weight", "hips"]
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 6)), columns=names).corr()
    with pytest.warns(nxs.SignedGraphWarning, match="named as the rows are"):
        G = nxs.read_graph(saved(table.rename(columns={"arm span": "arms"}).to_csv()))
    assert G["arm span"]["hips"]["weight"] == pytest.approx(table["arm span"]["hips"])


def test_a_row_with_both_flags_says_so(saved):
    path = saved("source,target,is_stimulation,is_inhibition\na,b,1,0\nb,c,1,1\nc,a,0,1\n")
    with pytest.raises(ValueError, match="line 3: this row has both") as refusal:
        nxs.read_graph(path)
    both, skipped = (ties_of(nxs.read_graph(path, **own)) for own in refusal.value.suggestions)
    assert len(both) == 4 and skipped == [("a", "b", 1), ("c", "a", -1)]


def test_a_column_of_the_series_that_is_left_out_is_named(saved):
    text = "name,bill 1,bill 2,bill 3,bill 4\nAnn,yes,no,yes,igen\nBob,no,no,yes,igen\n"
    with pytest.warns(nxs.SignedGraphWarning, match="'bill 4' are unlike the votes"):
        assert nxs.read_graph(saved(text)).nodes["Ann"]["bill 4"] == "igen"


@pytest.mark.parametrize("titles", ["avoid,sit with", "sit with,avoid", "first,second"])
def test_only_the_user_says_which_nominations_are_hostile(saved, titles):
    path = saved(f"pupil,{titles}\nAnn,Cy,Bob\nBob,Di,Ann\nCy,Ann,Di\nDi,Bob,Cy\n")
    one, other = titles.split(",")
    with pytest.raises(ValueError, match=f"'{one}', '{other}'.*friendly=.*hostile=") as refusal:
        nxs.read_graph(path)
    assert refusal.value.suggestions == [] and "\n" not in str(refusal.value)
    G = nxs.read_graph(path, friendly=one, hostile=other)
    assert list(G.edges("Ann", data="sign")) == [("Ann", "Cy", 1), ("Ann", "Bob", -1)]


def triangle(rows, padded):
    """As it is typed, or as a spreadsheet saves it, with a comma for every empty cell."""
    width = rows[-1].count(",") * padded
    return "".join(row + "," * (width - row.count(",")) + "\n" for row in rows)


@pytest.mark.parametrize("padded", [False, True])
def test_a_triangle_without_its_diagonal_keeps_its_first_node(saved, padded):
    path = saved(triangle(["Ann", "Bob,0.5", "Cy,-0.2,0.3", "Di,0.1,0.4,-0.6"], padded))
    G, (as_a_node, as_a_title, *_) = outcome(path)
    assert G is None
    assert set(nxs.read_graph(path, **as_a_title)) == {"Bob", "Cy", "Di"}
    G = nxs.read_graph(path, **as_a_node)
    assert G.size() == 6 and dict(G["Di"]) == {
        "Ann": {"sign": 1, "weight": 0.1},
        "Bob": {"sign": 1, "weight": 0.4},
        "Cy": {"sign": -1, "weight": -0.6},
    }


@pytest.mark.parametrize(
    "text",
    [
        ",Ann,Bob,Cy\nBob,0.5,,\nCy,-0.2,0.3,\nDi,0.1,0.4,-0.6\n",  # as R prints distances
        ",Bob,Cy,Di\nAnn,0.5,0.2,0.1\nBob,,-0.3,0.4\nCy,,,0.6\n",
        ",Cy,Ann,Bobb\nAnn,1,0,-1\nBob,1,-1,0\nCy,0,1,1\n",
    ],
)
def test_rows_and_columns_are_not_paired_by_place_against_their_labels(saved, text):
    with pytest.raises(ValueError, match="both a row and a column") as refusal:
        nxs.read_graph(saved(text))
    assert refusal.value.suggestions == []


def test_a_triangle_reads_once_every_node_has_a_row_and_a_column(saved):
    G = nxs.read_graph(saved(",Ann,Bob,Cy,Di\nAnn\nBob,0.5\nCy,-0.2,0.3\nDi,0.1,0.4,-0.6\n"))
    assert G.size() == 6 and G["Ann"]["Cy"]["weight"] == -0.2


def test_the_rows_of_a_triangle_may_end_in_a_comma(saved):
    G = nxs.read_graph(saved("Bob,1,\nCy,-0.2,1,\nDi,0.1,0.4,1,\nEd,0.3,0.5,-0.6,1,\n"))
    assert G.size() == 6 and G["Cy"]["Bob"]["weight"] == -0.2


@pytest.mark.parametrize("padded", [False, True])
@pytest.mark.parametrize("own", "01")
def test_a_word_above_a_triangle_with_its_diagonal_is_a_title(saved, padded, own):
    rows = ["Ties", f"Bob,{own}", f"Cy,-0.2,{own}", f"Di,0.1,0.4,{own}"]
    G = nxs.read_graph(saved(triangle(rows, padded)))
    assert set(G) == {"Bob", "Cy", "Di"} and G["Cy"]["Bob"]["weight"] == -0.2


@pytest.mark.parametrize(
    ("text", "nodes", "ties"),
    [
        # The votes of one row happen to be those of one column.
        ("Party,Tax,War,Rail\nA,agree,disagree,agree\nB,disagree,agree,agree\n"
         "C,disagree,disagree,agree\nD,agree,agree,disagree\n", 7, 12),
        ("1\n0.5,1\n-0.2,0.3,1\n0.1,0.2,-0.4,1\n", 4, 6),
        ("who,n,x\nAnn,1,yes\nBob,1,no\nCy,1,no\nAnn,2,no\nBob,2,yes\nCy,2,no\n", 5, 6),
        ("from,to,weight,year\nTotal,7,3,2020\n7,8,-1,2020\n", 3, 2),
        ("x,y,sign\nyes,no,-1\nno,maybe,1\nmaybe,yes,1\n", 3, 3),
    ],
)  # fmt: skip
@pytest.mark.filterwarnings("ignore:.*only the look of the names")
def test_a_small_table_that_resembles_another_form_by_chance_is_read(saved, text, nodes, ties):
    G = nxs.read_graph(saved(text))
    assert (len(G), G.number_of_edges()) == (nodes, ties)


def test_a_timestamp_does_not_make_observations_a_questionnaire(saved):
    rows = ["1,2,3,20", "2,1,4,30", "3,5,1,41", "5,4,2,25"]
    text = "".join(f"1/{day}/2020 10:00,{row}\n" for day, row in enumerate(rows, 1))
    assert "age" in nxs.read_graph(saved("Timestamp,a,b,c,age\n" + text), form="observations")


def test_a_series_of_years_is_not_offered_as_ties(saved):
    text = "year,gdp,debt\n2001,5,9\n2002,7,8\n2003,6,3\n2004,9,1\n"
    assert outcome(saved(text)) == (None, [])
