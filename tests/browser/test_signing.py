"""From the Results page to a signed report, and back to check it."""

from playwright.sync_api import expect

from tests.browser.harness import download, go_to, open_project, open_tab, press, switch, type_into, visit
from tests.decision.grants import VOTERS, grants


def check(page, fingerprint):
    press(page, "Fingerprint")
    type_into(page, "To check a signed page", fingerprint)


def test_the_report_holds_what_was_asked_for_and_its_fingerprint_can_be_checked(page):
    open_project(page, grants())
    go_to(page, "Results")
    expect(page.get_by_text('"decision" is the final one')).to_be_visible()
    plain = download(page, "Report").decode()
    assert "Fund, by Region" not in plain and "Seems to care" not in plain and VOTERS[1] in plain

    open_tab(page, "Close calls and bias")
    switch(page, "Put this in the report and the workbook")
    press(page, "Names")
    switch(page, "No names")
    switch(page, "Describe each voter in the report")
    page.keyboard.press("Escape")
    open_tab(page, "Rules, limits")
    visit(page, page.url)
    asked = download(page, "Report").decode()
    assert "Fund, by Region" in asked and "Seems to care" in asked and VOTERS[1] not in asked

    signed = grants().decisions.fingerprint
    assert signed in asked
    check(page, signed.lower())
    expect(page.get_by_text("This project still gives what was signed.")).to_be_visible()
    page.keyboard.press("Escape")
    page.locator(".st-key-remove-overrides-0 button").click()
    expect(page.get_by_role("button", name=signed)).to_have_count(0)
    check(page, signed)
    expect(page.get_by_text("differs from that page in the rules and the decisions.")).to_be_visible()
