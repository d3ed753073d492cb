"""Numbers whose value depends on how they are shown."""

from datetime import timedelta

from mcda_core.files.reading import read_new_alternatives
from tests.files.reading.tables import as_xlsx, read


def test_a_workbooks_durations_are_read_in_hours():
    times = [timedelta(hours=26, minutes=30), timedelta(minutes=45), timedelta(hours=30, seconds=36)]
    rows = [["Run", "Time (min)", "Score (max)"], *([f"Run {at}", time, at] for at, time in enumerate(times))]
    assert read(as_xlsx(rows)).problem.scores[:, 0].tolist() == [26.5, 0.75, 30.01]


def test_shares_in_a_second_file_follow_a_model_that_is_in_percent():
    like = read("Site,On time (max),Staff (max)\nA,80%,1\nB,95%,2\n").problem
    reading = read_new_alternatives(b"Site,On time,Staff\nC,0.5,1\nD,0.75,2\n", like)
    assert reading.problem.scores[:, 0].tolist() == [50, 75]
    assert "0.5 was read as 50%" in reading.warnings[0]
