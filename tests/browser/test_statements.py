from playwright.sync_api import expect

from mcda_core.decision import with_limit
from tests.app.grouped import small_scorecard
from tests.app.synthetic import fitted
from tests.browser.harness import go_to, open_project, open_tab, press, wait_until_idle


def unfold(page, label):
    page.get_by_text(label).first.click()
    wait_until_idle(page)


def test_a_pair_at_the_line_and_a_curve_on_its_card(page):
    project = small_scorecard()
    open_project(page, fitted(project.with_problem(with_limit(project.problem, "Good", "1"))))
    go_to(page, "Results")
    open_tab(page, "Rules, limits")
    unfold(page, "Which is better?")
    press(page, "Elm is better than Ash")
    expect(page.get_by_text("The last one in is Elm, and the first one out is Ash")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("The last one in is Ash, and the first one out is Elm")).to_be_visible()

    go_to(page, "Model")
    open_tab(page, "Curves")
    unfold(page, "Correct this curve")
    page.get_by_role("spinbutton", name="No gain above").fill("50")
    press(page, "Add and learn again")
    expect(page.get_by_text("Ash from Good to Poor; Elm from Poor to Good")).to_be_visible()
