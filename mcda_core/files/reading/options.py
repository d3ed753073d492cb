"""The user's say on each of the reader's guesses, and the error that asks for it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from mcda_core.errors import InputError
from mcda_core.problem import Direction, MissingPolicy


@dataclass(frozen=True)
class Choice:
    """One way to settle an ambiguity: a value for one field of `ReadOptions`."""

    label: str
    option: str
    value: Any

    @classmethod
    def replacing(cls, label: str, column: str, texts: Mapping[str, str]) -> Self:
        """Read these texts as others in one column, and nowhere else."""
        return cls(label, "replacements", {in_column(column, old): new for old, new in texts.items()})


def in_column(column: str, text: str) -> str:
    """The key of `ReadOptions.replacements` for a text in one column."""
    return f"[{column}]{text}"


class AmbiguityError(InputError):
    """The file can be read in more than one way. Read it again with `options.choose(choice)`.

    Its message and `choices` are those of the first question. `questions` has them all.
    """

    def __init__(self, message: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__(message)
        self.choices = tuple(choices)
        self._further: tuple[AmbiguityError, ...] = ()

    @property
    def questions(self) -> tuple["AmbiguityError", ...]:
        """Every open question of the file, each with its own message and choices. Choose once for each."""
        return (AmbiguityError(str(self), self.choices), *self._further) if self._further else (self,)

    @classmethod
    def of(cls, questions: Iterable["AmbiguityError"]) -> "AmbiguityError":
        """One error for several questions. Of those that the same answers settle, the first stands for all."""
        distinct: dict[str, AmbiguityError] = {}
        for question in (each for error in questions for each in error.questions):
            answers = [(each.option, each.value) for each in question.choices]
            distinct.setdefault(repr(answers or question), question)
        first, *further = distinct.values()
        error = cls(str(first), first.choices)
        error._further = tuple(further)
        return error


@dataclass(frozen=True)
class ReadOptions:
    """What is left at its default is worked out from the file. A column goes by its heading or its letter."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: Literal[".", ","] | None = None
    """Settles numbers such as 1,234 that could be read either way."""
    sheet: str | None = None
    criteria_in_rows: bool | None = None
    header_row: int | None = None
    """The row of headings, counted from 1 as a spreadsheet does; 0 when there is none."""
    last_row: int | None = None
    """The last row of alternatives. Given this, no row down to it is taken for a total or a note."""
    names_column: str | None = None
    """An empty text says that there is none."""
    class_column: str | None = None
    """An empty text says that there is none."""
    needs_classes: bool = False
    """The table is known to hold examples, so take the likeliest class column even on thin evidence."""
    use: tuple[str, ...] = ()
    """Columns that are criteria, whatever they look like."""
    ignore: tuple[str, ...] = ()
    directions: Mapping[str, Direction] = field(default_factory=dict)
    levels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For a qualitative criterion, from worst to best."""
    classes: tuple[str, ...] = ()
    """From worst to best."""
    credibilities: Literal["votes", "shares"] | None = None
    """Votes weigh a row by their total; shares are scaled to 100% whatever their total."""
    replacements: Mapping[str, str] = field(default_factory=dict)
    """Texts to read as other texts, in scores and classes. An empty replacement makes a gap.

    A key such as "[Zone]12" names the text "12" in the column "Zone" alone.
    """
    missing: MissingPolicy | None = None
    matches: Mapping[str, str] = field(default_factory=dict)
    """For a second file: its heading for a column of the first table. An empty one says that it has no such column."""
    raters: str | None = None
    """Rows with one name are one alternative, scored by the people in this column. An empty text denies it."""
    periods: str | None = None
    """Rows with one name are one alternative at the times in this column. An empty text denies it."""
    dates: Literal["day-first", "month-first"] | None = None
    """Settles dates such as 01/02/2026."""
    key: str | None = None
    """For a corrected file: the column of ids by which its rows are matched. An empty text says to match by name."""
    same_rows: Mapping[str, str] = field(default_factory=dict)
    """For a corrected file: which alternative of the table one of its rows is. An empty text says that it is new."""
    doubtful_rows: Literal["same", "different"] | None = None
    """The answer for all other pairs of rows that are in doubt."""
    keep_rules: bool = False
    """A rule on the sheet "Rules" may name a level that no row has."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """By column or group, in any unit. Each replaces the weight that the file states for that name."""
    scales: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """The lowest and the highest score of a column's scale."""
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The columns that belong together under each name. With no columns, a group in the file is dissolved."""
    file_weights: bool = True
    """Whether the weights that the file states are used."""
    ignore_rows: tuple[int, ...] = ()
    """Rows that are left out, counted like `header_row`. With criteria in rows, all these count columns."""
    use_rows: tuple[int, ...] = ()
    """Rows that are alternatives, whatever they look like."""
    weights_row: int | None = None
    """The row that holds the weights; 0 when none does."""

    def choose(self, choice: Choice) -> Self:
        """These options with one ambiguity settled. Lists and mappings grow; other values are replaced."""
        present, value = getattr(self, choice.option), choice.value
        if isinstance(present, Mapping):
            value = {**present, **value}
        elif isinstance(present, tuple):
            value = tuple(dict.fromkeys((*present, *value)))
        return replace(self, **{choice.option: value})
