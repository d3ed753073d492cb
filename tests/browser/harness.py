"""A real server and a real browser. The benchmarks use this too."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

from mcda_core.command.launch import server_arguments
from mcda_core.files.project_file import project_bytes

_IDLE = """() => {
    const app = document.querySelector('[data-testid="stApp"]');
    const busy = app?.dataset.testScriptState !== "notRunning" || app.dataset.testConnectionState !== "CONNECTED"
        || !document.querySelector(".st-key-project-bar")
        || document.querySelector('.st-key-jobs, [data-stale="true"], [data-testid="stSkeleton"]');
    if (busy || !window.quietSince) window.quietSince = performance.now();
    return performance.now() - window.quietSince > 400;
}"""


class Server:
    """The app on a free port of 127.0.0.1, with its projects and its log in `home`."""

    def __init__(self, home, **environment):
        self.home = Path(home)
        self.home.mkdir(parents=True, exist_ok=True)
        self.log = self.home / "server.log"
        self.environment = {**os.environ, "CREDISORT_HOME": str(home), "OMP_NUM_THREADS": "1", **environment}
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        command = [sys.executable, "-m", "streamlit", *server_arguments("127.0.0.1", self.port, browser=False)]
        with self.log.open("a") as log:
            self._process = subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)
        deadline = time.monotonic() + 120
        while self._process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)) == 0:
                    return self
            time.sleep(0.1)
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        self._process.kill()
        self._process.wait()

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.kill()


def wait_until_idle(page):
    """Until no script and no background job is running, and none has been for a moment."""
    page.evaluate("window.quietSince = 0")
    page.wait_for_function(_IDLE, timeout=120_000, polling=50)


def visit(page, url):
    page.goto(url)
    wait_until_idle(page)


def go_to(page, title):
    """Change page through the navigation bar."""
    page.get_by_test_id("stTopNavLink").filter(has_text=title, visible=True).first.click()
    page.get_by_role("heading", name=title, level=1).wait_for()
    wait_until_idle(page)


def press(page, name):
    """Click the button whose label holds this text."""
    page.get_by_role("button", name=name).filter(visible=True).first.click()
    wait_until_idle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    wait_until_idle(page)


def switch(page, label):
    """Click a toggle or a check box."""
    page.get_by_test_id("stCheckbox").get_by_text(label, exact=True).click()
    wait_until_idle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    wait_until_idle(page)


def type_into(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    page.keyboard.press("Tab")
    wait_until_idle(page)


def drag(page, source, target):
    """Drag one row of a rank list past the middle of another, with the mouse."""
    source.scroll_into_view_if_needed()
    start, end = source.bounding_box(), target.bounding_box()
    x = start["x"] + start["width"] / 2
    page.mouse.move(x, start["y"] + start["height"] / 2)
    page.mouse.down()
    page.mouse.move(x, end["y"] + end["height"] * (0.1 if end["y"] < start["y"] else 0.9), steps=8)
    page.mouse.up()
    wait_until_idle(page)


def type_in_grid(page, grid, row, column, text):
    """Type into a cell. A grid is a canvas, so the way to a cell is by the arrow keys from the first row."""
    grid.locator(".dvn-scroller").click(position={"x": 90, "y": 52})
    page.wait_for_timeout(200)
    for key in ["Escape"] * page.locator(".gdg-clip-region").count() + ["Control+Home"]:
        page.keyboard.press(key, delay=60)
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
        page.keyboard.press(key, delay=60)
    editor = page.locator(".gdg-clip-region").locator("input, textarea")
    editor.fill(text)
    page.wait_for_timeout(200)
    editor.press("Enter")
    wait_until_idle(page)


def grid_cell(grid, row, column):
    """A cell in view, as a screen reader finds it."""
    return grid.locator("tbody tr").nth(row).locator("td").nth(column)


def download(page, name):
    """The bytes that this download button gives."""
    with page.expect_download() as started:
        page.get_by_role("button", name=name).filter(visible=True).first.click()
    return Path(started.value.path()).read_bytes()


def open_project(page, project):
    """Upload a project through the Projects dialog."""
    press(page, "Projects")
    file = {"name": "project.json", "mimeType": "application/json", "buffer": project_bytes(project)}
    page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)
    page.get_by_role("dialog").wait_for(state="detached")
    wait_until_idle(page)


def upload(page, file):
    """Give a file to the page's first uploader, and wait until it has opened a project."""
    page.locator("input[type=file]").first.set_input_files(file)
    page.locator(".st-key-project-menu").wait_for()
    wait_until_idle(page)
