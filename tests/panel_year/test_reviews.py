"""Reviews against a plain reference: what they come to, what setting one aside does, and what is said of reviewers."""

import statistics
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mcda_core import InputError, Settings, learn
from mcda_core.decision import with_knock_out, with_limit
from mcda_core.files.project_file import project_bytes, read_project
from mcda_core.files.reading import ReadOptions, read_correction, read_table
from mcda_core.files.samples import SAMPLES
from mcda_core.files.workbook import results_workbook
from mcda_core.insight import reviewers
from mcda_core.insight.deciding_reviews import hinges
from mcda_core.problem import combining
from mcda_core.problem.combining import with_review_set_aside
from mcda_core.problem.pooling import with_votes
from mcda_core.project import Project
from mcda_core.workspace import edits
from mcda_core.workspace.roles import with_criterion_from
from tests.files.reading.tables import as_csv, read, said
from tests.panel_year import outputs

CLASSES, LEVELS = ("Poor", "Fair", "Good"), ("low", "medium", "high")
HEADINGS = ["Timestamp", "Reviewer", "Proposal", "Merit (max)", "Risk (min)", "Verdict"]
OPTIONS = ReadOptions(raters="Reviewer", names_column="Proposal", class_column="Verdict", classes=CLASSES)
REVIEW = st.tuples(
    st.sampled_from(["Kim", "Lee", "Max", " kim"]),
    st.sampled_from(["Ash", "Elm", "ASH", "Oak"]),
    st.sampled_from([1, 2.5, 4, ""]),
    st.sampled_from([*LEVELS, ""]),
    st.sampled_from([*CLASSES, ""]),
).filter(lambda review: review[2] != "")
ANCHORS = [("Kim", "Yew", 1, "low", "Poor"), ("Lee", "Yew", 2, "medium", "Good"), ("Max", "Yew", 3, "high", "")]


def file_of(reviews, days):
    return as_csv([HEADINGS, *([f"{day}/03/2026 10:00", *review] for review, day in zip(reviews, days, strict=True))])


def expected_row(reviews):
    """Less risk is better, so the worse of two middle levels is the higher."""
    risks = [LEVELS.index(review[3]) for review in reviews if review[3]]
    verdicts = [review[4] for review in reviews if review[4]]
    return (
        statistics.mean(review[2] for review in reviews) if reviews else None,
        LEVELS[statistics.median_high(risks)] if risks else "missing",
        [verdicts.count(name) / max(len(verdicts), 1) for name in CLASSES],
    )


def assert_combined(problem, reviews, days, aside=()):
    latest = {}
    for at in sorted(range(len(reviews)), key=days.__getitem__):
        latest[reviews[at][0].strip().lower(), reviews[at][1].lower()] = at
    assert sorted(map(str.lower, problem.names)) == sorted({name for _, name in latest})
    for row, name in enumerate(problem.names):
        merit, risk, shares = expected_row(
            [reviews[at] for (_, its), at in latest.items() if its == name.lower() and at not in aside]
        )
        assert problem.numbers("Merit")[row] == pytest.approx(np.nan if merit is None else merit, nan_ok=True)
        assert problem.criteria[1].show(problem.scores[row, 1]) == risk
        assert problem.credibilities[row].tolist() == pytest.approx(shares)


@pytest.mark.parametrize("most_cells", [combining.MOST_BALLOT_CELLS, 0], ids=["ballots", "too many for ballots"])
@given(reviews=st.lists(REVIEW, min_size=2, max_size=12), data=st.data())
def test_reviews_come_to_what_a_clerk_works_out_also_with_one_set_aside(most_cells, reviews, data):
    reviews = [*ANCHORS, *reviews]
    days = data.draw(st.permutations(range(13, 13 + len(reviews))))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(combining, "MOST_BALLOT_CELLS", most_cells)
        problem = read_table(file_of(reviews, days), options=OPTIONS).problem
        assert_combined(problem, reviews, days)
        assert (len(problem.reviews), bool(problem.ballots)) == (len(reviews), bool(most_cells))
        review = data.draw(st.sampled_from(np.flatnonzero(problem.reviews.counts).tolist()))
        aside = read_project(project_bytes(Project("Bids", with_review_set_aside(problem, review, "Her own")))).problem
        assert_combined(aside, reviews, days, [review])
        assert_combined(with_review_set_aside(aside, review, None), reviews, days)
        # The form is exported again, with one more review at the top.
        more, later = [("Ann", "Yew", 4, "low", "Good"), *reviews], [13, *days]
        corrected = read_correction(
            file_of(more, later),
            aside,
        ).problem
        assert_combined(corrected, more, later, [review + 1])
        assert not corrected.rescored.any()


