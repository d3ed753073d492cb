"""A grant panel's two years: a budget, an override, a corrected file and the next round."""

import numpy as np
import openpyxl
from playwright.sync_api import expect

from mcda_core.files.reading import read_table
from mcda_core.project import Project
from tests.browser.harness import choose, download, go_to, open_project, open_tab, press, type_into, wait_until_idle
from tests.files.reading.tables import CASES
from tests.panel_year.outputs import rows_of_csv, rows_of_workbook


def amounts_in(name):
    sheet = openpyxl.load_workbook(CASES / f"grants{name}.xlsx").active
    return {row[0]: row[8] for row in sheet.iter_rows(min_row=4, values_only=True)}


def awards(rows):
    return {row["Ref"] for row in rows if row["decision"] == "Fund"}


def send(page, name):
    go_to(page, "Data")
    open_tab(page, "Another file")
    page.locator("input[type=file]").first.set_input_files(CASES / f"grants{name}.xlsx")
    expect(page.get_by_text("Nothing has changed yet")).to_be_visible()
    wait_until_idle(page)


def assert_the_money_adds_up(page, name):
    funded = awards(rows_of_workbook(download(page, "Download workbook")))
    spent = sum(amounts_in(name)[ref] for ref in funded)
    assert 300_000 < spent <= 400_000
    expect(page.get_by_text(f"£{spent:,} of £400,000 used").first).to_be_visible()
    return funded


def test_a_correction_keeps_the_panels_work_and_the_next_round_takes_no_award_away(page):
    problem = read_table(CASES / "grants2026.xlsx").problem.with_classes(["Decline", "Reserve", "Fund"])
    problem = problem.with_assignment(np.arange(16), np.eye(3)[np.searchsorted([55, 65], problem.scores[:16, 0])])
    open_project(page, Project("grants2026", problem))
    page.locator(".st-key-criterion-6").get_by_role("button", name="Edit").click()
    press(page, "Remove criterion")
    press(page, "Sort now")
    open_tab(page, "Rules, limits")
    type_into(page, "At most", "£400,000")
    choose(page, "Of what", "in total of Amount requested")
    press(page, "Add limit")
    choose(page, "Alternative", problem.names[30])
    choose(page, "and shall be", "Decline")
    type_into(page, "Reason", "Accounts missing")
    press(page, "Override")
    first = assert_the_money_adds_up(page, "2026")

    send(page, "2026_corrected")
    expect(page.get_by_text("Suggested: a correction")).to_be_visible()
    expect(page.get_by_text("5 cells change, 5 rows are new and 2 rows leave")).to_be_visible()
    expect(page.get_by_text(f"The class given to {problem.names[4]} will go with the row")).to_be_visible()
    press(page, "Apply the correction")
    go_to(page, "Results")
    expect(page.get_by_text(f"since the override of {problem.names[30]}")).to_be_visible()
    corrected = assert_the_money_adds_up(page, "2026_corrected")
    assert "G26-031" not in corrected
    press(page, "Undo")
    assert assert_the_money_adds_up(page, "2026") == first
    press(page, "Redo")
    press(page, "They still stand")

    send(page, "2027")
    expect(page.get_by_text("Suggested: the next round")).to_be_visible()
    press(page, "Start the next round")
    go_to(page, "Results")
    expect(page.get_by_text("40 alternatives decided")).to_be_visible()
    expect(page.get_by_text("that the model was learned from, this batch")).to_be_visible()
    assert_the_money_adds_up(page, "2027")
    press(page, "Earlier rounds")
    with page.expect_download() as started:
        page.get_by_test_id("stPopoverBody").get_by_role("button", name="CSV").click()
    assert awards(rows_of_csv(started.value.path().read_bytes())) == corrected
