"""What an experiment is, and how its results are kept and written into a page of the manual."""

import json
import re

import numpy as np
from matplotlib.figure import Figure

NOT_RUN = "not run"


class Experiment:
    """A table of the manual, and perhaps a figure. A case is a tuple of the arguments of `measure` and `effort`.

    `table` and `draw` take a dictionary from every case to its result, which is None if it has not been run.
    """

    name = ""
    draw = None

    def cases(self, quick):
        raise NotImplementedError

    def measure(self, *case):
        """The result, as a dictionary that JSON can hold."""
        raise NotImplementedError

    def effort(self, *case):
        """Very roughly the seconds that a case takes. It only decides the order."""
        return 0

    def table(self, found):
        """The heading, and then the rows."""
        raise NotImplementedError

    def key(self, case):
        return " ".join(map(str, (self.name, *case)))


def shortened(value):
    """Plain Python values, with six digits unless the key of a number ends in "cost"."""
    if isinstance(value, dict):
        return {key: float(each) if key.endswith("cost") else shortened(each) for key, each in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [shortened(each) for each in value]
    if isinstance(value, float):
        return float(f"{value:.6g}")
    return value.item() if isinstance(value, np.generic) else value


class Results:
    """The results of one paper, in a file with a line for each case."""

    def __init__(self, path):
        self.path = path
        path.parent.mkdir(exist_ok=True)
        self.values = dict(map(json.loads, path.read_text().splitlines())) if path.exists() else {}

    def save(self, key, result):
        self.values[key] = shortened(result)
        lines = (json.dumps(item, separators=(",", ":")) + "\n" for item in sorted(self.values.items()))
        draft = self.path.with_suffix(".draft")
        draft.write_text("".join(lines))
        draft.replace(self.path)  # In one step, so that an interruption loses nothing.


def publish(experiment, results, page, quick):
    """Replaces the table that follows the experiment's mark in the page, and draws its figure."""
    found = {case: results.values.get(experiment.key(case)) for case in experiment.cases(quick)}
    heading, *rows = experiment.table(found)
    lines = [heading, ["---"] * len(heading), *rows]
    table = "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
    mark = f"<!-- table: {experiment.name} -->\n\n"
    text, count = re.subn(re.escape(mark) + r"(\|.*\n)*", lambda _: mark + table, page.read_text())
    if count != 1:
        raise ValueError(f"{page} must have the line {mark.strip()} once, and an empty line after it")
    page.write_text(text)
    if experiment.draw:
        figure = Figure(figsize=(9, 3.2), layout="constrained")
        experiment.draw(found, figure)
        for axes in figure.axes:
            if not axes.has_data():
                axes.text(0.5, 0.5, NOT_RUN, ha="center", transform=axes.transAxes)
        (page.parent / "figures").mkdir(exist_ok=True)
        figure.savefig(page.parent / "figures" / f"{page.stem}_{experiment.name}.png", dpi=90)


def grouped(found, length):
    """The results by the first `length` entries of their case, and then by the rest."""
    groups = {}
    for case, result in found.items():
        groups.setdefault(case[:length], {})[case[length:]] = result
    return groups


def cell(results, text):
    """text(result) for each result, with slashes between them."""
    results = list(results)
    return " / ".join(text(each) if each else NOT_RUN for each in results) if any(results) else NOT_RUN


def iterations(result):
    """The count, with a star if a run did not meet its stopping rule."""
    return f"{result['iterations']:.0f}" + ("" if result["finished"] else "\\*")


def thinned(values, count=30):
    """The indices and the values of a history at about `count` iterations, closer together near the start."""
    picks = np.unique(np.geomspace(1, len(values), count).round().astype(int)) - 1
    return [picks, [float(f"{value:.3g}") for value in np.asarray(values)[picks]]]


def plot(axes, trace, label, **style):
    """Draws what `thinned` gave, on a logarithmic scale."""
    steps, values = np.array(trace, dtype=float)
    axes.plot(steps, np.where(values > 0, values, np.nan), label=label, **style)
    if np.any(values > 0):
        axes.set_yscale("log")


def add_legend(figure):
    """One legend under all the panels."""
    entries = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=4 if len(entries) == 4 else 3)
