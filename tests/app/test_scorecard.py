"""From a scorecard to results, with no example, with a few, and with many."""

from dataclasses import replace

import numpy as np
import pytest

from mcda_core.problem import Criterion, Problem
from mcda_core.problem.criterion import Scale
from mcda_core.problem.scorecard_edits import with_cut_offs, with_group, with_weights
from mcda_core.project import Project
from mcda_core.settings import Settings
from mcda_core.ui.scorecard.ruler import Ruler
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of
from tests.app.synthetic import fitted, synthetic_project

CLASSES = ("Reject", "Reserve", "Fund")
WEIGHTS = {"Quality": 50, "Impact": 30, "Team": 20}
MODEL_TABS = ("Weights and classes", "Curves", "Quality", "Statements", "How sure", "Snapshots")
RESULTS_TABS = ("Assignments", "Decide", "Overview", "Why this class", "What would it take", "Firm or borderline")


def marked(classes=CLASSES):
    """Synthetic marks from 1 to 5. Under `WEIGHTS`, the first row has a weighted mean of exactly 3.4."""
    marks = np.random.default_rng(1).integers(1, 6, (40, 3)).astype(float)
    marks[0] = 3, 3, 5
    criteria = tuple(Criterion(name, scale=Scale(1, 5)) for name in WEIGHTS)
    return Problem(tuple(f"Bid {row + 1}" for row in range(40)), criteria, marks, classes)


def scorecard(n_examples=0, keep=False):
    """Its examples go by Team alone, against the stated weights."""
    problem = with_cut_offs(with_weights(marked(), WEIGHTS), {"Reserve": 0.4, "Fund": 0.6})
    rows = np.arange(n_examples)
    problem = problem.with_assignment(rows, np.eye(3)[np.digitize(problem.scores[rows, 2], (2.5, 3.5))])
    return Project("Bids", problem, Settings(marginal="linear", keep_weights=keep))


def type_number(app, label, number):
    return settle(next(each for each in app.number_input if each.label == label).set_value(number))


def send(text):
    app = open_app()
    return settle(app.file_uploader[0].set_value(("bids.csv", text.encode(), "text/csv")))


def undo(app):
    app.session_state["_workspace"].undo()
    return settle(app)


def test_the_guard_leads_through_the_classes_to_a_weighted_sum():
    app = open_app("results", Project("Bids", marked(classes=())))
    assert "Assign some examples, or enter your weights" in text_of(app)
    press(go_to(press(app, "Enter your weights"), "model"), "Use these classes")
    for name, weight in WEIGHTS.items():
        type_number(app, f"Weight of {name}", weight)
    project = project_of(app)
    assert not project.is_outdated
    np.testing.assert_allclose(1 + 4 * project.results.values, project.problem.scores @ (0.5, 0.3, 0.2))
    assert "equal size" in " ".join(each.value for each in app.warning)

    earlier = project_of(undo(app))
    assert not earlier.is_outdated
    np.testing.assert_allclose(earlier.fit.model.weights, np.array([50, 30, 10]) / 90)


def test_a_cut_off_typed_in_points_is_inclusive():
    app = open_app("model", Project("Bids", with_weights(marked(), WEIGHTS)))
    type_number(type_number(app, "Reserve begins at", 2.5), "Fund begins at", 3.4)
    tenths = project_of(app).problem.scores.astype(int) @ (5, 3, 2)
    assert project_of(app).results.assigned.tolist() == np.digitize(tenths, (25, 34)).tolist()
    assert "equal size" not in text_of(app)
    table = go_to(app, "results").dataframe[0].value.set_index("name")
    assert (table.loc["Bid 1", "points"], list(table.loc["Bid 1", "class"])) == (pytest.approx(3.4), ["Fund"])
    assert not [name for name in table if name.startswith("class-")]


