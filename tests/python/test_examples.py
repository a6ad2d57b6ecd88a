"""Each example checks its own answer."""

import runpy
import shutil
import sys
from pathlib import Path

import matplotlib
import pytest

TOP = Path(__file__).parents[2]


def examples_in(folder):
    paths = sorted((TOP / folder).glob("*.py"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def succeeds(path, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.setattr(sys, "argv", [path.name])
    return runpy.run_path(str(path))["result"].success


@examples_in("examples/python")
def test_example_finds_its_answer(path, monkeypatch):
    assert succeeds(path, monkeypatch)


@examples_in("tests/abi/version_1_0/examples/python")
def test_example_of_version_1_0_still_finds_its_answer(path, monkeypatch, tmp_path):
    shutil.copytree(TOP / "examples" / "data", tmp_path / "data")
    assert succeeds(shutil.copytree(path.parent, tmp_path / "python") / path.name, monkeypatch)
