import io

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from tests.browser.harness import download, go_to, press, upload, wait_until_idle


def test_from_typed_weights_and_a_dragged_cut_off_to_the_results(page):
    marks = np.random.default_rng(0).integers(1, 6, (30, 2))
    text = "Bid,Quality (1-5),Impact (1-5)\n" + "\n".join(f"Bid {row},{a},{b}" for row, (a, b) in enumerate(marks))
    upload(page, {"name": "bids.csv", "mimeType": "text/csv", "buffer": text.encode()})
    go_to(page, "Model")
    press(page, "Enter your weights")
    press(page, "Use these classes")

    page.get_by_role("spinbutton", name="Weight of Quality").fill("40")
    page.keyboard.press("Tab")
    wait_until_idle(page)
    expect(page.get_by_role("spinbutton", name="Weight of Impact")).to_be_focused()
    for name, points in (("Fair", "2"), ("Good", "3.4")):
        page.get_by_role("spinbutton", name=f"{name} begins at").fill(points)
        page.keyboard.press("Enter")
        wait_until_idle(page)

    handle, scale = page.get_by_role("slider", name="Cut-off of Excellent"), page.locator(".scale").bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(scale["x"] + 0.8 * scale["width"], handle.bounding_box()["y"] + 40, steps=5)
    page.mouse.up()
    wait_until_idle(page)
    expect(page.get_by_role("spinbutton", name="Excellent begins at")).to_have_value("4.2")

    press(page, "See the results")
    table = pd.read_csv(io.BytesIO(download(page, "CSV")))
    expected = np.array(["Poor", "Fair", "Good", "Excellent"])[np.digitize(marks @ (8, 2), (20, 34, 42))]
    assert table["class"].tolist() == expected.tolist()
