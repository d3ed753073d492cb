"""The coloured sheet on the Data page."""

from playwright.sync_api import expect

from tests.browser.harness import go_to, open_tab, press, type_in_grid, upload, visit, wait_until_idle
from tests.files.reading.tables import as_csv

MARKUP = "<img src=/bait.png> **Bid**"
ROWS = [
    [f"{MARKUP} {at}", 1 + at * 7 % 9, 100 + at * 37 % 91, "" if at > 3 else ("Poor", "Good")[at % 2]]
    for at in range(30)
]


def send(page):
    upload(
        page,
        {"name": "bids.csv", "mimeType": "text/csv", "buffer": as_csv([["Bid", "Merit", "Price", "class"], *ROWS])},
    )


def give_role(page, line, role):
    page.get_by_label(f"{line} holds").select_option(label=role)
    wait_until_idle(page)


def test_rows_and_columns_get_other_roles_and_the_users_work_stays(page):
    send(page)
    sheet = page.get_by_role("region", name="Your sheet")
    expect(sheet.locator("td.names").first).to_have_text(f"{MARKUP} 0")
    expect(page.get_by_text("The classes are in column D.")).to_be_visible()
    open_tab(page, "Criteria and classes")
    press(page, "Confirm all")
    open_tab(page, "How it was read")

    press(page, "Show 23 more")
    give_role(page, "Row 15", "Left out")
    expect(page.get_by_text("29 alternatives")).to_have_count(2)
    expect(sheet.locator("td.out").first).to_have_text(f"{MARKUP} 13")
    give_role(page, "Column C", "Other column")
    expect(page.locator(".st-key-conclusion")).to_contain_text("29 alternatives on 1 criterion")
    expect(page.locator(".st-key-conclusion")).to_contain_text("Ready to sort")

    press(page, "Undo")
    expect(page.get_by_label("Column C holds")).to_have_value("criterion")
    expect(page.get_by_label("Row 15 holds")).to_have_value("left out")


def test_leaving_out_a_row_that_was_assigned_by_hand_is_shown_first_and_can_be_called_off(page):
    send(page)
    go_to(page, "Examples")
    type_in_grid(page, page.locator(".st-key-examples-grid"), 1, 2, "Poor")
    go_to(page, "Data")
    give_role(page, "Row 3", "Left out")
    expect(page.get_by_text("will go with the row")).to_be_visible()
    press(page, "Cancel")
    expect(page.get_by_label("Row 3 holds")).to_have_value("alternative")
    give_role(page, "Row 3", "Left out")
    press(page, "Read it this way")
    expect(page.locator(".st-key-conclusion")).to_contain_text("29 alternatives on 2 criteria: 3 examples")
    expect(page.get_by_label("Row 3 holds")).to_have_value("left out")


def test_arrow_keys_pass_over_roles_and_enter_chooses_one(page):
    send(page)
    box = page.get_by_label("Row 31 holds")
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "Enter"):
        box.press(key)
    expect(page.locator(".st-key-conclusion")).to_contain_text("29 alternatives on 2 criteria")
    press(page, "Undo")
    expect(page.get_by_role("button", name="Undo").filter(visible=True).first).to_be_disabled()


def send_another(page, rows, button):
    open_tab(page, "Another file")
    file = {"name": "more.csv", "mimeType": "text/csv", "buffer": as_csv([["Bid", "Merit", "Price", "class"], *rows])}
    page.locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_role("button", name=button)).to_be_visible()
    wait_until_idle(page)


def test_a_correction_names_a_row_that_was_left_out_and_is_not_read_again_over_added_rows(page):
    send(page)
    give_role(page, "Row 31", "Left out")
    send_another(page, ROWS, "Apply the correction")
    expect(page.get_by_text(f'You had left out "{MARKUP} 29".')).to_be_visible()
    give_role(page, "Row 31", "Left out")
    press(page, "Apply the correction")
    send_another(page, [["Late", 5, 120, ""]], "Add 1 alternative")
    press(page, "Add 1 alternative")
    open_tab(page, "How it was read")
    expect(page.locator(".st-key-conclusion")).to_contain_text("30 alternatives")
    expect(page.get_by_role("region", name="Your sheet").locator("select")).to_have_count(0)


def test_the_sheet_outlasts_a_refresh(page):
    send(page)
    give_role(page, "Row 31", "Left out")
    visit(page, page.url)
    give_role(page, "Row 30", "Left out")
    expect(page.locator(".st-key-conclusion")).to_contain_text("28 alternatives on 2 criteria: 4 examples")


def test_other_headings_drop_the_roles_of_columns_with_a_word(page):
    send(page)
    give_role(page, "Column C", "Other column")
    give_role(page, "Row 2", "Headings")
    expect(page.get_by_text("the roles that you gave them were dropped")).to_be_visible()


def test_a_cell_in_question_is_drawn_and_marked(page):
    rows = [["Bid", "Merit", "Price", "class"], *ROWS[:17], ["Odd", 4, "soon", ""], *ROWS[17:]]
    page.locator("input[type=file]").first.set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": as_csv(rows)}
    )
    expect(page.locator("td.asked")).to_have_text("soon")
