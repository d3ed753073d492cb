import csv
import datetime
import subprocess

import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError, load_sheets, read_table
from tests.files.reading.tables import HEADINGS, ROWS, TABLE, as_csv, as_xlsx, assert_is_the_table, changed, read, said

PLAIN = as_csv(TABLE)
MARKDOWN = ["| " + " | ".join(map(str, row)) + " |" for row in TABLE]
SAVED_AS = {
    "byte order mark": as_csv(TABLE, encoding="utf-8-sig"),
    "utf-16 with tabs": as_csv(TABLE, "\t", "utf-16"),
    "utf-16 unmarked": as_csv(TABLE, encoding="utf-16-le"),
    "utf-32": as_csv(TABLE, encoding="utf-32"),
    "cp1252": as_csv(TABLE, ";", "cp1252"),
    "decomposed accents": PLAIN.replace("ü".encode(), "u\u0308".encode()),
    "sep line": b"sep=~\r\n" + as_csv(TABLE, "~"),
    "old mac": as_csv(TABLE, lineterminator="\r"),
    "all quoted": as_csv(TABLE, quoting=csv.QUOTE_ALL),
    "spaces after commas": PLAIN.replace(b",", b", "),
    "trailing separators": PLAIN.replace(b"\r\n", b",,\r\n") + b",,,,,,\r\n",
    "trailing separators below the headings": as_csv([HEADINGS, *([*row, ""] for row in ROWS)]),
    "decimal commas": as_csv(TABLE, ";").replace(b".", b","),
    "markdown": "\n".join(["```", MARKDOWN[0], "|---|--:|---|---|---|", *MARKDOWN[1:], "```"]).encode(),
    "xlsx": as_xlsx(TABLE),
    "xlsx of text": as_xlsx([[str(cell) for cell in row] for row in TABLE]),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_way_of_saving_gives_the_same_table(form):
    assert_is_the_table(read(SAVED_AS[form]))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_workbooks_saved_by_libreoffice_with_a_formula(suffix, tmp_path, libreoffice_path):
    (tmp_path / "table.xlsx").write_bytes(as_xlsx(changed(3, 1, "=1000-1")))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [libreoffice_path, profile, "--headless", "--convert-to", suffix, "table.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert_is_the_table(read_table(tmp_path / f"table.{suffix}"))


def test_content_outranks_the_extension(tmp_path):
    (tmp_path / "export.xls").write_bytes(as_csv(TABLE, "\t"))
    assert_is_the_table(read_table(str(tmp_path / "export.xls")))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Société Générale", "cp1252"),
        ("Łódź Spółka", "cp1250"),
        ("Уральский завод", "cp1251"),
        ("北京钢铁有限公司", "gbk"),
        ("東京モーター株式会社", "cp932"),
        ("한국 전자 산업", "cp949"),
    ],
)
def test_a_code_page_is_recognised_and_stated(name, encoding):
    reading = read(as_csv(changed(1, 0, name), encoding=encoding))
    assert reading.problem.names[0] == name
    assert name in reading.warnings[0]


def test_a_given_encoding_is_used_and_checked():
    data = as_csv(changed(1, 0, "Şişli"), encoding="cp1254")
    assert read(data, encoding="cp1254").problem.names[0] == "Şişli"
    with pytest.raises(InputError, match="Line 2 is not utf-8"):
        read(data, encoding="utf-8")
    with pytest.raises(InputError, match="no text encoding"):
        read(data, encoding="klingon")


def test_a_stray_byte_does_not_garble_the_rest():
    reading = read(PLAIN.replace(b"Costa", b"Cost\xe9"))
    assert reading.problem.names[:3] == ("Müller", "Brandt", "Costé")
    assert "line 4" in reading.warnings[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "is empty"),
        (b",,\n,,\n", "no filled cells"),
        (as_csv([HEADINGS]), "no alternatives"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<html><table>", "web page"),
        (b'{"format": 1}', "JSON"),
        (bytes(range(256)) * 20, "neither a workbook nor text"),
        (as_xlsx(TABLE)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (PLAIN.replace(b"Brandt", b'"Brandt'), "Line 3 opens a quotation"),
        (PLAIN.replace(b"Brandt", b'"Brandt').replace(b"Dunn", b'"Dunn'), "Line 3 opens a quotation"),
        (PLAIN.replace(b"3400.25", b"3,400.25"), "Row 3 has more cells"),
        (PLAIN.replace(b"Fox", b"Fox, Inc"), "Row 7 has more cells"),
        (as_xlsx(changed(3, 1, "=1000-1")), "cell B4 has a formula that was saved without its result"),
        (b"Dear all,\nplease find the table attached.\n", "No criteria|no alternatives"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_paths_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="folder"):
        read_table(tmp_path)


def test_number_formats_that_change_what_a_cell_says():
    def prepare(sheet):
        for row in range(2, 5):
            sheet.cell(row, 1).number_format, sheet.cell(row, 2).number_format = "000", "0.0%"

    problem = read(as_xlsx([["Agent", "Hits"], [7, 0.07], [8, 0.5], [12, 1]], prepare)).problem
    assert problem.names == ("007", "008", "012")
    assert (list(problem.scores[:, 0]), problem.criteria[0].unit) == ([7, 50, 100], "%")


def test_dates_are_left_out_and_booleans_are_levels():
    extras = [["Audited", "Certified"], *([datetime.date(2024, 1, day), day % 2 == 0] for day in range(1, 7))]
    reading = read(as_xlsx([row + extra for row, extra in zip(TABLE, extras, strict=True)]))
    assert reading.problem.criterion_names == ("Price", "Quality", "Risk", "Certified")
    assert set(reading.problem.criteria[-1].levels) == {"TRUE", "FALSE"}
    assert 'holds dates: "Audited"' in said(reading)


def test_cover_and_notes_sheets_are_passed_over():
    reading = read(as_xlsx(Cover=[["Review"], ["Author", "Kim"], ["Year", 2024]], Scores=TABLE, Notes=[["See memo"]]))
    assert_is_the_table(reading)
    assert reading.layout.sheet == "Scores"
    assert '"Cover" and "Notes"' in said(reading)


def test_two_tables_are_a_choice_unless_one_is_called_data():
    data = as_xlsx(Old=changed(1, 1, 5), New=TABLE)
    with pytest.raises(AmbiguityError) as raised:
        read(data)
    assert [choice.value for choice in raised.value.choices] == ["Old", "New"]
    assert_is_the_table(read(data, sheet="new"))
    assert_is_the_table(read(as_xlsx(Old=changed(1, 1, 5), Data=TABLE)))
    with pytest.raises(InputError, match='no sheet "Older"'):
        read(data, sheet="Older")


def test_load_sheets_keeps_every_cell_in_its_place():
    first, second = load_sheets(as_xlsx(A=[[], ["", " x ", 2]], B=[]))
    assert (first.name, first.rows, second.rows) == ("A", [["", "", ""], ["", "x", 2.0]], [])
