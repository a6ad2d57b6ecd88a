"""Each example checks its own answer."""

import runpy
import sys
from pathlib import Path

import matplotlib
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples" / "python"


@pytest.mark.parametrize("name", [path.name for path in sorted(EXAMPLES.glob("*.py"))])
def test_example_finds_its_answer(name, monkeypatch):
    matplotlib.use("agg")
    monkeypatch.setattr(sys, "argv", [name])
    assert runpy.run_path(str(EXAMPLES / name))["result"].success
