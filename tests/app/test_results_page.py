from dataclasses import replace

import numpy as np
import pytest

from tests.app.harness import open_app, settle, text_of
from tests.app.synthetic import fitted, synthetic_project
from tests.decision.panels import panel


@pytest.fixture(scope="module")
def project():
    return fitted(synthetic_project())


def test_the_newly_sorted_rows_come_first_with_the_library_s_numbers(project):
    table = open_app("results", project).dataframe[0].value
    expected = project.results.to_frame()[60:].sort_values("value", ascending=False)
    assert table["name"].tolist() == expected["alternative"].tolist()
    assert [chips[0] for chips in table["class"]] == expected["class"].tolist()
    np.testing.assert_allclose(table["class-2"], 100 * expected["credibility: Good"])


def test_search_and_filters_narrow_the_table(project):
    app = open_app("results", project)
    app.segmented_control[0].set_value("All")
    settle(app.multiselect[0].set_value(["Good"]))
    assert len(app.dataframe[0].value) == (project.decisions.decided == 2).sum()

    app.multiselect[0].set_value([])
    settle(app.text_input(key="results-search").set_value("42"))
    assert app.dataframe[0].value["name"].tolist() == ["Option 42"]
    assert "No alternative matches" in text_of(settle(app.text_input(key="results-search").set_value("(")))


def test_criteria_may_have_the_names_of_the_table_s_own_columns():
    project = fitted(synthetic_project(criteria=("value", "class", "_index"), classes=("name", "Flags")))
    table = open_app("results", project).dataframe[0].value
    assert sorted(table["value"]) == sorted(project.results.values[60:])
    assert sorted(table["score-0"]) == sorted(project.problem.scores[60:, 0])


def test_a_table_of_examples_alone_reports_agreement(project):
    examples = replace(project, problem=project.problem.take(project.problem.is_example))
    assert f"{60 - examples.results.disagrees.sum()} of 60" in text_of(open_app("results", examples))


@pytest.mark.parametrize(
    ("tab", "expected"),
    [
        ("Assignments", "The last one in is Able, and the first one out is Costly."),
        ("Decide", "Doubtful: Fund. Overridden from Wait on 2026-03-04"),
        ("Why this class", "The decision is **Reject**. Knocked out by the rule"),
        ("What would it take", "It must get past the rule"),
        ("Overview", "By itself, the model would have"),
    ],
)
def test_every_tab_speaks_of_the_decision(tab, expected):
    app = open_app("results", panel(), **{"results-tab": tab})
    if tab.startswith("Wh"):
        app.session_state["results-tab"] = tab
        app = settle(app.selectbox("focus").select("Barred"))
    assert "34 alternatives decided" in text_of(app)
    assert expected in text_of(app)
