"""What a busy computer does to the facilitator's page now and then, made to happen at every click."""

import os

import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from tests.browser.harness import Server, go_to, open_tab, press, visit
from tests.voting.phones import Phone

STARVED_LOOP = """
from streamlit.runtime.app_session import AppSession

request_rerun = AppSession.request_rerun


def after_the_run_has_ended(self, client_state):
    if client_state and client_state.is_auto_rerun and self._scriptrunner:
        self._scriptrunner._script_thread.join()
    request_rerun(self, client_state)


AppSession.request_rerun = after_the_run_has_ended
"""


class Meddler:
    """Stands between the browser and the server."""

    def __init__(self, fault):
        self.fault, self.is_armed = fault, False
        self.fragment, self.is_whole_page = "", False

    def connect(self, browser):
        self.browser, self.server = browser, browser.connect_to_server()
        browser.on_message(self.from_browser)
        self.server.on_message(self.from_server)

    def from_browser(self, data):
        self.server.send(data)
        message = BackMsg.FromString(data)
        request = message.rerun_script
        if (
            self.is_armed
            and self.fault == "late refresh"
            and message.HasField("rerun_script")
            and not request.fragment_id
        ):
            request.fragment_id, request.is_auto_rerun = self.fragment, True
            for widget in [each for each in request.widget_states.widgets if each.trigger_value]:
                request.widget_states.widgets.remove(widget)
            self.server.send(message.SerializeToString())

    def from_server(self, data):
        message = ForwardMsg.FromString(data)
        if message.HasField("new_session"):
            self.is_whole_page = not message.metadata.run.fragment_ids
        self.fragment = message.auto_rerun.fragment_id or self.fragment
        if not (self.is_armed and self.fault == "lost count" and self.is_whole_page and message.delta.fragment_id):
            self.browser.send(data)


@pytest.mark.parametrize("fault", ["lost count", "late refresh"])
def test_one_click_is_enough_for_every_button_and_menu(new_context, tmp_path, fault):
    (tmp_path / "sitecustomize.py").write_text(STARVED_LOOP if fault == "late refresh" else "")
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    with Server(tmp_path / "home", PYTHONPATH=path) as server:
        page, meddler = new_context().new_page(), Meddler(fault)
        page.route_web_socket("**/stream", lambda browser: meddler.connect(browser))

        def button(name):
            return page.get_by_role("button", name=name).filter(visible=True).first

        visit(page, server.url)
        press(page, "Open suppliers")
        go_to(page, "Examples")
        open_tab(page, "Discuss")
        button("Vote by phone").click()
        phone, count = Phone(page.locator(".invitation a").get_attribute("href")), page.locator(".attendance .count")
        phone.join("Ann")
        expect(count).to_have_text("0 of 1 voted")
        meddler.is_armed = True

        button("End voting").click()
        expect(button("Record any votes")).to_be_visible()
        page.keyboard.press("Escape")
        for _ in range(2):
            phone.vote(100, 0, 0, 0)
            expect(count).to_have_text("1 of 1 voted")
            button("Reveal").click()
            button("Vote again").click()
            expect(count).to_have_text("0 of 1 voted")
            expect(button("Reveal")).to_be_visible()
        button("Type a vote").click()
        expect(button("Cast it")).to_be_visible()