def test_a_second_review_by_one_person_is_reported():
    reading = read_table(file_of([*ANCHORS, ("kim", "Yew", 5, "low", "Good")], [20, 14, 15, 16]), options=OPTIONS)
    assert 'the later counts, going by "Timestamp": Kim on Yew' in said(reading)
    assert reading.problem.reviews.superseded.tolist() == [False, False, False, True]


def test_a_mistyped_name_and_an_amount_that_differs_are_warned_of():
    rows = [[who, name, 3, 500] for name in ("Harbour lights", "Old mill") for who in ("Kim", "Lee")]
    reading = read(
        [
            ["Reviewer", "Proposal", "Merit", "Amount (info)"],
            *rows,
            ["Max", "Harbor lights", 2, 500],
            ["Max", "Old mill", 1, 800],
        ]
    )
    assert '"Harbor lights" has one review, and is nearly "Harbour lights"' in said(reading)
    assert 'The reviews of Old mill differ on "Amount"' in said(reading)


@cache
def sample():
    problem = SAMPLES[4].open().problem
    return Project("Proposals", problem, Settings(), learn(problem))


def test_a_review_is_set_aside_through_renames_and_changes_of_role():
    problem = sample().problem
    direct = with_review_set_aside(problem, 5, "Her own")
    edited = edits.with_level_names(problem.with_criterion(0, name="Need"), 2, ["D", "C", "B", "A"])
    edited = edits.with_participant_names(edited, [each.participant.upper() + "x" for each in problem.ballots])
    edited = edits.without_criterion(edits.without_criterion(edited.take(np.arange(30)[::-1]), 2), 0)
    edited = with_review_set_aside(edited, 5, "Her own")
    back = with_criterion_from(with_criterion_from(edited, "Need"), "How sound is the plan?").take(np.arange(30)[::-1])
    assert not np.array_equal(direct.scores, problem.scores)
    np.testing.assert_array_equal(back.scores, direct.scores)
    np.testing.assert_allclose(back.credibilities, direct.credibilities)


def test_what_the_panel_set_itself_outlasts_a_review_that_is_set_aside():
    problem = sample().problem
    row = problem.row_with_id(int(problem.reviews.about[5]))
    problem = edits.with_cells(problem.with_assignment(row, [0.5, 0, 0.5]), {}, {(row, 0): 4.25})
    aside = with_review_set_aside(problem, 5, "Her own")
    assert (aside.scores[row, 0], aside.credibilities[row].tolist()) == (4.25, [0.5, 0, 0.5])
    with pytest.raises(InputError, match="needs a reason"):
        with_review_set_aside(problem, 5, " ")


@pytest.mark.parametrize("with_rules", [False, True])
def test_the_decisions_that_rest_on_one_review_are_those_found_by_setting_each_aside(with_rules):
    project = sample()
    if with_rules:
        problem = with_knock_out(
            with_limit(project.problem, "Fund", "£200,000", "Amount requested"), "How able is the team? < 2", "Decline"
        )
        problem = with_votes(problem, 3, {problem.ballots[0].participant: np.eye(3)[2]})
        project = project.with_problem(
            replace(problem, ballots=(replace(problem.ballots[0], weight=2), *problem.ballots[1:]))
        )
    before, expected = project.decisions.decided, set()
    for review in np.flatnonzero(project.problem.reviews.counts).tolist():
        after = project.with_problem(with_review_set_aside(project.problem, review, "A trial")).decisions.decided
        expected |= {(review, row, before[row], after[row]) for row in np.flatnonzero(after != before)}
    assert {(each.review, each.row, each.before, each.after) for each in hinges(project.decisions)} == expected != set()


def test_the_samples_generous_and_strict_reviewers_are_found_and_its_widest_difference():
    problem = sample().problem
    assert reviewers.marking_sentence(reviewers.markings(problem)).startswith(
        "Against the others, Reviewer B marks high, and Reviewer D marks low."
    )
    marks = [each.positions_in(each.levels) if each.levels else each.numbers for each in problem.reviews.columns[:3]]
    spreads = [
        np.mean(
            [
                np.ptp(each[(problem.reviews.about == identity) & problem.reviews.counts]) / np.ptp(each)
                for each in marks
            ]
        )
        for identity in problem.ids
    ]
    assert [each.spread for each in reviewers.differences(problem, 3)] == pytest.approx(sorted(spreads)[:-4:-1])


