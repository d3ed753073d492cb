"""Write the sample tables. Seeded, so the files come out the same each time; README.md here explains them."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

CLASSES = ("Poor", "Fair", "Good", "Excellent")

TREES = (
    "Acacia Alder Almond Ash Aspen Balsa Baobab Beech Birch Cedar Cherry Chestnut Cypress Ebony Elm Fir Ginkgo "
    "Hawthorn Hazel Hickory Holly Juniper Larch Laurel Linden Magnolia Maple Myrtle Oak Olive Pine Poplar Redwood "
    "Rowan Spruce Sycamore Teak Walnut Willow Yew"
)
SAFETY_LEVELS = ("low", "medium", "high", "very high")
LENIENCE = {
    "Reviewer A": 0.0,
    "Reviewer B": 0.8,
    "Reviewer C": 0.0,
    "Reviewer D": -0.8,
    "Reviewer E": 0.0,
    "Reviewer F": 0.0,
}
PANEL = {
    # Price, lead time, defect rate, on-time delivery, safety rating.
    "Purchasing manager": (0.60, 0.10, 0.15, 0.10, 0.05),
    "Production planner": (0.15, 0.45, 0.15, 0.20, 0.05),
    "Quality engineer": (0.15, 0.05, 0.60, 0.10, 0.10),
    "Safety officer": (0.15, 0.05, 0.25, 0.05, 0.50),
    "Managing director": (0.40, 0.15, 0.25, 0.10, 0.10),
}
PURPOSES = {"Car": 0.6, "Home": 1.0, "Holiday": 0.0, "Education": 0.8, "Business": 0.3}
OLD_FAVOURITE, NEWCOMER = "Oak", "Hazel"
CERTIFIED = {"Hickory": "no", "Poplar": "no", "Redwood": ""}
REMARKS = {"Laurel": "The only source of spare parts for the old presses", "Redwood": "Audit still to come"}
SUPPLIERS_TO_SORT = 10
SUPPLIER_SEED = 6

UNIVERSITY_WEIGHTS = {
    "Academic reputation": 0.40,
    "Employer reputation": 0.10,
    "Teaching capacity": 0.20,
    "International staff": 0.05,
    "International students": 0.05,
    "Citations": 0.20,
}
UNIVERSITY_CLASSES = ("Very poor", "Poor", "Fair", "Good", "Excellent")

GRANT_WEIGHTS = {
    "Impact": {"Need": 25, "Reach": 15},
    "Delivery": {"Quality": 20, "Team": 10, "Track record": 5},
    "Money": {"Value for money": 15, "Other funding": 10},
}
GRANT_PROJECTS = (
    "allotments,book bus,boxing club,choir,coding club,community kitchen,cycle repair,debt advice,food bank,"
    "homework club,lunch club,night shelter,orchard,play street,radio,repair cafe,river clean-up,swim school,"
    "theatre,tool library,toy library,walking group,warm room,youth band"
)
GRANT_SEED = 4


def cars() -> pd.DataFrame:
    from vega_datasets import local_data

    source = local_data.cars()
    years = source["Year"].dt.year
    classes = pd.cut(source["Miles_per_Gallon"], [0, 17, 23, 30, np.inf], right=False, labels=CLASSES)
    names = source["Name"].str.replace("Accelerationord", "accord") + " " + years.astype(str)
    # Three models have two versions in one year. Under one name they would count as one car.
    names = names.mask(names.duplicated(), names + ", second version")
    return pd.DataFrame(
        {
            "Car": names,
            "Cylinders (min)": source["Cylinders"],
            "Displacement (cu in) (min)": source["Displacement"],
            "Power (hp) (min)": source["Horsepower"],
            "Weight (lb) (min)": source["Weight_in_lbs"],
            "Time to 60 mph (s) (max)": source["Acceleration"],
            "Model year (max)": years,
            "class": classes.mask(source.index % 10 == 9),
        }
    )


def suppliers(seed: int = SUPPLIER_SEED) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table, and the panel's ballots from which its credibilities are counted."""
    random = np.random.default_rng(seed)
    names = TREES.split()
    favourite, newcomer = names.index(OLD_FAVOURITE), names.index(NEWCOMER)
    merits = np.clip(0.5 + 0.16 * random.normal(size=(len(names), 1)) + 0.2 * random.normal(size=(len(names), 5)), 0, 1)
    merits[favourite] = (0.40, 0.45, 0.35, 0.45, 0.35)
    merits[newcomer] = (0.55, 0.60, 0.60, 0.55, 0.65)
    merits[:, 4] = np.round(merits[:, 4] * 3) / 3
    votes = _panel_votes(merits, random)
    votes[favourite], votes[newcomer] = (3, 3, 2, 3, 3), (1, 2, 1, 1, 1)

    others = [row for row in range(len(names)) if row not in (favourite, newcomer)]
    # Each criterion's extremes stay among the examples, so that the rows to sort lie within the learned range.
    extremes = {*merits.argmin(axis=0), *merits.argmax(axis=0)}
    to_sort = random.choice([row for row in others if row not in extremes], SUPPLIERS_TO_SORT, replace=False)
    table = pd.DataFrame(
        {
            "Supplier (synthetic)": names,
            "Price (EUR) (min)": np.round(58 - 22 * merits[:, 0], 1),
            "Lead time (days) (min)": np.round(42 - 35 * merits[:, 1]),
            "Defect rate (%) (min)": np.round(4.2 - 4 * merits[:, 2], 1),
            "On-time delivery (%) (max)": np.round(78 + 21 * merits[:, 3]),
            "Safety rating": [SAFETY_LEVELS[round(3 * merit)] for merit in merits[:, 4]],
            **{f"credibility: {name}": (votes == index).mean(axis=1) for index, name in enumerate(CLASSES)},
        }
    )
    ballots = pd.DataFrame(np.array(CLASSES)[votes], columns=list(PANEL))
    ballots.insert(0, "alternative", names)
    table.iloc[to_sort, -len(CLASSES) :] = np.nan
    return table.assign(**_purchasing_records(names, seed)), ballots.drop(index=to_sort)