@pytest.mark.parametrize(
    ("label", "number", "advice"),
    [
        ("Fund begins at", 7, "Type a number from 1 to 5"),
        ("Fund begins at", 2, '"Reserve" begins at 2.6'),
        ("Weight of Team", -1, "must be a number, 0 or more"),
    ],
)
def test_a_refused_number_changes_nothing_and_leaves_its_field(label, number, advice):
    project = fitted(scorecard())
    app = type_number(open_app("model", project), label, number)
    assert advice in text_of(app)
    assert project_of(app) is project
    assert number not in [each.value for each in app.number_input]


def test_a_group_divides_its_weight_among_its_criteria():
    problem = marked()
    criteria = tuple(replace(each, group="Merit" if each.name != "Team" else "People") for each in problem.criteria)
    app = open_app("model", Project("Bids", with_weights(replace(problem, criteria=criteria), WEIGHTS)))
    type_number(type_number(app, "Weight of Merit", 40), "Weight of People", 60)
    np.testing.assert_allclose(project_of(app).fit.model.weights, (0.25, 0.15, 0.6))
    assert "People** counts most (60%)" in text_of(app)


def test_a_first_weight_within_a_group_leaves_the_others_their_equal_parts():
    problem = with_weights(with_group(marked(), "Merit", ["Quality", "Impact"]), {"Merit": 80, "Team": 20})
    app = type_number(open_app("model", Project("Bids", problem)), "Weight of Quality", 30)
    np.testing.assert_allclose(project_of(app).fit.model.weights, (0.6, 0.2, 0.2))


def test_a_scale_with_its_best_end_lower_turns_the_criterion_round():
    app = open_app("model", fitted(scorecard()))
    app.session_state["swing-scale-0@0"] = True
    settle(app)
    for field, text in zip(app.text_input, ("10", "0"), strict=True):
        field.set_value(text)
    app.session_state["swing-scale-0@0"] = True
    project = project_of(press(app, "Set the scale"))
    quality, impact, team = project.problem.scores.T
    expected = 0.5 * (10 - quality) / 10 + 0.3 * (impact - 1) / 4 + 0.2 * (team - 1) / 4
    np.testing.assert_allclose(project.results.values, expected)
    assert "in percent" in text_of(app)


def test_removing_the_scorecard_is_one_step():
    app = press(open_app("model", fitted(scorecard())), "Remove the scorecard")
    assert (project_of(app).problem.stated_weights, project_of(app).fit) == (None, None)
    assert "enter your weights" in text_of(app)
    assert project_of(undo(app)).fit.is_scorecard


def test_a_file_with_weights_goes_straight_on():
    app = send("Bid,Quality (1-5),Impact (1-5)\nWeight,75,25\nA,5,4\nB,1,2\nC,3,3\nD,4,1\nE,2,5\nF,2,1\n")
    assert "Your weights: Quality (1-5) 75% and Impact (1-5) 25%" in text_of(app)
    press(go_to(press(app, "Sort now"), "results"), "Use these classes")
    assert "6 alternatives sorted" in text_of(app)


def test_the_owners_total_is_adopted_with_its_bands():
    marks = marked().scores.astype(int)
    tenths = marks @ (5, 3, 2)
    classes = np.array(CLASSES)[np.digitize(tenths, (25, 35))]
    rows = [f"Bid {row},{a},{b},{c},{tenths[row] / 10},{classes[row]}" for row, (a, b, c) in enumerate(marks)]
    app = press(send("\n".join(["Bid,Quality,Impact,Team,Total,Class", *rows])), "Use its weights and cut-offs")
    problem = project_of(app).problem
    np.testing.assert_allclose(problem.stated_weights, (0.5, 0.3, 0.2), atol=1e-6)
    assert len(problem.cut_offs) == 2


