import io
import re

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from mcda_core import insight
from mcda_core.files.project_file import read_project
from mcda_core.files.samples import SAMPLES
from mcda_core.statements import AtLeastAsImportant
from tests.browser.harness import download, go_to, grid_cell, open_tab, press, type_in_grid, wait_until_idle

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def choose(page, label, option):
    page.get_by_role("combobox", name=re.compile(rf"(^|\. ){label}$")).click()
    page.get_by_role("option", name=option, exact=True).click()
    wait_until_idle(page)


def filled_in(blank, participant, votes):
    book = openpyxl.load_workbook(io.BytesIO(blank))
    entries = {"Your name": participant, **votes}
    for label, entry in book["Ballot"].iter_rows(max_col=2):
        if label.value in entries:
            entry.value = entries[label.value]
    book.save(file := io.BytesIO())
    return {"name": f"{participant}.xlsx", "mimeType": XLSX, "buffer": file.getvalue()}


def saved_project(page):
    page.locator(".st-key-project-menu button").first.click()
    project = read_project(download(page, re.compile("project file", re.IGNORECASE)))
    page.keyboard.press("Escape")
    return project


def test_a_group_builds_a_model_challenges_it_and_leaves_with_a_report(page):
    sample = next(each for each in SAMPLES if each.key == "suppliers").open().problem
    press(page, "Open suppliers")
    go_to(page, "Examples")

    # Which should we discuss next?
    open_tab(page, "Discuss")
    asked = insight.next_questions(sample)[0].row
    on_the_card = page.locator(".discussion-card .name")
    expect(on_the_card).to_have_text(sample.labels[asked])
    for place, vote in enumerate(["Good", "Good", "Fair", "Good"]):
        page.locator(".st-key-votes").get_by_test_id("stButtonGroup").nth(place).get_by_text(vote).click()
    wait_until_idle(page)
    page.reload()
    wait_until_idle(page)
    press(page, "Record and go on")
    expect(page.get_by_text(f"{sample.labels[asked]}: Good 75%, Fair 25%.")).to_contain_text("most")
    expect(on_the_card).not_to_have_text(sample.labels[asked])

    # We disagree.
    open_tab(page, "Ballots")
    blank = download(page, "Blank ballot")
    ballots = [
        filled_in(blank, "Auditor", {"Alder": "Poor", "Almond": "Poor-Fair"}),
        filled_in(blank, "Safety officer", {"Ash": "Fair"}),
    ]
    press(page, "Upload ballots")
    page.locator("input[type=file]").set_input_files(ballots)
    expect(page.get_by_text("Read 3 votes from 2 participants.")).to_be_visible()
    wait_until_idle(page)
    grid = page.locator(".st-key-ballots-grid")
    type_in_grid(page, grid, 0, 1, "Fair")
    expect(grid_cell(grid, 0, 1)).to_have_text("Fair")
    page.get_by_text("Edit names and weights").click()
    wait_until_idle(page)
    type_in_grid(page, page.locator(".st-key-ballots-side"), 3, 1, "2")
    open_tab(page, "Contradictions and disagreement")
    expect(page.get_by_text("Not shown: Auditor.")).to_be_visible()
    expect(page.locator(".st-key-splits .ytick").filter(has_text="Alder")).to_be_visible()
    expect(page.locator(".st-key-implied-chart .legend")).to_contain_text("Safety officer")

    # Did we contradict ourselves?
    suspect = insight.find_contradictions(sample).examples[0]
    finding = page.locator(f".st-key-dominance-{suspect.row}")
    finding.get_by_role("button", name=f"Move to {sample.classes[suspect.proposed]}").click()
    expect(finding).to_have_count(0)
    wait_until_idle(page)

    # Safety must count more than price. What did it look like before?
    go_to(page, "Model")
    press(page, "Learn again")
    open_tab(page, "Statements and snapshots")
    page.get_by_role("textbox", name="Snapshot name").fill("Before safety")
    press(page, "Take a snapshot")
    choose(page, "Criterion", "Safety rating")
    choose(page, "Other criterion", "Price")
    press(page, "Add and learn again")
    expect(page.get_by_text("Shapes the model")).to_be_visible()

    project = saved_project(page)
    problem, results = project.problem, project.results
    assert not project.is_outdated
    assert project.settings.statements == (AtLeastAsImportant("Safety rating", "Price"),)
    assert [ballot.weight for ballot in problem.ballots] == [1, 1, 1, 2, 1, 1]
    assert problem.credibilities[asked] == pytest.approx([0, 0.2, 0.8, 0])
    assert problem.credibilities[suspect.row, suspect.proposed] == 1

    moves = insight.compare_fits(project.snapshots[0].fit, project.fit, problem).moves
    expect(page.get_by_text(f"{len(moves)} of 40 alternatives" if moves else "Nobody.")).to_be_visible()

    # How sure is this?
    open_tab(page, "How far to trust it")
    press(page, "Find out")
    expect(page.locator(".st-key-weight-band")).to_contain_text("9 in 10")
    go_to(page, "Results")
    open_tab(page, "Close calls and bias")
    n_firm = insight.resample(project.fit).decision_shares(project.decisions).firm.sum()
    expect(page.get_by_text(f"{n_firm} firm, {40 - n_firm} borderline.")).to_be_visible()

    # Why is this one Fair? What would make it Good?
    open_tab(page, "Why this class")
    row = int(np.flatnonzero((results.assigned == 1) & ~problem.is_example)[0])
    choose(page, "Alternative", problem.labels[row])
    expect(page.locator(".st-key-answer")).to_have_text(insight.explain(results, row).sentence)
    expect(page.locator(".scenario-outcome")).to_have_text("What if? Fair")
    press(page, "Try it")
    expect(page.locator(".scenario-outcome")).to_have_text("What if? Good (was Fair)")
    press(page, "Reset")
    page.get_by_role("slider", name="Price").press("ArrowLeft")
    expect(page.get_by_role("button", name="Add to the table")).to_be_enabled()
    wait_until_idle(page)

    # Send me that.
    report = download(page, "Report").decode()
    assert "Safety rating counts at least as much as Price" in report
    assert "Auditor" in report
