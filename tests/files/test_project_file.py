import json
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from mcda_core.engine.priorities.outcome import Goal, Stop
from mcda_core.errors import InputError
from mcda_core.files.csv_writer import results_csv
from mcda_core.files.project_file import is_project_file, project_bytes, read_project, schema
from mcda_core.problem import Criterion, MissingPolicy, Problem
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.settings import AssignmentRule, KnotPlacement, MarginalType, Objective, Settings, Solver
from tests.files.projects import awkward_project, fitted, full_project, small_problem

FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1 = (FIXTURES / "version-1.credisort.json").read_bytes()


def assert_same(first, second, place="project"):
    """Walks every field, so a new one that the file does not hold fails here."""
    if is_dataclass(first):
        assert type(first) is type(second), place
        for field in (each for each in fields(first) if each.compare):
            assert_same(getattr(first, field.name), getattr(second, field.name), f"{place}.{field.name}")
    elif isinstance(first, tuple):
        assert isinstance(second, tuple) and len(first) == len(second), place
        for index, pair in enumerate(zip(first, second, strict=True)):
            assert_same(*pair, f"{place}.{index}")
    elif isinstance(first, str):
        assert first == second, place
    else:
        np.testing.assert_array_equal(first, second, place)


def edited(path, value):
    document = json.loads(VERSION_1)
    *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
    owner = document
    for part in parents:
        owner = owner[part]
    owner[last] = value(owner[last]) if callable(value) else value
    return json.dumps(document).encode()


@pytest.mark.parametrize("make", [full_project, awkward_project, lambda: Project("Unfitted", small_problem())])
def test_every_field_comes_back_exactly(make):
    data = project_bytes(make())
    assert_same(make(), read_project(data))
    assert project_bytes(read_project(data)) == data


@pytest.mark.parametrize("marginal", ["linear", "piecewise", "spline", "general"])
@pytest.mark.parametrize("objective", ["likelihood", "consistency"])
@pytest.mark.parametrize("goal", get_args(Goal))
def test_a_reopened_project_gives_identical_results(marginal, objective, goal):
    project = fitted(marginal=marginal, objective=objective)
    project = replace(project, fit=project.fit.prioritize(["Fair", "Poor"], goal))
    reopened = read_project(project_bytes(project))
    assert not reopened.is_outdated
    assert results_csv(reopened.results) == results_csv(project.results)


@pytest.mark.parametrize("solver", ["admm", "cvxpy"])
def test_the_rounding_of_other_solvers_is_not_taken_for_damage(solver):
    project = fitted(objective="consistency", solver=solver)
    assert_same(project, read_project(project_bytes(project)))


def test_an_outdated_model_stays_outdated():
    project = replace(fitted(), problem=small_problem().with_exclusion(0))
    assert read_project(project_bytes(project)).is_outdated


def test_version_1_still_gives_its_results():
    project, expected = read_project(VERSION_1), json.loads((FIXTURES / "version-1.results.json").read_text())
    fits = {"in force": project.fit} | {snapshot.name: snapshot.fit for snapshot in project.snapshots}
    assert not project.is_outdated
    assert project.fit.adjustment.changed
    assert [ballot.weight for ballot in project.problem.ballots] == [1, 2.5]
    assert fits.keys() == expected.keys()
    for name, fit in fits.items():
        results = Results(fit, project.problem)
        assert results.assigned.tolist() == expected[name]["classes"]
        np.testing.assert_allclose(results.values, expected[name]["values"], atol=1e-11)
        np.testing.assert_allclose(results.credibilities, expected[name]["credibilities"], atol=1e-9)


@given(st.lists(st.text(), max_size=5), st.integers(0, 3), st.data())
def test_any_names_and_numbers_survive(names, n_criteria, data):
    scores = data.draw(arrays(float, (len(names), n_criteria), elements=st.floats(allow_infinity=False)))
    criteria = tuple(Criterion(f"c{index}") for index in range(n_criteria))
    project = Project(data.draw(st.text()), Problem(tuple(names), criteria, scores))
    assert_same(project, read_project(project_bytes(project)))


def test_numpy_settings_and_infinite_measures_make_valid_json():
    fit = fitted().fit
    asked = Settings(segments=np.int64(3), c1=np.float32(0.5), sharpen=np.True_, random_state=np.int32(1))
    project = replace(fitted(), settings=asked, fit=replace(fit, learned=replace(fit.learned, objective=np.inf)))
    data = project_bytes(project)
    json.loads(data, parse_constant=pytest.fail)
    assert_same(project, read_project(data))


