"""Which row of a corrected file is which alternative of the table: by an id, or else by name, or else a question."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from difflib import SequenceMatcher

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.headings import is_id_heading
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes, Reading
from mcda_core.problem import Problem, TableColumn
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted, quoted
from mcda_core.support.texts import label_key, text_key, words_key

_MOST_PAIRS_COMPARED = 40_000
_NAMES_AGREE = 0.8
"""An id that leads to another name more often than this allows was given out afresh, as row numbers are."""
_ALIKE, _NEARLY_THE_SAME = 0.6, 0.9
_FEWEST_TELLING_SCORES = 3
_MOST_QUESTIONS = 20


def match_rows(old: Problem, reading: Reading, options: ReadOptions, notes: Notes) -> Integers:
    """For each row of the file, its row in `old`, or -1 for a new one."""
    new, pairs = reading.problem, _Pairs(old, reading.problem)
    pairs.take_answers(options)
    key = _key_column(old, reading, options)
    has_names = reading.has_names
    ids = [_ids(old, key), _ids(new, key)] if key else []
    if key:
        pairs.match_by(_keys(old, ids[0]), _keys(new, ids[1]))
    if has_names:
        # With an id on both sides that differs, an equal name is only a reason to ask.
        pairs.match_by(_keys(old, old.names), _keys(new, new.names), unless=ids)
    pairs.match_namesakes(has_names, by_id=bool(key))
    how = quoted(key) if key else "name" if has_names else "their scores, as they have no names"
    notes.assume(f"Rows were matched by {how}.", "key")
    doubtful = pairs.doubtful(has_names, by_id=bool(key))
    if doubtful and options.doubtful_rows is None:
        raise AmbiguityError.of(_question(old, new, pair, len(doubtful) - 1) for pair in doubtful[:_MOST_QUESTIONS])
    if options.doubtful_rows == "same":
        for row, before in doubtful:
            pairs.join(row, before)
    return pairs.found


def _key_column(old: Problem, reading: Reading, options: ReadOptions) -> str:
    """Empty if the names serve."""
    new = reading.problem
    if options.key is None:
        shared = (each.name for each in old.others if each.name in new.column_names and each.name not in reading.absent)
        return next((name for name in shared if is_id_heading(name) and _serves_as_key(old, new, name)), "")
    names = [column.name for column in reading.layout.columns if column.role == "names"]
    if not options.key or words_key(options.key) in map(words_key, names):
        return ""
    key = old.find_column(options.key)
    if key in reading.absent:
        raise InputError(
            f"The corrected file has no column {quoted(key)} to match the rows by. Add it, or choose another."
        )
    for table, where in ((old, "the project"), (new, "the corrected file")):
        seen: set[Hashable] = set()
        for text, its in zip(_ids(table, key), _keys(table, _ids(table, key)), strict=True):
            if text and its in seen:
                raise InputError(
                    f"In {where}, two rows have the {quoted(key)} {quoted(text)}. "
                    "Give each its own, or choose another key."
                )
            seen.add(its)
    return key


def _serves_as_key(old: Problem, new: Problem, name: str) -> bool:
    before, after = (dict(zip(_keys(each, _ids(each, name)), each.names, strict=True)) for each in (old, new))
    for table, by_key in ((old, before), (new, after)):
        blanks = _ids(table, name).count("")
        if 2 * blanks > len(table) or len(by_key) - bool(blanks) < len(table) - blanks:
            return False
    known = set(old.names)
    agree = [before[key] == after[key] for key in after if key and key in before and after[key] in known]
    return not agree or sum(agree) >= _NAMES_AGREE * len(agree) or _are_numbered(old)


def _are_numbered(table: Problem) -> bool:
    return all(map(str.isdecimal, table.names))


def _ids(table: Problem, name: str) -> Sequence[str]:
    return _texts(table.column(name))


def _texts(column: TableColumn) -> Sequence[str]:
    """007 is 7, since a spreadsheet may have saved it so."""
    if column.holds not in ("numbers", "dates"):
        return column.texts
    pairs = zip(column.texts, column.numbers.tolist(), strict=True)
    return [f"{number:.15g}" if abs(number) < 1e15 else text for text, number in pairs]


def _keys(table: Problem, texts: Sequence[str]) -> Sequence[str]:
    """With periods, a row is one alternative at one time."""
    if (period := table.period_column) is None:
        return texts
    return [f"{text}\n{when}" if text else "" for text, when in zip(texts, _texts(period), strict=True)]


class _Pairs:
    def __init__(self, old: Problem, new: Problem) -> None:
        self._old, self._new = old, new
        self.found = np.full(len(new), -1)
        self._old_is_open, self._new_is_open = np.ones(len(old), dtype=bool), np.ones(len(new), dtype=bool)

    def join(self, rows: int | Integers, before: int | Integers) -> None:
        self.found[rows], self._new_is_open[rows], self._old_is_open[before] = before, False, False

    def _open(self) -> tuple[list[int], list[int]]:
        return np.flatnonzero(self._old_is_open).tolist(), np.flatnonzero(self._new_is_open).tolist()

    def take_answers(self, options: ReadOptions) -> None:
        for label, earlier in options.same_rows.items():
            for table, name, where in ((self._new, label, "the corrected file"), (self._old, earlier, "the project")):
                if name and name not in table.labels:
                    raise InputError(
                        f"There is no alternative {quoted(name)} in {where}. Give its name as it stands there."
                    )
            row = self._new.labels.index(label)
            self._new_is_open[row] = False
            if earlier and not self._old_is_open[self._old.labels.index(earlier)]:
                raise InputError(f"Two rows of the corrected file cannot both be {quoted(earlier)}. Choose one.")
            if earlier:
                self.join(row, self._old.labels.index(earlier))

    def match_by(self, before: Sequence[str], after: Sequence[str], unless: Sequence[Sequence[str]] = ()) -> None:
        """Join the rows whose key stands once on each side: as typed first, which settles nearly all, then loosely.

        `unless` has the ids of both sides. Rows that both have one are not joined.
        """
        for form in (str, label_key):
            old_rows, new_rows = self._open()
            olds = _alone((form(before[row]) for row in old_rows), old_rows)
            news = _alone((form(after[row]) for row in new_rows), new_rows)
            pairs = [(row, olds[key]) for key, row in news.items() if row >= 0 and key and olds.get(key, -1) >= 0]
            if unless:
                pairs = [(row, was) for row, was in pairs if not (unless[0][was] and unless[1][row])]
            if pairs:
                self.join(*np.array(pairs).T)

    def match_namesakes(self, has_names: bool, by_id: bool) -> None:
        """Rows that no name tells apart are the same if their scores are."""
        if by_id:
            return
        old_rows, new_rows = self._open()
        waiting: dict[Hashable, list[int]] = defaultdict(list)
        for row in reversed(old_rows):
            waiting[text_key(self._old.names[row]) if has_names else "", self._scores(self._old, row)].append(row)
        for row in new_rows:
            if rows := waiting.get((text_key(self._new.names[row]) if has_names else "", self._scores(self._new, row))):
                self.join(row, rows.pop())

    @staticmethod
    def _scores(table: Problem, row: int) -> bytes:
        return np.nan_to_num(table.scores[row], nan=np.inf).tobytes()

    def doubtful(self, has_names: bool, by_id: bool) -> list[tuple[int, int]]:
        """Pairs of a new row and one that would leave, which may be one alternative. The likeliest come first."""
        likely = sorted(((self._likeness(*pair, has_names, by_id), *pair) for pair in self._candidates()), reverse=True)
        pairs: dict[int, int] = {}
        taken: set[int] = set()
        for likeness, row, before in likely:
            if likeness > 0 and row not in pairs and before not in taken:
                pairs[row] = before
                taken.add(before)
        return list(pairs.items())

    def _candidates(self) -> set[tuple[int, int]]:
        old_rows, new_rows = self._open()
        if len(old_rows) * len(new_rows) <= _MOST_PAIRS_COMPARED:
            return {(row, before) for row in new_rows for before in old_rows}
        by_name = {text_key(self._old.names[row]): row for row in old_rows}
        by_scores = {self._scores(self._old, row): row for row in old_rows}
        pairs = [(row, by_name.get(text_key(self._new.names[row]), -1)) for row in new_rows]
        pairs += [(row, by_scores.get(self._scores(self._new, row), -1)) for row in new_rows]
        return {pair for pair in pairs if pair[1] >= 0}

    def _likeness(self, row: int, before: int, has_names: bool, by_id: bool) -> float:
        """0 for two rows that are plainly different alternatives."""
        pairs = zip(self._new.scores[row].tolist(), self._old.scores[before].tolist(), strict=True)
        same = [now == was or (now != now and was != was) for now, was in pairs]
        share = sum(same) / len(same)
        if not has_names:
            return share if share >= 0.5 else 0
        now, was = words_key(self._new.names[row]), words_key(self._old.names[before])
        if self._are_other_periods(row, before):
            return 0
        if now == was:
            return 2 + share
        if by_id:
            return 0
        matcher = SequenceMatcher(None, now, was)
        ratio = matcher.ratio() if matcher.quick_ratio() >= _ALIKE else 0
        is_renumbered = [*filter(str.isdigit, now)] != [*filter(str.isdigit, was)]
        is_slip = (ratio >= _NEARLY_THE_SAME and not is_renumbered) or (ratio >= _ALIKE and share > 0.5)
        return ratio + share if is_slip or (share == 1 and len(same) >= _FEWEST_TELLING_SCORES) else 0

    def _are_other_periods(self, row: int, before: int) -> bool:
        now, was = self._new.period_column, self._old.period_column
        return bool(now and was and now.value(row) != was.value(before))


def _alone(keys: Iterable[str], rows: Sequence[int]) -> dict[str, int]:
    """Each key's row, or -1 if it has several."""
    found: dict[str, int] = {}
    for key, row in zip(keys, rows, strict=True):
        found[key] = -1 if key in found else row
    return found


def _question(old: Problem, new: Problem, pair: tuple[int, int], n_others: int) -> AmbiguityError:
    (row, before), n_criteria = pair, len(old.criteria)
    now, was = new.labels[row], old.labels[before]
    same = int(np.isclose(new.scores[row], old.scores[before], equal_nan=True).sum())
    choices = [
        Choice("Yes, they are one alternative", "same_rows", {now: was}),
        Choice("No, it is a new one", "same_rows", {now: ""}),
    ]
    more = ""
    if n_others:
        more = f" There {'is' if n_others == 1 else 'are'} {counted(n_others, 'more such pair')}."
        choices += [
            Choice("Every such pair is one alternative", "doubtful_rows", "same"),
            Choice("None of them is", "doubtful_rows", "different"),
        ]
    return AmbiguityError(
        f"Is {quoted(now)} in the corrected file the {quoted(was)} of the project? They have {same} of "
        f"{counted(n_criteria, 'score')} in common. If so, its votes and any override stay with it.{more}",
        choices,
    )
