"""Held-out accuracy with the few examples of a workshop: python -m benchmarks.learning_curves FOLDER"""

from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.real_data import REAL_SETS, UNIVERSITIES, Table, load, parser, show
from mcda_core import ValueSorter
from mcda_core.baselines import RIVALS, fit_rival

SIZES = (15, 30, 60, 120)


def accuracies(train: Table, test: Table) -> dict[str, float]:
    assigned = {"Credisort": ValueSorter().fit(train.scores, train.credibilities).predict(test.scores)}
    for rival in ("utadis", "equal_weights"):
        assigned[RIVALS[rival]] = fit_rival(rival, train.examples).assign(test.scores)
    return {method: float(np.mean(classes == test.labels)) for method, classes in assigned.items()}


def learning_curves(folder: Path, seeds: int) -> pd.DataFrame:
    runs = [
        (name, size, method, accuracy)
        for name in (*REAL_SETS, UNIVERSITIES)
        for size in SIZES
        for train, test in load(folder, name).splits(seeds, size)
        if len(set(train.labels)) > 1
        for method, accuracy in accuracies(train, test).items()
    ]
    frame = pd.DataFrame(runs, columns=["set", "examples", "method", "accuracy"])
    means = frame.pivot_table("accuracy", ["examples", "method"], "set", sort=False)
    return means.assign(**{"mean of real": means[list(REAL_SETS)].mean(axis=1)})


def draw(curves: pd.DataFrame, path: Path) -> None:
    import plotly.express as px

    points = curves.melt(ignore_index=False, var_name="set", value_name="accuracy").reset_index()
    figure = px.line(points, "examples", "accuracy", color="method", facet_col="set", facet_col_wrap=4, markers=True)
    figure.for_each_annotation(lambda title: title.update(text=title.text.removeprefix("set=")))
    figure.update_xaxes(type="log", tickvals=SIZES).update_layout(template="simple_white").write_html(path)


if __name__ == "__main__":
    options = parser(__doc__, seeds=10)
    options.add_argument("--chart", type=Path, help="also draw the curves into this HTML file")
    arguments = options.parse_args()
    table = learning_curves(arguments.folder, arguments.seeds)
    show("Accuracy on all other rows", table)
    if arguments.chart:
        draw(table, arguments.chart)
