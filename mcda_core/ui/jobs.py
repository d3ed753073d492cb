"""Long computations. They run on a thread of their own, so a click or a change of page neither loses nor repeats one.

    if st.button("Compare", disabled=jobs.running("compare")):
        jobs.start("compare", "Comparing models", lambda progress: compare(problem, progress), inputs=problem)
        st.rerun()
    comparison = jobs.result("compare", inputs=problem)

The shell shows the progress on every page, reruns the page at the end, and reports a failure.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from mcda_core.support.progress import Progress
from mcda_core.ui import notices
from mcda_core.ui.text import plain

_POLL_SECONDS = 0.3
# A job that ends within this time shows its result at once, with no progress bar.
_PATIENCE_SECONDS = 0.4

_Result = TypeVar("_Result")


class _Cancelled(BaseException):
    """Not an Exception, so that no handler inside the work can swallow it."""


@dataclass
class _Job:
    title: str
    inputs: object
    then: Callable[[Any], object] | None
    share: float = 0.0
    stage: str = ""
    result: Any = None
    failure: Exception | None = None
    cancelled: bool = False
    ended: threading.Event = field(default_factory=threading.Event)
    delivery: threading.Lock = field(default_factory=threading.Lock)

    def run(self, work: Callable[[Progress], object]) -> None:
        try:
            self.result = work(self._report)
        except _Cancelled:
            pass
        except Exception as failure:
            self.failure = failure
        finally:
            self.ended.set()

    def _report(self, share: float, stage: str) -> None:
        if self.cancelled:
            raise _Cancelled
        self.share, self.stage = min(max(float(share), 0.0), 1.0), stage


def start(
    name: str,
    title: str,
    work: Callable[[Progress], _Result],
    inputs: object = None,
    then: Callable[[_Result], object] | None = None,
) -> None:
    """Run `work`, unless a job of this name is already running on equal `inputs`; one on other inputs is cancelled.

    `work` must not touch Streamlit. `then` gets the result in the session's own thread; it may change the project,
    but not rerun or switch page. Call this in a callback, or follow it with `st.rerun()`.
    """
    if running(name) and _active()[name].inputs == inputs:
        return
    cancel(name)
    job = _active()[name] = _Job(title, inputs, then)
    threading.Thread(target=job.run, args=(work,), name=f"credisort-{name}", daemon=True).start()
    job.ended.wait(_PATIENCE_SECONDS)


def running(name: str) -> bool:
    return name in _active()


def result(name: str, inputs: object = None) -> Any:
    """What the last job of this name gave, if it ran on equal `inputs`; else None."""
    job = _finished().get(name)
    return job.result if job and job.inputs == inputs else None


def forget(name: str) -> None:
    cancel(name)
    _finished().pop(name, None)


def cancel(name: str) -> None:
    if job := _active().pop(name, None):
        job.cancelled = True


def cancel_all() -> None:
    for name in list(_active()):
        cancel(name)
    _finished().clear()


def deliver() -> None:
    """Hand over the results of the jobs that have ended. The shell calls this before each page."""
    active, finished = _active(), _finished()
    for name, job in list(active.items()):
        with job.delivery:
            if not job.ended.is_set() or active.get(name) is not job:
                continue
            if job.failure:
                notices.error(notices.explain(job.failure))
            else:
                finished[name] = job
                if job.then:
                    notices.callback(job.then)(job.result)
            # Only now: a click can end this run at any use of the session, and the next run must then deliver instead.
            if active.get(name) is job:
                del active[name]


def watch() -> None:
    """Show the running jobs, and poll for as long as there are any."""
    if _active():
        _progress_card()


@st.fragment(run_every=_POLL_SECONDS)
def _progress_card() -> None:
    if not _active() or any(job.ended.is_set() for job in _active().values()):
        st.rerun()
    with st.container(key="jobs", border=True):
        for name, job in list(_active().items()):
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(job.share, f"**{plain(job.title)}**" + (f" · {plain(job.stage)}" if job.stage else ""))
                st.button("Stop", key=f"stop-{name}", on_click=cancel, args=(name,))


def _active() -> dict[str, _Job]:
    return st.session_state.setdefault("_active_jobs", {})


def _finished() -> dict[str, _Job]:
    return st.session_state.setdefault("_finished_jobs", {})
