import io
import zipfile

import pytest

from mcda_core.errors import InputError
from mcda_core.files.reading import read_table
from mcda_core.files.reading.formats import file_size
from tests.files.reading.tables import TABLE, as_xlsx, read


def test_too_many_bytes_are_refused_unread(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(file_size.MAX_BYTES + 1)
    with pytest.raises(InputError, match="limit is 100 MB"):
        read_table(tmp_path / "large.csv")


def test_a_workbook_that_unpacks_too_far(monkeypatch):
    monkeypatch.setattr("mcda_core.files.reading.formats.archives.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        read(as_xlsx(TABLE))


def test_a_stray_cell_in_the_far_corner_is_refused_but_stray_formatting_is_not():
    with pytest.raises(InputError, match="row 1,048,576 and column 16,384"):
        read(as_xlsx(TABLE, lambda sheet: sheet.cell(1_048_576, 16_384, "x")))
    assert len(read(as_xlsx(TABLE, lambda sheet: setattr(sheet["XFD1048576"], "number_format", "0.0"))).problem) == 6


def test_repeat_counts_in_an_ods_file():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table><table:table-row table:number-rows-repeated="900000">'
            '<table:table-cell table:number-columns-repeated="9000" office:value-type="float" office:value="1"/>',
        )
    with pytest.raises(InputError, match="limit of 12,000,000 cells"):
        read(data.getvalue())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n" + "1,2\n" * file_size.MAX_ALTERNATIVES, "1,048,576 rows"),
        ("a,b\n1,2\n" + "," * 20_000, "16,384 columns"),
        ("a,b\n" * 10_000 + "," * 5_000, "12,000,000 cells"),
        (",".join(f"g{n}" for n in range(201)) + "\n" + "1," * 200 + "1\n", "limit is 200 criteria"),
        ("a,class\n" + "".join(f"{n},{n}\n" for n in range(31)), "more than 30 different values"),
    ],
    ids=["rows", "columns", "padding", "criteria", "classes"],
)
def test_tables_past_a_limit(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
