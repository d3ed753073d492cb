import pytest

from mcda_core.files.ballots import read_ballots
from mcda_core.files.reading import load_sheets
from tests.files.reading.tables import TABLE, as_xlsx, assert_is_the_table, changed, read

pytestmark = pytest.mark.parametrize("state", ["hidden", "veryHidden"])


def with_first_sheet(state, **sheets):
    def prepare(sheet):
        sheet.sheet_state, sheet.parent.active = state, 1

    return as_xlsx(prepare=prepare, **sheets)


def test_a_hidden_sheet_is_loaded_and_marked(state):
    sheets = load_sheets(with_first_sheet(state, Old=TABLE, New=TABLE))
    assert [(sheet.name, sheet.hidden) for sheet in sheets] == [("Old", True), ("New", False)]


@pytest.mark.parametrize("name", ["Old", "Data"])
def test_a_hidden_table_is_no_rival_to_the_one_that_is_shown(state, name):
    reading = read(with_first_sheet(state, **{name: changed(1, 1, 5)}, New=TABLE))
    assert reading.layout.sheet == "New"
    assert_is_the_table(reading)


def test_a_hidden_table_is_read_when_it_is_asked_for(state):
    assert_is_the_table(read(with_first_sheet(state, Old=TABLE, New=changed(1, 1, 5)), sheet="Old"))


def test_votes_on_a_hidden_sheet_are_not_counted_and_a_note_says_so(state):
    draft, final = ([["Supplier", "Your class"], ["Costa", vote], ["Dunn", vote]] for vote in ("Poor", "Good"))
    reading = read_ballots([("Ann.xlsx", with_first_sheet(state, Draft=draft, Final=final))], read(TABLE).problem)
    assert [(each.participant, each.credibilities.sum(axis=0).tolist()) for each in reading.ballots] == [
        ("Ann", [0, 0, 2])
    ]
    assert 'the sheet "Draft" is hidden' in "\n".join(reading.notes)
