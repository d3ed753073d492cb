"""What each row of the sheet is for: the user's say on it, and the account that the reader gives."""

from collections.abc import Mapping
from dataclasses import dataclass

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import text_of
from mcda_core.files.reading.cells.grid import Grid, first_filled
from mcda_core.files.reading.layout.extras import (
    ABOUT_THE_CRITERIA,
    APART,
    BELOW_THE_LAST,
    ON_REQUEST,
    UNFILLED,
    Extras,
)
from mcda_core.files.reading.layout.top_rows import Header, find_header, header_above
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes, RowRole, RowUse
from mcda_core.support.phrases import listed, quoted


@dataclass(frozen=True)
class GivenRows:
    """The rows that the options name, by their positions in the grid."""

    ignored: frozenset[int]
    used: frozenset[int]
    weights: int | None

    @classmethod
    def of(cls, grid: Grid, options: ReadOptions) -> "GivenRows":
        weights = (options.weights_row,) if options.weights_row else ()
        wishes = {
            "be left out": options.ignore_rows,
            "be an alternative": options.use_rows,
            "hold the weights": weights,
            "hold the headings": (options.header_row,) if options.header_row else (),
        }
        position_of = {place + 1: at for at, place in enumerate(grid.places)} if any(wishes.values()) else {}
        wished: dict[int, str] = {}
        for wish, numbers in wishes.items():
            for number in numbers:
                row, first, last = f"{grid.noun.capitalize()} {number}", grid.places[0] + 1, grid.places[-1] + 1
                if not first <= number <= last:
                    raise InputError(
                        f"{row} lies outside the table, so it cannot {wish}. Give a number from {first} to {last}."
                    )
                if number not in position_of and wish != "be left out":
                    raise InputError(f"{row} is empty, so it cannot {wish}. Give a {grid.noun} that is filled.")
                if wished.setdefault(number, wish) != wish:
                    raise InputError(f"{row} cannot both {wished[number]} and {wish}. Choose one.")
        return cls(
            frozenset(position_of[number] for number in options.ignore_rows if number in position_of),
            frozenset(position_of[number] for number in options.use_rows),
            position_of[weights[0]] if weights else None,
        )

    def header_in(self, grid: Grid, header_row: int | None) -> Header:
        """A row that is left out, or that holds the weights, has no say in where the headings are."""
        skipped = self.ignored if self.weights is None else self.ignored | {self.weights}
        if not header_row:
            skipped = skipped.union(range(grid.start), grid.spare, range(grid.end, len(grid.rows))) - self.used
        kept = [at for at in range(len(grid.rows)) if at not in skipped]
        if not kept:
            raise InputError(f"Every {grid.noun} is left out, so there is nothing to sort. Keep some.")
        rest = grid.without(skipped)
        header = find_header(rest, header_row)
        if self.used and (first := kept.index(min(self.used))) < header.body:
            if header.names is not None and first < header.names:
                raise InputError(
                    f"{grid.noun.capitalize()} {rest.places[first] + 1} comes before the headings in "
                    f"{rest.name(header.names)}, so it cannot be an alternative. Say where the headings are."
                )
            header = header_above(header, first)
        names, groups, units, directions = (
            None if at is None else kept[at] for at in (header.names, header.groups, header.units, header.directions)
        )
        return Header(kept[header.body - 1] + 1 if header.body else 0, names, groups, units, directions)

    def applied_to(self, extras: Extras) -> Extras:
        """Each option changes its own row alone, so a total stays one although a row in its sum is left out."""
        left_out = {at: why for at, why in extras.left_out.items() if at not in self.used}
        left_out |= dict.fromkeys(self.ignored, ON_REQUEST)
        if self.weights is not None:
            left_out[self.weights] = ABOUT_THE_CRITERIA
        settled = {*self.ignored, *self.used, self.weights}
        doubts = {at: why for at, why in extras.doubts.items() if at not in settled}
        return Extras(dict(sorted(left_out.items())), doubts, [at for at in extras.unclear if at not in settled])


def uses_of_rows(grid: Grid, header: Header, extras: Extras, taken: Mapping[int, RowRole]) -> tuple[RowUse, ...]:
    """`taken` has the rows, apart from those of the header, whose weights or directions were taken."""
    roles: dict[int, tuple[RowRole, str]] = dict.fromkeys(extras.doubts, ("alternative", ""))
    roles |= dict.fromkeys(range(header.body), ("left out", "above the alternatives"))
    roles |= {at: ("left out", why) for at, why in extras.left_out.items()}
    roles |= {at: (role, "") for role, at in header.parts.items()}
    roles |= {at: (role, "") for at, role in taken.items()}
    return tuple(
        RowUse(grid.places[at] + 1, role, extras.doubts.get(at, why), at in extras.doubts)
        for at, (role, why) in sorted(roles.items())
    )


def report_rows(grid: Grid, header: Header, extras: Extras, weights: set[int], is_given: bool, notes: Notes) -> None:
    """The rows of `weights` are reported with the scorecard. `is_given` says that an option placed the headings."""

    def described(positions: list[int]) -> str:
        firsts = (text_of(first_filled(grid.rows[at])) for at in positions)
        return listed(f"{grid.name(at)} ({quoted(first)})" for at, first in zip(positions, firsts, strict=True))

    if header.names is None and not is_given:
        first = next(at for at in range(header.body, len(grid.rows)) if at not in extras.left_out)
        notes.warn(f"No headings were found, so {grid.name(first)} was read as the first alternative.")
    if extras.unclear:
        numbers, are_many = tuple(grid.places[at] + 1 for at in extras.unclear), len(extras.unclear) > 1
        message = (
            f"There is no class in {described(extras.unclear)}, beside what looks like weights, signs or thresholds. "
            f"{'Are they alternatives' if are_many else 'Is it an alternative'} to sort?"
        )
        choices = [Choice("No", "ignore_rows", numbers), Choice("Yes", "use_rows", numbers)]
        notes.ask(AmbiguityError(message, choices))
    known = header.used | weights
    if skipped := [at for at in range(header.body) if at not in known and at not in extras.left_out]:
        notes.assume(f"Left out above the alternatives: {described(skipped)}.", "header_row")
    if len(header.used) > 1:
        parts = (f"{role} in {grid.name(at)}" for role, at in header.parts.items())
        notes.assume(f"The table has {listed(parts)}.", "header_row")
    kinds: dict[str, list[int]] = {}
    for at, kind in extras.left_out.items():
        if at not in weights and at not in extras.doubts:
            kinds.setdefault(kind, []).append(at)
    for kind, positions in kinds.items():
        text = f"Left out as {kind}: {described(positions)}."
        if kind in (APART, UNFILLED):
            notes.warn(text, "use_rows")
        else:
            notes.assume(text, {ON_REQUEST: "ignore_rows", BELOW_THE_LAST: "last_row"}.get(kind, "use_rows"))
    doubts: dict[tuple[bool, str], list[int]] = {}
    for at, doubt in sorted(extras.doubts.items()):
        doubts.setdefault((at in extras.left_out, doubt), []).append(at)
    for (is_left_out, doubt), positions in doubts.items():
        start = "Left out, but in doubt" if is_left_out else "Sorted, but in doubt"
        doubt = doubt if len(positions) == 1 else f"For each: {doubt[0].lower()}{doubt[1:]}"
        notes.warn(f"{start}: {described(positions)}. {doubt}", "use_rows" if is_left_out else "ignore_rows")
