"""Statements and groups, made where a user makes them."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core.decision import with_limit, with_override
from mcda_core.insight.statement_effect import who_moved
from mcda_core.problem import Best
from mcda_core.project import Project
from mcda_core.statements import AtLeastAsImportant, Better, Earns, Flat, Shape, WeightBound
from mcda_core.workspace.statements import with_statement, with_weights_kept
from tests.app.grouped import GROUPS, small_scorecard, wide_project
from tests.app.harness import open_app, project_of, settle, text_of
from tests.app.synthetic import fitted
from tests.insight.tables import fixed, panel


class View:
    """One tab, with one popover or fold open. AppTest forgets both after every run, as a browser does not."""

    def __init__(self, page, tab, project, popover=None):
        self.open = {f"{page}-tab": tab} if tab else {}
        self.open |= {f"{popover}#0": True} if popover else {}
        self.app = open_app(page, project, **self.open)

    @property
    def project(self):
        return project_of(self.app)

    @property
    def text(self):
        return text_of(self.app)

    def widget(self, label):
        app = self.app
        kinds = (app.button, app.selectbox, app.radio, app.number_input, app.slider, app.text_input, app.multiselect)
        return next(each for kind in (*kinds, app.button_group) for each in kind if each.label.startswith(label))

    def fill(self, label, value):
        self.widget(label).set_value(value)
        return self

    def set(self, label, value):
        return self.fill(label, value).run()

    def press(self, label):
        self.widget(label).click()
        return self.run()

    def run(self):
        while True:
            for key, value in self.open.items():
                self.app.session_state[key] = value
            self.app.run()
            if not (jobs := list(self.app.session_state["_active_jobs"].values())):
                break
            assert all(job.ended.wait(120) for job in jobs)
        assert not self.app.exception and "Something went wrong" not in self.text
        return self


def sentences(project):
    return [str(each) for each in project.settings.statements]


def decided(project):
    problem = project.problem
    return {name: problem.classes[index] for name, index in zip(problem.names, project.decisions.decided, strict=True)}


def one_place(project=None):
    project = project or small_scorecard()
    return fitted(project.with_problem(with_limit(project.problem, "Good", "1")))


def test_at_a_limits_line_the_first_one_out_changes_places_with_the_last_one_in():
    start = one_place()
    view = View("results", "Decide", start, "pair-limit-0").press("Elm is better than Ash")
    assert (decided(view.project)["Elm"], decided(view.project)["Ash"]) == ("Good", "Poor")
    assert "2 decisions change: Ash from Good to Poor; Elm from Poor to Good." in view.text
    assert view.press("Undo").project is start
    assert "Added" not in view.text


def test_a_tie_at_the_line_is_offered_and_can_be_broken():
    project = small_scorecard()
    scores = project.problem.scores.copy()
    scores[1] = [60, 80]
    start = one_place(project.with_problem(replace(project.problem, scores=scores)))
    assert len(start.decisions.limits[0].tied) == 2
    after = View("results", "Decide", start, "pair-limit-0").press("Elm is better than Ash").project
    assert decided(after)["Elm"] == "Good" and not len(after.decisions.limits[0].tied)


def test_an_override_that_stands_in_the_way_is_named():
    start = one_place()
    start = start.with_problem(with_override(start.decisions, 2, "Good", "Our only source of spares"))
    view = View("results", "Decide", start, "pair-limit-0")
    assert "an override decides for Oak" in view.text
    assert "Yet Ash is Poor and Oak is Good: an override decides for Oak" in view.press("Ash is better than Oak").text


def test_kept_weights_cannot_give_way():
    view = View("results", "Decide", one_place(with_weights_kept(small_scorecard(), True)), "pair-limit-0")
    assert "weights are kept" in view.press("Elm is better than Ash").app.error[0].value
    assert not sentences(view.project)


def test_one_that_is_no_better_on_any_criterion_means_that_one_is_missing():
    view = View("model", "Statements", fitted(small_scorecard())).set("What about", "Alternatives")
    view.set("Another alternative", "Fir").press("Fir is better than Ash")
    assert "missing" in view.app.error[0].value and not sentences(view.project)


def test_why_claims_no_credibility_without_examples_and_offers_the_neighbours():
    view = View("results", "Why this class", fitted(small_scorecard()), "pair-why-1").set("Alternative", "Oak")
    assert "Credibility" not in view.text
    values = view.press("Oak is better than Elm").project.results.values
    assert values[2] > values[1]


def test_a_curve_is_corrected_on_its_card():
    view = View("model", "Curves", fitted(small_scorecard()), "correct-0")
    assert "not inside the curve" in view.fill("No gain above", 100).press("Add and learn again").text
    view.fill("No gain above", 50).press("Add and learn again")
    assert view.project.results.values == pytest.approx([0.68, 0.92, 0.76, 0.72, 0.32])
    assert "2 decisions change: Oak and Yew from Poor to Good." in view.text
    assert '"Before"' in view.app.get("plotly_chart")[0].proto.spec
    assert view.press("Remove").project.results.values == pytest.approx([0.68, 0.62, 0.58, 0.54, 0.2])


def test_levels_go_by_their_labels_and_a_new_answer_replaces_the_old():
    project = fitted(with_statement(Project("Test", panel(), fixed()), Earns("Service", "medium", 0.2)))
    view = View("model", "Curves", project, "correct-2").set("Correction", "A level earns a share of the full value")
    assert view.widget("A score of").options == ["medium"]
    model = view.fill("earns this share", 90).press("Add and learn again").project.fit.model
    assert model.marginal_value(2, np.array([1.0])) == pytest.approx(0.9 * model.weights[2], abs=1e-4)
    assert len(sentences(view.project)) == 1 and "It takes the place of" in view.text


def test_a_peak_is_offered_only_its_shape():
    project = Project("Test", panel().with_direction(0, Best(12)), fixed())
    options = View("model", "Curves", fitted(project), "correct-0").widget("Correction").options
    assert [each[each.index("(") :] for each in options] == ["(concave)", "(convex)"]


def test_no_gain_above_a_score_never_makes_a_better_one_worse():
    start = fitted(small_scorecard())
    view = View("data", None, start, "edit-0")
    assert not any(box.label == "Best score" for box in view.app.number_input)
    view.fill("No gain above", 80)
    after = view.press("Save").project
    assert after.problem.criteria[0].direction == "max" and after.settings.statements == (Flat("Quality", 80),)
    assert after.fit.model.marginal_value(0, np.array([40.0, 80, 90])) == pytest.approx([0.3, 0.6, 0.6])
    assert view.press("Undo").project is start

    view = View("data", None, after, "edit-0")
    view.fill("No gain above", None)
    assert not sentences(view.press("Save").project)


def test_a_peak_is_a_choice_of_its_own():
    view = View("data", None, Project("Test", panel()), "edit-0").set("Kind", "peak")
    view.fill("Best score", 12)
    assert view.press("Save").project.problem.criteria[0].direction == Best(12)


def test_a_group_is_made_renamed_with_its_statement_and_dissolved():
    view = View("data", None, Project("Test", panel(), fixed()), "new-group")
    view.fill("Name of the group", "Merit")
    view.fill("Its criteria", ["Quality", "Service"])
    grouped = view.press("Make the group").project
    assert grouped.problem.groups == {"Merit": (0, 2)} and "**Merit** :gray[· 2 criteria]" in view.text

    view = View("data", None, with_statement(grouped, WeightBound("Merit", 0.8)), "edit-group-0")
    view.fill("Name of the group", "Worth")
    view.fill("Its criteria", ["Quality", "Price"])
    (statement,) = view.press("Save group").project.settings.statements
    assert (statement.criterion, statement.members) == ("Worth", ("Quality", "Price"))

    view = View("data", None, view.project, "edit-group-0").press("Dissolve")
    assert not view.project.problem.groups and "The group Worth counts for at least 80%" in view.text


def test_a_group_takes_a_share_and_a_scorecard_shows_the_cost():
    view = View("model", "Statements", fitted(wide_project(is_scorecard=True))).set("Criterion", "Quality")
    assert not set(GROUPS["Quality"]) & set(view.widget("Other criterion").options)
    view.set("Kind of statement", "counts for a share of").fill("Share", (40, 40)).press("Add and learn again")
    assert view.project.fit.model.weights[5:10].sum() == pytest.approx(0.4, abs=1e-6)
    assert "Quality moves most, from 25% to 40%" in view.text and "Examples matched" not in view.text


def test_curves_come_group_by_group():
    view = View("model", "Curves", fitted(wide_project(is_scorecard=True)))
    assert view.widget("Group").options[:2] == ["Cost · 30%", "Quality · 25%"]
    view.set("Group", "Delivery · 20%")
    assert [name for names in GROUPS.values() for name in names if f"**{name}** :gray" in view.text] == [
        *GROUPS["Delivery"]
    ]


def test_a_long_list_comes_in_pages_with_the_ranges_as_a_line():
    problem = panel().with_assignment(np.array([31, 32]), [0, 1, 0], open_end=1)
    statements = [WeightBound("Price", at_most=share / 100) for share in range(51, 100)] + [Shape("Quality", "concave")]
    view = View("model", "Statements", fitted(Project("Test", problem, fixed(statements=statements))))
    assert sum(button.label == "Remove" for button in view.app.button) == 10 and "1 to 10 of 50" in view.text
    assert "2 examples give only a range: S31 is Fair or better and S32 is Fair or better" in view.text
    assert not any("concave" in each for each in sentences(view.set("Show", "Curves").press("Remove").project))


def test_statements_that_conflict_are_marked_and_can_be_added_to_and_removed():
    clash = (WeightBound("Price", 0.7), Shape("Quality", "concave"), WeightBound("Service", 0.7))
    view = View("data", None, Project("Test", panel(), fixed(statements=clash)))
    view.open["early-statements"] = True
    view.run()
    assert view.text.count("[Conflict]") == 2
    assert view.press("Add the statement").project.settings.statements[-1] == AtLeastAsImportant("Quality", "Price")
    assert view.press("Remove").press("Remove").project.fit is not None and "[Conflict]" not in view.text


def test_every_kind_can_be_made_and_removed_before_there_is_an_example():
    view = View("data", None, Project("Test", panel(n_examples=0)))
    view.open["early-statements"] = True
    assert "once there are examples or weights" in view.run().press("Add the statement").text
    view.set("What about", "Curves").fill("No gain above", 15).press("Add the statement")
    view.set("Correction", "A score earns a share of the full value").fill("A score of", 5).press("Add the statement")
    view.set("Correction", "Each improvement is worth less (concave)").press("Add the statement")
    view.set("What about", "Alternatives").press("S0 is better than S1")
    assert [type(each) for each in view.project.settings.statements] == [AtLeastAsImportant, Flat, Earns, Shape, Better]
    for _ in range(5):
        view.press("Remove")
    assert not sentences(view.project)


def test_a_vote_that_holds_a_decision_is_named():
    free = fitted(Project("Test", panel(n_examples=40), fixed()))
    bound = fitted(with_statement(free, WeightBound("Service", 0.8)))
    (said,) = who_moved(free.decisions, bound.decisions)
    assert said.startswith("No decision changes.") and said.endswith("stand, because of a class that was given.")


def test_a_surprise_is_offered_against_examples_that_the_model_ranks_the_other_way():
    problem = panel()
    row = next(row for row in np.argsort(problem.scores[:30, 1]) if problem.credibilities[row, 0])
    project = fitted(Project("Test", problem.with_assignment(row, [0, 0, 1]), fixed()))
    view = View("examples", "Contradictions", project, f"pair-surprise-{row}").press(f"S{row} is better than")
    (statement,) = view.project.settings.statements
    rival, values = problem.names.index(statement.worse.name), view.project.results.values
    assert isinstance(statement, Better) and project.results.values[rival] >= project.results.values[row]
    assert values[row] > values[rival]


@pytest.mark.parametrize(
    ("page", "tabs"),
    [
        ("data", ["Table"]),
        ("examples", ["Assign", "Discuss", "Ballots", "Disagreement", "Contradictions"]),
        ("results", ["Decide", "Why this class", "Points table"]),
    ],
)
def test_every_view_copes_with_a_wide_scorecard(page, tabs):
    app = open_app(page, fitted(wide_project(is_scorecard=True)))
    for tab in tabs:
        app.session_state[f"{page}-tab"] = tab
        assert not settle(app).error, tab
