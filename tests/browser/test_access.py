"""The app for people with a keyboard, a dark theme or a small screen."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.harness import go_to, open_project, open_tab, press, type_into, visit, wait_until_idle
from tests.decision.grants import grants

FOCUS_IS_IN = "selector => document.activeElement.closest(selector) !== null"


def contrast_of(element):
    pixels = np.array(Image.open(io.BytesIO(element.screenshot())))
    light = ((pixels[8:-8, 8:-8, :3] / 255) ** 2.2 @ (0.2126, 0.7152, 0.0722)) + 0.05
    return max(light.max() / np.median(light), np.median(light) / light.min())


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_main_button_the_badge_and_a_chosen_filter_have_enough_contrast(new_context, server, scheme):
    page = new_context(color_scheme=scheme, device_scale_factor=3).new_page()
    visit(page, server.url)
    press(page, "Open suppliers")
    press(page, "Sort now")
    page.mouse.move(0, 0)
    for words in ("Download workbook", "Clearly better than guessing", "Newly sorted"):
        assert contrast_of(page.get_by_text(words, exact=True).filter(visible=True).first) >= 4.5, words


def enter(page, name):
    page.get_by_role("button", name=name).filter(visible=True).first.press("Enter")
    wait_until_idle(page)


def test_the_focus_goes_on_from_where_each_step_leads(page):
    enter(page, "Open suppliers")
    page.wait_for_function(FOCUS_IS_IN, arg=".st-key-conclusion")
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_contain_text("Sort now")
    enter(page, "Sort now")
    expect(page.get_by_text("10 alternatives sorted")).to_be_visible()
    page.wait_for_function(FOCUS_IS_IN, arg=".st-key-conclusion")

    open_tab(page, "Rules, limits")
    type_into(page, "At most", "3")
    enter(page, "Add limit")
    expect(page.locator(":focus")).to_contain_text("Add limit")
    enter(page, "Remove")
    page.wait_for_function(FOCUS_IS_IN, arg='[role="tabpanel"]')


def test_all_six_criteria_show_in_the_grid_on_a_small_screen(new_context, server):
    page = new_context(viewport={"width": 1024, "height": 768}).new_page()
    visit(page, server.url)
    open_project(page, grants())
    go_to(page, "Examples")
    # A screen reader is told only of the columns that are in view.
    headings = page.locator(".st-key-examples-grid th").all_text_contents()
    assert {criterion.title for criterion in grants().problem.criteria} <= set(headings)
    assert "Counts as" not in headings
