import pytest

from mcda_core.project import Project
from mcda_core.ui.visitor import DESK
from mcda_core.voting import hall
from mcda_core.workspace.store import ProjectStore
from tests.app.harness import open_app, press, project_of, settle, text_of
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


def phone_in(app, name):
    act(app, "Vote by phone")
    (path,) = hall.open_in(ProjectStore(DESK).folder)
    phone = Phone(hall.url_of(hall.room_at(path).state))
    phone.join(name)
    return phone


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
