import io

import pandas as pd
from playwright.sync_api import expect

from tests.browser.harness import choose, download, open_tab, press, type_into


def test_from_a_rule_a_budget_and_an_override_to_the_workbook(page):
    press(page, "Open suppliers")
    press(page, "Sort now")
    open_tab(page, "Rules, limits")

    choose(page, "If", "Certified")
    choose(page, "Level", "no")
    press(page, "Add rule")
    expect(page.get_by_text("could not be checked for Redwood")).to_be_visible()

    type_into(page, "At most", "500,000")
    choose(page, "Of what", "in total of Contract")
    press(page, "Add limit")

    choose(page, "Alternative", "Laurel")
    press(page, "Override")
    expect(page.get_by_text("An override needs a reason")).to_be_visible()
    type_into(page, "Reason", "Our only source of spares")
    press(page, "Override")

    table = pd.read_excel(io.BytesIO(download(page, "Download workbook")), engine="calamine", index_col=0)
    assert table.loc["Hickory", ["decision", "decided by", "model's class"]].tolist() == ["Poor", "rule", "Excellent"]
    assert table.loc["Laurel", ["decision", "decided by"]].tolist() == ["Excellent", "override"]
    assert table.loc["Laurel", "reason"].endswith("Our only source of spares.")
    spent = table.loc[table["decision"] == "Excellent", "Contract (EUR)"].sum()
    first_out = table["reason"].str.contains("the first one out")
    assert spent <= 500_000 < spent + table.loc[first_out, "Contract (EUR)"].item()
    expect(page.get_by_text(f"{spent:,} EUR of 500,000 EUR used")).to_be_visible()
