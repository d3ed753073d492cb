import pytest
from playwright.sync_api import expect

from mcda_core.files.project_file import read_project
from mcda_core.problem.pooling import rounds_on
from tests.browser.harness import Server, go_to, open_tab, press, visit

NAMES = ["Quality engineer", "Ann", "Bob", "Cai", "<b>Di</b>"]


def click(page, name):
    """The count refreshes itself twice a second, so this page is never idle."""
    page.get_by_role("button", name=name).filter(visible=True).first.click()


def tap(phone, *classes, received):
    for name in classes:
        phone.get_by_role("button", name=name).click()
    expect(phone.get_by_role("status")).to_contain_text(f"Received: {received}.")


def on_the_card(page, phones):
    name = page.locator(".discussion-card .name").inner_text()
    for phone in phones:
        expect(phone.locator("#name")).to_have_text(name)
    return name


def record(page, name):
    click(page, "Reveal")
    click(page, "Record and go on")
    expect(page.locator(".discussion-card .name")).not_to_have_text(name)
    expect(page.get_by_text(f"{name}: ")).to_contain_text("The model now: ")  # The model has been learned again.


def test_five_phones_vote_in_three_rounds_through_a_reload_and_a_killed_server(new_context, tmp_path):
    with Server(tmp_path) as server:
        page, count = new_context().new_page(), ".attendance .count"
        visit(page, server.url)
        press(page, "Open suppliers")
        go_to(page, "Examples")
        open_tab(page, "Discuss")
        expect(page.get_by_text("without encryption")).to_be_visible()
        click(page, "Vote by phone")
        url = page.locator(".invitation a").get_attribute("href")
        assert url.startswith("http://127.0.0.1:")

        phones = [new_context(viewport={"width": 360, "height": 640}, is_mobile=True).new_page() for _ in NAMES]
        phones[0].goto("http://" + page.locator(".invitation .address").inner_text())
        phones[0].get_by_label("The code on the screen").fill(page.locator(".invitation .code").inner_text())
        click(phones[0], "Go on")
        for phone, name in zip(phones, NAMES, strict=True):
            if phone is not phones[0]:
                phone.goto(url)
            phone.get_by_label("Your name").fill(name)
            click(phone, "Join")
        expect(page.locator(count)).to_have_text("0 of 5 voted")
        expect(page.locator(".attendance")).to_contain_text("<b>Di</b>")

        # A first round, revealed without waiting for the fifth.
        first = on_the_card(page, phones)
        for phone in phones[:4]:
            tap(phone, "Poor", received="Poor")
        tap(phones[0], "Good", received="Good")
        phones[0].reload()
        expect(phones[0].get_by_role("status")).to_contain_text("Received: Good.")
        page.reload()
        expect(page.locator(count)).to_have_text("4 of 5 voted")
        expect(page.locator(".revealed")).to_have_count(0)
        click(page, "Reveal")
        expect(page.locator(".revealed")).to_contain_text("Ann, Bob, Cai")
        expect(phones[4].get_by_role("button", name="Poor")).to_have_text("Poor3")

        # A second on the same alternative, with a split, and a typed vote.
        click(page, "Vote again")
        for phone in phones[:4]:
            expect(phone.locator("#stage")).to_contain_text("Round 2")
            tap(phone, "Good", received="Good")
        phones[4].get_by_label("Split between two classes").check()
        tap(phones[4], "Good", "Fair", received="Good 50%, Fair 50%")
        phones[4].get_by_role("slider").fill("70")
        tap(phones[4], received="Good 70%, Fair 30%")
        click(page, "Type a vote")
        for label, text in (("Voter", "Safety officer"), ("Their vote", "Excellent")):
            page.get_by_role("combobox", name=label).click()
            page.get_by_role("combobox", name=label).fill(text)
            page.get_by_role("option", name=text, exact=True).click()
        click(page, "Cast it")
        expect(page.locator(count)).to_have_text("6 of 6 voted")
        record(page, first)

        # A third, in the middle of which the server dies.
        second = on_the_card(page, phones)
        for phone in phones[:3]:
            tap(phone, "Fair", received="Fair")
        server.kill()
        click(phones[3], "Excellent")
        expect(phones[3].get_by_role("status")).to_contain_text("Not confirmed yet")
        server.start()
        tap(phones[3], received="Excellent")
        expect(page.locator(count)).to_have_text("4 of 6 voted")
        assert page.locator(".invitation a").get_attribute("href") == url
        record(page, second)

        click(page, "End voting")
        click(page, "Record any votes")
        expect(page.get_by_role("button", name="Vote by phone")).to_be_visible()
        expect(phones[0].locator("body")).to_contain_text("Voting has ended.")
        assert "Traceback" not in server.log.read_text()

    problem = read_project(next(tmp_path.rglob("*.credisort.json")).read_bytes()).problem
    rows = [problem.labels.index(name) for name in (first, second)]
    assert problem.credibilities[rows[0]] == pytest.approx([0, 0.3 / 6, 4.7 / 6, 1 / 6])
    assert problem.credibilities[rows[1]] == pytest.approx([0, 0.75, 0, 0.25])
    assert [len(votes) for votes in rounds_on(problem, rows[0])] == [4, 6]
    assert len(problem.ballots) == 9
