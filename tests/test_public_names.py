"""What docs/library.md promises to keep. Add to these lists; never take from them."""

import inspect
from importlib import import_module

import pytest

import mcda_core

PARAMETERS = {
    "ValueSorter": "marginal objective assignment solver segments c1 c2 directions classes random_state "
    "knots sharpen statements missing class_order stated_weights keep_weights scales cut_offs criterion_groups prior",
    "Best": "low high",
    "ValueSorter.fit": "self X y sample_weight groups",
    "ValueSorter.prioritize": "self order goal budget",
    "Settings": "marginal objective assignment solver segments c1 c2 knots sharpen statements random_state "
    "keep_weights prior",
    "learn": "problem settings progress",
    "Results": "fit problem",
    "Decisions": "results",
    "WeightBound": "criterion at_least at_most",
    "AtLeastAsImportant": "criterion other",
    "Shape": "criterion shape",
    "Flat": "criterion score side",
    "Earns": "criterion score share",
    "Better": "better worse",
}
NAMES = {
    "metrics": "accuracy accuracy_at kendall_tau card_pf ord_pf misses class_error confusion log_loss",
    "problem": "Problem Criterion Ballot KnockOut Limit Override "
    "Scale with_weights with_scale with_cut_offs with_group",
    "decision": "with_knock_out with_limit with_override offer_knock_outs points_table",
    "project": "Project",
    "insight": "changes_between compare_fits explain find_cautions find_contradictions find_improvements "
    "find_surprises group_view implied_weights next_questions pool_ballots resample statement_costs what_if "
    "outcome_by weigh_up weight_margins contradicted_examples",
    "baselines": "compare fit_rival",
    "files.reading": "read_table read_new_alternatives read_correction ReadOptions AmbiguityError",
    "workspace.rounds": "with_next_round",
    "files.project_file": "read_project project_bytes",
    "files.workbook": "results_workbook",
    "files.report": "html_report",
    "files.csv_writer": "results_csv",
    "files.ballots": "blank_ballot read_ballots",
    "files.template": "template_workbook",
    "files.samples": "SAMPLES",
}


@pytest.mark.parametrize("name", PARAMETERS)
def test_parameters_keep_their_names_and_places(name):
    found = mcda_core
    for part in name.split("."):
        found = getattr(found, part)
    expected = PARAMETERS[name].split()
    assert list(inspect.signature(found).parameters)[: len(expected)] == expected


@pytest.mark.parametrize("module", NAMES)
def test_names_stay_where_they_are(module):
    assert set(NAMES[module].split()) <= set(dir(import_module(f"mcda_core.{module}")))
