"""Combining reviews and updating a table, against reading the same file: python -m benchmarks.living_tables

Every case runs in a process of its own, which may allocate 2 GB. Linux only. The tables are synthetic.
"""

import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import show
from mcda_core import Decisions, Results, Settings, learn
from mcda_core.decision import with_limit, with_override
from mcda_core.files.reading import ReadOptions, read_correction, read_table
from mcda_core.insight.changes import changes_between
from mcda_core.project import Project

CAP = 2 * 10**9
ALTERNATIVES, REPEATS = 100_000, 3
CLASSES = np.array(["Poor", "Fair", "Good"])


def scored(count: int, seed: int = 0) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    table = pd.DataFrame(random.uniform(0, 100, (count, 5)).round(1), columns=[f"Score {at} (max)" for at in "ABCDE"])
    table["class"] = CLASSES[np.searchsorted([44, 56], table.mean(axis=1))]
    table.insert(5, "Plan (max)", random.choice(["weak", "fair", "good"], count))
    return table


def write_reviews(path: Path, n_reviewers: int) -> None:
    table, about = scored(3 * ALTERNATIVES), np.arange(3 * ALTERNATIVES) // 3
    table.insert(0, "Reviewer", [f"Reviewer {(7 * at + turn % 3) % n_reviewers}" for turn, at in enumerate(about)])
    table.insert(0, "Proposal", [f"Proposal {at}" for at in about])
    table.sample(frac=1, random_state=0).to_csv(path, index=False)


def write_correction(first: Path, corrected: Path) -> None:
    """One row in a hundred changes, one leaves and one is new, and all come in another order."""
    table = scored(ALTERNATIVES + ALTERNATIVES // 100)
    table.insert(0, "Name", [f"Applicant {at}" for at in table.index])
    table.insert(0, "Ref", [f"A-{at:06}" for at in table.index])
    table["Amount (£) (info)"], table["class"] = 250 * (table.index % 200 + 20), table["class"].where(table.index < 500)
    table[:ALTERNATIVES].to_csv(first, index=False)
    table.loc[table.index % 100 == 7, "Score A (max)"] = 50
    table[table.index % 100 != 3].sample(frac=1, random_state=0).to_csv(corrected, index=False)


def timed(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(REPEATS))


def compared(reading: Callable[[], object], work: Callable[[], object]) -> dict[str, float]:
    resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP))
    plain, whole = timed(reading), timed(work)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return {"reading, s": plain, "with the work, s": whole, "ratio": whole / plain, "peak, GB": peak}


def combining(path: Path) -> dict[str, float]:
    apart = ReadOptions(raters="", names_column="Proposal")
    return compared(lambda: read_table(path, options=apart), lambda: read_table(path))


def updating(first: Path, corrected: Path, key: str) -> dict[str, float]:
    problem, settings = with_limit(read_table(first).problem, "Good", 5e8, "Amount"), Settings(marginal="linear")
    fit = learn(problem, settings)
    project = Project("Applicants", with_override(Decisions(Results(fit, problem)), 7, "Poor", "Late"), settings, fit)

    def update() -> None:
        fresh = replace(project)
        changes_between(
            fresh, fresh.with_problem(read_correction(corrected, fresh.problem, options=ReadOptions(key=key)).problem)
        )

    return compared(lambda: read_table(corrected), update)


def main() -> None:
    cases = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool,
    ):
        first, second = Path(folder, "first.csv"), Path(folder, "second.csv")
        for n_reviewers in (3, 20, 3000):
            write_reviews(first, n_reviewers)
            cases[f"300,000 reviews by {n_reviewers:,}"] = pool.submit(combining, first).result()
        write_correction(first, second)
        for key in ("Ref", ""):
            cases[f"100,000 rows, by {key or 'name'}"] = pool.submit(updating, first, second, key).result()
    show("Against reading the same file", pd.DataFrame(cases).T)


if __name__ == "__main__":
    main()
