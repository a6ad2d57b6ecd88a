"""The command that reruns the papers' experiments works, and can be resumed."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("matplotlib")
pytest.importorskip("scipy")

TOP = Path(__file__).parents[2]


def papers(*arguments):
    command = [sys.executable, TOP / "tests" / "benchmarks" / "papers.py", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def results(path):
    return dict(map(json.loads, path.read_text().splitlines()))


def test_the_quick_mode_fills_every_table_and_draws_every_figure(tmp_path):
    run = papers("--quick", "--output", tmp_path)
    assert run.returncode == 0, run.stderr
    for published in (TOP / "docs" / "papers").glob("*.md"):
        text = (tmp_path / published.name).read_text()
        assert not re.search(r"^\|.*(not run|nan)", text, re.MULTILINE), published.name
        figures = re.findall(r"\((figures/.*?)\)", text)
        assert figures
        assert all((tmp_path / figure).exists() for figure in figures)
    kohn_sham = results(tmp_path / "results" / "bregman.jsonl")["kohn_sham 5000 10 paper R-RBGD"]
    assert kohn_sham["cost"] == pytest.approx(284.2937734667, abs=1e-7)
    assert kohn_sham["iterations"] == pytest.approx(317, rel=0.1)  # As the paper prints.


def test_a_run_that_was_interrupted_keeps_its_finished_cases(tmp_path):
    (tmp_path / "results").mkdir()
    saved, journal = tmp_path / "results" / "block_mm.jsonl", tmp_path / "results" / "unfinished_run.txt"
    key, made_up = "inference 0 2", {"errors": [0.5, 0.5]}
    saved.write_text(json.dumps([key, made_up]) + "\n")
    journal.write_text(f"block_mm/{key}\n")
    command = "block_mm/inference", "--quick", "--output", tmp_path
    assert papers(*command).returncode == 0
    assert results(saved)[key] == made_up
    assert len(results(saved)) == 2
    assert not journal.exists()

    # A new run measures everything again.
    assert papers(*command).returncode == 0
    assert max(results(saved)[key]["errors"]) < 0.05


def test_the_published_tables_are_those_of_the_saved_results(tmp_path):
    pages = TOP / "docs" / "papers"
    (tmp_path / "results").symlink_to(pages / "results")
    assert papers("--draw", "--output", tmp_path).returncode == 0
    for page in pages.glob("*.md"):
        assert (tmp_path / page.name).read_text() == page.read_text(), page.name


def test_an_unknown_name_is_refused():
    run = papers("bergman")
    assert run.returncode == 2
    assert "bregman/kohn_sham" in run.stderr
