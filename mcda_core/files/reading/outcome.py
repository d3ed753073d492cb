"""What the reader hands back: the problem, the layout that it understood, and all that it assumed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Self

from mcda_core.files.reading.options import AmbiguityError
from mcda_core.problem import Problem
from mcda_core.settings import Settings
from mcda_core.support.phrases import counted, quoted

Role = Literal[
    "names",
    "criterion",
    "class",
    "credibility",
    "weight",
    "excluded",
    "override",
    "ignored",
    "raters",
    "periods",
    "earlier",
]
RowRole = Literal["headings", "groups", "units", "directions", "weights", "left out", "alternative"]


@dataclass(frozen=True)
class Assumption:
    text: str
    option: str = ""
    """The field of `ReadOptions` that corrects it."""

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class ColumnUse:
    name: str
    role: Role
    examples: tuple[str, ...]
    """Its first few cells."""
    place: int = 0
    """Its index in the sheet, counted from 0. With criteria in rows, that of its row."""


@dataclass(frozen=True)
class RowUse:
    number: int
    role: RowRole
    why: str = ""
    """For a row that is left out, a few words such as "totals". For a doubtful one, a sentence."""
    is_doubtful: bool = False


@dataclass(frozen=True)
class Layout:
    """Rows are counted from 1 as a spreadsheet does. With criteria in rows, they count its columns instead."""

    sheet: str
    """Empty for a text file."""
    sheets: tuple[str, ...]
    encoding: str
    """Empty for a workbook, like the delimiter."""
    delimiter: str
    criteria_in_rows: bool
    header_row: int
    """0 when there is none."""
    first_row: int
    last_row: int
    columns: tuple[ColumnUse, ...]
    rows: tuple[RowUse, ...] = ()
    """Those that are no alternatives or are in doubt. Any other from `first_row` to `last_row` is an alternative."""


@dataclass(frozen=True)
class Reading:
    problem: Problem
    layout: Layout
    assumptions: tuple[Assumption, ...]
    warnings: tuple[str, ...]
    """What is likely to need the user's attention."""
    classes_suggested: bool = False
    """The order of the classes is the reader's suggestion."""
    settings: Settings = field(default_factory=Settings)
    """Those of its model, if the file is a results workbook."""
    open_questions: Mapping[str, AmbiguityError] = field(default_factory=dict)
    """By the column's name: what can go unanswered for as long as no rule or limit looks at that column."""
    rows: Sequence[int] = ()
    """Of a first table: each alternative's place in the sheet, counted from 0."""
    absent: tuple[str, ...] = ()
    """Of a second file: the first table's columns that it does not have."""
    cures: Mapping[str, str] = field(default_factory=dict)
    """For some of the warnings, the field of `ReadOptions` that corrects what they say."""

    @classmethod
    def of(cls, problem: Problem, layout: Layout, notes: "Notes") -> Self:
        assumptions, warnings = tuple(notes.assumptions), tuple(notes.warnings)
        return cls(problem, layout, assumptions, warnings, open_questions=notes.open_questions, cures=notes.cures)

    @property
    def size(self) -> str:
        """Such as "60 alternatives". With periods, an alternative has several rows."""
        return counted(len(self.problem.of_this_round), "row" if self.problem.period_column else "alternative")

    @property
    def has_names(self) -> bool:
        return any(column.role == "names" for column in self.layout.columns)

    def check_columns(self, names: Iterable[str]) -> None:
        """Raise the open questions about these columns, which rules or limits look at."""
        if questions := [self.open_questions[name] for name in names if name in self.open_questions]:
            raise AmbiguityError.of(questions)

    def notes(self, filename: str) -> tuple[str, ...]:
        """The record that a project keeps of where its rows came from."""
        source = f"{self.size} read from {quoted(filename)}."
        return (source, *map(str, self.assumptions), *self.warnings)


@dataclass
class Notes:
    """Collects what each stage of one reading has to say."""

    assumptions: list[Assumption] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    open_questions: dict[str, AmbiguityError] = field(default_factory=dict)
    cures: dict[str, str] = field(default_factory=dict)
    questions: list[AmbiguityError] = field(default_factory=list)

    def ask(self, question: AmbiguityError) -> None:
        """For a stage that can read on without the answer. The question is raised at the end, with any others."""
        self.questions.append(question)

    def ask_if_needed(self, column: str, question: AmbiguityError) -> None:
        self.open_questions.setdefault(column, question)

    def ask_now(self, column: str) -> None:
        """Raise the question that was put off about this column, if there is one."""
        if column in self.open_questions:
            raise self.open_questions[column]

    def assume(self, text: str, option: str = "") -> None:
        self.assumptions.append(Assumption(text, option))

    def warn(self, text: str, option: str = "") -> None:
        self.warnings.append(text)
        if option:
            self.cures[text] = option

    def extend(self, other: "Notes") -> None:
        self.assumptions += other.assumptions
        self.warnings += other.warnings
        self.cures |= other.cures
        self.questions += other.questions
