"""The app under Streamlit's AppTest."""

from streamlit.testing.v1 import AppTest

from mcda_core.support.installation import app_root
from mcda_core.ui.notices import UNEXPECTED
from mcda_core.ui.text import plain
from mcda_core.ui.visitor import DESK
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.store import ProjectStore


def open_app(page="data", project=None, **session):
    """A session on this page, with this project open. `session` presets state, such as the open tab."""
    app = AppTest.from_file(str(app_root() / "app.py"), default_timeout=120)
    if project is not None:
        app.session_state["_workspace"] = Workspace(ProjectStore(DESK), project)
    for key, value in session.items():
        app.session_state[key] = value
    return go_to(app, page)


def go_to(app, page):
    return settle(app.switch_page(f"pages/{page}.py"))


def settle(app):
    """Run until no background job is left, and fail on anything unexpected. Takes the app or one of its widgets."""
    app = app.run()
    while "_active_jobs" in app.session_state and (active := list(app.session_state["_active_jobs"].values())):
        assert all(job.ended.wait(120) for job in active)
        app.run()
    assert not app.exception
    assert plain(UNEXPECTED) not in [error.value for error in app.error]
    return app


def press(app, label):
    next(button for button in app.button if button.label == label).click()
    return settle(app)


def project_of(app):
    return app.session_state["_workspace"].project


def text_of(app):
    """The page's prose and messages, without Markdown's escapes."""
    kinds = (app.title, app.subheader, app.markdown, app.caption, app.info, app.success, app.warning, app.error)
    return "\n".join(element.value for kind in kinds for element in kind).replace(":red[]", "").replace("\\", "")
