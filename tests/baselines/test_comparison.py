from dataclasses import dataclass, field, replace
from types import SimpleNamespace

import numpy as np
import pytest

from mcda_core.baselines import compare, comparison
from mcda_core.baselines.comparison import all_methods
from mcda_core.baselines.methods import RivalMethod, Variant, variants
from mcda_core.baselines.verdict import standing, verdict
from mcda_core.errors import InputError
from mcda_core.fit import learn
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.credibilities import spread
from mcda_core.settings import Settings
from mcda_core.statements import WeightBound

LINES = Variant("Lines", Settings("linear", c1=1e-4))
BENDS = Variant("Bends", Settings("piecewise", segments=5, c1=1e-5, c2=1e-7))


def make_problem(m=150, power=6, seed=0):
    scores = np.random.default_rng(seed).random((m, 2))
    ranks = (scores[:, 0] ** power + 0.5 * scores[:, 1] ** (1 / power)).argsort().argsort()
    names = tuple(f"row {row}" for row in range(m))
    return Problem(names, (Criterion("a"), Criterion("b")), scores, ("C", "B", "A"), np.eye(3)[ranks * 3 // m])


@dataclass(frozen=True, eq=False)
class Memoriser:
    """Right on every row that it has seen, and in the worst class otherwise."""

    name: str = "Memoriser"
    failure: Exception | None = None
    seen: list = field(default_factory=list)

    def learn(self, examples, progress):
        if self.failure:
            raise self.failure
        known = dict(zip(examples.scores[:, 0], examples.credibilities, strict=True))
        self.seen.append(set(known))
        return SimpleNamespace(notes=(), credibilities=lambda x: np.array([known.get(a, (1, 0, 0)) for a in x[:, 0]]))


def test_all_methods_get_the_same_folds_and_never_see_a_test_row():
    problem, first, second = make_problem(30), Memoriser(), Memoriser()
    entry = compare(problem, methods=[first, second]).entries[0]
    assert first.seen == second.seen
    assert [len(rows) for rows in first.seen] == [24] * 5 + [30]
    assert entry.quality.confusion.tolist() == [[10, 0, 0]] * 3
    assert entry.fold_accuracies == pytest.approx([1 / 3] * 5)
    assert entry.hits.sum() == 10


def test_every_method_runs_on_a_small_valued_table():
    problem, shares = make_problem(12, power=1), []
    problem = replace(problem, credibilities=spread(problem.credibilities, 0.2))
    result = compare(problem, progress=lambda share, stage: shares.append(share))
    assert not result.failures
    assert {entry.method for entry in result.entries} == set(all_methods(Settings()))
    assert (len(result.entries), len(result.variants)) == (16, 9)
    assert all(entry.quality.confusion.sum() == 12 for entry in result.entries)
    assert (np.diff([entry.quality.accuracy for entry in result.entries]) <= 1e-9).all()
    assert (np.diff(shares) >= -1e-9).all() and 0.9 < shares[-1] <= 1
    assert "most credible class" in result.notes[0]


def test_adopting_a_variant_gives_the_model_that_was_shown():
    problem, variant = make_problem(40), variants(Settings())[2]
    shown = compare(problem, methods=[variant]).entries[0].model
    assert learn(problem, variant.settings).model.value(problem.scores) == pytest.approx(shown.value(problem.scores))


def test_variants_keep_statements_and_include_unusual_settings():
    present = Settings("spline", "consistency", solver="admm", c1=2, statements=(WeightBound("a", 0.5),))
    found = variants(present)
    assert (len(found), found[0].settings) == (10, replace(present, solver="auto"))
    assert all(variant.settings.statements == present.statements for variant in found)
    assert len(variants(replace(present, c1=None))) == 9


def test_failures_are_reported_beside_the_results():
    methods = [Memoriser("Refuses", InputError("Add rows.")), Memoriser("Breaks", ZeroDivisionError()), LINES]
    result = compare(make_problem(30), methods=methods)
    assert [entry.method for entry in result.entries] == [LINES]
    assert result.failures[0].reason == "Add rows."
    assert "failed unexpectedly" in result.failures[1].reason


def test_a_method_out_of_time_is_reported():
    result = compare(make_problem(30), methods=[LINES], method_seconds=0)
    assert "Too slow" in result.failures[0].reason
    assert "No method could be tested" in verdict(result, LINES.settings).headline


def test_an_integer_time_limit_is_counted():
    problem = make_problem(30)
    shuffled = replace(problem, credibilities=np.random.default_rng(0).permutation(problem.credibilities))
    result = compare(shuffled, methods=[RivalMethod("utadis_3", seconds=0)])
    (note,) = result.entries[0].notes
    assert "hit its time limit" in note and note.endswith("(6 of 6 fits)")


def test_a_large_table_is_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(comparison, "MOST_EXAMPLES", 30)
    problem, method = make_problem(200).with_exclusion(np.arange(50)), Memoriser()
    result = compare(problem, methods=[method])
    assert 30 <= len(result.problem) <= 33
    assert f"sample of {len(result.problem)} of the 150 examples" in result.notes[0]
    assert set(result.problem.scores[:, 0]) == method.seen[-1] <= set(problem.scores[50:, 0])


def test_too_few_examples_are_refused():
    with pytest.raises(InputError, match="at least 10 examples; found 9"):
        compare(make_problem(9))


def test_only_new_evidence_or_untested_settings_outdate_it():
    problem = make_problem(30)
    result = compare(problem, methods=[LINES, BENDS])
    assert result.is_current(problem.with_rows(["new"], np.ones((1, 2))), BENDS.settings)
    assert not result.is_current(problem.with_exclusion(0), BENDS.settings)
    assert not result.is_current(problem, replace(BENDS.settings, statements=(WeightBound("a", 0.5),)))


@pytest.mark.parametrize(("won", "lost", "clear"), [(6, 0, False), (7, 0, True), (30, 20, False), (40, 15, True)])
def test_a_clear_lead_is_one_that_a_sign_test_finds_unlikely(won, lost, clear):
    result = replace(compare(make_problem(30), methods=[LINES]), weights=np.ones(100))
    rows = np.arange(100)
    first = replace(result.entries[0], hits=(rows < won) | (rows >= won + lost))
    assert result.clearly_beats(first, replace(first, hits=rows >= won)) == clear


def test_the_verdict_advises_a_switch_only_for_a_clear_lead():
    curved = compare(make_problem(), methods=[LINES, BENDS])
    assert verdict(curved, LINES.settings).advised == BENDS
    assert [standing(curved, entry) for entry in curved.entries] == ["Highest", "Clearly behind"]
    assert verdict(curved, BENDS.settings).headline.startswith("Keep your settings")

    straight = compare(make_problem(power=1), methods=[LINES, BENDS])
    runner_up = verdict(straight, straight.entries[1].method.settings)
    assert runner_up.advised is None and "within noise" in runner_up.explanation


def test_the_verdict_admits_a_better_rival():
    found = verdict(compare(make_problem(), methods=[LINES, RivalMethod("utadis_1")]), LINES.settings)
    assert "UTADIS I does clearly better" in found.headline and found.advised is None


def test_the_verdict_points_to_a_variant_that_keeps_up_with_a_better_rival():
    result = replace(compare(make_problem(), methods=[LINES]), weights=np.ones(100))
    entries = tuple(
        replace(
            result.entries[0],
            method=method,
            hits=np.arange(100) < right,
            quality=replace(result.entries[0].quality, accuracy=right / 100),
        )
        for method, right in ((RivalMethod("utadis"), 90), (BENDS, 86), (LINES, 82))
    )
    found = verdict(replace(result, entries=entries), LINES.settings)
    assert found.advised == BENDS and "could be noise" in found.explanation


def test_the_verdict_admits_that_nothing_beats_guessing():
    assert "guessing" in verdict(compare(make_problem(30), methods=[Memoriser()]), Settings()).headline
