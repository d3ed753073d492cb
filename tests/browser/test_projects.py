from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mcda_core.files.project_file import project_bytes, read_project
from tests.app.synthetic import fitted, synthetic_project
from tests.browser.harness import (
    Server,
    download,
    drag,
    go_to,
    grid_cell,
    open_project,
    open_tab,
    press,
    switch,
    type_in_grid,
    visit,
    wait_until_idle,
)


def menu(page):
    return page.locator(".st-key-project-menu button").filter(visible=True).first


def rename(page, name):
    menu(page).click()
    page.get_by_label("Project name").fill(name)
    page.get_by_label("Project name").press("Enter")
    expect(menu(page)).to_contain_text(name)
    page.keyboard.press("Escape")
    wait_until_idle(page)


def project_file(page):
    menu(page).click()
    wait_until_idle(page)
    data = download(page, "Download the project file")
    menu(page).click()
    wait_until_idle(page)
    return data


def listed_projects(page):
    press(page, "Projects")
    return page.get_by_role("dialog").locator("strong")


@pytest.fixture
def desk(browser, tmp_path):
    """A server as `credisort FILE` starts it."""
    file = tmp_path / "start.credisort.json"
    file.write_bytes(project_bytes(fitted(synthetic_project())))
    with Server(tmp_path / "home", CREDISORT_OPEN=str(file)) as server:
        yield server


def test_work_survives_a_refresh_a_killed_server_and_a_closed_tab(desk, new_context):
    page = new_context().new_page()
    visit(page, desk.url)
    go_to(page, "Examples")
    type_in_grid(page, page.locator(".st-key-examples-grid"), 0, 2, "Fair 50%, Good")
    saved = project_file(page)
    assert read_project(saved).problem.credibilities[0].tolist() == [0, 0.5, 0.5]

    page.reload()
    wait_until_idle(page)
    assert project_file(page) == saved

    greeting = page.evaluate("window.credisortAnswered")
    desk.kill()
    expect(page.get_by_test_id("stApp")).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    del desk.environment["CREDISORT_OPEN"]
    desk.start()
    page.wait_for_function("old => window.credisortAnswered !== old", arg=greeting)
    wait_until_idle(page)
    rename(page, "After the restart")
    saved = project_file(page)
    assert read_project(saved).problem.credibilities[0].tolist() == [0, 0.5, 0.5]

    page.close()
    other_browser = new_context().new_page()
    visit(other_browser, desk.url)
    press(other_browser, "After the restart")
    assert project_file(other_browser) == saved
    assert "Traceback" not in desk.log.read_text()


def test_on_a_shared_server_a_visitor_finds_their_own_projects_only(page, new_context, server):
    open_project(page, synthetic_project())
    rename(page, "Private")
    project_id = page.evaluate("sessionStorage.getItem('credisort.project')")
    same_visitor = page.context.new_page()
    page.close()
    visit(same_visitor, server.url)
    expect(listed_projects(same_visitor)).to_have_text(["Private"])

    stranger = new_context().new_page()
    visit(stranger, server.url)
    stranger.evaluate("id => sessionStorage.setItem('credisort.project', id)", project_id)
    stranger.reload()
    expect(stranger.get_by_text("This project is not among your saved ones")).to_be_visible()
    press(stranger, "Projects")
    expect(stranger.get_by_text("Nothing is saved yet")).to_be_visible()


def test_two_tabs_on_one_project_both_keep_their_work(page, server):
    open_project(page, synthetic_project())
    second = page.context.new_page()
    visit(second, server.url)
    press(second, "Synthetic")
    rename(page, "First tab")
    rename(second, "Second tab")

    expect(second.get_by_text("was changed or deleted in another tab")).to_be_visible()
    expect(listed_projects(page)).to_have_text(["Second tab (copy)", "First tab"])


def test_a_closed_menu_does_not_bring_back_what_was_undone(page):
    open_project(page, synthetic_project())
    go_to(page, "Model")
    rename(page, "Renamed")
    press(page, "Advanced")
    page.get_by_role("spinbutton", name="Seed").fill("7")
    page.get_by_role("heading", name="Model", level=1).click()
    wait_until_idle(page)
    assert read_project(project_file(page)).settings.random_state == 7

    press(page, "Undo")
    press(page, "Undo")
    go_to(page, "Examples")
    assert project_file(page) == project_bytes(synthetic_project())


def test_deleting_asks_first_and_closes_the_project(page):
    open_project(page, synthetic_project())
    names = listed_projects(page)
    press(page, "Delete")
    press(page, "Cancel")
    expect(names).to_have_text(["Synthetic"])
    press(page, "Delete")
    press(page, "Delete for good")
    expect(page.get_by_text("Nothing is saved yet")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator(".st-key-project-menu")).to_have_count(0)


def test_a_refresh_keeps_half_typed_rows_the_tab_and_priorities_being_tried(page):
    press(page, "Open suppliers")
    press(page, "Sort now")
    go_to(page, "Examples")
    grid = page.locator(".st-key-examples-grid")
    switch(page, "Type percentages")
    type_in_grid(page, grid, 1, 4, "25")
    open_tab(page, "Ballots")
    visit(page, page.url)
    expect(page.get_by_role("tab", name="Ballots")).to_have_attribute("aria-selected", "true")
    open_tab(page, "Assign")
    switch(page, "Type percentages")
    expect(grid_cell(grid, 1, 7)).to_contain_text("25% over")

    go_to(page, "Priorities")
    rows = page.locator(".st-key-priority-order li")
    drag(page, rows.nth(2), rows.nth(0))
    visit(page, page.url)
    expect(rows).to_have_text(["Fair", "Excellent", "Good", "Poor"])


def test_a_download_that_cannot_be_made_says_why(page):
    project = fitted(synthetic_project())
    open_project(
        page, replace(project, problem=replace(project.problem, names=("x" * 40_000, *project.problem.names[1:])))
    )
    go_to(page, "Results")
    press(page, "Download workbook")
    expect(page.get_by_text("is too long for a worksheet cell")).to_be_visible()
    expect(page.get_by_text("Failed to generate")).to_have_count(0)
