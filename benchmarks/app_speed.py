"""How quickly the app answers in a real browser, on synthetic tables.

    python -m benchmarks.app_speed [--rows 10000] [--sessions 10]

It needs Chromium and the `dev` extra. The browser shares the machine with the server, so the times include its work.
The clock starts once the first screen has loaded, and with it the scripts for charts and grids.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from mcda_core.project import Project
from mcda_core.settings import Settings
from tests.app.synthetic import fitted, synthetic_project
from tests.browser.harness import Server, go_to, open_project, visit, wait_until_idle

CRITERIA = ("Price", "Quality", "Safety", "Service", "Range", "Comfort")
CLASSES = ("Very poor", "Poor", "Fair", "Good", "Excellent")
PAGES = ("Examples", "Model", "Compare", "Priorities", "Results", "Data")
ROUNDS = 5

# Clicks a link, and resolves with the seconds until the new page has run and its charts and grids are drawn.
_CHANGE_PAGE = """title => new Promise((resolve) => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const drawn = () => document.querySelector("h1")?.textContent === title
        && document.querySelector('[data-testid="stApp"]').dataset.testScriptState === "notRunning"
        && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
        && all(".stPlotlyChart").every((chart) => chart.querySelector(".main-svg"))
        && all(".stDataFrame").every((grid) => grid.querySelector("canvas"));
    const start = performance.now();
    all('[data-testid="stTopNavLink"]').find((link) => link.textContent.endsWith(title)).click();
    const timer = setInterval(() => {
        if (drawn()) {
            clearInterval(timer);
            resolve((performance.now() - start) / 1000);
        }
    }, 15);
})"""


def new_session(browser: Browser, server: Server, project: Project) -> Page:
    page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
    page.set_default_timeout(300_000)
    visit(page, server.url)
    open_project(page, project)
    return page


def saved_files(server: Server) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in server.home.rglob("*.json")}


def page_changes(browser: Browser, server: Server, rows: int) -> None:
    page = new_session(browser, server, fitted(synthetic_project(rows, CRITERIA, CLASSES)))
    before = saved_files(server)
    seconds: dict[str, list[float]] = {title: [] for title in PAGES}
    for _ in range(ROUNDS + 1):
        for title in PAGES:
            seconds[title].append(page.evaluate(_CHANGE_PAGE, title))
            wait_until_idle(page)
    print(f"Changing page with {rows:,} rows, in seconds\n\n| Page | First visit | Later, median | Later, worst |")
    print("|---|---|---|---|")
    for title, (first, *later) in seconds.items():
        print(f"| {title} | {first:.2f} | {statistics.median(later):.2f} | {max(later):.2f} |")
    # Any fit would have become a step to undo.
    if saved_files(server) != before or page.get_by_role("button", name="Undo").first.is_enabled():
        sys.exit("Changing page changed the project.")
    print("\nNothing was refitted.\n")
    page.context.close()


def simultaneous_sessions(browser: Browser, server: Server, count: int) -> None:
    """Each has a table of its own size, from which its results can be told apart from the others'."""
    sizes = [200 + 4 * visitor for visitor in range(count)]
    projects = [replace(synthetic_project(size, CRITERIA, CLASSES), settings=Settings()) for size in sizes]
    pages = [new_session(browser, server, project) for project in projects]
    for page in pages:
        go_to(page, "Results")
    for page in pages:
        page.evaluate("window.began = performance.now(); document.querySelector('.st-key-learn button').click()")
    for page, size in zip(pages, sizes, strict=True):
        page.get_by_text("alternatives sorted").wait_for()
        if f"{size // 4} alternatives sorted" not in page.locator(".st-key-conclusion").inner_text():
            sys.exit("A session showed results that were not its own.")
    slowest = pages[0].evaluate("(performance.now() - window.began) / 1000")
    print(f"{count} sessions, each with its own table of about 200 rows, each got their own results.")
    print(f"All learning an automatic model at once: the last had its results after {slowest:.1f} s.")

    for page in pages:
        for title in ("Examples", "Model", "Results"):
            page.evaluate(_CHANGE_PAGE, title)
    alone = [page.evaluate(_CHANGE_PAGE, "Model") for page in pages]
    print(f"Changing page in turn: median {statistics.median(alone):.2f} s, worst {max(alone):.2f} s.")
    for page in pages:
        page.evaluate(f"() => {{ window.change = ({_CHANGE_PAGE})('Results'); }}")
    together = [page.evaluate("window.change") for page in pages]
    print(f"All changing page at once: median {statistics.median(together):.2f} s, worst {max(together):.2f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=10_000, help="0 skips the page changes")
    parser.add_argument("--sessions", type=int, default=10, help="0 skips the simultaneous sessions")
    arguments = parser.parse_args()
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    with tempfile.TemporaryDirectory() as home, Server(home, CREDISORT_SHARED="1") as server, sync_playwright() as tool:
        browser = tool.chromium.launch(executable_path=chromium)
        if arguments.rows:
            page_changes(browser, server, arguments.rows)
        if arguments.sessions:
            simultaneous_sessions(browser, server, arguments.sessions)


if __name__ == "__main__":
    main()
