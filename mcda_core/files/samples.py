"""The sample tables, opened as projects. sample_data/README.md says how each was made."""

from dataclasses import dataclass, replace
from pathlib import Path

from mcda_core.files.ballots import read_ballots
from mcda_core.files.reading import ReadOptions, read_table
from mcda_core.problem.pooling import pool_ballots
from mcda_core.problem.scorecard_edits import with_cut_offs
from mcda_core.project import Project
from mcda_core.support.installation import app_root

_CLASSES = ("Poor", "Fair", "Good", "Excellent")
_MARKS = ("Need", "Reach", "Quality", "Team", "Track record", "Value for money", "Other funding")


@dataclass(frozen=True)
class Sample:
    key: str
    title: str
    description: str
    credit: str
    filename: str
    options: ReadOptions
    """What a plain table cannot say for itself, so that nothing is left to confirm."""
    ballots_filename: str = ""
    unchangeable: tuple[str, ...] = ()
    cut_offs: tuple[tuple[str, float], ...] = ()
    """Of a scorecard: classes, each with the value at which it begins."""

    @property
    def path(self) -> Path:
        return app_root() / "sample_data" / self.filename

    def open(self) -> Project:
        problem = read_table(self.path, options=self.options).problem
        criteria = tuple(replace(each, changeable=each.name not in self.unchangeable) for each in problem.criteria)
        problem = replace(problem, criteria=criteria)
        if self.cut_offs:
            problem = with_cut_offs(problem, dict(self.cut_offs))
        if self.ballots_filename:
            file = self.ballots_filename, self.path.with_name(self.ballots_filename).read_bytes()
            problem = pool_ballots(replace(problem, ballots=read_ballots([file], problem).ballots))
        return Project(self.title, problem, notes=(self.credit,))


SAMPLES = (
    Sample(
        "suppliers",
        "Suppliers (synthetic)",
        "A panel of five has voted on 30 suppliers, not always consistently. Ten more are left to sort.",
        "Synthetic: the suppliers, their scores and the panel's votes were all generated.",
        "suppliers_synthetic.csv",
        ReadOptions(levels={"Safety rating": ("low", "medium", "high", "very high")}, classes=_CLASSES),
        ballots_filename="suppliers_synthetic_ballots.csv",
    ),
    Sample(
        "cars",
        "Cars of 1970 to 1982",
        "406 real cars in four classes of fuel economy, judged by engine, weight and age. 47 are left to sort.",
        "Auto MPG data by Ernesto Ramos and David Donoho (1982), from StatLib, as shipped in vega-datasets. "
        "The classes were cut from miles per gallon.",
        "cars.csv",
        ReadOptions(classes=_CLASSES),
        unchangeable=("Model year",),
    ),
    Sample(
        "universities",
        "Universities (synthetic)",
        "500 universities in five classes, made with known weights for the model to find. 150 are left to sort.",
        "Synthetic: the scores were generated, and the classes come from a weighted sum of them.",
        "universities_synthetic.csv",
        ReadOptions(classes=("Very poor", *_CLASSES)),
    ),
    Sample(
        "loans",
        "Loan applications (synthetic)",
        "200 applications, where the best term lies in the middle, the purpose has no order, and a gap is good news.",
        "Synthetic: the applications were generated, and the classes come from a known additive value with noise.",
        "loans_synthetic.csv",
        ReadOptions(classes=("Decline", "Review", "Approve")),
        unchangeable=("Months since arrears",),
    ),
    Sample(
        "reviews",
        "Reviewed proposals (synthetic)",
        "Six reviewers scored 30 proposals on a form, with a row for each review. Eight have no verdict yet.",
        "Synthetic: the proposals, the reviewers and their marks were all generated.",
        "reviews_synthetic.csv",
        ReadOptions(
            levels={"How sound is the plan?": ("weak", "fair", "good", "excellent")},
            classes=("Decline", "Maybe", "Fund"),
        ),
    ),
    Sample(
        "grants",
        "Grant scorecard (synthetic)",
        "24 applications, marked from 1 to 5 under a fund's own weights and cut-offs. It needs no example.",
        "Synthetic: the applications and their marks were generated, and the fund and its weights are made up.",
        "grants_synthetic.csv",
        ReadOptions(classes=("Decline", "Reserve", "Fund"), directions={f"{name} (1-5)": "max" for name in _MARKS}),
        cut_offs=(("Reserve", 0.5), ("Fund", 0.65)),
    ),
)
