"""The sheet behind the scorecard: the model as look-up tables, and the steps from a typed score to its value."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.files.score_columns import Content
from mcda_core.files.sheets.book import BODY, DISPLAYS, NOTE, Book, SheetWriter, width_for
from mcda_core.files.summaries import Display, Summary
from mcda_core.fit import Fit
from mcda_core.problem import Problem

_NEVER = 2.0
"""A cut-off that no value reaches."""
_STEPS = ("score", "state", "position", "piece", "along", "value")


@dataclass(frozen=True)
class Scoring:
    """The addresses of one alternative's workings, each a column with a cell for every criterion."""

    states: str
    """Each cell is "blank", "gap" (a blank with a value of its own), "unreadable", "outside" or "ok"."""
    values: str


class Workings:
    def __init__(self, book: Book, fit: Fit) -> None:
        self._fit = fit
        self.sheet = SheetWriter(book, "Workings", [width_for(fit.problem.criterion_names, least=22), *[14] * 6])
        self.sheet.title("Workings of the scorecard")
        self.sheet.paragraph("The scorecard reads these tables. There is nothing to fill in here.", NOTE)
        self._write_scales()
        self._write_cut_offs()
        self._write_pieces()
        self._write_levels()

    def rank_at(self, value: str) -> str:
        """A formula for the place of the class that a value earns, 1 being the worst."""
        return f"SUMPRODUCT(--({self.cut_offs}<={value}))"

    def list_knock_outs(self, problem: Problem) -> str:
        """Returns the address of the best place that each one leaves, in the order of the problem's knock-outs."""
        rows = [(problem.words(rule), rule.at_best + 1) for rule in problem.knock_outs]
        self.sheet.heading("Knock-outs")
        first = self.sheet.table(_numbers("Rule", ["number of the best class left"], rows))
        return self.sheet.address(first, 1, len(rows))

    def score(self, title: str, inputs: list[str]) -> Scoring:
        """Write the steps for an alternative whose scores are typed at these addresses."""
        sheet = self.sheet
        sheet.heading(title)
        sheet.header(["Criterion", *_STEPS], [DISPLAYS["text"], *[DISPLAYS["number"]] * len(_STEPS)])
        first = sheet.row
        for index, typed in enumerate(inputs):
            sheet.put(sheet.row, 0, self._fit.problem.criteria[index].name, BODY | DISPLAYS["text"])
            for column, formula in enumerate(self._steps(index, typed, sheet.row), 1):
                sheet.formula(sheet.row, column, formula, BODY | DISPLAYS["number"])
            sheet.end_row()
        return Scoring(*(sheet.address(first, 1 + _STEPS.index(step), len(inputs)) for step in ("state", "value")))

    def _steps(self, index: int, typed: str, row: int) -> list[str]:
        """A formula for each of `_STEPS`."""
        score, _, position, piece, along, _ = (f"{letter}{row + 1}" for letter in "BCDEFG")
        worst, best, filler, extra = (self.sheet.address(self._scales + index, column) for column in (1, 2, 3, 5))
        gap = "gap" if self._fit.model.basis.marginals[index].own_gap else "blank"
        first, count = self._pieces[index]
        starts = self.sheet.address(first, 1, count)
        start, width, a, b, c, d = (f"INDEX({self.sheet.address(first, at, count)},{piece})" for at in range(1, 7))
        blank, outside = f'TRIM({typed})=""', f"OR({score}<MIN({worst},{best}),{score}>MAX({worst},{best}))"
        if self._fit.is_scorecard and self._fit.model.weights[index] < 1e-9:
            outside = "FALSE"
        return [
            f"IF({blank},{filler},{self._as_number(index, typed)})",
            f'IF({blank},"{gap}",IF(ISNUMBER({score}),IF({outside},"outside","ok"),"unreadable"))',
            f"IF(AND(ISNUMBER({score}),{worst}<>{best}),MAX(0,MIN(1,({score}-{worst})/({best}-{worst}))),0)",
            f"MATCH({position},{starts},1)",
            f"({position}-{start})/{width}",
            f"{a}+{along}*({b}+{along}*({c}+{along}*{d}))+IF({blank},{extra},0)",
        ]

    def _as_number(self, index: int, typed: str) -> str:
        levels = self._fit.problem.criteria[index].levels
        if not levels:
            return f'IF(ISNUMBER({typed}),{typed},"?")'
        # MATCH would read * and ? in a level as wildcards.
        labels, numbers = self.levels[index], self._level_numbers[index]
        case_matters = len({" ".join(level.lower().split()) for level in levels}) < len(levels)
        same = f"EXACT({labels},{typed})" if case_matters else f"EXACT(LOWER(TRIM({labels})),LOWER(TRIM({typed})))"
        unlisted = '"?"' if self._fit.problem.criteria[index].kind.is_ordered else self._unseen(index)
        return f"IF(SUMPRODUCT(--{same})=1,SUMPRODUCT({same}*{numbers}),{unlisted})"

    def _unseen(self, index: int) -> float:
        """The score of a category that no example has. It lies beyond the scale, whose end has the neutral value."""
        return self._fit.model.basis.marginals[index].end + 1

    def _write_scales(self) -> None:
        problem, model = self._fit.problem, self._fit.model
        rows: list[list[Content]] = [
            [name, each.start, each.end, each.filler, weight, model.coefficients_of(at)[-1] if each.own_gap else 0]
            for at, (name, each, weight) in enumerate(
                zip(problem.criterion_names, model.basis.marginals, model.weights, strict=True)
            )
        ]
        self.sheet.heading("Scales")
        self._scales = self.sheet.table(
            _numbers("Criterion", ["position 0", "position 1", "a gap counts as", "weight", "and earns besides"], rows)
        )
        self.weights = self.sheet.address(self._scales, 4, len(rows))

    def _write_cut_offs(self) -> None:
        starts = np.append(0, np.minimum(self._fit.model.thresholds, _NEVER))
        rows = list(zip(self._fit.problem.classes, starts.tolist(), strict=True))
        self.sheet.heading("Classes")
        note = "The last class whose cut-off is reached is assigned. No value is above 1."
        if self._fit.is_scorecard:
            note += " Each cut-off is lowered by a billionth, so that rounding never keeps out a total exactly on it."
        self.sheet.paragraph(note, NOTE)
        first = self.sheet.table(_numbers("Class", ["cut-off"], rows))
        self.classes, self.cut_offs = (self.sheet.address(first, column, len(rows)) for column in (0, 1))

    def _write_pieces(self) -> None:
        names, model = self._fit.problem.criterion_names, self._fit.model
        pieces = [each.pieces(model.coefficients_of(at)).tolist() for at, each in enumerate(model.basis.marginals)]
        self.sheet.heading("Curves")
        self.sheet.paragraph(
            "Positions run from 0 to 1 along each scale. With t from 0 to 1 along a piece, the value is "
            "a + b·t + c·t² + d·t³.",
            NOTE,
        )
        rows = [[name, *piece] for name, own in zip(names, pieces, strict=True) for piece in own]
        first = self.sheet.table(_numbers("Criterion", ["from position", "width", "a", "b", "c", "d"], rows, "decimal"))
        counts = [len(own) for own in pieces]
        self._pieces = [(first + sum(counts[:index]), count) for index, count in enumerate(counts)]

    def _write_levels(self) -> None:
        self.levels: dict[int, str] = {}
        self._level_numbers: dict[int, str] = {}
        for index, criterion in enumerate(self._fit.problem.criteria):
            if criterion.levels:
                self.sheet.heading(f"Levels of {criterion.name}")
                numbers = np.arange(len(criterion.levels), dtype=float)
                if not criterion.kind.is_ordered:
                    numbers[self._fit.model.basis.marginals[index].outside(numbers)] = self._unseen(index)
                rows = list(zip(criterion.levels, numbers.tolist(), strict=True))
                first = self.sheet.table(_numbers("Level", ["score"], rows))
                self.levels[index] = self.sheet.address(first, 0, len(rows))
                self._level_numbers[index] = self.sheet.address(first, 1, len(rows))


def _numbers(label: str, headers: list[str], rows: Sequence[Sequence[Content]], kind: Display = "number") -> Summary:
    numbers: list[tuple[str, Display]] = [(header, kind) for header in headers]
    return Summary([(label, "text"), *numbers], rows)
