"""The three studies of accuracy: crisp examples, spread credibility, and non-linear value functions."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import pandas as pd

from benchmarks.paper_studies import published
from benchmarks.paper_studies.data import Table, with_random_values
from benchmarks.paper_studies.protocol import DEFAULT, P1, TYPES, Plan, Record, markdown, mean_and_deviation
from mcda_core import metrics
from mcda_core.baselines.methods import Method, RivalMethod
from mcda_core.baselines.rivals import RIVALS
from mcda_core.engine.assignment import GammaRule
from mcda_core.engine.procedure import learn_model
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

SPREADS = (0.1, 0.2, 0.3, 0.4)
RHOS = (0.25, 0.5, 0.75, 1.0)
GENTLE_STEPS = 10
MEASURES = ("Accuracy@1", "Accuracy@2", "Accuracy@3", "Kendall's tau")

_NON_LINEAR_SPREAD = 0.2
_OURS: dict[str, Method] = {**{name: P1[name] for name in TYPES}, "default": DEFAULT}
_TRUTH = "Γ on the true values"
_HINDSIGHT = "P1, linear, best c1 in hindsight"
_HINDSIGHT_C1 = np.logspace(-4, 2, 49).tolist()


def crisp_study(plan: Plan) -> str:
    records = plan.collect(_crisp_run, product(range(plan.runs)))
    titles = {name: f"P1, {name}" for name in TYPES} | {"default": "Default"}
    rows = []
    for method, own in records.groupby("method", sort=False):
        paper = published.CRISP_ACCURACY.get(method)
        weights = np.array(own["weights"].tolist())
        truth = plan.table.true_weights
        rows.append(
            (
                RIVALS.get(method) or titles.get(method, method),
                f"{paper:.3f}" if paper else "",
                mean_and_deviation(own["Accuracy@1"]),
                " ".join(f"{weight:.2f}" for weight in weights.mean(axis=0)),
                "" if truth is None else f"{np.abs(weights - truth).max(axis=1).mean():.3f}",
                f"{own['cut short'].sum():.0f}",
            )
        )
    header = ("Method", "Paper", "Accuracy here", "Mean weights", "Largest weight error", "Runs cut short")
    return markdown(header, rows)


def valued_study(plan: Plan) -> str:
    records = plan.collect(_valued_run, product(SPREADS, range(plan.runs)))
    return _side_by_side(records, "spread", published.VALUED)


def non_linear_study(plan: Plan) -> str:
    records = plan.collect(_non_linear_run, product((0, GENTLE_STEPS), RHOS, range(plan.runs)))
    printed, gentle = (records[records["steps"] == steps] for steps in (0, GENTLE_STEPS))
    return "\n\n".join(
        [
            "With a new slope at every observed score, as printed:",
            _side_by_side(printed, "ρ", published.NON_LINEAR),
            f"With a new slope on each of {GENTLE_STEPS} equal intervals:",
            _side_by_side(gentle, "ρ", published.NON_LINEAR),
        ]
    )


def _crisp_run(plan: Plan, run: int) -> list[Record]:
    rivals: dict[str, Method] = {rival: RivalMethod(rival, seconds=plan.seconds) for rival in RIVALS}
    return [*_test(plan.table, {**rivals, **_OURS}, plan.random(run), 0), _in_hindsight(plan.table, plan.random(run))]


def _in_hindsight(table: Table, random: np.random.Generator) -> Record:
    """Linear P1 with the c1 that scores best on the test rows: a ceiling for any search over these values."""
    training, test, _ = table.split(random)
    models = [learn_model(training, Settings("linear", "consistency", c1=c1)) for c1 in _HINDSIGHT_C1]
    records = [{"weights": model.weights} | _measures(test, model.credibilities(test.scores)) for model in models]
    return max(records, key=lambda record: record[MEASURES[0]]) | {"method": _HINDSIGHT, "cut short": False}


def _valued_run(plan: Plan, share: float, run: int) -> list[Record]:
    return [record | {"level": share} for record in _test(plan.table, _OURS, plan.random(run), share)]


def _non_linear_run(plan: Plan, steps: int, rho: float, run: int) -> list[Record]:
    random = plan.random(run, rho, steps)
    table = with_random_values(plan.table, rho, random, steps)
    return [record | {"level": rho, "steps": steps} for record in _test(table, _OURS, random, _NON_LINEAR_SPREAD)]


def _test(table: Table, methods: Mapping[str, Method], random: np.random.Generator, share: float) -> list[Record]:
    """Every method on one split."""
    training, test, trains = table.split(random, share)
    records = []
    for name, method in methods.items():
        model = method.learn(training)
        about = {"method": name, "weights": model.weights, "cut short": bool(model.notes)}
        records.append(about | _measures(test, model.credibilities(test.scores)))
    if table.true_values is not None:
        rule = GammaRule(table.true_values[trains], training.credibilities * training.weights[:, None])
        about = {"method": _TRUTH, "weights": table.true_weights, "cut short": False}
        records.append(about | _measures(test, rule.credibilities(table.true_values[~trains])))
    return records


def _measures(test: Examples, predicted: Floats) -> Record:
    arguments = (test.credibilities, predicted, test.weights)
    found = [*(metrics.accuracy_at(n, *arguments) for n in (1, 2, 3)), metrics.kendall_tau(*arguments)]
    return dict(zip(MEASURES, found, strict=True))


def _side_by_side(records: pd.DataFrame, factor: str, paper: Mapping[tuple[str, float], tuple[float, ...]]) -> str:
    """Accuracy@1 for each type, then the other measures for the piecewise type."""
    others = [name for name in ("default", _TRUTH) if name in set(records["method"])]
    first, rest = [], []
    for level, at_level in records.groupby("level"):
        by_method = dict(list(at_level.groupby("method")))
        pairs = [f"{paper[name, level][0]:.3f} / {by_method[name][MEASURES[0]].mean():.3f}" for name in TYPES]
        first.append([f"{level:.0%}", *pairs, *(mean_and_deviation(by_method[name][MEASURES[0]]) for name in others)])
        rest.append([f"{level:.0%}"])
        for measure, reported in zip(MEASURES[1:], paper["piecewise", level][1:], strict=True):
            found = [reported, *(by_method[name][measure].mean() for name in ("piecewise", "default"))]
            rest[-1].append(" / ".join(f"{value:.3f}" for value in found))
    header = [f"Accuracy@1 by {factor}", *(f"{name}: paper / P1" for name in TYPES), *others]
    tables = [
        markdown(header, first),
        markdown([factor, *(f"{measure}: paper / P1 / default" for measure in MEASURES[1:])], rest),
    ]
    if cut_short := int(records["cut short"].sum()):
        tables.append(f"{cut_short} fits did not converge or found no signal.")
    return "\n\n".join(tables)
