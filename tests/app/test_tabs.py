"""Every page has four tabs at most, and whatever was once a tab can still be opened by its name."""

import re

import pytest

from tests.app.harness import open_app, settle, text_of
from tests.decision.grants import grants

JARGON = re.compile(r"Accuracy@|\bc[12]\b|\btau\b|log loss|resampl|\bfolds?\b|off by|CardPf|\bport\b", re.IGNORECASE)


@pytest.mark.parametrize("page", ["data", "examples", "model", "results"])
def test_a_page_has_four_tabs_at_most_and_no_jargon(page):
    labels = [tab.label for tab in open_app(page, grants()).tabs]
    assert 1 < len(labels) <= 4
    for label in labels:
        app = open_app(page, grants(), **{f"{page}-tab": label})
        assert not app.error and not JARGON.search(" ".join([text_of(app), *(each.label for each in app.metric)]))


@pytest.mark.parametrize(
    ("page", "name", "words"),
    [
        ("examples", "Disagreement", "Where the group splits"),
        ("model", "How sure", "Would other examples have led to the same answer?"),
        ("model", "Snapshots", "Take a snapshot before"),
        ("results", "Decide", "Knock-outs"),
        ("results", "Points table", "Whatever the total: Feasibility (1-10) below 4: at best Decline."),
    ],
)
def test_an_older_address_opens_the_tab_that_holds_its_part(page, name, words):
    app = open_app("data", grants())
    app.query_params[f"{page}-tab"] = name
    assert words in text_of(settle(app.switch_page(f"pages/{page}.py")))


def test_the_outcome_by_a_column_begins_with_one_that_makes_groups():
    app = open_app("results", grants(), **{"results-tab": "Who does well"})
    assert sorted(app.dataframe[-1].value["0"]) == ["All", "East", "North", "South", "West"]
