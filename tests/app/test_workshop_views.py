import json
from dataclasses import replace

import numpy as np
import pytest

from mcda_core.fit import learn
from mcda_core.insight import next_questions, pool_ballots
from mcda_core.problem import Ballot, Criterion, Problem
from mcda_core.problem.participation import abstentions
from mcda_core.project import Project, Snapshot
from mcda_core.statements import WeightBound
from tests.app.harness import open_app, press, project_of, settle, text_of
from tests.insight.tables import CRITERIA, fixed, panel

TABS = {
    "examples": ("Discuss", "Ballots", "Disagreement", "Contradictions"),
    "model": ("Statements", "How sure", "Snapshots"),
    "results": ("Why this class", "What would it take", "Firm or borderline"),
}


def on_tab(tab, project):
    page = next(page for page, tabs in TABS.items() if tab in tabs)
    return open_app(page, project, **{f"{page}-tab": tab})


def act(app, tab, label):
    """AppTest does not send the open tab back, as a browser does."""
    app.session_state[next(f"{page}-tab" for page, tabs in TABS.items() if tab in tabs)] = tab
    return press(app, label) if label else settle(app)


def learned(problem, settings=None):
    settings = settings or fixed()
    fit = learn(problem, settings)
    return Project("Test", problem, settings, fit, (Snapshot("Earlier", fit),))


def awkward():
    """Gaps, a constant criterion, an empty class, repeated names, the paper's objective and rule, and priorities."""
    base = panel(noise=0.15)
    scores = np.column_stack([base.scores, np.full(40, 7.0)])
    scores[[2, 30], 0] = scores[30, 2] = np.nan
    table = replace(base, names=("Twin",) * 40, criteria=(*CRITERIA, Criterion("Same")), scores=scores)
    ballots = [Ballot(name, panel(noise=noise).credibilities) for name, noise in (("A", 0.1), ("B", 0.3))]
    problem = pool_ballots(table, ballots).with_classes([*base.classes, "Unused"])
    project = learned(problem, fixed("spline", "consistency", statements=[WeightBound("Service", 0.4)]))
    return replace(project, fit=project.fit.prioritize(["Fair"]))


def tiny():
    return learned(Problem(("A", "B"), (Criterion("x", "min"),), [[2e-9], [1e-9]], ("No", "Yes"), np.eye(2)))


def outdated():
    """A snapshot on other criteria, a statement on a criterion that has gone, and a model that is out of date."""
    whole = learned(panel())
    cut = learned(replace(whole.problem, criteria=CRITERIA[1:], scores=whole.problem.scores[:, 1:]))
    return replace(cut, snapshots=whole.snapshots, settings=fixed(statements=[WeightBound("Quality", 0.5)]))


@pytest.mark.parametrize("make", [awkward, tiny, outdated])
def test_every_view_copes_with_an_unusual_project(make):
    project = make()
    for tab in (tab for tabs in TABS.values() for tab in tabs):
        app = on_tab(tab, project)
        assert not app.error, tab
        assert any(each.children for each in app.tabs), tab


def test_a_workshop_starts_from_nothing_by_a_show_of_hands():
    problem = panel(n_examples=0)
    app = on_tab("Discuss", Project("Test", problem, fixed()))
    act(app, "Discuss", "Record and go on")
    assert "No hands were counted" in text_of(app)
    for hands in ([3, 1, 0], [0, 0, 5]):
        row = next_questions(project_of(app).problem)[0].row
        for box, number in zip(app.number_input, hands, strict=True):
            box.set_value(number)
        act(app, "Discuss", "Record and go on")
        assert project_of(app).problem.credibilities[row] * project_of(app).problem.weights[row] == pytest.approx(hands)
    assert project_of(app).fit is not None
    assert not project_of(app).is_outdated


def test_a_valued_vote_that_is_left_alone_keeps_its_shares():
    votes = np.zeros((2, 40, 3))
    votes[:, 0] = [[0.7, 0.3, 0], [0, 0, 1]]
    problem = pool_ballots(panel(n_examples=40), [Ballot("A", votes[0]), Ballot("B", votes[1])])
    app = on_tab("Discuss", Project("Test", problem, fixed()))
    assert "The group is split on this one." in text_of(app)
    next(group for group in app.button_group if group.label == "B").set_value(["Fair"])
    act(app, "Discuss", "Record and go on")
    assert project_of(app).problem.credibilities[0] == pytest.approx([0.35, 0.65, 0])
    assert "Nothing is left on the agenda" in text_of(app)


def test_a_participant_needs_a_name_of_their_own():
    app = on_tab("Ballots", Project("Test", panel()))
    for name, complaint in (("Ann", ""), (" ", "Type the participant's name"), ("Ann", "More than one person")):
        app.text_input(key="new-participant").set_value(name)
        assert complaint in text_of(act(app, "Ballots", "Add participant"))
    assert [ballot.participant for ballot in project_of(app).problem.ballots] == ["Ann"]


def test_exclusion_keeps_the_assignment():
    problem = panel()
    best = int((problem.scores[:30] @ [1, -1, 4]).argmax())
    app = on_tab("Contradictions", learned(problem.with_assignment(best, [1, 0, 0])))
    app.toggle(key=f"clashing-scores-{best}").set_value(True)
    assert act(app, "Contradictions", "").dataframe[0].value[str(best)].tolist()[:2] == [
        "Poor",
        f"{problem.scores[best, 0]:g}",
    ]
    after = project_of(act(app, "Contradictions", "Exclude")).problem
    assert np.flatnonzero(after.excluded).tolist() == [best]
    assert after.is_example[best]
    assert "No contradiction among 29 examples" in text_of(app)


