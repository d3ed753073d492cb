"""What priorities do on held-out rows: python -m benchmarks.priorities FOLDER

On each split every class comes first once, with the others in a seeded random order.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.real_data import REAL_SETS, UNIVERSITIES, Table, load, parser, show
from mcda_core import ValueSorter, metrics
from mcda_core.engine.priorities import GOALS
from mcda_core.problem.credibilities import crisp
from mcda_core.support.arrays import Floats


def runs(table: Table, seeds: int) -> Iterator[dict[str, object]]:
    generator = np.random.default_rng(0)
    for train, test in table.splits(seeds):
        model = ValueSorter().fit(train.scores, train.credibilities)
        before = model.predict_proba(test.scores)
        for first in model.classes_:
            order = [first, *generator.permutation(np.delete(model.classes_, first))]
            for goal in GOALS:
                after = model.prioritize(order, goal).predict_proba(test.scores)
                yield {"goal": goal, **changes(test, before, after, order)}


def changes(test: Table, before: Floats, after: Floats, order: list[int]) -> dict[str, float]:
    truth = crisp(test.labels, len(order))
    missed_before, missed_after = (metrics.misses(truth, predicted)[order[0]] for predicted in (before, after))
    closer = metrics.card_pf(test.credibilities, after) < metrics.card_pf(test.credibilities, before)
    had_room = missed_before > 0
    return {
        "recall rose": float(missed_after < missed_before) if had_room else np.nan,
        "recall gain": missed_before - missed_after if had_room else np.nan,
        "accuracy lost": metrics.accuracy(truth, before) - metrics.accuracy(truth, after),
        "CardPf fell, first": float(closer[order[0]]),
        "first two": float(closer[order[:2]].all()),
    }


if __name__ == "__main__":
    arguments = parser(__doc__).parse_args()
    tables = {name: load(arguments.folder, name) for name in (*REAL_SETS, UNIVERSITIES)}
    tables["universities, 80/20"] = tables[UNIVERSITIES].with_spread(0.2)
    frame = pd.DataFrame(run | {"set": name} for name, table in tables.items() for run in runs(table, arguments.seeds))
    show("By table", frame.groupby(["goal", "set"]).mean())
    by_goal = frame.drop(columns="set").groupby("goal")
    show("All runs", by_goal.mean().assign(runs=by_goal.size()))