@pytest.mark.parametrize(("n_examples", "keep"), [(0, False), (1, False), (6, False), (6, True), (30, True)])
def test_every_view_is_true_of_a_scorecard(n_examples, keep):
    app, texts = open_app("data", fitted(scorecard(n_examples, keep))), []
    for page, tabs in {"model": MODEL_TABS, "results": RESULTS_TABS}.items():
        for tab in tabs:
            app.session_state[f"{page}-tab"] = tab
            texts.append(text_of(go_to(app, page)))
            assert not app.error
    texts += [text_of(go_to(app, page)) for page in ("data", "examples", "compare", "priorities")]
    said = "\n".join(texts)
    assert " 0 examples" not in said
    assert ("of the time" in said) == (n_examples >= 10)
    assert n_examples or "credib" not in "\n".join(texts[:-4]).lower()


def test_a_scorecard_takes_levels_gaps_and_criteria_that_it_cannot_weigh():
    criteria = (
        Criterion("**Price** <b>", "min", unit="EUR"),
        Criterion("Service", levels=("low", "high")),
        Criterion("Region", "category", levels=("north", "south")),
        Criterion("Same"),
        Criterion("Empty"),
    )
    scores = np.array([[np.nan, 1, 0, 2, np.nan], [400, 0, 1, 2, np.nan], [900, np.nan, np.nan, 2, np.nan]])
    app = press(
        open_app("model", Project("Odd", Problem(tuple("ABC"), criteria, scores, CLASSES))), "Enter your weights"
    )
    assert "Going from] 900 EUR :gray[to] 400 EUR" in text_of(go_to(app, "model"))
    np.testing.assert_allclose(project_of(app).results.values, (0.75, 0.5, 0.25))
    for page, tabs in {"model": MODEL_TABS, "results": RESULTS_TABS}.items():
        for tab in tabs:
            app.session_state[f"{page}-tab"] = tab
            assert not go_to(app, page).error


def test_kept_weights_list_the_examples_that_they_contradict():
    app = open_app("model", fitted(scorecard(30)))
    assert "You said that Team counts 20%" in text_of(app)
    assert project_of(app).fit.model.weights[2] > 0.5

    project = project_of(settle(app.toggle[0].set_value(True)))
    np.testing.assert_allclose(project.fit.model.weights, (0.5, 0.3, 0.2))
    marks = project.problem.scores[:30].astype(int)
    differ = np.digitize(marks @ (5, 3, 2), (26, 34)) != np.digitize(marks[:, 2], (2.5, 3.5))
    assert set(app.dataframe[0].value["name"]) == {f"Bid {row + 1}" for row in np.flatnonzero(differ)}
    assert not app.segmented_control


def test_priorities_that_kept_weights_end_are_said_to():
    project = fitted(scorecard(30))
    app = open_app("model", replace(project, fit=project.fit.prioritize(["Fund"])))
    assert "Your priorities no longer apply" in text_of(settle(app.toggle[0].set_value(True)))
    assert "you have chosen to keep them" in text_of(go_to(app, "priorities"))


def test_a_weight_that_no_scorecard_can_use_is_explained_and_can_be_mended():
    problem = with_weights(marked(), WEIGHTS).with_direction(2, "peak")
    app = open_app("results", Project("Bids", problem))
    assert "State its best score" in text_of(app)
    type_number(go_to(press(app, "See the weights"), "model"), "Weight of Team", 0)
    assert "40 alternatives sorted" in text_of(go_to(app, "results"))


def test_people_with_examples_alone_see_one_quiet_button():
    app = open_app("model", fitted(synthetic_project()))
    assert not app.number_input and not app.toggle
    assert press(app, "Enter your weights").number_input[0].label == "Weight of Price"


@pytest.mark.parametrize(("ends", "step"), [((1, 5), 0.05), ((0, 10), 0.1), ((0, 100), 1), ((-3, 3), 0.05)])
def test_a_dragged_cut_off_rests_on_round_numbers(ends, step):
    ruler = Ruler(*ends)
    assert ruler.stops == np.arange(ends[0], ends[1] + step / 2, step).round(2).tolist()
    assert [ruler.mark(ruler.value(stop)) for stop in ruler.stops] == ruler.stops
