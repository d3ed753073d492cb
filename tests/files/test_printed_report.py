"""The report as a board gets it: on paper."""

import re
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from mcda_core.decision import with_limit
from mcda_core.files.report import html_report
from mcda_core.files.report.resolution import resolution_of
from mcda_core.files.samples import SAMPLES
from mcda_core.fit import learn
from mcda_core.problem import Ballot
from tests.decision.grants import VOTERS, grants
from tests.decision.panels import decided, proposals
from tests.files.projects import fitted, small_problem
from tests.files.reading.tables import CASES
from tests.panel_year.outputs import report_without_charts

SIGNATURES = ("Signed for the panel", "Signed for the board")


@pytest.fixture
def printed(browser, pdftotext_path, tmp_path):
    """The text of each page."""

    def pages(report, paper="A4"):
        (tmp_path / "report.html").write_text(report, encoding="utf-8")
        page = browser.new_page(offline=True)
        page.goto((tmp_path / "report.html").as_uri(), timeout=120_000)
        page.wait_for_selector("body[data-drawn]", timeout=120_000)
        page.pdf(path=tmp_path / "report.pdf", format=paper)
        page.close()
        command = [pdftotext_path, "-layout", tmp_path / "report.pdf", "-"]
        return subprocess.run(command, capture_output=True, check=True, encoding="utf-8").stdout.split("\f")[:-1]

    return pages


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_sixty_applications_take_ten_pages_and_the_first_can_be_signed(printed, paper):
    project = grants()
    pages = printed(html_report(project, by="Region"), paper)
    assert len(pages) <= 10

    rows = list(openpyxl.load_workbook(CASES / "grants2026.xlsx").active.iter_rows(min_row=4, values_only=True))
    funded = [row for row, decided in zip(rows, project.decisions.decided, strict=True) if decided == 2]
    listed = re.findall(r"^ *\d+ +(G26-\d+) +(.+?)  .*£([\d,]+)$", pages[0], re.MULTILINE)
    assert sorted(listed) == [(row[0], row[1], f"{row[8]:,}") for row in funded]
    assert re.search(rf"Total of {len(funded)} in Fund +£{sum(row[8] for row in funded):,}", pages[0])
    first = " ".join(pages[0].split())
    for words in (*SIGNATURES, "below 4: at best Decline", "overruling the limit", "How far to trust it"):
        assert words in first

    assert all(project.decisions.fingerprint in page for page in pages)
    assert all(len(page.split()) > 40 for page in pages[:-1])
    everything = " ".join(" ".join(pages).split())
    assert "Fill it in" not in everything and "The share in Fund, by Region" in everything
    assert not re.search(r"Outstand(?!ing)", everything)


def test_a_long_list_runs_on_and_the_signatures_stay_with_its_end(printed):
    problem = small_problem()
    best = problem.scores[fitted().results.values.argmax()]
    problem = problem.with_rows([f"Winner {row}" for row in range(70)], np.tile(best, (70, 1)))
    pages = printed(html_report(replace(fitted(), problem=problem)))
    (signed,) = (number for number, page in enumerate(pages) if SIGNATURES[0] in page)
    assert signed > 0 and SIGNATURES[1] in pages[signed] and re.search(r"Total of \d+ in", pages[signed])
    assert set(re.findall(r"Winner (\d+)", " ".join(pages[: signed + 1]))) == set(map(str, range(70)))


def test_no_voter_is_described_unless_that_is_asked_for():
    plain, asked = html_report(grants()), html_report(grants(), profile_voters=True)
    assert "Seems to care most about" in asked and "Seems to care most about" not in plain
    assert [plain.count(name) for name in VOTERS] == [1] * 4


def test_no_reviewer_is_described_unless_that_is_asked_for():
    project = SAMPLES[4].open()
    project = replace(project, fit=learn(project.problem))
    plain, asked = (html_report(project, profile_voters=each) for each in (False, True))
    assert "Reviewer B marks high" in asked and "2 of 6 reviewers" in plain
    assert plain.count("Reviewer B") == 1


def test_four_anonymous_phones_in_three_votes_are_not_twelve_people():
    problem, ballots = small_problem(), []
    for number in range(12):
        votes = np.zeros(problem.credibilities.shape)
        votes[number // 4, number % 2] = 1
        ballots.append(Ballot(f"Anonymous {number + 1}", votes))
    report = html_report(replace(fitted(), problem=replace(problem, ballots=tuple(ballots))), profile_voters=True)
    assert re.search(r"At least 4 \w+ voted on 3 alternatives", report)
    assert "Anonymous 1" not in report


def test_the_resolution_covers_every_class_under_a_limit_and_counts_unknown_amounts_apart():
    problem = with_limit(proposals([99, 95, 50, 49, 5], [5, None, 7, 9, 11]), "Wait", 3)
    problem = replace(problem, others=(replace(problem.others[0], unit="£"),))
    found = resolution_of(decided(problem))
    assert [(each.name, [award.label for award in each.awards]) for each in found.classes] == [
        ("Fund", ["A", "B"]),
        ("Wait", ["C"]),
    ]
    assert found.classes[1].totals[-1] == ("Total of 3 in Wait or better", ["£12 and 1 unknown"])


def test_a_declared_conflict_stands_on_the_page_that_is_signed():
    problem = grants().problem
    declared = problem.ballots[1].with_answers({0: "conflict"})
    problem = replace(problem, ballots=(problem.ballots[0], declared, *problem.ballots[2:]))
    for anonymous in (False, True):
        report = report_without_charts(replace(grants(), problem=problem), anonymous)
        resolution = report.split('<section id="assignments">')[0]
        assert "declared a conflict of interest" in resolution and (VOTERS[1] in report) != anonymous
