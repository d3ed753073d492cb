"""Names that look like markup show as typed, and make the browser fetch nothing."""

from dataclasses import replace

from playwright.sync_api import expect

from tests.app.synthetic import fitted, synthetic_project
from tests.browser.harness import go_to, grid_cell, open_project, open_tab, press, visit, wait_until_idle

# Every address is on the test's own server, should one ever be followed.
CLASSES = ("<b>Poor</b> &amp;", "**Fair** $x^2$", "=1+1 :red[a] :smile:", "![i](/bait.png) `c`")
CRITERIA = (
    "<img src=/bait.png>",
    "[a](/bait) a->b -- c <= d",
    "http://localhost/bait",
    "_www.bait.test_ a@b.test",
    "%{x} :material/home: \\*",
    "# 1. ~~x~~ :streamlit:",
)
NAME = "<i>x</i> *y* :+1: ![](/bait)"
MARKUP = "a[href*=bait], a[href^=mailto], img[src*=bait], .katex, del, code, .stPlotlyChart a"


def test_names_show_as_typed_on_every_page_and_no_request_leaves_the_server(new_context, server):
    project = synthetic_project(60, CRITERIA, CLASSES, [f"{NAME} {row}" for row in range(60)])
    page, requests = new_context().new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.on("websocket", lambda socket: requests.append(socket.url.replace("ws:", "http:")))
    page.route(lambda url: not url.startswith(server.url), lambda route: route.abort())
    visit(page, server.url)
    open_project(page, replace(fitted(project), name=NAME))
    expect(page.locator(".st-key-project-menu")).to_contain_text(NAME)

    seen = {}
    for title in ("Data", "Examples", "Model", "Compare", "Priorities", "Results"):
        go_to(page, title)
        if title == "Priorities":
            press(page, "Try this order")
        if title == "Compare":
            press(page, "Compare methods")
        for tab in page.get_by_role("tablist").first.get_by_role("tab").all() or [None]:
            if tab:
                tab.click()
                wait_until_idle(page)
            if page.get_by_role("button", name="Find out").count():
                press(page, "Find out")
            place = (title, tab.inner_text() if tab else "")
            main = page.get_by_test_id("stMainBlockContainer")
            seen[place] = main.text_content()
            assert main.locator(MARKUP).count() == 0, place
            assert "Something went wrong" not in seen[place], place
            assert not any(escape in seen[place] for escape in (":red[]", "\\<", "&lt;", "&#3", "&amp;amp;")), place

    for name in (*CRITERIA, *CLASSES):
        assert name in seen["Model", "Curves and points table"]
        assert name in seen["Model", "Weights and classes"]
    assert CLASSES[-1] in seen["Priorities", "Each class"]
    assert all(name in seen["Results", "Decisions"] for name in CLASSES)
    open_tab(page, "Decisions")
    expect(grid_cell(page.get_by_test_id("stDataFrame"), 0, 0)).to_contain_text(NAME)
    assert [url for url in requests if "bait" in url or not url.startswith((server.url, "data:", "blob:"))] == []
