"""A file that could not be read as it stands: all its questions or the cause, and the ways on."""

import streamlit as st

from mcda_core.files.reading import AmbiguityError
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, state
from mcda_core.ui.data import another_file, how_read, intake, sources
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.text import plain, strong


def show(stuck: Intake) -> None:
    questions = stuck.error.questions if isinstance(stuck.error, AmbiguityError) and stuck.error.choices else ()
    needed = counted(len(questions), "answer") if questions[1:] else "an answer"
    verdict = f"needs {needed} from you." if questions else "could not be read."
    with frame.lead(f"{strong(stuck.filename)} {verdict}", "Your work is as it was." if state.project() else ""):
        st.button("Cancel", icon=":material/close:", on_click=intake.dismiss)
    if stuck.suggestion:
        another_file.choose_use(stuck)
    if questions[1:]:
        _ask_all(stuck, questions)
    elif questions:
        _ask_one(stuck, questions[0])
    else:
        st.error(plain(stuck.error), icon=":material/error:")
    how_read.show_sheet(stuck, "**Your sheet.** You can also say here what a row or a column holds.")
    st.markdown("**Or mend the file, and send it again**")
    sources.uploader(None if state.project() else "new")


def _ask_one(stuck: Intake, question: AmbiguityError) -> None:
    st.warning(plain(question), icon=":material/help:")
    with st.container(horizontal=True):
        for index, choice in enumerate(question.choices):
            options = stuck.options.choose(choice)
            st.button(plain(choice.label), key=f"choice-{index}", on_click=intake.read, args=(stuck, options))


def _ask_all(stuck: Intake, questions: tuple[AmbiguityError, ...]) -> None:
    """No answer is chosen beforehand, since that would be the guess that a question is there to avoid."""
    keys = [f"answer-{place}-{hash(str(question))}" for place, question in enumerate(questions)]
    with st.form("questions"):
        for number, (key, question) in enumerate(zip(keys, questions, strict=True), 1):
            st.markdown(f"**{number}\\.** {plain(question)}")
            if labels := [plain(choice.label) for choice in question.choices]:
                title, places = f"Answer {number}", range(len(labels))
                st.radio(title, places, None, labels.__getitem__, key, horizontal=True, label_visibility="collapsed")
        st.form_submit_button(
            "Read it with these answers", type="primary", on_click=_read, args=(stuck, questions, keys)
        )


def _read(stuck: Intake, questions: tuple[AmbiguityError, ...], keys: list[str]) -> None:
    """A question that was left open is asked again."""
    options = stuck.options
    for key, question in zip(keys, questions, strict=True):
        if (place := st.session_state.get(key)) is not None:
            options = options.choose(question.choices[place])
    intake.read(stuck, options)
