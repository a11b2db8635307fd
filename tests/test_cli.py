"""The command line."""

import csv
import shlex
import subprocess
import sys

import openpyxl
import pytest

import nx_signed as nxs
from nx_signed._cli.arguments import _EXAMPLES
from nx_signed._cli.main import main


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
        "new.csv": [["Ann", "007"]],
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
    assert out.splitlines()[2].split()[:3] == ["Gavev", "Kotun", "+0.086,"]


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
    assert "similarity" in run("similarity tribes --progress")[2]
    assert "similarity" not in run("similarity tribes")[2]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "COMMAND"),
        ("similarity missing.csv", "no such file"),
        ("similarity .", "."),
        ("similarity tribes --source gavev", "did you mean 'Gavev'"),
        ("similarity tribes -p 2", "p must be"),
        ("similarity tribes --top-k x", "invalid int"),
        ("similarity tribes --beta 0.5", "no parameter beta"),
        ("similarity known.csv", "--sign none"),
        ("communities tribes -k 3 --method louvain", "cannot honour -k 3"),
        ("communities ties.csv -o ./ties.csv", "never overwritten"),
        ("classify ties.csv --seeds known.csv -o known.csv", "never overwritten"),
        ("classify tribes --seeds Gavev", "NODE=LABEL"),
        ("annotate tribes -o out.doc", ".gexf"),
        ("annotate tribes -o nowhere/out.gexf", "does not exist"),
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