def test_a_conflict_is_named_and_not_added():
    statements = (WeightBound("Price", 0.9), WeightBound("Service", at_most=0.5))
    app = on_tab("Statements", learned(panel(), fixed(statements=statements)))
    app.selectbox(key="stated-kind").set_value("counts for a share of")
    act(act(app, "Statements", ""), "Statements", "Add and learn again")
    message = app.error[0].value.replace("\\", "")
    assert '"Price counts for at least 90%"; "Quality counts for at least 20%"' in message
    assert "Service" not in message
    assert project_of(app).settings.statements == statements
    assert project_of(act(app, "Statements", "Remove")).fit.settings.statements == statements[:1]


def test_snapshots_get_names_of_their_own():
    app = act(on_tab("Snapshots", learned(panel())), "Snapshots", "Take a snapshot")
    app.text_input(key="snapshot-name").set_value("Earlier")
    assert "is taken" in text_of(act(app, "Snapshots", "Take a snapshot"))
    assert [snapshot.name for snapshot in project_of(app).snapshots] == ["Earlier", "Snapshot 2"]


def test_a_plan_can_be_tried_and_kept_and_leaves_fixed_criteria_alone():
    tab, project = "What would it take", learned(panel())
    row = int(np.flatnonzero((project.results.assigned == 1) & ~project.problem.is_example)[0])
    app = on_tab(tab, project)
    app.selectbox(key="focus").set_value(project.problem.labels[row])
    act(app, tab, "").button_group(key="changeable").set_value(["Price", "Service"])
    for label in ("", "Try it", "Add to the table"):
        act(app, tab, label)
    after = project_of(app)
    assert [criterion.changeable for criterion in after.problem.criteria] == [False, True, True]
    assert after.problem.scores[-1, 0] == project.problem.scores[row, 0]
    assert after.results.assigned[-1] == 2
    assert not after.is_outdated


def with_three_voters():
    """Nobody has voted yet."""
    return Project("Test", replace(panel(), ballots=tuple(Ballot(name, np.zeros((40, 3))) for name in "ABC")), fixed())


def pick(app, participant, name):
    next(group for group in app.button_group if group.label == participant).set_value([name])
    return act(app, "Discuss", "")


def stand_aside(app, reason, names):
    app.session_state["abstaining"] = True
    next(each for each in act(app, "Discuss", "").multiselect if each.label == reason).set_value(names)
    app.session_state["abstaining"] = True
    return act(app, "Discuss", "")


def on_record(app):
    return [(each.row, each.participant, each.reason) for each in abstentions(project_of(app).problem)]


def test_without_phones_a_conflict_replaces_a_picked_vote_and_stands_when_the_rest_are_recorded():
    app, row = on_tab("Discuss", with_three_voters()), next_questions(panel())[0].row
    pick(pick(app, "A", "Good"), "B", "Poor")
    stand_aside(stand_aside(app, "Conflict of interest", ["B"]), "Abstained", ["C"])
    assert "B (conflict of interest)" in [each.value for each in app.text]
    assert project_of(act(app, "Discuss", "Record and go on")).problem.given([row]) == ["Good"]
    assert on_record(app) == [(row, "B", "conflict"), (row, "C", "abstained")]
    listed = on_tab("Disagreement", project_of(app)).dataframe[-1].value
    assert listed["Who"].tolist() == ["Abstained: C. Conflict of interest: B."]


def test_a_conflict_can_be_declared_in_a_show_of_hands():
    app, row = on_tab("Discuss", Project("Test", panel(), fixed())), next_questions(panel())[0].row
    app.number_input[0].set_value(4)
    stand_aside(app, "Conflict of interest", ["Ann"])
    assert project_of(act(app, "Discuss", "Record and go on")).problem.given([row]) == ["Poor"]
    assert on_record(app) == [(row, "Ann", "conflict")]


def test_without_phones_undo_goes_back_to_the_votes_that_were_skipped():
    app, row = on_tab("Discuss", with_three_voters()), next_questions(panel())[0].row
    pick(app, "A", "Good")
    for label in ("Skip", "Undo", "Record and go on"):
        act(app, "Discuss", label)
    assert project_of(app).problem.given([row]) == ["Good"]


def test_recording_hands_leaves_the_votes_that_were_picked_by_name():
    app = pick(on_tab("Discuss", with_three_voters()), "A", "Good")
    app.button_group(key="voting-way").set_value("Show of hands")
    act(app, "Discuss", "").number_input[0].set_value(4)
    (picks,) = act(app, "Discuss", "Record and go on").session_state["_workspace"].scratch.picks
    assert (picks.by_name, picks.hands) == ({"A": (0, 0, 1)}, (0, 0, 0))


def test_the_grid_of_ballots_takes_and_shows_abstentions_and_says_when_a_range_is_replaced():
    project = with_three_voters()
    app = on_tab("Ballots", replace(project, problem=project.problem.with_assignment(1, [0, 1, 0], open_end=1)))
    edits = {0: {"vote-0": "Abstained", "vote-1": "Conflict of interest"}, 1: {"vote-2": "Poor"}}
    # AppTest's public way to edit a grid skips its callback.
    states, edited = app._tree.get_widget_states(), {"edited_rows": edits, "added_rows": [], "deleted_rows": []}
    states.widgets.add(id=app.dataframe[0].proto.id, string_value=json.dumps(edited))
    app.session_state["examples-tab"] = "Ballots"
    assert 'replaced "Fair or better"' in text_of(app._run(states))
    assert on_record(app) == [(0, "A", "abstained"), (0, "B", "conflict")]
    assert app.dataframe[0].value.iloc[0, 1:3].tolist() == ["Abstained", "Conflict of interest"]
