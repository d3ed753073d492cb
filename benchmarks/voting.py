"""200 simulated phones vote within two seconds, while Chromium shows the count: python -m benchmarks.voting"""

import os
import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

from mcda_core.voting.journal import Journal
from tests.browser.harness import Server, go_to, open_tab, press, visit
from tests.voting.phones import Phone

N_PHONES, SECONDS, ROUNDS = 200, 2.0, 5
_WATCH = """count => new Promise(done => {
    const timer = setInterval(() => {
        if (document.querySelector(".attendance .count")?.textContent !== count) return;
        clearInterval(timer);
        done(Date.now() / 1000);
    }, 10);
})"""


def one_round(page: Page, phones: list[Phone], home: Path) -> str:
    """Every phone also asks for news once a second, as the real page does."""
    question, start = phones[0].ask()["question"]["id"], time.time() + 0.5

    def take_part(number: int) -> tuple[float, float]:
        moment = start + SECONDS * number / N_PHONES
        for at in np.arange(start + number / N_PHONES, start + SECONDS + 1):
            if at > moment:
                break
            time.sleep(max(at - time.time(), 0))
            phones[number].ask()
        time.sleep(max(moment - time.time(), 0))
        answer = phones[number].vote(*(100 * np.eye(4, dtype=int)[number % 4]).tolist(), question=question)
        received = time.time()
        assert answer["status"] == 200, answer
        while time.time() + 1 < start + SECONDS + 1:
            time.sleep(1)
            phones[number].ask()
        return received, received - moment

    with ThreadPoolExecutor(N_PHONES) as pool:
        results = pool.map(take_part, range(N_PHONES))
        shown = page.evaluate(_WATCH, f"{N_PHONES} of {N_PHONES} voted")
        received, waits = np.array(list(results)).T
    state = Journal(next(home.rglob("*.voting.jsonl"))).read()
    ids = {member.name: member.id for member in state.members.values()}
    kept = sum(state.questions[-1].votes[ids[f"Phone {number}"]][number % 4] == 100 for number in range(N_PHONES))
    return f"{kept} on disk; slowest receipt {waits.max():.2f} s; count {shown - received.max():.2f} s after the last"


if __name__ == "__main__":
    os.environ.update(CREDISORT_VOTING_HOST="127.0.0.1", CREDISORT_VOTING_PORT="0")
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, sync_playwright() as playwright:
        projector = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        visit(projector, server.url)
        press(projector, "Open suppliers")
        go_to(projector, "Examples")
        open_tab(projector, "Discuss")
        projector.get_by_role("button", name="Vote by phone").click()
        url = projector.locator(".invitation a").get_attribute("href")
        room = [Phone(url) for _ in range(N_PHONES)]
        assert all(phone.join(f"Phone {number}")["joined"] for number, phone in enumerate(room))
        for _ in range(ROUNDS):
            projector.evaluate(_WATCH, f"0 of {N_PHONES} voted")
            print(one_round(projector, room, Path(folder)))
            projector.get_by_role("button", name="Skip").first.click()
