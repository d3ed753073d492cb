import os
import shutil

# Each core runs tests of its own, so a numerical library's threads would only get in each other's way.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def _program(title, *commands):
    path = next(filter(None, map(shutil.which, commands)), None)
    if path is None:
        give_up = pytest.fail if os.environ.get("CREDISORT_REQUIRE_TOOLS") else pytest.skip
        give_up(f"{title} is not installed: none of {', '.join(commands)} is on the PATH")
    return path


@pytest.fixture(scope="session")
def browser():
    """One for all tests, since Playwright cannot be started twice in a thread."""
    path = _program("Chromium", "chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def libreoffice_path():
    return _program("LibreOffice", "soffice", "libreoffice")


@pytest.fixture(scope="session")
def pdftotext_path():
    return _program("Poppler", "pdftotext")


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    """No test may read or write the projects of whoever runs it."""
    monkeypatch.setenv("CREDISORT_HOME", str(tmp_path / "credisort-home"))


@pytest.fixture
def same_rounds(monkeypatch):
    """Repeated names get more rounds, and so another deal. An exact comparison with one row each needs the same."""
    monkeypatch.setattr("mcda_core.engine.validation.rounds._FOLDS_WITH_REPEATS", 5)


@pytest.fixture
def one_deal(monkeypatch):
    """For tests that learn from hundreds of small tables, and claim nothing that depends on dealing them again."""
    monkeypatch.setattr("mcda_core.engine.validation.rounds._ROUNDS_ON_A_SMALL_TABLE", 1)


# No test, and no server that a test starts, may open a port to the network.
os.environ.update(CREDISORT_VOTING_HOST="127.0.0.1", CREDISORT_VOTING_PORT="0")
