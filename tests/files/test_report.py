import re
from dataclasses import replace

import numpy as np
import pytest

from mcda_core.errors import InputError
from mcda_core.files.report import html_report, listing
from mcda_core.fit import learn
from mcda_core.insight import sentences
from mcda_core.problem import Ballot
from mcda_core.project import Project
from mcda_core.results import Results
from tests.files.projects import (
    AWKWARD_TEXTS,
    CLASSES,
    awkward_project,
    fitted,
    fixed_settings,
    full_project,
    small_problem,
)


def sections_of(project):
    return re.findall(r'<section id="(\w+)">', html_report(project))


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a report offline. Any request beyond the file itself, and any error in the page, fails the test."""
    path, events = tmp_path / "report.html", []
    page = browser.new_page(offline=True)
    page.set_default_timeout(120_000)
    page.on("request", lambda request: events.append(request.url))
    page.on("pageerror", lambda error: events.append(str(error)))
    page.on("console", lambda message: message.type == "error" and events.append(message.text))

    def open_report(project):
        path.write_text(html_report(project), encoding="utf-8")
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-drawn]")
        return page

    yield open_report
    page.close()
    assert events == [path.as_uri()]


def test_the_report_tells_the_whole_story_and_prints(visit):
    project = full_project()
    page = visit(project)
    parts = page.eval_on_selector_all("section", "all => all.map(each => each.id)")
    assert parts == ["summary", "assignments", "quality", "model", "priorities", "group", "data", "points", "method"]
    assert "Price counts at least as much as Comfort" in page.inner_text("#model")
    assert 'only a suggestion for "Range"' in page.inner_text("#caveats")
    assert page.locator(".chart").count() == page.locator(".chart:has(.trace, .hm)").count() == 9
    rows = page.eval_on_selector_all("#list tbody tr", "all => all.map(row => [...row.cells].map(c => c.innerText))")
    expected = zip(project.problem.labels, project.decisions.decided, project.decisions.reasons, strict=True)
    found = {(name, decision.split()[0], reason.splitlines()[0]) for name, decision, reason, _ in rows}
    assert found == {(name, CLASSES[at], reason) for name, at, reason in expected}
    assert {row[1].split()[1] for row in rows} == {"firm", "borderline"}
    assert page.pdf(format="A4").startswith(b"%PDF")


def test_awkward_and_long_names_show_as_typed_within_the_page(visit):
    project = awkward_project()
    project = replace(project, problem=replace(project.problem, names=(*project.problem.names[:-1], "W" * 300)))
    page = visit(project)
    assert page.inner_text("h1") == project.name
    assert set(AWKWARD_TEXTS) <= set(page.locator("#list td:first-child").all_inner_texts())
    assert "<i>x" in page.locator("#quality .ytick").all_text_contents()
    assert page.evaluate("window.ran") is None and page.locator("main img, main i, main script").count() == 0
    assert page.evaluate("[...document.querySelectorAll('table')].every(table => table.offsetWidth <= 680)")


def test_a_long_list_starts_short_and_can_be_searched(visit):
    problem = small_problem()
    problem = problem.with_rows([f"New {row}" for row in range(960)], np.tile(problem.scores, (20, 1)))
    project = replace(fitted(), problem=problem)
    page = visit(project)

    def shown():
        return page.locator("#list tbody tr:not([hidden])").count()

    assert shown() == 500 and page.inner_text("#showing") == "Showing 500 of 1,008."
    page.click("#show-all")
    assert shown() == 1008
    page.fill("#search", "new 95")
    assert shown() == 11
    page.fill("#search", "")
    page.select_option("#class-filter", label="Good")
    assert shown() == (project.decisions.decided == 2).sum()


def test_a_list_that_is_cut_says_so(monkeypatch):
    monkeypatch.setattr(listing, "MOST_LISTED", 10)
    assert "lists the first 10 of 48" in html_report(fitted())


def test_parts_with_nothing_to_say_are_left_out():
    new_only = replace(fitted(), problem=small_problem().take(~small_problem().is_example))
    assert sections_of(new_only) == ["summary", "assignments", "quality", "model", "data", "points", "method"]
    assert "assignments" in sections_of(replace(fitted(), problem=small_problem().take(np.arange(0))))


def test_a_report_on_some_rows_keeps_the_projects_examples():
    report = html_report(fitted(), Results(fitted().fit, small_problem().take(np.arange(40, 43))))
    assert report.count("<tr data-class") == 3 and "The project has 39 to learn from" in report


def test_thin_and_outdated_evidence_is_said_to_be_so():
    few = small_problem().take(np.arange(4))
    few = replace(few, ballots=(Ballot("Buyer", few.credibilities),))
    project = Project("Few", few.with_exclusion(0), fixed_settings(), learn(few, fixed_settings()))
    report = html_report(project, profile_voters=True)
    for words in (sentences.OUTDATED, "too few examples to test", "Treat its classes as suggestions", "too few votes"):
        assert words in report


def test_a_report_needs_a_model():
    with pytest.raises(InputError, match="Learn a model first"):
        html_report(Project("Unfitted", small_problem()))
