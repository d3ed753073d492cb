"""How well the model does on examples that it has not seen."""

import streamlit as st

from mcda_core.charts.confusion import confusion_chart
from mcda_core.charts.reliability import reliability_chart
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.engine.validation import Quality
from mcda_core.files.summaries import quality_table, settings_table
from mcda_core.fit import Fit
from mcda_core.insight.scorecard_sentences import has_stated_weights
from mcda_core.insight.sentences import (
    RELIABILITY_MEANING,
    accuracy_words,
    confusion_meaning,
    counted_rows_as_alternatives,
    quality_verdict,
    subject,
    testing_method,
)
from mcda_core.ui import frame, guards, learning, summaries
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain

_BADGES = {
    "none": ":red-badge[No better than guessing]",
    "weak": ":orange-badge[Weak evidence]",
    "sound": ":blue-badge[Clearly better than guessing]",
}
_SCORECARD = ":gray-badge[Your scorecard]"


def verdict(fit: Fit) -> str:
    """One line of Markdown on how far to trust the model."""
    if fit.is_scorecard and fit.quality is None:
        cause = "there are too few examples" if fit.has_examples else "there is no example"
        weights = "your own weights" if has_stated_weights(fit) else "your weights, as the statements have moved them"
        return f"{_SCORECARD} It sorts by {weights}. Nobody knows how well, as {cause} to test it on."
    if (quality := fit.quality) is None:
        return f"{_BADGES['weak']} Too few examples to test the model on. Add more before you rely on it."
    if quality.luck is None or counted_rows_as_alternatives(fit):
        return f"{_BADGES['weak']} {plain(quality_verdict(fit))}"
    badges, when = _BADGES[quality.evidence], "Before priorities, it" if fit.adjustment else "It"
    if fit.is_scorecard:
        badges, when = f"{_SCORECARD} {badges}", "With your weights kept, it"
    tested = f" It was tested on {quality.tested_words}." if quality.rows_repeat else ""
    return (
        f"{badges} {when} gets held-back examples right {accuracy_words(quality)}; "
        f"always guessing the commonest class gets {quality.baseline_accuracy:.0%}.{tested}"
    )


def show(fit: Fit) -> None:
    if (quality := fit.quality) is None:
        _untested(fit)
    else:
        grid = st.grid(2, min_column_width=440, border=True)
        with grid.cell():
            _measures(quality)
        with grid.cell(), st.container(gap=None):
            confusion(fit)
        if quality.reliability:
            with st.container(border=True, gap=None):
                st.markdown("**Did the credibilities come true?**")
                st.caption(RELIABILITY_MEANING)
                frame.chart(memo("reliability", quality, lambda: reliability_chart(quality)), "reliability")
        elif not fit.is_scorecard:
            learning.learn_button(key="learn-for-quality", primary=False)
    if fit.is_scorecard and fit.quality:
        st.caption(
            "Your weights are kept. The examples set only the credibilities, and any cut-off that you left open."
        )
    if fit.has_examples:
        fold = st.expander("Advanced: all measures, and the settings in force", key="specialists", on_change="rerun")
        if fold.open:
            with fold:
                _for_specialists(fit)


def _for_specialists(fit: Fit) -> None:
    st.caption(f"From {fit.problem.examples.alternatives.words}.")
    if fit.quality:
        summaries.table(quality_table(fit.quality), fit.problem.classes)
        st.caption(
            "Accuracy@2, Accuracy@3 and tau compare rankings of the classes. Classes that an example ties count as "
            "rightly ranked, so these three run high when examples name one class each."
        )
    summaries.table(settings_table(fit), fit.problem.classes, most_rows=16)


def _untested(fit: Fit) -> None:
    if fit.is_scorecard:
        found = fit.problem.examples.alternatives.words if fit.has_examples else "none"
        finding = (
            "Only examples can show how well a scorecard sorts: alternatives that you have placed yourself. "
            f"A test takes at least {FEWEST_EXAMPLES}, and you have {found}."
        )
    else:
        finding = "There are too few examples to hold some back, so the model is untested and uses default settings."
    guards.ask_for_examples(finding)


def confusion(fit: Fit) -> None:
    st.markdown(f"**Where the {subject(fit)} makes its mistakes**")
    if (quality := fit.quality) is None:
        st.caption("There are too few examples to tell.")
        return
    st.caption(f"{testing_method(quality, fit)} {confusion_meaning(fit)}")
    frame.chart(memo("confusion", fit, lambda: confusion_chart(fit.problem.classes, quality.confusion)), "confusion")


def _measures(quality: Quality) -> None:
    low, high = quality.accuracy_range
    st.markdown("**Tested on examples that it had not seen**")
    with st.grid(2, min_column_width=160):
        st.metric("Right class", f"{quality.accuracy:.0%}", help="Accuracy@1, by cross-validation.")
        st.metric("Always guessing the commonest", f"{quality.baseline_accuracy:.0%}")
    wanted = "alternatives" if quality.rows_repeat else "examples"
    advice = "" if quality.evidence == "sound" else f" More {wanted} would narrow that."
    st.markdown(f"With {quality.tested_words}, the true share is likely {low:.0%} to {high:.0%}.{advice}")
    if len(quality.confusion) > 2:
        st.markdown(f"On average, the model's class lies {quality.class_error:.2f} classes from yours.")
