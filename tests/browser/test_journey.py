import io
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from mcda_core.files.reading import read_table
from mcda_core.fit import learn
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.support.installation import app_root
from tests.app.synthetic import synthetic_project
from tests.browser.harness import (
    download,
    drag,
    go_to,
    grid_cell,
    open_project,
    press,
    switch,
    type_in_grid,
    upload,
    wait_until_idle,
)

CARS = app_root() / "sample_data" / "cars.csv"
ASSIGNMENT, POOR, FAIR, CHECK = 2, 3, 4, 7


def assignments_in(workbook):
    sheet = pd.read_excel(io.BytesIO(workbook), "Assignments", header=None, engine="calamine")
    header = sheet.index[sheet[0] == "alternative"][0]
    return sheet.iloc[header + 1 :].set_axis(sheet.iloc[header], axis=1)


def test_from_an_uploaded_table_to_a_workbook_that_matches_the_library(page):
    upload(page, CARS)

    go_to(page, "Examples")
    grid = page.locator(".st-key-examples-grid")
    switch(page, "Type percentages")
    type_in_grid(page, grid, 0, FAIR, "70")
    expect(grid_cell(grid, 0, CHECK)).to_contain_text("30% short")
    type_in_grid(page, grid, 0, POOR, "30")
    expect(grid_cell(grid, 0, CHECK)).to_have_text("✓")

    press(page, "Next: Model")
    page.get_by_text("Smooth spline").first.click()
    wait_until_idle(page)
    press(page, "Learn the model")

    press(page, "Set priorities")
    rows = page.locator(".st-key-priority-order li")
    drag(page, rows.nth(2), rows.nth(0))
    expect(rows).to_have_text(["Fair", "Excellent", "Good", "Poor"])
    press(page, "Keep")
    press(page, "Next: Results")
    workbook = assignments_in(download(page, "Download workbook"))
    csv = pd.read_csv(io.BytesIO(download(page, "CSV")))

    problem = read_table(CARS).problem.with_assignment(0, [0.3, 0.7, 0, 0])
    fit = learn(problem, Settings(marginal="spline")).prioritize(["Fair", "Excellent", "Good", "Poor"])
    assert fit.adjustment.changed
    expected = Results(fit, problem).to_frame()
    numbers = ["value", *(f"credibility: {name}" for name in problem.classes)]
    for table in (workbook, csv):
        assert table["alternative"].tolist() == expected["alternative"].tolist()
        assert table["class"].tolist() == expected["class"].tolist()
        np.testing.assert_allclose(table[numbers].to_numpy(float), expected[numbers], atol=1e-6)


def test_short_cuts_and_typing_take_turns_on_one_row(page):
    open_project(page, synthetic_project())
    go_to(page, "Examples")
    grid = page.locator(".st-key-examples-grid")
    type_in_grid(page, grid, 0, ASSIGNMENT, "Fair")
    for short_cut, outcome in (("Spread", "Fair 80%, Poor 10%, Good 10%"), ("Clear them", ""), ("Assign", "Good")):
        grid.locator(".dvn-scroller").click(position={"x": 18, "y": 52})
        expect(page.get_by_text("1 row ticked")).to_be_visible()
        wait_until_idle(page)
        page.locator(".st-key-examples-grid").get_by_role("button", name=re.compile(f"^{short_cut}")).click()
        expect(grid_cell(grid, 0, ASSIGNMENT)).to_have_text(outcome)
        wait_until_idle(page)
    type_in_grid(page, grid, 0, ASSIGNMENT, "Fair")
    press(page, "Undo")
    expect(grid_cell(grid, 0, ASSIGNMENT)).to_have_text("Good")


def test_two_clicks_sort_a_sample(page):
    press(page, "Open suppliers")
    press(page, "Sort now")
    expect(page.get_by_text("10 alternatives sorted")).to_be_visible()
    assert b"<html" in download(page, "Report")


@pytest.mark.parametrize("step", ["examples", "results"])
def test_a_page_opened_by_its_address_says_what_to_do_first(page, server, step):
    page.goto(f"{server.url}/{step}")
    press(page, "Go to Data")
    expect(page.get_by_role("heading", name="Data", level=1)).to_be_visible()
