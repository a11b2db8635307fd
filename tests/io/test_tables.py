"""Edge tables and matrices, as people save them."""

import csv
import gzip
import io
import zipfile

import networkx as nx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_signed import read_graph
from nx_signed._core.sign_words import sounds_hostile
from tests.graphs import ties_of

pytestmark = pytest.mark.filterwarnings(
    "error::UserWarning",
    "ignore:.*(no tie is hostile|has no ties|listed in both orders|taken as a comment)",
)

CLEAN = "source,target,weight\nZoë,007,2.5\n007,NA,-1\nNA,Ann,-0.75\n"
TIES = [("007", "NA", -1), ("007", "Zoë", 2.5), ("Ann", "NA", -0.75)]
BODY = CLEAN.partition("\n")[2]
SAME = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "titles": "Survey of 2024,,\n,,\nClass 3,,\n" + CLEAN.replace("\n007", "\n,,\n\n007"),
    "title with a year": "Survey, wave 2, 2024\n" + CLEAN,
    "title without header": "Our survey\n" + BODY,
    "margin": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "capitals": " SOURCE , Target,WEIGHT\n" + BODY,
    "spaces": CLEAN.replace(",", " , "),
    "quotes": "".join('"' + line.replace(",", '" , "') + '"\n' for line in CLEAN.splitlines()),
    "minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "sign word as title": "source,target,trust\n" + BODY,
    "row numbers": "id,who,whom,weight\n" + "".join(f"9,{line}\n" for line in BODY.splitlines()),
    "no header": BODY,
    "Markdown fence": f"```csv\n{CLEAN}```\n",
    "aligned": BODY.replace(",", " \t  "),
    "SNAP": "# Nodes: 4\n# FromNodeId\tToNodeId\tSign\n" + BODY.replace(",", "\t"),
    "KONECT": "% sym signed\n% 3 4 4\n" + BODY.replace(",", " "),
    "words": "to,sign,from,strength\nZoë,Friend,007,2.5\n007,foe,NA,1\nNA,-,Ann,0.75\n",
    "other names": "from,to,relation,weight\nZoë,007,+,2.5\n007,NA,-,1\nNA,Ann,negative,0.75\n",
    "matrix": ",Zoë,007,NA,Ann\nZoë,0,2.5,0,0\n007,2.5,0,-1,0\nNA,0,-1,0,-.75\nAnn,0,0,-.75,0\n",
    "reordered": "x;NA;007;Ann;Zoë\nZoë;;2,5;;-\n007;-1;-;;2,5\nNA;-;-1;-0,75;\nAnn;-0,75;;-;\n",
    "names last": "NA,007,Ann,Zoë,,note\n0,2.5,0,0,Zoë,new\n-1,0,0,2.5,007,\n"
    "0,-1,-.75,0,NA,\n-.75,0,0,0,Ann,\n",
    "triangle": "Title\n,Zoë,007,NA,Ann\nZoë\n007,2.5\nNA,0,-1\nAnn,0,0,-0.75\n",
    "top labels": "Zoë,007,NA,Ann\n0,2.5,0,0\n2.5,0,-1,0\n0,-1,0,-.75\n0,0,-.75,0\n",
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_graph(saved, form):
    G = read_graph(saved(SAME[form], "TIES.CSV"))
    assert (type(G), ties_of(G)) == (nx.Graph, TIES)


def test_code_pages(saved):
    with pytest.warns(UserWarning, match="line 2 .* Windows-1252"):
        assert ties_of(read_graph(saved(CLEAN.encode("cp1252")))) == TIES
    path = saved("a,b,1\nБорис,b,-1\n".encode("cp1251"))
    with pytest.raises(ValueError, match="line 2.*encoding="):
        read_graph(path)
    assert "Борис" in read_graph(path, encoding="cp1251")
    with pytest.warns(UserWarning, match="'Ma³gorzata'; encoding="):  # one letter shows too little
        read_graph(saved("a,b,1\nMałgorzata,b,-1\n".encode("cp1250")))


names = st.text(st.sampled_from("ab0 1,;\"'#%=-é\n\t"), min_size=1, max_size=5).filter(
    lambda name: name == name.strip() and not name.startswith(("'=", "'-"))  # a guard is taken off
)


