import base64
import io
import os
import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from mcda_core.problem import Criterion, TableColumn
from mcda_core.problem.participation import abstentions
from mcda_core.problem.pooling import rounds_on
from mcda_core.project import Project
from mcda_core.ui.visitor import DESK
from mcda_core.voting import hall
from mcda_core.workspace.store import ProjectStore
from tests.app.harness import go_to, open_app, press, project_of, settle, text_of
from tests.insight.tables import fixed, panel
from tests.voting.phones import Phone


@pytest.fixture
def app():
    yield open_app("examples", Project("Test", panel(), fixed()), **{"examples-tab": "Discuss"})
    for path in hall.open_in(ProjectStore(DESK).folder):
        hall.end(path)


def act(app, label="", **state):
    """AppTest does not send the open tab or menu back, as a browser does."""
    for key, value in {"examples-tab": "Discuss", **state}.items():
        app.session_state[key] = value
    return press(app, label) if label else settle(app)


def the_room():
    (path,) = hall.open_in(ProjectStore(DESK).folder)
    return hall.room_at(path)


def phone_in(app, name):
    if not hall.open_in(ProjectStore(DESK).folder):
        act(app, "Vote by phone")
    phone = Phone(hall.url_of(the_room().state))
    phone.join(name)
    return phone


def in_menu(app, menu, label=""):
    act(app, **{menu: True})
    return act(app, label, **{menu: True}) if label else app


def change(app, **fields):
    """Edit the table as another page would."""
    project = project_of(app)
    app.session_state["_workspace"].change(project.with_problem(replace(project.problem, **fields)), "Edit")
    return project_of(app).problem


def shown(phone, *parts):
    question = phone.ask()["question"]
    return [question[part] for part in parts]


def on_record(app):
    return [(each.participant, each.reason) for each in abstentions(project_of(app).problem)]


def screen(app):
    return text_of(app) + "".join(each.proto.body for each in app.get("html") if "<style>" not in each.proto.body)


def test_no_port_opens_before_the_press(app):
    assert "without encryption" in text_of(app)
    assert hall.open_in(ProjectStore(DESK).folder) == []


def test_a_self_paced_list_is_recorded_in_one_step_and_the_port_closes(app):
    before = project_of(app)
    app.toggle(key="phones-self-paced").set_value(True)
    act(app).number_input(key="phones-length").set_value(3)
    phone, names = phone_in(app, "Ann"), []
    for _ in range(2):
        names.append(phone.ask()["question"]["name"])
        phone.vote(0, 100, 0)
    assert "Ann</bdi> 2/3" in screen(act(app))
    after = project_of(act(app, "Record and end"))
    assert [after.problem.credibilities[after.problem.labels.index(name)].tolist() for name in names] == [[0, 1, 0]] * 2
    assert after.fit is not None and project_of(act(app, "Undo")) is before
    assert phone.ask()["ended"]
    hall.tend()
    with pytest.raises(ConnectionRefusedError):
        phone.ask()


def test_an_anonymous_vote_shows_neither_names_nor_votes_too_early(app):
    app.toggle(key="phones-anonymous").set_value(True)
    phone_in(app, "Ann").vote(100, 0, 0)
    assert "1 of 1 voted" in screen(act(app)) and "revealed" not in screen(app)
    assert "revealed" in screen(act(app, "Reveal")) and "Anonymous" not in screen(app)


def test_calling_up_another_alternative_drops_no_vote(app):
    phone = phone_in(app, "Ann")
    asked = phone.vote(100, 0, 0)["question"]["name"]
    app.selectbox(key="call-up").select(project_of(app).problem.labels[0])
    assert "Votes from the phones are waiting" in text_of(act(app))
    assert (phone.ask()["question"]["name"], phone.ask()["question"]["own"]) == (asked, [100, 0, 0])
    act(app, "Skip")
    assert phone.ask()["question"]["name"] != asked


def two_rounds(app):
    """The phone, and the name of the alternative on which it has voted twice."""
    phone = phone_in(app, "Ann")
    phone.vote(100, 0, 0)
    act(act(app, "Reveal"), "Vote again")
    return phone, phone.vote(0, 0, 100)["question"]["name"]


def recorded_rounds(app, name):
    problem = project_of(act(act(app, "Reveal"), "Record and go on")).problem
    return [votes["Ann"].tolist() for votes in rounds_on(problem, problem.labels.index(name))]


def test_undo_takes_back_a_skip_and_loses_no_vote_on_the_next_alternative(app):
    phone, name = two_rounds(app)
    assert f"not recorded: 2 votes on {name}" in text_of(act(app, "Skip"))
    following = phone.vote(0, 100, 0)["question"]["name"]
    assert f"1 vote on {following}" in text_of(act(app, "Undo"))
    assert shown(phone, "name", "own") == [name, [0, 0, 100]]
    act(app, "Redo")
    assert shown(phone, "name", "own") == [following, [0, 100, 0]]
    assert recorded_rounds(act(app, "Undo"), name) == [[1, 0, 0], [0, 0, 1]]


