import pytest
from playwright.sync_api import expect

from tests.browser.harness import Server, visit

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """A shared server, so each test's browser context is a visitor with projects of its own."""
    with Server(tmp_path_factory.mktemp("home"), CREDISORT_SHARED="1") as running:
        yield running


@pytest.fixture
def new_context(browser):
    """Makes visitors. Takes the options of Playwright's `new_context`."""
    contexts = []

    def make(**options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        return contexts[-1]

    yield make
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_context, server):
    """A new visitor on the first screen. The test fails if the server logs a traceback meanwhile."""
    logged = len(server.log.read_text())
    page = new_context().new_page()
    visit(page, server.url)
    yield page
    assert "Traceback" not in server.log.read_text()[logged:]