def _purchasing_records(names: list[str], seed: int) -> dict[str, list[object]]:
    """Columns that are no criteria: one for a budget, one for a knock-out, and one that invites an override."""
    random = np.random.default_rng([seed, 1])
    return {
        "Contract (EUR) (info)": list(5000 * random.integers(4, 25, len(names))),
        "Certified (info)": [CERTIFIED.get(name, "yes") for name in names],
        "Remark (info)": [REMARKS.get(name, "") for name in names],
    }


def _panel_votes(merits: NDArray[np.float64], random: np.random.Generator) -> NDArray[np.intp]:
    """Each member's class for each supplier: shared curves and cut-offs, their own weights, and a little noise."""
    curves = merits ** np.array([1.0, 0.7, 1.6, 1.0, 0.6])
    values = curves @ np.array(list(PANEL.values())).T + 0.02 * random.normal(size=(len(merits), len(PANEL)))
    return np.digitize(values, np.quantile(values, [0.22, 0.5, 0.78]))


def universities(seed: int = 0) -> pd.DataFrame:
    random = np.random.default_rng(seed)
    standing, openness = random.normal(size=(2, 500, 1))
    latent = (
        standing * (0.9, 0.8, 0.4, 0.3, 0.3, 0.55)
        + openness * (0, 0.1, 0, 0.7, 0.7, 0.1)
        + random.normal(size=(500, 6)) * (0.45, 0.6, 0.9, 0.65, 0.65, 0.8)
    )
    scores = np.round(100 / (1 + np.exp(0.3 - 1.4 * latent)), 1)
    ranks = (scores @ list(UNIVERSITY_WEIGHTS.values())).round(6).argsort(kind="stable").argsort()
    table = pd.DataFrame(scores, columns=[f"{name} (points) (max)" for name in UNIVERSITY_WEIGHTS])
    table.insert(0, "University (synthetic)", [f"University {number:03}" for number in range(1, 501)])
    table["class"] = pd.Series(np.array(UNIVERSITY_CLASSES)[ranks // 100]).mask(table.index >= 350)
    return table


def loans() -> pd.DataFrame:
    random, count = np.random.default_rng(11), 200
    income = np.round(random.lognormal(3.8, 0.3, count))
    term = random.choice(np.arange(6, 73, 6), count)
    purpose = random.choice(list(PURPOSES), count, p=(0.25, 0.25, 0.2, 0.15, 0.15))
    arrears = np.where(random.random(count) < 0.35, np.nan, random.integers(1, 49, count))
    value = (
        0.30 * np.clip((income - 25) / 50, 0, 1)
        + 0.25 * (1 - np.abs(term - 30) / 42)
        + 0.20 * np.array([PURPOSES[each] for each in purpose])
        + 0.25 * np.where(np.isnan(arrears), 1, arrears / 80)
        + random.normal(0, 0.03, count)
    )
    classes = np.array(("Decline", "Review", "Approve"))[np.searchsorted(np.quantile(value, (0.3, 0.65)), value)]
    purpose[-1] = "Boat"
    return pd.DataFrame(
        {
            "Application (synthetic)": [f"Application {number:03}" for number in range(1, count + 1)],
            "Income (kEUR) (max)": income,
            "Term (months) (peak)": term,
            "Purpose (category)": purpose,
            "Months since arrears (max)": arrears,
            "class": pd.Series(classes).mask(np.arange(count) >= 160),
        }
    )


def reviews() -> pd.DataFrame:
    """As a form exports them: a row for each review, in the order in which they came, under the form's questions."""
    random, count = np.random.default_rng(3), 30
    qualities, asked = random.uniform(1.5, 4.8, (count, 3)), 250 * random.integers(40, 200, count)
    rows = []
    for proposal in range(count):
        # Some reviews never came.
        for reviewer in random.choice(list(LENIENCE), 2 if proposal % 9 == 4 else 3, replace=False):
            marks = np.clip(np.round(qualities[proposal] + LENIENCE[reviewer] + random.normal(0, 0.45, 3)), 1, 5)
            verdict = ("Decline", "Maybe", "Fund")[np.searchsorted((2.75, 3.6), marks @ (0.5, 0.3, 0.2))]
            plan = ("weak", "weak", "fair", "good", "excellent")[int(marks[2]) - 1]
            name = f"{TREES.split()[proposal]} project"
            rows.append([reviewer, name, asked[proposal], *marks[:2], plan, verdict if proposal < 22 else ""])
    rows = [rows[at] for at in random.permutation(len(rows))]
    # Whoever sent the first review had second thoughts.
    rows.append([*rows[0][:3], max(rows[0][3] - 1, 1), *rows[0][4:]])
    headings = [
        "Reviewer (synthetic)",
        "Which proposal?",
        "Amount requested (£) (info)",
        "How great is the need? (max)",
    ]
    table = pd.DataFrame(
        rows, columns=[*headings, "How able is the team? (max)", "How sound is the plan?", "Your verdict"]
    )
    minutes = np.cumsum(random.integers(5, 400, len(table)))
    table.insert(0, "Timestamp", pd.Timestamp("2026-03-02 09:00") + pd.to_timedelta(minutes, "min"))
    return table


def grants() -> pd.DataFrame:
    """As a secretary keeps it, headings included: groups above the criteria, and a row of weights below them."""
    random, projects = np.random.default_rng(GRANT_SEED), GRANT_PROJECTS.split(",")
    weights = {name: weight for group in GRANT_WEIGHTS.values() for name, weight in group.items()}
    noise = random.normal(0, 0.9, (len(projects), len(weights)))
    marks = np.clip(np.round(3.3 + random.normal(0, 0.6, (len(projects), 1)) + noise), 1, 5).astype(int).tolist()
    marks[13][4] = ""  # A new group has no track record.
    places, asked = random.permutation(TREES.split()), 500 * random.integers(4, 40, len(projects))
    groups = [name if not place else "" for name, group in GRANT_WEIGHTS.items() for place in range(len(group))]
    rows = [
        ["", "", *groups],
        ["Project (synthetic)", "Amount requested (info)", *(f"{name} (1-5)" for name in weights)],
        ["Weight", "", *(f"{weight}%" for weight in weights.values())],
    ]
    rows += [[f"{places[at]} Road {name}", f"£{asked[at]:,}", *marks[at]] for at, name in enumerate(projects)]
    return pd.DataFrame(rows[1:], columns=rows[0])


def write_samples(folder: Path) -> None:
    supplier_table, ballots = suppliers()
    tables = {
        "suppliers_synthetic": supplier_table,
        "suppliers_synthetic_ballots": ballots,
        "cars": cars(),
        "universities_synthetic": universities(),
        "loans_synthetic": loans(),
        "reviews_synthetic": reviews(),
        "grants_synthetic": grants(),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, float_format="%g", lineterminator="\n")


if __name__ == "__main__":
    write_samples(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
