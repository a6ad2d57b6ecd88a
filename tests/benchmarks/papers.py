"""Reruns the experiments of the five papers, and writes their tables and figures into docs/papers.

The cheapest cases run first, and each result is saved as it arrives. A run that is interrupted goes on from where it
was when the command is given again. All the cases together take about three hours of one core.
"""

import argparse
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path

from experiments import block_mm, bregman, conditional_gradient, mirror, smoothing
from experiments.pages import Results, publish

TOP = Path(__file__).resolve().parents[2]
PAGES = TOP / "docs" / "papers"
PAPERS = {
    module.__name__.removeprefix("experiments."): module.EXPERIMENTS
    for module in (bregman, smoothing, conditional_gradient, block_mm, mirror)
}


def parse(arguments):
    parser = argparse.ArgumentParser(prog="tests/benchmarks/run papers", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"a paper ({', '.join(PAPERS)}) or PAPER/EXPERIMENT; by default all")
    parser.add_argument("--quick", action="store_true", help="run small cases, and write to a copy of the pages")
    parser.add_argument("--missing", action="store_true", help="run only the cases that have no saved result")
    parser.add_argument("--draw", action="store_true", help="run nothing, and write the pages from the saved results")
    parser.add_argument("--output", type=Path, help="the folder for a copy of the pages, in place of docs/papers")
    options = parser.parse_args(arguments)
    known = [*PAPERS, *(f"{paper}/{each.name}" for paper in PAPERS for each in PAPERS[paper])]
    for name in options.names:
        if name not in known:
            parser.error(f"there is no paper or experiment {name!r}; choose from {', '.join(known)}")
    if options.quick and options.output and options.output.resolve() == PAGES:
        parser.error("--quick would replace the published tables with small cases; give another --output")
    return options


def folder_of_pages(options):
    if not (options.output or options.quick):
        return PAGES
    folder = options.output or Path(tempfile.mkdtemp(prefix="papers-"))
    folder.mkdir(parents=True, exist_ok=True)
    for paper in PAPERS:
        if not (folder / f"{paper}.md").exists():
            shutil.copy(PAGES / f"{paper}.md", folder)
    return folder


def measure(jobs, results, journal):
    """Runs the jobs that the journal does not list. It lists those of an unfinished run, and is removed at the end."""
    finished = set(journal.read_text().splitlines()) if journal.exists() else set()
    keys = set()
    for number, (paper, experiment, case) in enumerate(jobs, 1):
        keys.add(key := f"{paper}/{experiment.key(case)}")
        if key in finished:
            continue
        began = time.process_time()
        results[paper].save(experiment.key(case), experiment.measure(*case))
        finished.add(key)
        with journal.open("a") as file:
            print(key, file=file)
        print(f"{number} of {len(jobs)}: {key} ({time.process_time() - began:.1f} s)", flush=True)
    if others := sorted(finished - keys):
        journal.write_text("\n".join(others) + "\n")
    else:
        journal.unlink(missing_ok=True)


def main(arguments):
    options = parse(arguments)
    folder = folder_of_pages(options)
    chosen = [
        (paper, each)
        for paper in PAPERS
        for each in PAPERS[paper]
        if not options.names or {paper, f"{paper}/{each.name}"} & set(options.names)
    ]
    results = {paper: Results(folder / "results" / f"{paper}.jsonl") for paper, _ in chosen}
    jobs = [(paper, each, case) for paper, each in chosen for case in each.cases(options.quick)]
    jobs = [job for job in jobs if not (options.missing and job[1].key(job[2]) in results[job[0]].values)]
    jobs.sort(key=lambda job: job[1].effort(*job[2]))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = 0
    try:
        if not options.draw:
            measure(jobs, results, folder / "results" / "unfinished_run.txt")
    except KeyboardInterrupt:
        print("Interrupted. Give the same command again to go on.")
        status = 130
    for paper, experiment in chosen:
        publish(experiment, results[paper], folder / f"{paper}.md", options.quick)
    print(f"The pages are in {folder}.")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
