"""What the four studies share: their plan, their seeds, their learners and their tables."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from benchmarks.paper_studies.data import Table
from mcda_core.baselines.methods import CURVES, Variant
from mcda_core.engine.procedure import one_thread
from mcda_core.settings import Settings

Record = dict[str, Any]

TYPES = tuple(CURVES)
P1 = {marginal: Variant(marginal, Settings(marginal, "consistency", knots="equal")) for marginal in TYPES}
"""The paper's method: P1 on equal intervals with the Γ rule, its segments and constants cross-validated."""
DEFAULT = Variant("default", Settings())


@dataclass(frozen=True, eq=False)
class Plan:
    table: Table
    runs: int
    seed: int = 0
    jobs: int = 1
    rankings: int = 120
    """How many orders of priority each problem is adjusted to."""
    seconds: float = 1.0
    """For each integer program."""

    def random(self, *key: float) -> np.random.Generator:
        """Each case has a stream of its own, so no figure depends on the order of work or the number of processes."""
        return np.random.default_rng([self.seed, *(round(100 * part) for part in key)])

    def collect(self, work: Callable[..., list[Record]], cases: Iterable[tuple[Any, ...]]) -> pd.DataFrame:
        """The records of `work(plan, *case)` for every case."""
        batches = Parallel(self.jobs)(delayed(_on_one_thread)(work, self, *case) for case in cases)
        return pd.DataFrame([record for batch in batches for record in batch])


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def mean_and_deviation(values: pd.Series) -> str:
    return f"{values.mean():.3f} ± {values.std():.3f}" if len(values) > 1 else f"{values.mean():.3f}"


def _on_one_thread(work: Callable[..., list[Record]], *arguments: object) -> list[Record]:
    with one_thread():
        return work(*arguments)