def test_undo_takes_back_vote_again_until_somebody_has_voted_in_the_new_round(app):
    phone = phone_in(app, "Ann")
    phone.vote(100, 0, 0)
    before = project_of(act(act(act(app), "Reveal"), "Vote again")).problem
    assert project_of(act(app, "Undo")).problem is before
    assert [each.revealed for each in the_room().state.questions] == [True]
    act(app, "Redo")
    phone.vote(0, 0, 100)
    assert "People have voted in the new round" in text_of(act(app, "Undo"))
    assert [each.n_answers for each in the_room().state.questions] == [1, 1]


def test_undo_after_recording_returns_the_votes_to_the_room(app):
    phone, name = two_rounds(app)
    act(act(act(app), "Reveal"), "Record and go on")
    following = phone.vote(0, 100, 0)["question"]["name"]
    assert not project_of(act(app, "Undo")).problem.ballots
    assert shown(phone, "name", "own") == [name, [0, 0, 100]]
    assert [len(each.votes) for each in the_room().state.questions] == [1, 1]
    assert project_of(act(app, "Redo")).problem.ballots
    assert shown(phone, "name", "own") == [following, [0, 100, 0]] and not the_room().state.set_aside


def test_a_revealed_conflict_is_not_replaced_by_a_tap_and_a_recorded_one_not_silently(app):
    phone, other = phone_in(app, "Ann"), phone_in(app, "Bob")
    room = the_room()
    (ann, _), (name,) = room.state.members.values(), shown(phone, "name")
    room.vote(ann, room.state.questions[-1].id, "conflict")
    other.vote(100, 0, 0)
    act(act(act(app), "Reveal"), "Vote again")
    assert "conflict of interest stands" in phone.vote(0, 0, 100)["error"]
    other.vote(100, 0, 0)
    act(act(act(app), "Reveal"), "Record and go on")
    app.selectbox(key="call-up").set_value(name)
    act(app)
    phone.vote(0, 0, 100)
    act(act(app), "Reveal").session_state["examples-tab"] = "Discuss"
    said = next(button for button in app.button if button.label == "Record and go on").click().run()
    assert f"Ann had declared a conflict of interest on {name}" in text_of(said)


def test_skipped_votes_outlive_the_session(app):
    _, name = two_rounds(app)
    later = open_app("examples", _workspace=act(app, "Skip").session_state["_workspace"])
    assert recorded_rounds(act(act(later), "Go back to it"), name) == [[1, 0, 0], [0, 0, 1]]
    assert not the_room().state.set_aside


def test_undo_reopens_a_vote_that_was_ended_without_recording(app):
    phone, name = two_rounds(app)
    in_menu(app, "phones-ending", "End without recording them")
    assert not hall.open_in(ProjectStore(DESK).folder)
    for label in ("Undo", "Redo", "Undo"):
        act(app, label)
    assert shown(phone, "own") == [[0, 0, 100]]
    assert recorded_rounds(app, name) == [[1, 0, 0], [0, 0, 1]]


def test_the_end_records_no_skipped_vote_and_undo_still_reaches_it(app):
    phone, name = two_rounds(app)
    act(app, "Skip")
    following = phone.vote(0, 100, 0)["question"]["name"]
    problem = project_of(in_menu(app, "phones-ending", "Record any votes, and end")).problem
    assert [problem.labels[row] for row in np.flatnonzero(problem.ballots[0].voted)] == [following]
    assert recorded_rounds(act(act(app, "Undo"), "Go back to it"), name) == [[1, 0, 0], [0, 0, 1]]


def test_an_ended_vote_waits_in_undo_while_another_is_open(app):
    phone, _ = two_rounds(app)
    in_menu(app, "phones-ending", "End without recording them")
    assert "Another vote by phone is open" in text_of(act(act(app, "Vote by phone"), "Undo"))
    act(in_menu(app, "phones-ending", "Record any votes, and end"), "Undo")
    assert shown(phone, "own") == [[0, 0, 100]]


def test_undo_brings_back_a_removed_voter_with_their_votes(app):
    phone, name = two_rounds(app)
    in_menu(app, "phones-removing").selectbox(key="removed-member").set_value(next(iter(the_room().state.members)))
    in_menu(app, "phones-removing", "Remove them")
    assert not phone.ask()["joined"]
    act(app, "Undo")
    assert shown(phone, "own") == [[0, 0, 100]]
    assert recorded_rounds(app, name) == [[1, 0, 0], [0, 0, 1]]