@pytest.mark.filterwarnings("ignore:.*typed differently")
@given(
    st.lists(st.tuples(names, names, st.sampled_from([1, -1, 2.5, -1e-7])), min_size=1),
    st.sampled_from(",;\t"),
)
def test_what_the_csv_module_writes_comes_back(tmp_path, rows, delimiter):
    with open(tmp_path / "ties.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerows([("source", "target", "weight"), *rows])
    assert ties_of(read_graph(tmp_path / "ties.csv", directed=True)) == sorted(rows)


@pytest.mark.parametrize("form", ["{} {} {}", '"{}",{}, {}', "{};{};{};"])
@pytest.mark.parametrize("oddity", [[], [""], ["# a b 1"]])
def test_long_tables(saved, form, oddity):
    ties = [(f"a{i}", f"b{i % 7}", (-1) ** i * (i + 1)) for i in range(3500)]
    lines = [form.format(*row) for row in [("from", "to", "weight"), *ties]]
    lines[2500:2500] = oddity
    assert ties_of(read_graph(saved("\n".join(lines)))) == sorted(ties)
    lines[3000] = form.format("a", "b", "what")
    with pytest.raises(ValueError, match="line 3001.*'what'"):
        read_graph(saved("\n".join(lines)))


@pytest.mark.parametrize("directed", [None, False, True])
@pytest.mark.parametrize("comment", ["% sym signed", "% asym signed", "# Directed graph: x"])
def test_a_long_table_whose_comment_states_its_direction(saved, comment, directed):
    lines = [f"{i} {i + 1} {(-1) ** i}" for i in range(2500)]
    G = read_graph(saved("\n".join([comment, *lines])), directed=directed)
    mutual = comment.startswith("% sym")
    assert G.is_directed() == (not mutual if directed is None else directed)
    assert G.number_of_edges() == (5000 if mutual and directed else 2500)


def test_extra_columns_are_numbers_only_when_nothing_is_lost(saved):
    G = read_graph(saved('from,to,sign,year,code,note\na,b,1,1999,007,"x\ny"\nb,c,-1,,12,\n'))
    assert G["a"]["b"] == {"sign": 1, "year": 1999, "code": "007", "note": "x\ny"}
    assert G["b"]["c"] == {"sign": -1, "code": "12"}


@pytest.mark.parametrize(
    ("text", "directed", "kind", "edges"),
    [
        ("a,b,1\nb,a,-1", None, nx.DiGraph, 2),
        ("a,b,1\nb,a,-1", False, nx.MultiGraph, 2),
        ("a,b,1\nb,a,1", False, nx.Graph, 1),
        ("a,b,1\na,b,1\na,b,-1", None, nx.MultiGraph, 3),
        ("a,b,1\nb,c,-1", True, nx.DiGraph, 2),
        ("% asym signed\n1 2 1\n2 3 -1 1400000000", None, nx.DiGraph, 2),
        ("% bip signed\n1 1 1\n1 2 -1\n2 1 1", None, nx.Graph, 3),
        ("# Directed graph: x\n1 2 -1", None, nx.DiGraph, 1),
        ("Source,Target,Type,Weight\na,b,Directed,-1\nb,c,Undirected,1", None, nx.DiGraph, 3),
        (",a,b\na,0,1\nb,-1,0", None, nx.DiGraph, 2),
        (",a,b\na,0,-1\nb,-1,0", True, nx.DiGraph, 2),
        ("source,target,sign\n", None, nx.Graph, 0),
        ("#metoo,b,1\n# a,b,1\n%d,b,-1", None, nx.Graph, 2),
    ],
)
def test_direction_and_repeats(saved, text, directed, kind, edges):
    G = read_graph(saved(text), directed=directed)
    assert (type(G), G.number_of_edges()) == (kind, edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("source,target,sign\na,b,1\n\nb,c,maybe", "line 4.*'maybe'"),
        ("source,target,sign\na,b,1\nb,c,0", "line 3.*hostile or no tie"),
        ("a,b,1\nb,c,0", "line 2.*hostile or no tie"),
        ("source,target,sign\na,b,1\nb,c", "line 3.*no sign"),
        ("source,target,weight\na,b,-1\nb,c,", "line 3.*weight"),
        ("source,target,weight\na,b,-1\nb,c,nan", "line 3.*finite"),
        ("source,target,sign,weight\na,b,1,-2", "line 2.*negative weight"),
        ("source,target,sign\na,,1", "line 2: this row has no target"),
        ("source,target,weight\na,b,1\nb,c,-1,5", "line 3.*4 cells"),
        ("a,b,maybe\nb,c,1\nc,a,-1", "line 1.*looks like a tie"),
        ("a,b\nb,c,1\nc,a,-1", "line 1.*looks like a tie"),
        ('from,to,sign,note\na,b,1,"x\nb,c,-1,y\n', "line 2.*never closed"),
        ('from,to,weight\na,b,-1\nb,c,"1,234"', "line 3.*decimal="),
        ("a,b,1\n#c,b,oops", "line 2.*'oops'"),
        (",x,y\na,1,-1\nb,-1,1\nc,1,-1", "line 2.*holds signs.*not names"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 7 -1", "line 3.*outside"),
        ("a,b,1\n#a,b,-1", "line 2.*commented out"),
        ("source,target\na,b", "no sign.*sign=None"),
        ("from,to,sign,sign\na,b,1,1", "two columns"),
        ("from,to,x,y\na,b,-2,-3", "unclear.*'x', 'y'"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0", "line 1.*labels only"),
        ("target,weight,date\na,1,2024-01-03\nb,-1,2024-02-11", "'date' .*not names"),
        (",a,b\na,0,1\nb,what,0", "line 3.*'what'"),
        (",a,b\na,0\nb,1,0,4", "line 2.*cells"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(saved, text, message):
    with pytest.raises(nx.NetworkXError, match=f"ties.csv.*{message}"):
        read_graph(saved(text))


def test_options_settle_what_is_ambiguous(saved):
    path = saved('x,y,p,q\n"1,234",-3,a,b')
    options = {"source": "p", "target": 4, "weight": "x", "sign": "y"}
    assert ties_of(read_graph(path, decimal=".", **options)) == [("a", "b", -1234)]
    assert ties_of(read_graph(path, decimal=",", **options)) == [("a", "b", -1.234)]
    assert ties_of(read_graph(saved("a b\nb c"), sign=None)) == [("a", "b", 1), ("b", "c", 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wer,wen,wie\na,b,-1", "line 1 was taken as the header"),
        ("who,whom,trust\na,b,-1", "line 1 was taken as the header"),
        ("a,b,-1,2.5", "column 4"),
        ("2008,27,-0.5,ok,29\n2004,27,-1.5,new,8\n2006,26,0.25,ok,29", "ends of the ties"),
        ("Ann,b,1\nANN,c,-1", "two nodes"),
        ("Acme Inc.,b,1\nAcme Inc,c,-1", "two nodes"),
        ("from,to,weight,mood\na,b,2,grim", "all ties are positive"),
    ],
)
def test_guesses_are_told(saved, text, message):
    with pytest.warns(UserWarning, match=message):
        read_graph(saved(text))


def test_workbooks(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "ties.xlsx"
    rows = [["Survey"], [], ["From", "To", "Weight"], ["Zoë", 7, 2.5], ["007", "NA", -1]]
    for row in [*rows, ["NA", "Ann", "-0,75"]]:
        book.active.append([None, *row])
    book.active["C4"].number_format = "000"
    book.create_sheet("Notes").append(["Collected in May"])
    book.save(path)
    assert ties_of(read_graph(path)) == TIES
    book.create_sheet("Later").append(["a", "b", -1])
    book.save(path)
    with pytest.raises(ValueError, match="'Sheet'.*'Later'.*network="):
        read_graph(path)
    assert ties_of(read_graph(path, network="later")) == [("a", "b", -1)]


def test_unpacked_size_is_limited(saved):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("xl/sharedStrings.xml", bytes(70_000_000))
    for data in (archive.getvalue(), gzip.compress(bytes(1_000_000)) * 70):
        with pytest.raises(ValueError, match="past the limit of 64 MB"):
            read_graph(saved(data))


@pytest.mark.parametrize(
    "name, hostile", [("foe list", True), ("down the road", False), ("non-hostile", False)]
)
def test_a_relation_sounds_hostile_by_its_words(name, hostile):
    assert sounds_hostile(name) == hostile
