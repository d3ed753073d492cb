"""Reading, writing and starting, each under a cap on memory: python -m benchmarks.sizes [reading] [writing] [starting]

Every case runs in a process of its own, which may allocate 2 GB. Linux only.
"""

import io
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter
from playwright.sync_api import sync_playwright

from benchmarks.real_data import show
from mcda_core.files.samples import SAMPLES
from tests.browser.harness import Server

CAP = 2 * 10**9
HEAD = "Name,Price,Range,Comfort,class"
_SORT = "import sys; from mcda_core.cli import main; sys.exit(main())"
_READ = (
    "import sys, time; from mcda_core.files.reading import read_table; start = time.perf_counter(); "
    "read_table(sys.argv[1]); print(time.perf_counter() - start)"
)


def line(at: int, name: str = "Row", price: str = "", comfort: str = "", given: str = "") -> str:
    given = given or ("Poor", "Fair", "Good")[at % 3]
    return f"{name} {at},{price or at % 997},{at * 7 % 113},{comfort or at % 5},{given}"


# For each of the reader's rules, a table that is full of what it looks for.
ROWS: dict[str, Callable[[int], str]] = {
    "plain": line,
    "names with total": lambda at: line(at, "TotalEnergies station"),
    "names that are Total": lambda at: line(at, "Total"),
    "subtotals": lambda at: line(at) if at % 5 < 4 else "Subtotal,1,2,3,",
    "names of statistics": lambda at: f"Mean,{at % 997},{at % 113},{at % 5},",
    "repeated headings": lambda at: line(at) if at % 5 < 4 else HEAD,
    "blank rows": lambda at: line(at) + "\n",
    "rows with no score": lambda at: line(at) if at % 3 < 2 else f"Region {at},,,,",
    "short rows": lambda at: line(at) if at % 3 < 2 else f"Row {at},1,2",
    "gaps": lambda at: line(at, price="n/a" if at % 2 else ""),
    "units": lambda at: line(at, price=f'"${at:,}.50"'),
    "decimal commas": lambda at: line(at, price=f'"{at},5"'),
    "percentages": lambda at: line(at, price=f"{at / 1000}%"),
    "durations": lambda at: line(at, price=f"{at // 600}:{at % 600 // 10:02}.{at % 10}"),
    "barcodes": lambda at: line(at, price=f"3.{890112472113 + at}E12"),
    "dates": lambda at: line(at, price=f"2026-{at % 12 + 1}-{at % 28 + 1}"),
    "signs": lambda at: line(at, comfort=("--", "-", "o", "+", "++")[at % 5]),
    "intervals": lambda at: line(at, comfort=f"{at % 40}<=X<{at % 40 + 1}"),
    "words of direction": lambda at: line(at, comfort=("min", "max")[at % 2]),
    "shared classes": lambda at: line(at, given=f'"Good {at % 99 + 1}%, Fair {99 - at % 99}%"'),
    "guarded names": lambda at: line(at, "'=A;'=B"),
}


def run(*arguments: object) -> tuple[float, float, str]:
    """Seconds, peak GB, and what was printed."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-c", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (CAP, CAP)),
    )
    output = process.stdout.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, output
    return time.perf_counter() - start, usage.ru_maxrss / 1e6, output


def workbook(count: int) -> bytes:
    """With a formula, a percentage and a merged class in every row."""
    with xlsxwriter.Workbook(data := io.BytesIO()) as book:
        sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0%"})
        sheet.write_row(0, 0, HEAD.split(","))
        for at in range(1, count + 1):
            sheet.write_row(at, 0, [f"Row {at}", at % 997])
            sheet.write_number(at, 2, at % 100 / 100, percent)
            sheet.write_formula(at, 3, f"=B{at + 1}*2", None, at % 997 * 2)
            if at % 2:
                sheet.merge_range(at, 4, at + 1, 4, ("Poor", "Fair", "Good")[at % 3])
    return data.getvalue()


def arff(count: int) -> bytes:
    kinds = ("string", "numeric", "numeric", "{0,1,2,3,4}", "{Poor,Fair,Good}")
    head = [f"@attribute {name} {kind}" for name, kind in zip(HEAD.split(","), kinds, strict=True)]
    return "\n".join(
        ["@relation r", *head, "@data", *("'" + line(at).replace(",", "',", 1) for at in range(count))]
    ).encode()


def reading(folder: Path) -> None:
    makers = {
        name: lambda count, row=row: "\n".join([HEAD, *map(row, range(count))]).encode() for name, row in ROWS.items()
    }
    seconds: dict[str, dict[int, float]] = {}
    for name, make in (makers | {"ARFF": arff, "formulas, formats, merges": workbook}).items():
        for count in (10_000, 100_000):
            (folder / "table").write_bytes(make(count))
            seconds.setdefault(name, {})[count] = float(run(_READ, folder / "table")[2])
    show("Seconds to read", pd.DataFrame(seconds).T.assign(times=lambda table: table[100_000] / table[10_000]))


def writing(folder: Path) -> None:
    found = {}
    for count, kinds in ((100_000, ("csv", "xlsx")), (990_000, ("xlsx",))):
        scores = np.random.default_rng(0).uniform(0, 100, (count, 10)).round(4)
        classes = np.array(["Poor", "Fair", "Good"])[np.digitize(scores.sum(axis=1), [460, 540])]
        table = pd.DataFrame(scores).add_prefix("Score ").assign(**{"class": pd.Series(classes[:2000])})
        table.rename("Row {}".format).to_csv(folder / "table.csv", index_label="Name")
        for kind in kinds:
            seconds, peak, _ = run(_SORT, "sort", folder / "table.csv", "--out", folder / f"out.{kind}")
            found[count, kind] = (seconds, peak, (folder / f"out.{kind}").stat().st_size / 1e6)
    show("credisort sort on ten criteria", pd.DataFrame(found, index=["seconds", "peak GB", "MB written"]).T)


def starting(folder: Path) -> None:
    cases = {"import": ["import numpy, pandas"], "sort": [_SORT, "sort", SAMPLES[0].path, "--out", folder / "out.csv"]}
    seconds = pd.DataFrame([{name: run(*each)[0] for name, each in cases.items()} for _ in range(9)]).median()
    show("Seconds, median of 9", pd.Series({**seconds, "times": seconds["sort"] / seconds["import"]}))
    waits = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _ in range(5):
            page, start = browser.new_context().new_page(), time.perf_counter()
            with Server(folder / "home") as server:
                page.goto(server.url)
                loaded = time.perf_counter()
                page.wait_for_function("document.querySelector('.st-key-open-suppliers button')", polling=20)
                waits.append({"Streamlit's page loaded": loaded - start, "first screen": time.perf_counter() - start})
            page.context.close()
    show("Seconds from starting the server, median of 5", pd.DataFrame(waits).median())


if __name__ == "__main__":
    wanted = sys.argv[1:]
    for part in (reading, writing, starting):
        if not wanted or part.__name__ in wanted:
            with tempfile.TemporaryDirectory() as place:
                part(Path(place))
