import pytest
from playwright.sync_api import expect

from tests.app.synthetic import fitted, synthetic_project
from tests.browser.harness import go_to, open_project, press, visit, wait_until_idle


@pytest.fixture
def tablet(new_context, server):
    page = new_context(has_touch=True, viewport={"width": 1024, "height": 768}).new_page()
    visit(page, server.url)
    return page


def ranking(page):
    open_project(page, fitted(synthetic_project()))
    go_to(page, "Priorities")
    rows = page.locator(".st-key-priority-order li")
    expect(rows).to_have_text(["Good", "Fair", "Poor"])
    return rows


def test_a_finger_drags_a_class(tablet):
    rows = ranking(tablet)
    start, end = rows.last.bounding_box(), rows.first.bounding_box()
    x, from_y, to_y = start["x"] + 80, start["y"] + 20, end["y"] + 2
    screen = tablet.context.new_cdp_session(tablet)
    screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": from_y}]})
    for step in range(1, 9):
        point = {"x": x, "y": from_y + (to_y - from_y) * step / 8}
        screen.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    expect(tablet.locator(".st-key-conclusion")).to_contain_text("examples of Poor")
    expect(rows).to_have_text(["Poor", "Good", "Fair"])


def test_the_arrow_keys_move_a_class_and_discarding_puts_it_back(page):
    rows = ranking(page)
    rows.last.focus()
    for expected in (["Good", "Poor", "Fair"], ["Poor", "Good", "Fair"]):
        page.keyboard.press("ArrowUp")
        expect(page.get_by_text("Not kept yet")).to_be_visible()
        wait_until_idle(page)
        expect(rows).to_have_text(expected)
    expect(page.locator(".st-key-conclusion")).to_contain_text("examples of Poor")
    expect(rows.first).to_be_focused()

    press(page, "Discard")
    expect(rows).to_have_text(["Good", "Fair", "Poor"])
