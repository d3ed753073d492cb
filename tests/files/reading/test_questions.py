from functools import reduce

import numpy as np
import pytest

from mcda_core.files.reading import AmbiguityError, ReadOptions, read_new_alternatives, read_table, reader
from tests.files.reading.tables import BODY, CASES, HEAD, as_csv, as_xlsx, read, said

LONG = [[f"Firm {at}", *row[1:]] for at, row in enumerate(BODY * 2)]


def with_cells(cells, body=BODY):
    rows = [list(row) for row in body]
    for (row, column), cell in cells.items():
        rows[row][column] = cell
    return [HEAD, *rows]


def questions_of(data, options=None):
    with pytest.raises(AmbiguityError) as raised:
        read_table(data, options=options)
    first = raised.value.questions[0]
    assert (str(first), first.choices) == (str(raised.value), raised.value.choices)
    return raised.value.questions


def answered(choices):
    return reduce(ReadOptions.choose, choices, ReadOptions())


def test_questions_of_every_stage_come_together():
    rows = with_cells({(1, 1): "about 3", (4, 1): "soon", (2, 2): "1.250", (3, 3): "lots", (2, 4): "Goood"}, LONG)
    questions = questions_of(as_csv(rows, ";"))
    assert [str(each).split(" (")[0] for each in questions] == [f"Cell {at}" for at in ("B3", "B6", "C4", "D5", "E4")]
    assert all(len(each.questions) == 1 for each in questions)


@pytest.mark.parametrize("seed", range(30))
def test_any_one_choice_for_each_question_settles_them_all(seed):
    random = np.random.default_rng(seed)
    cells = {(random.integers(1, 24), random.integers(1, 3)): random.choice(["soon", "ca 4", "<LOD"]) for _ in range(6)}
    data = as_csv(with_cells(cells | {(2, 4): "Goood"}, LONG))
    options = answered(each.choices[random.integers(len(each.choices))] for each in questions_of(data))
    assert len(read_table(data, options=options).problem) == 24 - len(options.ignore_rows)


def test_many_faulty_cells_are_one_question_and_the_table_is_not_read_once_for_each(monkeypatch):
    readings, table_in = [], reader.table_in
    monkeypatch.setattr(reader, "table_in", lambda *given: readings.append(1) or table_in(*given))
    rows = [
        [f"Firm {at}", *(f"ask no. {at}" if at % 5 == 4 else at * each % 17 for each in (3, 5, 7)), ""]
        for at in range(200)
    ]
    questions = questions_of(data := as_csv([HEAD, *rows]))
    assert (len(questions), len(readings)) == (3, 2) and "39 other cells" in str(questions[0])
    scores = read_table(data, options=answered(each.choices[0] for each in questions)).problem.scores
    assert np.isnan(scores).sum(axis=0).tolist() == [40, 40, 40]


def test_one_decimal_mark_is_one_question():
    assert len(questions_of(as_csv(with_cells({(0, 1): "1.200", (1, 1): 300, (0, 2): "1.500"}), ";"))) == 1


def test_the_question_of_the_sheet_stands_alone():
    faulty = with_cells({(3, 1): "soon"})
    (question,) = questions_of(as_xlsx(North=faulty, South=faulty))
    assert {each.option for each in question.choices} == {"sheet"}


def test_a_second_file_has_all_its_questions_asked():
    with pytest.raises(AmbiguityError) as raised:
        read_new_alternatives(as_csv(with_cells({(3, 1): "soon", (4, 3): "late"})), read([HEAD, *BODY]).problem)
    assert len(raised.value.questions) == 2


def test_a_cure_touches_only_its_own_column():
    path = CASES / "replace_spills.csv"
    (question,) = questions_of(path)
    problem = read_table(path, options=answered(question.choices[:1])).problem
    assert np.isnan(problem.scores).sum(axis=0).tolist() == [0, 0, 1]


def test_a_replacement_that_names_no_column_reaches_them_all_and_says_so():
    reading = read_table(CASES / "replace_spills.csv", options=ReadOptions(replacements={"12": ""}))
    assert np.isnan(reading.problem.scores).sum(axis=0).tolist() == [9, 0, 1]
    assert '"12" was replaced in "Staff" and "Zone"' in said(reading)


@pytest.mark.parametrize("key", ["[Weeks]3", "[weeks] 3", "[D]3"])
def test_a_column_goes_by_its_heading_or_its_letter(key):
    scores = read([HEAD, *BODY], replacements={key: "30"}).problem.scores
    assert scores.tolist() == [[row[1], row[2], 30 if row[3] == 3 else row[3]] for row in BODY]
