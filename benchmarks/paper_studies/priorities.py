"""The fourth study: how often Algorithm 1 improves the classes that come first, on unseen alternatives."""

from itertools import permutations, product

import numpy as np
import pandas as pd

from benchmarks.paper_studies import published
from benchmarks.paper_studies.anova import main_effects
from benchmarks.paper_studies.data import with_random_values
from benchmarks.paper_studies.protocol import DEFAULT, P1, TYPES, Plan, Record, markdown
from mcda_core.baselines.methods import Variant
from mcda_core.engine.priorities import Goal, Performance, Priorities, adjust
from mcda_core.settings import Settings

RHOS = (0.0, 0.25, 0.5, 0.75, 1.0)
SPREADS = (0.0, 0.1, 0.2, 0.3, 0.4)
OUTCOMES = [f"{measure}@{n}" for measure in ("CardPf", "OrdPf") for n in (1, 2, 3)]

_FACTORS = {"rho": "ρ", "spread": "spread", "type": "type"}
_ARMS: dict[str, tuple[Goal, list[Variant]]] = {
    "P1, goal `consistency`": ("consistency", list(P1.values())),
    "Likelihood, goal `credibility`": ("credibility", [*(Variant(name, Settings(name)) for name in TYPES), DEFAULT]),
}
_MOST_CLASSES_TO_LIST = 7
_LEAST_GAIN = 1e-9


def priorities_study(plan: Plan) -> str:
    problems = list(product(range(plan.runs), RHOS, SPREADS))
    hands = deal_rankings(plan, len(problems))
    records = plan.collect(_adjust_problem, [(*problem, hand) for problem, hand in zip(problems, hands, strict=True)])
    count = (
        f"Each row below has {sum(map(len, hands)):,} adjustments: {len(problems)} problems, "
        f"{len({order for hand in hands for order in hand})} different rankings."
    )
    return "\n\n".join([count, _shares(records), "F (p) for each factor:", _anova(records)])


def deal_rankings(plan: Plan, n_problems: int) -> list[list[tuple[int, ...]]]:
    """Deal a shuffled pack of all rankings round the problems, so that a short study still uses each equally often."""
    q, random = plan.table.examples.credibilities.shape[1], plan.random()
    if q <= _MOST_CLASSES_TO_LIST:
        pack = random.permutation(list(permutations(range(q))))
    else:
        pack = np.array([random.permutation(q) for _ in range(n_problems * plan.rankings)])
    size = min(plan.rankings, len(pack))
    hands = np.arange(n_problems * size).reshape(n_problems, size) % len(pack)
    return [[tuple(order) for order in pack[hand].tolist()] for hand in hands]


def improvements(before: Performance, after: Performance, order: tuple[int, ...]) -> dict[str, bool]:
    """A measure improves @N if it falls for every one of the first N classes."""
    gains = (np.subtract(before.card_pf, after.card_pf), np.subtract(before.ord_pf, after.ord_pf))
    found = [bool((gain[list(order[:n])] > _LEAST_GAIN).all()) for gain in gains for n in (1, 2, 3)]
    return dict(zip(OUTCOMES, found, strict=True))


def _adjust_problem(plan: Plan, run: int, rho: float, share: float, orders: list[tuple[int, ...]]) -> list[Record]:
    random = plan.random(run, rho, share)
    training, test, _ = with_random_values(plan.table, rho, random).split(random, share)
    records = []
    for arm, (goal, variants) in _ARMS.items():
        for variant in variants:
            model = variant.learn(training)
            before = Performance.of(test.credibilities, model.credibilities(test.scores))
            for order in orders:
                adjustment = adjust(model, training, Priorities(order, goal))
                after = Performance.of(test.credibilities, adjustment.model.credibilities(test.scores))
                case = {"arm": arm, "type": variant.name, "rho": rho, "spread": share, "moved": adjustment.changed}
                records.append(case | improvements(before, after, order))
    return records


def _shares(records: pd.DataFrame) -> str:
    rows = [["Paper", name, *(f"{share:.2f}" for share in published.PRIORITIES[name]), ""] for name in TYPES]
    means = records.groupby(["arm", "type"], sort=False)[[*OUTCOMES, "moved"]].mean()
    rows += [[*names, *(f"{share:.2f}" for share in shares)] for names, shares in means.iterrows()]
    return markdown(["Method", "Type", *OUTCOMES, "Model moved"], rows)


def _anova(records: pd.DataFrame) -> str:
    rows = [["Paper", title, *(_f_and_p(*test) for test in published.ANOVA[name])] for name, title in _FACTORS.items()]
    for arm, own in records[records["type"].isin(TYPES)].groupby("arm", sort=False):
        cells = own.groupby(list(_FACTORS), as_index=False)[OUTCOMES].mean()
        effects = [main_effects(cells, list(_FACTORS), outcome) for outcome in OUTCOMES]
        for name, title in _FACTORS.items():
            rows.append([arm, title, *(_f_and_p(each[name].f, each[name].p) for each in effects)])
    return markdown(["Method", "Factor", *OUTCOMES], rows)


def _f_and_p(f: float | None, p: float | None) -> str:
    if f is None or p is None:
        return "no variation"
    return f"{f:.1f} (< 0.001)" if p < 0.001 else f"{f:.1f} ({p:.3f})"
