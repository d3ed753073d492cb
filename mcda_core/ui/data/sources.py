"""The ways to get a table in: upload, paste, or open a sample."""

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.reading.formats.file_size import MAX_BYTES, MAX_PROJECT_BYTES
from mcda_core.files.samples import SAMPLES, Sample
from mcda_core.ui import notices, state
from mcda_core.ui.data import intake
from mcda_core.ui.text import plain, strong

_TABLES = ["xlsx", "xlsm", "xls", "ods", "csv", "tsv", "txt", "arff", "isf"]
_RECEIVED = "_files-received"
_PLAIN_TABLE = """| Offer | Price (min) | Service | class |
|---|---|---|---|
| North | 420 | high | Good |
| South | 610 | low | Poor |
| East | 480 | medium | Good 70%, Fair 30% |
| West | 450 | high | |"""


def show() -> None:
    """The first screen, or with a project open, the place for any other file."""
    project = state.project()
    with st.container(key="data-start", horizontal=True, gap="medium"):
        with st.container(key="data-own", border=True, height="stretch"):
            if project:
                _another_file()
            else:
                _first_file()
        with st.container(key="data-samples", border=True, height="stretch"):
            st.subheader("Or try a sample", anchor=False)
            if project:
                st.caption(f"That starts a new project. {strong(project.name)} stays under **Projects**.")
            for sample in SAMPLES:
                _sample(sample)


def _first_file() -> None:
    st.subheader("Your own table", anchor=False)
    uploader("new")
    st.caption(
        "A row for each alternative and a column for each criterion. Rows with a class are the examples; "
        "the others get sorted. You can also assign classes later, or bring a row of weights instead."
    )
    st.markdown(_PLAIN_TABLE)


def _another_file() -> None:
    st.subheader("Send another file", anchor=False)
    uploader(None)
    st.markdown(
        "It may be **a correction** of this table, **more rows** for it, **the next round**, or **a new project**. "
        "Credisort suggests which, and shows what would change before anything does."
    )


def uploader(purpose: intake.Purpose | None) -> None:
    """With no `purpose`, one is suggested."""
    takes_projects = purpose in ("new", None)
    # A new key empties the widgets, so that the same file can be sent again once it has been corrected.
    key = f"{purpose}-{st.session_state.get(_RECEIVED, 0)}"
    st.file_uploader(
        "A table or a saved project" if takes_projects else "A table",
        type=[*_TABLES, "json"] if takes_projects else _TABLES,
        max_upload_size=(MAX_PROJECT_BYTES if takes_projects else MAX_BYTES) // 1_000_000,
        key=f"upload-{key}",
        on_change=_uploaded,
        args=(f"upload-{key}", purpose),
        label_visibility="collapsed",
    )
    saved = " A saved project opens here too." if takes_projects else ""
    st.caption(f"Drop an Excel, OpenDocument, CSV, ARFF or ISF file of up to {MAX_BYTES / 1e6:.0f} MB.{saved}")
    with st.container(horizontal=True):
        with st.popover("Paste cells", icon=":material/content_paste:", key=f"paste-{key}"):
            _paste_form(f"pasted-{key}", purpose)
        if takes_projects:
            st.download_button(
                "Download a template",
                _template,
                "credisort-template.xlsx",
                icon=":material/download:",
                on_click="ignore",
            )


def _paste_form(key: str, purpose: intake.Purpose | None) -> None:
    with st.form(f"{key}-form", border=False, width=480):
        st.text_area("Copy the cells in your spreadsheet, headings included, and paste them here", key=key, height=200)
        st.form_submit_button("Read these cells", type="primary", on_click=_pasted, args=(key, purpose))


def _template() -> bytes:
    from mcda_core.files.template import template_workbook

    return template_workbook()


def _sample(sample: Sample) -> None:
    with st.container(key=f"sample-{sample.key}", horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(f"**{plain(sample.title)}**", help=plain(sample.credit))
            st.caption(plain(sample.description))
        st.button(f"Open {sample.key}", key=f"open-{sample.key}", width=150, on_click=_open_sample, args=(sample,))


@notices.callback
def _open_sample(sample: Sample) -> None:
    intake.begin(sample.open())


def _count_receipt() -> None:
    st.session_state[_RECEIVED] = st.session_state.get(_RECEIVED, 0) + 1


@notices.callback
def _uploaded(key: str, purpose: intake.Purpose | None) -> None:
    if file := st.session_state[key]:
        _count_receipt()
        intake.receive(file.name, file.getvalue(), purpose)


@notices.callback
def _pasted(key: str, purpose: intake.Purpose | None) -> None:
    text = st.session_state[key]
    if not text.strip():
        raise InputError("Nothing was pasted. Copy the cells in your spreadsheet, then paste them into the box.")
    _count_receipt()
    intake.receive(intake.PASTED, text.encode(errors="replace"), purpose)