def test_among_reviewers_who_mark_alike_hardly_anybody_is_said_to_lean():
    claims = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        rows = [
            [f"R{who}", f"P{proposal}", *np.clip(np.round(quality + random.normal(0, 0.8, 2)), 1, 5)]
            for proposal, quality in enumerate(random.uniform(1, 5, (24, 2)))
            for who in random.choice(10, 3, replace=False)
        ]
        claims += any(
            each.is_clear
            for each in reviewers.markings(read([["Reviewer", "Proposal", "A (max)", "B (min)"], *rows]).problem)
        )
    assert claims <= 6


@pytest.mark.parametrize("anonymous", [False, True])
def test_the_report_and_the_workbook_say_what_was_set_aside(anonymous):
    project = sample().with_problem(with_review_set_aside(sample().problem, 5, "Her own <b>club</b>"))
    project = replace(project, notes=read_table(SAMPLES[4].path).notes("reviews.csv"))
    report = outputs.report_without_charts(project, anonymous)
    assert ("Reviewer C" in report) != anonymous
    assert "was set aside: Her own &lt;b&gt;club" in report.split('<section id="caveats">')[0]
    rows = outputs.rows_of_workbook(results_workbook(project, anonymous=anonymous), "Reviews")
    assert (len(rows), rows[5]["standing"]) == (88, "set aside: Her own <b>club</b>")
    assert ("Reviewer B" in report, rows[5]["reviewer"].startswith("Reviewer"), "Timestamp" in rows[5]) == (
        not anonymous,
    ) * 3


def test_the_workbook_of_combined_reviews_gives_the_same_decisions_and_says_what_it_lacks():
    reading = read_table(results_workbook(sample()))
    again = Project("Again", reading.problem, reading.settings, learn(reading.problem, reading.settings))
    assert again.decisions.decided.tolist() == sample().decisions.decided.tolist()
    assert "does not bring back the single reviews" in said(reading)


def test_a_later_export_still_fits_after_a_reviewer_an_alternative_and_a_criterion_were_renamed():
    aside = with_review_set_aside(sample().problem, 5, "Her own")
    row = aside.row_with_id(int(aside.reviews.about[5]))
    old = edits.with_participant_names(aside, [each.participant + " (chair)" for each in aside.ballots])
    old = edits.with_cells(edits.with_cells(old, {row: "Renamed"}, {}), {row: "Twice"}, {}).with_criterion(
        0, name="Need"
    )
    old = read_project(project_bytes(Project("Proposals", old))).problem
    new = read_correction(SAMPLES[4].path, old).problem
    assert (new.names, new.reviews.set_aside, len(new.ballots)) == (old.names, {5: "Her own"}, 6)
    np.testing.assert_array_equal(new.scores, aside.scores)


def test_a_class_set_by_hand_outlasts_every_change_of_its_verdicts():
    problem = sample().problem
    review = next(at for at in range(88) if problem.reviews.verdicts[at].any() and problem.reviews.counts[at])
    row = problem.row_with_id(int(problem.reviews.about[review]))
    aside = with_review_set_aside(problem.with_assignment(row, [0.45, 0, 0.55]), review, "Her own")
    assert aside.credibilities[row].tolist() == [0.45, 0, 0.55]


def test_where_less_is_better_whoever_gives_low_numbers_marks_high():
    rows = [
        [who, f"P{at}", at % 4 + shift + at * len(who) % 3 / 10]
        for at in range(12)
        for who, shift in (("Kim", 0), ("Leila", 1))
    ]
    found = reviewers.markings(read([["Reviewer", "Proposal", "Rank (min)"], *rows]).problem)
    assert [(each.reviewer, each.words) for each in found] == [("Kim", "marks high"), ("Leila", "marks low")]


def test_timestamps_that_read_two_ways_are_a_question_only_if_they_decide_which_review_counts():
    assert len(read_table(file_of(ANCHORS, [10, 11, 12]), options=OPTIONS).problem.others) == 0
    with pytest.raises(InputError, match="could be 10 March 2026 or 03 October 2026"):
        read_table(file_of([*ANCHORS, ANCHORS[0]], [12, 11, 11, 10]), options=OPTIONS)
