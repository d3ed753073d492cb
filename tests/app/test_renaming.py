"""Renaming and merging, as a user does them on the Data page."""

from dataclasses import replace

from mcda_core.project import Project
from tests.app.harness import go_to, open_app, press, project_of, text_of
from tests.files.projects import full_project, small_problem


def rename_class(app, old, new):
    next(box for box in go_to(app, "data").text_input if box.value == old).set_value(new)
    return press(app, "Save classes")


def test_a_renamed_class_keeps_its_priority_and_every_result():
    app = rename_class(open_app(project=full_project()), "Fair", "Wait-list")
    project = project_of(app)
    assert project.fit.problem.classes == ("Poor", "Wait-list", "Good")
    assert project.results.assigned.tolist() == full_project().results.assigned.tolist()
    text = text_of(go_to(app, "priorities"))
    assert "In force" in text and "Wait-list" in text and "Out of date" not in text


def test_priorities_being_tried_outlive_a_new_name():
    project = replace(full_project(), fit=replace(full_project().fit, adjustment=None))
    app = rename_class(press(open_app("priorities", project), "Try this order"), "Good", "Fund")
    assert "Not kept yet" in text_of(go_to(app, "priorities"))
    kept = project_of(press(app, "Keep"))
    assert kept.fit.adjustment and not kept.is_outdated


def test_a_merge_says_which_priority_it_costs():
    app = press(open_app(project=full_project()), "Merge classes")
    assert project_of(app).problem.classes == ("Poor", "Fair or Good")
    assert '"Good" is no class any more, so it has left the order of priority' in text_of(app)


def test_the_examples_page_keeps_to_the_limit_on_classes():
    problem = replace(small_problem(), classes=(), credibilities=())
    app = open_app("examples", Project("Vans", problem))
    app.text_area[0].set_value("\n".join(f"Tier {number}" for number in range(31)))
    assert "31 classes; the limit is 30" in text_of(press(app, "Use these classes"))
    assert project_of(app).problem.classes == ()
