import pytest

from mcda_core.errors import InputError
from tests.files.reading.tables import HEADINGS, TABLE, as_csv, as_xlsx, read, said


@pytest.mark.parametrize(
    "names",
    [
        ("007", "010", "123"),
        ("NA", "null", "N/A"),
        ("4006381333931", "4006381333948", "5901234123457"),
        ("3M", "7-Eleven", "Acme"),
        ("Smith, Inc", 'The "Best"', "two\nlines"),
        ("Same", "Same", "Other"),
    ],
)
@pytest.mark.parametrize("heading", ["Name", "Thing"])
@pytest.mark.parametrize("save", [as_csv, as_xlsx])
def test_names_survive_as_typed(names, heading, save):
    problem = read(save([[heading, "Size"], *([name, 2 * size] for size, name in enumerate(names))])).problem
    assert (problem.names, problem.criterion_names) == (names, ("Size",))
    assert len(set(problem.labels)) == 3


def test_a_numeric_first_column_is_a_criterion_unless_it_is_an_id():
    assert read("cylinders,mass\n4,10\n6,30\n8,20\n").problem.criterion_names == ("cylinders", "mass")
    assert read("No. of staff,mass\n4,10\n6,30\n8,20\n").problem.criterion_names == ("No. of staff", "mass")
    assert read("SupplierID,mass\n4,10\n6,30\n8,20\n").problem.names == ("4", "6", "8")
    assert read("cylinders,mass\n4,10\n6,30\n8,20\n", names_column="A").problem.names == ("4", "6", "8")


def test_ids_and_giveaways_are_warned_of():
    rows = [[f"firm {n}", 900 + n * 7 % 20, n, n * 13 % 7, n // 10 * 5, "Good" if n > 9 else "Poor"] for n in range(20)]
    reading = read([["Name", "Customer ID", "Order", "Size", "Points", "class"], *rows])
    assert reading.problem.criterion_names == ("Order", "Size", "Points")
    for part in ('looks like an id: "Customer ID"', '"Order" counts up row by row', '"Points" alone gives away'):
        assert part in "\n".join(reading.warnings)
    assert "Size" not in "\n".join(reading.warnings)


def test_columns_can_be_chosen():
    assert read(TABLE, ignore=("risk", "C")).problem.criterion_names == ("Price",)
    assert 'Not used as a criterion, since it is empty: "Later"' in said(read([[*HEADINGS, "Later"], *TABLE[1:]]))
    with pytest.raises(InputError, match=r'no column "Prize"\. The table has "Supplier", "Price"'):
        read(TABLE, ignore=("Prize",))
    with pytest.raises(InputError, match="two roles"):
        read(TABLE, ignore=("Price",), use=("Price",))


def test_much_repeated_names_and_a_heading_that_only_ends_like_an_id():
    problem = read("Car,Size,Airbag yes/no\nFord,1,no\nFord,3,yes\nFiat,2,no\nFiat,7,yes\n", class_column="").problem
    assert (problem.names[1:3], problem.criterion_names) == (("Ford", "Fiat"), ("Size", "Airbag yes/no"))


def with_codes(heading, codes):
    return [["Name", heading, "Mass"], *([f"Part {at}", code, 7 * at % 11] for at, code in enumerate(codes))]


@pytest.mark.parametrize("heading", ["Size code", "Region ID", "Código de zona"])
@pytest.mark.parametrize("codes", ["1 2 3 4 5", "01 02 03 04 05", "K P Q T W", "Z1 Z2 Z3 Z4 Z5"])
@pytest.mark.parametrize("n_rows", [8, 40])
def test_a_few_repeating_values_are_no_id_whatever_their_heading(heading, codes, n_rows):
    reading = read(with_codes(heading, (codes.split() * 8)[:n_rows]), class_column="")
    assert reading.problem.criterion_names == (heading, "Mass")
    assert ("is headed like an id" in said(reading)) == codes[-1].isdigit()


def test_values_that_tell_rows_apart_are_an_id():
    for codes in (range(500, 100, -20), [f"K{at % 15}" for at in range(45)]):
        assert read(with_codes("Size code", codes)).problem.criterion_names == ("Mass",)
    rows = [[at, f"Osa {at}", 7 * at % 11, 5 * at % 7] for at in range(1, 9)]
    assert read([["Järjestys", "Nimi", "Paino", "Koko"], *rows]).problem.criterion_names == ("Paino", "Koko")
