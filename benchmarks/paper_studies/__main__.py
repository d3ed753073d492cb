"""Run the paper's four studies, and print their tables as Markdown."""

import argparse
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.paper_studies.accuracy import crisp_study, non_linear_study, valued_study
from benchmarks.paper_studies.data import supplied_table, synthetic_universities
from benchmarks.paper_studies.priorities import priorities_study
from benchmarks.paper_studies.protocol import Plan
from mcda_core.errors import InputError

STUDIES: dict[str, tuple[Callable[[Plan], str], int]] = {
    "crisp": (crisp_study, 20),
    "valued": (valued_study, 20),
    "non-linear": (non_linear_study, 10),
    "priorities": (priorities_study, 1),
}
"""Each with its usual number of runs."""


def main(arguments: Sequence[str] | None = None) -> None:
    options = _parser().parse_args(arguments)
    try:
        table = supplied_table(options.table) if options.table else synthetic_universities()
        for note in table.notes:
            print(note, file=sys.stderr)
        for name in options.study or STUDIES:
            study, usual_runs = STUDIES[name]
            plan = Plan(
                table, options.runs or usual_runs, options.seed, options.jobs, options.rankings, options.seconds
            )
            started = time.perf_counter()
            tables = study(plan)
            print(f"## {name}\n\nRuns: {plan.runs}. Seed: {plan.seed}.\n\n{tables}\n", flush=True)
            print(f"{name} took {time.perf_counter() - started:.0f} s", file=sys.stderr)
    except InputError as error:
        sys.exit(str(error))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper_studies", description=__doc__)
    usual = ", ".join(f"{name} {runs}" for name, (_, runs) in STUDIES.items())
    add = parser.add_argument
    add("--study", nargs="+", choices=list(STUDIES), help="default: all four")
    add("--table", type=Path, help="a table with classes; default: the synthetic universities")
    add("--runs", type=_whole(1), help=f"runs for each setting; the paper has 100; default: {usual}")
    add("--rankings", type=_whole(1), default=10, help="orders of priority for each problem; default: 10; paper: 120")
    add("--seconds", type=_whole(1), default=1, help="time limit of each integer program; default: 1")
    add("--seed", type=_whole(0), default=0)
    add("--jobs", type=_whole(1), default=1, help="processes; default: 1")
    return parser


def _whole(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"must be a whole number, {least} or more; found {text!r}")
        return int(text)

    return parse


if __name__ == "__main__":
    main()
