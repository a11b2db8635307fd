"""The command line."""

import csv
import os
import shlex
import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import openpyxl
import pytest

import nx_signed as nxs
from nx_signed._cli.arguments import _EXAMPLES
from nx_signed._cli.main import main
from tests.graphs import friendly_circles, random_signed, ties_of


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [["from", "to", "sign"], ["Ann", "=1+1", 1], ["Ann", "Zoë", -1], ["Zoë", "007", 1]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.active["B2"].data_type = "s"
    book.save("ties.xlsx")
    files = dict.fromkeys(["ties.csv", "ratings.csv"], rows) | {
        "known.csv": [["node", "label"], ["Ann", "us"], ["Zoë", "them"]],
        "changes.csv": [["gene", "logFC"], ["Ann", 1.5], ["Zoë", -2]],
        "new.csv": [["Ann", "007"]],
        "dated.csv": [[*rows[0], "date"]]
        + [[*row, f"{year}-06-01"] for row in rows[1:] for year in (2020, 2021)],
        "votes.csv": [["member", "bill", "vote", "year"]]
        + [
            [name, f"bill {bill}", ("yes", "no")[(place // 3 + bill) % 2], 2020 + bill // 6]
            for place, name in enumerate(["Ann", "Bob", "Cy", "Di", "Ed", "Flo"])
            for bill in range(12)
        ],
    }
    for name, table in files.items():
        with open(name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(table)
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def table(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file))[1:]


@pytest.mark.parametrize("line", [f"{name} {e}" for name in _EXAMPLES for e in _EXAMPLES[name]])
def test_every_example_in_the_help_runs(run, tmp_path, line):
    status, out, _ = run(line)
    assert status == 0
    assert (tmp_path / line.split()[-1]).stat().st_size if " -o " in line else out


def test_it_runs_as_a_module():
    command = [sys.executable, "-m", "nx_signed", "similarity", "tribes"]
    out = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert out.splitlines()[2].split()[:4] == ["Gavev", "Kotun", "+0.086", "(+0.042),"]


def test_figures_are_the_library_s(run, tribes):
    run("similarity tribes --source Ove --walk srwr -p 0.5 --beta 0.1 -o row.csv")
    row = nxs.srwr_similarity(tribes, "Ove", p=0.5, beta=0.1)
    assert {node: float(value) for _, node, value in table("row.csv")} == row
    run("communities tribes -o found.csv")
    assert nxs.adjusted_rand_index(dict(table("found.csv")), dict(tribes.nodes("faction"))) == 1
    run("balance tribes -o balance.csv")
    assert float(dict(table("balance.csv"))["strong frustration index"]) == 7


def test_names_stay_text(run):
    run("classify ties.csv --seeds known.csv -o out.csv -o out.xlsx")
    assert dict(table("out.csv")) == {"Ann": "us", "'=1+1": "us", "Zoë": "them", "007": "them"}
    cells = openpyxl.load_workbook("out.xlsx").active["A"]
    assert [(cell.value, cell.data_type) for cell in cells[2::2]] == [("=1+1", "s"), ("007", "s")]


def test_progress_on_request(run):
    assert "similarity:" in run("similarity tribes --progress")[2]
    assert "similarity:" not in run("similarity tribes")[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("similarity missing.csv", "no such file"),
        ("similarity .", "."),
        ("similarity tribes --source gavev", "did you mean 'Gavev'"),
        ("similarity tribes -p 2", "-p must be"),
        ("similarity tribes --top-k x", "invalid int"),
        ("similarity tribes --beta 0.5", "no parameter --beta"),
        ("similarity known.csv", "--sign none"),
        ("communities tribes -k 3 --method louvain", "cannot honour -k 3"),
        ("communities ties.csv -o ./ties.csv", "never overwritten"),
        ("classify ties.csv --seeds known.csv -o known.csv", "never overwritten"),
        ("classify tribes --seeds Gavev", "NODE=LABEL"),
        ("annotate tribes -o out.doc", ".gexf"),
        ("annotate tribes -o nowhere/out.gexf", "does not exist"),
        ("similarity tribes --top-k 0", "--top-k must be"),
        ("similarity tribes --tol 0.1 --all", "pass --top-k with it, and no --steps"),
        ("communities tribes --method sponge", "--method sponge needs -k"),
        ("communities tribes --method louvain --model signs", "--model belongs to --method auto"),
        ("balance tribes --time-limit -1", "--time-limit must be"),
        ("communities tribes --seed -1", "--seed"),
        ("predict tribes", "--pair"),
        ("predict tribes --pair Ove Nobody", "'Nobody'"),
    ],
)
def test_a_mistake_gets_one_line(run, tmp_path, line, message):
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, out, error = run(line)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert message in error
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_our_own_tables_read_back_with_their_names(run):
    run("similarity ties.csv --all -o all.csv")
    assert set(nxs.read_graph("all.csv")) == {"Ann", "=1+1", "Zoë", "007"}


def test_annotate_writes_graphml_and_tables(run):
    assert run("annotate ties.csv -o out.graphml -o out.csv")[0] == 0
    for H in (nxs.read_graph("out.graphml"), nxs.read_graph("out.edges.csv", nodes="out.csv")):
        assert ties_of(H) == ties_of(nxs.read_graph("ties.csv"))
        assert {"community", "confidence", "x", "r"} <= H.nodes["=1+1"].keys()


@pytest.mark.parametrize(
    "text",
    [
        "Name,Age,Party\nAnn,31,us\nZoë,45,them\n007,28,\n",
        "Seeds for 2024\n\nname;party\nAnn;us\nZoë;them\n",
        "side\tperson\nus\tAnn\nthem\tZoë\nNA\t007\n",
        "Ann us\nZoë them\n",
        ",node,label\n0,Ann,us\n1,Zoë,them\n",
    ],
)
def test_seed_files(run, saved, text):
    assert run(f"classify ties.csv --seeds {saved(text, 'seeds.txt').name} -o out.csv")[0] == 0
    assert [label for _, label in table("out.csv")] == ["us", "us", "them", "them"]


@pytest.mark.parametrize(
    "text, message",
    [("name,a,b\nAnn,x,y\n", "--label-column"), ("Anm,us\nZoë,them\n", "'Anm' is not in")],
)
def test_unclear_seed_files(run, saved, text, message):
    status, _, error = run(f"classify ties.csv --seeds {saved(text, 'seeds.txt').name}")
    assert status == 2 and message in error


@pytest.mark.parametrize("twin", ["Café", "café.", "cafe\u0301", "ｃａｆé"])
def test_a_label_typed_in_two_ways_is_pointed_out(run, saved, twin):
    saved(f"node,label\nAnn,café\nZoë,bar\n007,{twin}\n", "seeds.txt")
    status, _, error = run("classify ties.csv --seeds seeds.txt -o out.csv")
    assert status == 0 and f"'café' and {twin!r} are typed differently" in error
    assert dict(table("out.csv"))["007"] == twin


def test_the_reader_s_flags_and_info(run, saved):
    saved("from,to,mood,wave\na,b,grim,2\nb,c,,2\nc,a,ally,1\n", "moods.csv")
    assert "pass --missing skip" in run("info moods.csv --signs grim=-1")[2]
    assert "skip --signs 'grim=?'" in run("info moods.csv --missing skip")[2]
    out = run("info moods.csv --signs grim=-1 --missing skip --where wave=2")[1].splitlines()
    assert "1 row outside --where wave=2" in out[0] and out[-1].split() == ["a", "b", "-1", "1"]
    saved("from,to,sign\n", "empty.csv")
    assert run("balance empty.csv")[:2] == (2, "")


@pytest.mark.slow
def test_workers_give_the_same_table(run):
    assert run("similarity tribes --workers 2 -o -")[1] == run("similarity tribes -o -")[1]


def test_several_sources(run):
    run("similarity tribes --source Ove --source Gama -o rows.csv")
    assert [row[0] for row in table("rows.csv")] == ["Ove"] * 16 + ["Gama"] * 16


def test_walks_restart_from_traps_and_it_says_so(run, saved):
    saved("from,to,sign\na,b,1\nb,c,1\nc,b,1\nc,c,1\nd,a,-1\n", "trap.csv")
    _, out, error = run("similarity trap.csv --directed --source a -o -")
    assert "a,a,0.5" in out and "--traps restart" in error and "warning" not in error
    _, out, error = run("similarity trap.csv --directed --source a --traps stay -o -")
    assert "a,a,0.0" in out and "pass --traps restart" in error


@pytest.mark.parametrize(
    "G, verdict",
    [
        (nxs.highland_tribes_graph(), "The groups are factions"),
        (nxs.sampson_monastery_graph(), "The groups are factions"),
        (friendly_circles([80] * 4, 0), "circles of close ties"),
        (random_signed(200, negative=0.5), "no factions to speak of"),
        (random_signed(200, negative=0.15), "no factions to speak of"),
    ],
)
def test_communities_are_judged_in_words(run, G, verdict):
    nxs.write_gexf(G, "network.gexf")
    _, out, error = run("communities network.gexf --confidence -o -")
    assert verdict in error and "the model is" in error and "--model" in error
    assert out.startswith("node,community,confidence\n")


def test_balance_figures_have_their_context(run, tribes):
    run("balance tribes -o balance.csv")
    found = dict(table("balance.csv"))
    assert found["strong frustration, as a share of all ties"] == f"{7 / 58:.1%}"
    rng, shares = np.random.default_rng(0), []
    for _ in range(200):
        signs = rng.permutation([1, -1] * 29).tolist()
        nx.set_edge_attributes(tribes, dict(zip(tribes.edges, signs)), "sign")
        shares.append(nxs.triangle_balance(tribes, "weak"))
    assert float(found["weak triangle balance, by chance"]) == pytest.approx(np.mean(shares), 0.03)


def test_an_unwritable_output_is_refused_before_the_input_is_read(run):
    os.symlink("nowhere/out.csv", "link.csv")
    status, _, error = run("communities missing.csv -o link.csv")
    assert status == 2 and "link.csv" in error


@pytest.mark.parametrize("flags", ["--help", "--version", "annotate --help"])
def test_help_loads_no_numerical_package(flags):
    command = [sys.executable, "-X", "importtime", "-m", "nx_signed", *flags.split()]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "argparse" in loaded
    assert not any(package in loaded for package in ("numpy", "scipy", "networkx"))


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="a closed pipe is another error on Windows")
@pytest.mark.parametrize("outputs", ["", "-o - -o out.csv"])
def test_a_closed_pipe_loses_no_message_and_no_file(tmp_path, outputs):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "nx_signed", "communities", "tribes", *outputs.split()]
    with open(writer, "w") as pipe:
        done = subprocess.run(command, cwd=tmp_path, stdout=pipe, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 0 and "Error" not in done.stderr
    assert "There are 3 groups" in done.stderr and "16 nodes" in done.stderr
    assert (tmp_path / "out.csv").exists() == bool(outputs)


@pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")
def test_ctrl_c_gives_no_traceback(tmp_path):
    os.mkfifo(tmp_path / "ties.csv")
    command = [sys.executable, "-m", "nx_signed", "communities", "ties.csv", "-o", "out.csv"]
    process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE)
    with open(tmp_path / "ties.csv", "w"):  # returns once the command is waiting to read
        process.send_signal(signal.SIGINT)
    assert process.communicate()[1] == b"" and process.returncode == 130
    assert os.listdir(tmp_path) == ["ties.csv"]