@pytest.mark.parametrize(
    ("record", "field", "choices"),
    [
        (schema.SettingsRecord, "marginal", MarginalType),
        (schema.SettingsRecord, "objective", Objective),
        (schema.SettingsRecord, "assignment", AssignmentRule),
        (schema.SettingsRecord, "solver", Solver),
        (schema.SettingsRecord, "knots", KnotPlacement),
        (schema.TableRecord, "missing", MissingPolicy),
        (schema.PrioritiesRecord, "goal", Goal),
        (schema.PrioritiesRecord, "stop", Stop),
    ],
)
def test_the_format_has_a_word_for_each_choice_of_the_engine(record, field, choices):
    assert set(get_args(choices)) <= set(get_args(record.model_fields[field].annotation))


def test_a_newer_file_asks_for_an_update():
    with pytest.raises(InputError, match=r"plan.json was saved by a newer Credisort.*version 4.*Update"):
        read_project(b'{"format": "credisort-project", "version": 4, "unheard of": []}', "plan.json")


@pytest.mark.parametrize("data", [b"", b"a,b\n1,2", b"[]", b'{"name": "x"}', b"\x80\x04\x95", b"[" * 5000])
def test_other_files_are_not_taken_for_projects(data):
    with pytest.raises(InputError, match="not a Credisort project"):
        read_project(data)


def test_projects_are_told_from_tables_even_when_cut_short_or_saved_by_an_editor():
    assert is_project_file(VERSION_1[:50]) and is_project_file(b"\xef\xbb\xbf" + VERSION_1)
    assert not is_project_file(b"{name},price\na,1") and not is_project_file(b"PK\x03\x04")
    assert read_project(b"\xef\xbb\xbf" + VERSION_1).name == "Vans"
    with pytest.raises(InputError, match="cut short"):
        read_project(VERSION_1[:-40])


@pytest.mark.parametrize(
    ("path", "value", "named"),
    [
        ("version", "1", "version"),
        ("colour", "red", "colour"),
        ("table.scores.3", [1.0], "table.scores"),
        ("table.scores.0.0", "12", "table.scores.0.0"),
        ("table.scores.0.0", float("inf"), "table.scores.0.0"),
        ("table.scores.0.2", 7, "one of its levels"),
        ("table.weights", [], "table.weights"),
        ("table.excluded", [48], "table.excluded"),
        ("table.examples.rows.1", 0, "table.examples.rows"),
        ("table.examples.credibilities.0", [0.5, 0.1, 0], "add up to 100%"),
        ("table.ballots.1.participant", "Buyer", "More than one person"),
        ("settings.segments", 0, "segments"),
        ("fit.table.criteria.0.direction", "max", "fit.model.marginals.0"),
        ("fit.model.marginals", lambda old: old[:-1], "fit.model.marginals"),
        ("fit.model.marginals.0.knots", lambda old: old[::-1], "knots"),
        ("fit.model.marginals.0.degree", 1, "coefficients"),
        ("fit.model.marginals.0.coefficients.0", 0.99, "add up to 1"),
        ("fit.model.marginals.2.best", 9, "levels"),
        ("fit.model.rule.intercepts", lambda old: old[::-1], "intercepts"),
        ("fit.model.rule.classes", [0, 1, 3], "classes"),
        ("fit.model.rule.spread.0", [1, 1, 0], "spread"),
        ("fit.model.settings.segments", None, "fit.model.settings"),
        ("fit.model.settings.statements.0.criterion", "Colour", "statements"),
        ("fit.quality.confusion", [[1]], "confusion"),
        ("fit.priorities.order", [1, 1], "order"),
        ("fit.priorities.trace", [], "trace"),
        ("fit.priorities.trace.0.misses", [0], "trace.0"),
        ("snapshots.0.fit.model.rule.shifts", [], "snapshots.0.fit.model.rule.shifts"),
        ("snapshots.0.fit.model.rule.reference_values", [0.5], "mass"),
    ],
)
def test_well_formed_but_inconsistent_files_are_refused_by_place(path, value, named):
    with pytest.raises(InputError, match="damaged project") as refusal:
        read_project(edited(path, value))
    assert named in str(refusal.value)


def paths_in(node, prefix=""):
    children = node.items() if isinstance(node, dict) else enumerate(node[:2]) if isinstance(node, list) else ()
    for key, child in children:
        yield f"{prefix}{key}"
        yield from paths_in(child, f"{prefix}{key}.")


@settings(max_examples=250)
@given(
    st.sampled_from(list(paths_in(json.loads(VERSION_1)))), st.sampled_from([None, -1, 0, 0.5, 3, 1e308, "", [], {}])
)
def test_any_edit_is_refused_or_leaves_a_sound_model(path, value):
    try:
        project = read_project(edited(path, value))
    except InputError:
        return
    for fit in filter(None, [project.fit, *(snapshot.fit for snapshot in project.snapshots)]):
        credibilities = Results(fit, fit.problem).credibilities
        assert (credibilities >= -1e-6).all()
        np.testing.assert_allclose(credibilities.sum(axis=1), 1, atol=1e-4)
