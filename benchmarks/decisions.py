"""Decisions on a long table, the points table, and offered knock-outs: python -m benchmarks.decisions FOLDER"""

import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import parser, show
from benchmarks.synthetic import monotone_table
from mcda_core import Results, learn
from mcda_core.decision import Decisions, offer_knock_outs, points_table, with_knock_out, with_limit, with_override
from mcda_core.files.reading import read_table
from mcda_core.files.samples import SAMPLES
from mcda_core.problem import TableColumn


def seconds_to_decide(n_rows: int) -> pd.Series:
    """Under a rule on a criterion and one on a text, two limits and an override."""
    random, table = np.random.default_rng(0), monotone_table(0, 200, True)
    fit, best = learn(table), table.classes[-1]
    table = table.with_rows([f"Row {row}" for row in range(n_rows)], random.choice(table.scores, n_rows))
    amounts, answers = random.integers(1, 100, len(table)), random.choice(["yes"] * 9 + ["no"], len(table))
    table = replace(table, others=(TableColumn.of("Amount", amounts.tolist()), TableColumn.of("OK", answers.tolist())))
    low = np.quantile(table.scores[:, 0], 0.1)
    for condition in ("OK = no", f"{table.criterion_names[0]} < {low}"):
        table = with_knock_out(table, condition, table.classes[0])
    table = with_limit(with_limit(table, best, 5 * n_rows, "Amount"), table.classes[1], "30%")
    table = with_override(Decisions(Results(fit, table)), 0, best, "For the benchmark")
    start = time.perf_counter()
    decisions = Decisions(Results(fit, table))
    assert len(decisions.decided) == len(table)
    decided = time.perf_counter()
    assert len(decisions.reasons) == len(decisions.sources) and len(decisions.limits) == 2
    return pd.Series({"classes": decided - start, "with reasons": time.perf_counter() - start})


def on_tables(paths: list[Path]) -> pd.DataFrame:
    rows = {}
    for path in paths:
        problem = read_table(path).problem
        table = points_table(Results(learn(problem), problem))
        offers = "; ".join(offer.rule.condition for offer in offer_knock_outs(problem))
        rows[path.stem] = (table.agreement, sum(len(each.points) for each in table.bands), offers)
    return pd.DataFrame(rows, index=["points agree", "bands", "offered"]).T


if __name__ == "__main__":
    folder = parser(__doc__, seeds=1).parse_args().folder
    show("Seconds for 100,000 rows", seconds_to_decide(100_000))
    with_examples = [sample.path for sample in SAMPLES if sample.open().problem.has_enough_examples]
    show("Points and offers", on_tables([*with_examples, folder / "car_evaluation_labels.csv"]))
    offered = {
        size: np.mean([bool(offer_knock_outs(monotone_table(seed, size, True))) for seed in range(200)])
        for size in (15, 40, 200, 1000)
    }
    show("Share of additive tables on which a knock-out is offered", pd.Series(offered))
