"""nx-signed propagate, and the files of seeds that it takes."""

import csv
import io

import pytest
from pytest import approx

import nx_signed as nxs
from nx_signed._cli.main import main

VALUES = {"Gavev": 1.5, "Ove": -2.25}
DESEQ = (
    '"","baseMean","log2FoldChange","lfcSE","stat","pvalue","padj"\n"Nobody",0,NA,NA,NA,NA,NA\n'
    '"Gavev",700.2,1.5,0.1,-3.7,0.0001,0.001\n"Ove",52.1,-2.25,0.2,1.8,0.06,NA\n'
)
LIMMA = "logFC\tAveExpr\tt\tP.Value\tadj.P.Val\tB\nGavev\t1.5\t7\t9\t1e-9\t1e-7\t3\nOve\t-2.25\t6\t-8\t1e-8\t1e-6\t-2\n"  # noqa: E501


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(["propagate", "tribes", *map(str, arguments)])
        return status, *capsys.readouterr()

    return command


@pytest.mark.parametrize(
    "text, flags, seeds",
    [
        ("Gavev\nOve\n", [], ["Gavev", "Ove"]),
        ("Gavev, Ove\n", [], ["Gavev", "Ove"]),
        ("gene\nGavev\n\nOve\n", [], ["Gavev", "Ove"]),
        ('"","x"\n"1","Gavev"\n"2","Ove"\n', [], ["Gavev", "Ove"]),
        ("Gavev,1.5\nOve,-2.25\n", [], VALUES),
        ("Changes in May\n\nwho;change\nGavev;1,5\nOve;-2,25\n", [], VALUES),
        ("tribe,direction\nGavev,up\nOve,down\n", [], {"Gavev": 1, "Ove": -1}),
        ("id,Ove,Gama\nGavev,1.5,7\nOve,-2.25,\n", ["--value", "Ove"], VALUES),
        ("id,Symbol,logFC\nE1,Gavev,1.5\nE2,Ove,-2.25\nE3,,4\n", [], VALUES),
        (DESEQ, [], VALUES),
        (DESEQ, ["--value", "stat"], {"Gavev": -3.7, "Ove": 1.8}),
        (LIMMA, [], VALUES),
        (LIMMA, ["--value", "none"], ["Gavev", "Ove"]),
    ],
)
def test_files_of_seeds(run, saved, tribes, text, flags, seeds):
    status, out, err = run(saved(text), "-o", "-", "--samples", 50, *flags)
    rows, wanted = (
        list(csv.DictReader(io.StringIO(out))),
        nxs.propagate(tribes, seeds, samples=50, seed=0),
    )
    assert status == 0 and "Seeds in the network: 2 of 2." in err
    assert {row["node"]: float(row["score"]) for row in rows} == approx(wanted.scores)
    assert [float(row["z"]) for row in rows] == approx(sorted(wanted.z.values(), reverse=True))


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "no seeds"),
        ("gene,logFC\n", "no seeds"),
        ("GAVEV\nOVE\n", "no seed is in the network"),
        ("gene,logFC\nGavev,0\n", "every seed has the value 0"),
        ("gene,logFC\nGavev,1\nOve,Inf\n", "line 3: the seed 'Ove' has the value 'Inf'"),
        ("gene,logFC\nGavev,1\nOve,NaN\n", "line 3: the seed 'Ove' has the value 'NaN'"),
        ("gene,logFC\nOve,1\nOve,2\n", "line 3: 'Ove' has two values"),
        ("gene,pvalue\nGavev,0.01\nOve,0.2\n", "in 'pvalue': name their column with --value"),
        ("gene,a,b\nGavev,1,-2\n", "in 'a', 'b'"),
    ],
)
def test_bad_files_of_seeds(run, saved, text, cause):
    status, _, err = run(saved(text))
    assert status == 2 and cause in err


def test_it_says_which_seeds_are_missing_and_which_walk_it_took(run, saved):
    _, out, err = run(saved("Zed\nGAMA\nOve\n"), "--top", 1, "--direction", "in")
    assert "1 of 3." in err and "'Zed'" in err and "letter case differs, as in 'GAMA' for" in err
    assert "the weak walk" in err and "--walk strong" in err and "is undirected" in err
    assert out.splitlines()[2].split()[:2] == ["1", "Ove"] and out.splitlines()[-1][:2] == "16"
    assert "by the strong walk" in run("Ove", "--walk", "strong")[2]
    assert "letter case it is 'Ove'" in run("ove=2")[2] and "two values" in run("Ove", "Ove=2")[2]


def test_it_writes_a_picture_and_a_file_for_gephi(run, tribes, tmp_path):
    picture, graph = tmp_path / "ends.svg", tmp_path / "tribes.gexf"
    assert run("Gavev=1.5", "Ove=-2.25", "-o", picture, "-o", graph, "--samples", 0)[0] == 0
    G = nxs.read_graph(graph)
    assert dict(G.nodes("score")) == approx(nxs.propagate(tribes, VALUES, samples=0).scores)
    colours = [G.nodes[node]["viz"]["color"] for node in ("Gavev", "Gama", "Ove")]
    assert colours[0] == colours[1] != colours[2] and G.nodes["Ove"]["seed_value"] == -2.25
    assert "The weak walk from the seeds" in picture.read_text()


@pytest.mark.parametrize("text", ["Ann Lee\nCy de Wit\n", "name\nFox, Ed\nBo\n"])
def test_listed_names_may_hold_spaces_and_commas(saved, capsys, text):
    ties = saved('from,to,sign\nAnn Lee,Bo,1\nBo,Cy de Wit,-1\n"Fox, Ed",Bo,1\n')
    assert main(["propagate", str(ties), str(saved(text, "seeds.txt"))]) == 0
    assert "Seeds in the network: 2 of 2." in capsys.readouterr().err


def test_the_seeds_are_never_overwritten(run, saved):
    path = saved("Ove\n")
    assert run(path, "-o", path)[0] == 2 and path.read_text() == "Ove\n"
