"""How sure is this? Bands on the model, and firm or borderline classes, from one resampling that both share."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.charts.palette import MUTED
from mcda_core.charts.uncertainty import curve_band_chart, weight_band_chart
from mcda_core.decision import Decisions
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.fit import Fit
from mcda_core.insight import resample
from mcda_core.insight.robustness import FIRM_SHARE, ClassShares, Resampling
from mcda_core.insight.weight_margins import WeightMargins
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, jobs, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.model.curves import cards
from mcda_core.ui.scorecard import margins
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import parts

_JOB = "resample"


def shares_of(decisions: Decisions) -> ClassShares | None:
    """How often resampled models reach each decision. None until somebody has asked to resample this model."""
    if decisions.results.fit.is_scorecard or (resampling := _finished(decisions.results.fit)) is None:
        return None
    return memo("class-shares", (resampling, decisions), lambda: resampling.decision_shares(decisions))


def firmness_words(decisions: Decisions, row: int) -> str:
    """A line of Markdown on whether this decision is firm or borderline. Empty while that is unknown."""
    if decisions.results.fit.is_scorecard:
        found = margins.of(decisions)
        return f"**{'Firm' if found.firm[row] else 'Borderline'}.** {plain(found.sentence(row))}"
    if (shares := shares_of(decisions)) is None:
        return ""
    verdict = "firm" if shares.firm[row] else "borderline"
    return f":gray[With other examples:] **{verdict}**, as {shares.agreement[row]:.0%} of the models agree"


def show_model(fit: Fit) -> None:
    if fit.is_scorecard:
        _stated(fit)
        return
    if (resampling := _resampling(fit)) is None:
        return
    heaviest = int(fit.model.weights.argmax())
    leaders = resampling.share_heaviest(heaviest)
    caption = (
        f"{strong(fit.problem.criteria[heaviest].name)} counts most in {leaders:.0%} of {len(resampling.models)} "
        f"models, each learned from another random draw of {counted(resampling.n_examples, 'example')}."
    )
    with st.container(border=True), parts.card("How far the weights could be off", caption):
        frame.chart(memo("weight-band", resampling, lambda: weight_band_chart(resampling)), "weight-band")
    title = "**How far the curves could be off** :gray[9 in 10 models lie in the grey band]"
    for index, card in cards({"Model": fit.model}, "bands", lambda: st.markdown(title, width="stretch")).items():
        with card:
            st.markdown(strong(fit.problem.criteria[index].name))
            key = f"curve-band-{index}"
            frame.chart(memo(key, resampling, partial(curve_band_chart, resampling, index)), key)


def _stated(fit: Fit) -> None:
    margin = "How far a weight must move to change each decision is under **Results › Close calls and bias**."
    if fit.has_examples:
        doubt = "What your examples suggest instead is under **Weights and classes**."
        st.info(f"Your weights are kept, so other examples would not move them. {doubt} {margin}")
    else:
        st.info(f"These weights are your own, and only examples can show how far they are off. {margin}")


def show_classes(decisions: Decisions) -> None:
    fit = decisions.results.fit
    if fit.is_scorecard:
        with st.spinner("Moving each weight"):
            found = margins.of(decisions)
        _listing(decisions, found, np.abs(found.move), margins.MEANING, partial(margins.table, decisions, found))
    elif (resampling := _resampling(fit)) and (shares := shares_of(decisions)):
        n_models = len(resampling.models)
        meaning = (
            f"Firm: at least {FIRM_SHARE:.0%} of {n_models} models, each learned from another draw of your examples, "
            "lead to the same decision. "
            "This is not credibility, which is how one model divides an alternative between the classes."
        )
        _listing(decisions, shares, shares.agreement, meaning, lambda rows: _table(decisions, shares, rows, n_models))


def _listing(
    decisions: Decisions,
    found: ClassShares | WeightMargins,
    firmness: Floats,
    meaning: str,
    table: Callable[[Integers], tuple[pd.DataFrame, dict[str, Any]]],
) -> None:
    parts.use_styles()
    n_firm = int(found.firm.sum())
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(key="answer", gap=None):
            st.markdown(f"**{n_firm:,} firm, {len(found.firm) - n_firm:,} borderline.** The least firm come first.")
            st.caption(meaning)
        search = tables.search_box("firm-search")
    rows = np.flatnonzero(tables.matching(decisions.problem, search))
    rows = rows[np.argsort(firmness[rows], kind="stable")]
    cells, settings = memo("firm-table", (found, search), lambda: table(rows))
    st.dataframe(cells, column_config=settings, hide_index=True, placeholder="", height=tables.height(len(rows), 11))


def _finished(fit: Fit) -> Resampling | None:
    if (resampling := jobs.result(_JOB, fit.mark)) is None:
        return None
    return memo("resampling", (resampling, fit), lambda: replace(resampling, fit=fit))


def _resampling(fit: Fit) -> Resampling | None:
    """The resampling of this fit; or None, after offering to make it."""
    if resampling := _finished(fit):
        return resampling
    if fit.problem.examples.n_alternatives < FEWEST_EXAMPLES:
        st.info(
            f"With fewer than {FEWEST_EXAMPLES} examples, take every weight as rough and every class as borderline. "
            "Place more on the **Examples** page."
        )
        return None
    with st.container(border=True):
        st.markdown(
            "**Would other examples have led to the same answer?** Credisort draws from your examples at random and "
            "learns again, many times over. What stays the same is firm. This takes a few seconds."
        )
        st.button("Find out", icon=":material/casino:", disabled=jobs.running(_JOB), on_click=_start, args=(fit,))
    return None


def _start(fit: Fit) -> None:
    jobs.start(_JOB, "Learning from other draws", lambda progress: resample(fit, progress=progress), fit.mark)


def _table(
    decisions: Decisions, shares: ClassShares, rows: Integers, n_models: int
) -> tuple[pd.DataFrame, dict[str, Any]]:
    problem, column = decisions.problem, st.column_config
    names = [problem.labels[row] for row in rows]
    cells: dict[str, Any] = {
        "name": names,
        "class": tables.class_cells(problem.classes, decisions.decided[rows]),
        "verdict": np.where(shares.firm[rows], "● Firm", "○ Borderline"),
        "agreement": n_models * shares.agreement[rows],
    }
    settings = {
        "name": tables.name_column(names),
        "class": tables.class_column("Class", problem.classes),
        "verdict": column.TextColumn("Verdict", width=120),
        "agreement": column.ProgressColumn(
            "Models that agree", format=f"%.0f of {n_models}", min_value=0, max_value=n_models, color=MUTED, width=220
        ),
    }
    for index, name in enumerate(problem.classes):
        cells[f"class-{index}"] = np.where(shares.shares[rows, index] > 0, 100 * shares.shares[rows, index], np.nan)
        settings[f"class-{index}"] = column.NumberColumn(f"Choose {name}", format="%.3g%%")
    return pd.DataFrame(cells), settings