def test_a_correction_on_any_page_reaches_the_phones_and_so_does_its_undo(app):
    phone = phone_in(app, "Ann")
    name, scores = shown(phone, "name", "scores")
    phone.vote(100, 0, 0)
    change(app, scores=project_of(app).problem.scores + np.array([1000, 0, 0]), classes=("No", "Maybe", "Yes"))
    go_to(app, "data")
    (corrected, classes) = shown(phone, "scores", "classes")
    assert float(corrected[0][1]) == pytest.approx(float(scores[0][1]) + 1000, abs=0.01)
    assert [each[0] for each in classes] == ["No", "Maybe", "Yes"]
    assert "1 vote was cast before the scores were corrected" in screen(act(go_to(app, "examples")))
    act(act(app, "Reveal"), "Vote again")
    assert shown(phone, "name", "scores", "classes") == [name, corrected, classes]
    act(act(app, "Undo"), "Undo")
    assert shown(phone, "scores") == [scores]


def test_the_facilitator_is_told_of_a_full_disk_until_it_is_over(app, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    phone = phone_in(app, "Ann")
    (question,) = shown(phone, "id")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert "has a full disk" in phone.vote(100, 0, 0, question=question)["error"]
    assert "this computer's disk is full" in text_of(act(app))
    phone.vote(100, 0, 0, question=question)
    assert "disk" not in text_of(act(app))


def test_chosen_columns_show_as_text_on_the_card_and_the_phones_and_no_others_do(app):
    columns = {"Amount": 1200, "Notes": "<b>Late</b>", "Referee": "Secret", "Blank": ""}
    change(app, others=tuple(TableColumn.of(name, [cell] * 40) for name, cell in columns.items()))
    phone = phone_in(app, "Ann")
    assert shown(phone, "details") == [[]]
    in_menu(app, "card-columns-menu").multiselect[0].set_value(["Notes", "Amount", "Blank"])
    assert "&lt;b&gt;Late" in screen(in_menu(app, "card-columns-menu")) and "Secret" not in screen(app)
    assert shown(phone, "details") == [[["Amount", "1200"], ["Notes", "<b>Late</b>"]]]


def test_a_category_and_a_missing_score_get_no_bar(app):
    problem = project_of(app).problem
    scores = np.column_stack([problem.scores, np.arange(40) % 2])
    scores[35, 0] = np.nan
    change(app, criteria=(*problem.criteria, Criterion("Region", "category", levels=("North", "South"))), scores=scores)
    act(app).selectbox(key="call-up").select(problem.labels[35])
    assert "<b>South</b>" in screen(act(app))
    assert re.findall(r'<span>(\w+)</span><b>[^<]*</b><div class="track">', screen(app)) == ["Price", "Service"]


def test_abstentions_from_phones_and_typed_are_hidden_then_shown_and_recorded(app):
    phone_in(app, "Ann").vote(0, 0, 100)
    phone_in(app, "Bob").answer("abstained")
    in_menu(app, "phones-typing").selectbox(key="typed-voter").set_value("Ann")
    app.selectbox(key="typed-vote").set_value("Conflict of interest")
    act(app, "Cast it", **{"phones-typing": True})
    phone_in(app, "Cai").vote(0, 100, 0)
    assert "3 of 3 voted" in screen(act(app)) and "Abstained" not in screen(app)
    assert "Abstained:</b> <bdi>Bob" in screen(act(app, "Reveal")) and "interest:</b> <bdi>Ann" in screen(app)
    assert ": Fair. Abstained: Bob. Conflict of interest: Ann." in text_of(act(app, "Record and go on"))
    assert on_record(app) == [("Ann", "conflict"), ("Bob", "abstained")]


def test_a_vote_says_that_it_replaces_an_open_range(app):
    problem = project_of(app).problem
    app.session_state["_workspace"].change(
        replace(project_of(app), problem=problem.with_assignment(3, [0, 1, 0], 1, 1)), ""
    )
    phone, words = phone_in(app, "Ann"), f'"Fair or better" for {problem.labels[3]}'
    app.selectbox(key="call-up").select(problem.labels[3])
    assert f"will replace {words}" in text_of(act(app))
    phone.vote(100, 0, 0)
    # A warning lasts for one run, and `act` would run again once the model is learned.
    next(each for each in act(app, "Reveal").button if each.label == "Record and go on").click().run()
    assert f"have replaced {words}" in text_of(app)


def test_the_qr_code_has_a_white_border_of_four_modules(app):
    data = re.search(r"base64,([^\"]+)", screen(act(app, "Vote by phone")))[1]
    dark = np.array(Image.open(io.BytesIO(base64.b64decode(data))).convert("L")) < 128
    border = dark.any(axis=1).argmax()
    finder = dark[border, border:].argmin()  # The square in the corner is seven modules wide.
    assert border / (finder / 7) == 4
