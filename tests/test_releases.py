"""What worked with a release still works. Each release wrote its own files in `reference`."""

import argparse
import inspect
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import nx_signed
from nx_signed._cli.arguments import parser

RELEASES = sorted((Path(__file__).parent / "reference").glob("release_*.json"))
each_release = pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.stem)


@each_release
def test_every_argument_keeps_its_name_place_and_default(path):
    for name, released in json.loads(path.read_text())["names"].items():
        found = getattr(nx_signed, name)
        assert name in nx_signed.__all__
        parameters = inspect.signature(found).parameters if released else {}
        for place, word in enumerate(released.split()):
            key, _, default = word.lstrip("*").partition("=")
            assert not default or repr(parameters[key].default) == default, (name, key)
            if not word.startswith("*"):
                assert list(parameters)[place] == key, (name, key)
                assert parameters[key].kind is inspect.Parameter.POSITIONAL_OR_KEYWORD
        for key, parameter in parameters.items():
            optional = (
                parameter.default is not parameter.empty or parameter.kind is parameter.VAR_KEYWORD
            )
            assert key in released or optional, (name, key)


@each_release
def test_every_flag_keeps_its_choices(path):
    commands = next(a for a in parser()._actions if isinstance(a, argparse._SubParsersAction))
    for command, released in json.loads(path.read_text())["flags"].items():
        actions = commands.choices[command]._option_string_actions
        for flag, _, choices in (word.partition("=") for word in released.split()):
            assert set(filter(None, choices.split("|"))) <= set(actions[flag].choices or ())


@each_release
def test_pickled_walks_and_results_open(path, tribes):
    weak, srwr, proof, bounds, *others = pickle.loads(path.with_suffix(".pickle").read_bytes())
    assert (weak, srwr) == (nx_signed.WeakWalk(0.9), nx_signed.SRWR(beta=0.25))
    assert nx_signed.similarity_matrix(tribes, srwr).shape == (16, 16)
    assert proof.cycle and bounds == nx_signed.FrustrationBounds(7, 7, True)
    for timeline in (own for own in others if isinstance(own, nx_signed.Timeline)):
        assert len(timeline.communities[1]) == 3 and timeline.switches == []
        assert "16 nodes form 3" in nx_signed.write_report(timeline).html


def test_help_loads_no_numerical_package():
    command = [sys.executable, "-X", "importtime", "-m", "nx_signed", "--help"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "argparse" in imported and "numpy" not in imported and "networkx" not in imported


def test_this_version_is_recorded():
    assert f"release_{nx_signed.__version__}" in [path.stem for path in RELEASES]


def test_the_oldest_versions_that_are_tested_are_those_that_are_declared():
    text = (Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8")
    declared = text[text.index("dependencies = [") : text.index("all = [")]
    floors, pins = re.findall(r'"(\S+)>=(\S+?)"', declared), re.findall(r'"(\S+)==(\S+?)"', text)
    assert floors and set(floors) <= set(pins)
